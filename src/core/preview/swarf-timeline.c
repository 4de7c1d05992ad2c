#include "core/preview/swarf-timeline.h"

SwarfTimeline *swarf_timeline_new (void) {
  SwarfTimeline *self = g_atomic_rc_box_new (SwarfTimeline);
  *self = (SwarfTimeline){
    .times_s = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (double)), 1),
    .speeds_mm_s = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (float)), 1),
    .stands = g_array_new (FALSE, FALSE, sizeof (SwarfStand)),
    .fittings = g_array_new (FALSE, FALSE, sizeof (SwarfFitting)),
    .uses = g_array_new (FALSE, FALSE, sizeof (SwarfToolUse)),
  };
  return self;
}

SwarfTimeline *swarf_timeline_ref (SwarfTimeline *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear_timeline (gpointer data) {
  SwarfTimeline *self = data;
  g_array_unref (self->times_s);
  g_array_unref (self->speeds_mm_s);
  g_array_unref (self->stands);
  g_array_unref (self->fittings);
  g_array_unref (self->uses);
}

void swarf_timeline_unref (SwarfTimeline *self) {
  g_atomic_rc_box_release_full (self, clear_timeline);
}

static double get_arrival_s (const SwarfTimeline *self, guint vertex) {
  return g_array_index (self->times_s, double, vertex);
}

static int compare_stands (gconstpointer a, gconstpointer b) {
  guint first = ((const SwarfStand *)a)->vertex, second = ((const SwarfStand *)b)->vertex;
  return (first > second) - (first < second);
}

static const SwarfStand *get_stand (const SwarfTimeline *self, guint vertex) {
  guint index = 0;
  if (!g_array_binary_search (self->stands, &(SwarfStand){ vertex }, compare_stands, &index))
    return NULL;
  return &g_array_index (self->stands, SwarfStand, index);
}

static double get_departure_s (const SwarfTimeline *self, guint vertex) {
  const SwarfStand *stand = get_stand (self, vertex);
  return stand != NULL ? stand->until_s : get_arrival_s (self, vertex);
}

static guint find_last_reached (const SwarfTimeline *self, double time_s) {
  guint low = 0;
  for (guint high = self->times_s->len; high - low > 1;) {
    guint middle = low + (high - low) / 2;
    *(get_arrival_s (self, middle) <= time_s ? &low : &high) = middle;
  }
  return low;
}

double swarf_timeline_find_vertex (const SwarfTimeline *self, double time_s) {
  guint vertex = find_last_reached (self, time_s);
  double departure_s = get_departure_s (self, vertex);
  if (vertex + 1 == self->times_s->len || time_s <= departure_s)
    return vertex;
  return vertex + (time_s - departure_s) / (get_arrival_s (self, vertex + 1) - departure_s);
}

double swarf_timeline_find_time_s (const SwarfTimeline *self, double vertex) {
  vertex = CLAMP (vertex, 0.0, self->times_s->len - 1.0);
  guint whole = (guint)vertex;
  if (vertex == whole)
    return get_arrival_s (self, whole);
  double departure_s = get_departure_s (self, whole);
  return departure_s + (vertex - whole) * (get_arrival_s (self, whole + 1) - departure_s);
}

const SwarfStand *swarf_timeline_find_stand (const SwarfTimeline *self, double time_s) {
  const SwarfStand *stand = get_stand (self, find_last_reached (self, time_s));
  return stand != NULL && time_s < stand->until_s ? stand : NULL;
}
