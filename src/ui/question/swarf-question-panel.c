#include "ui/question/swarf-question-panel.h"

#include <glib/gi18n-lib.h>

#include "core/machine/swarf-reply.h"
#include "ui/widgets/swarf-widgets.h"

#define FIELD_WIDTH_CHARS 10

struct _SwarfQuestionPanel {
  AdwBin parent_instance;
  GtkLabel *title, *text;
  GtkGrid *fields;
  GtkWidget *cancel_button, *ok_button;

  guint dialog; /* The number of the one on show, or 0. */
  guint n_fields;
};

G_DEFINE_FINAL_TYPE (SwarfQuestionPanel, swarf_question_panel, ADW_TYPE_BIN)

static GtkWidget *get_entry (SwarfQuestionPanel *self, guint index) {
  return gtk_grid_get_child_at (self->fields, 1, (int)index);
}

static char *dup_typed (GtkWidget *entry) {
  return g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (entry))));
}

static void check_fields (SwarfQuestionPanel *self) {
  gboolean are_numbers = TRUE;
  for (guint i = 0; i < self->n_fields; i++) {
    g_autofree char *typed = dup_typed (get_entry (self, i));
    double value = 0.0;
    gboolean is_number = swarf_number_parse_typed (typed, &value);
    swarf_widget_set_class (get_entry (self, i), "error", !is_number);
    are_numbers = are_numbers && is_number;
  }
  gtk_widget_set_sensitive (self->ok_button, are_numbers);
}

static void on_ok (SwarfQuestionPanel *self) {
  g_autoptr (GString) answer = g_string_new ("ok");
  for (guint i = 0; i < self->n_fields; i++) {
    g_autofree char *typed = dup_typed (get_entry (self, i));
    g_string_append_printf (answer, " %u=%s", i + 1, typed);
  }
  gtk_widget_activate_action (GTK_WIDGET (self), "machine.answer", "s", answer->str);
}

/* Enter only goes on to the next field, and from the last to OK: one press too many must not start a move. */
static void on_entered (SwarfQuestionPanel *self, GtkWidget *entry) {
  int row = 0;
  gtk_grid_query_child (self->fields, entry, NULL, &row, NULL, NULL);
  gtk_widget_grab_focus ((guint)row + 1 < self->n_fields ? get_entry (self, row + 1) : self->ok_button);
}

static void add_field (SwarfQuestionPanel *self, const char *name, double value) {
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", name, "xalign", 0.0, "hexpand", TRUE, "wrap", TRUE,
                                   "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "text", swarf_reply_format_value (value).text, "xalign", 1.0,
                                   "width-chars", FIELD_WIDTH_CHARS, "max-width-chars", FIELD_WIDTH_CHARS, "valign",
                                   GTK_ALIGN_CENTER, "input-purpose", GTK_INPUT_PURPOSE_NUMBER, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (entry), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
  g_signal_connect_swapped (entry, "changed", G_CALLBACK (check_fields), self);
  g_signal_connect_swapped (entry, "activate", G_CALLBACK (on_entered), self);
  gtk_grid_attach (self->fields, label, 0, (int)self->n_fields, 1, 1);
  gtk_grid_attach (self->fields, entry, 1, (int)self->n_fields++, 1, 1);
}

static void open_dialog (SwarfQuestionPanel *self, const SwarfStatus *status) {
  const SwarfQuestion *dialog = status->dialog;
  swarf_label_printf (self->title,
                      swarf_profile_is_macro_file (status->profile, status->place.file)
                          ? _ ("Line %u of the macro file asks")
                          : _ ("Line %u asks"),
                      status->place.line);
  gtk_label_set_text (self->text, dialog->text);
  for (guint i = 0; dialog->words[i] != NULL; i++)
    add_field (self, dialog->words[i], dialog->values[i]);
  check_fields (self);
  gtk_widget_set_visible (GTK_WIDGET (self->fields), self->n_fields > 0);
  gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
  swarf_widget_shield (self);
  gtk_widget_grab_focus (self->n_fields > 0 ? get_entry (self, 0) : self->cancel_button);
}

/* Left to itself, the focus would pass to some other button, which a second Enter would press. */
static void close_dialog (SwarfQuestionPanel *self) {
  if (gtk_widget_get_focus_child (GTK_WIDGET (self)) != NULL)
    gtk_root_set_focus (gtk_widget_get_root (GTK_WIDGET (self)), NULL);
  gtk_widget_set_visible (GTK_WIDGET (self), FALSE);
  for (; self->n_fields > 0; self->n_fields--)
    gtk_grid_remove_row (self->fields, 0);
}

void swarf_question_panel_show_status (SwarfQuestionPanel *self, const SwarfStatus *status) {
  guint dialog = status->dialog != NULL ? status->n_dialogs : 0;
  if (dialog == self->dialog)
    return;
  self->dialog = dialog;
  close_dialog (self);
  if (dialog != 0)
    open_dialog (self, status);
}

static void swarf_question_panel_class_init (SwarfQuestionPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("question/swarf-question-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfQuestionPanel, title);
  gtk_widget_class_bind_template_child (widget_class, SwarfQuestionPanel, text);
  gtk_widget_class_bind_template_child (widget_class, SwarfQuestionPanel, fields);
  gtk_widget_class_bind_template_child (widget_class, SwarfQuestionPanel, cancel_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfQuestionPanel, ok_button);
  gtk_widget_class_bind_template_callback (widget_class, on_ok);
}

static void swarf_question_panel_init (SwarfQuestionPanel *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}
