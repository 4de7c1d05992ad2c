/* Offsets, scaling, rotation, polar coordinates and their parameters. Expectations are calculated or, where the
 * dialect is LinuxCNC, from rs274. */
#include "core/gcode/swarf-test-cases.h"

static const SwarfTestRun runs[] = {
  /* The centre is 3 and 4 from the start, and the end is 5 above the centre: 143.13 degrees clockwise from the start.
   */
  { "/arc/helix-by-centre", "X7 Y7|G17 G2 X10 Y16 I3 J4 Z9 F9",
    "rapid X7 Y7|arc X10 Y16 Z9 about X10 Y11 143.1301 -Z F9", SWARF_DIALECT_EDING },
  /* The chord is as long as the radius, so it spans 60 degrees. */
  { "/arc/helix-by-radius", "X-10 Y15|G17 G2 X10 Y15 R20 Z5 F9",
    "rapid X-10 Y15|arc X10 Y15 Z5 about Y-2.3205 60 -Z F9", SWARF_DIALECT_EDING },
  { "/distance/rectangle", "G91|G1 X100 F9|Y50|X-100|Y-50", "feed X100 F9|feed X100 Y50 F9|feed Y50 F9|feed F9",
    SWARF_DIALECT_MACH3 },

  { "/offset/origin-keeps-z", "G10 L2 P1 Z4|G10 L2 P1 X3.5 Y17.2|X0 Y0 Z0", "rapid X3.5 Y17.2 Z4",
    SWARF_DIALECT_EDING },
  { "/offset/g92-outlasts-g10", "G92 X-2|G10 L2 P1 X3|X0", "rapid X5", SWARF_DIALECT_EDING },
  { "/offset/zero-here", "X4 Y5|G10 L20 P1 X0 Y0|X1 Y1", "rapid X4 Y5|rapid X5 Y6", SWARF_DIALECT_EDING },
  { "/offset/g92-adds-up", "X4|G92 X7|Y#5211|G92 X9|Y#5211", "rapid X4|rapid X4 Y-3|rapid X4 Y-5",
    SWARF_DIALECT_EDING },
  { "/offset/g59-p", "G10 L2 P255 X7|G10 L2 P6 X6|G59 P255|X0|G59 X0|G59 P1 X0", "rapid X7|rapid X6|rapid" },
  { "/offset/g59-leaves-p-to-others", "G10 L2 P6 X6|G59 G4 P2|X0", "dwell 2|rapid X6" },
  { "/offset/g52", "G52 X5 Y6|X0 Y0|G52 X1|X0 Y0|G92.1|X0 Y0", "rapid X5 Y6|rapid X1 Y6|rapid" },
  { "/offset/g52-after-g92.2", "G52 X5|G92.2|G52 Y1|X0 Y0", "rapid Y1", SWARF_DIALECT_LINUXCNC },
  { "/offset/reset-modulo", "A725|ResetModulo A|A10|G53 A-10|resetmodulo b a|X#<_a>",
    "rapid A725|rapid A730|rapid A-10|rapid X350 A-10" },

  { "/scale/by-axis", "G50|G51 X3 Y3|X1 Y2 Z4|G50|X1 Y2", "rapid X3 Y6 Z4|rapid X1 Y2 Z4", SWARF_DIALECT_MACH3 },
  { "/scale/keeps-other-factors", "G51 X2|G51 Z3 A-1|X1 Z1 A10", "rapid X2 Z3 A-10" },
  { "/scale/eding-starts-afresh", "G51 X2|G51 Y3|X1 Y1", "rapid X1 Y3", SWARF_DIALECT_EDING },
  { "/scale/mach3-adds", "G51 X2|G51 Y3|X1 Y1", "rapid X2 Y3", SWARF_DIALECT_MACH3 },
  { "/scale/about-a-point", "G51 P2 I10 J20|X11 Y22 Z3", "rapid X12 Y24 Z3" },
  { "/scale/unequal-about-a-point", "G51 X2 Y3 I1 J1|X2 Y2", "rapid X3 Y4" },
  { "/scale/leaves-offsets", "G10 L2 P1 X100|G52 X10|G43 H1|G51 X2 Z2|X1 Z1|G91 X1", "rapid X112 Z12|rapid X114 Z12" },
  { "/scale/factor-has-no-unit", "G20 G51 P2 I1|X2 Y0", "rapid X76.2" },
  { "/scale/arc", "G51 P2|G2 X8 R5 F9|X0 I-4", "arc X16 about X8 Y-6 106.2602 -Z F9|arc about X8 180 -Z F9" },
  { "/scale/rounded-arc-end", "G51 P100|G2 X1.001 I0.5 F9", "arc X100.1 about X50 180 -Z F9" },
  { "/scale/mirrored-arc", "G51 X-1|G2 X5 Y5 I5 F9", "arc X-5 Y5 about X-5 90 +Z F9" },
  { "/scale/mirrored-radius", "G51 Y-1|G2 X8 R5 F9", "arc X8 about X4 Y3 106.2602 +Z F9" },
  { "/scale/mirrored-twice", "G51 X-1 Y-1|G2 X5 Y5 I5 F9", "arc X-5 Y-5 about X-5 90 -Z F9" },
  { "/scale/mirror-across-the-plane", "G51 Z-2|G2 X5 Y5 Z1 I5 F9", "arc X5 Y5 Z-2 about X5 90 -Z F9" },
  { "/scale/g92", "G51 P2 I1|X3 Y0|G92 X0|X1", "rapid X5|rapid X7" },
  { "/scale/g53", "G51 X2|G53 X5", "rapid X5", SWARF_DIALECT_EDING },
  { "/scale/g53-in-mach3", "G51 X2|G53 X5", "rapid X10", SWARF_DIALECT_MACH3 },

  { "/rotate/about-work-zero", "G92 X-10|G68 R90|X1 Y0|G91 X1|G69|X1", "rapid X10 Y1|rapid X10 Y2|rapid X11 Y2" },
  { "/rotate/about-a-point", "G68 X10 Y0 R-90|X11 Y0", "rapid X10 Y-1", SWARF_DIALECT_EDING },
  { "/rotate/replaces", "G68 R90|G68 R180|X1", "rapid X-1" },
  { "/rotate/about-x", "G68 I1 R90|Y1", "rapid Z1", SWARF_DIALECT_EDING },
  { "/rotate/about-y", "G68 J1 R90|Z1", "rapid X1" },
  { "/rotate/about-z-from-g18", "G18 G68 K1 R90|X1", "rapid Y1" },
  { "/rotate/in-the-plane", "G19 G68 R90|G17 G3 X2 I1 F9", "arc X2 about X1 180 -Y F9" },
  { "/rotate/on-top-of-g10", "G10 L2 P1 X10 R90|G68 X1 Y0 R90|X2 Y0", "rapid X9 Y1" },
  { "/rotate/shares-its-centre", "G68 X10 Y0 R90|G51 P2|X11 Y0|G51 P2 I0 J0|X1 Y0", "rapid X10 Y2|rapid Y2",
    SWARF_DIALECT_EDING },
  { "/rotate/zeroing-moves-the-centre", "G68 R90|X5 Y0|G92 X0 Y0|X1|G69|X0 Y0", "rapid Y5|rapid Y6|rapid Y5",
    SWARF_DIALECT_EDING },
  { "/rotate/about-a-and-b", "G20 G68 A1 B0 R90|X2 Y0", "rapid X25.4 Y25.4" },
  { "/rotate/i-adds", "G68 A0 B0 R30|G68 A0 B0 I0 R60|X1|G68 I1 R90|X1 Y0", "rapid Y1|rapid X-1", SWARF_DIALECT_MACH3 },
  { "/rotate/turns-a-later-g52", "G68 A0 B0 R90|G52 X5|X0 Y0", "rapid Y5" },
  { "/rotate/later-g52-is-in-doubt", "G68 R90|G52 X5|X0 Y0",
    "warning: G52 under G68 differs between controls, and nothing shows which this program is for. It is read as "
    "Eding CNC reads it|rapid X5" },
  { "/rotate/centre-is-local", "G52 X5|G68 A0 B0 R90|X1 Y0", "rapid X5 Y1" },
  { "/rotate/drills", "G68 R90|G81 X5 Z-1 R0 F9", "rapid Y5 exact|feed Y5 Z-1 F9 exact|rapid Y5 exact" },

  { "/polar/signs", "X1 Y1|@2|^90|G91 ^90|@1|G90 G1 F9 @3 ^0 Z1|G2 ^90 R3",
    "rapid X1 Y1|rapid X1.4142 Y1.4142|rapid Y2|rapid X-2|rapid X-3|feed X3 Z1 F9|"
    "arc Y3 Z1 about X3 Y3 Z1 90 -Z F9",
    SWARF_DIALECT_LINUXCNC },
  { "/polar/signs-in-a-frame", "G10 L2 P2 X10|G55 G20 @1 ^90", "rapid X10 Y25.4" },
  { "/polar/ring-of-holes", "X3|G91 G81 ^90 Z-1 R0 L2 F9",
    "rapid X3|rapid Y3 exact|feed Y3 Z-1 F9 exact|rapid Y3 exact|rapid X-3 exact|feed X-3 Z-1 F9 exact|"
    "rapid X-3 exact",
    SWARF_DIALECT_LINUXCNC },
  { "/polar/pentagon", "G16|G90|X20 Y72|X20 Y144|X20 Y216|X20 Y288|X20 Y360",
    "rapid X6.1803 Y19.0211|rapid X-16.1803 Y11.7557|rapid X-16.1803 Y-11.7557|rapid X6.1803 Y-19.0211|rapid X20",
    SWARF_DIALECT_MACH3 },
  { "/polar/hexagon", "G16|G91|X0 Y0|X10 Y60|X10 Y60|X10 Y60|X10 Y60|X10 Y60|X10 Y60",
    "rapid X5 Y8.6603|rapid Y17.3205|rapid X-10 Y17.3205|rapid X-15 Y8.6603|rapid X-10|rapid", SWARF_DIALECT_MACH3 },
  { "/polar/about-the-tool", "X5 Y5|G16 X2 Y0|Y90|Z1|X3|G91 Y90|X1|G15 X1",
    "rapid X5 Y5|rapid X7 Y5|rapid X5 Y7|rapid X5 Y7 Z1|rapid X5 Y8 Z1|rapid X2 Y5 Z1|rapid X1 Y5 Z1|"
    "rapid X2 Y5 Z1" },
  { "/polar/only-for-moves", "G16|G53 X1 Y90|G52 X3 Y4|X0", "rapid X1 Y90|rapid X3 Y4" },

  { "/diameter/halves-x", "G7 X10|G91 X2|G90 G53 X6|G8 X6", "rapid X5|rapid X6|rapid X3|rapid X6",
    SWARF_DIALECT_LINUXCNC },
  { "/diameter/centre-is-a-radius", "G7 G18 X10|G2 X14 Z2 I2 K0 F9", "rapid X5|arc X7 Z2 about X7 270 -Y F9",
    SWARF_DIALECT_LINUXCNC },
  { "/diameter/offsets", "G7 G10 L2 P1 X8|X0|G92 X4|X0|Y#5420", "rapid X4|rapid X2", SWARF_DIALECT_LINUXCNC },

  /* Home is at work X-8.6603 Y5, and only the work's X goes there. */
  { "/home/turned-system", "G10 L2 P1 X10 R30|X5 Y7|G28 X5", "rapid X10.8301 Y8.5622|rapid X-1 Y1.7321",
    SWARF_DIALECT_LINUXCNC },
  { "/home/eding-lifts-first", "X1 Y2 Z-3|G28 X5", "rapid X1 Y2 Z-3|rapid X5 Y2 Z-3|rapid X5 Y2 exact|rapid",
    SWARF_DIALECT_EDING },
  { "/home/eding-lowers-last", "X1 Z3|G30", "rapid X1 Z3|rapid Z3 exact|rapid", SWARF_DIALECT_EDING },
  { "/home/guessed", "X1 Z-3|G28 Z-3", "rapid X1 Z-3|" SWARF_TEST_GUESS ("G28") "|rapid X1" },
  { "/home/words-only-name-axes", "X1 Z-3|G28 G91 Z0", "rapid X1 Z-3|rapid X1" },
  { "/home/all-agree", "Z-3|G28 G91 Z0", "rapid Z-3|rapid" },

  { "/parameter/eding-position", "G92 X-10|X1 A7|Y#5001 Z#5071|G20 A#5004 Y1",
    "rapid X11 A7|rapid X11 Y1 Z11 A7|rapid X11 Y25.4 Z11 A7", SWARF_DIALECT_EDING },
  { "/parameter/position", "G10 L2 P1 X10 R90|X1 Y2|Z#5420|Z#<_y>|Z#<_abs_x>",
    "rapid X8 Y1|rapid X8 Y1 Z1|rapid X8 Y1 Z2|rapid X8 Y1 Z8", SWARF_DIALECT_LINUXCNC },
  { "/parameter/home", "#5161=3 #5183=4|G28|G30|X#5161", "rapid X3|rapid Z4|rapid X3 Z4", SWARF_DIALECT_LINUXCNC },
  { "/parameter/origin", "#5241=3 #5250=90|G55 X1 Y0|Z#5220|Z#<_coord_system>|Z#5250",
    "rapid X3 Y1|rapid X3 Y1 Z2|rapid X3 Y1 Z550|rapid X3 Y1 Z90", SWARF_DIALECT_LINUXCNC },
  { "/parameter/last-origin", "G10 L2 P9 Z25.4|G20|X#5383", "rapid X25.4", SWARF_DIALECT_MACH3 },
  { "/parameter/origin-in-use", "#5221=3|X0", "rapid X3", SWARF_DIALECT_EDING },
  { "/parameter/origin-in-use-in-linuxcnc", "#5221=3",
    "warning: This changes the offset in use at once, where LinuxCNC would wait until it is selected again. G10 "
    "L2 and G52 act at once in both",
    SWARF_DIALECT_LINUXCNC },
  { "/parameter/g92", "#5211=3|X#5210|G92.3|X#5210", "rapid X4", SWARF_DIALECT_LINUXCNC },
  { "/parameter/rotation", "G68 J1 Z4 R30|#1=#5190 #2=#5193 #3=#5196 #4=#5194|G69 X#1 Y#2 Z#3 A#4", "rapid X1 Y4 Z30",
    SWARF_DIALECT_EDING },
  { "/parameter/scale", "G51 X2 Y3|G53 X#5200 Y#5205 Z#5206", "rapid X1 Y3 Z1", SWARF_DIALECT_EDING },
};

