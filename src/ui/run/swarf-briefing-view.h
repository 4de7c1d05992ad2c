/* swarf-briefing-view.h: the machine beside the job, the approach, and what stands in the way of the start. */
#pragma once

#include <adwaita.h>

#include "ui/run/swarf-restarter.h"

#define SWARF_TYPE_BRIEFING_VIEW (swarf_briefing_view_get_type ())
G_DECLARE_FINAL_TYPE (SwarfBriefingView, swarf_briefing_view, SWARF, BRIEFING_VIEW, AdwBin)

void swarf_briefing_view_show (SwarfBriefingView *self, SwarfRestarter *restarter);
