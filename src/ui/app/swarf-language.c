#include "ui/app/swarf-language.h"

#include "core/base/swarf-text.h"
#include "ui/control/swarf-station.h"

#define OPTION "--profile"

static const char *find_profile_argument (char **argv) {
  const char *path = NULL;
  for (char **argument = argv; *argument != NULL && !g_str_equal (*argument, "--"); argument++)
    if (g_str_equal (*argument, OPTION))
      path = argument[1];
    else if (g_str_has_prefix (*argument, OPTION "="))
      path = *argument + strlen (OPTION "=");
  return path;
}

char *swarf_language_dup_chosen (char **argv) {
  g_autofree char *path = swarf_station_dup_start_path (find_profile_argument (argv));
  g_autofree char *text = g_file_test (path, G_FILE_TEST_IS_REGULAR) ? swarf_text_load (path, NULL, NULL, NULL) : NULL;
  g_autoptr (GKeyFile) keys = g_key_file_new ();
  if (text == NULL || !g_key_file_load_from_data (keys, text, strlen (text), G_KEY_FILE_NONE, NULL) ||
      !g_key_file_has_group (keys, "interface") || !g_key_file_has_key (keys, "interface", "language", NULL))
    return NULL;
  g_autofree char *language = g_strstrip (g_key_file_get_value (keys, "interface", "language", NULL));
  return g_ascii_strcasecmp (language, "auto") != 0 ? g_ascii_strdown (language, -1) : NULL;
}
