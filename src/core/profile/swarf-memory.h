/* swarf-memory.h: the values of a program's own parameters. What one job or typed line leaves in them, the next finds;
 * only those of the kept range are stored, by SwarfWorkState. Counted and, once shared, never changed. */
#pragma once

#include <glib.h>

#define SWARF_LAST_PARAMETER 10320
#define SWARF_FIRST_KEPT_PARAMETER 4000
#define SWARF_N_KEPT_PARAMETERS 1000

typedef struct {
  double numbered[SWARF_LAST_PARAMETER + 1];
  GHashTable *named;     /* From swarf_names_new (). */
  guint set_up_checksum; /* Of the macro files whose set-up has run on these values. */
} SwarfMemory;

/* With NULL, an empty one. */
SwarfMemory *swarf_memory_copy (const SwarfMemory *self);
SwarfMemory *swarf_memory_ref (SwarfMemory *self);
void swarf_memory_unref (SwarfMemory *self);

/* A table from names to doubles that owns both. */
GHashTable *swarf_names_new (void);
void swarf_names_set (GHashTable *self, const char *name, double value);
