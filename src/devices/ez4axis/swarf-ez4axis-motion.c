/* Starts the pacer's batches, follows them by the reported position, and keeps a rolling one going. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "devices/ez4axis/swarf-ez4axis-private.h"

/* A motor may be off its line by the roundings of V and L, twice over if it has braked and set off again, and by those
 * of the targets and the counts. The card may also read its motors one after another. */
#define N_ROUNDINGS 3.0
#define SPARE_STEPS 2.0
#define READING_S 0.0002

typedef struct {
  gint64 odometer;
  guint64 value;
} Mark;

static void push_mark (GQueue *marks, gint64 odometer, guint64 value) {
  Mark mark = { odometer, value };
  g_queue_push_tail (marks, g_memdup2 (&mark, sizeof mark));
}

/* Returns the value of the last that is due. */
static guint64 pop_marks (GQueue *marks, gint64 odometer, guint64 value) {
  for (const Mark *mark; (mark = g_queue_peek_head (marks)) != NULL && mark->odometer <= odometer;) {
    value = mark->value;
    g_free (g_queue_pop_head (marks));
  }
  return value;
}

void swarf_ez4axis_catch_up (SwarfEz4axis *self) {
  SwarfDeviceStatus *status = &self->device.status;
  status->finished_tag = pop_marks (&self->motion.tags, self->pacer.odometer, status->finished_tag);
  self->numbered_outputs = (guint)pop_marks (&self->motion.switches, self->pacer.odometer, self->numbered_outputs);
}

void swarf_ez4axis_restart_motion (SwarfEz4axis *self) {
  self->numbered_outputs = (guint)pop_marks (&self->motion.switches, G_MAXINT64, self->numbered_outputs);
  g_queue_clear_full (&self->motion.tags, g_free);
  self->motion.is_running = self->motion.is_held = FALSE;
  swarf_ez4axis_pacer_restart (&self->pacer, &self->device.status.position);
}

static gboolean is_countable (const SwarfEz4axis *self, const SwarfSteps *steps) {
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    if (fabs ((double)steps->motor[i]) * self->layout.motors[i].microsteps_per_step > G_MAXINT32)
      return FALSE;
  return TRUE;
}

void swarf_ez4axis_send_move (SwarfDevice *device, const SwarfCardMove *move) {
  SwarfEz4axis *self = (SwarfEz4axis *)device;
  swarf_device_unsettle (device);
  if (device->class->get_room (device) == 0) {
    swarf_ez4axis_fail (
        self, "%s", _ ("The card was given a move that it cannot make. This is a fault in Swarf; please report it"));
    return;
  }
  swarf_ez4axis_pacer_push (&self->pacer, move);
  push_mark (&self->motion.tags, self->pacer.end_odometer, move->tag);
}

/* A program numbers the outputs as the card does, from 1. */
void swarf_ez4axis_send_switches (SwarfDevice *device, const SwarfSwitches *switches) {
  SwarfEz4axis *self = (SwarfEz4axis *)device;
  swarf_device_unsettle (device);
  if (device->status.link != SWARF_LINK_READY)
    return;
  guint64 outputs = (switches->digital >> 1) & swarf_ez4axis_get_spare_outputs (&self->layout);
  swarf_ez4axis_pacer_end_line (&self->pacer);
  push_mark (&self->motion.switches, self->pacer.end_odometer, outputs);
}

/* Starting */

static guint get_last_board (const SwarfEz4axisBatch *batch) {
  return (guint)g_bit_nth_msf (batch->boards, -1);
}

static void take_start (SwarfEz4axis *self, guint index, const SwarfEz4axisReply *reply) {
  SwarfEz4axisMotion *motion = &self->motion;
  motion->is_running = TRUE;
  motion->is_unconfirmed = reply == NULL;
  motion->n_passed = 0;
  motion->earlier_target = motion->batch.target;
  self->progress_us = self->now_us;
}

/* A board that restarts counts from zero, and an absolute move would then go astray. So a string is first loaded, and
 * run only if the board is still where it was. If it restarts after that, its buffer is empty. */
