/* A board at rest: watching it, unlocking it, and switching its outputs. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-number.h"
#include "devices/grbl/swarf-grbl-private.h"

#define MAX_SWITCHINGS 3
/* grblHAL and FluidNC can be set to answer only when the spindle has reached its speed. */
#define SPIN_UP_S 15.0

static void watch_rest (SwarfGrblDriver *self) {
  SwarfGrblState state = self->link.report.state;
  if (swarf_grbl_check_state (self, FALSE) &&
      (state == SWARF_GRBL_RUN || state == SWARF_GRBL_JOG || !swarf_grbl_is_at (self, &self->rest_mm, FALSE)))
    swarf_grbl_doubt (self, _ ("The board has moved without being told to. Close other senders and check the cable, "
                               "then reset"));
}

/* Outputs */

/* A laser's power goes with each move. */
static SwarfOutputs get_wanted (const SwarfGrblDriver *self) {
  SwarfOutputs wanted = self->outputs;
  gboolean has_speed = wanted.spindle.direction != SWARF_SPINDLE_OFF && !self->link.board.is_laser;
  wanted.spindle.rpm = has_speed ? round (wanted.spindle.rpm) : 0.0;
  return wanted;
}

static gboolean spindles_equal (const SwarfSpindle *a, const SwarfSpindle *b) {
  return a->direction == b->direction && a->rpm == b->rpm;
}

gboolean swarf_grbl_outputs_are_due (const SwarfGrblDriver *self) {
  SwarfOutputs wanted = get_wanted (self);
  const SwarfOutputs *now = &self->board_outputs;
  return self->outputs_are_unknown || !spindles_equal (&wanted.spindle, &now->spindle) ||
         wanted.coolant.flood != now->coolant.flood || wanted.coolant.mist != now->coolant.mist;
}

static void send_outputs (SwarfGrblDriver *self) {
  SwarfGrblLink *link = &self->link;
  SwarfOutputs wanted = get_wanted (self), now = self->board_outputs;
  gboolean sends_all = self->outputs_are_unknown || self->n_tries > 0;
  swarf_grbl_link_forget (link);
  g_string_truncate (link->text, 0);
  if (sends_all || !spindles_equal (&wanted.spindle, &now.spindle)) {
    g_autofree char *line = g_strdup_printf ("M%dS%s", wanted.spindle.direction == SWARF_SPINDLE_CLOCKWISE ? 3 : 4,
                                             swarf_number_short (wanted.spindle.rpm, 0).text);
    swarf_grbl_link_send (link, wanted.spindle.direction == SWARF_SPINDLE_OFF ? "M5" : line);
  }
  if (sends_all || now.coolant.flood > wanted.coolant.flood || now.coolant.mist > wanted.coolant.mist) {
    swarf_grbl_link_send (link, "M9");
    now.coolant = (SwarfCoolant){ 0 };
  }
  if (wanted.coolant.flood > now.coolant.flood)
    swarf_grbl_link_send (link, "M8");
  if (wanted.coolant.mist > now.coolant.mist)
    swarf_grbl_link_send (link, "M7");
  swarf_grbl_link_send (link, "$G");
  self->board_outputs = wanted;
  self->outputs_are_unknown = FALSE;
  self->error_code = -1;
  self->n_tries++;
}

static gboolean has_word (const char *modes, const char *word) {
  const char *at = strstr (modes, word);
  return at != NULL && !g_ascii_isdigit (at[strlen (word)]);
}

static gboolean shows_outputs (const char *modes, const SwarfOutputs *outputs) {
  SwarfSpindleDirection direction = outputs->spindle.direction;
  const char *speed = strstr (modes, " S");
  return has_word (modes, " M3") == (direction == SWARF_SPINDLE_CLOCKWISE) &&
         has_word (modes, " M4") == (direction == SWARF_SPINDLE_ANTICLOCKWISE) &&
         has_word (modes, " M8") == outputs->coolant.flood && has_word (modes, " M7") == outputs->coolant.mist &&
         (direction == SWARF_SPINDLE_OFF || speed == NULL ||
          fabs (g_ascii_strtod (speed + 2, NULL) - outputs->spindle.rpm) < 1.0);
}

/* The outputs are read back. To send them again does no harm, so damage here need not be a fault. */
static void step_switching (SwarfGrblDriver *self) {
  SwarfGrblLink *link = &self->link;
  const char *modes = strstr (link->text->str, "[GC:");
  gboolean is_answered = swarf_grbl_link_is_answered (link);
  gboolean may_wait = link->board.firmware != SWARF_GRBL_CLASSIC && modes == NULL && self->error_code < 0 &&
                      link->unanswered.length > 1 && swarf_grbl_get_phase_s (self) < SPIN_UP_S;
  if (!is_answered && (!swarf_grbl_is_stuck (self) || link->report.state == SWARF_GRBL_HELD))
    return;
  if (may_wait) {
    /* If the lines were lost, this one is answered at once. */
    if (swarf_grbl_link_has_room (link, "$G"))
      swarf_grbl_link_send (link, "$G");
  } else if (modes != NULL && self->error_code < 0 && shows_outputs (modes, &self->board_outputs)) {
    swarf_grbl_link_forget (link);
    swarf_grbl_enter (self, &swarf_grbl_idle);
  } else if (self->n_tries < MAX_SWITCHINGS) {
    send_outputs (self);
  } else if (!is_answered) {
    swarf_grbl_fail_lost_line (self);
  } else if (self->error_code >= 0) {
    swarf_grbl_fail_refused (self, _ ("spindle and coolant"), self->error_code);
  } else {
    if (!self->has_warned_of_outputs)
      swarf_device_warn (&self->device,
                         _ ("The board took the spindle and coolant commands, but does not confirm them"));
    self->has_warned_of_outputs = TRUE;
    swarf_grbl_enter (self, &swarf_grbl_idle);
  }
}

static const SwarfGrblPhase switching = { step_switching, watch_rest, .takes_errors = TRUE };

/* Unlocking */

static void step_unlocking (SwarfGrblDriver *self) {
  if (swarf_grbl_link_is_answered (&self->link)) {
    self->is_locked = FALSE;
    self->may_be_on_limit = self->link.board.has_limits;
    swarf_grbl_enter (self, &swarf_grbl_idle);
  } else if (swarf_grbl_is_stuck (self)) {
    swarf_grbl_fail_lost_line (self);
  }
}

static const SwarfGrblPhase unlocking = { step_unlocking, watch_rest };

static void step_idle (SwarfGrblDriver *self) {
  gboolean switches = swarf_grbl_outputs_are_due (self);
  if (!switches && (self->is_held || swarf_grbl_queue_is_empty (&self->queue)))
    return;
  if (self->is_locked) {
    swarf_grbl_enter (self, &unlocking);
    swarf_grbl_link_send (&self->link, "$X");
  } else if (switches) {
    swarf_grbl_enter (self, &switching);
    send_outputs (self);
  } else {
    swarf_grbl_begin_run (self);
  }
}

const SwarfGrblPhase swarf_grbl_idle = { step_idle, watch_rest };
