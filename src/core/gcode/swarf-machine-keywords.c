/* The commands that look after the machine: home, SetAcc and the guards, and the parameters that show its limits. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-homing.h"
#include "core/gcode/swarf-keyword.h"
#include "core/gcode/swarf-sync.h"
#include "core/gcode/swarf-system-parameter.h"
#include "core/profile/swarf-spindle-speed.h"

/* As in a profile. */
#define LEAST_ACCELERATION 0.1

static gboolean check_axis (const SwarfContext *context, int axis, GError **error) {
  return swarf_profile_check_axis (context->job.profile, axis, SWARF_ERROR_PROGRAM, error);
}

/* Returns -1 on an error. */
static int read_axis (const SwarfKeyword *keyword, SwarfScanner *arguments) {
  int axis = swarf_is_line_end (*arguments->at) ? -1 : swarf_axis_from_letter (*arguments->at);
  if (axis < 0 || g_ascii_isalpha (arguments->at[1])) {
    swarf_fail (arguments->error, SWARF_ERROR_PROGRAM, _ ("%s needs the letter of an axis after it"), keyword->name);
    return -1;
  }
  swarf_scanner_advance (arguments, 1);
  return axis;
}

static gboolean go_home (SwarfContext *self, guint axes, GError **error) {
  axes &= ~swarf_roles_get_bit (self->job.profile, SWARF_ROLE_EXTRUDER);
  for (int axis; (axis = swarf_profile_find_first_homed (self->job.profile, axes)) >= 0; axes &= ~(1U << axis)) {
    SwarfMove move = { SWARF_MOVE_RAPID, .to = swarf_context_get_machine_position (self),
                       .corner = SWARF_CORNER_EXACT_STOP };
    move.to.axis[axis] = self->job.profile->axes[axis].homing.position;
    if (!swarf_context_queue_machine_move (self, move, error))
      return FALSE;
  }
  return TRUE;
}

gboolean swarf_context_home (SwarfContext *self, guint axes, GError **error) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if ((axes >> axis & 1) && !check_axis (self, axis, error))
      return FALSE;
  if (!swarf_context_check_may_wait (self, error))
    return FALSE;
  swarf_context_queue (self, SWARF_OP_HOME)->homed_axes = axes;
  if ((axes & swarf_profile_get_switched_axes (self->job.profile)) == 0)
    return go_home (self, axes, error);
  swarf_context_ask (self, SWARF_QUESTION_HOME, error)->axes = axes;
  return TRUE;
}

/* A machine is at home by now. A preview has not moved, and so shows the way there. */
gboolean swarf_take_home_answer (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer, GError **error) {
  if (answer->reply == SWARF_REPLY_FAILED)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, "%s", answer->cause);
  swarf_context_stand_at (context, answer->position);
  return go_home (context, op->question->axes, error);
}

/* Macro files home every axis that their author might fit. */
static gboolean run_home (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments, GError **error) {
  int axis = read_axis (keyword, arguments);
  if (axis < 0)
    return FALSE;
  const SwarfProfile *profile = context->job.profile;
  guint unfindable = context->job.doubted_axes & ~swarf_profile_get_switched_axes (profile);
  if (profile->axes[axis].enabled && (unfindable >> axis & 1) == 0)
    return swarf_context_home (context, 1U << axis, error);
  swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                               profile->axes[axis].enabled
                                   ? _ ("%c has no home switch. Home it by hand, or confirm the position")
                                   : _ ("This machine has no %c axis to home"),
                               SWARF_AXIS_LETTERS[axis]);
  return TRUE;
}

/* The machine comes to rest for it, since a plan is made for one set of limits. */
static gboolean run_set_acceleration (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                                      GError **error) {
  int axis = read_axis (keyword, arguments);
  double acceleration = 0.0;
  if (axis < 0 || !check_axis (context, axis, error) ||
      !swarf_scanner_read_argument (arguments, keyword->name, &acceleration))
    return FALSE;
  if (acceleration < LEAST_ACCELERATION)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("SetAcc needs an acceleration of at least 0.1"));
  double limit = context->job.profile->axes[axis].max_acceleration;
  if (acceleration > limit)
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                 _ ("SetAcc cannot go above the profile’s limit, so %c accelerates at %s"),
                                 SWARF_AXIS_LETTERS[axis], swarf_number_short (limit, 3).text);
  context->modes.restraints.acceleration.axis[axis] = acceleration < limit ? acceleration : 0.0;
  context->state_changed = TRUE;
  return swarf_context_ask (context, SWARF_QUESTION_REST, error) != NULL;
}

