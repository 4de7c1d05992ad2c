/* swarf-hole.h: what each cycle does at one hole. Heights are programmed coordinates along the axis that is square to
 * the plane. No corner is rounded, or the tool would leave its hole sideways. */
#pragma once

#include "core/gcode/swarf-context.h"

typedef struct {
  SwarfContext *context; /* Its modes have the cycle's other words. */
  const SwarfCode *code;
  GError **error;
  SwarfAxis normal;
  SwarfPoint at; /* The tool, in programmed coordinates. */
  double r_mm, bottom_mm, retract_mm;
  guint n_pecks; /* With the last, which ends at the bottom. */
} SwarfHole;

/* To a height above `at`. */
gboolean swarf_hole_rapid (SwarfHole *self, double height_mm);

/* Each starts at R, and ends at the retract height with the spindle as it was. */
gboolean swarf_hole_drill (SwarfHole *self);
gboolean swarf_hole_peck (SwarfHole *self);
gboolean swarf_hole_break_chips (SwarfHole *self);
gboolean swarf_hole_tap (SwarfHole *self);
gboolean swarf_hole_ream (SwarfHole *self);
gboolean swarf_hole_bore_and_stop (SwarfHole *self);
gboolean swarf_hole_back_bore (SwarfHole *self);
gboolean swarf_hole_bore_and_pause (SwarfHole *self);
gboolean swarf_hole_bore_and_feed_out (SwarfHole *self);
