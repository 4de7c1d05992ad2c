/* swarf-machine-private.h: what the machine's files share. swarf-machine.c ticks it, and swarf-machine-requests.c takes
 * its requests. */
#pragma once

#include "core/machine/swarf-homer.h"
#include "core/machine/swarf-jog.h"
#include "core/machine/swarf-machine.h"
#include "core/machine/swarf-run.h"

/* One of the card's tasks. */
typedef struct {
  char *id, *argument; /* NULL while there is none. */
  gboolean has_begun;
  SwarfSteps start;
} SwarfTask;

struct _SwarfMachine {
  SwarfStatus status;
  GQueue messages;
  gint64 now_us;

  SwarfRig *rig;
  gboolean is_ready;     /* The rig has connected, and has had no alarm since. */
  SwarfRig *closing_rig; /* It may hold the port, so the next rig waits for it. */
  gint64 closing_until_us;

  SwarfRun *run;
  SwarfModes typed_modes; /* As MDI left them before a job. */

  SwarfHomer *homer;
  SwarfTask task;

  SwarfJog *jog;
  guint press;
  gboolean has_press, press_is_live;
  gint64 lease_until_us;
};

void swarf_machine_post (SwarfMachine *self, SwarfSeverity severity, const char *format, ...) G_GNUC_PRINTF (3, 4);
void swarf_machine_update_status (SwarfMachine *self);
void swarf_machine_close_rig (SwarfMachine *self);
void swarf_machine_end_press (SwarfMachine *self);
