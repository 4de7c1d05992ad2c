/* swarf-glimpse.h: a program's parameters as they were after one of its lines, for the operator to watch while the
 * interpreter is far ahead. Counted and immutable, so any thread may read it. */
#pragma once

#include <glib.h>

typedef struct _SwarfContext SwarfContext;
typedef struct _SwarfGlimpse SwarfGlimpse;

/* NULL if nothing has changed since `last`, which may be NULL and is of the same job. */
SwarfGlimpse *swarf_context_take_glimpse (SwarfContext *context, const SwarfGlimpse *last);
SwarfGlimpse *swarf_glimpse_ref (SwarfGlimpse *self);
void swarf_glimpse_unref (SwarfGlimpse *self);

/* How many values it holds. */
guint swarf_glimpse_measure (const SwarfGlimpse *self);
/* Makes the parameters of a context, which is only to be read, those of the glimpse. */
void swarf_glimpse_restore (const SwarfGlimpse *self, SwarfContext *context);
