/* Unless a case says otherwise, X and Y do 150 mm/s and 1000 mm/s², and the feed is 100 mm/s. A move of length d from
 * rest to rest at the speed v then takes d / v + v / a, and a / j more with a jerk limit. */
#include <math.h>

#include "core/motion/swarf-testbed.h"

#define ROTARY "[axis.a]\nmax-velocity=360\nmax-acceleration=2000\n"
#define POINT(...) ((SwarfPoint){ { __VA_ARGS__ } })
#define ON_THE_PATH_MM 0.0005

static const double z_axis[3] = { 0.0, 0.0, 1.0 };

typedef struct {
  const char *name;
  const char *machine;
  SwarfCorner corner;
  double feed; /* 0 for rapids. */
  gsize n_points;
  SwarfPoint points[4];
  double time_s, slack_s; /* With a jerk limit, the planner's ticks may cost a millisecond. */
} LinesCase;

#define EXACT 1e-9
#define BLEND SWARF_CORNER_BLEND
#define JERK SWARF_TESTBED_JERK

static const LinesCase lines_cases[] = {
  { "trapezoid", NULL, BLEND, 100, 1, { { { 100 } } }, 1.0 + 0.1, EXACT },
  /* 2 sqrt (d / a) */
  { "triangle", NULL, BLEND, 100, 1, { { { 2.5 } } }, 0.1, EXACT },
  { "micron", NULL, BLEND, 100, 1, { { { 0.001 } } }, 0.002, EXACT },
  { "rapid", NULL, BLEND, 0, 1, { { { 300 } } }, 2.0 + 0.15, EXACT },
  { "feed-above-the-axis", NULL, BLEND, 100, 1, { { { 0, 0, -160 } } }, 2.0 + 80.0 / 600, EXACT },
  /* Y does 0.8 of the way, so the path may speed up at 1250 mm/s². */
  { "diagonal", NULL, BLEND, 100, 1, { { { 60, 80 } } }, 1.0 + 100.0 / 1250, EXACT },
  { "collinear", NULL, BLEND, 100, 3, { { { 1 } }, { { 1.001 } }, { { 100 } } }, 1.1, EXACT },
  { "repeated-point", NULL, BLEND, 100, 3, { { { 50 } }, { { 50 } }, { { 100 } } }, 1.1, EXACT },
  { "exact-stop", NULL, SWARF_CORNER_EXACT_STOP, 100, 2, { { { 50 } }, { { 100 } } }, 2 * 0.6, EXACT },
  { "exact-path-tangent", NULL, SWARF_CORNER_EXACT_PATH, 100, 2, { { { 50 } }, { { 100 } } }, 1.1, EXACT },
  { "exact-path-corner", NULL, SWARF_CORNER_EXACT_PATH, 100, 2, { { { 50 } }, { { 50, 50 } } }, 2 * 0.6, EXACT },
  /* A turn of 1° fits into the tolerance at the full feed. */
  { "shallow-corner", NULL, BLEND, 100, 2, { { { 50 } }, { { 99.9924, 0.8726 } } }, 1.1, 0.0002 },
  { "rotary-only", ROTARY, BLEND, 90, 1, { { { 0, 0, 0, 180 } } }, 2.0 + 90.0 / 2000, EXACT },
  /* The feed is along X, so A turns at 200°/s. */
  { "with-rotary", ROTARY, BLEND, 10, 1, { { { 10, 0, 0, 200 } } }, 1.0 + 200.0 / 2000, EXACT },
  { "rotary-holds-back", ROTARY, BLEND, 100, 1, { { { 10, 0, 0, 720 } } }, 2.0 + 360.0 / 2000, EXACT },
  { "s-curve", JERK, BLEND, 100, 1, { { { 100 } } }, 1.0 + 0.1 + 0.02, 0.001 },
  /* Four ramps of 10 ms cover 2 j t³. */
  { "s-curve-short", JERK, BLEND, 100, 1, { { { 0.1 } } }, 0.04, 0.002 },
  { "s-curve-collinear", JERK, BLEND, 100, 3, { { { 1 } }, { { 1.001 } }, { { 100 } } }, 1.12, 0.001 },
  { "s-curve-exact-stop", JERK, SWARF_CORNER_EXACT_STOP, 100, 2, { { { 50 } }, { { 100 } } }, 2 * 0.62, 0.002 },
};

