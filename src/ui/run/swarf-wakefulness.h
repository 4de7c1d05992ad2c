/* swarf-wakefulness.h: asks the desktop not to sleep, lock or log out while the machine works. A locked screen would
 * put Stop out of reach. */
#pragma once

#include <gtk/gtk.h>

#include "ui/control/swarf-station.h"

/* For as long as the window lives. */
void swarf_wakefulness_attach (GtkWindow *window, SwarfStation *station);
