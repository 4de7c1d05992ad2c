/* Any bytes as a profile and as a tool table. Each is refused with a reason, or read into values that are in range. */
#include "core/base/swarf-text.h"
#include "core/profile/swarf-settings.h"
#include "core/profile/swarf-tools.h"

int LLVMFuzzerTestOneInput (const guint8 *bytes, size_t n_bytes);

static void read_profile (const char *text) {
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfProfile) profile = swarf_profile_parse (text, "fuzz.ini", &error);
  g_assert ((profile == NULL) == (error != NULL));
  if (profile == NULL)
    return;
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);
  for (gsize i = 0; i < n_settings; i++) {
    g_autofree char *value = swarf_setting_dup_value (&settings[i], profile, SWARF_AXIS_X);
    g_assert (swarf_setting_set_value (&settings[i], profile, SWARF_AXIS_X, value, NULL));
  }
}

static void read_tools (const char *text) {
  static SwarfToolTable table, again;
  if (!swarf_tool_table_parse (&table, text, "fuzz.tbl", NULL) || table.n_tools == 0)
    return;
  g_autofree char *line = swarf_tool_to_string (&table.tools[0]);
  g_assert (swarf_tool_table_parse (&again, line, "fuzz.tbl", NULL) && again.n_tools == 1);
}

int LLVMFuzzerTestOneInput (const guint8 *bytes, size_t n_bytes) {
  g_autofree char *text = swarf_text_decode (bytes, n_bytes, NULL, NULL, NULL);
  if (text != NULL) {
    read_profile (text);
    read_tools (text);
  }
  return 0;
}
