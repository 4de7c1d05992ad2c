#include "core/gcode/swarf-hole.h"

#include <glib/gi18n-lib.h>

#include "core/gcode/swarf-sync.h"

/* A rapid back into a hole stops this far short of the metal: 0.01 in. */
#define PECK_CLEARANCE_MM 0.254

static SwarfMove plan (SwarfHole *self, SwarfMoveKind kind, double height_mm) {
  SwarfContext *context = self->context;
  self->at.axis[self->normal] = height_mm;
  SwarfCoordinates coordinates = { (1U << SWARF_N_LINEAR_AXES) - 1, self->at };
  SwarfPoint to = swarf_frame_locate (swarf_context_get_frame (context), &context->position, &coordinates, FALSE);
  return (SwarfMove){ kind, context->position, to, .corner = SWARF_CORNER_EXACT_PATH };
}

gboolean swarf_hole_rapid (SwarfHole *self, double height_mm) {
  SwarfMove move = plan (self, SWARF_MOVE_RAPID, height_mm);
  return swarf_context_queue_move (self->context, &move, self->error);
}

static gboolean feed (SwarfHole *self, double height_mm) {
  SwarfMove move = plan (self, SWARF_MOVE_FEED, height_mm);
  return swarf_context_queue_move (self->context, &move, self->error);
}

static void dwell (SwarfHole *self) {
  double time_s = self->context->modes.cycle.dwell_s;
  if (time_s > 0.0)
    swarf_context_queue (self->context, SWARF_OP_DWELL)->dwell.time_s = time_s;
}

static gboolean feed_in_and_dwell (SwarfHole *self) {
  if (!feed (self, self->bottom_mm))
    return FALSE;
  dwell (self);
  return TRUE;
}

gboolean swarf_hole_drill (SwarfHole *self) {
  return feed_in_and_dwell (self) && swarf_hole_rapid (self, self->retract_mm);
}

/* After each peck but the last, the drill comes out to `out_mm`: a height, or if `is_relative` a distance. */
static gboolean drill_in_pecks (SwarfHole *self, double out_mm, gboolean is_relative) {
  for (guint i = 1; i < self->n_pecks; i++) {
    double depth_mm = self->r_mm - i * self->context->modes.cycle.peck_mm;
    if (!feed (self, depth_mm) || !swarf_hole_rapid (self, is_relative ? depth_mm + out_mm : out_mm) ||
        !swarf_hole_rapid (self, depth_mm + PECK_CLEARANCE_MM))
      return FALSE;
  }
  return swarf_hole_drill (self);
}

gboolean swarf_hole_peck (SwarfHole *self) {
  gboolean clears_fully = self->n_pecks > 1 && self->retract_mm > self->r_mm &&
                          swarf_context_settle (self->context, "G83")->pecks_to_retract_height;
  return drill_in_pecks (self, clears_fully ? self->retract_mm : self->r_mm, FALSE);
}

gboolean swarf_hole_break_chips (SwarfHole *self) {
  double peck_mm = self->context->modes.cycle.peck_mm;
  gboolean lifts_by_peck = self->n_pecks > 1 && peck_mm > PECK_CLEARANCE_MM &&
                           swarf_context_settle (self->context, "G73")->breaks_chips_by_peck;
  return drill_in_pecks (self, lifts_by_peck ? peck_mm : PECK_CLEARANCE_MM, TRUE);
}

/* With a pitch of 0 the tap floats in its holder, and F is as for any other move. */
static gboolean feed_tap (SwarfHole *self, double height_mm, double pitch_mm, SwarfTap way) {
  SwarfMove move = plan (self, SWARF_MOVE_FEED, height_mm);
  move.ignores_override = TRUE;
  move.tap = pitch_mm > 0.0 ? way : SWARF_TAP_NONE;
  if (pitch_mm > 0.0)
    return swarf_sync_queue_move (self->context, &move, pitch_mm, self->error);
  return swarf_context_queue_move (self->context, &move, self->error);
}

