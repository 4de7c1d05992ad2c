/* swarf-cli as a script sees it: exit status, output and messages. */
#include <gio/gio.h>
#include <json-glib/json-glib.h>

#include "core/base/swarf-text.h"
#include "core/machine/swarf-journal.h"
#include "support/swarf-test-support.h"

typedef struct {
  int status;
  char *out, *err;
} Result;

static void clear_result (Result *self) {
  g_free (self->out);
  g_free (self->err);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Result, clear_result)

static void write_file (const char *name, const char *text) {
  g_free (swarf_test_write_file (name, text, -1));
}

static Result run_in_locale (const char *locale, const char *arguments, const char *input) {
  g_autofree char *profile = swarf_test_profile_dup_text (NULL);
  write_file ("p.ini", profile);
  g_autofree char *program = g_test_build_filename (G_TEST_BUILT, "..", "src", "cli", "swarf-cli", NULL);
  g_autofree char *quoted = g_shell_quote (program);
  g_autofree char *line = g_strjoin (" ", quoted, arguments, NULL);
  g_auto (GStrv) argv = NULL;
  g_assert_true (g_shell_parse_argv (line, NULL, &argv, NULL));
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (
      G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_subprocess_launcher_set_cwd (launcher, g_get_user_cache_dir ());
  g_subprocess_launcher_setenv (launcher, "LC_ALL", locale, TRUE);
  g_autoptr (GSubprocess) child = g_subprocess_launcher_spawnv (launcher, (const char *const *)argv, NULL);
  Result result = { 0 };
  g_assert_true (g_subprocess_communicate_utf8 (child, input, NULL, &result.out, &result.err, NULL));
  g_test_message ("%s: %s", arguments, result.err);
  g_assert_true (g_subprocess_get_if_exited (child));
  result.status = g_subprocess_get_exit_status (child);
  return result;
}

static Result run (const char *arguments) {
  return run_in_locale ("C.UTF-8", arguments, "");
}

typedef struct {
  const char *path, *arguments;
  int status;
  const char *message;
} Failure;

static const Failure failures[] = {
  { "/cli/fails/no-command", "", 2, "Usage" },
  { "/cli/fails/unknown-command", "cut good.nc", 2, "“cut” is no command" },
  { "/cli/fails/unknown-option", "check --fast good.nc", 2, "--fast" },
  { "/cli/fails/no-program", "trace", 2, "PROGRAM" },
  { "/cli/fails/stock-too-short", "simulate --stock 0,0,-5,9,9 good.nc", 2, "six numbers" },
  { "/cli/fails/stock-no-number", "simulate --stock 0,0,-5,9,9,nan good.nc", 2, "six numbers" },
  { "/cli/fails/stock-flat", "simulate --stock 0,0,0,9,9,0 good.nc", 2, "no size in Z" },
  { "/cli/fails/cell", "simulate --cell 0 good.nc", 2, "above 0" },
  { "/cli/fails/stl-over-program", "simulate --stl ./good.nc good.nc", 2, "would overwrite “good.nc”" },
  { "/cli/fails/png-over-profile", "simulate --profile p.ini --png p.ini good.nc", 2, "would overwrite “p.ini”" },
  { "/cli/fails/png-over-stl", "simulate --stl part --png ./part good.nc", 2, "would overwrite “part”" },
  { "/cli/fails/stl-no-name", "simulate --stl= good.nc", 2, "--stl needs the name" },
  { "/cli/fails/dialect", "check --dialect fanuc good.nc", 2, "“fanuc”" },
  { "/cli/fails/period", "trace --period 0 good.nc", 2, "period" },
  { "/cli/fails/device", "run --device lathe:x good.nc", 2, "“lathe”" },
  { "/cli/fails/from-line", "run --from-line x good.nc", 2, "“x” is no line" },
  { "/cli/fails/from-late-line", "run --yes --from-line 99 good.nc", 1, "without getting to line 99" },
  { "/cli/fails/continue", "run --continue --profile p.ini good.nc", 1, "no unfinished job" },
  { "/cli/fails/profile", "run --profile bad.ini good.nc", 2, "bad.ini:2: error: [axis.x] max-velocity" },
  { "/cli/fails/missing-profile", "check --profile none.ini good.nc", 2, "none.ini: error:" },
  { "/cli/fails/tools", "check --tools bad.ini good.nc", 2, "bad.ini:1: error:" },
  { "/cli/fails/missing-program", "flatten none.nc", 1, "none.nc" },
  { "/cli/fails/check", "check bad.nc", 1, "bad.nc:2: error:" },
  { "/cli/fails/flatten", "flatten bad.nc", 1, "bad.nc:2: error:" },
  { "/cli/fails/trace", "trace bad.nc", 1, "bad.nc:2: error:" },
  { "/cli/fails/run", "run bad.nc", 1, "bad.nc:2: error:" },
  { "/cli/fails/port", "run --device conqueror:./no-port good.nc", 1, "no-port" },
  { "/cli/fails/home-with-no-switches", "run --home good.nc", 1, "No axis has a home switch" },
  { "/cli/fails/identify-port", "identify ./no-port", 1, "There is no port ./no-port" },
  { "/cli/fails/identify-address", "identify tcp://", 2, "tcp://HOST:PORT" },
  { "/cli/fails/card-port", "card --device ace-g3:./no-port", 1, "There is no port ./no-port" },
  { "/cli/fails/card-task", "card --device ace-g3:./no-port fly", 2, "Choose from: send, " },
  { "/cli/fails/card-argument", "card --device ace-g3:./no-port parameters 1", 2, "takes no argument" },
  { "/cli/fails/unanswered-pause", "run good.nc", 1, "no input to confirm with" },
};

#define GOOD_PROGRAM "T2 M6\nG0 X0.3 Y0.4\nG1 Z-0.5 F600\nM2\n"

static void test_failure (gconstpointer data) {
  const Failure *c = data;
  write_file ("good.nc", GOOD_PROGRAM);
  write_file ("bad.nc", "G0 X1\nG1 X2\nM2\n");
  write_file ("bad.ini", "[axis.x]\nmax-velocity=-1\n");
  g_auto (Result) result = run (c->arguments);
  g_assert_cmpint (result.status, ==, c->status);
  swarf_assert_contains (result.err, c->message);
  g_assert_cmpstr (result.out, ==, "");
}

/* With nobody to confirm the position, only homing lets the job run. */
static void test_run_homes (void) {
  write_file ("a.nc", "G0 X1\nM2\n");
  write_file ("h.ini", "[machine]\nhoming-required=true\n[axis.x]\nhome-switch=low\n[axis.y]\nhome-switch=low\n"
                       "[axis.z]\nhome-switch=low\n");
  g_auto (Result) unhomed = run ("run --profile h.ini a.nc");
  g_auto (Result) homed = run ("run --home --profile h.ini a.nc");
  g_assert_cmpint (unhomed.status, ==, 1);
  g_assert_cmpint (homed.status, ==, 0);
}

static void test_check_json (void) {
  write_file ("a.nc", GOOD_PROGRAM);
  g_auto (Result) result = run ("check --json --profile p.ini --dialect mach3 a.nc");
  g_assert_cmpint (result.status, ==, 0);
  g_autoptr (JsonNode) root = json_from_string (result.out, NULL);
  JsonObject *report = json_node_get_object (root);
  g_assert_true (json_object_get_boolean_member (report, "ok"));
  g_assert_cmpstr (json_object_get_string_member (report, "dialect"), ==, "mach3");
  g_assert_cmpint (json_object_get_int_member (report, "lines"), ==, 4);
  g_assert_cmpfloat (json_array_get_double_element (json_object_get_array_member (report, "min"), 2), ==, -0.5);
  g_assert_cmpfloat (json_array_get_double_element (json_object_get_array_member (report, "max"), 1), ==, 0.4);
  g_assert_cmpfloat (json_array_get_double_element (json_object_get_array_member (report, "end"), 0), ==, 0.3);
  g_assert_cmpfloat (json_object_get_double_member (report, "feed_length"), ==, 0.5);
  g_assert_cmpfloat (json_object_get_double_member (report, "rapid_length"), ==, 0.5);
  g_assert_cmpfloat (json_object_get_double_member (report, "time_s"), >, 0.05);
  g_assert_cmpint (json_array_get_int_element (json_object_get_array_member (report, "tools"), 0), ==, 2);
  JsonObject *use = json_array_get_object_element (json_object_get_array_member (report, "tool_summary"), 0);
  g_assert_cmpint (json_object_get_int_member (use, "tool"), ==, 2);
  g_assert_cmpfloat (json_object_get_double_member (use, "feed_length"), ==, 0.5);
  g_assert_cmpfloat (json_object_get_double_member (use, "time_s"), ==,
                     json_object_get_double_member (report, "time_s"));
}

static void test_check_json_of_a_bad_program (void) {
  write_file ("\"a\".nc", "\nG0 X5000\nM2\n");
  g_auto (Result) result = run ("check --json '\"a\".nc'");
  g_assert_cmpint (result.status, ==, 1);
  g_autoptr (JsonNode) root = json_from_string (result.out, NULL);
  JsonObject *report = json_node_get_object (root);
  g_assert_false (json_object_get_boolean_member (report, "ok"));
  JsonObject *error = json_array_get_object_element (json_object_get_array_member (report, "diagnostics"), 0);
  g_assert_cmpstr (json_object_get_string_member (error, "severity"), ==, "error");
  g_assert_cmpstr (json_object_get_string_member (error, "file"), ==, "\"a\".nc");
  g_assert_cmpint (json_object_get_int_member (error, "line"), ==, 2);
  swarf_assert_contains (json_object_get_string_member (error, "message"), "travel");
}

/* At 1000 mm/s² and 10 mm/s, x is 10 t - 0.05 between the ramps, and the move ends at 0.21 s. */
static void test_trace (void) {
  write_file ("a.nc", "G1 X2 F600\nM2\n");
  g_auto (Result) result = run ("trace --period 0.1 --profile p.ini a.nc");
  g_auto (GStrv) rows = g_strsplit (result.out, "\n", -1);
  g_assert_cmpuint (g_strv_length (rows), ==, 6);
  g_assert_cmpstr (rows[0], ==, "t,x,y,z,line");
  g_assert_true (g_str_has_prefix (rows[1], "0.000000000,0.000000000,0.000000000,0.000000000,"));
  g_assert_cmpfloat_with_epsilon (g_ascii_strtod (rows[2] + strlen ("0.100000000,"), NULL), 0.95, 0.005);
  g_assert_cmpstr (rows[4], ==, "0.300000000,2.000000000,0.000000000,0.000000000,1");
}

static void test_run (void) {
  write_file ("a.nc", GOOD_PROGRAM);
  g_auto (Result) unasked = run ("run --yes a.nc");
  g_assert_cmpint (unasked.status, ==, 0);
  swarf_assert_contains (unasked.err, "100%");
  g_auto (Result) answered = run_in_locale ("C.UTF-8", "run a.nc", "\n");
  g_assert_cmpint (answered.status, ==, 0);
  swarf_assert_contains (answered.err, "fit tool 2");
}

static void test_run_from_line (void) {
  write_file ("a.nc",
              "T2 M6 G0 X0\n(MSG, top)\no1 repeat [2]\nG91 G1 X0.1 F600\n(DEBUG, at #5420)\no1 endrepeat\nM2\n");
  g_auto (Result) result = run ("run --yes --from-line 4:2 a.nc");
  g_assert_cmpint (result.status, ==, 0);
  swarf_assert_contains (result.err, "Position: the machine has X0.000 Y0.000 Z0.000, and the job X0.100 Y0.000");
  swarf_assert_contains (result.err, "at 0.2");
  g_assert_true (strstr (result.err, "top") == NULL && strstr (result.err, "at 0.1") == NULL);
  g_auto (Result) unconfirmed = run_in_locale ("C.UTF-8", "run --from-line 4 a.nc", "\n\n");
  swarf_assert_contains (unconfirmed.err, "Fit tool 2");
  swarf_assert_contains (unconfirmed.err, "Press Enter to start");
  g_assert_true (unconfirmed.status == 1 && strstr (unconfirmed.err, "at 0.") == NULL);
}

static void kill_at_line (const char *program, guint line) {
  g_autofree char *cli = g_test_build_filename (G_TEST_BUILT, "..", "src", "cli", "swarf-cli", NULL);
  g_autoptr (SwarfProfile) profile = swarf_profile_new ();
  g_autofree char *path = swarf_journal_dup_path (profile, TRUE);
  g_autoptr (GSubprocess) child = g_subprocess_new (G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE,
                                                    NULL, cli, "run", program, NULL);
  for (gboolean is_there = FALSE; !is_there; g_usleep (10000)) {
    g_autoptr (SwarfBookmark) bookmark = swarf_bookmark_load (path, NULL);
    is_there = bookmark != NULL && bookmark->restart.line == line && bookmark->is_under_way;
    g_assert_nonnull (g_subprocess_get_identifier (child));
  }
  g_subprocess_force_exit (child);
  g_assert_true (g_subprocess_wait (child, NULL, NULL));
}

static void test_run_continues (void) {
  static const char text[] = "G10 L2 P1 X0.25\nM61 Q5\n(MSG, top)\nG0 X0.25\nM0\nG91 X0.5\n(DEBUG, at #5420)\nM2\n";
  g_autofree char *program = swarf_test_write_file ("k.nc", text, -1);
  kill_at_line (program, 5);
  g_auto (Result) other = run ("run --continue --yes good.nc");
  swarf_assert_contains (other.err, "The unfinished job is /");
  g_auto (Result) unhomed = run ("run --continue --yes k.nc");
  swarf_assert_contains (unhomed.err, "must be homed");
  write_file ("k.nc", "M2\n");
  g_auto (Result) changed = run_in_locale ("C.UTF-8", "run --continue --yes k.nc", "\n");
  swarf_assert_contains (changed.err, "not the text that ran");
  g_assert_true (other.status == 1 && unhomed.status == 1 && changed.status == 1);
  write_file ("k.nc", text);
  g_auto (Result) homed = run_in_locale ("C.UTF-8", "run --continue --yes k.nc", "\n");
  swarf_assert_contains (homed.err, "at 0.75");
  g_assert_true (homed.status == 0 && strstr (homed.err, "top") == NULL);
  g_auto (Result) again = run ("run --continue --yes k.nc");
  swarf_assert_contains (again.err, "no unfinished job");
}

static void test_run_asks (void) {
  write_file ("a.nc",
              "#1=4 #2=5\nDlgMsg \"Size\033[2J\" \"Wide\" 1 \"Deep\" 2\nMsg \"got \"#1\" \"#2\" \"#5398\nM30\n");
  g_auto (Result) typed = run_in_locale ("C.UTF-8", "run a.nc", "x\n1,5\n\n\n");
  swarf_assert_contains (typed.err, "Line 2 asks: Size [2J\nWide [4]\n“Wide” needs a number");
  swarf_assert_contains (typed.err, "got 1.5 5 1");
  g_auto (Result) cancelled = run_in_locale ("C.UTF-8", "run a.nc", "1\n2\nc\n");
  swarf_assert_contains (cancelled.err, "got 4 5 -1");
  g_auto (Result) unasked = run ("run --yes a.nc");
  swarf_assert_contains (unasked.err, "got 4 5 1");
  g_auto (Result) unanswered = run ("run a.nc");
  g_assert_cmpint (unanswered.status, ==, 1);
}

static void test_run_probes (void) {
  write_file ("s.ini", "[simulator]\nsurface-height=-0.5\n");
  write_file ("a.nc", "G31 Z-0.2 F600\nG31 Z-3\n(DEBUG, at #2002)\nM30\n");
  g_auto (Result) result = run ("run --profile s.ini a.nc");
  swarf_assert_contains (result.err, "a.nc:1: warning: G31 got to its end");
  swarf_assert_contains (result.err, "at -0.5\n");
}

static void test_decimal_commas (void) {
  swarf_test_use_decimal_commas (TRUE);
  swarf_test_use_decimal_commas (FALSE);
  write_file ("a.nc", "G0 X1.5\nG2 X2.5 I0.5 F600.5\nG4 P0.25\nM2\n");
  static const char *const commands[] = { "check --json --profile p.ini a.nc", "flatten a.nc",
                                          "trace --period 0.05 a.nc" };
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++) {
    g_auto (Result) plain = run (commands[i]);
    g_auto (Result) german = run_in_locale ("de_DE.UTF-8", commands[i], "");
    swarf_assert_contains (plain.out, "2.5");
    g_assert_cmpstr (german.out, ==, plain.out);
  }
}

