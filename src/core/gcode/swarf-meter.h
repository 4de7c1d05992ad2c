/* swarf-meter.h: a sink that measures what a job has done, and stops one that would never end. */
#pragma once

#include "core/gcode/swarf-job.h"
#include "core/path/swarf-op.h"

typedef struct {
  SwarfSink sink;
  double distance_mm; /* Of all moves so far. */

  /* Private. */
  SwarfSink *next;
  gboolean is_preview;
  guint64 allowance; /* What it takes to read the program once, in blocks. */
  guint64 n_blocks, n_idle_blocks;
  double n_ops;
} SwarfMeter;

/* Borrows the sink. */
void swarf_meter_init (SwarfMeter *self, const SwarfJob *job, SwarfSink *next);
/* Call for each line before it runs. */
gboolean swarf_meter_count_line (SwarfMeter *self, gsize n_bytes, GError **error);
