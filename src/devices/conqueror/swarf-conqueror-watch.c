/* Judges each report: whether the card is well, where it should be, switched as it was told, and getting on. */
#include <glib/gi18n-lib.h>

#include "devices/conqueror/swarf-conqueror-private.h"

#define STALL_S 0.5
/* A line that has lost its end shows at once, so there is less to wait for. */
#define STUCK_LINE_S 0.25
/* A card may wait for its spindle before it calls M3 done. */
#define SLOW_COMMAND_S 10.0
/* A thread waits for the spindle's mark, and the spindle may be slower than it was told. */
#define THREAD_WAIT_TURNS 3.0

static const char *const error_causes[] = {
  [SWARF_CONQUEROR_STOPPED] = N_ ("The card has stopped. Check the machine, then reset"),
  [SWARF_CONQUEROR_LIMIT_ERROR] = N_ ("A limit switch has tripped. Move the axis off it by hand, then reset"),
  [SWARF_CONQUEROR_POWER_ON] = N_ ("The card has restarted and lost its position. Check its power, then reset"),
  [SWARF_CONQUEROR_COMMAND_ERROR] = N_ ("The card did not understand a command. Check the cable, then reset"),
  [SWARF_CONQUEROR_FEEDBACK_ERROR] = N_ ("The card’s encoders disagree with its motors. Look for a jam, then reset"),
};

static double get_patience_s (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  if (!report->busy && !report->has_queued_move)
    return STUCK_LINE_S;
  if (self->track.n_pieces == 0)
    return SLOW_COMMAND_S;
  const SwarfPiece *piece = &self->track.pieces[0];
  double turn_s = piece->turns > 0.0 ? piece->length_mm / piece->speed_mm_s / piece->turns : 0.0;
  return STALL_S + 2.0 * swarf_track_get_step_time_s (&self->track) + THREAD_WAIT_TURNS * turn_s;
}

static gboolean has_stalled (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  gboolean may_take_long = report->busy ? self->errand == SWARF_CONQUEROR_ON_TASK : self->needs_purge;
  if (swarf_conqueror_report_is_idle (report) || self->is_fresh || may_take_long ||
      !swarf_steps_equal (&report->position, &self->device.status.position))
    return FALSE;
  return (double)(self->dialogue.asked_us - self->progress_us) > get_patience_s (self, report) * G_USEC_PER_SEC;
}

static const char *find_card_trouble (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  if (report->emergency_stop)
    return _ ("The emergency stop is pressed. Release it, then reset");
  gboolean may_be_manual = self->is_clearing_error || (self->errand == SWARF_CONQUEROR_ON_TASK && self->is_off_track);
  if (report->manual_mode && !may_be_manual)
    return _ ("The card has gone into manual mode. Reset to take it back");

  /* What happened before connecting is of no interest, unless EC cannot clear it. */
  gboolean is_expected = report->error == SWARF_CONQUEROR_STOPPED ||
                         (report->error == SWARF_CONQUEROR_COMMAND_ERROR && self->was_refused) ||
                         self->device.status.link == SWARF_LINK_CONNECTING;
  if (report->error == SWARF_CONQUEROR_NO_ERROR || (self->is_clearing_error && is_expected))
    return NULL;
  if (report->error < G_N_ELEMENTS (error_causes))
    return _ (error_causes[report->error]);
  return _ ("The card reports an error that its manual does not list. Switch it off and on, then reset");
}

static const char *find_output_trouble (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  if (report->spindle_on != (self->outputs.spindle.direction != SWARF_SPINDLE_OFF) ||
      report->coolant_on != (self->outputs.coolant.flood != FALSE))
    return _ ("The card’s spindle or coolant is not switched as it was told. Check the cable, then reset");
  if (report->relays != self->switches.digital % (1U << SWARF_CONQUEROR_N_RELAYS))
    return _ ("The card’s relays are not switched as they were told. Check the setting “First relay”, then reset");
  if (report->motors_on && self->switches.drives_are_off)
    return _ ("The card’s motors are not switched off as they were told. Check the cable, then reset");
  return NULL;
}

static const char *find_work_trouble (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  gboolean is_idle = swarf_conqueror_report_is_idle (report);
  if (self->device.status.link == SWARF_LINK_READY && !self->is_off_track &&
      !swarf_track_holds (&self->track, &report->position, is_idle && !self->is_setting_up))
    return _ ("The card is not where it was sent. Check the cable, and that the steps per millimetre are the same in "
              "the profile as on the card, then reset");
  if (has_stalled (self, report))
    return _ ("The card is not carrying out its commands. Check the cable, then reset");
  gboolean has_switched = self->lines.length == 0 && (is_idle || self->track.n_pieces > 0) &&
                          !(self->errand == SWARF_CONQUEROR_ON_TASK && self->is_off_track);
  return has_switched ? find_output_trouble (self, report) : NULL;
}

char *swarf_conqueror_find_trouble (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  const char *trouble = find_card_trouble (self, report);
  if (trouble != NULL && report->error == SWARF_CONQUEROR_LIMIT_ERROR && !report->emergency_stop) {
    g_autofree char *names = swarf_conqueror_name_limits (self, report);
    if (*names != '\0')
      return g_strdup_printf (_ ("The limit switch %s has tripped. Move the axis off it by hand, then reset"), names);
  }
  if (self->errand == SWARF_CONQUEROR_HOMING && (trouble == NULL || report->error == SWARF_CONQUEROR_COMMAND_ERROR)) {
    const char *homing_trouble = swarf_conqueror_find_homing_trouble (self, report);
    trouble = homing_trouble != NULL ? homing_trouble : trouble;
  }
  return g_strdup (trouble != NULL ? trouble : find_work_trouble (self, report));
}

const char *swarf_conqueror_find_misfit (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  for (guint i = report->n_motors; i < SWARF_N_MOTORS; i++) {
    if (self->units.steps_per_mm[i] == 0.0)
      continue;
    if (self->dialogue.reader.n_packet_bytes < SWARF_CONQUEROR_WIDE_PACKET)
      return _ ("The card has only four axes, but the profile uses motor B or C. Change the profile");
    return _ (
        "The card’s position could be read in two ways. Set “Byte order”, or switch the card off and on and reset");
  }
  return NULL;
}
