/* swarf-cutter.h: the shape of a turning cutter, and the exact underside of what it sweeps along a straight line. */
#pragma once

#include <glib.h>
#include <math.h>

/* A cylinder with a rounded corner, or with a point. */
typedef struct {
  double radius_mm;
  double corner_mm; /* 0 for a flat end, and the radius for a ball. */
  double rise;      /* Of a cone, for each mm from its axis; otherwise 0. */
} SwarfCutter;

/* Above its tip, at that distance from its axis. */
double swarf_cutter_get_height_mm (const SwarfCutter *self, double distance_mm);
/* Its radius at that height above its tip. */
double swarf_cutter_get_reach_mm (const SwarfCutter *self, double height_mm);
/* With a skin taken off all round, which raises its tip by `lift_mm`. */
SwarfCutter swarf_cutter_peel (const SwarfCutter *self, double skin_mm, double *lift_mm);

/* It always runs downhill or level, as the direction does not change what is swept. */
typedef struct {
  SwarfCutter cutter;
  double from_mm[3];
  double direction[2], length_mm; /* Seen from above. */
  double fall;                    /* For each mm of that length. */
  double lowest_mm;
  double lead; /* How far ahead of a place a ball or cone is when it cuts deepest there, as a factor. */
} SwarfSwath;

void swarf_swath_init (SwarfSwath *self, const SwarfCutter *cutter, const double from_mm[3], const double to_mm[3]);
/* The lowest that the cutter comes over a place, or INFINITY. */
double swarf_swath_get_floor_mm (const SwarfSwath *self, double x_mm, double y_mm);
/* Lowers a row of heights, `step_mm` apart in X, to that floor, but not under `bottom_mm`. */
void swarf_swath_cut_row (const SwarfSwath *self, double x_mm, double y_mm, double step_mm, float bottom_mm,
                          float *heights_mm, int n_heights);
/* The range of X, along a line of Y, that may be within `reach_mm` of the path. FALSE if there is none. */
gboolean swarf_swath_find_span (const SwarfSwath *self, double reach_mm, double y_mm, double span_mm[2]);
