#include "devices/grbl/swarf-grbl-streamer.h"

#include <float.h>

#include "core/motion/swarf-vector.h"

/* What the board is given beyond the way that it needs to brake. All of it runs if the host dies. */
#define LEAD_S 0.6
#define JOG_LEAD_S 0.25
#define STROKE_S 0.1
#define JOG_STROKE_S 0.05
/* The board rounds each end to a step, and would slow down for the kinks between shorter parts. */
#define MIN_STROKE_STEPS 8.0

#define MIN_PERCENT 10
#define MAX_PERCENT 200
/* The board keeps an override as a flag until its main loop comes round, so two in quick succession count as one. */
#define OVERRIDE_GAP_US G_GINT64_CONSTANT (10000)
#define SAME_FEED_SHARE 0.005
/* F is repeated this often, so that a damaged one does not last. */
#define FEED_LIFE_S 0.1

#define CLOSING_LINE "G4P0.01"

void swarf_grbl_streamer_init (SwarfGrblStreamer *self, SwarfGrblLink *link, SwarfGrblQueue *queue,
                               const SwarfProfile *profile) {
  *self = (SwarfGrblStreamer){ link, queue, profile, .feed_factor = 1.0, .rapid_factor = 1.0, .feed_percent = 100 };
}

/* Speeds */

static double get_wanted_mm_s (const SwarfGrblStreamer *self, const SwarfGrblStroke *stroke) {
  double factor = stroke->move.kind == SWARF_MOVE_RAPID ? self->rapid_factor : self->feed_factor;
  return fmin (stroke->speed_mm_s * (stroke->move.ignores_override ? 1.0 : factor), stroke->top_speed_mm_s);
}

static double get_share (const SwarfGrblStroke *stroke, int axis) {
  return fabs (stroke->to.axis[axis] - stroke->from.axis[axis]) /
         fmax (swarf_vector_distance (&stroke->from, &stroke->to), 1e-9);
}

/* The board keeps to its own top speeds, whatever it is told. */
static double get_true_mm_s (const SwarfGrblStreamer *self, const SwarfGrblStroke *stroke) {
  double speed_mm_s = get_wanted_mm_s (self, stroke);
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double top_mm_s = self->link->board.top_speed_mm_s.axis[axis];
    if (top_mm_s > 0.0 && stroke->to.axis[axis] != stroke->from.axis[axis])
      speed_mm_s = fmin (speed_mm_s, top_mm_s / get_share (stroke, axis));
  }
  return speed_mm_s;
}

double swarf_grbl_streamer_get_braking_s (const SwarfGrblStreamer *self, const SwarfGrblStroke *stroke) {
  double s_per_mm_s = 0.0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double own = self->link->board.acceleration_mm_s2.axis[axis];
    if (stroke->to.axis[axis] != stroke->from.axis[axis])
      s_per_mm_s =
          fmax (s_per_mm_s, get_share (stroke, axis) / (own > 0.0 ? own : self->profile->axes[axis].max_acceleration));
  }
  return get_true_mm_s (self, stroke) * s_per_mm_s;
}

double swarf_grbl_streamer_get_max_feed_mm_s (const SwarfGrblStreamer *self) {
  double feed_mm_s = 0.0;
  for (guint i = 0; i < self->queue->n_sent; i++)
    feed_mm_s = fmax (feed_mm_s, swarf_grbl_queue_get (self->queue, i)->feed_mm_s);
  return feed_mm_s * MAX_PERCENT / 100.0;
}

/* The override. The board's own acts at once, but from 10% to 200% only, and on every line alike. So each F is the
 * wanted speed divided by the usual override, and the override is held lower for as long as a line that was sent
 * before a change would otherwise run too fast. */

static int get_usual_percent (const SwarfGrblStreamer *self) {
  long percent = lround (100.0 * self->feed_factor);
  return self->motion == SWARF_GRBL_CUT ? (int)CLAMP (percent, MIN_PERCENT, MAX_PERCENT) : 100;
}

