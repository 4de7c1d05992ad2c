/* What the driver sends, and when: each report is answered with at most one line. */
#include <glib/gi18n-lib.h>

#include "devices/conqueror/swarf-conqueror-private.h"

#define CLEAR_RETRY_US 200000
/* A card that has failed to echo its first line so often has no echo; later, the cable is too bad to go on. */
#define MAX_DAMAGED 2

typedef struct {
  char *text;
  gboolean has_reply;
} Line;

typedef struct {
  guint64 after_tag;
  SwarfSwitches switches;
} LaterSwitches;

static Line *line_new (const char *text, gboolean has_reply) {
  Line *line = g_new (Line, 1);
  *line = (Line){ g_strdup (text), has_reply };
  return line;
}

static void line_free (gpointer line) {
  g_free (((Line *)line)->text);
  g_free (line);
}

void swarf_conqueror_queue_line (SwarfConqueror *self, const char *text, gboolean has_reply) {
  g_queue_push_tail (&self->lines, line_new (text, has_reply));
}

void swarf_conqueror_clear_queues (SwarfConqueror *self) {
  g_queue_clear_full (&self->lines, line_free);
  g_queue_clear_full (&self->later_switches, g_free);
}

/* Outputs */

void swarf_conqueror_queue_outputs (SwarfConqueror *self, const SwarfOutputs *outputs, gboolean even_unchanged) {
  g_autofree char *before = swarf_conqueror_encode_spindle (&self->units, &self->outputs.spindle);
  g_autofree char *spindle = swarf_conqueror_encode_spindle (&self->units, &outputs->spindle);
  if (even_unchanged || !g_str_equal (spindle, before))
    swarf_conqueror_queue_line (self, spindle, FALSE);
  if (even_unchanged || outputs->coolant.flood != self->outputs.coolant.flood)
    swarf_conqueror_queue_line (self, outputs->coolant.flood ? SWARF_CONQUEROR_COOLANT_ON : SWARF_CONQUEROR_COOLANT_OFF,
                                FALSE);
  self->outputs = *outputs;
}

static void queue_relays (SwarfConqueror *self, guint64 before, guint64 after) {
  for (guint i = 0; i < SWARF_CONQUEROR_N_RELAYS; i++) {
    if (((before ^ after) >> i & 1) == 0)
      continue;
    g_autofree char *line =
        swarf_conqueror_encode_relay (self->motors->conqueror.first_relay + i, (after >> i & 1) != 0);
    swarf_conqueror_queue_line (self, line, FALSE);
  }
}

static void queue_drives (SwarfConqueror *self) {
  swarf_conqueror_queue_line (
      self, self->switches.drives_are_off ? SWARF_CONQUEROR_MOTORS_OFF : SWARF_CONQUEROR_MOTORS_ON, FALSE);
}

/* The card takes no command among its queued moves, so the motors have to stop for these. */
void swarf_conqueror_queue_switches (SwarfConqueror *self, const SwarfSwitches *switches) {
  LaterSwitches *later = g_new (LaterSwitches, 1);
  *later = (LaterSwitches){ self->last_tag, *switches };
  g_queue_push_tail (&self->later_switches, later);
  swarf_conqueror_pacer_end_run (self->pacer);
}

static void queue_due_switches (SwarfConqueror *self) {
  SwarfSwitches before = self->switches;
  while (self->later_switches.head != NULL &&
         ((LaterSwitches *)self->later_switches.head->data)->after_tag <= self->device.status.finished_tag) {
    g_autofree LaterSwitches *later = g_queue_pop_head (&self->later_switches);
    self->switches = later->switches;
  }
  queue_relays (self, before.digital, self->switches.digital);
  if (before.drives_are_off != self->switches.drives_are_off)
    queue_drives (self);
}

/* Starting afresh */

/* The machine counts on the switches that it has sent, so those that waited for these moves are due now. */
void swarf_conqueror_drop_moves (SwarfConqueror *self) {
  swarf_conqueror_pacer_restart (self->pacer, &self->track.end);
  self->has_piece = self->is_held = FALSE;
  self->last_tag = 0;
  for (GList *link = self->later_switches.head; link != NULL; link = link->next)
    ((LaterSwitches *)link->data)->after_tag = 0;
}

