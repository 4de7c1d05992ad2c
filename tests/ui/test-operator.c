/* The real swarf, from outside: keys go in through the X server, and swarf-cli remote shows what they did. */
#include <X11/Xlib.h>
#include <gio/gio.h>
#include <glib/gstdio.h>
#include <json-glib/json-glib.h>
#include <sys/prctl.h>

#include "core/machine/swarf-journal.h"
#include "core/profile/swarf-work-state.h"
#include "support/swarf-test-support.h"

/* Only the test's timeout limits a wait. */
#define wait_for(f, condition)                                                                                         \
  do                                                                                                                   \
    read_status (f);                                                                                                   \
  while (!(condition))

/* The jog speed is 10 mm/s, so an unrenewed lease is good for 2 mm, and the travel for longer than the timeout. */
#define PROFILE                                                                                                        \
  "[axis.x]\nmax-velocity=40\nmin=-9000\nmax=9000\n[axis.y]\nmax-velocity=40\nmin=-9000\nmax=9000\n"                   \
  "[axis.z]\nmax-velocity=40\nmin=-9000\nmax=9000\n"
#define PAST_ONE_LEASE_MM 3.0

typedef struct {
  GSubprocess *swarf;
  char *window_id;
  JsonNode *root;
  JsonObject *status;
} Fixture;

/* Returns the exit status; *output is standard output and error together. */
static int run (const char *const *argv, char **output) {
  g_autoptr (GError) error = NULL;
  g_autoptr (GSubprocess) process =
      g_subprocess_newv (argv, G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE, &error);
  g_assert_no_error (error);
  g_assert_true (g_subprocess_communicate_utf8 (process, NULL, NULL, output, NULL, NULL));
  return g_subprocess_get_exit_status (process);
}

#define xdotool(...) g_assert_cmpint (run ((const char *const[]){ "xdotool", __VA_ARGS__, NULL }, NULL), ==, 0)

static int try_remote (const char *action, const char *argument, char **output) {
  g_autofree char *cli = g_test_build_filename (G_TEST_BUILT, "../src/cli/swarf-cli", NULL);
  return run ((const char *const[]){ cli, "remote", action, argument, NULL }, output);
}

static void assert_remote (const char *action, const char *argument, int exit_status, const char *part) {
  g_autofree char *output = NULL;
  int found = try_remote (action, argument, &output);
  swarf_assert_contains (output, part);
  g_assert_cmpint (found, ==, exit_status);
}

static void read_status (Fixture *f) {
  g_autofree char *json = NULL;
  g_assert_cmpint (try_remote ("status", NULL, &json), ==, 0);
  g_clear_pointer (&f->root, json_node_unref);
  f->root = json_from_string (json, NULL);
  f->status = json_node_get_object (f->root);
}

/* An action that works, and the status straight after it. */
static void remote (Fixture *f, const char *action, const char *argument) {
  assert_remote (action, argument, 0, "");
  read_status (f);
}

static gboolean is (Fixture *f, const char *field, const char *value) {
  return g_strcmp0 (json_object_get_string_member (f->status, field), value) == 0;
}

static gboolean has (Fixture *f, const char *field) {
  return json_object_get_boolean_member (f->status, field);
}

static double get_position (Fixture *f, SwarfAxis axis) {
  return json_array_get_double_element (json_object_get_array_member (f->status, "machine"), axis);
}

static void die_with_parent (gpointer data) {
  prctl (PR_SET_PDEATHSIG, SIGKILL);
}

static void set_up (Fixture *f, gconstpointer data) {
  g_autofree char *swarf = g_test_build_filename (G_TEST_BUILT, "../src/ui/swarf", NULL);
  g_autofree char *profile = swarf_test_write_file ("machine.ini", PROFILE, -1);
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
  g_subprocess_launcher_setenv (launcher, "G_DEBUG", "fatal-criticals,gc-friendly", TRUE);
  g_subprocess_launcher_set_child_setup (launcher, die_with_parent, NULL, NULL);
  f->swarf = g_subprocess_launcher_spawn (launcher, NULL, swarf, "--profile", profile, NULL);
  g_assert_nonnull (f->swarf);
  const char *const search[] = { "xdotool", "search", "--onlyvisible", "--name", "Swarf$", NULL };
  while (run (search, &f->window_id) != 0) {
    g_clear_pointer (&f->window_id, g_free);
    g_assert_nonnull (g_subprocess_get_identifier (f->swarf));
  }
  xdotool ("windowfocus", "--sync", g_strstrip (f->window_id));
  wait_for (f, is (f, "state", "idle"));
}

