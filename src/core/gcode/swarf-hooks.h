/* swarf-hooks.h: the subroutines of a profile's macro files that stand behind buttons. */
#pragma once

#include "core/gcode/swarf-source.h"
#include "core/profile/swarf-profile.h"

/* Each reads the files afresh, and sets `source` to the lines to run, or to NULL if they have no such subroutine. */
gboolean swarf_hooks_find (SwarfProfile *profile, const char *name, SwarfSource **source, GError **error);
/* home_all if `axes` is all of them, or else home_x and its like; an axis with a switch and no subroutine homes as
 * usual. */
gboolean swarf_hooks_find_homing (SwarfProfile *profile, guint axes, SwarfSource **source, GError **error);
