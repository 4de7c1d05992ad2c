#include "core/gcode/swarf-hand-change.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-number.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-tool-table.h"
#include "core/path/swarf-guard.h"
#include "core/probing/swarf-tool-length.h"
#include "core/profile/swarf-display.h"

/* A smaller shift does not show in the readout. */
#define LEAST_TOLD_MM 0.0005

/* A macro file may have a G43 in a subroutine that this job never calls. */
gboolean swarf_context_uses_lengths (const SwarfContext *self) {
  const SwarfShelf *shelf = &self->calls.shelf;
  for (guint i = 0; i < shelf->files->len; i++)
    if ((i == 0 || i > shelf->n_macro_files) && ((SwarfOutline *)shelf->files->pdata[i])->clues.applies_tool_length)
      return TRUE;
  return self->work->tool_offset_is_on;
}

gboolean swarf_context_check_probe (const SwarfContext *self, GError **error) {
  return swarf_guard_check_abilities (&(SwarfOp){ SWARF_OP_MOVE, .move.seek = SWARF_SEEK_TOUCH },
                                      self->job.missing_abilities, error);
}

gboolean swarf_context_store_length (SwarfContext *self, guint tool, double length_mm, GError **error) {
  SwarfTool row = swarf_context_get_tool (self, tool);
  row.offset.axis[SWARF_AXIS_Z] = length_mm;
  row.wear.axis[SWARF_AXIS_Z] = 0.0;
  return tool == SWARF_NO_TOOL || swarf_context_store_tool (self, &row, error);
}

/* The lines before a restart are a preview too, but the job goes on to cut with what they leave. */
gboolean swarf_context_guess_length (SwarfContext *self, guint tool, GError **error) {
  return self->skipping.is_on || swarf_tool_table_find (&self->work->tools, tool) != NULL ||
         swarf_context_store_length (self, tool, self->work->tool_offset.axis[SWARF_AXIS_Z], error);
}

void swarf_context_tell_length (SwarfContext *self, guint tool, double length_mm) {
  g_autofree char *name = swarf_tool_dup_name (self->job.profile, &self->work->tools, tool);
  swarf_context_queue_message (
      self, SWARF_SEVERITY_INFO, _ ("The length of %s is %s."), name,
      swarf_display_quote (self->job.profile, SWARF_AXIS_Z, length_mm, 3, SWARF_QUOTE_MEASURED).text);
}

void swarf_context_move_zeros (SwarfContext *self, double length_mm) {
  gboolean uses_lengths = swarf_context_uses_lengths (self);
  double rise_mm = swarf_tool_length_move_zeros (swarf_context_edit_work (self), length_mm, uses_lengths);
  if (fabs (rise_mm) >= LEAST_TOLD_MM)
    swarf_context_queue_message (
        self, SWARF_SEVERITY_INFO, _ ("The Z offset has changed by %s, so that Z zero stays on the work."),
        swarf_display_quote (self->job.profile, SWARF_AXIS_Z, rise_mm, 3, SWARF_QUOTE_MEASURED).text);
}

/* A tool that is to be measured counts as fitted only once it is, so that no job can start after a change that failed
 * half way, and cut at the wrong depth. */
static gboolean measures (const SwarfContext *self, guint tool) {
  return self->job.profile->tool_change.measures && tool != SWARF_NO_TOOL;
}

void swarf_context_end_hand_change (SwarfContext *self, guint tool, const SwarfWorkState *before) {
  const SwarfWorkState *work = self->work;
  gboolean was_measured = before != NULL && work->n_measurings != before->n_measurings && tool != SWARF_NO_TOOL &&
                          work->last_measured_tool == tool && swarf_tool_length_is_known (work, work->active_system);
  gboolean uses_lengths = swarf_context_uses_lengths (self);
  if (before != NULL)
    swarf_tool_length_adopt_zeros (swarf_context_edit_work (self), before, tool, uses_lengths);
  if (measures (self, tool))
    return;
  swarf_context_fit_tool (self, tool);
  if (was_measured)
    swarf_context_move_zeros (self, swarf_tool_length_look_up (self->work, tool));
}

static void queue_pause (SwarfContext *self) {
  SwarfOp *op = swarf_context_queue_pause (self, SWARF_OP_TOOL_CHANGE);
  op->tool = self->modes.next_tool;
  if (!op->waits)
    swarf_context_fit_tool (self, self->modes.next_tool);
}

/* Stages */

static void warn_of_stale_zeros (SwarfContext *self) {
  for (guint system = 0; system < SWARF_N_WORK_SYSTEMS; system++) {
    g_autoptr (GError) cause = NULL;
    if (!swarf_tool_length_check_zero (self->work, system, self->work->tool_in_spindle, &cause))
      swarf_context_queue_message (self, SWARF_SEVERITY_WARNING, "%s", cause->message);
  }
}

