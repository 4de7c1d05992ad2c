#include "devices/conqueror/swarf-conqueror-driver.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/profile/swarf-motors.h"
#include "devices/card/swarf-track.h"
#include "devices/conqueror/swarf-conqueror-dialogue.h"
#include "devices/conqueror/swarf-conqueror-pacer.h"

#define STALL_S 0.5
/* A card may wait for its spindle before it calls M3 done. */
#define SLOW_COMMAND_S 10.0
#define CLEAR_RETRY_US 200000
/* Beside its buffer, every card holds the move under way and one that is queued. */
#define LEAST_MOVES_HELD 2

typedef struct {
  SwarfDevice device;
  double steps_per_mm[SWARF_CONQUEROR_N_MOTORS]; /* 0 for a motor that the machine lacks. */
  SwarfConquerorDialogue dialogue;
  SwarfConquerorPacer *pacer;
  SwarfTrack track;
  GQueue lines; /* Of char *: commands other than moves. Each waits for an idle card, and moves wait for them. */
  SwarfOutputs outputs;
  gboolean is_held;

  gboolean needs_opening;
  gboolean has_answered;
  gboolean is_setting_up;     /* From an Esc until the card is ready for moves again. */
  gboolean is_clearing_error; /* From an Esc, which is itself an error to the card, until EC has been carried out. */
  gboolean is_in_doubt;       /* The last report showed trouble. */
  gboolean was_idle;
  gboolean was_buffer_free; /* By the last report, with nothing sent since. */
  gint64 progress_us;       /* When the card was last seen to be idle or to have moved. */
  gint64 next_clear_us;
} SwarfConqueror;

static const char *const error_causes[] = {
  [SWARF_CONQUEROR_STOPPED] = N_ ("The card has stopped. Check the machine, then reset"),
  [SWARF_CONQUEROR_LIMIT_ERROR] = N_ ("A limit switch has tripped. Move the axis off it by hand, then reset"),
  [SWARF_CONQUEROR_POWER_ON] = N_ ("The card has restarted and lost its position. Check its power, then reset"),
  [SWARF_CONQUEROR_COMMAND_ERROR] = N_ ("The card did not understand a command. Check the cable, then reset"),
  [SWARF_CONQUEROR_FEEDBACK_ERROR] = N_ ("The card’s encoders disagree with its motors. Look for a jam, then reset"),
};

static void say (SwarfConqueror *self, const char *text) {
  swarf_conqueror_dialogue_say (&self->dialogue, text);
  self->was_buffer_free = FALSE;
}

static void queue_lines (SwarfConqueror *self, const char *const *lines) {
  for (; *lines != NULL; lines++)
    g_queue_push_tail (&self->lines, g_strdup (*lines));
}

static gboolean send_queued_line (SwarfConqueror *self) {
  g_autofree char *line = g_queue_pop_head (&self->lines);
  if (line != NULL)
    say (self, line);
  return line != NULL;
}

static void unsettle (SwarfDevice *device) {
  device->status.at_rest = device->status.outputs_done = FALSE;
}

/* Stops the card dead, forgets all that it was to do, and queues the lines that switch its outputs off. */
static void escape (SwarfConqueror *self) {
  say (self, SWARF_CONQUEROR_ECHO_OFF SWARF_CONQUEROR_ESCAPE);
  swarf_conqueror_pacer_restart (self->pacer, &self->device.status.position);
  g_queue_clear_full (&self->lines, g_free);
  queue_lines (self, (const char *const[]){ SWARF_CONQUEROR_CLEAR_ERROR, SWARF_CONQUEROR_SPINDLE_OFF,
                                            SWARF_CONQUEROR_COOLANT_OFF, NULL });
  self->outputs = (SwarfOutputs){ 0 };
  self->is_held = self->is_in_doubt = FALSE;
  self->was_idle = TRUE;
  unsettle (&self->device);
}

static void begin_set_up (SwarfConqueror *self) {
  escape (self);
  queue_lines (self, (const char *const[]){ SWARF_CONQUEROR_DISPLAY_OFF, SWARF_CONQUEROR_QUEUED_MODE,
                                            SWARF_CONQUEROR_MOTORS_ON, NULL });
  self->is_setting_up = self->is_clearing_error = TRUE;
}

