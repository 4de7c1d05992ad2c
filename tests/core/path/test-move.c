#include <math.h>

#include "core/path/swarf-guard.h"
#include "support/swarf-test-support.h"

static const double origin[3] = { 0, 0, 0 };
static const double up[3] = { 0, 0, 1 };
static const double down[3] = { 0, 0, -1 };

static SwarfMove make_arc (SwarfPoint from, SwarfPoint to, const double normal[3], guint extra_turns) {
  SwarfMove move = { SWARF_MOVE_FEED, from, to };
  swarf_move_set_arc (&move, origin, normal, extra_turns);
  return move;
}

static void test_lengths (void) {
  const SwarfPoint east = { { 10, 0, 0 } };
  const SwarfPoint north = { { 0, 10, 0 } };
  const struct {
    SwarfMove move;
    double length;
  } cases[] = {
    { make_arc (east, north, up, 0), 5 * G_PI },
    { make_arc (east, north, down, 0), 15 * G_PI },
    { make_arc (east, east, down, 0), 20 * G_PI },
    { make_arc (east, (SwarfPoint){ { 10, 0, -3 } }, up, 2), hypot (60 * G_PI, 3) },
    { { .to = { { 3, 4, 0, 90 } } }, 5 },
    { { .to = { { 0, 0, 0, 30, 40 } } }, 50 },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_assert_cmpfloat_with_epsilon (swarf_move_get_feed_length (&cases[i].move), cases[i].length, 1e-9);
}

/* On the circle of radius 10 about `normal`, which is (0, sin tilt, cos tilt). */
static SwarfPoint on_helix (double tilt_rad, double angle_rad, double height) {
  return (SwarfPoint){ { 10 * cos (angle_rad), 10 * sin (angle_rad) * cos (tilt_rad) + height * sin (tilt_rad),
                         -10 * sin (angle_rad) * sin (tilt_rad) + height * cos (tilt_rad) } };
}

static void test_box_of_tilted_helices (void) {
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  for (int i = 0; i < 50; i++) {
    double tilt_rad = g_rand_double_range (random, 0, 2 * G_PI);
    double start_rad = g_rand_double_range (random, 0, 2 * G_PI);
    double sweep_rad = g_rand_double_range (random, 0.1, 6 * G_PI);
    double height = g_rand_double_range (random, -40, 40);
    SwarfMove move = make_arc (on_helix (tilt_rad, start_rad, 0), on_helix (tilt_rad, start_rad + sweep_rad, height),
                               (double[]){ 0, sin (tilt_rad), cos (tilt_rad) }, (guint)(sweep_rad / (2 * G_PI)));
    SwarfPoint min = move.from;
    SwarfPoint max = move.from;
    swarf_move_extend_box (&move, &min, &max);
    for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
      double low = INFINITY;
      double high = -INFINITY;
      for (int k = 0; k <= 4000; k++) {
        SwarfPoint point = on_helix (tilt_rad, start_rad + sweep_rad * k / 4000, height * k / 4000);
        low = fmin (low, point.axis[axis]);
        high = fmax (high, point.axis[axis]);
      }
      g_assert_cmpfloat_with_epsilon (min.axis[axis], low, 1e-4);
      g_assert_cmpfloat_with_epsilon (max.axis[axis], high, 1e-4);
    }
  }
}

static void test_chords (void) {
  SwarfMove circle = make_arc ((SwarfPoint){ { 50 } }, (SwarfPoint){ { 50 } }, up, 0);
  double sagitta_mm = 50 * (1 - cos (G_PI / swarf_move_count_chords (&circle, 0.01)));
  g_assert_cmpfloat (sagitta_mm, <=, 0.01);
  g_assert_cmpfloat (sagitta_mm, >, 0.009);
}

static void test_travel (void) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new ("[axis.y]\nmax=8\n");
  const struct {
    SwarfMove move;
    const char *refusal;
  } cases[] = {
    { { .to = { { 0, 8 } } }, NULL },
    { { .to = { { 0, 8.001 } } }, "Y to machine position 8.001" },
    { make_arc ((SwarfPoint){ { 10 } }, (SwarfPoint){ { -10 } }, up, 0), "Y to machine position 10" },
    { make_arc ((SwarfPoint){ { 10 } }, (SwarfPoint){ { -10 } }, down, 0), NULL },
    { { .from = { { 0, 20 } }, .to = { { 5, 15 } } }, NULL },
    { { .from = { { 0, 20 } }, .to = { { 0, 21 } } }, "Y to machine position 21" },
    { { .to = { { 0, 0, 0, 1 } } }, "A axis" },
    { { .to = { { NAN } } }, "X" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_cmpint (swarf_guard_check_travel (&cases[i].move, profile, &error), ==, cases[i].refusal == NULL);
    if (cases[i].refusal != NULL)
      swarf_assert_contains (error->message, cases[i].refusal);
  }
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/move/lengths", test_lengths);
  g_test_add_func ("/move/box-of-tilted-helices", test_box_of_tilted_helices);
  g_test_add_func ("/move/chords", test_chords);
  g_test_add_func ("/guard/travel", test_travel);
  return g_test_run ();
}