static gboolean has_sent_clear (const SwarfConqueror *self) {
  return self->lines.head == NULL || !g_str_equal (((Line *)self->lines.head->data)->text, SWARF_CONQUEROR_CLEAR_ERROR);
}

/* Empties the card's buffer, and stops it dead if it moves. */
static void escape (SwarfConqueror *self) {
  swarf_conqueror_dialogue_interrupt (&self->dialogue, SWARF_CONQUEROR_ECHO_OFF SWARF_CONQUEROR_ESCAPE);
  if (has_sent_clear (self))
    g_queue_push_head (&self->lines, line_new (SWARF_CONQUEROR_CLEAR_ERROR, FALSE));
  self->needs_purge = FALSE;
  self->is_clearing_error = TRUE;
}

static void give_up_everything (SwarfConqueror *self) {
  swarf_conqueror_clear_queues (self);
  swarf_conqueror_drop_moves (self);
  escape (self);
  swarf_conqueror_queue_line (self, SWARF_CONQUEROR_SPINDLE_OFF, FALSE);
  swarf_conqueror_queue_line (self, SWARF_CONQUEROR_ALL_OFF, FALSE);
  self->outputs = (SwarfOutputs){ 0 };
  self->switches = (SwarfSwitches){ 0 };
  self->errand = SWARF_CONQUEROR_NO_ERRAND;
  self->is_in_doubt = FALSE;
  self->is_fresh = TRUE;
  self->n_damaged = 0;
  swarf_device_unsettle (&self->device);
}

static void queue_modes (SwarfConqueror *self) {
  swarf_conqueror_queue_line (self, SWARF_CONQUEROR_DISPLAY_OFF, FALSE);
  swarf_conqueror_queue_line (self, SWARF_CONQUEROR_QUEUED_MODE, FALSE);
  queue_drives (self);
}

void swarf_conqueror_begin_set_up (SwarfConqueror *self) {
  give_up_everything (self);
  queue_modes (self);
  self->is_setting_up = TRUE;
}

void swarf_conqueror_raise_fault (SwarfConqueror *self, const char *cause) {
  if (!swarf_device_fail (&self->device, "%s", cause))
    return;
  self->device.status.inputs.keys = 0;
  self->next_clear_us = G_MININT64;
  give_up_everything (self);
}

/* Lines and pieces */

static gboolean offer_line (SwarfConqueror *self) {
  const Line *line = g_queue_peek_head (&self->lines);
  if (line == NULL)
    return FALSE;
  self->is_offering_line = TRUE;
  swarf_conqueror_dialogue_offer (&self->dialogue, line->text, line->has_reply);
  return TRUE;
}

static gboolean is_countable (const SwarfSteps *steps) {
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    if (ABS (steps->motor[i]) > SWARF_CONQUEROR_MAX_STEPS)
      return FALSE;
  return TRUE;
}

/* A piece whose line was damaged is offered again from rest, which every piece is long enough for. */
static void offer_piece (SwarfConqueror *self, gboolean card_is_idle) {
  SwarfPiece *piece = &self->piece;
  if (self->is_held || !(self->has_piece || swarf_conqueror_pacer_pop (self->pacer, card_is_idle, piece)))
    return;
  if (!is_countable (&piece->to)) {
    swarf_conqueror_raise_fault (self,
                                 _ ("An axis has reached the end of the card’s step counter. Reset, and move it back"));
    return;
  }
  self->has_piece = TRUE;
  self->is_offering_line = FALSE;
  piece->starts_run = card_is_idle;
  g_autofree char *line = swarf_conqueror_encode_move (&self->units, &piece->from, &piece->to,
                                                       piece->length_mm / piece->speed_mm_s, piece->turns);
  swarf_conqueror_dialogue_offer (&self->dialogue, line, FALSE);
}