static void tear_down (Fixture *f, gconstpointer data) {
  g_autoptr (GError) error = NULL;
  g_subprocess_send_signal (f->swarf, SIGTERM);
  g_subprocess_wait_check (f->swarf, NULL, &error);
  g_assert_no_error (error);
  assert_remote ("status", NULL, 1, "No Swarf window is running");
  /* The next test must not inherit this one's zeros. */
  g_autofree char *profile = g_build_filename (g_get_user_cache_dir (), "machine.ini", NULL);
  g_autofree char *work = swarf_work_state_dup_path (profile, TRUE);
  g_remove (work);
  g_object_unref (f->swarf);
  json_node_unref (f->root);
  g_free (f->window_id);
}

/* Leaves the key down and the axis moving. On a starved machine a lease rightly lapses; then it presses again. */
static void start_jog (Fixture *f, const char *key, SwarfAxis axis, int sign) {
  for (;;) {
    double start = get_position (f, axis);
    xdotool ("keydown", key);
    wait_for (f, is (f, "state", "jogging") || get_position (f, axis) != start);
    wait_for (f, is (f, "state", "idle") || sign * (get_position (f, axis) - start) > PAST_ONE_LEASE_MM);
    if (is (f, "state", "jogging"))
      return;
    xdotool ("keyup", key);
  }
}

static void test_jog_and_release (Fixture *f, gconstpointer data) {
  static const struct {
    const char *key;
    SwarfAxis axis;
    int sign;
  } keys[] = { { "Right", SWARF_AXIS_X, 1 }, { "Left", SWARF_AXIS_X, -1 }, { "Up", SWARF_AXIS_Y, 1 },
               { "Down", SWARF_AXIS_Y, -1 }, { "Prior", SWARF_AXIS_Z, 1 }, { "Next", SWARF_AXIS_Z, -1 } };
  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++) {
    double before[] = { get_position (f, 0), get_position (f, 1), get_position (f, 2) };
    start_jog (f, keys[i].key, keys[i].axis, keys[i].sign);
    xdotool ("keyup", keys[i].key);
    wait_for (f, is (f, "state", "idle"));
    for (guint axis = 0; axis < G_N_ELEMENTS (before); axis++)
      g_assert_cmpint (get_position (f, axis) == before[axis], ==, axis != keys[i].axis);
  }
}

static void test_home (Fixture *f, gconstpointer data) {
  assert_remote ("home", NULL, 1, "No axis has a home switch");
  assert_remote ("card", "send", 2, "no tasks");
  g_free (swarf_test_write_file ("machine.ini", "[axis.x]\nhome-switch=low\n[axis.y]\nhome-switch=low\n", -1));
  remote (f, "reconnect", NULL);
  remote (f, "mdi", "G0 X2 Y3");
  wait_for (f, is (f, "state", "idle"));
  assert_remote ("home", "XZ", 1, "Z has no home switch");
  assert_remote ("home", "Q", 2, "“Q”");
  remote (f, "home", "x");
  g_assert_true (is (f, "state", "idle"));
  g_assert_cmpfloat (get_position (f, SWARF_AXIS_X), ==, 0.0);
  g_assert_cmpfloat (get_position (f, SWARF_AXIS_Y), ==, 3.0);
}

/* Each status takes a turn of the window's main loop, which also delivers the key's repeats. */
static void assert_stands_still (Fixture *f, const char *state) {
  double x = get_position (f, SWARF_AXIS_X);
  for (int i = 0; i < 30; i++) {
    read_status (f);
    g_assert_true (is (f, "state", state));
    g_assert_cmpfloat (get_position (f, SWARF_AXIS_X), ==, x);
  }
}

static void test_lost_focus (Fixture *f, gconstpointer data) {
  Display *display = XOpenDisplay (NULL);
  Window other = XCreateSimpleWindow (display, DefaultRootWindow (display), 0, 0, 10, 10, 0, 0, 0);
  XSelectInput (display, other, KeyPressMask);
  XMapWindow (display, other);
  XSync (display, False);

  start_jog (f, "Right", SWARF_AXIS_X, 1);
  XSetInputFocus (display, other, RevertToNone, CurrentTime);
  XEvent repeat;
  XWindowEvent (display, other, KeyPressMask, &repeat);
  wait_for (f, is (f, "state", "idle"));

  /* The key is still down and repeating when the focus comes back. */
  xdotool ("windowfocus", "--sync", f->window_id);
  assert_stands_still (f, "idle");

  /* It is released out of the window's sight, and the next press still counts. */
  XSetInputFocus (display, other, RevertToNone, CurrentTime);
  XSync (display, False);
  xdotool ("keyup", "Right", "windowfocus", "--sync", f->window_id);
  start_jog (f, "Right", SWARF_AXIS_X, 1);
  remote (f, "stop", NULL);
  assert_stands_still (f, "idle");
  xdotool ("keyup", "Right");
  XCloseDisplay (display);
}

