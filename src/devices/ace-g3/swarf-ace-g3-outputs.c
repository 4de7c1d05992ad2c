/* The spindle and the four digital outputs. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "devices/ace-g3/swarf-ace-g3-private.h"

#define MAX_RAMP_MS 1000
#define SPINDLE_MS (MAX_RAMP_MS + 1000)

/* Pins */

/* Of a setting: 0 is none. */
static guint get_pin (int output) {
  return 1U << output >> 1;
}

gboolean swarf_ace_check_pins (const SwarfAceG3Settings *settings, GError **error) {
  guint coolant = get_pin (settings->flood_output) | get_pin (settings->mist_output);
  return (coolant & get_pin (settings->spindle_output)) == 0 ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("The profile gives the ACE-G3’s DO%d to both spindle and coolant"),
                     settings->spindle_output);
}

static guint get_wanted_pins (const SwarfAce *self) {
  const SwarfAceG3Settings *settings = self->settings;
  return self->numbered_pins | (self->outputs.coolant.flood ? get_pin (settings->flood_output) : 0) |
         (self->outputs.coolant.mist ? get_pin (settings->mist_output) : 0) |
         (self->outputs.spindle.direction != SWARF_SPINDLE_OFF ? get_pin (settings->spindle_output) : 0);
}

static guint get_wrong_pins (const SwarfAce *self) {
  return (get_wanted_pins (self) ^ self->pins) | self->unknown_pins;
}

void swarf_ace_set_outputs (SwarfDevice *device, const SwarfOutputs *outputs) {
  if (device->status.link == SWARF_LINK_READY)
    ((SwarfAce *)device)->outputs = *outputs;
  swarf_device_unsettle (device);
}

/* DO1 is output 1, and DI1 input 1. */
SwarfPins swarf_ace_get_missing_pins (const SwarfAceG3Settings *settings) {
  guint taken = get_pin (settings->flood_output) | get_pin (settings->mist_output) | get_pin (settings->spindle_output);
  return (SwarfPins){ ~((guint64)(SWARF_ACE_ALL_PINS & ~taken) << 1), ~((guint64)SWARF_ACE_ALL_INPUTS << 1),
                      G_MAXUINT64, G_MAXUINT64 };
}

/* The card's buffered codes for outputs wait for rest, so these are sent as immediate ones when their time comes. */
void swarf_ace_send_switches (SwarfDevice *device, const SwarfSwitches *switches) {
  SwarfAce *self = (SwarfAce *)device;
  guint pins = (guint)((switches->digital & ~device->info.missing_pins.digital_out) >> 1);
  SwarfAceSwitching switching = { swarf_ace_stream_get_end_us (&self->stream), pins };
  swarf_device_unsettle (device);
  if (device->status.link == SWARF_LINK_READY)
    g_array_append_val (self->switchings, switching);
}

/* The index holds the pin's bit, and above that the level. */
static gboolean take_pin (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  guint pin = (guint)step->index & SWARF_ACE_ALL_PINS;
  self->pins = (guint)step->index > SWARF_ACE_ALL_PINS ? self->pins | pin : self->pins & ~pin;
  self->unknown_pins &= ~pin;
  return TRUE;
}

static gboolean choose_pin (SwarfAce *self, SwarfAceStep *step) {
  gint64 played_us = swarf_ace_stream_get_played_us (&self->stream, self->now_us);
  while (get_wrong_pins (self) == 0 && self->switchings->len > 0 &&
         g_array_index (self->switchings, SwarfAceSwitching, 0).due_us <= played_us) {
    self->numbered_pins = g_array_index (self->switchings, SwarfAceSwitching, 0).pins;
    g_array_remove_index (self->switchings, 0);
  }
  int index = g_bit_nth_lsf (get_wrong_pins (self), -1);
  if (index < 0)
    return FALSE;
  guint level = get_wanted_pins (self) >> index & 1;
  *step = (SwarfAceStep){ { swarf_ace_format ("M%d=%u", 101 + index, level), SWARF_ACE_OK },
                          take_pin,
                          .index = (int)(1U << index | level * (SWARF_ACE_ALL_PINS + 1)) };
  return TRUE;
}

/* The spindle */

