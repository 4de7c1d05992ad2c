#include "core/machine/swarf-recess.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/profile/swarf-roles.h"

struct _SwarfRecess {
  SwarfRun *run;
  SwarfRig *rig;
  SwarfStatus *status;
  GQueue *messages;

  /* As the job left them. */
  SwarfTape *tape;
  SwarfStance stance;
  SwarfModes modes;
  SwarfWorkState *work;
  SwarfPause pause;
  guint wanted_tool;

  SwarfRun *aside;
  guint n_ops_before_reverse;
  gboolean has_gone_back;
  gboolean wants_resume;
};

static SwarfStance get_stance (const SwarfRig *rig) {
  return (SwarfStance){ swarf_rig_get_position (rig), rig->outputs.spindle, rig->outputs.coolant };
}

static SwarfSlant get_slant (const SwarfRecess *self) {
  return swarf_slant_from_work (self->rig->profile, self->status->work);
}

SwarfRecess *swarf_recess_new (SwarfRun *run, SwarfRig *rig, SwarfStatus *status, GQueue *messages) {
  SwarfRecess *self = g_new (SwarfRecess, 1);
  *self = (SwarfRecess){ run,
                         rig,
                         status,
                         messages,
                         swarf_run_step_aside (run),
                         get_stance (rig),
                         status->modes,
                         swarf_work_state_ref (status->work),
                         status->pause,
                         status->wanted_tool };
  status->has_held_job = TRUE;
  return self;
}

void swarf_recess_free (SwarfRecess *self) {
  self->status->has_held_job = FALSE;
  self->status->aside = SWARF_ASIDE_NONE;
  g_clear_pointer (&self->aside, swarf_run_free);
  swarf_work_state_unref (self->work);
  g_free (self);
}

static void begin_aside (SwarfRecess *self, SwarfAside kind, const SwarfJob *job, SwarfRunRole role) {
  self->aside = swarf_run_new (job, role, self->rig, self->status, self->messages);
  self->status->aside = kind;
}

static void play (SwarfRecess *self, SwarfAside kind, GArray *script) {
  SwarfJob job = swarf_status_make_script (self->status, swarf_run_get_job (self->run)->source, script);
  job.modes.restraints = self->modes.restraints;
  begin_aside (self, kind, &job, SWARF_RUN_ASIDE);
}

void swarf_recess_type (SwarfRecess *self, const SwarfJob *job) {
  begin_aside (self, SWARF_ASIDE_TYPED, job, SWARF_RUN_ASIDE);
}

gboolean swarf_recess_has_habits (const SwarfProfile *profile) {
  return profile->job.lift_mm > 0.0 || profile->job.stops_spindle || profile->job.stops_coolant;
}

/* A tap that is lifted in its thread breaks. */
void swarf_recess_lift (SwarfRecess *self) {
  const SwarfProfile *profile = self->rig->profile;
  g_autoptr (GArray) script = swarf_ops_new ();
  SwarfStance now = get_stance (self->rig), lifted = now;
  double done_extent = 0.0;
  const SwarfOp *move = swarf_tape_get_move (self->tape, &done_extent);
  guint axes = move == NULL || move->move.pitch_mm == 0.0 ? swarf_roles_get_lifting_axes (profile) : 0;
  for (int axis = -1; (axis = g_bit_nth_lsf (axes, axis)) >= 0;) {
    double *z_mm = &lifted.position.axis[axis];
    *z_mm = fmax (*z_mm, fmin (self->stance.position.axis[axis] + profile->job.lift_mm, profile->axes[axis].max));
  }
  if (profile->job.stops_spindle)
    lifted.spindle.direction = SWARF_SPINDLE_OFF;
  if (profile->job.stops_coolant)
    lifted.coolant = (SwarfCoolant){ 0 };
  SwarfSlant slant = get_slant (self);
  SwarfPoint from = swarf_slant_to_path (&slant, now.position), to = lifted.position;
  to.axis[SWARF_AXIS_X] = from.axis[SWARF_AXIS_X];
  to.axis[SWARF_AXIS_Y] = from.axis[SWARF_AXIS_Y];
  swarf_ops_add_move (script, &from, &to, 0.0);
  swarf_slant_bend_ops (&slant, script, 0);
  swarf_ops_add_outputs (script, &now, &lifted);
  play (self, SWARF_ASIDE_LIFT, script);
}

/* The way back */

/* To where the tool was held, and from there the hair's breadth to the path that it had rounded. */
static void add_return (const SwarfRecess *self, GArray *script) {
  SwarfApproach approach = { get_stance (self->rig), self->stance, self->tape->heights, self->tape->spindle_wait_s,
                             .slant = get_slant (self) };
  swarf_ops_add_approach (script, self->rig->profile, &approach);
  swarf_ops_add_move (script, &approach.to.position, &self->tape->position, self->rig->profile->job.approach_mm_s);
}

