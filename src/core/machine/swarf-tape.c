#include "core/machine/swarf-tape.h"

#include <math.h>

/* How many operations the tool can go back. */
#define MAX_BEHIND 4096
/* A later move must be this much nearer to be taken for the one that the tool is on. To cut a little twice is harmless;
 * to skip is not. */
#define NEARER_MM 0.005
/* A card that merges short moves reports them late. */
#define MAX_CANDIDATES 512
#define WHOLE_SHARE (1.0 - 1e-9)

typedef struct {
  SwarfOp op;
  guint64 serial;
  gboolean has_happened;
} Entry;

static Entry *get_entry (const GList *link) {
  return link->data;
}

static void free_entry (gpointer entry) {
  swarf_op_clear (&((Entry *)entry)->op);
  g_free (entry);
}

void swarf_tape_init (SwarfTape *self, const SwarfPoint *start, guint64 *last_serial) {
  *self = (SwarfTape){ swarf_heights_init (start), .position = *start, .ties = swarf_ops_new () };
  self->last_serial = last_serial;
}

void swarf_tape_clear (SwarfTape *self) {
  g_queue_clear_full (&self->entries, free_entry);
  g_clear_pointer (&self->ties, g_array_unref);
}

void swarf_tape_push (SwarfTape *self, const SwarfOp *op) {
  Entry *entry = g_new0 (Entry, 1);
  swarf_op_copy (&entry->op, op);
  g_queue_push_tail (&self->entries, entry);
  if (self->next == NULL)
    self->next = self->entries.tail;
}

static gboolean is_plain_move (const GList *link) {
  const SwarfOp *op = &get_entry (link)->op;
  return op->kind == SWARF_OP_MOVE && op->move.seek == SWARF_SEEK_NOTHING;
}

/* What the tool cannot go back past. */
static gboolean is_barrier (const GList *link) {
  SwarfOpKind kind = get_entry (link)->op.kind;
  return !is_plain_move (link) && kind != SWARF_OP_MESSAGE && kind != SWARF_OP_STATE && kind != SWARF_OP_WRITE;
}

static gboolean needs_rest (const GList *link) {
  return swarf_op_needs_rest (&get_entry (link)->op) || swarf_op_is_question (&get_entry (link)->op);
}

static void go_on_at (SwarfTape *self, GList *link, double share) {
  while (link != NULL && get_entry (link)->has_happened && !is_plain_move (link))
    link = link->next;
  self->next = link;
  self->next_share = share;
}

const SwarfOp *swarf_tape_peek (const SwarfTape *self) {
  return self->next != NULL ? &get_entry (self->next)->op : NULL;
}

SwarfOp swarf_tape_take (SwarfTape *self) {
  if (self->n_ties_due > 0) {
    SwarfOp tie = g_array_index (self->ties, SwarfOp, --self->n_ties_due);
    tie.block = ++*self->last_serial;
    return tie;
  }
  Entry *entry = get_entry (self->next);
  SwarfOp op = entry->op;
  op.block = entry->serial = ++*self->last_serial;
  if (self->next_share > 0.0)
    op.move = swarf_move_get_part (&entry->op.move, self->next_share, 1.0);
  go_on_at (self, self->next->next, 0.0);
  return op;
}

static void note_passing (SwarfTape *self, Entry *entry) {
  const SwarfOp *op = &entry->op;
  entry->has_happened = TRUE;
  if (op->kind == SWARF_OP_MOVE) {
    swarf_heights_follow (&self->heights, &op->move);
    self->position = op->move.to;
    self->spindle_is_new = FALSE;
  } else if (op->kind == SWARF_OP_SPINDLE && !op->spindle_is_trimmed) {
    self->spindle_is_new = TRUE;
    self->spindle_wait_s = 0.0;
  } else if (op->kind == SWARF_OP_DWELL && self->spindle_is_new && !op->dwell.for_spindle) {
    self->spindle_wait_s += op->dwell.time_s;
  } else if (op->kind == SWARF_OP_SWITCH) {
    swarf_ops_forget_switch (self->ties, op->switching.signal);
    if (op->switching.with_motion)
      g_array_append_val (self->ties, *op);
  }
}

static GList *get_after_reached (const SwarfTape *self) {
  return self->reached != NULL ? self->reached->next : self->entries.head;
}

