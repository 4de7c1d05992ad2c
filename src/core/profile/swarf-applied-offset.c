#include "core/profile/swarf-applied-offset.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/profile/swarf-display.h"

/* The stored state rounds an offset and its wear apart from their sum. */
#define SAME_WITHIN_MM 1e-7

static SwarfPoint get_offset (const SwarfTool *tool, double sign) {
  SwarfPoint offset = tool != NULL ? swarf_tool_get_offset (tool) : (SwarfPoint){ 0 };
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    offset.axis[axis] *= sign;
  return offset;
}

static gboolean is_applied (const SwarfWorkState *self, SwarfPoint offset) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (fabs (self->tool_offset.axis[axis] - offset.axis[axis]) > SAME_WITHIN_MM)
      return FALSE;
  return TRUE;
}

SwarfPoint swarf_work_state_get_own_offset (const SwarfWorkState *self) {
  return get_offset (swarf_tool_table_find (&self->tools, self->tool_in_spindle), 1.0);
}

gboolean swarf_work_state_applies_own_offset (const SwarfWorkState *self) {
  return is_applied (self, swarf_work_state_get_own_offset (self));
}

void swarf_work_state_apply_own_offset (SwarfWorkState *self) {
  self->offset_is_of_spindle |= !self->tool_offset_is_on;
  self->tool_offset_is_on = TRUE;
  self->tool_offset = swarf_work_state_get_own_offset (self);
}

char *swarf_tool_offset_to_string (const SwarfPoint *offset, const SwarfProfile *profile) {
  GString *text = g_string_new (NULL);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (offset->axis[axis] != 0.0 || axis == SWARF_AXIS_Z)
      g_string_append_printf (text, " %c%s", SWARF_AXIS_LETTERS[axis],
                              swarf_display_quote (profile, axis, offset->axis[axis], 4, SWARF_QUOTE_BARE).text);
  return g_strchug (g_string_free (text, FALSE));
}

static gboolean take_offset (SwarfWorkState *self, guint number, double sign, gboolean needs_row, GError **error) {
  const SwarfTool *tool = swarf_tool_table_find (&self->tools, number);
  if (tool == NULL && needs_row)
    return swarf_fail (error, SWARF_ERROR_REFUSED,
                       _ ("The length of tool %u would be applied, but the table would not hold that tool. Switch the "
                          "tool length off first"),
                       number);
  self->tool_offset = get_offset (tool, sign);
  return TRUE;
}

gboolean swarf_work_state_follow_tools (SwarfWorkState *self, const SwarfWorkState *before, GError **error) {
  if (!before->tool_offset_is_on)
    return TRUE;
  gboolean is_zero = is_applied (before, (SwarfPoint){ 0 });
  if (swarf_work_state_applies_own_offset (before))
    return take_offset (self, self->tool_in_spindle, 1.0, !is_zero && self->tool_in_spindle != 0, error);
  /* G43 H or G44 H, with the row of another tool. */
  const SwarfToolTable *table = &before->tools;
  for (int sign = 1; sign >= -1 && !is_zero; sign -= 2)
    for (guint i = 0; i < table->n_tools; i++)
      if (is_applied (before, get_offset (&table->tools[i], sign)))
        return take_offset (self, table->tools[i].number, sign, TRUE, error);
  return TRUE;
}
