/* swarf-service.h: how much a machine has worked, and when it is next oiled and serviced. A plain value. */
#pragma once

#include "core/path/swarf-question.h"
#include "core/profile/swarf-service-settings.h"

/* Of jobs, not of jogs or typed lines. */
typedef struct {
  double time_s, distance_mm, n_finished;
} SwarfUsage;

typedef struct {
  SwarfUsage total, at_service;
  double unoiled_s; /* The time of jobs since the last stroke of the pump began. */
  double pumping_s; /* What is left of that stroke. */
} SwarfService;

gboolean swarf_service_is_due (const SwarfService *self, const SwarfServiceSettings *settings);
/* 0 for an item that is a deed. */
double swarf_service_read (const SwarfService *self, const SwarfServiceSettings *settings, SwarfServiceItem item);
/* Does nothing for an item that is no deed. */
void swarf_service_do (SwarfService *self, const SwarfServiceSettings *settings, SwarfServiceItem item);
