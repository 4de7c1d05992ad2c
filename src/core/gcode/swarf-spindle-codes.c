/* The spindle and the coolant: S, G96, G97, M3 to M5 and M7 to M9. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-feed.h"
#include "core/gcode/swarf-surface-speed.h"

static gboolean run_surface_speed (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfSurfaceSpeed surface = { .is_on = TRUE };
  if (!swarf_block_has (&context->block, 'S'))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G96 needs the word S: metres or feet a minute"));
  if (!swarf_block_get_unsigned (&context->block, 'D', &surface.max_rpm, error))
    return FALSE;
  context->modes.surface = surface;
  context->state_changed = TRUE;
  return TRUE;
}

/* Until the next S, the spindle keeps the speed that it has reached. */
static gboolean run_fixed_speed (SwarfContext *context, const SwarfCode *code, GError **error) {
  SWARF_SET_MODE (context, surface.is_on, FALSE);
  return TRUE;
}

static gboolean run_speed (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfModes *modes = &context->modes;
  double speed = 0.0;
  if (swarf_feed_word_is_of_g64 (context, 'S'))
    return TRUE;
  if (!swarf_block_get_unsigned (&context->block, 'S', &speed, error))
    return FALSE;
  if (modes->surface.is_on) {
    /* The units on this very line have not run yet. */
    const SwarfCode *units = swarf_commands_get (&context->commands, SWARF_GROUP_UNITS);
    gboolean is_in_feet = units != NULL ? units->value : modes->inches;
    modes->surface.speed_mm_s = speed * swarf_surface_speed_get_unit_mm_s (is_in_feet);
  }
  modes->spindle.rpm = modes->surface.is_on ? swarf_surface_speed_get_rpm (context) : speed * (1.0 + modes->trim.speed);
  /* A spindle that this line stops or reverses must not speed up first. */
  const SwarfCode *change = swarf_commands_get (&context->commands, SWARF_GROUP_TOOL_CHANGE);
  if (swarf_commands_get (&context->commands, SWARF_GROUP_SPINDLE) == NULL &&
      (change == NULL || change->tenths != SWARF_M6))
    swarf_context_set_spindle (context, context->modes.spindle.direction);
  return TRUE;
}

static gboolean run_spindle (SwarfContext *context, const SwarfCode *code, GError **error) {
  if (context->modes.surface.is_on && code->value != SWARF_SPINDLE_OFF)
    context->modes.spindle.rpm = swarf_surface_speed_get_rpm (context);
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
  { 'G', 960, SWARF_GROUP_SPINDLE_MODE, run_surface_speed, .takes = SWARF_WORD ('D') },
  { 'G', 970, SWARF_GROUP_SPINDLE_MODE, run_fixed_speed },
  { 'M', 30, SWARF_GROUP_SPINDLE, run_spindle, SWARF_SPINDLE_CLOCKWISE },
  { 'M', 40, SWARF_GROUP_SPINDLE, run_spindle, SWARF_SPINDLE_ANTICLOCKWISE },
  { 'M', 50, SWARF_GROUP_SPINDLE, run_spindle, SWARF_SPINDLE_OFF },
  { 'M', 70, SWARF_GROUP_COOLANT, run_mist },
  { 'M', 80, SWARF_GROUP_COOLANT, run_flood },
  { 'M', 90, SWARF_GROUP_COOLANT, run_coolant_off },
  { 0 },
};
