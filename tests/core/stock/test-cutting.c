/* What is removed, against geometry; and seeking. */
#include <math.h>

#include "core/stock/swarf-cutter.h"
#include "core/stock/swarf-trial.h"

#define START "T1 M6 F600\nM3 S1000\nG0 Z5\n"
#define BALL "T1 D6 ; {swarf: shape=ball}"
#define BULL "T1 D6 ; {swarf: shape=bull corner-radius=1}"
#define VEE(deg) "T1 D12 ; {swarf: shape=cone tip-angle=" #deg "}"
#define TAN_15 0.2679491924
#define TAN_30 0.5773502692
#define TAN_59 1.6642794824
#define SLOT(length, diameter, depth) (((length) * (diameter) + G_PI * (diameter) * (diameter) / 4.0) * (depth))
#define GROOVE(length, depth, tan) ((depth) * (depth) * (tan) * ((length) + G_PI * (depth) * (tan) / 3.0))
#define RING(outer, inner, length) (G_PI * ((outer) * (outer) - (inner) * (inner)) * (length))

static const double block[] = { 0, 0, -10, 100, 80, 0 }, sheet[] = { 0, 0, -10, 1000, 1000, 0 };
static const double bar[] = { -10, -10, -50, 10, 10, 0 };

typedef struct {
  const char *name, *tools, *moves;
  double exact_mm3;
  const double *corners_mm;
  const char *settings;
} Volume;

/* clang-format off */
static const Volume volumes[] = {
  { "slot", "T1 D6", "X10 Y20\nG1 Z-3\nX60", SLOT (50, 6, 3) },
  { "slot/diagonal", "T1 D6", "X10 Y10\nG1 Z-3\nX40 Y50", SLOT (50, 6, 3) },
  { "slot/thin", "T1 D0.5", "X10 Y20.013\nG1 Z-1\nX60", SLOT (50, 0.5, 1) },
  { "slot/thin-along-y", "T1 D0.8", "X10.37 Y20\nG1 Z-1\nY70", SLOT (50, 0.8, 1) },
  { "slot/thin-at-45", "T1 D0.5", "X10 Y10\nG1 Z-1\nX50 Y50", SLOT (40 * G_SQRT2, 0.5, 1) },
  { "slot/in-a-sheet", "T1 D3", "X100 Y200.3\nG1 Z-2\nX900", SLOT (800, 3, 2), sheet },
  { "slot/through", "T1 D6", "X10 Y20\nG1 Z-12\nX60", SLOT (50, 6, 10) },
  { "slot/across", "T1 D6", "X-10 Y20\nG1 Z-3\nX110", 100 * 6 * 3 },
  { "slot/off-the-edge", "T1 D6", "X-10 Y-2.5\nG1 Z-3\nX110", 100 * 0.5 * 3 },
  { "slot/ramp", "T1 D6", "X10 Y20\nG1 Z0\nX60 Z-4", 50 * 6 * 2 + G_PI * 9 * 4 },
  { "slot/ring", "T1 D3", "X30 Y40\nG1 Z-2\nG2 I20", RING (21.5, 18.5, 2) },
  { "slot/worn-tool", "T1 D6 ; {swarf: diameter-wear=-1}", "X10 Y20\nG1 Z-3\nX60", SLOT (50, 5, 3) },
  { "slot/length-offset", "T1 D6 Z25", "G43 Z5\nX10 Y20\nG1 Z-3\nX60", SLOT (50, 6, 3) },
  { "slot/assumed-tool", NULL, "X10 Y20\nG1 Z-3\nX60", SLOT (50, 5, 3), block, "[stock]\ntool-diameter=5" },
  { "pocket", "T1 D6", "X13 Y13\nG1 Z-4\nX37\nY17\nX13\nY21\nX37\nY27\nX13\nY13\nX37\nY27",
    (30 * 20 - (4 - G_PI) * 9) * 4 },
  { "hole", "T1 D5", "G81 X20 Y20 Z-6 R1", RING (2.5, 0, 6) },
  { "hole/thin", "T1 D0.4", "G81 X20 Y20 Z-6 R1", RING (0.2, 0, 6) },
  { "hole/drilled", "T1 D8 ; {swarf: shape=cone tip-angle=118}", "G83 X20 Y20 Z-6 R1 Q2",
    RING (4, 0, 6 - 4 / TAN_59 * 2 / 3) },
  { "ball", BALL, "X10 Y20\nG1 Z-3\nX60", G_PI * 9 / 2 * 50 + G_PI * 27 * 2 / 3 },
  { "ball/diagonal", BALL, "X10 Y10\nG1 Z-3\nX40 Y50", G_PI * 9 / 2 * 50 + G_PI * 27 * 2 / 3 },
  /* A segment of a circle, 9 acos (2.8 / 3) - 2.8 sqrt (1.16), and a cap of the ball. */
  { "ball/shallow", BALL, "X10 Y20\nG1 Z-0.2\nX60", 0.2891799 * 50 + G_PI * 0.04 * (3 - 0.2 / 3) },
  { "bull", BULL, "X-10 Y20\nG1 Z-1\nX110", (4 + G_PI / 2) * 100 },
  { "vee", VEE (90), "X10 Y20\nG1 Z-3\nX60", GROOVE (50, 3, 1) },
  { "vee/diagonal", VEE (60), "X10 Y10\nG1 Z-4\nX40 Y50", GROOVE (50, 4, TAN_30) },
  { "vee/thin", VEE (30), "X10 Y20\nG1 Z-0.3\nX60", GROOVE (50, 0.3, TAN_15) },
  { "laser", NULL, "X10 Y20\nG1 X60\nY30 S0\nG0 X10", SLOT (50, 0.2, 0.2), block, "[stock]\nprocess=laser" },
  { "plasma", NULL, "X10 Y20\nG1 X60\nM5\nY30", SLOT (50, 1.5, 10), block, "[stock]\nprocess=plasma" },

  { "lathe/turn", NULL, "X8\nG1 Z-20\nX11", RING (10, 8, 20), bar },
  { "lathe/behind-centre", NULL, "X-8\nG1 Z-20\nX-11", RING (10, 8, 20), bar },
  { "lathe/taper", NULL, "X4\nG1 Z0\nX10 Z-30", RING (10, 0, 30) - G_PI * 30 * (16 + 40 + 100) / 3, bar },
  { "lathe/face", NULL, "X11\nZ-2\nG1 X0", RING (10, 0, 2), bar },
  { "lathe/shoulder", "T1 Q2", "X11\nZ-2\nG1 X5\nG0 X11\nZ-4\nG1 X5", RING (10, 5, 4), bar },
  { "lathe/part-off", NULL, "X11\nZ-20\nG1 X0", RING (10, 0, 20), bar },
  /* A nose of radius 2 leaves a fillet of area 4 - pi, whose centroid is 0.2234 of that radius from the corner. */
  { "lathe/nose", "T1 D4 Q2", "X5\nG1 Z-10\nX11", RING (10, 5, 10) - (4 - G_PI) * 2 * G_PI * 5.4467, bar },
  /* The edges of a 60° point cut a triangle, whose centroid is a third of its depth down. */
  { "lathe/vee", "T1 Q6 I120 J60", "X11\nZ-20\nG1 X7", 9 * TAN_30 * 2 * G_PI * 9, bar },
  { "lathe/drill", "T1 D8 ; {swarf: shape=cone tip-angle=118}", "G1 Z-20", RING (4, 0, 20 - 4 / TAN_59 * 2 / 3), bar },
  { "lathe/bore", "T1 D8\nT2 Q3", "G1 Z-20\nG0 Z5\nT2 M6\nM3\nX6\nG1 Z-10\nX3\nG0 Z5",
    RING (4, 0, 20) + RING (6, 4, 10), bar },
  { "lathe/bore-with-no-orientation", "T1 D8", "G1 Z-20\nG0 Z5\nT2 M6\nM3\nX6\nG1 Z-10\nX3\nG0 Z5",
    RING (4, 0, 20) + RING (6, 4, 10), bar },
};
/* clang-format on */