/* The first cause is the one that the operator needs. */
static void raise_fault (SwarfConqueror *self, const char *cause) {
  if (self->device.status.link == SWARF_LINK_FAULT)
    return;
  self->device.status.link = SWARF_LINK_FAULT;
  self->device.status.fault = g_strdup (cause);
  self->next_clear_us = G_MININT64;
  escape (self);
}

static gboolean has_stalled (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  if (swarf_conqueror_report_is_idle (report) || self->was_idle ||
      !swarf_steps_equal (&report->position, &self->device.status.position))
    return FALSE;
  double patience_s = STALL_S + 2.0 * swarf_track_get_step_time_s (&self->track);
  if (self->track.n_pieces == 0 && report->busy)
    patience_s = SLOW_COMMAND_S;
  return (double)(self->dialogue.asked_us - self->progress_us) > patience_s * G_USEC_PER_SEC;
}

static const char *find_card_trouble (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  if (report->emergency_stop)
    return N_ ("The emergency stop is pressed. Release it, then reset");
  if (report->manual_mode && !self->is_clearing_error)
    return N_ ("The card has gone into manual mode. Reset to take it back");

  /* What happened before connecting is of no interest, unless EC cannot clear it. */
  gboolean is_expected = self->is_clearing_error && (report->error == SWARF_CONQUEROR_STOPPED ||
                                                     self->device.status.link == SWARF_LINK_CONNECTING);
  if (report->error == SWARF_CONQUEROR_NO_ERROR || is_expected)
    return NULL;
  if (report->error < G_N_ELEMENTS (error_causes))
    return error_causes[report->error];
  return N_ ("The card reports an error that its manual does not list. Switch it off and on, then reset");
}

/* Marked with N_(), or NULL if all is as it should be. */
static const char *find_trouble (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  const char *trouble = find_card_trouble (self, report);
  if (trouble != NULL)
    return trouble;

  gboolean is_idle = swarf_conqueror_report_is_idle (report);
  if (self->device.status.link == SWARF_LINK_READY &&
      !swarf_track_holds (&self->track, &report->position, is_idle && !self->is_setting_up))
    return N_ ("The card is not where it was sent. Check the cable, and that the steps per millimetre are the same in "
               "the profile as on the card, then reset");

  gboolean has_switched = self->lines.length == 0 && (is_idle || self->track.n_pieces > 0);
  if (has_switched && (report->spindle_on != (self->outputs.spindle.direction != SWARF_SPINDLE_OFF) ||
                       report->coolant_on != (self->outputs.coolant.flood != FALSE)))
    return N_ ("The card’s spindle or coolant is not switched as it was told. Check the cable, then reset");

  if (has_stalled (self, report))
    return N_ ("The card is not carrying out its commands. Check the cable, then reset");
  return NULL;
}

static gboolean is_countable (const SwarfSteps *steps) {
  for (guint i = 0; i < SWARF_CONQUEROR_N_MOTORS; i++)
    if (ABS (steps->motor[i]) > SWARF_CONQUEROR_MAX_STEPS)
      return FALSE;
  return TRUE;
}

static void send_piece (SwarfConqueror *self, gboolean card_is_idle) {
  SwarfPiece piece;
  if (self->is_held || !swarf_conqueror_pacer_pop (self->pacer, card_is_idle, &piece))
    return;
  if (!is_countable (&piece.to)) {
    raise_fault (self, _ ("An axis has reached the end of the card’s step counter. Reset, and move it back"));
    return;
  }
  g_autofree char *line = swarf_conqueror_encode_move (&piece.to, self->steps_per_mm, piece.feed_mm_s);
  say (self, line);
  swarf_track_add (&self->track, &piece);
}

static void start_from (SwarfConqueror *self, const SwarfSteps *position) {
  swarf_conqueror_pacer_restart (self->pacer, position);
  swarf_track_init (&self->track, position);
}

static void work_idle_card (SwarfConqueror *self, gboolean has_moved) {
  SwarfDeviceStatus *status = &self->device.status;
  if (send_queued_line (self))
    return;
  if (self->is_setting_up) {
    /* The position that all moves will start from is believed only once two reports agree on it. */
    if (has_moved)
      return;
    start_from (self, &status->position);
    self->is_setting_up = FALSE;
    status->link = SWARF_LINK_READY;
  }
  status->outputs_done = TRUE;
  status->at_rest = self->is_held || swarf_conqueror_pacer_is_empty (self->pacer);
  send_piece (self, TRUE);
}

