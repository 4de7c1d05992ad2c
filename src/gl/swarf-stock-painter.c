#include "gl/swarf-stock-painter.h"

#include "gl/swarf-guides.h"

struct _SwarfStockPainter {
  SwarfPainter *strokes;
  gboolean is_software;
};

SwarfStockPainter *swarf_stock_painter_new (SwarfPainter *strokes, gboolean is_software) {
  SwarfStockPainter *self = g_new (SwarfStockPainter, 1);
  *self = (SwarfStockPainter){ strokes, is_software };
  return self;
}

void swarf_stock_painter_free (SwarfStockPainter *self) {
  g_free (self);
}

gboolean swarf_stock_painter_paint (SwarfStockPainter *self, const SwarfScene *scene) {
  SwarfScene outline = *scene;

  if (scene->surface == NULL)
    return TRUE;
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    outline.travel.min_mm[axis] = (float)scene->surface->blank.min_mm[axis];
    outline.travel.max_mm[axis] = (float)scene->surface->blank.max_mm[axis];
  }
  swarf_guides_paint_travel (self->strokes, &outline);
  return TRUE;
}
