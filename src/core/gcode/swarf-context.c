#include "core/gcode/swarf-context.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-feed.h"
#include "core/gcode/swarf-knife-keywords.h"
#include "core/gcode/swarf-surface-speed.h"
#include "core/path/swarf-feed-stage.h"

#define MAX_OPS_AT_ONCE 32

void swarf_context_init (SwarfContext *self, const SwarfJob *job) {
  *self = (SwarfContext){
    .place = { swarf_source_get_name (job->source) },
    .modes = job->modes,
    .work = swarf_work_state_ref (job->work),
    .position = job->start,
    .dialect = job->dialect != SWARF_DIALECT_AUTO ? job->dialect : swarf_profile_get_dialect (job->profile),
    .dialect_is_guess = job->dialect == SWARF_DIALECT_AUTO,
    .motion_is_cancelled = !job->is_mdi,
    .queued_spindle = job->modes.spindle,
    .inherits_scaling = job->work->scaling.is_on && !job->is_mdi,
    .inherits_rotation = job->work->rotation.is_on && job->work->rotation.angle_deg != 0.0 && !job->is_mdi,
    .inherits_knife =
        job->work->knife.is_on && !job->is_mdi && swarf_roles_get_bit (job->profile, SWARF_ROLE_KNIFE) != 0,
    .asking.probe_touches = job->probe_touches,
  };
  swarf_modes_apply_defaults (&self->modes, job->profile);
  swarf_job_copy (&self->job, job);
  self->job.block_delete |= job->profile->block_delete && !job->is_mdi;
  swarf_calls_init (&self->calls, &self->job);
  swarf_block_init (&self->block);
  swarf_parameters_init (&self->parameters, job->work, job->is_mdi);
  swarf_context_begin_skipping (self);
  swarf_context_begin_extruder (self);
  swarf_context_stand_at (self, self->position);
  swarf_drape_stage_init (&self->draping.stage, self->job.profile, self->work, &self->meter.sink);
}

void swarf_context_clear (SwarfContext *self) {
  for (guint i = self->n_sent_ops; i < self->n_ops; i++)
    swarf_op_clear (&self->ops[i]);
  g_clear_pointer (&self->ops, g_free);
  g_clear_pointer (&self->compensator, swarf_compensator_free);
  g_clear_pointer (&self->work, swarf_work_state_unref);
  swarf_calls_clear (&self->calls);
  swarf_parameters_clear (&self->parameters);
  swarf_asking_clear (&self->asking);
  swarf_routine_clear (&self->routine);
  swarf_draping_clear (&self->draping);
  swarf_skipping_clear (&self->skipping);
  swarf_block_clear (&self->block);
  swarf_job_clear (&self->job);
}

const SwarfRules *swarf_context_get_rules (SwarfContext *self) {
  return swarf_dialect_get_rules (self->dialect);
}

const SwarfRules *swarf_context_settle (SwarfContext *self, const char *construct) {
  const SwarfRules *rules = swarf_context_get_rules (self);
  if (self->dialect_is_guess)
    swarf_context_queue_message (
        self, SWARF_SEVERITY_WARNING,
        _ ("%s differs between controls, and nothing shows which this program is for. It is read as %s reads it"),
        construct, swarf_dialect_get_title (self->dialect));
  self->dialect_is_guess = FALSE;
  return rules;
}

const SwarfRules *swarf_context_settle_code (SwarfContext *self, const SwarfCode *code) {
  return swarf_context_settle (self, swarf_code_to_text (code).text);
}

SwarfWorkState *swarf_context_edit_work (SwarfContext *self) {
  self->state_changed = TRUE;
  self->frame_is_current = FALSE;
  return swarf_work_state_edit (&self->work);
}

void swarf_context_select_work_system (SwarfContext *self, guint system) {
  if (self->work->active_system != system)
    swarf_context_edit_work (self)->active_system = system;
}

const SwarfFrame *swarf_context_get_frame (SwarfContext *self) {
  if (!self->frame_is_current)
    self->frame = swarf_frame_from_work_state (self->work);
  self->frame_is_current = TRUE;
  return &self->frame;
}

