/* The feeder of a card that makes its own ramps: straight moves of at least one step. */
#include "core/machine/swarf-feeder.h"
#include "core/motion/swarf-chorder.h"

typedef struct {
  SwarfFeeder feeder;
  SwarfChorder *chorder;
  gboolean is_held;
  double feed_factor, rapid_factor;
} MovesFeeder;

static void push (SwarfFeeder *feeder, const SwarfOp *op) {
  swarf_chorder_push (((MovesFeeder *)feeder)->chorder, op);
}

static void flush (SwarfFeeder *feeder) {
  swarf_chorder_flush (((MovesFeeder *)feeder)->chorder);
}

static SwarfFeed feed (SwarfFeeder *feeder, SwarfOp *event) {
  static const SwarfFeed results[] = {
    [SWARF_CHORDS_WORKED] = SWARF_FEED_WORKED,
    [SWARF_CHORDS_HUNGRY] = SWARF_FEED_HUNGRY,
    [SWARF_CHORDS_EMPTY] = SWARF_FEED_EMPTY,
  };
  MovesFeeder *self = (MovesFeeder *)feeder;
  if (self->is_held)
    return SWARF_FEED_HELD;
  SwarfChords chords = swarf_chorder_prepare (self->chorder);
  if (chords == SWARF_CHORDS_EMPTY)
    feeder->rig->commanded = swarf_chorder_get_end (self->chorder);
  if (chords != SWARF_CHORDS_READY)
    return results[chords];
  if (swarf_chorder_has_move_next (self->chorder) && !swarf_rig_has_room (feeder->rig))
    return SWARF_FEED_FULL;

  SwarfChord chord = swarf_chorder_pop (self->chorder);
  if (chord.op.kind != SWARF_OP_MOVE) {
    *event = chord.op;
    return SWARF_FEED_EVENT;
  }
  swarf_switchboard_move (&feeder->rig->switchboard, chord.op.block);
  swarf_rig_send_move (feeder->rig, &chord.end, &chord.slack, chord.move);
  feeder->place = chord.op.place;
  feeder->block = chord.op.block;
  return SWARF_FEED_WORKED;
}

static void set_pace (SwarfFeeder *feeder, gboolean hold, double feed_factor, double rapid_factor) {
  MovesFeeder *self = (MovesFeeder *)feeder;
  SwarfDevice *device = feeder->rig->device;
  gboolean stands = feed_factor == 0.0 || rapid_factor == 0.0;
  if (!stands && (feed_factor != self->feed_factor || rapid_factor != self->rapid_factor)) {
    self->feed_factor = feed_factor;
    self->rapid_factor = rapid_factor;
    device->class->set_overrides (device, feed_factor, rapid_factor);
  }
  if (self->is_held != (hold || stands)) {
    self->is_held = hold || stands;
    device->class->set_hold (device, self->is_held);
  }
}

static void drop (SwarfFeeder *feeder) {
  feeder->rig->device->class->drop_moves (feeder->rig->device);
}

static void free_feeder (SwarfFeeder *feeder) {
  swarf_chorder_free (((MovesFeeder *)feeder)->chorder);
  g_free (feeder);
}

SwarfFeeder *swarf_moves_feeder_new (SwarfRig *rig) {
  static const SwarfFeederClass class = { push, flush, feed, set_pace, drop, free_feeder };
  MovesFeeder *self = g_new0 (MovesFeeder, 1);
  self->feeder = (SwarfFeeder){ &class, rig };
  swarf_rig_take_stock (rig);
  self->chorder = swarf_chorder_new (rig->profile, &rig->joints, &rig->commanded, &rig->slack);
  return &self->feeder;
}
