/* swarf-cli flatten: the job as plain G-code. */
#include <glib/gi18n-lib.h>

#include "cli/swarf-command.h"
#include "core/gcode/swarf-flatten.h"

static SwarfExit run (SwarfInvocation *invocation) {
  /* Checked first, because half a program in a pipe looks like a whole one. */
  if (!swarf_command_load_checked (invocation))
    return SWARF_EXIT_FAULT;
  g_autoptr (SwarfFlattener) flattener = swarf_flattener_new (stdout, invocation->job.profile);
  if (!swarf_command_run_job (&invocation->job, swarf_flattener_get_sink (flattener)))
    return SWARF_EXIT_FAULT;
  g_autoptr (GError) error = NULL;
  return swarf_flattener_finish (flattener, &error) ? SWARF_EXIT_DONE : swarf_command_fail (error);
}

const SwarfCommand swarf_flatten_command = {
  "flatten", "PROGRAM", N_ ("Write a program as plain G-code in machine coordinates"), 1, 1, NULL, run,
};
