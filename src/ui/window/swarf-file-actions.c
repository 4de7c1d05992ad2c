#include "ui/window/swarf-file-actions.h"

#include <glib/gi18n-lib.h>

typedef enum {
  THEN_NOTHING,
  THEN_CLEAR,
  THEN_OPEN,
  THEN_CLOSE,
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
  SwarfSheet *sheet; /* That the errand is about. */
  Then then;
  gboolean quits_after_saving;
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

static gboolean check_local (SwarfFileActions *self, GFile *file) {
  if (g_file_peek_path (file) == NULL)
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR,
                       _ ("Choose a file on this computer, or on a mounted share"));
  return g_file_peek_path (file) != NULL;
}

static void ask_then (SwarfFileActions *self, SwarfSheet *sheet, Then then);

/* Each tab is asked about in its turn. */
static void go_on_quitting (SwarfFileActions *self) {
  GPtrArray *sheets = swarf_document_get_sheets (self->document);
  guint index = 0;
  if (g_ptr_array_find (sheets, self->sheet, &index) && index + 1 < sheets->len)
    ask_then (self, sheets->pdata[index + 1], THEN_QUIT);
  else
    g_signal_emit (self, may_quit_signal, 0);
}

/* The text is saved or given up. */
static void go_on (SwarfFileActions *self) {
  if (self->then == THEN_QUIT)
    go_on_quitting (self);
  else if (self->then == THEN_CLOSE)
    swarf_document_close_sheet (self->document, self->sheet);
  else if (self->then == THEN_OPEN)
    swarf_document_open (self->document, self->path_to_open, NULL, NULL);
  else if (self->then == THEN_CLEAR && check_replaceable (self))
    swarf_sheet_clear (self->sheet);
}

/* ---- Saving ---- */

static void on_saved (GObject *sheet, GAsyncResult *result, gpointer data) {
  g_autoptr (SwarfFileActions) self = data;
  self->is_saving = FALSE;
  gboolean quits = self->quits_after_saving;
  self->quits_after_saving = FALSE;
  if (!swarf_sheet_finish (self->sheet, result, NULL))
    return;
  if (quits)
    swarf_file_actions_quit (self);
  else
    go_on (self);
}

static void save_to (SwarfFileActions *self, const char *path) {
  self->is_saving = TRUE;
  swarf_sheet_save (self->sheet, path, on_saved, g_object_ref (self));
}

static void on_chosen (GtkFileChooser *chooser, int response, SwarfFileActions *self) {
  g_autoptr (GFile) file = response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;
  gboolean is_for_saving = gtk_file_chooser_get_action (chooser) == GTK_FILE_CHOOSER_ACTION_SAVE;
  g_clear_object (&self->chooser);
  if (file == NULL || !check_local (self, file))
    return;
  const char *path = g_file_peek_path (file);
  if (is_for_saving)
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
  const char *path = swarf_sheet_get_path (self->sheet);
  if (path != NULL) {
    g_autoptr (GFile) file = g_file_new_for_path (path);
    g_autoptr (GFile) folder = g_file_get_parent (file);
    gtk_file_chooser_set_current_folder (chooser, folder, NULL);
  }
  if (is_for_saving) {
    g_autofree char *title = swarf_sheet_dup_title (self->sheet);
    g_autofree char *name = g_strconcat (title, path != NULL ? "" : ".nc", NULL);
    gtk_file_chooser_set_current_name (chooser, name);
  }
  g_signal_connect (chooser, "response", G_CALLBACK (on_chosen), self);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (chooser), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

static void save (SwarfFileActions *self) {
  if (swarf_sheet_get_path (self->sheet) != NULL)
    save_to (self, swarf_sheet_get_path (self->sheet));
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

static void ask_then (SwarfFileActions *self, SwarfSheet *sheet, Then then) {
  g_set_object (&self->sheet, sheet);
  self->then = then;
  if (!swarf_sheet_is_modified (sheet)) {
    go_on (self);
    return;
  }
  g_autofree char *title = swarf_sheet_dup_title (self->sheet);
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
    ask_then (self, swarf_document_get_program (self->document), THEN_OPEN);
  }
}

void swarf_file_actions_quit (SwarfFileActions *self) {
  if (self->is_saving)
    self->quits_after_saving = self->then != THEN_QUIT;
  else if (!is_busy (self))
    ask_then (self, swarf_document_get_program (self->document), THEN_QUIT);
}

/* ---- Actions ---- */

static void on_new (GSimpleAction *action, GVariant *parameter, gpointer data) {
  SwarfFileActions *self = data;
  if (!is_busy (self))
    ask_then (self, swarf_document_get_program (self->document), THEN_CLEAR);
}

static void on_open (GSimpleAction *action, GVariant *parameter, gpointer data) {
  SwarfFileActions *self = data;
  if (is_busy (self))
    return;
  g_set_object (&self->sheet, swarf_document_get_program (self->document));
  choose_file (self, GTK_FILE_CHOOSER_ACTION_OPEN);
}

static void on_open_path (GSimpleAction *action, GVariant *path, gpointer self) {
  swarf_file_actions_open (self, g_variant_get_bytestring (path));
}

static SwarfSheet *get_shown (SwarfFileActions *self) {
  return swarf_document_get_shown (self->document);
}

static void on_close (GSimpleAction *action, GVariant *parameter, gpointer self) {
  if (!is_busy (self))
    ask_then (self, get_shown (self), THEN_CLOSE);
}

static void on_reload (GSimpleAction *action, GVariant *parameter, gpointer self) {
  if (!is_busy (self) && swarf_sheet_get_path (get_shown (self)) != NULL)
    swarf_sheet_reload (get_shown (self));
}

static void on_keep (GSimpleAction *action, GVariant *parameter, gpointer self) {
  swarf_sheet_keep (get_shown (self));
}

static void on_save (GSimpleAction *action, GVariant *parameter, gpointer data) {
  SwarfFileActions *self = data;
  if (is_busy (self))
    return;
  self->then = THEN_NOTHING;
  g_set_object (&self->sheet, get_shown (self));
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
  { "new", on_new },       { "open", on_open },    { "open-path", on_open_path, "ay" },
  { "save", on_save },     { "save-as", on_save }, { "close", on_close },
  { "reload", on_reload }, { "keep", on_keep },    { "check", on_check },
  { "cancel", on_cancel },
};

static void enable (SwarfFileActions *self, const char *name, gboolean is_enabled) {
  g_simple_action_set_enabled (G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name)), is_enabled);
}

