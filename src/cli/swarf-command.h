/* swarf-command.h: what the commands of swarf-cli share. Each is a file that defines one SwarfCommand. */
#pragma once

#include "core/gcode/swarf-job.h"
#include "core/preview/swarf-preview.h"

typedef enum {
  SWARF_EXIT_DONE = 0,
  SWARF_EXIT_FAULT = 1, /* The program, the drawing or the machine. */
  SWARF_EXIT_USAGE = 2, /* Bad usage or a bad profile. */
} SwarfExit;

/* The command line after its options. */
typedef struct {
  char **arguments; /* Ends in NULL. */
  SwarfJob job;     /* A preview from machine zero, by --profile, --tools and --dialect. The source is not yet set. */
  const char *profile_path, *tools_path; /* Either may be NULL. */
} SwarfInvocation;

typedef struct {
  const char *name;
  const char *usage;   /* Its arguments: "PROGRAM". */
  const char *summary; /* Marked with N_(). */
  guint min_arguments, max_arguments;
  const GOptionEntry *options; /* Its own, or NULL. */
  SwarfExit (*run) (SwarfInvocation *invocation);
} SwarfCommand;

extern const SwarfCommand swarf_check_command, swarf_flatten_command, swarf_trace_command, swarf_run_command,
    swarf_emulate_command, swarf_remote_command, swarf_settings_command, swarf_ports_command, swarf_identify_command,
    swarf_card_command, swarf_import_command, swarf_simulate_command;

/* Prints an error on standard error and returns the exit status that fits it. */
SwarfExit swarf_command_fail (const GError *error);
void swarf_command_print_diagnostic (const SwarfDiagnostic *diagnostic);
void swarf_command_print_diagnostics (const SwarfPreview *preview);
/* Loads the first argument as the job's source, and prints the error if there is one. */
gboolean swarf_command_load (SwarfInvocation *invocation);
/* Loads it, checks the job whole and prints the diagnostics. */
gboolean swarf_command_load_checked (SwarfInvocation *invocation);
/* The same, with what the check found. NULL if the file cannot be read. */
SwarfPreview *swarf_command_load_and_preview (SwarfInvocation *invocation);
/* Runs the job into a sink, and prints the error if there is one. */
gboolean swarf_command_run_job (const SwarfJob *job, SwarfSink *sink);
/* Flushes standard output and returns `status`, unless a write to it failed. */
SwarfExit swarf_command_finish_output (SwarfExit status);
