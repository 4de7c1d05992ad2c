/* The whole window, from inside: unsaved text, what runs, and the jog pad under a real pointer. */
#include <glib/gstdio.h>

#include "support/swarf-test-support.h"
#include "ui/jog/swarf-jog-pad.h"
#include "ui/outputs/swarf-outputs-bar.h"
#include "ui/settings/swarf-settings-dialog.h"
#include "ui/swarf-widget-test.h"
#include "ui/window/swarf-window.h"

#define wait_for swarf_widget_test_wait_for
#define PROGRAM "G0 X1\nM2\n"
#define TYPED "G0 Y2\n"

typedef struct {
  char *folder, *path, *other_path;
  SwarfStation *station;
  SwarfWindow *window; /* NULL once it is closed. */
  SwarfDocument *document;
  SwarfMachineActions *actions;
  GtkTextView *view;
} Fixture;

static const SwarfStatus *get_status (Fixture *f) {
  return swarf_station_get_status (f->station);
}

static gboolean is_ready (Fixture *f) {
  return swarf_machine_actions_is_allowed (f->actions, "run");
}

static void perform (Fixture *f, const char *name, const char *argument) {
  g_autoptr (GError) error = NULL;
  wait_for (!g_str_equal (name, "run") ||
            swarf_inspector_is_settled (swarf_machine_actions_get_inspector (f->actions)));
  swarf_machine_actions_perform (f->actions, name, argument, &error);
  g_assert_no_error (error);
}

static void settle (Fixture *f, SwarfState state) {
  wait_for (get_status (f)->n_requests == swarf_station_count_requests (f->station) && get_status (f)->state == state);
}

static void activate (Fixture *f, const char *action) {
  g_assert_true (gtk_widget_activate_action (GTK_WIDGET (f->window), action, NULL));
}

static void open_bytes (Fixture *f, const char *bytes, gssize length) {
  g_assert_true (g_file_set_contents (f->path, bytes, length, NULL));
  swarf_window_open (f->window, f->path);
  wait_for (is_ready (f));
  /* The buttons follow with the next snapshot. */
  wait_for (g_action_group_get_action_enabled (G_ACTION_GROUP (f->actions), "run"));
}

static void type (Fixture *f, const char *text) {
  g_signal_emit_by_name (f->view, "insert-at-cursor", text);
}

static void assert_text (Fixture *f, const char *expected) {
  g_autofree char *text = NULL;
  g_object_get (gtk_text_view_get_buffer (f->view), "text", &text, NULL);
  g_assert_cmpstr (text, ==, expected);
}

static void assert_file (const char *path, const char *expected, gsize n_expected) {
  g_autofree char *bytes = NULL;
  gsize n_bytes = 0;
  g_assert_true (g_file_get_contents (path, &bytes, &n_bytes, NULL));
  g_assert_cmpmem (bytes, n_bytes, expected, n_expected);
}