gboolean swarf_context_reverses_plane (SwarfContext *self, const char *construct) {
  gboolean is_turning = self->job.profile->is_lathe && self->modes.plane == SWARF_PLANE_XZ;
  gboolean is_from_below = is_turning && swarf_context_settle (self, construct)->lathe_is_seen_from_below;
  return is_from_below !=
         swarf_frame_mirrors_plane (swarf_context_get_frame (self), swarf_context_get_plane (self)->normal);
}

const SwarfPlaneAxes *swarf_context_get_plane (const SwarfContext *self) {
  static const SwarfPlaneAxes planes[] = {
    [SWARF_PLANE_XY] = { "G17", SWARF_AXIS_X, SWARF_AXIS_Y, SWARF_AXIS_Z },
    [SWARF_PLANE_XZ] = { "G18", SWARF_AXIS_X, SWARF_AXIS_Z, SWARF_AXIS_Y },
    [SWARF_PLANE_YZ] = { "G19", SWARF_AXIS_Y, SWARF_AXIS_Z, SWARF_AXIS_X },
  };
  return &planes[self->modes.plane];
}

SwarfCoordinates swarf_context_read_coordinates (const SwarfContext *self, const char *letters) {
  SwarfCoordinates coordinates = { 0 };
  for (int axis = 0; letters[axis] != '\0'; axis++)
    if (swarf_block_has (&self->block, letters[axis]) && axis != self->extruder.axis) {
      coordinates.given |= 1U << axis;
      coordinates.values.axis[axis] =
          swarf_block_get (&self->block, letters[axis]) * swarf_context_get_axis_unit (self, axis);
    }
  if (self->modes.x_is_diameter && letters[0] == 'X')
    coordinates.values.axis[SWARF_AXIS_X] /= 2.0;
  return coordinates;
}

static SwarfFrame get_g53_frame (SwarfContext *self, const SwarfCoordinates *coordinates) {
  SwarfFrame frame = SWARF_FRAME_MACHINE;
  SwarfPoint scale = swarf_work_state_get_scale (self->work);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (scale.axis[axis] != 1.0 && coordinates->values.axis[axis] != 0.0 &&
        swarf_context_settle (self, _ ("G53 under G51"))->g53_is_scaled)
      frame.scale.axis[axis] = scale.axis[axis];
  return frame;
}

static SwarfPoint locate_words (SwarfContext *self) {
  const SwarfCode *non_modal = swarf_commands_get (&self->commands, SWARF_GROUP_NON_MODAL);
  SwarfCoordinates coordinates = swarf_context_read_coordinates (self, SWARF_AXIS_LETTERS);
  if (non_modal == NULL || non_modal->tenths != SWARF_G53)
    return swarf_frame_locate (swarf_context_get_frame (self), &self->position, &coordinates, self->modes.incremental);
  SwarfFrame frame = get_g53_frame (self, &coordinates);
  SwarfPoint from = swarf_context_get_machine_position (self),
             to = swarf_frame_locate (&frame, &from, &coordinates, FALSE);
  return swarf_context_to_flat (self, &to);
}

SwarfPoint swarf_context_read_target (SwarfContext *self) {
  SwarfPoint target = locate_words (self);
  if (self->extruder.axis >= 0)
    target.axis[self->extruder.axis] = swarf_context_read_extruder (self);
  return target;
}

static SwarfOp *append (SwarfContext *self, SwarfOpKind kind) {
  if (self->n_ops == self->max_ops) {
    self->max_ops = 2 * self->max_ops + 1;
    self->ops = g_renew (SwarfOp, self->ops, self->max_ops);
  }
  if (self->holds_ops)
    self->n_held_ops++;
  SwarfOp *op = &self->ops[self->n_ops++];
  *op = (SwarfOp){ kind, self->place, self->n_blocks, .visit = self->skipping.visit };
  return op;
}

void swarf_context_queue_state (SwarfContext *self) {
  if (!self->state_changed)
    return;
  self->state_changed = FALSE;
  SwarfOp *op = append (self, SWARF_OP_STATE);
  op->modes = self->modes;
  op->work = swarf_work_state_ref (self->work);
}

