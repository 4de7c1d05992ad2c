/* swarf-rehearsal.h: finds out how a job stands at its restart, and whether that can be trusted.
 *
 * The lines before are run again, with the offsets as they are now. That goes wrong if they depend on where the machine
 * stood at the top, or if they shift the offsets each time that they run. So they are tried once more from elsewhere,
 * and once more with the offsets that they leave. */
#pragma once

#include "core/gcode/swarf-interp.h"

typedef struct _SwarfRehearsal SwarfRehearsal;

/* Copies a preview job that has a restart. */
SwarfRehearsal *swarf_rehearsal_new (const SwarfJob *job);
void swarf_rehearsal_free (SwarfRehearsal *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfRehearsal, swarf_rehearsal_free)

/* At most one block. After DONE or FAILED it only says so again. */
SwarfStep swarf_rehearsal_step (SwarfRehearsal *self);
/* Both after DONE. The job is the one to run: it may have its G92 offset as it was at the outset. */
const SwarfEntry *swarf_rehearsal_get_entry (const SwarfRehearsal *self);
const SwarfJob *swarf_rehearsal_get_job (const SwarfRehearsal *self);
/* The last line before the restart that asks the operator, reads an input or runs a program; 0 if there is none. */
guint swarf_rehearsal_get_guessed_line (const SwarfRehearsal *self);
/* After FAILED. */
SwarfDiagnostic *swarf_rehearsal_dup_error (const SwarfRehearsal *self);
