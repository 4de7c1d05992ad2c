#include "devices/sim/swarf-sim-heat.h"

#include <math.h>

#include "core/profile/swarf-printer.h"

#define ZERO_C_IN_K 273.15

static const struct {
  double power_w, capacity_j_k;
  double loss_w_k, fan_loss_w_k;
  double sensor_lag_s;
} bodies[SWARF_N_HEATERS] = {
  [SWARF_HEAT_NOZZLE] = { 40.0, 12.0, 0.1, 0.03, 2.0 },
  [SWARF_HEAT_BED] = { 200.0, 450.0, 1.5, 0.0, 4.0 },
};

static double get_drive (const SwarfProfile *profile, SwarfHeatItem item, const SwarfSwitches *switches) {
  const SwarfPowerOutput *output = swarf_printer_get_output (profile, item);
  if (output->analog >= 0)
    return CLAMP (switches->analog[output->analog] / profile->printer.output_full_scale, 0.0, 1.0);
  return swarf_wired_pin_is_on (output->pin, switches->digital);
}

/* The share of full scale. An open thermistor leaves its input pulled up. */
static double read_sensor (const SwarfThermometer *sensor, double celsius, gboolean is_unplugged) {
  if (sensor->kind == SWARF_THERMOMETER_LINEAR)
    return is_unplugged ? 0.0 : CLAMP ((celsius - sensor->zero_c) / (sensor->full_c - sensor->zero_c), 0.0, 1.0);
  double ohms =
      sensor->ohms_at_25_c * exp (sensor->beta_k * (1.0 / (celsius + ZERO_C_IN_K) - 1.0 / (25.0 + ZERO_C_IN_K)));
  return is_unplugged ? 1.0 : ohms / (ohms + sensor->pull_up_ohms);
}

void swarf_sim_heat_advance (SwarfSimHeat *self, const SwarfProfile *profile, const SwarfWorkshop *workshop,
                             const SwarfSwitches *switches, gint64 now_us, SwarfInputs *inputs) {
  double time_s = (double)(now_us - self->at_us) / G_USEC_PER_SEC;
  self->at_us = now_us;
  for (int i = 0; i < SWARF_N_HEATERS; i++) {
    if (!swarf_printer_has (profile, i))
      continue;
    const SwarfHeaterTrouble *trouble = &workshop->heaters[i];
    const SwarfThermometer *sensor = &profile->printer.heaters[i].thermometer;
    double drive = trouble->is_stuck_on ? 1.0 : get_drive (profile, i, switches);
    double loss_w_k = bodies[i].loss_w_k + bodies[i].fan_loss_w_k * get_drive (profile, SWARF_HEAT_FAN, switches);
    double steady_k = trouble->is_dead ? 0.0 : drive * bodies[i].power_w / loss_w_k;
    self->body_k[i] -= (steady_k - self->body_k[i]) * expm1 (-time_s * loss_w_k / bodies[i].capacity_j_k);
    self->sensor_k[i] -= (self->body_k[i] - self->sensor_k[i]) * expm1 (-time_s / bodies[i].sensor_lag_s);
    inputs->analog[sensor->input] += profile->printer.input_full_scale *
                                     read_sensor (sensor, SWARF_SIM_ROOM_C + self->sensor_k[i], trouble->has_no_sensor);
  }
}
