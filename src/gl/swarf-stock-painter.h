/* swarf-stock-painter.h: paints the scene's stock into the framebuffer that is bound.
 * Every call needs the GL context in which the painter was made to be current. */
#pragma once

#include "gl/swarf-painter.h"
#include "gl/swarf-scene.h"

typedef struct _SwarfStockPainter SwarfStockPainter;

SwarfStockPainter *swarf_stock_painter_new (SwarfPainter *strokes, gboolean is_software);
void swarf_stock_painter_free (SwarfStockPainter *self);

/* Call it over the finished backdrop. Afterwards the GL state is as swarf_painter_begin () leaves it.
 * Returns FALSE if another frame would add detail. */
gboolean swarf_stock_painter_paint (SwarfStockPainter *self, const SwarfScene *scene);
