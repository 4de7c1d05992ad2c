#include "ui/window/swarf-file-actions.h"

#include <glib/gi18n-lib.h>

typedef enum {
  THEN_NOTHING,
  THEN_CLEAR,
  THEN_OPEN,
  THEN_QUIT,
} Then;

struct _SwarfFileActions {
  GSimpleActionGroup parent_instance;
  SwarfStation *station;
  SwarfDocument *document;
  GtkWindow *window;

  /* One errand at a time: while any of these three is set, no other starts. */
  GtkWindow *question;
  GtkFileChooserNative *chooser;
  gboolean is_saving;
  Then then;
  char *path_to_open;
};

G_DEFINE_FINAL_TYPE (SwarfFileActions, swarf_file_actions, G_TYPE_SIMPLE_ACTION_GROUP)

static guint may_quit_signal;

static const char *const program_suffixes[] = { "nc", "ngc", "gcode", "tap", "cnc", "gc", "g", "iso", "txt" };

static gboolean is_busy (SwarfFileActions *self) {
  return self->question != NULL || self->chooser != NULL || self->is_saving;
}

static gboolean check_replaceable (SwarfFileActions *self) {
  g_autoptr (GError) error = NULL;
  if (!swarf_document_can_replace (self->document, &error))
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR, "%s", error->message);
  return error == NULL;
}

/* The text is saved or given up. */
static void go_on (SwarfFileActions *self) {
  if (self->then == THEN_QUIT)
    g_signal_emit (self, may_quit_signal, 0);
  else if (self->then == THEN_OPEN)
    swarf_document_open (self->document, self->path_to_open, NULL, NULL);
  else if (self->then == THEN_CLEAR && check_replaceable (self))
    swarf_document_clear (self->document);
}

/* ---- Saving ---- */

static void on_saved (GObject *document, GAsyncResult *result, gpointer data) {
  g_autoptr (SwarfFileActions) self = data;
  self->is_saving = FALSE;
  if (swarf_document_finish (self->document, result, NULL))
    go_on (self);
}

static void save_to (SwarfFileActions *self, const char *path) {
  self->is_saving = TRUE;
  swarf_document_save (self->document, path, on_saved, g_object_ref (self));
}

static void on_chosen (GtkFileChooser *chooser, int response, SwarfFileActions *self) {
  g_autoptr (GFile) file = response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;
  gboolean is_for_saving = gtk_file_chooser_get_action (chooser) == GTK_FILE_CHOOSER_ACTION_SAVE;
  g_clear_object (&self->chooser);
  if (file == NULL)
    return;
  const char *path = g_file_peek_path (file);
  if (path == NULL)
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR,
                       _ ("Choose a file on this computer, or on a mounted share"));
  else if (is_for_saving)
    save_to (self, path);
  else
    swarf_file_actions_open (self, path);
}

static void add_filters (GtkFileChooser *chooser) {
  g_autoptr (GtkFileFilter) programs = gtk_file_filter_new ();
  gtk_file_filter_set_name (programs, _ ("G-code"));
  for (gsize i = 0; i < G_N_ELEMENTS (program_suffixes); i++)
    gtk_file_filter_add_suffix (programs, program_suffixes[i]);
  gtk_file_chooser_add_filter (chooser, programs);
  g_autoptr (GtkFileFilter) all = gtk_file_filter_new ();
  gtk_file_filter_set_name (all, _ ("All files"));
  gtk_file_filter_add_pattern (all, "*");
  gtk_file_chooser_add_filter (chooser, all);
}

static void choose_file (SwarfFileActions *self, GtkFileChooserAction action) {
  gboolean is_for_saving = action == GTK_FILE_CHOOSER_ACTION_SAVE;
  self->chooser = gtk_file_chooser_native_new (is_for_saving ? _ ("Save Program") : _ ("Open Program"), self->window,
                                               action, NULL, NULL);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER (self->chooser);
  add_filters (chooser);
  const char *path = swarf_document_get_path (self->document);
  if (path != NULL) {
    g_autoptr (GFile) file = g_file_new_for_path (path);
    g_autoptr (GFile) folder = g_file_get_parent (file);
    gtk_file_chooser_set_current_folder (chooser, folder, NULL);
  }
  if (is_for_saving) {
    g_autofree char *title = swarf_document_dup_title (self->document);
    g_autofree char *name = g_strconcat (title, path != NULL ? "" : ".nc", NULL);
    gtk_file_chooser_set_current_name (chooser, name);
  }
  g_signal_connect (chooser, "response", G_CALLBACK (on_chosen), self);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (chooser), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

static void save (SwarfFileActions *self) {
  if (swarf_document_get_path (self->document) != NULL)
    save_to (self, swarf_document_get_path (self->document));
  else
    choose_file (self, GTK_FILE_CHOOSER_ACTION_SAVE);
}

/* ---- Asking ---- */

static void on_answered (SwarfFileActions *self, const char *response) {
  if (g_steal_pointer (&self->question) == NULL)
    return;
  if (g_str_equal (response, "save"))
    save (self);
  else if (g_str_equal (response, "discard"))
    go_on (self);
}

static void ask_then (SwarfFileActions *self, Then then) {
  self->then = then;
  if (!swarf_document_is_modified (self->document)) {
    go_on (self);
    return;
  }
  g_autofree char *title = swarf_document_dup_title (self->document);
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (self->window, _ ("Save the Changes?"), NULL));
  adw_message_dialog_format_body (dialog, _ ("“%s” has changes that are not saved."), title);
  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "discard", _ ("_Discard"), "save", _ ("_Save"),
                                    NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "save");
  adw_message_dialog_set_close_response (dialog, "cancel");
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_answered), self, G_CONNECT_SWAPPED);
  self->question = GTK_WINDOW (dialog);
  gtk_window_present (self->question);
}