static void finish (SwarfTestbed *bed, double tolerance_mm) {
  swarf_testbed_play_to_end (bed);
  swarf_testbed_assert_limits (bed);
  swarf_testbed_assert_path (bed, tolerance_mm);
}

static SwarfPlanPoint get_now (const SwarfTestbed *bed) {
  return swarf_planner_get_point (bed->planner);
}

static void test_lines (gconstpointer data) {
  const LinesCase *c = data;
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (c->machine);
  bed->next.kind = c->feed > 0.0 ? SWARF_MOVE_FEED : SWARF_MOVE_RAPID;
  bed->next.feed = c->feed;
  bed->next.corner = c->corner;
  for (guint i = 0; i < c->n_points; i++)
    swarf_testbed_add_line (bed, c->points[i]);
  finish (bed, c->corner == BLEND ? 0.02 : ON_THE_PATH_MM);
  g_assert_cmpfloat_with_epsilon (bed->time_s, c->time_s, c->slack_s);
  SwarfPlanPoint end = get_now (bed);
  g_assert_true (swarf_point_equal (&end.position, &c->points[c->n_points - 1]));
  g_assert_cmpuint (end.place.line, ==, c->n_points);
}

/* The tests below run once with no jerk limit and once with one, which adds this to each change of speed. */
static double get_ramp_s (gconstpointer machine) {
  return machine != NULL ? 0.02 : 0.0;
}

/* Braking takes 500 of these moves. */
static void test_deep_look_ahead (gconstpointer machine) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (machine);
  for (int i = 1; i <= 10000; i++)
    swarf_testbed_add_line (bed, POINT (i / 100.0));
  swarf_testbed_play_for (bed, 0.2);
  g_assert_cmpuint (bed->n_pushed, <, bed->ops->len);
  finish (bed, 0.02);
  g_assert_cmpfloat_with_epsilon (bed->time_s, 1.1 + get_ramp_s (machine), 0.002);
}

/* Each move has its own feed and so its own cell. Braking from the middle would take 20000 of them, more than the
 * window holds, so the job takes a little longer than 2 sqrt (d / a). */
static void test_full_window (gconstpointer machine) {
  g_autofree char *slow_machine = g_strconcat ("[axis.x]\nmax-acceleration=100\n", machine, NULL);
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (slow_machine);
  for (int i = 1; i <= 40000; i++) {
    bed->next.feed = 140.0 + i % 2;
    swarf_testbed_add_line (bed, POINT (i / 400.0));
  }
  finish (bed, 0.02);
  g_assert_cmpfloat (bed->time_s, >, 2.0);
  g_assert_cmpfloat (bed->time_s, <, 2.1);
}

/* At 100 mm/s a radius of 50 mm takes a fifth of the acceleration. The circle must not come out small. */
static void test_circle (gconstpointer machine) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (machine);
  swarf_testbed_add_arc (bed, POINT (0), (double[]){ 0, 50, 0 }, z_axis, 0);
  finish (bed, 0.0025);
  /* On a curve the ramps leave some of the limits to turning: up to a tenth, and a fifth of the jerk. */
  g_assert_cmpfloat (bed->time_s, >=, G_PI + 0.1 + get_ramp_s (machine) - 0.001);
  g_assert_cmpfloat (bed->time_s, <=, G_PI + (machine != NULL ? 0.1 / 0.9 + 0.02 / 0.8 : 0.1 / 0.98));
}

/* Turning alone allows sqrt (a r) = 50 mm/s where an axis reverses, and 2^(1/4) times that between. */
static void test_tight_helix (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (NULL);
  swarf_testbed_add_arc (bed, POINT (0, 0, -1), (double[]){ 0, 2.5, 0 }, z_axis, 9);
  finish (bed, 0.02);
  g_assert_cmpfloat (bed->time_s, <, 50.0 * G_PI / 50.0 + 0.06);
  g_assert_cmpfloat (bed->time_s, >, 50.0 * G_PI / 59.5);
}

