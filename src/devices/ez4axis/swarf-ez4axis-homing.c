/* Has the card home its motors: fast to the switch, slowly to its edge, and perhaps on to the encoder's index. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "devices/ez4axis/swarf-ez4axis-private.h"

#define SPARE_STEPS 4.0
/* The card misses an index pulse, one count wide, that lasts less than 100 µs. */
#define MAX_INDEX_V 5000

static gint64 get_v (const SwarfEz4axis *self, guint index, double steps_per_s) {
  return CLAMP (llround (steps_per_s), 1, self->layout.motors[index].max_v);
}

static gint64 get_max_steps (const SwarfEz4axis *self, guint index) {
  return CLAMP (self->homing.motor[index].max_steps, 1, G_MAXINT32);
}

static void order_search (SwarfEz4axis *self, guint index, const char *mode, gint64 v, gint64 max_steps) {
  swarf_ez4axis_order (self, (SwarfEz4axisOrder){ swarf_ez4axis_get_board (index) },
                       "aM%un0%sV%" G_GINT64_FORMAT "L%" G_GINT64_FORMAT "Z%" G_GINT64_FORMAT,
                       swarf_ez4axis_get_channel (index), mode, v, self->layout.motors[index].max_l, max_steps);
}

/* The card's own word of a failure comes once, and may be lost. So the switch and the count are looked at too. */
static void check_switch (SwarfEz4axis *self, guint index, const SwarfEz4axisReply *reply) {
  if ((self->tripped[index] & SWARF_EZ4AXIS_LOWER) == 0)
    swarf_ez4axis_fail (self, _ ("Motor %c did not find its home switch. Check the switch and its level, then reset"),
                        swarf_device_get_letter (&self->device, (int)index));
}

static void check_zero (SwarfEz4axis *self, guint index, const SwarfEz4axisReply *reply) {
  const SwarfEz4axisMotor *motor = &self->layout.motors[index];
  double v = (double)get_v (self, index, self->homing.motor[index].slow_steps_per_s);
  double braking_steps = v * v * motor->microsteps_per_step / (2.0 * (double)motor->max_l * SWARF_EZ4AXIS_L_UNIT);
  self->device.status.home_steps.motor[index] = 0;
  if (fabs ((double)self->seen.motor[index]) > braking_steps + SPARE_STEPS)
    swarf_ez4axis_fail (self, _ ("Motor %c did not find its home. Check the switch and any encoder, then reset"),
                        swarf_device_get_letter (&self->device, (int)index));
}

/* Z takes one motor after another, which would twist a gantry. So its motors set off together, with the switches as
 * limits that stop each by itself. */
static void order_approach (SwarfEz4axis *self, guint motors) {
  guint board = swarf_ez4axis_get_board ((guint)g_bit_nth_lsf (motors, -1));
  guint first = board * SWARF_EZ4AXIS_BOARD_MOTORS;
  gint64 v[SWARF_N_MOTORS] = { 0 }, l[SWARF_N_MOTORS] = { 0 }, n_steps[SWARF_N_MOTORS] = { 0 };
  g_autoptr (GString) text = g_string_new ("an0");
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    if ((motors & (1U << i)) == 0)
      continue;
    g_string_append_printf (text, "aM%un2", swarf_ez4axis_get_channel (i));
    v[i] = get_v (self, i, self->homing.motor[i].fast_steps_per_s);
    l[i] = self->layout.motors[i].max_l;
    n_steps[i] = get_max_steps (self, i);
  }
  swarf_ez4axis_append_command (text, 'V', v + first, motors >> first, SWARF_EZ4AXIS_BOARD_MOTORS);
  swarf_ez4axis_append_command (text, 'L', l + first, motors >> first, SWARF_EZ4AXIS_BOARD_MOTORS);
  swarf_ez4axis_append_command (text, 'D', n_steps + first, motors >> first, SWARF_EZ4AXIS_BOARD_MOTORS);
  swarf_ez4axis_order (self, (SwarfEz4axisOrder){ board }, "%s", text->str);
}

/* The card searches only downwards, so the motor first backs off the switch by one turn of the encoder. */
static void order_index_search (SwarfEz4axis *self, guint index) {
  int spacing = self->layout.motors[index].encoder.index_counts;
  gint64 v = MIN (get_v (self, index, self->homing.motor[index].slow_steps_per_s), MAX_INDEX_V);
  swarf_ez4axis_order (self, (SwarfEz4axisOrder){ 0 }, "aM%uV%" G_GINT64_FORMAT "A%d",
                       swarf_ez4axis_get_channel (index),
                       get_v (self, index, self->homing.motor[index].fast_steps_per_s), spacing);
  order_search (self, index, "N2", v, spacing + spacing / 8 + 1);
  swarf_ez4axis_order_check (self, check_zero, index);
}

void swarf_ez4axis_home (SwarfDevice *device, const SwarfHomeOrder *order) {
  SwarfEz4axis *self = (SwarfEz4axis *)device;
  swarf_device_unsettle (device);
  if (device->status.link != SWARF_LINK_READY || order->motors == 0)
    return;
  self->homing = *order;
  guint first = (guint)g_bit_nth_lsf (order->motors, -1);
  if (order->motors == 1U << first)
    order_search (self, first, "", get_v (self, first, order->motor[first].fast_steps_per_s),
                  get_max_steps (self, first));
  else
    order_approach (self, order->motors);
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    if (order->motors & (1U << i))
      swarf_ez4axis_order_check (self, check_switch, i);

  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    if ((order->motors & (1U << i)) == 0)
      continue;
    order_search (self, i, "", get_v (self, i, order->motor[i].slow_steps_per_s), get_max_steps (self, i));
    swarf_ez4axis_order_check (self, check_switch, i);
    swarf_ez4axis_order_check (self, check_zero, i);
    if (self->layout.motors[i].encoder.index_counts > 0)
      order_index_search (self, i);
  }
  swarf_ez4axis_set_up (self);
}
