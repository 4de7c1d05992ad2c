#include "core/stock/swarf-stock.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "core/stock/swarf-material.h"

#define N_KINDS (SWARF_FINDING_BELOW_STOCK + 1)
#define MAX_FINDINGS_OF_KIND 50
#define BATCH_STROKES 4096
/* Work is counted in visits to cells. A batch is some tens of milliseconds, so a cancel is prompt. */
#define BATCH_WORK 8e6
#define WORK_OF_SEGMENT 20.0
#define MAX_CHECKPOINTS 64
#define MAX_CHECKPOINT_BYTES (192 << 20)
#define LEAST_DRILL_POINT_DEG 90.0
#define COARSEST_SURE_SLICE_MM 0.5

typedef struct {
  guint vertex;
  SwarfMaterial *material;
} Checkpoint;

struct _SwarfStock {
  SwarfPreview *preview;
  SwarfProfile *profile;
  SwarfRoute *route;
  double cell_mm;

  SwarfMaterial *material; /* Cut as far as `vertex`. */
  guint vertex;
  SwarfMaterial *partial; /* The same with a part of the next segment, or NULL. */
  guint furthest_vertex;

  GArray *checkpoints; /* By vertex; the first is the blank. */
  double work_between_checkpoints, work_since_checkpoint;

  GArray *findings;
  guint n_findings[N_KINDS];
  guint spindle_vertex; /* Where the spindle next turns after the last finding that it is off. */
  gboolean is_too_coarse;
};

static void assume (SwarfStock *self, SwarfPlace place, const char *text) {
  g_ptr_array_add (self->route->assumptions, swarf_diagnostic_new (SWARF_SEVERITY_INFO, place, text));
}

static void add_finding (SwarfStock *self, SwarfFindingKind kind, guint vertex, const SwarfHit *hit) {
  if (hit->depth_mm <= 0.0F || self->n_findings[kind] > MAX_FINDINGS_OF_KIND)
    return;
  SwarfFinding finding = { kind, swarf_kit_get_place (self->preview, vertex), vertex, .depth_mm = hit->depth_mm };
  memcpy (finding.tip_mm, hit->at_mm, sizeof finding.tip_mm);
  for (guint i = 0; i < self->findings->len; i++) {
    SwarfFinding *old = &g_array_index (self->findings, SwarfFinding, i);
    if (old->kind != kind || old->place.line != finding.place.line || old->place.file != finding.place.file)
      continue;
    /* The chords of an arc are one move, but a later visit to the line must not change the order. */
    const SwarfVertex *vertices = (SwarfVertex *)self->preview->vertices->data;
    if (finding.depth_mm > old->depth_mm && vertices[old->vertex].block == vertices[vertex].block) {
      finding.vertex = i + 1 == self->findings->len ? vertex : old->vertex;
      *old = finding;
    }
    return;
  }
  if (self->n_findings[kind]++ < MAX_FINDINGS_OF_KIND) {
    g_array_append_val (self->findings, finding);
    return;
  }
  g_autofree char *message = swarf_finding_dup_message (&finding, self->profile);
  g_autofree char *text = g_strdup_printf (_ ("%s. More findings of this kind are not listed"), message);
  assume (self, finding.place, text);
}

/* The deepest point of the part of a stroke that is over the blank. A drill must go through by its point. */
static SwarfHit find_undercut (const SwarfStock *self, const SwarfStroke *stroke) {
  const SwarfBlank *blank = &self->route->blank;
  const SwarfCutter *cutter = &stroke->bit->cutter;
  double lowest_mm = MIN (stroke->from_mm[2], stroke->to_mm[2]), range[2] = { 0.0, 1.0 };
  double limit_mm = blank->min_mm[2] - self->profile->simulation.spoil_depth_mm - SWARF_LEAST_HIT_MM;
  double point_mm = stroke->bit->tool.tip_angle_deg > LEAST_DRILL_POINT_DEG ? cutter->rise * cutter->radius_mm : 0.0;
  gboolean starts_too_deep = stroke->from_mm[2] < limit_mm - point_mm;
  if (stroke->from_mm[0] == stroke->to_mm[0] && stroke->from_mm[1] == stroke->to_mm[1])
    limit_mm -= point_mm;
  if (lowest_mm >= limit_mm || !stroke->checks_floor)
    return (SwarfHit){ 0 };
  for (int i = 0; i < (blank->shape == SWARF_BLANK_BAR ? 1 : 2); i++) {
    double low_mm = blank->min_mm[i] - cutter->radius_mm - stroke->from_mm[i];
    double high_mm = blank->max_mm[i] + cutter->radius_mm - stroke->from_mm[i];
    double step_mm = stroke->to_mm[i] - stroke->from_mm[i];
    if (step_mm == 0.0 && (low_mm > 0.0 || high_mm < 0.0))
      return (SwarfHit){ 0 };
    if (step_mm != 0.0) {
      range[0] = MAX (range[0], MIN (low_mm / step_mm, high_mm / step_mm));
      range[1] = MIN (range[1], MAX (low_mm / step_mm, high_mm / step_mm));
    }
  }
  /* Going on from there, at that depth or upwards, is no new fault. */
  gboolean rises = stroke->to_mm[2] >= stroke->from_mm[2];
  if (range[0] > range[1] || (rises && range[0] == 0.0 && starts_too_deep))
    return (SwarfHit){ 0 };
  SwarfHit hit = { 0 };
  for (int i = 0; i < 3; i++)
    hit.at_mm[i] = (float)(stroke->from_mm[i] + (stroke->to_mm[i] - stroke->from_mm[i]) * range[rises ? 0 : 1]);
  hit.depth_mm = hit.at_mm[2] < limit_mm ? (float)(blank->min_mm[2] - hit.at_mm[2]) : 0.0F;
  return hit;
}

