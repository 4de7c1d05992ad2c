#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-number.h"
#include "core/machine/swarf-attendants.h"
#include "core/machine/swarf-machine-private.h"
#include "core/path/swarf-guard.h"

#define CONTROL_PERIOD_S 0.1
#define LOG_NAME "temperatures.csv"
#define LOG_HEADING "seconds,nozzle_c,nozzle_target_c,nozzle_percent,bed_c,bed_target_c,bed_percent,fan_percent"

static const char *const faults[SWARF_N_HEATERS][SWARF_HEATER_NOT_HEATING + 1] = {
  { NULL, N_ ("The nozzle is too hot, so the heaters are off. If it does not cool, cut the power. Then reset"),
    N_ ("The nozzle’s sensor is lost, so the heaters are off. Check its wires, then reset"),
    N_ ("The nozzle does not heat, so the heaters are off. Check its heater and that its sensor is in place, then "
        "reset") },
  { NULL, N_ ("The bed is too hot, so the heaters are off. If it does not cool, cut the power. Then reset"),
    N_ ("The bed’s sensor is lost, so the heaters are off. Check its wires, then reset"),
    N_ ("The bed does not heat, so the heaters are off. Check its heater and that its sensor is in place, then "
        "reset") },
};

gboolean swarf_machine_on_heat (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfStatus *status = &self->status;
  SwarfHeatItem item = request->heat.item;
  double value = request->heat.value;
  g_return_val_if_fail (item <= SWARF_HEAT_FAN, TRUE);
  gboolean is_manual = request->heat.is_power && item != SWARF_HEAT_FAN && value != 0.0;
  SwarfOp op = { SWARF_OP_SWITCH, .switching = { { SWARF_SIGNAL_HEAT, item }, value } };
  if (!swarf_printer_check_value (status->profile, item, is_manual ? 1.0 : value, status->heat.nozzle_limit_c,
                                  SWARF_ERROR_USAGE, error) ||
      !swarf_guard_check_abilities (&op, ~status->device.abilities, error))
    return FALSE;
  if (is_manual && !(value > 0.0 && value <= 100.0))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The power must be from 0 to 100%%"));
  if (is_manual)
    swarf_heater_set (&status->heat.heaters[item], 0.0, value);
  else
    swarf_heat_set (&status->heat, item, value);
  return TRUE;
}

void swarf_machine_close_heat (SwarfMachine *self) {
  g_clear_pointer (&self->heat_watch.scribe, swarf_scribe_free);
  self->heat_watch = (SwarfHeatWatch){ 0 };
  self->status.heat = (SwarfHeat){ 0 };
}

static void control (SwarfMachine *self, double time_s) {
  const SwarfProfile *profile = self->status.profile;
  const SwarfPrinterSettings *printer = &profile->printer;
  SwarfHeat *heat = &self->status.heat;
  gboolean can_sense =
      self->rig->device->status.link == SWARF_LINK_READY && (self->status.device.abilities & SWARF_CAN_SENSE_HEAT) != 0;
  for (int i = 0; i < SWARF_N_HEATERS; i++) {
    const SwarfThermometer *sensor = &printer->heaters[i].thermometer;
    double share = self->status.inputs.analog[sensor->input] / printer->input_full_scale;
    double measured_c = can_sense && swarf_printer_has (profile, i) ? swarf_thermometer_get_c (sensor, share) : NAN;
    SwarfHeaterFault fault =
        swarf_heater_step (&heat->heaters[i], &printer->heaters[i],
                           swarf_printer_get_max_c (profile, i, heat->nozzle_limit_c), measured_c, time_s);
    if (fault != SWARF_HEATER_SOUND && heat->fault == NULL)
      heat->fault = _ (faults[i][fault]);
  }
  heat->is_hot = heat->heaters[SWARF_HEAT_NOZZLE].measured_c >= printer->least_extrusion_c &&
                 (heat->is_hot || swarf_heat_has_warmed (heat, profile, SWARF_HEAT_NOZZLE, FALSE));
}

static void add_log_line (GString *text, const SwarfHeat *heat, double time_s) {
  g_string_append (text, swarf_number_fixed (time_s, 0).text);
  for (const SwarfHeater *heater = heat->heaters; heater < heat->heaters + SWARF_N_HEATERS; heater++)
    g_string_append_printf (
        text, ",%s,%s,%s", heater->is_measured ? swarf_number_fixed (heater->measured_c, 1).text : "",
        swarf_number_fixed (heater->target_c, 1).text, swarf_number_fixed (heater->power_percent, 0).text);
  g_string_append_printf (text, ",%s\n", swarf_number_fixed (heat->fan_percent, 0).text);
}