/* The interpreter takes whatever it finds, so the way leads to the same place in the work, wherever that now is. A new
 * tool may be longer than the offsets say, so it stays up. A macro goes on from where the operator has gone. */
static void add_return_to_pause (const SwarfRecess *self, GArray *script) {
  SwarfApproach approach = { get_stance (self->rig),
                             self->stance,
                             self->tape->heights,
                             self->tape->spindle_wait_s,
                             .stays_up = self->pause == SWARF_PAUSE_TOOL_CHANGE,
                             .slant = get_slant (self) };
  if (swarf_run_get_job (self->run)->is_mdi) {
    approach.to.position = approach.from.position;
  } else if (!swarf_work_state_places_alike (self->work, self->status->work)) {
    SwarfPoint in_work = swarf_work_state_to_work (self->work, &self->stance.position);
    approach.to.position = swarf_work_state_to_machine (self->status->work, &in_work);
    for (int axis = 0; axis < SWARF_N_AXES; axis++) {
      double rise_mm = fmax (approach.to.position.axis[axis] - self->stance.position.axis[axis], 0.0);
      approach.heights.highest.axis[axis] += rise_mm;
      approach.heights.travel.axis[axis] += rise_mm;
    }
  }
  swarf_ops_add_approach (script, self->rig->profile, &approach);
}

static double get_filament_mm (const SwarfProfile *profile, const SwarfMove *move, double extent) {
  int axis = swarf_roles_find_axis (profile, SWARF_ROLE_EXTRUDER);
  return axis < 0 ? 0.0 : (move->to.axis[axis] - move->from.axis[axis]) * extent / swarf_move_get_extent (move);
}

/* The interpreter is far ahead with the old offsets, so the job is run again as far as here. */
static gboolean rebuild (SwarfRecess *self, GError **error) {
  const SwarfJob *held = swarf_run_get_job (self->run);
  SwarfRestart restart = self->status->restart;
  double done_extent = 0.0;
  const SwarfOp *move = swarf_tape_get_move (self->tape, &done_extent);
  if (held->is_mdi || (move != NULL && move->visit == 0 && held->restart.line == 0))
    return swarf_fail (
        error, SWARF_ERROR_REFUSED,
        _ ("A macro or a typed line cannot go on with other offsets or tools. Undo the change, or stop"));
  if (!swarf_knife_equal (&self->work->knife, &self->status->work->knife))
    return swarf_fail (error, SWARF_ERROR_REFUSED,
                       _ ("Tanknife has changed the knife in this hold. Undo the change, or stop"));
  if (move != NULL && move->visit != 0 && (move->visit >= restart.visit || self->has_gone_back)) {
    done_extent += move->visit == held->restart.visit ? held->restart.done_extent : 0.0;
    restart = (SwarfRestart){ move->place.line, move->place.file, .visit = move->visit, .done_extent = done_extent,
                              .outset = restart.outset };
    restart.done_filament_mm = get_filament_mm (held->profile, &move->move, done_extent);
  }
  SwarfJob job = swarf_status_make_job (self->status, held->source, held->dialect);
  job.library = held->library;
  job.block_delete = held->block_delete;
  job.restart = restart;
  begin_aside (self, SWARF_ASIDE_RETURN, &job, SWARF_RUN_TAKEOVER);
  return TRUE;
}

static gboolean is_set_up_alike (const SwarfRecess *self) {
  return self->work == self->status->work || swarf_work_state_is_set_up_alike (self->work, self->status->work);
}

/* Filament that the operator has fed or pulled out is not the job's, and must not be moved back. */
static void forget_filament (SwarfRecess *self) {
  int axis = swarf_roles_find_axis (self->rig->profile, SWARF_ROLE_EXTRUDER);
  if (axis < 0)
    return;
  self->stance.position.axis[axis] = self->status->machine_position.axis[axis] = self->tape->position.axis[axis];
  swarf_rig_set_axis (self->rig, axis, self->stance.position.axis[axis]);
}

gboolean swarf_recess_resume (SwarfRecess *self, GError **error) {
  self->wants_resume = self->status->aside == SWARF_ASIDE_LIFT;
  if (self->aside != NULL) {
    swarf_run_set_hold (self->aside, FALSE);
    return TRUE;
  }
  forget_filament (self);
  g_autoptr (GArray) script = swarf_ops_new ();
  if (swarf_run_waits_at_pause (self->run))
    add_return_to_pause (self, script);
  else if (is_set_up_alike (self))
    add_return (self, script);
  else
    return rebuild (self, error);
  play (self, SWARF_ASIDE_RETURN, script);
  return TRUE;
}

