/* The driver as the machine sees it. swarf-conqueror-private.h lists the files that do its work. */
#include "devices/conqueror/swarf-conqueror-driver.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/profile/swarf-motors.h"
#include "core/profile/swarf-roles.h"
#include "devices/conqueror/swarf-conqueror-model.h"
#include "devices/conqueror/swarf-conqueror-private.h"
#include "devices/conqueror/swarf-conqueror-variant.h"

static void conqueror_poll (SwarfDevice *device, gint64 now_us) {
  SwarfConqueror *self = (SwarfConqueror *)device;
  g_autoptr (GError) error = NULL;
  if (self->phase == SWARF_CONQUEROR_OPENING) {
    self->phase = SWARF_CONQUEROR_GREETING;
    swarf_conqueror_dialogue_open (&self->dialogue);
    swarf_track_init (&self->track, &device->status.position);
  }

  SwarfConquerorHeard heard;
  do {
    heard = swarf_conqueror_dialogue_listen (&self->dialogue, now_us, &error);
    swarf_conqueror_take (self, heard);
  } while (heard != SWARF_CONQUEROR_HEARD_NOTHING && heard != SWARF_CONQUEROR_HEARD_FAILURE);

  if (heard == SWARF_CONQUEROR_HEARD_FAILURE || !swarf_conqueror_dialogue_ask (&self->dialogue, &error))
    swarf_conqueror_raise_fault (self, error->message);
}

static guint conqueror_get_room (SwarfDevice *device) {
  const SwarfConqueror *self = (SwarfConqueror *)device;
  gboolean takes_moves = device->status.link == SWARF_LINK_READY && !self->is_setting_up;
  return takes_moves ? swarf_conqueror_pacer_get_room (self->pacer) : 0;
}

static void conqueror_send_move (SwarfDevice *device, const SwarfCardMove *move) {
  SwarfConqueror *self = (SwarfConqueror *)device;
  swarf_device_unsettle (device);
  if (conqueror_get_room (device) > 0 && swarf_conqueror_pacer_push (self->pacer, move))
    self->last_tag = move->tag;
  else
    swarf_conqueror_raise_fault (
        self, _ ("The card was given a move that it cannot make. This is a fault in Swarf; please report it"));
}

static void conqueror_set_outputs (SwarfDevice *device, const SwarfOutputs *outputs) {
  swarf_device_unsettle (device);
  if (device->status.link == SWARF_LINK_READY)
    swarf_conqueror_queue_outputs ((SwarfConqueror *)device, outputs, FALSE);
}

static void conqueror_send_switches (SwarfDevice *device, const SwarfSwitches *switches) {
  swarf_device_unsettle (device);
  if (device->status.link == SWARF_LINK_READY)
    swarf_conqueror_queue_switches ((SwarfConqueror *)device, switches);
}

/* Every piece can brake by itself, so to hold is to send no more. */
static void conqueror_set_hold (SwarfDevice *device, gboolean hold) {
  ((SwarfConqueror *)device)->is_held = hold;
  swarf_device_unsettle (device);
}

static void conqueror_drop_moves (SwarfDevice *device) {
  SwarfConqueror *self = (SwarfConqueror *)device;
  swarf_conqueror_drop_moves (self);
  device->status.outputs_done &= self->later_switches.length == 0;
}

static void conqueror_set_overrides (SwarfDevice *device, double feed_factor, double rapid_factor) {
  swarf_conqueror_pacer_set_overrides (((SwarfConqueror *)device)->pacer, feed_factor, rapid_factor);
  swarf_device_unsettle (device);
}

static void conqueror_abort (SwarfDevice *device) {
  SwarfConqueror *self = (SwarfConqueror *)device;
  g_autoptr (GError) error = NULL;
  /* While connecting and in a fault, the card is being stopped already. */
  if (device->status.link != SWARF_LINK_READY)
    return;
  swarf_conqueror_begin_set_up (self);
  if (!swarf_transport_flush (self->dialogue.transport, &error))
    swarf_conqueror_raise_fault (self, error->message);
}

static void conqueror_reset (SwarfDevice *device) {
  ((SwarfConqueror *)device)->phase = SWARF_CONQUEROR_OPENING;
  swarf_device_reconnect (device);
}

/* There is no time left to hear a reply. The buffer holds one line while EC is carried out, and M30 needs no more. */
static void switch_off_blindly (SwarfConqueror *self) {
  static const char text[] = SWARF_CONQUEROR_ESCAPE SWARF_CONQUEROR_CLEAR_ERROR "\r" SWARF_CONQUEROR_ALL_OFF "\r";
  swarf_transport_send (self->dialogue.transport, text, strlen (text));
  swarf_transport_flush (self->dialogue.transport, NULL);
}

static void conqueror_free (SwarfDevice *device) {
  SwarfConqueror *self = (SwarfConqueror *)device;
  gboolean is_switched_on = self->outputs.spindle.direction != SWARF_SPINDLE_OFF || self->outputs.coolant.flood ||
                            self->switches.digital != 0;
  if (self->phase >= SWARF_CONQUEROR_SURVEYING && (is_switched_on || !device->status.outputs_done))
    switch_off_blindly (self);
  swarf_conqueror_dialogue_clear (&self->dialogue);
  swarf_conqueror_pacer_free (self->pacer);
  swarf_conqueror_clear_queues (self);
  g_ptr_array_unref (self->replies);
  swarf_profile_unref (self->motors);
  g_free (self);
}

