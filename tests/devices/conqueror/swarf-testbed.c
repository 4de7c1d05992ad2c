#include "devices/conqueror/swarf-testbed.h"

#include <math.h>

#include "devices/conqueror/swarf-conqueror-driver.h"
#include "devices/conqueror/swarf-conqueror-emulator.h"
#include "devices/transport/swarf-emulator-link.h"
#include "support/swarf-test-support.h"

#define PATIENCE_S 3600.0

static SwarfCardMove *get_move (const SwarfTestbed *self, guint index) {
  return &g_array_index (self->moves, SwarfCardMove, index);
}

static SwarfSteps get_corner (const SwarfTestbed *self, guint index) {
  return index == 0 ? self->start : get_move (self, index - 1)->steps;
}

static gint64 count_steps (SwarfSteps from, SwarfSteps to) {
  gint64 n_steps = 0;
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    n_steps += ABS (to.motor[i] - from.motor[i]);
  return n_steps;
}

static double get_distance_mm (const SwarfTestbed *self, SwarfSteps motors, SwarfSteps from_steps,
                               SwarfSteps to_steps) {
  SwarfPoint point = swarf_joints_to_position (&self->joints, &motors);
  SwarfPoint from = swarf_joints_to_position (&self->joints, &from_steps);
  SwarfPoint to = swarf_joints_to_position (&self->joints, &to_steps);
  double along = 0.0, length_squared = 0.0, distance_squared = 0.0;
  for (guint i = 0; i < SWARF_N_AXES; i++) {
    along += (point.axis[i] - from.axis[i]) * (to.axis[i] - from.axis[i]);
    length_squared += pow (to.axis[i] - from.axis[i], 2);
  }
  double share = length_squared > 0.0 ? CLAMP (along / length_squared, 0.0, 1.0) : 0.0;
  for (guint i = 0; i < SWARF_N_AXES; i++)
    distance_squared += pow (point.axis[i] - from.axis[i] - share * (to.axis[i] - from.axis[i]), 2);
  return sqrt (distance_squared);
}

static gboolean is_on_move (const SwarfTestbed *self, const SwarfSteps *motors, guint index) {
  SwarfSteps from = get_corner (self, index), to = get_corner (self, MIN (index + 1, self->n_sent));
  return get_distance_mm (self, *motors, from, to) <= SWARF_TESTBED_TOLERANCE_MM;
}

static void judge (const SwarfEmulator *emulator, gpointer data) {
  SwarfTestbed *self = data;
  gint64 n_steps = count_steps (self->last_seen, emulator->motors);
  if (n_steps == 0)
    return;
  self->n_steps += n_steps;
  self->last_seen = emulator->motors;
  self->moved_us = emulator->time_us;
  while (self->cursor < self->n_sent && !is_on_move (self, &emulator->motors, self->cursor))
    self->cursor++;
  if (!is_on_move (self, &emulator->motors, self->cursor))
    self->strayed = TRUE;
}

SwarfTestbed *swarf_testbed_new (const char *more) {
  SwarfTestbed *self = g_new0 (SwarfTestbed, 1);
  g_autoptr (GError) error = NULL;
  self->profile = swarf_test_profile_new (more);
  swarf_joints_init (&self->joints, self->profile);
  self->emulator = swarf_conqueror_emulator_new (self->profile);
  self->emulator->observer = judge;
  self->emulator->observer_data = self;
  self->device = swarf_conqueror_driver_new (swarf_emulator_link_new (self->emulator), self->profile, &error);
  g_assert_no_error (error);
  self->poll_period_us = 1000;
  self->moves = g_array_new (FALSE, FALSE, sizeof (SwarfCardMove));
  swarf_emulator_advance (self->emulator, 0);
  return self;
}

SwarfTestbed *swarf_testbed_new_connected (const char *more) {
  SwarfTestbed *self = swarf_testbed_new (more);
  swarf_testbed_connect (self);
  return self;
}

void swarf_testbed_free (SwarfTestbed *self) {
  g_clear_pointer (&self->device, swarf_device_free);
  swarf_emulator_free (self->emulator);
  swarf_profile_unref (self->profile);
  g_array_unref (self->moves);
  g_free (self);
}

void swarf_testbed_step (SwarfTestbed *self) {
  SwarfDevice *device = self->device;
  while (self->n_sent < self->moves->len && device->class->get_room (device) > 0) {
    SwarfCardMove move = *get_move (self, self->n_sent++);
    move.stops = move.stops || self->n_sent == self->moves->len;
    device->class->send_move (device, &move);
  }
  self->now_us += self->poll_period_us;
  device->class->poll (device, self->now_us);
  /* A closed transport no longer advances the emulator. */
  swarf_emulator_advance (self->emulator, self->now_us);
}

