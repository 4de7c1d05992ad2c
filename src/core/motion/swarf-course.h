/* swarf-course.h: the programmed path, as a function of the distance along it. That distance runs over all six axes,
 * with a degree as a millimetre, and names a place at every later stage of the planner. */
#pragma once

#include "core/motion/swarf-limits.h"
#include "core/motion/swarf-ring.h"
#include "core/path/swarf-op.h"

typedef enum {
  SWARF_OVERRIDE_FEED,
  SWARF_OVERRIDE_RAPID,
  SWARF_OVERRIDE_NONE,
  SWARF_N_OVERRIDES,
} SwarfOverride;

/* How fast the program asks to go. */
typedef struct {
  SwarfOverride override;
  double feed;        /* Per second. Infinite for a rapid. */
  double feed_share;  /* How much of the distance the feed is measured along. */
  gboolean is_rotary; /* The feed is not measured in XYZ: it is in degrees, or along other axes. */
} SwarfPace;

/* One move. At the distance d into it, it is at  base + d drift + r (u cos (d spin) + v sin (d spin)),  where
 * r = radius + d growth. */
typedef struct {
  double start_mm, end_mm;
  SwarfPoint base, drift, to;
  double spin_rad_mm; /* 0 on a line. */
  double radius_mm, growth;
  double u[3], v[3];

  double tolerance_mm;
  SwarfCorner corner;
  gboolean stops; /* The tool comes to rest at its end. */
  double turn;    /* How far the unit tangent jumps at its end, from 0 to 2. */
  SwarfPace pace;
  SwarfPlace place;
  guint64 block;

  /* For swarf-knots.h. */
  double end_spacing_mm, arc_spacing_mm;
  gboolean is_pinned, swings;
} SwarfLeg;

typedef struct {
  SwarfRing legs;
  const SwarfLimits *limits, *rapid_limits;
  SwarfPoint end;
  double end_mm;
} SwarfCourse;

/* Borrows the limits. */
void swarf_course_init (SwarfCourse *self, const SwarfLimits *limits, const SwarfLimits *rapid_limits,
                        const SwarfPoint *start);
void swarf_course_clear (SwarfCourse *self);
/* A move too short to tell from rounding becomes part of the next. */
void swarf_course_add_move (SwarfCourse *self, const SwarfOp *op);
/* The tool is to rest at the end of what there is. */
void swarf_course_add_stop (SwarfCourse *self);
/* The index of the first leg that reaches `at_mm`, or of the last. Quickest if `near` is close to it. */
gint64 swarf_course_find (const SwarfCourse *self, double at_mm, gint64 near);

static inline SwarfLeg *swarf_course_get_leg (const SwarfCourse *self, gint64 index) {
  return swarf_ring_get (&self->legs, index);
}

SwarfPoint swarf_leg_get_point (const SwarfLeg *self, double at_mm);
SwarfPoint swarf_leg_get_tangent (const SwarfLeg *self, double at_mm);
/* No less than the length of its derivative of that order, from the second on. */
double swarf_leg_bound_derivative (const SwarfLeg *self, int order);
