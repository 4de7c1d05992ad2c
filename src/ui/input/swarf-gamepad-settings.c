#include "ui/input/swarf-gamepad-settings.h"

#include <glib/gi18n-lib.h>
#include <linux/input-event-codes.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"

#define GROUP "gamepad"
#define NONE "none"

static const char *const plain_keys[] = { "enabled", "dead-zone", "silence-limit", "enable-button", NULL };
static const char *const stick_keys[SWARF_N_WAYS + 1] = { "stick-right", "stick-away", "stick-up",
                                                          "stick-a",     "stick-b",    "stick-c" };

SwarfGamepadSettings swarf_gamepad_settings_get_defaults (void) {
  return (SwarfGamepadSettings){
    .is_on = TRUE,
    .dead_zone = 0.2,
    .enable_button = SWARF_PAD_NONE,
    .silence_s = 5.0,
    .sticks = { { ABS_X }, { ABS_Y }, { ABS_RY }, { SWARF_PAD_NONE }, { SWARF_PAD_NONE }, { SWARF_PAD_NONE } },
  };
}

gboolean swarf_gamepad_settings_has_key (const char *group, const char *key) {
  return g_str_equal (group, GROUP) && (g_strv_contains (plain_keys, key) || g_strv_contains (stick_keys, key));
}

void swarf_gamepad_settings_choose_stick (SwarfGamepadSettings *self, SwarfJogWay way, SwarfStickChoice choice) {
  for (SwarfJogWay other = 0; other < SWARF_N_WAYS; other++)
    if (self->sticks[other].code == choice.code)
      self->sticks[other] = (SwarfStickChoice){ SWARF_PAD_NONE };
  self->sticks[way] = choice;
}

static gboolean read_number (const char *text, double min, double max, double *value, GError **error) {
  return (swarf_number_parse_typed (text, value) && *value >= min && *value <= max) ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is not a number from %s to %s"), text,
                     swarf_number_short (min, 2).text, swarf_number_short (max, 2).text);
}

static gboolean read_control (SwarfPadControl kind, const char *text, guint *code, GError **error) {
  *code = SWARF_PAD_NONE;
  return g_str_equal (text, NONE) || swarf_pad_control_parse (kind, text, code, error);
}

static gboolean read_plain (SwarfGamepadSettings *self, const char *key, const char *text, GError **error) {
  if (g_str_equal (key, "dead-zone"))
    return read_number (text, SWARF_MIN_DEAD_ZONE, SWARF_MAX_DEAD_ZONE, &self->dead_zone, error);
  if (g_str_equal (key, "silence-limit"))
    return read_number (text, 0.0, SWARF_MAX_SILENCE_S, &self->silence_s, error);
  if (g_str_equal (key, "enable-button"))
    return read_control (SWARF_PAD_BUTTON, text, &self->enable_button, error);
  self->is_on = g_ascii_strcasecmp (text, "true") == 0;
  return self->is_on || g_ascii_strcasecmp (text, "false") == 0 ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give “true” or “false”, not “%s”"), text);
}

/* `given` has a bit for each stick that the file has used already. */
static gboolean read_stick (SwarfGamepadSettings *self, SwarfJogWay way, const char *text, guint *given,
                            GError **error) {
  SwarfStickChoice choice = { .is_inverted = text[0] == '-' };
  if (!read_control (SWARF_PAD_STICK, text + choice.is_inverted, &choice.code, error))
    return FALSE;
  guint bit = choice.code != SWARF_PAD_NONE ? 1U << choice.code : 0;
  if ((*given & bit) != 0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The stick “%s” already moves another axis"), text);
  *given |= bit;
  swarf_gamepad_settings_choose_stick (self, way, choice);
  return TRUE;
}

gboolean swarf_gamepad_settings_read (SwarfGamepadSettings *self, const SwarfStoredFile *file, GError **error) {
  g_autoptr (GError) cause = NULL;
  *self = swarf_gamepad_settings_get_defaults ();
  for (const char *const *key = plain_keys; *key != NULL; key++) {
    g_autofree char *text = swarf_stored_file_dup (file, GROUP, *key);
    if (text != NULL && !read_plain (self, *key, text, &cause))
      return swarf_stored_file_fail (file, GROUP, *key, cause->message, error);
  }
  guint given = 0;
  for (SwarfJogWay way = 0; way < SWARF_N_WAYS; way++) {
    g_autofree char *text = swarf_stored_file_dup (file, GROUP, stick_keys[way]);
    if (text != NULL && !read_stick (self, way, text, &given, &cause))
      return swarf_stored_file_fail (file, GROUP, stick_keys[way], cause->message, error);
  }
  return TRUE;
}

static void write_control (GKeyFile *keys, const char *key, SwarfPadControl kind, guint code, gboolean is_inverted) {
  g_autofree char *name = code != SWARF_PAD_NONE ? swarf_pad_control_dup_name (kind, code) : g_strdup (NONE);
  g_autofree char *text = g_strconcat (is_inverted && code != SWARF_PAD_NONE ? "-" : "", name, NULL);
  g_key_file_set_value (keys, GROUP, key, text);
}

void swarf_gamepad_settings_write (const SwarfGamepadSettings *self, GKeyFile *keys) {
  g_key_file_set_boolean (keys, GROUP, "enabled", self->is_on);
  g_key_file_set_value (keys, GROUP, "dead-zone", swarf_number_short (self->dead_zone, 3).text);
  g_key_file_set_value (keys, GROUP, "silence-limit", swarf_number_short (self->silence_s, 3).text);
  write_control (keys, "enable-button", SWARF_PAD_BUTTON, self->enable_button, FALSE);
  for (SwarfJogWay way = 0; way < SWARF_N_WAYS; way++)
    write_control (keys, stick_keys[way], SWARF_PAD_STICK, self->sticks[way].code, self->sticks[way].is_inverted);
}
