/* swarf-cli trace: the planned path of the tool, as CSV. */
#include <glib/gi18n-lib.h>
#include <stdio.h>

#include "cli/swarf-command.h"
#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/pipeline/swarf-player.h"

#define DECIMALS 9

static char *period_text;

static const GOptionEntry options[] = {
  { "period", 0, 0, G_OPTION_ARG_STRING, &period_text, N_ ("Seconds between rows; by default 0.001"), "S" },
  G_OPTION_ENTRY_NULL,
};

static void print_row (double time_s, const SwarfPlanPoint *point, gpointer n_axes) {
  fputs (swarf_number_fixed (time_s, DECIMALS).text, stdout);
  for (guint axis = 0; axis < GPOINTER_TO_UINT (n_axes); axis++) {
    putchar (',');
    fputs (swarf_number_fixed (point->position.axis[axis], DECIMALS).text, stdout);
  }
  printf (",%u\n", point->place.line);
}

static SwarfExit run (SwarfInvocation *invocation) {
  double period_s = 0.001;
  if (period_text != NULL && !(swarf_number_parse (period_text, &period_s) && period_s >= 1e-6 && period_s <= 3600)) {
    g_autoptr (GError) error = NULL;
    swarf_fail (&error, SWARF_ERROR_USAGE, _ ("The period “%s” is not a number from 0.000001 to 3600"), period_text);
    return swarf_command_fail (error);
  }
  if (!swarf_command_load_checked (invocation))
    return SWARF_EXIT_FAULT;

  const SwarfJob *job = &invocation->job;
  guint n_axes = swarf_profile_count_axes (job->profile);
  putchar ('t');
  for (guint axis = 0; axis < n_axes; axis++)
    printf (",%c", g_ascii_tolower (SWARF_AXIS_LETTERS[axis]));
  puts (",line");
  g_autoptr (SwarfPlayer) player = swarf_player_new (job->profile, &job->start);
  swarf_player_watch (player, period_s, print_row, GUINT_TO_POINTER (n_axes));
  if (!swarf_command_run_job (job, swarf_player_get_sink (player)))
    return SWARF_EXIT_FAULT;
  swarf_player_finish (player);
  return swarf_command_finish_output (SWARF_EXIT_DONE);
}

const SwarfCommand swarf_trace_command = {
  "trace", "PROGRAM", N_ ("Write the planned path of the tool as CSV"), 1, 1, options, run,
};
