/* Reads positions, inputs, switches and encoders. The card volunteers none of them, so they are asked for in turn. */
#include <glib/gi18n-lib.h>

#include "devices/ez4axis/swarf-ez4axis-private.h"

#define FULL_SCALE_V 3.3
#define INPUTS_MASK ((1U << SWARF_EZ4AXIS_N_INPUTS) - 1)

static SwarfEz4axisRequest make_query (const SwarfEz4axis *self, guint board, SwarfEz4axisShape shapes,
                                       SwarfEz4axisHandler handler, guint index) {
  return (SwarfEz4axisRequest){ swarf_ez4axis_get_address (self, board), shapes, .is_routine = TRUE, .handler = handler,
                                .index = index };
}

void swarf_ez4axis_take_position (SwarfEz4axis *self, guint board, const SwarfEz4axisReply *reply) {
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    if (swarf_ez4axis_get_board (i) == board)
      self->seen.motor[i] = reply->numbers[swarf_ez4axis_get_channel (i) - 1] * self->layout.motors[i].sign;
  self->busy_boards = (self->busy_boards & ~(1U << board)) | (reply->is_ready ? 0 : 1U << board);
}

void swarf_ez4axis_ask_position (SwarfEz4axis *self, guint board, SwarfEz4axisHandler handler) {
  swarf_ez4axis_bus_queue (&self->bus, make_query (self, board, SWARF_EZ4AXIS_FOUR_NUMBERS, handler, board), "?aA");
}

/* A program numbers the inputs as the card does, from 1. */
static guint get_first_input (guint board) {
  return board * SWARF_EZ4AXIS_N_INPUTS + 1;
}

/* G_MAXUINT if there is no such input. */
static guint get_estop_board (const SwarfEz4axis *self) {
  int input = self->layout.settings.estop_input;
  return input > 0 ? (guint)(input - 1) / SWARF_EZ4AXIS_N_INPUTS : G_MAXUINT;
}

static void take_digital (SwarfEz4axis *self, guint board, const SwarfEz4axisReply *reply) {
  const SwarfEz4axisSettings *settings = &self->layout.settings;
  guint64 *digital = &self->device.status.inputs.digital;
  guint shift = get_first_input (board);
  *digital = (*digital & ~((guint64)INPUTS_MASK << shift)) | ((guint64)reply->numbers[0] & INPUTS_MASK) << shift;
  if (board == get_estop_board (self) && ((*digital >> settings->estop_input) & 1) == (settings->estop_is_high ? 1 : 0))
    swarf_ez4axis_fail (self, "%s", _ ("The emergency stop is pressed. Release it, then reset"));
}

static double get_volts (gint64 counts) {
  return CLAMP ((double)counts / SWARF_EZ4AXIS_COUNTS_PER_VOLT, 0.0, FULL_SCALE_V);
}

/* The last input comes first. */
static void take_analog (SwarfEz4axis *self, guint board, const SwarfEz4axisReply *reply) {
  for (guint i = 0; i < SWARF_EZ4AXIS_N_INPUTS; i++)
    self->device.status.inputs.analog[get_first_input (board) + i] =
        get_volts (reply->numbers[SWARF_EZ4AXIS_N_INPUTS - 1 - i]);
}

static void take_encoders (SwarfEz4axis *self, guint index, const SwarfEz4axisReply *reply) {
  for (guint i = 0; i < SWARF_EZ4AXIS_N_ENCODERS; i++)
    if (self->device.status.encoder_motors & (1U << i))
      self->device.status.encoders.motor[i] = reply->numbers[i];
}

static void take_mark (SwarfEz4axis *self, guint board, const SwarfEz4axisReply *reply) {
  if (reply->numbers[0] % 2 != 0 || (self->marked_boards & (1U << board)) == 0)
    return;
  self->marked_boards &= ~(1U << board);
  self->has_found_restart = TRUE;
  if (self->is_greeting)
    return;
  /* What this round has read of the position may be from before. */
  self->is_in_round = FALSE;
  swarf_ez4axis_fail (self, "%s", _ ("The card has restarted and lost its position. Check its power, then reset"));
}

static SwarfEz4axisRequest make_mark_query (const SwarfEz4axis *self, guint board) {
  SwarfEz4axisRequest query = make_query (self, board, SWARF_EZ4AXIS_FOUR_NUMBERS, take_mark, board);
  query.is_steady = TRUE;
  return query;
}

void swarf_ez4axis_ask_marks (SwarfEz4axis *self) {
  for (guint board = 0; board < self->layout.n_boards; board++)
    swarf_ez4axis_bus_queue (&self->bus, make_mark_query (self, board), "?at");
}

/* Switches */

