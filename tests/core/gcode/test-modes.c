/* Feed modes, surface speed, overrides and saved modes. Expectations are calculated. */
#include <math.h>

#include "core/gcode/swarf-test-cases.h"

static const SwarfTestRun runs[] = {
  { "/saved/suspends-a-later-shift", "X1|M70|G92 X0|M72|X5|G92.3|X6", "rapid X1|rapid X5|rapid X7" },
  { "/saved/takes-up-the-shift", "X1|G92 X0|M70|G92.2|M72|X5", "rapid X1|rapid X6" },
  /* F6 is a sixth of a minute, or ten seconds, whatever the move. */
  { "/inverse-time/line", "G93 G1 X30 Y40 A90 F6", "feed X30 Y40 A90 F300" },
  { "/inverse-time/rotary", "G93 G1 A90 F6", "feed A90 F540" },
  { "/inverse-time/circle", "G93 G2 I1 F1", "arc about X1 360 -Z F6.2832" },
  { "/inverse-time/inches", "G20 G93 G1 X1 F2", "feed X25.4 F50.8", SWARF_DIALECT_LINUXCNC },
  { "/inverse-time/rapid-needs-no-f", "G93 X1", "rapid X1" },
  { "/per-turn/follows-s", "G95 F2 S500 M3|G1 X1|S250 X2", "spindle cw 500|feed X1 F1000|spindle cw 250|feed X2 F500" },
  { "/per-turn/inches", "G20|G95 S100 G1 X1 F0.01", "feed X25.4 F25.4" },
  { "/per-turn/top-speed", "G95 S48000 G1 X1 F0.01", "feed X1 F240" },
  { "/per-minute/said-again", "F9|G94 G1 X1", "feed X1 F9" },

  /* 150 m / (2 π 0.1 m) */
  { "/surface/metres", "X100|G96 S150 D1000 M3", "rapid X100|spindle cw 238.732" },
  /* 100 × 12 in / (2 π 1 in) */
  { "/surface/feet", "X25.4|G20 G96 S100 M3", "rapid X25.4|spindle cw 190.986" },
  { "/surface/limit", "X1|G96 S150 D1000 M3|G1 X-1 F9", "rapid X1|spindle cw 1000|feed X-1 F9" },
  { "/surface/from-work-zero", "G10 L2 P1 X99|G43 H2|G7 X-200|G96 S150 M4", "spindle ccw 238.732" },
  { "/surface/after-a-rapid", "G96 S150 D1000 M3|X100|G95 G1 Z-1 F1",
    "spindle cw 1000|rapid X100|spindle cw 238.732|feed X100 Z-1 F238.732" },
  { "/surface/g97-keeps-the-speed", "X100|G96 S150 M3|G97 G1 X50 F9|S150",
    "rapid X100|spindle cw 238.732|feed X50 F9|spindle cw 150" },

  { "/corner/look-ahead-words", "F9 S5|G64 P0.1 Q0.01 R3 S90 D0.001 F0.5|M3 G1 X1",
    "spindle cw 5|feed X1 F9 within 0.1" },
  { "/corner/f-in-eding", "F9|G64 F1|G1 X1", "feed X1 F9", SWARF_DIALECT_EDING },
  { "/corner/f-in-linuxcnc", "F9|G64 F1|G1 X1", "feed X1 F1", SWARF_DIALECT_LINUXCNC },
  { "/corner/leaves-words-to-others", "G64 G2 X2 R1 F9 S5 M3", "spindle cw 5|arc X2 about X1 180 -Z F9",
    SWARF_DIALECT_EDING },
  { "/corner/g61-stops", "G61 X1", "rapid X1 stop", SWARF_DIALECT_MACH3 },
  { "/corner/g71-beside-g64", "G71 G64 P0.5 X1", "rapid X1 within 0.5" },

  { "/override/switch", "M50 P0 X1|M50 X2|M50 P0|M50 P1 X3", "rapid X1 fixed|rapid X2|rapid X3",
    SWARF_DIALECT_LINUXCNC },
  { "/override/percent", "F100 M50 P50|G1 X1|M50 P-1 X2|M49 X3|M48 X4",
    "feed X1 F50|feed X2 F50 fixed|feed X3 F100 fixed|feed X4 F100", SWARF_DIALECT_EDING },
  { "/override/speed-percent", "M3 S100|M51 P150|S200|M48",
    "spindle cw 100|spindle cw 150|spindle cw 300|spindle cw 200", SWARF_DIALECT_EDING },
  { "/override/speed-switch", "M3 S100|M51 P0|X[#<_speed_override>+1]", "spindle cw 100|rapid X1",
    SWARF_DIALECT_LINUXCNC },
  { "/override/adaptive", "M52 P0|M52", "warning: M52 has no effect: no input adapts the feed on this machine" },
  { "/override/hold", "M53|M53 P0", "warning: M53 P0 has no effect: the operator can always hold a job" },
  { "/m60/pauses", "M60|X1", "pause|rapid X1", SWARF_DIALECT_LINUXCNC },

  { "/saved/modes", "G10 L2 P2 X100|G55 G61 G91 F20|M70|G54 G64 G90 G20 G95 G7 G1 F3|M72|X1|G90 X1",
    "feed X1 F20 exact|feed X101 F20 exact" },
  { "/saved/outputs", "M3 S5 M8|M70|M4 S9 M9|M72|M72",
    "spindle cw 5|coolant flood|spindle ccw 9|coolant|spindle cw 5|coolant flood" },
  { "/saved/on-return", "o1 sub|M73|G91 X1|o1 endsub|o2 sub|M70|G91|o2 endsub|X5|o1 call|X1|o2 call|X1",
    "rapid X5|rapid X6|rapid X1|rapid X2" },
  { "/saved/each-level-has-its-own", "o1 sub|G20|M70|o1 endsub|M70|o1 call|M72|X1", "rapid X1" },
  { "/saved/offset-of-the-new-tool", "T1 M6 G43|M70|G49|T2 M6|M72|Z0", "tool 1|tool 2|rapid Z-2.5" },
  { "/saved/offset-measured-since", "T1 M6 G43|M70|G49|G10 L1 P1 Z4|M72|Z0", "tool 1|rapid Z4" },
  { "/saved/given-offset", "G43.1 Z3|M70|G49|M72|Z0", "rapid Z3" },
  { "/saved/no-offset", "M70|G43 H1|Z0|M72|Z0", "rapid Z10|rapid" },

  { "/parameter/at-the-start", "X#<_plane> Y#<_metric> Z#<_absolute> A#<_units_per_minute>", "rapid X170 Y1 Z1 A1" },
  { "/parameter/after-g80", "G1 F9|G80|X#<_motion_mode>|Y#<_motion_mode>", "feed X800 F9|feed X800 Y10 F9" },
  { "/parameter/changed", "G18 G1 G95 F7 S30 M4|G0 X#<_plane> Y#<_feed> Z#<_rpm> A#<_motion_mode>",
    "spindle ccw 30|rapid X180 Y7 Z30 A10" },
  { "/parameter/flags", "G98 G90.1 G96 S50 M7|X#<_retract_old_z> Y#<_ijk_absolute_mode> Z#<_rpm> A#<_mist>",
    "coolant mist|rapid X1 Y1 Z50 A1" },
};

