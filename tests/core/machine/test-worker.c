/* The thread around the machine, on a clock that never sleeps. */
#include "core/machine/swarf-worker.h"
#include "devices/sim/swarf-sim.h"
#include "support/swarf-test-support.h"

typedef struct {
  SwarfClock clock;
  gint64 now_us;
  gint64 x_steps, steps_per_ms; /* As the simulator last played them. */
} World;

static gint64 get_time_us (SwarfClock *clock) {
  return ((World *)clock)->now_us;
}

static void pass (SwarfClock *clock, gint64 time_us) {
  ((World *)clock)->now_us += time_us;
}

static void observe (const SwarfSample *sample, gint64 time_us, gpointer data) {
  World *world = data;
  world->steps_per_ms = sample->steps.motor[SWARF_AXIS_X] - world->x_steps;
  world->x_steps = sample->steps.motor[SWARF_AXIS_X];
}

static SwarfStatus *wait_for (SwarfWorker *worker, guint64 request, SwarfState state, double min_speed_mm_s) {
  for (;; g_thread_yield ()) {
    g_autoptr (SwarfStatus) status = swarf_worker_dup_status (worker);
    if (status->n_requests >= request && status->state == state && status->speed_mm_s >= min_speed_mm_s)
      return g_steal_pointer (&status);
  }
}

static SwarfWorker *start (World *world) {
  *world = (World){ { get_time_us, pass } };
  SwarfWorker *worker = swarf_worker_new (&world->clock);
  SwarfDevice *device = swarf_sim_new ();
  swarf_sim_set_observer (device, observe, world);
  SwarfProfile *profile = swarf_test_profile_new ("[axis.x]\nmax=1e9\n");
  SwarfRequest connect = { SWARF_REQUEST_CONNECT, .connect = { device, profile, swarf_work_state_new () } };
  swarf_status_unref (wait_for (worker, swarf_worker_send (worker, &connect), SWARF_STATE_IDLE, 0));
  return worker;
}

static guint64 run (SwarfWorker *worker, const char *program) {
  return swarf_worker_send (worker,
                            &(SwarfRequest){ SWARF_REQUEST_RUN, .program = { swarf_source_new ("job.nc", program) } });
}

static void test_long_job (void) {
  World world;
  g_autoptr (SwarfWorker) worker = start (&world);
  g_autoptr (SwarfStatus) status =
      wait_for (worker, run (worker, "G1 X100 F20\n(MSG,done)\nM2\n"), SWARF_STATE_IDLE, 0);
  g_assert_cmpint (status->outcome, ==, SWARF_OUTCOME_FINISHED);
  g_assert_cmpfloat_with_epsilon (status->elapsed_s, 300, 0.05);
  g_assert_cmpint (world.x_steps, ==, 40000);
  g_autoptr (SwarfDiagnostic) message = swarf_worker_pop_message (worker);
  g_assert_cmpstr (message->message, ==, "done");
  g_assert_null (swarf_worker_pop_message (worker));
}

static void test_free_brakes (void) {
  World world;
  SwarfWorker *worker = start (&world);
  swarf_status_unref (wait_for (worker, run (worker, "G1 X90000000 F6000\nM2\n"), SWARF_STATE_RUNNING, 99));
  swarf_worker_free (worker);
  g_assert_cmpint (world.x_steps, >, 0);
  g_assert_cmpint (world.steps_per_ms, <=, 1);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/worker/long-job", test_long_job);
  g_test_add_func ("/worker/free-brakes", test_free_brakes);
  return g_test_run ();
}