static void test_exact_path_into_arc (gconstpointer machine) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (machine);
  bed->next.corner = SWARF_CORNER_EXACT_PATH;
  bed->next.feed = 20.0;
  swarf_testbed_add_line (bed, POINT (10));
  swarf_testbed_add_arc (bed, POINT (20, 10), (double[]){ 10, 10, 0 }, z_axis, 0);
  finish (bed, ON_THE_PATH_MM);
  g_assert_cmpfloat_with_epsilon (bed->time_s, (10.0 + 5.0 * G_PI) / 20.0 + 0.02 + get_ramp_s (machine), 0.003);
}

/* Stopping takes 1.2 s. A wider tolerance is used, and saves time. */
static void test_square_corner (void) {
  double before_s = 1.2;
  for (int i = 0; i < 3; i++) {
    g_autoptr (SwarfTestbed) bed = swarf_testbed_new (NULL);
    bed->next.tolerance_mm = 0.005 * pow (10.0, i);
    swarf_testbed_add_line (bed, POINT (50));
    swarf_testbed_add_line (bed, POINT (50, 50));
    finish (bed, bed->next.tolerance_mm);
    g_assert_cmpfloat (bed->time_s, <, before_s - 0.003);
    before_s = bed->time_s;
  }
}

/* Fast corners swing wide, but not where that would leave the travel. */
static void test_corner_at_end_of_travel (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new ("[axis.x]\nmax=50\n[axis.y]\nmin=0\n");
  swarf_testbed_add_line (bed, POINT (50));
  swarf_testbed_add_line (bed, POINT (50, 50));
  finish (bed, 0.02);
  for (guint i = 0; i < bed->samples->len; i++) {
    g_assert_cmpfloat (swarf_testbed_get_sample (bed, i).position.axis[SWARF_AXIS_X], <=, 50.0 + EXACT);
    g_assert_cmpfloat (swarf_testbed_get_sample (bed, i).position.axis[SWARF_AXIS_Y], >=, -EXACT);
  }
}

/* Slowing from 100 to 20 mm/s ends before the slow move begins, and costs (80 / 1000) (80 / 100) / 2 s. */
static void test_feed_change (gconstpointer machine) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (machine);
  swarf_testbed_add_line (bed, POINT (50));
  bed->next.feed = 20.0;
  swarf_testbed_add_line (bed, POINT (60));
  finish (bed, 0.02);
  swarf_testbed_assert_feed (bed, 0, 1.0);
  double ramps_s = 1.4 * get_ramp_s (machine);
  g_assert_cmpfloat_with_epsilon (bed->time_s, 1.0 + 0.05 + 0.032 + 0.01 + ramps_s, machine != NULL ? 0.01 : EXACT);
}

/* Long moves at slow feeds stop within a few roundings of their ends. The ramps take next to no time. */
static void test_slow_feeds (gconstpointer machine) {
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  for (int i = 0; i < 300; i++) {
    g_autoptr (SwarfTestbed) bed = swarf_testbed_new (machine);
    double length_mm = g_rand_int_range (rand, 1, 100) * 10.0, time_s = 0.0;
    for (int leg = 0; leg < 3; leg++) {
      bed->next.feed = pow (10.0, g_rand_int_range (rand, -2, 2)) * g_rand_int_range (rand, 1, 10) / 60.0;
      swarf_testbed_add_line (bed, POINT (length_mm * MIN (leg + 1, 2), leg == 2 ? length_mm : 0.0));
      time_s += length_mm / bed->next.feed;
    }
    bed->period_s = 2.0 * time_s;
    swarf_testbed_tick (bed);
    g_assert_cmpint (bed->outcome, ==, SWARF_PLAN_EMPTY);
    g_assert_cmpfloat_with_epsilon (bed->time_s, time_s, 0.05 + 1e-6 * time_s);
  }
}

static void test_events (gconstpointer machine) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (machine);
  double ramp_s = get_ramp_s (machine);
  swarf_testbed_add_line (bed, POINT (50));
  swarf_testbed_add_event (bed, SWARF_OP_MESSAGE);
  swarf_testbed_add_line (bed, POINT (100));
  swarf_testbed_add_event (bed, SWARF_OP_SPINDLE);
  swarf_testbed_add_line (bed, POINT (200));
  finish (bed, 0.02);
  g_assert_cmpuint (bed->events->len, ==, 2);
  const SwarfTestbedEvent *message = &g_array_index (bed->events, SwarfTestbedEvent, 0), *spindle = message + 1;
  g_assert_cmpfloat_with_epsilon (message->time_s, 0.55 + ramp_s / 2.0, 0.001);
  g_assert_cmpfloat_with_epsilon (message->point.position.axis[0], 50.0, EXACT);
  g_assert_cmpfloat_with_epsilon (message->point.speed_mm_s, 100.0, 1e-6);
  g_assert_cmpfloat_with_epsilon (spindle->time_s, 1.1 + ramp_s, 0.001);
  g_assert_cmpfloat (spindle->point.position.axis[0], ==, 100.0);
  g_assert_cmpfloat (spindle->point.speed_mm_s, ==, 0.0);
}