static const SwarfTestRefusal refusals[] = {
  { "/refuse/inverse-time-without-f", "G93 G1 X1 F6|X2", "needs its own F word" },
  { "/refuse/feed-of-another-mode", "G93 G1 X1 F6|G94 X2", "no feed rate" },
  { "/refuse/per-turn-after-per-minute", "F500 S100|G95 G1 X2", "no feed rate" },
  { "/refuse/per-turn-without-s", "G95 G1 X2 F1", "needs a spindle speed" },
  { "/refuse/g96-without-s", "G96 M3", "G96 needs the word S" },
  { "/refuse/negative-limit", "G96 S1 D-1", "D-1 must not be negative" },
  { "/refuse/endless-changes", "X10|G96 S100 M3|G2 I5 P100000 F9", "changes the spindle speed too often" },
  { "/refuse/nothing-saved", "M72", "needs an M70" },
  { "/refuse/forgotten", "M70|M71|M72", "needs an M70" },
  { "/refuse/compensation-again", "G41.1 D2|M70|G40|M72", "cannot be taken up again" },
  { "/refuse/no-percent", "M50 P0", "a percentage from 1 to 1000", SWARF_DIALECT_EDING },
  { "/refuse/m48-and-m49", "M48 M49", "M48 and M49 cannot" },
  { "/refuse/two-corner-modes", "G61 G64", "G61 and G64 cannot" },
  { "/refuse/two-coolant-codes", "M7 M9", "M7 and M9 cannot" },
};

