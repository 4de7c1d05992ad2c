/* swarf-tool-length.h: measuring a tool on the setter, and keeping each work system's Z zero true for it.
 *
 * The tip of a tool of length L is at Z zero when the machine is at  surface + L,  and the control sends it to
 * origin + offset.  So an origin holds a part of the length,  held = L - offset,  of the tool that it was set with.
 * Once that is known, any other tool is right when the origin holds its own length less the offset that it runs with:
 * nothing under G43, and all of it without. `uses_lengths` says which of the two the work is done with. */
#pragma once

#include "core/probing/swarf-prober.h"

/* Rises, touches the setter and rises again. The length is true if the prober is not halted afterwards. */
double swarf_tool_length_measure (SwarfProber *prober);

/* Whether what a system's origin holds is known; and whether it is, or measuring that tool would show it. */
gboolean swarf_tool_length_is_known (const SwarfWorkState *work, guint system);
gboolean swarf_tool_length_check_zero (const SwarfWorkState *work, guint system, guint tool, GError **error);
/* Whether measuring the tool in the spindle would show it for any system that is in use. */
gboolean swarf_tool_length_needs_reference (const SwarfWorkState *work);
/* Takes note of the length of a tool that the zeros are right for. Moves nothing. */
void swarf_tool_length_take_reference (SwarfWorkState *work, guint tool, double length_mm, gboolean uses_lengths);
/* The same where the table is to be the truth: only for zeros that were touched off with this very tool, and one that
 * was set with its length applied holds none of it. */
void swarf_tool_length_complete_zeros (SwarfWorkState *work, guint tool, double length_mm);
/* Makes the known zeros right for a tool of that length. Returns how far the origin of the active system has risen. */
double swarf_tool_length_move_zeros (SwarfWorkState *work, double length_mm, gboolean uses_lengths);

/* After a pause in which the operator fitted `tool`: what was zeroed since `before` was zeroed with it. */
void swarf_tool_length_adopt_zeros (SwarfWorkState *work, const SwarfWorkState *before, guint tool,
                                    gboolean uses_lengths);
/* As G43 would. */
void swarf_tool_length_apply (SwarfWorkState *work, double length_mm);
/* From the table, with the wear; 0 if it is not there. */
double swarf_tool_length_look_up (const SwarfWorkState *work, guint tool);
/* "tool 3 (flat end mill, Ø6 mm)", with as much as the table says. */
char *swarf_tool_dup_name (const SwarfProfile *profile, const SwarfToolTable *tools, guint number);
