/* Waiting, pausing and ending: G4, M0, M1, M2 and M30. */
#include "core/gcode/swarf-context.h"

/* Known to be, not just read as. */
static gboolean is_for_linuxcnc (const SwarfContext *context) {
  if (context->job.dialect != SWARF_DIALECT_AUTO)
    return context->job.dialect == SWARF_DIALECT_LINUXCNC;
  return context->calls.level->cursor.file->clues.proven == SWARF_DIALECT_LINUXCNC;
}

static gboolean run_dwell (SwarfContext *context, const SwarfCode *code, GError **error) {
  double time_s = 0.0;
  if (!swarf_block_get_unsigned (&context->block, 'P', &time_s, error))
    return FALSE;
  if (context->job.profile->dwell_is_in_ms && !is_for_linuxcnc (context))
    time_s /= 1000.0;
  swarf_context_queue (context, SWARF_OP_DWELL)->dwell.time_s = time_s;
  return TRUE;
}

static gboolean run_pause (SwarfContext *context, const SwarfCode *code, GError **error) {
  swarf_context_queue_pause (context, SWARF_OP_PAUSE)->pause_is_optional = code->value;
  return TRUE;
}

/* As in LinuxCNC, the units, the G92 offset and the tool offset stay. */
static gboolean run_end (SwarfContext *context, const SwarfCode *code, GError **error) {
  swarf_context_set_spindle (context, SWARF_SPINDLE_OFF);
  swarf_context_set_coolant (context, (SwarfCoolant){ 0 });
  if (!swarf_context_get_rules (context)->end_keeps_work_system)
    swarf_context_select_work_system (context, 0);
  context->modes.plane = SWARF_PLANE_XY;
  context->modes.incremental = FALSE;
  context->modes.ignores_override = context->modes.ignores_speed_override = FALSE;
  context->modes.trim = (SwarfTrim){ 0 };
  context->modes.feed_mode = SWARF_FEED_PER_MINUTE;
  context->modes.surface.is_on = context->modes.polar.is_on = FALSE;
  context->modes.motion_tenths = context->modes.straight_tenths = SWARF_G1;
  context->modes.feed_word = 0.0;
  context->has_ended = TRUE;
  return TRUE;
}

const SwarfCode swarf_program_codes[] = {
  { 'G', 40, SWARF_GROUP_DWELL, run_dwell, .takes = SWARF_WORD ('P'), .needs = SWARF_WORD ('P') },
  { 'M', 0, SWARF_GROUP_STOP, run_pause, FALSE },
  { 'M', 10, SWARF_GROUP_STOP, run_pause, TRUE },
  { 'M', 20, SWARF_GROUP_STOP, run_end },
  { 'M', 300, SWARF_GROUP_STOP, run_end },
  { 0 },
};
