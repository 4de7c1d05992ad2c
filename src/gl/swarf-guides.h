/* swarf-guides.h: paints what surrounds the path. Call these after swarf_painter_begin (). */
#pragma once

#include "gl/swarf-painter.h"
#include "gl/swarf-scene.h"

void swarf_guides_paint_grid (SwarfPainter *painter, const SwarfScene *scene);
void swarf_guides_paint_travel (SwarfPainter *painter, const SwarfScene *scene);
void swarf_guides_paint_dimensions (SwarfPainter *painter, const SwarfScene *scene);
/* A marker, of the same size at every zoom. */
void swarf_guides_paint_origin (SwarfPainter *painter, const SwarfScene *scene);
