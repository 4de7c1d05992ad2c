#include "devices/ez4axis/swarf-ez4axis-driver.h"

#include <glib/gi18n-lib.h>

#include "devices/ez4axis/swarf-ez4axis-private.h"
#include "devices/ez4axis/swarf-ez4axis-timer.h"

#define RESTING_ROUND_US 25000
#define FAULT_ROUND_US 100000
#define STALL_US 500000

static const char *const error_causes[SWARF_EZ4AXIS_OVERFLOW + 1] = {
  [SWARF_EZ4AXIS_INIT_ERROR] = N_ ("The card did not find the home switch or the index"),
  [SWARF_EZ4AXIS_BAD_COMMAND] = N_ ("The card did not understand a command"),
  [SWARF_EZ4AXIS_BAD_OPERAND] = N_ ("The card found a number out of range"),
  [SWARF_EZ4AXIS_COMMUNICATIONS_ERROR] = N_ ("The card has an internal communications error"),
  [SWARF_EZ4AXIS_NOT_INITIALISED] = N_ ("The card was not initialised before a move"),
  [SWARF_EZ4AXIS_OVERLOAD] = N_ ("A motor is overloaded: its encoder has fallen behind"),
  [SWARF_EZ4AXIS_MOVE_NOT_ALLOWED] = N_ ("The card did not allow a move"),
  [SWARF_EZ4AXIS_OVERFLOW] = N_ ("The card was still busy when a command came"),
};

char swarf_ez4axis_get_address (const SwarfEz4axis *self, guint board) {
  return swarf_ez4axis_encode_address (self->layout.boards[board]);
}

/* Stopping */

/* In DT framing damage could make an endless move of J0R, whereas a lone P0 only fills the buffer. */
static const char *get_outputs_off (const SwarfEz4axis *self) {
  return self->bus.framing == SWARF_EZ4AXIS_OEM ? "J0R" : "J0";
}

static void queue_for_all (SwarfEz4axis *self, const char *text, gboolean is_routine) {
  for (guint board = 0; board < self->layout.n_boards; board++) {
    SwarfEz4axisRequest request = { swarf_ez4axis_get_address (self, board), SWARF_EZ4AXIS_EMPTY,
                                    .is_optional = self->device.status.link == SWARF_LINK_FAULT,
                                    .is_routine = is_routine };
    swarf_ez4axis_bus_queue (&self->bus, request, text);
  }
}

static void halt (SwarfEz4axis *self) {
  swarf_ez4axis_bus_cancel (&self->bus);
  self->is_in_round = FALSE;
  /* So that neither board runs on while the other is waited for. */
  if (self->layout.n_boards > 1 && swarf_ez4axis_layout_has_bank (&self->layout))
    swarf_ez4axis_bus_queue (&self->bus, (SwarfEz4axisRequest){ swarf_ez4axis_encode_bank (self->layout.boards[0]) },
                             "T");
  queue_for_all (self, "T", FALSE);
}

void swarf_ez4axis_stop (SwarfEz4axis *self) {
  halt (self);
  swarf_ez4axis_drop_orders (self);
  swarf_ez4axis_restart_motion (self);
  self->is_in_doubt = self->is_greeting = self->is_in_task = self->is_still = FALSE;
  self->suspicion = NULL;
  self->n_misfires = 0;
  swarf_device_unsettle (&self->device);
}

static void switch_off (SwarfEz4axis *self) {
  swarf_ez4axis_stop (self);
  self->tool_outputs = self->numbered_outputs = 0;
  queue_for_all (self, get_outputs_off (self), FALSE);
}

void swarf_ez4axis_fail (SwarfEz4axis *self, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *cause = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  if (swarf_device_fail (&self->device, "%s", cause))
    switch_off (self);
}

/* The status byte tells of neither a limit nor a restart, so the inputs are read before the alarm names a cause. */
void swarf_ez4axis_doubt (SwarfEz4axis *self, const char *cause) {
  gboolean may_be_damage = self->bus.framing == SWARF_EZ4AXIS_DT && !self->is_in_doubt;
  self->is_in_doubt = TRUE;
  if (may_be_damage)
    return;
  halt (self);
  self->suspicion = cause;
  swarf_ez4axis_ask_senses (self, TRUE);
}

