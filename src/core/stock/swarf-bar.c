/* A turned bar: a ring in each slice along Z. A tool for the outside takes all that is outside its edge, and one for
 * the inside all that is inside. So that one sum serves both, a "level" is a radius outside and minus a radius inside:
 * the tool always comes from above and lowers it. */
#include "core/stock/swarf-material.h"

#define EDGE_MM 10.0 /* The length of an insert's edges. */
#define RIB_MM 5.0
#define MAX_SHOWN_SLICES 4096
#define LEAST_NECK_MM 0.02

typedef struct {
  SwarfMaterial material;
  SwarfBlank blank;
  double cell_mm, side, tolerance_mm;
  int n_slices;
  float *levels_mm; /* The outside of each slice, and then the inside of each. */
} Bar;

typedef struct {
  double z_mm, level_mm;
} Spot;

typedef struct {
  Spot from, to; /* The centre of the nose. */
  double nose_mm;
  Spot edges[2][2]; /* Each from the nose to its far end, as offsets from that centre. */
  guint n_edges;
} Insert;

/* Where the measured tip is from the centre of the nose, in X and Z, for each orientation. */
static const int tips[SWARF_MAX_TOOL_ORIENTATION + 1][2] = {
  { 0, 0 }, { -1, 1 }, { -1, -1 }, { 1, -1 }, { 1, 1 }, { 0, 1 }, { -1, 0 }, { 0, -1 }, { 1, 0 }, { 0, 0 },
};

static double get_z_mm (const Bar *self, int slice) {
  return self->blank.min_mm[2] + (slice + 0.5) * self->cell_mm;
}

/* The first whose middle is past that Z. */
static int find_slice (const Bar *self, double z_mm) {
  return (int)CLAMP ((z_mm - self->blank.min_mm[2]) / self->cell_mm + 0.5, 0.0, self->n_slices);
}

static double get_wall_mm (const Bar *self, int slice) {
  return self->levels_mm[slice] + self->levels_mm[self->n_slices + slice];
}

static Spot add (Spot a, Spot b) {
  return (Spot){ a.z_mm + b.z_mm, a.level_mm + b.level_mm };
}

static double get_line_level_mm (Spot a, Spot b, double z_mm) {
  if (z_mm < MIN (a.z_mm, b.z_mm) || z_mm > MAX (a.z_mm, b.z_mm))
    return INFINITY;
  if (a.z_mm == b.z_mm)
    return MIN (a.level_mm, b.level_mm);
  return a.level_mm + (b.level_mm - a.level_mm) * (z_mm - a.z_mm) / (b.z_mm - a.z_mm);
}

/* The underside of what a convex shape sweeps is made of the shape at both ends and the tracks of its corners. */
static double get_floor_mm (const Insert *insert, const SwarfSwath *nose, double z_mm) {
  double floor_mm = swarf_swath_get_floor_mm (nose, z_mm, 0.0);
  for (guint i = 0; i < insert->n_edges; i++) {
    const Spot *edge = insert->edges[i];
    Spot corners[] = { add (insert->from, edge[0]), add (insert->from, edge[1]), add (insert->to, edge[1]),
                       add (insert->to, edge[0]) };
    for (int j = 0; j < 4; j++)
      floor_mm = fmin (floor_mm, get_line_level_mm (corners[j], corners[(j + 1) % 4], z_mm));
  }
  return floor_mm;
}

/* In the plane of its path, a nose is a ball. One that is sharp is made just wide enough to meet a slice, and
 * between two it takes the one nearer the face. */
static void sweep_nose (const Bar *self, const Insert *insert, SwarfSwath *nose) {
  double radius_mm = MAX (insert->nose_mm, self->cell_mm * 0.501);
  double shift_mm = insert->nose_mm > 0.0 ? 0.0 : self->cell_mm * 0.01;
  swarf_swath_init (nose, &(SwarfCutter){ radius_mm, insert->nose_mm > 0.0 ? radius_mm : 0.0 },
                    (double[]){ insert->from.z_mm + shift_mm, 0.0, insert->from.level_mm - insert->nose_mm },
                    (double[]){ insert->to.z_mm + shift_mm, 0.0, insert->to.level_mm - insert->nose_mm });
}