SwarfOp *swarf_context_queue (SwarfContext *self, SwarfOpKind kind) {
  swarf_context_queue_state (self);
  return append (self, kind);
}

void swarf_context_queue_message (SwarfContext *self, SwarfSeverity severity, const char *format, ...) {
  SwarfOp *op = swarf_context_queue (self, SWARF_OP_MESSAGE);
  op->severity = severity;
  va_list arguments;
  va_start (arguments, format);
  op->text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
}

static gboolean check_axes (const SwarfContext *self, const SwarfMove *move, GError **error) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    if (self->job.profile->axes[axis].enabled || (axis == SWARF_AXIS_Y && self->work->wrapping.is_on))
      continue;
    gboolean swings = axis < SWARF_N_LINEAR_AXES && swarf_move_is_arc (move) &&
                      (move->arc.u[axis] != 0.0 || move->arc.v[axis] != 0.0);
    if (swings || move->from.axis[axis] != move->to.axis[axis])
      return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The move needs the %c axis, which this machine lacks"),
                         SWARF_AXIS_LETTERS[axis]);
  }
  return TRUE;
}

/* Each outlives the program that sets it, so one that was left on must not change the next job unseen. */
static void warn_of_inherited_transform (SwarfContext *self) {
  if (self->inherits_scaling)
    swarf_context_queue_message (self, SWARF_SEVERITY_WARNING,
                                 _ ("The job is scaled by a G51 from before it. G50 switches that off"));
  if (self->inherits_rotation)
    swarf_context_queue_message (self, SWARF_SEVERITY_WARNING,
                                 _ ("The job is rotated by a G68 from before it. G69 switches that off"));
  if (self->inherits_knife)
    swarf_context_queue_message (self, SWARF_SEVERITY_WARNING,
                                 _ ("The knife is on from before the job. Tanknife off switches it off"));
  self->inherits_scaling = self->inherits_rotation = self->inherits_knife = FALSE;
}

static gboolean goes_nowhere (const SwarfMove *move) {
  return !swarf_move_is_arc (move) && swarf_point_equal (&move->from, &move->to);
}

/* The F of a move to a machine place is that of the axes which truly make it. */
static double get_feed (SwarfContext *self, const SwarfMove *move) {
  if (G_LIKELY (!move->is_to_machine_place))
    return swarf_feed_get_speed (self, move);
  SwarfMove made = *move;
  made.from = swarf_context_to_machine (self, &move->from);
  made.to = swarf_context_to_machine (self, &move->to);
  return swarf_feed_get_speed (self, &made);
}

gboolean swarf_context_queue_move (SwarfContext *self, const SwarfMove *move, GError **error) {
  gboolean takes_feed_word = move->kind == SWARF_MOVE_FEED && move->pitch_mm == 0.0;
  if (takes_feed_word && !swarf_feed_check (self, error))
    return FALSE;
  if (!check_axes (self, move, error) || (self->work->knife.is_on && !swarf_context_check_knife (self, error)))
    return FALSE;
  if (swarf_drape_is_on (&self->draping.drape) && !swarf_context_check_drape (self, error))
    return FALSE;
  if (goes_nowhere (move) && self->compensator == NULL)
    return TRUE;
  if (!swarf_context_check_restart_tool (self, error))
    return FALSE;
  warn_of_inherited_transform (self);
  SwarfMove completed = *move;
  completed.measure = swarf_feed_stage_get_measure (self->job.profile);
  const SwarfCode *non_modal = swarf_commands_get (&self->commands, SWARF_GROUP_NON_MODAL);
  int tenths = non_modal != NULL ? non_modal->tenths : 0;
  completed.is_to_machine_place |= tenths == SWARF_G28 || tenths == SWARF_G30 || tenths == SWARF_G53;
  if (takes_feed_word)
    completed.feed = get_feed (self, &completed);
  completed.is_timed = self->modes.feed_mode == SWARF_FEED_INVERSE_TIME;
  completed.corner = MAX (move->corner, self->modes.corner);
  completed.tolerance_mm = self->modes.tolerance_mm;
  completed.ignores_override |= self->modes.ignores_override;
  swarf_context_drape_move (self, &completed);
  self->position = completed.to;
  if (self->compensator != NULL)
    return swarf_compensator_queue_move (self, &completed, error);
  return swarf_context_queue_tool_move (self, &completed, error);
}