/* A tool can pass between the middles of cells that are nearly as wide as it is. */
static void check_cell (SwarfStock *self, guint vertex, const SwarfStroke *stroke) {
  double sure_mm = self->route->blank.shape == SWARF_BLANK_BAR ? COARSEST_SURE_SLICE_MM : stroke->bit->cutter.radius_mm;
  if (self->is_too_coarse || self->cell_mm <= sure_mm || swarf_process_is_beam (self->route->process))
    return;
  self->is_too_coarse = TRUE;
  g_autofree char *text =
      g_strdup_printf (_ ("Cells of %s are too coarse for this tool, so a crash can be missed"),
                       swarf_display_quote (self->profile, SWARF_AXIS_X, self->cell_mm, 4, SWARF_QUOTE_UNIT).text);
  assume (self, swarf_kit_get_place (self->preview, vertex), text);
}

static void judge (SwarfStock *self, guint vertex, const SwarfStroke *stroke, const SwarfHits *hits) {
  const SwarfVertex *vertices = (SwarfVertex *)self->preview->vertices->data;
  SwarfHit undercut = find_undercut (self, stroke);
  check_cell (self, vertex, stroke);
  if (vertices[vertex].is_rapid) {
    add_finding (self, SWARF_FINDING_RAPID_INTO_STOCK, vertex, &hits->cutter);
  } else if (hits->cutter.depth_mm > 0.0F && vertex >= self->spindle_vertex) {
    /* One missing M3 is one fault, however many lines follow it. */
    add_finding (self, SWARF_FINDING_SPINDLE_OFF, vertex, &hits->cutter);
    self->spindle_vertex = vertex;
    while (self->spindle_vertex < self->preview->vertices->len &&
           !swarf_route_spindle_turns (self->route, &vertices[self->spindle_vertex]))
      self->spindle_vertex++;
  }
  add_finding (self, SWARF_FINDING_HOLDER, vertex, &hits->holder);
  add_finding (self, SWARF_FINDING_BELOW_STOCK, vertex, &undercut);
}

static void clear_checkpoint (gpointer data) {
  SwarfMaterial *material = ((Checkpoint *)data)->material;
  material->free (material);
}

/* When they take too much, every other one goes, and new ones come half as often. */
static void keep_checkpoint (SwarfStock *self) {
  GArray *checkpoints = self->checkpoints;
  if (self->work_since_checkpoint < self->work_between_checkpoints)
    return;
  self->work_since_checkpoint = 0.0;
  g_array_append_val (checkpoints, ((Checkpoint){ self->vertex, self->material->copy (self->material) }));
  while (checkpoints->len > 2 && (checkpoints->len > MAX_CHECKPOINTS ||
                                  self->material->measure_bytes (self->material) > MAX_CHECKPOINT_BYTES)) {
    for (guint i = checkpoints->len - 2; i >= 1 && i < checkpoints->len; i -= 2)
      g_array_remove_index (checkpoints, i);
    self->work_between_checkpoints *= 2.0;
  }
}

static void cut_batch (SwarfStock *self, guint last_vertex) {
  guint size = MIN (BATCH_STROKES, last_vertex - self->vertex), n_strokes = 0;
  g_autofree SwarfStroke *strokes = g_new (SwarfStroke, size);
  g_autofree SwarfHits *hits = g_new0 (SwarfHits, size);
  g_autofree guint *vertices = g_new (guint, size);
  for (double work = 0.0; self->vertex < last_vertex && n_strokes < size && work < BATCH_WORK;) {
    double more = WORK_OF_SEGMENT;
    if (swarf_route_get_stroke (self->route, ++self->vertex, &strokes[n_strokes])) {
      more += swarf_material_estimate_work (&self->route->blank, &strokes[n_strokes], self->cell_mm);
      vertices[n_strokes++] = self->vertex;
    }
    work += more;
    self->work_since_checkpoint += self->vertex > self->furthest_vertex ? more : 0.0;
  }
  self->material->cut (self->material, strokes, n_strokes, hits);
  for (guint i = 0; i < n_strokes; i++)
    if (vertices[i] > self->furthest_vertex)
      judge (self, vertices[i], &strokes[i], &hits[i]);
  if (self->vertex > self->furthest_vertex) {
    self->furthest_vertex = self->vertex;
    keep_checkpoint (self);
  }
}

