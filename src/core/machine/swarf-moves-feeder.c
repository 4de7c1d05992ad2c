/* The feeder of a card that makes its own ramps: straight moves of at least one step. */
#include <math.h>

#include "core/machine/swarf-feeder.h"
#include "core/motion/swarf-backlash.h"
#include "core/motion/swarf-vector.h"

/* A move that has this many events behind it, and still no move, is sent with a stop at its end. */
#define MAX_WAITING 256

typedef struct {
  SwarfOp op; /* An event; of a chord, only the kind, the place and the block. */
  SwarfPoint end, slack;
  SwarfCardMove move;
} Item;

typedef struct {
  SwarfFeeder feeder;
  GQueue ops;           /* SwarfOp: pushed, and not yet cut into chords. */
  guint n_cut;          /* Chords of the first. */
  GQueue items;         /* Item: not yet sent. */
  Item *open_chord;     /* The newest chord, while it is unknown whether the motors must stop at its end. */
  SwarfPoint end;       /* Of all that has been cut. */
  SwarfSteps end_steps; /* With no slack. */
  SwarfBacklash backlash;
  double spare_s; /* The time of chords too short to make a step, which goes to the next. */
  gboolean is_flushed, is_held;
  double feed_factor, rapid_factor;
} MovesFeeder;

static void free_op (gpointer op) {
  swarf_op_clear (op);
  g_free (op);
}

static void push (SwarfFeeder *feeder, const SwarfOp *op) {
  MovesFeeder *self = (MovesFeeder *)feeder;
  SwarfOp *copy = g_new (SwarfOp, 1);
  swarf_op_copy (copy, op);
  g_queue_push_tail (&self->ops, copy);
  self->is_flushed = FALSE;
}

static void flush (SwarfFeeder *feeder) {
  ((MovesFeeder *)feeder)->is_flushed = TRUE;
}

static void stop_after_last_chord (MovesFeeder *self) {
  if (self->open_chord != NULL)
    self->open_chord->move.stops = TRUE;
  self->open_chord = NULL;
  self->spare_s = 0.0;
}

/* Half of it goes to the chords of arcs, a quarter to the driver and a quarter to the rounding to steps. */
static double get_tolerance_mm (const MovesFeeder *self, const SwarfMove *move) {
  double tolerance_mm = self->feeder.rig->profile->path_tolerance_mm;
  return move->tolerance_mm > 0.0 ? fmin (tolerance_mm, move->tolerance_mm) : tolerance_mm;
}

static void add_item (MovesFeeder *self, const SwarfOp *op, SwarfCardMove move) {
  Item *item = g_new (Item, 1);
  *item = (Item){ { SWARF_OP_MOVE, op->place, op->block }, self->end, self->backlash.slack, move };
  g_queue_push_tail (&self->items, item);
  self->open_chord = item;
}

static void take_up_backlash (MovesFeeder *self, const SwarfOp *op, const SwarfPoint *to) {
  SwarfPoint slack = self->backlash.slack;
  if (!swarf_backlash_go (&self->backlash, to))
    return;
  stop_after_last_chord (self);
  add_item (self, op, swarf_rig_make_take_up (self->feeder.rig, &slack, &self->backlash.slack));
  stop_after_last_chord (self);
}

static void add_chord (MovesFeeder *self, const SwarfOp *op, double time_s) {
  const SwarfRig *rig = self->feeder.rig;
  SwarfSteps steps = swarf_joints_to_steps (&rig->joints, &self->end, NULL);
  double min_time_s = swarf_rig_get_min_time_s (rig, &self->end_steps, &steps);
  self->spare_s += time_s;
  if (min_time_s == 0.0)
    return;
  double share = op->move.kind == SWARF_MOVE_RAPID ? rig->profile->rapid_speed_factor : 1.0;
  SwarfCardMove move = {
    .time_s = fmax (self->spare_s, min_time_s / share),
    .min_time_s = min_time_s,
    .kind = op->move.kind,
    .ignores_override = op->move.ignores_override,
    .tolerance_mm = op->move.corner == SWARF_CORNER_BLEND ? get_tolerance_mm (self, &op->move) / 4.0 : 0.0,
  };
  add_item (self, op, move);
  self->end_steps = steps;
  self->spare_s = 0.0;
}

