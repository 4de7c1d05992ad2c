#include "ui/macros/swarf-macro-menu.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "ui/macros/swarf-macro-dialog.h"
#include "ui/widgets/swarf-widgets.h"

#define MAX_ROWS 5
#define LABEL_WIDTH_CHARS 16

struct _SwarfMacroMenu {
  AdwBin parent_instance;
  GtkMenuButton *button;
  GtkGrid *grid;
  GtkLabel *note;
  SwarfStation *station;
  SwarfMachineActions *actions;
};

G_DEFINE_FINAL_TYPE (SwarfMacroMenu, swarf_macro_menu, ADW_TYPE_BIN)

/* Afresh for each use, as the operator may have edited the macro file. */
static SwarfMacroButtons *load (SwarfMacroMenu *self, GError **error) {
  const SwarfStatus *status = swarf_station_get_status (self->station);
  if (status->has_device)
    return swarf_macro_buttons_load (status->profile, error);
  swarf_fail (error, SWARF_ERROR_REFUSED, _ ("That cannot be done while no device is connected"));
  return NULL;
}

/* ---- The buttons ---- */

static GtkWidget *new_button (const SwarfMacroButton *macro, int number) {
  g_autofree char *digits = g_strdup_printf ("%d", number);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *badge = g_object_new (GTK_TYPE_LABEL, "label", digits, "width-chars", 2, "xalign", 1.0, NULL);
  gtk_widget_add_css_class (badge, "dim-label");
  gtk_box_append (GTK_BOX (box), badge);
  gtk_box_append (GTK_BOX (box),
                  g_object_new (GTK_TYPE_LABEL, "label", macro->label, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                PANGO_WRAP_WORD_CHAR, "lines", 2, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars",
                                LABEL_WIDTH_CHARS, "max-width-chars", LABEL_WIDTH_CHARS, NULL));
  g_autofree char *tooltip = g_strdup_printf ("%s\n\n%s", macro->label, macro->gcode);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", box, "name", digits, "tooltip-text", tooltip, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_LABEL, macro->label, -1);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "i", number);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "macro.run");
  return button;
}

static void fill (GtkMenuButton *button, gpointer data) {
  SwarfMacroMenu *self = data;
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfMacroButtons) macros = load (self, &error);
  for (GtkWidget *child; (child = gtk_widget_get_first_child (GTK_WIDGET (self->grid))) != NULL;)
    gtk_grid_remove (self->grid, child);
  int n_shown = 0;
  for (int i = 0; macros != NULL && i < SWARF_N_MACRO_BUTTONS; i++) {
    if (macros->buttons[i].gcode[0] == '\0')
      continue;
    gtk_grid_attach (self->grid, new_button (&macros->buttons[i], i + 1), n_shown / MAX_ROWS, n_shown % MAX_ROWS, 1, 1);
    n_shown++;
  }
  const char *note = macros == NULL ? error->message : macros->macro_file_problem;
  if (note == NULL && n_shown == 0)
    note = _ ("No macro button is set up. Give one some G-code, or write a subroutine user_1 in the macro file.");
  g_autofree char *text = g_utf8_make_valid (note != NULL ? note : "", -1);
  gtk_label_set_text (self->note, text);
  gtk_widget_set_visible (GTK_WIDGET (self->note), note != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->grid), n_shown > 0);
}

/* ---- Actions ---- */

static gboolean run (SwarfMacroMenu *self, int number, GError **error) {
  g_autoptr (SwarfMacroButtons) macros = load (self, error);
  if (macros == NULL)
    return FALSE;
  const char *gcode = number >= 1 && number <= SWARF_N_MACRO_BUTTONS ? macros->buttons[number - 1].gcode : "";
  if (gcode[0] == '\0' && macros->macro_file_problem != NULL)
    return swarf_fail (error, SWARF_ERROR_REFUSED, "%s", macros->macro_file_problem);
  if (gcode[0] == '\0')
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Macro button %d has no G-code"), number);
  return swarf_machine_actions_perform (self->actions, "mdi", gcode, error);
}

static void tell (SwarfMacroMenu *self, const GError *error) {
  g_autofree char *text = g_utf8_make_valid (error->message, -1);
  swarf_station_say (self->station, SWARF_SEVERITY_ERROR, "%s", text);
}

static void activate_run (GtkWidget *widget, const char *action, GVariant *number) {
  SwarfMacroMenu *self = SWARF_MACRO_MENU (widget);
  g_autoptr (GError) error = NULL;
  gtk_menu_button_popdown (self->button);
  if (!run (self, g_variant_get_int32 (number), &error))
    tell (self, error);
}

static void activate_show (GtkWidget *widget, const char *action, GVariant *parameter) {
  gtk_menu_button_popup (SWARF_MACRO_MENU (widget)->button);
}

static void activate_edit (GtkWidget *widget, const char *action, GVariant *parameter) {
  SwarfMacroMenu *self = SWARF_MACRO_MENU (widget);
  g_autoptr (GError) error = NULL;
  SwarfMacroButtons *macros = load (self, &error);
  gtk_menu_button_popdown (self->button);
  if (macros == NULL)
    tell (self, error);
  else
    swarf_macro_dialog_present (GTK_WINDOW (gtk_widget_get_root (widget)),
                                swarf_station_get_status (self->station)->profile, macros);
}

/* ---- Life ---- */

/* Only the buttons: a key or the remote is still to be told why not. */
static void refresh (SwarfMacroMenu *self) {
  gtk_widget_set_sensitive (GTK_WIDGET (self->grid), swarf_machine_actions_is_allowed (self->actions, "mdi"));
}

void swarf_macro_menu_attach (SwarfMacroMenu *self, SwarfStation *station, SwarfMachineActions *actions) {
  self->station = g_object_ref (station);
  self->actions = g_object_ref (actions);
  gtk_menu_button_set_create_popup_func (self->button, fill, self, NULL);
  g_signal_connect_object (station, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
}

static void swarf_macro_menu_finalize (GObject *object) {
  SwarfMacroMenu *self = SWARF_MACRO_MENU (object);
  g_clear_object (&self->actions);
  g_clear_object (&self->station);
  G_OBJECT_CLASS (swarf_macro_menu_parent_class)->finalize (object);
}

static void swarf_macro_menu_class_init (SwarfMacroMenuClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_macro_menu_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("macros/swarf-macro-menu.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfMacroMenu, button);
  gtk_widget_class_bind_template_child (widget_class, SwarfMacroMenu, grid);
  gtk_widget_class_bind_template_child (widget_class, SwarfMacroMenu, note);
  gtk_widget_class_install_action (widget_class, "macro.run", "i", activate_run);
  gtk_widget_class_install_action (widget_class, "macro.show", NULL, activate_show);
  gtk_widget_class_install_action (widget_class, "macro.edit", NULL, activate_edit);
}

static void swarf_macro_menu_init (SwarfMacroMenu *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}
