/* A surface as a closed solid in binary STL.
 *
 * A block is meshed over nodes at the middles of its cells, with a ring of empty nodes round them. The grid is halved
 * until each patch is flat, and a patch is a fan to every corner of any patch on its rim, so no edge ends in the middle
 * of another. Half way from a solid node to an empty one stands a wall. No two walls can touch, which keeps the solid
 * manifold however it is cut through. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/stock/swarf-surface.h"

#define HEADER_BYTES 80
#define TOLERANCE_MM 0.005
#define MAX_PATCHES 300000
#define MAX_TOLERANCE_MM 10.0
#define THINNEST_MM 0.002
#define N_SECTORS 120

typedef struct {
  GByteArray *bytes;
  guint32 n_triangles;
  const SwarfPoint *origin;
} Mesh;

typedef struct {
  double xyz[3];
} Corner;

static void put_float (guint8 *at, double value) {
  union {
    float number;
    guint32 bits;
  } word = { (float)value };
  word.bits = GUINT32_TO_LE (word.bits);
  memcpy (at, &word, sizeof word);
}

/* Anticlockwise, seen from outside. */
static void add_triangle (Mesh *self, Corner a, Corner b, Corner c) {
  guint8 record[50] = { 0 };
  double normal[3];
  for (int i = 0; i < 3; i++) {
    int j = (i + 1) % 3, k = (i + 2) % 3;
    normal[i] = (b.xyz[j] - a.xyz[j]) * (c.xyz[k] - a.xyz[k]) - (b.xyz[k] - a.xyz[k]) * (c.xyz[j] - a.xyz[j]);
  }
  double length = sqrt (normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
  if (length == 0.0)
    return;
  for (gsize i = 0; i < 3; i++) {
    put_float (record + 4 * i, normal[i] / length);
    put_float (record + 12 + 4 * i, a.xyz[i] - self->origin->axis[i]);
    put_float (record + 24 + 4 * i, b.xyz[i] - self->origin->axis[i]);
    put_float (record + 36 + 4 * i, c.xyz[i] - self->origin->axis[i]);
  }
  g_byte_array_append (self->bytes, record, sizeof record);
  self->n_triangles++;
}

typedef enum {
  FACE_TOP = 1 << 0,
  FACE_BOTTOM = 1 << 1
} Face;

/* From node to node, both included. */
typedef struct {
  int low[2], high[2];
  Face faces;
} Patch;

typedef struct {
  const SwarfSurface *surface;
  int n_nodes[2];
  double tolerance_mm;
  GArray *patches;
  guint8 *corners; /* For each node, the faces on which a patch has a corner there. */
} Grid;

/* NAN where there is no material. */
static double get_height_mm (const Grid *self, int i, int j) {
  if (i == 0 || j == 0 || i == self->n_nodes[0] - 1 || j == self->n_nodes[1] - 1)
    return NAN;
  double height_mm = self->surface->heights_mm[(gsize)(j - 1) * self->surface->n_columns + i - 1];
  return height_mm > self->surface->blank.min_mm[2] + THINNEST_MM ? height_mm : NAN;
}

/* Whether each line of nodes along an axis is all empty, or all solid and straight. */
static gboolean is_ruled (const Grid *self, const Patch *patch, int axis, double tolerance_mm) {
  int first = patch->low[axis], last = patch->high[axis];
  for (int line = patch->low[!axis]; line <= patch->high[!axis] && last - first > 1; line++) {
    double a = axis ? get_height_mm (self, line, first) : get_height_mm (self, first, line);
    double b = axis ? get_height_mm (self, line, last) : get_height_mm (self, last, line);
    for (int k = first + 1; k <= last; k++) {
      double height_mm = axis ? get_height_mm (self, line, k) : get_height_mm (self, k, line);
      if (!isnan (height_mm) != !isnan (a) ||
          fabs (a + (b - a) * (k - first) / (last - first) - height_mm) > tolerance_mm)
        return FALSE;
    }
  }
  return TRUE;
}

/* The axis to halve, or -1. */
static int find_split (const Grid *self, const Patch *patch, double tolerance_mm) {
  int longer = patch->high[1] - patch->low[1] > patch->high[0] - patch->low[0];
  if (!is_ruled (self, patch, longer, tolerance_mm))
    return longer;
  if (!is_ruled (self, patch, !longer, tolerance_mm))
    return !longer;
  double twist_mm =
      get_height_mm (self, patch->low[0], patch->low[1]) - get_height_mm (self, patch->high[0], patch->low[1]) +
      get_height_mm (self, patch->high[0], patch->high[1]) - get_height_mm (self, patch->low[0], patch->high[1]);
  return fabs (twist_mm) > 4.0 * tolerance_mm && patch->high[longer] - patch->low[longer] > 1 ? longer : -1;
}

static void keep_patch (Grid *self, Patch patch, Face faces) {
  patch.faces = faces;
  g_array_append_val (self->patches, patch);
}

/* The bottom is flat, so it takes a patch whole as soon as that is all solid. */
static void divide (Grid *self) {
  g_autoptr (GArray) stack = g_array_new (FALSE, FALSE, sizeof (Patch));
  /* Halving would find the strips along the four sides only after many slivers. */
  int stops[2][4] = { { 0, 1, self->n_nodes[0] - 2, self->n_nodes[0] - 1 },
                      { 0, 1, self->n_nodes[1] - 2, self->n_nodes[1] - 1 } };
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) {
      Patch patch = { { stops[0][i], stops[1][j] }, { stops[0][i + 1], stops[1][j + 1] }, FACE_TOP | FACE_BOTTOM };
      if (patch.low[0] < patch.high[0] && patch.low[1] < patch.high[1])
        g_array_append_val (stack, patch);
    }
  while (stack->len > 0) {
    Patch patch = g_array_index (stack, Patch, stack->len - 1);
    g_array_set_size (stack, stack->len - 1);
    int axis = patch.faces & FACE_BOTTOM ? find_split (self, &patch, INFINITY) : -1;
    if (axis < 0 && (patch.faces & FACE_BOTTOM) && !isnan (get_height_mm (self, patch.low[0], patch.low[1])) &&
        !isnan (get_height_mm (self, patch.high[0], patch.high[1]))) {
      gboolean is_saddle =
          isnan (get_height_mm (self, patch.low[0], patch.high[1]) + get_height_mm (self, patch.high[0], patch.low[1]));
      if (!is_saddle) {
        keep_patch (self, patch, FACE_BOTTOM);
        patch.faces = FACE_TOP;
      }
    }
    axis = axis >= 0 ? axis : find_split (self, &patch, self->tolerance_mm);
    if (axis < 0) {
      keep_patch (self, patch, patch.faces);
      continue;
    }
    Patch halves[2] = { patch, patch };
    halves[0].high[axis] = halves[1].low[axis] = (patch.low[axis] + patch.high[axis]) / 2;
    g_array_append_vals (stack, halves, 2);
  }
}

