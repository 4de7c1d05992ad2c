/* Moves that follow the spindle. The expectations follow Eding CNC's manual, and for LinuxCNC the output of rs274. */
#include "core/gcode/swarf-flatten.h"
#include "core/gcode/swarf-test-cut.h"
#include "core/path/swarf-guard.h"
#include "support/swarf-test-support.h"

#define LATHE "G18 S100 M3 X10 Z5|"
#define AT_START "spindle cw 100|rapid X10 Z5|"
#define ALONG " F100 pitch 1 fixed|"
#define SLOPE " F111.8034 pitch 1.118 fixed|"

static const SwarfTestCut cuts[] = {
  { "/follow/taper", LATHE "G33 Z-5 K2|X12 Z-9 K1",
    AT_START "feed X10 Z-5 F200 pitch 2 fixed|feed X12 Z-9 F100 pitch 1 fixed" },
  { "/follow/inches", "G20 S10 M4|G33 Z-1 K0.05", "spindle ccw 10|feed Z-25.4 F12.7 pitch 1.27 fixed" },
  { "/follow/leaves-the-feed", "S10 M3 F7|G33 Z-1 K1|G1 Z0", "spindle cw 10|feed Z-1 F10 pitch 1 fixed|feed F7" },
  { "/tap/in-and-out", "S100 M3|G33.1 Z-5 K1",
    "spindle cw 100|feed Z-5 F100 pitch 1 exact fixed|spindle off 100|spindle ccw 100|feed F100 pitch 1 exact fixed|"
    "spindle off 100|spindle cw 100" },
  { "/tap/faster-out", "S100 M3|G33.1 Z-5 K1 I2",
    "spindle cw 100|feed Z-5 F100 pitch 1 exact fixed|spindle off 200|spindle ccw 200|feed F200 pitch 1 exact fixed|"
    "spindle off 100|spindle cw 100" },

  { "/cycle/outside", LATHE "G76 P1 Z-5 I-1 J0.6 K1 H1",
    AT_START "rapid X10.4 Z5 exact|rapid X8.4 Z5 exact|feed X8.4 Z-5" ALONG "rapid X10.4 Z-5 exact|"
             "rapid X10 Z5 exact|rapid X8 Z5 exact|feed X8 Z-5" ALONG "rapid X10 Z-5 exact|"
             "rapid X10 Z5 exact|rapid X8 Z5 exact|feed X8 Z-5" ALONG "rapid X10 Z-5 exact",
    LINUXCNC },
  { "/cycle/inside-with-tapers", LATHE "G76 P1 Z-5 I1 J0.6 K1 Q30 E2 L3",
    AT_START "rapid X9.6 Z4.6536 exact|feed X10.6 Z4.6536" SLOPE "feed X11.6 Z2.6536" SLOPE "feed X11.6 Z-2.7691" ALONG
             "feed X10.6 Z-4.7691" SLOPE "rapid X9.6 Z-4.7691 exact|rapid X10 Z4.4226 exact|feed X11 Z4.4226" SLOPE
             "feed X12 Z2.4226" SLOPE "feed X12 Z-3" ALONG "feed X11 Z-5" SLOPE "rapid X10 Z-5 exact",
    LINUXCNC },
  { "/cycle/diameters", LATHE "G7 G76 P1 Z-5 I-1 J0.6 K1",
    AT_START "rapid X10.2 Z5 exact|rapid X9.2 Z5 exact|feed X9.2 Z-5" ALONG "rapid X10.2 Z-5 exact|"
             "rapid X10 Z5 exact|rapid X9 Z5 exact|feed X9 Z-5" ALONG "rapid X10 Z-5 exact",
    LINUXCNC },
  /* 0.8 is the first pass, and 0.8 √2 is past the full depth. */
  { "/cycle/inside-by-position", LATHE "G76 P1 Z-5 I11 J0.8 K1 R2",
    AT_START "rapid X11.8 Z5 exact|feed X11.8 Z-5" ALONG "rapid X10 Z-5 exact|rapid X10 Z5 exact|rapid X12 Z5 exact|"
             "feed X12 Z-5" ALONG "rapid X10 Z-5 exact",
    EDING },

  { "/refuse/no-axis", LATHE "G33 K1", "G33 needs an axis word", .error_line = 2 },
  { "/refuse/no-pitch", LATHE "G33 Z1 K1|Z2", "G33 needs the word K", .error_line = 3 },
  { "/refuse/zero-pitch", LATHE "G33.1 Z1 K0", "K0 must be above zero", .error_line = 2 },
  { "/refuse/pitch-as-feed", LATHE "G33 Z1 F1", "G33 with F1 is not supported", .error_line = 2 },
  { "/refuse/spindle-off", "S100|G33 Z1 K1", "not turning", .error_line = 2 },
  { "/refuse/no-speed", "M3|G33.1 Z1 K1", "not turning", .error_line = 2 },
  { "/refuse/rotary-only", LATHE "G33 A9 K1", "must move X, Y or Z", .error_line = 2 },
  { "/refuse/axis-too-slow", "S9000 M3|G33 Z1 K9", "cannot keep a pitch of 9 at 9000 rpm", .error_line = 2 },
  { "/refuse/spindle-too-slow", "S90000 M3|G33 Z1 K0.001", "the most is 24000 rpm", .error_line = 2 },
  { "/refuse/slower-out", LATHE "G33.1 Z1 K1 I0.5", "must be 1 or more", .error_line = 2 },
  { "/refuse/plane", LATHE "G17 G76 P1 Z-5 I9 J0.5 K1", "plane of G18", EDING, 2 },
  { "/refuse/x-word", LATHE "G76 P1 X8 Z-5 I9 J0.5 K1", "G76 with X8 is not supported", EDING, 2 },
  { "/refuse/degression", LATHE "G76 P1 Z-5 I9 J0.5 K1 R0.9", "(R) must be 1 or more", EDING, 2 },
  { "/refuse/no-peak", LATHE "G76 P1 Z-5 J0.5 K1", "G76 needs the word I", EDING, 2 },
  { "/refuse/negative-pitch", LATHE "G76 P-1 Z-5 I9 J0.5 K1", "P-1 must be above zero", EDING, 2 },
  { "/refuse/negative-first-cut", LATHE "G76 P1 Z-5 I9 J-0.5 K1", "J-0.5 must be above zero", EDING, 2 },
  { "/refuse/negative-depth", LATHE "G76 P1 Z-5 I9 J0.5 K-1", "K-1 must be above zero", EDING, 2 },
  { "/refuse/negative-passes", LATHE "G76 P1 Z-5 I9 J0.5 K1 H-1", "H-1 must be a whole number", EDING, 2 },
  { "/refuse/long-taper", LATHE "G76 P1 Z-5 I9 J0.5 K1 E5.1 L1", "longer than half", EDING, 2 },
  { "/refuse/on-the-peak", LATHE "G76 P1 Z-5 I10 J0.5 K1", "starts on the peak", EDING, 2 },
  { "/refuse/first-cut-too-deep", LATHE "G76 P1 Z-5 I-1 J2 K1", "deeper than the thread", LINUXCNC, 2 },
  { "/refuse/no-length", LATHE "G76 P1 Z4.5 I-1 J0.5 K1 Q45", "too short", LINUXCNC, 2 },
  { "/refuse/flat-slide", LATHE "G76 P1 Z-5 I-1 J0.5 K1 Q90", "(Q) must be", LINUXCNC, 2 },
  { "/refuse/endless", LATHE "G76 P1 Z-5 I-1 J0.1 K1 R9", "more than 10000 passes", LINUXCNC, 2 },
  { "/refuse/mach3", LATHE "G76 P1 Z-5 I-1 J0.5 K1", "Mach3's form of G76", MACH3, 2 },
};

