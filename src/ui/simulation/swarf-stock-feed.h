/* swarf-stock-feed.h: keeps a surface of the stock up with a place on the path, asking the carver no more often than is
 * worth drawing. All zeros to begin with. */
#pragma once

#include "ui/simulation/swarf-inspector.h"

typedef struct {
  SwarfSurface *surface; /* The newest, or NULL. */

  /* Private. */
  SwarfOutturn *outturn;
  double asked_vertex;
  gint64 asked_us;
} SwarfStockFeed;

/* Call it often. An infinite `vertex` is the finished part. */
void swarf_stock_feed_follow (SwarfStockFeed *self, SwarfInspector *inspector, double vertex, gint64 period_us);
/* For when the carver has been given a new preview, and so has forgotten what was asked. */
void swarf_stock_feed_ask_again (SwarfStockFeed *self);
void swarf_stock_feed_clear (SwarfStockFeed *self);