static double get_time_s (const SwarfTestbed *self) {
  return (double)self->now_us / G_USEC_PER_SEC;
}

void swarf_testbed_pass (SwarfTestbed *self, double time_s) {
  for (double end_s = get_time_s (self) + time_s; get_time_s (self) < end_s;)
    swarf_testbed_step (self);
}

void swarf_testbed_freeze (SwarfTestbed *self, double time_s) {
  self->now_us += llround (time_s * G_USEC_PER_SEC);
  swarf_emulator_advance (self->emulator, self->now_us);
}

static double wait_for (SwarfTestbed *self, const gboolean *condition) {
  double start_s = get_time_s (self);
  do {
    swarf_testbed_step (self);
    g_assert_cmpstr (self->device->status.fault, ==, NULL);
    g_assert_cmpfloat (get_time_s (self) - start_s, <, PATIENCE_S);
  } while (!*condition);
  return get_time_s (self) - start_s;
}

double swarf_testbed_wait_for_rest (SwarfTestbed *self) {
  return wait_for (self, &self->device->status.at_rest);
}

double swarf_testbed_connect (SwarfTestbed *self) {
  self->n_sent = self->moves->len;
  double time_s = swarf_testbed_wait_for_rest (self);
  g_assert_cmpint (self->device->status.link, ==, SWARF_LINK_READY);
  swarf_testbed_begin_path (self);
  return time_s;
}

double swarf_testbed_finish (SwarfTestbed *self) {
  double time_s = swarf_testbed_wait_for_rest (self);
  const SwarfCardMove *last = get_move (self, self->moves->len - 1);
  gint64 n_steps = 0;
  for (guint i = 0; i < self->moves->len; i++)
    n_steps += count_steps (get_corner (self, i), get_corner (self, i + 1));

  swarf_testbed_assert_no_violations (self);
  g_assert_false (self->strayed);
  g_assert_cmpint (count_steps (self->emulator->motors, last->steps), ==, 0);
  g_assert_cmpint (self->n_steps, ==, n_steps);
  g_assert_cmpuint (self->device->status.finished_tag, ==, last->tag);
  swarf_testbed_begin_path (self);
  return time_s;
}

void swarf_testbed_expect_fault (SwarfTestbed *self, const char *cause, double within_s) {
  for (double end_s = get_time_s (self) + within_s; self->device->status.fault == NULL && get_time_s (self) < end_s;)
    swarf_testbed_step (self);
  g_assert_cmpint (self->device->status.link, ==, SWARF_LINK_FAULT);
  swarf_assert_contains (self->device->status.fault != NULL ? self->device->status.fault : "", cause);
  g_assert_cmpuint (self->device->class->get_room (self->device), ==, 0);
}

void swarf_testbed_switch (SwarfTestbed *self, const SwarfOutputs *outputs) {
  self->device->class->set_outputs (self->device, outputs);
  g_assert_false (self->device->status.outputs_done);
  wait_for (self, &self->device->status.outputs_done);
}

void swarf_testbed_begin_path (SwarfTestbed *self) {
  g_array_set_size (self->moves, 0);
  self->start = self->device->status.position;
  self->last_seen = self->emulator->motors;
  self->n_sent = self->cursor = 0;
  self->n_steps = 0;
}

SwarfCardMove *swarf_testbed_add_move (SwarfTestbed *self, SwarfPoint to, double speed_mm_s) {
  SwarfCardMove move = { .steps = swarf_joints_to_steps (&self->joints, &to, NULL),
                         .kind = SWARF_MOVE_FEED,
                         .tolerance_mm = 0.005 };
  SwarfSteps from = get_corner (self, self->moves->len);
  if (count_steps (from, move.steps) == 0)
    return NULL;
  move.tag = ++self->n_tags;
  for (guint i = 0; i < SWARF_N_AXES; i++) {
    const SwarfAxisProfile *axis = &self->profile->axes[i];
    double distance_mm = (double)ABS (move.steps.motor[i] - from.motor[i]) / axis->steps_per_unit;
    move.min_time_s = fmax (move.min_time_s, distance_mm / axis->max_velocity);
  }
  move.time_s = fmax (get_distance_mm (self, move.steps, from, from) / speed_mm_s, move.min_time_s);
  g_array_append_val (self->moves, move);
  return get_move (self, self->moves->len - 1);
}

SwarfPoint swarf_testbed_get_motors_mm (const SwarfTestbed *self) {
  return swarf_joints_to_position (&self->joints, &self->emulator->motors);
}

void swarf_testbed_assert_no_violations (const SwarfTestbed *self) {
  if (self->emulator->violations->len > 0)
    g_error ("The driver broke a rule: %s", (char *)self->emulator->violations->pdata[0]);
}
