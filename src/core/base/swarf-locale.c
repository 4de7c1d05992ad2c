#include "core/base/swarf-locale.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

#include "config.h"

void swarf_locale_init (void) {
  setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, SWARF_LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
}
