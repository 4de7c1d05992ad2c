/* swarf-simulation-details.h: the popover with the list of findings, the stock and the summary of the tools. */
#pragma once

#include "ui/simulation/swarf-simulation.h"

#define SWARF_TYPE_SIMULATION_DETAILS (swarf_simulation_details_get_type ())
G_DECLARE_FINAL_TYPE (SwarfSimulationDetails, swarf_simulation_details, SWARF, SIMULATION_DETAILS, GtkPopover)

/* It keeps the pointer, and does no work while it is hidden. */
void swarf_simulation_details_show (SwarfSimulationDetails *self, const SwarfSimulationState *state);
/* At "findings", "stock" or "tools". */
void swarf_simulation_details_open (SwarfSimulationDetails *self, const char *page);
