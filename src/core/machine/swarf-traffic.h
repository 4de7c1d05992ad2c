/* swarf-traffic.h: the latest messages to and from the card, for the console. Counted; any thread may use it. */
#pragma once

#include <glib.h>

typedef enum {
  SWARF_TRAFFIC_TO_CARD = 0,
  SWARF_TRAFFIC_FROM_CARD = 1 << 0,
  SWARF_TRAFFIC_ROUTINE = 1 << 1, /* A poll or its reply. However many there are, they push out no other message. */
  SWARF_TRAFFIC_BINARY = 1 << 2,  /* Shown in hexadecimal. */
} SwarfTrafficFlags;

typedef struct {
  guint64 number; /* Goes up with each message, from 1. */
  SwarfTrafficFlags flags;
  char *text; /* One line of printable ASCII. */
} SwarfTrafficLine;

typedef struct _SwarfTraffic SwarfTraffic;

SwarfTraffic *swarf_traffic_new (void);
SwarfTraffic *swarf_traffic_ref (SwarfTraffic *self);
void swarf_traffic_unref (SwarfTraffic *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfTraffic, swarf_traffic_unref)

/* A long message is kept in part, and shown with dots at its end. */
void swarf_traffic_add (SwarfTraffic *self, SwarfTrafficFlags flags, gconstpointer bytes, gsize n_bytes);
/* SwarfTrafficLine, oldest first: those that are still kept and have a number above `after`. */
GArray *swarf_traffic_dup_lines (SwarfTraffic *self, guint64 after, gboolean with_routine);