static void test_block_delete (void) {
  write_file ("slash.nc", "/(MSG, left out)\n(MSG, kept)\nM2\n");
  g_auto (Result) result = run ("run --block-delete slash.nc");
  g_assert_cmpint (result.status, ==, 0);
  swarf_assert_contains (result.err, "kept");
  g_assert_null (strstr (result.err, "left out"));
}

static void test_settings_page_is_current (void) {
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "..", "docs", "settings.md", NULL);
  g_autofree char *page = swarf_text_load (path, NULL, NULL, NULL);
  g_auto (Result) result = run ("settings");
  g_assert_cmpstr (page, ==, result.out);
}

/* So long a loop outgrows the draft that flatten makes during its check. */
static void test_flatten_long_loop (void) {
  write_file ("loop.nc", "o1 repeat [60000]\nG0 X1\nX2\no1 endrepeat\nM2\n");
  g_auto (Result) result = run ("flatten loop.nc");
  guint n_moves = 0;
  for (const char *at = result.out; *at != '\0'; at++)
    n_moves += *at == 'X';
  g_assert_cmpint (result.status, ==, 0);
  g_assert_cmpuint (n_moves, ==, 120000);
  g_assert_true (g_str_has_suffix (result.out, "G0 X2 Y0 Z0\nM2\n"));
}

