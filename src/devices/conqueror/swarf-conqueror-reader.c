#include "devices/conqueror/swarf-conqueror-reader.h"

#include "devices/card/swarf-track.h"
#include "devices/conqueror/swarf-conqueror-variant.h"

/* One damaged reply must not cost the checksums for a whole session. */
#define MAX_TRIES 2

void swarf_conqueror_reader_init (SwarfConquerorReader *self, const SwarfProfile *profile) {
  *self = (SwarfConquerorReader){ .order = profile->conqueror.byte_order,
                                  .may_use_packets = profile->conqueror.uses_binary,
                                  .wants_wide = swarf_conqueror_variant_needs_wide_reply (profile) };
}

void swarf_conqueror_reader_restart (SwarfConquerorReader *self) {
  self->stage = SWARF_CONQUEROR_POLLING_HEX;
  self->n_packet_bytes = self->n_tries = 0;
  self->tries_wide = self->wants_wide;
}

void swarf_conqueror_reader_begin_survey (SwarfConquerorReader *self) {
  if (self->may_use_packets)
    self->stage = SWARF_CONQUEROR_TAKING_REFERENCE;
}

gboolean swarf_conqueror_reader_expects_packet (const SwarfConquerorReader *self) {
  return self->stage == SWARF_CONQUEROR_TRYING_PACKET || self->stage == SWARF_CONQUEROR_POLLING_PACKETS;
}

const char *swarf_conqueror_reader_get_query (const SwarfConquerorReader *self) {
  if (swarf_conqueror_reader_expects_packet (self))
    return self->tries_wide ? SWARF_CONQUEROR_ASK_WIDE_PACKET : SWARF_CONQUEROR_ASK_SHORT_PACKET;
  return self->stage == SWARF_CONQUEROR_POLLING_HEX ? SWARF_CONQUEROR_ASK_STATE : SWARF_CONQUEROR_ASK_POSITION;
}

static gboolean is_all_chatter (const guint8 *bytes, gsize n_bytes) {
  for (gsize i = 0; i < n_bytes; i++)
    if (!swarf_conqueror_is_chatter (bytes[i]))
      return FALSE;
  return TRUE;
}

static SwarfConquerorRead take_hex (SwarfConquerorReader *self, const guint8 *bytes, gsize n_bytes, gboolean is_late,
                                    SwarfConquerorReport *report) {
  gsize n_used = 0;
  SwarfConquerorDecode reply = swarf_conqueror_decode (bytes, n_bytes, report, &n_used);
  if (reply == SWARF_CONQUEROR_NEED_MORE)
    return is_late ? SWARF_CONQUEROR_READ_BAD : SWARF_CONQUEROR_READ_WAITING;
  if (!is_all_chatter (bytes + n_used, n_bytes - n_used))
    return SWARF_CONQUEROR_READ_BAD;
  if (self->stage == SWARF_CONQUEROR_POLLING_HEX)
    return reply == SWARF_CONQUEROR_STATE_REPLY ? SWARF_CONQUEROR_READ_REPORT : SWARF_CONQUEROR_READ_BAD;
  if (reply != SWARF_CONQUEROR_POSITION_REPLY)
    return SWARF_CONQUEROR_READ_BAD;
  self->reference = report->position;
  self->stage = SWARF_CONQUEROR_TRYING_PACKET;
  return SWARF_CONQUEROR_READ_SURVEYED;
}

/* Whether the bytes are one packet of that length, and nothing else. */
static gboolean read_both_ways (const guint8 *bytes, gsize n_bytes, guint n_packet_bytes, SwarfConquerorReport *big,
                                SwarfConquerorReport *little) {
  return n_bytes >= n_packet_bytes && is_all_chatter (bytes + n_packet_bytes, n_bytes - n_packet_bytes) &&
         swarf_conqueror_decode_packet (bytes, n_packet_bytes, TRUE, big) &&
         swarf_conqueror_decode_packet (bytes, n_packet_bytes, FALSE, little);
}

static gboolean matches_reference (const SwarfConquerorReader *self, const SwarfConquerorReport *report) {
  return memcmp (report->position.motor, self->reference.motor, SWARF_CONQUEROR_N_BASIC_MOTORS * sizeof (gint64)) == 0;
}

