/* One run of the board from rest to rest: watching its path, holding it, and finding that it has ended. */
#include <glib/gi18n-lib.h>

#include "core/motion/swarf-vector.h"
#include "devices/grbl/swarf-grbl-private.h"

/* A cancel waits this long for the answer to the last jog, since one that overtakes the jog misses it. */
#define CANCEL_WAIT_US 20000
/* The board has this much motion in hand as it begins to brake. */
#define REACTION_S 0.1
#define FEED_MARGIN 1.25

static gboolean is_jogging (const SwarfGrblDriver *self) {
  return self->streamer.motion == SWARF_GRBL_JOG_MOVE;
}

/* Holding */

static void check_unmoved (SwarfGrblDriver *self) {
  if (!swarf_grbl_is_at (self, &self->rest_mm, FALSE))
    swarf_grbl_fail (self, _ ("The board lost its position as it was stopped. Reset, and home the machine"));
}

void swarf_grbl_leave_hold (SwarfGrblDriver *self) {
  swarf_grbl_queue_rewind (&self->queue, &self->rest_mm);
  swarf_grbl_reset (self, check_unmoved);
}

/* A jog that the board takes after a cancel runs in full, so the cancel is repeated after its answer. */
static void step_cancelling (SwarfGrblDriver *self) {
  SwarfGrblRun *run = &self->run;
  gboolean is_answered = swarf_grbl_link_is_answered (&self->link);
  if (run->has_cancelled ? run->owes_cancel && is_answered : is_answered || self->link.now_us >= run->cancel_due_us) {
    swarf_grbl_link_send_realtime (&self->link, SWARF_GRBL_CANCEL_JOG);
    run->has_cancelled = TRUE;
    run->owes_cancel = !is_answered;
  }
}

/* grblHAL drops a jog that is still in its buffer, and never answers it. */
static void take_cancelling_report (SwarfGrblDriver *self) {
  if (!self->run.has_cancelled)
    return;
  if (self->link.report.state == SWARF_GRBL_JOG) {
    swarf_grbl_link_send_realtime (&self->link, SWARF_GRBL_CANCEL_JOG);
  } else if (self->link.report.state == SWARF_GRBL_IDLE && self->link.n_alike >= 2) {
    swarf_grbl_link_forget (&self->link);
    swarf_grbl_adopt_position (self);
    swarf_grbl_queue_rewind (&self->queue, &self->rest_mm);
    swarf_grbl_enter (self, &swarf_grbl_idle);
  }
}

static void take_holding_report (SwarfGrblDriver *self) {
  SwarfGrblLink *link = &self->link;
  SwarfGrblState state = link->report.state;
  gboolean stands = state == SWARF_GRBL_HELD || (state == SWARF_GRBL_IDLE && swarf_grbl_link_is_answered (link));
  if (self->run.hold == SWARF_GRBL_STANDING) {
    if (state == SWARF_GRBL_RUN || !swarf_grbl_is_at (self, &self->rest_mm, FALSE))
      swarf_grbl_doubt (self, _ ("The board set off by itself during a hold. Check its start button and its cable, "
                                 "then reset"));
  } else if (stands && link->n_alike >= 2) {
    self->run.hold = SWARF_GRBL_STANDING;
    swarf_grbl_adopt_position (self);
  } else if (!stands && state != SWARF_GRBL_BRAKING) {
    swarf_grbl_link_send_realtime (link, SWARF_GRBL_HOLD);
  }
}

/* Ending */

void swarf_grbl_take_contact (SwarfGrblDriver *self, const SwarfGrblReport *contact) {
  SwarfPoint contact_mm = swarf_grbl_link_to_mm (&self->link, contact->position);
  if (self->streamer.motion == SWARF_GRBL_CUT || is_jogging (self))
    return;
  if (self->run.has_contact && !swarf_point_equal (&contact_mm, &self->run.contact_mm))
    swarf_grbl_fail (self, _ ("The probe’s result arrived damaged. Check the cable, then reset and probe again"));
  self->run.has_contact = TRUE;
  self->run.contact_mm = contact_mm;
}

