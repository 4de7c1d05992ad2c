/* Cutter compensation. The expectations are worked out by hand or, for LinuxCNC's habits, are the output of rs274. */
#include "core/gcode/swarf-test-cut.h"
#include "core/path/swarf-guard.h"
#include "support/swarf-test-support.h"

/* The tool's radius is 1. */
#define LEFT "G1 F9 G41 D4|"
#define RIGHT "G1 F9 G42 D4|"
#define OFF "|G40"
#define WHILE_ON "while cutter compensation is on"

static const SwarfTestCut cuts[] = {
  { "/corner/inside", LEFT "X10|Y10" OFF, "feed X9 Y1 F9|feed X9 Y10 F9", LINUXCNC },
  { "/corner/outside", RIGHT "X10|Y10 F5" OFF, "feed X10 Y-1 F9|arc X11 about X10 90 +Z F5|feed X11 Y10 F5", LINUXCNC },
  { "/corner/rapid-cuts-across", RIGHT "X10|G0 Y10" OFF, "feed X10 Y-1 F9|rapid X11|rapid X11 Y10", LINUXCNC },
  { "/corner/turns-back", LEFT "X10|X0" OFF, "feed X10 Y1 F9|arc X10 Y-1 about X10 180 -Z F9|feed Y-1 F9", LINUXCNC },
  { "/corner/almost-turns-back", LEFT "X10|X0 Y0.3" OFF,
    "feed X10 Y1 F9|warning: The path almost turns back on itself, so the tool goes round the outside of this corner "
    "and cuts both of its sides|arc X9.97 Y-0.9996 about X10 181.7184 -Z F9|feed X-0.03 Y-0.6996 F9",
    LINUXCNC },
  { "/corner/slight", LEFT "X10|X20 Y-0.01" OFF, "feed X10 Y1 F9|feed X20.001 Y0.99 F9", LINUXCNC },
  { "/corner/exact-fit", LEFT "X10|Y2|X0" OFF, "feed X9 Y1 F9|feed Y1 F9", LINUXCNC },
  /* The offset line meets a circle of radius 4 at 5 + √15. */
  { "/corner/line-into-circle", LEFT "X10|G3 I-5" OFF, "feed X8.873 Y1 F9|arc X9 about X5 345.5225 +Z F9", LINUXCNC },
  { "/corner/cusp", LEFT "X10|G2 X15 Y5 I5|G2 X20 Y0 J-5|G2 X25 Y5 I5" OFF,
    "feed X9.0839 Y1 F9|arc X15 Y6 about X15 80.4059 -Z F9|arc X20 Y3.3166 about X15 56.4427 -Z F9|"
    "arc X25 Y6 about X25 56.4427 -Z F9",
    LINUXCNC },
  { "/arc/helix", LEFT "X10|G3 J5 P2 Z-2|G1 X20" OFF,
    "feed X10 Y1 F9|arc X10 Y1 Z-2 about X10 Y5 720 +Z F9|feed X20 Y1 Z-2 F9", LINUXCNC },
  { "/between/all-moves-to-the-corner", LEFT "X10|Z-1|M8|A5|G4 P1|Y10|G0 Z3" OFF,
    "feed X9 Y1 F9|feed X9 Y1 Z-1 F9|coolant flood|feed X9 Y1 Z-1 A5 F9|dwell 1|feed X9 Y10 Z-1 A5 F9|"
    "rapid X9 Y10 Z3 A5",
    LINUXCNC },
  { "/between/program-end", LEFT "X10|M8|M2",
    "feed X10 Y1 F9|coolant flood|coolant|"
    "warning: Cutter compensation ends here: it does not last to the next typed command",
    LINUXCNC },

  { "/entry/arc", LEFT "G3 X5 Y-5 I5" OFF, "arc X5 Y-4 about X5 Y1.125 77.3196 +Z F9", LINUXCNC },
  /* A 3-4-5 triangle: the tool goes 4, and is then 3 from the point. */
  { "/entry/tangent", "G1 F9 G41.1 D6|X5" OFF, "feed X3.2 Y2.4 F9", EDING },
  { "/entry/warns-of-a-guess", LEFT "X10" OFF,
    "warning: G41 differs between controls, and nothing shows which this program is for. It is read as LinuxCNC reads "
    "it|feed X10 Y1 F9" },
  { "/entry/again", LEFT "X10|G40|G42 D4|X20" OFF, "feed X10 Y1 F9|feed X20 Y-1 F9", LINUXCNC },
  { "/entry/with-tool-length", "G1 F9 G41 D4 G43 H1 X10 Z0" OFF, "feed X10 Y1 Z10 F9", LINUXCNC },
  { "/exit/to-the-contour", LEFT "X10|G40|Z5", "feed X10 Y1 F9|feed X10 Z5 F9", LINUXCNC },
  { "/exit/from-the-tool", LEFT "X10|G40|Z5", "feed X9.9 Y0.995 F9|feed X9.9 Y0.995 Z5 F9", MACH3 },
  { "/exit/same-point", LEFT "X10|G40 X10 Y0", "feed X10 Y1 F9|feed X10 F9", LINUXCNC },
  { "/exit/tool-change", LEFT "X10|G40|T4 M6|Z5", "feed X10 Y1 F9|tool 4|feed X10 Y1 Z5 F9", LINUXCNC },
  { "/exit/then-waits", LEFT "X10|G40|G38.3 Z-1", "feed X9.9 Y0.995 F9|touch feed X9.9 Y0.995 Z-1 F9", MACH3 },
  { "/exit/parameter", "G42 D0|X[#<_ccomp> / 10]|G40|X[#<_ccomp> / 10]", "rapid X42|rapid X40" },
  { "/exit/when-off", "G40|G40 X1", "rapid X1" },

  { "/size/in-the-spindle", "T4 M6|G41 X10" OFF, "tool 4|rapid X10 Y1", LINUXCNC },
  { "/size/empty-spindle", "G41 X10" OFF,
    "warning: No tool is in the spindle, so G41 takes the radius as 0|rapid X10" },
  { "/size/zero", "G41 D0 Z1|X10|Y10" OFF, "rapid Z1|rapid X10 Z1|rapid X10 Y10 Z1" },
  { "/size/worn", "G41 D6 X10" OFF, "rapid X10 Y0.9", LINUXCNC },
  { "/size/negative", "G41 D7 X10" OFF, "rapid X10 Y-1", LINUXCNC },
  { "/size/inches", "G20 G42.1 D0.5 X1" OFF, "rapid X25.4 Y-6.35", LINUXCNC },
  { "/size/radius", "G42 P3 X5" OFF, "rapid X3.2 Y-2.4", MACH3 },
  { "/size/radius-means-mach3", "G42 P3 X5|G40|Z1", "rapid X3.2 Y-2.4|rapid X3.2 Y-2.4 Z1" },
  { "/size/wizard", "G41 D1.5 X2.5" OFF,
    "warning: D1.5 is no tool number, so it is read as the tool's radius, as Mach3's wizards write it|rapid X1.6 "
    "Y1.2" },
  { "/size/selected", "T4|G41 X10" OFF, "rapid X9.9 Y0.995", MACH3 },
  { "/size/outlasts-the-tool", "G1 F9 G41.1 D6|X5|T4 M6" OFF, "feed X3.2 Y2.4 F9|tool 4", EDING },

  { "/frame/turned", "G10 L2 P1 R90|" LEFT "X10|Y10" OFF, "feed X-1 Y9 F9|feed X-10 Y9 F9", LINUXCNC },
  { "/frame/mirrored-and-scaled", "G51 X-2 Y2|" LEFT "X10|Y10" OFF, "feed X-19 Y0.9512 F9|feed X-19 Y20 F9", MACH3 },
  { "/lathe/by-table", "G18 G42 D5 Z10" OFF, "rapid X-2 Z9", LINUXCNC },
  { "/lathe/negative", "G18 G41.1 D-2 L2 Z10" OFF, "rapid X-2 Z9", LINUXCNC },
  { "/lathe/entry-arc", "F9 G18 G41.1 D2 L2|G3 X-5 Z5 K5" OFF,
    "feed X-1 Z-1 F9|arc X-5 Z4 about X0.125 Z4 77.3196 +Y F9", LINUXCNC },
  { "/lathe/given-size", "T5 M6|G18 G41.1 D2 Z10" OFF, "tool 5|rapid X1 Z10", LINUXCNC },
  { "/lathe/given-size-keeps-tip", "T5 M6|G18 G41.1 D6 Z5" OFF, "tool 5|rapid X-0.6 Z0.2", EDING },
  { "/lathe/no-tip-on-a-mill", "G41 D5 X10" OFF, "rapid X10 Y1", LINUXCNC },

  /* The shapes that the manuals teach with, in figures of our own. */
  { "/lesson/line-and-arc-lead-in", "X-6 Y8|G1 F9 G42 D4 X-3|G2 X0 Y5 R3|G1 Z-1|G3 X5 Y0 R5|G1 X20" OFF,
    "rapid X-6 Y8|feed X-3 Y7 F9|arc X-1 Y5 about X-3 Y5 90 -Z F9|feed X-1 Y5 Z-1 F9|"
    "arc X5 Y-1 Z-1 about X5 Y5 Z-1 90 +Z F9|feed X20 Y-1 Z-1 F9",
    LINUXCNC },
  /* The entry turns by asin (1 / 2), and a corner of that angle turns it back. */
  { "/lesson/general-entry", "Y4|" LEFT "Y2|G3 X2 Y0 I2|G2 X4 Y-2 J-2" OFF,
    "rapid Y4|feed X0.866 Y2.5 F9|arc X1 Y2 about Y2 30 -Z F9|arc X2 Y1 about X2 Y2 90 +Z F9|"
    "arc X5 Y-2 about X2 Y-2 90 -Z F9",
    EDING },
  { "/lesson/entry-at-a-corner", "G1 F9 G41.1 D6|X5|Y-9" OFF,
    "feed X3.2 Y2.4 F9|arc X8 about X5 126.8699 -Z F9|feed X8 Y-9 F9", EDING },
  { "/lesson/undersized-tool", "Y4|G1 F9 G41 D7|Y2|G3 X2 Y0 I2" OFF,
    "rapid Y4|feed X-0.866 Y2.5 F9|arc X-1 Y2 about Y2 30 +Z F9|arc X2 Y-1 about X2 Y2 90 +Z F9", EDING },
  { "/lesson/turning-in-diameters", "G18 G7 X-12 Z8|G1 F9 G42.1 D2 Z6|G2 X0 Z0 I6|G1 X10" OFF,
    "rapid X-6 Z8|feed X-5.134 Z6.5 F9|arc X-5 Z6 about X-6 Z6 30 +Y F9|arc Z1 about Z6 90 -Y F9|feed X5 Z1 F9",
    EDING },
  { "/lesson/outline", "X-5|G1 F9 G42 P1|X0|X8|Y6|X0 Y0" OFF,
    "rapid X-5|feed X-0.2 Y-0.9798 F9|arc Y-1 about 11.537 +Z F9|feed X8 Y-1 F9|arc X9 about X8 90 +Z F9|feed X9 Y6 F9|"
    "arc X7.4 Y6.8 about X8 Y6 126.8699 +Z F9|feed X-0.6 Y0.8 F9",
    MACH3 },
  { "/lesson/opening", "X4|G1 F9 G41 P1|X8|Y6|X0 Y0|X4" OFF,
    "rapid X4|feed X7 Y0.7746 F9|feed X7 Y4 F9|feed X3 Y1 F9|feed X4 Y1 F9", MACH3 },

  { "/gouge/step", LEFT "X10|Y0.5|X20", "without gouging", LINUXCNC, 3 },
  { "/gouge/slot", LEFT "X10|Y1.5|Z-1|X0", "radius 1 cannot follow", LINUXCNC, 3 },
  { "/gouge/short-arc", LEFT "X10|G3 X9.9 Y0.995 I-5", "without gouging", LINUXCNC, 3 },
  { "/gouge/arcs-never-meet", LEFT "X10|G3 X10 Y0 I-1.5", "without gouging", LINUXCNC, 3 },
  { "/gouge/tight-arc", LEFT "X10|G3 X11 Y1 J1", "does not fit inside this arc", LINUXCNC, 3 },
  { "/gouge/tight-curve-of-lines", LEFT "X10|G91 X0.01 Y0.0004|X0.01 Y0.0008", "without gouging", LINUXCNC, 4 },
  { "/gouge/short-entry", LEFT "X1", "must end more than the tool's radius", EDING, 2 },
  { "/gouge/plunge-as-entry", LEFT "Z-1", "in the plane of G17", LINUXCNC, 2 },
  { "/gouge/flat-entry-arc", LEFT "G3 X2.5 Y0.6699 J5", "turns too little", EDING, 2 },
  { "/refuse/on-twice", LEFT "G42 D4", "already on", EDING, 2 },
  { "/refuse/two-sides", "G41 G42", "cannot be on the same line", EDING, 1 },
  { "/refuse/yz", "G19 G41 D4", "needs the plane of G17 or G18", EDING, 1 },
  { "/refuse/to-xz", LEFT "G18", "The plane cannot change", EDING, 2 },
  { "/refuse/to-yz", LEFT "X10|G19 Y5", "The plane cannot change", EDING, 3 },
  { "/refuse/units", LEFT "G20", "The units cannot change", EDING, 2 },
  { "/refuse/g92", LEFT "G92 X1", "Offsets, scale and rotation cannot change", EDING, 2 },
  { "/refuse/system", LEFT "G55", WHILE_ON, EDING, 2 },
  { "/refuse/rotation", LEFT "G10 L2 P1 R5", WHILE_ON, LINUXCNC, 2 },
  { "/refuse/tool-length", LEFT "G43 H1", WHILE_ON, LINUXCNC, 2 },
  { "/refuse/g28", LEFT "G28", "G28 cannot be used " WHILE_ON, LINUXCNC, 2 },
  { "/refuse/g30", LEFT "G30 Z1", "G30 cannot be used", LINUXCNC, 2 },
  { "/refuse/g53", LEFT "G53 X9", "G53 cannot be used", EDING, 2 },
  { "/refuse/probe", LEFT "G38.2 X9", "cutter compensation", EDING, 2 },
  { "/refuse/tool-change", LEFT "T1 M6", "M6 cannot be used", LINUXCNC, 2 },
  { "/refuse/arc-after-g40", LEFT "X10|G40|G2 X20 I5", "must be straight", LINUXCNC, 4 },
  { "/refuse/lone-d", "G40 D1", "uses the word D1", EDING, 1 },
  { "/refuse/two-ds", "G41 D1 D2", "two D words", EDING, 1 },
  { "/refuse/negative-d", "G41 D-1", "D-1 must be a whole number", EDING, 1 },
  { "/refuse/fraction", "G41 D1.5", "D1.5 must be a whole number", EDING, 1 },
  { "/refuse/unknown-tool", "G41 D300", "diameter of tool 300, which is not in the tool table", EDING, 1 },
  { "/refuse/unknown-tool-in-spindle", "T9 M6|G42", "diameter of tool 9", LINUXCNC, 2 },
  { "/refuse/radius", "G41 P1", "use G41.1", LINUXCNC, 1 },
  { "/refuse/which-tool", "T4 M6|T6|G41", "say with D", MACH3, 3 },
  { "/refuse/no-diameter", "G41.1", "G41.1 needs the word D", LINUXCNC, 1 },
  { "/refuse/orientation-on-a-mill", "G41.1 D1 L2", "needs the plane of G18", LINUXCNC, 1 },
  { "/refuse/orientation", "G18 G41.1 D1 L10", "L10 must be a whole number from 0 to 9", LINUXCNC, 1 },
};