static void test_typing_does_not_jog (Fixture *f, gconstpointer data) {
  xdotool ("key", "ctrl+l", "keydown", "Prior", "type", "G0 Y3");
  xdotool ("key", "Left", "1", "Return", "keyup", "Prior");
  wait_for (f, is (f, "outcome", "finished"));
  g_assert_cmpfloat (get_position (f, SWARF_AXIS_Y), ==, 13.0);
  xdotool ("key", "Up", "BackSpace", "2", "Return"); /* The history gives back G0 Y13. */
  wait_for (f, is (f, "state", "idle") && get_position (f, SWARF_AXIS_Y) == 12.0);
  g_assert_cmpfloat (get_position (f, SWARF_AXIS_X), ==, 0.0);
  g_assert_cmpfloat (get_position (f, SWARF_AXIS_Z), ==, 0.0);

  xdotool ("key", "ctrl+e", "keydown", "Next", "type", "M2");
  xdotool ("keyup", "Next");
  wait_for (f, has (f, "modified"));
  g_assert_cmpfloat (get_position (f, SWARF_AXIS_X), ==, 0.0);
  g_autofree char *path = swarf_test_write_file ("job.nc", "M2\n", -1);
  assert_remote ("open", path, 1, "unsaved changes");

  xdotool ("key", "Escape");
  start_jog (f, "Left", SWARF_AXIS_X, -1);
  xdotool ("keyup", "Left");
}

static void test_findings_by_remote (Fixture *f, gconstpointer data) {
  g_autofree char *path = swarf_test_write_file ("crash.nc", "G21 G0 Z1\nM3 S9000\nG1 Z-1 F600\nG0 X9\nM0\nM2\n", -1);
  remote (f, "open", path);
  assert_remote ("stock", "1,2", 2, "X0,Y0,Z0,X1,Y1,Z1");
  remote (f, "stock", "0,-10,-5,10,10,0");
  assert_remote ("run", NULL, 1, "crash.nc:4: error: A rapid move");
  read_status (f);
  g_assert_true (is (f, "state", "idle"));
  g_assert_cmpuint (json_array_get_length (json_object_get_array_member (f->status, "findings")), ==, 1);
  remote (f, "run", "anyway");
  g_assert_false (is (f, "state", "idle"));
  remote (f, "stop", NULL);
}

static void test_job_by_keys (Fixture *f, gconstpointer data) {
  g_autofree char *path = swarf_test_write_file ("job.nc", "G21\nM3 S9000\nG1 X8000 F600\nM2\n", -1);
  remote (f, "open", path);
  g_assert_true (is (f, "program", path));
  g_assert_true (has (f, "ready"));
  wait_for (f, !json_object_get_null_member (f->status, "findings"));
  xdotool ("key", "F5");
  wait_for (f, get_position (f, SWARF_AXIS_X) > 0.0);
  g_assert_true (is (f, "state", "running") && is (f, "spindle", "cw"));
  g_assert_cmpint (json_object_get_int_member (f->status, "line"), ==, 3);
  xdotool ("key", "Up", "F6");
  wait_for (f, is (f, "state", "holding"));
  double held = get_position (f, SWARF_AXIS_X);
  xdotool ("key", "F7");
  wait_for (f, is (f, "state", "running") && get_position (f, SWARF_AXIS_X) > held + PAST_ONE_LEASE_MM);
  xdotool ("key", "Escape");
  wait_for (f, is (f, "state", "idle"));
  g_assert_true (is (f, "outcome", "stopped") && is (f, "spindle", "off"));
  g_assert_cmpfloat (get_position (f, SWARF_AXIS_Y), ==, 0.0);
}

static void test_held_key_resumes_once (Fixture *f, gconstpointer data) {
  /* The move outlasts the delay before a key repeats. */
  g_autofree char *path = swarf_test_write_file ("job.nc", "M0\nG1 X15 F600\nT1 M6\nG1 X8000\nM2\n", -1);
  remote (f, "open", path);
  remote (f, "run", NULL);
  wait_for (f, is (f, "pause", "program"));
  xdotool ("keydown", "F7");
  wait_for (f, is (f, "pause", "tool-change") || get_position (f, SWARF_AXIS_X) > 15.0);
  assert_stands_still (f, "holding");
  xdotool ("keyup", "F7", "key", "F7");
  wait_for (f, get_position (f, SWARF_AXIS_X) > 15.0);
}