static GtkWidget *find_button (GtkWidget *root, const char *label) {
  GtkWidget *found =
      GTK_IS_BUTTON (root) && g_strcmp0 (gtk_button_get_label (GTK_BUTTON (root)), label) == 0 ? root : NULL;
  for (GtkWidget *child = gtk_widget_get_first_child (root); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find_button (child, label);
  return found;
}

static gpointer find_dialog (GType type) {
  g_autoptr (GList) windows = gtk_window_list_toplevels ();
  GList *link = windows;
  while (link != NULL && !G_TYPE_CHECK_INSTANCE_TYPE (link->data, type))
    link = link->next;
  g_assert_nonnull (link);
  return link->data;
}

static void answer (const char *label) {
  g_signal_emit_by_name (find_button (find_dialog (ADW_TYPE_MESSAGE_DIALOG), label), "clicked");
}

static void on_closed (Fixture *f) {
  f->window = NULL;
}

static void set_up (Fixture *f, gconstpointer data) {
  f->folder = g_dir_make_tmp ("swarf-XXXXXX", NULL);
  f->path = g_build_filename (f->folder, "job.nc", NULL);
  f->other_path = g_build_filename (f->folder, "other.nc", NULL);
  g_assert_true (g_file_set_contents (f->other_path, "M30\n", -1, NULL));
  f->station = swarf_station_new (NULL, NULL);
  f->window = swarf_window_new (NULL, f->station);
  f->document = swarf_window_get_document (f->window);
  f->actions = swarf_window_get_machine_actions (f->window);
  f->view =
      swarf_widget_test_find (swarf_widget_test_find (f->window, SWARF_TYPE_EDITOR, NULL), GTK_TYPE_TEXT_VIEW, NULL);
  g_signal_connect_swapped (f->window, "destroy", G_CALLBACK (on_closed), f);
  swarf_station_connect (f->station);
  gtk_window_present (GTK_WINDOW (f->window));
  settle (f, SWARF_STATE_IDLE);
  perform (f, "touch-off", "X0");
  settle (f, SWARF_STATE_IDLE);
}

static void tear_down (Fixture *f, gconstpointer data) {
  if (f->window != NULL)
    gtk_window_destroy (GTK_WINDOW (f->window));
  wait_for (f->window == NULL);
  swarf_station_shut_down (f->station);
  g_object_unref (f->station);
  g_remove (f->path);
  g_remove (f->other_path);
  g_remove (f->folder);
  g_free (f->path);
  g_free (f->other_path);
  g_free (f->folder);
}

/* ---- Unsaved text ---- */

typedef struct {
  const char *errand, *button;
  const char *text_after; /* NULL: the window is closed. */
  const char *file_after;
} UnsavedCase;

static const UnsavedCase unsaved_cases[] = {
  { "new", "_Cancel", TYPED PROGRAM, PROGRAM },  { "new", "_Discard", "", PROGRAM },
  { "new", "_Save", "", TYPED PROGRAM },         { "open", "_Cancel", TYPED PROGRAM, PROGRAM },
  { "open", "_Discard", "M30\n", PROGRAM },      { "open", "_Save", "M30\n", TYPED PROGRAM },
  { "quit", "_Cancel", TYPED PROGRAM, PROGRAM }, { "quit", "_Discard", NULL, PROGRAM },
  { "quit", "_Save", NULL, TYPED PROGRAM },
};

static void test_unsaved (Fixture *f, gconstpointer data) {
  const UnsavedCase *c = data;
  open_bytes (f, PROGRAM, -1);
  type (f, TYPED);
  if (g_str_equal (c->errand, "new"))
    activate (f, "file.new");
  else if (g_str_equal (c->errand, "open"))
    swarf_window_open (f->window, f->other_path);
  else
    gtk_window_close (GTK_WINDOW (f->window));
  assert_text (f, TYPED PROGRAM);

  answer (c->button);
  wait_for (f->window == NULL || (c->text_after != NULL && !swarf_document_is_locked (f->document)));
  if (c->text_after != NULL)
    assert_text (f, c->text_after);
  assert_file (f->path, c->file_after, strlen (c->file_after));
}

static void test_failed_save_keeps_the_text (Fixture *f, gconstpointer data) {
  open_bytes (f, PROGRAM, -1);
  type (f, TYPED);
  g_assert_no_errno (g_remove (f->path));
  g_assert_no_errno (g_mkdir (f->path, 0700));
  activate (f, "file.new");
  answer ("_Save");
  wait_for (!swarf_document_is_locked (f->document));
  assert_text (f, TYPED PROGRAM);
  g_assert_true (swarf_document_is_modified (f->document));
}

static void test_failed_open_keeps_the_program (Fixture *f, gconstpointer data) {
  open_bytes (f, PROGRAM, -1);
  g_assert_no_errno (g_remove (f->other_path));
  swarf_window_open (f->window, f->other_path);
  g_assert_false (is_ready (f));
  wait_for (is_ready (f));
  assert_text (f, PROGRAM);
  g_assert_cmpstr (swarf_document_get_path (f->document), ==, f->path);
}

static void test_save_keeps_the_form (Fixture *f, gconstpointer data) {
  static const char saved[] = "(\xE9)\r\nG0 X1 (30\xB0)\r\nM2\r\n";
  open_bytes (f, saved + 5, -1);
  type (f, "(é)\n");
  activate (f, "file.save");
  wait_for (!swarf_document_is_modified (f->document));
  assert_file (f->path, saved, strlen (saved));
}

/* ---- Running ---- */

static void test_what_runs_is_what_is_shown (Fixture *f, gconstpointer data) {
  open_bytes (f, PROGRAM, -1);
  type (f, TYPED);
  g_assert_false (is_ready (f));
  wait_for (is_ready (f));
  perform (f, "run", NULL);
  type (f, "G0 Z3\n");
  g_assert_false (swarf_document_can_replace (f->document, NULL));
  settle (f, SWARF_STATE_IDLE);
  assert_text (f, TYPED PROGRAM);
  g_assert_true (swarf_point_equal (&get_status (f)->machine_position, &(SwarfPoint){ { 1, 2, 0 } }));
}

static void test_offsets_change_the_verdict (Fixture *f, gconstpointer data) {
  open_bytes (f, "G21\n" PROGRAM, -1);
  perform (f, "touch-off", "X-600"); /* Puts X1 at 601, and the travel ends at 600. */
  wait_for (swarf_document_get_error (f->document) != NULL);
  g_assert_cmpuint (swarf_document_get_error (f->document)->place.line, ==, 2);
  g_assert_false (is_ready (f));
  perform (f, "touch-off", "X-599");
  wait_for (is_ready (f));
}

static void test_cancelled_check_cannot_run (Fixture *f, gconstpointer data) {
  type (f, PROGRAM);
  swarf_document_check (f->document);
  activate (f, "file.cancel");
  g_assert_cmpint (swarf_document_get_phase (f->document), ==, SWARF_DOCUMENT_UNCHECKED);
  g_assert_false (is_ready (f));
  activate (f, "file.check");
  wait_for (is_ready (f));
}

/* As at the start, where the file may be read before the machine has its profile. */
static void test_no_verdict_without_profile (Fixture *f, gconstpointer data) {
  swarf_station_send (f->station, &(SwarfRequest){ .kind = SWARF_REQUEST_DISCONNECT });
  settle (f, SWARF_STATE_OFF);
  swarf_window_open (f->window, f->other_path);
  wait_for (!swarf_document_is_locked (f->document));
  swarf_station_send (f->station, &(SwarfRequest){ .kind = SWARF_REQUEST_STOP });
  settle (f, SWARF_STATE_OFF);
  g_assert_null (swarf_document_get_preview (f->document));
  perform (f, "reconnect", NULL);
  wait_for (is_ready (f));
}

static void test_closing_in_a_job_asks (Fixture *f, gconstpointer data) {
  open_bytes (f, "M3 S1000\nG1 X500 F10\nM2\n", -1);
  perform (f, "run", NULL);
  wait_for (get_status (f)->machine_position.axis[SWARF_AXIS_X] > 0.0);
  gtk_window_close (GTK_WINDOW (f->window));
  wait_for (swarf_widget_test_shows (f->window, "Quit in the middle of a job?"));
  g_assert_cmpint (get_status (f)->state, ==, SWARF_STATE_RUNNING);
  activate (f, "win.stop-and-quit");
  wait_for (f->window == NULL);
  g_assert_cmpint (get_status (f)->outcome, ==, SWARF_OUTCOME_STOPPED);
  g_assert_cmpint (get_status (f)->outputs.spindle.direction, ==, SWARF_SPINDLE_OFF);
}

static void test_settings_reach_the_machine (Fixture *f, gconstpointer data) {
  g_assert_true (gtk_widget_activate_action (GTK_WIDGET (f->window), "win.settings", "s", "motors"));
  GtkWindow *dialog = find_dialog (SWARF_TYPE_SETTINGS_DIALOG);
  g_autoptr (SwarfProfile) profile = swarf_station_dup_profile (f->station);
  g_autofree char *refusal = NULL;
  profile->spindle_max_rpm = 9000.0;
  g_signal_emit_by_name (dialog, "apply", profile, &refusal);
  g_assert_null (refusal);
  gtk_window_destroy (dialog);
  wait_for (get_status (f)->profile->spindle_max_rpm == 9000.0);
}

/* ---- The jog pad ---- */

/* With no window manager the window is at the corner of the screen. */
static void use_pointer (Fixture *f, const char *label, const char *deed) {
  GtkWidget *button = find_button (swarf_widget_test_find (f->window, SWARF_TYPE_JOG_PAD, NULL), label);
  graphene_rect_t bounds;
  graphene_point_t centre;
  g_assert_true (gtk_widget_compute_bounds (button, GTK_WIDGET (f->window), &bounds));
  graphene_rect_get_center (&bounds, &centre);
  g_autofree char *command = g_strdup_printf ("xdotool mousemove %.0f %.0f %s", centre.x, centre.y, deed);
  int status = -1;
  g_assert_true (g_spawn_command_line_sync (command, NULL, NULL, &status, NULL));
  g_assert_cmpint (status, ==, 0);
}

static void test_pad (Fixture *f, gconstpointer data) {
  wait_for (gtk_widget_has_css_class (GTK_WIDGET (f->window), "roomy"));
  swarf_widget_test_run_frame (GTK_WIDGET (f->window));
  use_pointer (f, "1", "click 1");
  use_pointer (f, "Z+", "click 1");
  use_pointer (f, "X−", "click 1");
  wait_for (get_status (f)->machine_position.axis[SWARF_AXIS_X] < 0.0);
  settle (f, SWARF_STATE_IDLE);
  g_assert_true (swarf_point_equal (&get_status (f)->machine_position, &(SwarfPoint){ { -1, 0, 1 } }));

  use_pointer (f, "Cont.", "click 1");
  use_pointer (f, "Y+", "mousedown 1");
  wait_for (get_status (f)->machine_position.axis[SWARF_AXIS_Y] > 0.0);
  use_pointer (f, "Y−", ""); /* Slides off, still pressed. */
  settle (f, SWARF_STATE_IDLE);
  g_assert_cmpfloat (get_status (f)->machine_position.axis[SWARF_AXIS_Y], <, 400.0); /* Not stopped by its travel. */
  use_pointer (f, "Y−", "mouseup 1");
}

static void test_rapid_button (Fixture *f, gconstpointer data) {
  GtkWidget *bar = swarf_widget_test_find (GTK_WIDGET (f->window), SWARF_TYPE_OUTPUTS_BAR, NULL);
  GObject *button = gtk_widget_get_template_child (bar, SWARF_TYPE_OUTPUTS_BAR, "rapid_button");
  static const struct {
    const char *label;
    double factor;
  } presses[] = { { "50%", 0.5 }, { "25%", 0.25 }, { "5%", 0.05 }, { "100%", 1.0 } };
  for (gsize i = 0; i < G_N_ELEMENTS (presses); i++) {
    g_signal_emit_by_name (button, "clicked");
    wait_for (
        g_str_equal (gtk_label_get_text (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (button)))), presses[i].label));
    g_assert_cmpfloat (get_status (f)->rapid_override, ==, presses[i].factor);
  }
}

