#include "core/gcode/swarf-job.h"

void swarf_job_copy (SwarfJob *copy, const SwarfJob *job) {
  *copy = *job;
  copy->library = job->library != NULL ? swarf_library_ref (job->library) : swarf_library_new ();
  if (job->source != NULL)
    swarf_source_ref (job->source);
  if (job->profile != NULL)
    swarf_profile_ref (job->profile);
  if (job->work != NULL)
    swarf_work_state_ref (job->work);
  if (job->script != NULL)
    g_array_ref (job->script);
}

void swarf_job_clear (SwarfJob *self) {
  g_clear_pointer (&self->source, swarf_source_unref);
  g_clear_pointer (&self->library, swarf_library_unref);
  g_clear_pointer (&self->profile, swarf_profile_unref);
  g_clear_pointer (&self->script, g_array_unref);
  g_clear_pointer (&self->work, swarf_work_state_unref);
}

void swarf_modes_apply_defaults (SwarfModes *modes, const SwarfProfile *profile) {
  if (modes->has_defaults)
    return;
  modes->has_defaults = TRUE;
  modes->incremental |= profile->starts_incremental;
  modes->absolute_centres |= profile->starts_with_absolute_centres;
  modes->x_is_diameter |= profile->starts_in_diameter;
  if (profile->is_lathe)
    modes->plane = SWARF_PLANE_XZ;
}
