#include "ui/setup/swarf-offsets-page.h"

#include <glib/gi18n-lib.h>

#include "core/setup/swarf-terms.h"
#include "core/setup/swarf-watch.h"
#include "ui/control/swarf-preferences.h"
#include "ui/pages/swarf-page.h"
#include "ui/setup/swarf-rows.h"
#include "ui/setup/swarf-undo-button.h"
#include "ui/widgets/swarf-widgets.h"

#define WATCHES_KEY "watches"

struct _SwarfOffsetsPage {
  AdwBin parent_instance;
  SwarfTable *table;
  SwarfUndoButton *undo_button;
  GtkWidget *other_button, *watch_button;

  SwarfStation *station;
  const char *section; /* Interned. */
  GPtrArray *watched;  /* Ends in NULL. */
};

static void swarf_offsets_page_iface_init (SwarfPageInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SwarfOffsetsPage, swarf_offsets_page, ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SWARF_TYPE_PAGE, swarf_offsets_page_iface_init))

static void show_status (SwarfPage *page, const SwarfStatus *status) {
  SwarfOffsetsPage *self = SWARF_OFFSETS_PAGE (page);
  gboolean shows_offsets = g_str_equal (self->section, "offsets");
  swarf_undo_button_show_status (self->undo_button, status);
  gtk_widget_set_visible (self->other_button, shows_offsets);
  gtk_widget_set_visible (self->watch_button, !shows_offsets);
  if (shows_offsets)
    swarf_rows_fill_offsets (self->table, status);
  else
    swarf_rows_fill_parameters (self->table, status, (const char *const *)self->watched->pdata,
                                g_str_equal (self->section, "system"));
}

/* ---- Watches ---- */

static gboolean add_watch (SwarfOffsetsPage *self, const char *typed, GError **error) {
  g_autofree char *name = swarf_watch_dup_name (typed, error);
  if (name == NULL || g_strv_contains ((const char *const *)self->watched->pdata, name))
    return FALSE;
  g_ptr_array_insert (self->watched, (int)self->watched->len - 1, g_steal_pointer (&name));
  return TRUE;
}

static void remember_watches (SwarfOffsetsPage *self) {
  g_autoptr (GError) error = NULL;
  g_autofree char *names = g_strjoinv (" ", (char **)self->watched->pdata);
  if (!swarf_preferences_set (WATCHES_KEY, names, &error))
    swarf_station_say (self->station, SWARF_SEVERITY_WARNING, _ ("The watches were not saved: %s"), error->message);
  /* The rows are about to change places. */
  swarf_widget_shield (self->table);
}

static void on_watch (GSimpleAction *action, GVariant *typed, gpointer data) {
  SwarfOffsetsPage *self = data;
  g_autoptr (GError) error = NULL;
  if (add_watch (self, g_variant_get_string (typed, NULL), &error))
    remember_watches (self);
  else if (error != NULL)
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR, "%s", error->message);
}

static void on_unwatch (GSimpleAction *action, GVariant *name, gpointer data) {
  SwarfOffsetsPage *self = data;
  for (guint i = self->watched->len - 1; i-- > 0;)
    if (g_str_equal (self->watched->pdata[i], g_variant_get_string (name, NULL)))
      g_ptr_array_remove_index (self->watched, i);
  remember_watches (self);
}

static void attach (SwarfPage *page, SwarfStation *station) {
  SwarfOffsetsPage *self = SWARF_OFFSETS_PAGE (page);
  g_autofree char *text = swarf_preferences_dup (WATCHES_KEY);
  g_auto (GStrv) names = swarf_terms_split (text);
  self->station = g_object_ref (station);
  for (char **name = names; *name != NULL; name++)
    add_watch (self, *name, NULL);
}

/* ---- Buttons ---- */

static void on_section (GSimpleAction *action, GVariant *section, gpointer data) {
  SwarfOffsetsPage *self = data;
  g_simple_action_set_state (action, section);
  self->section = g_intern_string (g_variant_get_string (section, NULL));
  gtk_widget_activate_action (GTK_WIDGET (self), "win.page", "s", "offsets");
}

static void on_other_clicked (SwarfOffsetsPage *self, GtkWidget *button) {
  g_autofree char *hint = g_strdup_printf (
      _ ("Number of the system to make active: 1 is G54, 7 is G59.1, and the last is %d"), SWARF_N_WORK_SYSTEMS);
  swarf_table_ask (
      self->table, button,
      &(SwarfTableCell){ SWARF_CELL_NUMBER, .hint = hint, .action = "machine.work-system", .argument = "P" });
}

static void on_watch_clicked (SwarfOffsetsPage *self, GtkWidget *button) {
  gtk_widget_activate_action (button, "offsets.section", "s", "parameters");
  swarf_table_ask (self->table, button,
                   &(SwarfTableCell){ SWARF_CELL_TEXT, .hint = _ ("Parameter to watch, such as 100, 5221 or _depth"),
                                      .action = "offsets.watch", .value = "" });
}

/* ---- Life ---- */

static void swarf_offsets_page_finalize (GObject *object) {
  SwarfOffsetsPage *self = SWARF_OFFSETS_PAGE (object);
  g_clear_object (&self->station);
  g_ptr_array_unref (self->watched);
  G_OBJECT_CLASS (swarf_offsets_page_parent_class)->finalize (object);
}

static void swarf_offsets_page_iface_init (SwarfPageInterface *iface) {
  iface->attach = attach;
  iface->show_status = show_status;
}

static void swarf_offsets_page_class_init (SwarfOffsetsPageClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_offsets_page_finalize;
  g_type_ensure (SWARF_TYPE_TABLE);
  g_type_ensure (SWARF_TYPE_UNDO_BUTTON);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("setup/swarf-offsets-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfOffsetsPage, table);
  gtk_widget_class_bind_template_child (widget_class, SwarfOffsetsPage, undo_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfOffsetsPage, other_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfOffsetsPage, watch_button);
  gtk_widget_class_bind_template_callback (widget_class, on_other_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_watch_clicked);
}

static void swarf_offsets_page_init (SwarfOffsetsPage *self) {
  static const GActionEntry entries[] = {
    { "section", NULL, "s", "'offsets'", on_section },
    { "watch", on_watch, "s" },
    { "unwatch", on_unwatch, "s" },
  };
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (actions), entries, G_N_ELEMENTS (entries), self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "offsets", G_ACTION_GROUP (actions));
  self->section = "offsets";
  self->watched = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_add (self->watched, NULL);
  gtk_widget_init_template (GTK_WIDGET (self));
}
