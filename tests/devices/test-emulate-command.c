/* swarf-cli emulate as a user runs it, with swarf-cli run at the other end of its pseudo-terminal. */
#include <gio/gio.h>
#include <math.h>
#include <signal.h>

#include "support/swarf-test-support.h"

static const char *get_cli (void) {
  return g_getenv ("SWARF_CLI");
}

/* Returns the exit status. */
static int finish (GSubprocess *process, char **errors) {
  g_assert_true (g_subprocess_communicate_utf8 (process, NULL, NULL, NULL, errors, NULL));
  g_assert_true (g_subprocess_get_if_exited (process));
  return g_subprocess_get_exit_status (process);
}

/* The program goes along Y = -X / 2 to X = 4, then half way round the circle of radius 1 about (5, -2) at Z = -0.5. */
static double get_miss_mm (double x, double y, double z) {
  double share = CLAMP ((4.0 * x - 2.0 * y - 0.5 * z) / 20.25, 0.0, 1.0);
  double from_line_mm = hypot (hypot (x - 4.0 * share, y + 2.0 * share), z + 0.5 * share);
  double from_arc_mm = hypot (hypot (hypot (x - 5.0, y + 2.0) - 1.0, z + 0.5), fmin (y + 2.0, 0.0));
  return fmin (from_line_mm, from_arc_mm);
}

static void check_record (const char *path) {
  g_autofree char *text = NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_auto (GStrv) rows = g_strsplit (g_strchomp (text), "\n", -1);
  guint n_rows = g_strv_length (rows);
  g_assert_cmpstr (rows[0], ==, "t,x,y,z");
  for (guint i = 1; i < n_rows; i++) {
    g_auto (GStrv) fields = g_strsplit (rows[i], ",", -1);
    double values[4];
    g_assert_cmpuint (g_strv_length (fields), ==, G_N_ELEMENTS (values));
    for (gsize field = 0; field < G_N_ELEMENTS (values); field++)
      values[field] = g_ascii_strtod (fields[field], NULL);
    g_assert_cmpfloat_with_epsilon (values[0], 0.001 * i, 1e-9);
    g_assert_cmpfloat (get_miss_mm (values[1], values[2], values[3]), <=, 0.05);
  }
  swarf_assert_contains (rows[n_rows - 1], ",6.000000,-2.000000,-0.500000");
}

static void test_runs_job (void) {
  g_autofree char *settings = swarf_test_profile_dup_text ("[axis.y]\nreversed=true\nsteps-per-unit=250\n");
  g_autofree char *profile = swarf_test_write_file ("machine.ini", settings, -1);
  g_autofree char *record = swarf_test_write_file ("motors.csv", "", 0);
  g_autofree char *program =
      swarf_test_write_file ("job.nc", "G21 G90\nM3 S1000\nG1 X4 Y-2 Z-0.5 F1200\nG2 X6 I1\nM30\n", -1);

  g_autoptr (GSubprocess) card =
      g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE, NULL, get_cli (), "emulate",
                        "conqueror", "--profile", profile, "--record", record, NULL);
  g_autoptr (GDataInputStream) output = g_data_input_stream_new (g_subprocess_get_stdout_pipe (card));
  g_autofree char *spec = g_data_input_stream_read_line (output, NULL, NULL, NULL);
  g_assert_nonnull (spec);
  g_autoptr (GSubprocess) host = g_subprocess_new (G_SUBPROCESS_FLAGS_STDERR_PIPE, NULL, get_cli (), "run", "--profile",
                                                   profile, "--device", spec, program, NULL);
  g_autofree char *progress = NULL, *warnings = NULL;
  int host_status = finish (host, &progress);
  g_subprocess_send_signal (card, SIGTERM);
  g_assert_cmpint (finish (card, &warnings), ==, 0);
  g_test_message ("%s", progress);
  g_assert_cmpint (host_status, ==, 0);
  g_assert_cmpstr (warnings, ==, "");
  check_record (record);
}

/* Returns standard output and error together. */
static char *run_card (const char *spec, const char *option, const char *task, const char *argument, int exit_status) {
  g_autoptr (GSubprocess) host =
      g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE, NULL, get_cli (), "card",
                        "--device", spec, option, task, argument, NULL);
  char *output = NULL;
  g_assert_true (g_subprocess_communicate_utf8 (host, NULL, NULL, &output, NULL, NULL));
  g_test_message ("%s", output);
  g_assert_cmpint (g_subprocess_get_exit_status (host), ==, exit_status);
  return output;
}

/* A HID card, so its reports cross the terminal in frames. M309 is its device id, from 0 to 99. */
static void test_does_tasks (void) {
  g_autoptr (GSubprocess) card =
      g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL, get_cli (), "emulate", "ace-g3", NULL);
  g_autoptr (GDataInputStream) output = g_data_input_stream_new (g_subprocess_get_stdout_pipe (card));
  g_autofree char *spec = g_data_input_stream_read_line (output, NULL, NULL, NULL);
  g_autofree char *about = run_card (spec, NULL, NULL, NULL, 0);
  g_autofree char *refusal = run_card (spec, "--", "set-parameter", "M309=100", 1);
  g_autofree char *traffic = run_card (spec, "--traffic", "set-parameter", "M309=42", 0);
  g_autofree char *parameters = run_card (spec, "--", "parameters", NULL, 0);
  g_subprocess_send_signal (card, SIGTERM);
  g_assert_cmpint (finish (card, NULL), ==, 0);
  swarf_assert_contains (about, "Motors: 3\n");
  swarf_assert_contains (about, "\n  set-parameter ");
  swarf_assert_contains (refusal, "error: ");
  swarf_assert_contains (traffic, "\n> M309");
  swarf_assert_contains (parameters, "\nM309=42\t");
}

typedef struct {
  const char *path, *card, *option, *message;
} UsageCase;

static const UsageCase usage_cases[] = {
  { "/emulate/unknown-card", "lathe", NULL, "no device called “lathe”" },
  { "/emulate/simulator", "sim", NULL, "no emulator" },
  { "/emulate/record-in-no-folder", "conqueror", "--record=/dev/null/motors.csv", "Cannot write /dev/null/motors.csv" },
  { "/emulate/record-on-full-disk", "conqueror", "--record=/dev/full", "Cannot write /dev/full" },
};

static void test_usage (gconstpointer data) {
  const UsageCase *c = data;
  g_autoptr (GSubprocess) card =
      g_subprocess_new (G_SUBPROCESS_FLAGS_STDERR_PIPE, NULL, get_cli (), "emulate", c->card, c->option, NULL);
  g_autofree char *errors = NULL;
  g_assert_cmpint (finish (card, &errors), ==, 2);
  swarf_assert_contains (errors, c->message);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/emulate/runs-job", test_runs_job);
  g_test_add_func ("/emulate/does-tasks", test_does_tasks);
  for (gsize i = 0; i < G_N_ELEMENTS (usage_cases); i++)
    g_test_add_data_func (usage_cases[i].path, &usage_cases[i], test_usage);
  return g_test_run ();
}
