/* swarf-test-support.h: what tests in several folders need. */
#pragma once

#include "core/profile/swarf-profile.h"

/* g_test_init (), with the user's folders in a temporary one that is removed at exit. GLib's own option for that
 * leaks, which fails a test under LeakSanitizer. */
void swarf_test_init_isolated (int *argc, char ***argv);

/* Three axes at 400 steps/mm. X and Y: 1000 mm each way, 150 mm/s, 1000 mm/s². Z: 200 mm each way, 80 mm/s,
 * 600 mm/s². A tolerance of 0.02 mm and no spindle ramp. `more` is profile text that adds to it or overrides it, or
 * NULL. */
SwarfProfile *swarf_test_profile_new (const char *more);
/* The same as the text of a file. */
char *swarf_test_profile_dup_text (const char *more);
/* Writes a file in the test's own folder and returns its path. Needs swarf_test_init_isolated (). */
char *swarf_test_write_file (const char *name, const char *contents, gssize length);

/* Gives this process decimal commas, or points again. Its children can then use de_DE.UTF-8 too. */
void swarf_test_use_decimal_commas (gboolean use);

#define swarf_assert_contains(text, part)                                                                              \
  G_STMT_START {                                                                                                       \
    if (strstr ((text), (part)) == NULL)                                                                               \
      g_error ("%s: \"%s\" does not hold \"%s\"", G_STRLOC, (text), (part));                                           \
  }                                                                                                                    \
  G_STMT_END
