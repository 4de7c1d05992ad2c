/* swarf-relief.h: what the light needs to know of each cell of a box, as the texels of one tile. Pure arithmetic. */
#pragma once

#include "gl/swarf-mesh.h"

/* Level n has a texel for each square of 2^n cells. */
#define SWARF_RELIEF_N_LEVELS 6

typedef struct {
  guint8 normal[2]; /* Its X and Y: 1 is -1, 128 is 0 and 255 is 1. */
  guint8 shelter;   /* From 0 in the open to 255 at the foot of a high wall. */
  guint8 cut;       /* From 0 to 255: the share of it that a tool has touched. */
} SwarfReliefTexel;

/* Fills a square of SWARF_MESH_TILE_CELLS >> level texels, each from one cell and its neighbours. */
void swarf_relief_sample (const SwarfSurface *surface, int tile_x, int tile_y, int level, SwarfReliefTexel *texels);
/* Averages a square of that size into one of half the size, in place. */
void swarf_relief_halve (SwarfReliefTexel *texels, int size);