static const SwarfTestRefusal refusals[] = {
  { "/refuse/g59-p0", "G59 P0", "P0 must be a whole number from 1 to 255" },
  { "/refuse/g59-p256", "G59 P256", "from 1 to 255" },
  { "/refuse/g59-fraction", "G59 P1.5", "P1.5 must be a whole number" },
  { "/refuse/p-of-two-codes", "G59 G71 P1", "P1 could belong to two codes" },
  { "/refuse/g52-alone", "G52", "G52 needs an axis word" },
  { "/refuse/g10-l2-with-tool-word", "G10 L2 P1 I3", "I3 belongs to a tool" },
  { "/refuse/modulo-of-x", "ResetModulo X", "needs a rotary axis" },
  { "/refuse/g50-and-g51", "G50 G51 P2", "G50 and G51 cannot" },
  { "/refuse/no-factor", "G51", "G51 needs either one factor" },
  { "/refuse/centre-and-factor", "G51 X10 Y10 P2", "G51 needs either one factor" },
  { "/refuse/centre-with-z", "G51 Z2 I1", "goes only with P, X and Y" },
  { "/refuse/zero-factor", "G51 X0", "cannot scale by X0" },
  { "/refuse/ellipse", "G51 X2 Y3|G2 X2 I1 F9", "scales X and Y unequally" },
  { "/refuse/upright-ellipse", "G51 P2|G18 G2 X2 I1 F9", "scales X and Z unequally" },
  { "/refuse/no-angle", "G68 A0 B0", "G68 needs the word R" },
  { "/refuse/half-a-centre", "G68 A1 R5", "both A and B" },
  { "/refuse/a-and-b-in-g18", "G18|G68 A0 B0 R5", "only in the plane G17" },
  { "/refuse/two-rotation-axes", "G68 I1 J1 R5", "only one of I1, J1 and K1" },
  { "/refuse/rotation-axis-not-1", "G68 K2 R5", "only one of I1, J1 and K1" },
  { "/refuse/g68-and-g69", "G68 G69 R5", "G68 and G69 cannot" },
  { "/refuse/g15-and-g16", "G15 G16", "G15 and G16 cannot" },
  { "/refuse/g90-and-g91", "G90 G91", "G90 and G91 cannot" },
  { "/refuse/g90.1-and-g91.1", "G90.1 G91.1", "G90.1 and G91.1 cannot" },
  { "/refuse/g20-and-g21", "G20 G21", "G20 and G21 cannot" },
  { "/refuse/two-planes", "G17 G18", "G17 and G18 cannot" },
  { "/refuse/g16-in-g18", "G16 G18|X1", "need the plane G17" },
  { "/refuse/polar-and-x", "X1 @1", "both polar coordinates (@, ^) and X" },
  { "/refuse/radius-from-the-origin", "@1", "has no angle" },
  { "/refuse/increment-from-the-origin", "G91 @1 ^30", "has no angle" },
  { "/refuse/polar-g53", "X1|G53 @1 ^3", "only for moves" },
  { "/refuse/polar-g92", "G92 @1 ^90", "only for moves" },
  { "/refuse/lathe-roughing", "G71 Q100 X5 Z2 D1 I1", "write the passes as plain moves" },
  { "/refuse/lathe-facing", "G72.1 Q100", "G72.1 is a lathe's roughing" },
  { "/refuse/set-position", "#5420=1", "cannot be set", SWARF_DIALECT_LINUXCNC },
  { "/refuse/set-system-number", "#5220=2", "cannot be set" },
};

