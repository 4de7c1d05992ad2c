/* Running a job from the whole window: options, holds, starts from a line, and an interrupted job. */
#include <glib/gstdio.h>

#include "support/swarf-test-support.h"
#include "ui/run/swarf-restart-dialog.h"
#include "ui/swarf-widget-test.h"
#include "ui/window/swarf-window.h"

#define wait_for swarf_widget_test_wait_for
#define shows swarf_widget_test_shows

/* A tool change at line 2, and three passes of line 6 that end at X1, X2 and X3. */
#define LAPS "G21 G0 X0 Z1\nT2 M6\n#1=0\no1 repeat [3]\n#1=[#1+1]\nG1 X#1 F3000\no1 endrepeat\nM2\n"
#define LONG_CUT "G21 G0 X0 Z1\nG1 Z0 F3000\nG1 X500 F600\nM2\n"

typedef struct {
  char *folder, *path, *profile_path;
  SwarfStation *station;
  SwarfWindow *window;
  SwarfDocument *document;
  SwarfMachineActions *actions;
} Fixture;

static const SwarfStatus *get_status (Fixture *f) {
  return swarf_station_get_status (f->station);
}

static double get_x (Fixture *f) {
  return get_status (f)->machine_position.axis[SWARF_AXIS_X];
}

static gboolean allows (Fixture *f, const char *name) {
  return swarf_machine_actions_is_allowed (f->actions, name);
}

static void perform (Fixture *f, const char *name, const char *argument) {
  g_autoptr (GError) error = NULL;
  SwarfInspector *inspector = swarf_machine_actions_get_inspector (f->actions);
  wait_for (allows (f, name) && (!g_str_has_prefix (name, "run") || swarf_inspector_is_settled (inspector)));
  swarf_machine_actions_perform (f->actions, name, argument, &error);
  g_assert_no_error (error);
  wait_for (get_status (f)->n_requests == swarf_station_count_requests (f->station));
}

static void assert_refused (Fixture *f, const char *name, const char *argument, const char *reason) {
  g_autoptr (GError) error = NULL;
  g_assert_false (swarf_machine_actions_perform (f->actions, name, argument, &error));
  swarf_assert_contains (error->message, reason);
}

static void wait_until_idle (Fixture *f) {
  wait_for (get_status (f)->state == SWARF_STATE_IDLE);
}

static void open_text (Fixture *f, const char *text) {
  g_assert_true (g_file_set_contents (f->path, text, -1, NULL));
  swarf_window_open (f->window, f->path);
  wait_for (allows (f, "run"));
}

static GtkWidget *find_dialog (void) {
  g_autoptr (GList) windows = gtk_window_list_toplevels ();
  for (GList *link = windows; link != NULL; link = link->next)
    if (SWARF_IS_RESTART_DIALOG (link->data) && gtk_widget_get_mapped (link->data))
      return link->data;
  return NULL;
}

static gboolean dialog_shows (const char *text) {
  return find_dialog () != NULL && shows (find_dialog (), text);
}

static void type_in (const char *field, const char *text) {
  gtk_editable_set_text (
      GTK_EDITABLE (gtk_widget_get_template_child (find_dialog (), SWARF_TYPE_RESTART_DIALOG, field)), text);
}

static void open_window (Fixture *f) {
  f->station = swarf_station_new (f->profile_path, NULL);
  f->window = swarf_window_new (NULL, f->station);
  f->document = swarf_window_get_document (f->window);
  f->actions = swarf_window_get_machine_actions (f->window);
  swarf_station_connect (f->station);
  gtk_window_present (GTK_WINDOW (f->window));
  wait_until_idle (f);
}

static void close_window (Fixture *f) {
  gtk_window_destroy (GTK_WINDOW (f->window));
  swarf_station_shut_down (f->station);
  g_object_unref (f->station);
}

/* A profile in a folder of its own has a journal of its own. */
static void set_up (Fixture *f, gconstpointer data) {
  f->folder = g_dir_make_tmp ("swarf-XXXXXX", NULL);
  f->path = g_build_filename (f->folder, "job.nc", NULL);
  f->profile_path = g_build_filename (f->folder, "machine.ini", NULL);
  g_assert_true (g_file_set_contents (f->profile_path, "[job]\napproach-speed=40\n", -1, NULL));
  open_window (f);
}

