/* swarf-merger.h: makes one straight move of several short ones. A card takes only so many lines a second,
 * so it would crawl along the tiny segments that some CAM writes. No I/O, no clock. */
#pragma once

#include "core/machine/swarf-device.h"

#define SWARF_MAX_MERGED 64

typedef struct {
  SwarfCardMove move; /* All that was merged so far, with the tag of the last. */

  /* Private. */
  SwarfJoints joints;
  SwarfSteps from;
  struct {
    SwarfPoint position;
    double time_s;
  } corners[SWARF_MAX_MERGED];
  guint n_corners;
} SwarfMerger;

void swarf_merger_init (SwarfMerger *self, const SwarfProfile *profile);
void swarf_merger_begin (SwarfMerger *self, const SwarfSteps *from, const SwarfCardMove *move);
/* Adds `next`, if that keeps the path and the feed. Moves of `short_s` or longer are never added, and shorter ones only
 * until they come to that time together, so that the end of no move is reported much later than it is passed. */
gboolean swarf_merger_extend (SwarfMerger *self, const SwarfCardMove *next, double short_s);
