#include "devices/ports/swarf-identify.h"

#include <glib/gi18n-lib.h>

#include "devices/swarf-devices.h"
#include "devices/transport/swarf-tcp.h"

#define ANSWER_US 200000
/* The first query may only end a line that another card's query began. */
#define N_QUERIES_PER_TURN 2
/* An Arduino restarts when its port is opened, and its bootloader listens first. */
#define START_UP_US 2000000
#define MAX_HEARD_BYTES 4096
#define POLL_PERIOD_US 5000
#define ANY_BAUD 9600

/* The port is opened once for each baud rate. The cards that use that rate then take turns, in rounds. */
struct _SwarfIdentify {
  SwarfTransport *transport;
  const SwarfCard *owner;
  GPtrArray *cards; /* Those that may be asked. */
  GArray *bauds;    /* Those that are still to be tried, with the present one first. */
  GByteArray *heard;
  gboolean has_heard, is_asking, is_last_round;
  guint n_queries;
  gint64 opened_us, next_query_us;
};

static gboolean may_ask (const SwarfIdentify *self, const SwarfCard *card) {
  return card->greeting != NULL && !self->transport->is_hid &&
         (self->owner != NULL ? card == self->owner : !card->greeting->needs_usb_id);
}

static gboolean holds_baud (const guint *bauds, guint baud) {
  while (*bauds != 0 && *bauds != baud)
    bauds++;
  return *bauds != 0;
}

/* Each card's usual rate comes before any card's rare ones. */
static void list_bauds (SwarfIdentify *self) {
  gboolean has_more = self->transport->baud != 0;
  for (guint rank = 0; has_more; rank++) {
    has_more = FALSE;
    for (guint i = 0; i < self->cards->len; i++) {
      const guint *baud = ((const SwarfCard *)self->cards->pdata[i])->greeting->bauds;
      for (guint skipped = 0; skipped < rank && *baud != 0; skipped++)
        baud++;
      has_more |= *baud != 0;
      if (*baud != 0 && !holds_baud (&g_array_index (self->bauds, guint, 0), *baud))
        g_array_append_val (self->bauds, *baud);
    }
  }
  if (self->bauds->len == 0)
    g_array_append_val (self->bauds, self->transport->baud);
}

static void open_at_next_baud (SwarfIdentify *self) {
  self->transport->baud = g_array_index (self->bauds, guint, 0);
  self->is_asking = FALSE;
  g_byte_array_set_size (self->heard, 0);
  swarf_transport_open (self->transport);
}

SwarfIdentify *swarf_identify_new (SwarfTransport *transport, const SwarfCard *owner) {
  SwarfIdentify *self = g_new (SwarfIdentify, 1);
  *self = (SwarfIdentify){ transport, owner, g_ptr_array_new (), g_array_new (TRUE, TRUE, sizeof (guint)),
                           g_byte_array_new () };
  for (guint i = 0; swarf_devices_get_card (i) != NULL; i++)
    if (may_ask (self, swarf_devices_get_card (i)))
      g_ptr_array_add (self->cards, (gpointer)swarf_devices_get_card (i));
  list_bauds (self);
  open_at_next_baud (self);
  return self;
}

void swarf_identify_free (SwarfIdentify *self) {
  swarf_transport_free (self->transport);
  g_ptr_array_unref (self->cards);
  g_array_unref (self->bauds);
  g_byte_array_unref (self->heard);
  g_free (self);
}

static gboolean listens_now (const SwarfIdentify *self, const SwarfCard *card) {
  return self->transport->baud == 0 || holds_baud (card->greeting->bauds, self->transport->baud);
}

static const SwarfCard *recognise (const SwarfIdentify *self) {
  for (guint i = 0; i < self->cards->len && self->heard->len > 0; i++) {
    const SwarfCard *card = self->cards->pdata[i];
    if (listens_now (self, card) && card->greeting->recognises (self->heard->data, self->heard->len))
      return card;
  }
  return NULL;
}

