/* Usage: huge-run PROFILE PROGRAM JOURNAL
 * Runs a program on the simulator in simulated time. Nine tenths of the way it stops, reads the program and the journal
 * from the disk again, and takes the job up there. Prints a name and a figure on each line. */
#include <math.h>

#include "core/machine/swarf-briefing.h"
#include "core/machine/swarf-machine.h"
#include "devices/sim/swarf-sim.h"

#define TICK_US 1000

typedef struct {
  SwarfMachine *machine;
  const SwarfStatus *status;
  gint64 now_us;
} Shop;

static void tick (Shop *self) {
  swarf_machine_tick (self->machine, self->now_us += TICK_US);
  for (SwarfDiagnostic *message; (message = swarf_machine_pop_message (self->machine)) != NULL;) {
    if (message->severity == SWARF_SEVERITY_ERROR)
      g_error ("Line %u: %s", message->place.line, message->message);
    swarf_diagnostic_free (message);
  }
}

static void request_until_idle (Shop *self, SwarfRequest request) {
  swarf_machine_request (self->machine, &request);
  do
    tick (self);
  while (self->status->state != SWARF_STATE_IDLE);
}

static void require (gconstpointer result, GError **error) {
  if (result == NULL)
    g_error ("%s", (*error)->message);
}

static void run_most (Shop *self, const char *program) {
  g_autoptr (GError) error = NULL;
  SwarfSource *source = swarf_source_load (program, &error);
  require (source, &error);
  guint last_line = swarf_source_get_n_lines (source) / 10 * 9;
  swarf_machine_request (self->machine, &(SwarfRequest){ SWARF_REQUEST_RUN, .program = { source } });
  while (self->status->place.line < last_line && self->status->state == SWARF_STATE_RUNNING)
    tick (self);
  request_until_idle (self, (SwarfRequest){ SWARF_REQUEST_STOP });
  g_print ("stopped_line\t%u\n", self->status->place.line);
}

static void run_rest (Shop *self, const char *program, const char *journal_path) {
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfSource) source = swarf_source_load (program, &error);
  require (source, &error);
  g_autoptr (SwarfJournal) journal = swarf_journal_new (journal_path, SWARF_JOURNAL_PERIOD_US, &error);
  g_autoptr (SwarfBookmark) bookmark = swarf_journal_dup_bookmark (journal);
  if (bookmark == NULL)
    g_error ("The journal holds no job");
  g_print ("journal_line\t%u\n", bookmark->restart.line);
  g_autoptr (SwarfBriefing) briefing = swarf_briefing_new_at_bookmark (self->status, source, bookmark, NULL);
  require (swarf_briefing_can_start (briefing, &error) ? briefing : NULL, &error);
  request_until_idle (self, swarf_briefing_make_start (briefing, source));
  if (self->status->outcome != SWARF_OUTCOME_FINISHED)
    g_error ("The job did not finish");
}

int main (int argc, char **argv) {
  g_return_val_if_fail (argc == 4, 2);
  g_autoptr (GError) error = NULL;
  SwarfProfile *profile = swarf_profile_load (argv[1], &error);
  require (profile, &error);
  g_autoptr (SwarfJournal) journal = swarf_journal_new (argv[3], SWARF_JOURNAL_PERIOD_US, &error);
  g_autoptr (SwarfMachine) machine = swarf_machine_new ();
  Shop shop = { machine, swarf_machine_get_status (machine) };
  SwarfDevice *device = swarf_sim_new ();
  request_until_idle (
      &shop, (SwarfRequest){ SWARF_REQUEST_CONNECT,
                             .connect = { device, profile, swarf_work_state_new (), swarf_journal_ref (journal) } });
  run_most (&shop, argv[2]);
  swarf_journal_flush (journal);
  run_rest (&shop, argv[2], argv[3]);
  g_print ("machining_s\t%f\n", (double)shop.now_us / G_USEC_PER_SEC);
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    g_print ("%c_steps\t%" G_GINT64_FORMAT "\n", "XYZ"[axis], device -> status.position.motor[axis]);
  return 0;
}
