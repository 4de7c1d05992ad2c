#include "gl/swarf-offscreen.h"

#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <gdk-pixbuf/gdk-pixbuf.h>
#include <glib/gi18n-lib.h>

struct _SwarfOffscreen {
  EGLDisplay display;
  EGLContext context;
  int width_px, height_px;
};

static const struct {
  SwarfGlKind kind;
  EGLenum api;
  EGLint attributes[5];
} apis[] = {
  { SWARF_GL_DESKTOP, EGL_OPENGL_API, { EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE } },
  { SWARF_GL_EMBEDDED, EGL_OPENGL_ES_API, { EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE } },
};

static gboolean fail (GError **error, const char *cause) {
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
               _ ("Cannot draw a picture: %s. Install Mesa's EGL library and its drivers."), cause);
  return FALSE;
}

static gboolean make_context (SwarfOffscreen *self, SwarfGlKind kind, GError **error) {
  /* Any call into a library that is missing would abort. */
  if (!epoxy_has_egl ())
    return fail (error, _ ("there is no EGL library"));
  if (epoxy_has_egl_extension (EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless"))
    self->display = eglGetPlatformDisplayEXT (EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
  if (self->display == EGL_NO_DISPLAY || !eglInitialize (self->display, NULL, NULL))
    return fail (error, _ ("no graphics driver works without a display"));
  for (gsize i = 0; i < G_N_ELEMENTS (apis) && self->context == EGL_NO_CONTEXT; i++)
    if ((kind == SWARF_GL_ANY || kind == apis[i].kind) && eglBindAPI (apis[i].api))
      self->context = eglCreateContext (self->display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, apis[i].attributes);
  if (self->context == EGL_NO_CONTEXT || !eglMakeCurrent (self->display, EGL_NO_SURFACE, EGL_NO_SURFACE, self->context))
    return fail (error, _ ("the graphics driver offers neither OpenGL 3.3 nor OpenGL ES 3.0"));
  return TRUE;
}

/* It goes with the context. */
static gboolean make_framebuffer (SwarfOffscreen *self, GError **error) {
  GLuint framebuffer, pixels;
  GLint max_texture_px = 0, max_buffer_px = 0;

  glGetIntegerv (GL_MAX_TEXTURE_SIZE, &max_texture_px);
  glGetIntegerv (GL_MAX_RENDERBUFFER_SIZE, &max_buffer_px);
  if (MAX (self->width_px, self->height_px) > MIN (max_texture_px, max_buffer_px)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                 _ ("The graphics driver cannot draw a picture wider or higher than %d pixels"),
                 MIN (max_texture_px, max_buffer_px));
    return FALSE;
  }
  glGenFramebuffers (1, &framebuffer);
  glGenRenderbuffers (1, &pixels);
  glBindFramebuffer (GL_FRAMEBUFFER, framebuffer);
  glBindRenderbuffer (GL_RENDERBUFFER, pixels);
  glRenderbufferStorage (GL_RENDERBUFFER, GL_RGBA8, self->width_px, self->height_px);
  glFramebufferRenderbuffer (GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, pixels);
  return TRUE;
}

SwarfOffscreen *swarf_offscreen_new (SwarfGlKind kind, int width_px, int height_px, GError **error) {
  g_autoptr (SwarfOffscreen) self = g_new (SwarfOffscreen, 1);

  *self = (SwarfOffscreen){ EGL_NO_DISPLAY, EGL_NO_CONTEXT, width_px, height_px };
  if (!make_context (self, kind, error) || !make_framebuffer (self, error))
    return NULL;
  return g_steal_pointer (&self);
}

/* The display stays open: it is shared by the whole process. */
void swarf_offscreen_free (SwarfOffscreen *self) {
  if (self->context != EGL_NO_CONTEXT) {
    eglMakeCurrent (self->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext (self->display, self->context);
  }
  g_free (self);
}

gboolean swarf_offscreen_save_png (SwarfOffscreen *self, const char *path, GError **error) {
  g_autoptr (GdkPixbuf) upturned = gdk_pixbuf_new (GDK_COLORSPACE_RGB, TRUE, 8, self->width_px, self->height_px);
  g_autoptr (GdkPixbuf) picture = NULL;
  g_autofree char *bytes = NULL;
  gsize n_bytes = 0;

  if (upturned != NULL) {
    glReadPixels (0, 0, self->width_px, self->height_px, GL_RGBA, GL_UNSIGNED_BYTE, gdk_pixbuf_get_pixels (upturned));
    picture = gdk_pixbuf_flip (upturned, FALSE);
  }
  if (picture == NULL || glGetError () != GL_NO_ERROR) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED,
                 _ ("The picture could not be drawn. There may be too little memory for its size."));
    return FALSE;
  }
  if (gdk_pixbuf_save_to_buffer (picture, &bytes, &n_bytes, "png", error, NULL) &&
      g_file_set_contents (path, bytes, (gssize)n_bytes, error))
    return TRUE;
  g_prefix_error (error, _ ("Cannot save the picture as “%s”: "), path);
  return FALSE;
}