/* Returns FALSE once a whole round has gone by since any board would have started up. */
static gboolean ask_next (SwarfIdentify *self, gint64 now_us) {
  while (self->cards->len > 0) {
    guint place = self->n_queries++ % (self->cards->len * N_QUERIES_PER_TURN);
    if (place == 0 && self->is_last_round)
      break;
    if (place == 0)
      self->is_last_round = now_us - self->opened_us >= START_UP_US;
    const SwarfCard *card = self->cards->pdata[place / N_QUERIES_PER_TURN];
    if (listens_now (self, card)) {
      swarf_transport_send (self->transport, card->greeting->query, card->greeting->n_query_bytes);
      self->next_query_us = now_us + ANSWER_US;
      return TRUE;
    }
  }
  return FALSE;
}

static void give_up (const SwarfIdentify *self, SwarfFinding *finding, GError **error) {
  const char *name = self->transport->name;
  if (self->owner != NULL)
    *finding = (SwarfFinding){ self->owner };
  else if (self->cards->len == 0)
    g_set_error (
        error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
        _ ("The USB ids of %s are not known. If it is a card that has none on record, choose that and connect"), name);
  else if (self->has_heard)
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                 _ ("Something answers on %s, but it is no card that Swarf knows"), name);
  else
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                 _ ("No card answers on %s. Check the cable and the card’s power"), name);
}

gboolean swarf_identify_poll (SwarfIdentify *self, gint64 now_us, SwarfFinding *finding, GError **error) {
  *finding = (SwarfFinding){ NULL };
  guint n_before = self->heard->len;
  if (!swarf_transport_receive (self->transport, now_us, self->heard, error))
    return TRUE;
  if (self->transport->state != SWARF_TRANSPORT_OPEN)
    return FALSE;
  self->has_heard |= self->transport->has_heard;
  const SwarfCard *card = self->heard->len > n_before ? recognise (self) : NULL;
  if (card != NULL) {
    *finding = (SwarfFinding){ card, TRUE, self->transport->baud };
    return TRUE;
  }
  if (self->heard->len > MAX_HEARD_BYTES)
    g_byte_array_set_size (self->heard, 0);

  if (!self->is_asking) {
    self->is_asking = TRUE;
    self->is_last_round = FALSE;
    self->n_queries = 0;
    self->opened_us = self->next_query_us = now_us;
  }
  if (now_us < self->next_query_us || ask_next (self, now_us))
    return !swarf_transport_flush (self->transport, error);
  if (g_array_remove_index (self->bauds, 0)->len == 0) {
    give_up (self, finding, error);
    return TRUE;
  }
  open_at_next_baud (self);
  return FALSE;
}

static gboolean run (const char *name, SwarfWiring wiring, const SwarfCard *owner, SwarfFinding *finding,
                     GCancellable *cancellable, GError **error) {
  g_autoptr (SwarfIdentify) self = swarf_identify_new (swarf_port_create_transport (name, wiring), owner);
  while (!swarf_identify_poll (self, g_get_monotonic_time (), finding, error) &&
         !g_cancellable_set_error_if_cancelled (cancellable, error))
    g_usleep (POLL_PERIOD_US);
  return finding->card != NULL;
}

gboolean swarf_identify_port (const char *name, SwarfFinding *finding, GCancellable *cancellable, GError **error) {
  if (swarf_port_is_network (name))
    return swarf_tcp_check_port (name, error) && run (name, (SwarfWiring){ 0 }, NULL, finding, cancellable, error);
  g_autoptr (GPtrArray) ports = swarf_port_list ();
  const SwarfPort *port = swarf_port_find (ports, name);
  if (port == NULL && swarf_port_is_pseudo_terminal (name))
    return run (name, (SwarfWiring){ 0 }, NULL, finding, cancellable, error);
  SwarfWiring wiring = port != NULL && port->is_hid ? (SwarfWiring){ TRUE } : (SwarfWiring){ FALSE, ANY_BAUD };
  return run (name, wiring, port != NULL ? swarf_devices_find_owner (port) : NULL, finding, cancellable, error);
}

char *swarf_finding_describe (const SwarfFinding *self) {
  const char *label = _ (self->card->label);
  if (!self->has_answered)
    return g_strdup_printf (_ ("By its USB ids, the card is: %s"), label);
  return self->baud != 0 ? g_strdup_printf (_ ("The card that answers, at %u baud, is: %s"), self->baud, label)
                         : g_strdup_printf (_ ("The card that answers is: %s"), label);
}
