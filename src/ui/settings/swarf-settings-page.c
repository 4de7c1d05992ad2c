#include "ui/settings/swarf-settings-page.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-roles.h"
#include "ui/settings/swarf-input-lamp.h"

#define SECTION_SPACING 18
#define MAX_WIDTH 720

typedef struct {
  const SwarfSettingsSection *sections;
  const char *id;
  SwarfDraft *draft;
  GPtrArray *rows;
} Page;

static GtkBox *make_column (void) {
  return GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, SECTION_SPACING));
}

static gboolean is_empty (GtkBox *box) {
  return gtk_widget_get_first_child (GTK_WIDGET (box)) == NULL;
}

static void discard (gpointer widget) {
  g_object_unref (g_object_ref_sink (widget));
}

static gboolean has_choice (const SwarfSetting *setting, SwarfAxis axis) {
  return setting->choices != swarf_role_words || axis >= SWARF_AXIS_A;
}

static void add_section (const Page *page, GtkBox *column, const SwarfSettingsSection *section, SwarfAxis axis) {
  AdwPreferencesGroup *group =
      g_object_new (ADW_TYPE_PREFERENCES_GROUP, "title", section->title != NULL ? _ (section->title) : "", NULL);
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);
  guint n_rows_before = page->rows->len;

  for (const SwarfSetting *setting = settings; setting < settings + n_settings; setting++) {
    if (g_strcmp0 (setting->group, section->group) != 0 ||
        swarf_settings_find_section (page->sections, setting) != section || !has_choice (setting, axis))
      continue;
    SwarfSettingRow *row = swarf_setting_row_new (setting, axis, page->draft);
    adw_preferences_group_add (group, GTK_WIDGET (row));
    g_ptr_array_add (page->rows, row);
    GtkWidget *lamp = swarf_input_lamp_new (page->draft, setting);
    if (lamp != NULL)
      adw_preferences_group_add (group, lamp);
  }
  gboolean has_tool = FALSE;
  for (int i = 0; i < SWARF_MAX_SECTION_TOOLS && section->make_tools[i] != NULL; i++) {
    GtkWidget *tool = section->make_tools[i](page->draft, axis);
    has_tool |= tool != NULL;
    if (tool != NULL)
      adw_preferences_group_add (group, tool);
  }
  if (has_tool || page->rows->len > n_rows_before)
    gtk_box_append (column, GTK_WIDGET (group));
  else
    discard (group);
}

static void add_sections (const Page *page, GtkBox *column, gboolean are_of_axis, SwarfAxis axis) {
  for (const SwarfSettingsSection *section = page->sections; section->page != NULL; section++)
    if (g_str_equal (section->page, page->id) &&
        (g_strcmp0 (section->group, SWARF_SETTING_GROUP_AXIS) == 0) == are_of_axis)
      add_section (page, column, section, axis);
}

/* An axis that is not in use shows only the switch that puts it in use, on the page that has that. */
static void show_axes_in_use (GtkStack *axes, SwarfDraft *draft) {
  gboolean has_switch = g_str_has_suffix (gtk_widget_get_name (GTK_WIDGET (axes)), "motors/axes");
  GtkWidget *column = gtk_widget_get_first_child (GTK_WIDGET (axes));

  for (SwarfAxis axis = 0; column != NULL; axis++, column = gtk_widget_get_next_sibling (column)) {
    gboolean is_in_use = swarf_draft_get_profile (draft)->axes[axis].enabled;
    gtk_widget_set_visible (column, is_in_use || has_switch);
    for (GtkWidget *group = gtk_widget_get_first_child (column); (group = gtk_widget_get_next_sibling (group)) != NULL;)
      gtk_widget_set_visible (group, is_in_use);
  }
}

/* Returns the switcher, or NULL if the page has nothing for each axis. */
static GtkWidget *add_axes (const Page *page, GtkBox *column) {
  g_autofree char *name = g_strconcat (page->id, "/axes", NULL);
  GtkStack *axes = g_object_new (GTK_TYPE_STACK, "name", name, "vhomogeneous", FALSE, NULL);

  for (SwarfAxis axis = 0; axis < SWARF_N_AXES; axis++) {
    GtkBox *own = make_column ();
    const char letter[] = { SWARF_AXIS_LETTERS[axis], '\0' };
    add_sections (page, own, TRUE, axis);
    gtk_stack_add_titled (axes, GTK_WIDGET (own), letter, letter);
    if (is_empty (own)) {
      discard (axes);
      return NULL;
    }
  }
  gtk_box_append (column, GTK_WIDGET (axes));
  g_signal_connect_object (page->draft, "changed", G_CALLBACK (show_axes_in_use), axes, G_CONNECT_SWAPPED);
  show_axes_in_use (axes, page->draft);
  return g_object_new (GTK_TYPE_STACK_SWITCHER, "stack", axes, "halign", GTK_ALIGN_CENTER, NULL);
}

GtkWidget *swarf_settings_page_new (const SwarfSettingsSection *sections, const char *id, SwarfDraft *draft,
                                    GPtrArray *rows) {
  Page page = { sections, id, draft, rows };
  GtkBox *column = make_column ();
  GtkWidget *switcher = add_axes (&page, column);

  add_sections (&page, column, FALSE, SWARF_AXIS_X);
  if (is_empty (column)) {
    discard (column);
    return NULL;
  }
  gtk_widget_add_css_class (GTK_WIDGET (column), "sections");
  GtkWidget *clamp = g_object_new (ADW_TYPE_CLAMP, "child", column, "maximum-size", MAX_WIDTH, "tightening-threshold",
                                   MAX_WIDTH, NULL);
  GtkWidget *viewport = g_object_new (GTK_TYPE_VIEWPORT, "child", clamp, "scroll-to-focus", TRUE, NULL);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  if (switcher != NULL)
    gtk_box_append (GTK_BOX (box), switcher);
  gtk_box_append (GTK_BOX (box), g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "vexpand", TRUE,
                                               "hscrollbar-policy", GTK_POLICY_NEVER, NULL));
  return box;
}
