/* swarf-locale.h: starts gettext. */
#pragma once

/* Call in main (), before there is a second thread or anything is translated. `language` is a code such as "de", or
 * NULL for that of the environment. SWARF_LOCALE_DIR there names the translations of a build that is not installed. */
void swarf_locale_init (const char *language);
