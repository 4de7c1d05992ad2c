/* LinuxCNC's named parameters of the modes. */
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-surface-speed.h"
#include "core/gcode/swarf-system-parameter.h"

#define AT(flag) G_STRUCT_OFFSET (SwarfModes, flag)

static double is_set (SwarfContext *context, int offset) {
  return G_STRUCT_MEMBER (gboolean, &context->modes, offset) != FALSE;
}

static double is_clear (SwarfContext *context, int offset) {
  return !G_STRUCT_MEMBER (gboolean, &context->modes, offset);
}

static double get_constant (SwarfContext *context, int value) {
  return value;
}

static double get_motion_code (SwarfContext *context, int index) {
  return context->motion_is_cancelled ? SWARF_G80 : context->modes.motion_tenths;
}

static double get_plane_code (SwarfContext *context, int index) {
  static const int tenths[] = { [SWARF_PLANE_XY] = 170, [SWARF_PLANE_XZ] = 180, [SWARF_PLANE_YZ] = 190 };
  return tenths[context->modes.plane];
}

static double get_compensation_code (SwarfContext *context, int index) {
  static const int tenths[] = { [SWARF_SIDE_NONE] = 400, [SWARF_SIDE_LEFT] = 410, [SWARF_SIDE_RIGHT] = 420 };
  return tenths[swarf_compensator_get_side (context)];
}

static double is_feed_mode (SwarfContext *context, int mode) {
  return (int)context->modes.feed_mode == mode;
}

static double get_feed (SwarfContext *context, int index) {
  return context->modes.feed_word;
}

static double is_turning (SwarfContext *context, int index) {
  return context->modes.spindle.direction != SWARF_SPINDLE_OFF;
}

static double is_turning_clockwise (SwarfContext *context, int index) {
  return context->modes.spindle.direction == SWARF_SPINDLE_CLOCKWISE;
}

/* The last S, which under G96 is no speed in rpm at all. */
static double get_speed_word (SwarfContext *context, int index) {
  const SwarfModes *modes = &context->modes;
  if (modes->surface.is_on)
    return modes->surface.speed_mm_s / swarf_surface_speed_get_unit_mm_s (modes->inches);
  return modes->spindle.rpm / (1.0 + modes->trim.speed);
}

const SwarfSystemParameter swarf_mode_parameters[] = {
  { .name = "_metric", .get = is_clear, .value = AT (inches) },
  { .name = "_imperial", .get = is_set, .value = AT (inches) },
  { .name = "_absolute", .get = is_clear, .value = AT (incremental) },
  { .name = "_incremental", .get = is_set, .value = AT (incremental) },
  { .name = "_ijk_absolute_mode", .get = is_set, .value = AT (absolute_centres) },
  { .name = "_lathe_diameter_mode", .get = is_set, .value = AT (x_is_diameter) },
  { .name = "_lathe_radius_mode", .get = is_clear, .value = AT (x_is_diameter) },
  { .name = "_retract_r_plane", .get = is_clear, .value = AT (retracts_to_start) },
  { .name = "_retract_old_z", .get = is_set, .value = AT (retracts_to_start) },
  { .name = "_spindle_rpm_mode", .get = is_clear, .value = AT (surface.is_on) },
  { .name = "_spindle_css_mode", .get = is_set, .value = AT (surface.is_on) },
  { .name = "_mist", .get = is_set, .value = AT (coolant.mist) },
  { .name = "_flood", .get = is_set, .value = AT (coolant.flood) },
  { .name = "_feed_override", .get = is_clear, .value = AT (ignores_override) },
  { .name = "_speed_override", .get = is_clear, .value = AT (ignores_speed_override) },
  /* Programs ask this to learn the units of #5221 and the like, which here are their own. */
  { .name = "_metric_machine", .get = is_clear, .value = AT (inches) },
  { .name = "_motion_mode", .get = get_motion_code },
  { .name = "_plane", .get = get_plane_code },
  { .name = "_ccomp", .get = get_compensation_code },
  { .name = "_inverse_time", .get = is_feed_mode, .value = SWARF_FEED_INVERSE_TIME },
  { .name = "_units_per_minute", .get = is_feed_mode, .value = SWARF_FEED_PER_MINUTE },
  { .name = "_units_per_rev", .get = is_feed_mode, .value = SWARF_FEED_PER_TURN },
  { .name = "_feed", .get = get_feed },
  { .name = "_rpm", .get = get_speed_word },
  { .name = "_spindle_on", .get = is_turning },
  { .name = "_spindle_cw", .get = is_turning_clockwise },
  { .name = "_adaptive_feed", .get = get_constant, .value = FALSE },
  { .name = "_feed_hold", .get = get_constant, .value = TRUE },
  { 0 },
};
