#include "core/machine/swarf-service.h"

#define SECONDS_PER_HOUR 3600.0
#define MM_PER_METRE 1000.0
#define SOON_S 5.0

gboolean swarf_service_is_due (const SwarfService *self, const SwarfServiceSettings *settings) {
  return (settings->interval_h > 0 &&
          swarf_service_read (self, settings, SWARF_SERVICE_HOURS_SINCE) >= settings->interval_h) ||
         (settings->interval_m > 0 &&
          swarf_service_read (self, settings, SWARF_SERVICE_METRES_SINCE) >= settings->interval_m);
}

double swarf_service_read (const SwarfService *self, const SwarfServiceSettings *settings, SwarfServiceItem item) {
  const double values[SWARF_SERVICE_DONE + 1] = {
    [SWARF_SERVICE_HOURS_SINCE] = (self->total.time_s - self->at_service.time_s) / SECONDS_PER_HOUR,
    [SWARF_SERVICE_HOURS] = self->total.time_s / SECONDS_PER_HOUR,
    [SWARF_SERVICE_METRES_SINCE] = (self->total.distance_mm - self->at_service.distance_mm) / MM_PER_METRE,
    [SWARF_SERVICE_METRES] = self->total.distance_mm / MM_PER_METRE,
    [SWARF_SERVICE_JOBS_SINCE] = self->total.n_finished - self->at_service.n_finished,
    [SWARF_SERVICE_JOBS] = self->total.n_finished,
    [SWARF_SERVICE_PUMP_WAIT] = MAX (settings->pump_interval_s - self->unoiled_s, 0.0),
  };
  return values[item];
}

void swarf_service_do (SwarfService *self, const SwarfServiceSettings *settings, SwarfServiceItem item) {
  if (item == SWARF_SERVICE_DONE) {
    self->at_service = self->total;
  } else if (item == SWARF_SERVICE_PUMP_SOON) {
    self->unoiled_s = settings->pump_interval_s - SOON_S;
  } else if (item == SWARF_SERVICE_PUMP_NOW) {
    self->unoiled_s = 0.0;
    self->pumping_s = settings->pump_pulse_s;
  }
}