/* What the readout shows: the point that was programmed, whatever lies between it and the machine. */
static void test_shows_programmed_point (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new (
      "G10 L2 P1 X5 Y6 Z7 R25|G52 X1 Y2|G43 H2|G68 X3 Z4 J1 R40|G51 X-2 Y3 I1 J2|G92 Y8|G10 L20 P1 Z9|X11 Y12 Z13");
  swarf_test_recorder_run (recorder);
  g_assert_no_error (recorder->error);
  const SwarfOp *move = swarf_test_recorder_get_op (recorder, recorder->ops->len - 2);
  SwarfPoint reading = swarf_work_state_to_work (swarf_test_get_last_work (recorder), &move->move.to);
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    g_assert_cmpfloat_with_epsilon (reading.axis[axis], 11.0 + axis, 1e-9);
}

static void expect_job_after (const char *typed, const char *program, const char *expected) {
  g_autoptr (SwarfTestRecorder) before = swarf_test_recorder_new (typed);
  swarf_test_recorder_run (before);
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new (program);
  swarf_work_state_unref (recorder->job.work);
  recorder->job.work = swarf_work_state_ref (swarf_test_get_last_work (before));
  recorder->job.is_mdi = FALSE;
  swarf_test_expect (recorder, expected);
}

static void test_transform_left_on (void) {
  expect_job_after ("G68 R90", "X1|X2|M2",
                    "warning: The job is rotated by a G68 from before it. G69 switches that off|rapid Y1|rapid Y2");
  expect_job_after ("G51 X-1", "X1|M2",
                    "warning: The job is scaled by a G51 from before it. G50 switches that off|rapid X-1");
  expect_job_after ("G68 R90|G51 X-1", "G50 G69|X1|M2", "rapid X1");
}

