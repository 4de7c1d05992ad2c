#include "ui/simulation/swarf-carver.h"

#include <math.h>

#include "core/base/swarf-background.h"
#include "core/stock/swarf-likeness.h"

#define N_SLICES 100
#define NOWHERE (-1.0)
#define LEAST_DRAFT_VERTICES 500000
#define DRAFT_CELLS 100000.0

typedef struct {
  SwarfJob job;
  SwarfPreview *preview; /* NULL: nothing is to be cut. */
  gboolean has_blank;
  SwarfBlank blank;
  gboolean is_draft; /* It may be, until the blank is known. */
} Order;

/* The thread's own. */
typedef struct {
  Order order; /* That the stock was made for. */
  SwarfStock *stock;
  guint n_slices;
  SwarfOutturn *outturn;
} Bench;

struct _SwarfCarver {
  GMutex mutex;
  GCond has_work;
  Order *order;              /* That the thread has yet to take. */
  GCancellable *cancellable; /* Of the newest order. What was made for an earlier one is never handed out. */
  double wanted_vertex;
  gboolean must_end;

  int n_slices; /* Atomic. */
  SwarfOutturn *outturn;
  SwarfSurface *surface;
};

SwarfOutturn *swarf_outturn_ref (SwarfOutturn *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear_outturn (gpointer data) {
  SwarfOutturn *self = data;
  g_free (self->problem);
  g_clear_pointer (&self->finished, swarf_surface_unref);
  g_array_unref (self->findings);
  g_ptr_array_unref (self->assumptions);
}

void swarf_outturn_unref (SwarfOutturn *self) {
  g_atomic_rc_box_release_full (self, clear_outturn);
}

static void clear_order (Order *order) {
  swarf_job_clear (&order->job);
  g_clear_pointer (&order->preview, swarf_preview_unref);
}

static void free_order (Order *order) {
  clear_order (order);
  g_free (order);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Order, free_order)

static void clear_carver (gpointer data) {
  SwarfCarver *self = data;
  g_object_unref (self->cancellable);
  g_cond_clear (&self->has_work);
  g_mutex_clear (&self->mutex);
}

/* ---- In the thread ---- */

static void clear_bench (Bench *bench) {
  g_clear_pointer (&bench->stock, swarf_stock_free);
  g_clear_pointer (&bench->outturn, swarf_outturn_unref);
  clear_order (&bench->order);
  bench->n_slices = 0;
}

static double get_draft_cell_mm (const SwarfBlank *blank) {
  return sqrt ((blank->max_mm[0] - blank->min_mm[0]) * (blank->max_mm[1] - blank->min_mm[1]) / DRAFT_CELLS);
}

/* May take over what the order holds. */
static void set_up (Bench *bench, Order *order) {
  g_autoptr (GError) error = NULL;
  gboolean has_stock = order->has_blank ? swarf_blank_check_job (order->preview, order->job.profile, &error) &&
                                              swarf_blank_validate (&order->blank, &error)
                                        : swarf_blank_find (&order->blank, &order->job, order->preview, &error);
  const Order *old = &bench->order;
  order->is_draft &= has_stock && order->blank.source == SWARF_BLANK_FROM_EXTENTS &&
                     order->blank.shape == SWARF_BLANK_BOX && order->preview->vertices->len >= LEAST_DRAFT_VERTICES;
  if (has_stock && bench->stock != NULL && (order->is_draft || !old->is_draft) &&
      old->job.source == order->job.source && old->job.profile == order->job.profile &&
      swarf_stock_is_cut_alike (&old->blank, old->preview, &order->blank, order->preview))
    return;
  clear_bench (bench);
  if (!has_stock) {
    bench->outturn = g_atomic_rc_box_new (SwarfOutturn);
    *bench->outturn = (SwarfOutturn){ g_strdup (error->message), NULL,
                                      g_array_new (FALSE, FALSE, sizeof (SwarfFinding)), g_ptr_array_new () };
    return;
  }
  bench->stock = swarf_stock_new (&order->blank, order->preview, order->job.profile,
                                  order->is_draft ? get_draft_cell_mm (&order->blank) : 0.0);
  bench->order = *order;
  *order = (Order){ 0 };
}

static void cut_whole (SwarfCarver *self, Bench *bench, GCancellable *cancellable) {
  guint64 n_vertices = bench->order.preview->vertices->len;
  for (; bench->n_slices < N_SLICES; bench->n_slices++) {
    g_atomic_int_set (&self->n_slices, (int)bench->n_slices);
    guint64 vertex = n_vertices * (bench->n_slices + 1) / N_SLICES;
    if (!swarf_stock_seek (bench->stock, (double)vertex, cancellable))
      return;
  }
  bench->outturn = g_atomic_rc_box_new (SwarfOutturn);
  *bench->outturn =
      (SwarfOutturn){ NULL, swarf_stock_dup_surface (bench->stock), swarf_stock_dup_findings (bench->stock),
                      swarf_stock_dup_assumptions (bench->stock), bench->order.is_draft };
}

static void fill_order (SwarfCarver *self, Bench *bench, Order *order, GCancellable *cancellable) {
  if (order->preview == NULL) {
    clear_bench (bench);
    return;
  }
  set_up (bench, order);
  if (bench->outturn == NULL)
    cut_whole (self, bench, cancellable);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  if (!g_cancellable_is_cancelled (cancellable))
    self->outturn = swarf_outturn_ref (bench->outturn);
}

static void seek (SwarfCarver *self, Bench *bench, double vertex, GCancellable *cancellable) {
  if (bench->stock == NULL || bench->outturn == NULL || !swarf_stock_seek (bench->stock, vertex, cancellable))
    return;
  g_autoptr (SwarfSurface) surface = swarf_stock_dup_surface (bench->stock);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  if (g_cancellable_is_cancelled (cancellable))
    return;
  g_clear_pointer (&self->surface, swarf_surface_unref);
  self->surface = g_steal_pointer (&surface);
}

/* FALSE when the thread is to end. */
static gboolean do_next (SwarfCarver *self, Bench *bench) {
  g_mutex_lock (&self->mutex);
  while (!self->must_end && self->order == NULL && self->wanted_vertex == NOWHERE)
    g_cond_wait (&self->has_work, &self->mutex);
  g_autoptr (Order) order = g_steal_pointer (&self->order);
  g_autoptr (GCancellable) cancellable = g_object_ref (self->cancellable);
  gboolean must_end = self->must_end;
  double vertex = self->wanted_vertex;
  if (order == NULL)
    self->wanted_vertex = NOWHERE;
  g_mutex_unlock (&self->mutex);

  if (must_end)
    return FALSE;
  if (order != NULL)
    fill_order (self, bench, order, cancellable);
  else
    seek (self, bench, vertex, cancellable);
  return TRUE;
}

static gpointer work (gpointer data) {
  SwarfCarver *self = data;
  Bench bench = { 0 };
  swarf_background_give_way ();
  while (do_next (self, &bench))
    continue;
  clear_bench (&bench);
  g_atomic_rc_box_release_full (self, clear_carver);
  return NULL;
}

/* ---- In the main loop ---- */

/* Takes over the order, which may be NULL. */
static void replace_order (SwarfCarver *self, Order *order) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  g_cancellable_cancel (self->cancellable);
  g_object_unref (self->cancellable);
  self->cancellable = g_cancellable_new ();
  g_clear_pointer (&self->order, free_order);
  g_clear_pointer (&self->outturn, swarf_outturn_unref);
  g_clear_pointer (&self->surface, swarf_surface_unref);
  self->order = order;
  self->wanted_vertex = NOWHERE;
  g_atomic_int_set (&self->n_slices, 0);
  g_cond_signal (&self->has_work);
}

