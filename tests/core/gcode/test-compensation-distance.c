/* A compensated path keeps its distance from the contour, on the right side. Each random outline is run twice, with
 * and without compensation, and the distance is measured here from points of the one path to the moves of the other. */
#include <math.h>

#include "core/base/swarf-number.h"
#include "core/gcode/swarf-test-cut.h"

#define N_OUTLINES 300
#define N_SAMPLES 12
/* A bend too slight to be a corner may cost 0.125 % of the radius. */
#define TOLERANCE_SHARE 0.0013
#define TOLERANCE_MM 1e-5

static const char *const frames[] = { "", "G10 L2 P1 X3 Y-7 R33|", "G51 X-1|", "G51 X-1.5 Y-1.5|",
                                      "G10 L2 P1 R-70|G51 Y-1|" };

static void add_word (GString *text, char letter, double value) {
  g_string_append_printf (text, " %c%s", letter, swarf_number_short (value, 6).text);
}

/* Anticlockwise round the origin, with sides far longer than the tool, so that it fits everywhere. The first side is
 * the entry, a rapid that is no part of the contour. The last is there only to give the one before it a corner. */
static char *dup_outline (GRand *random, guint *n_lines) {
  GString *text = g_string_new (NULL);
  int n_sides = g_rand_int_range (random, 5, 10);
  double x = 80.0;
  double y = 0.0;
  for (int i = 1; i <= n_sides; i++) {
    double angle_rad = 1.9 * G_PI * (i + g_rand_double_range (random, -0.2, 0.2)) / n_sides;
    double radius_mm = g_rand_double_range (random, 50.0, 110.0);
    double chord_mm = hypot (radius_mm * cos (angle_rad) - x, radius_mm * sin (angle_rad) - y);
    int code = i == 1 ? 0 : g_rand_int_range (random, 1, 4);
    x = radius_mm * cos (angle_rad);
    y = radius_mm * sin (angle_rad);
    g_string_append_printf (text, "|G%d", code);
    add_word (text, 'X', x);
    add_word (text, 'Y', y);
    if (code > 1)
      add_word (text, 'R', chord_mm * g_rand_double_range (random, 1.5, 6.0));
    add_word (text, 'Z', g_rand_double_range (random, -3.0, 0.0));
    g_string_append (text, "|G1");
    add_word (text, 'Z', g_rand_double_range (random, -3.0, 0.0));
  }
  *n_lines = 2 * n_sides;
  return g_string_free (text, FALSE);
}

/* In XY. `is_left` is set only if the nearest point is between the ends. */
static double get_distance_mm (const SwarfMove *move, const double *point, int *is_left) {
  const double *from = move->from.axis;
  const double *to = move->to.axis;
  if (swarf_move_is_arc (move)) {
    const SwarfArc *arc = &move->arc;
    double x = point[0] - arc->centre[0];
    double y = point[1] - arc->centre[1];
    double angle_rad = atan2 (x * arc->v[0] + y * arc->v[1], x * arc->u[0] + y * arc->u[1]);
    if (angle_rad > 0.0 && angle_rad < arc->sweep_rad) {
      *is_left = (hypot (x, y) < arc->start_radius_mm) == (arc->u[0] * arc->v[1] > arc->u[1] * arc->v[0]);
      return fabs (hypot (x, y) - arc->start_radius_mm);
    }
  } else {
    double length_mm = hypot (to[0] - from[0], to[1] - from[1]);
    double along = (point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1]);
    double across = (point[1] - from[1]) * (to[0] - from[0]) - (point[0] - from[0]) * (to[1] - from[1]);
    if (along > 0.0 && along < length_mm * length_mm) {
      *is_left = across > 0.0;
      return fabs (across) / length_mm;
    }
  }
  return MIN (hypot (point[0] - from[0], point[1] - from[1]), hypot (point[0] - to[0], point[1] - to[1]));
}