gboolean swarf_recess_reverse (SwarfRecess *self, GError **error) {
  g_autoptr (GArray) script = swarf_ops_new ();
  if (!is_set_up_alike (self))
    return swarf_fail (error, SWARF_ERROR_REFUSED,
                       _ ("The offsets or tools have changed, so the way back is not known"));
  add_return (self, script);
  self->n_ops_before_reverse = script->len;
  if (swarf_tape_add_way_back (self->tape, script) == 0)
    return swarf_fail (
        error, SWARF_ERROR_REFUSED,
        _ ("The job cannot go back past its start, a thread, or a line that waits or switches something"));
  play (self, SWARF_ASIDE_REVERSE, script);
  return TRUE;
}

void swarf_recess_hold (SwarfRecess *self) {
  self->wants_resume = FALSE;
  if (self->status->aside == SWARF_ASIDE_TYPED)
    swarf_run_set_hold (self->aside, TRUE);
  else if (self->aside != NULL && self->status->aside != SWARF_ASIDE_LIFT)
    swarf_run_break_off (self->aside);
}

gboolean swarf_recess_is_holding (const SwarfRecess *self) {
  if (self->status->aside == SWARF_ASIDE_LIFT)
    return !self->wants_resume;
  return self->aside == NULL || swarf_run_is_held (self->aside);
}

void swarf_recess_stop (SwarfRecess *self) {
  self->wants_resume = FALSE;
  self->status->is_stopping = TRUE;
  if (self->aside != NULL)
    swarf_run_stop (self->aside);
}

void swarf_recess_keep_coolant (SwarfRecess *self, SwarfCoolant coolant) {
  self->stance.coolant = coolant;
}

SwarfRun *swarf_recess_get_aside (const SwarfRecess *self) {
  return self->aside;
}

SwarfRun *swarf_recess_steal_run (SwarfRecess *self) {
  return g_steal_pointer (&self->aside);
}

/* Ticks */

static void note_way_back (SwarfRecess *self, guint64 n_ops) {
  if (n_ops <= self->n_ops_before_reverse)
    return;
  self->stance.position = swarf_rig_get_position (self->rig);
  self->has_gone_back = TRUE;
  swarf_tape_go_back (self->tape, &self->stance.position, (guint)(n_ops - self->n_ops_before_reverse));
  double done_extent = 0.0;
  const SwarfOp *move = swarf_tape_get_move (self->tape, &done_extent);
  if (move == NULL)
    return;
  self->status->place = move->place;
  swarf_run_note_restart (self->run, move);
}

static SwarfRecessState hand_back (SwarfRecess *self) {
  swarf_run_step_back_in (self->run);
  if (self->status->is_stopping)
    swarf_run_stop (self->run);
  else
    swarf_run_set_hold (self->run, FALSE);
  return SWARF_RECESS_OVER;
}

static SwarfRecessState end_aside (SwarfRecess *self, SwarfOutcome outcome) {
  SwarfStatus *status = self->status;
  SwarfAside kind = status->aside;
  if (kind == SWARF_ASIDE_REVERSE)
    note_way_back (self, swarf_run_get_reach (self->aside));
  g_clear_pointer (&self->aside, swarf_run_free);
  status->aside = SWARF_ASIDE_NONE;
  status->modes = self->modes;
  status->pause = self->pause;
  status->wanted_tool = self->wanted_tool;
  if (kind == SWARF_ASIDE_RETURN && outcome == SWARF_OUTCOME_FINISHED)
    return hand_back (self);
  g_autoptr (GError) error = NULL;
  if (self->wants_resume && !swarf_recess_resume (self, &error))
    g_queue_push_tail (self->messages, swarf_diagnostic_new (SWARF_SEVERITY_ERROR, (SwarfPlace){ 0 }, error->message));
  else if (kind == SWARF_ASIDE_RETURN && !status->is_stopping && swarf_recess_has_habits (self->rig->profile))
    swarf_recess_lift (self);
  return SWARF_RECESS_GOES_ON;
}

SwarfRecessState swarf_recess_tick (SwarfRecess *self, double time_s) {
  if (self->aside == NULL)
    return self->status->is_stopping && self->rig->device->status.at_rest ? hand_back (self) : SWARF_RECESS_GOES_ON;
  SwarfOutcome outcome = swarf_run_tick (self->aside, time_s);
  if (swarf_run_get_role (self->aside) == SWARF_RUN_MAIN)
    return SWARF_RECESS_REPLACED;
  return outcome != SWARF_OUTCOME_NONE ? end_aside (self, outcome) : SWARF_RECESS_GOES_ON;
}
