/* swarf-gauge-bar.h: the gauges of swarf-extras.h, in one line. It is hidden while none has anything to say. */
#pragma once

#include <gtk/gtk.h>

#include "core/machine/swarf-status.h"

#define SWARF_TYPE_GAUGE_BAR (swarf_gauge_bar_get_type ())
G_DECLARE_FINAL_TYPE (SwarfGaugeBar, swarf_gauge_bar, SWARF, GAUGE_BAR, GtkBox)

void swarf_gauge_bar_show_status (SwarfGaugeBar *self, const SwarfStatus *status);
