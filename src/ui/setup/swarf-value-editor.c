#include "ui/setup/swarf-value-editor.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "ui/setup/swarf-keypad.h"
#include "ui/widgets/swarf-widgets.h"

struct _SwarfValueEditor {
  GtkPopover parent_instance;
  GtkLabel *prompt, *cause;
  GtkEditable *entry;
  GtkWidget *set_button;

  char *action, *argument, *unchanged;
  gboolean wants_number, is_in_inches, was_no_number, machine_moves;
  GError *refusal;
};

G_DEFINE_FINAL_TYPE (SwarfValueEditor, swarf_value_editor, GTK_TYPE_POPOVER)

static void show_cause (SwarfValueEditor *self) {
  gboolean is_refused = self->refusal != NULL && self->action != NULL && g_str_has_prefix (self->action, "machine.");
  gtk_label_set_text (self->cause, is_refused ? self->refusal->message : _ ("Give a number, such as 12.5"));
  gtk_widget_set_visible (GTK_WIDGET (self->cause), is_refused || self->was_no_number);
  gtk_widget_set_sensitive (self->set_button, !is_refused);
  swarf_widget_set_class (self->entry, "error", self->was_no_number);
}

void swarf_value_editor_show_status (SwarfValueEditor *self, const SwarfStatus *status) {
  g_clear_error (&self->refusal);
  swarf_status_accepts (status, SWARF_REQUEST_EDIT_WORK, &self->refusal);
  show_cause (self);
  /* A popover that hides itself takes the click that does so, which must never be the one meant for Stop. */
  self->machine_moves = status->state == SWARF_STATE_RUNNING || status->state == SWARF_STATE_HOMING;
  if (self->machine_moves == gtk_popover_get_autohide (GTK_POPOVER (self)))
    gtk_popover_popdown (GTK_POPOVER (self));
}

static void set_string (char **slot, const char *text) {
  g_free (*slot);
  *slot = g_strdup (text);
}

void swarf_value_editor_open (SwarfValueEditor *self, GtkWidget *anchor, const SwarfTableCell *cell) {
  graphene_rect_t bounds;
  if (!gtk_widget_compute_bounds (anchor, gtk_widget_get_parent (GTK_WIDGET (self)), &bounds))
    return;
  set_string (&self->action, cell->action);
  set_string (&self->argument, cell->argument != NULL ? cell->argument : "");
  set_string (&self->unchanged, cell->is_proposal ? NULL : cell->value);
  self->wants_number = cell->kind == SWARF_CELL_NUMBER;
  self->is_in_inches = cell->is_in_inches;
  self->was_no_number = FALSE;
  gtk_label_set_text (self->prompt, cell->hint);
  gtk_editable_set_text (self->entry, cell->value != NULL ? cell->value : "");
  gtk_editable_set_alignment (self->entry, self->wants_number ? 1.0F : 0.0F);
  show_cause (self);
  gtk_popover_set_autohide (GTK_POPOVER (self), !self->machine_moves);
  gtk_popover_set_position (GTK_POPOVER (self), self->machine_moves ? GTK_POS_TOP : GTK_POS_BOTTOM);
  gtk_popover_set_pointing_to (GTK_POPOVER (self), &(GdkRectangle){ (int)bounds.origin.x, (int)bounds.origin.y,
                                                                    (int)bounds.size.width, (int)bounds.size.height });
  swarf_popover_open (GTK_POPOVER (self), GTK_WIDGET (self->entry));
}

static void on_set (SwarfValueEditor *self) {
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (self->entry)));
  double value = 0.0;
  self->was_no_number = self->wants_number && !swarf_number_parse_typed (text, &value);
  show_cause (self);
  if (self->was_no_number || !gtk_widget_get_sensitive (self->set_button))
    return;
  gtk_popover_popdown (GTK_POPOVER (self));
  SwarfNumberText inches_as_mm = swarf_display_format_argument (value * SWARF_MM_PER_INCH);
  g_autofree char *argument = g_strconcat (self->argument, self->is_in_inches ? inches_as_mm.text : text, NULL);
  if (g_strcmp0 (text, self->unchanged) != 0)
    gtk_widget_activate_action (GTK_WIDGET (self), self->action, "s", argument);
}

static void swarf_value_editor_finalize (GObject *object) {
  SwarfValueEditor *self = SWARF_VALUE_EDITOR (object);
  g_free (self->action);
  g_free (self->argument);
  g_free (self->unchanged);
  g_clear_error (&self->refusal);
  G_OBJECT_CLASS (swarf_value_editor_parent_class)->finalize (object);
}

static void swarf_value_editor_class_init (SwarfValueEditorClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_value_editor_finalize;
  g_type_ensure (SWARF_TYPE_KEYPAD);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("setup/swarf-value-editor.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfValueEditor, prompt);
  gtk_widget_class_bind_template_child (widget_class, SwarfValueEditor, cause);
  gtk_widget_class_bind_template_child (widget_class, SwarfValueEditor, entry);
  gtk_widget_class_bind_template_child (widget_class, SwarfValueEditor, set_button);
  gtk_widget_class_bind_template_callback (widget_class, on_set);
  gtk_widget_class_bind_template_callback (widget_class, gtk_popover_popdown);
}

static void swarf_value_editor_init (SwarfValueEditor *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}
