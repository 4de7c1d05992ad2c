/* What each code does. Every expectation is worked out by hand; swarf-test-recorder.h explains the notation. */
#include "core/gcode/swarf-test-recorder.h"

typedef struct {
  const char *path, *program, *expected;
  SwarfDialect dialect;
} Case;

static const Case cases[] = {
  { "/straight/starts-in-g0", "X1|Y2", "rapid X1|rapid X1 Y2" },
  { "/straight/modal", "G1 X1 F100|Y2|F50|Z-3|G0|X0", "feed X1 F100|feed X1 Y2 F100|feed X1 Y2 Z-3 F50|rapid Y2 Z-3" },
  { "/straight/nowhere", "G0 X0|X1|X1|G91 X0", "rapid X1" },
  { "/straight/g1-alone-needs-no-feed", "G1|F9|X1", "feed X1 F9" },
  { "/straight/incremental", "X5 Y5|G91 X1|X1 A-90|G90 X1",
    "rapid X5 Y5|rapid X6 Y5|rapid X7 Y5 A-90|rapid X1 Y5 A-90" },
  { "/straight/missing-axis-at-rest", "G0 X1 B0 C0", "rapid X1" },
  { "/straight/g80-goes-back", "G1 F9|G2 I1|G80|X1|G2 I1|G80 X2",
    "arc about X1 360 -Z F9|feed X1 F9|arc X1 about X2 360 -Z F9|feed X2 F9" },
  { "/straight/g80-beside-g0", "G1 F9|G0 G80 X1|X2", "rapid X1|rapid X2" },

  { "/units/inches", "G20|G1 X1 A90 F10", "feed X25.4 A90 F254" },
  { "/units/rotary-feed-is-in-degrees", "G20|G1 A90 F10", "feed A90 F10" },
  { "/units/position-stays", "X25.4|G20 G91 X1|G21 X1", "rapid X25.4|rapid X50.8|rapid X51.8" },
  { "/units/feed-keeps-its-speed", "G1 F254|G20|X1|F2|G21|X0", "feed X25.4 F254|feed F50.8" },
  { "/units/feed-on-the-same-line", "G20 F10|G1 X1|G21 F100 X0", "feed X25.4 F254|feed F100" },
  { "/units/g70-g71", "G70 X1|G71 X1", "rapid X25.4|rapid X1" },

  { "/arc/clockwise", "G2 X5 Y5 I5 F9", "arc X5 Y5 about X5 90 -Z F9" },
  { "/arc/anticlockwise", "G3 X5 Y5 I5 F9", "arc X5 Y5 about X5 270 +Z F9" },
  { "/arc/g18", "G18 G2 X5 Z5 I5 F9", "arc X5 Z5 about X5 270 -Y F9" },
  { "/arc/g19", "G19 G2 Y5 Z5 J5 F9", "arc Y5 Z5 about Y5 90 -X F9" },
  { "/arc/circle", "X0.1|G3 J2 F9|I-3|X0.1 Y0 I1",
    "rapid X0.1|arc X0.1 about X0.1 Y2 360 +Z F9|arc X0.1 about X-2.9 360 +Z F9|arc X0.1 about X1.1 360 +Z F9" },
  { "/arc/helix", "G2 X10 Z-3 A45 I5 P3 F9", "arc X10 Z-3 A45 about X5 900 -Z F9" },
  { "/arc/whole-turns", "G3 I5 P2 F9", "arc about X5 720 +Z F9" },
  { "/arc/incremental-end", "X1 Y1|G91 G2 X4 I2 F9", "rapid X1 Y1|arc X5 Y1 about X3 Y1 180 -Z F9" },
  { "/arc/absolute-centre", "G10 L2 P1 X100|X1|G90.1 G2 X5 I3 J0 F9|G91.1 X1 I-2",
    "rapid X101|arc X105 about X103 180 -Z F9|arc X101 about X103 180 -Z F9" },
  { "/arc/inches", "G20|G3 X1 I0.5 F1", "arc X25.4 about X12.7 180 +Z F25.4" },
  { "/arc/k0", "Z2|G2 X4 I2 J0 K0 F9", "rapid Z2|arc X4 Z2 about X2 Z2 180 -Z F9" },
  { "/arc/rounded-end", "G2 X10.028 I5 F9", "arc X10.028 about X5 180 -Z F9" },
  { "/arc/rounded-end-large", "G2 X200.09 I100 F9", "arc X200.09 about X100 180 -Z F9" },
  { "/arc/rounded-end-inches", "G20|G2 X1.0028 I0.5 F1", "arc X25.4711 about X12.7 180 -Z F25.4" },
  /* A 3-4-5 triangle: the chord of 8 spans 2 asin (4 / 5) = 106.2602 degrees. */
  { "/arc/radius-g2", "G2 X8 R5 F9", "arc X8 about X4 Y-3 106.2602 -Z F9" },
  { "/arc/radius-g3", "G3 X8 R5 F9", "arc X8 about X4 Y3 106.2602 +Z F9" },
  { "/arc/radius-long-way", "G2 X8 R-5 F9", "arc X8 about X4 Y3 253.7398 -Z F9" },
  { "/arc/radius-g18-helix", "G18 G2 X8 Y7 R5 F9", "arc X8 Y7 about X4 Z3 106.2602 -Y F9" },
  { "/arc/radius-g19", "G19 G3 Y8 R5 F9", "arc Y8 about Y4 Z3 106.2602 +X F9" },
  { "/arc/radius-half-circle", "X500.1|G2 X500.7 R0.3 F9", "rapid X500.1|arc X500.7 about X500.4 180 -Z F9" },
  { "/arc/radius-rounded-down", "G2 X10.002 R5 F9", "arc X10.002 about X5.001 180 -Z F9" },

  { "/drill/to-r", "Z10|G81 X1 Z-1 R2 F9|X3 Z-2|G80 Z5",
    "rapid Z10|rapid X1 Z10 exact|rapid X1 Z2 exact|feed X1 Z-1 F9 exact|rapid X1 Z2 exact|"
    "rapid X3 Z2 exact|feed X3 Z-2 F9 exact|rapid X3 Z2 exact|rapid X3 Z5" },
  { "/drill/to-start", "Z10|G98 G81 Z-1 R2 F9", "rapid Z10|rapid Z2 exact|feed Z-1 F9 exact|rapid Z10 exact" },
  { "/drill/from-below-r", "G98 G81 X1 Z-1 R2 F9",
    "rapid Z2 exact|rapid X1 Z2 exact|feed X1 Z-1 F9 exact|rapid X1 Z2 exact" },
  { "/drill/repeats", "Z10|G91 G99 G81 X5 Z-3 R-8 L2 F9",
    "rapid Z10|rapid X5 Z10 exact|rapid X5 Z2 exact|feed X5 Z-1 F9 exact|rapid X5 Z2 exact|"
    "rapid X10 Z2 exact|feed X10 Z-1 F9 exact|rapid X10 Z2 exact" },
  { "/drill/g18-inches-offset", "G10 L2 P1 Y-25.4|G18 G20 G61.1|G81 Y-1 R1 F1", "feed Y-50.8 F25.4 stop|rapid stop" },

  { "/offset/systems", "G10 L2 P2 X2|G10 L2 P6 X6|G10 L2 P9 X9|G55 X0|G59 X0|G59.3 X0|G54 X0",
    "rapid X2|rapid X6|rapid X9|rapid" },
  { "/offset/other-systems",
    "G10 L2 P3 X3|G10 L2 P4 X4|G10 L2 P5 X5|G10 L2 P7 X7|G10 L2 P8 X8|G56 X0|G57 X0|G58 X0|G59.1 X0|G59.2 X0",
    "rapid X3|rapid X4|rapid X5|rapid X7|rapid X8" },
  { "/offset/unnamed-axes-stay", "G10 L2 P1 X5 Y5 Z5|X1", "rapid X6" },
  { "/offset/active-system", "G55 G10 L2 P0 X5|X0|G54 X0", "rapid X5|rapid" },
  { "/offset/never-incremental", "G20 G91 G10 L2 P1 X1 A1|G10 L2 P1 X1|G90 X0 A0", "rapid X25.4 A1" },
  { "/offset/touch-off", "X7|G43 H1|G10 L20 P1 X2 Z3|X0 Z0", "rapid X7|rapid X5 Z-3" },
  { "/offset/touch-off-leaves-no-move", "X0.3|G10 L20 P0 X100.1|X100.1", "rapid X0.3" },
  { "/offset/rotation", "G10 L2 P1 X10 R90|X1 Y0|Y2|G91 X1|G3 X2 I1 F9",
    "rapid X10 Y1|rapid X8 Y1|rapid X8 Y2|arc X8 Y4 about X8 Y3 180 +Z F9" },
  { "/offset/rotated-g18", "G10 L2 P1 R90|G18 G3 X2 I1 F9", "arc Y2 about Y1 180 -X F9" },
  { "/offset/g92", "X5 Y5|G92 X1|X0 Y0|G92 X-1|X0", "rapid X5 Y5|rapid X4|rapid X5" },
  { "/offset/g92-in-every-system", "G10 L2 P2 X100|G92 X-1|G55 X0", "rapid X101" },
  { "/offset/g92-clear", "G92 X-4|G92.1|G92.3|X1", "rapid X1" },
  { "/offset/g92-suspend", "G92 X-4|G92.2|X1|G92.3|X1", "rapid X1|rapid X5" },
  { "/offset/g92-while-suspended", "G92 X-4|G92.2|G92 Y-1|X0 Y0", "rapid Y1" },
  { "/offset/g53-for-one-line", "F9|G10 L2 P1 X5|G43 H1|G53 X1 Z-1|X1|G20 G53 G1 Z1",
    "rapid X1 Z-1|rapid X6 Z-1|feed X6 Z25.4 F9" },

  { "/home/all-axes", "X1 Y2 Z3 A4|G28", "rapid X1 Y2 Z3 A4|rapid", SWARF_DIALECT_LINUXCNC },
  { "/home/by-way-of", "G10 L2 P1 Z1|X1 Y2|G1 F9|G28 Z5|X2", "rapid X1 Y2|rapid X1 Y2 Z6|rapid X1 Y2|feed X2 Y2 F9",
    SWARF_DIALECT_LINUXCNC },
  { "/home/z-only", "X1 Z-5|G0 G28 G91 Z0", "rapid X1 Z-5|rapid X1", SWARF_DIALECT_LINUXCNC },
  { "/home/stored", "X1|G28.1|X2|G30.1|G92 X50|G28|G30", "rapid X1|rapid X2|rapid X1|rapid X2",
    SWARF_DIALECT_LINUXCNC },

  { "/tool/change", "M3 S100 M8|T1|M6|M3", "spindle cw 100|coolant flood|spindle off 100|tool 1|spindle cw 100" },
  { "/tool/not-in-table", "M6 T9", "warning: Tool 9 is not in the tool table|tool 9" },
  { "/tool/empty-spindle", "T0 M6", "tool 0" },
  { "/tool/length", "G43 H1 X1|Z0|G43 H2 X0 Z0|G49 X0 Z0", "rapid X1|rapid X1 Z10|rapid X1 Z-2.5|rapid" },
  { "/tool/length-of-fitted-tool", "T1 M6|T2|G43 Z0|G43 H0 Z0", "tool 1|rapid Z10|rapid" },
  { "/tool/change-keeps-offset", "G43 H1|T3 M6|Z0", "tool 3|rapid Z10" },
  { "/tool/given-length", "G43 H2|G20 G43.1 Z1|X0 Z0", "rapid X1 Z25.4" },

  { "/spindle/only-changes", "S100|M3|M3 S100|S200|M4|M5|M5|S300",
    "spindle cw 100|spindle cw 200|spindle ccw 200|spindle off 200" },
  { "/spindle/no-speed-up-before-stop", "M3 S1|S900 M5|M3 S1|S900 M6",
    "spindle cw 1|spindle off 900|spindle cw 1|spindle off 900|tool 0" },
  { "/coolant/both", "M7|M8|M8|M9|M9|M8|M7",
    "coolant mist|coolant mist flood|coolant|coolant flood|coolant mist flood" },

  { "/corner/modes", "G61 X1|G61.1 X2|G20 G64 P0.01 Q0.02 X0|G64 X1",
    "rapid X1 exact|rapid X2 stop|rapid within 0.254|rapid X25.4" },
  { "/override/off-and-on", "M49 X1|M48 X2", "rapid X1 fixed|rapid X2" },
  { "/program/dwell", "G4 P0.25|G4 P0", "dwell 0.25|dwell 0" },
  { "/program/dwell-in-arc-mode", "G2 I1 F9|G4 P2", "arc about X1 360 -Z F9|dwell 2" },
  { "/program/pauses", "M0|M1", "pause|optional pause" },
  { "/program/m2", "M3 M7 S1|M2|X1", "spindle cw 1|coolant mist|spindle off 1|coolant" },
  { "/program/m30", "X1 M30|not read", "rapid X1" },
  { "/program/preamble", "O1001 (name)|N10 G0 G8 G15 G17 G40 G49 G50 G69 G80 G90 G90 G94 G97 G98|X1", "rapid X1" },
  { "/program/percent", "(head)|%|X1|%| |", "rapid X1" },
  { "/program/percent-only-at-the-end", "X1|%", "rapid X1" },
  { "/program/lines-after-percent", "%|X1|%|X2",
    "rapid X1|warning: “%” ends the program here, so the lines after it do not run" },
  { "/program/slash-runs", "/X1", "rapid X1" },
  { "/program/order", "M0 X1 G1 G91 G43 G20 P2 G4 M8 M3 M6 T1 S5 F1 (MSG, go)",
    "info: go|tool 1|spindle cw 5|coolant flood|dwell 2|feed X25.4 F25.4|pause" },
};

static void test_case (gconstpointer data) {
  const Case *c = data;
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new (c->program);
  recorder->job.dialect = c->dialect;
  swarf_test_recorder_run (recorder);
  g_assert_no_error (recorder->error);
  g_autofree char *description = swarf_test_recorder_describe (recorder);
  g_assert_cmpstr (description, ==, c->expected);

  SwarfPoint position = { 0 };
  for (guint i = 0; i < recorder->ops->len; i++) {
    const SwarfOp *op = swarf_test_recorder_get_op (recorder, i);
    if (op->kind == SWARF_OP_MOVE) {
      g_assert_true (swarf_point_equal (&op->move.from, &position));
      position = op->move.to;
    }
  }
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_case);
  return g_test_run ();
}
