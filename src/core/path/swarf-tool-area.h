/* swarf-tool-area.h: the box round the tool changer, which a job may not enter. */
#pragma once

#include "core/path/swarf-move.h"
#include "core/profile/swarf-profile.h"

/* Fails if the profile has such a box and the move goes into it. From inside, a move may go straight up, or out. */
gboolean swarf_tool_area_check (const SwarfProfile *profile, const SwarfMove *move, GError **error);
