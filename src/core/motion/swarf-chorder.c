#include "core/motion/swarf-chorder.h"

#include <math.h>

#include "core/motion/swarf-backlash.h"
#include "core/motion/swarf-vector.h"

/* A move that has this many events behind it, and still no move, is sent with a stop at its end. */
#define MAX_WAITING 256

struct _SwarfChorder {
  const SwarfProfile *profile;
  const SwarfJoints *joints;
  GQueue ops;             /* SwarfOp: pushed, and not yet cut into chords. */
  guint n_cut;            /* Chords of the first. */
  GQueue items;           /* SwarfChord: not yet popped. */
  SwarfChord *open_chord; /* The newest chord, while it is unknown whether the motors must stop at its end. */
  SwarfPoint end;         /* Of all that has been cut. */
  double extent, extent_of_done_ops;
  SwarfSteps end_steps; /* With no slack. */
  SwarfBacklash backlash;
  double spare_s; /* The time of chords too short to make a step, which goes to the next. */
  gboolean is_flushed;
};

double swarf_chord_get_min_time_s (const SwarfProfile *profile, const SwarfJoints *joints, const SwarfSteps *from,
                                   const SwarfSteps *to) {
  double time_s = 0.0;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++) {
    double steps_per_s = joints->steps_per_unit[motor] * profile->axes[joints->axis[motor]].max_velocity;
    if (steps_per_s != 0.0)
      time_s = fmax (time_s, fabs ((double)(to->motor[motor] - from->motor[motor]) / steps_per_s));
  }
  return time_s;
}

SwarfCardMove swarf_chord_make_take_up (const SwarfProfile *profile, const SwarfJoints *joints, const SwarfPoint *from,
                                        const SwarfPoint *to) {
  SwarfSteps start = swarf_joints_to_steps (joints, &(SwarfPoint){ 0 }, from);
  SwarfSteps end = swarf_joints_to_steps (joints, &(SwarfPoint){ 0 }, to);
  double time_s = swarf_chord_get_min_time_s (profile, joints, &start, &end);
  return (SwarfCardMove){
    .time_s = time_s, .min_time_s = time_s, .kind = SWARF_MOVE_RAPID, .ignores_override = TRUE, .stops = TRUE
  };
}

static void free_op (gpointer op) {
  swarf_op_clear (op);
  g_free (op);
}

void swarf_chorder_push (SwarfChorder *self, const SwarfOp *op) {
  SwarfOp *copy = g_new (SwarfOp, 1);
  swarf_op_copy (copy, op);
  g_queue_push_tail (&self->ops, copy);
  self->is_flushed = FALSE;
}

void swarf_chorder_flush (SwarfChorder *self) {
  self->is_flushed = TRUE;
}

static void stop_after_last_chord (SwarfChorder *self) {
  if (self->open_chord != NULL)
    self->open_chord->move.stops = TRUE;
  self->open_chord = NULL;
  self->spare_s = 0.0;
}

/* Half of it goes to the chords of arcs, a quarter to the driver and a quarter to the rounding to steps. */
static double get_tolerance_mm (const SwarfChorder *self, const SwarfMove *move) {
  double tolerance_mm = self->profile->path_tolerance_mm;
  return move->tolerance_mm > 0.0 ? fmin (tolerance_mm, move->tolerance_mm) : tolerance_mm;
}

static void add_item (SwarfChorder *self, const SwarfOp *op, SwarfCardMove move) {
  SwarfChord *item = g_new (SwarfChord, 1);
  *item = (SwarfChord){ { SWARF_OP_MOVE, op->place, op->block }, self->end, self->backlash.slack, move, self->extent };
  g_queue_push_tail (&self->items, item);
  self->open_chord = item;
}

static void take_up_backlash (SwarfChorder *self, const SwarfOp *op, const SwarfPoint *to) {
  SwarfPoint slack = self->backlash.slack;
  if (!swarf_backlash_go (&self->backlash, to))
    return;
  stop_after_last_chord (self);
  add_item (self, op, swarf_chord_make_take_up (self->profile, self->joints, &slack, &self->backlash.slack));
  stop_after_last_chord (self);
}

