/* swarf-toad4-serial-codec.h: the frames of firmware 1.5, to values and back. No I/O, clock or state. */
#pragma once

#include <glib.h>

#define SWARF_TOAD4_SERIAL_MOTORS 4
#define SWARF_TOAD4_SERIAL_TICK_HZ 11718.75
#define SWARF_TOAD4_MAX_REQUEST_BYTES 30
#define SWARF_TOAD4_MAX_REPLY_BYTES 48
#define SWARF_TOAD4_FRAMING_BYTES 2
#define SWARF_TOAD4_VERSION_BYTES 16

typedef enum {
  SWARF_TOAD4_MOVE = 1,
  SWARF_TOAD4_RESET_QUEUE = 8,
  SWARF_TOAD4_ENABLE_QUEUE = 9,
  SWARF_TOAD4_GET_QUEUE = 10,
  SWARF_TOAD4_GET_STATE = 11,
  SWARF_TOAD4_SET_MODE = 12,
  SWARF_TOAD4_GET_POSITION = 16,
  SWARF_TOAD4_GET_VERSION = 17,
  SWARF_TOAD4_ARM_PROBE = 18,
  SWARF_TOAD4_GET_CONTACT = 19,
  SWARF_TOAD4_CONFIGURE_PROBE = 20,
  SWARF_TOAD4_SET_OUTPUT = 21,
  SWARF_TOAD4_GET_INPUT = 22,
} SwarfToad4Command;

typedef enum {
  SWARF_TOAD4_OUTPUT_FORWARD,
  SWARF_TOAD4_OUTPUT_REVERSE,
  SWARF_TOAD4_OUTPUT_PWM,
  SWARF_TOAD4_OUTPUT_COOLANT,
} SwarfToad4Output;

#define SWARF_TOAD4_PROBE_INPUT 16
#define SWARF_TOAD4_STATE_STOPPED 0
#define SWARF_TOAD4_STATE_READY 2 /* In all above it the motor moves. */

/* The payload of one frame. All zeros is empty. */
typedef struct {
  guint8 bytes[SWARF_TOAD4_MAX_REQUEST_BYTES];
  guint n_bytes;
  guint n_reply_bytes; /* Of the payload that answers it. */
} SwarfToad4Request;

typedef struct {
  int major, minor, fix;
} SwarfToad4Version;

/* What a request did not ask for is 0. */
typedef struct {
  guint8 failure; /* The first result that is not 0. Nothing after it is read. */
  guint8 state[SWARF_TOAD4_SERIAL_MOTORS], n_queued[SWARF_TOAD4_SERIAL_MOTORS];
  gint32 position[SWARF_TOAD4_SERIAL_MOTORS], contact[SWARF_TOAD4_SERIAL_MOTORS];
  gboolean probe_has_triggered;
  guint home_levels; /* A bit for each motor. */
  gboolean probe_is_high;
  char version[SWARF_TOAD4_VERSION_BYTES + 1];
} SwarfToad4Reply;

typedef enum {
  SWARF_TOAD4_FRAME_WHOLE,
  SWARF_TOAD4_FRAME_CUT_SHORT,
  SWARF_TOAD4_FRAME_NONE,
} SwarfToad4Framing;

/* `arguments` has as many bytes as the command takes. Returns FALSE, adding nothing, if it does not fit. */
gboolean swarf_toad4_request_add (SwarfToad4Request *self, SwarfToad4Command command, int motor,
                                  const guint8 *arguments);
/* The speed is one at which the move takes at most `time_s`, and at most one that leaves DIR the time to change. */
void swarf_toad4_request_add_move (SwarfToad4Request *self, int motor, int n_steps, double time_s);
/* Takes a payload or a whole frame. Fails unless it is a series of whole commands to motors that exist. */
gboolean swarf_toad4_request_parse (SwarfToad4Request *self, const guint8 *bytes, gsize n_bytes);
/* Returns the length of the frame. */
gsize swarf_toad4_request_frame (const SwarfToad4Request *self,
                                 guint8 frame[SWARF_TOAD4_MAX_REQUEST_BYTES + SWARF_TOAD4_FRAMING_BYTES]);

/* Looks for a frame at the very start. Its payload begins at the second byte. */
SwarfToad4Framing swarf_toad4_find_frame (const guint8 *bytes, gsize n_bytes, guint *n_payload_bytes);
/* The payload has the request's `n_reply_bytes`. */
SwarfToad4Reply swarf_toad4_reply_decode (const SwarfToad4Request *request, const guint8 *payload);
/* Reads "1.5.7-4". */
gboolean swarf_toad4_version_parse (const char *text, SwarfToad4Version *version);