void swarf_carver_start (SwarfCarver *self, const SwarfJob *job, SwarfPreview *preview, const SwarfBlank *blank,
                         gboolean may_draft) {
  Order *order = g_new (Order, 1);
  *order = (Order){
    .preview = swarf_preview_ref (preview), blank != NULL, blank != NULL ? *blank : (SwarfBlank){ 0 }, may_draft
  };
  swarf_job_copy (&order->job, job);
  replace_order (self, order);
}

void swarf_carver_stop (SwarfCarver *self, gboolean keeps_work) {
  replace_order (self, keeps_work ? NULL : g_new0 (Order, 1));
}

double swarf_carver_get_progress (SwarfCarver *self) {
  return (double)g_atomic_int_get (&self->n_slices) / N_SLICES;
}

SwarfOutturn *swarf_carver_pop_outturn (SwarfCarver *self) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  return g_steal_pointer (&self->outturn);
}

void swarf_carver_seek (SwarfCarver *self, double vertex) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  self->wanted_vertex = vertex;
  g_cond_signal (&self->has_work);
}

SwarfSurface *swarf_carver_pop_surface (SwarfCarver *self) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  return g_steal_pointer (&self->surface);
}

SwarfCarver *swarf_carver_new (void) {
  SwarfCarver *self = g_atomic_rc_box_new0 (SwarfCarver);
  g_mutex_init (&self->mutex);
  g_cond_init (&self->has_work);
  self->cancellable = g_cancellable_new ();
  self->wanted_vertex = NOWHERE;
  g_thread_unref (g_thread_new ("carver", work, g_atomic_rc_box_acquire (self)));
  return self;
}

void swarf_carver_free (SwarfCarver *self) {
  replace_order (self, NULL);
  g_mutex_lock (&self->mutex);
  self->must_end = TRUE;
  g_cond_signal (&self->has_work);
  g_mutex_unlock (&self->mutex);
  g_atomic_rc_box_release_full (self, clear_carver);
}
