/* A process that runs a job and saves as fast as it can is killed at random moments, and the next goes on from what it
 * left. Each lap of the job moves the zero of G55 and the length of tool 1 on by one, together with a counter. */
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/machine/swarf-worker.h"
#include "devices/sim/swarf-sim.h"
#include "support/swarf-test-support.h"
#include "ui/control/swarf-work-store.h"

#define N_KILLS 200
#define SEED 6
#define MAX_LIFE_US 6000
#define COUNTER (4000 - SWARF_FIRST_KEPT_PARAMETER)

static const char program[] = "G21 G10 L2 P3 X11 Y22 Z33\n"
                              "o1 repeat [6]\n"
                              "G10 L2 P2 X[#4000 + 1]\n"
                              "G10 L1 P1 Z[#4000 + 1]\n"
                              "#4000 = [#4000 + 1]\n"
                              "G1 X0.01 F600\n"
                              "X0\n"
                              "o1 endrepeat\n"
                              "M0\nM2\n";

typedef struct {
  SwarfClock clock;
  gint64 now_us;
} Clock;

static gint64 get_time_us (SwarfClock *clock) {
  return ((Clock *)clock)->now_us;
}

static void pass (SwarfClock *clock, gint64 time_us) {
  ((Clock *)clock)->now_us += time_us;
  g_usleep (50);
}

static SwarfStatus *watch (SwarfWorker *worker, SwarfWorkStore *store) {
  g_usleep (200);
  SwarfStatus *status = swarf_worker_dup_status (worker);
  if (status->state != SWARF_STATE_OFF)
    swarf_work_store_put (store, status->work);
  return status;
}

/* As the window does it. Tells of the counter that the journal has on the disk, once the job is in its loop. */
G_NORETURN static void live (SwarfProfile *profile, const char *work_path, const char *journal_path, int pipe_fd) {
  prctl (PR_SET_PDEATHSIG, SIGKILL);
  Clock clock = { { get_time_us, pass } };
  SwarfWorkStore *store = swarf_work_store_new (work_path, NULL);
  SwarfJournal *journal = swarf_journal_new (journal_path, 0, NULL);
  SwarfWorker *worker = swarf_worker_new (&clock.clock);
  SwarfWorkState *work = swarf_work_state_ref (swarf_work_store_get (store));
  double at_start = work->kept_parameters[COUNTER];
  swarf_worker_send (worker,
                     &(SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { swarf_sim_new (), profile, work, journal } });
  while (watch (worker, store)->state != SWARF_STATE_IDLE)
    continue;
  swarf_worker_send (worker, &(SwarfRequest){ SWARF_REQUEST_RUN, .program = { swarf_source_new ("job.nc", program) } });
  SwarfStatus *status = watch (worker, store);
  while (status->restart.line == 0 || status->work->kept_parameters[COUNTER] <= at_start)
    status = watch (worker, store);
  swarf_journal_flush (journal);
  g_assert_cmpint (write (pipe_fd, &status->work->kept_parameters[COUNTER], sizeof (double)), ==, sizeof (double));
  for (;;)
    watch (worker, store);
}

/* Returns the counter. */
static double check_work (const SwarfWorkState *work) {
  double counter = work->kept_parameters[COUNTER];
  double zero_mm = work->systems[1].origin.axis[SWARF_AXIS_X];
  const SwarfTool *tool = swarf_tool_table_find (&work->tools, 1);
  g_assert_true (swarf_point_equal (&work->systems[2].origin, &(SwarfPoint){ { 11, 22, 33 } }));
  g_assert_nonnull (tool);
  double length_mm = swarf_tool_get_offset (tool).axis[SWARF_AXIS_Z];
  g_assert_true (counter <= length_mm && length_mm <= zero_mm && zero_mm <= counter + 1);
  return counter;
}

static void seed_work (const char *path) {
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  work->systems[2].origin = (SwarfPoint){ { 11, 22, 33 } };
  g_assert_true (swarf_tool_table_parse (&work->tools, "T1 P1 Z0\n", "tools", NULL));
  g_assert_true (swarf_work_state_save (work, path, NULL));
}

static double live_and_die (SwarfProfile *profile, const char *work_path, const char *journal_path, gulong life_us) {
  int fds[2], status = 0;
  double told = 0.0;
  g_assert_no_errno (pipe (fds));
  pid_t child = fork ();
  g_assert_cmpint (child, >=, 0);
  if (child == 0)
    live (profile, work_path, journal_path, fds[1]);
  close (fds[1]);
  g_assert_cmpint (read (fds[0], &told, sizeof told), ==, sizeof told);
  g_usleep (life_us);
  g_assert_no_errno (kill (child, SIGKILL));
  g_assert_cmpint (waitpid (child, &status, 0), ==, child);
  g_assert_true (WIFSIGNALED (status) && WTERMSIG (status) == SIGKILL);
  close (fds[0]);
  return told;
}

static void test_kills (void) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (NULL);
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", program);
  g_autoptr (GRand) random = g_rand_new_with_seed (SEED);
  g_autofree char *work_path = swarf_work_state_dup_path ("kills.ini", TRUE);
  g_autofree char *journal_path = swarf_journal_dup_path (profile, TRUE);
  seed_work (work_path);
  double stored = 0.0;
  for (int i = 0; i < N_KILLS; i++) {
    double told = live_and_die (profile, work_path, journal_path, g_rand_int_range (random, 0, MAX_LIFE_US));
    g_autoptr (GError) error = NULL;
    g_autoptr (SwarfWorkState) work = swarf_work_state_load (work_path, &error);
    g_assert_no_error (error);
    g_assert_cmpfloat (check_work (work), >=, stored);
    stored = check_work (work);
    g_autoptr (SwarfBookmark) bookmark = swarf_bookmark_load (journal_path, &error);
    g_assert_no_error (error);
    g_assert_nonnull (bookmark);
    g_assert_true (bookmark->was_interrupted && swarf_bookmark_check_source (bookmark, source, NULL));
    g_assert_true (bookmark->restart.line == 6 || bookmark->restart.line == 7 || bookmark->restart.line == 9);
    g_assert_cmpfloat (check_work (bookmark->work), >=, told);
  }
  g_assert_cmpfloat (stored, >, 0.0);
}

int main (int argc, char **argv) {
  /* A kill, unlike a power cut, does not care whether a file has been synced, so the test need not wait for a disk. */
  if (access ("/dev/shm", W_OK) == 0)
    g_setenv ("TMPDIR", "/dev/shm", TRUE);
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/kills/stored-files-survive", test_kills);
  return g_test_run ();
}
