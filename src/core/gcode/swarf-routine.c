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
  self->routine =
      (SwarfRoutine){ stages, .serves_tool = serves_tool, .outset = swarf_context_get_machine_position (self) };
  self->asking.breaks_line = TRUE;
  return TRUE;
}

static void queue_next_move (SwarfContext *self) {
  SwarfProber *prober = &self->routine.prober;
  prober->next.serves_tool = self->routine.serves_tool;
  SwarfMove *move = &swarf_context_queue (self, SWARF_OP_MOVE)->move;
  *move = prober->next;
  move->from = swarf_context_to_flat (self, &move->from);
  move->to = swarf_context_to_flat (self, &move->to);
  move->is_to_machine_place = TRUE;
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
  SwarfPoint position = swarf_context_get_machine_position (self);
  if (prober->record == NULL)
    swarf_prober_init (prober, self->job.profile, &position);
  swarf_prober_rewind (prober);
  if (!(*routine->stage) (self, prober, error))
    return FALSE;
  if (prober->error != NULL)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s. No offset was changed"), prober->error->message);
  if (prober->has_next) {
    queue_next_move (self);
  } else {
    swarf_prober_clear (prober);
    routine->stage += !routine->repeats;
  }
  return TRUE;
}

void swarf_context_take_routine_answer (SwarfContext *self, const SwarfAnswer *answer) {
  swarf_prober_record (&self->routine.prober, answer);
  swarf_context_stand_at (self, answer->position);
}