static double measure_mm (const SwarfTestRecorder *contour, const SwarfPoint *point, gboolean should_be_left) {
  double least_mm = INFINITY;
  int nearest_is_left = should_be_left;
  for (guint i = 0; i < contour->ops->len; i++) {
    const SwarfOp *op = swarf_test_recorder_get_op (contour, i);
    if (op->kind != SWARF_OP_MOVE || op->move.kind != SWARF_MOVE_FEED)
      continue;
    int is_left = should_be_left;
    double distance_mm = get_distance_mm (&op->move, point->axis, &is_left);
    nearest_is_left = distance_mm < least_mm ? is_left : nearest_is_left;
    least_mm = MIN (least_mm, distance_mm);
  }
  g_assert_cmpint (nearest_is_left, ==, should_be_left);
  return least_mm;
}

static void check_outline (guint32 seed, SwarfOutsideCorners corners) {
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  guint n_lines = 0;
  g_autofree char *outline = dup_outline (random, &n_lines);
  guint frame = seed % G_N_ELEMENTS (frames);
  gboolean is_g41 = g_rand_boolean (random);
  int diameter_mm = g_rand_int_range (random, 1, 7) * (g_rand_boolean (random) ? 1 : -1);
  gboolean is_left = (is_g41 == (diameter_mm > 0)) == (frame != 2 && frame != 4);
  double radius_mm = abs (diameter_mm) / 2.0;

  g_autofree char *plain = g_strdup_printf ("%sX80 Y0 F9|%s", frames[frame], outline);
  g_autofree char *offset =
      g_strdup_printf ("%sX80 Y0 F9|G%d.1 D%d%s|G40", frames[frame], is_g41 ? 41 : 42, diameter_mm, outline);
  g_autoptr (SwarfTestRecorder) contour = swarf_test_cut_new_recorder (plain, MACH3);
  g_autoptr (SwarfTestRecorder) path = swarf_test_cut_new_recorder (offset, MACH3);
  path->job.profile->outside_corners = corners;
  swarf_test_cut_run (contour);
  swarf_test_cut_run (path);

  guint n_checked = 0;
  guint last_line = contour->place.line;
  double tolerance_mm = TOLERANCE_MM + TOLERANCE_SHARE * radius_mm;
  /* A mitre's tip is at most the limit along and a radius across from its corner. */
  double most_mm = radius_mm * (corners == SWARF_OUTSIDE_MITRED ? hypot (1.0, path->job.profile->mitre_limit) : 1.0);
  for (guint i = 0; i < path->ops->len; i++) {
    const SwarfOp *op = swarf_test_recorder_get_op (path, i);
    if (op->kind != SWARF_OP_MOVE || op->place.line <= last_line - n_lines + 1 || op->place.line >= last_line - 1)
      continue;
    for (int sample = 0; sample <= N_SAMPLES; sample++, n_checked++) {
      SwarfPoint point = swarf_move_get_point (&op->move, (double)sample / N_SAMPLES);
      double distance_mm = measure_mm (contour, &point, is_left);
      g_assert_cmpfloat (distance_mm, >, radius_mm - tolerance_mm);
      g_assert_cmpfloat (distance_mm, <, most_mm + tolerance_mm);
    }
  }
  g_assert_cmpuint (n_checked / N_SAMPLES, >=, n_lines - 3);
}

static void test_outlines (gconstpointer data) {
  for (guint32 seed = 0; seed < N_OUTLINES; seed++) {
    g_test_message ("seed %u", seed);
    check_outline (seed, *(const SwarfOutsideCorners *)data);
  }
}

int main (int argc, char **argv) {
  static const SwarfOutsideCorners corners[] = { SWARF_OUTSIDE_ROUND, SWARF_OUTSIDE_MITRED };
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/distance/round", &corners[0], test_outlines);
  g_test_add_data_func ("/distance/mitred", &corners[1], test_outlines);
  return g_test_run ();
}
