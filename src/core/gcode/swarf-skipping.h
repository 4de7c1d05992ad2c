/* swarf-skipping.h: runs the lines before a restart as a preview would, and turns to the real thing at its line. */
#pragma once

#include "core/gcode/swarf-code.h"
#include "core/gcode/swarf-job.h"

typedef struct {
  guint64 n_visits;
  guint64 visit; /* Of the line being run, as in SwarfOp. */
  SwarfEntry entry;

  /* Private. */
  gboolean is_on;
  SwarfRunMode run_mode;
  guint n_passes;
  gboolean has_wrong_tool; /* Since the entry, with no M6 to put that right. */
} SwarfSkipping;

/* Once the context has its job. */
void swarf_context_begin_skipping (SwarfContext *self);
void swarf_skipping_clear (SwarfSkipping *self);
/* Call as each line is about to run. */
gboolean swarf_context_visit_line (SwarfContext *self, GError **error);
/* Call before each move, and as the job ends. */
gboolean swarf_context_check_restart_tool (SwarfContext *self, GError **error);
gboolean swarf_context_check_restart_reached (SwarfContext *self, GError **error);
