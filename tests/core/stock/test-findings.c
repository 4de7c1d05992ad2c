/* Each finding, and the near miss that must not make it. */
#include "core/stock/swarf-trial.h"

#define TOOLS                                                                                                          \
  "T1 D6\n"                                                                                                            \
  "T2 D6 ; {swarf: shape=ball}\n"                                                                                      \
  "T3 D12 ; {swarf: shape=cone tip-angle=60}\n"                                                                        \
  "T4 D6 ; {swarf: shape=cone tip-angle=118}\n"                                                                        \
  "T5 D6 ; {swarf: flute-length=4}\n"                                                                                  \
  "T6 D6 ; {swarf: stick-out=5 holder-diameter=16}\n"                                                                  \
  "T7 D6 Z30\n"                                                                                                        \
  "T8 D0.8 Q2\n"                                                                                                       \
  "T9 D0.8 Q3\n"                                                                                                       \
  "T11 D12 ; {swarf: shape=cone tip-angle=60 flute-length=3}\n"                                                        \
  "T12 D6 ; 6 mm jobber drill\n"                                                                                       \
  "T13 D6 ; Ball nose\n"                                                                                               \
  "T10 D6 ; {swarf: stick-out=5}\n"
/* Three lines. */
#define WITH(tool) "T" #tool " M6 F600\nM3 S1000\nG0 Z5\n"
/* Seven lines, which end above the block. */
#define SLOT(tool) WITH (tool) "X10 Y20\nG1 Z-3\nX50\nG0 Z5\n"
/* Seven lines, which leave a shoulder at Z-20. */
#define TURNED(tool) WITH (tool) "X8\nG1 Z-20\nX11\nG0 Z2\n"
#define SQUARE WITH (1) "X10 Y10\nG1 Z-2\nX50\nY50\nX10\n"

static const double block[] = { 0, 0, -10, 60, 60, 0 }, raised[] = { -30, -30, 0, 60, 60, 10 };
static const double bar[] = { -10, -10, -50, 10, 10, 0 }, long_bar[] = { -10, -10, -50, 10, 10, 1 };
static const double guessed[1];

typedef struct {
  const char *name, *program, *findings;
  const double *corners_mm;
  const char *settings, *assumption;
} Row;

