#include "gl/swarf-shader.h"

#include <glib/gi18n-lib.h>

#include "swarf-gl-resources.h"

static gboolean fail_with_log (GError **error, const char *log) {
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED, _ ("The graphics driver refused a shader: %s"), log);
  return FALSE;
}

static gboolean attach_shader (GLuint program, GLenum kind, const char *name, GError **error) {
  g_autofree char *path =
      g_strdup_printf ("/org/swarfcnc/Swarf/gl/%s.%s", name, kind == GL_VERTEX_SHADER ? "vert" : "frag");
  g_autoptr (GBytes) body =
      g_resource_lookup_data (swarf_gl_get_resource (), path, G_RESOURCE_LOOKUP_FLAGS_NONE, error);
  if (body == NULL)
    return FALSE;

  const char *parts[] = { epoxy_is_desktop_gl () ? "#version 330 core\n" : "#version 300 es\nprecision highp float;\n",
                          g_bytes_get_data (body, NULL) };
  GLuint shader = glCreateShader (kind);
  GLint compiled = GL_FALSE;
  char log[512] = "";

  glShaderSource (shader, G_N_ELEMENTS (parts), parts, NULL);
  glCompileShader (shader);
  glGetShaderiv (shader, GL_COMPILE_STATUS, &compiled);
  glGetShaderInfoLog (shader, sizeof log, NULL, log);
  glAttachShader (program, shader);
  glDeleteShader (shader);
  return compiled || fail_with_log (error, log);
}

gboolean swarf_shader_build (GLuint program, const char *name, GError **error) {
  GLint linked = GL_FALSE;
  char log[512] = "";

  if (!attach_shader (program, GL_VERTEX_SHADER, name, error) ||
      !attach_shader (program, GL_FRAGMENT_SHADER, name, error))
    return FALSE;
  glLinkProgram (program);
  glGetProgramiv (program, GL_LINK_STATUS, &linked);
  glGetProgramInfoLog (program, sizeof log, NULL, log);
  return linked || fail_with_log (error, log);
}