/* Each spell of heating gets a heading, and ends with the first line on which all is off. */
static void keep_log (SwarfMachine *self) {
  SwarfHeatWatch *watch = &self->heat_watch;
  const SwarfHeat *heat = &self->status.heat;
  gboolean is_on = swarf_heater_is_on (&heat->heaters[0]) || swarf_heater_is_on (&heat->heaters[1]);
  if (!is_on && !watch->is_logging)
    return;
  if (watch->scribe == NULL) {
    g_autofree char *folder = swarf_profile_dup_data_folder (self->status.profile);
    watch->scribe = swarf_scribe_new (folder);
  }
  g_autoptr (GString) text = g_string_new (watch->is_logging ? "" : LOG_HEADING "\n");
  watch->logged_s = watch->is_logging ? watch->logged_s + SWARF_HEAT_SAMPLE_S : 0.0;
  watch->is_logging = is_on;
  add_log_line (text, heat, watch->logged_s);
  swarf_scribe_write (watch->scribe, &(SwarfOp){ SWARF_OP_WRITE, .text = text->str, .file.name = LOG_NAME });
  if (watch->has_told_of_log || !swarf_scribe_has_failed (watch->scribe))
    return;
  watch->has_told_of_log = TRUE;
  SwarfDiagnostic *failure = swarf_scribe_dup_failure (watch->scribe);
  swarf_machine_post (self, SWARF_SEVERITY_WARNING, "%s", failure->message);
  swarf_diagnostic_free (failure);
}

static void take_sample (SwarfHeat *heat) {
  SwarfHeatSample *sample = &heat->samples[heat->n_samples++ % SWARF_HEAT_N_SAMPLES];
  for (int i = 0; i < SWARF_N_HEATERS; i++) {
    sample->measured[i] = (gint16)lround (10.0 * heat->heaters[i].measured_c);
    sample->target[i] = (gint16)lround (10.0 * heat->heaters[i].target_c);
  }
}

static void drive (const SwarfMachine *self, SwarfHeatItem item, double percent, SwarfSwitches *own) {
  const SwarfPrinterSettings *printer = &self->status.profile->printer;
  const SwarfPowerOutput *output = swarf_printer_get_output (self->status.profile, item);
  if (percent == 0.0)
    return;
  if (output->analog >= 0)
    own->analog[output->analog] = printer->output_full_scale * percent / 100.0;
  own->digital |=
      swarf_wired_pin_get_level (output->pin, 100.0 * self->heat_watch.phase_s < percent * printer->period_s);
}

void swarf_heat_attend (SwarfMachine *machine, SwarfSwitches *own, double time_s) {
  SwarfStatus *status = &machine->status;
  SwarfHeatWatch *watch = &machine->heat_watch;
  SwarfHeat *heat = &status->heat;
  if (!swarf_printer_is_used (status->profile))
    return;
  watch->phase_s = fmod (watch->phase_s + time_s, status->profile->printer.period_s);
  watch->uncontrolled_s += time_s;
  watch->unsampled_s += time_s;
  if (watch->uncontrolled_s >= CONTROL_PERIOD_S) {
    control (machine, watch->uncontrolled_s);
    watch->uncontrolled_s = 0.0;
  }
  if (heat->fault != NULL || status->is_stopping || status->state == SWARF_STATE_ALARM ||
      status->state == SWARF_STATE_OFF)
    swarf_heat_switch_off (heat);
  if (watch->unsampled_s >= SWARF_HEAT_SAMPLE_S) {
    watch->unsampled_s = fmod (watch->unsampled_s, SWARF_HEAT_SAMPLE_S);
    take_sample (heat);
    if (status->profile->printer.keeps_log)
      keep_log (machine);
  }
  machine->rig->may_extrude = swarf_heat_may_extrude (heat, status->profile);
  for (int i = 0; i < SWARF_N_HEATERS; i++)
    drive (machine, i, heat->heaters[i].power_percent, own);
  drive (machine, SWARF_HEAT_FAN, heat->fan_percent, own);
}
