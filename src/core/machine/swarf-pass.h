/* swarf-pass.h: one pass of a thread, or a rigid tap in and out, in step with the rig's sensor. It starts and ends at
 * rest, and sends its own samples. */
#pragma once

#include "core/machine/swarf-rig.h"
#include "core/path/swarf-op.h"

typedef enum {
  SWARF_PASS_WAITING, /* For the spindle. The tool has not moved. */
  SWARF_PASS_CUTTING,
  SWARF_PASS_DONE,
  SWARF_PASS_BROKEN, /* At rest, part of the way. If it was not told to stop, the rig's speed watch has the fault. */
} SwarfPassState;

typedef struct _SwarfPass SwarfPass;

/* Whether an operation that follows a move of a thread belongs to the same pass. */
static inline gboolean swarf_pass_goes_on_with (const SwarfOp *op) {
  return op->kind == SWARF_OP_MOVE ? op->move.pitch_mm > 0.0 && op->move.tap == SWARF_TAP_NONE
                                   : !swarf_op_needs_rest (op);
}

/* Borrows the rig, which stands at the start. `ops` are moves with a pitch and what passes between them, or all from a
 * tap's move in to its move out. */
SwarfPass *swarf_pass_new (SwarfRig *rig, const SwarfRestraints *restraints, const GArray *ops);
void swarf_pass_free (SwarfPass *self);

/* Whether the device is due its next sample. The queue stays short, as each sample is a guess at the spindle's angle.
 */
gboolean swarf_pass_is_due (const SwarfPass *self);
/* Sends a sample. To stop, a thread brakes at once, and a tap with its spindle. */
SwarfPassState swarf_pass_advance (SwarfPass *self, gboolean stops);
/* Whether the motors would stand if it were freed now. */
gboolean swarf_pass_can_be_dropped (const SwarfPass *self);
/* Whether the tool has come to that one of the operations. */
gboolean swarf_pass_has_reached (const SwarfPass *self, guint index);