/* A bad operand or a failed homing is told with the reply after the one to its command. */
static void take_error (SwarfEz4axis *self, guint index, const SwarfEz4axisReply *reply) {
  gboolean is_overload = reply->error == SWARF_EZ4AXIS_OVERLOAD;
  if (self->is_greeting || (is_overload && self->device.status.link == SWARF_LINK_CONNECTING))
    return;
  const char *cause = error_causes[reply->error] != NULL ? _ (error_causes[reply->error])
                                                         : _ ("The card reports an error that its manual lacks");
  const char *command = self->bus.last_command != NULL ? self->bus.last_command : "";
  if (self->is_in_task && !is_overload)
    swarf_ez4axis_fail_task (self, "%s", cause);
  else
    swarf_ez4axis_fail (self, _ ("%s (error %d, after “%.40s”). Check the machine and the cable, then reset"), cause,
                        reply->error, command);
}

static void take_silence (SwarfEz4axis *self, char address) {
  if (!self->bus.has_answered) {
    g_autofree char *cause = swarf_transport_dup_silence_cause (self->bus.transport, self->device.info.name);
    swarf_ez4axis_fail (self, "%s", cause);
    swarf_transport_close (self->bus.transport);
  } else if (self->device.status.link != SWARF_LINK_FAULT) {
    swarf_ez4axis_fail (self, _ ("The board at address %d does not answer. Check the cable and its power, then reset"),
                        address - '0');
  } else {
    swarf_ez4axis_bus_cancel (&self->bus);
    self->is_in_round = FALSE;
  }
}

/* Rounds */

static guint get_board_outputs (const SwarfEz4axis *self, guint board) {
  guint outputs = (self->tool_outputs | self->numbered_outputs) >> (board * SWARF_EZ4AXIS_BOARD_OUTPUTS);
  return outputs & ((1U << SWARF_EZ4AXIS_BOARD_OUTPUTS) - 1);
}

gboolean swarf_ez4axis_has_outputs_due (const SwarfEz4axis *self) {
  for (guint board = 0; board < self->layout.n_boards; board++)
    if (self->sent_outputs[board] != get_board_outputs (self, board))
      return TRUE;
  return FALSE;
}

static void order_outputs (SwarfEz4axis *self) {
  for (guint board = 0; board < self->layout.n_boards; board++) {
    if (self->sent_outputs[board] == get_board_outputs (self, board))
      continue;
    self->sent_outputs[board] = get_board_outputs (self, board);
    swarf_ez4axis_order (self, (SwarfEz4axisOrder){ board, .is_blind = TRUE }, "J%u", self->sent_outputs[board]);
  }
}

/* Where no path can vouch for a position, DT framing needs to give it twice. */
static void publish_position (SwarfEz4axis *self) {
  if (self->bus.framing == SWARF_EZ4AXIS_DT && !swarf_steps_equal (&self->seen, &self->seen_before))
    return;
  self->device.status.position = self->seen;
  self->device.status.was_restarted |= self->has_found_restart;
  self->has_found_restart = FALSE;
}

static gboolean has_stalled (SwarfEz4axis *self) {
  if (self->busy_boards == 0 || self->is_in_task || !swarf_steps_equal (&self->seen, &self->seen_before))
    self->progress_us = self->now_us;
  /* The slowest V makes a step each second. */
  double step_s = self->homing.motors != 0 ? 1.0 : 0.0;
  if (self->motion.is_running)
    step_s = 1.0 / self->motion.batch.pieces[self->motion.n_passed].rates.steps_per_s;
  return self->round_us - self->progress_us > STALL_US + (gint64)(step_s * G_USEC_PER_SEC);
}

static gboolean may_be_correcting (const SwarfEz4axis *self) {
  return (self->busy_boards & 1U) && (self->layout.motors[0].encoder.mode == SWARF_EZ4AXIS_ENCODER_CORRECTS ||
                                      self->layout.motors[1].encoder.mode == SWARF_EZ4AXIS_ENCODER_CORRECTS);
}

