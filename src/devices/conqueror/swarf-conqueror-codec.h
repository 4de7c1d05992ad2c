/* swarf-conqueror-codec.h: the bytes of Conqueror Design's cards to values and back. No I/O, clock or state. */
#pragma once

#include "core/motion/swarf-joints.h"
#include "core/path/swarf-modes.h"

#define SWARF_CONQUEROR_BAUD 115200
#define SWARF_CONQUEROR_N_MOTORS 4
#define SWARF_CONQUEROR_MAX_STEPS 0x7FFFFF /* Positions are reported in 24 bits. */

/* These act at once, wherever they stand in the stream. */
#define SWARF_CONQUEROR_ASK_STATE "\x02"
#define SWARF_CONQUEROR_ASK_FLAGS "\x03"
#define SWARF_CONQUEROR_ECHO_OFF "\x0e"
#define SWARF_CONQUEROR_ESCAPE "\x1b"

/* These are lines: each waits its turn in the card's one buffer. */
#define SWARF_CONQUEROR_CLEAR_ERROR "EC\r"
#define SWARF_CONQUEROR_DISPLAY_OFF "D0\r"
#define SWARF_CONQUEROR_QUEUED_MODE "G5 P1\r"
#define SWARF_CONQUEROR_MOTORS_ON "M98\r"
#define SWARF_CONQUEROR_SPINDLE_OFF "M5\r"
#define SWARF_CONQUEROR_COOLANT_ON "M8\r"
#define SWARF_CONQUEROR_COOLANT_OFF "M9\r"
#define SWARF_CONQUEROR_ALL_OFF "M30\r"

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
  /* Only in the reply to SWARF_CONQUEROR_ASK_STATE. */
  SwarfSteps position;
  gboolean spindle_on, coolant_on;
} SwarfConquerorReport;

typedef enum {
  SWARF_CONQUEROR_NEED_MORE,
  SWARF_CONQUEROR_CORRUPT,
  SWARF_CONQUEROR_STATE_REPLY,
  SWARF_CONQUEROR_FLAGS_REPLY,
} SwarfConquerorDecode;

/* Reads the first reply, and says how many bytes are done with: 0 only for SWARF_CONQUEROR_NEED_MORE. */
SwarfConquerorDecode swarf_conqueror_decode (const guint8 *bytes, gsize n_bytes, SwarfConquerorReport *report,
                                             gsize *n_used);

/* A line that names each motor whose `steps_per_mm` is above 0. The feed is that of the axis that goes furthest. */
char *swarf_conqueror_encode_move (const SwarfSteps *target, const double steps_per_mm[SWARF_CONQUEROR_N_MOTORS],
                                   double feed_mm_s);
char *swarf_conqueror_encode_spindle (const SwarfSpindle *spindle);

static inline gboolean swarf_conqueror_report_is_idle (const SwarfConquerorReport *self) {
  return !self->busy && !self->has_queued_move && !self->buffer_full;
}