/* Returns whether it is as it should be. */
static gboolean work_override (SwarfGrblStreamer *self) {
  int percent = get_usual_percent (self);
  for (guint i = self->queue->n_passed; i < self->queue->n_sent && self->motion == SWARF_GRBL_CUT; i++) {
    const SwarfGrblStroke *stroke = swarf_grbl_queue_get (self->queue, i);
    percent = (int)fmin (percent, round (100.0 * get_wanted_mm_s (self, stroke) / stroke->feed_mm_s));
  }
  percent = MAX (percent, MIN_PERCENT);
  if (percent != self->feed_percent && self->link->now_us >= self->override_us + OVERRIDE_GAP_US) {
    swarf_grbl_link_send_realtime (self->link, swarf_grbl_step_override (&self->feed_percent, percent));
    self->override_us = self->link->now_us;
  }
  return percent == self->feed_percent;
}

void swarf_grbl_streamer_take_report (SwarfGrblStreamer *self) {
  const SwarfGrblReport *report = &self->link->report;
  if (report->feed_percent == 0 || self->link->now_us < self->override_us + 3 * OVERRIDE_GAP_US)
    return;
  self->feed_percent = report->feed_percent;
  if (report->spindle_percent != 100)
    swarf_grbl_link_send_realtime (self->link, SWARF_GRBL_SPINDLE_100);
}

void swarf_grbl_streamer_forget_override (SwarfGrblStreamer *self) {
  self->feed_percent = 100;
}

/* Lines */

static gboolean is_probing (const SwarfGrblStreamer *self) {
  return self->motion == SWARF_GRBL_SEEK_TOUCH || self->motion == SWARF_GRBL_SEEK_RELEASE;
}

static SwarfGrblMove make_move (const SwarfGrblStreamer *self, const SwarfGrblStroke *stroke) {
  SwarfGrblMove move = { self->motion, .from = stroke->from, .to = stroke->to };
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (self->profile->axes[axis].enabled)
      move.axes |= 1U << axis;
  return move;
}

/* Each sum is rounded by up to half a float's last place, and the reading of a step by three times that. */
static double get_drift_mm (const SwarfGrblStroke *stroke) {
  double size_mm = 0.0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double step_mm = fabs (stroke->to.axis[axis] - stroke->from.axis[axis]);
    if (step_mm > 0.0)
      size_mm = fmax (size_mm, fabs (stroke->to.axis[axis]) + 3.0 * step_mm);
  }
  return size_mm * FLT_EPSILON / 2.0;
}

static gboolean send_stroke (SwarfGrblStreamer *self, SwarfGrblStroke *stroke) {
  double wanted_mm_s = get_wanted_mm_s (self, stroke), drift_mm = self->drift_mm + get_drift_mm (stroke);
  gboolean is_cut = self->motion == SWARF_GRBL_CUT, is_first = self->queue->n_sent == 0;
  stroke->feed_mm_s = wanted_mm_s * 100.0 / get_usual_percent (self);

  SwarfGrblMove move = make_move (self, stroke);
  move.is_absolute = !is_probing (self) && (is_first || drift_mm > SWARF_GRBL_MAX_DRIFT_MM);
  if (!is_cut || is_first || self->feed_age_s >= FEED_LIFE_S / 2.0 ||
      fabs (stroke->feed_mm_s - self->feed_mm_s) > SAME_FEED_SHARE * self->feed_mm_s)
    move.feed_mm_s = stroke->feed_mm_s;
  move.power = stroke->has_beam ? self->power : 0.0;
  move.has_power = is_cut && self->link->board.is_laser && (move.feed_mm_s > 0.0 || move.power != self->sent_power);
  g_autofree char *line = swarf_grbl_encode_move (&move);
  if (!swarf_grbl_link_has_room (self->link, line))
    return FALSE;

  swarf_grbl_link_send (self->link, line);
  self->queue->n_sent++;
  self->drift_mm = move.is_absolute ? 0.0 : drift_mm;
  if (move.feed_mm_s > 0.0) {
    self->feed_mm_s = move.feed_mm_s;
    self->feed_age_s = 0.0;
  }
  self->feed_age_s += swarf_vector_distance (&stroke->from, &stroke->to) / wanted_mm_s;
  self->sent_power = move.has_power ? move.power : self->sent_power;
  self->is_closed = !is_cut;
  self->wants_close = is_cut && stroke->ends_move && stroke->move.stops;
  /* It gives the contact once more, which is the only check that there can be on it. */
  if (is_probing (self))
    swarf_grbl_link_send (self->link, "$#");
  return TRUE;
}

