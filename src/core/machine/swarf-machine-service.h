/* swarf-machine-service.h: counts a machine's work, reminds of its service and runs its oil pump. */
#pragma once

#include "core/machine/swarf-machine.h"

typedef struct {
  SwarfLogbook *logbook; /* Or NULL. */
  gboolean had_job;      /* In the last tick. */
  SwarfPoint counted;    /* The distance is counted up to here. */
} SwarfServiceWatch;

/* On connecting. Takes over the logbook, which may be NULL. */
void swarf_machine_open_logbook (SwarfMachine *self, SwarfLogbook *logbook);
gboolean swarf_machine_on_service (SwarfMachine *self, SwarfRequest *request, GError **error);
