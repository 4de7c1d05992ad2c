/* swarf-ez4axis-codec.h: the DT and OEM frames of AllMotion's bus, to values and back. No I/O, clock or state. */
#pragma once

#include "core/profile/cards/swarf-ez4axis-settings.h"

#define SWARF_EZ4AXIS_MAX_TEXT 256
#define SWARF_EZ4AXIS_MAX_FRAME (SWARF_EZ4AXIS_MAX_TEXT + 5)
#define SWARF_EZ4AXIS_MAX_COMMANDS 25
#define SWARF_EZ4AXIS_N_ADDRESSES 16
#define SWARF_EZ4AXIS_ALL_BOARDS '_'
#define SWARF_EZ4AXIS_BOARD_MOTORS 4
#define SWARF_EZ4AXIS_MAX_V 59900
#define SWARF_EZ4AXIS_MAX_L 64999
/* The microsteps/s² that L1 stands for. */
#define SWARF_EZ4AXIS_L_UNIT (100000000.0 / 65536.0)
#define SWARF_EZ4AXIS_COUNTS_PER_VOLT (16368.0 / 3.3)

typedef enum {
  SWARF_EZ4AXIS_NO_ERROR = 0,
  SWARF_EZ4AXIS_INIT_ERROR = 1,
  SWARF_EZ4AXIS_BAD_COMMAND = 2,
  SWARF_EZ4AXIS_BAD_OPERAND = 3,
  SWARF_EZ4AXIS_COMMUNICATIONS_ERROR = 5,
  SWARF_EZ4AXIS_NOT_INITIALISED = 7,
  SWARF_EZ4AXIS_OVERLOAD = 9,
  SWARF_EZ4AXIS_MOVE_NOT_ALLOWED = 11,
  SWARF_EZ4AXIS_OVERFLOW = 15,
} SwarfEz4axisError;

/* A reply names neither its board nor its request, so the look of its data is all that tells it from another. */
typedef enum {
  SWARF_EZ4AXIS_EMPTY = 1 << 0,
  SWARF_EZ4AXIS_ONE_NUMBER = 1 << 1,
  SWARF_EZ4AXIS_TWO_NUMBERS = 1 << 2,
  SWARF_EZ4AXIS_FOUR_NUMBERS = 1 << 3,
  SWARF_EZ4AXIS_TEXT = 1 << 4,
  SWARF_EZ4AXIS_ANY_SHAPE = (1 << 5) - 1,
} SwarfEz4axisShape;

typedef struct {
  gboolean is_ready;
  SwarfEz4axisError error; /* Perhaps of the command before. */
  SwarfEz4axisShape shape;
  char text[SWARF_EZ4AXIS_MAX_TEXT + 1]; /* Printable ASCII. */
  gint64 numbers[SWARF_EZ4AXIS_BOARD_MOTORS];
} SwarfEz4axisReply;

/* Both take a board's number, 1 to 16. No board answers its bank, which it shares with one neighbour. */
char swarf_ez4axis_encode_address (int board);
char swarf_ez4axis_encode_bank (int board);

/* Returns the frame's length. Only OEM has a `sequence`, 1 to 7. A board ignores a frame that `is_repeat` if it has
 * the number of the one before. */
gsize swarf_ez4axis_encode (SwarfEz4axisFraming framing, char address, guint sequence, gboolean is_repeat,
                            const char *text, guint8 frame[SWARF_EZ4AXIS_MAX_FRAME]);
/* Looks for the first sound reply. Either way, the first `n_used` bytes are of no more use. */
gboolean swarf_ez4axis_decode (SwarfEz4axisFraming framing, const guint8 *bytes, gsize n_bytes,
                               SwarfEz4axisReply *reply, gsize *n_used);

/* Appends a command in the comma form, with a value for each of the `n_fields` motors that has a bit in `motors`. */
void swarf_ez4axis_append_command (GString *text, char letter, const gint64 *values, guint motors, guint n_fields);
guint swarf_ez4axis_count_commands (const char *text);
/* The firmware's version in hundredths from the reply to &, or 0 if that is no AllMotion board's. */
guint swarf_ez4axis_parse_version (const char *identity);