static void end_at_contact (SwarfGrblDriver *self) {
  SwarfDeviceStatus *status = &self->device.status;
  const SwarfGrblStroke *stroke = swarf_grbl_queue_get (&self->queue, 0);
  double overrun_mm = stroke->feed_mm_s * (REACTION_S + swarf_grbl_streamer_get_braking_s (&self->streamer, stroke));
  if (self->link.n_alike < 2)
    return;
  if (swarf_vector_distance (&self->run.contact_mm, &self->link.position_mm) > overrun_mm + 1.0) {
    swarf_grbl_fail (self, _ ("The probe’s result arrived damaged. Check the cable, then reset and probe again"));
    return;
  }
  status->probe_has_tripped = TRUE;
  status->probe_steps = swarf_grbl_queue_to_steps (&self->queue, &self->run.contact_mm);
  swarf_grbl_adopt_position (self);
  swarf_grbl_queue_skip (&self->queue);
  swarf_grbl_enter (self, &swarf_grbl_idle);
}

/* The board's steps need not be Swarf's, so a board that is as near as it can be is exactly there. */
static void end_at_target (SwarfGrblDriver *self) {
  SwarfPoint end_mm = swarf_grbl_queue_get (&self->queue, self->queue.n_sent - 1)->to;
  if (!swarf_grbl_is_at (self, &end_mm, FALSE)) {
    swarf_grbl_doubt (self, _ ("The board has stopped short of where it was sent. Check its cable and its own limits, "
                               "then reset"));
  } else if (!swarf_grbl_is_at (self, &end_mm, TRUE) && !self->run.has_repeated_end) {
    self->run.has_repeated_end = TRUE;
    swarf_grbl_streamer_repeat_end (&self->streamer);
  } else {
    self->rest_mm = self->link.position_mm;
    self->device.status.position = swarf_grbl_queue_to_steps (&self->queue, &end_mm);
    swarf_grbl_queue_finish (&self->queue);
    swarf_grbl_enter (self, &swarf_grbl_idle);
  }
}

/* Idle alone may mean that the board has yet to start. It has ended only if it has answered a closed run. */
static void take_idle_report (SwarfGrblDriver *self) {
  SwarfGrblLink *link = &self->link;
  if (swarf_grbl_link_is_answered (link)) {
    if (!self->streamer.is_closed && link->n_alike >= 2)
      swarf_grbl_streamer_close (&self->streamer);
    else if (self->streamer.is_closed && self->run.has_contact)
      end_at_contact (self);
    else if (self->streamer.is_closed)
      end_at_target (self);
  } else if (swarf_grbl_is_stuck (self)) {
    if (!swarf_grbl_is_at (self, &swarf_grbl_queue_get (&self->queue, self->queue.n_sent - 1)->to, FALSE)) {
      swarf_grbl_fail_lost_line (self);
      return;
    }
    /* Every move was made, so it was only an answer that was lost. */
    swarf_grbl_link_forget (link);
    swarf_grbl_streamer_close (&self->streamer);
  }
}

/* Watching */

static gboolean check_motion (SwarfGrblDriver *self) {
  const SwarfGrblLink *link = &self->link;
  SwarfPoint tolerance_mm = swarf_grbl_get_tolerance (self, FALSE);
  double feed_mm_s =
      link->report.feed_per_minute * (link->board.reports_inches ? SWARF_MM_PER_INCH : 1.0) / SWARF_SECONDS_PER_MINUTE;
  if (self->may_be_on_limit && !is_jogging (self)) {
    swarf_grbl_doubt (self, _ ("A limit switch is tripped. Reset, jog clear of it, and home the machine"));
    return FALSE;
  }
  if (link->report.state == SWARF_GRBL_RUN &&
      feed_mm_s > FEED_MARGIN * swarf_grbl_streamer_get_max_feed_mm_s (&self->streamer) + 1.0) {
    swarf_grbl_doubt (self, _ ("The board runs faster than it was told, most likely through noise on its cable. Check "
                               "the position, then reset"));
    return FALSE;
  }
  if (!swarf_grbl_queue_follow (&self->queue, &link->position_mm, &tolerance_mm)) {
    swarf_grbl_doubt (self, _ ("The board has left the path that it was sent, most likely through noise on its cable. "
                               "Check the work and the position, then reset"));
    return FALSE;
  }
  if (self->run.hold != SWARF_GRBL_STANDING)
    self->device.status.position = swarf_grbl_queue_to_steps (&self->queue, &link->position_mm);
  return TRUE;
}