/* Where the nose's centre goes to X1 Z10. */
static void test_orientations (void) {
  static const char *const ends[] = { "rapid X1 Z10", "rapid Z11", "rapid Z9",    "rapid X2 Z9",  "rapid X2 Z11",
                                      "rapid X1 Z11", "rapid Z10", "rapid X1 Z9", "rapid X2 Z10", "rapid X1 Z10" };
  for (guint i = 0; i < G_N_ELEMENTS (ends); i++) {
    g_autofree char *program = g_strdup_printf ("G18 G41.1 D2 L%u Z10" OFF, i);
    g_autoptr (SwarfTestRecorder) recorder = swarf_test_cut_new_recorder (program, LINUXCNC);
    swarf_test_expect (recorder, ends[i]);
  }
}

/* A right angle is within the limit of two radii; turning back is not. */
static void test_mitres (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_cut_new_recorder (RIGHT "X10|Y10|Y5" OFF, LINUXCNC);
  recorder->job.profile->outside_corners = SWARF_OUTSIDE_MITRED;
  swarf_test_expect (recorder, "feed X10 Y-1 F9|feed X11 Y-1 F9|feed X11 F9|feed X11 Y10 F9|feed X11 Y12 F9|"
                               "feed X9 Y12 F9|feed X9 Y10 F9|feed X9 Y5 F9");
}

