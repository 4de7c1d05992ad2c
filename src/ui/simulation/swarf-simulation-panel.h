/* swarf-simulation-panel.h: holds the toolpath view, and frames it with the banner and the controls of the simulation
 * while that is open. Property "view": that widget. Action "simulation-panel.details": the name of a page. */
#pragma once

#include "ui/simulation/swarf-simulation.h"

#define SWARF_TYPE_SIMULATION_PANEL (swarf_simulation_panel_get_type ())
G_DECLARE_FINAL_TYPE (SwarfSimulationPanel, swarf_simulation_panel, SWARF, SIMULATION_PANEL, GtkBox)

/* Once, when it is in its window. It gives the window the action group "simulation". */
void swarf_simulation_panel_attach (SwarfSimulationPanel *self, SwarfStation *station, SwarfDocument *document,
                                    SwarfMachineActions *actions);
SwarfSimulation *swarf_simulation_panel_get_simulation (SwarfSimulationPanel *self);
