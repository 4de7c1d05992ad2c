/* The feeder of a timed device that reads the spindle's sensor. It gathers moves that follow the spindle into passes,
 * and leaves all else to a timed feeder, which comes to rest before each pass and is made anew after it. */
#include "core/machine/swarf-feeder.h"
#include "core/machine/swarf-pass.h"

typedef struct {
  SwarfFeeder feeder;
  const SwarfRestraints *restraints;
  SwarfFeeder *timed; /* NULL from the start of a pass until the motors stand after it. */
  gboolean is_flushed, is_held;
  double feed_factor, rapid_factor;

  GArray *ops;       /* SwarfOp: those of the next pass, or of the one under way. */
  gboolean is_whole; /* Nothing more belongs to it. */
  GArray *later_ops; /* What has been pushed behind it. */
  SwarfPass *pass;
  SwarfPassState state;
  guint n_reached;
} ThreadFeeder;

static void append (GArray *ops, const SwarfOp *op) {
  g_array_set_size (ops, ops->len + 1);
  swarf_op_copy (&g_array_index (ops, SwarfOp, ops->len - 1), op);
}

static gboolean follows_spindle (const SwarfOp *op) {
  return op->kind == SWARF_OP_MOVE && op->move.pitch_mm > 0.0;
}

static gboolean is_tap (const ThreadFeeder *self) {
  return g_array_index (self->ops, SwarfOp, 0).move.tap == SWARF_TAP_IN;
}

static void push (SwarfFeeder *feeder, const SwarfOp *op) {
  ThreadFeeder *self = (ThreadFeeder *)feeder;
  self->is_flushed = FALSE;
  if (self->ops->len == 0 && !follows_spindle (op)) {
    self->timed->class->push (self->timed, op);
  } else if (self->ops->len == 0) {
    self->timed->class->flush (self->timed);
    append (self->ops, op);
  } else if (!self->is_whole && (is_tap (self) || swarf_pass_goes_on_with (op))) {
    append (self->ops, op);
    self->is_whole = op->kind == SWARF_OP_MOVE && op->move.tap == SWARF_TAP_OUT;
  } else {
    append (self->later_ops, op);
    self->is_whole = TRUE;
  }
}

/* A tap never goes in without its way out. */
static void flush (SwarfFeeder *feeder) {
  ThreadFeeder *self = (ThreadFeeder *)feeder;
  self->is_flushed = TRUE;
  if (self->ops->len == 0)
    self->timed->class->flush (self->timed);
  else
    self->is_whole |= !is_tap (self);
}

static void set_pace (SwarfFeeder *feeder, gboolean hold, double feed_factor, double rapid_factor) {
  ThreadFeeder *self = (ThreadFeeder *)feeder;
  self->is_held = hold;
  self->feed_factor = feed_factor;
  self->rapid_factor = rapid_factor;
  if (self->timed != NULL)
    self->timed->class->set_pace (self->timed, hold, feed_factor, rapid_factor);
}

static void free_timed (ThreadFeeder *self) {
  if (self->timed != NULL)
    self->timed->class->free (self->timed);
  self->timed = NULL;
}

static void end_pass (ThreadFeeder *self) {
  g_autoptr (GArray) later_ops = self->later_ops;
  gboolean was_flushed = self->is_flushed;
  g_clear_pointer (&self->pass, swarf_pass_free);
  g_array_set_size (self->ops, 0);
  self->later_ops = swarf_ops_new ();
  self->is_whole = FALSE;
  self->timed = swarf_timed_feeder_new (self->feeder.rig, self->restraints);
  set_pace (&self->feeder, self->is_held, self->feed_factor, self->rapid_factor);
  for (guint i = 0; i < later_ops->len; i++)
    push (&self->feeder, &g_array_index (later_ops, SwarfOp, i));
  if (was_flushed)
    flush (&self->feeder);
}

/* The pass itself does what comes between the two moves of a tap. */
static SwarfFeed reach_op (ThreadFeeder *self, SwarfOp *event) {
  const SwarfOp *op = &g_array_index (self->ops, SwarfOp, self->n_reached++);
  if (op->kind == SWARF_OP_MOVE) {
    swarf_switchboard_move (&self->feeder.rig->switchboard, op->block);
    self->feeder.place = op->place;
    self->feeder.block = op->block;
  }
  if (op->kind == SWARF_OP_MOVE || swarf_op_needs_rest (op))
    return SWARF_FEED_WORKED;
  swarf_op_copy (event, op);
  return SWARF_FEED_EVENT;
}

/* A hold waits for the end of a pass that has begun: stopping would spoil the thread, or break the tap. */
static SwarfFeed feed_pass (ThreadFeeder *self, SwarfOp *event) {
  if (self->n_reached < self->ops->len && swarf_pass_has_reached (self->pass, self->n_reached))
    return reach_op (self, event);
  if (self->state == SWARF_PASS_BROKEN)
    return SWARF_FEED_HELD;
  if (self->state == SWARF_PASS_DONE && !self->feeder.rig->device->status.at_rest)
    return SWARF_FEED_FULL;
  if (self->state == SWARF_PASS_DONE)
    end_pass (self);
  else if (self->is_held && swarf_pass_can_be_dropped (self->pass))
    g_clear_pointer (&self->pass, swarf_pass_free);
  else if (swarf_pass_is_due (self->pass))
    self->state = swarf_pass_advance (self->pass, self->feeder.is_stopping);
  else
    return SWARF_FEED_FULL;
  return SWARF_FEED_WORKED;
}

static SwarfFeed feed_timed (ThreadFeeder *self, SwarfOp *event) {
  SwarfFeed result = self->timed->class->feed (self->timed, event);
  if (self->timed->block != 0) {
    self->feeder.place = self->timed->place;
    self->feeder.block = self->timed->block;
  }
  return result;
}

static SwarfFeed feed (SwarfFeeder *feeder, SwarfOp *event) {
  ThreadFeeder *self = (ThreadFeeder *)feeder;
  if (self->pass != NULL)
    return feed_pass (self, event);
  SwarfFeed result = self->timed != NULL ? feed_timed (self, event) : SWARF_FEED_EMPTY;
  if (result != SWARF_FEED_EMPTY || self->ops->len == 0)
    return result;
  if (self->is_held)
    return SWARF_FEED_HELD;
  if (!self->is_whole)
    return self->is_flushed ? SWARF_FEED_EMPTY : SWARF_FEED_HUNGRY;
  free_timed (self);
  self->pass = swarf_pass_new (feeder->rig, self->restraints, self->ops);
  self->state = SWARF_PASS_WAITING;
  self->n_reached = 0;
  return SWARF_FEED_WORKED;
}

/* The device has played all that it was sent. */
static void drop (SwarfFeeder *feeder) {
}

static void free_feeder (SwarfFeeder *feeder) {
  ThreadFeeder *self = (ThreadFeeder *)feeder;
  free_timed (self);
  g_clear_pointer (&self->pass, swarf_pass_free);
  g_array_unref (self->ops);
  g_array_unref (self->later_ops);
  g_free (self);
}

SwarfFeeder *swarf_thread_feeder_new (SwarfRig *rig, const SwarfRestraints *restraints) {
  static const SwarfFeederClass class = { push, flush, feed, set_pace, drop, free_feeder };
  ThreadFeeder *self = g_new (ThreadFeeder, 1);
  *self = (ThreadFeeder){ { &class, rig },
                          restraints,
                          swarf_timed_feeder_new (rig, restraints),
                          .ops = swarf_ops_new (),
                          .later_ops = swarf_ops_new () };
  return &self->feeder;
}
