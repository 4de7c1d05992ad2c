#include "ui/simulation/swarf-stock-feed.h"

#include <math.h>

void swarf_stock_feed_ask_again (SwarfStockFeed *self) {
  self->asked_vertex = NAN;
}

void swarf_stock_feed_clear (SwarfStockFeed *self) {
  g_clear_pointer (&self->surface, swarf_surface_unref);
  g_clear_pointer (&self->outturn, swarf_outturn_unref);
}

void swarf_stock_feed_follow (SwarfStockFeed *self, SwarfInspector *inspector, double vertex, gint64 period_us) {
  swarf_inspector_look_closely (inspector);
  SwarfOutturn *outturn = swarf_inspector_get_outturn (inspector);
  SwarfCarver *carver = swarf_inspector_get_carver (inspector);
  if (outturn != self->outturn) {
    swarf_stock_feed_clear (self);
    swarf_stock_feed_ask_again (self);
    self->outturn = outturn != NULL ? swarf_outturn_ref (outturn) : NULL;
  }
  if (outturn == NULL || outturn->finished == NULL)
    return;

  g_autoptr (SwarfSurface) answer = swarf_carver_pop_surface (carver);
  SwarfSurface *newest = isinf (vertex) ? outturn->finished : answer;
  if (newest != NULL && newest != self->surface) {
    g_clear_pointer (&self->surface, swarf_surface_unref);
    self->surface = swarf_surface_ref (newest);
  }
  gint64 now_us = g_get_monotonic_time ();
  if (isinf (vertex)) {
    self->asked_vertex = vertex;
  } else if (vertex != self->asked_vertex && now_us - self->asked_us >= period_us) {
    swarf_carver_seek (carver, vertex);
    self->asked_vertex = vertex;
    self->asked_us = now_us;
  }
}