static void test_job_by_remote (Fixture *f, gconstpointer data) {
  g_autofree char *bad = swarf_test_write_file ("bad.nc", "G0 X1\nG1 X9001 F100\nM2\n", -1);
  g_autofree char *good = swarf_test_write_file ("good.nc", "M0\nG1 X8000 F600\nM2\n", -1);
  assert_remote ("run", NULL, 1, "No program is open");
  assert_remote ("jump", NULL, 2, "is no action");
  assert_remote ("spindle", "cw fast", 2, "is no spindle speed");
  assert_remote ("mdi", "G0 X9001", 1, "MDI:1: error: ");
  remote (f, "open", bad);
  g_assert_false (has (f, "ready"));
  assert_remote ("run", NULL, 1, "bad.nc:2: error: ");
  g_assert_cmpfloat (get_position (f, SWARF_AXIS_X), ==, 0.0);

  remote (f, "touch-off", "X-2,5");
  g_assert_cmpfloat (json_array_get_double_element (json_object_get_array_member (f->status, "work"), 0), ==, -2.5);
  remote (f, "open", good);
  remote (f, "run", NULL);
  g_assert_false (is (f, "state", "idle") || has (f, "ready"));
  wait_for (f, is (f, "pause", "program"));
  assert_remote ("open", bad, 1, "A job is under way");
  remote (f, "resume", NULL);
  g_assert_true (is (f, "state", "running"));
  remote (f, "hold", NULL);
  g_assert_true (is (f, "state", "holding"));
  remote (f, "stop", NULL);
  g_assert_true (is (f, "state", "idle") && is (f, "program", good));
}

static void test_commands_by_remote (Fixture *f, gconstpointer data) {
  assert_remote ("commands", NULL, 0, "\nzero-x\tMachine\tZero X\n");
  assert_remote ("jog-renew", NULL, 1, "The jog has ended");
  assert_remote ("macro-3", NULL, 1, "Macro button 3 has no G-code");
  assert_remote ("redo", NULL, 1, "cannot be done now");
  remote (f, "jog-step", "Y-0.5");
  wait_for (f, is (f, "state", "idle"));
  g_assert_cmpfloat (get_position (f, SWARF_AXIS_Y), ==, -0.5);
  remote (f, "zero-y", NULL);
  g_assert_cmpfloat (json_array_get_double_element (json_object_get_array_member (f->status, "work"), 1), ==, 0.0);

  /* Renewals carry it past one lease. On a starved machine that rightly lapses; then it asks again. */
  double start = 0.0;
  do {
    remote (f, "jog-end", NULL);
    wait_for (f, is (f, "state", "idle"));
    start = get_position (f, SWARF_AXIS_Z);
    assert_remote ("jog", "Z+", 0, "");
    while (try_remote ("jog-renew", NULL, NULL) == 0 && get_position (f, SWARF_AXIS_Z) < start + PAST_ONE_LEASE_MM)
      read_status (f);
  } while (get_position (f, SWARF_AXIS_Z) < start + PAST_ONE_LEASE_MM);
  wait_for (f, is (f, "state", "idle"));
}

static void test_dialog (Fixture *f, gconstpointer data) {
  g_autofree char *path =
      swarf_test_write_file ("ask.nc", "#1=1\nDlgMsg \"<b>Go\" \"To\" 1 \"By\" 2\nG53 G0 X[#1*#5398] Y#2\nM2\n", -1);
  remote (f, "open", path);
  assert_remote ("answer", "ok", 1, "cannot be done");
  remote (f, "run", NULL);
  wait_for (f, is (f, "pause", "dialog"));
  JsonObject *dialog = json_object_get_object_member (f->status, "dialog");
  g_assert_cmpstr (json_object_get_string_member (dialog, "text"), ==, "<b>Go");
  assert_remote ("resume", NULL, 1, "waits for an answer");
  assert_remote ("answer", "ok 3=1", 2, "none of the 2 fields");
  remote (f, "answer", "ok 2=-0.5");
  wait_for (f, is (f, "state", "idle") && has (f, "ready"));
  g_assert_true (get_position (f, SWARF_AXIS_X) == 1.0 && get_position (f, SWARF_AXIS_Y) == -0.5);

  remote (f, "run", NULL);
  wait_for (f, is (f, "pause", "dialog"));
  xdotool ("key", "2", "Return", "0", "Return", "Return");
  wait_for (f, is (f, "state", "idle") && has (f, "ready"));
  g_assert_true (get_position (f, SWARF_AXIS_X) == 2.0 && get_position (f, SWARF_AXIS_Y) == 0.0);

  remote (f, "run", NULL);
  wait_for (f, is (f, "pause", "dialog"));
  xdotool ("key", "Escape");
  wait_for (f, is (f, "state", "idle"));
  g_assert_true (is (f, "outcome", "stopped") && json_object_get_null_member (f->status, "dialog"));
  g_assert_cmpfloat (get_position (f, SWARF_AXIS_X), ==, 2.0);
}

