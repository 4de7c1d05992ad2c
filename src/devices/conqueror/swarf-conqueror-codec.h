/* swarf-conqueror-codec.h: the bytes of Conqueror Design's cards to values and back. No I/O, clock or state. */
#pragma once

#include "core/motion/swarf-joints.h"
#include "core/path/swarf-modes.h"

#define SWARF_CONQUEROR_MOTOR_LETTERS "XYZUVW"
#define SWARF_CONQUEROR_N_BASIC_MOTORS 4 /* Only the reply to Ctrl-P has the others. */
#define SWARF_CONQUEROR_N_RELAYS 4
#define SWARF_CONQUEROR_NO_KEY 15
#define SWARF_CONQUEROR_MAX_STEPS 0x7FFFFF /* Positions are reported in 24 bits. */

/* The lengths of replies. */
#define SWARF_CONQUEROR_STATE_BYTES 34
#define SWARF_CONQUEROR_SHORT_PACKET 19
#define SWARF_CONQUEROR_WIDE_PACKET 26
#define SWARF_CONQUEROR_LONG_PACKET 59

/* These act at once, wherever they stand in the stream. */
#define SWARF_CONQUEROR_ASK_POSITION "@"
#define SWARF_CONQUEROR_ASK_STATE "\x02"
#define SWARF_CONQUEROR_ASK_FLAGS "\x03"
#define SWARF_CONQUEROR_ASK_SHORT_PACKET "\x04"
#define SWARF_CONQUEROR_ASK_WIDE_PACKET "\x10" /* Some firmware answers with the long one. */
#define SWARF_CONQUEROR_ECHO_ON "\x05"
#define SWARF_CONQUEROR_ECHO_OFF "\x0e"
#define SWARF_CONQUEROR_ESCAPE "\x1b"

/* These are lines, here with no carriage return: each waits its turn in the card's one buffer. */
#define SWARF_CONQUEROR_CLEAR_ERROR "EC"
#define SWARF_CONQUEROR_DISPLAY_OFF "D0"
#define SWARF_CONQUEROR_QUEUED_MODE "G5 P1"
#define SWARF_CONQUEROR_MOTORS_ON "M98"
#define SWARF_CONQUEROR_MOTORS_OFF "M99"
#define SWARF_CONQUEROR_SPINDLE_OFF "M5"
#define SWARF_CONQUEROR_COOLANT_ON "M8"
#define SWARF_CONQUEROR_COOLANT_OFF "M9"
#define SWARF_CONQUEROR_ALL_OFF "M30"
#define SWARF_CONQUEROR_MANUAL_MODE "MA"
#define SWARF_CONQUEROR_TELL_NAME "I0"
#define SWARF_CONQUEROR_TELL_FIRMWARE "I1"

/* Three bits: 6 and 7 have no meaning in the manual. */
typedef enum {
  SWARF_CONQUEROR_NO_ERROR,
  SWARF_CONQUEROR_STOPPED,
  SWARF_CONQUEROR_LIMIT_ERROR,
  SWARF_CONQUEROR_POWER_ON,
  SWARF_CONQUEROR_COMMAND_ERROR,
  SWARF_CONQUEROR_FEEDBACK_ERROR,
} SwarfConquerorError;

typedef struct {
  SwarfConquerorError error;
  gboolean emergency_stop, busy, has_queued_move, manual_mode, buffer_full;
  guint n_waiting; /* Commands; only in the reply to Ctrl-C, which has nothing below. */

  guint n_motors; /* That `position` holds. */
  SwarfSteps position;
  guint key_code;
  guint buttons; /* A bit for each of the two that is down. */

  /* Not in the reply to "@". */
  gboolean spindle_on, coolant_on, motors_on;
  guint spindle_level; /* From 0 to 255. */
  guint relays;        /* A bit for each, from relay 1. */

  gboolean has_limits; /* In every packet. */
  guint limit_levels;  /* From bit 0: X+, X-, Y+, Y-, Z+, Z-. */

  gboolean has_encoders; /* In the long packet, as is all below. */
  SwarfSteps encoders;
  guint32 handwheel, ticks;
  guint override_percent;
} SwarfConquerorReport;

typedef enum {
  SWARF_CONQUEROR_NEED_MORE,
  SWARF_CONQUEROR_CORRUPT,
  SWARF_CONQUEROR_STATE_REPLY,
  SWARF_CONQUEROR_POSITION_REPLY,
  SWARF_CONQUEROR_FLAGS_REPLY,
} SwarfConquerorDecode;

/* What the numbers in commands mean. */
typedef struct {
  double steps_per_mm[SWARF_N_MOTORS]; /* 0 for a motor that the machine lacks. */
  gboolean takes_steps;
  double max_rpm;
} SwarfConquerorUnits;

/* Reads the first hexadecimal reply, and says how many bytes are done with: 0 only for SWARF_CONQUEROR_NEED_MORE. */
SwarfConquerorDecode swarf_conqueror_decode (const guint8 *bytes, gsize n_bytes, SwarfConquerorReport *report,
                                             gsize *n_used);
/* Reads exactly one binary reply. Fails on a wrong length, start byte or checksum. */
gboolean swarf_conqueror_decode_packet (const guint8 *bytes, gsize n_bytes, gboolean is_big_endian,
                                        SwarfConquerorReport *report);
/* A prompt, flow control or the echo of a control character: it may come at any time, and means nothing. */
gboolean swarf_conqueror_is_chatter (guint8 byte);
/* A reply in words, as lines of printable ASCII with no prompts or blank lines. */
char *swarf_conqueror_decode_text (const guint8 *bytes, gsize n_bytes);
/* The value in the reply to a P command: its last number. NULL if it has none. */
char *swarf_conqueror_decode_parameter (const char *text);

/* Each gives a line with no carriage return. A move names all the machine's motors, and takes `time_s` but for its
 * ramps; one with `turns` above 0 keeps step with the spindle instead. */
char *swarf_conqueror_encode_move (const SwarfConquerorUnits *units, const SwarfSteps *from, const SwarfSteps *to,
                                   double time_s, double turns);
char *swarf_conqueror_encode_spindle (const SwarfConquerorUnits *units, const SwarfSpindle *spindle);
char *swarf_conqueror_encode_relay (guint number, gboolean is_on);
/* `motors` has a bit for each. */
char *swarf_conqueror_encode_home (guint motors);

static inline gboolean swarf_conqueror_report_is_idle (const SwarfConquerorReport *self) {
  return !self->busy && !self->has_queued_move && !self->buffer_full;
}
