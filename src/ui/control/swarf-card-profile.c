#include "ui/control/swarf-card-profile.h"

#include <glib/gi18n-lib.h>

#include "core/motion/swarf-patch.h"
#include "core/profile/swarf-settings.h"

static char *dup_label (const SwarfSetting *setting, SwarfAxis axis) {
  return swarf_setting_is_per_axis (setting) ? g_strdup_printf ("%c: %s", SWARF_AXIS_LETTERS[axis], _ (setting->label))
                                             : g_strdup (_ (setting->label));
}

/* The card names each axis by its output. Returns -1 for one that is not in use and whose output another has. */
static int find_port (const SwarfProfile *profile, SwarfAxis axis) {
  int port = swarf_patch_from_profile (profile).port[axis];
  return profile->axes[axis].enabled || port == (int)axis ? port : -1;
}

static gboolean merge_value (SwarfProfile *draft, GKeyFile *keys, const SwarfSetting *setting, SwarfAxis axis,
                             GStrvBuilder *changes, GError **error) {
  int port = swarf_setting_is_per_axis (setting) ? find_port (draft, axis) : 0;
  if (port < 0)
    return TRUE;
  g_autofree char *group = swarf_setting_is_per_axis (setting)
                               ? g_strdup_printf ("%s.%c", setting->group, g_ascii_tolower (SWARF_AXIS_LETTERS[port]))
                               : g_strdup (setting->group);
  g_autofree char *value = g_key_file_get_value (keys, group, setting->key, NULL);
  if (value == NULL || setting->type == SWARF_SETTING_TEXT)
    return TRUE;
  g_autofree char *label = dup_label (setting, axis);
  g_autofree char *before = swarf_setting_dup_value (setting, draft, axis);
  if (!swarf_setting_set_value (setting, draft, axis, g_strstrip (value), error)) {
    g_prefix_error (error, "%s: ", label);
    return FALSE;
  }
  g_autofree char *after = swarf_setting_dup_value (setting, draft, axis);
  /* Translators: a setting, its old value, its new value and its unit. */
  g_autofree char *line =
      g_strdup_printf (_ ("%s, %s → %s %s"), label, before, after, swarf_setting_get_unit_label (setting, draft, axis));
  if (!g_str_equal (before, after))
    g_strv_builder_add (changes, g_strchomp (line));
  return TRUE;
}

GStrv swarf_card_profile_merge (SwarfProfile *draft, const char *answer, GError **error) {
  g_autoptr (GKeyFile) keys = g_key_file_new ();
  g_autoptr (GStrvBuilder) changes = g_strv_builder_new ();
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);
  if (!g_key_file_load_from_data (keys, answer, strlen (answer), G_KEY_FILE_NONE, error))
    return NULL;
  for (SwarfAxis axis = 0; axis < SWARF_N_AXES; axis++)
    for (const SwarfSetting *setting = settings; setting < settings + n_settings; setting++)
      if ((axis == 0 || swarf_setting_is_per_axis (setting)) &&
          !merge_value (draft, keys, setting, axis, changes, error))
        return NULL;
  return swarf_profile_validate (draft, error) ? g_strv_builder_end (changes) : NULL;
}
