/* The tangential knife, from a program's text to its moves, against tangents that are calculated here. */
#include <math.h>

#include "core/base/swarf-number.h"
#include "core/pipeline/swarf-pipeline.h"
#include "core/pipeline/swarf-player.h"
#include "core/preview/swarf-preview.h"
#include "support/swarf-test-support.h"

#define KNIFE "[axis.c]\nrole=knife\nmax-velocity=360\nmax-acceleration=3600\n"
#define ONE_TURN "min=0\nmax=360\n"
#define ON "Tanknife on\nG0 Z5\nG1 Z-1 F600\n"
#define DOWN "G0 0 0 5 0|G1 0 0 -1 0|"
#define BENT "Tankknife hi 1\nTankknife lo -5\nTankknife bend 1\nG0 Z10\nTankknife on\n"

/* `moves` has the end of each, as X, Y, Z and C, and a "!" for each warning. `error` is its line and a part of it. */
typedef struct {
  const char *name, *profile, *program, *moves, *error;
} Case;

static const Case cases[] = {
  { "off", "", "G1 X5 F600\nY5\nC30", "G1 5 0 0 0|G1 5 5 0 0|G1 5 5 0 30|" },
  { "aligns-before-plunge", "", "Tanknife on\nG0 Z5\nG1 Z-1 F600\nG4 P1\nM8\nY10",
    "G0 0 0 5 0|G0 0 0 5 90|G1 0 0 -1 90|G1 0 10 -1 90|" },
  { "aligns-before-rapid-plunge", "", "Tanknife on\nG0 Z5\nX1\nZ-1\nG1 X-9 Y-10 F600",
    "G0 0 0 5 0|G0 1 0 5 0|G0 1 0 5 -135|G0 1 0 -1 -135|G1 -9 -10 -1 -135|" },
  { "lifts-at-corner", "", ON "X10\nY-10",
    DOWN "G1 10 0 -1 0|G0 10 0 4 0|G0 10 0 4 -90|G1 10 0 -1 -90|G1 10 -10 -1 -90|" },
  { "turns-at-lift-angle", "[knife]\nlift-angle=45\n", ON "X10\nX20 Y10",
    DOWN "G1 10 0 -1 0|G1 10 0 -1 45|G1 20 10 -1 45|" },
  { "lifts-past-lift-angle", "[knife]\nlift-angle=44.9\nlift-distance=2\n", ON "X10\nX20 Y10",
    DOWN "G1 10 0 -1 0|G0 10 0 1 0|G0 10 0 1 45|G1 10 0 -1 45|G1 20 10 -1 45|" },
  /* atan 0.05 is 2.862 degrees. */
  { "blends-short", "", ON "X10\nX11 Y0.05", DOWN "G1 10 0 -1 0|G1 11 0.05 -1 2.862|" },
  { "blend-distance", "[knife]\nblend-distance=1\n", ON "X10\nX11 Y0.05",
    DOWN "G1 10 0 -1 0|G1 10 0 -1 2.862|G1 11 0.05 -1 2.862|" },
  { "blend-angle", "[knife]\nblend-angle=2.8\n", ON "X10\nX11 Y0.05",
    DOWN "G1 10 0 -1 0|G1 10 0 -1 2.862|G1 11 0.05 -1 2.862|" },
  { "lift-in-inches", "", "G20\nTanknife lu 0.5\nG21\nTanknife on\nG0 Z15\nG1 Z-1 F600\nX10\nY10",
    "G0 0 0 15 0|G1 0 0 -1 0|G1 10 0 -1 0|G0 10 0 11.7 0|G0 10 0 11.7 90|G1 10 0 -1 90|G1 10 10 -1 90|" },
  { "lifts-out-of-deep-cut", "", "Tanknife on\nG0 Z2\nX1\nG1 Z-8 F600\nX10\nY10",
    "G0 0 0 2 0|G0 1 0 2 0|G1 1 0 -8 0|G1 10 0 -8 0|G0 10 0 2 0|G0 10 0 2 90|G1 10 0 -8 90|G1 10 10 -8 90|" },
  { "second-pass", "", ON "X10\nZ-2\nY10",
    DOWN "G1 10 0 -1 0|G0 10 0 4 0|G0 10 0 4 90|G1 10 0 -1 90|G1 10 0 -2 90|G1 10 10 -2 90|" },
  { "partly-raised", "", ON "X10\nG0 Z-0.5\nG1 Y10",
    DOWN "G1 10 0 -1 0|G0 10 0 -0.5 0|G0 10 0 4 0|G0 10 0 4 90|G1 10 0 -0.5 90|G1 10 10 -0.5 90|" },
  { "longer-tool", "", "Tanknife on\nG0 X1 Z2\nG43.1 Z20\nG1 Z-8 F600\nX10\nY10",
    "G0 1 0 2 0|G1 1 0 12 0|G1 10 0 12 0|G0 10 0 25 0|G0 10 0 25 90|G1 10 0 12 90|G1 10 10 12 90|" },
  { "cut-above-travel", "", "Tanknife on\nG0 X1 Z2\nZ20\nG1 X10 F600\nZ21\nY10",
    "G0 1 0 2 0|G0 1 0 20 0|G1 10 0 20 0|G1 10 0 21 0|G0 10 0 25 0|G0 10 0 25 90|G1 10 0 21 90|G1 10 10 21 90|" },
  { "stays-in-g28", "", ON "Y10\nG0 Z5\nG28",
    "G0 0 0 5 0|G0 0 0 5 90|G1 0 0 -1 90|G1 0 10 -1 90|G0 0 10 5 90|G0 0 0 0 90|" },
  { "homes", "", ON "Y10\nG0 Z5\nHome C\nG0 X1",
    "G0 0 0 5 0|G0 0 0 5 90|G1 0 0 -1 90|G1 0 10 -1 90|G0 0 10 5 90|G0 0 10 5 0|G0 1 10 5 0|" },
  { "rapid-in-cut", "", ON "X10\nG0 Y10", DOWN "G1 10 0 -1 0|G0 10 0 4 0|G0 10 0 4 90|G1 10 0 -1 90|G0 10 10 -1 90|" },
  { "arcs", "", ON "X10\nG3 Y10 J5\nG2 Y20 J5", DOWN "G1 10 0 -1 0|G3 10 10 -1 180|G2 10 20 -1 0|" },
  { "arc-as-corner", "", ON "X10\nG3 X10.01 Y0.01 J0.01",
    DOWN "G1 10 0 -1 0|G0 10 0 4 0|G0 10 0 4 45|G1 10 0 -1 45|G1 10.01 0.01 -1 45|" },
  { "turned-work", "", "G10 L2 P1 R30\n" ON "X10", "G0 0 0 5 0|G0 0 0 5 30|G1 0 0 -1 30|G1 8.66 5 -1 30|" },
  { "rewinds", "[knife]\nrewind-turns=1\n", ON "G3 J5\nG3 X5 Y5 J5",
    DOWN "G3 0 0 -1 360|G0 0 0 4 360|G0 0 0 4 0|G1 0 0 -1 0|G3 5 5 -1 90|" },
  { "rewind-command", "[knife]\nrewind-turns=1\n", "Tanknife rw 2\n" ON "G3 J5\nG3 X5 Y5 J5",
    DOWN "G3 0 0 -1 360|G3 5 5 -1 450|" },
  { "splits-circle-at-travel", ONE_TURN, ON "G2 I5",
    "G0 0 0 5 0|G0 0 0 5 90|G1 0 0 -1 90|G2 5 5 -1 0|G0 5 5 4 0|G0 5 5 4 360|G1 5 5 -1 360|G2 0 0 -1 90|" },
  { "along-end-of-travel", ONE_TURN, ON "X10 Y-0.001", DOWN "G1 10 -0.001 -1 0|" },
  { "position-after-off", "", ON "Y10\nG0 Z5\nTanknife off\nG91 C10\nG90 X#5006",
    "G0 0 0 5 0|G0 0 0 5 90|G1 0 0 -1 90|G1 0 10 -1 90|G0 0 10 5 90|G0 0 10 5 100|G0 100 10 5 100|" },
  { "pause-after-cut", "", ON "Y10 M0\nY20", "G0 0 0 5 0|G0 0 0 5 90|G1 0 0 -1 90|G1 0 10 -1 90|G1 0 20 -1 90|" },
  { "pause-after-plunge", "", ON "M0\nY10", DOWN "!G0 0 0 4 0|G0 0 0 4 90|G1 0 0 -1 90|G1 0 10 -1 90|" },
  { "ends-in-plunge", "", ON, DOWN },
  { "work-offset-warns", "", "G10 L2 P1 C20\n" ON "X10", "!" DOWN "G1 10 0 -1 0|" },
  /* The head is 1 - -5 = 6 mm to the left at the top of the groove, and on the line at its bottom. */
  { "bent/left", "", BENT "G1 Z-5 F600\nX100\nY100\nG0 Z10",
    "G0 0 0 10 0|G0 0 6 10 0|G1 0 6 1 0|G1 0 0 -5 0|G1 100 0 -5 0|G0 100 6 1 0|G0 94 0 1 90|G1 100 0 -5 90|"
    "G1 100 100 -5 90|G0 94 100 1 90|G0 94 100 10 90|G0 100 100 10 90|" },
  { "bent/right", "", BENT "Tanknife bend -1\nG1 Z-3 F600\nX10\nG3 Y20 J10",
    "G0 0 0 10 0|G0 0 -6 10 0|G1 0 -6 1 0|G1 0 -2 -3 0|G1 10 -2 -3 0|G3 10 22 -3 180|" },
  { "bent/off-in-groove", "", BENT "G1 Z-3 F600\nTanknife off\nX10",
    "G0 0 0 10 0|G0 0 6 10 0|G1 0 6 1 0|G1 0 2 -3 0|G1 10 2 -3 0|" },
  { "bent/tight-arc", "", BENT "G1 Z-1 F600\nG3 J3", .error = "7: The arc is too tight" },
  { "bent/no-heights", "", "Tanknife bend 1\nTanknife on\nG0 Z5", .error = "3: A bent knife needs its high" },
  { "bent/probe", "", BENT "G38.2 Z-3 F60", .error = "6: Below its high position" },
  { "bent/offset", "", BENT "G1 Z-1 F600\nG92 Z-3\nX10", .error = "8: The Z offset has changed" },
  { "bad/word", "", ON "X10 C5", .error = "4: The knife is on, so Swarf steers C" },
  { "bad/compensation", "", "Tanknife on\nG41.1 D2\nG1 X10 F600", .error = "3: The knife does not go with" },
  { "bad/command", "", "Tankknife sideways", .error = "1: Tankknife needs one of these" },
  { "bad/bend", "", "Tanknife bend 45", .error = "1: Tanknife bend needs 1" },
  { "bad/lift", "", "Tanknife lu -1", .error = "1: The knife’s lift distance cannot" },
  { "bad/axis", "", "Tanknife bc", .error = "1: B does not have the role" },
  { "bad/machine", "role=rotary\n", "Tanknife on", .error = "1: This machine has no tangential knife" },
  { "bad/turns", "", ON "G3 J5 P2000", .error = "4: The arc has too many turns" },
  { "bad/held-plunge", "", "Tanknife on\nG1 Z-300 F600\nG4 P1\nX10", .error = "2: The move takes Z" },
  { "bad/lift-past-travel", "", "Tanknife on\nG0 Z198\nG1 X10 F600\nY10", .error = "4: The move takes Z" },
};