static void test_lathe_moves_x_first (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("X-5 Z-3|G28");
  recorder->job.dialect = SWARF_DIALECT_EDING;
  recorder->job.profile->axes[SWARF_AXIS_Y].enabled = FALSE;
  swarf_test_expect (recorder, "rapid X-5 Z-3|rapid Z-3 exact|rapid");
}

static void test_options (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("X2|X2|G3 X4 I3 J0 F9|G4 P250|G0 G8 G90 X1");
  SwarfProfile *profile = recorder->job.profile;
  profile->starts_incremental = profile->starts_with_absolute_centres = TRUE;
  profile->starts_in_diameter = profile->dwell_is_in_ms = TRUE;
  recorder->job.dialect = SWARF_DIALECT_MACH3;
  swarf_test_expect (recorder, "rapid X1|rapid X2|arc X4 about X3 180 +Z F9|dwell 0.25|rapid X1");
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  swarf_test_add_runs (runs, G_N_ELEMENTS (runs));
  swarf_test_add_refusals (refusals, G_N_ELEMENTS (refusals));
  g_test_add_func ("/readout/shows-programmed-point", test_shows_programmed_point);
  g_test_add_func ("/job/transform-left-on", test_transform_left_on);
  g_test_add_func ("/home/lathe-moves-x-first", test_lathe_moves_x_first);
  g_test_add_func ("/profile/options", test_options);
  return g_test_run ();
}