static gboolean adopt_packet (SwarfConquerorReader *self, const guint8 *bytes, gsize n_bytes, guint n_packet_bytes) {
  if (!read_both_ways (bytes, n_bytes, n_packet_bytes, &self->last_big, &self->last_little))
    return FALSE;
  gboolean may_be_big = matches_reference (self, &self->last_big);
  gboolean may_be_little = matches_reference (self, &self->last_little);
  if (!may_be_big && !may_be_little)
    return FALSE;
  if (may_be_big != may_be_little)
    self->order = may_be_big ? SWARF_CONQUEROR_BIG_ENDIAN : SWARF_CONQUEROR_LITTLE_ENDIAN;
  self->n_packet_bytes = n_packet_bytes;
  self->stage = SWARF_CONQUEROR_POLLING_PACKETS;
  return TRUE;
}

/* Only the silence after it shows that a packet is the shorter of the two that Ctrl-P may bring. */
static SwarfConquerorRead try_packet (SwarfConquerorReader *self, const guint8 *bytes, gsize n_bytes,
                                      gboolean is_late) {
  guint n_most_bytes = self->tries_wide ? SWARF_CONQUEROR_LONG_PACKET : SWARF_CONQUEROR_SHORT_PACKET;
  if (n_bytes < n_most_bytes && !is_late)
    return SWARF_CONQUEROR_READ_WAITING;
  if (adopt_packet (self, bytes, n_bytes, n_most_bytes) ||
      (self->tries_wide && adopt_packet (self, bytes, n_bytes, SWARF_CONQUEROR_WIDE_PACKET)))
    return SWARF_CONQUEROR_READ_SURVEYED;

  self->stage = SWARF_CONQUEROR_TAKING_REFERENCE;
  if (++self->n_tries == MAX_TRIES) {
    if (!self->tries_wide)
      self->stage = SWARF_CONQUEROR_POLLING_HEX;
    self->tries_wide = FALSE;
    self->n_tries = 0;
  }
  return SWARF_CONQUEROR_READ_BAD;
}

static gint64 measure_leap (const SwarfConquerorReport *from, const SwarfConquerorReport *to) {
  gint64 leap = llabs ((gint32)(to->handwheel - from->handwheel)) + llabs ((gint32)(to->ticks - from->ticks));
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    leap +=
        ABS (to->position.motor[i] - from->position.motor[i]) + ABS (to->encoders.motor[i] - from->encoders.motor[i]);
  return leap;
}

static void watch_for_order (SwarfConquerorReader *self, const SwarfConquerorReport *big,
                             const SwarfConquerorReport *little) {
  gint64 big_leap = measure_leap (&self->last_big, big), little_leap = measure_leap (&self->last_little, little);
  if (big_leap != little_leap)
    self->order = big_leap < little_leap ? SWARF_CONQUEROR_BIG_ENDIAN : SWARF_CONQUEROR_LITTLE_ENDIAN;
  self->last_big = *big;
  self->last_little = *little;
}

static SwarfConquerorRead take_packet (SwarfConquerorReader *self, const guint8 *bytes, gsize n_bytes, gboolean is_late,
                                       SwarfConquerorReport *report) {
  SwarfConquerorReport big, little;
  if (n_bytes < self->n_packet_bytes && !is_late)
    return SWARF_CONQUEROR_READ_WAITING;
  if (!read_both_ways (bytes, n_bytes, self->n_packet_bytes, &big, &little))
    return SWARF_CONQUEROR_READ_BAD;
  if (self->order == SWARF_CONQUEROR_ORDER_UNKNOWN)
    watch_for_order (self, &big, &little);
  *report = self->order == SWARF_CONQUEROR_BIG_ENDIAN ? big : little;

  /* Until the order is known, only what reads the same both ways is handed on. */
  if (self->order == SWARF_CONQUEROR_ORDER_UNKNOWN) {
    report->has_encoders &= swarf_steps_equal (&big.encoders, &little.encoders) && big.handwheel == little.handwheel;
    if (!swarf_steps_equal (&big.position, &little.position))
      report->n_motors = SWARF_CONQUEROR_N_BASIC_MOTORS;
  }
  return SWARF_CONQUEROR_READ_REPORT;
}

SwarfConquerorRead swarf_conqueror_reader_take (SwarfConquerorReader *self, const guint8 *bytes, gsize n_bytes,
                                                gboolean is_late, SwarfConquerorReport *report) {
  if (!swarf_conqueror_reader_expects_packet (self))
    return take_hex (self, bytes, n_bytes, is_late, report);
  for (; n_bytes > 0 && swarf_conqueror_is_chatter (*bytes); n_bytes--)
    bytes++;
  return self->stage == SWARF_CONQUEROR_TRYING_PACKET ? try_packet (self, bytes, n_bytes, is_late)
                                                      : take_packet (self, bytes, n_bytes, is_late, report);
}
