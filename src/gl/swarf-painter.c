#include "gl/swarf-painter.h"

#include <cglm/cglm.h>
#include <epoxy/gl.h>
#include <glib/gi18n-lib.h>

#include "gl/swarf-shader.h"

#define MAX_QUADS 4096

/* The attributes of stroke.vert. */
typedef struct {
  float at_px[2], place_px[2];
  float shape[4];
  guint32 colour; /* Red is its first byte. */
  float depth;
} Corner;

struct _SwarfPainter {
  GLuint program, vertex_array, corner_buffer, index_buffer;
  SwarfProjection projection; /* To the screen's own pixels. */
  float scale;
  vec4 depth_plane;
  guint n_quads;
  Corner quads[MAX_QUADS][4];
};

static gboolean check_version (GError **error) {
  if (epoxy_gl_version () >= (epoxy_is_desktop_gl () ? 33 : 30))
    return TRUE;
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
               _ ("OpenGL 3.3 or OpenGL ES 3.0 is needed, but the graphics driver offers %s"),
               (const char *)glGetString (GL_VERSION));
  return FALSE;
}

static void make_buffers (SwarfPainter *self) {
  static const guint16 order[] = { 0, 1, 2, 2, 1, 3 };
  const gsize n_indices = MAX_QUADS * G_N_ELEMENTS (order);
  g_autofree guint16 *indices = g_new (guint16, n_indices);

  for (gsize i = 0; i < n_indices; i++)
    indices[i] = (guint16)(i / G_N_ELEMENTS (order) * 4 + order[i % G_N_ELEMENTS (order)]);
  glGenBuffers (1, &self->corner_buffer);
  glGenBuffers (1, &self->index_buffer);
  glGenVertexArrays (1, &self->vertex_array);
  glBindVertexArray (self->vertex_array);
  glBindBuffer (GL_ELEMENT_ARRAY_BUFFER, self->index_buffer);
  glBufferData (GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(n_indices * sizeof *indices), indices, GL_STATIC_DRAW);
  glBindBuffer (GL_ARRAY_BUFFER, self->corner_buffer);
  glVertexAttribPointer (0, 4, GL_FLOAT, GL_FALSE, sizeof (Corner), GSIZE_TO_POINTER (offsetof (Corner, at_px)));
  glVertexAttribPointer (1, 4, GL_FLOAT, GL_FALSE, sizeof (Corner), GSIZE_TO_POINTER (offsetof (Corner, shape)));
  glVertexAttribPointer (2, 4, GL_UNSIGNED_BYTE, GL_TRUE, sizeof (Corner),
                         GSIZE_TO_POINTER (offsetof (Corner, colour)));
  glVertexAttribPointer (3, 1, GL_FLOAT, GL_FALSE, sizeof (Corner), GSIZE_TO_POINTER (offsetof (Corner, depth)));
  for (GLuint attribute = 0; attribute < 4; attribute++)
    glEnableVertexAttribArray (attribute);
}

SwarfPainter *swarf_painter_new (GError **error) {
  if (!check_version (error))
    return NULL;

  g_autoptr (SwarfPainter) self = g_new0 (SwarfPainter, 1);
  self->program = glCreateProgram ();
  if (!swarf_shader_build (self->program, "stroke", error))
    return NULL;
  make_buffers (self);
  return g_steal_pointer (&self);
}

void swarf_painter_free (SwarfPainter *self) {
  glDeleteVertexArrays (1, &self->vertex_array);
  glDeleteBuffers (1, &self->corner_buffer);
  glDeleteBuffers (1, &self->index_buffer);
  glDeleteProgram (self->program);
  g_free (self);
}

