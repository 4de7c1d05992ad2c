/* X does 150 mm/s and 1000 mm/s². A jog of length d at the speed v takes d / v + v / a, and a / j more with a jerk
 * limit. The testbed only keeps and judges the record here. */
#include <math.h>

#include "core/motion/swarf-jogger.h"
#include "core/motion/swarf-testbed.h"

#define JERK SWARF_TESTBED_JERK

typedef struct {
  const char *path;
  const char *machine;
  double target, speed;
  double change_s;   /* When to change its mind, or 0. */
  double new_target; /* NAN to brake. */
  double end, time_s;
} JogCase;

static const JogCase cases[] = {
  { "/jogger/trapezoid", NULL, 100, 100, .end = 100, .time_s = 1.1 },
  { "/jogger/backwards", NULL, -100, 100, .end = -100, .time_s = 1.1 },
  { "/jogger/triangle", NULL, 2.5, 100, .end = 2.5, .time_s = 0.1 },
  { "/jogger/speed-above-the-axis", NULL, 300, 1000, .end = 300, .time_s = 2.15 },
  { "/jogger/s-curve", JERK, 100, 100, .end = 100, .time_s = 1.12 },
  /* Four ramps of 10 ms cover 2 j t³. */
  { "/jogger/s-curve-short", JERK, 0.1, 100, .end = 0.1, .time_s = 0.04 },
  /* After 0.5 s it is at 45 mm, or 44 with the jerk limit, and braking takes 5 mm, or 6. */
  { "/jogger/brake", NULL, 1000, 100, 0.5, NAN, 50, 0.6 },
  { "/jogger/brake-s-curve", JERK, 1000, 100, 0.5, NAN, 50, 0.62 },
  { "/jogger/brake-on-the-last-slope", NULL, 100, 100, 1.05, NAN, 100, 1.1 },
  { "/jogger/further", NULL, 60, 100, 0.5, 100, 100, 1.1 },
  { "/jogger/too-near", NULL, 1000, 100, 0.5, 46, 50, 0.6 },
  { "/jogger/turn-back", NULL, 1000, 100, 0.5, 0, 0, 1.2 },
};

static gboolean tick (SwarfTestbed *bed, SwarfJogger *jogger) {
  gboolean is_moving = swarf_jogger_advance (jogger, bed->period_s);
  SwarfPlanPoint point = { .position = swarf_jogger_get_position (jogger) };
  g_array_append_val (bed->samples, point);
  bed->time_s += bed->period_s;
  g_assert_cmpfloat (bed->time_s, <, 100.0);
  return is_moving;
}

static void test_jog (gconstpointer data) {
  const JogCase *c = data;
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (c->machine);
  g_autoptr (SwarfJogger) jogger = swarf_jogger_new (bed->profile, &(SwarfPoint){ 0 });
  swarf_jogger_go (jogger, SWARF_AXIS_X, c->target, c->speed);
  for (long i = 1; tick (bed, jogger); i++) {
    if (i != lround (c->change_s / bed->period_s))
      continue;
    if (isnan (c->new_target))
      swarf_jogger_brake (jogger, SWARF_AXIS_X);
    else
      swarf_jogger_go (jogger, SWARF_AXIS_X, c->new_target, c->speed);
  }
  swarf_testbed_assert_limits (bed);
  g_assert_cmpfloat_with_epsilon (bed->time_s, c->time_s, 1.01 * bed->period_s);
  g_assert_cmpfloat_with_epsilon (swarf_jogger_get_position (jogger).axis[SWARF_AXIS_X], c->end, 1e-9);
  g_assert_cmpfloat (swarf_jogger_get_position (jogger).axis[SWARF_AXIS_Y], ==, 0.0);
}

/* Keys are pressed, renewed and let go at random, and each heads for an end of the travel, which must hold. */
static void test_random_keys (gconstpointer machine) {
  const double travel_mm = 8.0;
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (machine);
  g_autoptr (SwarfJogger) jogger = swarf_jogger_new (bed->profile, &(SwarfPoint){ 0 });
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  for (int i = 0; i < 3000; i++) {
    SwarfAxis axis = g_rand_int_range (rand, 0, SWARF_N_LINEAR_AXES);
    if (g_rand_double (rand) < 0.2)
      swarf_jogger_brake (jogger, axis);
    else
      swarf_jogger_go (jogger, axis, g_rand_boolean (rand) ? travel_mm : -travel_mm,
                       g_rand_double_range (rand, 5, 200));
    for (int n = g_rand_int_range (rand, 0, 50); n > 0; n--) {
      tick (bed, jogger);
      for (int k = 0; k < SWARF_N_LINEAR_AXES; k++)
        g_assert_cmpfloat (fabs (swarf_jogger_get_position (jogger).axis[k]), <=, travel_mm + 1e-9);
    }
  }
  while (tick (bed, jogger))
    continue;
  swarf_testbed_assert_limits (bed);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_jog);
  g_test_add_data_func ("/jogger/random-keys/plain", NULL, test_random_keys);
  g_test_add_data_func ("/jogger/random-keys/jerk", JERK, test_random_keys);
  return g_test_run ();
}
