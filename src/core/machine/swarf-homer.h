/* swarf-homer.h: takes axes to their home switches, one after another in the profile's order, and from there to their
 * home positions. Each motor of a gantry finds its own switch, which squares it. No call blocks. */
#pragma once

#include "core/machine/swarf-rig.h"
#include "core/machine/swarf-status.h"

typedef struct _SwarfHomer SwarfHomer;

/* Borrows the rig, which is at rest, and the status, whose `homed_axes`, trust and stored zeros it keeps up to date.
 * Of `axes`, a bit for each, it homes those that have switches. */
SwarfHomer *swarf_homer_new (SwarfRig *rig, SwarfStatus *status, guint axes);
/* The same for one axis, twice, with a run away from its switch in between. Fails if that cannot be done. */
SwarfHomer *swarf_homer_new_test (SwarfRig *rig, SwarfStatus *status, const SwarfMotorTest *test, GError **error);
/* If the rig still moves, the caller aborts it. */
void swarf_homer_free (SwarfHomer *self);

/* SWARF_OUTCOME_NONE until it is over and the rig is at rest. */
SwarfOutcome swarf_homer_tick (SwarfHomer *self);
void swarf_homer_stop (SwarfHomer *self);
/* After SWARF_OUTCOME_FAILED: the cause and the way out. */
const char *swarf_homer_get_failure (const SwarfHomer *self);

/* Declares that those axes, at rest, stand at their home positions. Once all have, the position is trusted. */
void swarf_homer_declare (SwarfRig *rig, SwarfStatus *status, guint axes);
