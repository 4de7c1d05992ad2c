#include "core/stock/swarf-cutter.h"

#define SHORTEST_MM 1e-6
#define N_HALVINGS 16
#define MAX_LIFT_IN_SKINS 3.0

static inline double get_height_mm (const SwarfCutter *self, double distance_mm) {
  if (self->rise > 0.0)
    return self->rise * distance_mm;
  double into_corner_mm = distance_mm - (self->radius_mm - self->corner_mm);
  if (into_corner_mm <= 0.0)
    return 0.0;
  return self->corner_mm - sqrt (MAX (self->corner_mm * self->corner_mm - into_corner_mm * into_corner_mm, 0.0));
}

double swarf_cutter_get_height_mm (const SwarfCutter *self, double distance_mm) {
  return get_height_mm (self, distance_mm);
}

double swarf_cutter_get_reach_mm (const SwarfCutter *self, double height_mm) {
  height_mm = MAX (height_mm, 0.0);
  if (self->rise > 0.0)
    return MIN (self->radius_mm, height_mm / self->rise);
  if (height_mm >= self->corner_mm)
    return self->radius_mm;
  return self->radius_mm - self->corner_mm + sqrt (height_mm * (2.0 * self->corner_mm - height_mm));
}

SwarfCutter swarf_cutter_peel (const SwarfCutter *self, double skin_mm, double *lift_mm) {
  /* A sharp point would lose so much of its length that a deep scratch went unseen. */
  *lift_mm = skin_mm * MIN (hypot (1.0, self->rise), MAX_LIFT_IN_SKINS);
  double side_mm = MIN (skin_mm, self->radius_mm / 2.0);
  return (SwarfCutter){ self->radius_mm - side_mm, MAX (self->corner_mm - side_mm, 0.0), self->rise };
}

void swarf_swath_init (SwarfSwath *self, const SwarfCutter *cutter, const double from_mm[3], const double to_mm[3]) {
  const double *high = from_mm[2] >= to_mm[2] ? from_mm : to_mm;
  const double *low = high == from_mm ? to_mm : from_mm;
  double dx = low[0] - high[0], dy = low[1] - high[1];
  double length_mm = sqrt (dx * dx + dy * dy);
  *self = (SwarfSwath){ *cutter, { low[0], low[1], low[2] }, { 1.0, 0.0 }, .lowest_mm = low[2] };
  if (length_mm < SHORTEST_MM)
    return;
  double fall = (high[2] - low[2]) / length_mm;
  *self = (SwarfSwath){
    *cutter, { high[0], high[1], high[2] }, { dx / length_mm, dy / length_mm }, length_mm, fall, low[2],
  };
  if (cutter->rise > 0.0)
    self->lead = fall < cutter->rise ? fall / sqrt (cutter->rise * cutter->rise - fall * fall) : INFINITY;
  else
    self->lead = fall / sqrt (1.0 + fall * fall);
}

/* Whether a bull nose that is `lead_mm` past a place still gets lower there as it goes on. Its flank rises by
 * e / sqrt (c² - e²) at e into a corner of radius c, and lead / distance of that is along the path. */
static inline gboolean is_still_falling (const SwarfSwath *self, double lead_mm, double aside_mm2) {
  double corner_mm = self->cutter.corner_mm, distance_mm2 = lead_mm * lead_mm + aside_mm2;
  double into_mm = sqrt (distance_mm2) - (self->cutter.radius_mm - corner_mm);
  return lead_mm <= 0.0 || into_mm <= 0.0 ||
         into_mm * into_mm * lead_mm * lead_mm <
             self->fall * self->fall * distance_mm2 * (corner_mm * corner_mm - into_mm * into_mm);
}

/* This is a quartic, but the height is convex along the path, so halving finds its least. */
static double find_bull_lead_mm (const SwarfSwath *self, double least_mm, double most_mm, double aside_mm2) {
  if (is_still_falling (self, most_mm, aside_mm2))
    return most_mm;
  if (!is_still_falling (self, least_mm, aside_mm2))
    return least_mm;
  least_mm = MAX (least_mm, 0.0);
  for (int i = 0; i < N_HALVINGS; i++) {
    double middle_mm = (least_mm + most_mm) / 2.0;
    *(is_still_falling (self, middle_mm, aside_mm2) ? &least_mm : &most_mm) = middle_mm;
  }
  return least_mm;
}

