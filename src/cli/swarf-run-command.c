/* swarf-cli run: cuts a job, or runs it on the simulator. */
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/swarf-command.h"
#include "cli/swarf-terminal.h"
#include "core/base/swarf-error.h"
#include "core/machine/swarf-briefing.h"
#include "core/machine/swarf-reply.h"
#include "core/probing/swarf-tool-length.h"
#include "devices/swarf-devices.h"

#define BAR_WIDTH 30

static char *device_spec, *from_line;
static gboolean assume_yes, homes_first, continues;

static const GOptionEntry options[] = {
  { "device", 0, 0, G_OPTION_ARG_STRING, &device_spec, N_ ("sim or CARD:PORT; by default the profile’s"), "SPEC" },
  { "yes", 0, 0, G_OPTION_ARG_NONE, &assume_yes, N_ ("Confirm pauses, tool changes and dialogs without asking"), NULL },
  { "home", 0, 0, G_OPTION_ARG_NONE, &homes_first, N_ ("First home the axes that have switches"), NULL },
  { "from-line", 0, 0, G_OPTION_ARG_STRING, &from_line, N_ ("Start at that line, and at that pass of it in a loop"),
    N_ ("LINE[:PASS]") },
  { "continue", 0, 0, G_OPTION_ARG_NONE, &continues, N_ ("Take up the unfinished job that the journal holds"), NULL },
  G_OPTION_ENTRY_NULL,
};

/* A terminal gets one line that changes; a log gets a line for each tenth. */
static void show_bar (const SwarfTerminal *self, int *shown_percent) {
  if (self->status->is_mdi)
    return;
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
  if (assume_yes && swarf_reply_may_be_assumed (self->status))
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
  if (status->pause == SWARF_PAUSE_HOLD)
    return ask (self, _ ("The job is on hold. Press Enter to go on."));
  g_autofree char *tool = swarf_tool_dup_name (status->profile, &status->work->tools, status->wanted_tool);
  g_autofree char *question =
      status->pause == SWARF_PAUSE_TOOL_CHANGE && status->is_mdi
          ? g_strdup_printf (_ ("Fit %s, then press Enter."), tool)
      : status->pause == SWARF_PAUSE_TOOL_CHANGE
          ? g_strdup_printf (_ ("Line %u: fit %s, then press Enter."), status->place.line, tool)
          : g_strdup_printf (_ ("Line %u: the program has paused. Press Enter to go on."), status->place.line);
  return (assume_yes && swarf_reply_may_be_assumed (status)) || ask (self, question);
}

static gboolean home (SwarfTerminal *self) {
  swarf_terminal_request (self, (SwarfRequest){ SWARF_REQUEST_HOME, .axes = SWARF_ALL_AXES });
  swarf_terminal_wait_out (self, SWARF_STATE_HOMING);
  return self->status->outcome == SWARF_OUTCOME_FINISHED;
}

static gboolean knows_position (const SwarfTerminal *self) {
  return continues ? swarf_status_is_homed (self->status) : self->status->position_trusted;
}

static gboolean find_position (SwarfTerminal *self) {
  if (homes_first && !home (self))
    return FALSE;
  /* --yes does not answer this one: only someone who has looked can. */
  if (self->status->state == SWARF_STATE_IDLE && !knows_position (self) &&
      ask (self, _ ("This machine must be homed. If it stands at machine zero, press Enter.")))
    swarf_terminal_request (
        self, (SwarfRequest){ SWARF_REQUEST_HOME_HERE, .axes = SWARF_ALL_AXES & ~self->status->homed_axes });
  return self->status->state == SWARF_STATE_IDLE && knows_position (self) && !swarf_terminal_is_interrupted ();
}

