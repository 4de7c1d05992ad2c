/* swarf-stock-painter.h: paints the scene's stock into the framebuffer that is bound.
 * Every call needs the GL context in which the painter was made to be current.
 *
 * The stock is kept in a layer of its own. A new camera gets a draft of it at once; later frames replace that, a few
 * blocks each, with a fine mesh and smooth edges. A cut renews only the blocks that show it. */
#pragma once

#include "gl/swarf-painter.h"
#include "gl/swarf-scene.h"

typedef struct _SwarfStockPainter SwarfStockPainter;

/* Borrows `strokes`. Fails with a G_IO_ERROR. */
SwarfStockPainter *swarf_stock_painter_new (SwarfPainter *strokes, gboolean is_software, GError **error);
void swarf_stock_painter_free (SwarfStockPainter *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfStockPainter, swarf_stock_painter_free)

/* Call it over the finished backdrop. The stock hides the path there, and shows the moves that come after the
 * first `n_cut` segments over itself. Afterwards the GL state is as swarf_painter_begin () leaves it.
 * Returns FALSE if another frame would add detail. */
gboolean swarf_stock_painter_paint (SwarfStockPainter *self, const SwarfScene *scene, guint n_cut);