static void test_hold (gconstpointer machine) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (machine);
  double braking_s = 0.1 + get_ramp_s (machine);
  swarf_testbed_add_line (bed, POINT (100));
  swarf_testbed_play_for (bed, 0.5);
  double held_mm = get_now (bed).position.axis[0];
  swarf_planner_set_hold (bed->planner, TRUE);
  swarf_testbed_play_for (bed, braking_s + 0.002);
  g_assert_cmpint (bed->outcome, ==, SWARF_PLAN_HELD);
  g_assert_cmpfloat_with_epsilon (get_now (bed).position.axis[0], held_mm + 50.0 * braking_s, 0.01);
  swarf_planner_set_hold (bed->planner, FALSE);
  finish (bed, 0.02);
}

static void test_hold_keeps_back_events (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (NULL);
  swarf_testbed_add_line (bed, POINT (100));
  swarf_testbed_add_event (bed, SWARF_OP_SPINDLE);
  swarf_testbed_play_for (bed, 1.05);
  swarf_planner_set_hold (bed->planner, TRUE);
  swarf_testbed_play_for (bed, 0.2);
  g_assert_cmpint (bed->outcome, ==, SWARF_PLAN_HELD);
  g_assert_cmpuint (bed->events->len, ==, 0);
  swarf_planner_set_hold (bed->planner, FALSE);
  finish (bed, 0.02);
  g_assert_cmpuint (bed->events->len, ==, 1);
}

/* Each new speed is reached in the least time: the change over a, and the ramp. */
static void test_feed_override (gconstpointer machine) {
  static const double factors[] = { 3.0, 0.25, 0.0, 1.0, 0.5 };
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (machine);
  bed->next.feed = 40.0;
  swarf_testbed_add_line (bed, POINT (60));
  swarf_testbed_play_for (bed, 0.2);
  for (gsize i = 0; i < G_N_ELEMENTS (factors); i++) {
    double change_s = fabs (40.0 * factors[i] - get_now (bed).speed_mm_s) / 1000.0 + get_ramp_s (machine);
    swarf_planner_set_overrides (bed->planner, factors[i], 0.0);
    swarf_testbed_play_for (bed, change_s + 0.006);
    g_assert_cmpfloat_with_epsilon (get_now (bed).speed_mm_s, 40.0 * factors[i], 1e-6);
    g_assert_cmpint (bed->outcome, ==, factors[i] > 0.0 ? SWARF_PLAN_MOVED : SWARF_PLAN_HELD);
  }
  finish (bed, 0.02);
}

static void test_rapid_override (gconstpointer machine) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (machine);
  bed->next.ignores_override = TRUE;
  swarf_testbed_add_line (bed, POINT (50));
  bed->next.kind = SWARF_MOVE_RAPID;
  swarf_testbed_add_line (bed, POINT (100));
  swarf_planner_set_overrides (bed->planner, 0.1, 0.0);
  swarf_testbed_play_for (bed, 0.65);
  g_assert_cmpint (bed->outcome, ==, SWARF_PLAN_HELD);
  g_assert_cmpfloat_with_epsilon (get_now (bed).position.axis[0], 50.0, 1e-6);
  swarf_planner_set_overrides (bed->planner, 0.1, 0.5);
  swarf_testbed_play_for (bed, 0.3);
  g_assert_cmpfloat_with_epsilon (get_now (bed).speed_mm_s, 75.0, 1e-6);
  finish (bed, 0.02);
}

