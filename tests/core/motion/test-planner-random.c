/* Seeded random jobs on random machines, with an operator who cannot keep still. `-m slow` runs many more seeds. */
#include <math.h>

#include "core/motion/swarf-testbed.h"

#define N_SEEDS 120
#define N_SLOW_SEEDS 2000
#define N_FEATURES 14

typedef struct {
  GRand *rand;
  SwarfTestbed *bed;
  int n_axes;
  double widest_tolerance_mm;
} Job;

static gboolean chance (const Job *job, double share) {
  return g_rand_double (job->rand) < share;
}

/* Evenly over the orders of magnitude. */
static double pick (const Job *job, double low, double high) {
  return low * pow (high / low, g_rand_double (job->rand));
}

static SwarfPoint wander (const Job *job, double reach, int first_axis, int end_axis) {
  SwarfPoint to = job->bed->next.from;
  for (int i = first_axis; i < end_axis; i++)
    if (chance (job, 0.7))
      to.axis[i] += g_rand_double_range (job->rand, -reach, reach);
  return to;
}

static void add_line (const Job *job) {
  swarf_testbed_add_line (job->bed, wander (job, pick (job, 0.01, 15.0), 0, job->n_axes));
}

/* Round numbers along the axes put the planner exactly on its edge cases. */
static void add_staircase (const Job *job) {
  for (int i = g_rand_int_range (job->rand, 1, 8); i > 0; i--) {
    SwarfPoint to = job->bed->next.from;
    to.axis[g_rand_int_range (job->rand, 0, job->n_axes)] += 0.25 * g_rand_int_range (job->rand, -8, 9);
    swarf_testbed_add_line (job->bed, to);
  }
}

static void add_rotation (const Job *job) {
  swarf_testbed_add_line (job->bed, wander (job, pick (job, 0.01, 15.0), SWARF_AXIS_A, job->n_axes));
}

static void add_hairpin (const Job *job) {
  SwarfPoint back = wander (job, chance (job, 0.5) ? 0.0 : pick (job, 1e-6, 0.1), 0, job->n_axes);
  add_line (job);
  swarf_testbed_add_line (job->bed, back);
}

static void add_dust (const Job *job) {
  double reach = pick (job, 1e-9, 0.05);
  for (int i = g_rand_int_range (job->rand, 1, 40); i > 0; i--)
    swarf_testbed_add_line (job->bed, wander (job, reach, 0, job->n_axes));
}

/* Short chords of a curve, rounded as a post would round them. */
static void add_curve (const Job *job) {
  double chord_mm = pick (job, 0.005, 1.0), bend_rad = pick (job, 0.001, 0.6), heading_rad = pick (job, 1.0, 8.0);
  for (int i = g_rand_int_range (job->rand, 3, 80); i > 0; i--) {
    SwarfPoint to = job->bed->next.from;
    double length_mm = chord_mm * pick (job, 0.4, 1.0);
    heading_rad += bend_rad * sin (i * 0.1);
    const double step[] = { cos (heading_rad), sin (heading_rad), 0.3 * sin (i * 0.2), 0.5, 0.0, 0.0 };
    for (int axis = 0; axis < job->n_axes; axis++)
      to.axis[axis] = round ((to.axis[axis] + length_mm * step[axis]) * 1e4) / 1e4;
    swarf_testbed_add_line (job->bed, to);
  }
}

static void add_arc (const Job *job) {
  int n = g_rand_int_range (job->rand, 0, 3), u = (n + 1) % 3, v = (n + 2) % 3;
  double radius_mm = pick (job, 0.001, 6.0), from_rad = pick (job, 1.0, 8.0), to_rad = from_rad + pick (job, 0.01, 6.0);
  double end_radius_mm = radius_mm + (chance (job, 0.3) ? 0.002 : 0.0);
  SwarfPoint centre = job->bed->next.from, to = wander (job, 2.0, SWARF_AXIS_A, chance (job, 0.3) ? job->n_axes : 0);
  centre.axis[u] -= radius_mm * cos (from_rad);
  centre.axis[v] -= radius_mm * sin (from_rad);
  to.axis[u] = centre.axis[u] + end_radius_mm * cos (to_rad);
  to.axis[v] = centre.axis[v] + end_radius_mm * sin (to_rad);
  to.axis[n] += chance (job, 0.3) ? pick (job, 0.01, 5.0) : 0.0;
  double normal[3] = { 0 };
  normal[n] = chance (job, 0.7) ? 1.0 : -1.0;
  swarf_testbed_add_arc (job->bed, to, centre.axis, normal, chance (job, 0.1));
}

static void add_event (const Job *job) {
  swarf_testbed_add_event (job->bed, chance (job, 0.7) ? SWARF_OP_MESSAGE : SWARF_OP_DWELL);
}

static void change_modes (Job *job) {
  SwarfMove *next = &job->bed->next;
  next->kind = chance (job, 0.2) ? SWARF_MOVE_RAPID : SWARF_MOVE_FEED;
  next->feed = pick (job, 15.0, 300.0);
  next->corner = chance (job, 0.85) ? SWARF_CORNER_BLEND : g_rand_int_range (job->rand, 1, 3);
  next->tolerance_mm = job->widest_tolerance_mm * (chance (job, 0.8) ? 1.0 : pick (job, 0.02, 1.0));
}

