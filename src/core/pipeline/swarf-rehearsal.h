/* swarf-rehearsal.h: finds out how a job stands at its restart, and whether that can be trusted.
 *
 * The lines before are run again, with the offsets as they are now. That goes wrong if the place of the restart depends
 * on where the machine stood at the top, on an offset that they shift each time that they run, or on one that they have
 * overwritten since. So they are tried again with each of those changed. */
#pragma once

#include "core/gcode/swarf-interp.h"

typedef struct _SwarfRehearsal SwarfRehearsal;

/* Copies a preview job that has a restart. */
SwarfRehearsal *swarf_rehearsal_new (const SwarfJob *job);
void swarf_rehearsal_free (SwarfRehearsal *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfRehearsal, swarf_rehearsal_free)

/* At most one block. After DONE or FAILED it only says so again. */
SwarfStep swarf_rehearsal_step (SwarfRehearsal *self);
/* Both after DONE. */
const SwarfEntry *swarf_rehearsal_get_entry (const SwarfRehearsal *self);
const SwarfJob *swarf_rehearsal_get_job (const SwarfRehearsal *self);
/* The last line before the restart that asks the operator, reads an input or runs a program; 0 if there is none. */
guint swarf_rehearsal_get_guessed_line (const SwarfRehearsal *self);
/* After FAILED. */
SwarfDiagnostic *swarf_rehearsal_dup_error (const SwarfRehearsal *self);