static void drop (SwarfMaterial **material) {
  if (*material != NULL)
    (*material)->free (*material);
  *material = NULL;
}

static void jump_to_checkpoint (SwarfStock *self, guint vertex) {
  const Checkpoint *best = &g_array_index (self->checkpoints, Checkpoint, self->checkpoints->len - 1);
  while (best->vertex > vertex)
    best--;
  if (self->vertex <= vertex && self->vertex >= best->vertex)
    return;
  drop (&self->material);
  self->material = best->material->copy (best->material);
  self->vertex = best->vertex;
}

/* On a copy, so that the whole segment is later judged against the material that it really meets. */
static void cut_part (SwarfStock *self, double share) {
  SwarfStroke stroke;
  if (!swarf_route_get_stroke (self->route, self->vertex + 1, &stroke))
    return;
  for (int i = 0; i < 3; i++)
    stroke.to_mm[i] = stroke.from_mm[i] + (stroke.to_mm[i] - stroke.from_mm[i]) * share;
  stroke.must_not_cut = stroke.checks_holder = FALSE;
  self->partial = self->material->copy (self->material);
  self->partial->cut (self->partial, &stroke, 1, &(SwarfHits){ 0 });
}

gboolean swarf_stock_seek (SwarfStock *self, double vertex, GCancellable *cancellable) {
  vertex = vertex > 0.0 ? MIN (vertex, MAX (self->preview->vertices->len, 1) - 1) : 0.0;
  guint whole = (guint)vertex;
  drop (&self->partial);
  jump_to_checkpoint (self, whole);
  while (self->vertex < whole && !g_cancellable_is_cancelled (cancellable))
    cut_batch (self, whole);
  if (g_cancellable_is_cancelled (cancellable))
    return FALSE;
  if (vertex > whole)
    cut_part (self, vertex - whole);
  return TRUE;
}

SwarfStock *swarf_stock_new (const SwarfBlank *blank, SwarfPreview *preview, SwarfProfile *profile, double cell_mm) {
  SwarfStock *self = g_new0 (SwarfStock, 1);
  self->preview = swarf_preview_ref (preview);
  self->profile = swarf_profile_ref (profile);
  self->route = swarf_route_new (blank, preview, profile);
  guint n_merged = 1;
  self->cell_mm = swarf_material_choose_cell_mm (self->route, cell_mm, &n_merged);
  if (cell_mm > 0.0 && self->cell_mm > cell_mm) {
    g_autofree char *text =
        g_strdup_printf (_ ("Cells as small as were asked for would take too much memory, so they are %s"),
                         swarf_display_quote (profile, SWARF_AXIS_X, self->cell_mm, 4, SWARF_QUOTE_UNIT).text);
    assume (self, (SwarfPlace){ swarf_source_get_name (preview->source), 0 }, text);
  }
  double tolerance_mm = profile->simulation.tolerance_mm;
  self->material = blank->shape == SWARF_BLANK_BAR
                       ? swarf_bar_new (blank, self->cell_mm, self->route->side, tolerance_mm)
                       : swarf_field_new (blank, self->cell_mm, n_merged, tolerance_mm);
  self->findings = g_array_new (FALSE, FALSE, sizeof (SwarfFinding));
  self->checkpoints = g_array_new (FALSE, FALSE, sizeof (Checkpoint));
  g_array_set_clear_func (self->checkpoints, clear_checkpoint);
  g_array_append_val (self->checkpoints, ((Checkpoint){ 0, self->material->copy (self->material) }));
  self->work_between_checkpoints = BATCH_WORK;
  return self;
}

void swarf_stock_free (SwarfStock *self) {
  drop (&self->partial);
  drop (&self->material);
  g_array_unref (self->checkpoints);
  g_array_unref (self->findings);
  swarf_route_free (self->route);
  swarf_profile_unref (self->profile);
  swarf_preview_unref (self->preview);
  g_free (self);
}

double swarf_stock_get_cell_mm (const SwarfStock *self) {
  return self->cell_mm;
}

SwarfSurface *swarf_stock_dup_surface (SwarfStock *self) {
  const SwarfMaterial *material = self->partial != NULL ? self->partial : self->material;
  return material->dup_surface (material);
}

GArray *swarf_stock_dup_findings (const SwarfStock *self) {
  return g_array_copy (self->findings);
}

GPtrArray *swarf_stock_dup_assumptions (const SwarfStock *self) {
  GPtrArray *copy = g_ptr_array_new_with_free_func ((GDestroyNotify)swarf_diagnostic_free);
  for (guint i = 0; i < self->route->assumptions->len; i++) {
    const SwarfDiagnostic *note = self->route->assumptions->pdata[i];
    g_ptr_array_add (copy, swarf_diagnostic_new (note->severity, note->place, note->message));
  }
  return copy;
}
