/* Probing: G38.2 to G38.5 and G31, and what the program learns from them. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-system-parameter.h"
#include "core/path/swarf-feed-stage.h"

#define EDING_LEAST_LENGTH_MM 0.254

/* The first of six parameters each, and the flag, which Eding CNC shows under another number. */
enum {
  MACH3_CONTACT = 2000,
  MACHINE_CONTACT = 5051,
  WORK_CONTACT = 5061,
  JOINT_CONTACT = 5081,
  FOUND = 5070,
};

static gboolean turns_rotary_axis (const SwarfProfile *profile, const SwarfMove *move) {
  for (int axis = SWARF_N_LINEAR_AXES; axis < SWARF_N_AXES; axis++)
    if (!swarf_roles_is_linear (profile, axis) && move->from.axis[axis] != move->to.axis[axis])
      return TRUE;
  return FALSE;
}

/* Why Eding CNC would refuse the move, or NULL. */
static const char *find_eding_objection (const SwarfContext *context, const SwarfMove *move) {
  if (context->modes.feed_mode == SWARF_FEED_INVERSE_TIME)
    return _ ("G38.2 cannot be used with inverse time feed (G93)");
  if (turns_rotary_axis (context->job.profile, move))
    return _ ("G38.2 cannot turn a rotary axis");
  if (swarf_move_get_feed_length (move) < EDING_LEAST_LENGTH_MM - SWARF_ROUNDING_NOISE)
    return _ ("G38.2 must end at least 0.254 mm (0.01 inch) from where it starts");
  return NULL;
}

/* G38.3 and G38.5 leave all judgement to the program. */
static gboolean never_fails (const SwarfCode *code) {
  return code->tenths != SWARF_G31 && code->tenths != SWARF_G38_2 && code->tenths != SWARF_G38_4;
}

static gboolean run_probe (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfMove move = {
    SWARF_MOVE_FEED,
    context->position,
    swarf_context_read_target (context),
    .seek = code->value,
    .must_find = code->tenths == SWARF_G38_2 || code->tenths == SWARF_G38_4,
    .measure = swarf_feed_stage_get_measure (context->job.profile),
  };
  if (!swarf_context_check_may_wait (context, error))
    return FALSE;
  if (context->modes.feed_mode == SWARF_FEED_PER_TURN)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s cannot be used with feed per turn (G95)"),
                       swarf_code_to_text (code).text);
  gboolean stands = swarf_point_equal (&move.from, &move.to);
  if (stands && !never_fails (code))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s ends where it starts, so it can find nothing"),
                       swarf_code_to_text (code).text);
  if (code->tenths == SWARF_G38_2) {
    const char *objection = find_eding_objection (context, &move);
    if (objection != NULL && swarf_context_settle (context, "G38.2")->probes_for_change)
      return swarf_fail (error, SWARF_ERROR_PROGRAM, "%s", objection);
    if (swarf_context_get_rules (context)->probes_for_change)
      move.seek = SWARF_SEEK_CHANGE;
  }
  if (code->tenths != SWARF_G31)
    context->modes.motion_tenths = code->tenths;
  if (stands)
    return swarf_context_ask (context, SWARF_QUESTION_PROBE, error) != NULL;
  return swarf_context_queue_move (context, &move, error);
}

/* The answer */

static SwarfPoint to_units (const SwarfContext *context, SwarfPoint point) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    point.axis[axis] /= swarf_context_get_axis_unit (context, axis);
  return point;
}

static void store (SwarfContext *context, guint first, const double *values, guint n_values) {
  for (guint i = 0; i < n_values; i++)
    context->parameters.memory->numbered[first + i] = values[i];
  context->parameters.has_changed = TRUE;
  context->parameters.n_changes++;
}

static void store_result (SwarfContext *context, const SwarfCode *code, const SwarfAnswer *answer) {
  SwarfPoint machine = to_units (context, answer->contact);
  SwarfPoint flat = swarf_context_to_flat (context, &answer->contact);
  SwarfPoint work = to_units (context, swarf_context_read_flat (context, &flat));
  double found = answer->reply != SWARF_REPLY_NO;
  store (context, FOUND, &found, 1);
  store (context, MACHINE_CONTACT, machine.axis, SWARF_N_AXES);
  store (context, JOINT_CONTACT, machine.axis, SWARF_N_AXES);
  store (context, WORK_CONTACT, work.axis, SWARF_N_AXES);
  if (code->tenths == SWARF_G31)
    store (context, MACH3_CONTACT, work.axis, SWARF_N_AXES);
  if (answer->reply != SWARF_REPLY_NO)
    swarf_context_log_probe (context, &work);
}

