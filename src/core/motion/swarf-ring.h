/* swarf-ring.h: a queue of equal items, each of which keeps its index for as long as it is queued. */
#pragma once

#include <glib.h>

typedef struct {
  gint64 first, end; /* The items are first to end - 1. Raise `first` or lower `end` to drop some. */

  /* Private. */
  char *items;
  gint64 item_size;
  gint64 capacity; /* A power of two. */
} SwarfRing;

void swarf_ring_init (SwarfRing *self, gsize item_size);
void swarf_ring_clear (SwarfRing *self);
/* Both return the new item, for the caller to fill. Pointers to other items go stale. */
gpointer swarf_ring_append (SwarfRing *self);
gpointer swarf_ring_prepend (SwarfRing *self);

static inline gpointer swarf_ring_get (const SwarfRing *self, gint64 index) {
  return self->items + (index & (self->capacity - 1)) * self->item_size;
}

static inline gint64 swarf_ring_count (const SwarfRing *self) {
  return self->end - self->first;
}
