#include "ui/input/swarf-key-hints.h"

static const SwarfTrigger *find_key (SwarfControls *controls, const char *action, GVariant *target) {
  const SwarfUiCommand *command = swarf_catalogue_find_action (action, target);
  return command != NULL ? swarf_bindings_find_key (swarf_controls_get_bindings (controls), command) : NULL;
}

static gboolean on_tooltip (GtkActionable *button, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip,
                            SwarfControls *controls) {
  const char *own = gtk_widget_get_tooltip_text (GTK_WIDGET (button));
  const SwarfTrigger *key =
      find_key (controls, gtk_actionable_get_action_name (button), gtk_actionable_get_action_target_value (button));
  if (own == NULL || key == NULL)
    return FALSE;
  g_autofree char *label = swarf_trigger_dup_label (key);
  g_autofree char *text = g_strdup_printf ("%s (%s)", own, label);
  gtk_tooltip_set_text (tooltip, text);
  return TRUE;
}

/* As an attribute, which is only shown. An application's accelerator would also act, past swarf-keyboard.c. */
static void mark_menu (SwarfControls *controls, GMenuModel *menu) {
  for (int i = 0; G_IS_MENU (menu) && i < g_menu_model_get_n_items (menu); i++) {
    g_autoptr (GMenuItem) item = g_menu_item_new_from_model (menu, i);
    g_autoptr (GMenuModel) section = g_menu_item_get_link (item, G_MENU_LINK_SECTION);
    g_autoptr (GMenuModel) submenu = g_menu_item_get_link (item, G_MENU_LINK_SUBMENU);
    mark_menu (controls, section != NULL ? section : submenu);
    g_autofree char *action = NULL;
    g_autofree char *shown = NULL;
    g_menu_item_get_attribute (item, G_MENU_ATTRIBUTE_ACTION, "s", &action);
    g_menu_item_get_attribute (item, "accel", "s", &shown);
    g_autoptr (GVariant) target = g_menu_item_get_attribute_value (item, G_MENU_ATTRIBUTE_TARGET, NULL);
    const SwarfTrigger *key = find_key (controls, action, target);
    g_autofree char *name = key != NULL ? swarf_trigger_dup_name (key) : NULL;
    if (g_strcmp0 (name, shown) == 0 || swarf_catalogue_find_action (action, target) == NULL)
      continue;
    g_menu_item_set_attribute_value (item, "accel", name != NULL ? g_variant_new_string (name) : NULL);
    g_menu_remove (G_MENU (menu), i);
    g_menu_insert_item (G_MENU (menu), i, item);
  }
}

static void mark_button_menu (GtkMenuButton *button, SwarfControls *controls) {
  mark_menu (controls, gtk_menu_button_get_menu_model (button));
}

static void attach_under (SwarfControls *controls, GtkWidget *widget) {
  if (GTK_IS_MENU_BUTTON (widget)) {
    g_signal_connect_object (controls, "changed", G_CALLBACK (mark_button_menu), widget, G_CONNECT_SWAPPED);
    return;
  }
  if (GTK_IS_BUTTON (widget))
    g_signal_connect_object (widget, "query-tooltip", G_CALLBACK (on_tooltip), controls, 0);
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    attach_under (controls, child);
}

void swarf_key_hints_attach (SwarfControls *controls) {
  attach_under (controls, GTK_WIDGET (swarf_controls_get_window (controls)));
}