static void enable_actions (SwarfFileActions *self) {
  SwarfSheet *shown = get_shown (self);
  gboolean can_open = !swarf_document_is_locked (self->document);
  gboolean can_save = !swarf_sheet_is_locked (shown);
  enable (self, "new", can_open);
  enable (self, "open", can_open);
  enable (self, "open-path", can_open);
  enable (self, "save", can_save);
  enable (self, "save-as", can_save);
  enable (self, "close", can_save && shown != swarf_document_get_program (self->document));
  enable (self, "reload", can_save && swarf_sheet_get_path (shown) != NULL);
  enable (self, "keep", can_save && swarf_sheet_get_watch (shown)->disk != SWARF_DISK_SAME);
  enable (self, "check", can_open && swarf_station_get_problem (self->station) == NULL);
}

/* ---- Dropping ---- */

static gboolean on_dropped (SwarfFileActions *self, const GValue *value) {
  g_autoptr (GSList) files = gdk_file_list_get_files (g_value_get_boxed (value));
  if (g_slist_length (files) != 1)
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR, _ ("Drop one program at a time"));
  else if (check_local (self, files->data))
    swarf_file_actions_open (self, g_file_peek_path (files->data));
  return TRUE;
}

/* Ahead of the editor and the entries, which would take the file's name for text. */
static void accept_drops (SwarfFileActions *self) {
  GtkEventController *target = GTK_EVENT_CONTROLLER (gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY));
  gtk_event_controller_set_propagation_phase (target, GTK_PHASE_CAPTURE);
  g_signal_connect_object (target, "drop", G_CALLBACK (on_dropped), self, G_CONNECT_SWAPPED);
  gtk_widget_add_controller (GTK_WIDGET (self->window), target);
}

/* ---- Life ---- */

static void swarf_file_actions_dispose (GObject *object) {
  SwarfFileActions *self = SWARF_FILE_ACTIONS (object);
  self->then = THEN_NOTHING;
  self->quits_after_saving = FALSE;
  g_clear_pointer (&self->question, gtk_window_destroy);
  g_clear_object (&self->chooser);
  G_OBJECT_CLASS (swarf_file_actions_parent_class)->dispose (object);
}

static void swarf_file_actions_finalize (GObject *object) {
  SwarfFileActions *self = SWARF_FILE_ACTIONS (object);
  g_clear_object (&self->sheet);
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
  g_signal_connect_object (document, "rearranged", G_CALLBACK (enable_actions), self, G_CONNECT_SWAPPED);
  accept_drops (self);
  return self;
}