static void take_report (SwarfGrblDriver *self) {
  SwarfGrblRun *run = &self->run;
  SwarfGrblState state = self->link.report.state;
  if (!swarf_grbl_check_state (self, run->hold != SWARF_GRBL_GOING && !is_jogging (self)) || self->queue.n_sent == 0 ||
      !check_motion (self) || self->link.n_alike == 0)
    return;
  if (run->hold == SWARF_GRBL_RESUMING && state != SWARF_GRBL_HELD)
    run->hold = SWARF_GRBL_GOING;
  if (run->hold == SWARF_GRBL_RESUMING)
    swarf_grbl_link_send_realtime (&self->link, SWARF_GRBL_RESUME);
  else if (run->hold != SWARF_GRBL_GOING && is_jogging (self))
    take_cancelling_report (self);
  else if (run->hold != SWARF_GRBL_GOING)
    take_holding_report (self);
  else if (state == SWARF_GRBL_IDLE)
    take_idle_report (self);
}

/* A board in a hold reads no lines, but its coolant can be toggled. If no report confirms that, it is reset, after
 * which it takes lines again. */
static void step_toggling (SwarfGrblDriver *self) {
  SwarfGrblLink *link = &self->link;
  SwarfCoolant *now = &self->board_outputs.coolant, wanted = self->outputs.coolant;
  if (!self->run.is_toggling) {
    self->run.is_toggling = TRUE;
    if (now->flood != wanted.flood)
      swarf_grbl_link_send_realtime (link, SWARF_GRBL_TOGGLE_FLOOD);
    if (now->mist != wanted.mist)
      swarf_grbl_link_send_realtime (link, SWARF_GRBL_TOGGLE_MIST);
    return;
  }
  if (link->n_alike > 0 && link->report.feed_percent != 0) {
    *now = (SwarfCoolant){ .flood = link->report.has_flood, .mist = link->report.has_mist };
    self->run.is_toggling = swarf_grbl_outputs_are_due (self);
  }
  if (self->run.is_toggling && swarf_grbl_is_stuck (self))
    swarf_grbl_leave_hold (self);
}

static void begin_hold (SwarfGrblDriver *self) {
  self->run.hold = SWARF_GRBL_STOPPING;
  self->run.cancel_due_us = self->link.now_us + CANCEL_WAIT_US;
  if (self->queue.n_sent == 0)
    swarf_grbl_enter (self, &swarf_grbl_idle);
  else if (is_jogging (self))
    step_cancelling (self);
  else
    swarf_grbl_link_send_realtime (&self->link, SWARF_GRBL_HOLD);
}

static void step (SwarfGrblDriver *self) {
  SwarfGrblRun *run = &self->run;
  if (run->hold == SWARF_GRBL_STOPPING) {
    if (is_jogging (self))
      step_cancelling (self);
  } else if (run->hold == SWARF_GRBL_STANDING) {
    if (swarf_grbl_outputs_are_due (self) || run->is_toggling) {
      step_toggling (self);
    } else if (!self->is_held) {
      run->hold = SWARF_GRBL_RESUMING;
      swarf_grbl_link_send_realtime (&self->link, SWARF_GRBL_RESUME);
    }
  } else if (self->is_held) {
    begin_hold (self);
  } else {
    swarf_grbl_streamer_feed (&self->streamer);
  }
}

const SwarfGrblPhase swarf_grbl_moving = { step, take_report };

void swarf_grbl_begin_run (SwarfGrblDriver *self) {
  self->run = (SwarfGrblRun){ SWARF_GRBL_GOING };
  self->is_incremental = TRUE;
  swarf_grbl_enter (self, &swarf_grbl_moving);
  swarf_grbl_streamer_begin (&self->streamer);
  swarf_grbl_streamer_feed (&self->streamer);
}
