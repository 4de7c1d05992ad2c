/* A block as a height field, sampled exactly at the middle of each cell. It is kept in tiles, which exist only once
 * they are cut and are shared between copies until one cuts them again. A cell depends on no other, so each thread
 * takes a plot of tiles at a time through all the strokes, and the result is the same on any number of cores. */
#include "core/stock/swarf-material.h"

#define SIDE SWARF_TILE_CELLS
#define LEAST_SHARED_WORK 1e5
#define PLOTS_FOR_EACH_CORE 8
/* A move this short takes off less than the tolerance, so a run of them would creep through the stock unseen. */
#define CREEP_IN_TOLERANCES 4.0
/* Of a tool whose size is not known, only the middle is sure to be there. */
#define SURE_RADIUS_MM 0.25

typedef struct {
  int n_owners; /* Only the thread that has its plot looks at it. */
  float heights_mm[SIDE * SIDE];
} Tile;

typedef struct {
  SwarfMaterial material;
  SwarfBlank blank;
  double cell_mm[2], tolerance_mm;
  int n_cells[2], n_tiles[2];
  guint n_merged;
  Tile **tiles;
  gssize *n_bytes; /* An rc box that all copies share. */
} Field;

/* Of cells or tiles, in X and Y. Both ends are included. */
typedef struct {
  int low[2], high[2];
} Area;

/* A stroke, made ready for the threads. */
typedef struct {
  const SwarfStroke *stroke;
  SwarfSwath cut, peeled, holder;
  double reach_mm;
  Area cells;
} Pass;

typedef struct {
  Field *field;
  const Pass *passes;
  guint n_passes;
  SwarfHits *hits;
  GMutex lock; /* Of the hits. */
  Area tiles;
  int plot_width, n_plots_across, n_plots, next_plot; /* A plot is one tile high. */
} Shift;

static double get_middle_mm (const Field *self, int axis, int cell) {
  return self->blank.min_mm[axis] + (cell + 0.5) * self->cell_mm[axis];
}

/* The cells whose middles are in a range, and at least `rim_mm` inside the blank. FALSE if there are none. */
static gboolean find_cells (const Field *self, int axis, const double span_mm[2], double rim_mm, int cells[2]) {
  double min_mm = self->blank.min_mm[axis], max_mm = self->blank.max_mm[axis];
  double low_mm = MAX (span_mm[0], min_mm + rim_mm), high_mm = MIN (span_mm[1], max_mm - rim_mm);
  if (!(low_mm <= high_mm))
    return FALSE;
  cells[0] = (int)((low_mm - min_mm) / self->cell_mm[axis] + 0.5);
  cells[1] = (int)((high_mm - min_mm) / self->cell_mm[axis] + 0.5) - 1;
  return cells[0] <= cells[1];
}

/* Those of a row of the plot that may be within reach of a swath. */
static gboolean find_columns (const Field *self, const Area *plot, const SwarfSwath *swath, double reach_mm, int row,
                              double rim_mm, int cells[2]) {
  double span_mm[2];
  if (!swarf_swath_find_span (swath, reach_mm, get_middle_mm (self, 1, row), span_mm) ||
      !find_cells (self, 0, span_mm, rim_mm, cells))
    return FALSE;
  cells[0] = MAX (cells[0], plot->low[0]);
  cells[1] = MIN (cells[1], plot->high[0]);
  return TRUE;
}

static Tile **find_tile (const Field *self, int column, int row) {
  return &self->tiles[row / SIDE * self->n_tiles[0] + column / SIDE];
}

static float get_height_mm (const Field *self, int column, int row) {
  const Tile *tile = *find_tile (self, column, row);
  return tile != NULL ? tile->heights_mm[row % SIDE * SIDE + column % SIDE] : (float)self->blank.max_mm[2];
}