static Corner get_corner (const Grid *self, double i, double j, double z_mm) {
  const SwarfSurface *surface = self->surface;
  return (Corner){ { surface->blank.min_mm[0] + (i - 0.5) * surface->cell_mm[0],
                     surface->blank.min_mm[1] + (j - 0.5) * surface->cell_mm[1], z_mm } };
}

typedef struct {
  Corner corner;
  gboolean starts_wall;
} RimPoint;

/* The outline of the solid part of a patch, anticlockwise from above. It is convex. */
static void walk_rim (const Grid *self, const Patch *patch, Face face, GArray *rim) {
  static const int steps[4][2] = { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } };
  double bottom_mm = self->surface->blank.min_mm[2];
  int i = patch->low[0], j = patch->low[1];
  g_array_set_size (rim, 0);
  for (int side = 0; side < 4; side++)
    for (int n = patch->high[side % 2] - patch->low[side % 2]; n > 0; n--, i += steps[side][0], j += steps[side][1]) {
      double here_mm = get_height_mm (self, i, j),
             next_mm = get_height_mm (self, i + steps[side][0], j + steps[side][1]);
      if (!isnan (here_mm) && (self->corners[(gsize)j * self->n_nodes[0] + i] & face))
        g_array_append_val (rim, ((RimPoint){ get_corner (self, i, j, face == FACE_TOP ? here_mm : bottom_mm) }));
      if (!isnan (here_mm) == !isnan (next_mm))
        continue;
      double z_mm = face == FACE_TOP ? fmax (here_mm, next_mm) : bottom_mm;
      g_array_append_val (rim, ((RimPoint){ get_corner (self, i + steps[side][0] / 2.0, j + steps[side][1] / 2.0, z_mm),
                                            isnan (next_mm) }));
    }
}

