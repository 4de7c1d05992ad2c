/* swarf-saved-modes.h: the modes that M70 and M73 put aside, one set for each level of subroutine. */
#pragma once

#include "core/gcode/swarf-compensator.h"
#include "core/path/swarf-modes.h"

typedef struct {
  gboolean is_valid;
  gboolean restores_on_return; /* M73 */
  SwarfModes modes;
  guint work_system;
  gboolean g92_applied;
  SwarfSide compensation;
  gboolean has_tool_offset;
  /* One that was not simply that of the tool in the spindle, as from G43.1. It holds only for that same tool. */
  gboolean has_own_offset;
  SwarfPoint own_offset;
  guint tool;
} SwarfSavedModes;

/* Call as a subroutine returns. */
gboolean swarf_context_restore_modes_if_due (SwarfContext *context, GError **error);
