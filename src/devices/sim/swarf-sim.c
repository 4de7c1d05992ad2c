#include "devices/sim/swarf-sim.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/motion/swarf-patch.h"
#include "core/profile/swarf-spindle-speed.h"
#include "devices/sim/swarf-sim-heat.h"

#define USUAL_PERIOD_US 1000
#define MAX_PERIOD_US 40000
/* At the usual period. At a longer one, it queues as much time in fewer samples. */
#define QUEUE_LENGTH 50
#define PROBING_QUEUE_LENGTH 10
#define LEAST_QUEUE_LENGTH 3

typedef struct {
  SwarfSample sample;
  gboolean switches_after;
  SwarfSwitches switches;
} Entry;

typedef struct {
  SwarfDevice device;
  Entry queue[QUEUE_LENGTH]; /* A ring. */
  guint first, n_queued;
  gint64 period_us, played_until_us;
  SwarfOutputs outputs;
  SwarfSimSpindle spindle;
  SwarfSimHeat heat;
  int spindle_motor; /* -1 if no motor turns it. */
  SwarfSwitches switches;
  SwarfWorld world;
  gboolean is_placed;
  SwarfSimShape shape;
  gpointer shape_data;
  double surface_mm;
  SwarfProfile *profile; /* NULL if it stands in no workshop. */
  SwarfSharedWorkshop *shared;
  SwarfWorkshop workshop;  /* As of the last poll. */
  SwarfJoints true_joints; /* Homing changes what the machine makes of the counts, but moves no workpiece. */
  SwarfSeek seek;
  SwarfSimObserver observer;
  gpointer observer_data;
} SwarfSim;

static gboolean probe_touches (const SwarfSim *self, const SwarfSteps *steps) {
  gboolean is_pressed = self->world.inputs.probe || self->workshop.inputs.probe;
  if (is_pressed || self->device.joints == NULL || (self->shape == NULL && self->profile == NULL))
    return is_pressed;
  SwarfPoint position =
      swarf_joints_to_position (self->shape != NULL ? self->device.joints : &self->true_joints, steps);
  return self->shape != NULL ? self->shape (&position, self->shape_data)
                             : swarf_workshop_probe_touches (&self->workshop, self->profile, &position);
}

static void sim_abort (SwarfDevice *device);

static void fail (SwarfSim *self, const char *cause) {
  sim_abort (&self->device);
  swarf_device_fail (&self->device, "%s", cause);
}

/* A motor may always leave its switch, or no reset could free the machine. */
static gboolean hits_limit (SwarfSim *self, const SwarfSteps *to) {
  guint low = swarf_world_get_limits (&self->world, to, -1), high = swarf_world_get_limits (&self->world, to, 1);
  for (int motor = 0; motor < SWARF_N_MOTORS && (low | high) != 0; motor++) {
    gint64 n_steps = to->motor[motor] - self->device.status.position.motor[motor];
    if (n_steps == 0 || ((n_steps > 0 ? high : low) >> motor & 1) == 0)
      continue;
    g_autofree char *cause = g_strdup_printf (_ ("%c has run into its limit switch. Reset, and jog it clear"),
                                              SWARF_AXIS_LETTERS[self->true_joints.axis[motor]]);
    fail (self, cause);
    return TRUE;
  }
  return FALSE;
}

static void look_round_workshop (SwarfSim *self) {
  if (self->shared != NULL)
    self->workshop = swarf_shared_workshop_get (self->shared);
  if (self->workshop.estop_is_pressed)
    fail (self, _ ("The emergency stop is pressed. Release it, then reset"));
  else if (self->workshop.limit_is_pressed)
    fail (self, _ ("A limit switch is pressed. Release it, then reset"));
}

static void read_inputs (SwarfSim *self) {
  SwarfDeviceStatus *status = &self->device.status;
  const SwarfInputs *by_hand = &self->workshop.inputs;
  status->inputs = self->world.inputs;
  /* A hand works a switch, whichever level that rests at. */
  status->inputs.digital ^= by_hand->digital;
  if (self->profile != NULL && self->outputs.spindle.direction != SWARF_SPINDLE_OFF)
    status->inputs.digital ^= swarf_wired_pin_get_bit (self->profile->spindle.ready);
  for (int i = 0; i < SWARF_N_ANALOG; i++)
    status->inputs.analog[i] += by_hand->analog[i];
  status->inputs.home_switches =
      swarf_world_get_home_switches (&self->world, &status->position) | by_hand->home_switches;
  status->inputs.probe = probe_touches (self, &status->position);
}

