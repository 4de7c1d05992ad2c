/* swarf-markers.h: marks the places of the findings. Call this after swarf_painter_begin (). */
#pragma once

#include "gl/swarf-painter.h"
#include "gl/swarf-scene.h"

#define SWARF_MARKER_RGBA 0xE01B24FF

/* They are of the same size at every zoom, and in front of everything, for most lie inside the stock. */
void swarf_markers_paint (SwarfPainter *painter, const SwarfScene *scene);
