/* What reaches beyond one program: other files, parameters that outlast it, its dialect and its limits. */
#include <string.h>
#include <unistd.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-test-recorder.h"
#include "core/preview/swarf-preview.h"
#include "support/swarf-test-support.h"

static const char *root;

/* A bar stands for a line end. */
static void write_file (const char *name, const char *text) {
  g_autofree char *lines = g_strdelimit (g_strdup (text), "|", '\n');
  g_free (swarf_test_write_file (name, lines, -1));
}

/* The program is jobs/job.nc, and the profile is in the root. */
static SwarfTestRecorder *new_job (const char *program, const char *settings) {
  SwarfTestRecorder *self = swarf_test_recorder_new (program);
  g_autofree char *text = swarf_source_dup_lines (self->job.source, 1, G_MAXUINT);
  g_autofree char *path = g_build_filename (root, "jobs", "job.nc", NULL);
  g_autofree char *profile_path = g_build_filename (root, "mill.ini", NULL);
  g_autofree char *profile = g_strconcat ("[gcode]\n", settings, NULL);
  swarf_source_unref (self->job.source);
  swarf_profile_unref (self->job.profile);
  self->job.source = swarf_source_new (path, text);
  self->job.profile = swarf_profile_parse (profile, profile_path, NULL);
  self->job.is_mdi = FALSE;
  return self;
}

static void assert_runs_as (SwarfTestRecorder *recorder, const char *expected) {
  g_array_set_size (recorder->ops, 0);
  swarf_test_recorder_run (recorder);
  g_assert_no_error (recorder->error);
  g_autofree char *description = swarf_test_recorder_describe (recorder);
  g_assert_cmpstr (description, ==, expected);
}

static void assert_fails (const char *program, const char *settings, const char *message_part) {
  g_autoptr (SwarfTestRecorder) recorder = new_job (program, settings);
  swarf_test_recorder_run (recorder);
  g_assert_error (recorder->error, SWARF_ERROR, SWARF_ERROR_PROGRAM);
  swarf_assert_contains (recorder->error->message, message_part);
}

static void inherit_work (SwarfTestRecorder *next, const SwarfTestRecorder *before) {
  swarf_work_state_unref (next->job.work);
  next->job.work = swarf_work_state_ref (swarf_test_recorder_get_op (before, before->ops->len - 1)->work);
}

static void test_called_files (void) {
  write_file ("jobs/hole.ngc", "%|o<hole> sub|X#1|o<hole> endsub|M2|%");
  write_file ("shared/hole.ngc", "o<hole> sub|X99|o<hole> endsub");
  write_file ("shared/part two.txt", "O1234|G91 Y1|G90 M99");
  g_autoptr (SwarfTestRecorder) recorder = new_job ("o<Hole> call [2]|M2", "macro-path=none; shared");
  assert_runs_as (recorder, "rapid X2");
  SwarfPlace place = swarf_test_recorder_get_op (recorder, 0)->place;
  g_assert_true (g_str_has_suffix (place.file, "jobs/hole.ngc"));
  g_assert_cmpuint (place.line, ==, 3);

  g_autoptr (SwarfTestRecorder) mach3 = new_job ("M98 P1234 L2 (part two.txt)|M2", "macro-path=shared");
  assert_runs_as (mach3, "rapid Y1|rapid Y2");
  assert_fails ("M98 P1 (part two.txt)", "macro-path=shared", "part two.txt has no subroutine “O1”");
  assert_fails ("M98 P1234 (part two.txt)", "", "no file “part two.txt”");
}

static void test_no_way_out (void) {
  write_file ("secret.ngc", "o<link> sub|o<link> endsub|O1|M99");
  write_file ("jobs/folder.ngc/file", "");
  g_autofree char *link = g_build_filename (root, "jobs", "link.ngc", NULL);
  g_assert_cmpint (symlink ("../secret.ngc", link), ==, 0);
  g_autofree char *absolute = g_strdup_printf ("M98 P1 (%s/secret.ngc)", root);
  assert_fails ("o<../secret> call", "", "names a folder");
  assert_fails (absolute, "", "names a folder");
  assert_fails ("o<link> call", "", "is a link");
  assert_fails ("o<folder> call", "", "not a plain file");
  assert_fails ("M2", "macro-file=missing.cnc", "macro file cannot be read");
}

