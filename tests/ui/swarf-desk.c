#include "ui/swarf-desk.h"

#include <glib/gstdio.h>

#include "ui/verdict/swarf-verdict-bar.h"

#define LOOK_PERIOD_S 0.5

static gint64 now_us;

static gint64 read_clock (void) {
  return now_us;
}

static void on_message (SwarfDesk *self, const SwarfDiagnostic *message) {
  g_string_append_printf (self->messages, "%s\n", message->message);
}

static void start (SwarfDesk *self) {
  self->station = swarf_station_new (NULL, NULL);
  self->window = swarf_window_new (NULL, self->station);
  self->document = swarf_window_get_document (self->window);
  self->actions = swarf_window_get_machine_actions (self->window);
  swarf_document_set_clock (self->document, read_clock);
  g_signal_connect_swapped (self->station, "message", G_CALLBACK (on_message), self);
  swarf_station_connect (self->station);
  wait_for (swarf_desk_get_status (self)->state == SWARF_STATE_IDLE);
}

static void quit (SwarfDesk *self) {
  gtk_window_destroy (GTK_WINDOW (self->window));
  swarf_station_shut_down (self->station);
  g_signal_handlers_disconnect_by_data (self->station, self);
  g_object_unref (self->station);
}

void swarf_desk_restart (SwarfDesk *self) {
  quit (self);
  start (self);
}

static void set_up (SwarfDesk *self, gconstpointer data) {
  g_autofree char *preferences = g_build_filename (g_get_user_state_dir (), "swarf", "window.ini", NULL);
  g_remove (preferences);
  self->folder = g_dir_make_tmp ("swarf-XXXXXX", NULL);
  self->messages = g_string_new (NULL);
  start (self);
}

static void tear_down (SwarfDesk *self, gconstpointer data) {
  quit (self);
  g_autoptr (GDir) folder = g_dir_open (self->folder, 0, NULL);
  for (const char *name = g_dir_read_name (folder); name != NULL; name = g_dir_read_name (folder)) {
    g_autofree char *path = swarf_desk_dup_path (self, name);
    g_remove (path);
  }
  g_remove (self->folder);
  g_free (self->folder);
  g_string_free (self->messages, TRUE);
}

void swarf_desk_add_test (const char *path, SwarfDeskTest test, gconstpointer data) {
  g_test_add (path, SwarfDesk, data, set_up, test, tear_down);
}

void swarf_desk_show (SwarfDesk *self) {
  gtk_window_present (GTK_WINDOW (self->window));
  wait_for (gtk_widget_get_width (GTK_WIDGET (self->window)) > 0);
}

/* ---- Files ---- */

char *swarf_desk_dup_path (SwarfDesk *self, const char *name) {
  return g_build_filename (self->folder, name, NULL);
}