static void test_volume (gconstpointer data) {
  const Volume *row = data;
  g_autofree char *program = g_strconcat (START, row->moves, NULL);
  g_autoptr (SwarfTrial) trial =
      swarf_trial_new (program, row->tools, row->corners_mm == bar ? SWARF_TRIAL_LATHE : row->settings);
  swarf_trial_cut (trial, row->corners_mm != NULL ? row->corners_mm : block, 0.0);
  double error = swarf_trial_measure_mm3 (trial) / row->exact_mm3 - 1.0;
  g_test_message ("%s: %+.2f %%", row->name, 100.0 * error);
  g_assert_cmpfloat (fabs (error), <, row->corners_mm == bar ? 0.003 : 0.02);
}

/* The closed forms against the cutter put down at many places along the line, which can only be a little higher. */
static void test_swath (void) {
  const SwarfCutter cutters[] = { { 3 }, { 3, 3 }, { 3, 1 }, { 3, 0, 0.6 }, { 3, 0, 3.7 } };
  const int n_steps = 8000;
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);
  for (guint round = 0; round < 1000; round++) {
    const SwarfCutter *cutter = &cutters[round % G_N_ELEMENTS (cutters)];
    double from[3], to[3], x = g_rand_double_range (dice, -4, 4), y = g_rand_double_range (dice, -4, 4);
    for (int i = 0; i < 3; i++) {
      from[i] = g_rand_double_range (dice, -4, 4);
      to[i] = g_rand_int_range (dice, 0, 4) == 0 ? from[i] : g_rand_double_range (dice, -4, 4);
    }
    double stepped_mm = INFINITY, span_mm[2];
    for (int i = 0; i <= n_steps; i++) {
      double t = (double)i / n_steps, dx = from[0] + t * (to[0] - from[0]) - x,
             dy = from[1] + t * (to[1] - from[1]) - y;
      if (dx * dx + dy * dy <= 9.0)
        stepped_mm = MIN (stepped_mm, from[2] + t * (to[2] - from[2]) +
                                          swarf_cutter_get_height_mm (cutter, sqrt (dx * dx + dy * dy)));
    }
    SwarfSwath swath;
    swarf_swath_init (&swath, cutter, from, to);
    double floor_mm = swarf_swath_get_floor_mm (&swath, x, y);
    g_assert_true (!isinf (floor_mm) == !isinf (stepped_mm));
    if (isinf (floor_mm))
      continue;
    g_assert_cmpfloat_with_epsilon (floor_mm, stepped_mm, 0.003);
    g_assert_true (swarf_swath_find_span (&swath, 3, y, span_mm) && span_mm[0] <= x && x <= span_mm[1]);
  }
}