/* The surface rises by 1 mm in 100 mm of X. */
static void test_height_map (void) {
  static const char *const cases[][2] = {
    { "check", "Z from -1.000 to 0.000, ending at -0.500" },
    { "flatten", "G1 X50 Y0 Z-0.5\n" },
    { "trace", ",50.000000000,0.000000000,-0.500000000," },
  };
  write_file ("slope.csv", "x,y,z\n100,9,1\n0,0,0\n100,0,1\n0,9,0\n");
  write_file ("holey.csv", "x,y,z\n100,9,1\n0,0,0\n0,9,0\n");
  write_file ("line.nc", "G1 Z-1 F6000\nX50\n(debug, at #<_abs_z>)\nM2\n");
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *arguments = g_strconcat (cases[i][0], " --height-map slope.csv line.nc", NULL);
    g_auto (Result) result = run (arguments);
    swarf_assert_contains (result.out, cases[i][1]);
  }
  g_auto (Result) ran = run ("run --height-map slope.csv line.nc");
  g_autofree char *said = g_strconcat (ran.out, ran.err, NULL);
  swarf_assert_contains (said, "at -0.5");
  g_auto (Result) holey = run ("simulate --height-map holey.csv line.nc");
  g_assert_cmpint (holey.status, ==, 2);
  swarf_assert_contains (holey.err, "holey.csv: error: The grid of 2 by 2 points is incomplete");
}