static Tile *own_tile (Field *self, Tile **slot) {
  if (*slot != NULL && (*slot)->n_owners == 1)
    return *slot;
  Tile *tile = *slot != NULL ? g_memdup2 (*slot, sizeof (Tile)) : g_new (Tile, 1);
  if (*slot != NULL)
    (*slot)->n_owners--;
  else
    for (int i = 0; i < SIDE * SIDE; i++)
      tile->heights_mm[i] = (float)self->blank.max_mm[2];
  tile->n_owners = 1;
  g_atomic_pointer_add (self->n_bytes, sizeof (Tile));
  return *slot = tile;
}

static void cut_row (Field *self, const Area *plot, const Pass *pass, int row) {
  double y_mm = get_middle_mm (self, 1, row);
  int cells[2];
  if (!find_columns (self, plot, &pass->cut, pass->reach_mm, row, 0.0, cells))
    return;
  for (int column = cells[0], n = 0; column <= cells[1]; column += n) {
    n = MIN (cells[1] + 1 - column, SIDE - column % SIDE);
    Tile *tile = own_tile (self, find_tile (self, column, row));
    swarf_swath_cut_row (&pass->cut, get_middle_mm (self, 0, column), y_mm, self->cell_mm[0],
                         (float)self->blank.min_mm[2], &tile->heights_mm[row % SIDE * SIDE + column % SIDE], n);
  }
}

/* A tie goes to the least Y and X, so that it does not matter which thread is first. */
static void keep_worse (SwarfHit *worst, const SwarfHit *hit) {
  int axis = hit->at_mm[1] != worst->at_mm[1];
  if (hit->depth_mm > worst->depth_mm || (hit->depth_mm == worst->depth_mm && hit->at_mm[axis] < worst->at_mm[axis]))
    *worst = *hit;
}

/* The shank meets a column from the side. One that the cutter came down on is gone before the shank gets there. */
static double get_shank_floor_mm (const Pass *pass, double x_mm, double y_mm) {
  const SwarfStroke *stroke = pass->stroke;
  const SwarfSwath *swath = &pass->peeled;
  double dx = x_mm - swath->from_mm[0], dy = y_mm - swath->from_mm[1];
  double along_mm = dx * swath->direction[0] + dy * swath->direction[1];
  double aside_mm = dy * swath->direction[0] - dx * swath->direction[1];
  double chord_mm2 = swath->cutter.radius_mm * swath->cutter.radius_mm - aside_mm * aside_mm;
  if (chord_mm2 <= 0.0)
    return INFINITY;
  double first_mm = MAX (along_mm - sqrt (chord_mm2), 0.0),
         last_mm = MIN (along_mm + sqrt (chord_mm2), swath->length_mm);
  if (first_mm > last_mm)
    return INFINITY;
  gboolean falls = stroke->from_mm[2] >= stroke->to_mm[2];
  double tip_mm = MAX (stroke->from_mm[2], stroke->to_mm[2]) - swath->fall * (falls ? first_mm : last_mm);
  return (swath->length_mm > 0.0 ? tip_mm : stroke->from_mm[2]) + stroke->bit->tool.flute_length_mm;
}

typedef enum {
  PART_CUTTER,
  PART_SHANK,
  PART_HOLDER
} Part;

