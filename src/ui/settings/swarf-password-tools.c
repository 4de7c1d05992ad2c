#include <glib/gi18n-lib.h>

#include "core/commission/swarf-password.h"
#include "ui/settings/swarf-system-tools.h"

#define FIELD_KEY "swarf-field"

static void toggle_text (GtkEntry *field) {
  gtk_entry_set_visibility (field, !gtk_entry_get_visibility (field));
}

/* The GtkPasswordEntry of GTK 4.8 is used after it is freed, if its window closes while it has the focus. */
static GtkWidget *make_field (const char *name, const char *placeholder) {
  GtkWidget *field = g_object_new (GTK_TYPE_ENTRY, "name", name, "visibility", FALSE, "input-purpose",
                                   GTK_INPUT_PURPOSE_PASSWORD, "secondary-icon-name", "view-reveal-symbolic",
                                   "placeholder-text", placeholder, "valign", GTK_ALIGN_CENTER, NULL);

  g_signal_connect (field, "icon-release", G_CALLBACK (toggle_text), NULL);
  return field;
}

static void show_state (AdwActionRow *row) {
  swarf_tool_row_say (row, FALSE, "%s",
                      swarf_password_is_set () ? _ ("One is set. Set an empty one to remove it")
                                               : _ ("None is set. It guards against casual changes only"));
}

static void change (AdwActionRow *row) {
  GtkEditable *field = g_object_get_data (G_OBJECT (row), FIELD_KEY);
  g_autoptr (GError) error = NULL;

  if (!swarf_password_set (gtk_editable_get_text (field), &error)) {
    swarf_tool_row_say (row, TRUE, "%s", error->message);
    return;
  }
  gtk_editable_set_text (field, "");
  show_state (row);
}

GtkWidget *swarf_password_changer_new (SwarfDraft *draft, SwarfAxis axis) {
  AdwActionRow *row = swarf_tool_row_new (_ ("Password for the settings"), "");
  GtkWidget *field = make_field ("new-password", _ ("New password"));

  adw_action_row_add_suffix (row, field);
  g_object_set_data (G_OBJECT (row), FIELD_KEY, field);
  g_signal_connect_swapped (swarf_tool_row_add_button (row, "set-password", _ ("Set")), "clicked", G_CALLBACK (change),
                            row);
  show_state (row);
  return GTK_WIDGET (row);
}

typedef struct {
  void (*go_on) (GtkWindow *parent, const char *argument);
  const char *argument; /* Interned. */
} Gate;

static void ask (GtkWindow *parent, Gate gate, const char *body);

static void take_answer (AdwMessageDialog *dialog, const char *answer, const Gate *gate) {
  GtkWindow *parent = gtk_window_get_transient_for (GTK_WINDOW (dialog));

  if (!g_str_equal (answer, "open") || parent == NULL)
    return;
  if (swarf_password_matches (gtk_editable_get_text (GTK_EDITABLE (adw_message_dialog_get_extra_child (dialog)))))
    gate->go_on (parent, gate->argument);
  else
    ask (parent, *gate, _ ("That is not the password."));
}

static void ask (GtkWindow *parent, Gate gate, const char *body) {
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (parent, _ ("Password"), body));
  GtkWidget *field = make_field ("password", NULL);
  Gate *kept = g_memdup2 (&gate, sizeof gate);

  g_object_set (field, "activates-default", TRUE, NULL);
  g_object_set_data_full (G_OBJECT (dialog), "swarf-gate", kept, g_free);
  adw_message_dialog_set_extra_child (dialog, field);
  adw_message_dialog_add_responses (dialog, "close", _ ("_Cancel"), "open", _ ("_Open"), NULL);
  adw_message_dialog_set_default_response (dialog, "open");
  g_signal_connect (dialog, "response", G_CALLBACK (take_answer), kept);
  gtk_window_present (GTK_WINDOW (dialog));
  gtk_widget_grab_focus (field);
}

void swarf_password_ask (GtkWindow *parent, void (*go_on) (GtkWindow *parent, const char *argument),
                         const char *argument) {
  if (swarf_password_is_set ())
    ask (parent, (Gate){ go_on, g_intern_string (argument) }, _ ("The settings are guarded by a password."));
  else
    go_on (parent, argument);
}
