/* However often a job is interrupted, it cuts what it cuts when it is left alone, and says each thing once. */
#include <math.h>

#include "core/machine/swarf-shop.h"

#define CELL_MM 0.1
#define N_CELLS 400
#define N_SEEDS 6
/* The operator moves the work zero by this much, so the same cut can be told in either place. */
#define SHIFT_MM 100.0

/* It goes over its own path, pecks, dwells, changes speed, compensates, and has moves of 0.06 mm. */
static const char program[] =
    "o100 sub\nG1 X[#1] Y[#2]\no100 endsub\n"
    "M3 S6000\nG0 X-4 Y-4 Z3\nG1 Z-1 F600\n(MSG, one)\nG42.1 D3\no100 call [0] [0]\nF1500\n"
    "o100 call [14] [0]\nG3 X18 Y4 R4\no100 call [18] [11]\nG40 X21 Y15\nG0 Z3\nX8 Y5\nG1 Z0\n"
    "G2 Z-2 I2 P2 F900\nG4 P0.2\nS7000 (MSG, two)\nG1 X3\nX8\nX3\nX5 Y7\n"
    "#3=0\no101 while [#3 LT 100]\nG91 X0.05 Y[SIN[#3*9]/30]\n#3=[#3+1]\no101 endwhile\n"
    "G90 G0 Z3\n(MSG, three)\nG91 G83 X-1 Y2 Z-4 R-2 Q1.5 L2 F480\nG90 G80\nG0 X1 Y2 Z3\nM2";

static const char *const messages[] = { "info: one", "info: two", "info: three" };

/* How deep the tool has been below Z0, for each place. */
typedef struct {
  double depth_mm[N_CELLS][N_CELLS];
} Cut;

static Cut *take_cut (SwarfShop *shop) {
  Cut *cut = g_new0 (Cut, 1);
  for (guint ms = 0; ms < shop->motors->len; ms++) {
    const double *at = g_array_index (shop->motors, SwarfPoint, ms).axis;
    if (at[2] >= 0.0)
      continue;
    long x = lround ((remainder (at[0], SHIFT_MM) + 10.0) / CELL_MM), y = lround ((at[1] + 10.0) / CELL_MM);
    g_assert_true (x > 0 && x < N_CELLS - 1 && y > 0 && y < N_CELLS - 1);
    cut->depth_mm[x][y] = fmax (cut->depth_mm[x][y], -at[2]);
  }
  g_array_set_size (shop->motors, 0);
  return cut;
}

static void assert_within (const Cut *part, const Cut *whole, const char *fault) {
  for (int x = 1; x < N_CELLS - 1; x++) {
    for (int y = 1; y < N_CELLS - 1; y++) {
      double deepest_mm = 0.0;
      for (int i = 0; i < 9 && part->depth_mm[x][y] > 0.0; i++)
        deepest_mm = fmax (deepest_mm, whole->depth_mm[x + i % 3 - 1][y + i / 3 - 1]);
      if (part->depth_mm[x][y] > deepest_mm + CELL_MM / 2.0)
        g_error ("%s at X%.1f Y%.1f", fault, x * CELL_MM - 10.0, y * CELL_MM - 10.0);
    }
  }
}

static gboolean wait_until_lent (SwarfShop *shop) {
  swarf_shop_pass (shop, 0.001);
  for (int ms = 0; !shop->status->is_lent && shop->status->state != SWARF_STATE_IDLE; ms++) {
    g_assert_cmpint (ms, <, 100000);
    swarf_shop_pass (shop, 0.001);
  }
  return shop->status->is_lent;
}

static void go_back (SwarfShop *shop, GRand *rand) {
  swarf_shop_ask (shop, SWARF_REQUEST_REVERSE);
  swarf_shop_pass (shop, g_rand_double_range (rand, 0.0, 0.3));
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  wait_until_lent (shop);
}

static void shift_zero (SwarfShop *shop) {
  double shift_mm = shop->status->work->systems[0].origin.axis[SWARF_AXIS_X] > 1.0 ? -SHIFT_MM : SHIFT_MM;
  swarf_shop_request (
      shop, (SwarfRequest){ SWARF_REQUEST_TOUCH_OFF,
                            .touch_off = { SWARF_AXIS_X, shop->status->work_position.axis[SWARF_AXIS_X] - shift_mm } });
}