/* A card looks at its probe at every step, not once a sample. */
static void watch_probe_on_way (SwarfSim *self, const SwarfSteps *to) {
  SwarfDeviceStatus *status = &self->device.status;
  const SwarfSteps *from = &status->position;
  gint64 n_steps = 1;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    n_steps = MAX (n_steps, ABS (to->motor[motor] - from->motor[motor]));
  for (gint64 i = 0; i <= n_steps && self->seek != SWARF_SEEK_NOTHING && !status->probe_has_tripped; i++) {
    for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
      status->probe_steps.motor[motor] = from->motor[motor] + (to->motor[motor] - from->motor[motor]) * i / n_steps;
    status->probe_has_tripped = !probe_touches (self, &status->probe_steps) == (self->seek == SWARF_SEEK_RELEASE);
  }
}

/* The counts run on, so to them it is the switches that slip away. */
static void lose_steps (SwarfSim *self, const SwarfSteps *to) {
  for (int motor = 0; motor < SWARF_N_MOTORS && self->profile != NULL && self->profile->stall_speed > 0.0; motor++) {
    double most =
        self->profile->stall_speed * fabs (self->true_joints.steps_per_unit[motor]) * self->device.info.sample_period_s;
    gint64 n_steps = to->motor[motor] - self->device.status.position.motor[motor], n_made = (gint64)ceil (most);
    swarf_world_displace (&self->world, motor, CLAMP (n_steps, -n_made, n_made) - n_steps);
  }
}

/* The output of a stepper spindle's motor is the spindle's, whatever a sample says. */
static void put_spindle_steps (const SwarfSim *self, SwarfSteps *steps) {
  if (self->spindle_motor >= 0)
    steps->motor[self->spindle_motor] = swarf_sim_spindle_count_steps (&self->spindle, self->profile);
}

static void turn_spindle (SwarfSim *self, gint64 now_us) {
  if (self->profile == NULL)
    return;
  swarf_sim_spindle_advance (&self->spindle, self->profile, &self->workshop, self->outputs.spindle, now_us);
  self->device.status.spindle_pulse = self->spindle.pulse;
  put_spindle_steps (self, &self->device.status.position);
}

static void play_samples (SwarfSim *self, gint64 now_us) {
  while (self->n_queued > 0 && self->played_until_us + self->period_us <= now_us) {
    const Entry *entry = &self->queue[self->first];
    SwarfSample sample = entry->sample;
    put_spindle_steps (self, &sample.steps);
    lose_steps (self, &sample.steps);
    if (hits_limit (self, &sample.steps))
      break;
    if (entry->switches_after)
      self->switches = entry->switches;
    watch_probe_on_way (self, &sample.steps);
    self->first = (self->first + 1) % QUEUE_LENGTH;
    self->n_queued--;
    self->played_until_us += self->period_us;
    self->device.status.position = sample.steps;
    self->device.status.finished_tag = sample.tag;
    if (self->profile != NULL)
      swarf_joints_follow (&self->true_joints, &sample.steps);
    if (self->observer != NULL)
      self->observer (&sample, self->played_until_us, self->observer_data);
  }
  /* Time spent waiting is not owed: catching up on it would play the next samples too fast. */
  if (self->n_queued == 0)
    self->played_until_us = now_us;
  self->device.status.queued_until_us = self->played_until_us + (gint64)self->n_queued * self->period_us;
}