static guint count_chords (const MovesFeeder *self, const SwarfMove *move) {
  double distance = fmax (swarf_move_get_length_mm (move), swarf_vector_distance (&move->from, &move->to));
  guint n_pieces = swarf_joints_count_pieces (&self->feeder.rig->joints, distance);
  guint n_chords = swarf_move_count_chords (move, get_tolerance_mm (self, move) / 2.0);
  return MAX (n_pieces, n_chords);
}

static void cut_chord (MovesFeeder *self, const SwarfOp *op) {
  const SwarfMove *move = &op->move;
  guint n_chords = count_chords (self, move);
  SwarfPoint end = swarf_move_get_point (move, (double)++self->n_cut / n_chords);
  take_up_backlash (self, op, &end);
  self->end = end;
  add_chord (
      self, op,
      move->kind == SWARF_MOVE_RAPID ? 0.0 : swarf_move_get_feed_length (move) / swarf_move_get_feed (move) / n_chords);
  if (self->n_cut < n_chords)
    return;
  if (move->corner == SWARF_CORNER_EXACT_STOP)
    stop_after_last_chord (self);
  self->n_cut = 0;
  free_op (g_queue_pop_head (&self->ops));
}

static void queue_event (MovesFeeder *self) {
  g_autofree SwarfOp *op = g_queue_pop_head (&self->ops);
  if (swarf_op_needs_rest (op) || self->items.length >= MAX_WAITING)
    stop_after_last_chord (self);
  Item *item = g_new0 (Item, 1);
  item->op = *op;
  g_queue_push_tail (&self->items, item);
}

static SwarfFeed prepare_item (MovesFeeder *self) {
  const SwarfOp *op = g_queue_peek_head (&self->ops);
  if (op != NULL && op->kind == SWARF_OP_MOVE) {
    cut_chord (self, op);
  } else if (op != NULL) {
    queue_event (self);
  } else if (!self->is_flushed) {
    return SWARF_FEED_HUNGRY;
  } else if (self->open_chord != NULL) {
    stop_after_last_chord (self);
  } else {
    self->feeder.rig->commanded = self->end;
    return SWARF_FEED_EMPTY;
  }
  return SWARF_FEED_WORKED;
}

static SwarfFeed feed (SwarfFeeder *feeder, SwarfOp *event) {
  MovesFeeder *self = (MovesFeeder *)feeder;
  const Item *first = g_queue_peek_head (&self->items);
  if (self->is_held)
    return SWARF_FEED_HELD;
  if (first == NULL || first == self->open_chord)
    return prepare_item (self);
  if (first->op.kind == SWARF_OP_MOVE && !swarf_rig_has_room (feeder->rig))
    return SWARF_FEED_FULL;

  g_autofree Item *item = g_queue_pop_head (&self->items);
  if (item->op.kind != SWARF_OP_MOVE) {
    *event = item->op;
    return SWARF_FEED_EVENT;
  }
  swarf_switchboard_move (&feeder->rig->switchboard, item->op.block);
  swarf_rig_send_move (feeder->rig, &item->end, &item->slack, item->move);
  feeder->place = item->op.place;
  feeder->block = item->op.block;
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
  MovesFeeder *self = (MovesFeeder *)feeder;
  g_queue_clear_full (&self->ops, free_op);
  g_queue_clear_full (&self->items, free_op); /* An item begins with its operation. */
  g_free (self);
}

SwarfFeeder *swarf_moves_feeder_new (SwarfRig *rig) {
  static const SwarfFeederClass class = { push, flush, feed, set_pace, drop, free_feeder };
  MovesFeeder *self = g_new0 (MovesFeeder, 1);
  self->feeder = (SwarfFeeder){ &class, rig };
  self->end = rig->commanded;
  swarf_rig_take_stock (rig);
  self->end_steps = swarf_joints_to_steps (&rig->joints, &rig->commanded, NULL);
  swarf_backlash_init (&self->backlash, &rig->joints, &rig->commanded, &rig->slack);
  return &self->feeder;
}