static void read_switches (SwarfEz4axis *self, guint index, const SwarfEz4axisReply *reply) {
  const SwarfEz4axisMotor *motor = &self->layout.motors[index];
  double threshold_v = self->layout.settings.switch_threshold_v;
  gboolean trips_high = motor->level == SWARF_SWITCH_HIGH;
  self->tripped[index] = ((get_volts (reply->numbers[0]) > threshold_v) == trips_high ? SWARF_EZ4AXIS_UPPER : 0) |
                         ((get_volts (reply->numbers[1]) > threshold_v) == trips_high ? SWARF_EZ4AXIS_LOWER : 0);
  guint *home_switches = &self->device.status.inputs.home_switches;
  *home_switches &= ~(1U << index);
  if (motor->has_home && (self->tripped[index] & SWARF_EZ4AXIS_LOWER))
    *home_switches |= 1U << index;
}

static void fail_at_limit (SwarfEz4axis *self, guint index) {
  swarf_ez4axis_fail (self, _ ("A limit switch of motor %c has tripped. Reset, and jog the axis off it"),
                      swarf_device_get_letter (&self->device, (int)index));
}

/* A switch that was tripped all along is no alarm, so that the axis can be driven off it. */
static void take_switches (SwarfEz4axis *self, guint index, const SwarfEz4axisReply *reply) {
  SwarfEz4axisEnds known = self->suspicion != NULL ? 0 : self->tripped[index];
  if (self->homing.motors & (1U << index))
    known |= SWARF_EZ4AXIS_LOWER;
  read_switches (self, index, reply);
  if (self->device.status.link == SWARF_LINK_READY &&
      (self->tripped[index] & self->layout.motors[index].limits & ~known))
    fail_at_limit (self, index);
}

static void take_barred_way (SwarfEz4axis *self, guint index, const SwarfEz4axisReply *reply) {
  SwarfEz4axisEnds before = self->tripped[index];
  read_switches (self, index, reply);
  if (self->tripped[index] == before || (self->tripped[index] & self->layout.motors[index].limits & ~before))
    fail_at_limit (self, index);
}

static SwarfEz4axisSense make_switch_sense (const SwarfEz4axis *self, guint index, SwarfEz4axisHandler handler) {
  SwarfEz4axisSense sense = { make_query (self, swarf_ez4axis_get_board (index), SWARF_EZ4AXIS_TWO_NUMBERS, handler,
                                          index) };
  g_snprintf (sense.text, sizeof sense.text, "?aa%u", swarf_ez4axis_get_channel (index));
  return sense;
}

static void ask (SwarfEz4axis *self, const SwarfEz4axisSense *sense) {
  swarf_ez4axis_bus_queue (&self->bus, sense->request, sense->text);
}

gboolean swarf_ez4axis_check_way (SwarfEz4axis *self, const SwarfEz4axisPiece *piece) {
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    gint64 n_counts = (piece->to.motor[i] - piece->from.motor[i]) * self->layout.motors[i].sign;
    SwarfEz4axisEnds ahead = n_counts > 0 ? SWARF_EZ4AXIS_UPPER : SWARF_EZ4AXIS_LOWER;
    if (n_counts != 0 && (self->tripped[i] & self->layout.motors[i].limits & ahead)) {
      SwarfEz4axisSense sense = make_switch_sense (self, i, take_barred_way);
      ask (self, &sense);
      return FALSE;
    }
  }
  return TRUE;
}

/* Taking turns */

static SwarfEz4axisSense make_digital_sense (const SwarfEz4axis *self, guint board) {
  SwarfEz4axisSense sense = { make_query (self, board, SWARF_EZ4AXIS_ONE_NUMBER, take_digital, board), "?4" };
  sense.request.is_steady = TRUE;
  return sense;
}

void swarf_ez4axis_init_senses (SwarfEz4axis *self) {
  SwarfEz4axisSense *next = self->senses;
  for (guint board = 0; board < self->layout.n_boards; board++) {
    *next++ = (SwarfEz4axisSense){ make_mark_query (self, board), "?at" };
    *next++ = (SwarfEz4axisSense){ make_query (self, board, SWARF_EZ4AXIS_FOUR_NUMBERS, take_analog, board), "?aa" };
    if (board != get_estop_board (self))
      *next++ = make_digital_sense (self, board);
  }
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    if (self->layout.motors[i].level != SWARF_SWITCH_NONE)
      *next++ = make_switch_sense (self, i, take_switches);
    if (self->layout.motors[i].encoder.mode != SWARF_EZ4AXIS_NO_ENCODER)
      self->device.status.encoder_motors |= 1U << i;
  }
  SwarfEz4axisShape shapes = SWARF_EZ4AXIS_TWO_NUMBERS | SWARF_EZ4AXIS_FOUR_NUMBERS;
  if (self->device.status.encoder_motors != 0)
    *next++ = (SwarfEz4axisSense){ make_query (self, 0, shapes, take_encoders, 0), "?a8" };
  self->n_senses = (guint)(next - self->senses);
}

void swarf_ez4axis_ask_senses (SwarfEz4axis *self, gboolean asks_all) {
  for (guint n_left = asks_all ? self->n_senses : 1; n_left > 0; n_left--) {
    ask (self, &self->senses[self->next_sense]);
    self->next_sense = (self->next_sense + 1) % self->n_senses;
  }
  if (get_estop_board (self) != G_MAXUINT) {
    SwarfEz4axisSense sense = make_digital_sense (self, get_estop_board (self));
    ask (self, &sense);
  }
}
