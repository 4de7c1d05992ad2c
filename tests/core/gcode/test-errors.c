/* Every refusal of a program: its words, its line, and that nothing of that line reaches the sink. */
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-test-recorder.h"
#include "support/swarf-test-support.h"

typedef struct {
  const char *path, *program;
  const char *message_part;
  guint line;
  SwarfDialect dialect;
} Case;

#define TEN_CODES "G0G0G0G0G0G0G0G0G0G0"

static const Case cases[] = {
  { "/text/decimal-comma", "G0|X12,5", "decimal comma", 2 },
  { "/text/leading-comma", "X,5", "decimal comma", 1 },
  { "/text/exponent", "X1.5e-3", "after X has an exponent", 1 },
  { "/text/two-points", "y1.2.3", "after Y has two decimal points", 1 },
  { "/text/too-large", "X1000000000000", "after X is too large", 1 },
  { "/text/no-number", "X1 Y", "Y needs a number", 1 },
  { "/text/only-a-point", "X-.", "X needs a number", 1 },
  { "/text/only-signs", "X--", "X needs a number", 1 },
  { "/text/typographic-minus", "X−1", "U+2212", 1 },
  { "/text/cyrillic-letter", "Х1", "U+0425", 1 },
  { "/text/control-character", "X1\x07", "U+0007", 1 },
  { "/text/stray-sign", "X1 *55", "square brackets", 1 },
  { "/text/digit-after-comment", "X1(a)0", "“0” has no meaning", 1 },
  { "/text/keyword", "Say \"hello\"", "“Say” is not supported", 1 },
  { "/text/square-comment", "[made for WinCNC]", "Put comments in round brackets", 1 },
  { "/text/card-setting", "$32=1", "settings", 1 },
  { "/text/open-comment", "(a|b)", "not closed", 1 },
  { "/text/word-in-open-comment", "(a (b) X5", "not closed", 1 },
  { "/text/stray-bracket", "(a)) X5", "never opened", 1 },
  { "/text/repeated-word", "X1 Y1 x2", "two X words", 1 },
  { "/text/too-many-codes", TEN_CODES TEN_CODES TEN_CODES TEN_CODES "G0", "too many", 1 },
  { "/text/letter-o-for-zero", "G0 X1O", "letter O for a zero", 1 },
  { "/text/word-after-percent", "% X1", "Only a comment", 1 },
  { "/text/percent-in-the-middle", "G21|%|X1", "start and the end", 2 },

  { "/check/unknown-g", "G53.5", "G53.5 is not supported", 1 },
  { "/check/unknown-m", "|M3 M29", "M29 is not supported", 2 },
  { "/check/between-codes", "G1.04", "G1.04 is not supported", 1 },
  { "/check/negative-code", "G-1", "G-1 is not supported", 1 },
  { "/check/huge-code", "M999999999999", "M999999999999 is not supported", 1 },
  { "/check/same-group", "G0 G1 X1", "G0 and G1 cannot", 1 },
  { "/check/same-m-group", "M3 M5", "M3 and M5 cannot", 1 },
  { "/check/shared-axis-word", "G1 G92 X1", "G92 and G1 would both use X1", 1 },
  { "/check/feed-to-home", "G1 G28 Z0 F9", "G28 and G1 would both use Z0", 1 },
  { "/check/shared-p", "G2 I1 F9|G4 P2 X2 I1", "G4 and G2 would both use P2", 2 },
  { "/check/unused-word", "G1 X1 E0.5 F9", "uses the word E0.5", 1 },
  { "/check/centre-without-arc", "G0 X1 I1", "uses the word I1", 1 },
  { "/check/length-without-g43", "H1", "uses the word H1", 1 },
  { "/check/lathe-speed-limit", "G50 S2000", "G50 with S2000", 1 },
  { "/check/lathe-roughing", "G71 Q100", "G71 is a lathe's roughing", 1 },
  { "/check/homing", "G28.1 Z0", "G28.1 with Z0 homes that axis only in Mach3", 1, SWARF_DIALECT_LINUXCNC },

  { "/move/no-feed", "M3 S100 M8 (MSG, a) G1 X1", "no feed rate", 1 },
  { "/move/zero-feed", "F9|F0|G2 I1", "no feed rate", 3 },
  { "/move/negative-feed", "F-1", "F-1 must not be negative", 1 },
  { "/move/missing-axis", "X1 B1", "needs the B axis", 1 },
  { "/move/missing-axis-by-offset", "G92 C5|C0", "needs the C axis", 2 },
  { "/move/g53-alone", "G53", "G53 needs a G0 or G1", 1 },
  { "/move/g53-arc", "G2 I1 F9|G53 X2 I1", "G53 needs a G0 or G1", 2 },
  { "/move/g53-incremental", "G53 G91 Z0", "G91", 1 },
  { "/move/negative-tolerance", "G64 P-1", "P-1 must not be negative", 1 },
  { "/move/negative-q", "G64 Q-1", "Q-1 must not be negative", 1 },

  { "/arc/no-centre", "G2 X1 F9", "G2 needs either a centre (I and J) or a radius", 1 },
  { "/arc/centre-and-radius", "G19 G3 Y2 J1 R1 F9", "G3 needs either a centre (J and K) or a radius", 1 },
  { "/arc/word-across-the-plane", "G18 G2 X2 I1 J1 F9", "J1 does not belong to an arc in the plane of G18", 1 },
  { "/arc/half-an-absolute-centre", "G90.1 G2 X2 I1 F9", "needs both I and J", 1 },
  { "/arc/off-the-circle", "G2 X10.029 I5 F9", "5 at the start and 5.029 at the end", 1 },
  { "/arc/off-a-large-circle", "G2 X200.11 I100 F9", "100 at the start and 100.11 at the end", 1 },
  { "/arc/off-a-huge-circle", "G2 X20002.9 I10000 F9", "not on its circle", 1 },
  { "/arc/off-the-circle-inches", "G20|G2 X1.0029 I0.5 F9", "0.5 at the start and 0.5029 at the end", 2 },
  { "/arc/no-radius", "G2 I0 J0 F9", "no radius", 1 },
  { "/arc/radius-too-small", "G2 X10.003 R5 F9", "R5 is too small: the ends of the arc are 10.003 apart", 1 },
  { "/arc/radius-circle", "G2 Z1 R5 F9", "cannot end where it starts", 1 },
  { "/arc/no-turns", "G2 I1 P0 F9", "P0 must be a whole number from 1 to 100000", 1 },
  { "/arc/part-of-a-turn", "G2 I1 P1.5 F9", "P1.5 must be a whole number", 1 },

  { "/drill/no-axis", "G81 R1 F9", "G81 needs an axis word", 1 },
  { "/drill/no-r", "G81 Z-1 F9", "needs R and Z", 1 },
  { "/drill/after-g80", "G81 Z-1 R1 F9|G80|G81 X1", "needs R and Z", 3 },
  { "/drill/in-another-plane", "G81 Z-1 R1 F9|G18 X1", "needs R and Y", 2 },
  { "/drill/upside-down", "G81 Z2 R1 F9", "is above", 1 },
  { "/drill/no-feed", "G81 X5 Z-1 R1", "no feed rate", 1 },
  { "/drill/rotary", "G81 Z-1 R1 A5 F9", "cannot turn the A axis", 1 },
  { "/drill/no-repeats", "G81 Z-1 R1 L0 F9", "L0 must be a whole number", 1 },

  { "/offset/no-l", "G10 P1 X1", "G10 needs the word L", 1 },
  { "/offset/other-l", "G10 L3 P1 Z1", "G10 L3 is not supported", 1 },
  { "/offset/no-p", "G10 L2 X1", "G10 needs the word P", 1 },
  { "/offset/no-such-system", "G10 L2 P256 X1", "P256 must be a whole number from 0 to 255", 1 },
  { "/offset/touch-off-rotation", "G10 L20 P1 R5", "rotation", 1 },
  { "/offset/g92-alone", "G92", "G92 needs an axis word", 1 },

  { "/tool/fraction", "T1.5", "T1.5 must be a whole number", 1 },
  { "/tool/negative", "G43 H-1", "H-1 must be a whole number", 1 },
  { "/tool/unknown-length", "T9 M6|G43", "length of tool 9", 2 },
  { "/tool/no-given-length", "G43.1", "G43.1 needs an axis word", 1 },
  { "/spindle/negative", "S-1", "S-1 must not be negative", 1 },
  { "/dwell/no-time", "G4 X1", "G4 needs the word P", 1 },
  { "/dwell/negative", "G4 P-1", "P-1 must not be negative", 1 },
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
