#include "ui/input/swarf-keys-dialog.h"

#include <glib/gi18n-lib.h>

#include "ui/input/swarf-binding-row.h"
#include "ui/input/swarf-capture-dialog.h"
#include "ui/input/swarf-gamepad-page.h"
#include "ui/widgets/swarf-widgets.h"

struct _SwarfKeysDialog {
  AdwWindow parent_instance;
  GtkInfoBar *problem_bar;
  GtkLabel *problem_label;
  GtkWidget *pages;
  GtkDropDown *map_choice;
  GtkSearchEntry *search;
  GtkListBox *list;
  SwarfGamepadPage *gamepad_page;
  SwarfControls *controls;
  gboolean is_showing;
};

G_DEFINE_FINAL_TYPE (SwarfKeysDialog, swarf_keys_dialog, ADW_TYPE_WINDOW)

static const SwarfBindings *get_bindings (SwarfKeysDialog *self) {
  return swarf_controls_get_bindings (self->controls);
}

/* ---- Showing ---- */

static void show_problem (SwarfKeysDialog *self, const char *text) {
  gtk_label_set_text (self->problem_label, text != NULL ? text : "");
  gtk_info_bar_set_revealed (self->problem_bar, text != NULL);
}

static char *dup_conflict (const SwarfBindings *bindings) {
  for (guint i = 0; i < bindings->all->len; i++) {
    const SwarfBinding *binding = &g_array_index (bindings->all, SwarfBinding, i);
    char *conflict = swarf_bindings_dup_conflict (bindings, binding->command, &binding->trigger);
    if (conflict != NULL)
      return conflict;
  }
  return NULL;
}

static void refresh (SwarfKeysDialog *self) {
  const SwarfBindings *bindings = get_bindings (self);
  const char *problem = swarf_controls_get_problem (self->controls);
  g_autofree char *conflict = dup_conflict (bindings);
  show_problem (self, problem != NULL ? problem : conflict);
  self->is_showing = TRUE;
  gtk_widget_set_sensitive (self->pages, problem == NULL);
  gtk_drop_down_set_selected (self->map_choice, bindings->map - swarf_key_maps);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "bindings.reset", swarf_bindings_has_changes (bindings));
  GtkListBoxRow *row = NULL;
  for (int i = 0; (row = gtk_list_box_get_row_at_index (self->list, i)) != NULL; i++)
    swarf_binding_row_show (SWARF_BINDING_ROW (row), bindings);
  swarf_gamepad_page_show (self->gamepad_page, &bindings->gamepad);
  self->is_showing = FALSE;
}

static gboolean matches_search (GtkListBoxRow *row, gpointer data) {
  return swarf_binding_row_matches (SWARF_BINDING_ROW (row),
                                    gtk_editable_get_text (GTK_EDITABLE (SWARF_KEYS_DIALOG (data)->search)));
}

static void on_search_changed (SwarfKeysDialog *self) {
  gtk_list_box_invalidate_filter (self->list);
}

static void set_header (GtkListBoxRow *row, GtkListBoxRow *before, gpointer unused) {
  const char *title = swarf_binding_row_get_group (SWARF_BINDING_ROW (row));
  if (before != NULL && title == swarf_binding_row_get_group (SWARF_BINDING_ROW (before))) {
    gtk_list_box_row_set_header (row, NULL);
  } else if (gtk_list_box_row_get_header (row) == NULL) {
    GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", title, "xalign", 0.0, NULL);
    gtk_widget_add_css_class (label, "heading");
    gtk_list_box_row_set_header (row, label);
  }
}

/* ---- Changing ---- */

static SwarfBindings *dup_draft (SwarfKeysDialog *self) {
  SwarfBindings *draft = self->is_showing ? NULL : swarf_controls_dup_draft (self->controls, NULL);
  /* The file has been damaged since it was read, and reading it says how. */
  if (draft == NULL && !self->is_showing)
    swarf_controls_reload (self->controls);
  return draft;
}

/* Takes over the draft, and saves it unless its change has failed. */
static void finish_change (SwarfKeysDialog *self, SwarfBindings *draft, const GError *failure) {
  g_autoptr (GError) error = NULL;
  if (failure != NULL)
    swarf_bindings_free (draft);
  else if (swarf_controls_save_draft (self->controls, draft, &error))
    return;
  refresh (self);
  g_autofree char *text = g_strdup_printf (_ ("Nothing was changed: %s"), (failure != NULL ? failure : error)->message);
  show_problem (self, text);
}

static void on_map_chosen (SwarfKeysDialog *self) {
  g_autoptr (GError) error = NULL;
  const SwarfKeyMap *map = &swarf_key_maps[gtk_drop_down_get_selected (self->map_choice)];
  SwarfBindings *draft = dup_draft (self);
  if (draft == NULL)
    return;
  swarf_bindings_choose_map (draft, map, &error);
  finish_change (self, draft, error);
}

static void on_captured (SwarfKeysDialog *self, const SwarfBinding *binding) {
  g_autoptr (GError) error = NULL;
  SwarfBindings *draft = dup_draft (self);
  if (draft == NULL)
    return;
  swarf_bindings_add (draft, binding->command, &binding->trigger, &error);
  finish_change (self, draft, error);
}

