#include "core/profile/swarf-wiring.h"

#include <glib/gi18n-lib.h>

const char *const swarf_pin_levels[] = { "none", "high", "low", NULL };
const char *const swarf_pin_high_only[] = { "none", "high", NULL };

/* Not wired, unless the row is the number of a pin of that kind. */
static SwarfWiredPin get_pin (const SwarfProfile *profile, const SwarfSetting *row, gboolean is_output) {
  if (!row->is_pin_number || g_str_has_suffix (row->key, "-output") != is_output)
    return (SwarfWiredPin){ 0 };
  return G_STRUCT_MEMBER (SwarfWiredPin, profile, row->offset - G_STRUCT_OFFSET (SwarfWiredPin, number));
}

guint64 swarf_wiring_get_outputs (const SwarfProfile *profile) {
  gsize n_rows = 0;
  const SwarfSetting *rows = swarf_settings_get_all (&n_rows);
  guint64 pins = 0;
  for (const SwarfSetting *row = rows; row < rows + n_rows; row++)
    pins |= swarf_wired_pin_get_bit (get_pin (profile, row, TRUE));
  return pins;
}

static const SwarfSetting *find_button (const SwarfPanelSettings *panel, int number) {
  if (panel->run.level != SWARF_SWITCH_NONE && panel->run.number == number)
    return swarf_settings_find ("panel", "run-input");
  if (panel->pause.level != SWARF_SWITCH_NONE && panel->pause.number == number)
    return swarf_settings_find ("panel", "pause-input");
  return NULL;
}

/* Of several, the last. */
const SwarfSetting *swarf_wiring_find (const SwarfProfile *profile, gboolean is_output, int number) {
  gsize n_rows = 0;
  const SwarfSetting *rows = swarf_settings_get_all (&n_rows);
  const SwarfSetting *found = is_output ? NULL : find_button (&profile->panel, number);
  for (gsize i = n_rows; found == NULL && i > 0; i--)
    if (swarf_wired_pin_get_bit (get_pin (profile, &rows[i - 1], is_output)) >> number & 1)
      found = &rows[i - 1];
  return found;
}

static gboolean check_pin (const SwarfProfile *profile, const SwarfSetting *row, gboolean is_output, GError **error) {
  SwarfWiredPin pin = get_pin (profile, row, is_output);
  const SwarfSetting *rival = pin.level != SWARF_PIN_NONE ? swarf_wiring_find (profile, is_output, pin.number) : row;
  return rival == row || swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” and “%s” cannot both be number %d"),
                                     _ (row->label), _ (rival->label), pin.number);
}

gboolean swarf_wiring_check (const SwarfProfile *profile, const char **group, const char **key, GError **error) {
  gsize n_rows = 0;
  const SwarfSetting *rows = swarf_settings_get_all (&n_rows);
  for (const SwarfSetting *row = rows; row < rows + n_rows; row++) {
    *group = row->group;
    *key = row->key;
    if (!check_pin (profile, row, FALSE, error) || !check_pin (profile, row, TRUE, error))
      return FALSE;
  }
  return TRUE;
}
