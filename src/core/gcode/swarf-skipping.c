#include "core/gcode/swarf-skipping.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"

void swarf_context_begin_skipping (SwarfContext *self) {
  const SwarfOutset *outset = &self->job.restart.outset;
  if (self->job.restart.line == 0)
    return;
  self->skipping = (SwarfSkipping){ .is_on = TRUE, .run_mode = self->job.run_mode };
  self->job.run_mode = SWARF_RUN_PREVIEW;
  if (!outset->is_known)
    return;
  self->position = outset->stance.position;
  self->modes.spindle = self->queued_spindle = outset->stance.spindle;
  self->modes.coolant = outset->stance.coolant;
  SwarfOutset followed = *outset;
  swarf_outset_follow_operator (&followed, self->work);
  swarf_transforms_apply (&followed.transforms, swarf_context_edit_work (self));
}

void swarf_skipping_clear (SwarfSkipping *self) {
  g_clear_pointer (&self->entry.work, swarf_work_state_unref);
}

static gboolean is_in_macro_file (const SwarfCalls *calls) {
  for (guint i = 1; i <= calls->shelf.n_macro_files && calls->depth > 0; i++)
    if (calls->shelf.files->pdata[i] == calls->level->cursor.file)
      return TRUE;
  return FALSE;
}

/* A tool changer must be told the tool that it really holds. */
static void enter (SwarfContext *self) {
  SwarfSkipping *skipping = &self->skipping;
  skipping->is_on = FALSE;
  swarf_context_skip_filament (self);
  skipping->entry = (SwarfEntry){ self->n_blocks, swarf_context_get_machine_position (self), self->modes,
                                  swarf_work_state_ref (self->work) };
  skipping->has_wrong_tool = self->work->tool_in_spindle != self->job.work->tool_in_spindle;
  swarf_context_edit_work (self)->tool_in_spindle = self->job.work->tool_in_spindle;
  self->job.run_mode = skipping->run_mode;
}

gboolean swarf_context_visit_line (SwarfContext *self, GError **error) {
  SwarfSkipping *skipping = &self->skipping;
  const SwarfRestart *restart = &self->job.restart;
  skipping->visit = is_in_macro_file (&self->calls) ? 0 : ++skipping->n_visits;
  if (G_LIKELY (!skipping->is_on) || skipping->visit == 0)
    return TRUE;
  const char *file = restart->file != NULL ? restart->file : swarf_source_get_name (self->job.source);
  gboolean is_line = self->place.line == restart->line && self->place.file == file;
  skipping->n_passes += is_line;
  if (restart->visit != 0 ? skipping->visit != restart->visit : !is_line || skipping->n_passes < restart->pass)
    return TRUE;
  if (!is_line)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The job now takes another way than before, and does not get to line %u at the same moment"),
                       restart->line);
  enter (self);
  return TRUE;
}

gboolean swarf_context_check_restart_tool (SwarfContext *self, GError **error) {
  if (G_LIKELY (!self->skipping.has_wrong_tool))
    return TRUE;
  return swarf_fail (error, SWARF_ERROR_PROGRAM,
                     _ ("The job has tool %u here, but the machine has tool %u. Change the tool first, or start at the "
                        "tool change"),
                     self->skipping.entry.work->tool_in_spindle, self->work->tool_in_spindle);
}

gboolean swarf_context_check_restart_reached (SwarfContext *self, GError **error) {
  const SwarfRestart *restart = &self->job.restart;
  if (!self->skipping.is_on)
    return TRUE;
  if (self->skipping.n_passes == 0 || restart->visit != 0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The job ends without getting to line %u"), restart->line);
  return swarf_fail (error, SWARF_ERROR_PROGRAM,
                     g_dngettext (GETTEXT_PACKAGE, "The job gets to line %u only %u time",
                                  "The job gets to line %u only %u times", self->skipping.n_passes),
                     restart->line, self->skipping.n_passes);
}