static void add_face (Mesh *mesh, const GArray *rim, Face face, double bottom_mm) {
  const RimPoint *points = (RimPoint *)rim->data;
  Corner hub = { 0 };
  for (guint i = 0; i < rim->len; i++)
    for (int axis = 0; axis < 3; axis++)
      hub.xyz[axis] += points[i].corner.xyz[axis] / rim->len;
  /* With more than four, some are in line, and a fan from one of them would have triangles of no area. */
  gboolean has_hub = rim->len > 4;
  for (guint i = 0; i < rim->len; i++) {
    Corner a = points[i].corner, b = points[(i + 1) % rim->len].corner;
    if (has_hub || (i > 0 && i + 1 < rim->len))
      add_triangle (mesh, has_hub ? hub : points[0].corner, face == FACE_TOP ? a : b, face == FACE_TOP ? b : a);
    if (points[i].starts_wall && face == FACE_TOP) {
      Corner under_a = { { a.xyz[0], a.xyz[1], bottom_mm } }, under_b = { { b.xyz[0], b.xyz[1], bottom_mm } };
      add_triangle (mesh, a, under_a, under_b);
      add_triangle (mesh, a, under_b, b);
    }
  }
}

static void add_block (Mesh *mesh, const SwarfSurface *surface, GCancellable *cancellable) {
  g_autoptr (GArray) patches = g_array_new (FALSE, FALSE, sizeof (Patch));
  Grid grid = { surface, { (int)surface->n_columns + 2, (int)surface->n_rows + 2 }, TOLERANCE_MM / 2.0, patches };
  do {
    grid.tolerance_mm *= 2.0;
    g_array_set_size (patches, 0);
    divide (&grid);
  } while (patches->len > MAX_PATCHES && grid.tolerance_mm < MAX_TOLERANCE_MM &&
           !g_cancellable_is_cancelled (cancellable));

  g_autofree guint8 *corners = grid.corners = g_malloc0 ((gsize)grid.n_nodes[0] * grid.n_nodes[1]);
  const Patch *all = (Patch *)patches->data;
  for (guint i = 0; i < patches->len; i++)
    for (int k = 0; k < 4; k++)
      corners[(gsize)(k & 1 ? all[i].high : all[i].low)[1] * grid.n_nodes[0] + (k & 2 ? all[i].high : all[i].low)[0]] |=
          all[i].faces;
  g_autoptr (GArray) rim = g_array_new (FALSE, FALSE, sizeof (RimPoint));
  for (guint i = 0; i < patches->len; i++)
    for (Face face = FACE_TOP; face <= FACE_BOTTOM; face++)
      if (all[i].faces & face) {
        walk_rim (&grid, &all[i], face, rim);
        add_face (mesh, rim, face, surface->blank.min_mm[2]);
      }
}

static Corner spin (const SwarfBlank *blank, const double point_mm[2], int sector) {
  double angle = 2.0 * G_PI * (sector % N_SECTORS) / N_SECTORS;
  return (Corner){ { (blank->min_mm[0] + blank->max_mm[0]) / 2.0 + point_mm[1] * cos (angle),
                     (blank->min_mm[1] + blank->max_mm[1]) / 2.0 + point_mm[1] * sin (angle), point_mm[0] } };
}