/* clang-format off */
static const Row rows[] = {
  { "rapid/across", SLOT (1) "X-10 Y40\nZ-1\nX70", "rapid-into-stock:10" },
  { "rapid/down", SLOT (1) "Y40\nZ-0.2", "rapid-into-stock:9" },
  { "rapid/skims-the-top", SLOT (1) "Z0\nX10 Y40", "" },
  { "rapid/in-the-slot", SLOT (1) "X30\nZ-3\nX10\nX50\nZ5", "" },
  { "rapid/in-a-ball-groove", SLOT (2) "X30\nZ-3\nX10\nZ5", "" },
  { "rapid/in-a-vee-groove", SLOT (3) "X30\nZ-3\nX10\nZ5", "" },
  { "rapid/in-an-arc", WITH (1) "X10 Y30\nG1 Z-3\nG2 I20\nG0 Z5\nX42 Y46\nZ-3", "" },
  { "rapid/gouges-the-floor", SLOT (1) "X30\nZ-3.2", "rapid-into-stock:9" },
  { "rapid/gouges-a-ball-groove", SLOT (2) "X30\nZ-3.2", "rapid-into-stock:9" },
  { "rapid/gouges-a-vee-groove", SLOT (3) "X30\nZ-3.2", "rapid-into-stock:9" },
  { "rapid/gouges-beside-a-described-ball", SLOT (13) "T14 M6\nX30 Y21.4\nZ-2.9", "rapid-into-stock:10" },
  { "rapid/gouges-the-wall", SLOT (1) "X30 Y20.2\nZ-2", "rapid-into-stock:9" },
  { "rapid/gouges-the-end", SLOT (1) "Z-3\nX9.8", "rapid-into-stock:9" },
  { "rapid/graze-setting", SLOT (1) "X30 Y20.2\nZ-3.2", "", block, "[stock]\ngraze=0.3" },
  { "rapid/along-the-side", WITH (1) "X-3 Y-9\nZ-5\nY70", "" },
  { "rapid/gouges-the-side", WITH (1) "X-2.8 Y-9\nZ-5\nY70", "rapid-into-stock:6" },
  { "rapid/pecks", WITH (4) "G83 X20 Y20 Z-8 R1 Q2\nG73 X40 Z-8 R1 Q2", "" },
  { "rapid/slants-out-of-a-hole", WITH (1) "X20 Y20\nG1 Z-3\nG0 X30 Z5", "rapid-into-stock:6" },
  { "rapid/creeps", SLOT (1) "Z-3\nG91\no1 repeat [20]\nX0.02\no1 endrepeat", "rapid-into-stock:11" },
  { "rapid/through-a-cut-out", WITH (1) "X20 Y20\nG1 Z-10.1\nX40\nG0 Z-10.2\nX20", "" },
  { "rapid/unknown-tool-beside", WITH (99) "X-1 Y-9\nZ-5\nY70\nG1 Y80", "", block, NULL, "taken to be 3 mm" },
  { "rapid/unknown-tool-within", SLOT (99) "Y40\nZ-1", "rapid-into-stock:9" },

  { "spindle/stopped", SLOT (1) "M5\nY40\nG1 Z-1\nX10", "spindle-off:10" },
  { "spindle/stopped-twice", SLOT (1) "M5\nY40\nG1 Z-1\nM3\nX40\nM5\nX10", "spindle-off:10 spindle-off:14" },
  { "spindle/after-a-change", SLOT (1) "T2 M6\nY40\nG1 Z-1", "spindle-off:10" },
  { "spindle/in-the-slot", SLOT (1) "M5\nG1 Z-3\nX10\nZ5", "" },
  { "spindle/an-arc-is-one", SLOT (1) "Z-3\nM5\nG2 J15", "spindle-off:10" },
  { "spindle/never-started", "G0 Z5\nX10 Y10\nG1 Z-1 F600\nX50\nY50", "spindle-off:3", block, NULL,
    "Cuts with" },
  { "spindle/no-speed", SQUARE "S0\nY30\nY20\nS100\nY15\nS0\nY10", "spindle-off:10 spindle-off:15" },
  { "spindle/started-at-s0", "M3 s 0\nG0 X10 Y10\nG1 Z-1 F600", "spindle-off:3" },
  { "spindle/speed-comes-late", "M3\nG0 X10 Y10\nG1 Z-1 F600\nS1000\nX20", "spindle-off:3" },
  { "spindle/only-switched", "M3 (S0)\nG0 X10 Y[COS[0]]\nG1 Z-1 F600", "", block, NULL, "sets no speed" },
  { "spindle/post-for-two-heads", "(Post processor: router/laser)\nG0 X10 Y10 Z-1", "rapid-into-stock:2" },
  { "spindle/by-hand", "G0 Z5\nX10 Y10\nG1 Z-1 F600\nX50", "", block, "[stock]\nprocess=hand-spindle" },
  { "spindle/laser", "G0 X10 Y10\nG1 Z-1 F600\nG0 X50 Z-20", "", block, "[stock]\nprocess=laser", "laser" },
  { "spindle/laser-cam", "; LightBurn 1.2\nG0 X10 Y10 Z-1\nG1 X50 F600", "", block, NULL, "laser" },
  { "spindle/plasma-post", "(Post processor: plasma)\nG0 X10 Y10 Z-1\nG1 X50 F600", "", block, NULL, "torch" },
  { "spindle/part-for-a-laser", "(laser bracket)\nG0 X10 Y10\nG1 Z-1 F600", "spindle-off:3" },

  { "shank/too-deep", WITH (5) "X10 Y20\nG1 Z-4.2\nX50\nG0 Z5", "holder:6" },
  { "shank/just-clear", WITH (5) "X10 Y20\nG1 Z-4\nX50", "" },
  { "shank/in-steps", WITH (5) "X10 Y20\nG1 Z-4\nX50\nZ-8\nX10\nG0 Z5", "" },
  { "shank/steep-ramp", WITH (5) "X10 Y20\nG1 Z0\nX20 Z-6", "holder:6" },
  { "shank/above-a-point", WITH (11) "X10 Y20\nG1 Z-5\nX50", "" },
  { "holder/too-deep", WITH (6) "X10 Y20\nG1 Z-5.2\nG0 Z5", "holder:5" },
  { "holder/just-clear", WITH (6) "X10 Y20\nG1 Z-5\nX50", "" },
  { "holder/beside", WITH (6) "X-7.8 Y-20\nZ-8\nG1 Y70", "holder:6" },
  { "holder/clear-beside", WITH (6) "X-8 Y-20\nZ-8\nG1 Y70", "" },
  { "holder/assumed", WITH (10) "X-9 Y-20\nZ-8\nG1 Y70", "holder:6", block, NULL, "taken to be 19 mm" },

  { "below/cut", WITH (1) "X10 Y20\nG1 Z-10.4\nX50\nG0 Z5", "below-stock:5" },
  { "below/spoil-board", WITH (1) "X10 Y20\nG1 Z-10.3\nX50", "" },
  { "below/more-spoil-board", WITH (1) "X10 Y20\nG1 Z-12", "", block, "[stock]\nspoil-depth=2" },
  { "below/no-spoil-board", WITH (1) "X10 Y20\nG1 Z-10.1", "below-stock:5", block, "[stock]\nspoil-depth=0" },
  { "below/drill-point", WITH (4) "G81 X20 Y20 Z-12 R1", "" },
  { "below/described-drill", WITH (12) "G81 X20 Y20 Z-12 R1", "", block, NULL, "point of 118°" },
  { "below/past-the-drill-point", WITH (4) "G81 X20 Y20 Z-12.3 R1", "below-stock:4" },
  { "below/drill-point-dragged", WITH (4) "X20 Y20\nG1 Z-12\nX40", "below-stock:6" },
  { "below/beside", WITH (1) "X-10 Y20\nG1 Z-15\nY50", "" },
  { "below/comes-in", WITH (1) "X-10 Y20\nG1 Z-15\nX20\nY50", "below-stock:6" },

  { "start/inside", "T1 M6 F600\nM3 S1000\nG0 X10 Y10\nZ15\nG1 Z8\nX50", "", raised },
  { "start/slants-out", "T1 M6\nG0 X10 Y10 Z15", "", raised },
  { "start/sent-into-the-stock", "T1 M6\nG0 X10 Y10 Z5", "rapid-into-stock:2", raised },
  { "start/on-top", "T1 M6\nG0 X70 Y70\nZ-5\nX30", "" },
  { "start/down-through-the-stock", "T1 M6\nG0 X70 Y70 Z-5\nX30", "rapid-into-stock:2" },
  { "start/along-the-top-and-through", "T1 M6\nG0 X30 Y30\nX70 Z-5", "rapid-into-stock:3" },
  { "start/inside-is-reported", "T1 M6\nG0 X10 Y10\nZ15", "", raised, NULL, "is not checked" },
  { "start/beside-the-stock", WITH (1) "X-10\nG1 Z-5\nY50", "", block, NULL, "never touches" },
  { "home/sideways-from-a-cut", SQUARE "G91 G28 X0 Y0", "rapid-into-stock:9" },
  { "home/slants-from-a-cut", SQUARE "G28", "rapid-into-stock:9" },
  { "home/machine-place-from-a-cut", SQUARE "G53 G0 X30 Y30", "rapid-into-stock:9" },
  { "home/z-first", SQUARE "G91 G28 Z0\nG28 X0 Y0", "" },
  { "home/down-is-reported", WITH (1) "X30 Y30\nG53 G0 Z-5", "", block, NULL, "is not checked" },
  { "length-offset/cancelled-too-low", WITH (7) "G43 Z5\nX20 Y20\nG49 Z28", "rapid-into-stock:6" },
  { "length-offset/cancelled-just-clear", WITH (7) "G43 Z5\nX20 Y20\nG49 Z30\nX40", "" },
  { "length-offset/cancelled-in-a-cut", WITH (7) "G43 Z5\nX20 Y20\nG1 Z-3\nG49\nG0 X40", "rapid-into-stock:8" },
  { "length-offset/cancelled-for-a-change", WITH (7) "G43 Z5\nX20 Y20\nG49\nT1 M6\nZ5", "" },
  { "length-offset/forgotten", SLOT (7), "", block, NULL, "length of 30 mm" },
  { "home/with-no-offsets", "T1 M6\nG0 X10 Y10 Z15\nG53 G0 Z0\nG28\nG0 X20\nZ15", "", raised },
  { "home/with-an-offset",
    "G10 L2 P1 Z1\nT1 M6\nG0 X10 Y10 Z15\nG53 G0 Z0\nG1 Z15 F600", "rapid-into-stock:4", raised },
  { "length-offset", SLOT (1) "T7 M6\nG43\nX20 Y40\nZ5\nG49\nZ50", "" },
  { "probe/measures", WITH (1) "X20 Y20\nG38.3 Z-20\nG0 Z-19\nZ5\nX40", "" },
  { "probe/then-crashes", WITH (1) "X20 Y20\nG38.3 Z-5\nG0 Z5\nZ-1", "rapid-into-stock:7" },
  { "probe/sets-the-zero", WITH (1) "X20 Y20\nG38.3 Z-5\nG92 Z0\nG0 Z2\nX40\nG1 Z-1", "", block, NULL, "probes" },
  { "comment/before-the-lift",
    "(TOOL/MILL,2,0,0,0)\nM3 S1000\nG0 X20 Y20\nG1 Z-2 F600\n(TOOL/MILL,8,0,0,0)\nG0 Z5", "" },

  { "guess/rapid-through-the-job", SQUARE "G0 X50 Y10", "rapid-into-stock:9", guessed },
  { "guess/rapid-round-the-rim", SQUARE "G0 Y10", "", guessed },
  { "guess/rapid-after-a-lift", SQUARE "G0 Z-1\nX50 Y10", "", guessed },
  { "guess/rapid-down", SQUARE "G0 Z5\nX30 Y30\nZ-20", "", guessed, NULL, "guess" },
  { "guess/spindle-stopped", SQUARE "M5\nY10", "spindle-off:10", guessed },
  { "guess/spindle-by-hand", "G0 Z5\nG1 Z-1 F600\nX50", "", guessed, NULL, "by hand" },
  { "guess/zero-underneath", "M3 S1000\nG0 Z20\nG1 Z8 F600\nX50\nY50\nG0 X0 Y0", "", guessed },

  { "lathe/returns-on-the-cut", TURNED (8) "X8\nZ-19\nZ2", "", bar },
  { "lathe/gouges", TURNED (8) "X7.8\nZ-10", "rapid-into-stock:9", bar },
  { "lathe/along-the-shoulder", TURNED (99) "X8\nZ-20\nX15", "", bar },
  { "lathe/into-the-shoulder", TURNED (99) "X9\nZ-20.2", "rapid-into-stock:9", bar },
  { "lathe/along-the-face", WITH (99) "X12\nZ0\nX0", "", bar },
  { "lathe/after-facing", WITH (8) "X12\nZ0\nG1 X-0.4\nG0 Z0.5\nX12", "", long_bar },
  { "lathe/spindle", TURNED (8) "M5\nX7\nG1 Z-10", "spindle-off:10", bar },
  { "lathe/no-speed", TURNED (8) "G96 S0 D2000\nX7\nG1 Z-10", "spindle-off:10", bar },
  { "lathe/from-the-face", "T8 M6\nG0 X12 Z-20", "rapid-into-stock:2", bar },
  { "lathe/retracts-the-wrong-way", WITH (99) "X8\nG1 Z-20\nG0 X7", "rapid-into-stock:6", bar },
  { "lathe/past-an-unknown-hole", WITH (99) "G1 Z-20\nG0 Z2\nT9 M6\nX3\nZ-30", "rapid-into-stock:8", bar },
  { "lathe/out-of-an-unknown-hole", WITH (99) "G1 Z-20\nG0 Z2\nT9 M6\nM3\nX3\nG1 Z-15\nG0 X20",
    "rapid-into-stock:10", bar },
  { "lathe/stopped-in-an-unknown-hole", WITH (99) "G1 Z-20\nG0 Z2\nT9 M6\nX3\nG1 Z-15", "spindle-off:8", bar },
  { "lathe/chuck", WITH (8) "X9\nG1 Z-51", "below-stock:5", bar },
  { "lathe/pecks", WITH (4) "G1 Z-5\nG0 Z2\nZ-5\nG1 Z-10\nG0 Z2", "", bar },
  { "lathe/drill-rams", WITH (4) "G1 Z-5\nG0 Z2\nZ-5.2", "rapid-into-stock:6", bar },
  { "lathe/drill-holder", WITH (6) "G1 Z-5\nZ-5.2\nG0 Z2", "holder:5", bar },
  { "lathe/bar-in-the-hole", WITH (1) "G1 Z-20\nG0 Z2\nT9 M6\nM3\nX2.9\nZ-15\nG1 X4\nZ2", "", bar },
  { "lathe/bar-hits-the-hole", WITH (1) "G1 Z-20\nG0 Z2\nT9 M6\nX3.2\nZ-15", "rapid-into-stock:8", bar },
  { "lathe/hole-of-unknown-size", WITH (99) "G1 Z-20\nG0 Z2\nT9 M6\nM3\nX3\nZ-15\nG1 X4\nZ2", "", bar },
};
/* clang-format on */