typedef struct {
  SwarfSink sink;
  SwarfProfile *profile;
  SwarfWorkState *work;
  SwarfSource *source;
  GArray *moves;
  GString *text;
  char *error;
} Cut;

static void clear_cut (Cut *self) {
  swarf_profile_unref (self->profile);
  swarf_work_state_unref (self->work);
  swarf_source_unref (self->source);
  g_array_unref (self->moves);
  g_string_free (self->text, TRUE);
  g_free (self->error);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Cut, clear_cut)

static gboolean record (SwarfSink *sink, const SwarfOp *op, GError **error) {
  static const SwarfAxis shown[] = { SWARF_AXIS_X, SWARF_AXIS_Y, SWARF_AXIS_Z, SWARF_AXIS_C };
  Cut *self = (Cut *)sink;
  const SwarfMove *move = &op->move;
  if (op->kind == SWARF_OP_MESSAGE)
    g_string_append_c (self->text, '!');
  if (op->kind != SWARF_OP_MOVE)
    return TRUE;
  for (int axis = 0; axis < SWARF_N_AXES && self->moves->len > 0; axis++)
    g_assert_cmpfloat_with_epsilon (move->from.axis[axis],
                                    g_array_index (self->moves, SwarfMove, self->moves->len - 1).to.axis[axis], 1e-6);
  g_array_append_val (self->moves, *move);
  int arc_code = move->arc.u[0] * move->arc.v[1] > move->arc.u[1] * move->arc.v[0] ? 3 : 2;
  g_string_append_printf (self->text, "G%d", swarf_move_is_arc (move) ? arc_code : move->kind == SWARF_MOVE_FEED);
  for (gsize i = 0; i < G_N_ELEMENTS (shown); i++)
    g_string_append_printf (self->text, " %s", swarf_number_short (move->to.axis[shown[i]], 3).text);
  g_string_append_c (self->text, '|');
  return TRUE;
}

