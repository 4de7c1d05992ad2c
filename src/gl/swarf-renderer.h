/* swarf-renderer.h: draws a scene into the framebuffer that is bound, with OpenGL 3.3 or OpenGL ES 3.0.
 * Every call needs the GL context in which the renderer was made to be current.
 *
 * The work of one frame is bounded, for the GPU may be software. The grid and the path are kept in a backdrop, so a
 * running job costs only what it has cut since the last frame; and a long path is sketched at a coarser level of
 * detail, until the exact picture has been made over several frames. */
#pragma once

#include "gl/swarf-scene.h"

typedef struct _SwarfRenderer SwarfRenderer;

/* Fails with a G_IO_ERROR if the context cannot do what is needed. */
SwarfRenderer *swarf_renderer_new (GError **error);
void swarf_renderer_free (SwarfRenderer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfRenderer, swarf_renderer_free)

/* The framebuffer is the camera's size times the scene's scale, and not multisampled.
 * Returns FALSE if the picture is not whole yet: draw it again for more. */
gboolean swarf_renderer_draw (SwarfRenderer *self, const SwarfScene *scene);
