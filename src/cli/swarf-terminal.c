#include "cli/swarf-terminal.h"

#include <glib/gi18n-lib.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/swarf-command.h"

#define WATCH_PERIOD_MS 20

static volatile sig_atomic_t interrupted;

static void on_signal (int number) {
  interrupted = TRUE;
}

gboolean swarf_terminal_is_interrupted (void) {
  return interrupted;
}

void swarf_terminal_init (SwarfTerminal *self) {
  static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGPIPE };
  for (gsize i = 0; i < G_N_ELEMENTS (signals); i++)
    sigaction (signals[i], &(struct sigaction){ .sa_handler = on_signal }, NULL);
  *self = (SwarfTerminal){ swarf_worker_new (NULL) };
}

void swarf_terminal_clear (SwarfTerminal *self) {
  g_clear_pointer (&self->status, swarf_status_unref);
  g_clear_pointer (&self->worker, swarf_worker_free);
}

void swarf_terminal_clear_line (void) {
  if (isatty (STDERR_FILENO))
    fputs ("\r\033[K", stderr);
}

char *swarf_terminal_dup_plain (const char *text, const char *kept) {
  GString *plain = g_string_new (NULL);
  for (const char *at = text; *at != '\0'; at = g_utf8_next_char (at)) {
    gunichar character = g_utf8_get_char (at);
    g_string_append_unichar (plain, g_unichar_iscntrl (character) && strchr (kept, *at) == NULL ? ' ' : character);
  }
  return g_string_free (plain, FALSE);
}

void swarf_terminal_say (const char *text) {
  g_autofree char *plain = swarf_terminal_dup_plain (text, "");
  swarf_terminal_clear_line ();
  g_printerr ("%s\n", plain);
}

static gboolean is_news (const SwarfTerminal *self, const SwarfDiagnostic *message) {
  if (message->severity != SWARF_SEVERITY_WARNING)
    return TRUE;
  for (guint i = 0; i < self->findings->len; i++) {
    const SwarfDiagnostic *finding = self->findings->pdata[i];
    if (finding->place.line == message->place.line && g_str_equal (finding->message, message->message))
      return FALSE;
  }
  return TRUE;
}

static void print_traffic (SwarfTerminal *self) {
  g_autoptr (GArray) lines = swarf_traffic_dup_lines (self->status->traffic, self->shown_traffic, TRUE);
  for (guint i = 0; i < lines->len; i++) {
    const SwarfTrafficLine *line = &g_array_index (lines, SwarfTrafficLine, i);
    g_printerr ("%c %s\n", (line->flags & SWARF_TRAFFIC_FROM_CARD) != 0 ? '<' : '>', line->text);
    self->shown_traffic = line->number;
  }
}

static void refresh (SwarfTerminal *self) {
  g_clear_pointer (&self->status, swarf_status_unref);
  self->status = swarf_worker_dup_status (self->worker);
  if (self->shows_traffic)
    print_traffic (self);
  for (SwarfDiagnostic *message; (message = swarf_worker_pop_message (self->worker)) != NULL;) {
    if (is_news (self, message)) {
      swarf_terminal_clear_line ();
      swarf_command_print_diagnostic (message);
    }
    swarf_diagnostic_free (message);
  }
}

void swarf_terminal_watch (SwarfTerminal *self) {
  g_usleep (WATCH_PERIOD_MS * G_TIME_SPAN_MILLISECOND);
  refresh (self);
}

void swarf_terminal_request (SwarfTerminal *self, SwarfRequest request) {
  guint64 number = swarf_worker_send (self->worker, &request);
  do
    swarf_terminal_watch (self);
  while (self->status->n_requests < number);
}

void swarf_terminal_wait_out (SwarfTerminal *self, SwarfState state) {
  while (self->status->state == state) {
    if (interrupted && !self->status->is_stopping)
      swarf_terminal_request (self, (SwarfRequest){ SWARF_REQUEST_STOP });
    else
      swarf_terminal_watch (self);
  }
}

gboolean swarf_terminal_connect (SwarfTerminal *self, SwarfDevice *device, const SwarfJob *job) {
  SwarfJournal *journal = self->journal != NULL ? swarf_journal_ref (self->journal) : NULL;
  g_autofree char *path = swarf_logbook_dup_path (job->profile, device->info.is_simulator);
  self->findings = job->profile->warnings;
  swarf_terminal_request (self,
                          (SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { device, swarf_profile_ref (job->profile),
                                                                              swarf_work_state_ref (job->work), journal,
                                                                              swarf_logbook_new (path) } });
  while (self->status->state == SWARF_STATE_OFF && self->status->has_device && !interrupted)
    swarf_terminal_watch (self);
  return self->status->state == SWARF_STATE_IDLE && !interrupted;
}

char *swarf_terminal_read_line (SwarfTerminal *self, const char *question) {
  g_autoptr (GString) line = g_string_new (NULL);
  swarf_terminal_say (question);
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