/* A line sent into a full buffer would make the card skip a piece, so one flag is not trusted with that. It must be
 * borne out by the position, or by the report before. */
static void work_moving_card (SwarfConqueror *self, gboolean is_buffer_free) {
  gboolean is_borne_out = self->was_buffer_free || swarf_track_count_ahead (&self->track) <= LEAST_MOVES_HELD;
  self->was_buffer_free = is_buffer_free;
  self->device.status.outputs_done = TRUE;
  if (is_buffer_free && is_borne_out && swarf_track_wants_piece (&self->track))
    send_piece (self, FALSE);
}

static gboolean has_sent_clear (const SwarfConqueror *self) {
  return self->lines.head == NULL || !g_str_equal (self->lines.head->data, SWARF_CONQUEROR_CLEAR_ERROR);
}

/* Replies have no checksum, so trouble is believed only when the next report shows trouble too. Nothing is sent
 * meanwhile. */
static void take_report (SwarfConqueror *self, const SwarfConquerorReport *report) {
  SwarfDeviceStatus *status = &self->device.status;
  gboolean is_idle = swarf_conqueror_report_is_idle (report);
  if (is_idle && has_sent_clear (self))
    self->is_clearing_error = FALSE;

  const char *trouble = find_trouble (self, report);
  if (trouble != NULL && self->is_in_doubt) {
    raise_fault (self, _ (trouble));
    return;
  }
  self->is_in_doubt = trouble != NULL;
  if (self->is_in_doubt) {
    swarf_conqueror_dialogue_resynchronise (&self->dialogue);
    return;
  }

  gboolean has_moved = !swarf_steps_equal (&report->position, &status->position);
  if (has_moved || self->was_idle)
    self->progress_us = self->dialogue.asked_us;
  self->was_idle = is_idle;
  status->position = report->position;
  swarf_track_advance (&self->track, &report->position, is_idle, &status->finished_tag);

  if (is_idle)
    work_idle_card (self, has_moved);
  else if (self->lines.length == 0 && !self->is_setting_up && self->track.n_pieces > 0)
    work_moving_card (self, !report->buffer_full);
}

/* The card ignores M5 and M9 during an error, and EC cannot clear a limit or an emergency stop while it lasts. So this
 * keeps trying for as long as an output is on. */
static void take_report_in_fault (SwarfConqueror *self, const SwarfConquerorReport *report) {
  SwarfDeviceStatus *status = &self->device.status;
  status->position = report->position;
  status->at_rest = swarf_conqueror_report_is_idle (report) && !report->manual_mode;
  status->outputs_done = !report->spindle_on && !report->coolant_on;
  if (status->outputs_done || report->busy)
    return;

  if (report->error == SWARF_CONQUEROR_NO_ERROR && status->at_rest) {
    say (self, report->spindle_on ? SWARF_CONQUEROR_SPINDLE_OFF : SWARF_CONQUEROR_COOLANT_OFF);
  } else if (self->dialogue.asked_us >= self->next_clear_us) {
    /* Esc empties the buffer of a line that lost its end. */
    say (self, report->buffer_full ? SWARF_CONQUEROR_ESCAPE : SWARF_CONQUEROR_CLEAR_ERROR);
    self->next_clear_us = self->dialogue.asked_us + CLEAR_RETRY_US;
  }
}

static void take_silence (SwarfConqueror *self) {
  if (!self->has_answered) {
    g_autofree char *cause = g_strdup_printf (
        _ ("No Conqueror card answers on %s. Check the port, the cable and the card’s power, then reset"),
        self->dialogue.transport->name);
    raise_fault (self, cause);
    swarf_transport_close (self->dialogue.transport);
  } else if (self->device.status.link != SWARF_LINK_FAULT) {
    raise_fault (self, _ ("The card has stopped answering. Check the cable and the card’s power, then reset"));
  } else {
    /* It may still hear us, so the lines that switch its outputs off go out unconfirmed. */
    send_queued_line (self);
  }
}

/* The counts of motors that the machine lacks mean nothing. */
static void drop_absent_motors (const SwarfConqueror *self, SwarfSteps *position) {
  for (guint i = 0; i < SWARF_CONQUEROR_N_MOTORS; i++)
    if (self->steps_per_mm[i] == 0.0)
      position->motor[i] = 0;
}

