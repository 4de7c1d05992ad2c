#include "core/machine/swarf-errand.h"

#include <string.h>

#include "core/machine/swarf-child.h"
#include "core/machine/swarf-homer.h"

struct _SwarfErrand {
  SwarfQuestion *question; /* NULL for a probing move. */
  SwarfFeeder *feeder;
  SwarfRig *rig;
  const SwarfHeat *heat;
  SwarfAnswer answer;
  double waited_s;

  gboolean is_probing;
  gboolean has_reply;
  SwarfChild *child;
  SwarfHomer *homer;
  SwarfOutcome homing;
};

/* Probing */

static void begin_probing (SwarfErrand *self, const SwarfOp *op) {
  SwarfDevice *device = self->rig->device;
  gboolean touches = device->status.inputs.probe;
  SwarfSeek seek = op->move.seek;
  if (seek == (touches ? SWARF_SEEK_TOUCH : SWARF_SEEK_RELEASE)) {
    self->answer.reply = SWARF_REPLY_TRIPPED;
    return;
  }
  self->is_probing = TRUE;
  device->class->watch_probe (device, touches ? SWARF_SEEK_RELEASE : SWARF_SEEK_TOUCH);
  self->feeder->class->push (self->feeder, op);
  self->feeder->class->flush (self->feeder);
}

gboolean swarf_errand_wants_hold (const SwarfErrand *self) {
  return self->is_probing && self->rig->device->status.probe_has_tripped;
}

static gboolean tick_probing (SwarfErrand *self, SwarfFeed last_feed) {
  SwarfRig *rig = self->rig;
  gboolean has_tripped = swarf_errand_wants_hold (self);
  gboolean is_cut_short = has_tripped && last_feed == SWARF_FEED_HELD;
  if (self->is_probing && last_feed != SWARF_FEED_EMPTY && !is_cut_short)
    return FALSE;
  if (is_cut_short) {
    self->feeder->class->drop (self->feeder);
    rig->commanded = swarf_rig_get_position (rig);
  }
  if (self->is_probing && !has_tripped)
    self->answer.reply = SWARF_REPLY_NO;
  self->answer.contact = has_tripped ? swarf_rig_locate (rig, &rig->device->status.probe_steps) : rig->commanded;
  return TRUE;
}

/* Homing */

void swarf_errand_tick_homing (SwarfErrand *self, gboolean stops) {
  if (stops)
    swarf_homer_stop (self->homer);
  self->homing = swarf_homer_tick (self->homer);
  self->answer.cause = swarf_homer_get_failure (self->homer);
  self->answer.reply = self->answer.cause != NULL ? SWARF_REPLY_FAILED : SWARF_REPLY_YES;
}

gboolean swarf_errand_is_homing (const SwarfErrand *self) {
  return self->homer != NULL && self->homing == SWARF_OUTCOME_NONE;
}

/* Signals */

static double read_signal (const SwarfRig *rig, SwarfSignal signal) {
  const SwarfInputs *inputs = &rig->device->status.inputs;
  const SwarfSwitches *switches = &rig->switchboard.sent;
  const double values[] = {
    [SWARF_SIGNAL_DIGITAL_OUT] = (switches->digital >> signal.number & 1) != 0,
    [SWARF_SIGNAL_ANALOG_OUT] = switches->analog[signal.number % SWARF_N_ANALOG],
    [SWARF_SIGNAL_DRIVES] = !switches->drives_are_off,
    [SWARF_SIGNAL_SPINDLE] = rig->outputs.spindle.direction != SWARF_SPINDLE_OFF,
    [SWARF_SIGNAL_SPINDLE_FORWARD] = rig->outputs.spindle.direction == SWARF_SPINDLE_CLOCKWISE,
    [SWARF_SIGNAL_FLOOD] = rig->outputs.coolant.flood,
    [SWARF_SIGNAL_MIST] = rig->outputs.coolant.mist,
    [SWARF_SIGNAL_MACHINE_ON] = rig->device->status.link == SWARF_LINK_READY,
    [SWARF_SIGNAL_DIGITAL_IN] = (inputs->digital >> signal.number & 1) != 0,
    [SWARF_SIGNAL_ANALOG_IN] = inputs->analog[signal.number % SWARF_N_ANALOG],
    [SWARF_SIGNAL_HOME_SWITCH] = ((guint64)inputs->home_switches >> signal.number & 1) != 0,
    [SWARF_SIGNAL_PROBE] = inputs->probe,
  };
  return values[signal.kind];
}

