#include "devices/conqueror/swarf-conqueror-dialogue.h"

#define QUERY_PERIOD_US 4000 /* 250 a second, where the card allows 300. */
#define REPLY_TIMEOUT_US 100000
/* Silence takes both time and several queries, so that a host that was frozen does not blame the card. */
#define SILENCE_US 600000
#define SILENCE_QUERIES 4

void swarf_conqueror_dialogue_init (SwarfConquerorDialogue *self, SwarfTransport *transport) {
  *self =
      (SwarfConquerorDialogue){ .transport = transport, .received = g_byte_array_new (), .next_query_us = G_MININT64 };
}

void swarf_conqueror_dialogue_clear (SwarfConquerorDialogue *self) {
  g_clear_pointer (&self->transport, swarf_transport_free);
  g_clear_pointer (&self->received, g_byte_array_unref);
}

void swarf_conqueror_dialogue_open (SwarfConquerorDialogue *self) {
  swarf_transport_open (self->transport);
  g_byte_array_set_size (self->received, 0);
  self->is_waiting = FALSE;
  self->n_unanswered = 0;
  self->needs_marker = TRUE;
}

void swarf_conqueror_dialogue_resynchronise (SwarfConquerorDialogue *self) {
  self->needs_marker = TRUE;
}

/* Returns whether the reply is a report to hand on. */
static gboolean take_reply (SwarfConquerorDialogue *self, SwarfConquerorDecode reply) {
  if (self->is_waiting && self->asked_for_marker) {
    self->is_waiting = reply != SWARF_CONQUEROR_FLAGS_REPLY;
    return FALSE;
  }
  if (!self->is_waiting || reply != SWARF_CONQUEROR_STATE_REPLY)
    self->needs_marker = TRUE;
  self->is_waiting = FALSE;
  return !self->needs_marker;
}

static gboolean take_replies (SwarfConquerorDialogue *self, SwarfConquerorReport *report) {
  gboolean has_report = FALSE;
  for (;;) {
    gsize n_used = 0;
    SwarfConquerorDecode reply = swarf_conqueror_decode (self->received->data, self->received->len, report, &n_used);
    if (reply == SWARF_CONQUEROR_NEED_MORE)
      return has_report;
    g_byte_array_remove_range (self->received, 0, (guint)n_used);
    has_report = take_reply (self, reply);
  }
}

SwarfConquerorHeard swarf_conqueror_dialogue_listen (SwarfConquerorDialogue *self, gint64 now_us,
                                                     SwarfConquerorReport *report, GError **error) {
  gboolean was_waiting = self->is_waiting;
  if (!swarf_transport_receive (self->transport, now_us, self->received, error))
    return SWARF_CONQUEROR_HEARD_FAILURE;
  if (take_replies (self, report)) {
    self->n_unanswered = 0;
    return SWARF_CONQUEROR_HEARD_REPORT;
  }

  if (self->is_waiting && now_us - self->asked_us >= REPLY_TIMEOUT_US) {
    self->is_waiting = FALSE;
    self->needs_marker = TRUE;
  }
  gboolean query_failed = was_waiting && !self->is_waiting && self->needs_marker;
  if (query_failed && self->n_unanswered >= SILENCE_QUERIES && now_us - self->unanswered_since_us >= SILENCE_US)
    return SWARF_CONQUEROR_HEARD_SILENCE;
  return SWARF_CONQUEROR_HEARD_NOTHING;
}

void swarf_conqueror_dialogue_say (SwarfConquerorDialogue *self, const char *text) {
  swarf_transport_send (self->transport, text, strlen (text));
  if (self->is_waiting)
    self->needs_marker = TRUE;
}

gboolean swarf_conqueror_dialogue_ask (SwarfConquerorDialogue *self, gint64 now_us, GError **error) {
  if (self->transport->state == SWARF_TRANSPORT_OPEN && !self->is_waiting && now_us >= self->next_query_us) {
    swarf_conqueror_dialogue_say (self, self->needs_marker ? SWARF_CONQUEROR_ASK_FLAGS : SWARF_CONQUEROR_ASK_STATE);
    self->asked_for_marker = self->needs_marker;
    self->needs_marker = FALSE;
    self->is_waiting = TRUE;
    self->asked_us = now_us;
    self->next_query_us = now_us + QUERY_PERIOD_US;
    if (self->n_unanswered++ == 0)
      self->unanswered_since_us = now_us;
  }
  return swarf_transport_flush (self->transport, error);
}