static void add_chord (SwarfChorder *self, const SwarfOp *op, double time_s) {
  SwarfSteps steps = swarf_joints_to_steps (self->joints, &self->end, NULL);
  double min_time_s = swarf_chord_get_min_time_s (self->profile, self->joints, &self->end_steps, &steps);
  self->spare_s += time_s;
  if (min_time_s == 0.0)
    return;
  double share = op->move.kind == SWARF_MOVE_RAPID ? self->profile->rapid_speed_factor : 1.0;
  SwarfCardMove move = {
    .time_s = fmax (self->spare_s, min_time_s / share),
    .min_time_s = min_time_s,
    .kind = op->move.kind,
    .ignores_override = op->move.ignores_override,
    .tolerance_mm = op->move.corner == SWARF_CORNER_BLEND ? get_tolerance_mm (self, &op->move) / 4.0 : 0.0,
    .turns = op->move.pitch_mm > 0.0 ? self->spare_s * swarf_move_get_feed (&op->move) / op->move.pitch_mm : 0.0,
  };
  add_item (self, op, move);
  self->end_steps = steps;
  self->spare_s = 0.0;
}

static guint count_chords (const SwarfChorder *self, const SwarfMove *move) {
  double distance = fmax (swarf_move_get_length_mm (move), swarf_vector_distance (&move->from, &move->to));
  guint n_pieces = swarf_joints_count_pieces (self->joints, distance);
  guint n_chords = swarf_move_count_chords (move, get_tolerance_mm (self, move) / 2.0);
  return MAX (n_pieces, n_chords);
}

static void cut_chord (SwarfChorder *self, const SwarfOp *op) {
  const SwarfMove *move = &op->move;
  guint n_chords = count_chords (self, move);
  SwarfPoint end = swarf_move_get_point (move, (double)++self->n_cut / n_chords);
  take_up_backlash (self, op, &end);
  self->end = end;
  self->extent = self->extent_of_done_ops + swarf_move_get_extent (move) * self->n_cut / n_chords;
  add_chord (
      self, op,
      move->kind == SWARF_MOVE_RAPID ? 0.0 : swarf_move_get_feed_length (move) / swarf_move_get_feed (move) / n_chords);
  if (self->n_cut < n_chords)
    return;
  if (move->corner == SWARF_CORNER_EXACT_STOP)
    stop_after_last_chord (self);
  self->n_cut = 0;
  self->extent_of_done_ops += swarf_move_get_extent (move);
  free_op (g_queue_pop_head (&self->ops));
}

static void queue_event (SwarfChorder *self) {
  g_autofree SwarfOp *op = g_queue_pop_head (&self->ops);
  if (swarf_op_needs_rest (op) || self->items.length >= MAX_WAITING)
    stop_after_last_chord (self);
  SwarfChord *item = g_new0 (SwarfChord, 1);
  item->op = *op;
  g_queue_push_tail (&self->items, item);
}

SwarfChords swarf_chorder_prepare (SwarfChorder *self) {
  const SwarfChord *first = g_queue_peek_head (&self->items);
  const SwarfOp *op = g_queue_peek_head (&self->ops);
  if (first != NULL && first != self->open_chord)
    return SWARF_CHORDS_READY;
  if (op != NULL && op->kind == SWARF_OP_MOVE)
    cut_chord (self, op);
  else if (op != NULL)
    queue_event (self);
  else if (!self->is_flushed)
    return SWARF_CHORDS_HUNGRY;
  else if (self->open_chord != NULL)
    stop_after_last_chord (self);
  else
    return SWARF_CHORDS_EMPTY;
  return SWARF_CHORDS_WORKED;
}

gboolean swarf_chorder_has_move_next (const SwarfChorder *self) {
  return ((const SwarfChord *)self->items.head->data)->op.kind == SWARF_OP_MOVE;
}

SwarfChord swarf_chorder_pop (SwarfChorder *self) {
  g_autofree SwarfChord *item = g_queue_pop_head (&self->items);
  return *item;
}

SwarfPoint swarf_chorder_get_end (const SwarfChorder *self) {
  return self->end;
}

SwarfChorder *swarf_chorder_new (const SwarfProfile *profile, const SwarfJoints *joints, const SwarfPoint *start,
                                 const SwarfPoint *slack) {
  SwarfChorder *self = g_new (SwarfChorder, 1);
  *self = (SwarfChorder){ profile, joints, .end = *start, .end_steps = swarf_joints_to_steps (joints, start, NULL) };
  swarf_backlash_init (&self->backlash, joints, start, slack);
  return self;
}

void swarf_chorder_free (SwarfChorder *self) {
  g_queue_clear_full (&self->ops, free_op);
  g_queue_clear_full (&self->items, free_op); /* A chord begins with its operation. */
  g_free (self);
}