static SwarfJob make_job (const Cut *cut) {
  gboolean is_linuxcnc = strstr (swarf_source_get_name (cut->source), ".ngc") != NULL;
  return (SwarfJob){ cut->source, cut->profile, cut->work,
                     .dialect = is_linuxcnc ? SWARF_DIALECT_LINUXCNC : SWARF_DIALECT_EDING };
}

static Cut run (const char *settings, const char *program) {
  g_autofree char *profile = g_strconcat (KNIFE, settings, NULL), *text = g_strconcat (program, "\nM2\n", NULL);
  Cut cut = { { record },
              swarf_test_profile_new (profile),
              swarf_work_state_new (),
              swarf_source_new (strstr (program, "#5006") != NULL ? "job.nc" : "job.ngc", text),
              g_array_new (FALSE, FALSE, sizeof (SwarfMove)),
              g_string_new (NULL) };
  SwarfJob job = make_job (&cut);
  g_autoptr (SwarfPipeline) pipeline = swarf_pipeline_new (&job, &cut.sink);
  if (swarf_pipeline_run (pipeline, NULL) == SWARF_STEP_FAILED) {
    g_autoptr (SwarfDiagnostic) fault = swarf_pipeline_dup_error (pipeline);
    cut.error = g_strdup_printf ("%u: %s", fault->place.line, fault->message);
  }
  return cut;
}