static gboolean run_job (SwarfTerminal *self, SwarfRequest start) {
  int shown_percent = -10;
  gboolean is_accepted = swarf_status_accepts (self->status, start.kind, NULL);
  swarf_terminal_request (self, start);
  if (!is_accepted && self->status->state == SWARF_STATE_IDLE)
    return FALSE;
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

/* Part of the way through */

G_GNUC_PRINTF (1, 2) static void say (const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  swarf_terminal_say (text);
}

static void print_briefing (const SwarfBriefing *briefing) {
  say (_ ("Starting at line %u."), briefing->restart.line);
  for (const SwarfComparison *row = briefing->comparisons; row < briefing->comparisons + SWARF_N_SUBJECTS; row++)
    if (row->differs)
      say (_ ("  %s: the machine has %s, and the job %s"), row->label, row->machine, row->job);
  for (guint i = 0; i < briefing->steps->len; i++)
    say ("  %u. %s", i + 1, (char *)briefing->steps->pdata[i]);
  for (guint i = 0; i < briefing->warnings->len; i++)
    say ("%s", (char *)briefing->warnings->pdata[i]);
}

static SwarfBriefing *brief (SwarfTerminal *self, const SwarfJob *job, const SwarfRestart *place,
                             const SwarfBookmark *bookmark) {
  SwarfBriefing *briefing = continues
                                ? swarf_briefing_new_at_bookmark (self->status, job->source, bookmark, NULL)
                                : swarf_briefing_new (self->status, job->source, job->dialect, place, bookmark, NULL);
  if (briefing->fault == NULL)
    return briefing;
  swarf_command_print_diagnostic (briefing->fault);
  swarf_briefing_free (briefing);
  return NULL;
}

static gboolean confirm (SwarfTerminal *self, const char *question) {
  return (assume_yes || ask (self, question)) && !swarf_terminal_is_interrupted ();
}

static gboolean run_part (SwarfTerminal *self, const SwarfJob *job, const SwarfRestart *place,
                          const SwarfBookmark *bookmark) {
  g_autoptr (SwarfBriefing) briefing = brief (self, job, place, bookmark);
  if (briefing != NULL && briefing->needs_tool) {
    g_autofree char *question =
        g_strdup_printf (_ ("The job cuts with tool %u here. Press Enter to change to it."), briefing->tool);
    if (!confirm (self, question) || !run_job (self, swarf_briefing_make_tool_change (briefing)))
      return FALSE;
    swarf_briefing_free (briefing);
    briefing = brief (self, job, place, bookmark);
  }
  if (briefing == NULL)
    return FALSE;
  print_briefing (briefing);
  return confirm (self, _ ("Press Enter to start.")) &&
         run_job (self, swarf_briefing_make_start (briefing, job->source));
}

/* The journal */

static SwarfJournal *open_journal (const SwarfJob *job, const SwarfDevice *device) {
  g_autofree char *path = swarf_journal_dup_path (job->profile, device->info.is_simulator);
  g_autoptr (GError) problem = NULL;
  SwarfJournal *journal = swarf_journal_new (path, SWARF_JOURNAL_PERIOD_US, &problem);
  if (problem != NULL)
    say (_ ("The journal is left as it is, and none is kept: %s"), problem->message);
  return journal;
}

static gboolean is_of_program (const SwarfBookmark *bookmark, const char *path) {
  g_autofree char *ours = g_canonicalize_filename (path, NULL),
                  *its = g_canonicalize_filename (bookmark->program, NULL);
  return g_str_equal (ours, its);
}

/* The job goes on with the offsets, tools and options that it had. The files that it calls have full paths there. */
static gboolean adopt_bookmark (SwarfInvocation *invocation, const SwarfBookmark *bookmark, GError **error) {
  if (bookmark == NULL)
    return swarf_fail (error, SWARF_ERROR_REFUSED,
                       _ ("The journal holds no unfinished job for this profile and device"));
  if (!is_of_program (bookmark, invocation->arguments[0]))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The unfinished job is %s"), bookmark->program);
  SwarfJob *job = &invocation->job;
  g_free (invocation->arguments[0]);
  invocation->arguments[0] = g_strdup (bookmark->program);
  swarf_work_state_unref (job->work);
  job->work = swarf_work_state_ref (bookmark->work);
  job->dialect = bookmark->dialect;
  job->profile->block_delete |= bookmark->block_delete;
  return TRUE;
}

static gboolean read_place (SwarfRestart *place, GError **error) {
  if (from_line != NULL && continues)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give either --from-line or --continue"));
  return from_line == NULL || swarf_briefing_parse_place (from_line, place, error);
}

static SwarfExit run (SwarfInvocation *invocation) {
  SwarfJob *job = &invocation->job;
  g_autoptr (GError) error = NULL;
  SwarfRestart place = { 0 };
  if (!read_place (&place, &error))
    return swarf_command_fail (error);
  g_autoptr (SwarfDevice) device =
      swarf_devices_create (device_spec != NULL ? device_spec : job->profile->device, job->profile, &error);
  if (device == NULL)
    return swarf_command_fail (error);
  g_autoptr (SwarfJournal) journal = open_journal (job, device);
  g_autoptr (SwarfBookmark) bookmark = swarf_journal_dup_bookmark (journal);
  if (continues && !adopt_bookmark (invocation, bookmark, &error))
    return swarf_command_fail (error);
  if (bookmark != NULL && !is_of_program (bookmark, invocation->arguments[0]))
    g_clear_pointer (&bookmark, swarf_bookmark_unref);
  swarf_device_info_limit_job (&device->info, job);
  g_autoptr (SwarfPreview) preview = swarf_command_load_and_preview (invocation);
  if (preview == NULL || !preview->ok)
    return SWARF_EXIT_FAULT;
  if (continues && !swarf_bookmark_check_source (bookmark, job->source, &error))
    return swarf_command_fail (error);

  g_auto (SwarfTerminal) terminal = { NULL };
  swarf_terminal_init (&terminal);
  terminal.journal = journal;
  if (!swarf_terminal_connect (&terminal, g_steal_pointer (&device), job) || !find_position (&terminal))
    return SWARF_EXIT_FAULT;
  terminal.findings = preview->diagnostics;
  if (continues || from_line != NULL)
    return run_part (&terminal, job, &place, bookmark) ? SWARF_EXIT_DONE : SWARF_EXIT_FAULT;
  SwarfRequest start = { SWARF_REQUEST_RUN, .program = { swarf_source_ref (job->source), job->dialect } };
  return run_job (&terminal, start) ? SWARF_EXIT_DONE : SWARF_EXIT_FAULT;
}

const SwarfCommand swarf_run_command = {
  "run", "PROGRAM", N_ ("Run a program on the simulator or a card"), 1, 1, options, run,
};