static void test_input_runs_dry (gconstpointer machine) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (machine);
  swarf_testbed_add_line (bed, POINT (50));
  finish (bed, 0.02);
  swarf_testbed_add_line (bed, POINT (100));
  swarf_testbed_play_for (bed, 0.3);
  swarf_testbed_add_line (bed, POINT (100, 50));
  finish (bed, 0.02);
  g_assert_cmpfloat_with_epsilon (bed->time_s, 3.0 * (0.6 + get_ramp_s (machine)), 0.003);
}

/* A program that only talks must not fill the memory behind a move that waits for its successor. */
static void test_endless_messages (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (NULL);
  swarf_testbed_add_line (bed, POINT (50));
  for (int i = 0; i < 70000; i++)
    swarf_testbed_add_event (bed, SWARF_OP_MESSAGE);
  swarf_testbed_play_for (bed, 0.1);
  g_assert_cmpuint (bed->n_pushed, <, bed->ops->len);
  finish (bed, 0.02);
  g_assert_cmpuint (bed->events->len, ==, 70000);
}

static void test_events_are_copied (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (NULL);
  char text[] = "first";
  for (int i = 0; i < 2; i++)
    swarf_planner_push (bed->planner, &(SwarfOp){ .kind = SWARF_OP_MESSAGE, .text = text });
  text[0] = 'w';
  SwarfOp event;
  g_assert_cmpint (swarf_planner_advance (bed->planner, &(double){ 1.0 }, &event), ==, SWARF_PLAN_EVENT);
  g_assert_cmpstr (event.text, ==, "first");
  swarf_op_clear (&event);
}

static SwarfTestbed *play_spiral (const char *machine, double period_s) {
  SwarfTestbed *bed = swarf_testbed_new (machine);
  bed->period_s = period_s;
  for (int i = 1; i <= 300; i++)
    swarf_testbed_add_line (bed, POINT (0.03 * i * cos (0.2 * i), 0.03 * i * sin (0.2 * i), i % 50 == 0 ? -0.5 : 0.0));
  swarf_testbed_play_to_end (bed);
  return bed;
}

static void test_any_period (gconstpointer machine) {
  g_autoptr (SwarfTestbed) fine = play_spiral (machine, 0.001);
  g_autoptr (SwarfTestbed) coarse = play_spiral (machine, 0.037);
  g_autoptr (SwarfTestbed) whole = play_spiral (machine, 1000.0);
  g_assert_cmpfloat_with_epsilon (whole->time_s, fine->time_s, 1e-8);
  for (guint i = 0; i < coarse->samples->len; i++)
    g_assert_cmpfloat_with_epsilon (swarf_testbed_get_sample (coarse, i).position.axis[0],
                                    swarf_testbed_get_sample (fine, 37 * i).position.axis[0], 1e-8);
}

int main (int argc, char **argv) {
  static const struct {
    const char *name;
    GTestDataFunc func;
  } on_both[] = {
    { "deep-look-ahead", test_deep_look_ahead },
    { "full-window", test_full_window },
    { "circle", test_circle },
    { "exact-path-into-arc", test_exact_path_into_arc },
    { "feed-change", test_feed_change },
    { "slow-feeds", test_slow_feeds },
    { "events", test_events },
    { "hold", test_hold },
    { "feed-override", test_feed_override },
    { "rapid-override", test_rapid_override },
    { "input-runs-dry", test_input_runs_dry },
    { "any-period", test_any_period },
  };
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (lines_cases); i++) {
    g_autofree char *path = g_strconcat ("/planner/lines/", lines_cases[i].name, NULL);
    g_test_add_data_func (path, &lines_cases[i], test_lines);
  }
  for (gsize i = 0; i < 2 * G_N_ELEMENTS (on_both); i++) {
    g_autofree char *path = g_strconcat ("/planner/", on_both[i / 2].name, i % 2 ? "/jerk" : "/plain", NULL);
    g_test_add_data_func (path, i % 2 ? JERK : NULL, on_both[i / 2].func);
  }
  g_test_add_func ("/planner/tight-helix", test_tight_helix);
  g_test_add_func ("/planner/square-corner", test_square_corner);
  g_test_add_func ("/planner/corner-at-end-of-travel", test_corner_at_end_of_travel);
  g_test_add_func ("/planner/hold-keeps-back-events", test_hold_keeps_back_events);
  g_test_add_func ("/planner/events-are-copied", test_events_are_copied);
  g_test_add_func ("/planner/endless-messages", test_endless_messages);
  return g_test_run ();
}
