/* Homing by G29. The card chooses the direction and the speed, and then sets its counts to a home position of its own,
 * so the driver can only watch that the motors do what the profile expects. */
#include <glib/gi18n-lib.h>

#include "devices/conqueror/swarf-conqueror-private.h"

/* In mm or degrees: enough for the card to back off a switch that is tripped at the start. */
#define MAX_BACKING 10.0
/* Across a longer gap between reports, travel cannot be told from a jump of the count. */
#define MAX_GAP_S 0.05

void swarf_conqueror_home (SwarfDevice *device, const SwarfHomeOrder *order) {
  SwarfConqueror *self = (SwarfConqueror *)device;
  swarf_device_unsettle (device);
  if (device->status.link != SWARF_LINK_READY)
    return;
  g_autofree char *line = swarf_conqueror_encode_home (order->motors);
  swarf_conqueror_queue_line (self, line, FALSE);
  self->homing = (SwarfConquerorHoming){ .order = *order, .seen_us = self->dialogue.asked_us };
  self->errand = SWARF_CONQUEROR_HOMING;
  self->is_setting_up = self->is_off_track = TRUE;
}

void swarf_conqueror_follow_homing (SwarfConqueror *self, const SwarfConquerorReport *report) {
  SwarfConquerorHoming *homing = &self->homing;
  double gap_s = (double)(self->dialogue.asked_us - homing->seen_us) / G_USEC_PER_SEC;
  homing->seen_us = self->dialogue.asked_us;
  homing->has_begun |= report->busy && self->lines.length == 0;
  for (guint i = 0; i < SWARF_N_MOTORS && gap_s <= MAX_GAP_S; i++) {
    gint64 n_steps = report->position.motor[i] - self->device.status.position.motor[i];
    if ((double)ABS (n_steps) <= 1.0 + 2.0 * self->motors->axes[i].max_velocity * self->units.steps_per_mm[i] * gap_s)
      homing->travel.motor[i] += n_steps;
  }
}

/* A card that has no homing may just pass over G29, and must not be taken to have homed where it stands. */
static gboolean was_ignored (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  const SwarfDeviceStatus *status = &self->device.status;
  guint motors = self->homing.order.motors;
  return self->lines.length == 0 && swarf_conqueror_report_is_idle (report) && !self->homing.has_begun &&
         swarf_steps_equal (&report->position, &status->position) && (status->inputs.home_switches & motors) != motors;
}

const char *swarf_conqueror_find_homing_trouble (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  const SwarfConquerorHoming *homing = &self->homing;
  if (report->error == SWARF_CONQUEROR_COMMAND_ERROR || was_ignored (self, report))
    return _ ("The card did not home. If it has no homing, take the home switches out of the profile, then reset");
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    if ((homing->order.motors >> i & 1) == 0) {
      if (report->position.motor[i] != self->device.status.position.motor[i])
        return _ ("The card moved an axis that it was not told to home. Check the cable, then reset");
      continue;
    }
    gint64 towards_steps = homing->travel.motor[i] * homing->order.motor[i].side;
    if (towards_steps > homing->order.motor[i].max_steps)
      return _ ("Homing found no switch within the axis’s travel. Check the switch and its wiring, then reset");
    if ((double)-towards_steps > MAX_BACKING * self->units.steps_per_mm[i])
      return _ ("The card homes the other way than the profile says. Check “Home upwards”, then reset");
  }
  return NULL;
}
