#include "core/gcode/swarf-context.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

#define SECONDS_PER_MINUTE 60.0
#define MAX_OPS_AT_ONCE 32

void swarf_context_init (SwarfContext *self, const SwarfJob *job) {
  *self = (SwarfContext){
    .place = { swarf_source_get_name (job->source) },
    .modes = job->modes,
    .work = swarf_work_state_ref (job->work),
    .position = job->start,
    .dialect = job->dialect != SWARF_DIALECT_AUTO ? job->dialect : SWARF_DIALECT_LINUXCNC,
    .dialect_is_guess = job->dialect == SWARF_DIALECT_AUTO,
    .queued_spindle = job->modes.spindle,
  };
  swarf_job_copy (&self->job, job);
  swarf_block_init (&self->block);
  swarf_parameters_init (&self->parameters, job->work, job->is_mdi);
}

void swarf_context_clear (SwarfContext *self) {
  for (guint i = self->n_sent_ops; i < self->n_ops; i++)
    swarf_op_clear (&self->ops[i]);
  g_clear_pointer (&self->ops, g_free);
  g_clear_pointer (&self->work, swarf_work_state_unref);
  swarf_parameters_clear (&self->parameters);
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
    if (swarf_block_has (&self->block, letters[axis])) {
      double scale = axis < SWARF_N_LINEAR_AXES ? swarf_context_get_mm_per_unit (self) : 1.0;
      coordinates.given |= 1U << axis;
      coordinates.values.axis[axis] = swarf_block_get (&self->block, letters[axis]) * scale;
    }
  return coordinates;
}

SwarfPoint swarf_context_read_target (SwarfContext *self) {
  const SwarfCode *non_modal = swarf_commands_get (&self->commands, SWARF_GROUP_NON_MODAL);
  gboolean is_on_machine = non_modal != NULL && non_modal->tenths == SWARF_G53;
  SwarfCoordinates coordinates = swarf_context_read_coordinates (self, SWARF_AXIS_LETTERS);
  return swarf_frame_locate (is_on_machine ? &SWARF_FRAME_MACHINE : swarf_context_get_frame (self), &self->position,
                             &coordinates, self->modes.incremental);
}

static SwarfOp *append (SwarfContext *self, SwarfOpKind kind) {
  if (self->n_ops == self->max_ops) {
    self->max_ops = 2 * self->max_ops + 1;
    self->ops = g_renew (SwarfOp, self->ops, self->max_ops);
  }
  SwarfOp *op = &self->ops[self->n_ops++];
  *op = (SwarfOp){ kind, self->place, self->n_blocks };
  return op;
}

static void append_state_if_changed (SwarfContext *self) {
  if (!self->state_changed)
    return;
  self->state_changed = FALSE;
  SwarfOp *op = append (self, SWARF_OP_STATE);
  op->modes = self->modes;
  op->work = swarf_work_state_ref (self->work);
}

SwarfOp *swarf_context_queue (SwarfContext *self, SwarfOpKind kind) {
  append_state_if_changed (self);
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
    if (self->job.profile->axes[axis].enabled)
      continue;
    gboolean swings = axis < SWARF_N_LINEAR_AXES && swarf_move_is_arc (move) &&
                      (move->arc.u[axis] != 0.0 || move->arc.v[axis] != 0.0);
    if (swings || move->from.axis[axis] != move->to.axis[axis])
      return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The move needs the %c axis, which this machine lacks"),
                         SWARF_AXIS_LETTERS[axis]);
  }
  return TRUE;
}

/* Where only rotary axes move, F is in degrees a minute whatever the units. */
static double get_feed (const SwarfContext *self, const SwarfMove *move) {
  gboolean is_in_inches = self->modes.inches && swarf_move_get_feed_length (move) == swarf_move_get_length_mm (move);
  return self->modes.feed_word * (is_in_inches ? SWARF_MM_PER_INCH : 1.0) / SECONDS_PER_MINUTE;
}

gboolean swarf_context_queue_move (SwarfContext *self, const SwarfMove *move, GError **error) {
  if (move->kind == SWARF_MOVE_FEED && self->modes.feed_word <= 0.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The move has no feed rate: it needs an F word above zero"));
  if (!check_axes (self, move, error))
    return FALSE;
  if (!swarf_move_is_arc (move) && swarf_point_equal (&move->from, &move->to))
    return TRUE;
  SwarfMove *queued = &swarf_context_queue (self, SWARF_OP_MOVE)->move;
  *queued = *move;
  queued->feed = move->kind == SWARF_MOVE_FEED ? get_feed (self, move) : 0.0;
  queued->corner = MAX (move->corner, self->modes.corner);
  queued->tolerance_mm = self->modes.tolerance_mm;
  queued->ignores_override = self->modes.ignores_override;
  self->position = move->to;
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

void swarf_context_set_coolant (SwarfContext *self, SwarfCoolant coolant) {
  if (coolant.mist == self->modes.coolant.mist && coolant.flood == self->modes.coolant.flood)
    return;
  swarf_context_queue (self, SWARF_OP_COOLANT)->coolant = coolant;
  self->modes.coolant = coolant;
  self->state_changed = TRUE;
}

gboolean swarf_context_send (SwarfContext *self, SwarfSink *sink, GError **error) {
  append_state_if_changed (self);
  for (guint end = MIN (self->n_ops, self->n_sent_ops + MAX_OPS_AT_ONCE); self->n_sent_ops < end; self->n_sent_ops++) {
    SwarfOp *op = &self->ops[self->n_sent_ops];
    if (!swarf_sink_push (sink, op, error))
      return FALSE;
    swarf_op_clear (op);
  }
  if (self->n_sent_ops == self->n_ops)
    self->n_sent_ops = self->n_ops = 0;
  return TRUE;
}