/* Returns whether the boards stand ready, where they should. */
static gboolean watch_motors (SwarfEz4axis *self) {
  if (has_stalled (self)) {
    swarf_ez4axis_doubt (self, N_ ("The card is not carrying out its commands. Check the cable, then reset"));
    return FALSE;
  }
  if (self->motion.is_running) {
    swarf_ez4axis_follow_batch (self);
    return !self->motion.is_running && self->busy_boards == 0;
  }
  if (self->is_on_errand) {
    publish_position (self);
  } else if (!swarf_steps_equal (&self->seen, &self->pacer.position) && !may_be_correcting (self)) {
    swarf_ez4axis_doubt (self, N_ ("The card’s position has changed by itself. Check the machine, then reset"));
    return FALSE;
  }
  self->is_in_doubt = FALSE;
  return self->busy_boards == 0;
}

static void end_errand (SwarfEz4axis *self) {
  self->is_on_errand = FALSE;
  self->homing.motors = 0;
  swarf_ez4axis_pacer_restart (&self->pacer, &self->seen);
  self->device.status.link = SWARF_LINK_READY;
}

static void end_round (SwarfEz4axis *self) {
  SwarfDeviceStatus *status = &self->device.status;
  self->is_still = self->busy_boards == 0 && swarf_steps_equal (&self->seen, &self->seen_before);
  if (status->link == SWARF_LINK_FAULT) {
    publish_position (self);
    status->at_rest = status->outputs_done = self->is_still;
    return;
  }
  if (!watch_motors (self))
    return;

  swarf_ez4axis_catch_up (self);
  if (self->orders.length == 0)
    order_outputs (self);
  if (self->orders.length > 0) {
    swarf_ez4axis_send_order (self);
    return;
  }
  if (self->is_on_errand && !(self->is_still && self->has_sensed_all))
    return;
  if (self->is_on_errand)
    end_errand (self);
  status->at_rest = self->motion.is_held || self->pacer.odometer == self->pacer.end_odometer;
  status->outputs_done = self->motion.is_held || self->motion.switches.length == 0;
  if (!status->at_rest)
    swarf_ez4axis_start_batch (self);
}

/* The marks come last, so that no position is taken from a board that has restarted unnoticed. */
static void begin_round (SwarfEz4axis *self) {
  gboolean is_in_fault = self->device.status.link == SWARF_LINK_FAULT;
  const SwarfEz4axisOrder *next = g_queue_peek_head (&self->orders);
  self->is_in_round = TRUE;
  self->round_us = self->now_us;
  self->seen_before = self->seen;
  self->has_sensed_all = self->is_on_errand && self->is_still && (next == NULL || next->text == NULL);
  if (is_in_fault) {
    queue_for_all (self, "T", TRUE);
    queue_for_all (self, get_outputs_off (self), TRUE);
  }
  swarf_ez4axis_ask_senses (self, self->has_sensed_all);
  for (guint board = 0; board < self->layout.n_boards; board++)
    swarf_ez4axis_ask_position (self, board, swarf_ez4axis_take_position);
  if (is_in_fault || self->is_on_errand)
    swarf_ez4axis_ask_marks (self);
}

static gint64 get_round_period_us (const SwarfEz4axis *self) {
  const SwarfDeviceStatus *status = &self->device.status;
  if (status->link == SWARF_LINK_FAULT)
    return FAULT_ROUND_US;
  return status->at_rest && status->outputs_done ? RESTING_ROUND_US : 0;
}

static void use_idle_bus (SwarfEz4axis *self) {
  if (self->suspicion != NULL) {
    swarf_ez4axis_fail (self, "%s", _ (self->suspicion));
  } else if (self->is_greeting) {
    self->is_greeting = FALSE;
    swarf_ez4axis_set_up (self);
  } else if (self->is_in_round) {
    self->is_in_round = FALSE;
    end_round (self);
  }
  if (swarf_ez4axis_bus_is_idle (&self->bus) && self->now_us - self->round_us >= get_round_period_us (self))
    begin_round (self);
}