static void tear_down (Fixture *f, gconstpointer data) {
  close_window (f);
  g_remove (f->path);
  g_remove (f->profile_path);
  g_remove (f->folder);
  g_free (f->path);
  g_free (f->profile_path);
  g_free (f->folder);
}

static void test_options (Fixture *f, gconstpointer data) {
  open_text (f, "G21 G0 X1\n/G0 X9\nM1\nG0 Y1\nM2\n");
  g_assert_cmpfloat (swarf_document_get_preview (f->document)->max.axis[SWARF_AXIS_X], ==, 9.0);
  g_assert_true (gtk_widget_activate_action (GTK_WIDGET (f->window), "machine.block-delete", NULL));
  perform (f, "optional-stop", "off");
  perform (f, "single-step", NULL);
  wait_for (allows (f, "run") && shows (f->window, "Block delete"));
  g_assert_cmpfloat (swarf_document_get_preview (f->document)->max.axis[SWARF_AXIS_X], ==, 1.0);
  perform (f, "run", NULL);
  wait_for (get_status (f)->is_lent);
  g_assert_true (get_status (f)->pause == SWARF_PAUSE_STEP && get_x (f) == 1.0);
  assert_refused (f, "block-delete", "off", "must wait");
  perform (f, "single-step", "off");
  perform (f, "resume", NULL);
  wait_until_idle (f);
  g_assert_true (swarf_point_equal (&get_status (f)->machine_position, &(SwarfPoint){ { 1, 1, 0 } }));

  assert_refused (f, "spindle-override", "5", "from 10 to 200");
  perform (f, "spindle-override", "195");
  perform (f, "spindle-override", "up");
  perform (f, "spindle", "cw 1000");
  wait_for (shows (f->window, "Spindle ON, 2000 rpm"));
  g_assert_true (shows (f->window, "T0 S1000  G17 G21 G90 G94 G64 G54 G49"));
}

static void test_outline (Fixture *f, gconstpointer data) {
  open_text (f, "G21 G0 X1 Y1 Z0.5\nG1 Z-1 F600\nG1 X3 Y2\nG0 Z5\nG0 X90\nM2\n");
  assert_refused (f, "outline", NULL, "Raise Z by 0.500 mm");
  perform (f, "mdi", "G0 Z0.5");
  wait_until_idle (f);
  perform (f, "outline", NULL);
  while (get_status (f)->state != SWARF_STATE_IDLE) {
    g_assert_true (get_x (f) <= 3.0 && get_status (f)->machine_position.axis[SWARF_AXIS_Z] == 0.5);
    g_main_context_iteration (NULL, TRUE);
  }
  /* 2 √2 mm there and back, and 6 mm round, at 40 mm/s. */
  g_assert_cmpfloat (get_status (f)->elapsed_s, >, 8.8 / 40.0);
  g_assert_true (get_status (f)->outcome == SWARF_OUTCOME_FINISHED && get_x (f) == 0.0);
}

static void test_hold_keeps_the_job (Fixture *f, gconstpointer data) {
  open_text (f, LONG_CUT);
  perform (f, "run", NULL);
  wait_for (get_x (f) > 2.0);
  perform (f, "hold", NULL);
  wait_for (get_status (f)->is_lent && shows (f->window, "The job is on hold"));
  double held_mm = get_x (f);
  swarf_station_send (f->station, &(SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_Y, 3.0, 5.0 } });
  wait_for (get_status (f)->state == SWARF_STATE_JOGGING);
  g_assert_false (swarf_document_can_replace (f->document, NULL) || allows (f, "reconnect"));
  g_assert_true (shows (f->window, "Resume") && shows (f->window, "The job is on hold"));
  perform (f, "feed-override", "30");
  perform (f, "reverse", NULL);
  wait_for (get_x (f) < held_mm - 0.2 && shows (f->window, "Reversing"));
  perform (f, "hold", NULL);
  perform (f, "feed-override", "100");
  wait_for (get_status (f)->is_lent);
  perform (f, "resume", NULL);
  wait_for (get_x (f) > held_mm + 0.2);
  g_assert_true (get_status (f)->machine_position.axis[SWARF_AXIS_Y] == 0.0 && get_status (f)->place.line == 3);
}

