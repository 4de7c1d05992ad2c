/* swarf-knots.h: chooses the knots of the spline that smooths the course between two stops. Wide spacing smooths more
 * and strays further, so it aims at the widest that the tolerance allows. It only estimates: swarf-shape.h checks. */
#pragma once

#include "core/motion/swarf-course.h"

typedef struct {
  double at_mm;
  gint64 leg;     /* The leg that goes on from it or, at a stop, ends there. */
  double step_mm; /* The widest that the next span may be. */
  gboolean stops;
  gboolean swings; /* It is on a corner that is taken wide. */
} SwarfKnot;

typedef struct {
  SwarfRing knots;
  SwarfCourse *course;
  gint64 start;      /* The knot at which the tool was last at rest. */
  double start_mm;   /* Where that is. */
  gint64 n_measured; /* The legs before this index have their spacings. */
  gint64 stop_leg;   /* No leg from the start up to this one stops, unless this one does. */
} SwarfKnots;

/* Borrows the course. */
void swarf_knots_init (SwarfKnots *self, SwarfCourse *course);
void swarf_knots_clear (SwarfKnots *self);
/* Forgets the knots from `index` on, and starts there from rest at `at_mm`, which `leg` goes on from. */
void swarf_knots_restart (SwarfKnots *self, gint64 index, double at_mm, gint64 leg);
/* Adds a knot, unless the last one stops or more course is needed. */
gboolean swarf_knots_extend (SwarfKnots *self);
/* Asks for closer knots about the span that starts at `index`. Only knots that are added later obey. An arc has one
 * spacing from end to end, which a corner should not spoil: it is spared unless `arcs_too`. */
void swarf_knots_tighten (SwarfKnots *self, gint64 index, double factor, gboolean arcs_too);

/* The control point of a knot: the course at the mean of it and its two neighbours, unless it swings wide. */
SwarfPoint swarf_knots_get_control (const SwarfKnots *self, gint64 index);

/* The knots at the two stops repeat, which makes the spline begin and end on the course. */
static inline SwarfKnot *swarf_knots_get (const SwarfKnots *self, gint64 index) {
  return swarf_ring_get (&self->knots, CLAMP (index, self->start, self->knots.end - 1));
}