static gboolean is_at_zero (const SwarfSteps *position) {
  return swarf_steps_equal (position, &(SwarfSteps){ 0 });
}

static void conqueror_poll (SwarfDevice *device, gint64 now_us) {
  SwarfConqueror *self = (SwarfConqueror *)device;
  g_autoptr (GError) error = NULL;
  if (self->needs_opening) {
    self->needs_opening = self->has_answered = FALSE;
    swarf_conqueror_dialogue_open (&self->dialogue);
    start_from (self, &device->status.position);
    say (self, SWARF_CONQUEROR_ECHO_OFF);
  }

  SwarfConquerorReport report;
  SwarfConquerorHeard heard = swarf_conqueror_dialogue_listen (&self->dialogue, now_us, &report, &error);
  if (heard == SWARF_CONQUEROR_HEARD_REPORT) {
    drop_absent_motors (self, &report.position);
    device->status.was_restarted |= report.error == SWARF_CONQUEROR_POWER_ON && is_at_zero (&report.position);
    if (device->status.link == SWARF_LINK_FAULT)
      take_report_in_fault (self, &report);
    else if (self->has_answered)
      take_report (self, &report);
    else
      begin_set_up (self); /* Not before: its Esc would hide that the card has just been switched on. */
    self->has_answered = TRUE;
  } else if (heard == SWARF_CONQUEROR_HEARD_SILENCE) {
    take_silence (self);
  }

  if (heard == SWARF_CONQUEROR_HEARD_FAILURE || !swarf_conqueror_dialogue_ask (&self->dialogue, now_us, &error))
    raise_fault (self, error->message);
}

static guint conqueror_get_room (SwarfDevice *device) {
  const SwarfConqueror *self = (SwarfConqueror *)device;
  gboolean takes_moves = device->status.link == SWARF_LINK_READY && !self->is_setting_up;
  return takes_moves ? swarf_conqueror_pacer_get_room (self->pacer) : 0;
}

static void conqueror_send_move (SwarfDevice *device, const SwarfCardMove *move) {
  SwarfConqueror *self = (SwarfConqueror *)device;
  unsettle (device);
  if (conqueror_get_room (device) == 0 || !swarf_conqueror_pacer_push (self->pacer, move))
    raise_fault (self, _ ("The card was given a move that it cannot make. This is a fault in Swarf; please report it"));
}

static void conqueror_set_outputs (SwarfDevice *device, const SwarfOutputs *outputs) {
  SwarfConqueror *self = (SwarfConqueror *)device;
  unsettle (device);
  if (device->status.link != SWARF_LINK_READY)
    return;
  self->outputs = *outputs;
  g_autofree char *spindle = swarf_conqueror_encode_spindle (&outputs->spindle);
  const char *coolant = outputs->coolant.flood ? SWARF_CONQUEROR_COOLANT_ON : SWARF_CONQUEROR_COOLANT_OFF;
  queue_lines (self, (const char *const[]){ spindle, coolant, NULL });
}

/* Every piece can brake by itself, so to hold is to send no more. */
static void conqueror_set_hold (SwarfDevice *device, gboolean hold) {
  ((SwarfConqueror *)device)->is_held = hold;
  unsettle (device);
}

static void conqueror_drop_moves (SwarfDevice *device) {
  SwarfConqueror *self = (SwarfConqueror *)device;
  swarf_conqueror_pacer_restart (self->pacer, &self->track.end);
  self->is_held = FALSE;
}

static void conqueror_set_overrides (SwarfDevice *device, double feed_factor, double rapid_factor) {
  swarf_conqueror_pacer_set_overrides (((SwarfConqueror *)device)->pacer, feed_factor, rapid_factor);
  unsettle (device);
}

static void conqueror_abort (SwarfDevice *device) {
  SwarfConqueror *self = (SwarfConqueror *)device;
  g_autoptr (GError) error = NULL;
  /* While connecting and in a fault, the card is being stopped already. */
  if (device->status.link != SWARF_LINK_READY)
    return;
  begin_set_up (self);
  if (!swarf_transport_flush (self->dialogue.transport, &error))
    raise_fault (self, error->message);
}

static void conqueror_reset (SwarfDevice *device) {
  ((SwarfConqueror *)device)->needs_opening = TRUE;
  device->status.link = SWARF_LINK_CONNECTING;
  g_clear_pointer (&device->status.fault, g_free);
  unsettle (device);
}