gboolean swarf_context_queue_machine_move (SwarfContext *self, SwarfMove move, GError **error) {
  move.from = self->position;
  move.to = swarf_context_to_flat (self, &move.to);
  move.is_to_machine_place = TRUE;
  return swarf_context_queue_move (self, &move, error);
}

/* A thread keeps the speed that the spindle has. */
gboolean swarf_context_queue_tool_move (SwarfContext *self, const SwarfMove *move, GError **error) {
  if (self->modes.surface.is_on && move->kind == SWARF_MOVE_FEED && move->pitch_mm == 0.0 &&
      move->seek == SWARF_SEEK_NOTHING)
    return swarf_surface_speed_queue_move (self, move, error);
  swarf_context_queue (self, SWARF_OP_MOVE)->move = *move;
  return TRUE;
}

void swarf_context_set_spindle (SwarfContext *self, SwarfSpindleDirection direction) {
  SwarfSpindle spindle = { direction, self->modes.spindle.rpm };
  gboolean is_switched = direction != self->queued_spindle.direction;
  if (!is_switched && (direction == SWARF_SPINDLE_OFF || spindle.rpm == self->queued_spindle.rpm))
    return;
  swarf_context_queue (self, SWARF_OP_SPINDLE)->spindle = spindle;
  self->modes.spindle = self->queued_spindle = spindle;
  self->state_changed = is_switched;
}

void swarf_context_trim_spindle (SwarfContext *self, double rpm) {
  self->modes.spindle.rpm = rpm;
  if (self->queued_spindle.direction == SWARF_SPINDLE_OFF || self->queued_spindle.rpm == rpm)
    return;
  SwarfOp *op = swarf_context_queue (self, SWARF_OP_SPINDLE);
  op->spindle = self->queued_spindle = self->modes.spindle;
  op->spindle_is_trimmed = TRUE;
}

void swarf_context_set_coolant (SwarfContext *self, SwarfCoolant coolant) {
  if (coolant.mist == self->modes.coolant.mist && coolant.flood == self->modes.coolant.flood)
    return;
  swarf_context_queue (self, SWARF_OP_COOLANT)->coolant = coolant;
  self->modes.coolant = coolant;
  self->state_changed = TRUE;
}

void swarf_context_hold_new_ops (SwarfContext *self) {
  self->holds_ops = TRUE;
  self->n_held_ops = 0;
}

SwarfOp *swarf_context_get_held_ops (SwarfContext *self, guint *n_ops) {
  *n_ops = self->n_held_ops;
  return self->n_held_ops > 0 ? &self->ops[self->n_ops - self->n_held_ops] : NULL;
}

void swarf_context_release_ops (SwarfContext *self) {
  self->holds_ops = FALSE;
  self->n_held_ops = 0;
}

gboolean swarf_context_send (SwarfContext *self, SwarfSink *sink, GError **error) {
  if (self->compensator != NULL && !swarf_compensator_end_block (self, error))
    return FALSE;
  swarf_context_queue_state (self);
  guint n_ready_ops = self->n_ops - self->n_held_ops;
  guint end = MIN (n_ready_ops, self->n_sent_ops + MAX_OPS_AT_ONCE);
  for (; self->n_sent_ops < end && !self->asking.is_waiting; self->n_sent_ops++) {
    SwarfOp *op = &self->ops[self->n_sent_ops];
    if (!(op->kind == SWARF_OP_MOVE && goes_nowhere (&op->move)) && !swarf_context_push (self, sink, op, error)) {
      self->place = op->place;
      return FALSE;
    }
    swarf_op_clear (op);
  }
  if (self->n_sent_ops == n_ready_ops && n_ready_ops > 0) {
    memmove (self->ops, &self->ops[n_ready_ops], self->n_held_ops * sizeof *self->ops);
    self->n_sent_ops = 0;
    self->n_ops = self->n_held_ops;
  }
  return TRUE;
}
