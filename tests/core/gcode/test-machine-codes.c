/* What the codes and commands that touch the machine become in a preview, and what is wrong with bad ones. */
#include "core/gcode/swarf-flatten.h"
#include "core/gcode/swarf-test-recorder.h"
#include "support/swarf-test-support.h"

#define EDING SWARF_DIALECT_EDING
#define LINUXCNC SWARF_DIALECT_LINUXCNC

typedef struct {
  const char *path, *program;
  const char *expected; /* The operations or, with a line, part of the error. */
  SwarfDialect dialect;
  guint line;
} Case;

static const Case cases[] = {
  { "/probe/runs-to-its-end", "G38.2 Z-5 F60|G0 X#5063 Y#5070", "touch feed Z-5 F60|rapid X-5 Y1 Z-5", LINUXCNC },
  { "/probe/is-modal", "G38.5 Z1 F60|Z2", "release feed Z1 F60|release feed Z2 F60", LINUXCNC },
  { "/probe/g31-is-not", "G31 Z-1 F60|X#2002", "touch feed Z-1 F60|rapid X-1 Z-1", SWARF_DIALECT_MACH3 },
  { "/probe/eding", "G92 Z9|G53 G38.2 Z-1 F60|G0 X#5053 Y#5063 A#5067", "change feed Z-1 F60|rapid X-1 Y8 Z-1 A1",
    EDING },
  { "/probe/short-in-linuxcnc", "G38.2 Z-0.1 A1 F60", "touch feed Z-0.1 A1 F60", LINUXCNC },
  { "/probe/no-axis", "F9|G38.2", "G38.2 needs an axis word", EDING, 2 },
  { "/probe/no-feed", "G38.2 Z-1", "feed", EDING, 1 },
  { "/probe/no-length", "G38.2 Z0 F9", "G38.2 ends where it starts", LINUXCNC, 1 },
  { "/probe/too-short", "G38.2 Z-0.25 F9", "at least 0.254 mm", EDING, 1 },
  { "/probe/rotary", "G38.2 Z-1 A1 F9", "cannot turn a rotary axis", EDING, 1 },
  { "/probe/inverse-time", "G93|G38.2 Z-1 F9", "inverse time", EDING, 2 },
  { "/probe/per-turn", "G95 M3 S9|G38.2 Z-1 F9", "feed per turn", LINUXCNC, 2 },
  { "/probe/compensated", "G41.1 D2|G38.2 X9 F9", "under cutter compensation", LINUXCNC, 2 },
  { "/probe/m41-alone", "M41", "warning: M41 does nothing here: it ends the record of probed points that M40 begins" },

  { "/signals/outputs", "M54 P1|M55 P1|M54 E2 Q500|M67 E0 Q1.5|M11 P1 G0 X1|M10",
    "M64 P1|M65 P1|M68 E2 Q500|M67 E0 Q1.5|M62 P1|rapid X1|(Left out: laser off)" },
  { "/signals/guesses", "M56 P3 L1 Q30|G0 X#5399|M56 P3 L2 Q30|Y[#5399+2]|M56 E3|Z[#5399+3]",
    "M66 P3 L3 Q30|rapid X1|M66 P3 L4 Q30|rapid X1 Y2|M66 E3 L0|rapid X1 Y2 Z3", EDING },
  { "/signals/no-number", "M62", "M62 needs the word P", LINUXCNC, 1 },
  { "/signals/high-number", "M64 P64", "63", LINUXCNC, 1 },
  { "/signals/high-analog", "M68 E16 Q1", "15", LINUXCNC, 1 },
  { "/signals/no-value", "M68 E1", "M68 needs the word Q", LINUXCNC, 1 },
  { "/signals/two", "M64 P0 M65", "cannot be on the same line", LINUXCNC, 1 },
  { "/signals/both-kinds", "M66 P0 E0", "M66 needs either P", LINUXCNC, 1 },
  { "/signals/neither-kind", "M56", "M56 needs either P", EDING, 1 },
  { "/signals/no-timeout", "M66 P0 L3", "needs a timeout", LINUXCNC, 1 },
  { "/signals/analog-wait", "M66 E0 L1 Q1", "cannot be waited for", LINUXCNC, 1 },
  { "/signals/bad-mode", "M56 P1 L3 Q1", "L", EDING, 1 },
  { "/signals/promille", "M54 E1 Q1001", "from 0 to 1000", EDING, 1 },
  { "/signals/unknown", "M56 P65", "M56 P65 names a signal that Swarf does not have", EDING, 1 },

  { "/files/parent", "LogFile \"../x\" 0", "is not a plain file name", EDING, 1 },
  { "/files/dots", "SP ..", "is not a plain file name", EDING, 1 },
  { "/files/absolute", "(LOGOPEN,/tmp/x)", "is not a plain file name", LINUXCNC, 1 },
  { "/files/windows", "LogFile \"c:\\x.txt\" 1", "is not a plain file name", EDING, 1 },
  { "/files/folder", "(PROBEOPEN a/b)", "is not a plain file name", LINUXCNC, 1 },
  { "/files/none-open", "|LogMsg \"x\"", "put LogFile before it", EDING, 2 },
  { "/files/only-prose", "(Log the hours) (probe open pocket)", "", LINUXCNC },

  { "/exec/not-listed", "Exec \"notepad.exe\" \"a.txt\" 60000", "Exec may not run “notepad.exe”", EDING, 1 },
  { "/exec/long-timeout", "Exec a b 600001", "600000", EDING, 1 },
  { "/exec/no-timeout", "Exec a b", "a timeout in milliseconds", EDING, 1 },
  { "/dialog/no-text", "DlgMsg", "DlgMsg needs a text", EDING, 1 },
  { "/dialog/bad-parameter", "DlgMsg \"a\" \"b\" 0", "DlgMsg", EDING, 1 },
  { "/set-acc/no-axis", "SetAcc 400", "needs the letter of an axis", EDING, 1 },
  { "/set-acc/zero", "SetAcc Y 0", "at least 0.1", EDING, 1 },
  { "/home/missing-axis", "home b", "warning: This machine has no B axis to home", EDING },
  { "/set-acc/missing-axis", "SetAcc B 9", "This machine has no B axis", EDING, 1 },
  { "/guard/no-switch", "TCAGuard", "needs “on” or “off”", EDING, 1 },
  { "/parameters/limits", "G20|G0 X[#5111/10] Z#5103 Y#5121", "rapid X100 Z-200", EDING },
  { "/parameters/spindle", "M3 S120|G0 X#5070 Y#5152", "spindle cw 120|rapid X2 Y1", EDING },
};