const SwarfOp *swarf_tape_reach (SwarfTape *self, guint64 serial) {
  const GList *before = self->reached;
  for (GList *link = get_after_reached (self); link != self->next && get_entry (link)->serial <= serial;
       link = link->next) {
    note_passing (self, get_entry (link));
    self->reached = link;
    self->n_behind++;
    self->start_share = 0.0;
  }
  for (; self->n_behind > MAX_BEHIND; self->n_behind--)
    free_entry (g_queue_pop_head (&self->entries));
  return self->reached != before && get_entry (self->reached)->serial == serial ? &get_entry (self->reached)->op : NULL;
}

/* Going back */

static void start_in (SwarfTape *self, GList *link, double share) {
  self->position = swarf_move_get_point (&get_entry (link)->op.move, share < WHOLE_SHARE ? share : 1.0);
  self->reached = share < WHOLE_SHARE ? link->prev : link;
  go_on_at (self, get_after_reached (self), share < WHOLE_SHARE ? share : 0.0);
  self->n_behind = (guint)(g_queue_link_index (&self->entries, self->reached) + 1);
}

/* The planner gives out an event a little before the end of the move before it. */
static GList *find_first_candidate (const SwarfTape *self) {
  for (GList *link = self->reached; link != NULL && !needs_rest (link); link = link->prev)
    if (is_plain_move (link))
      return link;
  return get_after_reached (self);
}

void swarf_tape_rewind (SwarfTape *self, const SwarfPoint *position, guint64 sent_serial) {
  GList *best = NULL, *link = find_first_candidate (self);
  double best_share = 0.0, best_mm = INFINITY;
  for (guint i = 0; i < MAX_CANDIDATES && link != self->next && !needs_rest (link); i++, link = link->next) {
    double distance_mm = INFINITY;
    if (get_entry (link)->serial > sent_serial)
      break;
    double share =
        is_plain_move (link) ? swarf_move_find_share (&get_entry (link)->op.move, position, &distance_mm) : 0.0;
    if (distance_mm < best_mm - NEARER_MM) {
      best = link;
      best_share = share;
      best_mm = distance_mm;
    }
  }
  if (best != NULL)
    start_in (self, best, best_share);
  else
    go_on_at (self, get_after_reached (self), self->start_share);
  self->start_share = self->next_share;
  self->n_ties_due = self->ties->len;
}

const SwarfOp *swarf_tape_get_move (const SwarfTape *self, double *done_extent) {
  const GList *move = self->next_share > 0.0 ? self->next : self->reached;
  while (move != NULL && !is_plain_move (move))
    move = move->prev;
  if (move == NULL)
    return NULL;
  const SwarfOp *op = &get_entry (move)->op;
  *done_extent = swarf_move_get_extent (&op->move) * (self->next_share > 0.0 ? self->next_share : 1.0);
  for (const GList *link = move->prev; link != NULL && get_entry (link)->op.block == op->block; link = link->prev)
    if (is_plain_move (link) && get_entry (link)->op.visit != 0)
      *done_extent += swarf_move_get_extent (&get_entry (link)->op.move);
  return op;
}

/* From the move that the tool is in, or the one behind it. */
static GList *step_back (const SwarfTape *self, const GList *from) {
  GList *link = from != NULL ? from->prev : self->next_share > 0.0 ? self->next : self->reached;
  while (link != NULL && !is_barrier (link) && !is_plain_move (link))
    link = link->prev;
  return link != NULL && !is_barrier (link) && get_entry (link)->op.move.pitch_mm == 0.0 ? link : NULL;
}

guint swarf_tape_add_way_back (const SwarfTape *self, GArray *ops) {
  guint n_moves = 0;
  for (const GList *link = step_back (self, NULL); link != NULL; link = step_back (self, link), n_moves++) {
    const SwarfOp *op = &get_entry (link)->op;
    SwarfMove done = link == self->next ? swarf_move_get_part (&op->move, 0.0, self->next_share) : op->move;
    SwarfOp back = { SWARF_OP_MOVE, op->place, .move = swarf_move_get_reverse (&done) };
    g_array_append_val (ops, back);
  }
  return n_moves;
}

void swarf_tape_go_back (SwarfTape *self, const SwarfPoint *position, guint n_moves) {
  GList *link = step_back (self, NULL);
  for (guint i = 1; i < n_moves; i++)
    link = step_back (self, link);
  double distance_mm = 0.0;
  start_in (self, link, swarf_move_find_share (&get_entry (link)->op.move, position, &distance_mm));
  self->start_share = self->next_share;
}
