/* swarf-map-panel.h: probes, plots, loads, saves and switches the height map. */
#pragma once

#include "ui/pages/swarf-page.h"

#define SWARF_TYPE_MAP_PANEL (swarf_map_panel_get_type ())
G_DECLARE_FINAL_TYPE (SwarfMapPanel, swarf_map_panel, SWARF, MAP_PANEL, GtkBox)

gboolean swarf_map_panel_is_used (const SwarfProfile *profile);
char *swarf_map_panel_dup_gauge (const SwarfStatus *status, gboolean *needs_attention);