void swarf_desk_write (SwarfDesk *self, const char *name, const char *text) {
  g_autofree char *path = swarf_desk_dup_path (self, name);
  g_assert_true (g_file_set_contents_full (path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
}

void swarf_desk_assert_file (SwarfDesk *self, const char *name, const char *expected) {
  g_autofree char *path = swarf_desk_dup_path (self, name);
  g_autofree char *text = NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, expected);
}

void swarf_desk_open (SwarfDesk *self, const char *name, const char *text) {
  g_autofree char *path = swarf_desk_dup_path (self, name);
  swarf_desk_write (self, name, text);
  swarf_window_open (self->window, path);
  swarf_desk_wait_for_verdict (self);
}

void swarf_desk_wait_for_verdict (SwarfDesk *self) {
  wait_for (swarf_document_get_phase (self->document) == SWARF_DOCUMENT_CHECKED);
  swarf_desk_wait_for_findings (self);
  swarf_desk_refresh (self);
}

void swarf_desk_wait_for_findings (SwarfDesk *self) {
  SwarfInspector *inspector = swarf_machine_actions_get_inspector (self->actions);
  wait_for (swarf_inspector_is_settled (inspector) || swarf_desk_get_status (self)->state != SWARF_STATE_IDLE);
}

/* ---- The window ---- */

void swarf_desk_refresh (SwarfDesk *self) {
  guint n_snapshots = 0;
  wait_for (swarf_desk_get_status (self)->n_requests == swarf_station_count_requests (self->station));
  gulong handler =
      g_signal_connect_swapped (self->station, "changed", G_CALLBACK (swarf_widget_test_count), &n_snapshots);
  wait_for (n_snapshots >= 2);
  g_signal_handler_disconnect (self->station, handler);
}

void swarf_desk_pass_time (SwarfDesk *self, double time_s) {
  for (int step = 0; step < (int)(time_s / LOOK_PERIOD_S); step++) {
    now_us += (gint64)(LOOK_PERIOD_S * G_USEC_PER_SEC);
    const GPtrArray *sheets = swarf_document_get_sheets (self->document);
    for (guint i = 0; i < sheets->len; i++) {
      const SwarfFileWatch *watch = swarf_sheet_get_watch (sheets->pdata[i]);
      wait_for (watch->last_look_us == now_us && watch->looking == NULL);
    }
  }
  swarf_desk_refresh (self);
}

void swarf_desk_activate (SwarfDesk *self, const char *action) {
  swarf_desk_refresh (self);
  g_assert_true (gtk_widget_activate_action (GTK_WIDGET (self->window), action, NULL));
}

void swarf_desk_perform (SwarfDesk *self, const char *name, const char *argument) {
  g_autoptr (GError) error = NULL;
  swarf_machine_actions_perform (self->actions, name, argument, &error);
  g_assert_no_error (error);
}

const SwarfStatus *swarf_desk_get_status (SwarfDesk *self) {
  return swarf_station_get_status (self->station);
}

gpointer swarf_desk_get_part (SwarfDesk *self, GType type, const char *id) {
  return gtk_widget_get_template_child (swarf_widget_test_find (self->window, type, NULL), type, id);
}

const char *swarf_desk_get_verdict (SwarfDesk *self) {
  return gtk_inscription_get_text (swarf_desk_get_part (self, SWARF_TYPE_VERDICT_BAR, "text"));
}

SwarfEditor *swarf_desk_get_editor (SwarfDesk *self) {
  return swarf_sheet_get_editor (swarf_document_get_shown (self->document));
}

void swarf_desk_type (SwarfDesk *self, const char *text) {
  g_signal_emit_by_name (swarf_editor_get_view (swarf_desk_get_editor (self)), "insert-at-cursor", text);
}

void swarf_desk_assert_text (SwarfDesk *self, const char *expected) {
  g_autofree char *text = NULL;
  g_object_get (gtk_text_view_get_buffer (swarf_editor_get_view (swarf_desk_get_editor (self))), "text", &text, NULL);
  g_assert_cmpstr (text, ==, expected);
}

/* ---- Buttons and popovers ---- */

GtkWidget *swarf_desk_find_button (GtkWidget *root, const char *name) {
  if (!gtk_widget_get_mapped (root))
    return NULL;
  if (GTK_IS_BUTTON (root))
    return swarf_widget_test_shows (root, name) || g_strcmp0 (gtk_widget_get_tooltip_text (root), name) == 0 ? root
                                                                                                             : NULL;
  GtkWidget *found = NULL;
  for (GtkWidget *child = gtk_widget_get_first_child (root); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = swarf_desk_find_button (child, name);
  return found;
}

void swarf_desk_press_in (SwarfDesk *self, gpointer root, const char *name) {
  GtkWidget *button = swarf_desk_find_button (root, name);
  if (button == NULL || !gtk_widget_is_sensitive (button))
    g_error ("“%s” cannot be pressed", name);
  g_signal_emit_by_name (button, "clicked");
  swarf_desk_refresh (self);
}

void swarf_desk_press (SwarfDesk *self, const char *name) {
  swarf_desk_press_in (self, self->window, name);
}

GtkWidget *swarf_desk_get_focus (SwarfDesk *self) {
  return gtk_window_get_focus (GTK_WINDOW (self->window));
}

GtkWidget *swarf_desk_get_popover (SwarfDesk *self) {
  return gtk_widget_get_ancestor (swarf_desk_get_focus (self), GTK_TYPE_POPOVER);
}

void swarf_desk_enter (SwarfDesk *self, const char *text) {
  g_assert_nonnull (swarf_desk_get_popover (self));
  gtk_editable_set_text (GTK_EDITABLE (swarf_desk_get_focus (self)), text);
  g_signal_emit_by_name (swarf_desk_get_focus (self), "activate");
  swarf_desk_refresh (self);
}

void swarf_desk_turn_to (SwarfDesk *self, const char *page) {
  swarf_desk_show (self);
  g_action_group_activate_action (G_ACTION_GROUP (self->window), "page", g_variant_new_string (page));
  swarf_desk_refresh (self);
}