/* A dwell is answered only when the motion before it is over. A laser in M3 would burn on at rest. */
static gboolean send_close (SwarfGrblStreamer *self) {
  if (!swarf_grbl_link_has_room (self->link, "S0\n" CLOSING_LINE))
    return FALSE;
  if (self->link->board.is_laser)
    swarf_grbl_link_send (self->link, "S0");
  swarf_grbl_link_send (self->link, CLOSING_LINE);
  self->sent_power = 0.0;
  self->wants_close = FALSE;
  self->is_closed = TRUE;
  return TRUE;
}

static double get_sent_s (const SwarfGrblStreamer *self) {
  const SwarfGrblQueue *queue = self->queue;
  double time_s = 0.0;
  for (guint i = queue->n_passed; i < queue->n_sent; i++) {
    const SwarfGrblStroke *stroke = swarf_grbl_queue_get (queue, i);
    double left_mm = swarf_vector_distance (&stroke->from, &stroke->to) - (i == queue->n_passed ? queue->done_mm : 0.0);
    time_s += left_mm / get_true_mm_s (self, stroke);
  }
  return time_s;
}

/* A jog that waited for room in the planner would outlast a cancel, and run after it. So none ever has to. */
static gboolean may_send (const SwarfGrblStreamer *self) {
  const SwarfGrblQueue *queue = self->queue;
  if (self->motion == SWARF_GRBL_JOG_MOVE)
    return swarf_grbl_link_is_answered (self->link) && queue->n_sent - queue->n_passed + 1 < self->link->board.n_blocks;
  return !is_probing (self) || queue->n_sent == 0;
}

/* Braking from v takes the way of v/2a at full speed. Half of the planner must hold that way. */
static double get_max_length_mm (const SwarfGrblStreamer *self, const SwarfGrblStroke *stroke) {
  double time_s = fmax (self->motion == SWARF_GRBL_JOG_MOVE ? JOG_STROKE_S : STROKE_S,
                        swarf_grbl_streamer_get_braking_s (self, stroke) / (self->link->board.n_blocks / 2.0));
  double length_mm = time_s * get_true_mm_s (self, stroke);
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double own = self->link->board.steps_per_mm.axis[axis];
    if (stroke->to.axis[axis] != stroke->from.axis[axis])
      length_mm = fmax (length_mm, MIN_STROKE_STEPS / (own > 0.0 ? own : self->queue->steps_per_mm.axis[axis]));
  }
  return is_probing (self) ? INFINITY : length_mm;
}

void swarf_grbl_streamer_feed (SwarfGrblStreamer *self) {
  if (!work_override (self) && self->queue->n_sent == 0)
    return;
  while ((!self->wants_close || send_close (self)) && may_send (self)) {
    SwarfGrblStroke *stroke = swarf_grbl_queue_peek (self->queue);
    if (stroke == NULL || stroke->motion != self->motion)
      return;
    double lead_s = self->motion == SWARF_GRBL_JOG_MOVE ? JOG_LEAD_S : LEAD_S;
    if (get_sent_s (self) > lead_s + swarf_grbl_streamer_get_braking_s (self, stroke) / 2.0 ||
        !send_stroke (self, swarf_grbl_queue_cut (self->queue, get_max_length_mm (self, stroke))))
      return;
  }
}

void swarf_grbl_streamer_begin (SwarfGrblStreamer *self) {
  self->motion = swarf_grbl_queue_peek (self->queue)->motion;
  self->wants_close = self->is_closed = FALSE;
}

void swarf_grbl_streamer_close (SwarfGrblStreamer *self) {
  self->wants_close = self->motion != SWARF_GRBL_JOG_MOVE;
  self->is_closed = !self->wants_close;
}

void swarf_grbl_streamer_repeat_end (SwarfGrblStreamer *self) {
  const SwarfGrblStroke *stroke = swarf_grbl_queue_get (self->queue, self->queue->n_sent - 1);
  SwarfGrblMove move = make_move (self, stroke);
  move.motion = is_probing (self) ? SWARF_GRBL_CUT : self->motion;
  move.is_absolute = TRUE;
  move.feed_mm_s = stroke->feed_mm_s;
  g_autofree char *line = swarf_grbl_encode_move (&move);
  swarf_grbl_link_send (self->link, line);
  swarf_grbl_streamer_close (self);
}
