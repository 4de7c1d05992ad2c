#include "core/machine/swarf-traffic.h"

#include <string.h>

#define N_KEPT 512
#define MAX_BYTES 160

typedef struct {
  guint64 number;
  SwarfTrafficFlags flags;
  guint n_bytes; /* Of the whole message. */
  guint8 bytes[MAX_BYTES];
} Message;

typedef struct {
  Message messages[N_KEPT];
  guint64 n_added;
} Ring;

struct _SwarfTraffic {
  GMutex lock;
  Ring notable, routine;
};

SwarfTraffic *swarf_traffic_new (void) {
  SwarfTraffic *self = g_atomic_rc_box_new0 (SwarfTraffic);
  g_mutex_init (&self->lock);
  return self;
}

SwarfTraffic *swarf_traffic_ref (SwarfTraffic *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear_traffic (gpointer self) {
  g_mutex_clear (&((SwarfTraffic *)self)->lock);
}

void swarf_traffic_unref (SwarfTraffic *self) {
  g_atomic_rc_box_release_full (self, clear_traffic);
}

void swarf_traffic_add (SwarfTraffic *self, SwarfTrafficFlags flags, gconstpointer bytes, gsize n_bytes) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  Ring *ring = flags & SWARF_TRAFFIC_ROUTINE ? &self->routine : &self->notable;
  Message *message = &ring->messages[ring->n_added++ % N_KEPT];
  message->number = self->notable.n_added + self->routine.n_added;
  message->flags = flags;
  message->n_bytes = (guint)MIN (n_bytes, G_MAXUINT);
  memcpy (message->bytes, bytes, MIN (n_bytes, MAX_BYTES));
}

static char *dup_text (const Message *message) {
  GString *text = g_string_new (NULL);
  guint n_shown = MIN (message->n_bytes, MAX_BYTES);
  gboolean is_binary = (message->flags & SWARF_TRAFFIC_BINARY) != 0;
  while (!is_binary && n_shown > 1 && (message->bytes[n_shown - 1] == '\r' || message->bytes[n_shown - 1] == '\n'))
    n_shown--;
  for (guint i = 0; i < n_shown; i++) {
    guint8 byte = message->bytes[i];
    if (is_binary)
      g_string_append_printf (text, i > 0 ? " %02X" : "%02X", byte);
    else if (g_ascii_isprint (byte))
      g_string_append_c (text, (char)byte);
    else
      g_string_append_printf (text, "\\x%02X", byte);
  }
  if (message->n_bytes > MAX_BYTES)
    g_string_append (text, "...");
  return g_string_free (text, FALSE);
}

static void copy_newer (const Ring *ring, guint64 after, GArray *messages) {
  for (guint64 i = ring->n_added - MIN (ring->n_added, N_KEPT); i < ring->n_added; i++)
    if (ring->messages[i % N_KEPT].number > after)
      g_array_append_val (messages, ring->messages[i % N_KEPT]);
}

static int compare_numbers (gconstpointer a, gconstpointer b) {
  return ((const Message *)a)->number < ((const Message *)b)->number ? -1 : 1;
}

static void clear_line (gpointer line) {
  g_free (((SwarfTrafficLine *)line)->text);
}

GArray *swarf_traffic_dup_lines (SwarfTraffic *self, guint64 after, gboolean with_routine) {
  /* The text is made outside the lock, for which the worker may be waiting. */
  g_autoptr (GArray) messages = g_array_new (FALSE, FALSE, sizeof (Message));
  g_mutex_lock (&self->lock);
  copy_newer (&self->notable, after, messages);
  if (with_routine)
    copy_newer (&self->routine, after, messages);
  g_mutex_unlock (&self->lock);

  g_array_sort (messages, compare_numbers);
  GArray *lines = g_array_sized_new (FALSE, FALSE, sizeof (SwarfTrafficLine), messages->len);
  g_array_set_clear_func (lines, clear_line);
  for (guint i = 0; i < messages->len; i++) {
    const Message *message = &g_array_index (messages, Message, i);
    SwarfTrafficLine line = { message->number, message->flags, dup_text (message) };
    g_array_append_val (lines, line);
  }
  return lines;
}
