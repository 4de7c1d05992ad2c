#include "ui/widgets/swarf-file-question.h"

#include <glib/gi18n-lib.h>

#define QUESTION_KEY "swarf-file-question"

typedef struct {
  GtkFileChooserNative *chooser;
  SwarfFileAnswer answer;
} Question;

static void free_question (gpointer data) {
  Question *self = data;
  gtk_native_dialog_destroy (GTK_NATIVE_DIALOG (self->chooser));
  g_object_unref (self->chooser);
  g_free (self);
}

static void take_response (GObject *owner, int response, GtkFileChooser *chooser) {
  SwarfFileAnswer answer = ((Question *)g_object_get_data (owner, QUESTION_KEY))->answer;
  g_autoptr (GFile) file = response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;
  g_object_set_data (owner, QUESTION_KEY, NULL);
  if (file == NULL)
    return;

  const char *path = g_file_peek_path (file);
  if (path == NULL)
    answer (owner, NULL, _ ("Choose a file on this computer, or on a mounted share"));
  else if (!g_utf8_validate (path, -1, NULL))
    answer (owner, NULL, _ ("The file’s name is not in UTF-8. Rename it first"));
  else
    answer (owner, path, NULL);
}

void swarf_file_question_ask (gpointer owner, const char *title, const char *suggested_name, SwarfFileAnswer answer) {
  if (g_object_get_data (owner, QUESTION_KEY) != NULL)
    return;
  GtkFileChooserAction action = suggested_name != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN;
  Question *self = g_new (Question, 1);
  *self = (Question){ gtk_file_chooser_native_new (title, GTK_WINDOW (gtk_widget_get_root (owner)), action, NULL, NULL),
                      answer };
  g_object_set_data_full (owner, QUESTION_KEY, self, free_question);
  if (suggested_name != NULL)
    gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (self->chooser), suggested_name);
  g_signal_connect_object (self->chooser, "response", G_CALLBACK (take_response), owner, G_CONNECT_SWAPPED);
  /* Not modal: a job may be running, and Stop is in the window. */
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (self->chooser));
}
