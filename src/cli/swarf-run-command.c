/* swarf-cli run: cuts a job, or runs it on the simulator. */
#include <glib/gi18n-lib.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/swarf-command.h"
#include "core/base/swarf-error.h"
#include "core/machine/swarf-reply.h"
#include "core/machine/swarf-worker.h"
#include "devices/swarf-devices.h"

#define WATCH_PERIOD_MS 20
#define BAR_WIDTH 30

static char *device_spec;
static gboolean assume_yes;
static volatile sig_atomic_t interrupted;

static const GOptionEntry options[] = {
  { "device", 0, 0, G_OPTION_ARG_STRING, &device_spec, N_ ("sim or CARD:PORT; by default the profile’s"), "SPEC" },
  { "yes", 0, 0, G_OPTION_ARG_NONE, &assume_yes, N_ ("Confirm pauses, tool changes and dialogs without asking"), NULL },
  G_OPTION_ENTRY_NULL,
};

typedef struct {
  SwarfWorker *worker;
  SwarfStatus *status;
  const GPtrArray *findings; /* SwarfDiagnostic: what the check has printed. */
  gboolean has_begun;
  int shown_percent;
} Run;

static void on_signal (int number) {
  interrupted = TRUE;
}

static void clear_bar (void) {
  if (isatty (STDERR_FILENO))
    fputs ("\r\033[K", stderr);
}

/* A terminal gets one line that changes; a log gets a line for each tenth. */
static void show_bar (Run *self) {
  gboolean is_terminal = isatty (STDERR_FILENO);
  int percent = (int)(self->status->progress * 100.0);
  if (!is_terminal && percent / 10 == self->shown_percent / 10)
    return;
  self->shown_percent = percent;
  char bar[BAR_WIDTH + 1] = "";
  for (int i = 0; i < BAR_WIDTH; i++)
    bar[i] = i < percent * BAR_WIDTH / 100 ? '#' : '-';
  clear_bar ();
  g_printerr (_ ("[%s] %3d%%  line %u"), bar, percent, self->status->place.line);
  if (!is_terminal)
    g_printerr ("\n");
}

static gboolean was_printed (const Run *self, const SwarfDiagnostic *message) {
  for (guint i = 0; i < self->findings->len; i++) {
    const SwarfDiagnostic *finding = self->findings->pdata[i];
    if (finding->place.line == message->place.line && g_str_equal (finding->message, message->message))
      return TRUE;
  }
  return FALSE;
}

static void refresh (Run *self) {
  g_clear_pointer (&self->status, swarf_status_unref);
  self->status = swarf_worker_dup_status (self->worker);
  for (SwarfDiagnostic *message; (message = swarf_worker_pop_message (self->worker)) != NULL;) {
    /* Warnings from before the job are the profile's, which were printed as it was read. */
    if (message->severity != SWARF_SEVERITY_WARNING || (self->has_begun && !was_printed (self, message))) {
      clear_bar ();
      swarf_command_print_diagnostic (message);
    }
    swarf_diagnostic_free (message);
  }
}

static void watch (Run *self) {
  g_usleep (WATCH_PERIOD_MS * G_TIME_SPAN_MILLISECOND);
  refresh (self);
}

static void request (Run *self, SwarfRequest what) {
  guint64 number = swarf_worker_send (self->worker, &what);
  do
    watch (self);
  while (self->status->n_requests < number);
}

/* A program's text must not reach the terminal as commands. */
static void say (const char *text) {
  g_autoptr (GString) plain = g_string_new (NULL);
  for (const char *at = text; *at != '\0'; at = g_utf8_next_char (at))
    g_string_append_unichar (plain, g_unichar_iscntrl (g_utf8_get_char (at)) ? ' ' : g_utf8_get_char (at));
  clear_bar ();
  g_printerr ("%s\n", plain->str);
}

/* Waits for a line of input. Gives up, with NULL, at its end, on a signal or if the machine changes state. */
static char *read_line (Run *self, const char *question) {
  g_autoptr (GString) line = g_string_new (NULL);
  say (question);
  for (SwarfState state = self->status->state; !interrupted && self->status->state == state; refresh (self)) {
    GPollFD input = { STDIN_FILENO, G_IO_IN, 0 };
    char typed = 0;
    if (g_poll (&input, 1, WATCH_PERIOD_MS) <= 0)
      continue;
    if (read (STDIN_FILENO, &typed, 1) != 1) {
      g_printerr ("%s\n", _ ("There is no input to confirm with, so the job stops."));
      return NULL;
    }
    if (typed == '\n')
      return g_strstrip (g_utf8_make_valid (line->str, -1));
    g_string_append_c (line, typed);
  }
  return NULL;
}