/* From a diameter of 15 to one of 14, a tenth at a time. */
static void test_ten_passes (void) {
  g_autoptr (SwarfTestRecorder) recorder =
      swarf_test_cut_new_recorder ("G18 G7 S100 M3|X20 Z20|G76 P1 Z10 I15 J0.1 K1", EDING);
  swarf_test_cut_run (recorder);
  guint n_passes = 0;
  for (guint i = 0; i < recorder->ops->len; i++) {
    const SwarfOp *op = swarf_test_recorder_get_op (recorder, i);
    if (op->kind != SWARF_OP_MOVE || op->move.kind != SWARF_MOVE_FEED)
      continue;
    n_passes++;
    g_assert_cmpfloat_with_epsilon (2.0 * op->move.to.axis[SWARF_AXIS_X], 15.0 - 0.1 * n_passes, 1e-9);
    g_assert_cmpfloat (op->move.from.axis[SWARF_AXIS_Z], ==, 20.0);
    g_assert_cmpfloat (op->move.to.axis[SWARF_AXIS_Z], ==, 10.0);
  }
  g_assert_cmpuint (n_passes, ==, 10);
}

static void test_needs_ability (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_cut_new_recorder ("S100 M3 F9|G1 Z1|G33 Z2 K1", LINUXCNC);
  swarf_test_cut_run (recorder);
  g_autoptr (GError) error = NULL;
  guint i = 0;
  while (swarf_guard_check_abilities (swarf_test_recorder_get_op (recorder, i), SWARF_CAN_SYNC_SPINDLE, &error))
    i++;
  g_assert_cmpuint (swarf_test_recorder_get_op (recorder, i)->place.line, ==, 3);
  swarf_assert_contains (error->message, "in step with the spindle");
}

static void test_flatten (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_cut_new_recorder ("G20 S10 M3|G33 Z-1 K0.05", LINUXCNC);
  swarf_test_cut_run (recorder);
  FILE *stream = tmpfile ();
  g_autoptr (SwarfFlattener) flattener = swarf_flattener_new (stream, recorder->job.profile);
  for (guint i = 0; i < recorder->ops->len; i++)
    g_assert_true (
        swarf_sink_push (swarf_flattener_get_sink (flattener), swarf_test_recorder_get_op (recorder, i), NULL));
  g_assert_true (swarf_flattener_finish (flattener, NULL));
  char text[256] = "";
  g_assert_cmpint (fseek (stream, 0, SEEK_SET), ==, 0);
  g_assert_cmpuint (fread (text, 1, sizeof text - 1, stream), >, 0);
  g_assert_cmpint (fclose (stream), ==, 0);
  swarf_assert_contains (text, "\nG33 X0 Y0 Z-25.4 K1.27\n");
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  swarf_test_cut_add_all (cuts, G_N_ELEMENTS (cuts));
  g_test_add_func ("/cycle/ten-passes", test_ten_passes);
  g_test_add_func ("/follow/needs-ability", test_needs_ability);
  g_test_add_func ("/follow/flatten", test_flatten);
  return g_test_run ();
}