static void take_line_sent (SwarfConqueror *self) {
  /* An EC that gets through says nothing of the line that it clears the way for. */
  if (has_sent_clear (self))
    self->n_damaged = 0;
  if (self->is_offering_line) {
    line_free (g_queue_pop_head (&self->lines));
  } else {
    swarf_track_add (&self->track, &self->piece);
    self->has_piece = FALSE;
  }
  self->has_echoed = self->is_fresh = TRUE;
}

static void take_line_damaged (SwarfConqueror *self) {
  self->needs_purge = TRUE;
  self->n_damaged++;
}

/* Not before the card has answered again: until then, it may be the cable that is gone, and not the echo. */
static void purge (SwarfConqueror *self) {
  if (self->n_damaged > MAX_DAMAGED) {
    swarf_conqueror_raise_fault (self, _ ("Commands keep reaching the card damaged. Check the cable, then reset"));
    return;
  }
  if (self->n_damaged == MAX_DAMAGED && !self->has_echoed) {
    self->dialogue.checks_echo = FALSE;
    swarf_device_warn (&self->device, _ ("The card does not echo commands, so a damaged one could start a wrong move"));
  }
  self->is_fresh = TRUE;
  escape (self);
}

/* Reports */

static void finish_errand (SwarfConqueror *self) {
  SwarfConquerorErrand errand = self->errand;
  self->errand = SWARF_CONQUEROR_NO_ERRAND;
  if (errand == SWARF_CONQUEROR_IDENTIFYING) {
    g_autofree char *identity = g_strjoinv (" ", (char **)self->replies->pdata);
    if (*g_strstrip (g_strdelimit (identity, "\n", ' ')) != '\0')
      swarf_device_set_identity (&self->device, identity);
  } else if (errand == SWARF_CONQUEROR_ON_TASK) {
    swarf_conqueror_finish_task (self);
    if (self->is_off_track) {
      queue_modes (self);
      swarf_conqueror_queue_outputs (self, &self->outputs, TRUE);
      queue_relays (self, self->last_report.relays, self->switches.digital);
    }
  }
}

static void finish_set_up (SwarfConqueror *self) {
  SwarfDeviceStatus *status = &self->device.status;
  const char *misfit = swarf_conqueror_find_misfit (self, &self->last_report);
  if (misfit != NULL) {
    swarf_conqueror_raise_fault (self, misfit);
    return;
  }
  swarf_conqueror_pacer_restart (self->pacer, &status->position);
  swarf_track_init (&self->track, &status->position);
  status->home_steps = status->position;
  self->is_setting_up = self->is_off_track = FALSE;
  status->link = SWARF_LINK_READY;
}

static void work_idle_card (SwarfConqueror *self, gboolean has_moved) {
  SwarfDeviceStatus *status = &self->device.status;
  if (self->lines.length == 0)
    finish_errand (self);
  if (self->lines.length == 0)
    queue_due_switches (self);
  /* The position that all moves will start from is believed only once two reports agree on it. */
  if (offer_line (self) || (self->is_setting_up && has_moved))
    return;
  if (self->is_setting_up)
    finish_set_up (self);
  if (status->link != SWARF_LINK_READY)
    return;
  status->outputs_done = TRUE;
  status->at_rest = self->is_held || (!self->has_piece && swarf_conqueror_pacer_is_empty (self->pacer));
  offer_piece (self, TRUE);
}

/* A line that is sent into a full buffer, or after one that was lost, would make the card skip a piece. So the flags
 * must account for each piece that the position shows to be ahead: one under way, and at most one queued. */
static gboolean has_room_for_piece (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  guint n_ahead = swarf_track_count_ahead (&self->track);
  /* At the very end of a piece, the card may not have taken up the next yet. */
  return !report->buffer_full &&
         (n_ahead <= 1 || (n_ahead == 2 && report->has_queued_move && self->track.share_done > 0.0));
}

static void work_card (SwarfConqueror *self, const SwarfConquerorReport *report, gboolean has_moved) {
  gboolean is_idle = swarf_conqueror_report_is_idle (report) && !report->manual_mode;
  if (self->needs_purge) {
    /* The pieces before the damaged line brake by themselves, and Esc must wait for that. */
    if (!report->busy && !report->has_queued_move && !has_moved)
      purge (self);
  } else if (is_idle) {
    work_idle_card (self, has_moved);
  } else if (!has_sent_clear (self)) {
    escape (self); /* The last one was lost. */
  } else if (self->lines.length == 0 && !self->is_setting_up && self->track.n_pieces > 0) {
    self->device.status.outputs_done = self->later_switches.length == 0;
    if (has_room_for_piece (self, report) && swarf_track_wants_piece (&self->track))
      offer_piece (self, FALSE);
  }
}