void swarf_painter_begin (SwarfPainter *self, const SwarfCamera *camera, int scale) {
  GLsizei width = (GLsizei)camera->width_px * scale;
  GLsizei height = (GLsizei)camera->height_px * scale;

  self->scale = (float)scale;
  self->projection = swarf_camera_get_projection (camera);
  glm_vec3_scale (self->projection.right_px, self->scale, self->projection.right_px);
  glm_vec3_scale (self->projection.down_px, self->scale, self->projection.down_px);
  glm_vec2_copy ((vec2){ (float)width / 2.0F, (float)height / 2.0F }, self->projection.middle_px);
  glViewport (0, 0, width, height);
  glDisable (GL_CULL_FACE);
  glDisable (GL_DEPTH_TEST);
  glDisable (GL_SCISSOR_TEST);
  glEnable (GL_BLEND);
  glBlendFuncSeparate (GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  glUseProgram (self->program);
  glBindVertexArray (self->vertex_array);
  glUniform2f (glGetUniformLocation (self->program, "half_size_px"), (float)width / 2.0F, (float)height / 2.0F);
  swarf_painter_set_depth (self, GLM_VEC4_ZERO, 1.0F);
}

void swarf_painter_set_depth (SwarfPainter *self, const vec4 depth_plane, float opacity) {
  memcpy (self->depth_plane, depth_plane, sizeof self->depth_plane);
  glUniform1f (glGetUniformLocation (self->program, "opacity"), opacity);
}

/* Beyond -1 and 1 GL would clip the line away. */
static float find_depth (const SwarfPainter *self, const vec3 start_mm, const vec3 end_mm, float share) {
  float depth = self->depth_plane[3];

  for (int i = 0; i < 3; i++)
    depth += self->depth_plane[i] * (start_mm[i] + share * (end_mm[i] - start_mm[i]));
  return CLAMP (depth, -1.0F, 1.0F);
}

void swarf_painter_flush (SwarfPainter *self) {
  if (self->n_quads == 0)
    return;
  glBindBuffer (GL_ARRAY_BUFFER, self->corner_buffer);
  glBufferData (GL_ARRAY_BUFFER, (GLsizeiptr)(self->n_quads * sizeof self->quads[0]), self->quads, GL_STREAM_DRAW);
  glDrawElements (GL_TRIANGLES, (GLsizei)self->n_quads * 6, GL_UNSIGNED_SHORT, NULL);
  self->n_quads = 0;
}

static Corner *add_quad (SwarfPainter *self) {
  if (self->n_quads == MAX_QUADS)
    swarf_painter_flush (self);
  return self->quads[self->n_quads++];
}

/* Narrows the shares of a segment to those within reach of the picture. FALSE if none is left. */
static gboolean clip (const SwarfPainter *self, const vec2 start_px, const vec2 way_px, float reach_px,
                      float shares[2]) {
  for (int i = 0; i < 2; i++) {
    float low_px = -reach_px - start_px[i], high_px = 2.0F * self->projection.middle_px[i] + reach_px - start_px[i];
    if (!(MAX (way_px[i], 0.0F) >= low_px && MIN (way_px[i], 0.0F) <= high_px))
      return FALSE;
    if (way_px[i] == 0.0F)
      continue;
    shares[0] = MAX (shares[0], (way_px[i] > 0.0F ? low_px : high_px) / way_px[i]);
    shares[1] = MIN (shares[1], (way_px[i] > 0.0F ? high_px : low_px) / way_px[i]);
  }
  return shares[0] <= shares[1];
}

/* A rectangle round the segment, which stroke.frag trims to a smooth stroke with round ends. */
float swarf_painter_queue_line (SwarfPainter *self, const SwarfPen *pen, guint32 end_rgba, const vec3 start_mm,
                                const vec3 end_mm) {
  float start_radius_px = self->scale * pen->width_px / 2.0F;
  float end_radius_px = pen->end_width_px > 0.0F ? self->scale * pen->end_width_px / 2.0F : start_radius_px;
  float reach_px = MAX (start_radius_px, end_radius_px) + 0.5F;
  float shares[] = { 0.0F, 1.0F };
  vec2 start_px, way_px, along = { 1.0F, 0.0F };

  swarf_projection_apply (&self->projection, start_mm, start_px);
  swarf_projection_apply (&self->projection, end_mm, way_px);
  for (int i = 0; i < 2 && pen->snaps; i++) {
    start_px[i] = floorf (start_px[i]) + 0.5F;
    way_px[i] = floorf (way_px[i]) + 0.5F;
  }
  glm_vec2_sub (way_px, start_px, way_px);
  if (!clip (self, start_px, way_px, reach_px, shares))
    return -1.0F;

  float length_px = glm_vec2_norm (way_px);
  if (length_px > 0.001F)
    glm_vec2_scale (way_px, 1.0F / length_px, along);
  Corner *corners = add_quad (self);
  for (int end = 0; end < 2; end++) {
    float along_px = shares[end] * length_px + (end == 0 ? -reach_px : reach_px);
    guint32 rgba = pen->rgba == end_rgba ? end_rgba : swarf_colour_mix (pen->rgba, end_rgba, shares[end]);
    float depth = find_depth (self, start_mm, end_mm, shares[end]);
    for (int side = -1; side <= 1; side += 2) {
      float across_px = (float)side * reach_px;
      *corners++ = (Corner){ { start_px[0] + along[0] * along_px - along[1] * across_px,
                               start_px[1] + along[1] * along_px + along[0] * across_px },
                             { along_px, across_px },
                             { start_radius_px, end_radius_px, self->scale * pen->dash_px, length_px },
                             GUINT32_TO_BE (rgba),
                             depth };
    }
  }
  return (shares[1] - shares[0]) * length_px;
}

/* Each of its pixels passes for the middle of a dot. */
void swarf_painter_queue_quad (SwarfPainter *self, vec3 corners_mm[4], const guint32 colours[4]) {
  Corner *corners = add_quad (self);

  for (int i = 0; i < 4; i++) {
    corners[i] = (Corner){ .shape = { 1.0F }, .colour = GUINT32_TO_BE (colours[i]) };
    swarf_projection_apply (&self->projection, corners_mm[i], corners[i].at_px);
  }
}

void swarf_painter_stroke_line (SwarfPainter *self, const SwarfPen *pen, const vec3 start_mm, const vec3 end_mm) {
  swarf_painter_queue_line (self, pen, pen->rgba, start_mm, end_mm);
  swarf_painter_flush (self);
}
