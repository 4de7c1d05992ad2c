/* swarf-mesh.h: the triangles of a stock, at a level of detail. Pure arithmetic.
 * Places are in mm from the blank's least corner, so that floats keep their precision far from machine zero. */
#pragma once

#include <cglm/types.h>

#include "core/stock/swarf-surface.h"

/* A box is meshed and shaded in square tiles of this many cells, so that a cut renews only its own. */
#define SWARF_MESH_TILE_CELLS 128
#define SWARF_MESH_MAX_STRIDE 32
/* Nothing made for a tile depends on cells further outside it than this. */
#define SWARF_MESH_REACH_CELLS 40
/* A lower step cannot be told from the flank of a fine V groove, and is shaded as a slope. */
#define SWARF_LEAST_WALL_CELLS 4.5F
/* Heights closer than this are the same. */
#define SWARF_SAME_HEIGHT_MM 0.001F

typedef struct {
  vec3 place_mm;
  gint8 normal[3]; /* 127 is 1. All zeros: the relief gives the normal, and whether the face is cut. */
  gint8 cut;       /* 127 on a face that a tool made, else 0. */
} SwarfMeshVertex;

typedef struct {
  GArray *vertices; /* SwarfMeshVertex. */
  GArray *indices;  /* guint32, three to a triangle. */
} SwarfMesh;

SwarfMesh *swarf_mesh_new (void);
void swarf_mesh_free (SwarfMesh *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfMesh, swarf_mesh_free)

/* Returns its index. `normal` is of length 1, or 0. */
guint32 swarf_mesh_add_vertex (SwarfMesh *self, const vec3 place_mm, const vec3 normal, gboolean is_cut);
void swarf_mesh_add_triangle (SwarfMesh *self, guint32 a, guint32 b, guint32 c);

/* One tile of a box with no underside, from every `stride`th cell: a power of two. Tiles of one stride join up.
 * `sheer` is the surface after swarf_walls_sharpen (). */
SwarfMesh *swarf_mesh_new_box_tile (const SwarfSurface *surface, const SwarfSurface *sheer, int tile_x, int tile_y,
                                    int stride);
/* A whole bar, true to within about `tolerance_mm`. */
SwarfMesh *swarf_mesh_new_bar (const SwarfSurface *surface, float tolerance_mm);
/* The section of a bar as vec2 (Z from its least, radius): pairs that are each the ends of a line. The material lies
 * to the right of each, with Z across and the radius up, so the lines of a bore run back along Z. */
GArray *swarf_mesh_trace_bar (const SwarfSurface *surface, float tolerance_mm);

/* Whether the rise between two cells is a wall, not part of a slope that the rises on either side of it carry on. */
static inline gboolean swarf_mesh_is_wall (float before_mm, float rise_mm, float after_mm, float cell_mm) {
  float beside_mm = rise_mm > 0.0F ? MAX (before_mm, after_mm) : -MIN (before_mm, after_mm);
  return ABS (rise_mm) > 2.5F * MAX (beside_mm, 0.0F) + SWARF_LEAST_WALL_CELLS * cell_mm;
}
