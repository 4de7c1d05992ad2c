#include "core/pipeline/swarf-estimate.h"

#include <math.h>

#include "core/motion/swarf-chorder.h"
#include "core/motion/swarf-patch.h"
#include "core/pipeline/swarf-player.h"

/* A chord's tag is how far along the path it ends. */
#define TAGS_PER_MM 1e6

struct _SwarfEstimate {
  SwarfSink sink;
  SwarfProfile *profile;
  SwarfStopwatch *stopwatch;
  double rest_s;
  double standing_s; /* That the player or the timer does not count. */

  SwarfPlayer *player; /* Or those below. */
  SwarfPatch patch;
  SwarfProfile *card_profile;
  SwarfJoints joints;
  SwarfChorder *chorder;
  SwarfCardTimer *timer;
  double extent; /* Of the moves so far. */
};

static void on_chord_done (guint64 tag, double time_s, gpointer stopwatch) {
  swarf_stopwatch_pass_evenly (stopwatch, (double)tag / TAGS_PER_MM, time_s);
}

static void time_chords (SwarfEstimate *self) {
  for (SwarfChords chords; (chords = swarf_chorder_prepare (self->chorder)) <= SWARF_CHORDS_WORKED;) {
    if (chords == SWARF_CHORDS_WORKED)
      continue;
    SwarfChord chord = swarf_chorder_pop (self->chorder);
    if (chord.op.kind == SWARF_OP_MOVE) {
      SwarfSteps steps = swarf_joints_to_steps (&self->joints, &chord.end, &chord.slack);
      chord.move.steps = swarf_patch_map_steps (&self->patch, &steps);
      chord.move.tag = (guint64)ceil (chord.extent * TAGS_PER_MM);
      self->timer->add (self->timer, &chord.move);
    } else if (chord.op.kind == SWARF_OP_DWELL) {
      self->standing_s += chord.op.dwell.time_s;
    }
    swarf_op_clear (&chord.op);
  }
}

static void come_to_rest (SwarfEstimate *self) {
  swarf_chorder_flush (self->chorder);
  time_chords (self);
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfEstimate *self = (SwarfEstimate *)sink;
  if (swarf_op_needs_rest (op))
    self->standing_s += self->rest_s;
  if (self->player != NULL)
    return swarf_sink_push (swarf_player_get_sink (self->player), op, error);
  if (op->kind == SWARF_OP_MOVE) {
    double start = self->extent;
    self->extent += swarf_move_get_extent (&op->move);
    swarf_stopwatch_mark_move (self->stopwatch, start, self->extent);
  }
  if (swarf_op_is_question (op))
    come_to_rest (self);
  swarf_chorder_push (self->chorder, op);
  if (swarf_op_is_question (op))
    come_to_rest (self);
  else
    time_chords (self);
  return TRUE;
}

SwarfEstimate *swarf_estimate_new (const SwarfJob *job, SwarfStopwatch *stopwatch) {
  const SwarfCardModel *model = job->model;
  SwarfEstimate *self = g_new (SwarfEstimate, 1);
  *self = (SwarfEstimate){ { push }, swarf_card_model_fit_profile (model, job->profile), stopwatch };
  self->rest_s = model != NULL ? model->rest_s : 0.0;
  if (model == NULL || model->new_timer == NULL) {
    self->player = swarf_player_new (self->profile, &job->start);
    swarf_player_set_stopwatch (self->player, stopwatch);
    return self;
  }
  swarf_joints_init (&self->joints, self->profile);
  SwarfSteps start = swarf_joints_to_steps (&self->joints, &job->start, NULL);
  self->chorder = swarf_chorder_new (self->profile, &self->joints, &job->start, &(SwarfPoint){ 0 });
  self->patch = swarf_patch_from_profile (self->profile);
  self->card_profile = swarf_patch_dup_profile (&self->patch, self->profile);
  start = swarf_patch_map_steps (&self->patch, &start);
  self->timer = model->new_timer (self->card_profile, &start);
  self->timer->on_done = on_chord_done;
  self->timer->user_data = stopwatch;
  return self;
}

void swarf_estimate_free (SwarfEstimate *self) {
  if (self->timer != NULL)
    swarf_estimate_finish (self);
  g_clear_pointer (&self->chorder, swarf_chorder_free);
  g_clear_pointer (&self->player, swarf_player_free);
  g_clear_pointer (&self->card_profile, swarf_profile_unref);
  swarf_profile_unref (self->profile);
  g_free (self);
}

SwarfSink *swarf_estimate_get_sink (SwarfEstimate *self) {
  return &self->sink;
}

double swarf_estimate_get_standing_s (const SwarfEstimate *self, const SwarfOp *op) {
  return (swarf_op_needs_rest (op) ? self->rest_s : 0.0) + (op->kind == SWARF_OP_DWELL ? op->dwell.time_s : 0.0);
}

static double finish_timer (SwarfEstimate *self) {
  come_to_rest (self);
  SwarfCardTimer *timer = g_steal_pointer (&self->timer);
  return timer->finish (timer);
}

double swarf_estimate_finish (SwarfEstimate *self) {
  double time_s = self->player != NULL ? swarf_player_finish (self->player) : finish_timer (self);
  swarf_stopwatch_pass_all (self->stopwatch);
  return time_s + self->standing_s;
}
