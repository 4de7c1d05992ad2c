#include "gl/swarf-stock-tiles.h"

#include <cglm/cglm.h>
#include <epoxy/gl.h>

#include "gl/swarf-relief.h"
#include "gl/swarf-walls.h"

/* Changes are looked for in runs of this many cells. */
#define RUN_CELLS 32
#define TEXELS_PER_TRIANGLE_OF_WORK 8
#define BAR_TOLERANCE_PER_STRIDE 0.1F

/* As numbered in stock.vert. */
enum {
  ATTRIBUTE_PLACE,
  ATTRIBUTE_FACE,
};

typedef struct {
  GLuint vertex_array, buffers[2];
  int stride; /* 0: not made, or out of date. */
  guint n_indices;
  SwarfBox box;
} TileMesh;

typedef struct {
  TileMesh meshes[2]; /* The fine one, and the draft. */
  int relief_level;   /* The finest that is up to date; SWARF_RELIEF_N_LEVELS for none. */
} Tile;

struct _SwarfStockTiles {
  SwarfSurface *surface;
  SwarfSurface *sheer; /* Of a box. Ours alone, so it is changed in place. */
  int n_tiles[2];
  Tile *tiles;
  GLuint relief;
  int first_level;
};

static gboolean is_bar (const SwarfStockTiles *self) {
  return self->surface->blank.shape == SWARF_BLANK_BAR;
}

