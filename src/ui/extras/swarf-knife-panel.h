/* swarf-knife-panel.h: switches the tangential knife, and shows what its commands have set. */
#pragma once

#include "ui/pages/swarf-page.h"

#define SWARF_TYPE_KNIFE_PANEL (swarf_knife_panel_get_type ())
G_DECLARE_FINAL_TYPE (SwarfKnifePanel, swarf_knife_panel, SWARF, KNIFE_PANEL, GtkBox)

gboolean swarf_knife_panel_is_used (const SwarfProfile *profile);
char *swarf_knife_panel_dup_gauge (const SwarfStatus *status, gboolean *needs_attention);
