#include "core/gcode/swarf-macros.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-tool-table.h"

#define MAX_USER_CODE 999
#define N_LETTERS ('Z' - 'A' + 1)
/* What the parameter of a letter holds if the line lacks that word. */
#define NOT_GIVEN (-1e10)

#define TOOL_MACRO "change_tool"
#define START_MACRO "start"

/* A macro passes its words on as in "M3 S#19", whether they were given or not. */
static void drop_words_not_given (SwarfBlock *block) {
  for (SwarfWords rest = block->words; rest != 0; rest &= rest - 1)
    if (swarf_block_get (block, swarf_words_get_first (rest)) == NOT_GIVEN)
      block->words &= ~SWARF_WORD (swarf_words_get_first (rest));
}

/* Inside its own subroutine, a code is the built-in one. */
static gboolean find_user_code (SwarfContext *self, SwarfWord word, SwarfCall *call) {
  guint number = 0;
  if (word.letter != 'M' || !swarf_value_to_whole (word.value, 0, MAX_USER_CODE, &number))
    return FALSE;
  if (number * 10 == SWARF_M99 && self->calls.level->call.kind == SWARF_CALL_M98)
    return FALSE;
  SwarfWordText name = swarf_word_to_text ('M', number);
  SwarfLabel label = swarf_label_for_sub (name.text, strlen (name.text));
  SwarfOutline *file = swarf_shelf_find (&self->calls.shelf, self->calls.level->cursor.file, label.text).file;
  if (file == NULL || swarf_calls_is_running (&self->calls, label.text))
    return FALSE;
  *call = (SwarfCall){ SWARF_CALL_SUB, file, label, .n_arguments = N_LETTERS };
  /* In Eding CNC, M99 is a code like any other that a user defines. */
  call->stands_in = number * 10 != SWARF_M99 && swarf_code_find ('M', (int)number * 10) != NULL;
  return TRUE;
}

gboolean swarf_context_take_user_code (SwarfContext *self, SwarfCall *call, GError **error) {
  SwarfBlock *block = &self->block;
  call->label.text[0] = '\0';
  if (self->calls.level->call.kind == SWARF_CALL_SUB)
    drop_words_not_given (block);
  for (guint i = 0; i < block->n_code_words; i++) {
    if (!find_user_code (self, block->code_words[i], call))
      continue;
    /* The macro would swallow the move of "Z5 M9". */
    gboolean hides_move = call->stands_in && (block->words & (SWARF_AXIS_WORDS | SWARF_WORD ('F'))) != 0;
    if (block->n_code_words > 1 || block->words >> N_LETTERS != 0 || hides_move)
      return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s calls a macro, so it needs a line of its own"),
                         swarf_word_to_text ('M', block->code_words[i].value).text);
    for (int letter = 0; letter < N_LETTERS; letter++)
      call->arguments[letter] = swarf_block_has (block, (char)('A' + letter)) ? block->values[letter] : NOT_GIVEN;
    call->keeps_arguments = swarf_context_get_rules (self)->macros_overwrite_parameters;
    block->words = block->n_code_words = 0;
  }
  return TRUE;
}

/* A program's own subroutine of that name is for the program to call. */
gboolean swarf_context_call_start_macro (SwarfContext *self, GError **error) {
  SwarfOutline *program = self->calls.level->cursor.file;
  SwarfLabel label = swarf_label_for_sub (START_MACRO, strlen (START_MACRO));
  SwarfOutline *file = swarf_shelf_find (&self->calls.shelf, program, label.text).file;
  return self->job.is_mdi || file == NULL || file == program || swarf_context_call (self, START_MACRO, error);
}

/* The macro has fitted the tool, so there is nothing to wait for. */
static gboolean adopt_tool (SwarfContext *self, GError **error) {
  if (!swarf_context_check_new_tool (self, self->modes.next_tool, error))
    return FALSE;
  swarf_context_set_spindle (self, SWARF_SPINDLE_OFF);
  swarf_context_fit_tool (self, self->modes.next_tool);
  self->tool_macro.has_changed_tool = TRUE;
  return TRUE;
}

/* Macros often do nothing in a preview. On a machine, the job must not go on with the wrong tool. */
static gboolean finish_change (SwarfContext *self, const SwarfCode *m6, GError **error) {
  self->tool_macro.awaits_change = FALSE;
  /* Macros write "M5 S0", and the program's next M3 must not cut with a spindle that stands still. */
  if (self->modes.spindle.direction == SWARF_SPINDLE_OFF)
    self->modes.spindle.rpm = self->tool_macro.rpm;
  if (self->tool_macro.has_changed_tool || self->work->tool_in_spindle == self->modes.next_tool)
    return TRUE;
  if (self->job.run_mode != SWARF_RUN_PREVIEW)
    swarf_context_queue_message (self, SWARF_SEVERITY_WARNING,
                                 _ ("change_tool has ended without an M6, so the tool is to be changed by hand"));
  return m6->run (self, m6, error);
}

gboolean swarf_context_change_tool (SwarfContext *self, const SwarfCode *m6, GError **error) {
  SwarfToolMacro *macro = &self->tool_macro;
  gboolean is_announced = macro->tool_is_announced && swarf_block_get (&self->block, 'T') == macro->announced_tool;
  macro->tool_is_announced = self->skipping.has_wrong_tool = FALSE;
  if (swarf_calls_is_running (&self->calls, swarf_label_for_sub (TOOL_MACRO, strlen (TOOL_MACRO)).text))
    return adopt_tool (self, error);
  if (macro->awaits_change)
    return finish_change (self, m6, error);
  if (is_announced && swarf_block_has (&self->block, 'T'))
    return adopt_tool (self, error);
  if (!swarf_context_has_subroutine (self, TOOL_MACRO))
    return m6->run (self, m6, error);
  *macro = (SwarfToolMacro){ .awaits_change = TRUE, .rpm = self->modes.spindle.rpm };
  swarf_context_set_spindle (self, SWARF_SPINDLE_OFF);
  self->groups_left |= (guint64)1 << m6->group;
  return swarf_context_call (self, TOOL_MACRO, error);
}