static const SwarfDeviceClass conqueror_class = {
  .poll = conqueror_poll,
  .get_room = conqueror_get_room,
  .set_outputs = conqueror_set_outputs,
  .abort = conqueror_abort,
  .reset = conqueror_reset,
  .free = conqueror_free,
  .send_switches = conqueror_send_switches,
  .home = swarf_conqueror_home,
  .start_task = swarf_conqueror_start_task,
  .send_move = conqueror_send_move,
  .set_hold = conqueror_set_hold,
  .drop_moves = conqueror_drop_moves,
  .set_overrides = conqueror_set_overrides,
};

static gboolean check_motor (const SwarfProfile *profile, int motor, GError **error) {
  const SwarfAxisProfile *axis = &profile->axes[motor];
  char letter = SWARF_AXIS_LETTERS[motor];
  int driven = swarf_motors_get_axis (profile, motor);
  gboolean is_missing = motor >= (int)swarf_conqueror_variant_get (profile)->n_motors;
  if (axis->enabled && is_missing)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The Conqueror M100 drives X, Y, Z and A, but the profile has %c"),
                       letter);
  if (driven >= 0 && is_missing)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("The Conqueror M100 has no motor %c to be the second motor of %c. Choose A"), letter,
                       SWARF_AXIS_LETTERS[driven]);
  if (driven >= 0 && motor >= SWARF_CONQUEROR_N_BASIC_MOTORS && !profile->conqueror.uses_binary)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("The Conqueror card reports motor %c only in binary. Switch on “Binary status”"), letter);
  /* A rotary axis may have no real limits; it is checked as it turns. */
  double n_steps = fmax (fabs (axis->min), fabs (axis->max)) * axis->steps_per_unit;
  if (axis->enabled && swarf_roles_is_linear (profile, motor) && n_steps > SWARF_CONQUEROR_MAX_STEPS)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("The Conqueror card counts up to %d steps, too few for the travel of %c"),
                       SWARF_CONQUEROR_MAX_STEPS, letter);
  return TRUE;
}

static SwarfAbilities get_abilities (const SwarfProfile *profile) {
  SwarfAbilities abilities = SWARF_CAN_SPINDLE | SWARF_CAN_REVERSE_SPINDLE | SWARF_CAN_FLOOD |
                             SWARF_CAN_SWITCH_OUTPUTS | SWARF_CAN_SWITCH_DRIVES;
  if (profile->conqueror.has_spindle_sync)
    abilities |= SWARF_CAN_SYNC_SPINDLE;
  /* Connecting takes back the inputs that the card turns out not to show. */
  if (profile->conqueror.uses_binary && profile->conqueror.has_encoders)
    abilities |= SWARF_CAN_READ_HANDWHEEL;
  for (guint i = 0; i < SWARF_N_AXES; i++)
    if (profile->axes[i].enabled && profile->axes[i].homing.level != SWARF_SWITCH_NONE)
      abilities |= SWARF_CAN_HOME | (profile->conqueror.uses_binary ? SWARF_CAN_READ_HOME_SWITCHES : 0);
  return abilities;
}

SwarfDevice *swarf_conqueror_driver_new (SwarfTransport *transport, const SwarfProfile *profile, GError **error) {
  g_autoptr (SwarfTransport) owned = transport;
  g_autofree SwarfConqueror *self = g_new0 (SwarfConqueror, 1);
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    if (!check_motor (profile, motor, error))
      return NULL;
  if (!swarf_conqueror_settings_read_keys (&profile->conqueror, self->keys, error))
    return NULL;

  const SwarfConquerorVariant *variant = swarf_conqueror_variant_get (profile);
  self->device.class = &conqueror_class;
  self->device.info = (SwarfDeviceInfo){
    .name = _ ("Conqueror"),
    .intake = SWARF_INTAKE_MOVES,
    .n_motors = variant->n_motors,
    .abilities = get_abilities (profile),
    .missing_pins = { G_MAXUINT64 << SWARF_CONQUEROR_N_RELAYS, G_MAXUINT64, G_MAXUINT64, G_MAXUINT64 },
    .model = swarf_conqueror_model_get (profile),
    .tasks = swarf_conqueror_tasks,
  };
  self->motors = swarf_motors_dup_card_profile (profile);
  self->units = (SwarfConquerorUnits){ .takes_steps = variant->takes_steps, .max_rpm = profile->spindle_max_rpm };
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    self->units.steps_per_mm[i] = self->motors->axes[i].enabled ? self->motors->axes[i].steps_per_unit : 0.0;
  swarf_conqueror_dialogue_init (&self->dialogue, &self->device, g_steal_pointer (&owned), profile);
  self->pacer = swarf_conqueror_pacer_new (profile, self->device.info.model);
  self->replies = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  return &g_steal_pointer (&self)->device;
}
