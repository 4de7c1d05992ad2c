/* swarf-offscreen.h: a GL context and a framebuffer that need no display. GL is loaded only when one is made. */
#pragma once

#include <gio/gio.h>

typedef enum {
  SWARF_GL_ANY,
  SWARF_GL_DESKTOP,  /* OpenGL 3.3. */
  SWARF_GL_EMBEDDED, /* OpenGL ES 3.0. */
} SwarfGlKind;

typedef struct _SwarfOffscreen SwarfOffscreen;

/* Leaves the context current and the framebuffer bound. Fails with a G_IO_ERROR that says what is missing. */
SwarfOffscreen *swarf_offscreen_new (SwarfGlKind kind, int width_px, int height_px, GError **error);
void swarf_offscreen_free (SwarfOffscreen *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfOffscreen, swarf_offscreen_free)

/* Writes what has been drawn. Replaces the file atomically. */
gboolean swarf_offscreen_save_png (SwarfOffscreen *self, const char *path, GError **error);
