#include <glib/gi18n-lib.h>

#include "core/path/swarf-signals.h"
#include "core/profile/swarf-settings.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, conqueror.field)

static const char *const models[] = { "standard", "m100", "m401", "m401-mm", NULL };
static const char *const byte_orders[] = { "auto", "big-endian", "little-endian", NULL };

/* clang-format off */
static const SwarfSetting rows[] = {
  { "conqueror", "model", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (model), .choices = models,
    .defaults = { "standard" },
    N_("Model"), N_("Sets the baud rate and the units. The MPC4, MPC5, M101, M641 and X series are standard") },
  { "conqueror", "check-echo", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (checks_echo), .defaults = { "true" },
    N_("Check commands"), N_("The card runs a command only after it has echoed it without a fault") },
  { "conqueror", "binary-status", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (uses_binary), .defaults = { "true" },
    N_("Binary status"), N_("Asks for the replies that have a checksum, the limit switches and the axes B and C") },
  { "conqueror", "byte-order", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (byte_order), .choices = byte_orders,
    .defaults = { "auto" },
    N_("Byte order"), N_("Of the binary status, for the rare case that it cannot be found out") },
  { "conqueror", "encoders", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (has_encoders), .defaults = { "false" },
    N_("Encoders and handwheel"), N_("Reads their counts, on an M401, an X series or an M641 with firmware 2") },
  { "conqueror", "spindle-sync", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (has_spindle_sync),
    .defaults = { "false" },
    N_("Spindle sensor"), N_("The card can keep step with the spindle, so threads may be cut") },
  { "conqueror", "limits-trip-high", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (limits_trip_high),
    .defaults = { "false" },
    N_("Limit switches read high"), N_("Switch on if the card shows a tripped limit switch as 1, not 0") },
  { "conqueror", "first-relay", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (first_relay), 0, 96,
    .defaults = { "5" },
    N_("First relay"), N_("The P with which the card’s M90 switches relay 1. The other three follow it") },
  { "conqueror", "jog-keys", SWARF_SETTING_TEXT, SWARF_UNIT_NONE, AT (jog_keys), .defaults = { "" },
    N_("Jog keys"), N_("The codes of the card’s own keys, as in 14=X+ 13=X-. Its status task shows them") },
};
/* clang-format on */

const SwarfSettingTable swarf_conqueror_settings = { rows, G_N_ELEMENTS (rows) };

static gboolean read_key (const char *word, guint keys[SWARF_CONQUEROR_N_KEY_CODES]) {
  g_auto (GStrv) halves = g_strsplit (word, "=", 2);
  guint64 code = 0;
  if (halves[1] == NULL || strlen (halves[1]) != 2 ||
      !g_ascii_string_to_unsigned (halves[0], 10, 0, SWARF_CONQUEROR_N_KEY_CODES - 1, &code, NULL))
    return FALSE;
  const char *letters = SWARF_AXIS_LETTERS, *letter = strchr (letters, g_ascii_toupper (halves[1][0]));
  if (letter == NULL || strchr ("+-", halves[1][1]) == NULL || keys[code] != 0)
    return FALSE;
  keys[code] = halves[1][1] == '+' ? SWARF_KEY_UP (letter - letters) : SWARF_KEY_DOWN (letter - letters);
  return TRUE;
}

gboolean swarf_conqueror_settings_read_keys (const SwarfConquerorSettings *self,
                                             guint keys[SWARF_CONQUEROR_N_KEY_CODES], GError **error) {
  g_auto (GStrv) words = g_strsplit_set (self->jog_keys, " ,;", -1);
  memset (keys, 0, SWARF_CONQUEROR_N_KEY_CODES * sizeof keys[0]);
  for (char **word = words; *word != NULL; word++)
    if (**word != '\0' && !read_key (*word, keys))
      return swarf_fail (error, SWARF_ERROR_USAGE,
                         _ ("The Conqueror’s jog keys cannot hold “%s”. Give each code from 0 to 14 once, as in 14=X+"),
                         *word);
  return TRUE;
}