/* The contour of /lesson/turning-in-diameters as an Eding CNC lathe has it: no G18, and G41 and G3 for G42 and G2. */
static void test_eding_lathe (void) {
  static const char *const programs[] = { "G7 X-12 Z8|G1 F9 G41.1 D2 Z6|G3 X0 Z0 I6|G1 X10" OFF,
                                          "X-6 Z8|G1 F9 G41.1 D2 Z6|G3 X0 Z0 R6|G1 X5" OFF };
  for (gsize i = 0; i < G_N_ELEMENTS (programs); i++) {
    g_autoptr (SwarfTestRecorder) recorder = swarf_test_cut_new_recorder (programs[i], EDING);
    recorder->job.profile->is_lathe = TRUE;
    swarf_test_expect (recorder, "rapid X-6 Z8|feed X-5.134 Z6.5 F9|arc X-5 Z6 about X-6 Z6 30 +Y F9|"
                                 "arc Z1 about Z6 90 -Y F9|feed X5 Z1 F9");
  }
}

static void test_window_is_bounded (void) {
  g_autoptr (GString) program = g_string_new (LEFT "X10");
  for (int i = 0; i < 2000; i++)
    g_string_append (program, "|G4 P1");
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_cut_new_recorder (program->str, LINUXCNC);
  swarf_test_recorder_run (recorder);
  swarf_assert_contains (recorder->error->message, "more than 1000 operations");
  g_assert_cmpuint (recorder->place.line, ==, 2 + 1001);
}

