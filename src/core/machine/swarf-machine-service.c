#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/machine/swarf-attendants.h"
#include "core/machine/swarf-machine-private.h"

/* Shorter chords would measure the staircase of the steps. */
#define CHORD_MM 0.1
/* So much of a job is lost in a crash. */
#define SAVING_PERIOD_S 60.0

void swarf_machine_open_logbook (SwarfMachine *self, SwarfLogbook *logbook) {
  SwarfServiceWatch *watch = &self->service_watch;
  if (watch->logbook != NULL) {
    swarf_logbook_put (watch->logbook, &self->status.service);
    swarf_logbook_unref (watch->logbook);
  }
  *watch = (SwarfServiceWatch){ logbook };
  self->status.service = logbook != NULL ? swarf_logbook_get (logbook) : (SwarfService){ 0 };
}

gboolean swarf_machine_on_service (SwarfMachine *self, SwarfRequest *request, GError **error) {
  const SwarfServiceSettings *settings = &self->status.profile->service;
  guint64 pins = swarf_signal_map_get_free_pins (&self->rig->device->info);
  if (request->service == SWARF_SERVICE_PUMP_NOW && (swarf_wired_pin_get_bit (settings->pump) & pins) == 0)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("This machine has no oil pump"));
  swarf_service_do (&self->status.service, settings, request->service);
  return TRUE;
}

static void count_distance (SwarfMachine *self, gboolean is_last) {
  const double *from = self->service_watch.counted.axis, *to = self->status.machine_position.axis;
  double distance_mm = hypot (hypot (to[0] - from[0], to[1] - from[1]), to[2] - from[2]);
  if (distance_mm < CHORD_MM && !is_last)
    return;
  self->status.service.total.distance_mm += distance_mm;
  self->service_watch.counted = self->status.machine_position;
}

static void count_job (SwarfMachine *self, gboolean runs, double time_s) {
  SwarfStatus *status = &self->status;
  SwarfServiceWatch *watch = &self->service_watch;
  gboolean has_job = swarf_status_has_job (status) && (watch->had_job || runs);
  gboolean has_ended = watch->had_job && !has_job;
  if (has_ended || (has_job && !status->has_held_job))
    count_distance (self, has_ended);
  else
    watch->counted = status->machine_position;
  if (runs) {
    status->service.total.time_s += time_s;
    status->service.unoiled_s += time_s;
  }
  status->service.total.n_finished += has_ended && status->outcome == SWARF_OUTCOME_FINISHED;
  if (has_ended && swarf_service_is_due (&status->service, &status->profile->service))
    swarf_machine_post (self, SWARF_SEVERITY_WARNING, _ ("The machine is due for service"));
  watch->had_job = has_job;
}

static void keep_logbook (SwarfMachine *self, gboolean runs) {
  SwarfLogbook *logbook = self->service_watch.logbook;
  if (!runs || self->status.service.total.time_s >= swarf_logbook_get (logbook).total.time_s + SAVING_PERIOD_S)
    swarf_logbook_put (logbook, &self->status.service);
  g_autoptr (GError) error = swarf_logbook_pop_error (logbook);
  if (error != NULL)
    swarf_machine_post (self, SWARF_SEVERITY_WARNING, _ ("The service counters are not being kept: %s"),
                        error->message);
}

void swarf_service_attend (SwarfMachine *machine, SwarfSwitches *own, double time_s) {
  const SwarfStatus *status = &machine->status;
  const SwarfServiceSettings *settings = &status->profile->service;
  SwarfService *service = &machine->status.service;
  gboolean runs = status->state == SWARF_STATE_RUNNING && swarf_status_has_job (status) && !status->is_checking &&
                  !status->has_held_job;
  count_job (machine, runs, time_s);

  gboolean is_dead = status->state == SWARF_STATE_ALARM || status->state == SWARF_STATE_OFF;
  service->pumping_s = is_dead ? 0.0 : MAX (service->pumping_s - time_s, 0.0);
  if (runs && settings->pump.level != SWARF_PIN_NONE && service->unoiled_s >= settings->pump_interval_s)
    swarf_service_do (service, settings, SWARF_SERVICE_PUMP_NOW);
  own->digital |= swarf_wired_pin_get_level (settings->pump, service->pumping_s > 0.0);
  if (machine->service_watch.logbook != NULL)
    keep_logbook (machine, runs);
}