static gint64 get_inner_line (Fixture *f, const char *field) {
  return json_object_get_int_member (json_object_get_object_member (f->status, field), "line");
}

static void kill_at_line (Fixture *f, guint line) {
  g_autofree char *profile_path = swarf_test_write_file ("machine.ini", PROFILE, -1);
  g_autoptr (SwarfProfile) profile = swarf_profile_load (profile_path, NULL);
  g_autofree char *path = swarf_journal_dup_path (profile, TRUE);
  for (gboolean is_there = FALSE; !is_there; g_usleep (20000)) {
    g_autoptr (SwarfBookmark) bookmark = swarf_bookmark_load (path, NULL);
    is_there = bookmark != NULL && bookmark->restart.line == line;
  }
  g_subprocess_force_exit (f->swarf);
  g_assert_true (g_subprocess_wait (f->swarf, NULL, NULL));
  g_clear_object (&f->swarf);
  g_clear_pointer (&f->window_id, g_free);
}

static void test_killed_in_a_job (Fixture *f, gconstpointer data) {
  g_autofree char *path = swarf_test_write_file ("job.nc", "G21 G0 X0 Z1\nM0\nG0 Y2\nM0\nG0 X3\nM2\n", -1);
  remote (f, "open", path);
  assert_remote ("run-from", "9", 1, "without getting to line 9");
  assert_remote ("run-from", "T7", 1, "never changes to tool 7");
  remote (f, "run-from", "3");
  g_assert_cmpint (get_inner_line (f, "run_from"), ==, 3);
  remote (f, "run-from-start", NULL);
  g_assert_false (json_object_has_member (f->status, "run_from") || json_object_has_member (f->status, "recovery"));
  kill_at_line (f, 4);

  set_up (f, NULL);
  g_assert_cmpint (get_inner_line (f, "recovery"), ==, 4);
  g_assert_cmpstr (json_object_get_string_member (json_object_get_object_member (f->status, "recovery"), "program"), ==,
                   path);
  assert_remote ("recover", NULL, 1, "Home the machine first");
  remote (f, "home-here", NULL);
  remote (f, "recover", NULL);
  g_assert_true (is (f, "state", "idle") && is (f, "program", path));
  remote (f, "run-from-start", NULL);
  wait_for (f, is (f, "pause", "program"));
  remote (f, "resume", NULL);
  wait_for (f, is (f, "outcome", "finished"));
  g_assert_true (get_position (f, SWARF_AXIS_X) == 3.0 && get_position (f, SWARF_AXIS_Y) == 2.0);
  assert_remote ("discard-recovery", NULL, 1, "no interrupted job");
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add ("/operator/jog-and-release", Fixture, NULL, set_up, test_jog_and_release, tear_down);
  g_test_add ("/operator/lost-focus", Fixture, NULL, set_up, test_lost_focus, tear_down);
  g_test_add ("/operator/typing-does-not-jog", Fixture, NULL, set_up, test_typing_does_not_jog, tear_down);
  g_test_add ("/operator/job-by-keys", Fixture, NULL, set_up, test_job_by_keys, tear_down);
  g_test_add ("/operator/findings-by-remote", Fixture, NULL, set_up, test_findings_by_remote, tear_down);
  g_test_add ("/operator/held-key-resumes-once", Fixture, NULL, set_up, test_held_key_resumes_once, tear_down);
  g_test_add ("/operator/job-by-remote", Fixture, NULL, set_up, test_job_by_remote, tear_down);
  g_test_add ("/operator/commands-by-remote", Fixture, NULL, set_up, test_commands_by_remote, tear_down);
  g_test_add ("/operator/dialog", Fixture, NULL, set_up, test_dialog, tear_down);
  g_test_add ("/operator/home", Fixture, NULL, set_up, test_home, tear_down);
  g_test_add ("/operator/killed-in-a-job", Fixture, NULL, set_up, test_killed_in_a_job, tear_down);
  return g_test_run ();
}