static void assert_same (SwarfStock *stock, const SwarfSurface *expected) {
  g_autoptr (SwarfSurface) surface = swarf_stock_dup_surface (stock);
  gsize n_bytes = sizeof (float) * surface->n_columns * surface->n_rows;
  g_assert_cmpmem (surface->heights_mm, n_bytes, expected->heights_mm, n_bytes);
}

/* Enough work for several checkpoints. */
static void test_seek (void) {
  g_autoptr (GString) program = g_string_new (START "X10 Y10\n");
  for (int i = 1; i <= 400; i++)
    g_string_append_printf (program, "G%d X%d Y%d Z[%d/-50]\n", i != 300, i % 2 ? 90 : 10, 10 + i * 7 % 60, i);
  g_autoptr (SwarfTrial) trial = swarf_trial_new (program->str, "T1 D8", NULL);
  swarf_trial_cut (trial, block, 0.1);
  g_autoptr (SwarfSurface) end = swarf_stock_dup_surface (trial->stock);
  const double places[] = { 350.25, 301.5, 150, 3.5, 0, 280, 281 };
  for (gsize i = 0; i < G_N_ELEMENTS (places); i++) {
    g_autoptr (SwarfStock) fresh = swarf_stock_new (&trial->blank, trial->preview, trial->job.profile, 0.1);
    g_assert_true (swarf_stock_seek (fresh, places[i], NULL) && swarf_stock_seek (trial->stock, places[i], NULL));
    g_autoptr (SwarfSurface) expected = swarf_stock_dup_surface (fresh);
    assert_same (trial->stock, expected);
  }
  g_autoptr (GCancellable) cancelled = g_cancellable_new ();
  g_cancellable_cancel (cancelled);
  g_assert_false (swarf_stock_seek (trial->stock, 100, cancelled));
  g_assert_true (swarf_stock_seek (trial->stock, 1e9, NULL));
  assert_same (trial->stock, end);
  g_autofree char *findings = swarf_trial_dup_findings (trial);
  g_assert_cmpstr (findings, ==, "rapid-into-stock:304");
}

/* Playing through a rapid in small steps must not nibble its finding away. */
static void test_part_of_a_move (void) {
  g_autoptr (SwarfTrial) trial = swarf_trial_new (START "X10 Y20\nG1 Z-3\nG0 X60", "T1 D6", NULL);
  swarf_trial_cut (trial, block, 0.0);
  swarf_stock_free (trial->stock);
  trial->stock = swarf_stock_new (&trial->blank, trial->preview, trial->job.profile, 0.0);
  swarf_stock_seek (trial->stock, 3.5, NULL);
  g_assert_cmpfloat_with_epsilon (swarf_trial_measure_mm3 (trial) / SLOT (25, 6, 3), 1.0, 0.02);
  swarf_stock_seek (trial->stock, 3.9999, NULL);
  swarf_stock_seek (trial->stock, 4, NULL);
  g_autofree char *findings = swarf_trial_dup_findings (trial);
  g_assert_cmpstr (findings, ==, "rapid-into-stock:6");
}

static void test_huge_blank (void) {
  g_autoptr (SwarfTrial) trial = swarf_trial_new (START "G1 Z-3\nX900", "T1 D6", NULL);
  swarf_trial_cut (trial, (double[]){ -1e5, -50, -10, 1e5, 50, 0 }, 1e-9);
  g_autoptr (SwarfSurface) surface = swarf_stock_dup_surface (trial->stock);
  g_assert_cmpuint (surface->n_columns, <=, 4096);
  g_assert_cmpfloat_with_epsilon (swarf_surface_measure_removed_mm3 (surface) / SLOT (900, 6, 3), 1.0, 0.15);
  g_autofree char *assumptions = swarf_trial_dup_assumptions (trial);
  swarf_assert_contains (assumptions, "too much memory");
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (volumes); i++) {
    g_autofree char *path = g_strconcat ("/stock/volume/", volumes[i].name, NULL);
    g_test_add_data_func (path, &volumes[i], test_volume);
  }
  g_test_add_func ("/stock/swath", test_swath);
  g_test_add_func ("/stock/seek", test_seek);
  g_test_add_func ("/stock/part-of-a-move", test_part_of_a_move);
  g_test_add_func ("/stock/huge-blank", test_huge_blank);
  return g_test_run ();
}
