/* swarf-machine-private.h: what the machine's files share. swarf-machine.c ticks it, and swarf-machine-requests.c takes
 * its requests. */
#pragma once

#include "core/machine/swarf-history.h"
#include "core/machine/swarf-homer.h"
#include "core/machine/swarf-machine-hands.h"
#include "core/machine/swarf-machine-heat.h"
#include "core/machine/swarf-machine-safety.h"
#include "core/machine/swarf-machine-service.h"
#include "core/machine/swarf-recess.h"

/* One of the card's tasks. */
typedef struct {
  char *id, *argument; /* NULL while there is none. */
  gboolean has_begun;
  SwarfSteps start;
} SwarfTask;

/* A subroutine of the macro file that runs for a button. */
typedef enum {
  SWARF_HOOK_NONE,
  SWARF_HOOK_HOMING,
  SWARF_HOOK_RESET,
} SwarfHook;

struct _SwarfMachine {
  SwarfStatus status;
  GQueue messages;
  SwarfHistory history;
  gint64 now_us;

  SwarfRig *rig;
  gboolean is_ready;     /* The rig has connected, and has had no alarm since that stopped it dead. */
  SwarfRig *closing_rig; /* It may hold the port, so the next rig waits for it. */
  gint64 closing_until_us;
  const char *braking_for; /* The alarm that follows once the machine stands, or NULL. */

  SwarfRun *run;
  SwarfJournal *journal;  /* Or NULL. */
  SwarfRecess *recess;    /* While that is set aside. */
  gboolean wants_lift;    /* It has been held, and the profile has habits for that. */
  gboolean is_parking;    /* `run` is the way to the park position at the end of a job. */
  SwarfHook hook;         /* That `run` is. */
  gboolean was_reset;     /* And the macro for that has yet to run. */
  SwarfModes typed_modes; /* As MDI left them before a job. */

  SwarfHomer *homer;
  SwarfTask task;

  SwarfJog *jog;
  SwarfJogOwner jog_owner;
  SwarfPoint jog_start;
  guint press;
  gboolean has_press, press_is_live;
  gint64 lease_until_us;
  SwarfSwitchWatch switch_watch;
  SwarfWheelWatch wheel_watch;
  SwarfPanelWatch panel_watch;
  SwarfHeatWatch heat_watch;
  SwarfServiceWatch service_watch;
};

void swarf_machine_post (SwarfMachine *self, SwarfSeverity severity, const char *format, ...) G_GNUC_PRINTF (3, 4);
/* A request that is not counted, because it comes from the machine's own buttons. */
void swarf_machine_take (SwarfMachine *self, const SwarfRequest *request);
void swarf_machine_update_status (SwarfMachine *self);
void swarf_machine_close_rig (SwarfMachine *self);
void swarf_machine_end_press (SwarfMachine *self);
/* Sets a held job aside, if there is one. Call it before the operator gets the machine. */
void swarf_machine_borrow (SwarfMachine *self);
/* From idle, trusted or not. It runs in the modes that a job starts in, and leaves those of MDI alone. */
void swarf_machine_run_hook (SwarfMachine *self, SwarfHook hook, SwarfSource *source);
/* The run that the operator's Hold, Resume and answers are for. */
SwarfRun *swarf_machine_get_active_run (const SwarfMachine *self);
/* The way to a park position, as a script for swarf_status_make_script (). */
GArray *swarf_machine_dup_parking (const SwarfMachine *self, SwarfPark park);
