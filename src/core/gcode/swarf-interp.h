/* swarf-interp.h: turns a job's G-code into operations, a block at a time. No clock and no global state; use from
 * one thread at a time. */
#pragma once

#include "core/gcode/swarf-glimpse.h"
#include "core/gcode/swarf-job.h"
#include "core/path/swarf-op.h"

typedef enum {
  SWARF_STEP_MORE,
  SWARF_STEP_DONE,
  SWARF_STEP_FAILED,
  SWARF_STEP_WAITING, /* For the answer to the last operation. Never in a preview. */
} SwarfStep;

/* How far a job has got, in visits as SwarfOp counts them. */
typedef struct {
  guint64 n_visits;
  guint64 tool_change_visit; /* Of the program's last M6, or 0. */
  guint tool;                /* That it asked for. */
} SwarfTally;

typedef struct _SwarfInterp SwarfInterp;

/* Copies the job and borrows the sink. Reads nothing yet, so it returns at once. */
SwarfInterp *swarf_interp_new (const SwarfJob *job, SwarfSink *sink);
void swarf_interp_free (SwarfInterp *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfInterp, swarf_interp_free)

/* Does a bounded amount of work: at most one block, which is checked whole before any of it reaches the sink.
 * - Each move starts where the last ended, and moves that go nowhere are dropped.
 * - SWARF_OP_STATE follows each change of the work state or of a mode, before any move that depends on it. The
 *   motion code, F and S change too often for that: they are right in the last one, which ends every job.
 * - A job that is not MDI ends with the spindle and the coolant off.
 * Do not call it again after DONE or FAILED. */
SwarfStep swarf_interp_step (SwarfInterp *self, GError **error);
/* After SWARF_STEP_WAITING, and before the next step. A failure ends the job. */
gboolean swarf_interp_answer (SwarfInterp *self, const SwarfAnswer *answer, GError **error);
/* Of a job with a restart. The pointer lasts as long as the interpreter. */
const SwarfEntry *swarf_interp_get_entry (const SwarfInterp *self);
SwarfTally swarf_interp_get_tally (const SwarfInterp *self);
/* The line being run; after a failure, the line at fault. */
SwarfPlace swarf_interp_get_place (const SwarfInterp *self);
/* See swarf_context_take_glimpse (). */
SwarfGlimpse *swarf_interp_take_glimpse (SwarfInterp *self, const SwarfGlimpse *last);
/* The dialect in use, never SWARF_DIALECT_AUTO. */
SwarfDialect swarf_interp_get_dialect (const SwarfInterp *self);
