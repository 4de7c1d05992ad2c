#include "core/machine/swarf-worker.h"

#include "core/machine/swarf-machine.h"

#define TICK_US 1000
/* A machine that has not braked after this long is stopped dead. */
#define STOPPING_US 10000000
/* Past this, with nobody reading them, the oldest are dropped. */
#define MAX_MESSAGES 10000

struct _SwarfWorker {
  SwarfClock *clock;
  SwarfMachine *machine; /* The thread's alone. */
  GThread *thread;

  GMutex lock; /* Guards all below. Nothing slow is done under it. */
  GQueue requests;
  guint64 n_sent;
  GQueue messages;
  SwarfStatus *status;
  gboolean is_ending;
};

static gint64 get_real_time_us (SwarfClock *clock) {
  return g_get_monotonic_time ();
}

static void pass_real_time (SwarfClock *clock, gint64 time_us) {
  g_usleep (time_us);
}

/* Returns FALSE once it is to end. */
static gboolean take_requests (SwarfWorker *self) {
  g_mutex_lock (&self->lock);
  GQueue requests = self->requests;
  g_queue_init (&self->requests);
  gboolean is_ending = self->is_ending;
  g_mutex_unlock (&self->lock);
  for (SwarfRequest *request; (request = g_queue_pop_head (&requests)) != NULL; g_free (request))
    swarf_machine_request (self->machine, request);
  return !is_ending;
}

static void publish (SwarfWorker *self) {
  SwarfStatus *status = swarf_status_copy (swarf_machine_get_status (self->machine));
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  for (SwarfDiagnostic *message; (message = swarf_machine_pop_message (self->machine)) != NULL;)
    g_queue_push_tail (&self->messages, message);
  while (self->messages.length > MAX_MESSAGES)
    swarf_diagnostic_free (g_queue_pop_head (&self->messages));
  swarf_status_unref (self->status);
  self->status = status;
}

static gint64 tick (SwarfWorker *self) {
  gint64 now_us = self->clock->get_time_us (self->clock);
  swarf_machine_tick (self->machine, now_us);
  publish (self);
  self->clock->pass (self->clock, TICK_US);
  return now_us;
}

static void shut_down (SwarfWorker *self) {
  const SwarfStatus *status = swarf_machine_get_status (self->machine);
  gint64 until_us = self->clock->get_time_us (self->clock) + STOPPING_US;
  swarf_machine_request (self->machine, &(SwarfRequest){ SWARF_REQUEST_STOP });
  while (!swarf_status_accepts (status, SWARF_REQUEST_DISCONNECT, NULL))
    if (tick (self) > until_us)
      return;
  swarf_machine_request (self->machine, &(SwarfRequest){ SWARF_REQUEST_DISCONNECT });
  while (!swarf_machine_is_closed (self->machine))
    tick (self);
}

static gpointer work (gpointer data) {
  SwarfWorker *self = data;
  do
    tick (self);
  while (take_requests (self));
  shut_down (self);
  swarf_machine_free (self->machine);
  return NULL;
}

SwarfWorker *swarf_worker_new (SwarfClock *clock) {
  static SwarfClock real_clock = { get_real_time_us, pass_real_time };
  SwarfWorker *self = g_new0 (SwarfWorker, 1);
  self->clock = clock != NULL ? clock : &real_clock;
  self->machine = swarf_machine_new ();
  self->status = swarf_status_copy (swarf_machine_get_status (self->machine));
  g_mutex_init (&self->lock);
  self->thread = g_thread_new ("swarf-worker", work, self);
  return self;
}

void swarf_worker_free (SwarfWorker *self) {
  g_mutex_lock (&self->lock);
  self->is_ending = TRUE;
  g_mutex_unlock (&self->lock);
  g_thread_join (self->thread);
  g_queue_clear_full (&self->messages, (GDestroyNotify)swarf_diagnostic_free);
  swarf_status_unref (self->status);
  g_mutex_clear (&self->lock);
  g_free (self);
}

guint64 swarf_worker_send (SwarfWorker *self, const SwarfRequest *request) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  g_queue_push_tail (&self->requests, g_memdup2 (request, sizeof *request));
  return ++self->n_sent;
}

SwarfStatus *swarf_worker_dup_status (SwarfWorker *self) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  return swarf_status_ref (self->status);
}

SwarfDiagnostic *swarf_worker_pop_message (SwarfWorker *self) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  return g_queue_pop_head (&self->messages);
}
