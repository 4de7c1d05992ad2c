/* swarf-flow.h: runs the lines that steer the flow: conditions, loops, and the calls and ends of subroutines. */
#pragma once

#include "core/gcode/swarf-code.h"

/* `mark` is that of the line just read. */
gboolean swarf_context_run_statement (SwarfContext *self, guint mark, GError **error);
