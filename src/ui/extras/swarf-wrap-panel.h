/* swarf-wrap-panel.h: the steps that wrap Y round A, and the gauge of the wrap and the clamp. */
#pragma once

#include "ui/pages/swarf-page.h"

#define SWARF_TYPE_WRAP_PANEL (swarf_wrap_panel_get_type ())
G_DECLARE_FINAL_TYPE (SwarfWrapPanel, swarf_wrap_panel, SWARF, WRAP_PANEL, GtkGrid)

gboolean swarf_wrap_panel_is_used (const SwarfProfile *profile);
char *swarf_wrap_panel_dup_gauge (const SwarfStatus *status, gboolean *needs_attention);
char *swarf_wrap_panel_dup_clamp_gauge (const SwarfStatus *status, gboolean *needs_attention);
