#include "devices/card/swarf-patched-device.h"

#include <glib/gi18n-lib.h>

#include "core/motion/swarf-patch.h"
#include "core/profile/swarf-motors.h"

typedef struct {
  SwarfDevice device;
  SwarfDeviceClass class; /* With only the calls that the driver has. */
  SwarfDevice *driver;
  SwarfPatch to_ports, to_motors;
  SwarfJoints joints;
  char letters[SWARF_N_MOTORS + 1];
} Patched;

/* Each call begins here, which shows the driver what the machine has set. */
static SwarfDevice *enter (SwarfDevice *device) {
  Patched *self = (Patched *)device;
  SwarfDevice *driver = self->driver;
  if (device->joints != NULL)
    self->joints = swarf_patch_map_joints (&self->to_ports, device->joints);
  driver->joints = device->joints != NULL ? &self->joints : NULL;
  driver->is_homing = device->is_homing;
  driver->traffic = device->traffic;
  driver->status.was_restarted = device->status.was_restarted;
  return driver;
}

static char *follow_text (char *own, const char *wanted) {
  if (g_strcmp0 (own, wanted) == 0)
    return own;
  g_free (own);
  return g_strdup (wanted);
}

/* Each call ends here, which shows the machine what the driver has found. */
static void leave (SwarfDevice *device) {
  Patched *self = (Patched *)device;
  SwarfDeviceStatus *found = &self->driver->status, shown = *found;
  shown.position = swarf_patch_map_steps (&self->to_motors, &found->position);
  shown.probe_steps = swarf_patch_map_steps (&self->to_motors, &found->probe_steps);
  shown.home_steps = swarf_patch_map_steps (&self->to_motors, &found->home_steps);
  shown.encoders = swarf_patch_map_steps (&self->to_motors, &found->encoders);
  shown.encoder_motors = swarf_patch_map_bits (&self->to_motors, found->encoder_motors);
  shown.inputs.home_switches = swarf_patch_map_bits (&self->to_motors, found->inputs.home_switches);
  shown.fault = follow_text (device->status.fault, found->fault);
  shown.answer = follow_text (device->status.answer, found->answer);
  shown.identity = follow_text (device->status.identity, found->identity);
  shown.notices = device->status.notices;
  device->status = shown;
  device->info = self->driver->info;
  for (char *notice; (notice = g_queue_pop_head (&found->notices)) != NULL; g_free (notice))
    swarf_device_warn (device, "%s", notice);
}

#define FORWARD(device, call, ...)                                                                                     \
  G_STMT_START {                                                                                                       \
    SwarfDevice *driver = enter (device);                                                                              \
    driver->class->call (driver, __VA_ARGS__);                                                                         \
    leave (device);                                                                                                    \
  }                                                                                                                    \
  G_STMT_END

static void patched_poll (SwarfDevice *device, gint64 now_us) {
  FORWARD (device, poll, now_us);
}

static guint patched_get_room (SwarfDevice *device) {
  SwarfDevice *driver = ((Patched *)device)->driver;
  return driver->class->get_room (driver);
}

static void patched_set_outputs (SwarfDevice *device, const SwarfOutputs *outputs) {
  FORWARD (device, set_outputs, outputs);
}

static void patched_abort (SwarfDevice *device) {
  enter (device)->class->abort (((Patched *)device)->driver);
  leave (device);
}

static void patched_reset (SwarfDevice *device) {
  enter (device)->class->reset (((Patched *)device)->driver);
  leave (device);
}

static void patched_free (SwarfDevice *device) {
  swarf_device_free (((Patched *)device)->driver);
  g_free (device);
}

static void patched_send_switches (SwarfDevice *device, const SwarfSwitches *switches) {
  FORWARD (device, send_switches, switches);
}

static void patched_watch_probe (SwarfDevice *device, SwarfSeek seek) {
  FORWARD (device, watch_probe, seek);
}

static void patched_home (SwarfDevice *device, const SwarfHomeOrder *order) {
  const SwarfPatch *patch = &((Patched *)device)->to_ports;
  SwarfHomeOrder mapped = *order;
  mapped.motors = swarf_patch_map_bits (patch, order->motors);
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    mapped.motor[patch->port[motor]] = order->motor[motor];
  FORWARD (device, home, &mapped);
}

static void patched_start_task (SwarfDevice *device, const char *id, const char *argument) {
  swarf_device_set_answer (((Patched *)device)->driver, TRUE, "");
  FORWARD (device, start_task, id, argument);
}

