/* swarf-stock-tiles.h: the meshes and the relief texture of a stock on the GPU. Each part is made when it is first
 * needed, and kept until a cut changes it. A bar is one tile.
 * Every call needs the GL context in which the tiles were made to be current. */
#pragma once

#include "gl/swarf-camera.h"
#include "gl/swarf-mesh.h"

typedef struct _SwarfStockTiles SwarfStockTiles;

typedef struct {
  gboolean is_draft; /* A tile keeps one mesh of each kind. */
  int stride;
  int relief_level; /* The coarsest that will do. */
} SwarfStockDetail;

/* Takes a reference. The relief loses its finest levels if they are wider than `max_texture_px`. */
SwarfStockTiles *swarf_stock_tiles_new (SwarfSurface *surface, int max_texture_px);
void swarf_stock_tiles_free (SwarfStockTiles *self);

SwarfSurface *swarf_stock_tiles_get_surface (const SwarfStockTiles *self);
/* Whether that surface has the same blank and cells, so that it can take the place of this one. */
gboolean swarf_stock_tiles_can_update (const SwarfStockTiles *self, const SwarfSurface *surface);
/* Takes a reference. Returns the guint indices of the tiles that differ. */
GArray *swarf_stock_tiles_update (SwarfStockTiles *self, SwarfSurface *surface);

guint swarf_stock_tiles_count (const SwarfStockTiles *self);
/* From the blank's least corner. Closer once the mesh for `detail` is made; NULL asks for what holds any mesh. */
SwarfBox swarf_stock_tiles_get_box (const SwarfStockTiles *self, guint index, const SwarfStockDetail *detail);
/* Binds the relief texture at that level, or the nearest that it has. Gives what scales a place to it. */
void swarf_stock_tiles_bind_relief (const SwarfStockTiles *self, int level, vec2 per_mm);
/* Makes what the tile lacks for that detail. The relief must be bound. Returns the work, as so many triangles drawn. */
guint swarf_stock_tiles_prepare (SwarfStockTiles *self, guint index, const SwarfStockDetail *detail);
/* A prepared tile, with the program in use. Returns the number of its triangles. */
guint swarf_stock_tiles_draw (const SwarfStockTiles *self, guint index, const SwarfStockDetail *detail);
