#include "core/gcode/swarf-extruder.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/gcode/swarf-context.h"

#define G3 30
#define G92 920

void swarf_context_begin_extruder (SwarfContext *self) {
  int axis = swarf_roles_find_axis (self->job.profile, SWARF_ROLE_EXTRUDER);
  self->extruder = (SwarfExtruder){ axis, axis >= 0 ? self->position.axis[axis] : 0.0, 1.0 };
  self->commands.own_codes = axis >= 0 ? swarf_printer_codes : NULL;
}

static gboolean has_code_that_takes_e (const SwarfBlock *block) {
  for (guint i = 0; i < block->n_code_words; i++) {
    guint number = 0;
    const SwarfWord *word = &block->code_words[i];
    const SwarfCode *code = word->letter == 'M' && swarf_value_to_whole (word->value, 0, G_MAXINT16, &number)
                                ? swarf_code_find ('M', (int)number * 10)
                                : NULL;
    if (code != NULL && (code->takes & SWARF_WORD ('E')) != 0)
      return TRUE;
  }
  return FALSE;
}

gboolean swarf_context_fold_extruder_word (SwarfContext *self, GError **error) {
  SwarfBlock *block = &self->block;
  if (self->extruder.axis < 0 || !swarf_block_has (block, 'E') || has_code_that_takes_e (block))
    return TRUE;
  char letter = SWARF_AXIS_LETTERS[self->extruder.axis];
  if (swarf_block_has (block, letter))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("On this printer E stands for %c, so the line gives that axis twice"), letter);
  block->values[SWARF_WORD_INDEX (letter)] = swarf_block_get (block, 'E');
  block->words = (block->words & ~SWARF_WORD ('E')) | SWARF_WORD (letter);
  return TRUE;
}

static gboolean has_word (const SwarfContext *self) {
  return self->extruder.axis >= 0 && swarf_block_has (&self->block, SWARF_AXIS_LETTERS[self->extruder.axis]);
}

static double get_word_mm (const SwarfContext *self) {
  return swarf_block_get (&self->block, SWARF_AXIS_LETTERS[self->extruder.axis]) *
         swarf_context_get_mm_per_unit (self) * self->extruder.flow;
}

/* Beside a printer's own code, S and T are its words, and not a spindle's speed and a tool. */
static void take_s_and_t (SwarfCommands *commands) {
  const SwarfCode *code = swarf_commands_get (commands, SWARF_GROUP_SIGNAL);
  for (const SwarfCode *own = swarf_printer_codes; own->letter != '\0' && code != NULL; own++)
    if (own == code)
      commands->groups &= ~((guint64)1 << SWARF_GROUP_SPEED | (guint64)1 << SWARF_GROUP_TOOL);
}

gboolean swarf_context_check_printer_words (SwarfContext *self, GError **error) {
  if (self->extruder.axis < 0)
    return TRUE;
  take_s_and_t (&self->commands);
  const SwarfCode *other = swarf_commands_get (&self->commands, SWARF_GROUP_NON_MODAL);
  const SwarfCode *motion = swarf_commands_get (&self->commands, SWARF_GROUP_MOTION);
  gboolean is_good = other != NULL ? other->tenths == G92 : motion != NULL && motion->tenths <= G3;
  return is_good || !has_word (self) ||
         swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The extruder takes a word only in G0 to G3 and in G92"));
}

double swarf_context_read_extruder (const SwarfContext *self) {
  double from_mm = self->position.axis[self->extruder.axis];
  if (!has_word (self))
    return from_mm;
  gboolean is_relative = self->extruder.is_relative || self->modes.incremental;
  double to_mm = (is_relative ? from_mm : self->extruder.zero_mm) + get_word_mm (self);
  return fabs (to_mm - from_mm) < SWARF_ROUNDING_NOISE ? from_mm : to_mm;
}

void swarf_context_zero_extruder (SwarfContext *self) {
  if (has_word (self))
    self->extruder.zero_mm = self->position.axis[self->extruder.axis] - get_word_mm (self);
}

/* E must read as before. */
void swarf_context_set_flow (SwarfContext *self, double flow) {
  SwarfExtruder *extruder = &self->extruder;
  double at_mm = self->position.axis[extruder->axis];
  extruder->zero_mm = at_mm - (at_mm - extruder->zero_mm) * flow / extruder->flow;
  extruder->flow = flow;
}

void swarf_context_skip_filament (SwarfContext *self) {
  int axis = self->extruder.axis;
  if (axis < 0)
    return;
  double at_mm = self->job.start.axis[axis] - self->job.restart.done_filament_mm;
  self->extruder.zero_mm += at_mm - self->position.axis[axis];
  self->position.axis[axis] = at_mm;
}
