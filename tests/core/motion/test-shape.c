/* The shape's last resort, which no job in the other tests needs. */
#include <math.h>

#include "core/motion/swarf-shape.h"
#include "core/motion/swarf-testbed.h"

#define SAMPLES_PER_CELL 8

static void add_scribble (SwarfTestbed *bed, SwarfCourse *course) {
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  for (guint i = 0; i < 500; i++) {
    SwarfPoint to = bed->next.from;
    to.axis[SWARF_AXIS_X] += g_rand_double_range (rand, 0.0, 0.3);
    to.axis[SWARF_AXIS_Y] += g_rand_double_range (rand, -0.1, 0.1);
    swarf_testbed_add_line (bed, to);
    swarf_course_add_move (course, &g_array_index (bed->ops, SwarfOp, i));
  }
  swarf_course_add_stop (course);
}

/* Cells must meet, and go on in the same direction unless the tool stops between them. */
static void assert_joined (const SwarfCell *before, const SwarfCell *after) {
  SwarfCubic end = swarf_cubic_shift (&before->cubic, before->length_mm);
  for (int i = 0; i < SWARF_N_AXES; i++) {
    g_assert_cmpfloat_with_epsilon (end.point.axis[i], after->cubic.point.axis[i], 1e-10);
    g_assert_true (before->stops || fabs (end.first.axis[i] - after->cubic.first.axis[i]) < 1e-8);
  }
}

static void test_return_to_track (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (NULL);
  SwarfLimits limits;
  SwarfCourse course;
  SwarfShape shape;
  SwarfRing cells;
  swarf_limits_init (&limits, bed->profile);
  swarf_course_init (&course, &limits, &limits, &bed->next.from);
  swarf_shape_init (&shape, &course);
  swarf_ring_init (&cells, sizeof (SwarfCell));
  add_scribble (bed, &course);
  while (swarf_shape_make_cells (&shape, &cells))
    shape.n_tightenings = G_MAXINT;

  guint n_stops = 0;
  for (gint64 i = 0; i < cells.end; i++) {
    const SwarfCell *cell = swarf_ring_get (&cells, i);
    n_stops += cell->stops;
    if (i > 0)
      assert_joined (swarf_ring_get (&cells, i - 1), cell);
    for (int k = 1; k <= SAMPLES_PER_CELL; k++) {
      SwarfPlanPoint point = { swarf_cubic_get_point (&cell->cubic, cell->length_mm * k / SAMPLES_PER_CELL) };
      g_array_append_val (bed->samples, point);
    }
  }
  g_assert_cmpuint (n_stops, >, 2);
  swarf_testbed_assert_path (bed, 0.02);
  swarf_ring_clear (&cells);
  swarf_shape_clear (&shape);
  swarf_course_clear (&course);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/shape/return-to-course", test_return_to_track);
  return g_test_run ();
}
