#include "core/pipeline/swarf-rehearsal.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/profile/swarf-roles.h"

#define NUDGE_MM 0.125
#define SAME_MM 1e-6
#define G92 SWARF_N_WORK_SYSTEMS

typedef enum {
  PASS_AS_IS,
  PASS_ELSEWHERE,   /* From another start. */
  PASS_AGAIN,       /* With the offsets that the first has left. */
  PASS_ALL_NUDGED,  /* Shows which offsets the job overwrites. */
  PASS_SOME_NUDGED, /* Only those. */
} Pass;

struct _SwarfRehearsal {
  SwarfSink sink;
  SwarfJob job;
  SwarfInterp *interp;
  Pass pass;
  SwarfStep last_step;
  SwarfPoint target; /* Of the approach, in this pass. */
  gboolean has_target;

  guint moved_axes; /* A bit for each that has moved before the entry. */
  SwarfEntry entry;
  SwarfPoint first_target;
  guint8 nudged_axes[G92 + 1]; /* Of each offset, a bit for each. */
  guint guessed_line;
  gboolean has_wound_back;
  GError *error;
  SwarfPlace place;
};

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfRehearsal *self = (SwarfRehearsal *)sink;
  guint64 entry_block = swarf_interp_get_entry (self->interp)->block;
  if (entry_block != 0 && op->block >= entry_block) {
    if (op->kind == SWARF_OP_MOVE && !self->has_target)
      self->target = op->move.kind == SWARF_MOVE_RAPID ? op->move.to : op->move.from;
    self->has_target |= op->kind == SWARF_OP_MOVE;
    return TRUE;
  }
  for (int axis = 0; axis < SWARF_N_AXES && op->kind == SWARF_OP_MOVE; axis++)
    if (op->move.from.axis[axis] != op->move.to.axis[axis])
      self->moved_axes |= 1U << axis;
  SwarfQuestionKind kind = op->kind == SWARF_OP_QUESTION ? op->question->kind : SWARF_QUESTION_REST;
  if (op->visit != 0 && (kind == SWARF_QUESTION_SIGNAL || kind == SWARF_QUESTION_DIALOG || kind == SWARF_QUESTION_EXEC))
    self->guessed_line = op->place.line;
  return TRUE;
}

/* A known outset has the G92 offset as it truly was, and one of zero is nothing that the job has left. */
static guint count_offsets (const SwarfRehearsal *self) {
  SwarfPoint g92 = swarf_work_state_get_g92 (self->job.work);
  return self->job.restart.outset.is_known || swarf_point_equal (&g92, &(SwarfPoint){ 0 }) ? G92 : G92 + 1;
}

static SwarfPoint get_offset (const SwarfWorkState *work, guint index) {
  return index == G92 ? swarf_work_state_get_g92 (work) : work->systems[index].origin;
}

static void set_offset (SwarfWorkState *work, guint index, SwarfPoint offset) {
  *(index == G92 ? &work->g92_offset : &work->systems[index].origin) = offset;
  work->g92_applied |= index == G92;
}

static SwarfPoint nudge (SwarfPoint point, guint axes) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    point.axis[axis] += axes >> axis & 1 ? NUDGE_MM : 0.0;
  return point;
}

static guint find_equal_axes (SwarfPoint a, SwarfPoint b) {
  guint axes = 0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    axes |= (guint)(fabs (a.axis[axis] - b.axis[axis]) <= SAME_MM) << axis;
  return axes;
}

/* A restart feeds filament from wherever the extruder stands. */
static guint get_placed_axes (const SwarfProfile *profile) {
  return swarf_profile_get_axes (profile) & ~swarf_roles_get_bit (profile, SWARF_ROLE_EXTRUDER);
}

static SwarfStep begin_pass (SwarfRehearsal *self, Pass pass) {
  SwarfJob job = self->job;
  g_autoptr (SwarfWorkState) work = swarf_work_state_ref (job.work);
  guint axes = get_placed_axes (job.profile);
  job.work = swarf_work_state_edit (&work);
  if (pass == PASS_ELSEWHERE)
    job.start = nudge (job.start, axes);
  for (guint i = 0; i < count_offsets (self) && pass >= PASS_AGAIN; i++)
    set_offset (work, i,
                pass == PASS_AGAIN
                    ? get_offset (self->entry.work, i)
                    : nudge (get_offset (work, i), pass == PASS_ALL_NUDGED ? axes : self->nudged_axes[i]));
  for (guint i = 0; i < SWARF_N_WORK_SYSTEMS && pass == PASS_AGAIN; i++)
    work->systems[i].rotation_deg = self->entry.work->systems[i].rotation_deg;
  if (pass == PASS_AGAIN)
    memcpy (work->kept_parameters, self->entry.work->kept_parameters, sizeof work->kept_parameters);
  self->pass = pass;
  self->has_target = FALSE;
  g_clear_pointer (&self->interp, swarf_interp_free);
  self->interp = swarf_interp_new (&job, &self->sink);
  return SWARF_STEP_MORE;
}

static SwarfStep refuse (SwarfRehearsal *self, const char *reason) {
  swarf_fail (&self->error, SWARF_ERROR_PROGRAM, "%s", reason);
  return SWARF_STEP_FAILED;
}

static gboolean is_at_same_place (const SwarfRehearsal *self, const SwarfEntry *other) {
  return (self->moved_axes & ~find_equal_axes (self->target, self->first_target)) == 0 &&
         swarf_work_state_places_alike (other->work, self->entry.work);
}

