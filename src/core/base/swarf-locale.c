#include "core/base/swarf-locale.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

#include "config.h"

/* gettext heeds LANGUAGE in any locale but C. GTK sets the locale again from the environment. */
static void choose_language (const char *language) {
  const char *messages = setlocale (LC_MESSAGES, NULL);
  g_setenv ("LANGUAGE", language, TRUE);
  if (g_str_equal (messages, "C") || g_str_equal (messages, "POSIX")) {
    g_setenv ("LC_ALL", "C.UTF-8", TRUE);
    setlocale (LC_ALL, "");
  }
}

void swarf_locale_init (const char *language) {
  setlocale (LC_ALL, "");
  if (language != NULL)
    choose_language (language);
  const char *folder = g_getenv ("SWARF_LOCALE_DIR");
  bindtextdomain (GETTEXT_PACKAGE, folder != NULL ? folder : SWARF_LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
}