static void take_last_look (SwarfEz4axis *self, guint board, const SwarfEz4axisReply *reply) {
  const SwarfEz4axisBatch *batch = &self->motion.batch;
  swarf_ez4axis_take_position (self, board, reply);
  if (board != get_last_board (batch))
    return;
  if (self->busy_boards != 0 || !swarf_steps_equal (&self->seen, &self->pacer.position) || self->motion.is_held) {
    /* In DT framing, damage may have made a load run. */
    if (self->bus.framing == SWARF_EZ4AXIS_DT)
      take_start (self, 0, NULL);
    return;
  }
  SwarfEz4axisRequest run = { swarf_ez4axis_get_address (self, board), SWARF_EZ4AXIS_EMPTY, .handler = take_start };
  if (batch->boards != 1U << board)
    run = (SwarfEz4axisRequest){ swarf_ez4axis_encode_bank (self->layout.boards[0]), .handler = take_start };
  swarf_ez4axis_run (self, run);
}

static gboolean check_batch (SwarfEz4axis *self, const SwarfEz4axisBatch *batch) {
  if (batch->boards != 1U << get_last_board (batch) && !swarf_ez4axis_layout_has_bank (&self->layout)) {
    swarf_ez4axis_fail (self,
                        _ ("A move needs boards %d and %d at once, but only a pair such as 1 and 2, or 3 and 4, can "
                           "start together. Change an address, or move B and C by themselves"),
                        self->layout.boards[0], self->layout.boards[1]);
    return FALSE;
  }
  for (guint i = 0; i < batch->n_pieces; i++) {
    if (!is_countable (self, &batch->pieces[i].to)) {
      swarf_ez4axis_fail (self, "%s",
                          _ ("An axis has reached the end of the card’s step counter. Reset, and move it back"));
      return FALSE;
    }
  }
  return swarf_ez4axis_check_way (self, &batch->pieces[0]);
}

void swarf_ez4axis_start_batch (SwarfEz4axis *self) {
  SwarfEz4axisBatch *batch = &self->motion.batch;
  const Mark *switching = g_queue_peek_head (&self->motion.switches);
  self->motion.is_outdated = FALSE;
  if (!swarf_ez4axis_pacer_plan (&self->pacer, switching != NULL ? switching->odometer : G_MAXINT64, batch) ||
      !check_batch (self, batch))
    return;
  for (guint board = 0; board < self->layout.n_boards; board++)
    if (batch->boards & (1U << board))
      swarf_ez4axis_load (self, board, self->pacer.strings[board]->str, FALSE);
  for (guint board = 0; board < self->layout.n_boards; board++)
    if (batch->boards & (1U << board))
      swarf_ez4axis_ask_position (self, board, take_last_look);
}

/* Following */

/* The boards are read at different moments, so each is judged by itself. */
static gboolean is_board_on_piece (const SwarfEz4axis *self, const SwarfEz4axisPiece *piece, guint board) {
  guint first = board * SWARF_EZ4AXIS_BOARD_MOTORS, end = MIN (first + SWARF_EZ4AXIS_BOARD_MOTORS, SWARF_N_MOTORS);
  double longest = 0.0, share = 0.0;
  for (guint i = first; i < end; i++) {
    double travel = (double)(piece->to.motor[i] - piece->from.motor[i]);
    if (fabs (travel) > longest) {
      longest = fabs (travel);
      share = CLAMP ((double)(self->seen.motor[i] - piece->from.motor[i]) / travel, 0.0, 1.0);
    }
  }
  for (guint i = first; i < end; i++) {
    double due = (double)piece->from.motor[i] + share * (double)(piece->to.motor[i] - piece->from.motor[i]);
    double allowed = N_ROUNDINGS * swarf_ez4axis_get_allowed_steps (&self->layout.motors[i], self->layout.tolerance_mm);
    if (fabs ((double)self->seen.motor[i] - due) > allowed + SPARE_STEPS + READING_S * (double)piece->rates.v[i])
      return FALSE;
  }
  return TRUE;
}

