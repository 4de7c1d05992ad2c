#include "devices/ace-g3/swarf-ace-g3-stream.h"

#include <math.h>

#define MAX_LINE_US 40000
#define MERGE_TOLERANCE_MM 0.005
/* A card that is slower than it should be must not be fed until its buffer is full. */
#define MAX_LINES (SWARF_ACE_BUFFER_LINES / 2)
/* An interpolator keeps within a step of its line, and the three counters need not be read at the same instant. */
#define LINE_BLUR_STEPS 1.5
#define COUNTER_SKEW_US 1000.0
/* A card may lose one part in so many of its time, by its clock or between lines, and this much at once. */
#define MAX_DRIFT_PARTS 10
#define MAX_LAG_US 15000

void swarf_ace_stream_init (SwarfAceStream *self, const SwarfProfile *profile) {
  /* G4 counts in whole milliseconds. */
  *self = (SwarfAceStream){
    .period_us = llround (profile->ace_g3.segment_s * 1000) * 1000,
    .depth_us = llround (profile->ace_g3.queue_s * G_USEC_PER_SEC),
    .samples = g_array_new (FALSE, FALSE, sizeof (SwarfSample)),
    .lines = g_array_new (FALSE, FALSE, sizeof (SwarfAceLine)),
  };
  double period_s = (double)self->period_us / G_USEC_PER_SEC;
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++) {
    const SwarfAxisProfile *own = &profile->axes[axis];
    /* On a ramp the speed jumps by a T from each line to the next, so a stop from that speed is no worse. */
    self->safe_steps[axis] = own->max_acceleration * period_s * period_s * own->steps_per_unit + 1.0;
    self->merge_steps[axis] = fmin (1.0, MERGE_TOLERANCE_MM * own->steps_per_unit);
  }
}

void swarf_ace_stream_clear (SwarfAceStream *self) {
  g_array_unref (self->samples);
  g_array_unref (self->lines);
}

void swarf_ace_stream_restart (SwarfAceStream *self, const SwarfSteps *position) {
  g_array_set_size (self->samples, 0);
  g_array_set_size (self->lines, 0);
  self->last = (SwarfAceLine){ *position, *position, .tag = self->finished_tag };
  self->is_playing = FALSE;
  self->start_us = 0;
}

gboolean swarf_ace_stream_is_empty (const SwarfAceStream *self) {
  return !self->is_playing && self->samples->len == 0 && self->lines->len == 0;
}

gint64 swarf_ace_stream_get_end_us (const SwarfAceStream *self) {
  return self->last.end_us + self->samples->len * self->period_us;
}

gint64 swarf_ace_stream_get_played_us (const SwarfAceStream *self, gint64 now_us) {
  return self->is_playing ? MIN (now_us - self->origin_us, self->last.end_us) : self->start_us;
}

gint64 swarf_ace_stream_get_left_us (const SwarfAceStream *self, gint64 now_us) {
  return self->last.end_us - swarf_ace_stream_get_played_us (self, now_us);
}

guint swarf_ace_stream_get_room (const SwarfAceStream *self, gint64 now_us) {
  gint64 queued_us = swarf_ace_stream_get_end_us (self) - swarf_ace_stream_get_played_us (self, now_us);
  return self->lines->len < MAX_LINES ? (guint)(MAX (self->depth_us - queued_us, 0) / self->period_us) : 0;
}

/* Making lines */

static const SwarfSteps *get_sample_steps (const SwarfAceStream *self, guint n_samples) {
  return n_samples == 0 ? &self->last.to : &g_array_index (self->samples, SwarfSample, n_samples - 1).steps;
}

static gboolean can_merge (const SwarfAceStream *self, guint n_samples) {
  if (n_samples > self->samples->len || n_samples * self->period_us > MAX_LINE_US)
    return FALSE;
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++) {
    gint64 from = self->last.to.motor[axis];
    double per_sample = (double)(get_sample_steps (self, n_samples)->motor[axis] - from) / n_samples;
    for (guint i = 1; i < n_samples; i++)
      if (fabs ((double)(get_sample_steps (self, i)->motor[axis] - from) - per_sample * i) >= self->merge_steps[axis])
        return FALSE;
  }
  return TRUE;
}

