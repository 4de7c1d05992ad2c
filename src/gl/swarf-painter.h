/* swarf-painter.h: strokes smooth lines of any width, solid or dashed; the last is on top.
 * Every call needs the GL context in which the painter was made to be current. */
#pragma once

#include "core/preview/swarf-preview.h"
#include "gl/swarf-camera.h"
#include "gl/swarf-palette.h"

/* GL promises attribute strides up to 2048 bytes. */
#define SWARF_PAINTER_MAX_STEP ((guint)(2048 / sizeof (SwarfVertex)))

typedef struct _SwarfPainter SwarfPainter;

/* Fails with a G_IO_ERROR if the context is older than OpenGL 3.3 or OpenGL ES 3.0. */
SwarfPainter *swarf_painter_new (GError **error);
void swarf_painter_free (SwarfPainter *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfPainter, swarf_painter_free)

/* Copies the SwarfVertex of a path to the GPU, in place of the last. NULL: none. */
void swarf_painter_load_path (SwarfPainter *self, const GArray *path);
/* Sets up the viewport and all other GL state for the calls below. */
void swarf_painter_begin (SwarfPainter *self, const SwarfCamera *camera, int scale);
/* Strokes the path's segments `first`, `first + step` and so on, below `end`. Segment i joins vertices i and i + 1. */
void swarf_painter_stroke_path (SwarfPainter *self, const SwarfPathPens *pens, guint first, guint end, guint step);
void swarf_painter_stroke_line (SwarfPainter *self, const SwarfPen *pen, const vec3 start_mm, const vec3 end_mm);
