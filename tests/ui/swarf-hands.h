/* swarf-hands.h: an operator at the desk, whose keys go through the X server. */
#pragma once

#include "ui/swarf-desk.h"

/* Jogs at 10 mm/s to begin with, and a travel that outlasts any test's timeout. */
#define SWARF_HANDS_PROFILE                                                                                            \
  "[axis.x]\nmax-velocity=40\nmin=-9000\nmax=9000\n[axis.y]\nmax-velocity=40\nmin=-9000\nmax=9000\n"                   \
  "[axis.z]\nmax-velocity=40\nmin=-9000\nmax=9000\n"

/* Writes a file of the configuration folder, or with NULL removes it. */
void swarf_hands_configure (const char *name, const char *text);
/* Connects by SWARF_HANDS_PROFILE and `more`, and reads `keys` as keys.ini. */
void swarf_hands_set_up (SwarfDesk *desk, const char *more, const char *keys);
/* Shows the window, and gives it the keyboard. */
void swarf_hands_focus (gpointer window);
/* Runs xdotool with these arguments while the main loop goes on, and until the window has had its events. */
void swarf_hands_do (const char *arguments);

double swarf_hands_get_position (SwarfDesk *desk, SwarfAxis axis);
/* Until the machine has taken all requests and is idle. */
void swarf_hands_settle (SwarfDesk *desk);
/* Waits for the axis to go further than one lease takes it at 10 mm/s. FALSE if the jog ends first, as it rightly
 * does on a starved computer. */
gboolean swarf_hands_see_jog (SwarfDesk *desk, SwarfAxis axis, int sign);
/* Asserts that no request goes to the machine during a few snapshots, and that it is idle. */
void swarf_hands_assert_no_request (SwarfDesk *desk, guint64 n_requests);