static void test_row (gconstpointer data) {
  const Row *row = data;
  gboolean is_lathe = row->corners_mm == bar || row->corners_mm == long_bar;
  const double *corners_mm = row->corners_mm != NULL ? row->corners_mm : block;
  g_autoptr (SwarfTrial) trial = swarf_trial_new (row->program, TOOLS, is_lathe ? SWARF_TRIAL_LATHE : row->settings);
  swarf_trial_cut (trial, corners_mm != guessed ? corners_mm : NULL, 0.0);
  g_autofree char *findings = swarf_trial_dup_findings (trial);
  g_autofree char *assumptions = swarf_trial_dup_assumptions (trial);
  g_assert_cmpstr (findings, ==, row->findings);
  if (row->assumption != NULL)
    swarf_assert_contains (assumptions, row->assumption);
}

static void test_place_and_message (void) {
  g_autoptr (SwarfTrial) trial = swarf_trial_new (WITH (2) "X20 Y30\nZ-2.54", TOOLS, "[interface]\nunits=inch\n");
  swarf_trial_cut (trial, block, 0.0);
  g_autoptr (GArray) findings = swarf_stock_dup_findings (trial->stock);
  const SwarfFinding *finding = &g_array_index (findings, SwarfFinding, 0);
  g_assert_cmpuint (finding->vertex, ==, 3);
  g_assert_cmpstr (finding->place.file, ==, "job.nc");
  for (int i = 0; i < 3; i++)
    g_assert_cmpfloat_with_epsilon (finding->tip_mm[i], ((double[]){ 20, 30, -2.54 })[i], 0.1);
  g_autofree char *message = swarf_finding_dup_message (finding, trial->job.profile);
  swarf_assert_contains (message, "0.1 in [2.54 mm] deep");
}