/* The cutter covers a place while its lead over it is within half a chord. The height there is convex in the lead, so
 * the least is at the lead where the flank is as steep as the path, or at the nearest that the path allows. */
static inline double get_floor_mm (const SwarfSwath *self, double along_mm, double aside_mm) {
  const SwarfCutter *cutter = &self->cutter;
  double aside_mm2 = aside_mm * aside_mm, chord_mm2 = cutter->radius_mm * cutter->radius_mm - aside_mm2;
  if (chord_mm2 <= 0.0)
    return INFINITY;
  double chord_mm = sqrt (chord_mm2);
  double least_mm = MAX (-chord_mm, -along_mm), most_mm = MIN (chord_mm, self->length_mm - along_mm);
  if (least_mm > most_mm)
    return INFINITY;

  double lead_mm = most_mm, height_mm = 0.0;
  if (cutter->rise > 0.0) {
    if (isfinite (self->lead))
      lead_mm = CLAMP (self->lead * fabs (aside_mm), least_mm, most_mm);
    height_mm = cutter->rise * sqrt (lead_mm * lead_mm + aside_mm2);
  } else if (cutter->corner_mm >= cutter->radius_mm) {
    lead_mm = CLAMP (self->lead * chord_mm, least_mm, most_mm);
    height_mm = cutter->radius_mm - sqrt (MAX (chord_mm2 - lead_mm * lead_mm, 0.0));
  } else if (cutter->corner_mm > 0.0) {
    lead_mm =
        self->fall > 0.0 ? find_bull_lead_mm (self, least_mm, most_mm, aside_mm2) : CLAMP (0.0, least_mm, most_mm);
    height_mm = get_height_mm (cutter, sqrt (lead_mm * lead_mm + aside_mm2));
  }
  return self->from_mm[2] - self->fall * (along_mm + lead_mm) + height_mm;
}

double swarf_swath_get_floor_mm (const SwarfSwath *self, double x_mm, double y_mm) {
  double dx = x_mm - self->from_mm[0], dy = y_mm - self->from_mm[1];
  return get_floor_mm (self, dx * self->direction[0] + dy * self->direction[1],
                       dy * self->direction[0] - dx * self->direction[1]);
}

void swarf_swath_cut_row (const SwarfSwath *self, double x_mm, double y_mm, double step_mm, float bottom_mm,
                          float *heights_mm, int n_heights) {
  double dx = x_mm - self->from_mm[0], dy = y_mm - self->from_mm[1];
  float lowest_mm = MAX ((float)self->lowest_mm, bottom_mm);
  for (int i = 0; i < n_heights; i++) {
    if (heights_mm[i] <= lowest_mm)
      continue;
    double x = dx + i * step_mm;
    float floor_mm = (float)get_floor_mm (self, x * self->direction[0] + dy * self->direction[1],
                                          dy * self->direction[0] - x * self->direction[1]);
    floor_mm = MAX (floor_mm, lowest_mm);
    heights_mm[i] = MIN (heights_mm[i], floor_mm);
  }
}

gboolean swarf_swath_find_span (const SwarfSwath *self, double reach_mm, double y_mm, double span_mm[2]) {
  double dy = y_mm - self->from_mm[1], first_mm = 0.0, last_mm = self->length_mm;
  if (fabs (self->direction[1]) > SHORTEST_MM) {
    double a = (dy - reach_mm) / self->direction[1], b = (dy + reach_mm) / self->direction[1];
    first_mm = MAX (first_mm, MIN (a, b));
    last_mm = MIN (last_mm, MAX (a, b));
  }
  double end_dy = dy - self->direction[1] * self->length_mm;
  double gap_mm = dy * end_dy <= 0.0 ? 0.0 : MIN (fabs (dy), fabs (end_dy));
  if (first_mm > last_mm || gap_mm >= reach_mm)
    return FALSE;
  double half_mm = sqrt (reach_mm * reach_mm - gap_mm * gap_mm);
  double a = first_mm * self->direction[0], b = last_mm * self->direction[0];
  span_mm[0] = self->from_mm[0] + MIN (a, b) - half_mm;
  span_mm[1] = self->from_mm[0] + MAX (a, b) + half_mm;
  return TRUE;
}
