#include "devices/conqueror/swarf-conqueror-dialogue.h"

#include "devices/conqueror/swarf-conqueror-variant.h"

#define REPLY_TIMEOUT_US 100000
/* A reply in words has no known end, so it is over when the card falls quiet: after a whole line, or with none. */
#define QUIET_AFTER_LINE_US 25000
#define QUIET_US 100000
#define MAX_TEXT_US 500000
#define MAX_RECEIVED_BYTES 8192
/* Silence takes both time and several queries, so that a host that was frozen does not blame the card. */
#define SILENCE_US 600000
#define SILENCE_QUERIES 4

void swarf_conqueror_dialogue_init (SwarfConquerorDialogue *self, SwarfDevice *device, SwarfTransport *transport,
                                    const SwarfProfile *profile) {
  *self = (SwarfConquerorDialogue){ .transport = transport,
                                    .device = device,
                                    .query_period_us = swarf_conqueror_variant_get (profile)->query_period_us,
                                    .received = g_byte_array_new (),
                                    .next_query_us = G_MININT64 };
  swarf_conqueror_reader_init (&self->reader, profile);
}

void swarf_conqueror_dialogue_clear (SwarfConquerorDialogue *self) {
  g_clear_pointer (&self->transport, swarf_transport_free);
  g_clear_pointer (&self->received, g_byte_array_unref);
  g_clear_pointer (&self->line, g_free);
  g_clear_pointer (&self->text, g_free);
}

static void await (SwarfConquerorDialogue *self, SwarfConquerorAwaits what) {
  self->awaits = what;
  self->awaited_since_us = self->heard_us = self->now_us;
}

static void send_text (SwarfConquerorDialogue *self, const char *text) {
  swarf_transport_send (self->transport, text, strlen (text));
}

static void log_sent (SwarfConquerorDialogue *self, SwarfTrafficFlags flags, const char *text) {
  swarf_device_log (self->device, SWARF_TRAFFIC_TO_CARD | flags, text, strlen (text));
}

/* Logs all that has arrived, and is done with it. */
static void finish_exchange (SwarfConquerorDialogue *self, SwarfTrafficFlags flags) {
  swarf_device_log (self->device, SWARF_TRAFFIC_FROM_CARD | flags, self->received->data, self->received->len);
  g_byte_array_set_size (self->received, 0);
  self->awaits = SWARF_CONQUEROR_AWAITS_NOTHING;
}

void swarf_conqueror_dialogue_open (SwarfConquerorDialogue *self) {
  swarf_transport_open (self->transport);
  swarf_conqueror_reader_restart (&self->reader);
  g_byte_array_set_size (self->received, 0);
  self->awaits = SWARF_CONQUEROR_AWAITS_NOTHING;
  self->n_unanswered = 0;
  self->needs_marker = TRUE;
  self->wants_text = FALSE;
}

void swarf_conqueror_dialogue_resynchronise (SwarfConquerorDialogue *self) {
  self->needs_marker = TRUE;
}

static gboolean is_late (const SwarfConquerorDialogue *self) {
  return self->now_us - self->awaited_since_us >= REPLY_TIMEOUT_US;
}

static SwarfConquerorHeard fail_query (SwarfConquerorDialogue *self) {
  self->awaits = SWARF_CONQUEROR_AWAITS_NOTHING;
  self->needs_marker = TRUE;
  gboolean is_silent = self->n_unanswered >= SILENCE_QUERIES && self->now_us - self->unanswered_since_us >= SILENCE_US;
  return is_silent ? SWARF_CONQUEROR_HEARD_SILENCE : SWARF_CONQUEROR_HEARD_NOTHING;
}

/* Where the first reply to the marker starts, or -1. */
static gssize find_marker (const GByteArray *received) {
  SwarfConquerorReport flags;
  for (gsize at = 0, n_used = 1; at < received->len && n_used > 0; at += n_used) {
    if (swarf_conqueror_decode (received->data + at, received->len - at, &flags, &n_used) !=
        SWARF_CONQUEROR_FLAGS_REPLY)
      continue;
    gssize found = (gssize)(at + n_used - 1);
    while (received->data[found] != '&' && received->data[found] != '#')
      found--;
    return found;
  }
  return -1;
}

