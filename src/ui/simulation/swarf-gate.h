/* swarf-gate.h: every start of a job passes here. One with no findings goes through at once. Any other is kept back,
 * and the operator is asked. A kept start is dropped as soon as anything else is asked of the machine.
 * Signal "opened" (const char *action): the start that was kept is to be made now. */
#pragma once

#include "ui/simulation/swarf-inspector.h"

/* Arguments of the actions that start a job. With none, the operator is asked. */
#define SWARF_START_ANYWAY "anyway"
#define SWARF_START_IF_CLEAR "if-clear" /* For scripts: waits for the findings, and fails if there are any. */

typedef enum {
  SWARF_GATE_IDLE,
  SWARF_GATE_WAITING, /* For the findings. If there are none, the job starts. */
  /* From here on only the operator's answer starts it. */
  SWARF_GATE_FINDINGS,
  SWARF_GATE_UNFINISHED,
  SWARF_GATE_CLEAR,      /* But too late for the job to start by itself. */
  SWARF_GATE_SIMULATING, /* The operator may have meant Play. */
} SwarfGateState;

#define SWARF_TYPE_GATE (swarf_gate_get_type ())
G_DECLARE_FINAL_TYPE (SwarfGate, swarf_gate, SWARF, GATE, GObject)

SwarfGate *swarf_gate_new (SwarfStation *station, SwarfDocument *document, SwarfInspector *inspector);
void swarf_gate_set_simulating (SwarfGate *self, gboolean is_simulating);

/* `action` is static. `passes` tells whether it is to be done at once. */
gboolean swarf_gate_admit (SwarfGate *self, const char *action, const char *argument, gboolean *passes, GError **error);
/* Both do nothing if no start is kept. */
void swarf_gate_open (SwarfGate *self);
void swarf_gate_cancel (SwarfGate *self);

SwarfGateState swarf_gate_get_state (SwarfGate *self);
/* What to tell the operator of that state; NULL if nothing, as in the first moment of a wait. */
char *swarf_gate_dup_text (SwarfGate *self);