static void test_run_from (Fixture *f, gconstpointer data) {
  open_text (f, LAPS);
  assert_refused (f, "run-from-start", NULL, "Choose a line");
  assert_refused (f, "run-from", "stop", "not the last job");
  perform (f, "run-from", "T2");
  wait_for (allows (f, "run-from-start") && dialog_shows ("Line 2:  T2 M6"));
  g_assert_true (dialog_shows ("Change to tool 2"));
  assert_refused (f, "run", NULL, "being prepared");

  /* What is typed counts at once, before the field is left. */
  type_in ("line_spin", "");
  assert_refused (f, "run-from-start", NULL, "Choose a line");
  type_in ("line_spin", "6");
  wait_for (dialog_shows ("Pass, of 3"));
  type_in ("pass_spin", "3");
  wait_for (dialog_shows ("X2.000 Y0.000 Z1.000") && dialog_shows ("Line 6, pass 3:  G1 X#1 F3000"));
  assert_refused (f, "run-from-start", NULL, "tool 2");

  perform (f, "run-from-change-tool", NULL);
  wait_for (get_status (f)->is_lent && shows (f->window, "Tool change"));
  g_assert_null (find_dialog ());
  perform (f, "resume", NULL);
  wait_for (allows (f, "run-from-start") && dialog_shows ("Line 6, pass 3:  G1 X#1 F3000"));
  g_assert_cmpfloat (get_x (f), ==, 0.0);
  perform (f, "run-from-start", NULL);
  wait_until_idle (f);
  g_assert_true (get_status (f)->outcome == SWARF_OUTCOME_FINISHED && get_x (f) == 3.0);
  g_assert_null (find_dialog ());

  perform (f, "run-from", "cursor");
  wait_for (find_dialog () != NULL);
  perform (f, "stop", NULL);
  wait_for (find_dialog () == NULL);
}

/* The journal as it is in mid-job is what a crash would leave. */
static void crash (Fixture *f) {
  g_autofree char *path = swarf_journal_dup_path (get_status (f)->profile, TRUE);
  g_autofree char *text = NULL;
  while (text == NULL || strstr (text, "\nline=3\n") == NULL) {
    g_main_context_iteration (NULL, TRUE);
    g_clear_pointer (&text, g_free);
    g_file_get_contents (path, &text, NULL, NULL);
  }
  close_window (f);
  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  open_window (f);
}

static void test_recovery (Fixture *f, gconstpointer data) {
  open_text (f, LONG_CUT);
  perform (f, "run", NULL);
  crash (f);
  wait_for (
      shows (f->window,
             "job.nc, at line 3. To continue, jog to the true machine zero and home there. The readout may be wrong."));
  assert_refused (f, "recover", NULL, "Home the machine first");
  perform (f, "home-here", NULL);
  g_assert_true (g_file_set_contents (f->path, "(new)\n" LONG_CUT, -1, NULL));
  perform (f, "recover", NULL);
  wait_for (find_dialog () != NULL && !swarf_restarter_is_busy (swarf_machine_actions_get_restarter (f->actions)));
  assert_refused (f, "run-from-start", NULL, "not the text that ran");
  perform (f, "run-from-cancel", NULL);

  open_text (f, LONG_CUT);
  perform (f, "recover", NULL);
  wait_for (allows (f, "run-from-start") && dialog_shows ("Line 3:  G1 X500 F600"));
  g_assert_true (swarf_point_equal (&get_status (f)->machine_position, &(SwarfPoint){ 0 }));
  perform (f, "run-from-start", NULL);
  wait_for (get_x (f) > 0.0);
  g_assert_null (swarf_station_get_interruption (f->station));

  crash (f);
  perform (f, "discard-recovery", NULL);
  close_window (f);
  open_window (f);
  g_assert_null (swarf_station_get_bookmark (f->station));
}

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  g_test_add ("/running/options", Fixture, NULL, set_up, test_options, tear_down);
  g_test_add ("/running/outline", Fixture, NULL, set_up, test_outline, tear_down);
  g_test_add ("/running/hold-keeps-the-job", Fixture, NULL, set_up, test_hold_keeps_the_job, tear_down);
  g_test_add ("/running/run-from", Fixture, NULL, set_up, test_run_from, tear_down);
  g_test_add ("/running/recovery", Fixture, NULL, set_up, test_recovery, tear_down);
  return g_test_run ();
}
