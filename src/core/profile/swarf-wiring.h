/* swarf-wiring.h: the numbered inputs and outputs that a profile gives to features. A SwarfWiredPin has two rows in the
 * settings table, NAME-level and NAME-input or NAME-output. Made with these macros, it cannot share its number with
 * another, an output is no longer free for programs, and an input gets a lamp in the dialog. */
#pragma once

#include "core/profile/swarf-settings.h"

/* A card's outputs go low in a fault, so what must be off then takes only the second. */
extern const char *const swarf_pin_levels[], *const swarf_pin_high_only[];

/* clang-format off */
#define SWARF_PIN_LEVEL_ROW(group, key, wired, words, label, help) \
  { group, key, SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, \
    G_STRUCT_OFFSET (SwarfProfile, wired) + G_STRUCT_OFFSET (SwarfWiredPin, level), \
    .choices = (words), .defaults = { "none" }, label, help }
#define SWARF_PIN_NUMBER_ROW(group, key, wired, usual, label, help) \
  { group, key, SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, \
    G_STRUCT_OFFSET (SwarfProfile, wired) + G_STRUCT_OFFSET (SwarfWiredPin, number), 0, 63, \
    .defaults = { usual }, label, help, .is_pin_number = TRUE }
/* clang-format on */

/* A bit for each output that is wired. */
guint64 swarf_wiring_get_outputs (const SwarfProfile *profile);
/* The setting that has that input or output, or NULL. */
const SwarfSetting *swarf_wiring_find (const SwarfProfile *profile, gboolean is_output, int number);
/* On an error, `group` and `key` name the setting at fault. */
gboolean swarf_wiring_check (const SwarfProfile *profile, const char **group, const char **key, GError **error);
