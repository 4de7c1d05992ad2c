/* swarf-service-panel.h: the counters of the machine's work, and its oil pump. */
#pragma once

#include "ui/pages/swarf-page.h"

#define SWARF_TYPE_SERVICE_PANEL (swarf_service_panel_get_type ())
G_DECLARE_FINAL_TYPE (SwarfServicePanel, swarf_service_panel, SWARF, SERVICE_PANEL, GtkGrid)

gboolean swarf_service_panel_is_used (const SwarfProfile *profile);
char *swarf_service_panel_dup_gauge (const SwarfStatus *status, gboolean *needs_attention);
