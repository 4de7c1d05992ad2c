#include "ui/macros/swarf-macro-dialog.h"

#include <glib/gi18n-lib.h>

#include "ui/widgets/swarf-widgets.h"

struct _SwarfMacroDialog {
  AdwWindow parent_instance;
  GtkInfoBar *problem_bar;
  GtkLabel *problem_label;
  GtkListBox *list;
  GtkEntry *label_entry;
  GtkTextBuffer *gcode;
  GtkLabel *titles[SWARF_N_MACRO_BUTTONS];
  SwarfProfile *profile;
  SwarfMacroButtons *draft;
  guint index;
  guint32 edited; /* A bit for each button. */
  gboolean is_showing;
};

G_DEFINE_FINAL_TYPE (SwarfMacroDialog, swarf_macro_dialog, ADW_TYPE_WINDOW)

/* ---- Editing ---- */

static void show_title (SwarfMacroDialog *self, guint index) {
  const SwarfMacroButton *button = &self->draft->buttons[index];
  swarf_label_printf (self->titles[index], "%u   %s", index + 1,
                      button->gcode[0] != '\0' ? button->label : _ ("Not in use"));
  swarf_widget_set_class (self->titles[index], "dim-label", button->gcode[0] == '\0');
}

static void show_button (SwarfMacroDialog *self, const SwarfMacroButton *button) {
  const char *fallback = self->draft->defaults[self->index].label;
  self->is_showing = TRUE;
  gtk_entry_set_placeholder_text (self->label_entry, fallback);
  gtk_editable_set_text (GTK_EDITABLE (self->label_entry), g_str_equal (button->label, fallback) ? "" : button->label);
  gtk_text_buffer_set_text (self->gcode, button->gcode, -1);
  self->is_showing = FALSE;
}

static void on_selected (SwarfMacroDialog *self, GtkListBoxRow *row) {
  if (row == NULL)
    return;
  self->index = gtk_list_box_row_get_index (row);
  show_button (self, &self->draft->buttons[self->index]);
}

static void on_edited (SwarfMacroDialog *self) {
  if (self->is_showing)
    return;
  g_autofree char *gcode = NULL;
  g_object_get (self->gcode, "text", &gcode, NULL);
  swarf_macro_buttons_set (self->draft, self->index, gtk_editable_get_text (GTK_EDITABLE (self->label_entry)), gcode);
  self->edited |= 1U << self->index;
  show_title (self, self->index);
}

static void activate_default (GtkWidget *widget, const char *action, GVariant *parameter) {
  SwarfMacroDialog *self = SWARF_MACRO_DIALOG (widget);
  show_button (self, &self->draft->defaults[self->index]);
  on_edited (self);
}

/* ---- Saving and closing ---- */

/* Into the file as it is now, which may have been edited or damaged meanwhile. */
static void save (SwarfMacroDialog *self) {
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfMacroButtons) macros = swarf_macro_buttons_load (self->profile, &error);
  for (guint i = 0; macros != NULL && i < SWARF_N_MACRO_BUTTONS; i++)
    if ((self->edited & 1U << i) != 0)
      swarf_macro_buttons_set (macros, i, self->draft->buttons[i].label, self->draft->buttons[i].gcode);
  if (macros != NULL && swarf_macro_buttons_save (macros, &error)) {
    gtk_window_destroy (GTK_WINDOW (self));
    return;
  }
  g_autofree char *cause = g_utf8_make_valid (error->message, -1);
  swarf_label_printf (self->problem_label, _ ("The buttons were not saved: %s"), cause);
  gtk_info_bar_set_revealed (self->problem_bar, TRUE);
}

static void activate_save (GtkWidget *widget, const char *action, GVariant *parameter) {
  save (SWARF_MACRO_DIALOG (widget));
}

static gboolean hold_for_edits (SwarfMacroDialog *self) {
  if (self->edited == 0)
    return GDK_EVENT_PROPAGATE;
  GtkWindow *asked = swarf_window_find_dialog (GTK_WINDOW (self), ADW_TYPE_MESSAGE_DIALOG);
  if (asked == NULL) {
    asked = GTK_WINDOW (adw_message_dialog_new (GTK_WINDOW (self), _ ("Discard the changes to the buttons?"), NULL));
    adw_message_dialog_add_responses (ADW_MESSAGE_DIALOG (asked), "cancel", _ ("_Cancel"), "discard", _ ("_Discard"),
                                      NULL);
    adw_message_dialog_set_response_appearance (ADW_MESSAGE_DIALOG (asked), "discard", ADW_RESPONSE_DESTRUCTIVE);
    g_signal_connect_object (asked, "response::discard", G_CALLBACK (gtk_window_destroy), self, G_CONNECT_SWAPPED);
  }
  gtk_window_present (asked);
  return GDK_EVENT_STOP;
}

/* ---- Life ---- */

static void swarf_macro_dialog_finalize (GObject *object) {
  SwarfMacroDialog *self = SWARF_MACRO_DIALOG (object);
  swarf_macro_buttons_free (self->draft);
  swarf_profile_unref (self->profile);
  G_OBJECT_CLASS (swarf_macro_dialog_parent_class)->finalize (object);
}

static void swarf_macro_dialog_class_init (SwarfMacroDialogClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_macro_dialog_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("macros/swarf-macro-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfMacroDialog, problem_bar);
  gtk_widget_class_bind_template_child (widget_class, SwarfMacroDialog, problem_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfMacroDialog, list);
  gtk_widget_class_bind_template_child (widget_class, SwarfMacroDialog, label_entry);
  gtk_widget_class_bind_template_child (widget_class, SwarfMacroDialog, gcode);
  gtk_widget_class_bind_template_callback (widget_class, on_selected);
  gtk_widget_class_bind_template_callback (widget_class, on_edited);
  gtk_widget_class_install_action (widget_class, "buttons.save", NULL, activate_save);
  gtk_widget_class_install_action (widget_class, "buttons.default", NULL, activate_default);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void swarf_macro_dialog_init (SwarfMacroDialog *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}

void swarf_macro_dialog_present (GtkWindow *parent, SwarfProfile *profile, SwarfMacroButtons *macros) {
  g_autoptr (SwarfMacroButtons) owned = macros;
  SwarfMacroDialog *self = swarf_window_find_dialog (parent, SWARF_TYPE_MACRO_DIALOG);
  if (self == NULL) {
    self = g_object_new (SWARF_TYPE_MACRO_DIALOG, NULL);
    self->profile = swarf_profile_ref (profile);
    self->draft = g_steal_pointer (&owned);
    for (guint i = 0; i < SWARF_N_MACRO_BUTTONS; i++) {
      self->titles[i] = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
      gtk_list_box_append (self->list, GTK_WIDGET (self->titles[i]));
      show_title (self, i);
    }
    gtk_list_box_select_row (self->list, gtk_list_box_get_row_at_index (self->list, 0));
    gtk_widget_grab_focus (gtk_widget_get_first_child (GTK_WIDGET (self->list)));
    swarf_window_put_beside (GTK_WINDOW (self), parent);
    g_signal_connect_object (parent, "close-request", G_CALLBACK (hold_for_edits), self, G_CONNECT_SWAPPED);
    g_signal_connect (self, "close-request", G_CALLBACK (hold_for_edits), NULL);
  }
  gtk_window_present (GTK_WINDOW (self));
}
