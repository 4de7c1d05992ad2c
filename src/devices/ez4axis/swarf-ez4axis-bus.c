#include "devices/ez4axis/swarf-ez4axis-bus.h"

#define BITS_PER_BYTE 10
#define PATIENCE_US 100000
#define SILENCE_US 500000
/* For a USB adapter to pass a frame on, and for a board to act on one that it does not answer. */
#define SETTLE_US 10000
#define USUAL_REPLY_BYTES 56
/* Requests that may act twice keep to this number, so that no run of them brings the others' numbers round again. */
#define FREE_SEQUENCE 7

/* Queries that change nothing. None is a single letter, which damage could turn into R. */
static const struct {
  SwarfEz4axisShape shape;
  const char *text;
} separators[] = {
  { SWARF_EZ4AXIS_ONE_NUMBER, "?4" },
  { SWARF_EZ4AXIS_TWO_NUMBERS, "?aa1" },
  { SWARF_EZ4AXIS_FOUR_NUMBERS, "?aA" },
};

static void free_request (gpointer data) {
  SwarfEz4axisRequest *request = data;
  g_free (request->text);
  g_free (request->heard);
  g_free (request);
}

static SwarfEz4axisRequest *new_request (SwarfEz4axisRequest request, const char *text) {
  request.text = g_strdup (text);
  return g_memdup2 (&request, sizeof request);
}

void swarf_ez4axis_bus_init (SwarfEz4axisBus *self) {
  self->received = g_byte_array_new ();
  self->free_us = G_MININT64;
}

void swarf_ez4axis_bus_clear (SwarfEz4axisBus *self) {
  g_queue_clear_full (&self->requests, free_request);
  g_byte_array_unref (self->received);
  g_free (self->last_command);
  swarf_transport_free (self->transport);
}

void swarf_ez4axis_bus_queue (SwarfEz4axisBus *self, SwarfEz4axisRequest request, const char *text) {
  g_queue_push_tail (&self->requests, new_request (request, text));
}

/* A reply that is due still has the bus, but a lost one must not hold up a stop for long. */
void swarf_ez4axis_bus_cancel (SwarfEz4axisBus *self) {
  if (self->is_waiting)
    self->free_us = self->deadline_us - PATIENCE_US + SETTLE_US;
  self->is_waiting = FALSE;
  g_queue_clear_full (&self->requests, free_request);
}

gboolean swarf_ez4axis_bus_is_idle (const SwarfEz4axisBus *self) {
  return self->requests.length == 0;
}

static void finish_request (SwarfEz4axisBus *self, const SwarfEz4axisReply *reply, gint64 now_us) {
  SwarfEz4axisRequest *request = g_queue_pop_head (&self->requests);
  self->is_waiting = FALSE;
  self->free_us = now_us + request->deaf_us;
  if (request->handler != NULL)
    request->handler (self->driver, request->index, reply);
  free_request (request);
}

static void take_reply (SwarfEz4axisBus *self, const SwarfEz4axisReply *reply, gint64 now_us) {
  if (reply->error != SWARF_EZ4AXIS_NO_ERROR)
    self->on_error (self->driver, 0, reply);
  SwarfEz4axisRequest *request = g_queue_peek_head (&self->requests);
  if (!self->is_waiting || (reply->shape & request->shapes) == 0)
    return;
  /* The wire keeps order, so only a twin of this reply can still come. */
  self->stale_shapes = reply->shape;
  self->has_answered = TRUE;
  if (self->framing == SWARF_EZ4AXIS_OEM || !request->is_steady || g_strcmp0 (request->heard, reply->text) == 0) {
    finish_request (self, reply, now_us);
    return;
  }
  g_free (request->heard);
  request->heard = g_strdup (reply->text);
  request->sequence = 0;
  self->is_waiting = FALSE;
}

static void read_replies (SwarfEz4axisBus *self, gint64 now_us) {
  for (gboolean is_found = TRUE; is_found && self->received->len > 0;) {
    SwarfEz4axisReply reply;
    gsize n_used = 0;
    is_found = swarf_ez4axis_decode (self->framing, self->received->data, self->received->len, &reply, &n_used);
    if (is_found) {
      const SwarfEz4axisRequest *request = g_queue_peek_head (&self->requests);
      gboolean is_routine = request != NULL && request->is_routine && reply.error == SWARF_EZ4AXIS_NO_ERROR;
      char line[SWARF_EZ4AXIS_MAX_FRAME];
      int n_bytes = g_snprintf (line, sizeof line, "/0%c%s", (reply.is_ready ? '`' : '@') + reply.error, reply.text);
      swarf_device_log (self->device, SWARF_TRAFFIC_FROM_CARD | (is_routine ? SWARF_TRAFFIC_ROUTINE : 0), line,
                        (gsize)n_bytes);
      take_reply (self, &reply, now_us);
    }
    g_byte_array_remove_range (self->received, 0, (guint)n_used);
  }
}

