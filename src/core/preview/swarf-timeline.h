/* swarf-timeline.h: when each part of a job happens, by the estimate that gives its time. Immutable and counted.
 * A place on the path is as in swarf-stock.h: 2.5 is half way from the third vertex of the preview to the fourth. */
#pragma once

#include "core/base/swarf-diagnostic.h"

/* The axes stand at a vertex: for a dwell, the spindle's ramp or a card's dialogue. */
typedef struct {
  guint vertex;
  SwarfPlace place; /* Of the longest wait there. */
  double until_s;
} SwarfStand;

typedef struct {
  guint tool;
  guint vertex; /* At which the axes stand for it. */
  SwarfPlace place;
  double time_s;
} SwarfFitting;

/* All that a job does while one tool is in the spindle. */
typedef struct {
  guint tool; /* 0: none, or one that the job does not name. */
  double time_s, feed_time_s;
  double feed_length_mm, rapid_length_mm;
} SwarfToolUse;

typedef struct {
  double time_s;
  /* One for each vertex of the preview. Made without SWARF_PREVIEW_GEOMETRY, only the first is there. */
  GArray *times_s;     /* double: when the tool gets there. */
  GArray *speeds_mm_s; /* float: its mean speed in XYZ on the segment that ends there. */
  GArray *stands;      /* SwarfStand, in order. */
  GArray *fittings;    /* SwarfFitting: the tool changes, in order. A very long list is cut short. */
  GArray *uses;        /* SwarfToolUse, in order of first use. Their times add up to the job's. */
} SwarfTimeline;

/* Of a job that has not begun, for swarf-timekeeper.h to fill. */
SwarfTimeline *swarf_timeline_new (void);
SwarfTimeline *swarf_timeline_ref (SwarfTimeline *self);
void swarf_timeline_unref (SwarfTimeline *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfTimeline, swarf_timeline_unref)

/* Both are held to the ends of the job, and take the speed as even along each segment. */
double swarf_timeline_find_vertex (const SwarfTimeline *self, double time_s);
/* When the tool first gets there. */
double swarf_timeline_find_time_s (const SwarfTimeline *self, double vertex);
/* NULL while the axes move. */
const SwarfStand *swarf_timeline_find_stand (const SwarfTimeline *self, double time_s);