static gboolean run_tool_area_guard (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                                     GError **error) {
  gboolean is_on = FALSE;
  if (!swarf_scanner_read_switch (arguments, keyword->name, &is_on))
    return FALSE;
  context->modes.restraints.enters_tool_area = !is_on;
  context->state_changed = TRUE;
  return TRUE;
}

static gboolean run_travel_guard (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                                  GError **error) {
  gboolean is_on = FALSE;
  if (!swarf_scanner_read_switch (arguments, keyword->name, &is_on))
    return FALSE;
  if (!is_on && !context->modes.restraints.skips_travel_check)
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                 _ ("After MCAGuard off the travel is not checked in advance. The job still stops "
                                    "before any move that would leave it"));
  context->modes.restraints.skips_travel_check = !is_on;
  context->state_changed = TRUE;
  return TRUE;
}

static gboolean run_home_is_estop (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                                   GError **error) {
  context->state_changed = TRUE;
  return swarf_scanner_read_switch (arguments, keyword->name, &context->modes.restraints.home_is_estop);
}

/* The profile's cross tables always apply, as switching one would move the axis. */
static gboolean run_cross_tables (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                                  GError **error) {
  gboolean is_on = FALSE;
  if (!swarf_scanner_read_switch (arguments, keyword->name, &is_on))
    return FALSE;
  for (int axis = 0; axis < SWARF_N_AXES && !is_on; axis++)
    if (context->job.profile->axes[axis].cross != NULL)
      return swarf_fail (error, SWARF_ERROR_PROGRAM,
                         _ ("A program cannot switch off the cross table of %c. Remove the line, or the table"),
                         SWARF_AXIS_LETTERS[axis]);
  return TRUE;
}

const SwarfKeyword swarf_machine_keywords[] = {
  { "Home", run_home },
  { "HomeTandem", run_home },
  { "SetAcc", run_set_acceleration },
  { "TCAGuard", run_tool_area_guard },
  { "MCAGuard", run_travel_guard },
  { "HomeIsEstop", run_home_is_estop },
  { "Crosscomp", run_cross_tables },
  { 0 },
};

/* Parameters */

static double to_units (const SwarfContext *context, int axis, double value) {
  return value / swarf_context_get_axis_unit (context, axis);
}

static double get_travel_min (SwarfContext *context, int axis) {
  const SwarfAxisProfile *limits = &context->job.profile->axes[axis];
  return limits->enabled ? to_units (context, axis, limits->min) : 0.0;
}

static double get_travel_max (SwarfContext *context, int axis) {
  const SwarfAxisProfile *limits = &context->job.profile->axes[axis];
  return limits->enabled ? to_units (context, axis, limits->max) : 0.0;
}

static double get_home (SwarfContext *context, int axis) {
  return to_units (context, axis, context->job.profile->axes[axis].homing.position);
}

static double get_tool_area_min (SwarfContext *context, int axis) {
  return to_units (context, axis, context->job.profile->tool_area.min_mm[axis]);
}

static double get_tool_area_max (SwarfContext *context, int axis) {
  return to_units (context, axis, context->job.profile->tool_area.max_mm[axis]);
}

static double get_spindle_is_on (SwarfContext *context, int index) {
  return context->modes.spindle.direction != SWARF_SPINDLE_OFF;
}

static double get_turns_per_second (SwarfContext *context, int index) {
  if (context->asking.is_fresh && swarf_sync_has_sensor (context))
    return context->asking.spindle_rpm / SWARF_SECONDS_PER_MINUTE;
  double rpm = swarf_spindle_fit_rpm (context->job.profile, context->modes.spindle.rpm);
  return get_spindle_is_on (context, index) * rpm / SWARF_SECONDS_PER_MINUTE;
}

const SwarfSystemParameter swarf_machine_parameters[] = {
  { 5070, 5070, SWARF_IN_EDING, get_turns_per_second }, { 5101, 5106, SWARF_IN_EDING, get_travel_min },
  { 5111, 5116, SWARF_IN_EDING, get_travel_max },       { 5121, 5126, SWARF_IN_EDING, get_home },
  { 5131, 5133, SWARF_IN_EDING, get_tool_area_min },    { 5141, 5143, SWARF_IN_EDING, get_tool_area_max },
  { 5152, 5152, SWARF_IN_EDING, get_spindle_is_on },    { 0 },
};