/* A command that the card refuses fails the task that sent it, and is no fault of the machine. */
static gboolean take_refusal (SwarfConqueror *self, const SwarfConquerorReport *report) {
  if (self->errand != SWARF_CONQUEROR_ON_TASK || self->was_refused || report->error != SWARF_CONQUEROR_COMMAND_ERROR)
    return FALSE;
  self->was_refused = TRUE;
  g_queue_clear_full (&self->lines, line_free);
  escape (self);
  return TRUE;
}

/* The hexadecimal replies have no checksum and the binary ones a weak one, so trouble is believed only when the next
 * report shows trouble too. Nothing is sent meanwhile. */
static void take_report (SwarfConqueror *self, const SwarfConquerorReport *report) {
  SwarfDeviceStatus *status = &self->device.status;
  gboolean is_idle = swarf_conqueror_report_is_idle (report);
  if (is_idle && has_sent_clear (self))
    self->is_clearing_error = FALSE;

  g_autofree char *trouble = swarf_conqueror_find_trouble (self, report);
  gboolean is_certain = trouble != NULL && self->is_in_doubt;
  self->is_in_doubt = trouble != NULL && !is_certain;
  if (is_certain && !take_refusal (self, report))
    swarf_conqueror_raise_fault (self, trouble);
  if (trouble != NULL) {
    swarf_conqueror_dialogue_resynchronise (&self->dialogue);
    return;
  }

  gboolean has_moved = !swarf_steps_equal (&report->position, &status->position);
  if (has_moved || self->is_fresh)
    self->progress_us = self->dialogue.asked_us;
  self->is_fresh = is_idle;
  swarf_conqueror_read_inputs (self, report);
  if (self->errand == SWARF_CONQUEROR_HOMING)
    swarf_conqueror_follow_homing (self, report);
  self->last_report = *report;
  status->position = report->position;
  swarf_track_advance (&self->track, &report->position, is_idle, &status->finished_tag);
  work_card (self, report, has_moved);
}

static void send_blindly (SwarfConqueror *self, const char *line) {
  g_autofree char *text = g_strconcat (line, "\r", NULL);
  swarf_conqueror_dialogue_interrupt (&self->dialogue, text);
}

/* The card ignores M5 and M30 during an error, and EC cannot clear a limit or an emergency stop while it lasts. So this
 * keeps trying for as long as an output is on, or a motor turns. */
static void take_report_in_fault (SwarfConqueror *self, const SwarfConquerorReport *report) {
  SwarfDeviceStatus *status = &self->device.status;
  gboolean is_moving = report->busy && !swarf_steps_equal (&report->position, &status->position);
  swarf_conqueror_read_inputs (self, report);
  self->last_report = *report;
  status->position = report->position;
  status->at_rest = swarf_conqueror_report_is_idle (report) && !report->manual_mode;
  status->outputs_done = !report->spindle_on && !report->coolant_on && report->relays == 0;
  if (!is_moving && (status->outputs_done || report->busy))
    return;

  if (report->error == SWARF_CONQUEROR_NO_ERROR && status->at_rest) {
    send_blindly (self, report->spindle_on ? SWARF_CONQUEROR_SPINDLE_OFF : SWARF_CONQUEROR_ALL_OFF);
  } else if (self->dialogue.asked_us >= self->next_clear_us) {
    /* Esc also empties the buffer of a line that lost its end. */
    if (is_moving || report->buffer_full)
      swarf_conqueror_dialogue_interrupt (&self->dialogue, SWARF_CONQUEROR_ESCAPE);
    else
      send_blindly (self, SWARF_CONQUEROR_CLEAR_ERROR);
    self->next_clear_us = self->dialogue.asked_us + CLEAR_RETRY_US;
  }
}

