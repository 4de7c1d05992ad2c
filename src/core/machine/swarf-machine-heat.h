/* swarf-machine-heat.h: the part of the machine that runs a printer's heaters and fan. */
#pragma once

#include "core/machine/swarf-machine.h"
#include "core/machine/swarf-scribe.h"

typedef struct {
  double uncontrolled_s, unsampled_s; /* Since the last step of the control, and the last sample. */
  double phase_s;                     /* In the period of the switched outputs. */
  SwarfScribe *scribe;                /* NULL until something is logged. */
  double logged_s;                    /* Since the log's last heading. */
  gboolean is_logging, has_told_of_log;
} SwarfHeatWatch;

gboolean swarf_machine_on_heat (SwarfMachine *self, SwarfRequest *request, GError **error);
/* Forgets all, as the device goes. */
void swarf_machine_close_heat (SwarfMachine *self);