static void test_what_was_checked_runs (void) {
  write_file ("jobs/7.ngc", "o7 sub|X1|o7 endsub");
  g_autoptr (SwarfTestRecorder) recorder = new_job ("o7 call|M2", "");
  recorder->job.library = swarf_library_new ();
  assert_runs_as (recorder, "rapid X1");
  write_file ("jobs/7.ngc", "o7 sub|X2|o7 endsub");
  assert_runs_as (recorder, "rapid X1");
}

#define MACROS "macro-file=macro.cnc\nuser-macro-file=user.cnc"

static void test_macro_files (void) {
  write_file ("macro.cnc",
              ";@unit mm|#100=[#100+1]|X50|sub m100|gosub step|endsub|sub step|X9|endsub|sub far|Y[#5397*#25]|endsub");
  write_file ("user.cnc", "sub m101|gosub far|endsub");
  g_autoptr (SwarfTestRecorder) first = new_job ("G20|#<a>=0 #25=1|M101 Y3|X[#25 * #100]|M2", MACROS);
  assert_runs_as (first, "warning: This line does not run: outside its subroutines, a macro file can only set "
                         "parameters|rapid Y3|rapid X25.4 Y3");
  g_autoptr (SwarfTestRecorder) second = new_job ("Y#100|M100|M2", MACROS);
  inherit_work (second, first);
  assert_runs_as (second, "rapid Y1|rapid X9 Y1");
}

static void test_start_macro (void) {
  write_file ("macro.cnc", "sub start|G91 G1 Z5 F100|endsub");
  g_autoptr (SwarfTestRecorder) job = new_job ("%|X1|X2|%", "macro-file=macro.cnc");
  assert_runs_as (job, "feed Z5 F100|rapid X1 Z5|rapid X2 Z5");
  g_autoptr (SwarfTestRecorder) typed = new_job ("X1", "macro-file=macro.cnc");
  typed->job.is_mdi = TRUE;
  assert_runs_as (typed, "rapid X1");
  g_autoptr (SwarfTestRecorder) with_its_own = new_job ("sub start|Y7|endsub|X1|M2", "macro-file=macro.cnc");
  assert_runs_as (with_its_own, "rapid X1");
}

static void test_parameters_last (void) {
  g_autoptr (SwarfTestRecorder) typed = swarf_test_recorder_new ("#5=1 #4000=0.1 #<_g>=3 #<l>=4");
  assert_runs_as (typed, "");
  g_autoptr (SwarfTestRecorder) next = swarf_test_recorder_new ("X#5 Y#4000 Z#<_g> A#<l>");
  inherit_work (next, typed);
  assert_runs_as (next, "rapid X1 Y0.1 Z3 A4");

  g_autofree char *path = g_build_filename (root, "state.ini", NULL);
  g_assert_true (swarf_work_state_save (next->job.work, path, NULL));
  g_autoptr (SwarfTestRecorder) restarted = swarf_test_recorder_new ("X#5 Y#4000");
  swarf_work_state_unref (restarted->job.work);
  restarted->job.work = swarf_work_state_load (path, NULL);
  assert_runs_as (restarted, "rapid Y0.1");
}

static void test_kept_parameters_are_not_copied_each_time (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("o1 repeat [20000]|#4999=[#4999+1]|o1 endrepeat");
  assert_runs_as (recorder, "");
  g_assert_cmpuint (recorder->ops->len, <, 1000);
  g_assert_cmpfloat (swarf_test_recorder_get_op (recorder, 0)->work->kept_parameters[999], ==, 1);
  g_assert_cmpfloat (swarf_test_recorder_get_op (recorder, recorder->ops->len - 1)->work->kept_parameters[999], ==,
                     20000);
}

static void test_tool_info (void) {
  g_autoptr (SwarfTestRecorder) recorder =
      new_job ("GetToolInfo num 200|GetToolInfo first 201|while [#201 <> -1]|Msg #201\"/\"#200|GetToolInfo next 201|"
               "endwhile|Msg %t2 \"!\"|M2|T3 M6 (T7)|T1|T3",
               "");
  recorder->job.work->tools.tools[1].description = "drill";
  assert_runs_as (recorder, "info: 3/2|info: 1/2|info: drill !");
}

static void test_block_delete_setting (void) {
  g_autoptr (SwarfTestRecorder) recorder = new_job ("/o1 if [0]|X1|/X2|/o1 endif|M2", "block-delete=true");
  assert_runs_as (recorder, "rapid X1");
}

