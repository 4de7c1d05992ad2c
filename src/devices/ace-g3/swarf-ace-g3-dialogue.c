#include "devices/ace-g3/swarf-ace-g3-dialogue.h"

/* An exchange takes 1 to 3 ms. A lost report must be made good well within the queue's time. */
#define REPEAT_US 25000
#define PATIENCE_US 400000
#define SILENCE_US 700000
/* So that a host which has itself been stalled does not blame the card. */
#define MIN_UNANSWERED 4

void swarf_ace_dialogue_init (SwarfAceDialogue *self, SwarfDevice *device, SwarfTransport *transport) {
  *self = (SwarfAceDialogue){ device, transport, g_byte_array_new () };
}

void swarf_ace_dialogue_clear (SwarfAceDialogue *self) {
  swarf_transport_free (self->transport);
  g_byte_array_unref (self->received);
}

void swarf_ace_dialogue_open (SwarfAceDialogue *self) {
  *self = (SwarfAceDialogue){ self->device, self->transport, g_byte_array_set_size (self->received, 0) };
  swarf_transport_open (self->transport);
}

static SwarfTrafficFlags get_log_flags (const SwarfAceDialogue *self) {
  SwarfAceKind kind = self->question.kind;
  return self->is_waiting && kind == SWARF_ACE_POLL ? SWARF_TRAFFIC_ROUTINE : 0;
}

static void send_report (SwarfAceDialogue *self, const SwarfAceCommand *command) {
  swarf_device_log (self->device, get_log_flags (self), command->text, strlen (command->text));
  swarf_transport_send (self->transport, command->text, sizeof command->text);
}

static void send_question (SwarfAceDialogue *self, gint64 now_us) {
  if (self->n_unanswered++ == 0)
    self->unanswered_us = now_us;
  self->repeated_us = now_us;
  send_report (self, &self->question.command);
}

/* No poll is ever refused, so one can always clear away a stale error. */
static SwarfAceShape get_answer_shapes (const SwarfAceQuestion *question) {
  return question->shapes | (question->kind == SWARF_ACE_POLL ? 0 : SWARF_ACE_ERROR);
}

gboolean swarf_ace_dialogue_may_ask (const SwarfAceDialogue *self, const SwarfAceQuestion *question) {
  return (self->stale & get_answer_shapes (question)) == 0;
}

void swarf_ace_dialogue_ask (SwarfAceDialogue *self, const SwarfAceQuestion *question, gint64 now_us) {
  self->is_waiting = TRUE;
  self->question = *question;
  self->asked_us = now_us;
  send_question (self, now_us);
}

static void give_up (SwarfAceDialogue *self) {
  if (self->is_waiting)
    self->stale |= get_answer_shapes (&self->question);
  self->is_waiting = FALSE;
}

void swarf_ace_dialogue_shout (SwarfAceDialogue *self, SwarfAceCommand command) {
  give_up (self);
  self->stale |= SWARF_ACE_OK;
  send_report (self, &command);
}

static gboolean take_reply (SwarfAceDialogue *self, const SwarfAceReply *reply) {
  swarf_device_log (self->device, SWARF_TRAFFIC_FROM_CARD | get_log_flags (self), reply->text, strlen (reply->text));
  if (!self->is_waiting || (reply->shape & get_answer_shapes (&self->question)) == 0) {
    self->heard_stray_ok |= reply->shape == SWARF_ACE_OK;
    return FALSE;
  }
  self->is_waiting = FALSE;
  self->stale = reply->shape;
  self->n_unanswered = 0;
  return TRUE;
}

static SwarfAceHeard check_time (SwarfAceDialogue *self, gint64 now_us) {
  SwarfAceKind kind = self->question.kind;
  if (!self->is_waiting || now_us - self->repeated_us < (kind == SWARF_ACE_ONCE ? PATIENCE_US : REPEAT_US))
    return SWARF_ACE_HEARD_NOTHING;
  if (self->n_unanswered >= MIN_UNANSWERED && now_us - self->unanswered_us >= SILENCE_US)
    return SWARF_ACE_HEARD_SILENCE;
  if (kind == SWARF_ACE_LINE || kind == SWARF_ACE_ONCE) {
    give_up (self);
    return SWARF_ACE_HEARD_TIMEOUT;
  }
  send_question (self, now_us);
  return SWARF_ACE_HEARD_NOTHING;
}

SwarfAceHeard swarf_ace_dialogue_listen (SwarfAceDialogue *self, gint64 now_us, SwarfAceReply *answer) {
  gboolean is_answered = FALSE;
  guint n_used = 0;
  for (; n_used + SWARF_ACE_REPORT_BYTES <= self->received->len; n_used += SWARF_ACE_REPORT_BYTES) {
    SwarfAceReply reply = swarf_ace_decode (self->received->data + n_used);
    if (take_reply (self, &reply)) {
      *answer = reply;
      is_answered = TRUE;
    }
  }
  if (n_used > 0)
    g_byte_array_remove_range (self->received, 0, n_used);
  return is_answered ? SWARF_ACE_HEARD_ANSWER : check_time (self, now_us);
}
