/* swarf-run.h: one job, MDI line or script on a rig. It checks it whole, streams it, and carries out each operation
 * that is not a move when the device gets there. */
#pragma once

#include "core/machine/swarf-rig.h"
#include "core/machine/swarf-status.h"
#include "core/machine/swarf-tape.h"

typedef enum {
  SWARF_RUN_MAIN,
  SWARF_RUN_ASIDE,    /* It leaves the place, the progress and the outcome in the status to another. */
  SWARF_RUN_TAKEOVER, /* A held job, rebuilt: aside while it is checked, and then the main one. */
} SwarfRunRole;

typedef struct _SwarfRun SwarfRun;

/* Copies the job, which is a preview. Borrows the rest: it keeps the job's part of the status up to date, follows its
 * overrides and options, and adds SwarfDiagnostic to the messages. */
SwarfRun *swarf_run_new (const SwarfJob *job, SwarfRunRole role, SwarfRig *rig, SwarfStatus *status, GQueue *messages);
void swarf_run_free (SwarfRun *self);

/* A bounded slice of work, `time_s` after the last. SWARF_OUTCOME_NONE until it is over and the rig has settled. */
SwarfOutcome swarf_run_tick (SwarfRun *self, double time_s);
void swarf_run_set_hold (SwarfRun *self, gboolean hold);
/* Answers the dialog in the status. */
void swarf_run_reply (SwarfRun *self, gboolean is_ok, const double values[SWARF_MAX_DIALOG_FIELDS]);
void swarf_run_stop (SwarfRun *self);
/* Brakes and ends as a stop does, but switches nothing off. */
void swarf_run_break_off (SwarfRun *self);

const SwarfJob *swarf_run_get_job (const SwarfRun *self);
SwarfRunRole swarf_run_get_role (const SwarfRun *self);
/* The block that the motors stand in, once it has ended. That of a script is the number of its operation, from 1. */
guint64 swarf_run_get_reach (const SwarfRun *self);
gboolean swarf_run_is_held (const SwarfRun *self);
/* Whether the spindle must keep the speed that the program asks for. */
gboolean swarf_run_has_threads (const SwarfRun *self);
/* How long the program itself waited after it last started the spindle. */
double swarf_run_get_spindle_wait_s (const SwarfRun *self);

/* A run that is held and at rest can give up the rig, and is then not ticked until it takes it back. By then the rig
 * must be at the tape's position; unless the run waits at a pause, from which it takes any position and offsets. */
gboolean swarf_run_can_step_aside (const SwarfRun *self);
SwarfTape *swarf_run_step_aside (SwarfRun *self);
/* Makes that operation the place at which the job would start again. */
void swarf_run_note_restart (SwarfRun *self, const SwarfOp *op);
gboolean swarf_run_waits_at_pause (const SwarfRun *self);
void swarf_run_step_back_in (SwarfRun *self);
