/* swarf-extruder.h: the word E of a 3D printer. It has a zero of its own, which no work offset, scale or G92.1 touches:
 * any of those would otherwise feed or pull back a whole print's filament. Each job and typed line starts at E0. */
#pragma once

#include "core/gcode/swarf-code.h"

typedef struct {
  int axis;       /* -1 on a machine that is no printer. */
  double zero_mm; /* The machine position of E0. */
  double flow;    /* Millimetres fed for each that is programmed. */
  gboolean is_relative;
  double nozzle_limit_c; /* Of M143; 0 for none. */
} SwarfExtruder;

/* Only a printer has these, and they come before the common codes. Ends in a row of zeros. */
extern const SwarfCode swarf_printer_codes[];

void swarf_context_begin_extruder (SwarfContext *self);
/* Before a block is checked: gives its E to the extruder's axis, unless it numbers an analogue signal. */
gboolean swarf_context_fold_extruder_word (SwarfContext *self, GError **error);
/* After that check. */
gboolean swarf_context_check_printer_words (SwarfContext *self, GError **error);
/* The machine position that the block gives the extruder. */
double swarf_context_read_extruder (const SwarfContext *self);
/* For G92. */
void swarf_context_zero_extruder (SwarfContext *self);
void swarf_context_set_flow (SwarfContext *self, double flow);
/* For a restart: the filament of the lines that were skipped is not fed. */
void swarf_context_skip_filament (SwarfContext *self);
