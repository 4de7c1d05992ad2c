/* Seeded jobs with backlash, rough tables and rapid factors: the motors, not only the axes, keep to their limits. */
#include <math.h>

#include "core/motion/swarf-joints.h"
#include "core/motion/swarf-testbed.h"
#include "support/swarf-test-support.h"

#define N_SEEDS 24
#define N_MOVES 16

static char *write_table (GRand *rand, const char *name, gboolean is_pitch) {
  g_autoptr (GString) text = g_string_new (NULL);
  int error_um = 0, roughness_um = g_rand_boolean (rand) ? 5 : 200;
  for (int mm = -40; mm <= 40; mm += 10) {
    error_um += g_rand_int_range (rand, -roughness_um, roughness_um);
    g_string_append_printf (text, "%d %.3f\n", mm, (is_pitch ? mm : 0) + 0.001 * error_um);
  }
  return swarf_test_write_file (name, text->str, -1);
}

static SwarfTestbed *make_bed (GRand *rand, gboolean has_jerk) {
  g_autofree char *pitch = write_table (rand, "pitch.txt", TRUE);
  g_autofree char *cross = write_table (rand, "cross.txt", FALSE);
  g_autofree char *more = g_strdup_printf (
      "%s[axis.x]\nbacklash=0.1\npitch-table=%s\ncross-table=%s\ncross-axis=y\n[axis.z]\nbacklash=0.03\n"
      "[motion]\nrapid-acceleration-factor=0.%d\n",
      has_jerk ? SWARF_TESTBED_JERK : "", pitch, cross, g_rand_int_range (rand, 1, 10));
  return swarf_testbed_new (more);
}

static void add_move (GRand *rand, SwarfTestbed *bed) {
  SwarfPoint to = bed->next.from;
  double reach_mm = pow (10.0, g_rand_double_range (rand, -2.5, 1.4));
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    to.axis[axis] += g_rand_int_range (rand, 0, 4) > 0 ? g_rand_double_range (rand, -reach_mm, reach_mm) : 0.0;
  bed->next.kind = g_rand_boolean (rand) ? SWARF_MOVE_RAPID : SWARF_MOVE_FEED;
  if (g_rand_int_range (rand, 0, 4) > 0) {
    swarf_testbed_add_line (bed, to);
    return;
  }
  /* A whole turn of a helix about a tilted axis. */
  const double normal[] = { 0.6, 0.0, 0.8 };
  const double *from = bed->next.from.axis;
  double centre[] = { from[0], from[1] + reach_mm, from[2] },
         rise_mm = g_rand_double_range (rand, -4.0, 4.0) * reach_mm;
  bed->next.kind = SWARF_MOVE_FEED;
  swarf_testbed_add_arc (bed, (SwarfPoint){ { from[0] + 0.6 * rise_mm, from[1], from[2] + 0.8 * rise_mm } }, centre,
                         normal, 0);
}

/* Turns the record of the tool into that of the motors. On the way, a nut with play must follow the tool. */
static void convert_to_motors (SwarfTestbed *bed) {
  SwarfJoints joints;
  swarf_joints_init (&joints, bed->profile);
  SwarfPoint nut = { 0 };
  for (guint i = 0; i < bed->samples->len; i++) {
    SwarfPlanPoint *point = &g_array_index (bed->samples, SwarfPlanPoint, i);
    SwarfPoint tool = point->position;
    for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
      double joint = swarf_joints_correct (&joints, &tool, axis), motor = joint + point->slack.axis[axis];
      nut.axis[axis] = i == 0 ? joint : fmin (fmax (nut.axis[axis], motor), motor + bed->profile->axes[axis].backlash);
      g_assert_cmpfloat_with_epsilon (nut.axis[axis], joint, 0.01);
      point->position.axis[axis] = motor - swarf_joints_correct (&joints, &(SwarfPoint){ 0 }, axis);
    }
  }
}

static void test_seed (gconstpointer data) {
  guint seed = GPOINTER_TO_UINT (data);
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  g_autoptr (SwarfTestbed) bed = make_bed (rand, seed % 2 == 0);
  for (int i = 0; i < N_MOVES; i++)
    add_move (rand, bed);
  for (int i = 0; i < 20; i++) {
    swarf_testbed_play_for (bed, g_rand_double_range (rand, 0.0, 0.2));
    swarf_planner_set_hold (bed->planner, i % 2 == 0);
  }
  swarf_testbed_play_to_end (bed);
  swarf_testbed_assert_path (bed, 0.02);
  convert_to_motors (bed);
  swarf_testbed_assert_limits (bed);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (guint seed = 1; seed <= (g_test_slow () ? 20 * N_SEEDS : N_SEEDS); seed++) {
    g_autofree char *path = g_strdup_printf ("/motors/seed-%u", seed);
    g_test_add_data_func (path, GUINT_TO_POINTER (seed), test_seed);
  }
  return g_test_run ();
}
