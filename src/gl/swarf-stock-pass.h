/* swarf-stock-pass.h: draws the tiles of a stock, lit, into one rectangle of the picture, at the detail that suits it.
 * Every call needs a current GL context. */
#pragma once

#include <epoxy/gl.h>

#include "gl/swarf-scene.h"
#include "gl/swarf-stock-tiles.h"

/* In the screen's pixels from the bottom left. The ends are just outside it. */
typedef struct {
  int start[2], end[2];
} SwarfPixelRect;

typedef struct {
  GLuint program; /* Of stock.vert and stock.frag. */
  SwarfStockTiles *tiles;
  const SwarfScene *scene;
  mat4 to_px; /* From the blank's least corner to the screen's pixels, and to a depth from -1 to 1. */
  guint max_draft_triangles;
} SwarfStockPass;

/* Borrows all its arguments. */
SwarfStockPass swarf_stock_pass_make (GLuint program, SwarfStockTiles *tiles, const SwarfScene *scene,
                                      guint max_draft_triangles);
/* The part of the picture in which a tile can be, whatever is cut from it. */
SwarfPixelRect swarf_stock_pass_bound_tile (const SwarfStockPass *self, guint index);
/* Fills the viewport with that rectangle, at `samples` pixels across to each of its own.
 * Returns the work, as so many triangles. */
guint swarf_stock_pass_draw (const SwarfStockPass *self, const SwarfPixelRect *rect, gboolean is_draft, int samples);

static inline gboolean swarf_pixel_rect_is_empty (const SwarfPixelRect *self) {
  return self->start[0] >= self->end[0] || self->start[1] >= self->end[1];
}

static inline SwarfPixelRect swarf_pixel_rect_intersect (const SwarfPixelRect *a, const SwarfPixelRect *b) {
  return (SwarfPixelRect){ { MAX (a->start[0], b->start[0]), MAX (a->start[1], b->start[1]) },
                           { MIN (a->end[0], b->end[0]), MIN (a->end[1], b->end[1]) } };
}

static inline SwarfPixelRect swarf_pixel_rect_unite (const SwarfPixelRect *a, const SwarfPixelRect *b) {
  if (swarf_pixel_rect_is_empty (a) || swarf_pixel_rect_is_empty (b))
    return swarf_pixel_rect_is_empty (a) ? *b : *a;
  return (SwarfPixelRect){ { MIN (a->start[0], b->start[0]), MIN (a->start[1], b->start[1]) },
                           { MAX (a->end[0], b->end[0]), MAX (a->end[1], b->end[1]) } };
}
