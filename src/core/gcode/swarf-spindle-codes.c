/* The spindle and the coolant: S, M3 to M5 and M7 to M9. */
#include "core/gcode/swarf-context.h"

static gboolean run_speed (SwarfContext *context, const SwarfCode *code, GError **error) {
  if (!swarf_block_get_unsigned (&context->block, 'S', &context->modes.spindle.rpm, error))
    return FALSE;
  /* A spindle that this line stops or reverses must not speed up first. */
  if (swarf_commands_get (&context->commands, SWARF_GROUP_SPINDLE) == NULL &&
      swarf_commands_get (&context->commands, SWARF_GROUP_TOOL_CHANGE) == NULL)
    swarf_context_set_spindle (context, context->modes.spindle.direction);
  return TRUE;
}

static gboolean run_spindle (SwarfContext *context, const SwarfCode *code, GError **error) {
  swarf_context_set_spindle (context, code->value);
  return TRUE;
}

static gboolean run_mist (SwarfContext *context, const SwarfCode *code, GError **error) {
  swarf_context_set_coolant (context, (SwarfCoolant){ .mist = TRUE, .flood = context->modes.coolant.flood });
  return TRUE;
}

static gboolean run_flood (SwarfContext *context, const SwarfCode *code, GError **error) {
  swarf_context_set_coolant (context, (SwarfCoolant){ .mist = context->modes.coolant.mist, .flood = TRUE });
  return TRUE;
}

static gboolean run_coolant_off (SwarfContext *context, const SwarfCode *code, GError **error) {
  swarf_context_set_coolant (context, (SwarfCoolant){ 0 });
  return TRUE;
}

const SwarfCode swarf_spindle_codes[] = {
  { 'S', 0, SWARF_GROUP_SPEED, run_speed },
  { 'M', 30, SWARF_GROUP_SPINDLE, run_spindle, SWARF_SPINDLE_CLOCKWISE },
  { 'M', 40, SWARF_GROUP_SPINDLE, run_spindle, SWARF_SPINDLE_ANTICLOCKWISE },
  { 'M', 50, SWARF_GROUP_SPINDLE, run_spindle, SWARF_SPINDLE_OFF },
  { 'M', 70, SWARF_GROUP_COOLANT, run_mist },
  { 'M', 80, SWARF_GROUP_COOLANT, run_flood },
  { 'M', 90, SWARF_GROUP_COOLANT, run_coolant_off },
  { 0 },
};
