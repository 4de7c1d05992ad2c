/* swarf-simulation-private.h: what the simulation shares with its actions. */
#pragma once

#include "ui/simulation/swarf-simulation.h"
#include "ui/simulation/swarf-stock-feed.h"

#define SWARF_SHOW_STOCK_KEY "show-stock"

struct _SwarfSimulation {
  GSimpleActionGroup parent_instance;
  SwarfSimulationState state;
  SwarfGate *gate;
  SwarfToolpathView *view;
  SwarfPreview *preview; /* The playhead's, as is the timeline. */
  SwarfTimeline *timeline;
  GArray *findings; /* That the milestones were made from. */
  gint64 played_until_us;
  gboolean is_edited; /* Since the playhead was last moved. The editor then stays with the cursor. */

  gboolean shows_stock; /* Outside the simulation. */
  gboolean keeps_stock; /* The same for this program only, since the machine took the view over. */
  SwarfPlayhead machine;
  SwarfStockFeed feed;
};

gboolean swarf_simulation_can_open (SwarfSimulation *self);
void swarf_simulation_set_open (SwarfSimulation *self, gboolean is_open);
/* Pauses there. */
void swarf_simulation_go_to_milestone (SwarfSimulation *self, int index);
/* After any change. */
void swarf_simulation_show (SwarfSimulation *self);

void swarf_simulation_add_actions (SwarfSimulation *self);
void swarf_simulation_enable_actions (SwarfSimulation *self);
