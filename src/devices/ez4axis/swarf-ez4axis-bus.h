/* swarf-ez4axis-bus.h: the host's turn-taking on a half-duplex bus. It sends queued requests one at a time, tries
 * again, and gives each reply to the request that it belongs to. Never sleeps. */
#pragma once

#include "core/machine/swarf-device.h"
#include "devices/ez4axis/swarf-ez4axis-codec.h"
#include "devices/transport/swarf-transport.h"

typedef struct _SwarfEz4axis SwarfEz4axis;

/* `reply` is NULL if the request went unanswered. A handler may queue requests, or clear the queue. */
typedef void (*SwarfEz4axisHandler) (SwarfEz4axis *driver, guint index, const SwarfEz4axisReply *reply);

typedef struct {
  char address;
  SwarfEz4axisShape shapes; /* That its reply may have; 0 if it gets none. */
  gboolean acts_once;       /* In OEM framing, however often the board receives it. */
  gboolean is_optional;     /* It is sent once, and may go unanswered. */
  gboolean is_routine;
  gboolean is_steady; /* Its answer seldom changes, so in DT framing it is believed once it has come twice. */
  guint baud;         /* If not 0, the port is first opened anew at this rate. */
  gint64 deaf_us;     /* How long the board is deaf afterwards. */
  SwarfEz4axisHandler handler;
  guint index; /* For the handler. */

  /* Private. */
  char *text, *heard;
  guint sequence;
  gint64 waited_us;
} SwarfEz4axisRequest;

typedef struct {
  SwarfTransport *transport;
  SwarfEz4axisFraming framing;
  guint baud;
  gint64 reply_delay_us;
  char home_address; /* Of a board that is known to be there. */
  SwarfEz4axis *driver;
  SwarfDevice *device;
  SwarfEz4axisHandler on_error; /* Gets each reply that holds an error, whichever request it belongs to. */

  /* For anyone to read. */
  char *last_command; /* The last that was sent and is no query, or NULL. */
  gboolean has_answered;

  /* Private. */
  GQueue requests;
  GByteArray *received;
  gboolean is_waiting; /* For the reply to the first request. */
  gint64 sent_us, deadline_us, free_us;
  SwarfEz4axisShape stale_shapes; /* Of the replies that may still be on their way. */
  guint8 sequences[SWARF_EZ4AXIS_N_ADDRESSES];
} SwarfEz4axisBus;

/* Once the first group of members is set. Takes over the transport. */
void swarf_ez4axis_bus_init (SwarfEz4axisBus *self);
void swarf_ez4axis_bus_clear (SwarfEz4axisBus *self);

void swarf_ez4axis_bus_queue (SwarfEz4axisBus *self, SwarfEz4axisRequest request, const char *text);
/* Drops all requests. Their handlers are not called. */
void swarf_ez4axis_bus_cancel (SwarfEz4axisBus *self);
gboolean swarf_ez4axis_bus_is_idle (const SwarfEz4axisBus *self);

/* Both return FALSE if the port fails. `silent_address` is that of a board that has stopped answering, or else 0. */
gboolean swarf_ez4axis_bus_listen (SwarfEz4axisBus *self, gint64 now_us, char *silent_address, GError **error);
gboolean swarf_ez4axis_bus_speak (SwarfEz4axisBus *self, gint64 now_us, GError **error);
/* Writes a frame out of turn. It must be one that gets no reply. */
void swarf_ez4axis_bus_shout (SwarfEz4axisBus *self, char address, const char *text);
