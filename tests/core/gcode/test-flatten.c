#include <gio/gio.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/gcode/swarf-flatten.h"
#include "core/gcode/swarf-test-recorder.h"

#define HEADER "G21 G90 G91.1 G94 G17 G64|"

typedef struct {
  const char *path, *program;
  const char *expected; /* Between the header and M2. */
} Case;

static const Case cases[] = {
  { "/flatten/empty", "", "" },
  { "/flatten/no-offsets-or-inches", "G10 L2 P1 X100|G20 G43 H1|X1 Z0|G91 G1 Y1 F10|Y1",
    "G0 X125.4 Y0 Z10|G1 X125.4 Y25.4 Z10 F254|G1 X125.4 Y50.8 Z10|" },
  { "/flatten/rotary-only-when-it-moves", "A90|X1", "G0 X0 Y0 Z0 A90|G0 X1 Y0 Z0|" },
  { "/flatten/planes", "G2 X8 R5 F9|G18 G3 X6 I-1|G19 G2 X7 K1 P2",
    "G2 X8 Y0 Z0 I4 J-3 F9|G18|G3 X6 Y0 Z0 I-1 K0|G19|G2 X7 Y0 Z0 J0 K1 P2|" },
  { "/flatten/turns-and-a-half", "G3 X2 I1 P3 F9", "G3 X2 Y0 Z0 I1 J0 P3 F9|" },
  { "/flatten/tiny-arc-is-no-circle", "G2 Y0.0004 I5 F9", "G1 X0 Y0.0004 Z0 F9|" },
  { "/flatten/nearly-a-circle", "G3 Y0.0004 I5 F9", "G3 X10 Y-0.0002 Z0 I5 J0 F9|G3 X0 Y0.0004 Z0 I-5 J0.0002|" },
  /* The radius grows by 0.04 mm, which is allowed in inches alone. */
  { "/flatten/spiral", "G20|G2 X1.0015748 I0.5 F1", "G2 X12.7 Y12.72 Z0 I12.7 J0 F25.4|G2 X25.44 Y0 Z0 I0 J-12.72|" },
  { "/flatten/modes", "G61 X1|G61.1 M49 X2|G64 P0.5 M48 X3|G64 X4",
    "G61|G0 X1 Y0 Z0|G61.1|M49|G0 X2 Y0 Z0|G64 P0.5|M48|G0 X3 Y0 Z0|G64|G0 X4 Y0 Z0|" },
  { "/flatten/outputs", "M3 S100 M7|M8 M4|T9 M6 M9|G4 P1.5 M1|M0", "M3 S100|M7|M4 S100|M8|M5|M6 T9|M9|G4 P1.5|M1|M0|" },
  { "/flatten/feed-modes", "G93 G1 X2 F6|G95 S100 M3 X3 F0.5|M5", "G1 X2 Y0 Z0 F12|M3 S100|G1 X3 Y0 Z0 F50|M5|" },
  { "/flatten/surface-speed", "X100|G96 S150 M3|G1 X99 F9|M5",
    "G0 X100 Y0 Z0|M3 S238.732|M3 S239.932|G1 X99 Y0 Z0 F9|M5|" },
  { "/flatten/mirror-and-diameter", "G51 X-1|G7 G2 X4 I1 F9", "G3 X-2 Y0 Z0 I-1 J0 F9|" },
  { "/flatten/message-stays-text", "(MSG, (a) G0 X9)", "(MSG, [a] G0 X9)|" },
};

static char *flatten (const char *program) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new (program);
  swarf_test_recorder_run (recorder);
  g_assert_no_error (recorder->error);
  return swarf_test_recorder_flatten (recorder);
}

static void test_case (gconstpointer data) {
  const Case *c = data;
  g_autofree char *expected = g_strconcat (HEADER, c->expected, "M2|", NULL);
  g_autofree char *once = flatten (c->program);
  g_assert_cmpstr (once, ==, expected);
  g_autofree char *twice = flatten (once);
  g_assert_cmpstr (twice, ==, expected);
}

/* Half a circle of radius 5 about (3, 4, 0), upright in the plane through (6, 8, 0). */
static void test_slanted_arc_becomes_chords (void) {
  g_autofree char *text = flatten ("G10 L2 P1 R53.13010235415598|G18 G2 X10 I5 F9");
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new (text);
  swarf_test_recorder_run (recorder);
  double length_mm = 0.0;
  for (guint i = 0; i < recorder->ops->len; i++) {
    const SwarfOp *op = swarf_test_recorder_get_op (recorder, i);
    if (op->kind != SWARF_OP_MOVE)
      continue;
    const double *to = op->move.to.axis;
    g_assert_false (swarf_move_is_arc (&op->move));
    g_assert_cmpfloat_with_epsilon (hypot (hypot (to[0] - 3.0, to[1] - 4.0), to[2]), 5.0, 1e-5);
    g_assert_cmpfloat_with_epsilon (4.0 * to[0], 3.0 * to[1], 1e-5);
    length_mm += swarf_move_get_length_mm (&op->move);
  }
  g_assert_cmpfloat_with_epsilon (length_mm, 5.0 * G_PI, 0.001);
}

static void test_long_message_is_split (void) {
  g_autofree char *first = g_strnfill (199, 'a');
  g_autofree char *program = g_strdup_printf ("(MSG, %sßend)", first);
  g_autofree char *expected = g_strdup_printf (HEADER "(MSG, %sß)|(MSG, end)|M2|", first);
  g_autofree char *text = flatten (program);
  g_assert_cmpstr (text, ==, expected);
}

static void test_with_options (void) {
  const char *expected = "G21 G90 G91.1 G94 G17 G64 G8|G0 X1 Y0 Z0|G0 X2 Y0 Z0|G4 P0.25|M2|";
  const char *programs[] = { "X2|X2|G4 P250", expected };
  for (gsize i = 0; i < G_N_ELEMENTS (programs); i++) {
    g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new (programs[i]);
    SwarfProfile *profile = recorder->job.profile;
    profile->starts_incremental = profile->starts_in_diameter = profile->dwell_is_in_ms = TRUE;
    swarf_test_recorder_run (recorder);
    g_autofree char *text = swarf_test_recorder_flatten (recorder);
    g_assert_cmpstr (text, ==, expected);
  }
}

static void test_full_disk (void) {
  FILE *stream = fopen ("/dev/full", "w");
  g_assert_nonnull (stream);
  g_autoptr (SwarfProfile) profile = swarf_profile_new ();
  g_autoptr (SwarfFlattener) flattener = swarf_flattener_new (stream, profile);
  g_autoptr (GError) error = NULL;
  g_assert_false (swarf_flattener_finish (flattener, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NO_SPACE);
  fclose (stream);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_case);
  g_test_add_func ("/flatten/slanted-arc-becomes-chords", test_slanted_arc_becomes_chords);
  g_test_add_func ("/flatten/long-message-is-split", test_long_message_is_split);
  g_test_add_func ("/flatten/with-options", test_with_options);
  g_test_add_func ("/flatten/full-disk", test_full_disk);
  return g_test_run ();
}