static void check_row (const Field *self, const Area *plot, const Pass *pass, Part part, int row, SwarfHit *worst) {
  const SwarfSwath *swath = part == PART_HOLDER ? &pass->holder : &pass->peeled;
  double y_mm = get_middle_mm (self, 1, row), rim_mm = pass->stroke->rim_mm;
  double lowest_mm = swath->lowest_mm + (part == PART_SHANK ? pass->stroke->bit->tool.flute_length_mm : 0.0);
  int cells[2];
  if (lowest_mm >= self->blank.max_mm[2] || y_mm < self->blank.min_mm[1] + rim_mm ||
      y_mm > self->blank.max_mm[1] - rim_mm ||
      !find_columns (self, plot, swath, swath->cutter.radius_mm, row, rim_mm, cells))
    return;
  for (int column = cells[0]; column <= cells[1]; column++) {
    double height_mm = get_height_mm (self, column, row), x_mm = get_middle_mm (self, 0, column);
    if (height_mm <= lowest_mm || height_mm <= (float)self->blank.min_mm[2])
      continue;
    double floor_mm = part == PART_SHANK ? get_shank_floor_mm (pass, x_mm, y_mm) + self->tolerance_mm
                                         : swarf_swath_get_floor_mm (swath, x_mm, y_mm);
    if (height_mm - floor_mm <= SWARF_LEAST_HIT_MM)
      continue;
    floor_mm = part == PART_CUTTER ? MIN (floor_mm, swarf_swath_get_floor_mm (&pass->cut, x_mm, y_mm))
                                   : floor_mm - self->tolerance_mm;
    floor_mm = MAX (floor_mm, self->blank.min_mm[2]);
    keep_worse (worst, &(SwarfHit){ (float)(height_mm - floor_mm), { (float)x_mm, (float)y_mm, (float)floor_mm } });
  }
}

static void work_plot (Shift *shift, const Area *plot) {
  for (guint i = 0; i < shift->n_passes; i++) {
    const Pass *pass = &shift->passes[i];
    const SwarfStroke *stroke = pass->stroke;
    if (pass->cells.high[0] < plot->low[0] || pass->cells.low[0] > plot->high[0])
      continue;
    SwarfHits hits = { 0 };
    for (int row = MAX (pass->cells.low[1], plot->low[1]); row <= MIN (pass->cells.high[1], plot->high[1]); row++) {
      if (stroke->must_not_cut)
        check_row (shift->field, plot, pass, PART_CUTTER, row, &hits.cutter);
      if (stroke->checks_holder && stroke->bit->tool.flute_length_mm > 0.0)
        check_row (shift->field, plot, pass, PART_SHANK, row, &hits.holder);
      if (stroke->checks_holder && stroke->bit->tool.stick_out_mm > 0.0)
        check_row (shift->field, plot, pass, PART_HOLDER, row, &hits.holder);
      cut_row (shift->field, plot, pass, row);
    }
    if (hits.cutter.depth_mm > 0.0F || hits.holder.depth_mm > 0.0F) {
      g_mutex_lock (&shift->lock);
      keep_worse (&shift->hits[i].cutter, &hits.cutter);
      keep_worse (&shift->hits[i].holder, &hits.holder);
      g_mutex_unlock (&shift->lock);
    }
  }
}

static gpointer work (gpointer data) {
  Shift *shift = data;
  for (int i = 0; (i = g_atomic_int_add (&shift->next_plot, 1)) < shift->n_plots;) {
    int column = (shift->tiles.low[0] + i % shift->n_plots_across * shift->plot_width) * SIDE;
    int row = (shift->tiles.low[1] + i / shift->n_plots_across) * SIDE;
    work_plot (shift, &(Area){ { column, row }, { column + shift->plot_width * SIDE - 1, row + SIDE - 1 } });
  }
  return NULL;
}

static void init_lifted (SwarfSwath *swath, const SwarfCutter *cutter, const SwarfStroke *stroke, double lift_mm) {
  swarf_swath_init (swath, cutter, stroke->from_mm, stroke->to_mm);
  swath->from_mm[2] += lift_mm;
  swath->lowest_mm += lift_mm;
}