static void make_relief (SwarfStockTiles *self, int max_texture_px) {
  int widest = MAX (self->n_tiles[0], self->n_tiles[1]) * SWARF_MESH_TILE_CELLS;

  while (widest >> self->first_level > max_texture_px && self->first_level < SWARF_RELIEF_N_LEVELS - 1)
    self->first_level++;
  glGenTextures (1, &self->relief);
  glBindTexture (GL_TEXTURE_2D, self->relief);
  for (int level = self->first_level; level < SWARF_RELIEF_N_LEVELS; level++)
    glTexImage2D (GL_TEXTURE_2D, level - self->first_level, GL_RGBA8, self->n_tiles[0] * SWARF_MESH_TILE_CELLS >> level,
                  self->n_tiles[1] * SWARF_MESH_TILE_CELLS >> level, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, SWARF_RELIEF_N_LEVELS - 1 - self->first_level);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

static void expire (SwarfStockTiles *self, guint index) {
  Tile *tile = &self->tiles[index];

  if (!is_bar (self))
    swarf_walls_sharpen (self->surface, (int)index % self->n_tiles[0], (int)index / self->n_tiles[0], self->sheer);
  tile->meshes[0].stride = tile->meshes[1].stride = 0;
  tile->relief_level = SWARF_RELIEF_N_LEVELS;
}

SwarfStockTiles *swarf_stock_tiles_new (SwarfSurface *surface, int max_texture_px) {
  SwarfStockTiles *self = g_new0 (SwarfStockTiles, 1);

  self->surface = swarf_surface_ref (surface);
  self->n_tiles[0] = is_bar (self) ? 1 : (int)(surface->n_columns + SWARF_MESH_TILE_CELLS - 1) / SWARF_MESH_TILE_CELLS;
  self->n_tiles[1] = is_bar (self) ? 1 : (int)(surface->n_rows + SWARF_MESH_TILE_CELLS - 1) / SWARF_MESH_TILE_CELLS;
  self->sheer = is_bar (self) ? NULL : swarf_surface_new_sized (&surface->blank, surface->n_columns, surface->n_rows);
  self->tiles = g_new0 (Tile, swarf_stock_tiles_count (self));
  for (guint i = 0; i < swarf_stock_tiles_count (self); i++)
    expire (self, i);
  make_relief (self, max_texture_px);
  return self;
}

void swarf_stock_tiles_free (SwarfStockTiles *self) {
  for (guint i = 0; i < swarf_stock_tiles_count (self); i++)
    for (int kind = 0; kind < 2; kind++) {
      glDeleteVertexArrays (1, &self->tiles[i].meshes[kind].vertex_array);
      glDeleteBuffers (2, self->tiles[i].meshes[kind].buffers);
    }
  glDeleteTextures (1, &self->relief);
  swarf_surface_unref (self->surface);
  g_clear_pointer (&self->sheer, swarf_surface_unref);
  g_free (self->tiles);
  g_free (self);
}

SwarfSurface *swarf_stock_tiles_get_surface (const SwarfStockTiles *self) {
  return self->surface;
}

guint swarf_stock_tiles_count (const SwarfStockTiles *self) {
  return (guint)(self->n_tiles[0] * self->n_tiles[1]);
}

gboolean swarf_stock_tiles_can_update (const SwarfStockTiles *self, const SwarfSurface *surface) {
  const SwarfSurface *held = self->surface;

  for (int axis = 0; axis < 3; axis++)
    if (held->blank.min_mm[axis] != surface->blank.min_mm[axis] ||
        held->blank.max_mm[axis] != surface->blank.max_mm[axis])
      return FALSE;
  return held->blank.shape == surface->blank.shape && held->n_columns == surface->n_columns &&
         held->n_rows == surface->n_rows && held->cell_mm[0] == surface->cell_mm[0] &&
         held->cell_mm[1] == surface->cell_mm[1];
}

static int find_tile (const SwarfStockTiles *self, int axis, int cell) {
  return MIN (MAX (cell, 0) / SWARF_MESH_TILE_CELLS, self->n_tiles[axis] - 1);
}

static void mark_run (const SwarfStockTiles *self, int x, int y, gboolean *differs) {
  const int reach = SWARF_MESH_REACH_CELLS;

  for (int tile_y = find_tile (self, 1, y - reach); tile_y <= find_tile (self, 1, y + reach); tile_y++)
    for (int tile_x = find_tile (self, 0, x - reach); tile_x <= find_tile (self, 0, x + RUN_CELLS + reach); tile_x++)
      differs[tile_y * self->n_tiles[0] + tile_x] = TRUE;
}

static gboolean same_cells (const SwarfSurface *a, const SwarfSurface *b, gsize first, gsize n_cells) {
  return memcmp ((const guint8 *)&a->heights_mm[first], (const guint8 *)&b->heights_mm[first],
                 n_cells * sizeof (float)) == 0;
}

GArray *swarf_stock_tiles_update (SwarfStockTiles *self, SwarfSurface *surface) {
  g_autoptr (SwarfSurface) previous = self->surface;
  g_autofree gboolean *differs = g_new0 (gboolean, swarf_stock_tiles_count (self));
  GArray *changed = g_array_new (FALSE, FALSE, sizeof (guint));
  gsize n_columns = surface->n_columns;

  self->surface = swarf_surface_ref (surface);
  for (gsize y = 0; y < surface->n_rows; y++) {
    if (same_cells (previous, surface, y * n_columns, n_columns))
      continue;
    for (gsize x = 0; x < n_columns; x += RUN_CELLS)
      if (!same_cells (previous, surface, y * n_columns + x, MIN (RUN_CELLS, n_columns - x)))
        mark_run (self, (int)x, (int)y, differs);
  }
  for (guint i = 0; i < swarf_stock_tiles_count (self); i++)
    if (differs[i]) {
      expire (self, i);
      g_array_append_val (changed, i);
    }
  return changed;
}

SwarfBox swarf_stock_tiles_get_box (const SwarfStockTiles *self, guint index, const SwarfStockDetail *detail) {
  const SwarfSurface *surface = self->surface;
  const int tile[] = { (int)index % self->n_tiles[0], (int)index / self->n_tiles[0] };
  int reach = detail != NULL ? detail->stride + 1 : SWARF_MESH_REACH_CELLS;
  SwarfBox box = { 0 };

  if (detail != NULL && self->tiles[index].meshes[detail->is_draft].stride == detail->stride)
    return self->tiles[index].meshes[detail->is_draft].box;
  for (int axis = 0; axis < 3; axis++)
    box.max_mm[axis] = (float)(surface->blank.max_mm[axis] - surface->blank.min_mm[axis]);
  for (int axis = 0; axis < 2 && !is_bar (self); axis++) {
    float cell_mm = (float)surface->cell_mm[axis];
    box.min_mm[axis] = MAX ((float)(tile[axis] * SWARF_MESH_TILE_CELLS - reach) * cell_mm, 0.0F);
    box.max_mm[axis] = MIN ((float)((tile[axis] + 1) * SWARF_MESH_TILE_CELLS + reach) * cell_mm, box.max_mm[axis]);
  }
  return box;
}

void swarf_stock_tiles_bind_relief (const SwarfStockTiles *self, int level, vec2 per_mm) {
  for (int axis = 0; axis < 2; axis++)
    per_mm[axis] = is_bar (self)
                       ? 0.0F
                       : 1.0F / (float)(self->n_tiles[axis] * SWARF_MESH_TILE_CELLS * self->surface->cell_mm[axis]);
  glBindTexture (GL_TEXTURE_2D, self->relief);
  /* One level suits a whole parallel view, and software GL reads one far faster than it chooses among several. */
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, MAX (level - self->first_level, 0));
}

