#include "ui/notice/swarf-first-start.h"

#include "core/base/swarf-text.h"
#include "core/profile/swarf-stored-file.h"

#define FORMAT 1
#define GROUP "window"
#define KEY "safety-notice-read"

static char *dup_path (void) {
  return g_build_filename (g_get_user_state_dir (), "swarf", "window.ini", NULL);
}

static char *dup_text (const char *path, GError **error) {
  return g_file_test (path, G_FILE_TEST_EXISTS) ? swarf_text_load (path, NULL, NULL, error) : g_strdup ("");
}

gboolean swarf_first_start_is_accepted (void) {
  g_autofree char *path = dup_path ();
  g_autofree char *text = dup_text (path, NULL);
  g_auto (SwarfStoredFile) file = { 0 };
  return text != NULL && swarf_stored_file_parse (&file, text, path, GROUP, FORMAT, NULL) &&
         g_key_file_get_boolean (file.keys, GROUP, KEY, NULL);
}

gboolean swarf_first_start_accept (GError **error) {
  g_autofree char *path = dup_path ();
  g_autofree char *text = dup_text (path, error);
  g_auto (SwarfStoredFile) file = { 0 };
  if (text == NULL || !swarf_stored_file_parse (&file, text, path, GROUP, FORMAT, error))
    return FALSE;
  g_key_file_set_boolean (file.keys, GROUP, KEY, TRUE);
  return swarf_stored_file_save (&file, path, error);
}