static void test_dialects (void) {
  static const struct {
    const char *program, *settings;
    SwarfDialect dialect;
    gboolean warns;
  } cases[] = {
    { "M2|o1 sub|o1 endsub", "dialect=eding", SWARF_DIALECT_LINUXCNC },
    { "M2|#<a>=1", "dialect=mach3", SWARF_DIALECT_LINUXCNC },
    { "M2|N10 Msg \"G31\"", "", SWARF_DIALECT_EDING },
    { "M2|G68 R1|G38.2 Z1", "", SWARF_DIALECT_EDING },
    { "M2|G31Z-1", "", SWARF_DIALECT_MACH3 },
    { "M2|M98 P1", "", SWARF_DIALECT_MACH3, TRUE },
    { "M2|X#5071", "", SWARF_DIALECT_EDING, TRUE },
    { "M2|(G31 gosub) X1 ; M54", "", SWARF_DIALECT_LINUXCNC, TRUE },
    { "M2", "dialect=mach3", SWARF_DIALECT_MACH3, TRUE },
    { "M2|gosub a|G31", "", SWARF_DIALECT_EDING, TRUE },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *program = g_strconcat ("X[1 and 1 + 1]|X[1 and 1 + 1]|", cases[i].program, NULL);
    g_autoptr (SwarfTestRecorder) recorder = new_job (program, cases[i].settings);
    g_autoptr (SwarfPreview) preview = swarf_preview_new (&recorder->job, 0, NULL);
    g_assert_cmpint (preview->dialect, ==, cases[i].dialect);
    g_assert_cmpuint (preview->diagnostics->len, ==, cases[i].warns);
    g_assert_cmpfloat (preview->end.axis[SWARF_AXIS_X], ==, cases[i].dialect == SWARF_DIALECT_LINUXCNC ? 1 : 2);
  }
}

static void assert_repetition_fails (const char *start, const char *part, guint n_times, const char *message_part) {
  g_autoptr (GString) program = g_string_new (start);
  for (guint i = 0; i < n_times; i++) {
    g_autofree char *number = g_strdup_printf ("%u", i);
    g_autoptr (GString) text = g_string_new (part);
    g_string_replace (text, "?", number, 0);
    g_string_append (program, text->str);
  }
  assert_fails (program->str, "", message_part);
}

static void test_size_limits (void) {
  assert_repetition_fails ("X1", " ", 10000, "line is too long");
  assert_repetition_fails ("X", "[", 5000, "nested more than 100");
  assert_repetition_fails ("X", "#", 5000, "nested more than 100");
  assert_repetition_fails ("#<", "a", 128, "name is too long");
  assert_repetition_fails ("", "if [1]|", 201, "More than 200 loops");
  assert_repetition_fails ("", "#<a?>=1|", 100001, "more than 100000 named");
  assert_repetition_fails ("o1 call", "[1]", 31, "up to 30 values");
}

static void assert_never_ends (const char *program, const char *message_part) {
  g_autoptr (SwarfTestRecorder) recorder = new_job (program, "");
  g_autoptr (SwarfPreview) preview = swarf_preview_new (&recorder->job, SWARF_PREVIEW_GEOMETRY, NULL);
  g_assert_false (preview->ok);
  swarf_assert_contains (((SwarfDiagnostic *)preview->diagnostics->pdata[0])->message, message_part);
  g_assert_cmpuint (preview->vertices->len, <, 5000000);
}

static void test_endless (void) {
  assert_never_ends ("while [1]|endwhile", "without a move");
  assert_never_ends ("while [1]|G2 I1 P100000 F99|endwhile", "5 million moves");
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  root = g_get_user_cache_dir ();
  g_test_add_func ("/macro-files/called-files", test_called_files);
  g_test_add_func ("/macro-files/start", test_start_macro);
  g_test_add_func ("/macro-files/no-way-out", test_no_way_out);
  g_test_add_func ("/macro-files/what-was-checked-runs", test_what_was_checked_runs);
  g_test_add_func ("/macro-files/macro-files", test_macro_files);
  g_test_add_func ("/macro-files/parameters-last", test_parameters_last);
  g_test_add_func ("/macro-files/kept-parameters", test_kept_parameters_are_not_copied_each_time);
  g_test_add_func ("/macro-files/tool-info", test_tool_info);
  g_test_add_func ("/macro-files/block-delete-setting", test_block_delete_setting);
  g_test_add_func ("/macro-files/dialects", test_dialects);
  g_test_add_func ("/macro-files/size-limits", test_size_limits);
  g_test_add_func ("/macro-files/endless", test_endless);
  return g_test_run ();
}