/* There is no time left to hear a reply. The buffer holds one line while EC is carried out, and M30 needs no more. */
static void switch_off_blindly (SwarfConqueror *self) {
  say (self, SWARF_CONQUEROR_ESCAPE SWARF_CONQUEROR_CLEAR_ERROR SWARF_CONQUEROR_ALL_OFF);
  swarf_transport_flush (self->dialogue.transport, NULL);
}

static void conqueror_free (SwarfDevice *device) {
  SwarfConqueror *self = (SwarfConqueror *)device;
  gboolean is_switched_on = self->outputs.spindle.direction != SWARF_SPINDLE_OFF || self->outputs.coolant.flood;
  if (self->has_answered && (is_switched_on || !device->status.outputs_done))
    switch_off_blindly (self);
  swarf_conqueror_dialogue_clear (&self->dialogue);
  swarf_conqueror_pacer_free (self->pacer);
  g_queue_clear_full (&self->lines, g_free);
  g_free (device->status.fault);
  g_free (self);
}

static const SwarfDeviceClass conqueror_class = {
  .poll = conqueror_poll,
  .get_room = conqueror_get_room,
  .set_outputs = conqueror_set_outputs,
  .abort = conqueror_abort,
  .reset = conqueror_reset,
  .free = conqueror_free,
  .send_move = conqueror_send_move,
  .set_hold = conqueror_set_hold,
  .drop_moves = conqueror_drop_moves,
  .set_overrides = conqueror_set_overrides,
};

static gboolean check_profile (const SwarfProfile *profile, GError **error) {
  for (guint i = 0; i < SWARF_N_AXES; i++) {
    const SwarfAxisProfile *axis = &profile->axes[i];
    if (axis->enabled && i >= SWARF_CONQUEROR_N_MOTORS)
      return swarf_fail (error, SWARF_ERROR_USAGE,
                         _ ("The Conqueror card drives X, Y, Z and A, but the profile has %c"), SWARF_AXIS_LETTERS[i]);
    int driven = swarf_motors_get_axis (profile, (int)i);
    if (driven >= 0 && i >= SWARF_CONQUEROR_N_MOTORS)
      return swarf_fail (error, SWARF_ERROR_USAGE,
                         _ ("The Conqueror card has no motor %c to be the second motor of %c. Choose A"),
                         SWARF_AXIS_LETTERS[i], SWARF_AXIS_LETTERS[driven]);
    /* A rotary axis may have no real limits; it is checked as it turns. */
    double n_steps = fmax (fabs (axis->min), fabs (axis->max)) * axis->steps_per_unit;
    if (axis->enabled && i < SWARF_N_LINEAR_AXES && n_steps > SWARF_CONQUEROR_MAX_STEPS)
      return swarf_fail (error, SWARF_ERROR_USAGE,
                         _ ("The Conqueror card counts up to %d steps, too few for the travel of %c"),
                         SWARF_CONQUEROR_MAX_STEPS, SWARF_AXIS_LETTERS[i]);
  }
  return TRUE;
}

SwarfDevice *swarf_conqueror_driver_new (SwarfTransport *transport, const SwarfProfile *profile, GError **error) {
  if (!check_profile (profile, error)) {
    swarf_transport_free (transport);
    return NULL;
  }
  SwarfConqueror *self = g_new0 (SwarfConqueror, 1);
  self->device.class = &conqueror_class;
  self->device.info = (SwarfDeviceInfo){
    .name = _ ("Conqueror"),
    .intake = SWARF_INTAKE_MOVES,
    .n_motors = SWARF_CONQUEROR_N_MOTORS,
    .abilities = SWARF_CAN_SPINDLE | SWARF_CAN_REVERSE_SPINDLE | SWARF_CAN_FLOOD,
  };
  g_autoptr (SwarfProfile) motors = swarf_motors_dup_card_profile (profile);
  for (guint i = 0; i < SWARF_CONQUEROR_N_MOTORS; i++)
    self->steps_per_mm[i] = motors->axes[i].enabled ? motors->axes[i].steps_per_unit : 0.0;
  swarf_conqueror_dialogue_init (&self->dialogue, transport);
  self->pacer = swarf_conqueror_pacer_new (motors);
  self->needs_opening = TRUE;
  return &self->device;
}
