/* M70 to M73. */
#include "core/gcode/swarf-saved-modes.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-tool-table.h"

static SwarfPoint get_fitted_offset (const SwarfContext *context) {
  SwarfTool tool = swarf_context_get_tool (context, context->work->tool_in_spindle);
  return swarf_tool_get_offset (&tool);
}

static gboolean run_save (SwarfContext *context, const SwarfCode *code, GError **error) {
  const SwarfWorkState *work = context->work;
  SwarfPoint fitted_offset = get_fitted_offset (context);
  context->calls.level->saved = (SwarfSavedModes){
    .is_valid = TRUE,
    .restores_on_return = code->value,
    .modes = context->modes,
    .work_system = work->active_system,
    .g92_applied = work->g92_applied,
    .compensation = swarf_compensator_get_side (context),
    .has_tool_offset = work->tool_offset_is_on,
    .has_own_offset = !swarf_point_equal (&work->tool_offset, &fitted_offset),
    .own_offset = work->tool_offset,
    .tool = work->tool_in_spindle,
  };
  return TRUE;
}

static gboolean run_forget (SwarfContext *context, const SwarfCode *code, GError **error) {
  context->calls.level->saved.is_valid = FALSE;
  return TRUE;
}

/* Only whether an offset applies comes back. The subroutine may have changed or measured the tool, and then the old
 * length would cut at the wrong depth. */
static void restore_tool_offset (SwarfContext *context, const SwarfSavedModes *saved) {
  if (saved->has_tool_offset == context->work->tool_offset_is_on)
    return;
  SwarfPoint offset = { 0 };
  gboolean keeps_own = saved->has_own_offset && saved->tool == context->work->tool_in_spindle;
  if (saved->has_tool_offset)
    offset = keeps_own ? saved->own_offset : get_fitted_offset (context);
  SwarfWorkState *work = swarf_context_edit_work (context);
  work->tool_offset = offset;
  work->tool_offset_is_on = saved->has_tool_offset;
  work->offset_is_of_spindle = saved->has_tool_offset && !keeps_own;
}

static gboolean restore (SwarfContext *context, const SwarfSavedModes *saved, GError **error) {
  if (saved->compensation == SWARF_SIDE_NONE)
    swarf_compensator_stop (context);
  else if (saved->compensation != swarf_compensator_get_side (context))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The modes were saved with cutter compensation on, which cannot be taken up again. Save "
                          "them before G41 or G42"));
  const SwarfModes now = context->modes;
  SwarfModes *modes = &context->modes;
  *modes = saved->modes;
  modes->motion_tenths = now.motion_tenths;
  modes->straight_tenths = now.straight_tenths;
  modes->cycle = now.cycle;
  modes->next_tool = now.next_tool;
  modes->has_selected_tool = now.has_selected_tool;
  modes->spindle.direction = now.spindle.direction;
  modes->coolant = now.coolant;
  modes->restraints = now.restraints;
  swarf_context_select_work_system (context, saved->work_system);
  if (context->work->g92_applied != saved->g92_applied)
    swarf_context_edit_work (context)->g92_applied = saved->g92_applied;
  restore_tool_offset (context, saved);
  swarf_context_set_spindle (context, saved->modes.spindle.direction);
  swarf_context_set_coolant (context, saved->modes.coolant);
  context->state_changed = TRUE;
  return TRUE;
}

static gboolean run_restore (SwarfContext *context, const SwarfCode *code, GError **error) {
  const SwarfSavedModes *saved = &context->calls.level->saved;
  if (!saved->is_valid)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("M72 has no modes to restore: it needs an M70 before it, in the same subroutine"));
  return restore (context, saved, error);
}

gboolean swarf_context_restore_modes_if_due (SwarfContext *context, GError **error) {
  const SwarfSavedModes *saved = &context->calls.level->saved;
  return !saved->is_valid || !saved->restores_on_return || restore (context, saved, error);
}

const SwarfCode swarf_saved_mode_codes[] = {
  { 'M', 700, SWARF_GROUP_SAVED_MODES, run_save, FALSE },
  { 'M', 710, SWARF_GROUP_SAVED_MODES, run_forget },
  { 'M', 720, SWARF_GROUP_SAVED_MODES, run_restore },
  { 'M', 730, SWARF_GROUP_SAVED_MODES, run_save, TRUE },
  { 0 },
};
