/* swarf-cli card: says what a card is and can do, or has it do one of its tasks. */
#include <glib/gi18n-lib.h>

#include "cli/swarf-command.h"
#include "cli/swarf-terminal.h"
#include "devices/card/swarf-card-text.h"
#include "devices/swarf-devices.h"

static char *device_spec;
static gboolean shows_traffic;

static const GOptionEntry options[] = {
  { "device", 0, 0, G_OPTION_ARG_STRING, &device_spec, N_ ("sim or CARD:PORT; by default the profile’s"), "SPEC" },
  { "traffic", 0, 0, G_OPTION_ARG_NONE, &shows_traffic, N_ ("Show each message to and from the card"), NULL },
  G_OPTION_ENTRY_NULL,
};

static void print_card (const SwarfStatus *status) {
  g_autofree char *identity = status->identity != NULL ? swarf_terminal_dup_plain (status->identity, "") : NULL;
  g_autofree char *abilities = swarf_card_text_dup_abilities (status->device.abilities);
  g_print (_ ("Card: %s\n"), status->device.name);
  if (identity != NULL)
    g_print (_ ("Identity: %s\n"), identity);
  g_print (_ ("Motors: %u\n"), status->device.n_motors);
  g_print (_ ("Abilities: %s\n"), abilities);
  for (const SwarfCardTask *task = status->device.tasks; task != NULL && task->id != NULL; task++) {
    if (task == status->device.tasks)
      g_print ("%s\n", _ ("Tasks, each with an example of its argument:"));
    g_print ("  %s%s%s\n      %s\n", task->id, task->argument != NULL ? " " : "",
             task->argument != NULL ? task->argument : "", _ (task->help));
  }
}

static gboolean run_task (SwarfTerminal *terminal, const char *id, const char *argument) {
  guint n_before = terminal->status->n_answers;
  swarf_terminal_request (terminal,
                          (SwarfRequest){ SWARF_REQUEST_CARD_TASK, .task = { g_strdup (id), g_strdup (argument) } });
  swarf_terminal_wait_out (terminal, SWARF_STATE_RUNNING);
  const SwarfStatus *status = terminal->status;
  if (status->n_answers == n_before || status->state == SWARF_STATE_ALARM)
    return FALSE; /* The machine has said why. */
  g_autofree char *answer = swarf_terminal_dup_plain (status->answer != NULL ? status->answer : "", "\n\t");
  if (status->outcome != SWARF_OUTCOME_FINISHED) {
    char *cause = status->outcome == SWARF_OUTCOME_STOPPED ? _ ("The task was stopped") : g_strchomp (answer);
    swarf_command_print_diagnostic (&(SwarfDiagnostic){ SWARF_SEVERITY_ERROR, { "swarf-cli", 0 }, cause });
    return FALSE;
  }
  if (*g_strchomp (answer) != '\0')
    g_print ("%s\n", answer);
  return TRUE;
}

static SwarfExit run (SwarfInvocation *invocation) {
  const SwarfJob *job = &invocation->job;
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfDevice) device =
      swarf_devices_create (device_spec != NULL ? device_spec : job->profile->device, job->profile, &error);
  if (device == NULL)
    return swarf_command_fail (error);

  /* So that `send G0 X1` needs no quotes. */
  g_autofree char *words = g_strjoinv (" ", invocation->arguments);
  g_autofree char *line = g_utf8_make_valid (words, -1);
  const char *argument = NULL;
  gboolean has_task = invocation->arguments[0] != NULL;
  const SwarfCardTask *task = has_task ? swarf_card_text_parse_task (&device->info, line, &argument, &error) : NULL;
  if (has_task && task == NULL)
    return swarf_command_fail (error);

  g_auto (SwarfTerminal) terminal = { NULL };
  swarf_terminal_init (&terminal);
  terminal.shows_traffic = shows_traffic;
  if (!swarf_terminal_connect (&terminal, g_steal_pointer (&device), job) ||
      (has_task && !run_task (&terminal, task->id, argument)))
    return SWARF_EXIT_FAULT;
  if (!has_task)
    print_card (terminal.status);
  return swarf_command_finish_output (SWARF_EXIT_DONE);
}

const SwarfCommand swarf_card_command = {
  "card", "[TASK [ARGUMENT]]", N_ ("Say what a card is and can do, or have it do a task"), 0, G_MAXUINT, options, run,
};