/* Connecting */

/* No Esc goes out before the first report, as it would hide that the card has just been switched on. */
static void take_greeting (SwarfConqueror *self) {
  swarf_conqueror_dialogue_interrupt (&self->dialogue, SWARF_CONQUEROR_ESCAPE);
  swarf_conqueror_reader_begin_survey (&self->dialogue.reader);
  self->phase = SWARF_CONQUEROR_SURVEYING;
}

static void take_survey (SwarfConqueror *self) {
  self->phase = SWARF_CONQUEROR_WORKING;
  self->dialogue.checks_echo = self->motors->conqueror.checks_echo;
  self->has_echoed = FALSE;
  swarf_conqueror_declare_inputs (self);
  swarf_conqueror_begin_set_up (self);
  swarf_conqueror_queue_line (self, SWARF_CONQUEROR_TELL_NAME, TRUE);
  swarf_conqueror_queue_line (self, SWARF_CONQUEROR_TELL_FIRMWARE, TRUE);
  g_ptr_array_set_size (self->replies, 0);
  self->errand = SWARF_CONQUEROR_IDENTIFYING;
}

static void take_any_report (SwarfConqueror *self) {
  SwarfDeviceStatus *status = &self->device.status;
  SwarfConquerorReport report = self->dialogue.report;
  /* The counts of motors that the machine lacks mean nothing. */
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    if (self->units.steps_per_mm[i] == 0.0 || i >= report.n_motors)
      report.position.motor[i] = 0;
  gboolean has_restarted =
      report.error == SWARF_CONQUEROR_POWER_ON && swarf_steps_equal (&report.position, &(SwarfSteps){ 0 });
  status->was_restarted |= has_restarted;
  for (guint i = report.n_motors; i < SWARF_N_MOTORS && !has_restarted; i++)
    report.position.motor[i] = status->position.motor[i];

  if (status->link == SWARF_LINK_FAULT)
    take_report_in_fault (self, &report);
  else if (self->phase == SWARF_CONQUEROR_GREETING)
    take_greeting (self);
  else if (self->phase == SWARF_CONQUEROR_SURVEYING)
    take_survey (self);
  else
    take_report (self, &report);
}

static void take_silence (SwarfConqueror *self) {
  if (self->phase == SWARF_CONQUEROR_GREETING) {
    g_autofree char *cause = swarf_transport_dup_silence_cause (self->dialogue.transport, self->device.info.name);
    swarf_conqueror_raise_fault (self, cause);
    swarf_transport_close (self->dialogue.transport);
  } else if (self->device.status.link != SWARF_LINK_FAULT) {
    swarf_conqueror_raise_fault (
        self, _ ("The card has stopped answering. Check the cable and the card’s power, then reset"));
  } else if (self->lines.length > 0) {
    /* It may still hear us, so the lines that switch its outputs off go out unconfirmed. */
    Line *line = g_queue_pop_head (&self->lines);
    send_blindly (self, line->text);
    line_free (line);
  }
}

void swarf_conqueror_take (SwarfConqueror *self, SwarfConquerorHeard heard) {
  if (heard == SWARF_CONQUEROR_HEARD_REPORT)
    take_any_report (self);
  else if (heard == SWARF_CONQUEROR_HEARD_LINE_SENT)
    take_line_sent (self);
  else if (heard == SWARF_CONQUEROR_HEARD_LINE_CUT && self->has_echoed)
    swarf_conqueror_raise_fault (self,
                                 _ ("A command was cut short on its way to the card. Check the cable, then reset"));
  else if (heard == SWARF_CONQUEROR_HEARD_LINE_CUT || heard == SWARF_CONQUEROR_HEARD_LINE_DAMAGED)
    take_line_damaged (self);
  else if (heard == SWARF_CONQUEROR_HEARD_LINE_STALE)
    self->needs_purge = TRUE;
  else if (heard == SWARF_CONQUEROR_HEARD_TEXT)
    g_ptr_array_add (self->replies, g_strdup (self->dialogue.text));
  else if (heard == SWARF_CONQUEROR_HEARD_SILENCE)
    take_silence (self);
}
