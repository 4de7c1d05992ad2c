#include "ui/control/swarf-preferences.h"

#include "core/base/swarf-text.h"
#include "core/profile/swarf-stored-file.h"

#define FORMAT 1
#define GROUP "window"

static char *dup_path (void) {
  return g_build_filename (g_get_user_state_dir (), "swarf", "window.ini", NULL);
}

static char *dup_text (const char *path, GError **error) {
  return g_file_test (path, G_FILE_TEST_EXISTS) ? swarf_text_load (path, NULL, NULL, error) : g_strdup ("");
}

char *swarf_preferences_dup (const char *key) {
  g_autofree char *path = dup_path ();
  g_autofree char *text = dup_text (path, NULL);
  g_auto (SwarfStoredFile) file = { 0 };
  gboolean is_read = text != NULL && swarf_stored_file_parse (&file, text, path, GROUP, FORMAT, NULL);
  char *value = is_read ? g_key_file_get_string (file.keys, GROUP, key, NULL) : NULL;
  return value != NULL ? value : g_strdup ("");
}

gboolean swarf_preferences_set (const char *key, const char *value, GError **error) {
  g_autofree char *path = dup_path ();
  g_autofree char *text = dup_text (path, error);
  g_auto (SwarfStoredFile) file = { 0 };
  if (text == NULL || !swarf_stored_file_parse (&file, text, path, GROUP, FORMAT, error))
    return FALSE;
  g_key_file_set_string (file.keys, GROUP, key, value);
  return swarf_stored_file_save (&file, path, error);
}

gboolean swarf_preferences_is_on (const char *key) {
  g_autofree char *value = swarf_preferences_dup (key);
  return g_str_equal (value, "true") || g_str_equal (value, "1");
}

gboolean swarf_preferences_switch (const char *key, gboolean is_on, GError **error) {
  return swarf_preferences_set (key, is_on ? "true" : "false", error);
}