static void sim_poll (SwarfDevice *device, gint64 now_us) {
  SwarfSim *self = (SwarfSim *)device;
  /* Its counts start at 0, wherever the machine says that it stands. */
  for (int motor = 0; motor < SWARF_N_MOTORS && !self->is_placed && device->joints != NULL; motor++)
    swarf_world_displace (&self->world, motor, -device->joints->zero.motor[motor]);
  if (!self->is_placed && device->joints != NULL)
    self->true_joints = *device->joints;
  self->is_placed = TRUE;
  if (device->status.link == SWARF_LINK_CONNECTING)
    device->status.link = SWARF_LINK_READY;
  look_round_workshop (self);
  turn_spindle (self, now_us);
  play_samples (self, now_us);
  watch_probe_on_way (self, &device->status.position);
  read_inputs (self);
  if (self->profile != NULL)
    swarf_sim_heat_advance (&self->heat, self->profile, &self->workshop, &self->switches, now_us,
                            &device->status.inputs);
  device->status.at_rest = self->n_queued == 0;
  device->status.outputs_done = TRUE;
}

static guint sim_get_room (SwarfDevice *device) {
  const SwarfSim *self = (SwarfSim *)device;
  guint length = self->seek != SWARF_SEEK_NOTHING ? PROBING_QUEUE_LENGTH : QUEUE_LENGTH;
  length = MAX (length * USUAL_PERIOD_US / (guint)self->period_us, LEAST_QUEUE_LENGTH);
  return device->status.link == SWARF_LINK_READY ? length - MIN (self->n_queued, length) : 0;
}

static void sim_send_sample (SwarfDevice *device, const SwarfSample *sample) {
  SwarfSim *self = (SwarfSim *)device;
  g_return_if_fail (sim_get_room (device) > 0);
  self->queue[(self->first + self->n_queued++) % QUEUE_LENGTH] = (Entry){ *sample };
  device->status.queued_until_us += self->period_us;
  swarf_device_unsettle (device);
}

static void sim_set_outputs (SwarfDevice *device, const SwarfOutputs *outputs) {
  SwarfSim *self = (SwarfSim *)device;
  if (device->status.link == SWARF_LINK_READY)
    self->outputs = *outputs;
  swarf_device_unsettle (device);
}

static void sim_send_switches (SwarfDevice *device, const SwarfSwitches *switches) {
  SwarfSim *self = (SwarfSim *)device;
  if (self->n_queued > 0) {
    Entry *last = &self->queue[(self->first + self->n_queued - 1) % QUEUE_LENGTH];
    *last = (Entry){ last->sample, TRUE, *switches };
  } else if (device->status.link == SWARF_LINK_READY) {
    self->switches = *switches;
  }
  device->status.outputs_done = FALSE;
}

static void sim_watch_probe (SwarfDevice *device, SwarfSeek seek) {
  ((SwarfSim *)device)->seek = seek;
  device->status.probe_has_tripped = FALSE;
}

static void sim_abort (SwarfDevice *device) {
  SwarfSim *self = (SwarfSim *)device;
  self->n_queued = 0;
  if (self->profile != NULL)
    swarf_sim_spindle_abort (&self->spindle, self->profile);
  self->outputs = (SwarfOutputs){ 0 };
  self->switches = (SwarfSwitches){ 0 };
  swarf_device_unsettle (device);
}

static void sim_reset (SwarfDevice *device) {
  sim_abort (device);
  swarf_device_reconnect (device);
}

static void sim_free (SwarfDevice *device) {
  SwarfSim *self = (SwarfSim *)device;
  g_clear_pointer (&self->profile, swarf_profile_unref);
  g_clear_pointer (&self->shared, swarf_shared_workshop_unref);
  g_free (self);
}

static const SwarfDeviceClass sim_class = {
  .poll = sim_poll,
  .get_room = sim_get_room,
  .set_outputs = sim_set_outputs,
  .abort = sim_abort,
  .reset = sim_reset,
  .free = sim_free,
  .send_switches = sim_send_switches,
  .watch_probe = sim_watch_probe,
  .send_sample = sim_send_sample,
};

static SwarfSim *as_sim (SwarfDevice *device) {
  g_assert (device->class == &sim_class);
  return (SwarfSim *)device;
}

