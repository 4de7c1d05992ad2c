/* swarf-simulation.h: plays the open program in the toolpath view and the editor, with no machine. It sends no request,
 * and closes when the machine moves. Outside it, it keeps the view's stock and findings up with the real job.
 * As a GActionGroup it has the window's "simulation" actions. Signal "changed": there is something new to show. */
#pragma once

#include "core/preview/swarf-playhead.h"
#include "ui/control/swarf-machine-actions.h"
#include "ui/toolpath/swarf-toolpath-view.h"

#define SWARF_TYPE_SIMULATION (swarf_simulation_get_type ())
G_DECLARE_FINAL_TYPE (SwarfSimulation, swarf_simulation, SWARF, SIMULATION, GSimpleActionGroup)

#define SWARF_N_SIMULATION_SPEEDS 10
extern const guint swarf_simulation_speeds[SWARF_N_SIMULATION_SPEEDS];

/* A place that can be jumped to. */
typedef struct {
  guint vertex;
  int finding, fitting; /* One is an index into the inspector's findings or the timeline's fittings; the other is -1. */
} SwarfMilestone;

typedef struct {
  SwarfStation *station;
  SwarfDocument *document;
  SwarfInspector *inspector;
  gboolean is_open, is_playing;
  guint speed;            /* Times the real one. */
  SwarfPlayhead playhead; /* Its preview is NULL while the program has none. */
  GArray *milestones;     /* SwarfMilestone, in order. The array is replaced, never changed. */
  int milestone;          /* That the playhead was sent to, or -1. */
  SwarfSurface *surface;  /* In the view, or NULL. */
} SwarfSimulationState;

SwarfSimulation *swarf_simulation_new (SwarfStation *station, SwarfDocument *document, SwarfMachineActions *actions,
                                       SwarfToolpathView *view);
const SwarfSimulationState *swarf_simulation_get_state (SwarfSimulation *self);
