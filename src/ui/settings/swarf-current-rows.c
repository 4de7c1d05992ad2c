/* A card's settings for the current of one axis's motors. They are the card's own, and so go by its outputs. */
#include <glib/gi18n-lib.h>

#include "core/profile/swarf-motors.h"
#include "ui/settings/swarf-axis-tools.h"
#include "ui/settings/swarf-setting-row.h"

#define MAX_ROWS 4
#define GAP_PX 28

typedef struct {
  SwarfAxisTool tool;
  const SwarfSetting *shown[MAX_ROWS];
  GtkWidget *rows[MAX_ROWS];
} Currents;

static gboolean is_current_of (const SwarfSetting *setting, const SwarfProfile *profile, int motor) {
  int port = motor >= 0 ? swarf_motors_get_port (profile, motor) : -1;
  if (port < 0)
    return FALSE;
  char letter = g_ascii_tolower (SWARF_AXIS_LETTERS[port]);
  g_autofree char *single = g_strdup_printf ("current-%c", letter);
  g_autofree char *several = g_strdup_printf ("%c-*-current", letter);
  return g_str_equal (setting->key, single) || g_pattern_match_simple (several, setting->key);
}

static void find_settings (const Currents *self, const SwarfSetting *found[MAX_ROWS]) {
  const SwarfProfile *profile = swarf_draft_get_profile (self->tool.draft);
  g_autofree char *card = g_strndup (profile->device, strcspn (profile->device, ":"));
  int axis = (int)self->tool.axis, second = swarf_motors_get_second (profile, axis);
  gsize n_settings = 0, n_found = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);

  for (const SwarfSetting *setting = settings; setting < settings + n_settings && n_found < MAX_ROWS; setting++)
    if (g_str_equal (setting->group, card) &&
        (is_current_of (setting, profile, axis) || is_current_of (setting, profile, second)))
      found[n_found++] = setting;
}

static void refresh (gpointer data) {
  Currents *self = data;
  AdwPreferencesGroup *group = ADW_PREFERENCES_GROUP (self->tool.widget);
  const SwarfSetting *wanted[MAX_ROWS] = { NULL };

  find_settings (self, wanted);
  gtk_widget_set_visible (self->tool.widget, wanted[0] != NULL);
  if (memcmp (wanted, self->shown, sizeof wanted) == 0)
    return;
  for (int i = 0; i < MAX_ROWS; i++) {
    if (self->shown[i] != NULL)
      adw_preferences_group_remove (group, self->rows[i]);
    self->shown[i] = wanted[i];
    if (wanted[i] == NULL)
      continue;
    self->rows[i] = GTK_WIDGET (swarf_setting_row_new (wanted[i], SWARF_AXIS_X, self->tool.draft));
    gtk_widget_set_name (self->rows[i], wanted[i]->key);
    adw_preferences_group_add (group, self->rows[i]);
  }
}

GtkWidget *swarf_current_rows_new (SwarfDraft *draft, SwarfAxis axis) {
  GtkWidget *group = g_object_new (ADW_TYPE_PREFERENCES_GROUP, "title", _ ("Motor Current"), "description",
                                   _ ("The letters are those of the card’s outputs"), "margin-top", GAP_PX, NULL);
  Currents *self = swarf_axis_tool_new (sizeof *self, group, draft, axis, refresh);

  self->tool.ignores_machine = TRUE;
  return swarf_axis_tool_finish (&self->tool, "currents");
}