static void interrupt (SwarfShop *shop, GRand *rand, gboolean may_shift) {
  if (g_rand_int_range (rand, 0, 3) == 0)
    go_back (shop, rand);
  if (g_rand_boolean (rand)) {
    swarf_shop_start (shop, SWARF_REQUEST_MDI, "G0 Z6");
    wait_until_lent (shop);
  }
  if (g_rand_int_range (rand, 0, 3) == 0 && may_shift)
    shift_zero (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  for (int ms = 0; shop->status->has_held_job; ms++, swarf_shop_pass (shop, 0.001))
    if (ms > 100000)
      g_error ("It does not resume. The log: %s", shop->log->str);
}

static void assert_says_once (const SwarfShop *shop, const char *message) {
  g_auto (GStrv) parts = g_strsplit (shop->log->str, message, -1);
  if (g_strv_length (parts) != 2)
    g_error ("“%s” is not said once: %s", message, shop->log->str);
}

static void test_interruptions (SwarfShop *shop) {
  const char *more = g_getenv ("SWARF_N_SEEDS");
  guint n_seeds = more != NULL ? (guint)g_ascii_strtoull (more, NULL, 10) : N_SEEDS;
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 Z3");
  g_array_set_size (shop->motors, 0);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, program);
  g_autofree Cut *whole = take_cut (shop);
  for (guint seed = 1; seed <= n_seeds; seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    /* With a new zero the job starts again at the line that it was in, message and all. */
    gboolean may_shift = seed % 2 == 0;
    g_test_message ("Seed %u", seed);
    g_string_truncate (shop->log, 0);
    swarf_shop_start (shop, SWARF_REQUEST_RUN, program);
    for (guint n_holds = 0; shop->status->state != SWARF_STATE_IDLE; n_holds++) {
      g_assert_cmpuint (n_holds, <, 400);
      swarf_shop_pass (shop, g_rand_double_range (rand, 0.0, 1.2));
      swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
      if (wait_until_lent (shop))
        interrupt (shop, rand, may_shift);
    }
    g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
    g_autofree Cut *cut = take_cut (shop);
    assert_within (cut, whole, "It cuts what it should not");
    assert_within (whole, cut, "It leaves material");
    for (gsize i = 0; i < G_N_ELEMENTS (messages) && !may_shift; i++)
      assert_says_once (shop, messages[i]);
  }
}

/* The first new zero leaves a part of line 3 done, which is no part of line 4. A card stands at the very corner if the
 * hold comes just before it; these holds are spread over that moment. */
static void test_second_zero_at_corner (SwarfShop *shop) {
  static const char corner[] = "G61.1 G0 X0 Y0 Z3\nG1 Z-1 F1200\nX21\nY20\nG0 Z3\nM2";
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, corner);
  g_autofree Cut *whole = take_cut (shop);
  for (int tenths = 190; tenths <= 210; tenths += 2) {
    swarf_shop_start (shop, SWARF_REQUEST_RUN, corner);
    for (int i = 0; i < 2; i++) {
      const double *at = shop->status->work_position.axis;
      while (at[SWARF_AXIS_Z] > -0.99 || at[SWARF_AXIS_X] < (i == 0 ? 10.0 : tenths / 10.0 - 0.001) ||
             at[SWARF_AXIS_X] > 22.0)
        swarf_shop_wait (shop, SWARF_STATE_RUNNING);
      swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
      wait_until_lent (shop);
      shift_zero (shop);
      swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
    }
    swarf_shop_wait (shop, SWARF_STATE_IDLE);
    g_autofree Cut *cut = take_cut (shop);
    assert_within (whole, cut, "It leaves material");
  }
}

int main (int argc, char **argv) {
  static const SwarfShopCase cases[] = {
    { "interruptions", test_interruptions, "[job]\napproach-speed=25" },
    { "second-zero-at-corner", test_second_zero_at_corner, "[job]\napproach-speed=25" },
  };
  return swarf_shop_main (argc, argv, cases, G_N_ELEMENTS (cases));
}