/* FALSE if it misses the blank. */
static gboolean prepare (const Field *self, const SwarfStroke *stroke, Pass *pass) {
  const SwarfBit *bit = stroke->bit;
  *pass = (Pass){ stroke, .cells.high = { -1, -1 } };
  init_lifted (&pass->cut, &bit->cutter, stroke, 0.0);
  pass->reach_mm = swarf_cutter_get_reach_mm (&bit->cutter, self->blank.max_mm[2] - pass->cut.lowest_mm);
  double reach_mm = pass->reach_mm, lift_mm = 0.0;
  if (stroke->must_not_cut || stroke->checks_holder) {
    SwarfCutter peeled = swarf_cutter_peel (&bit->cutter, self->tolerance_mm, &lift_mm);
    double travel_mm = hypot (pass->cut.length_mm, stroke->to_mm[2] - stroke->from_mm[2]);
    if (stroke->must_not_cut && !stroke->may_creep && travel_mm < CREEP_IN_TOLERANCES * self->tolerance_mm)
      init_lifted (&pass->cut, &peeled, stroke, lift_mm);
    if (bit->is_assumed && peeled.corner_mm == 0.0)
      peeled.radius_mm = MIN (peeled.radius_mm, MAX (SURE_RADIUS_MM, self->cell_mm[0]));
    init_lifted (&pass->peeled, &peeled, stroke, lift_mm);
  }
  if (stroke->checks_holder) {
    SwarfCutter holder = { MAX (bit->holder_radius_mm - self->tolerance_mm, 0.0) };
    init_lifted (&pass->holder, &holder, stroke, bit->tool.stick_out_mm + self->tolerance_mm);
    reach_mm = MAX (bit->cutter.radius_mm, pass->holder.lowest_mm < self->blank.max_mm[2] ? holder.radius_mm : 0.0);
  }
  for (int i = 0; i < 2; i++) {
    double span_mm[2] = { MIN (stroke->from_mm[i], stroke->to_mm[i]) - reach_mm,
                          MAX (stroke->from_mm[i], stroke->to_mm[i]) + reach_mm };
    int cells[2];
    if (!find_cells (self, i, span_mm, 0.0, cells))
      return FALSE;
    pass->cells.low[i] = cells[0];
    pass->cells.high[i] = cells[1];
  }
  return TRUE;
}

/* A raster along X stays in a row or two of tiles, so rows alone would leave most cores idle. */
static void lay_out_plots (Shift *shift, int n_cores) {
  int n_columns = shift->tiles.high[0] + 1 - shift->tiles.low[0],
      n_rows = shift->tiles.high[1] + 1 - shift->tiles.low[1];
  shift->plot_width = CLAMP (n_columns * n_rows / (PLOTS_FOR_EACH_CORE * n_cores), 1, n_columns);
  shift->n_plots_across = (n_columns + shift->plot_width - 1) / shift->plot_width;
  shift->n_plots = shift->n_plots_across * n_rows;
}

static void cut (SwarfMaterial *material, const SwarfStroke *strokes, guint n_strokes, SwarfHits *hits) {
  Field *self = (Field *)material;
  g_autofree Pass *passes = g_new (Pass, n_strokes);
  Shift shift = { self, passes, n_strokes, hits, .tiles = { { G_MAXINT, G_MAXINT }, { -1, -1 } } };
  double n_visits = 0.0;
  for (guint i = 0; i < n_strokes; i++) {
    if (!prepare (self, &strokes[i], &passes[i]))
      continue;
    for (int axis = 0; axis < 2; axis++) {
      shift.tiles.low[axis] = MIN (shift.tiles.low[axis], passes[i].cells.low[axis] / SIDE);
      shift.tiles.high[axis] = MAX (shift.tiles.high[axis], passes[i].cells.high[axis] / SIDE);
    }
    n_visits += swarf_material_estimate_work (&self->blank, &strokes[i], self->cell_mm[0]);
  }
  if (shift.tiles.high[0] < 0)
    return;

  int n_cores = (int)g_get_num_processors ();
  lay_out_plots (&shift, n_cores);
  g_mutex_init (&shift.lock);
  g_autoptr (GPtrArray) helpers = g_ptr_array_new ();
  int n_helpers = MIN (n_cores, shift.n_plots) - 1;
  for (int i = 0; i < n_helpers && n_visits >= LEAST_SHARED_WORK; i++) {
    GThread *helper = g_thread_try_new ("stock", work, &shift, NULL);
    if (helper != NULL)
      g_ptr_array_add (helpers, helper);
  }
  work (&shift);
  for (guint i = 0; i < helpers->len; i++)
    g_thread_join (helpers->pdata[i]);
  g_mutex_clear (&shift.lock);
}

