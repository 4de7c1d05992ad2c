/* swarf-locale.h: starts gettext. */
#pragma once

/* Call first in main (). */
void swarf_locale_init (void);
