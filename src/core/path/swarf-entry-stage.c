#include "core/path/swarf-entry-stage.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/path/swarf-withdrawal.h"

static void note_outputs (SwarfStance *stance, const SwarfOp *op) {
  if (op->kind == SWARF_OP_SPINDLE)
    stance->spindle = op->spindle;
  else if (op->kind == SWARF_OP_COOLANT)
    stance->coolant = op->coolant;
}

static gboolean swallow (SwarfEntryStage *self, const SwarfOp *op, GError **error) {
  SwarfApproach *approach = &self->approach;
  if (op->kind == SWARF_OP_MOVE && op->move.seek != SWARF_SEEK_NOTHING)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The job cannot start after this line, as it would have to guess what the probe finds"));
  note_outputs (&approach->to, op);
  if (op->kind == SWARF_OP_MOVE) {
    swarf_heights_follow (&approach->heights, &op->move);
    self->spindle_is_new = FALSE;
  } else if (op->kind == SWARF_OP_SPINDLE && !op->spindle_is_trimmed) {
    self->spindle_is_new = TRUE;
    approach->spindle_wait_s = 0.0;
  } else if (op->kind == SWARF_OP_DWELL && self->spindle_is_new) {
    approach->spindle_wait_s += op->dwell.time_s;
  } else if (op->kind == SWARF_OP_SWITCH) {
    swarf_ops_forget_switch (self->switches, op->switching.signal);
    g_array_append_val (self->switches, *op);
  }
  return TRUE;
}

/* They take the place of `at`, so that a fault in them names the line that the operator chose. */
static gboolean push_all (SwarfEntryStage *self, const GArray *ops, const SwarfOp *at, GError **error) {
  for (guint i = 0; i < ops->len; i++) {
    SwarfOp op = g_array_index (ops, SwarfOp, i);
    op.place = at->place;
    op.block = at->block;
    op.visit = 0;
    if (!swarf_sink_push (self->next, &op, error))
      return FALSE;
  }
  return TRUE;
}

static void move_switches (SwarfEntryStage *self, gboolean with_motion, GArray *ops) {
  for (guint i = 0; i < self->switches->len;) {
    const SwarfOp *op = &g_array_index (self->switches, SwarfOp, i);
    if (!op->switching.with_motion != !with_motion) {
      i++;
      continue;
    }
    g_array_append_val (ops, *op);
    g_array_remove_index (self->switches, i);
  }
}

static gboolean push_first_move (SwarfEntryStage *self, const SwarfOp *op, GError **error) {
  SwarfOp rest = *op;
  double extent = swarf_move_get_extent (&op->move);
  if (self->done_extent > 0.0 && self->done_extent >= extent && op->block == *self->entry_block) {
    self->done_extent -= extent;
    return swallow (self, op, error);
  }
  if (self->done_extent > 0.0 && op->block == *self->entry_block)
    rest.move = swarf_move_get_part (&op->move, self->done_extent / extent, 1.0);
  /* A rapid cuts nothing, and may well start at the bottom of a cut. */
  gboolean is_rapid = op->move.kind == SWARF_MOVE_RAPID;
  if (is_rapid)
    swarf_heights_follow (&self->approach.heights, &op->move);
  self->approach.to.position = is_rapid ? rest.move.to : rest.move.from;
  self->has_approached = TRUE;

  g_autoptr (GArray) ops = swarf_ops_new ();
  move_switches (self, FALSE, ops);
  swarf_ops_add_withdrawal (ops, &self->machine_slant, &self->approach.from.position);
  swarf_ops_add_approach (ops, self->profile, &self->approach);
  move_switches (self, TRUE, ops);
  return push_all (self, ops, op, error) && (is_rapid || swarf_sink_push (self->next, &rest, error));
}

static gboolean push_event (SwarfEntryStage *self, const SwarfOp *op, GError **error) {
  SwarfApproach *approach = &self->approach;
  /* It would be on during the approach. */
  if (op->kind == SWARF_OP_SWITCH && op->switching.with_motion)
    return swallow (self, op, error);
  g_autoptr (GArray) ops = swarf_ops_new ();
  if (op->kind == SWARF_OP_SWITCH)
    swarf_ops_forget_switch (self->switches, op->switching.signal);
  else if (op->kind == SWARF_OP_QUESTION)
    move_switches (self, FALSE, ops);
  if (op->kind == SWARF_OP_TOOL_CHANGE) {
    SwarfStance before = approach->from;
    approach->from.spindle.direction = SWARF_SPINDLE_OFF;
    swarf_ops_add_outputs (ops, &before, &approach->from);
  }
  note_outputs (&approach->from, op);
  note_outputs (&approach->to, op);
  return push_all (self, ops, op, error) && swarf_sink_push (self->next, op, error);
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfEntryStage *self = (SwarfEntryStage *)sink;
  if (self->has_approached)
    return swarf_sink_push (self->next, op, error);
  if (op->kind == SWARF_OP_STATE)
    self->approach.slant = swarf_slant_from_work (self->profile, op->work);
  if (*self->entry_block == 0 || op->block < *self->entry_block)
    return swallow (self, op, error);
  return op->kind == SWARF_OP_MOVE ? push_first_move (self, op, error) : push_event (self, op, error);
}

void swarf_entry_stage_init (SwarfEntryStage *self, const SwarfProfile *profile, const SwarfStance *job,
                             const SwarfStance *machine, SwarfSink *next) {
  *self = (SwarfEntryStage){ { push },
                             next,
                             profile,
                             .approach = { *machine, *job, swarf_heights_init (&job->position) },
                             .switches = swarf_ops_new () };
}

void swarf_entry_stage_clear (SwarfEntryStage *self) {
  g_clear_pointer (&self->switches, g_array_unref);
}
