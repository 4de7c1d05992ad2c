/* swarf-feed-panel.h: the calculator of spindle speed, feed and chip load. It changes nothing on the machine. */
#pragma once

#include "ui/pages/swarf-page.h"

#define SWARF_TYPE_FEED_PANEL (swarf_feed_panel_get_type ())
G_DECLARE_FINAL_TYPE (SwarfFeedPanel, swarf_feed_panel, SWARF, FEED_PANEL, GtkGrid)

gboolean swarf_feed_panel_is_used (const SwarfProfile *profile);
