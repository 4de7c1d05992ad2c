/* swarf-scribe.h: writes the files of one job, in order and on a thread of its own, so that a slow disk never delays
 * the machine. It writes only plain files that lie directly in its folder, and follows no link. */
#pragma once

#include "core/path/swarf-op.h"

typedef struct _SwarfScribe SwarfScribe;

/* Makes the folder when it first writes. */
SwarfScribe *swarf_scribe_new (const char *folder);
/* Returns at once; what is still to be written gets written. */
void swarf_scribe_free (SwarfScribe *self);

/* Copies a SWARF_OP_WRITE. */
void swarf_scribe_write (SwarfScribe *self, const SwarfOp *op);
guint swarf_scribe_count_unwritten (SwarfScribe *self);
/* Nothing is written after a failure. It shows before the count goes down. */
gboolean swarf_scribe_has_failed (SwarfScribe *self);
SwarfDiagnostic *swarf_scribe_dup_failure (SwarfScribe *self);
