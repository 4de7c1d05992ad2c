/* swarf-run.h: one job or MDI line on a rig. It checks the job whole, streams it, and carries out each operation that
 * is not a move when the device gets there. */
#pragma once

#include "core/machine/swarf-rig.h"
#include "core/machine/swarf-status.h"

typedef struct _SwarfRun SwarfRun;

/* Copies the job, which is a preview. Borrows the rest: it keeps the job's part of the status up to date, follows its
 * overrides, and adds SwarfDiagnostic to the messages. */
SwarfRun *swarf_run_new (const SwarfJob *job, SwarfRig *rig, SwarfStatus *status, GQueue *messages);
void swarf_run_free (SwarfRun *self);

/* A bounded slice of work, `time_s` after the last. SWARF_OUTCOME_NONE until it is over and the rig has settled. */
SwarfOutcome swarf_run_tick (SwarfRun *self, double time_s);
void swarf_run_set_hold (SwarfRun *self, gboolean hold);
gboolean swarf_run_is_held (const SwarfRun *self);
/* Answers the dialog in the status. */
void swarf_run_reply (SwarfRun *self, gboolean is_ok, const double values[SWARF_MAX_DIALOG_FIELDS]);
void swarf_run_stop (SwarfRun *self);
