/* swarf-task-panel.h: offers the card's tasks, and shows the last answer. It acts through the "machine" actions. */
#pragma once

#include <adwaita.h>

#include "ui/control/swarf-station.h"

#define SWARF_TYPE_TASK_PANEL (swarf_task_panel_get_type ())
G_DECLARE_FINAL_TYPE (SwarfTaskPanel, swarf_task_panel, SWARF, TASK_PANEL, AdwBin)

void swarf_task_panel_show (SwarfTaskPanel *self, SwarfStation *station);