static void test_case (gconstpointer data) {
  const Case *c = data;
  g_auto (Cut) cut = run (c->profile, c->program);
  if (c->error != NULL) {
    swarf_assert_contains (cut.error != NULL ? cut.error : "", c->error);
    return;
  }
  g_assert_cmpstr (cut.error, ==, NULL);
  g_assert_cmpstr (cut.text->str, ==, c->moves);
}

static void test_two_knives (void) {
  g_auto (Cut) cut = run ("[axis.b]\nrole=knife\n", ON "Y10\nG0 Z5\nTanknife b\nG1 Z-1\nX-10\nG0 Z5\nTanknife bc\n"
                                                       "G1 Z-1\nX0 Y0");
  static const double expected_deg[][2] = { { 0, 90 }, { 180, 90 }, { -45, -45 } };
  guint n_cuts = 0;
  for (guint i = 0; i < cut.moves->len; i++) {
    const SwarfMove *move = &g_array_index (cut.moves, SwarfMove, i);
    if (move->from.axis[SWARF_AXIS_Z] >= 0.0 || move->to.axis[SWARF_AXIS_Z] >= 0.0)
      continue;
    g_assert_cmpuint (n_cuts, <, 3);
    for (int knife = 0; knife < 2; knife++)
      g_assert_cmpfloat_with_epsilon (
          remainder (move->from.axis[SWARF_AXIS_B + knife] - expected_deg[n_cuts][knife], 360.0), 0.0, 1e-9);
    n_cuts++;
  }
  g_assert_cmpuint (n_cuts, ==, 3);
}

