/* swarf-slant.h: the geometry of a blade at 45 degrees. It must go in and out along itself, so from the top of the
 * groove down the head stands beside the programmed path by as much as it is above the groove's bottom. Higher up it is
 * on the path. */
#pragma once

#include "core/path/swarf-op.h"

/* In machine coordinates. With all zeros, every function here leaves the path as it is. */
typedef struct {
  double side; /* 1: to the left of the edge; -1: to the right. */
  double low_mm, high_mm;
  SwarfAxis axis; /* Gives the edge's angle from +X. */
} SwarfSlant;

SwarfSlant swarf_slant_from_work (const SwarfProfile *profile, const SwarfWorkState *work);
gboolean swarf_slant_holds (const SwarfSlant *self, const SwarfPoint *point);
SwarfPoint swarf_slant_to_head (const SwarfSlant *self, SwarfPoint on_path);
SwarfPoint swarf_slant_to_path (const SwarfSlant *self, SwarfPoint head);
/* Appends the head's moves for a line, or for an arc about Z that the edge follows. Fails only for an arc. */
gboolean swarf_slant_add_move (const SwarfSlant *self, const SwarfOp *op, GArray *ops, GError **error);
/* Replaces the operations from `first` on, whose moves are all lines, by the head's. */
void swarf_slant_bend_ops (const SwarfSlant *self, GArray *ops, guint first);