/* Spins the line from `last_mm` to a point, each as Z and radius, with the material on its right. */
static void spin_to (Mesh *mesh, const SwarfBlank *blank, double last_mm[2], double z_mm, double radius_mm) {
  double next_mm[2] = { z_mm, radius_mm < THINNEST_MM ? 0.0 : radius_mm };
  for (int i = 0; i < N_SECTORS && mesh != NULL; i++) {
    add_triangle (mesh, spin (blank, last_mm, i), spin (blank, last_mm, i + 1), spin (blank, next_mm, i + 1));
    add_triangle (mesh, spin (blank, last_mm, i), spin (blank, next_mm, i + 1), spin (blank, next_mm, i));
  }
  memcpy (last_mm, next_mm, sizeof next_mm);
}

/* Along one row, from slice `first` to `last`. A line goes on while one slope can pass near every slice so far. */
static void spin_row (Mesh *mesh, const SwarfSurface *surface, int row, int first, int last, double last_mm[2]) {
  const float *radii_mm = &surface->heights_mm[(gsize)row * surface->n_columns];
  const SwarfBlank *blank = &surface->blank;
  int step = row == 0 ? 1 : -1, start = first;
  double least = -INFINITY, most = INFINITY;
  spin_to (mesh, blank, last_mm, blank->min_mm[2] + (first + row) * surface->cell_mm[0], radii_mm[first]);
  for (int i = first + step; i != last + step; i += step) {
    double slope = ((double)radii_mm[i] - radii_mm[start]) / abs (i - start);
    if (slope < least || slope > most) {
      start = i - step;
      spin_to (mesh, blank, last_mm, blank->min_mm[2] + (start + 0.5) * surface->cell_mm[0], radii_mm[start]);
      slope = (double)radii_mm[i] - radii_mm[start];
      least = -INFINITY;
      most = INFINITY;
    }
    least = MAX (least, slope - TOLERANCE_MM / abs (i - start));
    most = MIN (most, slope + TOLERANCE_MM / abs (i - start));
  }
  spin_to (mesh, blank, last_mm, blank->min_mm[2] + (last + 1 - row) * surface->cell_mm[0], radii_mm[last]);
}

static void add_bar (Mesh *mesh, const SwarfSurface *surface) {
  const float *outer_mm = surface->heights_mm, *inner_mm = outer_mm + surface->n_columns;
  for (int first = 0, end = 0; first < (int)surface->n_columns; first = end + 1) {
    for (end = first; end < (int)surface->n_columns && outer_mm[end] - inner_mm[end] > 4.0 * TOLERANCE_MM;)
      end++;
    if (end == first)
      continue;
    double last_mm[2] = { 0 };
    spin_to (NULL, &surface->blank, last_mm, surface->blank.min_mm[2] + first * surface->cell_mm[0], inner_mm[first]);
    spin_row (mesh, surface, 0, first, end - 1, last_mm);
    spin_row (mesh, surface, 1, end - 1, first, last_mm);
  }
}

gboolean swarf_surface_save_stl (const SwarfSurface *self, const SwarfPoint *origin, const char *path,
                                 GCancellable *cancellable, GError **error) {
  static const guint8 header[HEADER_BYTES + 4] = "Swarf stock, in mm";
  g_autoptr (GByteArray) bytes = g_byte_array_append (g_byte_array_new (), header, sizeof header);
  Mesh mesh = { bytes, 0, origin };
  if (self->blank.shape == SWARF_BLANK_BAR)
    add_bar (&mesh, self);
  else
    add_block (&mesh, self, cancellable);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return FALSE;
  if (mesh.n_triangles == 0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Nothing is left of the stock, so there is no solid to save"));
  guint32 count = GUINT32_TO_LE (mesh.n_triangles);
  memcpy (bytes->data + HEADER_BYTES, &count, sizeof count);
  g_autoptr (GFile) file = g_file_new_for_path (path);
  return g_file_replace_contents (file, (char *)bytes->data, bytes->len, NULL, FALSE, G_FILE_CREATE_NONE, NULL,
                                  cancellable, error);
}