static gsize count_tiles (const Field *self) {
  return (gsize)self->n_tiles[0] * self->n_tiles[1];
}

static SwarfMaterial *copy (const SwarfMaterial *material) {
  Field *self = g_memdup2 (material, sizeof (Field));
  self->tiles = g_memdup2 ((void *)self->tiles, count_tiles (self) * sizeof (Tile *));
  for (gsize i = 0; i < count_tiles (self); i++)
    if (self->tiles[i] != NULL)
      self->tiles[i]->n_owners++;
  g_rc_box_acquire (self->n_bytes);
  *self->n_bytes += (gssize)(count_tiles (self) * sizeof (Tile *));
  return &self->material;
}

static gsize measure_bytes (const SwarfMaterial *material) {
  return *((const Field *)material)->n_bytes;
}

/* The mean keeps the volume, and smooths the steps of a wall. */
static void merge_tile (const Field *self, const Tile *tile, int first_column, int first_row, SwarfSurface *surface) {
  int n = (int)self->n_merged;
  int n_columns = MIN (SIDE, self->n_cells[0] - first_column), n_rows = MIN (SIDE, self->n_cells[1] - first_row);
  for (int row = 0; row < n_rows; row += n) {
    float *out = &surface->heights_mm[(gsize)((first_row + row) / n) * surface->n_columns + first_column / n];
    for (int column = 0; column < n_columns; column += n) {
      double sum_mm = 0.0;
      for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++)
          sum_mm += tile->heights_mm[(row + j) * SIDE + column + i];
      *out++ = (float)(sum_mm / (n * n));
    }
  }
}

static SwarfSurface *dup_surface (const SwarfMaterial *material) {
  const Field *self = (const Field *)material;
  SwarfSurface *surface =
      swarf_surface_new_sized (&self->blank, self->n_cells[0] / self->n_merged, self->n_cells[1] / self->n_merged);
  for (int row = 0; row < self->n_cells[1]; row += SIDE)
    for (int column = 0; column < self->n_cells[0]; column += SIDE)
      if (*find_tile (self, column, row) != NULL)
        merge_tile (self, *find_tile (self, column, row), column, row, surface);
  return surface;
}

static void free_field (SwarfMaterial *material) {
  Field *self = (Field *)material;
  for (gsize i = 0; i < count_tiles (self); i++)
    if (self->tiles[i] != NULL && --self->tiles[i]->n_owners == 0) {
      g_free (self->tiles[i]);
      *self->n_bytes -= (gssize)sizeof (Tile);
    }
  *self->n_bytes -= (gssize)(count_tiles (self) * sizeof (Tile *));
  g_rc_box_release (self->n_bytes);
  g_free ((void *)self->tiles);
  g_free (self);
}

SwarfMaterial *swarf_field_new (const SwarfBlank *blank, double cell_mm, guint n_merged, double tolerance_mm) {
  Field *self = g_new (Field, 1);
  *self = (Field){ { cut, copy, measure_bytes, dup_surface, free_field }, *blank, .tolerance_mm = tolerance_mm };
  self->n_merged = n_merged;
  for (int i = 0; i < 2; i++) {
    double size_mm = blank->max_mm[i] - blank->min_mm[i];
    self->n_cells[i] = (int)(swarf_surface_count_cells (size_mm, cell_mm * n_merged) * n_merged);
    self->cell_mm[i] = size_mm / self->n_cells[i];
    self->n_tiles[i] = (self->n_cells[i] + SIDE - 1) / SIDE;
  }
  self->tiles = g_new0 (Tile *, count_tiles (self));
  self->n_bytes = g_rc_box_new (gssize);
  *self->n_bytes = (gssize)(count_tiles (self) * sizeof (Tile *));
  return &self->material;
}
