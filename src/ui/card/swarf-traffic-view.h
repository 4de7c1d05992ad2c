/* swarf-traffic-view.h: the latest messages to and from the card, as plain text. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-traffic.h"

#define SWARF_TRAFFIC_VIEW_MAX_LINES 500

#define SWARF_TYPE_TRAFFIC_VIEW (swarf_traffic_view_get_type ())
G_DECLARE_FINAL_TYPE (SwarfTrafficView, swarf_traffic_view, SWARF, TRAFFIC_VIEW, AdwBin)

/* Adds what is new, unless the operator has paused it. Always the same traffic. */
void swarf_traffic_view_show (SwarfTrafficView *self, SwarfTraffic *traffic);
