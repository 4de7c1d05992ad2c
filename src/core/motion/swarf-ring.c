#include "core/motion/swarf-ring.h"

#include <string.h>

#define FIRST_CAPACITY 16

void swarf_ring_init (SwarfRing *self, gsize item_size) {
  *self = (SwarfRing){ .items = g_malloc_n (FIRST_CAPACITY, item_size),
                       .item_size = (gint64)item_size,
                       .capacity = FIRST_CAPACITY };
}

void swarf_ring_clear (SwarfRing *self) {
  g_clear_pointer (&self->items, g_free);
}

static void make_room (SwarfRing *self) {
  if (swarf_ring_count (self) == self->capacity) {
    /* One more bit of the index now counts. With the items in both halves, each is found whatever that bit is. */
    gsize n_bytes = self->capacity * self->item_size;
    self->items = g_realloc_n (self->items, 2, n_bytes);
    memcpy (self->items + n_bytes, self->items, n_bytes);
    self->capacity *= 2;
  }
}

gpointer swarf_ring_append (SwarfRing *self) {
  make_room (self);
  return swarf_ring_get (self, self->end++);
}

gpointer swarf_ring_prepend (SwarfRing *self) {
  make_room (self);
  return swarf_ring_get (self, --self->first);
}
