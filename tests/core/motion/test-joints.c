#include <math.h>

#include "core/motion/swarf-joints.h"
#include "support/swarf-test-support.h"

typedef struct {
  const char *path;
  SwarfPoint position;
  SwarfSteps steps;
} StepsCase;

/* X has 400 steps/mm, Y the same but reversed, and Z 80.5. There is no A. */
static const StepsCase cases[] = {
  { "/joints/zero", { { 0 } }, { { 0 } } },
  { "/joints/scale-and-direction", { { 1.0, 2.0, 2.0 } }, { { 400, -800, 161 } } },
  { "/joints/nearest-step", { { 0.0037, 0.0038, -0.02 } }, { { 1, -2, -2 } } },
  { "/joints/beyond-32-bits", { { 1e7 } }, { { 4000000000 } } },
  { "/joints/missing-axis", { { 0, 0, 0, 90.0 } }, { { 0 } } },
};

static SwarfJoints make_joints (void) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new ("[axis.z]\nsteps-per-unit=80.5\n");
  profile->axes[SWARF_AXIS_Y].reversed = TRUE;
  SwarfJoints joints;
  swarf_joints_init (&joints, profile);
  return joints;
}

static void test_steps (gconstpointer data) {
  const StepsCase *c = data;
  SwarfJoints joints = make_joints ();
  SwarfSteps steps = swarf_joints_to_steps (&joints, &c->position, NULL);
  g_assert_cmpmem (&steps, sizeof steps, &c->steps, sizeof c->steps);
  SwarfPoint back = swarf_joints_to_position (&joints, &steps);
  for (int i = 0; i < SWARF_N_LINEAR_AXES; i++)
    g_assert_cmpfloat_with_epsilon (back.axis[i], c->position.axis[i], 0.5 / (i == SWARF_AXIS_Z ? 80.5 : 400.0));
  g_assert_cmpfloat (back.axis[SWARF_AXIS_A], ==, 0.0);
}

static void test_no_negative_zero (void) {
  SwarfJoints joints = make_joints ();
  g_assert_false (signbit (swarf_joints_to_position (&joints, &(SwarfSteps){ 0 }).axis[SWARF_AXIS_Y]));
}

static void test_set_position (void) {
  SwarfJoints joints = make_joints ();
  swarf_joints_follow (&joints, &(SwarfSteps){ { 1000, 1000 } });
  swarf_joints_set_position (&joints, &(SwarfPoint){ { 10.0, 10.0 } });
  SwarfSteps steps = swarf_joints_to_steps (&joints, &(SwarfPoint){ { 11.0, 11.0 } }, NULL);
  g_assert_cmpint (steps.motor[SWARF_AXIS_X], ==, 1400);
  g_assert_cmpint (steps.motor[SWARF_AXIS_Y], ==, 600);
  g_assert_cmpfloat (swarf_joints_to_position (&joints, &steps).axis[SWARF_AXIS_Y], ==, 11.0);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_steps);
  g_test_add_func ("/joints/no-negative-zero", test_no_negative_zero);
  g_test_add_func ("/joints/set-position", test_set_position);
  return g_test_run ();
}