static void test_held_move_keeps_its_line (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_cut_new_recorder (LEFT "X99999|M8|Y10" OFF, LINUXCNC);
  SwarfGuard guard = { .next = &recorder->sink, .profile = recorder->job.profile };
  swarf_guard_init (&guard);
  g_autoptr (SwarfInterp) interp = swarf_interp_new (&recorder->job, &guard.sink);
  while (swarf_interp_step (interp, &recorder->error) == SWARF_STEP_MORE)
    continue;
  swarf_assert_contains (recorder->error->message, "past the end of its travel");
  g_assert_cmpuint (swarf_interp_get_place (interp).line, ==, 2);
}

/* Facing towards a shoulder: the speed rises on the way in, and the last part stops short of the shoulder. */
static void test_surface_speed (void) {
  g_autoptr (SwarfTestRecorder) recorder =
      swarf_test_cut_new_recorder ("G18 X40|G96 S100 M3|G1 F9 G41.1 D2 X10|Z5" OFF, LINUXCNC);
  swarf_test_cut_run (recorder);
  double rpm = 0.0;
  double least_x_mm = 40.0;
  for (guint i = 0; i < recorder->ops->len; i++) {
    const SwarfOp *op = swarf_test_recorder_get_op (recorder, i);
    if (op->kind == SWARF_OP_SPINDLE)
      rpm = op->spindle.rpm;
    if (op->kind != SWARF_OP_MOVE || op->move.kind != SWARF_MOVE_FEED)
      continue;
    double x_mm = op->move.to.axis[SWARF_AXIS_X];
    least_x_mm = MIN (least_x_mm, x_mm);
    g_assert_cmpfloat_with_epsilon (2.0 * G_PI * x_mm * rpm / 1000.0, 100.0, 12.0);
  }
  g_assert_cmpfloat_with_epsilon (least_x_mm, 11.0, 1e-9);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  swarf_test_cut_add_all (cuts, G_N_ELEMENTS (cuts));
  g_test_add_func ("/lathe/orientations", test_orientations);
  g_test_add_func ("/lathe/surface-speed", test_surface_speed);
  g_test_add_func ("/corner/mitres", test_mitres);
  g_test_add_func ("/between/window-is-bounded", test_window_is_bounded);
  g_test_add_func ("/between/held-move-keeps-its-line", test_held_move_keeps_its_line);
  g_test_add_func ("/lesson/eding-lathe", test_eding_lathe);
  return g_test_run ();
}