static void test_simulate (void) {
  write_file ("slot.nc", "(T1 D=6 CR=0)\nT1 M6\nM3 S1000\nG0 X-9 Y20 Z5\nG1 Z-3 F600\nX70\nM2\n");
  g_auto (Result) good = run ("simulate --profile p.ini --stock 0,0,-9,50,40,0 --cell 0.25 --stl slot.stl slot.nc");
  g_assert_cmpint (good.status, ==, 0);
  swarf_assert_contains (good.out, "900.0 mm³ removed, with 0 findings");
  swarf_assert_contains (good.err, "slot.nc:5: info: Tool 1");
  g_autofree char *stl = g_build_filename (g_get_user_cache_dir (), "slot.stl", NULL);
  g_assert_true (g_file_test (stl, G_FILE_TEST_IS_REGULAR));

  g_auto (Result) deep = run ("simulate --profile p.ini --stock 50,40,0,0,0,-2 --cell 0.25 --json slot.nc");
  g_assert_cmpint (deep.status, ==, 1);
  swarf_assert_contains (deep.err, "slot.nc:6: warning: The tool goes 1 mm below the stock");
  g_autoptr (JsonNode) root = json_from_string (deep.out, NULL);
  JsonObject *report = json_node_get_object (root);
  g_assert_cmpfloat_with_epsilon (json_object_get_double_member (report, "removed_mm3"), 600, 1e-3);
  JsonObject *finding = json_array_get_object_element (json_object_get_array_member (report, "findings"), 0);
  g_assert_cmpstr (json_object_get_string_member (finding, "kind"), ==, "below-stock");
  g_assert_cmpint (json_object_get_int_member (finding, "line"), ==, 6);
}