static void patched_send_sample (SwarfDevice *device, const SwarfSample *sample) {
  SwarfSample mapped = *sample;
  mapped.steps = swarf_patch_map_steps (&((Patched *)device)->to_ports, &sample->steps);
  FORWARD (device, send_sample, &mapped);
}

static void patched_send_move (SwarfDevice *device, const SwarfCardMove *move) {
  SwarfCardMove mapped = *move;
  mapped.steps = swarf_patch_map_steps (&((Patched *)device)->to_ports, &move->steps);
  FORWARD (device, send_move, &mapped);
}

static void patched_set_hold (SwarfDevice *device, gboolean hold) {
  FORWARD (device, set_hold, hold);
}

static void patched_drop_moves (SwarfDevice *device) {
  enter (device)->class->drop_moves (((Patched *)device)->driver);
  leave (device);
}

static void patched_set_overrides (SwarfDevice *device, double feed_factor, double rapid_factor) {
  FORWARD (device, set_overrides, feed_factor, rapid_factor);
}

/* A new call of a device must be passed on here too. */
#define N_CALLS 15
G_STATIC_ASSERT (sizeof (SwarfDeviceClass) == N_CALLS * sizeof (GDestroyNotify));

static SwarfDeviceClass make_class (const SwarfDeviceClass *own) {
#define IF_OWN(call) .call = own->call != NULL ? patched_##call : NULL
  return (SwarfDeviceClass){
    IF_OWN (poll),        IF_OWN (get_room),      IF_OWN (set_outputs), IF_OWN (abort),      IF_OWN (reset),
    IF_OWN (free),        IF_OWN (send_switches), IF_OWN (watch_probe), IF_OWN (home),       IF_OWN (start_task),
    IF_OWN (send_sample), IF_OWN (send_move),     IF_OWN (set_hold),    IF_OWN (drop_moves), IF_OWN (set_overrides),
  };
#undef IF_OWN
}

/* A driver that refuses a profile speaks in the card's letters. */
static void explain_refusal (const GError *refusal, const SwarfProfile *profile, GError **error) {
  g_autoptr (GString) moved = g_string_new (NULL);
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++) {
    int port = swarf_motors_get_port (profile, motor);
    if (port < 0 || port == motor)
      continue;
    g_string_append (moved, moved->len > 0 ? ", " : "");
    g_string_append_printf (moved, _ ("output %c drives axis %c"), SWARF_AXIS_LETTERS[port],
                            SWARF_AXIS_LETTERS[swarf_motors_get_axis (profile, motor)]);
  }
  /* Translators: a reason, and a list such as "output A drives axis Z". */
  g_set_error (error, refusal->domain, refusal->code, _ ("%s. Those letters are the card’s: %s"), refusal->message,
               moved->str);
}

SwarfDevice *swarf_card_create_device (const SwarfCard *card, SwarfTransport *transport, const SwarfProfile *profile,
                                       GError **error) {
  SwarfPatch patch = swarf_patch_from_profile (profile);
  if (!swarf_card_needs_port (card) || swarf_patch_get_code (&patch) == 0)
    return card->new_driver (transport, profile, error);
  g_autoptr (SwarfProfile) patched = swarf_patch_dup_profile (&patch, profile);
  g_autoptr (GError) refusal = NULL;
  SwarfDevice *driver = card->new_driver (transport, patched, &refusal);
  if (driver == NULL) {
    explain_refusal (refusal, profile, error);
    return NULL;
  }
  Patched *self = g_new (Patched, 1);
  *self = (Patched){ { &self->class }, make_class (driver->class), driver, patch, swarf_patch_invert (&patch) };
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    self->letters[patch.port[motor]] = SWARF_AXIS_LETTERS[motor];
  driver->letters = self->letters;
  if (driver->info.homes_all_at_once && patch.port[SWARF_AXIS_Z] != SWARF_AXIS_Z &&
      (swarf_profile_get_switched_axes (profile) >> SWARF_AXIS_Z & 1))
    swarf_device_warn (driver,
                       _ ("The card homes in its own order, and Z is on its output %c. Before you home, make sure that "
                          "its firmware homes that output first"),
                       SWARF_AXIS_LETTERS[patch.port[SWARF_AXIS_Z]]);
  leave (&self->device);
  return &self->device;
}

SwarfEmulator *swarf_card_create_emulator (const SwarfCard *card, const SwarfProfile *profile) {
  SwarfPatch patch = swarf_patch_from_profile (profile);
  g_autoptr (SwarfProfile) patched = swarf_patch_dup_profile (&patch, profile);
  SwarfEmulator *emulator = card->new_emulator (patched);
  swarf_world_lay_surface (&emulator->world, patched, patch.port[SWARF_AXIS_Z]);
  return emulator;
}
