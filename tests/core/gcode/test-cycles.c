/* The hole cycles. The expectations follow the steps in Eding CNC's manual, and for LinuxCNC the output of rs274. */
#include "core/gcode/swarf-test-cut.h"

#define ABOVE "Z10 F9|"
#define TO_R "rapid Z10|rapid X1 Z10 exact|rapid X1 Z1 exact|"
#define TURN "info: When the spindle has stopped, turn it so that the tool fits through the hole, and resume|pause|"

static const SwarfTestCut cuts[] = {
  { "/drill/absolute", "X1 Y2 Z3 F9|G90 G98 G81 X4 Y5 Z1.5 R2.8",
    "rapid X1 Y2 Z3|rapid X4 Y5 Z3 exact|rapid X4 Y5 Z2.8 exact|feed X4 Y5 Z1.5 F9 exact|rapid X4 Y5 Z3 exact", EDING },
  { "/drill/incremental-row", "X1 Y2 Z3 F9|G91 G98 G81 X4 Y5 Z-0.6 R1.8 L3",
    "rapid X1 Y2 Z3|rapid X1 Y2 Z4.8 exact|rapid X5 Y7 Z4.8 exact|feed X5 Y7 Z4.2 F9 exact|rapid X5 Y7 Z4.8 exact|"
    "rapid X9 Y12 Z4.8 exact|feed X9 Y12 Z4.2 F9 exact|rapid X9 Y12 Z4.8 exact|"
    "rapid X13 Y17 Z4.8 exact|feed X13 Y17 Z4.2 F9 exact|rapid X13 Y17 Z4.8 exact",
    EDING },
  { "/drill/same-place-twice", "F9 G81 Z-1 R0 L2", "feed Z-1 F9 exact|rapid exact|feed Z-1 F9 exact|rapid exact" },
  { "/drill/yz-plane", "F9 G19 G81 X-1 Y2 Z3 R0", "rapid Y2 Z3 exact|feed X-1 Y2 Z3 F9 exact|rapid Y2 Z3 exact" },
  { "/drill/rotary-stays", "A5 F9|G81 Z-1 R0 A5", "rapid A5|feed Z-1 A5 F9 exact|rapid A5 exact" },
  { "/drill/turned-frame", "G10 L2 P1 R90|F9 G81 X2 Z-1 R0", "rapid Y2 exact|feed Y2 Z-1 F9 exact|rapid Y2 exact" },
  { "/drill/mirrored", "G51 X-1 Z-2|F9 G81 X3 Z-1 R0", "rapid X-3 exact|feed X-3 Z2 F9 exact|rapid X-3 exact", MACH3 },
  { "/drill/ring", "X2 F9|G91 G81 ^90 Z-1 R0 L2",
    "rapid X2|rapid Y2 exact|feed Y2 Z-1 F9 exact|rapid Y2 exact|rapid X-2 exact|feed X-2 Z-1 F9 exact|"
    "rapid X-2 exact" },
  { "/drill/start-outlasts-the-code", ABOVE "G81 X1 Z0 R1|G98 G82 Z0 R1 P0",
    TO_R "feed X1 F9 exact|rapid X1 Z1 exact|rapid X1 Z10 exact|rapid X1 Z1 exact|feed X1 F9 exact|rapid X1 Z10 exact",
    LINUXCNC },
  { "/drill/r-from-first-hole", "F9 G91 G81 Z-1 R-1|X1",
    "rapid Z-1 exact|feed Z-2 F9 exact|rapid Z-1 exact|rapid X1 Z-1 exact|feed X1 Z-2 F9 exact|rapid X1 Z-1 exact",
    LINUXCNC },
  { "/drill/r-from-each-line", "F9 G91 G81 Z-1 R-1|X1",
    "rapid Z-1 exact|feed Z-2 F9 exact|rapid Z-1 exact|rapid X1 Z-1 exact|rapid X1 Z-2 exact|feed X1 Z-3 F9 exact|"
    "rapid X1 Z-2 exact",
    EDING },
  { "/drill/rises-before-it-travels", ABOVE "G81 X1 Z0 R1|X2 R3",
    TO_R "feed X1 F9 exact|rapid X1 Z1 exact|rapid X1 Z3 exact|rapid X2 Z3 exact|feed X2 F9 exact|rapid X2 Z3 exact",
    EDING },
  { "/dwell/sticky", "F9 G82 Z-1 R0 P2|X1",
    "feed Z-1 F9 exact|dwell 2|rapid exact|rapid X1 exact|feed X1 Z-1 F9 exact|dwell 2|rapid X1 exact" },

  { "/peck/to-r", ABOVE "G98 G83 X1 Z-1 R1 Q1.2",
    TO_R "feed X1 Z-0.2 F9 exact|rapid X1 Z1 exact|rapid X1 Z0.054 exact|feed X1 Z-1 F9 exact|rapid X1 Z10 exact",
    LINUXCNC },
  { "/peck/to-start", ABOVE "G98 G83 X1 Z-1 R1 Q1.2",
    TO_R "feed X1 Z-0.2 F9 exact|rapid X1 Z10 exact|rapid X1 Z0.054 exact|feed X1 Z-1 F9 exact|rapid X1 Z10 exact",
    EDING },
  { "/peck/one-is-enough", "F9 G83 Z-1 R0 Q1", "feed Z-1 F9 exact|rapid exact" },
  { "/peck/no-empty-peck", "F9 G73 Z-0.8 R-0.6 Q0.1",
    "rapid Z-0.6 exact|feed Z-0.7 F9 exact|rapid Z-0.446 exact|feed Z-0.8 F9 exact|rapid Z-0.6 exact" },
  { "/peck/chips-in-inches", "G20|F1 G73 Z-2 R0 Q1",
    "feed Z-25.4 F25.4 exact|rapid Z-25.146 exact|feed Z-50.8 F25.4 exact|rapid exact", LINUXCNC },
  { "/peck/chips-by-q", "F9 G73 Z-3 R0 Q2",
    "feed Z-2 F9 exact|rapid exact|rapid Z-1.746 exact|feed Z-3 F9 exact|rapid exact", EDING },

  { "/tap/right", "S100 M3 F9|G84 Z-1 R0 P2|G1 X1",
    "spindle cw 100|feed Z-1 F9 exact fixed|spindle off 100|spindle ccw 100|dwell 2|feed F9 exact fixed|"
    "spindle off 100|spindle cw 100|feed X1 F9",
    LINUXCNC },
  { "/tap/left", "S100 M4 F9|G74 Z-1 R0",
    "spindle ccw 100|feed Z-1 F9 exact fixed|spindle off 100|spindle cw 100|feed F9 exact fixed|spindle off 100|"
    "spindle ccw 100",
    MACH3 },
  { "/tap/feed-is-pitch", "S600 M3 F1|G84 Z-1 R0",
    "spindle cw 600|feed Z-1 F600 pitch 1 exact fixed|spindle off 600|spindle ccw 600|feed F600 pitch 1 exact fixed|"
    "spindle off 600|spindle cw 600",
    EDING },

  { "/ream/to-r", ABOVE "G98 G85 X1 Z0 R1", TO_R "feed X1 F9 exact|feed X1 Z1 F9 exact|rapid X1 Z10 exact", LINUXCNC },
  { "/ream/to-start", ABOVE "G98 G85 X1 Z0 R1", TO_R "feed X1 F9 exact|feed X1 Z10 F9 exact", EDING },
  { "/bore/stop", "S5 M4 F9|G86 Z-1 R0 P1",
    "spindle ccw 5|feed Z-1 F9 exact|dwell 1|spindle off 5|rapid exact|spindle ccw 5" },
  { "/bore/back", "S5 M3 F9|G91 G87 Z-5 R0 I1 J2 K3",
    "spindle cw 5|rapid X1 Y2 exact|spindle off 5|" TURN "rapid X1 Y2 Z-5 exact|rapid Z-5 exact|spindle cw 5|"
    "feed Z-2 F9 exact|feed Z-5 F9 exact|spindle off 5|" TURN "rapid X1 Y2 Z-5 exact|rapid X1 Y2 exact|rapid exact|"
    "spindle cw 5" },
  { "/bore/pause", "S5 M3 F9|G88 Z-1 R0 P1",
    "spindle cw 5|feed Z-1 F9 exact|dwell 1|spindle off 5|"
    "info: The bore is at its depth. Resume to take the tool straight out|pause|rapid exact|spindle cw 5" },
  { "/bore/feed-out", ABOVE "G98 G89 X1 Z0 R1 P1", TO_R "feed X1 F9 exact|dwell 1|feed X1 Z10 F9 exact" },

  { "/refuse/no-place", "F9 G81 Z-1 R0|G81 A0", "G81 needs X, Y or Z", .error_line = 2 },
  { "/refuse/new-code-forgets", "F9 G81 Z-1 R0|G85 X1", "G85 needs R and Z", .error_line = 2 },
  { "/refuse/no-bottom-xz", "F9 G18 G81 Z-1 R0", "needs R and Y", .error_line = 1 },
  { "/refuse/no-bottom-yz", "F9 G19 G81 Z-1 R0", "needs R and X", .error_line = 1 },
  { "/refuse/upside-down-xz", "F9 G18 G81 Y1 R0", "(Y) is above", .error_line = 1 },
  { "/refuse/upside-down-yz", "F9 G19 G81 X1 R0", "(X) is above", .error_line = 1 },
  { "/refuse/half-a-repeat", "F9 G81 Z-1 R0 L1.5", "L1.5 must be a whole number", .error_line = 1 },
  { "/refuse/inverse-time", "G93|G81 Z-1 R0 F9", "inverse time", .error_line = 2 },
  { "/refuse/compensation", "G41 D4|G81 X9 Z-1 R1 F9", "G81 cannot be used while cutter comp", .error_line = 2 },
  { "/refuse/no-dwell", "F9 G82 Z-1 R0", "G82 needs the word P", .error_line = 1 },
  { "/refuse/negative-dwell", "F9 G89 Z-1 R0 P-1", "P-1 must not be negative", .error_line = 1 },
  { "/refuse/no-peck", "F9 G83 Z-1 R0", "G83 needs the word Q", .error_line = 1 },
  { "/refuse/zero-peck", "F9 G83 Z-1 R0 Q0", "(Q) must be above zero", .error_line = 1 },
  { "/refuse/negative-peck", "F9 G73 Z-1 R0 Q-1", "(Q) must be above zero", .error_line = 1 },
  { "/refuse/endless-pecks", "F9 G83 Z-99 R0 Q0.000000000001", "more than 20000 pecks", .error_line = 1 },
  { "/refuse/repeated-pecks", "F9 G83 Z-3 R0 Q1 L7000", "more than 20000 pecks", .error_line = 1 },
  { "/refuse/bore-at-rest", "F9 G86 Z-1 R0 P0", "G86 needs the spindle to be turning", .error_line = 1 },
  { "/refuse/tap-backwards", "S9 M4|F9 G84 Z-1 R0", "turn clockwise (M3)", .error_line = 2 },
  { "/refuse/left-tap-forwards", "S9 M3|F9 G74 Z-1 R0", "turn anticlockwise (M4)", .error_line = 2 },
  { "/refuse/tap-feed-per-minute", "S600 M3|F600 G84 Z-9 R0", "cannot keep a pitch of 600", EDING, 2 },
  { "/refuse/back-bore-no-top", "S9 M3|F9 G87 Z-1 R0 I1 J1", "G87 needs the word K", .error_line = 2 },
};

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  swarf_test_cut_add_all (cuts, G_N_ELEMENTS (cuts));
  return g_test_run ();
}
