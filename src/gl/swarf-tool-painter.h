/* swarf-tool-painter.h: paints the scene's tool. Call this after swarf_painter_begin (). */
#pragma once

#include "gl/swarf-painter.h"
#include "gl/swarf-scene.h"

/* In its shape and size, or as a marker if those are unknown or too small to see. */
void swarf_tool_paint (SwarfPainter *painter, const SwarfScene *scene);