static gboolean ask (Run *self, const char *question) {
  g_autofree char *line = read_line (self, question);
  return line != NULL;
}

static gboolean ask_field (Run *self, SwarfRequest *reply, const SwarfQuestion *dialog, guint index) {
  g_autofree char *question =
      g_strdup_printf ("%s [%s]", dialog->words[index], swarf_reply_format_value (dialog->values[index]).text);
  for (;;) {
    g_autofree char *line = read_line (self, question);
    g_autoptr (GError) error = NULL;
    if (line == NULL || *line == '\0' || swarf_reply_set_field (reply, dialog, index, line, &error))
      return line != NULL;
    say (error->message);
  }
}

/* Returns the reply, or a stop if there is nobody to give one. */
static SwarfRequest answer_dialog (Run *self) {
  g_autoptr (SwarfQuestion) dialog = swarf_question_ref (self->status->dialog);
  SwarfRequest reply = swarf_reply_make (self->status);
  g_autofree char *text = g_strdup_printf (_ ("Line %u asks: %s"), self->status->place.line, dialog->text);
  say (text);
  if (assume_yes)
    return reply;
  for (guint i = 0; dialog->words[i] != NULL; i++)
    if (!ask_field (self, &reply, dialog, i))
      return (SwarfRequest){ SWARF_REQUEST_STOP };
  for (;;) {
    g_autofree char *line = read_line (self, _ ("Press Enter for OK, or type c for Cancel."));
    if (line == NULL)
      return (SwarfRequest){ SWARF_REQUEST_STOP };
    reply.reply.is_ok = *line == '\0';
    if (reply.reply.is_ok || g_ascii_tolower (*line) == 'c')
      return reply;
  }
}

static gboolean confirm_pause (Run *self) {
  const SwarfStatus *status = self->status;
  g_autofree char *question =
      status->pause == SWARF_PAUSE_TOOL_CHANGE
          ? g_strdup_printf (_ ("Line %u: fit tool %u, then press Enter."), status->place.line, status->wanted_tool)
          : g_strdup_printf (_ ("Line %u: the program has paused. Press Enter to go on."), status->place.line);
  return assume_yes || ask (self, question);
}

static gboolean connect_device (Run *self, SwarfDevice *device, const SwarfJob *job) {
  request (self, (SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { device, swarf_profile_ref (job->profile),
                                                                     swarf_work_state_ref (job->work) } });
  while (self->status->state == SWARF_STATE_OFF && !interrupted)
    watch (self);
  /* --yes does not answer this one: only someone who has looked can. */
  if (self->status->state == SWARF_STATE_IDLE && !self->status->position_trusted &&
      ask (self, _ ("This machine must be homed. If it stands at machine zero, press Enter.")))
    request (self, (SwarfRequest){ SWARF_REQUEST_HOME_HERE });
  return self->status->state == SWARF_STATE_IDLE && self->status->position_trusted && !interrupted;
}

static gboolean run_job (Run *self, const SwarfJob *job) {
  self->has_begun = TRUE;
  request (self, (SwarfRequest){ SWARF_REQUEST_RUN, .program = { swarf_source_ref (job->source), job->dialect } });
  while (self->status->state == SWARF_STATE_RUNNING || self->status->state == SWARF_STATE_HOLDING) {
    if (self->status->is_stopping || (self->status->state == SWARF_STATE_RUNNING && !interrupted)) {
      show_bar (self);
      watch (self);
    } else if (self->status->dialog != NULL && !interrupted) {
      request (self, answer_dialog (self));
    } else {
      gboolean goes_on = !interrupted && confirm_pause (self);
      request (self, (SwarfRequest){ goes_on ? SWARF_REQUEST_RESUME : SWARF_REQUEST_STOP });
    }
  }
  if (self->status->outcome == SWARF_OUTCOME_FINISHED)
    show_bar (self);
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

  /* However the process is asked to end, the machine is braked and its spindle stopped first. */
  static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGPIPE };
  for (gsize i = 0; i < G_N_ELEMENTS (signals); i++)
    sigaction (signals[i], &(struct sigaction){ .sa_handler = on_signal }, NULL);

  g_autoptr (SwarfWorker) worker = swarf_worker_new (NULL);
  Run self = { .worker = worker, .findings = preview->diagnostics, .shown_percent = -10 };
  gboolean finished = connect_device (&self, g_steal_pointer (&device), job) && run_job (&self, job);
  swarf_status_unref (self.status);
  return finished ? SWARF_EXIT_DONE : SWARF_EXIT_FAULT;
}

const SwarfCommand swarf_run_command = {
  "run", "PROGRAM", N_ ("Run a program on the simulator or a card"), 1, 1, options, run,
};
