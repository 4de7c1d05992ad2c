/* Homing by the card's G28, which stops on the very step of the switch and counts from zero there. Each motor searches
 * fast, backs off, and searches again slowly. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "devices/ace-g3/swarf-ace-g3-private.h"

#define SPARE_MS 2000

static void home_next (SwarfAce *self);

guint swarf_ace_get_home_input (const SwarfAce *self, int axis) {
  const SwarfAxisProfile *own = &self->profile->axes[axis];
  if (!own->enabled || own->homing.level == SWARF_SWITCH_NONE)
    return 0;
  if (!self->settings->homes_on_limits)
    return SWARF_ACE_HOME;
  return own->homing.goes_up != own->reversed ? SWARF_ACE_PLUS_LIMIT : SWARF_ACE_MINUS_LIMIT;
}

/* A count of zero is that of a search that has just ended. */
void swarf_ace_homing_guard (SwarfAce *self) {
  int axis = self->homing_axis;
  gint64 steps = axis >= 0 ? self->device.status.position.motor[axis] : 0;
  if (steps != 0 && ABS (steps - self->search_start_steps) > self->order.motor[axis].max_steps)
    swarf_ace_fail (self, _ ("%c did not find its home switch. Check the switch and its wiring, then reset"),
                    swarf_device_get_letter (&self->device, axis));
}

static SwarfNumberText encode_speed (const SwarfAce *self, double steps_per_s) {
  return swarf_ace_encode_speed (steps_per_s / self->scale.steps_per_unit[self->homing_axis]);
}

/* The card may first have to go the other way, off the switch. */
static SwarfAceStep *add_motion (SwarfAce *self, SwarfAceCommand command, double steps_per_s) {
  double max_ms = 2000.0 * (double)self->order.motor[self->homing_axis].max_steps / steps_per_s + SPARE_MS;
  swarf_ace_add_stop (self);
  swarf_ace_add_command (self, SWARF_ACE_LINE, swarf_ace_format ("G1F%s", encode_speed (self, steps_per_s).text));
  swarf_ace_add_command (self, SWARF_ACE_LINE, command);
  swarf_ace_add_checked_run (self);
  swarf_ace_add_standstill (self, (int)fmin (max_ms, G_MAXINT));
  swarf_ace_add_inspection (self);
  return swarf_ace_add_counts (self);
}

static SwarfAceStep *add_search (SwarfAce *self, double steps_per_s) {
  int axis = self->homing_axis;
  return add_motion (self, swarf_ace_format ("G28%c%d", SWARF_AXIS_LETTERS[axis], self->order.motor[axis].side),
                     steps_per_s);
}

static gboolean check_found (SwarfAce *self) {
  int axis = self->homing_axis;
  self->device.status.position = self->counts;
  self->search_start_steps = 0;
  return self->counts.motor[axis] == 0 ||
         !swarf_ace_fail (self, _ ("The card broke off the homing of %c. Check its switches, then reset"),
                          swarf_device_get_letter (&self->device, axis));
}

static void end_axis (SwarfAce *self) {
  if (!check_found (self))
    return;
  self->device.status.home_steps.motor[self->homing_axis] = 0;
  self->homed_axes |= 1U << self->homing_axis;
  home_next (self);
}

static void search_slowly (SwarfAce *self) {
  int axis = self->homing_axis;
  if ((self->device.status.inputs.home_switches & 1U << axis) != 0)
    swarf_ace_fail (self, _ ("The home switch of %c did not open. Check it and the pull-off, then reset"),
                    swarf_device_get_letter (&self->device, axis));
  else
    add_search (self, self->order.motor[axis].slow_steps_per_s)->stage = end_axis;
}

static void back_off (SwarfAce *self) {
  if (!check_found (self))
    return;
  int axis = self->homing_axis;
  const SwarfAxisProfile *own = &self->profile->axes[axis];
  gint64 steps =
      -self->order.motor[axis].side * (gint64)ceil ((own->homing.pull_off + own->backlash) * own->steps_per_unit);
  SwarfAceCommand command = swarf_ace_format ("G1%c%s", SWARF_AXIS_LETTERS[axis],
                                              swarf_ace_encode_coordinate (&self->scale, axis, steps).text);
  add_motion (self, command, self->order.motor[axis].fast_steps_per_s)->stage = search_slowly;
}

static void home_next (SwarfAce *self) {
  int axis = self->homing_axis = g_bit_nth_lsf (self->order.motors & ((1U << SWARF_ACE_N_AXES) - 1), self->homing_axis);
  if (axis < 0) {
    swarf_ace_stream_restart (&self->stream, &self->device.status.position);
    self->is_roaming = FALSE;
    swarf_ace_add_inspection (self);
    return;
  }
  self->matched_encoders &= ~(1U << axis);
  self->search_start_steps = self->device.status.position.motor[axis];
  swarf_ace_add_soft_limits (self);
  add_search (self, self->order.motor[axis].fast_steps_per_s)->stage = back_off;
}

void swarf_ace_home (SwarfDevice *device, const SwarfHomeOrder *order) {
  SwarfAce *self = (SwarfAce *)device;
  swarf_device_unsettle (device);
  if (device->status.link != SWARF_LINK_READY || !swarf_ace_check_scale (self))
    return;
  self->order = *order;
  self->is_roaming = TRUE;
  home_next (self);
}