gboolean swarf_hole_tap (SwarfHole *self) {
  SwarfContext *context = self->context;
  gboolean is_rigid = swarf_context_settle (context, swarf_code_to_text (self->code).text)->tap_feed_is_pitch;
  double pitch_mm = is_rigid ? context->modes.feed_word * swarf_context_get_mm_per_unit (context) : 0.0;
  if (!feed_tap (self, self->bottom_mm, pitch_mm, SWARF_TAP_IN))
    return FALSE;
  swarf_sync_reverse_spindle (context);
  dwell (self);
  if (!feed_tap (self, self->retract_mm, pitch_mm, SWARF_TAP_OUT))
    return FALSE;
  swarf_sync_reverse_spindle (context);
  return TRUE;
}

gboolean swarf_hole_ream (SwarfHole *self) {
  gboolean feeds_fully =
      self->retract_mm > self->r_mm && swarf_context_settle (self->context, "G85")->reams_to_retract_height;
  return feed (self, self->bottom_mm) && feed (self, feeds_fully ? self->retract_mm : self->r_mm) &&
         swarf_hole_rapid (self, self->retract_mm);
}

gboolean swarf_hole_bore_and_feed_out (SwarfHole *self) {
  return feed_in_and_dwell (self) && feed (self, self->retract_mm);
}

static void ask_operator (SwarfHole *self, const char *request) {
  swarf_context_queue_message (self->context, SWARF_SEVERITY_INFO, "%s", request);
  swarf_context_queue (self->context, SWARF_OP_PAUSE);
}

/* `request` may be NULL. */
static gboolean bore_and_leave_stopped (SwarfHole *self, const char *request) {
  SwarfSpindleDirection direction = self->context->modes.spindle.direction;
  if (!feed_in_and_dwell (self))
    return FALSE;
  swarf_context_set_spindle (self->context, SWARF_SPINDLE_OFF);
  if (request != NULL)
    ask_operator (self, request);
  if (!swarf_hole_rapid (self, self->retract_mm))
    return FALSE;
  swarf_context_set_spindle (self->context, direction);
  return TRUE;
}

gboolean swarf_hole_bore_and_stop (SwarfHole *self) {
  return bore_and_leave_stopped (self, NULL);
}

gboolean swarf_hole_bore_and_pause (SwarfHole *self) {
  return bore_and_leave_stopped (self, _ ("The bore is at its depth. Resume to take the tool straight out"));
}

/* Between the hole's axis and the place beside it where the tool fits through, at the same height. */
static gboolean step_aside (SwarfHole *self, double sign) {
  double height_mm = self->at.axis[self->normal];
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    self->at.axis[axis] += sign * self->context->modes.cycle.back_bore_mm[axis];
  return swarf_hole_rapid (self, height_mm);
}

/* No device can stop its spindle at an angle, so the operator turns it. */
static void orient_spindle (SwarfHole *self) {
  swarf_context_set_spindle (self->context, SWARF_SPINDLE_OFF);
  ask_operator (self, _ ("When the spindle has stopped, turn it so that the tool fits through the hole, and resume"));
}

gboolean swarf_hole_back_bore (SwarfHole *self) {
  const SwarfModes *modes = &self->context->modes;
  SwarfSpindleDirection direction = modes->spindle.direction;
  double top_mm = modes->cycle.back_bore_mm[self->normal] + (modes->incremental ? self->bottom_mm : 0.0);
  if (!step_aside (self, 1.0))
    return FALSE;
  orient_spindle (self);
  if (!swarf_hole_rapid (self, self->bottom_mm) || !step_aside (self, -1.0))
    return FALSE;
  swarf_context_set_spindle (self->context, direction);
  if (!feed (self, top_mm) || !feed (self, self->bottom_mm))
    return FALSE;
  orient_spindle (self);
  if (!step_aside (self, 1.0) || !swarf_hole_rapid (self, self->retract_mm) || !step_aside (self, -1.0))
    return FALSE;
  swarf_context_set_spindle (self->context, direction);
  return TRUE;
}
