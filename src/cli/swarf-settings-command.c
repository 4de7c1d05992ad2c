/* swarf-cli settings: the settings table as a Markdown page, which docs/settings.md is a copy of. */
#include <glib/gi18n-lib.h>

#include "cli/swarf-command.h"
#include "core/base/swarf-number.h"
#include "core/profile/swarf-settings.h"

static char *dup_allowed (const SwarfSetting *setting) {
  if (setting->type == SWARF_SETTING_BOOLEAN)
    return g_strdup ("true, false");
  if (setting->type == SWARF_SETTING_CHOICE)
    return g_strjoinv (", ", (char **)setting->choices);
  if (setting->type == SWARF_SETTING_TEXT)
    return g_strdup (_ ("text"));
  return g_strchomp (g_strdup_printf (_ ("%s to %s %s"), swarf_number_short (setting->min, 9).text,
                                      swarf_number_short (setting->max, 9).text,
                                      swarf_unit_get_label (setting->unit, TRUE)));
}

static char *dup_defaults (const SwarfSetting *setting) {
  GString *text = g_string_new (setting->defaults[0]);
  for (int axis = 1; axis < SWARF_N_AXES && setting->defaults[axis] != NULL; axis++)
    g_string_append_printf (text, ", %s", setting->defaults[axis]);
  return g_string_free (text, FALSE);
}

static SwarfExit run (SwarfInvocation *invocation) {
  g_print ("# %s\n\n%s\n", _ ("Settings"),
           _ ("These are the keys of a profile, as `swarf-cli settings` prints them. A missing key takes its default.\n"
              "`[axis]` stands for `[axis.x]` to `[axis.c]`. Its defaults run from X on, and the last holds for the "
              "rest.\nA rotary axis is in degrees. Each of A, B and C is in use if the profile has its group."));
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);
  for (const SwarfSetting *setting = settings; setting < settings + n_settings; setting++) {
    if (setting == settings || !g_str_equal (setting->group, setting[-1].group))
      g_print ("\n## [%s]\n\n| %s | %s | %s | %s |\n|---|---|---|---|\n", setting->group, _ ("Key"), _ ("Values"),
               _ ("Default"), _ ("Meaning"));
    g_autofree char *allowed = dup_allowed (setting);
    g_autofree char *defaults = dup_defaults (setting);
    g_print ("| `%s` | %s | %s | %s |\n", setting->key, allowed, defaults, _ (setting->help));
  }
  return swarf_command_finish_output (SWARF_EXIT_DONE);
}

const SwarfCommand swarf_settings_command = {
  "settings", "", N_ ("List the keys of a profile"), 0, 0, NULL, run,
};
