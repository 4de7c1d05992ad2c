#include "gl/swarf-painter.h"

#include <epoxy/gl.h>
#include <glib/gi18n-lib.h>

#include "swarf-gl-resources.h"

#define MIN_SHADED_DEPTH_MM 0.01F

/* As numbered in stroke.vert. */
enum {
  ATTRIBUTE_START,
  ATTRIBUTE_END,
  ATTRIBUTE_IS_RAPID,
  N_ATTRIBUTES,
};

struct _SwarfPainter {
  GLuint program, vertex_array, path_buffer, line_buffer;
  GLint colours_uniform, shapes_uniform, shade_uniform;
  float top_mm, depth_mm; /* Of the path's feeds. */
  float scale;
};

static gboolean check_version (GError **error) {
  if (epoxy_gl_version () >= (epoxy_is_desktop_gl () ? 33 : 30))
    return TRUE;
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
               _ ("OpenGL 3.3 or OpenGL ES 3.0 is needed, but the graphics driver offers %s"),
               (const char *)glGetString (GL_VERSION));
  return FALSE;
}

static gboolean fail_with_log (GError **error, const char *log) {
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED, _ ("The graphics driver refused a shader: %s"), log);
  return FALSE;
}

static gboolean attach_shader (GLuint program, GLenum kind, const char *resource, GError **error) {
  g_autoptr (GBytes) body =
      g_resource_lookup_data (swarf_gl_get_resource (), resource, G_RESOURCE_LOOKUP_FLAGS_NONE, error);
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

static gboolean build_program (GLuint program, GError **error) {
  GLint linked = GL_FALSE;
  char log[512] = "";

  if (!attach_shader (program, GL_VERTEX_SHADER, "/org/swarfcnc/Swarf/gl/stroke.vert", error) ||
      !attach_shader (program, GL_FRAGMENT_SHADER, "/org/swarfcnc/Swarf/gl/stroke.frag", error))
    return FALSE;
  glLinkProgram (program);
  glGetProgramiv (program, GL_LINK_STATUS, &linked);
  glGetProgramInfoLog (program, sizeof log, NULL, log);
  return linked || fail_with_log (error, log);
}

SwarfPainter *swarf_painter_new (GError **error) {
  if (!check_version (error))
    return NULL;

  g_autoptr (SwarfPainter) self = g_new0 (SwarfPainter, 1);
  self->program = glCreateProgram ();
  if (!build_program (self->program, error))
    return NULL;
  self->colours_uniform = glGetUniformLocation (self->program, "colours");
  self->shapes_uniform = glGetUniformLocation (self->program, "shapes");
  self->shade_uniform = glGetUniformLocation (self->program, "shade");

  glGenBuffers (1, &self->path_buffer);
  glGenBuffers (1, &self->line_buffer);
  glGenVertexArrays (1, &self->vertex_array);
  glBindVertexArray (self->vertex_array);
  for (GLuint attribute = 0; attribute < N_ATTRIBUTES; attribute++) {
    glEnableVertexAttribArray (attribute);
    glVertexAttribDivisor (attribute, 1);
  }
  return g_steal_pointer (&self);
}

void swarf_painter_free (SwarfPainter *self) {
  glDeleteVertexArrays (1, &self->vertex_array);
  glDeleteBuffers (1, &self->line_buffer);
  glDeleteBuffers (1, &self->path_buffer);
  glDeleteProgram (self->program);
  g_free (self);
}

/* Only the ends of feeds count: a plunge starts far above the part. */
static void measure_depth (SwarfPainter *self, const GArray *path) {
  float top_mm = -G_MAXFLOAT;
  float bottom_mm = G_MAXFLOAT;

  for (guint i = 1; path != NULL && i < path->len; i++) {
    const SwarfVertex *vertex = &g_array_index (path, SwarfVertex, i);
    if (vertex->is_rapid)
      continue;
    top_mm = MAX (top_mm, vertex->position_mm[SWARF_AXIS_Z]);
    bottom_mm = MIN (bottom_mm, vertex->position_mm[SWARF_AXIS_Z]);
  }
  self->top_mm = top_mm >= bottom_mm ? top_mm : 0.0F;
  self->depth_mm = top_mm > bottom_mm ? top_mm - bottom_mm : 0.0F;
}

void swarf_painter_load_path (SwarfPainter *self, const GArray *path) {
  measure_depth (self, path);
  glBindBuffer (GL_ARRAY_BUFFER, self->path_buffer);
  if (path == NULL)
    glBufferData (GL_ARRAY_BUFFER, 0, NULL, GL_STATIC_DRAW);
  else
    glBufferData (GL_ARRAY_BUFFER, (GLsizeiptr)(path->len * sizeof (SwarfVertex)), path->data, GL_STATIC_DRAW);
}

void swarf_painter_begin (SwarfPainter *self, const SwarfCamera *camera, int scale) {
  GLsizei width = (GLsizei)camera->width_px * scale;
  GLsizei height = (GLsizei)camera->height_px * scale;
  mat4 to_clip;

  self->scale = (float)scale;
  swarf_camera_get_matrix (camera, to_clip);
  glViewport (0, 0, width, height);
  glDisable (GL_CULL_FACE);
  glDisable (GL_DEPTH_TEST);
  glDisable (GL_SCISSOR_TEST);
  glEnable (GL_BLEND);
  glBlendFuncSeparate (GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  glUseProgram (self->program);
  glBindVertexArray (self->vertex_array);
  glUniformMatrix4fv (glGetUniformLocation (self->program, "to_clip"), 1, GL_FALSE, to_clip[0]);
  glUniform2f (glGetUniformLocation (self->program, "half_size_px"), (float)width / 2.0F, (float)height / 2.0F);
}

static void describe_pen (const SwarfPainter *self, const SwarfPen *pen, vec4 colour, vec4 shape) {
  swarf_colour_unpack (pen->rgba, colour);
  shape[0] = self->scale * pen->width_px / 2.0F;
  shape[1] = pen->end_width_px > 0.0F ? self->scale * pen->end_width_px / 2.0F : shape[0];
  shape[2] = self->scale * pen->dash_px;
  shape[3] = pen->snaps ? 1.0F : 0.0F;
}

/* One instance of a rectangle for each segment. Both its ends are read from the bound buffer, a vertex apart. */
static void stroke (SwarfPainter *self, const SwarfPathPens *pens, guint first, guint n_segments, guint step) {
  GLsizei stride = (GLsizei)(step * sizeof (SwarfVertex));
  gsize start = first * sizeof (SwarfVertex);
  gsize end = start + sizeof (SwarfVertex);
  vec4 colours[2], shapes[2];

  describe_pen (self, &pens->feed, colours[0], shapes[0]);
  describe_pen (self, &pens->rapid, colours[1], shapes[1]);
  glUniform4fv (self->colours_uniform, 2, colours[0]);
  glUniform4fv (self->shapes_uniform, 2, shapes[0]);
  glUniform2f (self->shade_uniform, self->top_mm, pens->shade / MAX (self->depth_mm, MIN_SHADED_DEPTH_MM));
  glVertexAttribPointer (ATTRIBUTE_START, 3, GL_FLOAT, GL_FALSE, stride,
                         GSIZE_TO_POINTER (start + offsetof (SwarfVertex, position_mm)));
  glVertexAttribPointer (ATTRIBUTE_END, 3, GL_FLOAT, GL_FALSE, stride,
                         GSIZE_TO_POINTER (end + offsetof (SwarfVertex, position_mm)));
  glVertexAttribIPointer (ATTRIBUTE_IS_RAPID, 1, GL_UNSIGNED_INT, stride,
                          GSIZE_TO_POINTER (end + offsetof (SwarfVertex, line) + sizeof (guint32)));
  glDrawArraysInstanced (GL_TRIANGLE_STRIP, 0, 4, (GLsizei)n_segments);
}

void swarf_painter_stroke_path (SwarfPainter *self, const SwarfPathPens *pens, guint first, guint end, guint step) {
  g_return_if_fail (step >= 1 && step <= SWARF_PAINTER_MAX_STEP);
  if (first >= end)
    return;
  glBindBuffer (GL_ARRAY_BUFFER, self->path_buffer);
  stroke (self, pens, first, (end - first + step - 1) / step, step);
}

void swarf_painter_stroke_line (SwarfPainter *self, const SwarfPen *pen, const vec3 start_mm, const vec3 end_mm) {
  const SwarfVertex ends[] = { { .position_mm = { start_mm[0], start_mm[1], start_mm[2] } },
                               { .position_mm = { end_mm[0], end_mm[1], end_mm[2] } } };

  glBindBuffer (GL_ARRAY_BUFFER, self->line_buffer);
  glBufferData (GL_ARRAY_BUFFER, sizeof ends, ends, GL_STREAM_DRAW);
  stroke (self, &(SwarfPathPens){ .feed = *pen }, 0, 1, 1);
}