/* The tool that Z was zeroed with is the reference for all that follow it. */
static gboolean measure_old_tool (SwarfContext *self, SwarfProber *prober, GError **error) {
  if (!self->job.profile->tool_change.measures || !swarf_tool_length_needs_reference (self->work))
    return TRUE;
  double length_mm = swarf_tool_length_measure (prober);
  if (swarf_prober_is_halted (prober))
    return TRUE;
  gboolean uses_lengths = swarf_context_uses_lengths (self);
  SwarfWorkState *work = swarf_context_edit_work (self);
  swarf_tool_length_take_reference (work, work->tool_in_spindle, length_mm, uses_lengths);
  return TRUE;
}

static gboolean go_to_position (SwarfContext *self, SwarfProber *prober, GError **error) {
  const SwarfToolChangeSettings *change = &self->job.profile->tool_change;
  SwarfPoint position = { { change->position_mm[0], change->position_mm[1], change->position_mm[2] } };
  if (change->has_position) {
    swarf_prober_cross (prober, &position);
    swarf_prober_rapid (prober, &position);
  }
  return TRUE;
}

/* Resume brings a job back to the change position, which may be in the guarded area. */
static gboolean wait_for_operator (SwarfContext *self, SwarfProber *prober, GError **error) {
  self->routine.entered_tool_area = self->modes.restraints.enters_tool_area;
  SWARF_SET_MODE (self, restraints.enters_tool_area, self->routine.entered_tool_area || !self->job.is_mdi);
  queue_pause (self);
  return TRUE;
}

static gboolean measure_new_tool (SwarfContext *self, SwarfProber *prober, GError **error) {
  guint tool = self->modes.next_tool;
  SWARF_SET_MODE (self, restraints.enters_tool_area, self->routine.entered_tool_area);
  if (!measures (self, tool))
    return TRUE;
  double length_mm = swarf_tool_length_measure (prober);
  if (swarf_prober_is_halted (prober))
    return TRUE;
  /* For a zero that was set in the pause. */
  gboolean uses_lengths = swarf_context_uses_lengths (self);
  swarf_tool_length_take_reference (swarf_context_edit_work (self), tool, length_mm, uses_lengths);
  /* A table with lengths would change what a G43 does in the shop of one who has never used any. */
  if (uses_lengths && !swarf_context_store_length (self, tool, length_mm, error))
    return FALSE;
  swarf_context_fit_tool (self, tool);
  swarf_context_tell_length (self, tool, length_mm);
  swarf_context_move_zeros (self, length_mm);
  return TRUE;
}

/* Programs expect to be high up after a change, and go down by themselves. */
static gboolean go_back (SwarfContext *self, SwarfProber *prober, GError **error) {
  swarf_prober_cross (prober, &self->routine.outset);
  if (!swarf_prober_is_halted (prober))
    swarf_context_set_coolant (self, self->routine.coolant);
  return TRUE;
}

static gboolean only_wait (SwarfContext *self, SwarfProber *prober, GError **error) {
  queue_pause (self);
  return TRUE;
}

static gboolean guess_new_tool (SwarfContext *self, SwarfProber *prober, GError **error) {
  guint tool = self->modes.next_tool;
  swarf_context_fit_tool (self, tool);
  if (measures (self, tool) && swarf_context_uses_lengths (self))
    swarf_tool_length_apply (swarf_context_edit_work (self), swarf_tool_length_look_up (self->work, tool));
  return TRUE;
}

static const SwarfStage stages[] = { measure_old_tool, go_to_position, wait_for_operator,
                                     measure_new_tool, go_back,        NULL };
static const SwarfStage preview_stages[] = { only_wait, guess_new_tool, NULL };

static gboolean prepare_measuring (SwarfContext *self, GError **error) {
  const SwarfWorkState *work = self->work;
  if (!swarf_context_check_probe (self, error))
    return FALSE;
  if (self->job.run_mode == SWARF_RUN_PREVIEW)
    return !swarf_context_uses_lengths (self) || swarf_context_guess_length (self, self->modes.next_tool, error);
  if (!swarf_tool_length_check_zero (work, work->active_system, work->tool_in_spindle, error))
    return FALSE;
  warn_of_stale_zeros (self);
  return TRUE;
}

gboolean swarf_context_change_by_hand (SwarfContext *self, GError **error) {
  const SwarfToolChangeSettings *change = &self->job.profile->tool_change;
  gboolean is_preview = self->job.run_mode == SWARF_RUN_PREVIEW;
  if (change->measures ? !prepare_measuring (self, error)
                       : !swarf_context_check_new_tool (self, self->modes.next_tool, error))
    return FALSE;
  swarf_context_set_spindle (self, SWARF_SPINDLE_OFF);
  if (!change->has_position && !change->measures) {
    queue_pause (self);
    return TRUE;
  }
  if (!swarf_context_begin_routine (self, is_preview ? preview_stages : stages, TRUE, error))
    return FALSE;
  self->routine.coolant = self->modes.coolant;
  if (!is_preview)
    swarf_context_set_coolant (self, (SwarfCoolant){ 0 });
  return TRUE;
}
