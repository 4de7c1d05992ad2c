/* swarf-grbl-codec.h: the lines of Grbl 1.1, grblHAL and FluidNC, to values and back. No I/O, clock or state. */
#pragma once

#include "core/base/swarf-point.h"

#define SWARF_GRBL_MAX_LINE 79 /* Characters, without the newline. */
#define SWARF_GRBL_DECIMALS 4  /* Of the lengths that are sent. */

/* These act at once, wherever they stand, and get no answer. */
typedef enum {
  SWARF_GRBL_RESET = 0x18,
  SWARF_GRBL_HOLD = '!',
  SWARF_GRBL_POLL = '?',
  SWARF_GRBL_RESUME = '~',
  SWARF_GRBL_CANCEL_JOG = 0x85,
  SWARF_GRBL_FEED_100 = 0x90,
  SWARF_GRBL_FEED_UP_10,
  SWARF_GRBL_FEED_DOWN_10,
  SWARF_GRBL_FEED_UP_1,
  SWARF_GRBL_FEED_DOWN_1,
  SWARF_GRBL_SPINDLE_100 = 0x99,
  SWARF_GRBL_TOGGLE_FLOOD = 0xA0,
  SWARF_GRBL_TOGGLE_MIST,
} SwarfGrblRealtime;

typedef enum {
  SWARF_GRBL_IDLE,
  SWARF_GRBL_RUN,
  SWARF_GRBL_JOG,
  SWARF_GRBL_BRAKING, /* Hold:1 */
  SWARF_GRBL_HELD,    /* Hold:0 */
  SWARF_GRBL_HOMING,
  SWARF_GRBL_LOCKED, /* Alarm */
  SWARF_GRBL_DOOR,
  SWARF_GRBL_STARTING,
  SWARF_GRBL_ASIDE, /* Check, Sleep or Tool: only a reset brings it back to work. */
} SwarfGrblState;

/* Lengths and feeds are in the board's units of report. */
typedef struct {
  SwarfGrblState state;
  guint n_axes;
  SwarfPoint position, offset;
  gboolean is_work_position, has_offset;
  double feed_per_minute;
  int feed_percent, spindle_percent; /* 0 if the report leaves them out. */
  guint limits;                      /* A bit for each axis. */
  gboolean has_flood, has_mist;      /* Known only along with the overrides. */
  gboolean probe_touches;
  gboolean is_estopped, is_reset_pressed; /* Only grblHAL has an input for the first. */
} SwarfGrblReport;

typedef enum {
  SWARF_GRBL_TEXT, /* Anything else, a damaged line included. */
  SWARF_GRBL_OK,
  SWARF_GRBL_ERROR,
  SWARF_GRBL_ALARM,
  SWARF_GRBL_BANNER,
  SWARF_GRBL_REPORT,
  SWARF_GRBL_CONTACT, /* The result of a probing move that found what it sought. */
} SwarfGrblMessageKind;

typedef struct {
  SwarfGrblMessageKind kind;
  int code;               /* Of an error or an alarm; 0 if it was given in words. */
  SwarfGrblReport report; /* A contact has only the position. */
} SwarfGrblMessage;

/* One line from the board, without its ending. */
SwarfGrblMessage swarf_grbl_decode (const char *line);

typedef enum {
  SWARF_GRBL_CUT,
  SWARF_GRBL_JOG_MOVE,
  SWARF_GRBL_SEEK_TOUCH,
  SWARF_GRBL_SEEK_RELEASE,
} SwarfGrblMotion;

typedef struct {
  SwarfGrblMotion motion;
  gboolean is_absolute; /* In machine coordinates. Not for probing. Otherwise it is the step from `from`. */
  guint axes;           /* A bit for each that the line may name. */
  SwarfPoint from, to;
  double feed_mm_s; /* 0 keeps the last. */
  gboolean has_power;
  double power;
} SwarfGrblMove;

/* Without a newline. Both ends are rounded before they are subtracted, so steps add up to no error. */
char *swarf_grbl_encode_move (const SwarfGrblMove *move);
/* The byte that takes the feed override towards `wanted_percent` without passing it. Updates `percent`. */
SwarfGrblRealtime swarf_grbl_step_override (int *percent, int wanted_percent);
/* Whether it is one line, short enough, with no realtime byte in it. */
gboolean swarf_grbl_is_plain_line (const char *line);
/* Whether the line may write to the EEPROM, during which the board loses what it is sent. */
gboolean swarf_grbl_may_store (const char *line);
