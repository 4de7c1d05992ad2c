#include "gl/swarf-mesh.h"

SwarfMesh *swarf_mesh_new (void) {
  SwarfMesh *self = g_new (SwarfMesh, 1);
  self->vertices = g_array_new (FALSE, FALSE, sizeof (SwarfMeshVertex));
  self->indices = g_array_new (FALSE, FALSE, sizeof (guint32));
  return self;
}

void swarf_mesh_free (SwarfMesh *self) {
  g_array_unref (self->vertices);
  g_array_unref (self->indices);
  g_free (self);
}

guint32 swarf_mesh_add_vertex (SwarfMesh *self, const vec3 place_mm, const vec3 normal, gboolean is_cut) {
  SwarfMeshVertex vertex = { .cut = is_cut ? G_MAXINT8 : 0 };

  for (int axis = 0; axis < 3; axis++) {
    vertex.place_mm[axis] = place_mm[axis];
    vertex.normal[axis] = (gint8)(normal[axis] * G_MAXINT8);
  }
  g_array_append_val (self->vertices, vertex);
  return self->vertices->len - 1;
}

void swarf_mesh_add_triangle (SwarfMesh *self, guint32 a, guint32 b, guint32 c) {
  const guint32 corners[] = { a, b, c };
  g_array_append_vals (self->indices, corners, G_N_ELEMENTS (corners));
}
