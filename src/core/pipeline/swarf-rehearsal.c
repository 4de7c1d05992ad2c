#include "core/pipeline/swarf-rehearsal.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"

#define ELSEWHERE_MM 0.125
#define SAME_MM 1e-6

typedef enum {
  PASS_AS_IS,
  PASS_ELSEWHERE,
  PASS_AGAIN,
} Pass;

struct _SwarfRehearsal {
  SwarfSink sink;
  SwarfJob job;
  Pass pass;
  SwarfInterp *interp;
  SwarfStep last_step;
  gboolean has_outset_g92;

  SwarfEntry entry;
  guint moved_axes; /* A bit for each that has moved before the entry. */
  guint guessed_line;
  GError *error;
  SwarfPlace place;
};

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfRehearsal *self = (SwarfRehearsal *)sink;
  if (swarf_interp_get_entry (self->interp)->block != 0)
    return TRUE;
  for (int axis = 0; axis < SWARF_N_AXES && op->kind == SWARF_OP_MOVE; axis++)
    if (op->move.from.axis[axis] != op->move.to.axis[axis])
      self->moved_axes |= 1U << axis;
  SwarfQuestionKind kind = op->kind == SWARF_OP_QUESTION ? op->question->kind : SWARF_QUESTION_REST;
  if (op->visit != 0 && (kind == SWARF_QUESTION_SIGNAL || kind == SWARF_QUESTION_DIALOG || kind == SWARF_QUESTION_EXEC))
    self->guessed_line = op->place.line;
  return TRUE;
}

static SwarfStep begin_pass (SwarfRehearsal *self, Pass pass) {
  SwarfJob job = self->job;
  g_autoptr (SwarfWorkState) work = swarf_work_state_ref (job.work);
  for (int axis = 0; axis < SWARF_N_AXES && pass == PASS_ELSEWHERE; axis++)
    job.start.axis[axis] += job.profile->axes[axis].enabled ? ELSEWHERE_MM : 0.0;
  if (pass == PASS_AGAIN) {
    job.work = swarf_work_state_edit (&work);
    memcpy (job.work->systems, self->entry.work->systems, sizeof job.work->systems);
    if (!self->has_outset_g92) {
      job.work->g92_offset = self->entry.work->g92_offset;
      job.work->g92_applied = self->entry.work->g92_applied;
    }
  }
  self->pass = pass;
  g_clear_pointer (&self->interp, swarf_interp_free);
  self->interp = swarf_interp_new (&job, &self->sink);
  return SWARF_STEP_MORE;
}

static SwarfStep refuse (SwarfRehearsal *self, const char *reason) {
  swarf_fail (&self->error, SWARF_ERROR_PROGRAM, "%s", reason);
  return SWARF_STEP_FAILED;
}

static gboolean is_at_same_place (const SwarfRehearsal *self, const SwarfEntry *other) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if ((self->moved_axes >> axis & 1) && fabs (other->position.axis[axis] - self->entry.position.axis[axis]) > SAME_MM)
      return FALSE;
  return swarf_work_state_places_alike (other->work, self->entry.work);
}

/* A job that steps along with G92 is right if it starts with the G92 offset that it first had, or with none. */
static SwarfStep go_back_to_outset_g92 (SwarfRehearsal *self) {
  const SwarfOutset *outset = &self->job.restart.outset;
  SwarfPoint g92 = swarf_work_state_get_g92 (self->job.work);
  if (self->has_outset_g92 || (!outset->is_known && !swarf_point_equal (&g92, &(SwarfPoint){ 0 })))
    return refuse (self,
                   _ ("The lines before this one shift the work offsets each time that they run, so the job cannot "
                      "start here. Set the offsets as they were, and start at its top"));
  self->has_outset_g92 = TRUE;
  if (outset->is_known) {
    SwarfWorkState *work = swarf_work_state_edit (&self->job.work);
    work->g92_offset = outset->g92_offset;
    work->g92_applied = TRUE;
  }
  return begin_pass (self, PASS_AS_IS);
}

static SwarfStep end_pass (SwarfRehearsal *self, const SwarfEntry *entry) {
  if (self->pass == PASS_AS_IS) {
    g_clear_pointer (&self->entry.work, swarf_work_state_unref);
    self->entry = *entry;
    swarf_work_state_ref (entry->work);
    return begin_pass (self, self->job.restart.outset.is_known ? PASS_AGAIN : PASS_ELSEWHERE);
  }
  if (self->pass == PASS_AGAIN)
    return is_at_same_place (self, entry) ? SWARF_STEP_DONE : go_back_to_outset_g92 (self);
  if (!is_at_same_place (self, entry))
    return refuse (self,
                   _ ("This line’s place depends on where the machine stood as the job began, which is not known. "
                      "Start the job at its top from there, and stop it: then it can start here"));
  return begin_pass (self, PASS_AGAIN);
}

SwarfStep swarf_rehearsal_step (SwarfRehearsal *self) {
  if (self->last_step != SWARF_STEP_MORE)
    return self->last_step;
  self->last_step = swarf_interp_step (self->interp, &self->error);
  self->place = swarf_interp_get_place (self->interp);
  const SwarfEntry *entry = swarf_interp_get_entry (self->interp);
  /* What the entry's own line does is for the check of the whole job to judge. */
  if (entry->block != 0) {
    g_clear_error (&self->error);
    self->last_step = end_pass (self, entry);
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
