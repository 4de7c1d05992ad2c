/* swarf-hand-change.h: a tool change by the operator, with the way to the change position and the measuring that the
 * profile asks for. A preview makes none of those moves. */
#pragma once

#include "core/gcode/swarf-code.h"
#include "core/profile/swarf-work-state.h"

/* To the tool of the last T. */
gboolean swarf_context_change_by_hand (SwarfContext *self, GError **error);
/* The operator has fitted it. `before` is the work state as the pause began, or NULL if it has not been touched. */
void swarf_context_end_hand_change (SwarfContext *self, guint tool, const SwarfWorkState *before);

/* Whether the work is done with tool lengths: one applies, or the program has a G43. */
gboolean swarf_context_uses_lengths (const SwarfContext *self);
/* Fails if the device has no probe. */
gboolean swarf_context_check_probe (const SwarfContext *self, GError **error);
/* Puts a measured length in the table, with no wear. Tool 0 has no row. */
gboolean swarf_context_store_length (SwarfContext *self, guint tool, double length_mm, GError **error);
/* Stands in for that in a preview: a tool with no row gets one, with the length that applies now. */
gboolean swarf_context_guess_length (SwarfContext *self, guint tool, GError **error);
void swarf_context_tell_length (SwarfContext *self, guint tool, double length_mm);
/* Makes the work zeros right for a tool of that length, and says so. */
void swarf_context_move_zeros (SwarfContext *self, double length_mm);
