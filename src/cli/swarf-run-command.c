/* swarf-cli run: cuts a job, or runs it on the simulator. */
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/swarf-command.h"
#include "cli/swarf-terminal.h"
#include "core/machine/swarf-reply.h"
#include "devices/swarf-devices.h"

#define BAR_WIDTH 30

static char *device_spec;
static gboolean assume_yes, homes_first;

static const GOptionEntry options[] = {
  { "device", 0, 0, G_OPTION_ARG_STRING, &device_spec, N_ ("sim or CARD:PORT; by default the profile’s"), "SPEC" },
  { "yes", 0, 0, G_OPTION_ARG_NONE, &assume_yes, N_ ("Confirm pauses, tool changes and dialogs without asking"), NULL },
  { "home", 0, 0, G_OPTION_ARG_NONE, &homes_first, N_ ("First home the axes that have switches"), NULL },
  G_OPTION_ENTRY_NULL,
};

/* A terminal gets one line that changes; a log gets a line for each tenth. */
static void show_bar (const SwarfTerminal *self, int *shown_percent) {
  gboolean is_terminal = isatty (STDERR_FILENO);
  int percent = (int)(self->status->progress * 100.0);
  if (!is_terminal && percent / 10 == *shown_percent / 10)
    return;
  *shown_percent = percent;
  char bar[BAR_WIDTH + 1] = "";
  for (int i = 0; i < BAR_WIDTH; i++)
    bar[i] = i < percent * BAR_WIDTH / 100 ? '#' : '-';
  swarf_terminal_clear_line ();
  g_printerr (_ ("[%s] %3d%%  line %u"), bar, percent, self->status->place.line);
  if (!is_terminal)
    g_printerr ("\n");
}

static gboolean ask (SwarfTerminal *self, const char *question) {
  g_autofree char *line = swarf_terminal_read_line (self, question);
  return line != NULL;
}

static gboolean ask_field (SwarfTerminal *self, SwarfRequest *reply, const SwarfQuestion *dialog, guint index) {
  g_autofree char *question =
      g_strdup_printf ("%s [%s]", dialog->words[index], swarf_reply_format_value (dialog->values[index]).text);
  for (;;) {
    g_autofree char *line = swarf_terminal_read_line (self, question);
    g_autoptr (GError) error = NULL;
    if (line == NULL || *line == '\0' || swarf_reply_set_field (reply, dialog, index, line, &error))
      return line != NULL;
    swarf_terminal_say (error->message);
  }
}

/* Returns the reply, or a stop if there is nobody to give one. */
static SwarfRequest answer_dialog (SwarfTerminal *self) {
  g_autoptr (SwarfQuestion) dialog = swarf_question_ref (self->status->dialog);
  SwarfRequest reply = swarf_reply_make (self->status);
  g_autofree char *text = g_strdup_printf (_ ("Line %u asks: %s"), self->status->place.line, dialog->text);
  swarf_terminal_say (text);
  if (assume_yes)
    return reply;
  for (guint i = 0; dialog->words[i] != NULL; i++)
    if (!ask_field (self, &reply, dialog, i))
      return (SwarfRequest){ SWARF_REQUEST_STOP };
  for (;;) {
    g_autofree char *line = swarf_terminal_read_line (self, _ ("Press Enter for OK, or type c for Cancel."));
    if (line == NULL)
      return (SwarfRequest){ SWARF_REQUEST_STOP };
    reply.reply.is_ok = *line == '\0';
    if (reply.reply.is_ok || g_ascii_tolower (*line) == 'c')
      return reply;
  }
}

static gboolean confirm_pause (SwarfTerminal *self) {
  const SwarfStatus *status = self->status;
  g_autofree char *question =
      status->pause == SWARF_PAUSE_TOOL_CHANGE
          ? g_strdup_printf (_ ("Line %u: fit tool %u, then press Enter."), status->place.line, status->wanted_tool)
          : g_strdup_printf (_ ("Line %u: the program has paused. Press Enter to go on."), status->place.line);
  return assume_yes || ask (self, question);
}

static gboolean home (SwarfTerminal *self) {
  swarf_terminal_request (self, (SwarfRequest){ SWARF_REQUEST_HOME, .axes = SWARF_ALL_AXES });
  swarf_terminal_wait_out (self, SWARF_STATE_HOMING);
  return self->status->outcome == SWARF_OUTCOME_FINISHED;
}

static gboolean find_position (SwarfTerminal *self) {
  if (homes_first && !home (self))
    return FALSE;
  /* --yes does not answer this one: only someone who has looked can. */
  if (self->status->state == SWARF_STATE_IDLE && !self->status->position_trusted &&
      ask (self, _ ("This machine must be homed. If it stands at machine zero, press Enter.")))
    swarf_terminal_request (self, (SwarfRequest){ SWARF_REQUEST_HOME_HERE });
  return self->status->state == SWARF_STATE_IDLE && self->status->position_trusted && !swarf_terminal_is_interrupted ();
}

static gboolean run_job (SwarfTerminal *self, const SwarfJob *job) {
  int shown_percent = -10;
  swarf_terminal_request (
      self, (SwarfRequest){ SWARF_REQUEST_RUN, .program = { swarf_source_ref (job->source), job->dialect } });
  while (self->status->state == SWARF_STATE_RUNNING || self->status->state == SWARF_STATE_HOLDING) {
    if (self->status->is_stopping ||
        (self->status->state == SWARF_STATE_RUNNING && !swarf_terminal_is_interrupted ())) {
      show_bar (self, &shown_percent);
      swarf_terminal_watch (self);
    } else if (self->status->dialog != NULL && !swarf_terminal_is_interrupted ()) {
      swarf_terminal_request (self, answer_dialog (self));
    } else {
      gboolean goes_on = !swarf_terminal_is_interrupted () && confirm_pause (self);
      swarf_terminal_request (self, (SwarfRequest){ goes_on ? SWARF_REQUEST_RESUME : SWARF_REQUEST_STOP });
    }
  }
  if (self->status->outcome == SWARF_OUTCOME_FINISHED)
    show_bar (self, &shown_percent);
  if (isatty (STDERR_FILENO))
    g_printerr ("\n");
  return self->status->outcome == SWARF_OUTCOME_FINISHED;
}

static SwarfExit run (SwarfInvocation *invocation) {
  SwarfJob *job = &invocation->job;
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfDevice) device =
      swarf_devices_create (device_spec != NULL ? device_spec : job->profile->device, job->profile, &error);
  if (device == NULL)
    return swarf_command_fail (error);
  swarf_device_info_limit_job (&device->info, job);
  g_autoptr (SwarfPreview) preview = swarf_command_load_and_preview (invocation);
  if (preview == NULL || !preview->ok)
    return SWARF_EXIT_FAULT;

  g_auto (SwarfTerminal) terminal = { NULL };
  swarf_terminal_init (&terminal);
  if (!swarf_terminal_connect (&terminal, g_steal_pointer (&device), job) || !find_position (&terminal))
    return SWARF_EXIT_FAULT;
  terminal.findings = preview->diagnostics;
  return run_job (&terminal, job) ? SWARF_EXIT_DONE : SWARF_EXIT_FAULT;
}

const SwarfCommand swarf_run_command = {
  "run", "PROGRAM", N_ ("Run a program on the simulator or a card"), 1, 1, options, run,
};