gboolean swarf_ez4axis_bus_listen (SwarfEz4axisBus *self, gint64 now_us, char *silent_address, GError **error) {
  *silent_address = 0;
  if (!swarf_transport_receive (self->transport, now_us, self->received, error))
    return FALSE;
  read_replies (self, now_us);
  if (!self->is_waiting || now_us < self->deadline_us)
    return TRUE;

  /* Only the time that was granted counts, so a host that has stalled does not blame the card. */
  SwarfEz4axisRequest *request = g_queue_peek_head (&self->requests);
  gboolean was_retry = request->waited_us > 0;
  request->waited_us += self->deadline_us - self->sent_us;
  self->is_waiting = FALSE;
  if (request->is_optional || request->shapes == 0)
    finish_request (self, NULL, now_us);
  else if (was_retry && request->waited_us >= SILENCE_US)
    *silent_address = request->address;
  return TRUE;
}

/* If the reply to the first request could be mistaken for an older one, a query of another shape goes before it. */
static void separate (SwarfEz4axisBus *self) {
  const SwarfEz4axisRequest *request = g_queue_peek_head (&self->requests);
  gboolean is_blind = request->is_optional && request->shapes == SWARF_EZ4AXIS_EMPTY;
  if (request->sequence != 0 || is_blind || (request->shapes & self->stale_shapes) == 0)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (separators); i++) {
    if (separators[i].shape & (self->stale_shapes | request->shapes))
      continue;
    SwarfEz4axisRequest query = { self->home_address, separators[i].shape, .is_routine = TRUE };
    g_queue_push_head (&self->requests, new_request (query, separators[i].text));
    return;
  }
}

static gsize write_frame (SwarfEz4axisBus *self, const SwarfEz4axisRequest *request, const char *text) {
  /* The repeat bit is set from the first try on, which also disarms a frame that arrives twice. */
  guint8 frame[SWARF_EZ4AXIS_MAX_FRAME];
  gsize n_bytes =
      swarf_ez4axis_encode (self->framing, request->address, request->sequence, request->acts_once, text, frame);
  swarf_transport_send (self->transport, frame, n_bytes);
  char line[SWARF_EZ4AXIS_MAX_FRAME];
  int n_shown = g_snprintf (line, sizeof line, "/%c%s", request->address, text);
  swarf_device_log (self->device, request->is_routine ? SWARF_TRAFFIC_ROUTINE : SWARF_TRAFFIC_TO_CARD, line,
                    (gsize)n_shown);
  return n_bytes;
}

static guint take_sequence (SwarfEz4axisBus *self, const SwarfEz4axisRequest *request) {
  if (!request->acts_once)
    return FREE_SEQUENCE;
  guint8 *last = &self->sequences[request->address - '1'];
  *last = *last % (FREE_SEQUENCE - 1) + 1;
  return *last;
}

static void send_first (SwarfEz4axisBus *self, gint64 now_us) {
  separate (self);
  SwarfEz4axisRequest *request = g_queue_peek_head (&self->requests);
  if (request->sequence == 0)
    request->sequence = take_sequence (self, request);
  if (request->acts_once && !g_str_equal (request->text, "R")) {
    g_free (self->last_command);
    self->last_command = g_strdup (request->text);
  }
  gsize n_bytes = write_frame (self, request, request->text);
  gint64 patience_us = SETTLE_US;
  if (request->shapes != 0) {
    n_bytes += request->shapes & SWARF_EZ4AXIS_TEXT ? SWARF_EZ4AXIS_MAX_FRAME : USUAL_REPLY_BYTES;
    patience_us = self->reply_delay_us + PATIENCE_US + request->deaf_us;
  }
  self->stale_shapes |= request->shapes;
  self->is_waiting = TRUE;
  self->sent_us = now_us;
  self->deadline_us = now_us + (gint64)n_bytes * BITS_PER_BYTE * G_USEC_PER_SEC / self->baud + patience_us;
}

static void reopen (SwarfEz4axisBus *self, guint baud) {
  self->baud = baud;
  if (self->transport->baud != 0)
    self->transport->baud = baud;
  swarf_transport_open (self->transport);
  g_byte_array_set_size (self->received, 0);
  self->stale_shapes = 0;
}

gboolean swarf_ez4axis_bus_speak (SwarfEz4axisBus *self, gint64 now_us, GError **error) {
  SwarfEz4axisRequest *request = g_queue_peek_head (&self->requests);
  if (request != NULL && !self->is_waiting && now_us >= self->free_us) {
    if (request->baud != 0)
      reopen (self, request->baud);
    request->baud = 0;
    if (self->transport->state == SWARF_TRANSPORT_OPEN)
      send_first (self, now_us);
  }
  return swarf_transport_flush (self->transport, error);
}

void swarf_ez4axis_bus_shout (SwarfEz4axisBus *self, char address, const char *text) {
  write_frame (self, &(SwarfEz4axisRequest){ address, .sequence = FREE_SEQUENCE }, text);
  swarf_transport_flush (self->transport, NULL);
}