static Insert make_insert (const Bar *self, const SwarfStroke *stroke) {
  const SwarfTool *tool = &stroke->bit->tool;
  double sign = self->side * (stroke->bit->turning == SWARF_TURNS_INSIDE ? -1.0 : 1.0);
  double nose_mm = stroke->bit->cutter.radius_mm;
  double axis_mm = (self->blank.min_mm[0] + self->blank.max_mm[0]) / 2.0 + tips[tool->orientation][0] * nose_mm;
  double back_mm = tips[tool->orientation][1] * nose_mm;
  Insert insert = { { stroke->from_mm[2] - back_mm, (stroke->from_mm[0] - axis_mm) * sign },
                    { stroke->to_mm[2] - back_mm, (stroke->to_mm[0] - axis_mm) * sign },
                    nose_mm };
  if (tool->front_angle_deg == tool->back_angle_deg)
    return insert;
  /* The angles run from +Z towards +X. Each edge leaves the nose on the side away from the other. */
  double angles[] = { tool->front_angle_deg * G_PI / 180.0, tool->back_angle_deg * G_PI / 180.0 };
  for (; insert.n_edges < 2; insert.n_edges++) {
    double angle = angles[insert.n_edges];
    double normal = angle + copysign (G_PI_2, sin (angle - angles[1 - insert.n_edges]));
    Spot *edge = insert.edges[insert.n_edges];
    edge[0] = (Spot){ nose_mm * cos (normal), nose_mm * sin (normal) * sign };
    edge[1] = add (edge[0], (Spot){ EDGE_MM * cos (angle), EDGE_MM * sin (angle) * sign });
  }
  return insert;
}

static float *get_levels_mm (const Bar *self, gboolean is_outside) {
  return &self->levels_mm[is_outside ? 0 : self->n_slices];
}

/* How much of a slice is above a floor. */
static double get_depth_mm (const Bar *self, const SwarfStroke *stroke, int slice, double floor_mm) {
  if (slice < 0 || slice >= self->n_slices)
    return 0.0;
  return MIN (get_levels_mm (self, stroke->bit->turning == SWARF_TURNS_OUTSIDE)[slice] - floor_mm,
              get_wall_mm (self, slice));
}

/* The material must also be there a tolerance to either side, or a rapid along a shoulder would hit it. */
static void check (const Bar *self, const SwarfStroke *stroke, int slice, double floor_mm, SwarfHit *hit) {
  double depth_mm = get_depth_mm (self, stroke, slice, floor_mm);
  int n_aside = (int)ceil (self->tolerance_mm / self->cell_mm);
  if (depth_mm <= hit->depth_mm)
    return;
  for (int i = -1; i <= 1; i++)
    if (get_depth_mm (self, stroke, slice + i * n_aside, floor_mm) <= self->tolerance_mm + SWARF_LEAST_HIT_MM)
      return;
  double x_mm = (self->blank.min_mm[0] + self->blank.max_mm[0]) / 2.0 + fabs (floor_mm) * self->side;
  *hit = (SwarfHit){ (float)depth_mm, { (float)x_mm, (float)stroke->to_mm[1], (float)get_z_mm (self, slice) } };
}

static gboolean lower (Bar *self, const SwarfStroke *stroke, int slice, double floor_mm) {
  gboolean is_outside = stroke->bit->turning == SWARF_TURNS_OUTSIDE;
  if (get_depth_mm (self, stroke, slice, floor_mm) <= 0.0)
    return FALSE;
  get_levels_mm (self, is_outside)[slice] = MAX ((float)floor_mm, -get_levels_mm (self, !is_outside)[slice]);
  return TRUE;
}

