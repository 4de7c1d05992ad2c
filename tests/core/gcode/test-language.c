/* Values, parameters, messages and flow within one file. Expected values are worked out by hand from the manuals'
 * rules, or are what LinuxCNC's own interpreter gives. */
#include "core/base/swarf-error.h"
#include "core/gcode/swarf-test-recorder.h"
#include "support/swarf-test-support.h"

typedef struct {
  const char *path, *program;
  const char *expected; /* The operations; with a line, a part of the error. */
  guint error_line;
  SwarfDialect dialect;
} Case;

#define EDING .dialect = SWARF_DIALECT_EDING
#define LINUXCNC .dialect = SWARF_DIALECT_LINUXCNC
#define MACH3 .dialect = SWARF_DIALECT_MACH3

/* clang-format off */
static const Case cases[] = {
  { "/value/blanks", "g0x +0. 12 34y 7", "rapid X0.1234 Y7" },
  { "/value/ranks", "X[2.0 / 3 * 1.5 - 5.5 / 11.0] Y[2 + 3 * 2 ** 2] Z[2 ** 3 ** 2]", "rapid X0.5 Y14 Z64" },
  { "/value/nested", "#3=3|X[1 + acos[0] - [#3 ** [4.0/2]]]", "rapid X82" },
  { "/value/signs", "#1=2|X-#1 Y+[--3] Z[-2 ** 2] A-[#1]", "rapid X-2 Y3 Z4 A-2" },
  { "/value/modulo", "X[-7 mod 3] Y[7 MOD -3] Z[5.5 mod 2]", "rapid X2 Y1 Z1.5" },
  { "/value/fix-and-fup", "XFIX[2.8] YFIX[-2.8] ZFUP[2.8] AFUP[-2.8]", "rapid X2 Y-3 Z3 A-2" },
  { "/value/rounding", "Xround[-2.5] Yint[-2.8] Zabs[-4] Anot[0]", "rapid X-3 Y-2 Z4 A1" },
  { "/value/angles", "Xsin[30] Ycos[60] Ztan[45] Aasin[0.5]", "rapid X0.5 Y0.5 Z1 A30" },
  { "/value/atan", "XATAN[2]/[1+3] Yatan[-1] / [-1]", "rapid X26.5651 Y-135" },
  { "/value/sign-of-zero", "Xatan[-20 mod 20]/[-1] Yatan[round[-.2]]/[-1] Zatan[-0]/[-1]", "rapid X-180 Y180 Z-180" },
  { "/value/exact-angles", "Xfix[2*sin[30]] Yfup[2*cos[60]] Zfix[tan[45]] Afup[asin[.5]]", "rapid X1 Y1 Z1 A30" },
  { "/value/growth", "XSQRT[2] Yexp[1] Zln[exp[2]]", "rapid X1.4142 Y2.7183 Z2" },
  { "/value/logic", "X[0.5 and -2] Y[0 or 3] Z[2 xor 3] A[1 or 0 and 0]", "rapid X1 Y1" },
  { "/value/equality-has-slack", "X[1 EQ 1.00009] Y[1 GE 1.00009] Z[1 NE 1.0002] A[1 LT 1.00009]", "rapid X1 Z1 A1" },
  { "/value/signs-compare", "X[[1==1]+[1<>1]+[2>1]+[2>=2]+[1<1]+[1<=1]] Y[2 gt 1 and 1 le 1]", "rapid X4 Y1" },
  { "/value/bits", "X[12 band 10] Y[12 bor 10] Z[12 bxor 10] A[1 << 4 >> 1]", "rapid X8 Y14 Z6 A8" },
  { "/value/logic-in-linuxcnc", "X[1 and 1 + 1]", "rapid X1", LINUXCNC },
  { "/value/logic-in-eding", "X[1 and 1 + 1] Y[3 > 2 and 5 > 2 + 2]", "rapid X2 Y1", EDING },
  { "/value/logic-in-mach3", "X[1 or 1 + 2 * 3]", "rapid X7", MACH3 },
  { "/value/exists", "#<a>=0|X EXISTS[#<a>] Y EXISTS[#<b>] Z EXISTS[#<_line>] A exists[#<_hal[x]>]", "rapid X1 Z1" },
  { "/value/by-zero", "|X[1/0]", "divides by zero", 2 },
  { "/value/modulo-zero", "X[1 mod 0]", "divides by zero", 1 },
  { "/value/root", "XSQRT[-1]", "SQRT needs", 1 },
  { "/value/logarithm", "XLN[0]", "LN needs", 1 },
  { "/value/no-angle", "XACOS[1.1]", "from -1 to 1", 1 },
  { "/value/negative-base", "X[-8 ** 0.5]", "power has no value", 1 },
  { "/value/overflow", "#1=[10**200]|#1=[#1*#1]", "too large", 2 },
  { "/value/huge-word", "X[10**12]", "after X is too large", 1 },
  { "/value/tiny-feed", "G1 X1000 F[10**-11]", "more than a year", 1 },
  { "/value/fraction-of-bits", "X[1.5 band 1]", "whole numbers", 1 },
  { "/value/half-an-atan", "XATAN[1]", "ATAN needs two", 1 },
  { "/value/open-bracket", "X[1+2", "not closed", 1 },
  { "/value/no-operator", "X[#1 #2]", "lacks an operator", 1 },
  { "/value/no-operand", "X[1+]", "+ needs a number", 1 },
  { "/value/unknown-function", "X[log[2]]", "“log” is no value", 1 },
  { "/value/no-brackets", "#1=#2+3", "square brackets", 1 },
  { "/value/exponent", "X[1e3]", "exponent", 1 },

  { "/parameter/indirect", "#1=5 #2=3 #3=7|X[#1+2] Y#[1+1] Z##2", "rapid X7 Y3 Z7" },
  { "/parameter/set-after-the-line", "#3=15|#3=6 X#3|Y#3", "rapid X15|rapid X15 Y6" },
  { "/parameter/last-wins", "#3=15 #3=6|X#3", "rapid X6" },
  { "/parameter/many-on-a-line", "#22=5|#22=[#22+1] #23=#22 #22=[#22-1]|X#22 Y#23", "rapid X4 Y5" },
  { "/parameter/any-order", "#4=-7.0 g1 #3=15 g40 (foo) F9|X#3 Y#4", "feed X15 Y-7 F9" },
  { "/parameter/names", "#<My Depth>=2|X#<mydepth>", "rapid X2" },
  { "/parameter/as-a-code", "#1=1|G#1 X1 F[#1*9]", "feed X1 F9" },
  { "/parameter/run-mode", "X[#5397 + 2 * #5380]", "rapid X1", EDING },
  { "/parameter/free-in-another-dialect", "#5397=4|X#5397", "rapid X4", MACH3 },
  { "/parameter/read-only", "#5397=4", "#5397 shows the state", 1, EDING },
  { "/parameter/read-only-name", "#<_line>=4", "#<_line> shows the state", 1 },
  { "/parameter/unset", "#<a>=1 X#<a>", "#<a> has not been set", 1 },
  { "/parameter/zero", "#0=1", "no parameter #0", 1 },
  { "/parameter/too-high", "X#10321", "no parameter #10321", 1 },
  { "/parameter/fraction", "X#1.5", "no parameter #1.5", 1 },
  { "/parameter/hal", "F#<_hal[a.b]>", "only LinuxCNC has", 1 },
  { "/parameter/no-value", "#1 X1", "“=”", 1 },

  { "/message/msg-is-literal", "(MSG, #1)", "info: #1" },
  { "/message/print", "#123=1.5 (PRINT,it is #123; #<no> #)", "info: it is 1.5; #<no> #" },
  { "/message/debug", "#<a>=2.345|(debug,#<a> %.1f#<a> %d#<A>)|#5599=0|(DEBUG,no)", "info: 2.345 2.3 2" },
  { "/message/abort", "#1=3|(ABORT, bad #1)", "bad 3", 2 },
  { "/message/msg", "#1=2|msg\"#1 (a;b) = \"#1\" and \" [#1/4] ; c", "info: #1 (a;b) = 2 and 0.5" },
  { "/message/warning-pauses", "WarnMsg \"look\"|X1", "warning: look|pause|rapid X1" },
  { "/message/error-stops", "|ErrMsg \"100% \"#1", "100% 0", 2 },
  { "/message/open-text", "Msg \"a", "not closed", 1 },
  { "/message/not-alone", "G0 X1 Msg \"a\"", "line of its own", 1 },

  { "/o-word/branches", "o1 repeat [3]|o2 if [#1 eq 0]|X1|o2 elseif [#1 eq 1]|X2|o2 else|X3|o2 endif|#1=[#1+1]|o1 endrepeat",
    "rapid X1|rapid X2|rapid X3" },
  { "/o-word/while", "o<a> while [#1 lt 9]|#1=[#1+1]|o2 if [#1 eq 2]|o<a> continue|o2 elseif [#1 eq 4]|o<a> break|o2 endif|"
    "X#1|o<a> endwhile", "rapid X1|rapid X3" },
  { "/o-word/do", "o1 do|#1=[#1+1]|X#1|o1 continue|Y1|o1 while [#1 lt 2]", "rapid X1|rapid X2" },
  { "/o-word/do-after-a-break", "o1 while [1]|o1 break|o1 endwhile|o2 do|#1=[#1+1]|X#1|o2 while [#1 lt 2]", "rapid X1|rapid X2" },
  { "/o-word/repeat-rounds", "G91|N5 o1 repeat [2.5]|X1|o1 endrepeat|o2 repeat [-1]|Y1|o2 endrepeat", "rapid X1|rapid X2" },
  { "/o-word/arguments", "#1=1 #2=2 #31=3|o1 call [5] (c) [6]|X#1 Y#2 Z#31|M2|o1 sub|X#1 Y#2 Z#3|#31=4 #2=0|o1 endsub",
    "rapid X5 Y6|rapid X1 Y2 Z4" },
  { "/o-word/scopes", "#<a>=1 #<_g>=2|o1 sub|X exists[#<a>] Y#<_g> Z#<_call_level>|#<a>=7|o1 endsub|o1 call|X#<a>",
    "rapid Y2 Z1|rapid X1 Y2 Z1" },
  { "/o-word/recursion", "o<f> sub|o1 if [#1 le 1]|o1 return [1]|o1 endif|o<f> call [#1-1]|o<f> endsub [#1*#<_value>]|"
    "O<F> call [4]|X#<_value> Y#<_value_returned>", "rapid X24 Y1" },
  { "/o-word/computed", "#1=10|o12 sub|X1|o12 endsub|o[#1+3] sub|X2|o[#1+3] endsub|o[#1+2] call|#<n>=13|o#<n> call",
    "rapid X1|rapid X2" },
  { "/o-word/skips-any-text", "o1 if [0]|nonsense #<x>|o1 endif|X1", "rapid X1" },
  { "/o-word/program-number", "O0042 (part)|X1", "rapid X1" },
  { "/o-word/no-endif", "|o1 if [1]|o2 endif", "“o1 if” has no “o1 endif”", 2 },
  { "/o-word/stray-end", "o1 endwhile", "“o1 endwhile” has no “o1 while”", 1 },
  { "/o-word/stray-break", "o1 break", "“o1 break” has no", 1 },
  { "/o-word/no-endsub", "o1 call|M2|o1 sub|X1", "has no “endsub”", 3 },
  { "/o-word/stray-return", "o1 return", "outside any subroutine", 1 },
  { "/o-word/two-elses", "o1 if [0]|o1 else|o1 else|o1 endif", "not the last branch", 2 },
  { "/o-word/misspelt", "o1 if [0]|o1 els|o1 endif", "An O word is", 2 },
  { "/o-word/not-alone", "o1 if [1] G0 X1|o1 endif", "line of its own", 1 },
  { "/o-word/no-brackets", "o1 if 1|o1 endif", "square brackets", 1 },
  { "/o-word/unknown", "o<no-such> call", "no file no-such.ngc", 1 },
  { "/o-word/endless-recursion", "o1 sub|o1 call|o1 endsub|o1 call", "more than 200 deep", 2 },

  { "/eding/ring-of-holes", "sub ring|#100=0|while [#100 <> 360]|x[10*cos[#100]] y[10*sin[#100]]|#100=[#100+180]|"
    "if [#100 == 360]|msg \"done\"|else|msg \"at \"#100|endif|endwhile|endsub|gosub ring|m30",
    "rapid X10|info: at 180|rapid X-10|info: done" },
  { "/eding/habits", "IF [[1 == 0] or [0]]]then ; (a|X1|Else : prose|GoSub 3D_Probe|End If|M30|Sub 3d_probe(c)|X2|EndSub",
    "rapid X2" },
  { "/eding/end-inside-a-sub", "gosub a|X2|sub a|X1|M30|endsub", "rapid X1" },
  { "/eding/twice-defined", "gosub a|sub a|X1|endsub|sub a|X2|endsub",
    "warning: “SUB a” is defined on line 2 and again on line 5. The first one runs|rapid X1" },
  { "/eding/user-code", "sub m999|msg \"\"#24\" \"#19\" \"#1|endsub|M999 X100 S1000|X#24", "info: 100 1000 -10000000000|rapid X100" },
  { "/eding/override", "sub m3|m3 s#19|g4 p1|endsub|N20 M03 S1000|M5|M3",
    "spindle cw 1000|dwell 1|spindle off 1000|spindle cw 1000|dwell 1" },
  { "/eding/user-m99", "sub m99|X1|endsub|M99|X2", "rapid X1|rapid X2" },
  { "/eding/change-tool", "sub change_tool|X#5011 Y#5008|M6 T#5011|endsub|M3 S9|T1 M6 G43 G0 Z1",
    "spindle cw 9|spindle off 9|rapid X1|rapid X1 Z11" },
  { "/eding/override-keeps-the-cut", "sub m8|G0 Z9|G20 G91 F1|endsub|G1 F10 X1|M8|X3",
    "feed X1 F10|rapid X1 Z9|feed X3 Z9 F10" },
  { "/eding/change-tool-keeps-the-modes", "sub change_tool|G0 Z9|Z8|G18 F5|M6 T#5011|endsub|G91 G1 F10 X1|T2 M6|X1|G2 X2 I1",
    "feed X1 F10|rapid X1 Z9|rapid X1 Z8|feed X2 Z8 F10|arc X4 Z8 about X3 Z8 180 -Z F10" },
  { "/eding/change-tool-keeps-the-speed", "sub change_tool|M5 S0|M6 T#5011|endsub|T2 M6 S900 M3", "spindle cw 900" },
  { "/eding/user-code-sets-modes", "sub m100|G1 F7|endsub|M100|X1", "feed X1 F7" },
  { "/eding/override-beside-a-move", "sub m9|endsub|Z5 M9", "M9 calls a macro", 3 },
  { "/eding/change-tool-idle", "sub change_tool|endsub|T2 M6", "tool 2" },
  { "/eding/name-the-tool", "sub change_tool|X9|endsub|#5011=2|M6 T#5011|Y#5008", "rapid Y2" },
  { "/eding/job-distance", "X3 Y4|G1 Z-2 F9|GetJobDistance 100|Msg #100", "rapid X3 Y4|feed X3 Y4 Z-2 F9|info: 7" },
  { "/eding/unit", "G20|@unit mm|X1", "rapid X1" },
  { "/eding/override-not-alone", "sub m3|endsub|N2000 M3 M8 G1X100", "M3 calls a macro", 3 },
  { "/eding/no-sub", "gosub Drill", "no “SUB drill”", 1 },
  { "/eding/no-name", "gosub", "need a name", 1 },
  { "/eding/no-endif", "if [1]|while [0]|endif|endwhile", "“if” has no “endif”", 1 },
  { "/eding/later-command", "if [0]|teleport 1 2|endif|teleport 1 2", "“teleport” is not supported", 4 },
  { "/eding/m99", "M99", "no “SUB m99”", 1, EDING },

  { "/m98/repeats", "O1|G91|M98 P2000 L2|M98 P2000 Q1|M30|O2000|X1|M98 P3|M99|O3|Y1|M99",
    "rapid X1|rapid X1 Y1|rapid X2 Y1|rapid X2 Y2|rapid X3 Y2|rapid X3 Y3" },
  { "/m98/shares-parameters", "#1=1|M98 P1 (a comment)|X#1|M2|O01|#1=[#1+1]|M99", "rapid X2" },
  { "/m98/after-the-move", "X1 M98 P1|M2|O1|X2 M99", "rapid X1|rapid X2", MACH3 },
  { "/m98/none-in-linuxcnc", "M98 P1 L0|M2|O1|X2|M99", "", LINUXCNC },
  { "/m98/m99-in-the-program", "X1|M99|X2",
    "rapid X1|warning: M99 outside a subroutine ends the program here. It does not start again" },
  { "/m98/no-p", "M98 L2", "needs the word P", 1 },
  { "/m98/l-and-q", "M98 P1 L2 Q2", "not from both", 1 },
  { "/m98/none", "M98 P1 L0", "L0 must be a whole number from 1", 1, MACH3 },
  { "/m98/unknown", "M98 P77", "no subroutine “O77”", 1 },
  { "/m98/no-m99", "M98 P1|M2|O1|G90", "needs an M99", 4 },

  { "/foreign/nurbs", "G5.2 X1 P1", "lines and arcs", 1 },
  { "/foreign/roughing", "G71 Q100", "roughing or finishing cycle", 1 },
  { "/foreign/fanuc-call", "G65 P9010", "Fanuc", 1 },
  { "/foreign/fanuc-if", "IF [#1 GT 2] GOTO 10", "Fanuc", 1 },
  { "/foreign/fanuc-while", "WHILE [#1 LT 2] DO1|END1", "Fanuc", 1 },
  { "/foreign/fanuc-return", "M99 P10", "Fanuc", 1 },
  { "/foreign/user-code", "M101 P1", "SUB of that name", 1 },
  { "/foreign/parallel-axis", "G0 W1", "no axes U, V and W", 1 },
  { "/foreign/second-spindle", "M3 $1", "one spindle", 1 },
};
/* clang-format on */

static void test_case (gconstpointer data) {
  const Case *c = data;
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new (c->program);
  recorder->job.dialect = c->dialect;
  swarf_test_recorder_run (recorder);
  if (c->error_line != 0) {
    g_assert_error (recorder->error, SWARF_ERROR, SWARF_ERROR_PROGRAM);
    swarf_assert_contains (recorder->error->message, c->expected);
    g_assert_cmpuint (recorder->place.line, ==, c->error_line);
    return;
  }
  g_assert_no_error (recorder->error);
  g_autofree char *description = swarf_test_recorder_describe (recorder);
  g_assert_cmpstr (description, ==, c->expected);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_case);
  return g_test_run ();
}
