/* swarf-language.h: finds the language that the window is to start in. */
#pragma once

/* That of the profile which these arguments would open, or NULL for the desktop's. It translates nothing and reports
 * no fault, for it runs before gettext is set up; loading the profile does that later. */
char *swarf_language_dup_chosen (char **argv);