/* The machine stands in a cut, 3 mm under its work zero. */
static void test_real_start (void) {
  static const char *const cases[][2] = { { "G0 X50", "rapid-into-stock:2" }, { "G0 Z5\nX50", "" } };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *program = g_strconcat ("G10 L2 P1 Z-50\n", cases[i][0], "\nG0 Z5\nM3 S1000\nG1 Z0 F600", NULL);
    g_autoptr (SwarfTrial) trial = swarf_trial_new (program, TOOLS, NULL);
    trial->job.start = (SwarfPoint){ { 20, 20, -53 } };
    swarf_preview_unref (trial->preview);
    trial->preview = swarf_preview_new (&trial->job, SWARF_PREVIEW_GEOMETRY, NULL);
    swarf_trial_cut (trial, (double[]){ 0, 0, -60, 60, 60, -50 }, 0.0);
    g_autofree char *findings = swarf_trial_dup_findings (trial);
    g_assert_cmpstr (findings, ==, cases[i][1]);
  }
}

static void test_coarse_cells (void) {
  for (int cell_mm = 2; cell_mm <= 4; cell_mm += 2) {
    g_autoptr (SwarfTrial) trial = swarf_trial_new (SLOT (1), TOOLS, NULL);
    swarf_trial_cut (trial, block, cell_mm);
    g_autofree char *assumptions = swarf_trial_dup_assumptions (trial);
    g_assert_cmpstr (assumptions, ==,
                     cell_mm == 2 ? "" : "Cells of 4 mm are too coarse for this tool, so a crash can be missed\n");
  }
}

static void test_too_many (void) {
  g_autoptr (GString) program = g_string_new (WITH (1) "X20 Y20\n");
  for (int i = 1; i <= 60; i++)
    g_string_append_printf (program, "Z[%d/-7]\n", i);
  g_string_append (program, "G1 Z-11");
  g_autoptr (SwarfTrial) trial = swarf_trial_new (program->str, TOOLS, NULL);
  swarf_trial_cut (trial, block, 0.5);
  g_autofree char *findings = swarf_trial_dup_findings (trial);
  g_autofree char *assumptions = swarf_trial_dup_assumptions (trial);
  g_assert_true (g_str_has_suffix (findings, "rapid-into-stock:54 below-stock:65"));
  swarf_assert_contains (assumptions, "not listed");
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autofree char *path = g_strconcat ("/stock/finds/", rows[i].name, NULL);
    g_test_add_data_func (path, &rows[i], test_row);
  }
  g_test_add_func ("/stock/finding-place-and-message", test_place_and_message);
  g_test_add_func ("/stock/real-start", test_real_start);
  g_test_add_func ("/stock/coarse-cells", test_coarse_cells);
  g_test_add_func ("/stock/too-many-findings", test_too_many);
  return g_test_run ();
}
