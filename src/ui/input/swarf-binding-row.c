#include "ui/input/swarf-binding-row.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

#include "ui/widgets/swarf-widgets.h"

struct _SwarfBindingRow {
  GtkListBoxRow parent_instance;
  GtkLabel *title, *id_label;
  GtkBox *chips;
  GtkWidget *add_button;
  const SwarfUiCommand *command;
  const char *group;
  char *shown; /* The labels of the chips and their conflicts, to search in and to tell a change by. */
};

G_DEFINE_FINAL_TYPE (SwarfBindingRow, swarf_binding_row, GTK_TYPE_LIST_BOX_ROW)

const char *swarf_binding_row_get_group (SwarfBindingRow *self) {
  return self->group;
}

gboolean swarf_binding_row_matches (SwarfBindingRow *self, const char *search) {
  g_autofree char *text =
      g_strjoin (" ", self->group, gtk_label_get_text (self->title), self->command->id, self->shown, NULL);
  return g_str_match_string (search, text, TRUE);
}

static GtkWidget *new_chip (SwarfBindingRow *self, const SwarfTrigger *trigger, const char *label,
                            const char *conflict) {
  g_autofree char *name = swarf_trigger_dup_name (trigger);
  g_autofree char *description = g_strdup_printf (_ ("Remove %s"), label);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  gtk_box_append (GTK_BOX (box),
                  gtk_image_new_from_icon_name (trigger->is_pad ? "input-gaming-symbolic" : "input-keyboard-symbolic"));
  gtk_box_append (GTK_BOX (box), g_object_new (GTK_TYPE_LABEL, "label", label, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
  gtk_box_append (GTK_BOX (box), gtk_image_new_from_icon_name ("window-close-symbolic"));
  GtkWidget *chip = g_object_new (GTK_TYPE_BUTTON, "child", box, "name", name, NULL);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (chip), "(ss)", self->command->id, name);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (chip), "bindings.remove");
  swarf_widget_set_description (chip, conflict != NULL ? conflict : description);
  swarf_widget_set_class (chip, "destructive-action", conflict != NULL);
  return chip;
}

void swarf_binding_row_show (SwarfBindingRow *self, const SwarfBindings *bindings) {
  g_autoptr (GString) shown = g_string_new (NULL);
  g_autoptr (GPtrArray) chips = g_ptr_array_new_with_free_func (g_object_unref);
  for (guint i = 0; i < bindings->all->len; i++) {
    const SwarfBinding *binding = &g_array_index (bindings->all, SwarfBinding, i);
    if (binding->command != self->command)
      continue;
    g_autofree char *label = swarf_trigger_dup_label (&binding->trigger);
    g_autofree char *conflict = swarf_bindings_dup_conflict (bindings, self->command, &binding->trigger);
    g_string_append_printf (shown, "%s %s ", label, conflict != NULL ? conflict : "");
    g_ptr_array_add (chips, g_object_ref_sink (new_chip (self, &binding->trigger, label, conflict)));
  }
  if (g_strcmp0 (shown->str, self->shown) == 0)
    return;
  g_free (self->shown);
  self->shown = g_strdup (shown->str);
  if (gtk_widget_get_focus_child (GTK_WIDGET (self->chips)) != NULL)
    gtk_widget_grab_focus (self->add_button);
  for (GtkWidget *chip; (chip = gtk_widget_get_first_child (GTK_WIDGET (self->chips))) != NULL;)
    gtk_box_remove (self->chips, chip);
  for (guint i = 0; i < chips->len; i++)
    gtk_box_append (self->chips, chips->pdata[i]);
  /* The next key slides under the pointer, and a double click would remove it too. */
  if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    swarf_widget_shield (self->chips);
}

static void swarf_binding_row_finalize (GObject *object) {
  g_free (SWARF_BINDING_ROW (object)->shown);
  G_OBJECT_CLASS (swarf_binding_row_parent_class)->finalize (object);
}

static void swarf_binding_row_class_init (SwarfBindingRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_binding_row_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("input/swarf-binding-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfBindingRow, title);
  gtk_widget_class_bind_template_child (widget_class, SwarfBindingRow, id_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfBindingRow, chips);
  gtk_widget_class_bind_template_child (widget_class, SwarfBindingRow, add_button);
}

static void swarf_binding_row_init (SwarfBindingRow *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *swarf_binding_row_new (const SwarfUiCommand *command, const char *group) {
  SwarfBindingRow *self = g_object_new (SWARF_TYPE_BINDING_ROW, "name", command->id, NULL);
  g_autofree char *label = swarf_ui_command_dup_label (command);
  g_autofree char *description = g_strdup_printf (_ ("Add a key or a button for “%s”"), label);
  self->command = command;
  self->group = group;
  gtk_label_set_text (self->title, label);
  gtk_label_set_text (self->id_label, command->id);
  swarf_widget_set_description (self->add_button, description);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (self->add_button), "s", command->id);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (self->add_button), "bindings.add");
  return GTK_WIDGET (self);
}
