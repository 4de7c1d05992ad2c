/* The inputs that stop the machine: the emergency stop, a drive's fault, and a spindle that does not get ready or
 * stalls. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "core/machine/swarf-machine-private.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, field)

static const struct {
  gsize offset;
  const char *if_missing;
} inputs[] = {
  { AT (safety.estop), N_ ("This device lacks the emergency stop’s input. Choose another in the settings, or none") },
  { AT (safety.fault), N_ ("This device lacks the drive fault’s input. Choose another in the settings, or none") },
  { AT (safety.door), N_ ("This device lacks the door’s input. Choose another in the settings, or none") },
  { AT (spindle.ready), N_ ("This device lacks the spindle’s ready input. Choose another in the settings, or none") },
};

static guint64 get_readable_pins (const SwarfDeviceInfo *device) {
  return device->abilities & SWARF_CAN_READ_INPUTS ? ~device->missing_pins.digital_in : 0;
}

static const char *find_missing_input (const SwarfRig *rig) {
  guint64 missing = ~get_readable_pins (&rig->device->info);
  for (gsize i = 0; i < G_N_ELEMENTS (inputs); i++)
    if (swarf_wired_pin_get_bit (G_STRUCT_MEMBER (SwarfWiredPin, rig->profile, inputs[i].offset)) & missing)
      return _ (inputs[i].if_missing);
  return NULL;
}

/* With no link the levels are old, and must not bar the reset that would renew them. */
static gboolean is_tripped (const SwarfMachine *self, SwarfWiredPin wired) {
  const SwarfDevice *device = self->rig->device;
  return device->status.link == SWARF_LINK_READY && (self->is_ready || self->status.alarm != NULL) &&
         (swarf_wired_pin_get_bit (wired) & get_readable_pins (&device->info)) != 0 &&
         swarf_wired_pin_is_on (wired, device->status.inputs.digital);
}

static const char *find_fault (const SwarfMachine *self, SwarfFaultAction action) {
  const SwarfSafetySettings *settings = &self->status.profile->safety;
  if (action == SWARF_FAULT_ABORTS && is_tripped (self, settings->estop))
    return _ ("The emergency stop is pressed. Release it, then reset");
  if (action == settings->on_fault && is_tripped (self, settings->fault))
    return _ ("A drive reports a fault. Clear it, then reset");
  return action == SWARF_FAULT_BRAKES && self->is_ready ? find_missing_input (self->rig) : NULL;
}

static void stop (SwarfMachine *self) {
  swarf_machine_update_status (self);
  swarf_machine_take (self, &(SwarfRequest){ SWARF_REQUEST_STOP });
}

/* The rig stays ready through this alarm, and so the position stays trusted. */
static void brake_into_alarm (SwarfMachine *self, const char *cause) {
  if (self->braking_for == NULL && cause != NULL) {
    self->braking_for = cause;
    swarf_machine_post (self, SWARF_SEVERITY_ERROR, "%s", cause);
    stop (self);
  }
  if (self->braking_for != NULL && self->run == NULL && self->jog == NULL && self->homer == NULL &&
      self->task.id == NULL)
    self->status.alarm = g_strdup (g_steal_pointer (&self->braking_for));
}

static void watch_spindle (SwarfMachine *self) {
  SwarfSpindleWatch *watch = &self->rig->spindle_watch;
  double timeout_s = self->status.profile->spindle.ready_timeout_s;
  if (watch->unready_s < timeout_s)
    return;
  watch->unready_s = 0.0;
  const SwarfSpeedWatch *speed = &self->rig->speed_watch;
  g_autofree char *text =
      speed->is_at_speed
          ? g_strdup_printf (_ ("The spindle was not ready after %s s, and is stopped. Check its drive"),
                             swarf_number_short (timeout_s, 1).text)
          : g_strdup_printf (
                _ ("The spindle’s sensor read %s rpm, not %s, after %s s, so the spindle is stopped. Check "
                   "its drive and the sensor"),
                swarf_number_short (swarf_speed_watch_get_rpm (speed), 0).text,
                swarf_number_short (ABS (speed->set_rpm), 0).text, swarf_number_short (timeout_s, 1).text);
  SwarfPlace place = self->run != NULL ? self->status.place : (SwarfPlace){ 0 };
  g_queue_push_tail (&self->messages, swarf_diagnostic_new (SWARF_SEVERITY_ERROR, place, text));
  stop (self);
}

static void watch_drives (SwarfMachine *self) {
  if (self->rig->switchboard.has_dropped_drives && !self->status.profile->holds_without_drives)
    swarf_status_lose_position (&self->status, SWARF_ALL_AXES);
  self->rig->switchboard.has_dropped_drives = FALSE;
}

const char *swarf_machine_watch_safety (SwarfMachine *self) {
  SwarfStatus *status = &self->status;
  if (self->rig == NULL || self->closing_rig != NULL) {
    status->safety = (SwarfSafety){ 0 };
    return NULL;
  }
  const SwarfDeviceStatus *device = &self->rig->device->status;
  const char *danger = find_fault (self, SWARF_FAULT_ABORTS), *trouble = find_fault (self, SWARF_FAULT_BRAKES);
  status->safety.lasting_alarm = danger != NULL ? danger : trouble;
  swarf_machine_watch_door (self, is_tripped (self, status->profile->safety.door));
  if (!self->is_ready) {
    self->braking_for = NULL;
    return NULL;
  }
  /* Either outranks an alarm that has kept the position. */
  if (danger != NULL || device->link == SWARF_LINK_FAULT) {
    g_clear_pointer (&status->alarm, g_free);
    return danger != NULL ? danger : device->fault;
  }
  const char *stall = g_steal_pointer (&self->rig->speed_watch.fault);
  stall = status->heat.fault != NULL ? status->heat.fault : stall;
  if (status->alarm == NULL)
    brake_into_alarm (self, trouble != NULL ? trouble : stall);
  watch_spindle (self);
  watch_drives (self);
  return NULL;
}

void swarf_machine_open_signals (SwarfMachine *self) {
  const SwarfProfile *profile = self->status.profile;
  guint64 missing = swarf_signal_map_get_missing (profile, &self->rig->device->info);
  for (guint number = 0; number < SWARF_N_DIGITAL; number++)
    if (missing >> number & 1)
      swarf_machine_post (self, SWARF_SEVERITY_WARNING,
                          _ ("This device has no free output %u, so the signal that is put on it cannot be used"),
                          number);
  if (profile->spindle.sensor.kind != SWARF_SENSOR_NONE && !swarf_speed_watch_has_sensor (&self->rig->speed_watch))
    swarf_machine_post (self, SWARF_SEVERITY_WARNING,
                        _ ("This device does not report a spindle’s sensor, so Swarf cannot measure the speed, wait "
                           "for it or notice a stall"));
  if (profile->safety.door.level != SWARF_PIN_NONE && profile->safety.door_rule == SWARF_DOOR_SLOWS &&
      !swarf_machine_door_slows (self))
    swarf_machine_post (self, SWARF_SEVERITY_WARNING,
                        _ ("This device cannot keep to the safe speeds, so nothing starts while the door is open"));
}
