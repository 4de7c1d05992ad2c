/* The tangential knife on the simulator: what its motors do in the material, through holds and restarts. */
#include <math.h>

#include "core/machine/swarf-shop.h"

#define KNIFE                                                                                                          \
  "[axis.c]\nrole=knife\nsteps-per-unit=400\nmax-velocity=720\nmax-acceleration=7200\n[job]\napproach-speed=30\n"
#define LIFT "lift-on-hold=3\n"
#define NEAR_MM 0.03
/* Along +X, round a quarter of a circle about 20, 15, and from a corner along -X. It is 2 mm deep. */
#define OUTLINE "G0 Z4\nTanknife on\nG0 X10 Y10\nG1 Z-2 F1800\nX20\nG3 X25 Y15 J5\nG1 X15\nG0 Z4\nTanknife off\nM2"
#define BEND "Tanknife hi 1\nTanknife lo -2\nTanknife bend 1\n"
#define OUTLINE_MM 27

/* How far along the outline a tip is that faces the way of that part, or -1. */
static double locate_mm (double x, double y, double angle_deg) {
  if (fabs (angle_deg) < 1.0 && fabs (y - 10.0) < NEAR_MM && x > 10.0 - NEAR_MM && x < 20.0 + NEAR_MM)
    return x - 10.0;
  if (fabs (angle_deg - 180.0) < 1.0 && fabs (y - 15.0) < NEAR_MM && x > 15.0 - NEAR_MM && x < 25.0 + NEAR_MM)
    return 2.5 * G_PI + 35.0 - x;
  double round_rad = atan2 (x - 20.0, 15.0 - y);
  if (fabs (hypot (x - 20.0, y - 15.0) - 5.0) < NEAR_MM && fabs (angle_deg - round_rad * 180.0 / G_PI) < 1.0 &&
      angle_deg > -1.0 && angle_deg < 91.0)
    return 10.0 + 5.0 * round_rad;
  return -1.0;
}

/* In the material the blade has been only in its own plane over the outline, and has cut every millimetre of that. */
static void assert_outline_is_cut (const SwarfShop *shop, double leftward) {
  guint64 cut = 0;
  for (guint ms = 0; ms < shop->motors->len; ms++) {
    const double *at = g_array_index (shop->motors, SwarfPoint, ms).axis;
    if (at[2] > -0.01)
      continue;
    double aside_mm = leftward * (at[2] + 2.0), angle_rad = at[SWARF_AXIS_C] * G_PI / 180.0;
    double along_mm =
        locate_mm (at[0] + aside_mm * sin (angle_rad), at[1] - aside_mm * cos (angle_rad), at[SWARF_AXIS_C]);
    if (along_mm < -0.5)
      g_error ("At %u ms the knife is at X%.3f Y%.3f Z%.3f C%.2f", ms, at[0], at[1], at[2], at[SWARF_AXIS_C]);
    if (at[2] < -2.0 + NEAR_MM)
      cut |= G_GUINT64_CONSTANT (1) << MIN (lround (fmax (along_mm, 0.0)), OUTLINE_MM);
  }
  g_assert_cmphex (cut, ==, (G_GUINT64_CONSTANT (2) << OUTLINE_MM) - 1);
}

static void finish (SwarfShop *shop, double leftward) {
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_test_message ("%s", shop->log->str);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
  swarf_shop_assert_at (shop, 15, 15, 4);
  assert_outline_is_cut (shop, leftward);
  g_array_set_size (shop->motors, 0);
}

static void hold (SwarfShop *shop) {
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_pass (shop, 0.6);
}

static void step (SwarfShop *shop, SwarfAxis axis, double distance) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { axis, distance, 100.0 } });
  swarf_shop_pass (shop, 1.0);
}

/* Each run is interrupted a little later, so that every kind of move gets its turn. `interrupt` sets it going again. */
static void interrupt_everywhere (SwarfShop *shop, const char *program, double leftward,
                                  void (*interrupt) (SwarfShop *shop, const char *program)) {
  for (int n_runs = 0;; n_runs++) {
    swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X0 Y0 Z4 C0");
    swarf_shop_start (shop, SWARF_REQUEST_RUN, program);
    swarf_shop_pass (shop, 0.15 + 0.11 * n_runs);
    if (shop->status->progress > 0.97) {
      g_assert_cmpint (n_runs, >, 12);
      return;
    }
    interrupt (shop, program);
    finish (shop, leftward);
  }
}

static void hold_and_resume (SwarfShop *shop, const char *program) {
  hold (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
}

static void run_from (SwarfShop *shop, const char *program, SwarfRestart restart) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_RUN,
                                            .program = { swarf_source_new ("job.nc", program), .restart = restart } });
}