static void test_simulate_bad_programs (void) {
  write_file ("far.nc", "M3 S1000\nG1 Z-3 F600\nX2000\nM2\n");
  write_file ("idle.nc", "G0 X5\nM2\n");
  static const char *const cases[][2] = { { "far.nc", "far.nc:3: error: The move takes X" },
                                          { "idle.nc", "cuts nothing" },
                                          { "missing.nc", "missing.nc" } };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *arguments = g_strconcat ("simulate --profile p.ini --json --stl half.stl ", cases[i][0], NULL);
    g_auto (Result) result = run (arguments);
    g_assert_cmpint (result.status, ==, 1);
    swarf_assert_contains (result.err, cases[i][1]);
    g_autoptr (JsonNode) root = json_from_string (result.out, NULL);
    g_assert_false (json_object_get_boolean_member (json_node_get_object (root), "ok"));
    g_autofree char *stl = g_build_filename (g_get_user_cache_dir (), "half.stl", NULL);
    g_assert_false (g_file_test (stl, G_FILE_TEST_EXISTS));
  }
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (failures); i++)
    g_test_add_data_func (failures[i].path, &failures[i], test_failure);
  g_test_add_func ("/cli/check/json", test_check_json);
  g_test_add_func ("/cli/check/json-of-a-bad-program", test_check_json_of_a_bad_program);
  g_test_add_func ("/cli/simulate", test_simulate);
  g_test_add_func ("/cli/simulate/bad-programs", test_simulate_bad_programs);
  g_test_add_func ("/cli/height-map", test_height_map);
  g_test_add_func ("/cli/trace", test_trace);
  g_test_add_func ("/cli/run", test_run);
  g_test_add_func ("/cli/run-from-line", test_run_from_line);
  g_test_add_func ("/cli/run-continues", test_run_continues);
  g_test_add_func ("/cli/block-delete", test_block_delete);
  g_test_add_func ("/cli/run-asks", test_run_asks);
  g_test_add_func ("/cli/run-probes", test_run_probes);
  g_test_add_func ("/cli/decimal-commas", test_decimal_commas);
  g_test_add_func ("/cli/settings-page-is-current", test_settings_page_is_current);
  g_test_add_func ("/cli/flatten-long-loop", test_flatten_long_loop);
  g_test_add_func ("/cli/run/homes", test_run_homes);
  return g_test_run ();
}
