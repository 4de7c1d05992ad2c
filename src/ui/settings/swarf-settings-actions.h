/* swarf-settings-actions.h: a window's ways into the settings, each behind the password: "settings" (a page),
 * "machines" and "set-up". */
#pragma once

#include <gtk/gtk.h>

#include "ui/control/swarf-station.h"

/* Adds them to the window's own actions, and keeps them enabled by the station. */
void swarf_settings_actions_attach (GtkApplicationWindow *window, SwarfStation *station);