static void test_needs_a_turn_of_travel (void) {
  g_autofree char *text = swarf_test_profile_dup_text (KNIFE "min=-90\nmax=180\n");
  g_autoptr (GError) error = NULL;
  g_assert_null (swarf_profile_parse (text, "machine.ini", &error));
  swarf_assert_contains (error->message, "at least 360°");
}

static void test_is_kept (void) {
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  work->knife = (SwarfKnife){ TRUE, 1 << SWARF_AXIS_C, SWARF_BLADE_RIGHT, 3, 7.5, -4.0, 1.5 };
  g_autofree char *path = swarf_test_write_file ("card.ini", "", 0);
  g_assert_true (swarf_work_state_save (work, path, NULL));
  g_autoptr (SwarfWorkState) loaded = swarf_work_state_load (path, NULL);
  g_assert_cmpmem (&loaded->knife, sizeof loaded->knife, &work->knife, sizeof work->knife);

  g_auto (Cut) cut = run ("", "G0 Z20\nG1 Z-4 F600\nY10");
  SwarfJob job = make_job (&cut);
  job.work = loaded;
  job.start.axis[SWARF_AXIS_Z] = 10.0;
  g_autoptr (SwarfPreview) preview = swarf_preview_new (&job, SWARF_PREVIEW_GEOMETRY, NULL);
  g_assert_cmpfloat (preview->end.axis[SWARF_AXIS_C], ==, 90.0);
  g_assert_cmpfloat (preview->max.axis[SWARF_AXIS_X], ==, 5.5);
  swarf_assert_contains (((SwarfDiagnostic *)preview->diagnostics->pdata[0])->message, "from before the job");
  /* Or the stock simulation would report a cut with the spindle off. */
  g_assert_true (g_array_index (preview->vertices, SwarfVertex, preview->vertices->len - 1).spindle_is_on);
}

static double estimate_s (const char *program) {
  g_auto (Cut) cut = run ("", program);
  SwarfJob job = make_job (&cut);
  g_autoptr (SwarfPreview) preview = swarf_preview_new (&job, SWARF_PREVIEW_TIME, NULL);
  return preview->time_s;
}

/* A corner adds a lift that never gets to full speed, 2 sqrt (d / a); and a turn and a plunge, each d / v + v / a. A
 * circle of 1 mm would take 0.063 s, but must wait for a whole turn of the knife. */
static void test_time (void) {
  double corner_s = 2.0 * sqrt (5.0 / 600) + 90.0 / 360 + 360.0 / 3600 + 5.0 / 10 + 10.0 / 600;
  g_assert_cmpfloat_with_epsilon (estimate_s ("G61.1\n" ON "X10\nY10") - estimate_s ("G61.1\n" ON "X10\nX20"), corner_s,
                                  0.005);
  g_assert_cmpfloat_with_epsilon (estimate_s ("G61.1\n" ON "G3 J1 F6000") - estimate_s ("G61.1\n" ON), 1.0 + 0.1,
                                  0.005);
}

/* Random paths */

#define LIFT_DEG 20.0
#define BLEND_DEG 4.0