/* The device */

static void ez4axis_poll (SwarfDevice *device, gint64 now_us) {
  SwarfEz4axis *self = (SwarfEz4axis *)device;
  g_autoptr (GError) error = NULL;
  self->now_us = now_us;
  char silent_address = 0;
  if (swarf_ez4axis_bus_listen (&self->bus, now_us, &silent_address, &error)) {
    if (silent_address != 0)
      take_silence (self, silent_address);
    if (swarf_ez4axis_bus_is_idle (&self->bus))
      use_idle_bus (self);
    swarf_ez4axis_bus_speak (&self->bus, now_us, &error);
  }
  if (error != NULL)
    swarf_ez4axis_fail (self, "%s", error->message);
}

static guint ez4axis_get_room (SwarfDevice *device) {
  const SwarfEz4axis *self = (SwarfEz4axis *)device;
  gboolean takes_moves = device->status.link == SWARF_LINK_READY && !self->is_on_errand;
  return takes_moves ? swarf_ez4axis_pacer_get_room (&self->pacer) : 0;
}

static void ez4axis_set_outputs (SwarfDevice *device, const SwarfOutputs *outputs) {
  SwarfEz4axis *self = (SwarfEz4axis *)device;
  const SwarfEz4axisSettings *settings = &self->layout.settings;
  swarf_device_unsettle (device);
  if (device->status.link != SWARF_LINK_READY)
    return;
  self->tool_outputs =
      swarf_ez4axis_get_tool_output (outputs->spindle.direction == SWARF_SPINDLE_OFF ? 0 : settings->spindle_output) |
      swarf_ez4axis_get_tool_output (outputs->coolant.flood ? settings->coolant_output : 0);
}

/* The card brakes to the last target that it was given, so to hold is to give it no other. */
static void ez4axis_set_hold (SwarfDevice *device, gboolean hold) {
  ((SwarfEz4axis *)device)->motion.is_held = hold;
  swarf_device_unsettle (device);
}

static void ez4axis_drop_moves (SwarfDevice *device) {
  SwarfEz4axis *self = (SwarfEz4axis *)device;
  if (self->motion.switches.length > 0)
    swarf_device_unsettle (device);
  swarf_ez4axis_restart_motion (self);
}

static void ez4axis_set_overrides (SwarfDevice *device, double feed_factor, double rapid_factor) {
  SwarfEz4axis *self = (SwarfEz4axis *)device;
  self->motion.is_outdated |= feed_factor != self->pacer.feed_factor || rapid_factor != self->pacer.rapid_factor;
  self->pacer.feed_factor = feed_factor;
  self->pacer.rapid_factor = rapid_factor;
  swarf_device_unsettle (device);
}

static void ez4axis_abort (SwarfDevice *device) {
  SwarfEz4axis *self = (SwarfEz4axis *)device;
  /* While connecting and in a fault, the boards are being stopped already. */
  if (device->status.link != SWARF_LINK_READY)
    return;
  switch_off (self);
  swarf_ez4axis_set_up (self);
}

static void ez4axis_reset (SwarfDevice *device) {
  SwarfEz4axis *self = (SwarfEz4axis *)device;
  switch_off (self);
  swarf_device_reconnect (device);
  swarf_ez4axis_greet (self);
}

/* There is no time left to take turns, and only a bank's address brings no reply to collide with. */
static void switch_off_blindly (SwarfEz4axis *self) {
  for (guint board = 0; board < self->layout.n_boards; board++) {
    char bank = swarf_ez4axis_encode_bank (self->layout.boards[board]);
    swarf_ez4axis_bus_shout (&self->bus, bank, "T");
    swarf_ez4axis_bus_shout (&self->bus, bank, get_outputs_off (self));
  }
}