/* The card makes no pulses for a speed of zero. */
static SwarfSpindle get_wanted_spindle (const SwarfAce *self) {
  SwarfSpindle spindle = { self->outputs.spindle.direction, round (self->outputs.spindle.rpm) };
  return spindle.direction != SWARF_SPINDLE_OFF && spindle.rpm > 0.0 ? spindle : (SwarfSpindle){ 0 };
}

static gboolean spindle_is_right (const SwarfAce *self) {
  SwarfSpindle wanted = get_wanted_spindle (self);
  return !self->spindle_is_unknown && wanted.direction == self->spindle.direction && wanted.rpm == self->spindle.rpm;
}

static gboolean take_stopped_spindle (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  return reply->numbers[0] == 0 ||
         (swarf_ace_is_overdue (self, SPINDLE_MS) &&
          swarf_ace_fail (self, _ ("The card did not stop the spindle. Check the machine, then reset")));
}

static gboolean take_turning_spindle (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  return reply->numbers[0] != 0 ||
         (swarf_ace_is_overdue (self, SPINDLE_MS) &&
          swarf_ace_fail (self, _ ("The card did not start the spindle. Reset, and check its spindle ratio (M310)")));
}

static double get_ramp_s (const SwarfAce *self, double rpm) {
  return self->profile->spindle_ramp_s * rpm / self->profile->spindle_max_rpm;
}

static void add_spindle_start (SwarfAce *self, SwarfSpindle spindle) {
  int ramp_ms = (int)fmin (1000 * get_ramp_s (self, spindle.rpm), MAX_RAMP_MS);
  swarf_ace_add_query (self, 214, SWARF_ACE_ONE, take_stopped_spindle, 0)->question.kind = SWARF_ACE_POLL;
  swarf_ace_add_stop (self);
  swarf_ace_add_command (self, SWARF_ACE_LINE, swarf_ace_format ("G97S%dA%d", (int)spindle.rpm, ramp_ms));
  swarf_ace_add_command (self, SWARF_ACE_LINE,
                         swarf_ace_format (spindle.direction == SWARF_SPINDLE_CLOCKWISE ? "M3" : "M4"));
  swarf_ace_add_run (self);
  swarf_ace_add_drain (self, SPINDLE_MS);
  swarf_ace_add_query (self, 214, SWARF_ACE_ONE, take_turning_spindle, 0)->question.kind = SWARF_ACE_POLL;
}

/* M3 and M4 are errors while the spindle turns, so each change goes through a stop. */
static void change_spindle (SwarfAce *self) {
  SwarfSpindle before = self->spindle, after = get_wanted_spindle (self);
  if (before.direction != SWARF_SPINDLE_OFF || self->spindle_is_unknown) {
    swarf_ace_add_command (self, SWARF_ACE_LINE, swarf_ace_format ("M5"));
    swarf_ace_add_run (self);
    swarf_ace_add_drain (self, SPINDLE_MS);
  }
  self->spindle = after;
  self->spindle_is_unknown = FALSE;
  if (after.direction == SWARF_SPINDLE_OFF)
    return;
  add_spindle_start (self, after);
  /* A job waits only for the difference in speed. */
  if (after.direction == before.direction)
    swarf_ace_add_wait (self, llround (G_USEC_PER_SEC * get_ramp_s (self, after.rpm)));
}

gboolean swarf_ace_outputs_choose (SwarfAce *self, SwarfAceStep *step) {
  if (choose_pin (self, step))
    return TRUE;
  if (!spindle_is_right (self) && !self->stream.is_playing && !self->is_loading)
    change_spindle (self);
  return FALSE;
}

gboolean swarf_ace_outputs_are_done (const SwarfAce *self) {
  return get_wrong_pins (self) == 0 && self->switchings->len == 0 && spindle_is_right (self);
}

void swarf_ace_outputs_forget (SwarfAce *self) {
  self->outputs = (SwarfOutputs){ 0 };
  self->spindle = (SwarfSpindle){ 0 };
  self->spindle_is_unknown = FALSE;
  self->numbered_pins = 0;
  self->unknown_pins = SWARF_ACE_ALL_PINS;
  g_array_set_size (self->switchings, 0);
}
