/* swarf-errand.h: gets the answer to one question of a program: it probes, homes, waits for an input or for the
 * operator, or runs another program. It begins at rest, and no call blocks. */
#pragma once

#include "core/machine/swarf-feeder.h"
#include "core/machine/swarf-status.h"

typedef struct _SwarfErrand SwarfErrand;

/* Borrows an operation that is a question, and the feeder, which has nothing left. A probing move is pushed to the
 * feeder, which is of no more use once the errand is done. */
SwarfErrand *swarf_errand_new (const SwarfOp *op, SwarfFeeder *feeder, SwarfStatus *status);
/* Breaks off what is not done. */
void swarf_errand_free (SwarfErrand *self);

/* While this is so the errand moves the rig itself, and the feeder must be left alone. It cannot be held. */
gboolean swarf_errand_is_homing (const SwarfErrand *self);
void swarf_errand_tick_homing (SwarfErrand *self, gboolean stops);

/* The probe has found something, so the feeder is to be held. */
gboolean swarf_errand_wants_hold (const SwarfErrand *self);
/* The operator's answer to a dialog. */
void swarf_errand_reply (SwarfErrand *self, gboolean is_ok, const double values[SWARF_MAX_DIALOG_FIELDS]);
/* Call while the job is not held and the device has done all that it was sent, with the time that it has been so and
 * what the feeder last said. NULL until it is done; then it lends the answer. */
const SwarfAnswer *swarf_errand_tick (SwarfErrand *self, double time_s, SwarfFeed last_feed);

/* Lends the dialog that waits for the operator, or NULL. */
SwarfQuestion *swarf_errand_get_dialog (const SwarfErrand *self);
