#include "devices/ports/swarf-replug.h"

struct _SwarfReplug {
  GPtrArray *last, *before_last; /* NULL until there have been so many. */
};

SwarfReplug *swarf_replug_new (void) {
  return g_new0 (SwarfReplug, 1);
}

void swarf_replug_free (SwarfReplug *self) {
  g_clear_pointer (&self->last, g_ptr_array_unref);
  g_clear_pointer (&self->before_last, g_ptr_array_unref);
  g_free (self);
}

static gboolean is_same_device (gconstpointer a, gconstpointer b) {
  const SwarfPort *first = a, *second = b;
  return g_str_equal (first->path, second->path) && first->usb_id.vendor == second->usb_id.vendor &&
         first->usb_id.product == second->usb_id.product;
}

static gboolean holds (GPtrArray *ports, const SwarfPort *port) {
  return g_ptr_array_find_with_equal_func (ports, port, is_same_device, NULL);
}

GPtrArray *swarf_replug_dup_arrivals (SwarfReplug *self, GPtrArray *ports) {
  GPtrArray *arrivals = g_ptr_array_new ();
  for (guint i = 0; i < ports->len && self->before_last != NULL; i++)
    if (holds (self->last, ports->pdata[i]) && !holds (self->before_last, ports->pdata[i]))
      g_ptr_array_add (arrivals, ports->pdata[i]);
  g_clear_pointer (&self->before_last, g_ptr_array_unref);
  self->before_last = self->last;
  self->last = g_ptr_array_ref (ports);
  return arrivals;
}