/* An insert of unknown angles cuts with its nose. But when it faces, its body takes the rib on its open side too. */
static void take_rib (Bar *self, const SwarfStroke *stroke, const Insert *insert) {
  guint orientation = stroke->bit->tool.orientation;
  gboolean is_plain = tips[orientation][0] == 0 && tips[orientation][1] == 0;
  int step = is_plain ? 1 : -tips[orientation][1];
  if (step == 0 || insert->n_edges > 0 || insert->to.level_mm >= insert->from.level_mm)
    return;
  double floor_mm = insert->to.level_mm - insert->nose_mm;
  int first = find_slice (self, insert->to.z_mm), n_slices = 0;
  int n_under_nose = (int)(insert->nose_mm / self->cell_mm) + 2;
  first = CLAMP (first, 0, self->n_slices - 1);
  if (fabs (get_z_mm (self, first) - insert->to.z_mm) > insert->nose_mm + self->cell_mm)
    return;
  for (int slice = first; slice >= 0 && slice < self->n_slices; slice += step, n_slices++) {
    if (n_slices >= n_under_nose && get_depth_mm (self, stroke, slice, floor_mm) <= self->tolerance_mm)
      break;
    if (n_slices * self->cell_mm > RIB_MM)
      return;
  }
  for (int i = 0; i < n_slices; i++)
    lower (self, stroke, first + i * step, floor_mm);
}

/* What is parted off falls away. */
static void drop_loose_end (Bar *self, int first, int end) {
  int neck = first;
  while (neck < end && get_wall_mm (self, neck) > LEAST_NECK_MM)
    neck++;
  for (int slice = neck; neck < end && slice < self->n_slices; slice++)
    self->levels_mm[slice] = self->levels_mm[self->n_slices + slice] = 0.0F;
}

static void turn (Bar *self, const SwarfStroke *stroke, SwarfHit *hit) {
  Insert insert = make_insert (self, stroke);
  SwarfSwath nose;
  sweep_nose (self, &insert, &nose);
  double reach_mm = nose.cutter.radius_mm + self->cell_mm + (insert.n_edges > 0 ? EDGE_MM : 0.0);
  int first = find_slice (self, MIN (insert.from.z_mm, insert.to.z_mm) - reach_mm);
  int end = find_slice (self, MAX (insert.from.z_mm, insert.to.z_mm) + reach_mm);
  for (int slice = first; slice < end && stroke->must_not_cut; slice++)
    check (self, stroke, slice, get_floor_mm (&insert, &nose, get_z_mm (self, slice)), hit);
  gboolean has_cut = FALSE;
  for (int slice = first; slice < end; slice++)
    has_cut |= lower (self, stroke, slice, get_floor_mm (&insert, &nose, get_z_mm (self, slice)));
  if (has_cut) {
    take_rib (self, stroke, &insert);
    drop_loose_end (self, first, end);
  }
}

/* A drill that is off the centre line bores out as far as its tip ever is while that is past the slice. */
static double get_drill_floor_mm (const Bar *self, const SwarfStroke *stroke, int slice) {
  double axis_mm = (self->blank.min_mm[0] + self->blank.max_mm[0]) / 2.0, z_mm = get_z_mm (self, slice);
  Spot from = { stroke->from_mm[2], stroke->from_mm[0] - axis_mm },
       to = { stroke->to_mm[2], stroke->to_mm[0] - axis_mm };
  double crossing_mm = get_line_level_mm (from, to, z_mm);
  double a_mm = from.z_mm <= z_mm ? from.level_mm : crossing_mm, b_mm = to.z_mm <= z_mm ? to.level_mm : crossing_mm;
  double reach_mm = swarf_cutter_get_reach_mm (&stroke->bit->cutter, z_mm - MIN (from.z_mm, to.z_mm));
  gboolean is_clear = a_mm * b_mm > 0.0 && MIN (fabs (a_mm), fabs (b_mm)) - reach_mm >= self->levels_mm[slice];
  return is_clear ? INFINITY : -(MAX (fabs (a_mm), fabs (b_mm)) + reach_mm);
}

