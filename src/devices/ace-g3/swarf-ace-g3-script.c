/* The steps that scripts are made of. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "devices/ace-g3/swarf-ace-g3-private.h"

/* Long enough for the double of a reply to arrive. */
#define QUIET_US 20000

static SwarfAceStep *add_step (SwarfAce *self, const SwarfAceStep *step) {
  if (self->script.length == 0)
    self->step_began_us = self->now_us;
  g_queue_push_tail (&self->script, g_memdup2 (step, sizeof *step));
  return g_queue_peek_tail (&self->script);
}

SwarfAceStep *swarf_ace_add_query (SwarfAce *self, int code, SwarfAceShape shapes, SwarfAceTake take, int index) {
  return add_step (self, &(SwarfAceStep){ { swarf_ace_format ("M%d", code), shapes }, take, .index = index });
}

SwarfAceStep *swarf_ace_add_command (SwarfAce *self, SwarfAceKind kind, SwarfAceCommand command) {
  return add_step (self, &(SwarfAceStep){ { command, SWARF_ACE_OK, kind } });
}

SwarfAceStep *swarf_ace_add_wait (SwarfAce *self, gint64 wait_us) {
  return add_step (self, &(SwarfAceStep){ .wait_us = wait_us });
}

SwarfAceStep *swarf_ace_add_open_question (SwarfAce *self, SwarfAceKind kind, SwarfAceCommand command,
                                           SwarfAceTake take) {
  swarf_ace_add_wait (self, QUIET_US)->is_quiet = TRUE;
  return add_step (self, &(SwarfAceStep){ { command, SWARF_ACE_ANY, kind }, take, .takes_errors = TRUE });
}

static SwarfAceStep *add_poll (SwarfAce *self, int code, SwarfAceShape shapes, SwarfAceTake take, int index) {
  SwarfAceStep *step = swarf_ace_add_query (self, code, shapes, take, index);
  step->question.kind = SWARF_ACE_POLL;
  return step;
}

/* The buffer */

static void mark_stopped (SwarfAce *self) {
  self->should_run = self->has_doubled = FALSE;
  self->n_idle_lines = 0;
}

SwarfAceStep *swarf_ace_add_stop (SwarfAce *self) {
  swarf_ace_add_wait (self, 0)->stage = mark_stopped;
  return swarf_ace_add_command (self, SWARF_ACE_REPEATABLE, swarf_ace_format ("M400"));
}

/* The count that follows shows a restart just before, which would make the next line a wild move. */
static gboolean take_run (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  self->should_run = self->must_count = TRUE;
  if (self->is_loading)
    swarf_ace_stream_play (&self->stream, swarf_ace_get_when (self));
  self->is_loading = FALSE;
  return TRUE;
}

SwarfAceStep *swarf_ace_add_run (SwarfAce *self) {
  add_poll (self, 312, SWARF_ACE_ONE, swarf_ace_take_mark, 0);
  SwarfAceStep *step = swarf_ace_add_command (self, SWARF_ACE_REPEATABLE, swarf_ace_format ("M401"));
  step->take = take_run;
  return step;
}

static void refuse_doubles (SwarfAce *self) {
  if (self->has_doubled)
    swarf_ace_fail (self, _ ("A command reached the card twice, so it was not run. Check the USB cable, then reset"));
}

SwarfAceStep *swarf_ace_add_checked_run (SwarfAce *self) {
  add_poll (self, 410, SWARF_ACE_FOUR, swarf_ace_take_buffer, 0)->stage = refuse_doubles;
  return swarf_ace_add_run (self);
}

/* Waiting */

gboolean swarf_ace_is_overdue (const SwarfAce *self, int max_ms) {
  return max_ms > 0 && self->dialogue.asked_us - self->step_began_us > (gint64)max_ms * 1000;
}

static gboolean wait_longer (SwarfAce *self, int max_ms) {
  return swarf_ace_is_overdue (self, max_ms) &&
         swarf_ace_fail (self, _ ("The card did not finish its work in time. Check the machine, then reset"));
}

static gboolean take_drain (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  swarf_ace_take_buffer (self, step, reply);
  gboolean is_empty = reply->numbers[0] == reply->numbers[1] && reply->numbers[3] != SWARF_ACE_ERRORED;
  return is_empty || wait_longer (self, step->index);
}

SwarfAceStep *swarf_ace_add_drain (SwarfAce *self, int max_ms) {
  return add_poll (self, 410, SWARF_ACE_FOUR, take_drain, max_ms);
}

static gboolean take_axis_states (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  return (reply->numbers[0] == 0 && reply->numbers[1] == 0 && reply->numbers[2] == 0) ||
         wait_longer (self, step->index);
}

/* The motors may have stopped for an error, so the buffer is looked at again. */
SwarfAceStep *swarf_ace_add_standstill (SwarfAce *self, int max_ms) {
  swarf_ace_add_drain (self, max_ms);
  add_poll (self, 210, SWARF_ACE_THREE, take_axis_states, max_ms);
  return swarf_ace_add_drain (self, max_ms);
}

/* Counters */

static gboolean take_count (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  if (fabs (reply->numbers[0]) > G_MAXUINT32)
    return swarf_ace_fail (self, _ ("The card gave “%s” as a position, which makes no sense. Reset it"), reply->text);
  self->counts.motor[step->index] = llround (reply->numbers[0]);
  return TRUE;
}

/* One at a time, since the reply to M200 may be cut short. The mark shows that they are not those of a restart. */
SwarfAceStep *swarf_ace_add_counts (SwarfAce *self) {
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++)
    add_poll (self, 201 + axis, SWARF_ACE_ONE, take_count, axis);
  return add_poll (self, 312, SWARF_ACE_ONE, swarf_ace_take_mark, 0);
}