static gboolean tick_signal (SwarfErrand *self) {
  gboolean was_high = self->answer.values[0] != 0.0;
  self->answer.values[0] = read_signal (self->rig, self->question->signal);
  gboolean is_high = self->answer.values[0] != 0.0;
  const gboolean is_over[] = {
    [SWARF_WAIT_NONE] = TRUE,
    [SWARF_WAIT_RISE] = is_high && !was_high,
    [SWARF_WAIT_FALL] = was_high && !is_high,
    [SWARF_WAIT_HIGH] = is_high,
    [SWARF_WAIT_LOW] = !is_high,
  };
  return is_over[self->question->wait];
}

/* The operator and other programs */

void swarf_errand_reply (SwarfErrand *self, gboolean is_ok, const double values[SWARF_MAX_DIALOG_FIELDS]) {
  self->has_reply = TRUE;
  self->answer.reply = is_ok ? SWARF_REPLY_YES : SWARF_REPLY_NO;
  memcpy (self->answer.values, values, sizeof self->answer.values);
}

SwarfQuestion *swarf_errand_get_dialog (const SwarfErrand *self) {
  return self->question != NULL && self->question->kind == SWARF_QUESTION_DIALOG && !self->has_reply ? self->question
                                                                                                     : NULL;
}

static gboolean tick_exec (SwarfErrand *self) {
  int exit_status = 0;
  if (!swarf_child_has_ended (self->child, &exit_status, &self->answer.cause))
    return FALSE;
  self->answer.values[0] = exit_status;
  self->answer.reply = self->answer.cause != NULL ? SWARF_REPLY_FAILED : SWARF_REPLY_YES;
  return TRUE;
}

static gboolean tick_question (SwarfErrand *self, double time_s) {
  SwarfQuestionKind kind = self->question->kind;
  if (kind == SWARF_QUESTION_HEAT)
    return swarf_heat_has_warmed (self->heat, self->rig->profile, self->question->signal.number,
                                  self->question->wait == SWARF_WAIT_FALL);
  if (kind != SWARF_QUESTION_SIGNAL && kind != SWARF_QUESTION_EXEC)
    return kind != SWARF_QUESTION_DIALOG || self->has_reply;
  if (kind == SWARF_QUESTION_SIGNAL ? tick_signal (self) : tick_exec (self))
    return TRUE;
  self->waited_s += time_s;
  if (self->waited_s < self->question->timeout_s)
    return FALSE;
  self->answer.reply = SWARF_REPLY_NO;
  return TRUE;
}

const SwarfAnswer *swarf_errand_tick (SwarfErrand *self, double time_s, SwarfFeed last_feed) {
  if (!(self->question != NULL ? tick_question (self, time_s) : tick_probing (self, last_feed)))
    return NULL;
  self->answer.position = self->rig->commanded;
  self->answer.probe_touches = self->rig->device->status.inputs.probe;
  self->answer.spindle_rpm = swarf_speed_watch_get_rpm (&self->rig->speed_watch);
  return &self->answer;
}

SwarfErrand *swarf_errand_new (const SwarfOp *op, SwarfFeeder *feeder, SwarfStatus *status) {
  SwarfErrand *self = g_new (SwarfErrand, 1);
  *self = (SwarfErrand){ op->question, feeder, feeder->rig, .heat = &status->heat };
  if (op->question == NULL) {
    begin_probing (self, op);
  } else if (op->question->kind == SWARF_QUESTION_SIGNAL) {
    self->answer.values[0] = read_signal (self->rig, op->question->signal);
  } else if (op->question->kind == SWARF_QUESTION_EXEC) {
    g_autofree char *folder = swarf_profile_dup_data_folder (self->rig->profile);
    self->child = swarf_child_new (op->question->words, folder);
  } else if (op->question->kind == SWARF_QUESTION_SERVICE) {
    self->answer.values[0] = swarf_service_read (&status->service, &status->profile->service, op->question->item);
    swarf_service_do (&status->service, &status->profile->service, op->question->item);
  } else if (op->question->kind == SWARF_QUESTION_HOME) {
    self->homer = swarf_homer_new (self->rig, status, op->question->axes);
  }
  return self;
}

void swarf_errand_free (SwarfErrand *self) {
  if (self->is_probing)
    self->rig->device->class->watch_probe (self->rig->device, SWARF_SEEK_NOTHING);
  g_clear_pointer (&self->child, swarf_child_free);
  g_clear_pointer (&self->homer, swarf_homer_free);
  g_free (self);
}