static SwarfStep end_as_is (SwarfRehearsal *self, const SwarfEntry *entry) {
  g_clear_pointer (&self->entry.work, swarf_work_state_unref);
  self->entry = *entry;
  self->first_target = self->target;
  swarf_work_state_ref (entry->work);
  return begin_pass (self, self->job.restart.outset.is_known ? PASS_AGAIN : PASS_ELSEWHERE);
}

static SwarfStep end_elsewhere (SwarfRehearsal *self, const SwarfEntry *entry) {
  if (is_at_same_place (self, entry))
    return begin_pass (self, PASS_AGAIN);
  return refuse (self, _ ("This line’s place depends on where the machine stood as the job began, which is not known. "
                          "Start the job at its top from there, and stop it: then it can start here"));
}

/* A job that has been here before has counted already, so its counters start as much lower as those lines will add. */
static gboolean wind_back_counters (SwarfRehearsal *self, const SwarfWorkState *again) {
  gboolean has_counters = FALSE;
  for (guint i = 0; i < SWARF_N_KEPT_PARAMETERS && self->job.restart.outset.is_known && !self->has_wound_back; i++) {
    double step = again->kept_parameters[i] - self->entry.work->kept_parameters[i];
    if (step != 0.0)
      swarf_work_state_edit (&self->job.work)->kept_parameters[i] -= step;
    has_counters |= step != 0.0;
  }
  self->has_wound_back = TRUE;
  return has_counters;
}

static SwarfStep end_again (SwarfRehearsal *self, const SwarfEntry *entry) {
  if (!is_at_same_place (self, entry))
    return refuse (self,
                   _ ("The lines before this one shift the work offsets or count on each time that they run, so the "
                      "job cannot start here. Set those as they were, and start at its top"));
  return begin_pass (self, wind_back_counters (self, entry->work) ? PASS_AS_IS : PASS_ALL_NUDGED);
}

static SwarfStep end_all_nudged (SwarfRehearsal *self, const SwarfEntry *entry) {
  guint axes = get_placed_axes (self->job.profile), overwritten_axes = 0;
  for (guint i = 0; i < count_offsets (self); i++) {
    self->nudged_axes[i] = axes & find_equal_axes (get_offset (entry->work, i), get_offset (self->entry.work, i));
    overwritten_axes |= self->nudged_axes[i];
  }
  return overwritten_axes != 0 ? begin_pass (self, PASS_SOME_NUDGED) : SWARF_STEP_DONE;
}

static SwarfStep end_some_nudged (SwarfRehearsal *self, const SwarfEntry *entry) {
  if (is_at_same_place (self, entry))
    return SWARF_STEP_DONE;
  return refuse (self, _ ("This line’s place depends on a work offset that the job has overwritten by then. Start at "
                          "the next line that moves to a whole position"));
}

static SwarfStep (*const end_pass[]) (SwarfRehearsal *self, const SwarfEntry *entry) = {
  [PASS_AS_IS] = end_as_is,           [PASS_ELSEWHERE] = end_elsewhere,     [PASS_AGAIN] = end_again,
  [PASS_ALL_NUDGED] = end_all_nudged, [PASS_SOME_NUDGED] = end_some_nudged,
};

SwarfStep swarf_rehearsal_step (SwarfRehearsal *self) {
  if (self->last_step != SWARF_STEP_MORE)
    return self->last_step;
  self->last_step = swarf_interp_step (self->interp, &self->error);
  const SwarfEntry *entry = swarf_interp_get_entry (self->interp);
  if (entry->block == 0) {
    self->place = swarf_interp_get_place (self->interp);
  } else if (self->has_target || self->last_step != SWARF_STEP_MORE) {
    /* What comes after the entry is for the check of the whole job to judge. */
    const SwarfRestart *restart = &self->job.restart;
    g_clear_error (&self->error);
    self->target = self->has_target ? self->target : (SwarfPoint){ 0 };
    self->place =
        (SwarfPlace){ restart->file != NULL ? restart->file : swarf_source_get_name (self->job.source), restart->line };
    self->last_step = end_pass[self->pass](self, entry);
  }
  return self->last_step;
}

SwarfRehearsal *swarf_rehearsal_new (const SwarfJob *job) {
  SwarfRehearsal *self = g_new0 (SwarfRehearsal, 1);
  self->sink.push = push;
  swarf_job_copy (&self->job, job);
  begin_pass (self, PASS_AS_IS);
  return self;
}

void swarf_rehearsal_free (SwarfRehearsal *self) {
  swarf_interp_free (self->interp);
  g_clear_pointer (&self->entry.work, swarf_work_state_unref);
  g_clear_error (&self->error);
  swarf_job_clear (&self->job);
  g_free (self);
}

const SwarfEntry *swarf_rehearsal_get_entry (const SwarfRehearsal *self) {
  return &self->entry;
}

const SwarfJob *swarf_rehearsal_get_job (const SwarfRehearsal *self) {
  return &self->job;
}

guint swarf_rehearsal_get_guessed_line (const SwarfRehearsal *self) {
  return self->guessed_line;
}

SwarfDiagnostic *swarf_rehearsal_dup_error (const SwarfRehearsal *self) {
  return swarf_diagnostic_new (SWARF_SEVERITY_ERROR, self->place, self->error->message);
}
