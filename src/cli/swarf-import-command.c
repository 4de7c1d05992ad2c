/* swarf-cli import: an Eding CNC setup as a profile, with a report of what was not carried over. */
#include <glib/gi18n-lib.h>
#include <stdio.h>

#include "cli/swarf-command.h"
#include "core/commission/swarf-eding-import.h"
#include "core/setup/swarf-tool-file.h"

static char *tools_path;

static const GOptionEntry options[] = {
  { "write-tools", 0, 0, G_OPTION_ARG_FILENAME, &tools_path, N_ ("Also write its tools as a tool table"), N_ ("FILE") },
  G_OPTION_ENTRY_NULL,
};

static SwarfExit run (SwarfInvocation *invocation) {
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfEdingImport) import = swarf_eding_import_new (invocation->arguments[0], &error);
  if (import == NULL || (tools_path != NULL && !swarf_tool_file_write (&import->tools, tools_path, &error)))
    return swarf_command_fail (error);
  if (tools_path == NULL && import->tools.n_tools > 0)
    swarf_command_print_diagnostic (
        &(SwarfDiagnostic){ SWARF_SEVERITY_WARNING,
                            { invocation->arguments[0] },
                            _ ("A profile holds no tools. Give --write-tools to keep them") });
  for (guint i = 0; i < import->report->len; i++)
    swarf_command_print_diagnostic (import->report->pdata[i]);
  fputs (import->profile_text, stdout);
  return swarf_command_finish_output (SWARF_EXIT_DONE);
}

const SwarfCommand swarf_import_command = {
  "import", "CNC.INI", N_ ("Print an Eding CNC setup as a profile"), 1, 1, options, run,
};