/* Returns the texels that it made. */
static guint renew_relief (SwarfStockTiles *self, int tile_x, int tile_y, int finest) {
  Tile *tile = &self->tiles[tile_y * self->n_tiles[0] + tile_x];
  int size = SWARF_MESH_TILE_CELLS >> finest;
  guint n_texels = (guint)(size * size);

  if (tile->relief_level <= finest)
    return 0;

  g_autofree SwarfReliefTexel *texels = g_new (SwarfReliefTexel, n_texels);
  tile->relief_level = finest;
  swarf_relief_sample (self->sheer, tile_x, tile_y, finest, texels);
  for (int level = finest; level < SWARF_RELIEF_N_LEVELS; level++, size /= 2) {
    glTexSubImage2D (GL_TEXTURE_2D, level - self->first_level, tile_x * size, tile_y * size, size, size, GL_RGBA,
                     GL_UNSIGNED_BYTE, texels);
    swarf_relief_halve (texels, size);
  }
  return n_texels;
}

static void upload (TileMesh *held, const SwarfMesh *mesh) {
  const GLsizei stride = sizeof (SwarfMeshVertex);

  if (held->vertex_array == 0) {
    glGenVertexArrays (1, &held->vertex_array);
    glGenBuffers (2, held->buffers);
  }
  glBindVertexArray (held->vertex_array);
  glBindBuffer (GL_ARRAY_BUFFER, held->buffers[0]);
  glBufferData (GL_ARRAY_BUFFER, (GLsizeiptr)mesh->vertices->len * stride, mesh->vertices->data, GL_STATIC_DRAW);
  glBindBuffer (GL_ELEMENT_ARRAY_BUFFER, held->buffers[1]);
  glBufferData (GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(mesh->indices->len * sizeof (guint32)), mesh->indices->data,
                GL_STATIC_DRAW);
  glEnableVertexAttribArray (ATTRIBUTE_PLACE);
  glEnableVertexAttribArray (ATTRIBUTE_FACE);
  glVertexAttribPointer (ATTRIBUTE_PLACE, 3, GL_FLOAT, GL_FALSE, stride, NULL);
  glVertexAttribPointer (ATTRIBUTE_FACE, 4, GL_BYTE, GL_TRUE, stride,
                         GSIZE_TO_POINTER (offsetof (SwarfMeshVertex, normal)));

  held->n_indices = mesh->indices->len;
  for (guint i = 0; i < mesh->vertices->len; i++) {
    float *place_mm = g_array_index (mesh->vertices, SwarfMeshVertex, i).place_mm;
    glm_vec3_minv (i == 0 ? place_mm : held->box.min_mm, place_mm, held->box.min_mm);
    glm_vec3_maxv (i == 0 ? place_mm : held->box.max_mm, place_mm, held->box.max_mm);
  }
}

/* Returns the work that it took. */
static guint renew_mesh (SwarfStockTiles *self, int tile_x, int tile_y, const SwarfStockDetail *detail) {
  TileMesh *held = &self->tiles[tile_y * self->n_tiles[0] + tile_x].meshes[detail->is_draft];
  float tolerance_mm = BAR_TOLERANCE_PER_STRIDE * (float)(detail->stride * self->surface->cell_mm[0]);

  if (held->stride == detail->stride)
    return 0;

  g_autoptr (SwarfMesh) mesh =
      is_bar (self) ? swarf_mesh_new_bar (self->surface, tolerance_mm)
                    : swarf_mesh_new_box_tile (self->surface, self->sheer, tile_x, tile_y, detail->stride);
  upload (held, mesh);
  held->stride = detail->stride;
  return mesh->vertices->len;
}

guint swarf_stock_tiles_prepare (SwarfStockTiles *self, guint index, const SwarfStockDetail *detail) {
  int tile_x = (int)index % self->n_tiles[0], tile_y = (int)index / self->n_tiles[0];
  int level = CLAMP (detail->relief_level, self->first_level, SWARF_RELIEF_N_LEVELS - 1);
  guint n_texels = is_bar (self) ? 0 : renew_relief (self, tile_x, tile_y, level);

  return renew_mesh (self, tile_x, tile_y, detail) + n_texels / TEXELS_PER_TRIANGLE_OF_WORK;
}

guint swarf_stock_tiles_draw (const SwarfStockTiles *self, guint index, const SwarfStockDetail *detail) {
  const TileMesh *held = &self->tiles[index].meshes[detail->is_draft];

  if (held->n_indices == 0)
    return 0;
  glBindVertexArray (held->vertex_array);
  glDrawElements (GL_TRIANGLES, (GLsizei)held->n_indices, GL_UNSIGNED_INT, NULL);
  return held->n_indices / 3;
}