static void drill (Bar *self, const SwarfStroke *stroke, SwarfHits *hits) {
  const SwarfBit *bit = stroke->bit;
  double tip_mm = MIN (stroke->from_mm[2], stroke->to_mm[2]), holder_mm = tip_mm + bit->tool.stick_out_mm;
  int first = find_slice (self, tip_mm);
  for (int slice = first; slice < self->n_slices && stroke->must_not_cut; slice++)
    check (self, stroke, slice, get_drill_floor_mm (self, stroke, slice), &hits->cutter);
  for (int slice = first; slice < self->n_slices; slice++) {
    double floor_mm = get_drill_floor_mm (self, stroke, slice), z_mm = get_z_mm (self, slice);
    lower (self, stroke, slice, floor_mm);
    if (stroke->checks_holder && bit->tool.stick_out_mm > 0.0 && isfinite (floor_mm) &&
        MIN (z_mm - holder_mm, get_depth_mm (self, stroke, slice, -bit->holder_radius_mm)) > self->tolerance_mm)
      hits->holder =
          (SwarfHit){ (float)(z_mm - holder_mm), { (float)stroke->to_mm[0], (float)stroke->to_mm[1], (float)z_mm } };
  }
}

static void cut (SwarfMaterial *material, const SwarfStroke *strokes, guint n_strokes, SwarfHits *hits) {
  for (guint i = 0; i < n_strokes; i++)
    if (strokes[i].bit->turning == SWARF_TURNS_ON_CENTRE)
      drill ((Bar *)material, &strokes[i], &hits[i]);
    else
      turn ((Bar *)material, &strokes[i], &hits[i].cutter);
}

static SwarfMaterial *copy (const SwarfMaterial *material) {
  Bar *self = g_memdup2 (material, sizeof (Bar));
  self->levels_mm = g_memdup2 (self->levels_mm, 2 * sizeof (float) * self->n_slices);
  return &self->material;
}

/* The most copies that a stock keeps are too small to matter. */
static gsize measure_bytes (const SwarfMaterial *material) {
  return 0;
}

static SwarfSurface *dup_surface (const SwarfMaterial *material) {
  const Bar *self = (const Bar *)material;
  int n_merged = (self->n_slices + MAX_SHOWN_SLICES - 1) / MAX_SHOWN_SLICES, n_shown = self->n_slices / n_merged;
  SwarfSurface *surface = swarf_surface_new_sized (&self->blank, n_shown, 2);
  for (int i = 0; i < 2 * n_shown; i++) {
    double sum_mm2 = 0.0; /* The mean square keeps the volume. */
    for (int j = i * n_merged; j < (i + 1) * n_merged; j++)
      sum_mm2 += (double)self->levels_mm[j] * self->levels_mm[j];
    surface->heights_mm[i] = (float)sqrt (sum_mm2 / n_merged);
  }
  return surface;
}

static void free_bar (SwarfMaterial *material) {
  g_free (((Bar *)material)->levels_mm);
  g_free (material);
}

SwarfMaterial *swarf_bar_new (const SwarfBlank *blank, double cell_mm, double side, double tolerance_mm) {
  Bar *self = g_new (Bar, 1);
  double length_mm = blank->max_mm[2] - blank->min_mm[2];
  int n_slices = (int)swarf_surface_count_cells (length_mm, cell_mm);
  int n_merged = (n_slices + MAX_SHOWN_SLICES - 1) / MAX_SHOWN_SLICES;
  n_slices = (n_slices + n_merged - 1) / n_merged * n_merged;
  *self =
      (Bar){ { cut, copy, measure_bytes, dup_surface, free_bar }, *blank, length_mm / n_slices, side, tolerance_mm };
  self->n_slices = n_slices;
  self->levels_mm = g_new0 (float, 2 * (gsize)n_slices);
  for (int i = 0; i < n_slices; i++)
    self->levels_mm[i] = (float)((blank->max_mm[0] - blank->min_mm[0]) / 2.0);
  return &self->material;
}