/* Returns the length that it cuts. Corners and lengths are often small, for blends and turns in the material. */
static double add_contour (GString *program, GRand *rand) {
  double x = g_rand_double_range (rand, -50, 50), y = g_rand_double_range (rand, -50, 50), cut_mm = 0.0;
  double heading = g_rand_double_range (rand, -G_PI, G_PI);
  g_string_append_printf (program, "G0 Z3\nX%.9f Y%.9f\nZ1\nG1 Z-2 F3000\n", x, y);
  for (int i = 0; i < 12; i++) {
    static const double corners[] = { 0.0, 0.06, 0.5, G_PI };
    double length_mm = g_rand_double_range (rand, 0.5, g_rand_boolean (rand) ? 2.0 : 20.0);
    heading += corners[g_rand_int_range (rand, 0, 4)] * g_rand_double_range (rand, -1, 1);
    if (g_rand_boolean (rand)) {
      x += length_mm * cos (heading);
      y += length_mm * sin (heading);
      g_string_append_printf (program, "G1 X%.9f Y%.9f\n", x, y);
      cut_mm += length_mm;
      continue;
    }
    double left = g_rand_boolean (rand) ? 1.0 : -1.0, sweep = g_rand_double_range (rand, 0.1, 6.2);
    double i_mm = -left * length_mm * sin (heading), j_mm = left * length_mm * cos (heading);
    heading += left * sweep;
    x += i_mm + left * length_mm * sin (heading);
    y += j_mm - left * length_mm * cos (heading);
    g_string_append_printf (program, "G%d X%.9f Y%.9f I%.9f J%.9f\n", left > 0 ? 3 : 2, x, y, i_mm, j_mm);
    cut_mm += length_mm * sweep;
  }
  return cut_mm;
}

static double measure_skew_deg (const SwarfPoint *a, const SwarfPoint *b) {
  double heading_deg = atan2 (b->axis[1] - a->axis[1], b->axis[0] - a->axis[0]) * 180.0 / G_PI;
  return fabs (remainder (heading_deg - (a->axis[SWARF_AXIS_C] + b->axis[SWARF_AXIS_C]) / 2.0, 360.0));
}

static double measure_skew_at (const SwarfMove *move, double share) {
  SwarfPoint a = swarf_move_get_point (move, share), b = swarf_move_get_point (move, share + 0.001);
  return measure_skew_deg (&a, &b);
}

static void assert_moves_are_true (const GArray *moves, double cut_mm, double min_deg, double max_deg) {
  gboolean has_plunged = FALSE;
  for (guint i = 0; i < moves->len; i++) {
    const SwarfMove *move = &g_array_index (moves, SwarfMove, i);
    double turn_deg = fabs (move->to.axis[SWARF_AXIS_C] - move->from.axis[SWARF_AXIS_C]);
    double length_mm = swarf_move_get_length_mm (move), from_mm = move->from.axis[2], to_mm = move->to.axis[2];
    g_assert_true (move->to.axis[SWARF_AXIS_C] > min_deg - 1e-6 && move->to.axis[SWARF_AXIS_C] < max_deg + 1e-6);
    if (from_mm > 0.0 && to_mm > 0.0)
      continue;
    if (from_mm != to_mm) {
      g_assert_cmpfloat (turn_deg, ==, 0.0);
      g_assert_cmpfloat_with_epsilon (length_mm, fabs (to_mm - from_mm), 1e-9);
    } else if (length_mm == 0.0) {
      g_assert_false (has_plunged);
      g_assert_cmpfloat (turn_deg, <=, LIFT_DEG + 1e-6);
    } else {
      double first_deg = has_plunged ? 0.0 : length_mm <= 2.0 ? BLEND_DEG : 0.1;
      /* A line that all but runs along the end of the range is cut at that end. */
      double end_deg = move->to.axis[SWARF_AXIS_C];
      double slack_deg = !swarf_move_is_arc (move) && (end_deg == min_deg || end_deg == max_deg) ? 0.1 : 1e-3;
      g_assert_cmpfloat (measure_skew_at (move, 0.0), <=, first_deg + slack_deg);
      g_assert_cmpfloat (measure_skew_at (move, 0.5), <=, first_deg / 2.0 + slack_deg);
      g_assert_cmpfloat (measure_skew_at (move, 0.999), <=, first_deg / 1000.0 + slack_deg);
      cut_mm -= length_mm;
    }
    has_plunged = from_mm > to_mm;
  }
  g_assert_cmpfloat_with_epsilon (cut_mm, 0.0, 1e-5);
}

