/* swarf-printer-panel.h: a printer's heaters and fan, with a plot of each heater's last minutes. */
#pragma once

#include "ui/pages/swarf-page.h"

#define SWARF_TYPE_PRINTER_PANEL (swarf_printer_panel_get_type ())
G_DECLARE_FINAL_TYPE (SwarfPrinterPanel, swarf_printer_panel, SWARF, PRINTER_PANEL, GtkBox)

gboolean swarf_printer_panel_is_used (const SwarfProfile *profile);
char *swarf_printer_panel_dup_gauge (const SwarfStatus *status, gboolean *needs_attention);
