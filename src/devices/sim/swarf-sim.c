#include "devices/sim/swarf-sim.h"

#include <glib/gi18n-lib.h>

#define SAMPLE_PERIOD_US 1000
#define QUEUE_LENGTH 50

typedef struct {
  SwarfDevice device;
  SwarfSample queue[QUEUE_LENGTH]; /* A ring. */
  guint first, n_queued;
  gint64 played_until_us;
  SwarfOutputs outputs;
  SwarfSimObserver observer;
  gpointer observer_data;
} SwarfSim;

static void play_samples (SwarfSim *self, gint64 now_us) {
  while (self->n_queued > 0 && self->played_until_us + SAMPLE_PERIOD_US <= now_us) {
    SwarfSample sample = self->queue[self->first];
    self->first = (self->first + 1) % QUEUE_LENGTH;
    self->n_queued--;
    self->played_until_us += SAMPLE_PERIOD_US;
    self->device.status.position = sample.steps;
    self->device.status.finished_tag = sample.tag;
    if (self->observer != NULL)
      self->observer (&sample, self->played_until_us, self->observer_data);
  }
  /* Time spent waiting is not owed: catching up on it would play the next samples too fast. */
  if (self->n_queued == 0)
    self->played_until_us = now_us;
}

static void sim_poll (SwarfDevice *device, gint64 now_us) {
  SwarfSim *self = (SwarfSim *)device;
  if (device->status.link == SWARF_LINK_CONNECTING)
    device->status.link = SWARF_LINK_READY;
  play_samples (self, now_us);
  device->status.at_rest = self->n_queued == 0;
  device->status.outputs_done = TRUE;
}

static guint sim_get_room (SwarfDevice *device) {
  const SwarfSim *self = (SwarfSim *)device;
  return device->status.link == SWARF_LINK_READY ? QUEUE_LENGTH - self->n_queued : 0;
}

static void sim_send_sample (SwarfDevice *device, const SwarfSample *sample) {
  SwarfSim *self = (SwarfSim *)device;
  g_return_if_fail (sim_get_room (device) > 0);
  self->queue[(self->first + self->n_queued++) % QUEUE_LENGTH] = *sample;
  device->status.at_rest = device->status.outputs_done = FALSE;
}

static void sim_set_outputs (SwarfDevice *device, const SwarfOutputs *outputs) {
  SwarfSim *self = (SwarfSim *)device;
  if (device->status.link == SWARF_LINK_READY)
    self->outputs = *outputs;
  device->status.at_rest = device->status.outputs_done = FALSE;
}

static void sim_abort (SwarfDevice *device) {
  SwarfSim *self = (SwarfSim *)device;
  self->n_queued = 0;
  self->outputs = (SwarfOutputs){ 0 };
  device->status.at_rest = device->status.outputs_done = FALSE;
}

static void sim_reset (SwarfDevice *device) {
  sim_abort (device);
  g_clear_pointer (&device->status.fault, g_free);
  device->status.link = SWARF_LINK_CONNECTING;
}

static void sim_free (SwarfDevice *device) {
  g_free (device->status.fault);
  g_free (device);
}

static const SwarfDeviceClass sim_class = {
  .poll = sim_poll,
  .get_room = sim_get_room,
  .set_outputs = sim_set_outputs,
  .abort = sim_abort,
  .reset = sim_reset,
  .free = sim_free,
  .send_sample = sim_send_sample,
};

static SwarfSim *as_sim (SwarfDevice *device) {
  g_assert (device->class == &sim_class);
  return (SwarfSim *)device;
}

SwarfDevice *swarf_sim_new (void) {
  SwarfSim *self = g_new0 (SwarfSim, 1);
  self->device.class = &sim_class;
  self->device.info = (SwarfDeviceInfo){
    .name = _ ("Simulator"),
    .is_simulator = TRUE,
    .intake = SWARF_INTAKE_TIMED,
    .n_motors = SWARF_N_MOTORS,
    .abilities = SWARF_CAN_SPINDLE | SWARF_CAN_TRIM_SPINDLE | SWARF_CAN_REVERSE_SPINDLE | SWARF_CAN_SYNC_SPINDLE |
                 SWARF_CAN_FLOOD | SWARF_CAN_MIST,
    .sample_period_s = (double)SAMPLE_PERIOD_US / G_USEC_PER_SEC,
  };
  return &self->device;
}

void swarf_sim_set_observer (SwarfDevice *device, SwarfSimObserver observer, gpointer user_data) {
  SwarfSim *self = as_sim (device);
  self->observer = observer;
  self->observer_data = user_data;
}

SwarfOutputs swarf_sim_get_outputs (SwarfDevice *device) {
  return as_sim (device)->outputs;
}

void swarf_sim_inject_fault (SwarfDevice *device, const char *cause) {
  sim_reset (&as_sim (device)->device);
  device->status.link = SWARF_LINK_FAULT;
  device->status.fault = g_strdup (cause);
}
