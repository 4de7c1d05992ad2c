/* swarf-compensation-limits.h: what a program may not do while cutter compensation is on. */
#pragma once

#include "core/gcode/swarf-context.h"

/* What must stay as it was at the start. It is compared, so any code or parameter that changes it is caught. */
typedef struct {
  SwarfPlane plane;
  gboolean inches;
  guint work_system;
  SwarfFrame frame;
} SwarfCompensationSetup;

SwarfCompensationSetup swarf_compensation_get_setup (SwarfContext *context);
/* Of the block as far as it has run. */
gboolean swarf_compensation_check_block (SwarfContext *context, const SwarfCompensationSetup *setup, GError **error);