static void ez4axis_free (SwarfDevice *device) {
  SwarfEz4axis *self = (SwarfEz4axis *)device;
  gboolean is_settled = device->status.at_rest && device->status.outputs_done;
  if (self->bus.has_answered && (!is_settled || (self->tool_outputs | self->numbered_outputs) != 0))
    switch_off_blindly (self);
  swarf_ez4axis_drop_orders (self);
  swarf_ez4axis_restart_motion (self);
  swarf_ez4axis_bus_clear (&self->bus);
  swarf_ez4axis_pacer_clear (&self->pacer);
  g_string_free (self->answer, TRUE);
  g_free (self->loaded);
  g_free (self);
}

static const SwarfDeviceClass ez4axis_class = {
  .poll = ez4axis_poll,
  .get_room = ez4axis_get_room,
  .set_outputs = ez4axis_set_outputs,
  .abort = ez4axis_abort,
  .reset = ez4axis_reset,
  .free = ez4axis_free,
  .send_switches = swarf_ez4axis_send_switches,
  .home = swarf_ez4axis_home,
  .start_task = swarf_ez4axis_start_task,
  .send_move = swarf_ez4axis_send_move,
  .set_hold = ez4axis_set_hold,
  .drop_moves = ez4axis_drop_moves,
  .set_overrides = ez4axis_set_overrides,
};

static SwarfAbilities find_abilities (const SwarfEz4axisLayout *layout) {
  SwarfAbilities abilities = SWARF_CAN_READ_INPUTS;
  abilities |= layout->settings.spindle_output > 0 ? SWARF_CAN_SPINDLE : 0;
  abilities |= layout->settings.coolant_output > 0 ? SWARF_CAN_FLOOD : 0;
  abilities |= swarf_ez4axis_get_spare_outputs (layout) != 0 ? SWARF_CAN_SWITCH_OUTPUTS : 0;
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    abilities |= layout->motors[i].has_home ? SWARF_CAN_HOME | SWARF_CAN_READ_HOME_SWITCHES : 0;
  return abilities;
}

static SwarfPins find_missing_pins (const SwarfEz4axisLayout *layout) {
  guint64 inputs = ((G_GUINT64_CONSTANT (1) << (layout->n_boards * SWARF_EZ4AXIS_N_INPUTS)) - 1) << 1;
  inputs &= ~(G_GUINT64_CONSTANT (1) << layout->settings.estop_input);
  return (SwarfPins){ .digital_out = ~((guint64)swarf_ez4axis_get_spare_outputs (layout) << 1),
                      .digital_in = ~inputs,
                      .analog_out = G_MAXUINT64,
                      .analog_in = ~inputs };
}

SwarfDevice *swarf_ez4axis_driver_new (SwarfTransport *transport, const SwarfProfile *profile, GError **error) {
  SwarfEz4axisLayout layout;
  swarf_ez4axis_layout_init (&layout, profile);
  if (!swarf_ez4axis_layout_check (&layout, profile, error)) {
    swarf_transport_free (transport);
    return NULL;
  }
  SwarfEz4axis *self = g_new0 (SwarfEz4axis, 1);
  self->device.class = &ez4axis_class;
  self->device.info = (SwarfDeviceInfo){
    .name = _ ("EZ4AXIS"),
    .intake = SWARF_INTAKE_MOVES,
    .n_motors = layout.n_boards > 1 ? SWARF_N_MOTORS : SWARF_EZ4AXIS_BOARD_MOTORS,
    .abilities = find_abilities (&layout),
    .model = &swarf_ez4axis_model,
    .tasks = swarf_ez4axis_tasks,
    .missing_pins = find_missing_pins (&layout),
  };
  self->layout = layout;
  self->answer = g_string_new (NULL);
  self->bus = (SwarfEz4axisBus){
    .transport = transport,
    .framing = layout.settings.framing,
    .reply_delay_us = layout.settings.reply_delay_ms * G_TIME_SPAN_MILLISECOND,
    .home_address = swarf_ez4axis_get_address (self, 0),
    .driver = self,
    .device = &self->device,
    .on_error = take_error,
  };
  swarf_ez4axis_bus_init (&self->bus);
  swarf_ez4axis_pacer_init (&self->pacer, &self->layout, profile);
  swarf_ez4axis_init_senses (self);
  swarf_ez4axis_greet (self);
  return &self->device;
}
