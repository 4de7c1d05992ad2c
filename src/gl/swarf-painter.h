/* swarf-painter.h: strokes smooth lines of any width, solid or dashed; the last is on top.
 * Every call needs the GL context in which the painter was made to be current. */
#pragma once

#include "gl/swarf-camera.h"
#include "gl/swarf-palette.h"

typedef struct _SwarfPainter SwarfPainter;

/* Fails with a G_IO_ERROR if the context is older than OpenGL 3.3 or OpenGL ES 3.0. */
SwarfPainter *swarf_painter_new (GError **error);
void swarf_painter_free (SwarfPainter *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfPainter, swarf_painter_free)

/* Sets up the viewport and all other GL state for the calls below. */
void swarf_painter_begin (SwarfPainter *self, const SwarfCamera *camera, int scale);
/* For lines that are tested against a depth buffer, until the next swarf_painter_begin (). A point's depth is its dot
 * product with the first three of `depth_plane`, plus the fourth. */
void swarf_painter_set_depth (SwarfPainter *self, const vec4 depth_plane, float opacity);
void swarf_painter_stroke_line (SwarfPainter *self, const SwarfPen *pen, const vec3 start_mm, const vec3 end_mm);

/* The next two are quicker for many, but may paint nothing before swarf_painter_flush (). */
/* The colour goes from the pen's to `end_rgba`. Returns its length in the picture, in the screen's own pixels, or less
 * than 0 if it is outside. */
float swarf_painter_queue_line (SwarfPainter *self, const SwarfPen *pen, guint32 end_rgba, const vec3 start_mm,
                                const vec3 end_mm);
/* Fills the triangles of corners 0, 1, 2 and 1, 2, 3. */
void swarf_painter_queue_quad (SwarfPainter *self, vec3 corners_mm[4], const guint32 colours[4]);
void swarf_painter_flush (SwarfPainter *self);
