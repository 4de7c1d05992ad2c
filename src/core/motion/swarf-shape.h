/* swarf-shape.h: smooths the course into cells. Between two stops the path is a cubic B-spline with control points on
 * or next to the course, so it is smooth up to its curvature. No span is given out until it is proved to be within the
 * tolerance. */
#pragma once

#include "core/motion/swarf-cell.h"
#include "core/motion/swarf-knots.h"

typedef struct {
  SwarfKnots knots;
  SwarfRing spans;     /* The SwarfCubic from each knot to the next: proved, but not yet given out. */
  SwarfPoint end;      /* Of the last span given out. */
  guint n_tightenings; /* Since then. */
} SwarfShape;

/* Borrows the course. */
void swarf_shape_init (SwarfShape *self, SwarfCourse *course);
void swarf_shape_clear (SwarfShape *self);
/* Appends one or more cells, or returns FALSE if that needs more course. */
gboolean swarf_shape_make_cells (SwarfShape *self, SwarfRing *cells);