typedef struct {
  SwarfPoint last;
  double top_deg_s;
  guint n_cutting;
} Trace;

static void watch (double time_s, const SwarfPlanPoint *point, gpointer user_data) {
  Trace *trace = user_data;
  const SwarfPoint *now = &point->position, *last = &trace->last;
  trace->top_deg_s = fmax (trace->top_deg_s, fabs (now->axis[SWARF_AXIS_C] - last->axis[SWARF_AXIS_C]) / 0.005);
  if (now->axis[2] < 0.0 && hypot (now->axis[0] - last->axis[0], now->axis[1] - last->axis[1]) > 0.05) {
    g_assert_cmpfloat (measure_skew_deg (last, now), <, LIFT_DEG);
    trace->n_cutting++;
  }
  trace->last = *now;
}

static void assert_plan_is_true (const Cut *cut) {
  Trace trace = { 0 };
  SwarfJob job = make_job (cut);
  g_autoptr (SwarfPlayer) player = swarf_player_new (cut->profile, &job.start);
  swarf_player_watch (player, 0.005, watch, &trace);
  g_autoptr (SwarfPipeline) pipeline = swarf_pipeline_new (&job, swarf_player_get_sink (player));
  g_assert_cmpint (swarf_pipeline_run (pipeline, NULL), ==, SWARF_STEP_DONE);
  swarf_player_finish (player);
  g_assert_cmpfloat_with_epsilon (trace.top_deg_s, 360.0, 0.5);
  g_assert_cmpuint (trace.n_cutting, >, 100);
}

static void test_random (void) {
  static const struct {
    const char *settings;
    double min_deg, max_deg;
  } ranges[] = {
    { "[knife]\n", -36000, 36000 },
    { "[knife]\nrewind-turns=1\n", -360, 360 },
    { ONE_TURN "[knife]\n", 0, 360 },
    { "min=-200\nmax=200\n[knife]\nrewind-turns=3\n", -200, 200 },
  };
  for (guint seed = 0; seed < 200; seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    g_autoptr (GString) program = g_string_new ("Tanknife on\n");
    double cut_mm = 0.0;
    for (int i = 0; i < 3; i++)
      cut_mm += add_contour (program, rand);
    g_autofree char *settings = g_strconcat (ranges[seed % 4].settings, "lift-angle=20\nblend-angle=4\n", NULL);
    g_auto (Cut) cut = run (settings, program->str);
    g_assert_cmpstr (cut.error, ==, NULL);
    assert_moves_are_true (cut.moves, cut_mm, ranges[seed % 4].min_deg, ranges[seed % 4].max_deg);
    if (seed < 4)
      assert_plan_is_true (&cut);
  }
}

/* Half a circle in YZ goes along +Y all the way, seen from above. */
static void test_upright_arc (void) {
  g_auto (Cut) cut = run ("", "Tanknife on\nG0 Z5\nY1\nG1 Z0 F600\nG19 G3 Y11 J5");
  g_assert_cmpstr (cut.error, ==, NULL);
  g_assert_cmpuint (cut.moves->len, >, 20);
  for (guint i = 3; i < cut.moves->len; i++) {
    const SwarfMove *move = &g_array_index (cut.moves, SwarfMove, i);
    g_assert_true (move->kind == SWARF_MOVE_FEED && move->to.axis[SWARF_AXIS_C] == 90.0);
  }
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = g_strconcat ("/knife/", cases[i].name, NULL);
    g_test_add_data_func (path, &cases[i], test_case);
  }
  g_test_add_func ("/knife/two-knives", test_two_knives);
  g_test_add_func ("/knife/needs-a-turn-of-travel", test_needs_a_turn_of_travel);
  g_test_add_func ("/knife/is-kept", test_is_kept);
  g_test_add_func ("/knife/time", test_time);
  g_test_add_func ("/knife/upright-arc", test_upright_arc);
  g_test_add_func ("/knife/random", test_random);
  return g_test_run ();
}
