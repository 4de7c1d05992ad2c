/* swarf-routine.h: work of Swarf's own that a line sets off and that takes many moves and answers: a probing wizard,
 * or a tool change by hand. It is a list of stages. The rest of the line, and the next, run after the last. */
#pragma once

#include "core/gcode/swarf-code.h"
#include "core/path/swarf-modes.h"
#include "core/probing/swarf-prober.h"
#include "core/probing/swarf-wizard.h"

/* It is run again after each move that it asks of the prober, so it changes things only once that is not halted. */
typedef gboolean (*SwarfStage) (SwarfContext *context, SwarfProber *prober, GError **error);

/* The grid of ProbeMap, in work coordinates. */
typedef struct {
  double first_mm[2], step_mm[2];
  guint n_lines[2];
  double depth_mm;
  guint n_done;
} SwarfMapOrder;

typedef struct {
  const SwarfStage *stage; /* The one under way, in a list that ends in NULL; or NULL if there is no routine. */
  SwarfProber prober;
  gboolean serves_tool; /* As in SwarfMove. */

  /* For the stages. */
  gboolean repeats; /* Set by one that has ended, to be run afresh. */
  SwarfWizardOrder order;
  SwarfMapOrder map_order;
  SwarfPoint outset;
  SwarfCoolant coolant;
  gboolean entered_tool_area;
} SwarfRoutine;

/* Fails under cutter compensation. */
gboolean swarf_context_begin_routine (SwarfContext *self, const SwarfStage *stages, gboolean serves_tool,
                                      GError **error);
/* In place of reading a line. Queues one move, or ends a stage. */
gboolean swarf_context_run_routine (SwarfContext *self, GError **error);
void swarf_context_take_routine_answer (SwarfContext *self, const SwarfAnswer *answer);
void swarf_routine_clear (SwarfRoutine *self);
