/* swarf-vacuum-panel.h: the vacuum bed from above, with a button for each section. */
#pragma once

#include "ui/pages/swarf-page.h"

#define SWARF_TYPE_VACUUM_PANEL (swarf_vacuum_panel_get_type ())
G_DECLARE_FINAL_TYPE (SwarfVacuumPanel, swarf_vacuum_panel, SWARF, VACUUM_PANEL, GtkBox)

gboolean swarf_vacuum_panel_is_used (const SwarfProfile *profile);
char *swarf_vacuum_panel_dup_gauge (const SwarfStatus *status, gboolean *needs_attention);