static void test_case (gconstpointer data) {
  const Case *c = data;
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new (c->program);
  recorder->job.dialect = c->dialect;
  swarf_test_recorder_run (recorder);
  if (c->line != 0) {
    g_assert_nonnull (recorder->error);
    swarf_assert_contains (recorder->error->message, c->expected);
    g_assert_cmpuint (recorder->place.line, ==, c->line);
    return;
  }
  g_assert_no_error (recorder->error);
  g_autofree char *described = swarf_test_recorder_describe (recorder);
  g_assert_cmpstr (described, ==, c->expected);
}

static void test_dialog_texts (void) {
  g_autoptr (SwarfTestRecorder) recorder =
      swarf_test_recorder_new ("#1=54 #7=2|DlgMsg \"Clear G\" #1 \" now?\"|DlgMsg Pick \"Job:\" \"1=A 2=B\" [6+1]");
  swarf_test_recorder_run (recorder);
  g_assert_cmpstr (swarf_test_recorder_get_op (recorder, 0)->question->text, ==, "Clear G54 now?");
  const SwarfQuestion *second = swarf_test_recorder_get_op (recorder, 1)->question;
  g_assert_cmpstrv (second->words, ((const char *[]){ "Job: 1=A 2=B", NULL }));
  g_assert_cmpfloat (second->values[0], ==, 2.0);
}

static void test_flatten (void) {
  g_autoptr (SwarfTestRecorder) recorder =
      swarf_test_recorder_new ("G31 Z-1 F60|G38.4 Z0|M56 P2 L1 Q5|DlgMsg \") M3 (\"|SetAcc X 9|M81");
  swarf_test_recorder_run (recorder);
  g_autofree char *text = NULL;
  gsize length = 0;
  FILE *stream = open_memstream (&text, &length);
  g_autoptr (SwarfFlattener) flattener = swarf_flattener_new (stream, recorder->job.profile);
  for (guint i = 0; i < recorder->ops->len; i++)
    swarf_sink_push (swarf_flattener_get_sink (flattener), swarf_test_recorder_get_op (recorder, i), NULL);
  fclose (stream);
  swarf_assert_contains (text, "\nG38.3 X0 Y0 Z-1 F60\nG38.4 X0 Y0 Z0\nM66 P2 L3 Q5\n"
                               "(Left out: a dialog, taken as answered with OK)\n"
                               "(Left out: a change of acceleration)\n(Left out: drives off)\n");
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_case);
  g_test_add_func ("/dialog/texts", test_dialog_texts);
  g_test_add_func ("/flatten", test_flatten);
  return g_test_run ();
}