static gboolean is_board_at (const SwarfEz4axis *self, const SwarfSteps *place, guint board) {
  return (swarf_ez4axis_find_boards (&self->seen, place) & (1U << board)) == 0;
}

/* A board that is ready short of its target has missed its start, or been stopped. */
static gboolean is_on_piece (const SwarfEz4axis *self, const SwarfEz4axisPiece *piece) {
  for (guint board = 0; board < self->layout.n_boards; board++)
    if (self->busy_boards & (1U << board) ? !is_board_on_piece (self, piece, board)
                                          : !is_board_at (self, &self->motion.batch.target, board))
      return FALSE;
  return TRUE;
}

static void move_target_on (SwarfEz4axis *self) {
  SwarfEz4axisBatch *batch = &self->motion.batch;
  const SwarfEz4axisPiece *piece = &batch->pieces[0];
  SwarfSteps target = swarf_ez4axis_pacer_get_target (&self->pacer, piece, &self->seen);
  if (swarf_ez4axis_count_steps (&piece->from, &target) <= swarf_ez4axis_count_steps (&piece->from, &batch->target))
    return;
  batch->target = target;
  /* With no R, it moves nothing if the board has stopped or restarted meanwhile. */
  g_autoptr (GString) text = g_string_new (NULL);
  guint board = get_last_board (batch);
  swarf_ez4axis_pacer_append_target (&self->pacer, text, piece, &target, board);
  SwarfEz4axisRequest request = { swarf_ez4axis_get_address (self, board), SWARF_EZ4AXIS_EMPTY, .acts_once = TRUE,
                                  .is_routine = TRUE };
  swarf_ez4axis_bus_queue (&self->bus, request, text->str);
}

static gboolean follow_moving_boards (SwarfEz4axis *self) {
  SwarfEz4axisMotion *motion = &self->motion;
  SwarfDeviceStatus *status = &self->device.status;
  guint index = motion->n_passed;
  while (index < motion->batch.n_pieces && !is_on_piece (self, &motion->batch.pieces[index]))
    index++;
  if (index == motion->batch.n_pieces)
    return FALSE;
  motion->n_passed = index;
  motion->earlier_target = motion->batch.target;
  status->position = self->seen;
  status->outputs_done = motion->switches.length == 0 && !swarf_ez4axis_has_outputs_due (self);

  /* A report can be near a piece before it is on it, so only a rolling one is sure enough to tell how far it is. */
  const SwarfEz4axisPiece *piece = &motion->batch.pieces[index];
  if (motion->batch.rolls) {
    gint64 odometer = piece->odometer + swarf_ez4axis_count_steps (&piece->from, &self->seen);
    status->finished_tag = pop_marks (&motion->tags, odometer, status->finished_tag);
  }
  if (motion->batch.rolls && !motion->is_held && !motion->is_outdated)
    move_target_on (self);
  return TRUE;
}

static gboolean follow_resting_boards (SwarfEz4axis *self) {
  SwarfEz4axisMotion *motion = &self->motion;
  if (swarf_steps_equal (&self->seen, &motion->batch.target) ||
      swarf_steps_equal (&self->seen, &motion->earlier_target)) {
    swarf_ez4axis_pacer_arrive (&self->pacer, &motion->batch, &self->seen);
    self->n_misfires = 0;
  } else if (!motion->is_unconfirmed || !swarf_steps_equal (&self->seen, &self->pacer.position)) {
    return FALSE;
  }
  self->device.status.position = self->seen;
  motion->is_running = FALSE;
  return TRUE;
}

void swarf_ez4axis_follow_batch (SwarfEz4axis *self) {
  if (self->busy_boards != 0 ? follow_moving_boards (self) : follow_resting_boards (self))
    self->is_in_doubt = FALSE;
  else
    swarf_ez4axis_doubt (self, N_ ("The card is not where it was sent. Check the machine and the cable, then reset"));
}
