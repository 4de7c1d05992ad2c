/* swarf-ace-g3-codec.h: the ACE-G3's reports to values and back. No I/O, clock or state. */
#pragma once

#include "core/base/swarf-number.h"
#include "core/motion/swarf-joints.h"

#define SWARF_ACE_N_AXES 3
#define SWARF_ACE_REPORT_BYTES 64
#define SWARF_ACE_BUFFER_LINES 1000
/* The counters are taken to have 32 bits. */
#define SWARF_ACE_MAX_STEPS 2000000000

/* A reply does not say what it answers. All that tells one from another is its shape. */
typedef enum {
  SWARF_ACE_OK = 1 << 0,
  SWARF_ACE_ONE = 1 << 1, /* So many numbers. */
  SWARF_ACE_THREE = 1 << 2,
  SWARF_ACE_FOUR = 1 << 3,
  SWARF_ACE_SIX = 1 << 4, /* Or as many of them as fit in a report. */
  SWARF_ACE_ERROR = 1 << 5,
  SWARF_ACE_TEXT = 1 << 6,
  SWARF_ACE_ANY = (1 << 7) - 1,
} SwarfAceShape;

typedef enum {
  SWARF_ACE_IDLE = 0,
  SWARF_ACE_RUNNING = 1,
  SWARF_ACE_ERRORED = 3,
} SwarfAceState;

/* Of each number of M120. */
enum {
  SWARF_ACE_MINUS_LIMIT = 1 << 0,
  SWARF_ACE_HOME = 1 << 1,
  SWARF_ACE_PLUS_LIMIT = 1 << 2
};

typedef struct {
  SwarfAceShape shape;
  char text[SWARF_ACE_REPORT_BYTES + 1]; /* Trimmed, and all printable ASCII. */
  double numbers[6];                     /* Each is below 1e15 in size. */
  gboolean is_cut;                       /* It fills the report, so its last number cannot be trusted. */
} SwarfAceReply;

/* A whole report: at most 63 characters, padded with NULs. */
typedef struct {
  char text[SWARF_ACE_REPORT_BYTES];
} SwarfAceCommand;

typedef struct {
  guint head, tail;
  SwarfAceState state;
} SwarfAceBuffer;

/* How the card itself turns its G-code into steps. */
typedef struct {
  gboolean is_inch;
  double steps_per_unit[SWARF_ACE_N_AXES];
} SwarfAceScale;

SwarfAceReply swarf_ace_decode (const guint8 report[SWARF_ACE_REPORT_BYTES]);
/* Of M410. FALSE if a number is out of its range. */
gboolean swarf_ace_decode_buffer (const SwarfAceReply *reply, SwarfAceBuffer *buffer);
/* How many lines it is from one place of the card's ring on to another. */
guint swarf_ace_count_lines (guint from, guint to);

/* Empty if it does not fit: a command is never cut short. */
SwarfAceCommand swarf_ace_format (const char *format, ...) G_GNUC_PRINTF (1, 2);
double swarf_ace_get_steps_per_mm (const SwarfAceScale *scale, int axis);
/* The rest need a ratio of which this is true. */
gboolean swarf_ace_ratio_is_usable (double steps_per_unit);
/* A coordinate that the card turns into just that count, whether it rounds or truncates. */
SwarfNumberText swarf_ace_encode_coordinate (const SwarfAceScale *scale, int axis, gint64 steps);
SwarfNumberText swarf_ace_encode_speed (double units_per_s);
/* A G1 that takes that long, or a G4 if no motor steps. Being absolute, it moves nothing if it arrives again. */
SwarfAceCommand swarf_ace_encode_line (const SwarfAceScale *scale, const SwarfSteps *from, const SwarfSteps *to,
                                       gint64 time_us);
/* A G68. */
SwarfAceCommand swarf_ace_encode_position (const SwarfAceScale *scale, const SwarfSteps *steps);
