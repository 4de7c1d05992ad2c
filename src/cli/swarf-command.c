#include "cli/swarf-command.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>

#include "core/base/swarf-error.h"
#include "core/pipeline/swarf-pipeline.h"

SwarfExit swarf_command_fail (const GError *error) {
  if (g_error_matches (error, SWARF_ERROR, SWARF_ERROR_SETTING)) {
    g_printerr ("%s\n", error->message);
    return SWARF_EXIT_USAGE;
  }
  swarf_command_print_diagnostic (&(SwarfDiagnostic){ SWARF_SEVERITY_ERROR, { "swarf-cli", 0 }, error->message });
  gboolean is_usage = error->domain == G_OPTION_ERROR || g_error_matches (error, SWARF_ERROR, SWARF_ERROR_USAGE);
  return is_usage ? SWARF_EXIT_USAGE : SWARF_EXIT_FAULT;
}

void swarf_command_print_diagnostic (const SwarfDiagnostic *diagnostic) {
  g_autofree char *text = swarf_diagnostic_to_string (diagnostic);
  g_printerr ("%s\n", text);
}

gboolean swarf_command_load (SwarfInvocation *invocation) {
  g_autoptr (GError) error = NULL;
  invocation->job.source = swarf_source_load (invocation->arguments[0], &error);
  if (invocation->job.source == NULL)
    swarf_command_fail (error);
  return invocation->job.source != NULL;
}

void swarf_command_print_diagnostics (const SwarfPreview *preview) {
  for (guint i = 0; i < preview->diagnostics->len; i++)
    swarf_command_print_diagnostic (preview->diagnostics->pdata[i]);
}

SwarfPreview *swarf_command_load_and_preview (SwarfInvocation *invocation) {
  if (!swarf_command_load (invocation))
    return NULL;
  SwarfPreview *preview = swarf_preview_new (&invocation->job, 0, NULL);
  swarf_command_print_diagnostics (preview);
  return preview;
}

gboolean swarf_command_load_checked (SwarfInvocation *invocation) {
  g_autoptr (SwarfPreview) preview = swarf_command_load_and_preview (invocation);
  return preview != NULL && preview->ok;
}

gboolean swarf_command_run_job (const SwarfJob *job, SwarfSink *sink) {
  g_autoptr (SwarfPipeline) pipeline = swarf_pipeline_new (job, sink);
  if (swarf_pipeline_run (pipeline, NULL) == SWARF_STEP_DONE)
    return TRUE;
  g_autoptr (SwarfDiagnostic) error = swarf_pipeline_dup_error (pipeline);
  swarf_command_print_diagnostic (error);
  return FALSE;
}

SwarfExit swarf_command_finish_output (SwarfExit status) {
  if (fflush (stdout) == 0 && !ferror (stdout))
    return status;
  g_autoptr (GError) error = NULL;
  g_set_error (&error, G_IO_ERROR, G_IO_ERROR_FAILED, _ ("Cannot write the output: %s"), g_strerror (errno));
  return swarf_command_fail (error);
}