static char *dup_machine (const Job *job, gboolean limits_jerk) {
  GString *text = g_string_new (NULL);
  for (int i = 0; i < job->n_axes; i++) {
    double acceleration = pick (job, 200.0, 4000.0);
    double jerk = limits_jerk && (i == 0 || chance (job, 0.85)) ? acceleration / pick (job, 0.005, 0.1) : 0.0;
    g_string_append_printf (text, "[axis.%c]\nmax-velocity=%.0f\nmax-acceleration=%.0f\nmax-jerk=%.0f\n", "xyzabc"[i],
                            pick (job, 30.0, 300.0), acceleration, jerk);
  }
  return g_string_free (text, FALSE);
}

static void make_job (Job *job, gboolean limits_jerk) {
  static void (*const features[]) (const Job *) = { add_line,  add_staircase, add_rotation, add_hairpin, add_dust,
                                                    add_curve, add_arc,       add_arc,      add_event };
  job->n_axes = chance (job, 0.5) ? SWARF_N_LINEAR_AXES : SWARF_N_AXES;
  job->widest_tolerance_mm = pick (job, 0.002, 0.5);
  g_autofree char *machine = dup_machine (job, limits_jerk);
  job->bed = swarf_testbed_new (machine);
  for (int i = 0; i < N_FEATURES; i++) {
    if (i == 0 || chance (job, 0.4))
      change_modes (job);
    features[g_rand_int_range (job->rand, 0, G_N_ELEMENTS (features))](job);
  }
}

static void meddle (const Job *job) {
  SwarfPlanner *planner = job->bed->planner;
  for (int i = 0; i < 40 && job->bed->outcome != SWARF_PLAN_EMPTY; i++) {
    swarf_testbed_play_for (job->bed, pick (job, 0.001, 0.3));
    swarf_planner_set_hold (planner, chance (job, 0.25));
    if (chance (job, 0.5))
      swarf_planner_set_overrides (planner, chance (job, 0.1) ? 0.0 : pick (job, 0.1, 3.0),
                                   chance (job, 0.1) ? 0.0 : pick (job, 0.1, 1.0));
    if (chance (job, 0.1))
      swarf_planner_flush (planner);
  }
  swarf_planner_set_hold (planner, FALSE);
  swarf_planner_set_overrides (planner, 1.0, 1.0);
}

/* Each comes once, in order, at its place, and at rest if it needs that. */
static void assert_events (const SwarfTestbed *bed, double tolerance_mm) {
  guint n_events = 0;
  SwarfPoint place = { 0 };
  for (guint i = 0; i < bed->ops->len; i++) {
    const SwarfOp *op = &g_array_index (bed->ops, SwarfOp, i);
    if (op->kind == SWARF_OP_MOVE) {
      place = op->move.to;
      continue;
    }
    g_assert_cmpuint (n_events, <, bed->events->len);
    const SwarfTestbedEvent *event = &g_array_index (bed->events, SwarfTestbedEvent, n_events++);
    g_assert_cmpuint (event->op.block, ==, op->block);
    for (int axis = 0; axis < SWARF_N_AXES; axis++)
      g_assert_cmpfloat_with_epsilon (event->point.position.axis[axis], place.axis[axis],
                                      op->kind == SWARF_OP_DWELL ? 2e-8 : tolerance_mm);
    g_assert_true (op->kind != SWARF_OP_DWELL || event->point.speed_mm_s == 0.0);
  }
  g_assert_cmpuint (n_events, ==, bed->events->len);
}

/* The two lowest bits of the seed choose the kind of run. */
static void test_job (gconstpointer data) {
  guint seed = GPOINTER_TO_UINT (data);
  gboolean limits_jerk = (seed & 1) != 0, is_meddled = (seed & 2) != 0;
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  Job job = { .rand = rand };
  make_job (&job, limits_jerk);
  g_autoptr (SwarfTestbed) bed = job.bed;
  if (is_meddled)
    meddle (&job);
  swarf_testbed_play_to_end (bed);
  swarf_testbed_assert_limits (bed);
  swarf_testbed_assert_path (bed, job.widest_tolerance_mm);
  swarf_testbed_assert_feed (bed, 0, is_meddled ? 3.0 : 1.0);
  assert_events (bed, job.widest_tolerance_mm);
}

int main (int argc, char **argv) {
  static const char *const kinds[] = { "plain", "jerk", "meddled", "meddled-jerk" };
  g_test_init (&argc, &argv, NULL);
  guint n_seeds = G_N_ELEMENTS (kinds) * (g_test_slow () ? N_SLOW_SEEDS : N_SEEDS);
  for (guint seed = 0; seed < n_seeds; seed++) {
    g_autofree char *path = g_strdup_printf ("/planner/random/%s/%u", kinds[seed % G_N_ELEMENTS (kinds)], seed);
    g_test_add_data_func (path, GUINT_TO_POINTER (seed), test_job);
  }
  return g_test_run ();
}