void swarf_file_actions_open (SwarfFileActions *self, const char *path) {
  if (is_busy (self)) {
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR, _ ("%s was not opened: answer the dialog first"), path);
  } else if (check_replaceable (self)) {
    g_free (self->path_to_open);
    self->path_to_open = g_strdup (path);
    ask_then (self, THEN_OPEN);
  }
}

void swarf_file_actions_quit (SwarfFileActions *self) {
  if (self->is_saving)
    self->then = THEN_QUIT;
  else if (!is_busy (self))
    ask_then (self, THEN_QUIT);
}

/* ---- Actions ---- */

static void on_new (GSimpleAction *action, GVariant *parameter, gpointer self) {
  if (!is_busy (self))
    ask_then (self, THEN_CLEAR);
}

static void on_open (GSimpleAction *action, GVariant *parameter, gpointer self) {
  if (!is_busy (self))
    choose_file (self, GTK_FILE_CHOOSER_ACTION_OPEN);
}

static void on_save (GSimpleAction *action, GVariant *parameter, gpointer data) {
  SwarfFileActions *self = data;
  if (is_busy (self))
    return;
  self->then = THEN_NOTHING;
  if (g_str_equal (g_action_get_name (G_ACTION (action)), "save"))
    save (self);
  else
    choose_file (self, GTK_FILE_CHOOSER_ACTION_SAVE);
}

static void on_check (GSimpleAction *action, GVariant *parameter, gpointer self) {
  swarf_document_check (SWARF_FILE_ACTIONS (self)->document);
}

static void on_cancel (GSimpleAction *action, GVariant *parameter, gpointer self) {
  swarf_document_cancel (SWARF_FILE_ACTIONS (self)->document);
}

static const GActionEntry entries[] = {
  { "new", on_new },      { "open", on_open },   { "save", on_save },
  { "save-as", on_save }, { "check", on_check }, { "cancel", on_cancel },
};

static void enable_actions (SwarfFileActions *self) {
  for (gsize i = 0; i < G_N_ELEMENTS (entries); i++) {
    GAction *action = g_action_map_lookup_action (G_ACTION_MAP (self), entries[i].name);
    gboolean is_locked_out = entries[i].activate != on_cancel && swarf_document_is_locked (self->document);
    gboolean lacks_machine = entries[i].activate == on_check && swarf_station_get_problem (self->station) != NULL;
    g_simple_action_set_enabled (G_SIMPLE_ACTION (action), !is_locked_out && !lacks_machine);
  }
}

/* ---- Life ---- */

static void swarf_file_actions_dispose (GObject *object) {
  SwarfFileActions *self = SWARF_FILE_ACTIONS (object);
  self->then = THEN_NOTHING;
  g_clear_pointer (&self->question, gtk_window_destroy);
  g_clear_object (&self->chooser);
  G_OBJECT_CLASS (swarf_file_actions_parent_class)->dispose (object);
}

static void swarf_file_actions_finalize (GObject *object) {
  SwarfFileActions *self = SWARF_FILE_ACTIONS (object);
  g_object_unref (self->document);
  g_object_unref (self->station);
  g_free (self->path_to_open);
  G_OBJECT_CLASS (swarf_file_actions_parent_class)->finalize (object);
}

static void swarf_file_actions_class_init (SwarfFileActionsClass *klass) {
  G_OBJECT_CLASS (klass)->dispose = swarf_file_actions_dispose;
  G_OBJECT_CLASS (klass)->finalize = swarf_file_actions_finalize;
  may_quit_signal =
      g_signal_new ("may-quit", SWARF_TYPE_FILE_ACTIONS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void swarf_file_actions_init (SwarfFileActions *self) {
  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
}

SwarfFileActions *swarf_file_actions_new (SwarfStation *station, SwarfDocument *document, GtkWindow *window) {
  SwarfFileActions *self = g_object_new (SWARF_TYPE_FILE_ACTIONS, NULL);
  self->station = g_object_ref (station);
  self->document = g_object_ref (document);
  self->window = window;
  g_signal_connect_object (station, "changed", G_CALLBACK (enable_actions), self, G_CONNECT_SWAPPED);
  return self;
}