/* Whether the next sample lies on the way to the one after it, at whatever speed. */
static gboolean is_straight (const SwarfAceStream *self) {
  double way[SWARF_ACE_N_AXES], gone[SWARF_ACE_N_AXES], along = 0.0, squares = 0.0;
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++) {
    gone[axis] = (double)(get_sample_steps (self, 1)->motor[axis] - self->last.to.motor[axis]);
    way[axis] = (double)(get_sample_steps (self, 2)->motor[axis] - self->last.to.motor[axis]);
    along += gone[axis] * way[axis];
    squares += way[axis] * way[axis];
  }
  gboolean is_on_way = along > 0.0 && along < squares;
  for (int axis = 0; axis < SWARF_ACE_N_AXES && is_on_way; axis++)
    is_on_way = fabs (gone[axis] - way[axis] * along / squares) < self->merge_steps[axis];
  return is_on_way;
}

SwarfAceLine swarf_ace_stream_plan_line (const SwarfAceStream *self, gint64 now_us) {
  guint n_samples = 1;
  while (can_merge (self, n_samples + 1))
    n_samples++;
  gboolean is_short = self->is_playing && swarf_ace_stream_get_left_us (self, now_us) < self->depth_us / 2;
  /* Never the last that waits: the motion may end there, and must do so slowly. */
  if (n_samples == 1 && is_short && self->samples->len > 2 && is_straight (self))
    n_samples = 2;
  const SwarfSample *end = &g_array_index (self->samples, SwarfSample, n_samples - 1);
  gint64 start_us = self->last.end_us;
  SwarfAceLine line = {
    self->last.to, end->steps, start_us, start_us + n_samples * self->period_us, n_samples, end->tag
  };
  const SwarfSteps *before = get_sample_steps (self, n_samples - 1);
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++)
    line.is_fast |= fabs ((double)(line.to.motor[axis] - before->motor[axis])) > self->safe_steps[axis];
  return line;
}

void swarf_ace_stream_add_line (SwarfAceStream *self, const SwarfAceLine *line) {
  g_array_remove_range (self->samples, 0, line->n_samples);
  g_array_append_vals (self->lines, line, 1);
  self->last = *line;
}

static gboolean is_dwell (const SwarfAceLine *line) {
  return line->end_us > line->start_us && memcmp (&line->from, &line->to, sizeof line->to) == 0;
}

void swarf_ace_stream_repeat_line (SwarfAceStream *self) {
  SwarfAceLine line = self->last;
  gint64 time_us = is_dwell (&line) ? line.end_us - line.start_us : 0;
  line.from = line.to;
  line.start_us = line.end_us;
  line.end_us += time_us;
  line.n_samples = 0;
  swarf_ace_stream_add_line (self, &line);
}

/* Following the card */

void swarf_ace_stream_play (SwarfAceStream *self, SwarfAceWhen when) {
  self->is_playing = TRUE;
  self->origin_us = when.asked_us - self->start_us;
  self->spare_us = MAX_LAG_US + when.answered_us - when.asked_us;
  self->seen_us = when.asked_us;
}

static const SwarfAceLine *get_line (const SwarfAceStream *self, guint index) {
  return &g_array_index (self->lines, SwarfAceLine, index);
}

gboolean swarf_ace_stream_runs_dry (const SwarfAceStream *self, guint n_withheld, gint64 now_us, gint64 within_us) {
  guint n_lines = self->lines->len - MIN (n_withheld, self->lines->len);
  if (!self->is_playing || self->lines->len == 0)
    return FALSE;
  const SwarfAceLine *line = get_line (self, MAX (n_lines, 1) - 1);
  return line->is_fast && (n_lines > 0 ? line->end_us : line->start_us) - (now_us - self->origin_us) <= within_us;
}

static void finish_lines (SwarfAceStream *self, guint n_lines) {
  if (n_lines == 0)
    return;
  self->finished_tag = get_line (self, n_lines - 1)->tag;
  g_array_remove_range (self->lines, 0, n_lines);
}

