/* Keeps the card supplied with lines: loads it while its buffer is stopped, runs it, and sees it come to rest. */
#include <glib/gi18n-lib.h>

#include "devices/ace-g3/swarf-ace-g3-private.h"

/* With less than this left, a line might reach the card after it has stopped, and set it off again at full speed. */
#define DRY_MARGIN_US 5000
/* How long a motion that is not yet under way waits for the samples that would fill the queue. */
#define LOADING_US 500000
#define FINISHING_MS 600

static gboolean check_sample (SwarfAce *self, const SwarfSteps *from, const SwarfSteps *to) {
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++) {
    gint64 way = to->motor[axis] - from->motor[axis];
    guint ahead = way > 0 ? SWARF_ACE_PLUS_LIMIT : way < 0 ? SWARF_ACE_MINUS_LIMIT : 0;
    if (ABS (to->motor[axis]) > SWARF_ACE_MAX_STEPS)
      return !swarf_ace_fail (self, _ ("%c would go further than the card can count. Reset, and check the travel"),
                              swarf_device_get_letter (&self->device, axis));
    if ((self->limits[axis] & ahead) != 0)
      return !swarf_ace_fail (self, _ ("%c is on a limit switch. Reset, and jog the other way"),
                              swarf_device_get_letter (&self->device, axis));
  }
  return swarf_ace_check_scale (self);
}

void swarf_ace_send_sample (SwarfDevice *device, const SwarfSample *sample) {
  SwarfAce *self = (SwarfAce *)device;
  GArray *samples = self->stream.samples;
  SwarfSteps from =
      samples->len > 0 ? g_array_index (samples, SwarfSample, samples->len - 1).steps : self->stream.last.to;
  swarf_device_unsettle (device);
  if (device->status.link == SWARF_LINK_READY && check_sample (self, &from, &sample->steps))
    g_array_append_vals (samples, sample, 1);
}

void swarf_ace_fail_astray (SwarfAce *self, const SwarfSteps *position) {
  if (memcmp (position, &(SwarfSteps){ 0 }, sizeof *position) == 0)
    swarf_ace_fail_restarted (self);
  else
    swarf_ace_fail (self, _ ("The card’s motors are not where they were sent. Check the position, then reset"));
}

void swarf_ace_motion_guard (SwarfAce *self) {
  if (!swarf_ace_stream_runs_dry (&self->stream, self->n_idle_lines, self->now_us, DRY_MARGIN_US))
    return;
  if (self->dialogue.n_unanswered > 2)
    swarf_ace_fail (self, _ ("The card stopped answering, and ran out of moves at speed, so steps may be lost. "
                             "Check its USB cable and the position, then reset"));
  else
    swarf_ace_fail (self, _ ("The card ran out of moves at speed because the computer was too busy, so steps may be "
                             "lost. Check the position, then reset. A longer queue time or segment time helps"));
}

static void end_motion (SwarfAce *self) {
  if (memcmp (&self->counts, &self->stream.last.to, sizeof self->counts) != 0) {
    swarf_ace_fail_astray (self, &self->counts);
    return;
  }
  self->device.status.position = self->counts;
  swarf_ace_stream_finish (&self->stream);
  swarf_ace_add_inspection (self);
}

static void take_line (SwarfAce *self) {
  swarf_ace_stream_add_line (&self->stream, &self->line);
  self->line_us = self->now_us;
}

static gboolean choose_line (SwarfAce *self, SwarfAceStep *step) {
  SwarfAceLine *line = &self->line;
  *line = swarf_ace_stream_plan_line (&self->stream, self->now_us);
  SwarfAceCommand command = swarf_ace_encode_line (&self->scale, &line->from, &line->to, line->end_us - line->start_us);
  if (command.text[0] == '\0')
    return !swarf_ace_fail (self, _ ("A move is too long to write for the card. Reset, and check its ratios"));
  *step = (SwarfAceStep){ { command, SWARF_ACE_OK, SWARF_ACE_LINE }, .stage = take_line };
  return TRUE;
}

/* A motion sets off only with a full queue, or with all of itself on the card. */
static gboolean load (SwarfAce *self, SwarfAceStep *step) {
  const SwarfAceStream *stream = &self->stream;
  if (!self->is_loading) {
    self->is_loading = TRUE;
    swarf_ace_add_soft_limits (self);
    swarf_ace_add_stop (self);
  } else if (stream->samples->len > 0) {
    return choose_line (self, step);
  } else if (!stream->last.is_fast || swarf_ace_stream_get_room (stream, self->now_us) == 0 ||
             self->now_us - self->line_us > LOADING_US) {
    swarf_ace_add_run (self);
  }
  return FALSE;
}

gboolean swarf_ace_motion_choose (SwarfAce *self, SwarfAceStep *step) {
  const SwarfAceStream *stream = &self->stream;
  if (!stream->is_playing)
    return !swarf_ace_stream_is_empty (stream) && load (self, step);
  /* The answer just taken may have shown the card to be further on. */
  swarf_ace_motion_guard (self);
  if (!stream->is_playing)
    return FALSE;
  /* Where the motors can stop, it is better that they do than that they speed up on a thin queue. */
  gint64 left_us = swarf_ace_stream_get_left_us (stream, self->now_us);
  if (stream->samples->len > 0 && (stream->last.is_fast || left_us > stream->depth_us / 4))
    return choose_line (self, step);
  if (left_us == 0) {
    swarf_ace_add_standstill (self, FINISHING_MS);
    swarf_ace_add_counts (self)->stage = end_motion;
  }
  return FALSE;
}
