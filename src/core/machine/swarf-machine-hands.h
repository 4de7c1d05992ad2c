/* swarf-machine-hands.h: the parts of the machine that its operator works by hand. Only the machine's own files use
 * this. The handlers take a request that the state accepts; the ticks follow the device's poll. */
#pragma once

#include "core/machine/swarf-jog.h"
#include "core/machine/swarf-machine.h"

typedef gboolean SwarfHandler (SwarfMachine *self, SwarfRequest *request, GError **error);

/* swarf-machine-jogs.c */

/* A jog has one owner, so that no two controls add up or fight. */
typedef enum {
  SWARF_JOG_BY_WINDOW,
  SWARF_JOG_BY_PANEL,
  SWARF_JOG_BY_WHEEL,
  SWARF_JOG_TO_SHIFT,
  SWARF_JOG_ONE_MOTOR,
} SwarfJogOwner;

SwarfHandler swarf_machine_on_jog, swarf_machine_on_jog_step, swarf_machine_on_jog_end, swarf_machine_on_shift,
    swarf_machine_on_clear_shift, swarf_machine_on_motor_step, swarf_machine_on_tool_area_guard;
/* The jog under way or a new one; NULL if the machine may not jog now, or another owner has it. */
SwarfJog *swarf_machine_claim_jog (SwarfMachine *self, SwarfJogOwner owner, GError **error);
gboolean swarf_machine_jogs_for (const SwarfMachine *self, SwarfJogOwner owner);
/* As a jog ends, however it does. */
void swarf_machine_settle_jog (SwarfMachine *self);

/* swarf-machine-power.c */

typedef struct {
  guint excused_motors; /* Their switches closed while that was no fault, and have not been clear since. */
  gint64 closed_us[SWARF_N_MOTORS];
} SwarfSwitchWatch;

SwarfHandler swarf_machine_on_switch_on, swarf_machine_on_switch_off, swarf_machine_on_drives, swarf_machine_on_output;
void swarf_machine_tick_power (SwarfMachine *self);
/* The cause of an alarm, if a home switch that the profile makes an emergency stop has closed. */
char *swarf_machine_watch_switches (SwarfMachine *self);

/* swarf-machine-handwheel.c */

typedef struct {
  gint64 count;
  gint64 deaf_until_us, turned_us;
  double feed_percent; /* Turned, but less than a whole one. */
  gboolean has_warned; /* Once is enough while the turning lasts. */
} SwarfWheelWatch;

SwarfHandler swarf_machine_on_handwheel, swarf_machine_on_handwheel_gear, swarf_machine_on_handwheel_mode;
/* For a new profile. */
void swarf_machine_reset_handwheel (SwarfMachine *self);
void swarf_machine_disarm_handwheel (SwarfMachine *self);
void swarf_machine_tick_handwheel (SwarfMachine *self);

/* swarf-machine-panel.c */

/* The bits of `keys` in SwarfInputs, and then the Run and Pause inputs. */
#define SWARF_N_CONTACTS (2 * SWARF_N_AXES + SWARF_N_PANEL_BUTTONS + 2)

typedef struct {
  guint down, jogging; /* A bit for each contact. */
  gint64 fresh_from_us[SWARF_N_CONTACTS];
  guint n_run_presses;
  gint64 run_until_us;
} SwarfPanelWatch;

void swarf_machine_tick_panel (SwarfMachine *self);
/* As the device becomes ready. Says which of the switches and buttons in the profile it cannot read. */
void swarf_machine_open_panel (SwarfMachine *self);
