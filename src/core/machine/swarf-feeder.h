/* swarf-feeder.h: turns the operations of one job into what its device takes. There is one kind for each intake. */
#pragma once

#include "core/machine/swarf-rig.h"
#include "core/path/swarf-op.h"

typedef enum {
  SWARF_FEED_WORKED, /* Call again. */
  SWARF_FEED_FULL,   /* The device has no room. */
  SWARF_FEED_HUNGRY, /* Push an operation, or flush. */
  SWARF_FEED_EVENT,  /* All motion before this operation has been sent. The caller owns it. */
  SWARF_FEED_HELD,   /* Nothing is sent until the hold ends, and what was sent comes to rest. */
  SWARF_FEED_EMPTY,  /* Flushed, and all has been sent. */
} SwarfFeed;

typedef struct _SwarfFeeder SwarfFeeder;

typedef struct {
  void (*push) (SwarfFeeder *self, const SwarfOp *op);
  /* Nothing more is coming for now: stop at the end of what there is. */
  void (*flush) (SwarfFeeder *self);
  /* Sends at most one sample or move. */
  SwarfFeed (*feed) (SwarfFeeder *self, SwarfOp *event);
  /* A factor of 0 is a hold too. */
  void (*set_pace) (SwarfFeeder *self, gboolean hold, double feed_factor, double rapid_factor);
  /* Leaves the device with no queue and no hold. Called only when held and at rest. */
  void (*drop) (SwarfFeeder *self);
  void (*free) (SwarfFeeder *self);
} SwarfFeederClass;

struct _SwarfFeeder {
  const SwarfFeederClass *class;
  SwarfRig *rig;
  SwarfPlace place; /* Of what was last sent. */
  guint64 block;
  gboolean is_stopping; /* Set by the run: the hold is for good, so a thread need not be finished. */
};

/* All borrow the rig, and start from its commanded position. */
SwarfFeeder *swarf_timed_feeder_new (SwarfRig *rig, const SwarfRestraints *restraints);
SwarfFeeder *swarf_moves_feeder_new (SwarfRig *rig);
/* A timed feeder that cuts threads in step with the rig's sensor. It borrows the restraints too. */
SwarfFeeder *swarf_thread_feeder_new (SwarfRig *rig, const SwarfRestraints *restraints);
