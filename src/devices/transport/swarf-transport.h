/* swarf-transport.h: a stream of bytes to a card and back. No call waits or reads a clock. An implementation embeds
 * SwarfTransport as its first member; drivers use only the functions below. Errors are SWARF_ERROR_DEVICE. */
#pragma once

#include <glib.h>

/* A HID transport is sent, and receives, whole reports of this size, with no report id. Shorter ones are padded. */
#define SWARF_HID_REPORT_BYTES 64

typedef enum {
  SWARF_TRANSPORT_CLOSED,
  SWARF_TRANSPORT_OPENING,
  SWARF_TRANSPORT_OPEN,
} SwarfTransportState;

typedef struct _SwarfTransport SwarfTransport;

typedef struct {
  /* Called at each receive while it is opening. Returns the new state; closed comes with an error. */
  SwarfTransportState (*open) (SwarfTransport *self, gint64 now_us, GError **error);
  /* Both return the number of bytes, which may be 0, or -1 with an error if the link is lost. */
  gssize (*read) (SwarfTransport *self, gint64 now_us, guint8 *bytes, gsize n_bytes, GError **error);
  gssize (*write) (SwarfTransport *self, const guint8 *bytes, gsize n_bytes, GError **error);
  /* Undoes as much of open () as was done. Optional. */
  void (*close) (SwarfTransport *self);
  /* Frees what the implementation's own members hold. Optional. */
  void (*clear) (SwarfTransport *self);
} SwarfTransportClass;

struct _SwarfTransport {
  const SwarfTransportClass *class;
  char *name; /* The port, as the operator gave it. */
  SwarfTransportState state;
  guint baud; /* Of a serial port, which reads it on opening. A driver may change it before it opens the port anew. */
  gboolean is_hid;
  gboolean has_heard; /* Any byte, since it was opened. */
  GByteArray *unsent;
};

/* For implementations: a closed transport of `n_bytes` in all, zeroed past its SwarfTransport. */
gpointer swarf_transport_alloc (const SwarfTransportClass *class, gsize n_bytes, const char *name);
/* For implementations: explains the errno of an opening that failed, and returns FALSE. */
gboolean swarf_transport_fail_to_open (const SwarfTransport *self, int code, GError **error);
/* For implementations: sets the error of a link that broke, and returns -1. `reason` may be NULL. */
gssize swarf_transport_fail_lost (const SwarfTransport *self, const char *reason, GError **error);
void swarf_transport_free (SwarfTransport *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfTransport, swarf_transport_free)

/* Closes it if need be, and has the next receives open it. */
void swarf_transport_open (SwarfTransport *self);
/* Drops what is still unsent. */
void swarf_transport_close (SwarfTransport *self);
/* Goes on opening, and appends what has arrived. A failure closes the transport. */
gboolean swarf_transport_receive (SwarfTransport *self, gint64 now_us, GByteArray *received, GError **error);
/* Queues bytes, in order, for the next flush. A closed transport drops them. */
void swarf_transport_send (SwarfTransport *self, gconstpointer bytes, gsize n_bytes);
/* Writes as much of the queue as the port takes now. A failure closes the transport. */
gboolean swarf_transport_flush (SwarfTransport *self, GError **error);
/* For a driver whose card has never answered: says whether nothing came, or something that is not that card. */
char *swarf_transport_dup_silence_cause (const SwarfTransport *self, const char *card_name);
