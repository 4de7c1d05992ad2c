/* swarf-worker.h: the thread that runs the machine. Any thread may call these, and none of them waits for it but
 * swarf_worker_free (). */
#pragma once

#include "core/machine/swarf-status.h"

typedef struct _SwarfClock SwarfClock;
struct _SwarfClock {
  gint64 (*get_time_us) (SwarfClock *self);
  /* Lets that much time pass. A test's clock just adds it. */
  void (*pass) (SwarfClock *self, gint64 time_us);
};

typedef struct _SwarfWorker SwarfWorker;

/* Starts in SWARF_STATE_OFF. Borrows the clock; NULL is the real one. */
SwarfWorker *swarf_worker_new (SwarfClock *clock);
/* Stops the machine properly, switches its outputs off and closes the device. */
void swarf_worker_free (SwarfWorker *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfWorker, swarf_worker_free)

/* Takes over what the request owns. A refusal comes back as a message. Returns the request's number: a status whose
 * n_requests has reached it shows its effect. */
guint64 swarf_worker_send (SwarfWorker *self, const SwarfRequest *request);
SwarfStatus *swarf_worker_dup_status (SwarfWorker *self);
/* The oldest message for the operator, or NULL. Messages come no later than the status that they belong to. */
SwarfDiagnostic *swarf_worker_pop_message (SwarfWorker *self);