static void add (const char *path, void (*test) (Fixture *, gconstpointer), gconstpointer data) {
  g_test_add (path, Fixture, data, set_up, test, tear_down);
}

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  swarf_widget_test_load_style ();
  for (gsize i = 0; i < G_N_ELEMENTS (unsaved_cases); i++) {
    const UnsavedCase *c = &unsaved_cases[i];
    g_autofree char *path = g_strdup_printf ("/window/unsaved/%s/%s", c->errand, c->button + 1);
    add (path, test_unsaved, c);
  }
  add ("/window/files/failed-save", test_failed_save_keeps_the_text, NULL);
  add ("/window/files/failed-open", test_failed_open_keeps_the_program, NULL);
  add ("/window/files/form", test_save_keeps_the_form, NULL);
  add ("/window/run/what-is-shown", test_what_runs_is_what_is_shown, NULL);
  add ("/window/run/offsets", test_offsets_change_the_verdict, NULL);
  add ("/window/run/cancelled-check", test_cancelled_check_cannot_run, NULL);
  add ("/window/run/no-profile", test_no_verdict_without_profile, NULL);
  add ("/window/run/settings", test_settings_reach_the_machine, NULL);
  add ("/window/run/closing", test_closing_in_a_job_asks, NULL);
  add ("/window/rapid-button", test_rapid_button, NULL);
  add ("/window/jog-pad", test_pad, NULL);
  return g_test_run ();
}