/* While no motor steps, only the tail shows progress: the card takes a dwell when all before it is done. */
void swarf_ace_stream_see_buffer (SwarfAceStream *self, guint n_waiting, SwarfAceWhen when) {
  if (!self->is_playing || n_waiting > self->lines->len)
    return;
  guint n_taken = self->lines->len - n_waiting;
  if (n_waiting > 0 && !get_line (self, n_taken)->is_fast)
    self->origin_us = MAX (self->origin_us, when.asked_us - get_line (self, n_taken)->end_us);
  while (n_taken > 0 && !is_dwell (get_line (self, n_taken - 1)))
    n_taken--;
  if (n_taken == 0)
    return;
  self->origin_us = MIN (self->origin_us, when.answered_us - get_line (self, n_taken - 1)->start_us);
  finish_lines (self, n_taken - 1);
}

/* The times of the stream between which a line is at that position. FALSE if it never is. */
static gboolean find_on_line (const SwarfAceLine *line, const SwarfSteps *position, double blur_steps,
                              gint64 times_us[2]) {
  double time_us = (double)(line->end_us - line->start_us), first = 0.0, last = 1.0;
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++) {
    double way = (double)(line->to.motor[axis] - line->from.motor[axis]);
    double gone = (double)(position->motor[axis] - line->from.motor[axis]);
    if (way == 0.0 && fabs (gone) > blur_steps)
      return FALSE;
    if (way == 0.0)
      continue;
    double blur = fmax ((LINE_BLUR_STEPS + blur_steps) / fabs (way), COUNTER_SKEW_US / time_us);
    first = fmax (first, gone / way - blur);
    last = fmin (last, gone / way + blur);
  }
  times_us[0] = line->start_us + llround (first * time_us);
  times_us[1] = line->start_us + llround (last * time_us);
  return first <= last;
}

/* The report shows that the origin lies between those times. Returns FALSE if the card has fallen too far behind. */
static gboolean set_clock (SwarfAceStream *self, gint64 earliest_us, gint64 latest_us, gboolean is_fast) {
  gint64 lag_us = MAX (earliest_us - self->origin_us, 0);
  self->origin_us = MIN (self->origin_us + lag_us, latest_us);
  gint64 most_us = MAX_LAG_US + latest_us - self->origin_us;
  self->spare_us = is_fast ? MIN (self->spare_us - lag_us, most_us) : most_us;
  return self->spare_us >= 0;
}

/* A path may pass a place more than once, so a position gives only an earliest and a latest time. */
SwarfAceProgress swarf_ace_stream_see_position (SwarfAceStream *self, const SwarfSteps *position, double blur_steps,
                                                SwarfAceWhen when) {
  gint64 earliest_us = -1, latest_us = 0, times_us[2];
  if (!self->is_playing) {
    const SwarfSteps *start = self->lines->len > 0 ? &get_line (self, 0)->from : &self->last.to;
    gboolean is_there = find_on_line (&(SwarfAceLine){ *start, *start }, position, blur_steps, times_us);
    return is_there ? SWARF_ACE_ON_TIME : SWARF_ACE_OFF_PATH;
  }
  guint n_finished = 0;
  gboolean is_fast = FALSE;
  for (guint i = 0; i < self->lines->len; i++) {
    if (!find_on_line (get_line (self, i), position, blur_steps, times_us))
      continue;
    if (earliest_us < 0) {
      earliest_us = times_us[0];
      n_finished = i;
    }
    latest_us = times_us[1];
    is_fast = get_line (self, i)->is_fast;
  }
  if (earliest_us < 0)
    return SWARF_ACE_OFF_PATH;
  finish_lines (self, n_finished);
  self->spare_us += (when.asked_us - self->seen_us) / MAX_DRIFT_PARTS;
  self->seen_us = when.asked_us;
  gboolean keeps_up = set_clock (self, when.asked_us - latest_us, when.answered_us - earliest_us, is_fast);
  return keeps_up ? SWARF_ACE_ON_TIME : SWARF_ACE_HELD_UP;
}

void swarf_ace_stream_finish (SwarfAceStream *self) {
  finish_lines (self, self->lines->len);
  self->is_playing = self->last.is_fast = FALSE;
  self->start_us = self->last.end_us;
}