static SwarfConquerorHeard hear_marker (SwarfConquerorDialogue *self) {
  gssize at = find_marker (self->received);
  if (at < 0)
    return is_late (self) ? fail_query (self) : SWARF_CONQUEROR_HEARD_NOTHING;
  gboolean has_text = self->wants_text;
  if (has_text) {
    g_free (self->text);
    self->text = swarf_conqueror_decode_text (self->received->data, at);
    swarf_device_log (self->device, SWARF_TRAFFIC_FROM_CARD, self->received->data, at);
    g_byte_array_remove_range (self->received, 0, (guint)at);
  }
  self->wants_text = FALSE;
  finish_exchange (self, SWARF_TRAFFIC_ROUTINE);
  return has_text ? SWARF_CONQUEROR_HEARD_TEXT : SWARF_CONQUEROR_HEARD_NOTHING;
}

static SwarfConquerorHeard hear_reply (SwarfConquerorDialogue *self) {
  SwarfTrafficFlags flags = swarf_conqueror_reader_expects_packet (&self->reader) ? SWARF_TRAFFIC_BINARY : 0;
  SwarfConquerorRead read = swarf_conqueror_reader_take (&self->reader, self->received->data, self->received->len,
                                                         is_late (self), &self->report);
  if (read == SWARF_CONQUEROR_READ_WAITING)
    return SWARF_CONQUEROR_HEARD_NOTHING;
  finish_exchange (self, read == SWARF_CONQUEROR_READ_BAD ? flags : flags | SWARF_TRAFFIC_ROUTINE);
  if (read == SWARF_CONQUEROR_READ_BAD)
    return fail_query (self);
  self->n_unanswered = 0;
  return read == SWARF_CONQUEROR_READ_REPORT ? SWARF_CONQUEROR_HEARD_REPORT : SWARF_CONQUEROR_HEARD_NOTHING;
}

static gboolean has_whole_line (const SwarfConquerorDialogue *self) {
  return self->received->len > 0 && memchr (self->received->data, '\r', self->received->len) != NULL;
}

static gboolean has_echoed (const SwarfConquerorDialogue *self) {
  const char *expected = self->line;
  for (guint i = 0; i < self->received->len; i++) {
    guint8 byte = self->received->data[i];
    if (*expected != '\0' && byte == (guint8)*expected)
      expected++;
    else if (!swarf_conqueror_is_chatter (byte))
      return FALSE;
  }
  return *expected == '\0';
}

static SwarfConquerorHeard hear_echo (SwarfConquerorDialogue *self) {
  gboolean is_sound = !self->checks_echo || has_echoed (self);
  if (is_sound && !is_late (self)) {
    finish_exchange (self, SWARF_TRAFFIC_ROUTINE);
    send_text (self, self->checks_echo ? SWARF_CONQUEROR_ECHO_OFF "\r" : "\r");
    if (self->wants_text)
      await (self, SWARF_CONQUEROR_AWAITS_TEXT);
    return SWARF_CONQUEROR_HEARD_LINE_SENT;
  }
  gboolean is_cut = has_whole_line (self);
  if (!is_cut && !is_late (self))
    return SWARF_CONQUEROR_HEARD_NOTHING;
  finish_exchange (self, 0);
  self->wants_text = FALSE;
  self->needs_marker = TRUE;
  if (is_sound)
    return SWARF_CONQUEROR_HEARD_LINE_STALE;
  return is_cut ? SWARF_CONQUEROR_HEARD_LINE_CUT : SWARF_CONQUEROR_HEARD_LINE_DAMAGED;
}

/* The text stays in `received`, where a slow card may add to it until it answers the marker. */
static SwarfConquerorHeard hear_text (SwarfConquerorDialogue *self) {
  if (self->now_us - self->heard_us >= (has_whole_line (self) ? QUIET_AFTER_LINE_US : QUIET_US) ||
      self->now_us - self->awaited_since_us >= MAX_TEXT_US) {
    self->awaits = SWARF_CONQUEROR_AWAITS_NOTHING;
    self->needs_marker = TRUE;
  }
  return SWARF_CONQUEROR_HEARD_NOTHING;
}

