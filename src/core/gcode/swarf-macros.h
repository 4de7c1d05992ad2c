/* swarf-macros.h: where a subroutine stands in for a code: a user's M codes, change_tool for M6, and start. */
#pragma once

#include "core/gcode/swarf-calls.h"

typedef struct {
  gboolean tool_is_announced; /* #5011 has been set since the last M6. */
  guint announced_tool;
  gboolean awaits_change;    /* M6 has called change_tool, and runs again after it. */
  gboolean has_changed_tool; /* In that call. */
  double rpm;                /* The program's S as it called the macro. */
} SwarfToolMacro;

/* Before the block is checked. If it has an M code that a subroutine takes over, this fills `call`, and empties the
 * block of its words; otherwise the call's label is empty. */
gboolean swarf_context_take_user_code (SwarfContext *self, SwarfCall *call, GError **error);
/* Before the first line of a program. Calls the subroutine "start" of a macro file, if there is one. */
gboolean swarf_context_call_start_macro (SwarfContext *self, GError **error);
/* In place of M6's own function. */
gboolean swarf_context_change_tool (SwarfContext *self, const SwarfCode *m6, GError **error);
