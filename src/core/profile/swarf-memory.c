#include "core/profile/swarf-memory.h"

SwarfMemory *swarf_memory_copy (const SwarfMemory *self) {
  SwarfMemory *copy = g_atomic_rc_box_new0 (SwarfMemory);
  if (self != NULL)
    *copy = *self;
  copy->named = swarf_names_new ();
  if (self == NULL)
    return copy;
  GHashTableIter iter;
  g_hash_table_iter_init (&iter, self->named);
  for (gpointer name, value; g_hash_table_iter_next (&iter, &name, &value);)
    swarf_names_set (copy->named, name, *(double *)value);
  return copy;
}

SwarfMemory *swarf_memory_ref (SwarfMemory *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear (gpointer data) {
  g_hash_table_unref (((SwarfMemory *)data)->named);
}

void swarf_memory_unref (SwarfMemory *self) {
  g_atomic_rc_box_release_full (self, clear);
}

GHashTable *swarf_names_new (void) {
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

void swarf_names_set (GHashTable *self, const char *name, double value) {
  double *slot = g_hash_table_lookup (self, name);
  if (slot != NULL)
    *slot = value;
  else
    g_hash_table_insert (self, g_strdup (name), g_memdup2 (&value, sizeof value));
}
