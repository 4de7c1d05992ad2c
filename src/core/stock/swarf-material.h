/* swarf-material.h: what the stock asks of a block or a bar. Embed it as the first member of a struct. */
#pragma once

#include "core/stock/swarf-route.h"
#include "core/stock/swarf-surface.h"

#define SWARF_TILE_CELLS 64 /* Along each side. */
/* Less than this is the noise of arithmetic. */
#define SWARF_LEAST_HIT_MM 1e-3

typedef struct _SwarfMaterial SwarfMaterial;
struct _SwarfMaterial {
  /* Cuts the strokes in order, and fills in the hits of each, which start as zeros. */
  void (*cut) (SwarfMaterial *self, const SwarfStroke *strokes, guint n_strokes, SwarfHits *hits);
  /* Cheap: the two share what neither has cut since. */
  SwarfMaterial *(*copy) (const SwarfMaterial *self);
  /* Of it and all its relatives by copying. */
  gsize (*measure_bytes) (const SwarfMaterial *self);
  SwarfSurface *(*dup_surface) (const SwarfMaterial *self);
  void (*free) (SwarfMaterial *self);
};

/* A height field. Each cell of its surface is the mean of `n_merged` by `n_merged` of its own: a power of two up to
 * SWARF_TILE_CELLS. A stroke that goes less than `tolerance_mm` into material makes no hit. */
SwarfMaterial *swarf_field_new (const SwarfBlank *blank, double cell_mm, guint n_merged, double tolerance_mm);
/* A turned profile. `side` is as in SwarfRoute. */
SwarfMaterial *swarf_bar_new (const SwarfBlank *blank, double cell_mm, double side, double tolerance_mm);

/* The cell for a job, which is `wanted_mm` unless that is 0 or would take too much memory. */
double swarf_material_choose_cell_mm (const SwarfRoute *route, double wanted_mm, guint *n_merged);
/* About how many cells a stroke visits. */
double swarf_material_estimate_work (const SwarfBlank *blank, const SwarfStroke *stroke, double cell_mm);
