/* swarf-drape.h: how the flat world that a program describes lies on the real work: raised by a height map, and wrapped
 * round the A axis. A flat point is what the machine position would be with neither. */
#pragma once

#include "core/base/swarf-point.h"
#include "core/profile/swarf-height-map.h"

/* A map, and where on the table it lies. It stays there when the work's zero moves. */
typedef struct {
  SwarfHeightMap *map; /* May be NULL. */
  double origin_mm[2]; /* The flat X and Y of the tool's tip at the map's X0 Y0. */
  double way[2];       /* The unit vector along its X. */
  double radius_mm;    /* Of the wrap that it belongs to, or 0. */
  gboolean is_loose;   /* It goes with the work's zero until the first cut. */
} SwarfLaidMap;

typedef struct {
  gboolean is_on;
  double radius_mm;
  double centre_y_mm; /* The machine Y at which the tool is above the centre line. */
  double zero_deg;    /* The machine A at which the flat Y is that too. */
} SwarfWrapping;

/* All zeros changes nothing. */
typedef struct {
  SwarfLaidMap laid; /* With its map only while that is followed, and with the origin of the spindle, not the tip. */
  SwarfWrapping wrapping;
} SwarfDrape;

/* Both keep count of the map. Setting all zeros clears them. */
void swarf_laid_map_set (SwarfLaidMap *self, const SwarfLaidMap *other);
void swarf_drape_set (SwarfDrape *self, const SwarfDrape *other);

/* The X and Y of a flat point on the map, and back. */
void swarf_laid_map_project (const SwarfLaidMap *self, const SwarfPoint *flat, double at_mm[2]);
void swarf_laid_map_place (const SwarfLaidMap *self, const double at_mm[2], SwarfPoint *flat);

static inline gboolean swarf_drape_is_on (const SwarfDrape *self) {
  return self->laid.map != NULL || self->wrapping.is_on;
}

gboolean swarf_drape_equal (const SwarfDrape *a, const SwarfDrape *b);
/* What the map adds to Z there. */
double swarf_drape_get_rise_mm (const SwarfDrape *self, const SwarfPoint *flat);
/* Each undoes the other. So that nothing is lost, Y and A change places under a wrap: the flat A is the machine's Y. */
SwarfPoint swarf_drape_to_machine (const SwarfDrape *self, const SwarfPoint *flat);
SwarfPoint swarf_drape_to_flat (const SwarfDrape *self, const SwarfPoint *machine);
/* Gives `point` the very values of `other` where only the rounding of a way there and back parts them. */
void swarf_drape_snap (SwarfPoint *point, const SwarfPoint *other);