SwarfDevice *swarf_sim_new (void) {
  SwarfSim *self = g_new0 (SwarfSim, 1);
  self->device.class = &sim_class;
  self->period_us = USUAL_PERIOD_US;
  self->spindle_motor = -1;
  self->device.info = (SwarfDeviceInfo){
    .name = _ ("Simulator"),
    .is_simulator = TRUE,
    .intake = SWARF_INTAKE_TIMED,
    .n_motors = SWARF_N_MOTORS,
    .abilities = SWARF_CAN_SPINDLE | SWARF_CAN_TRIM_SPINDLE | SWARF_CAN_REVERSE_SPINDLE | SWARF_CAN_SYNC_SPINDLE |
                 SWARF_CAN_FLOOD | SWARF_CAN_MIST | SWARF_CAN_PROBE | SWARF_CAN_HOME | SWARF_CAN_READ_HOME_SWITCHES |
                 SWARF_CAN_SWITCH_OUTPUTS | SWARF_CAN_READ_INPUTS | SWARF_CAN_FIRE_BEAM | SWARF_CAN_SWITCH_DRIVES |
                 SWARF_CAN_SET_ACCELERATION,
    .sample_period_s = (double)USUAL_PERIOD_US / G_USEC_PER_SEC,
  };
  return &self->device;
}

SwarfDevice *swarf_sim_new_for_profile (const SwarfProfile *profile) {
  SwarfSim *self = as_sim (swarf_sim_new ());
  self->profile = swarf_profile_copy (profile);
  self->workshop = swarf_workshop_get_usual ();
  swarf_world_init (&self->world, profile);
  SwarfPatch patch = swarf_patch_from_profile (profile);
  if (swarf_spindle_get_port (profile) >= 0)
    self->spindle_motor = swarf_patch_invert (&patch).port[swarf_spindle_get_port (profile)];
  self->device.info.abilities &= ~SWARF_CAN_SYNC_SPINDLE;
  self->device.info.abilities |= swarf_sim_spindle_get_abilities (profile);
  return &self->device;
}

gboolean swarf_sim_take_period (SwarfDevice *device, const SwarfProfile *profile, GError **error) {
  SwarfSim *self = as_sim (device);
  if (!swarf_device_read_period (profile, device->info.name, USUAL_PERIOD_US, MAX_PERIOD_US, &self->period_us, error))
    return FALSE;
  device->info.sample_period_s = (double)self->period_us / G_USEC_PER_SEC;
  return TRUE;
}

SwarfWorkshop *swarf_sim_get_workshop (SwarfDevice *device) {
  return &as_sim (device)->workshop;
}

void swarf_sim_share_workshop (SwarfDevice *device, SwarfSharedWorkshop *shared) {
  as_sim (device)->shared = swarf_shared_workshop_ref (shared);
}

void swarf_sim_set_observer (SwarfDevice *device, SwarfSimObserver observer, gpointer user_data) {
  SwarfSim *self = as_sim (device);
  self->observer = observer;
  self->observer_data = user_data;
}

SwarfOutputs swarf_sim_get_outputs (SwarfDevice *device) {
  return as_sim (device)->outputs;
}

const SwarfSimSpindle *swarf_sim_get_spindle (SwarfDevice *device) {
  return &as_sim (device)->spindle;
}

SwarfSwitches swarf_sim_get_switches (SwarfDevice *device) {
  return as_sim (device)->switches;
}

void swarf_sim_set_shape (SwarfDevice *device, SwarfSimShape shape, gpointer user_data) {
  SwarfSim *self = as_sim (device);
  self->shape = shape;
  self->shape_data = user_data;
}

static gboolean is_in_surface (const SwarfPoint *position, gpointer surface_mm) {
  return position->axis[SWARF_AXIS_Z] <= *(double *)surface_mm;
}

void swarf_sim_set_surface (SwarfDevice *device, double z_mm) {
  SwarfSim *self = as_sim (device);
  self->surface_mm = z_mm;
  swarf_sim_set_shape (device, is_in_surface, &self->surface_mm);
}

void swarf_sim_set_inputs (SwarfDevice *device, const SwarfInputs *inputs) {
  as_sim (device)->world.inputs = *inputs;
}

SwarfWorld *swarf_sim_get_world (SwarfDevice *device) {
  return &as_sim (device)->world;
}

void swarf_sim_inject_fault (SwarfDevice *device, const char *cause) {
  sim_reset (&as_sim (device)->device);
  swarf_device_fail (device, "%s", cause);
}