/* G31 has no flag of its own to test, so its miss is at least shown. */
static gboolean take_miss (SwarfContext *context, const SwarfCode *code, const SwarfMove *move, GError **error) {
  g_autofree char *text =
      g_strdup_printf (_ ("%s got to its end, and the probe found nothing"), swarf_code_to_text (code).text);
  if (move->must_find && move->seek != SWARF_SEEK_CHANGE)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, "%s", text);
  if (code->tenths == SWARF_G31)
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING, "%s", text);
  if (move->must_find) {
    context->asking.miss_line = context->place.line;
    context->asking.work_at_miss = swarf_work_state_ref (context->work);
  }
  return TRUE;
}

gboolean swarf_take_probe_answer (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer, GError **error) {
  const SwarfCode *code = swarf_commands_get (&context->commands, SWARF_GROUP_MOTION);
  if (answer->reply == SWARF_REPLY_TRIPPED && !never_fails (code))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       op->move.seek == SWARF_SEEK_TOUCH ? _ ("The probe already touches at the start of %s")
                                                         : _ ("The probe is already clear at the start of %s"),
                       swarf_code_to_text (code).text);
  swarf_context_stand_at (context, answer->position);
  store_result (context, code, answer);
  return answer->reply != SWARF_REPLY_NO || take_miss (context, code, &op->move, error);
}

/* In a preview it finds nothing, which ends a loop that probes towards a point until it gets there. */
gboolean swarf_take_standing_probe_answer (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer,
                                           GError **error) {
  const SwarfCode *code = swarf_commands_get (&context->commands, SWARF_GROUP_MOTION);
  gboolean finds =
      context->job.run_mode != SWARF_RUN_PREVIEW && !answer->probe_touches == (code->value == SWARF_SEEK_RELEASE);
  store_result (context, code,
                &(SwarfAnswer){ finds ? SWARF_REPLY_YES : SWARF_REPLY_NO,
                                .contact = swarf_context_get_machine_position (context) });
  return TRUE;
}

/* Eding's manual makes a miss an error, yet macros go on and test #5067. Both hold: it is an error unless they do. */
gboolean swarf_context_check_miss (const SwarfContext *self, const SwarfOp *op, GError **error) {
  gboolean cuts = op->kind == SWARF_OP_MOVE && op->move.kind != SWARF_MOVE_RAPID;
  gboolean commits = op->kind == SWARF_OP_STATE && (op->work != self->asking.work_at_miss || self->has_ended);
  if (!cuts && !commits)
    return TRUE;
  return swarf_fail (error, SWARF_ERROR_PROGRAM,
                     _ ("The probe of line %u found nothing, and the program goes on without looking at #5067"),
                     self->asking.miss_line);
}

static double get_found (SwarfContext *context, int index) {
  g_clear_pointer (&context->asking.work_at_miss, swarf_work_state_unref);
  return context->parameters.memory->numbered[FOUND];
}

static gboolean set_found (SwarfContext *context, int index, double value, GError **error) {
  store (context, FOUND, &value, 1);
  return TRUE;
}

static double get_touches (SwarfContext *context, int index) {
  return context->asking.probe_touches;
}

#define PROBES .takes = SWARF_AXIS_WORDS, .needs = SWARF_AXIS_WORDS

const SwarfCode swarf_probe_codes[] = {
  { 'G', 310, SWARF_GROUP_MOTION, run_probe, SWARF_SEEK_TOUCH, PROBES },
  { 'G', 382, SWARF_GROUP_MOTION, run_probe, SWARF_SEEK_TOUCH, PROBES },
  { 'G', 383, SWARF_GROUP_MOTION, run_probe, SWARF_SEEK_TOUCH, PROBES },
  { 'G', 384, SWARF_GROUP_MOTION, run_probe, SWARF_SEEK_RELEASE, PROBES },
  { 'G', 385, SWARF_GROUP_MOTION, run_probe, SWARF_SEEK_RELEASE, PROBES },
  { 0 },
};

const SwarfSystemParameter swarf_probe_parameters[] = {
  { 5067, 5067, SWARF_IN_EDING, get_found, set_found },
  { 5068, 5068, SWARF_IN_EDING, get_touches },
  { 0 },
};
