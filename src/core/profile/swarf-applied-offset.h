/* swarf-applied-offset.h: keeps the offset that G43 applied in step with an operator's changes to the tools. The state
 * does not name the tool that the offset came from, so that is found by its value. */
#pragma once

#include "core/profile/swarf-profile.h"
#include "core/profile/swarf-work-state.h"

/* From the table, with its wear; all zeros for a tool that the table lacks. */
SwarfPoint swarf_work_state_get_own_offset (const SwarfWorkState *self);
/* Whether that is the offset in force. */
gboolean swarf_work_state_applies_own_offset (const SwarfWorkState *self);
/* As G43 without H does. */
void swarf_work_state_apply_own_offset (SwarfWorkState *self);
/* For the operator: "Z12.5", or "X-1 Z0". */
char *swarf_tool_offset_to_string (const SwarfPoint *offset, const SwarfProfile *profile);
/* Call after changing the table or the tool in the spindle. Fails if the table has lost the offset's tool. */
gboolean swarf_work_state_follow_tools (SwarfWorkState *self, const SwarfWorkState *before, GError **error);
