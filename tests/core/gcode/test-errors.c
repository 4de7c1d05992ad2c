/* Every refusal of a program: its words, its line, and that nothing of that line reaches the sink. */
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-test-recorder.h"
#include "support/swarf-test-support.h"

typedef struct {
  const char *path, *program;
  guint line;
  const char *message_part;
  SwarfDialect dialect;
} Case;

#define TEN_CODES "G0G0G0G0G0G0G0G0G0G0"

static const Case cases[] = {
  { "/text/decimal-comma", "G0|X12,5", 2, "decimal comma" },
  { "/text/leading-comma", "X,5", 1, "decimal comma" },
  { "/text/exponent", "X1.5e-3", 1, "after X has an exponent" },
  { "/text/two-points", "y1.2.3", 1, "after Y has two decimal points" },
  { "/text/too-large", "X1000000000000", 1, "after X is too large" },
  { "/text/no-number", "X1 Y", 1, "Y needs a number" },
  { "/text/only-a-point", "X-.", 1, "X needs a number" },
  { "/text/two-signs", "X--1", 1, "X needs a number" },
  { "/text/typographic-minus", "X−1", 1, "U+2212" },
  { "/text/cyrillic-letter", "Х1", 1, "U+0425" },
  { "/text/control-character", "X1\x07", 1, "U+0007" },
  { "/text/stray-sign", "X1 *55", 1, "“*” has no meaning" },
  { "/text/digit-after-comment", "X1(a)0", 1, "“0” has no meaning" },
  { "/text/keyword", "Msg \"hello\"", 1, "“Msg” is not supported" },
  { "/text/parameter", "X#1", 1, "Parameters" },
  { "/text/expression", "X[1+2]", 1, "Square brackets" },
  { "/text/card-setting", "$32=1", 1, "settings" },
  { "/text/open-comment", "(a|b)", 1, "not closed" },
  { "/text/word-in-open-comment", "(a (b) X5", 1, "not closed" },
  { "/text/stray-bracket", "(a)) X5", 1, "never opened" },
  { "/text/repeated-word", "X1 Y1 x2", 1, "two X words" },
  { "/text/too-many-codes", TEN_CODES TEN_CODES TEN_CODES TEN_CODES "G0", 1, "too many" },
  { "/text/o-word", "o100 sub", 1, "subroutines" },
  { "/text/named-o-word", "o<hole> call", 1, "subroutines" },
  { "/text/word-after-percent", "% X1", 1, "Only a comment" },
  { "/text/percent-in-the-middle", "G21|%|X1", 2, "start and the end" },

  { "/check/unknown-g", "G53.5", 1, "G53.5 is not supported" },
  { "/check/unknown-m", "|M3 M29", 2, "M29 is not supported" },
  { "/check/between-codes", "G1.04", 1, "G1.04 is not supported" },
  { "/check/negative-code", "G-1", 1, "G-1 is not supported" },
  { "/check/huge-code", "M999999999999", 1, "M999999999999 is not supported" },
  { "/check/same-group", "G0 G1 X1", 1, "G0 and G1 cannot" },
  { "/check/same-m-group", "M3 M5", 1, "M3 and M5 cannot" },
  { "/check/shared-axis-word", "G1 G92 X1", 1, "G92 and G1 would both use X1" },
  { "/check/feed-to-home", "G1 G28 Z0 F9", 1, "G28 and G1 would both use Z0" },
  { "/check/shared-p", "G2 I1 F9|G4 P2 X2 I1", 2, "G4 and G2 would both use P2" },
  { "/check/unused-word", "G1 X1 E0.5 F9", 1, "uses the word E0.5" },
  { "/check/centre-without-arc", "G0 X1 I1", 1, "uses the word I1" },
  { "/check/length-without-g43", "H1", 1, "uses the word H1" },
  { "/check/lathe-speed-limit", "G50 S2000", 1, "G50 with S2000" },
  { "/check/lathe-roughing", "G71 Q100", 1, "G71 with Q100" },
  { "/check/homing", "G28.1 Z0", 1, "G28.1 with Z0" },
  { "/check/eding-g28", "G28", 1, "G28 is not supported in the eding dialect", SWARF_DIALECT_EDING },
  { "/check/mach3-g28.1", "G28.1", 1, "G28.1 is not supported in the mach3 dialect", SWARF_DIALECT_MACH3 },

  { "/move/no-feed", "M3 S100 M8 (MSG, a) G1 X1", 1, "no feed rate" },
  { "/move/zero-feed", "F9|F0|G2 I1", 3, "no feed rate" },
  { "/move/negative-feed", "F-1", 1, "F-1 must not be negative" },
  { "/move/missing-axis", "X1 B1", 1, "needs the B axis" },
  { "/move/missing-axis-by-offset", "G92 C5|C0", 2, "needs the C axis" },
  { "/move/g53-alone", "G53", 1, "G53 needs a G0 or G1" },
  { "/move/g53-arc", "G2 I1 F9|G53 X2 I1", 2, "G53 needs a G0 or G1" },
  { "/move/g53-incremental", "G53 G91 Z0", 1, "G91" },
  { "/move/negative-tolerance", "G64 P-1", 1, "P-1 must not be negative" },
  { "/move/negative-q", "G64 Q-1", 1, "Q-1 must not be negative" },

  { "/arc/no-centre", "G2 X1 F9", 1, "G2 needs either a centre (I and J) or a radius" },
  { "/arc/centre-and-radius", "G19 G3 Y2 J1 R1 F9", 1, "G3 needs either a centre (J and K) or a radius" },
  { "/arc/word-across-the-plane", "G18 G2 X2 I1 J1 F9", 1, "J1 does not belong to an arc in the plane of G18" },
  { "/arc/half-an-absolute-centre", "G90.1 G2 X2 I1 F9", 1, "needs both I and J" },
  { "/arc/off-the-circle", "G2 X10.029 I5 F9", 1, "5 at the start and 5.029 at the end" },
  { "/arc/off-a-large-circle", "G2 X200.11 I100 F9", 1, "100 at the start and 100.11 at the end" },
  { "/arc/off-a-huge-circle", "G2 X20002.9 I10000 F9", 1, "not on its circle" },
  { "/arc/off-the-circle-inches", "G20|G2 X1.0029 I0.5 F9", 2, "0.5 at the start and 0.5029 at the end" },
  { "/arc/no-radius", "G2 I0 J0 F9", 1, "no radius" },
  { "/arc/radius-too-small", "G2 X10.003 R5 F9", 1, "R5 is too small: the ends of the arc are 10.003 apart" },
  { "/arc/radius-circle", "G2 Z1 R5 F9", 1, "cannot end where it starts" },
  { "/arc/no-turns", "G2 I1 P0 F9", 1, "P0 must be a whole number from 1 to 100000" },
  { "/arc/part-of-a-turn", "G2 I1 P1.5 F9", 1, "P1.5 must be a whole number" },

  { "/drill/no-axis", "G81 R1 F9", 1, "G81 needs an axis word" },
  { "/drill/no-r", "G81 Z-1 F9", 1, "needs R and Z" },
  { "/drill/after-g80", "G81 Z-1 R1 F9|G80|G81 X1", 3, "needs R and Z" },
  { "/drill/in-another-plane", "G81 Z-1 R1 F9|G18 X1", 2, "needs R and Y" },
  { "/drill/upside-down", "G81 Z2 R1 F9", 1, "is above" },
  { "/drill/no-feed", "G81 X5 Z-1 R1", 1, "no feed rate" },
  { "/drill/rotary", "G81 Z-1 R1 A5 F9", 1, "uses the word A5" },
  { "/drill/no-repeats", "G81 Z-1 R1 L0 F9", 1, "L0 must be a whole number" },

  { "/offset/no-l", "G10 P1 X1", 1, "G10 needs the word L" },
  { "/offset/other-l", "G10 L1 P1 Z1", 1, "G10 L1 is not supported" },
  { "/offset/no-p", "G10 L2 X1", 1, "G10 needs the word P" },
  { "/offset/no-such-system", "G10 L2 P256 X1", 1, "P256 must be a whole number from 0 to 255" },
  { "/offset/touch-off-rotation", "G10 L20 P1 R5", 1, "rotation" },
  { "/offset/g92-alone", "G92", 1, "G92 needs an axis word" },

  { "/tool/fraction", "T1.5", 1, "T1.5 must be a whole number" },
  { "/tool/negative", "G43 H-1", 1, "H-1 must be a whole number" },
  { "/tool/unknown-length", "T9 M6 G43", 1, "length of tool 9" },
  { "/tool/no-given-length", "G43.1", 1, "G43.1 needs an axis word" },
  { "/spindle/negative", "S-1", 1, "S-1 must not be negative" },
  { "/dwell/no-time", "G4 X1", 1, "G4 needs the word P" },
  { "/dwell/negative", "G4 P-1", 1, "P-1 must not be negative" },
};

static void test_case (gconstpointer data) {
  const Case *c = data;
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new (c->program);
  recorder->job.dialect = c->dialect;
  swarf_test_recorder_run (recorder);
  g_assert_error (recorder->error, SWARF_ERROR, SWARF_ERROR_PROGRAM);
  swarf_assert_contains (recorder->error->message, c->message_part);
  g_assert_cmpstr (recorder->place.file, ==, "test.ngc");
  g_assert_cmpuint (recorder->place.line, ==, c->line);
  for (guint i = 0; i < recorder->ops->len; i++)
    g_assert_cmpuint (swarf_test_recorder_get_op (recorder, i)->place.line, <, c->line);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_case);
  return g_test_run ();
}