static void stop_and_go_on (SwarfShop *shop, const char *program) {
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  run_from (shop, program, shop->status->restart);
}

static void test_holds (SwarfShop *shop) {
  interrupt_everywhere (shop, OUTLINE, 0.0, hold_and_resume);
}

static void test_bent_holds (SwarfShop *shop) {
  interrupt_everywhere (shop, BEND OUTLINE, 1.0, hold_and_resume);
}

static void test_restarts (SwarfShop *shop) {
  interrupt_everywhere (shop, OUTLINE, 0.0, stop_and_go_on);
}

static void test_bent_restarts (SwarfShop *shop) {
  interrupt_everywhere (shop, BEND OUTLINE, 1.0, stop_and_go_on);
}

static void test_turned_in_hold (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, OUTLINE);
  swarf_shop_wait_for_x (shop, 22.0);
  hold (shop);
  step (shop, SWARF_AXIS_C, 70.0);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  finish (shop, 0.0);
}

static void test_reverse (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, BEND OUTLINE);
  swarf_shop_wait_for_x (shop, 24.9);
  swarf_shop_pass (shop, 0.6);
  hold (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_REVERSE);
  swarf_shop_pass (shop, 1.2);
  hold (shop);
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_C], <, 80.0);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  finish (shop, 1.0);
}

/* The job has never run, and the knife was left two turns round. */
static void test_start_at_line (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 Z4 C700");
  run_from (shop, OUTLINE, (SwarfRestart){ 5 });
  finish (shop, 0.0);
}

static void test_typed (SwarfShop *shop) {
  static const char *const lines[] = { "G0 Z4", "Tanknife on", "G0 X10 Y10",    "G0 Z1",  "G1 Z-1 F1800",
                                       "Z-2",   "X20",         "G3 X25 Y15 J5", "G1 X15", "G0 Z4" };
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, BEND);
  for (gsize i = 0; i < G_N_ELEMENTS (lines); i++)
    swarf_shop_finish (shop, SWARF_REQUEST_MDI, lines[i]);
  finish (shop, 1.0);
}

static void test_parking (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, BEND "G0 Z4\nTanknife on\nG0 X10 Y10\nG1 Z-2 F1800\nX15\nM2");
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_PARK, .park = SWARF_PARK_G28 });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 0, 0, 0);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "Tanknife off\nG0 Z4");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, BEND OUTLINE);
  finish (shop, 1.0);
}

/* The job was stopped with the knife on, and starts again among the lines that come before that. */
static void test_restart_before_knife (SwarfShop *shop) {
  static const char program[] = "G0 Z4\nG1 Y5 F1800\nY8\nTanknife on\nG1 X20\nM2";
  swarf_shop_start (shop, SWARF_REQUEST_RUN, program);
  swarf_shop_wait_for_x (shop, 5.0);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_true (shop->status->work->knife.is_on);
  run_from (shop, program, (SwarfRestart){ 3, .outset = shop->status->restart.outset });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 20, 8, 4);
  for (guint ms = 0; ms < shop->motors->len; ms++)
    g_assert_cmpfloat (g_array_index (shop->motors, SwarfPoint, ms).axis[SWARF_AXIS_C], ==, 0.0);
}

/* At that line the job has no knife yet, but the blade is still in its groove. */
static void test_restart_from_groove (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, BEND OUTLINE);
  swarf_shop_wait_for_x (shop, 15.0);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  run_from (shop, BEND OUTLINE, (SwarfRestart){ 4, .outset = shop->status->restart.outset });
  finish (shop, 1.0);
}

static void test_changed_in_hold (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, OUTLINE);
  swarf_shop_wait_for_x (shop, 15.0);
  hold (shop);
  swarf_shop_start (shop, SWARF_REQUEST_MDI, "Tanknife off");
  swarf_shop_pass (shop, 0.5);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_assert_still (shop);
  swarf_assert_contains (shop->log->str, "Tanknife has changed the knife in this hold");
}

static const SwarfShopCase cases[] = {
  { "holds", test_holds, KNIFE LIFT },
  { "restarts", test_restarts, KNIFE },
  { "turned-in-hold", test_turned_in_hold, KNIFE LIFT },
  { "start-at-line", test_start_at_line, KNIFE },
  { "restart-before-knife", test_restart_before_knife, KNIFE },
  { "changed-in-hold", test_changed_in_hold, KNIFE },
  { "bent/holds", test_bent_holds, KNIFE LIFT },
  { "bent/restarts", test_bent_restarts, KNIFE },
  { "bent/reverse", test_reverse, KNIFE },
  { "bent/parking", test_parking, KNIFE },
  { "bent/restart-from-groove", test_restart_from_groove, KNIFE },
  { "bent/typed", test_typed, KNIFE },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
