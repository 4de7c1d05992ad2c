#include "core/gcode/swarf-routine.h"

#include <glib/gi18n-lib.h>

#include "core/gcode/swarf-context.h"

void swarf_routine_clear (SwarfRoutine *self) {
  swarf_prober_clear (&self->prober);
}

gboolean swarf_context_begin_routine (SwarfContext *self, const SwarfStage *stages, gboolean serves_tool,
                                      GError **error) {
  if (!swarf_context_check_may_wait (self, error))
    return FALSE;
  self->routine = (SwarfRoutine){ stages, .serves_tool = serves_tool, .outset = self->position };
  self->asking.breaks_line = TRUE;
  return TRUE;
}

static void queue_next_move (SwarfContext *self) {
  SwarfProber *prober = &self->routine.prober;
  prober->next.serves_tool = self->routine.serves_tool;
  swarf_context_queue (self, SWARF_OP_MOVE)->move = prober->next;
  if (prober->next.seek == SWARF_SEEK_NOTHING)
    swarf_context_take_routine_answer (self, &(SwarfAnswer){ SWARF_REPLY_NO, .position = prober->next.to });
}

gboolean swarf_context_run_routine (SwarfContext *self, GError **error) {
  SwarfRoutine *routine = &self->routine;
  SwarfProber *prober = &routine->prober;
  if (*routine->stage == NULL) {
    routine->stage = NULL;
    self->asking.breaks_line = FALSE;
    return TRUE;
  }
  if (prober->record == NULL)
    swarf_prober_init (prober, self->job.profile, &self->position);
  swarf_prober_rewind (prober);
  if (!(*routine->stage) (self, prober, error))
    return FALSE;
  if (prober->error != NULL)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s. No offset was changed"), prober->error->message);
  if (prober->has_next) {
    queue_next_move (self);
  } else {
    swarf_prober_clear (prober);
    routine->stage++;
  }
  return TRUE;
}

void swarf_context_take_routine_answer (SwarfContext *self, const SwarfAnswer *answer) {
  swarf_prober_record (&self->routine.prober, answer);
  self->position = answer->position;
}
