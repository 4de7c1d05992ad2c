/* swarf-route.h: a preview's path as strokes: what each segment does to a blank, and what must be checked on it. */
#pragma once

#include "core/stock/swarf-blank.h"
#include "core/stock/swarf-kit.h"

typedef struct {
  double from_mm[3], to_mm[3];
  const SwarfBit *bit;
  gboolean must_not_cut; /* A rapid, or a feed with the spindle off. */
  gboolean may_creep;    /* One of many that make the same finding, so a run of tiny ones need not add up to a hit. */
  gboolean checks_holder, checks_floor;
  double rim_mm; /* Material this near the sides of the blank is a guess, and makes no finding. */
} SwarfStroke;

/* Where a stroke was deepest in material that it should have missed. A depth of 0 is a miss. */
typedef struct {
  float depth_mm;
  float at_mm[3];
} SwarfHit;

typedef struct {
  SwarfHit cutter, holder;
} SwarfHits;

typedef struct {
  SwarfBlank blank;
  const SwarfPreview *preview;
  GArray *kit;
  GPtrArray *assumptions; /* SwarfDiagnostic */
  SwarfProcess process;   /* Never automatic. */
  gboolean starts_spindle;
  gboolean has_fixed_speed; /* The program has no S, so M3 alone turns the spindle. */
  double side;              /* 1, or -1 on a lathe whose tools are at negative X. */

  /* Private. */
  guint8 *roles, *keeps_length; /* For each vertex. */
  SwarfBit beam;
  gboolean top_is_known, bore_is_known;
  double hole_end_mm;           /* On a lathe, the least Z that a drill feeds to. */
  guint first_unchecked_vertex; /* Of the moves that are astray in the blank; 0 if there is none. */
  double widest_radius_mm;
} SwarfRoute;

/* Borrows the preview. */
SwarfRoute *swarf_route_new (const SwarfBlank *blank, const SwarfPreview *preview, const SwarfProfile *profile);
void swarf_route_free (SwarfRoute *self);
/* Of the segment that ends at a vertex, from 1. FALSE if it can do nothing to the blank. */
gboolean swarf_route_get_stroke (const SwarfRoute *self, guint vertex, SwarfStroke *stroke);

/* What a job cuts with, if the top of its stock is at that height. Never automatic. */
SwarfProcess swarf_route_find_process (const SwarfPreview *preview, const SwarfProfile *profile,
                                       const SwarfCamNotes *notes, double top_mm);

static inline gboolean swarf_route_spindle_turns (const SwarfRoute *self, const SwarfVertex *vertex) {
  return vertex->spindle_is_on && (!vertex->has_no_speed || self->has_fixed_speed);
}

static inline gboolean swarf_process_is_beam (SwarfProcess process) {
  return process == SWARF_PROCESS_LASER || process == SWARF_PROCESS_PLASMA;
}
