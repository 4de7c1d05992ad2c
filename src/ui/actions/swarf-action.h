/* swarf-action.h: one row of what an operator can ask of the machine by name. Each subject has a file with its own
 * rows, which swarf-machine-actions.h joins. */
#pragma once

#include "ui/run/swarf-restarter.h"
#include "ui/simulation/swarf-gate.h"

typedef struct {
  SwarfStation *station;
  SwarfDocument *document;
  SwarfRestarter *restarter;
  SwarfInspector *inspector;
  SwarfGate *gate;
} SwarfActionScope;

typedef struct {    /* NOLINT(clang-analyzer-optin.performance.Padding): the order is that in which rows read best. */
  const char *name; /* NULL ends a subject's rows. */
  SwarfRequestKind kind; /* The action is allowed only while the machine accepts this. */
  gboolean takes_argument;
  /* Completes the request; NULL if its kind is all there is to it. */
  gboolean (*fill) (const SwarfActionScope *scope, const char *argument, SwarfRequest *request, GError **error);
  gboolean may_take_argument; /* From a script. A button gives none. */
  /* In place of sending the request. */
  gboolean (*perform) (const SwarfActionScope *scope, const char *argument, GError **error);
  /* What else must be so. It is asked at every snapshot, to enable the action. May be NULL. */
  gboolean (*check) (const SwarfActionScope *scope, GError **error);
  /* In place of `fill`, where a snapshot is all that it needs. */
  gboolean (*read) (SwarfRequest *request, const SwarfStatus *status, const char *argument, GError **error);
  /* Of a switch, which menus show with a tick. */
  gboolean (*is_on) (const SwarfActionScope *scope);
  /* For a script, once the machine has taken the request: whether its effect is complete, or has failed with an error.
   */
  gboolean (*is_done) (const SwarfActionScope *scope, GError **error);
  gboolean starts_job; /* It must pass the gate, and may take its arguments. */
} SwarfAction;

extern const SwarfAction swarf_job_actions[];
extern const SwarfAction swarf_finding_actions[];
extern const SwarfAction swarf_option_actions[];
extern const SwarfAction swarf_restart_actions[];
extern const SwarfAction swarf_position_actions[];
extern const SwarfAction swarf_probe_actions[];
extern const SwarfAction swarf_setup_actions[];
extern const SwarfAction swarf_power_actions[];
extern const SwarfAction swarf_hand_actions[];
extern const SwarfAction swarf_output_actions[];
extern const SwarfAction swarf_printer_actions[];
extern const SwarfAction swarf_drape_actions[];
extern const SwarfAction swarf_shop_actions[];
extern const SwarfAction swarf_card_actions[];

/* For `check`: no job may start while the loss of the stored offsets has not been accepted. */
gboolean swarf_action_check_offsets (const SwarfActionScope *scope, GError **error);
/* For `is_done`: a job or a typed line has passed the machine's own check. */
gboolean swarf_action_has_begun (const SwarfActionScope *scope, GError **error);
/* "on" or "off" */
gboolean swarf_action_read_switch (const char *text, gboolean *is_on, GError **error);
/* "X12.5", for an axis that the machine has. */
gboolean swarf_action_read_axis_word (const SwarfActionScope *scope, const char *text, SwarfAxis *axis, double *value,
                                      GError **error);