static void activate_add (GtkWidget *widget, const char *action, GVariant *id) {
  SwarfKeysDialog *self = SWARF_KEYS_DIALOG (widget);
  SwarfCaptureDialog *dialog = swarf_capture_dialog_new (GTK_WINDOW (self), self->controls,
                                                         swarf_catalogue_find (g_variant_get_string (id, NULL)));
  g_signal_connect_object (dialog, "captured", G_CALLBACK (on_captured), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void activate_remove (GtkWidget *widget, const char *action, GVariant *parameter) {
  const char *id = NULL;
  const char *name = NULL;
  SwarfTrigger trigger;
  g_variant_get (parameter, "(&s&s)", &id, &name);
  SwarfBindings *draft = swarf_trigger_parse (name, &trigger, NULL) ? dup_draft (SWARF_KEYS_DIALOG (widget)) : NULL;
  if (draft == NULL)
    return;
  swarf_bindings_remove (draft, swarf_catalogue_find (id), &trigger);
  finish_change (SWARF_KEYS_DIALOG (widget), draft, NULL);
}

static void on_reset_confirmed (SwarfKeysDialog *self) {
  SwarfBindings *draft = dup_draft (self);
  if (draft == NULL)
    return;
  swarf_bindings_reset (draft);
  finish_change (self, draft, NULL);
}

static void activate_reset (GtkWidget *widget, const char *action, GVariant *parameter) {
  AdwMessageDialog *question =
      ADW_MESSAGE_DIALOG (adw_message_dialog_new (GTK_WINDOW (widget), _ ("Reset the Key Map?"), NULL));
  adw_message_dialog_format_body (question, _ ("Your changes to the %s map will be lost."),
                                  get_bindings (SWARF_KEYS_DIALOG (widget))->map->title);
  adw_message_dialog_add_responses (question, "cancel", _ ("_Cancel"), "reset", _ ("_Reset"), NULL);
  adw_message_dialog_set_response_appearance (question, "reset", ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_object (question, "response::reset", G_CALLBACK (on_reset_confirmed), widget, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (question));
}

static void activate_reload (GtkWidget *widget, const char *action, GVariant *parameter) {
  swarf_controls_reload (SWARF_KEYS_DIALOG (widget)->controls);
}

static void on_gamepad_changed (SwarfKeysDialog *self, const SwarfGamepadSettings *settings) {
  SwarfBindings *draft = dup_draft (self);
  if (draft == NULL)
    return;
  draft->gamepad = *settings;
  finish_change (self, draft, NULL);
}

/* ---- Life ---- */

static void swarf_keys_dialog_finalize (GObject *object) {
  g_clear_object (&SWARF_KEYS_DIALOG (object)->controls);
  G_OBJECT_CLASS (swarf_keys_dialog_parent_class)->finalize (object);
}

static void swarf_keys_dialog_class_init (SwarfKeysDialogClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_keys_dialog_finalize;
  g_type_ensure (SWARF_TYPE_GAMEPAD_PAGE);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("input/swarf-keys-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfKeysDialog, problem_bar);
  gtk_widget_class_bind_template_child (widget_class, SwarfKeysDialog, problem_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfKeysDialog, pages);
  gtk_widget_class_bind_template_child (widget_class, SwarfKeysDialog, map_choice);
  gtk_widget_class_bind_template_child (widget_class, SwarfKeysDialog, search);
  gtk_widget_class_bind_template_child (widget_class, SwarfKeysDialog, list);
  gtk_widget_class_bind_template_child (widget_class, SwarfKeysDialog, gamepad_page);
  gtk_widget_class_bind_template_callback (widget_class, on_map_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_gamepad_changed);
  gtk_widget_class_install_action (widget_class, "bindings.add", "s", activate_add);
  gtk_widget_class_install_action (widget_class, "bindings.remove", "(ss)", activate_remove);
  gtk_widget_class_install_action (widget_class, "bindings.reset", NULL, activate_reset);
  gtk_widget_class_install_action (widget_class, "bindings.reload", NULL, activate_reload);
  /* Escape stops the machine, so there is a way to close this without. */
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_w, GDK_CONTROL_MASK, "window.close", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void swarf_keys_dialog_init (SwarfKeysDialog *self) {
  self->is_showing = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint i = 0; i < SWARF_N_KEY_MAPS; i++)
    gtk_string_list_append (GTK_STRING_LIST (gtk_drop_down_get_model (self->map_choice)), swarf_key_maps[i].title);
  gsize n_groups = 0;
  const SwarfCommandGroup *groups = swarf_catalogue_get_groups (&n_groups);
  for (gsize i = 0; i < n_groups; i++)
    for (guint j = 0; j < groups[i].n_commands; j++)
      gtk_list_box_append (self->list, swarf_binding_row_new (&groups[i].commands[j], _ (groups[i].title)));
  gtk_list_box_set_filter_func (self->list, matches_search, self, NULL);
  gtk_list_box_set_header_func (self->list, set_header, NULL, NULL);
}

SwarfKeysDialog *swarf_keys_dialog_present (SwarfControls *controls) {
  GtkWindow *parent = swarf_controls_get_window (controls);
  SwarfKeysDialog *self = swarf_window_find_dialog (parent, SWARF_TYPE_KEYS_DIALOG);
  if (self == NULL) {
    self = g_object_new (SWARF_TYPE_KEYS_DIALOG, NULL);
    self->controls = g_object_ref (controls);
    swarf_window_put_beside (GTK_WINDOW (self), parent);
    swarf_gamepad_page_set_controls (self->gamepad_page, controls);
    g_signal_connect_object (controls, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
    swarf_controls_reload (controls);
    gtk_widget_grab_focus (GTK_WIDGET (self->search));
  }
  gtk_window_present (GTK_WINDOW (self));
  return self;
}
