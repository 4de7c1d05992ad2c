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
