/* swarf-conqueror-reader.h: chooses the query that a Conqueror card is polled with, and reads its replies.
 *
 * Every card answers Ctrl-B, but only the binary replies have a checksum. Their byte order is not published, and the
 * length of one depends on the firmware. So a survey, made at rest, compares a binary reply with the reply to "@".
 * Where the position reads the same both ways, as zero does, the first count that changes settles the order: read the
 * wrong way round, it would have leapt. No I/O, no clock. */
#pragma once

#include "core/profile/swarf-profile.h"
#include "devices/conqueror/swarf-conqueror-codec.h"

typedef enum {
  SWARF_CONQUEROR_READ_WAITING,
  SWARF_CONQUEROR_READ_BAD,
  SWARF_CONQUEROR_READ_SURVEYED, /* A good reply, but only of use to the survey. */
  SWARF_CONQUEROR_READ_REPORT,
} SwarfConquerorRead;

typedef enum {
  SWARF_CONQUEROR_POLLING_HEX,
  SWARF_CONQUEROR_TAKING_REFERENCE,
  SWARF_CONQUEROR_TRYING_PACKET,
  SWARF_CONQUEROR_POLLING_PACKETS,
} SwarfConquerorStage;

typedef struct {
  guint n_packet_bytes; /* 0 while the hexadecimal query is used. */
  SwarfConquerorOrder order;

  /* Private. */
  gboolean may_use_packets, wants_wide, tries_wide;
  SwarfConquerorStage stage;
  guint n_tries;
  SwarfSteps reference;
  SwarfConquerorReport last_big, last_little;
} SwarfConquerorReader;

void swarf_conqueror_reader_init (SwarfConquerorReader *self, const SwarfProfile *profile);
/* Goes back to Ctrl-B. */
void swarf_conqueror_reader_restart (SwarfConquerorReader *self);
/* There are no reports until it is over. A query that the card does not know may be left in its buffer. */
void swarf_conqueror_reader_begin_survey (SwarfConquerorReader *self);

const char *swarf_conqueror_reader_get_query (const SwarfConquerorReader *self);
gboolean swarf_conqueror_reader_expects_packet (const SwarfConquerorReader *self);
/* Given all that has arrived since the query. With `is_late` no more will, and it does not go on waiting. */
SwarfConquerorRead swarf_conqueror_reader_take (SwarfConquerorReader *self, const guint8 *bytes, gsize n_bytes,
                                                gboolean is_late, SwarfConquerorReport *report);