#define FACING "X50|G96 S100 D3000 M3|G95 G1 X0 F0.1"

static double get_right_rpm (double radius_mm) {
  return MIN (100000.0 / (2.0 * G_PI * radius_mm), 3000.0);
}

static void test_facing (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new (FACING);
  swarf_test_recorder_run (recorder);
  double rpm = 0.0;
  double x_mm = 50.0;
  for (guint i = 0; i < recorder->ops->len; i++) {
    const SwarfOp *op = swarf_test_recorder_get_op (recorder, i);
    if (op->kind == SWARF_OP_SPINDLE)
      rpm = op->spindle.rpm;
    if (op->place.line < 3)
      continue;
    g_assert_false (swarf_op_needs_rest (op));
    if (op->kind != SWARF_OP_MOVE)
      continue;
    g_assert_cmpfloat (op->move.from.axis[SWARF_AXIS_X], ==, x_mm);
    g_assert_cmpfloat_with_epsilon (rpm, get_right_rpm (x_mm), 0.02 * rpm);
    x_mm = op->move.to.axis[SWARF_AXIS_X];
    g_assert_cmpfloat_with_epsilon (rpm, get_right_rpm (x_mm), 0.02 * rpm);
    g_assert_cmpfloat_with_epsilon (op->move.feed * 60.0, 0.1 * rpm, 1e-9);
  }
  g_assert_cmpfloat (x_mm, ==, 0.0);
}

static void test_arc_keeps_its_shape (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("X30|G96 S100 M3|G18 G2 X30 Y6 I-10 P2 F9");
  swarf_test_recorder_run (recorder);
  double length_mm = 0.0;
  for (guint i = 0; i < recorder->ops->len; i++) {
    const SwarfOp *op = swarf_test_recorder_get_op (recorder, i);
    if (op->kind != SWARF_OP_MOVE || op->place.line < 3)
      continue;
    double part_mm = swarf_move_get_length_mm (&op->move);
    double share = (length_mm + part_mm / 2.0) / hypot (40.0 * G_PI, 6.0);
    SwarfPoint middle = swarf_move_get_point (&op->move, 0.5);
    g_assert_cmpfloat_with_epsilon (middle.axis[SWARF_AXIS_X], 20.0 + 10.0 * cos (4.0 * G_PI * share), 1e-6);
    g_assert_cmpfloat_with_epsilon (middle.axis[SWARF_AXIS_Y], 6.0 * share, 1e-6);
    g_assert_cmpfloat_with_epsilon (middle.axis[SWARF_AXIS_Z], 10.0 * sin (4.0 * G_PI * share), 1e-6);
    length_mm += part_mm;
  }
  g_assert_cmpfloat_with_epsilon (length_mm, hypot (40.0 * G_PI, 6.0), 1e-6);
}

/* 100 m / (2 π r) at 50 mm and at 25 mm; the step to 49 mm is too small to stop for. */
static void test_device_changes_only_at_rest (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("X50|G96 S100 M3|G1 X49 F9|X25|X0");
  recorder->job.missing_abilities = SWARF_CAN_TRIM_SPINDLE;
  swarf_test_expect (recorder, "rapid X50|spindle cw 318.31|feed X49 F9|feed X25 F9|spindle cw 636.62|feed F9");
}

static void test_ends_with_the_spindle_on (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("M3 M8 S5|M60|X1");
  recorder->job.dialect = SWARF_DIALECT_EDING;
  recorder->job.is_mdi = FALSE;
  swarf_test_expect (recorder, "spindle cw 5|coolant flood");
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  swarf_test_add_runs (runs, G_N_ELEMENTS (runs));
  swarf_test_add_refusals (refusals, G_N_ELEMENTS (refusals));
  g_test_add_func ("/surface/facing", test_facing);
  g_test_add_func ("/surface/arc-keeps-its-shape", test_arc_keeps_its_shape);
  g_test_add_func ("/surface/device-changes-only-at-rest", test_device_changes_only_at_rest);
  g_test_add_func ("/m60/ends-with-the-spindle-on", test_ends_with_the_spindle_on);
  return g_test_run ();
}
