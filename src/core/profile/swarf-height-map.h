/* swarf-height-map.h: the heights of a surface on a grid of lines that need not be evenly spaced, and its CSV file.
 * A map is counted and, once shared, never changed. */
#pragma once

#include <glib.h>

#define SWARF_MAX_MAP_POINTS 250000

typedef struct {
  guint n_lines[2];      /* Along X and along Y; at least two each. */
  double *lines_mm[2];   /* Rising. */
  double *z_mm;          /* Row by row, from the least Y. NAN while a point is not measured. */
  guint lowest, highest; /* Indices into z_mm, once it is completed. */
} SwarfHeightMap;

/* Evenly spaced, and not yet measured. */
SwarfHeightMap *swarf_height_map_new (const guint n_lines[2], const double first_mm[2], const double step_mm[2]);
SwarfHeightMap *swarf_height_map_copy (const SwarfHeightMap *self);
SwarfHeightMap *swarf_height_map_ref (SwarfHeightMap *self);
void swarf_height_map_unref (SwarfHeightMap *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfHeightMap, swarf_height_map_unref)
/* Swaps the reference in `slot`. Either map may be NULL. */
void swarf_height_map_set (SwarfHeightMap **slot, SwarfHeightMap *map);

static inline guint swarf_height_map_count (const SwarfHeightMap *self) {
  return self->n_lines[0] * self->n_lines[1];
}

/* The X (axis 0) or Y (1) of a point, by its index into z_mm. */
static inline double swarf_height_map_locate (const SwarfHeightMap *self, guint index, int axis) {
  return self->lines_mm[axis][axis == 0 ? index % self->n_lines[0] : index / self->n_lines[0]];
}

/* Finds the extremes, or fails and names a point that has no height. Only a completed map can be asked for heights. */
gboolean swarf_height_map_complete (SwarfHeightMap *self, GError **error);
/* How many lines along an axis lie at or below a value. */
guint swarf_height_map_count_lines_to (const SwarfHeightMap *self, int axis, double value_mm);
/* Bilinear. Beyond an edge it is the height at that edge, so the surface has no step. */
double swarf_height_map_get_z_mm (const SwarfHeightMap *self, const double at_mm[2]);
gboolean swarf_height_map_covers (const SwarfHeightMap *self, const double at_mm[2]);

/* `file` names the text in errors. */
SwarfHeightMap *swarf_height_map_parse (const char *text, const char *file, GError **error);
SwarfHeightMap *swarf_height_map_load (const char *path, GError **error);
/* With `shift_mm` added to each X and Y. */
char *swarf_height_map_dup_csv (const SwarfHeightMap *self, const double shift_mm[2]);
