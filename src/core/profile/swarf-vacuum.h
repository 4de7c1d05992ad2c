/* swarf-vacuum.h: a vacuum bed of equal sections, each with a valve and a pump on numbered outputs. Sections count
 * along X from its low corner, row by row, and a set of them is a bit for each. */
#pragma once

#include "core/base/swarf-point.h"

#define SWARF_MAX_VACUUM_SECTIONS 64

typedef struct {
  int n_columns, n_rows;              /* No columns: there is no such bed. */
  double min_mm[2], max_mm[2];        /* In machine coordinates. */
  char *valve_outputs, *pump_outputs; /* Lists of numbers. */
} SwarfVacuum;

guint64 swarf_vacuum_get_all (const SwarfVacuum *self);
/* Those that a box in X and Y overlaps or touches. */
guint64 swarf_vacuum_find_sections (const SwarfVacuum *self, const SwarfPoint *min, const SwarfPoint *max);
/* Each gives a bit for each output that those sections need. */
guint64 swarf_vacuum_get_valves (const SwarfVacuum *self, guint64 sections);
guint64 swarf_vacuum_get_pumps (const SwarfVacuum *self, guint64 sections);
guint64 swarf_vacuum_get_outputs (const SwarfVacuum *self, guint64 sections);
/* The sections that hold, while these outputs are on. */
guint64 swarf_vacuum_find_holding (const SwarfVacuum *self, guint64 outputs);