static SwarfConquerorHeard hear_unasked (SwarfConquerorDialogue *self) {
  for (guint i = 0; i < self->received->len; i++)
    self->needs_marker |= !swarf_conqueror_is_chatter (self->received->data[i]);
  return SWARF_CONQUEROR_HEARD_NOTHING;
}

SwarfConquerorHeard swarf_conqueror_dialogue_listen (SwarfConquerorDialogue *self, gint64 now_us, GError **error) {
  static SwarfConquerorHeard (*const listeners[]) (SwarfConquerorDialogue * self) = {
    [SWARF_CONQUEROR_AWAITS_NOTHING] = hear_unasked, [SWARF_CONQUEROR_AWAITS_MARKER] = hear_marker,
    [SWARF_CONQUEROR_AWAITS_REPLY] = hear_reply,     [SWARF_CONQUEROR_AWAITS_ECHO] = hear_echo,
    [SWARF_CONQUEROR_AWAITS_TEXT] = hear_text,
  };
  guint n_before = self->received->len;
  self->now_us = now_us;
  if (!swarf_transport_receive (self->transport, now_us, self->received, error)) {
    self->awaits = SWARF_CONQUEROR_AWAITS_NOTHING;
    return SWARF_CONQUEROR_HEARD_FAILURE;
  }
  if (self->received->len > n_before)
    self->heard_us = now_us;
  if (self->received->len > MAX_RECEIVED_BYTES)
    g_byte_array_remove_range (self->received, 0, self->received->len - MAX_RECEIVED_BYTES);
  return listeners[self->awaits](self);
}

/* The space at the end keeps a stray byte before the carriage return from lengthening the last number. */
void swarf_conqueror_dialogue_offer (SwarfConquerorDialogue *self, const char *line, gboolean has_reply) {
  g_free (self->line);
  self->line = g_strconcat (line, self->checks_echo ? " " : "", NULL);
  if (self->checks_echo)
    send_text (self, SWARF_CONQUEROR_ECHO_ON);
  send_text (self, self->line);
  log_sent (self, 0, line);
  self->wants_text = has_reply;
  await (self, SWARF_CONQUEROR_AWAITS_ECHO);
}

void swarf_conqueror_dialogue_interrupt (SwarfConquerorDialogue *self, const char *text) {
  send_text (self, text);
  log_sent (self, 0, text);
  self->wants_text = FALSE;
  if (self->awaits != SWARF_CONQUEROR_AWAITS_NOTHING && self->awaits != SWARF_CONQUEROR_AWAITS_MARKER) {
    self->awaits = SWARF_CONQUEROR_AWAITS_NOTHING;
    self->needs_marker = TRUE;
  }
}

gboolean swarf_conqueror_dialogue_ask (SwarfConquerorDialogue *self, GError **error) {
  if (self->transport->state == SWARF_TRANSPORT_OPEN && self->awaits == SWARF_CONQUEROR_AWAITS_NOTHING &&
      self->now_us >= self->next_query_us) {
    /* An echo that is still on, as it is after a restart, may be what spoilt the last reply. */
    const char *query = self->needs_marker ? SWARF_CONQUEROR_ECHO_OFF SWARF_CONQUEROR_ASK_FLAGS
                                           : swarf_conqueror_reader_get_query (&self->reader);
    if (!self->wants_text)
      finish_exchange (self, SWARF_TRAFFIC_ROUTINE);
    send_text (self, query);
    log_sent (self, SWARF_TRAFFIC_ROUTINE, query);
    await (self, self->needs_marker ? SWARF_CONQUEROR_AWAITS_MARKER : SWARF_CONQUEROR_AWAITS_REPLY);
    self->needs_marker = FALSE;
    self->asked_us = self->now_us;
    self->next_query_us = self->now_us + self->query_period_us;
    if (self->n_unanswered++ == 0)
      self->unanswered_since_us = self->now_us;
  }
  return swarf_transport_flush (self->transport, error);
}
