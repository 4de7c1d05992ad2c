/* swarf-cli: finds the command, reads the options that all commands share, and runs it. */
#include <glib/gi18n-lib.h>

#include "cli/swarf-command.h"
#include "config.h"
#include "core/base/swarf-error.h"
#include "core/base/swarf-locale.h"
#include "core/profile/swarf-work-map.h"

static const SwarfCommand *const commands[] = {
  &swarf_check_command,   &swarf_settings_command, &swarf_flatten_command,  &swarf_trace_command,
  &swarf_run_command,     &swarf_ports_command,    &swarf_identify_command, &swarf_card_command,
  &swarf_emulate_command, &swarf_remote_command,   &swarf_import_command,   &swarf_simulate_command,
};

static char *profile_path;
static char *tools_path;
static char *map_path;
static char *dialect_name;
static gboolean block_delete;
static char **arguments;

static const GOptionEntry shared_options[] = {
  { "profile", 0, 0, G_OPTION_ARG_FILENAME, &profile_path, N_ ("The machine; by default a small router"), N_ ("FILE") },
  { "tools", 0, 0, G_OPTION_ARG_FILENAME, &tools_path, N_ ("A tool table in LinuxCNC’s format, in mm"), N_ ("FILE") },
  { "height-map", 0, 0, G_OPTION_ARG_FILENAME, &map_path, N_ ("A surface to follow: CSV with x,y,z, in mm"),
    N_ ("FILE") },
  { "dialect", 0, 0, G_OPTION_ARG_STRING, &dialect_name, N_ ("auto, linuxcnc, eding or mach3"), N_ ("NAME") },
  { "block-delete", 0, 0, G_OPTION_ARG_NONE, &block_delete, N_ ("Leave out the lines that start with a slash"), NULL },
  { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &arguments, NULL, NULL },
  G_OPTION_ENTRY_NULL,
};

static char *dup_overview (void) {
  GString *text = g_string_new (_ ("Usage: swarf-cli COMMAND [OPTION…] ARGUMENT…"));
  g_string_append (text, "\n\n");
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    g_string_append_printf (text, "  %-9s %s\n", commands[i]->name, _ (commands[i]->summary));
  g_string_append_printf (text, "\n%s\n", _ ("“swarf-cli COMMAND --help” lists the options of one."));
  return g_string_free (text, FALSE);
}

static gboolean parse_options (const SwarfCommand *command, int argc, char **argv, GError **error) {
  g_autofree char *name = g_strconcat ("swarf-cli ", command->name, NULL);
  g_set_prgname (name);
  g_autoptr (GOptionContext) context = g_option_context_new (command->usage);
  g_option_context_set_summary (context, _ (command->summary));
  if (command->options != NULL)
    g_option_context_add_main_entries (context, command->options, GETTEXT_PACKAGE);
  g_option_context_add_main_entries (context, shared_options, GETTEXT_PACKAGE);
  if (!g_option_context_parse (context, &argc, &argv, error))
    return FALSE;
  if (arguments == NULL)
    arguments = g_new0 (char *, 1);
  guint n_arguments = g_strv_length (arguments);
  if (n_arguments < command->min_arguments || n_arguments > command->max_arguments)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Usage: %s [OPTION…] %s"), name, command->usage);
  return TRUE;
}

static gboolean lay_map (SwarfJob *job, GError **error) {
  if (!swarf_work_map_check_machine (job->profile, SWARF_ERROR_USAGE, error))
    return FALSE;
  g_autoptr (SwarfHeightMap) map = swarf_height_map_load (map_path, error);
  if (map != NULL)
    swarf_work_map_lay_loosely (job->work, map);
  return map != NULL;
}

static gboolean set_up_job (SwarfJob *job, GError **error) {
  if (dialect_name != NULL && !swarf_dialect_from_string (dialect_name, &job->dialect))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no dialect. Choose auto, linuxcnc, eding or mach3"),
                       dialect_name);
  job->profile = profile_path != NULL ? swarf_profile_load (profile_path, error) : swarf_profile_new ();
  if (job->profile == NULL)
    return FALSE;
  for (guint i = 0; i < job->profile->warnings->len; i++)
    swarf_command_print_diagnostic (job->profile->warnings->pdata[i]);
  job->profile->block_delete |= block_delete;
  job->library = swarf_library_new ();
  job->work = swarf_work_state_new ();
  return (tools_path == NULL || swarf_tool_table_load (&job->work->tools, tools_path, error)) &&
         (map_path == NULL || lay_map (job, error));
}

static SwarfExit run_command (const SwarfCommand *command, int argc, char **argv) {
  g_autoptr (GError) error = NULL;
  SwarfInvocation invocation = { 0 };
  gboolean ready = parse_options (command, argc, argv, &error) && set_up_job (&invocation.job, &error);
  invocation.arguments = arguments;
  invocation.profile_path = profile_path;
  invocation.tools_path = tools_path;
  SwarfExit status = ready ? command->run (&invocation) : swarf_command_fail (error);
  swarf_job_clear (&invocation.job);
  return status;
}

int main (int argc, char **argv) {
  swarf_locale_init (NULL);
  const char *name = argc > 1 ? argv[1] : "";
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    if (g_str_equal (name, commands[i]->name))
      return (int)run_command (commands[i], argc - 1, argv + 1);

  if (g_str_equal (name, "--version")) {
    g_print ("swarf-cli %s\n", SWARF_VERSION);
    return SWARF_EXIT_DONE;
  }
  g_autofree char *overview = dup_overview ();
  if (g_str_equal (name, "--help") || g_str_equal (name, "-h")) {
    g_print ("%s", overview);
    return SWARF_EXIT_DONE;
  }
  if (argc > 1)
    g_printerr (_ ("swarf-cli: error: “%s” is no command\n"), name);
  g_printerr ("%s", overview);
  return SWARF_EXIT_USAGE;
}
