/* swarf-terms.h: what the readers of swarf-edits.h share. A term is "X12.5" or "name=value". */
#pragma once

#include "core/setup/swarf-edits.h"

/* Of a position or an offset, in mm or degrees. */
#define SWARF_MAX_TYPED_SIZE 1e6

typedef struct {
  const char *whole;
  char name[24];
  const char *value;
} SwarfTerm;

/* Splits at blanks. No term is empty, but there may be none. */
GStrv swarf_terms_split (const char *text);
/* Borrows the text. */
SwarfTerm swarf_term_read (const char *text);
gboolean swarf_term_is (const SwarfTerm *self, const char *name);
/* The axis that it names, or -1. */
int swarf_term_get_axis (const SwarfTerm *self);
gboolean swarf_term_get_number (const SwarfTerm *self, double *value, GError **error);
/* "3" or "T3". */
gboolean swarf_terms_read_tool (const char *text, guint min, guint *number, GError **error);

/* Copies `data`. Returns TRUE. */
gboolean swarf_request_set_edit (SwarfRequest *self, SwarfWorkEdit apply, gconstpointer data, gsize size);
