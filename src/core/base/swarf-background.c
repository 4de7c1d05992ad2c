#include "core/base/swarf-background.h"

#include <sys/resource.h>

#define NICENESS 5

typedef struct {
  GTask *task;
  GTaskThreadFunc work;
} Chore;

/* On Linux, niceness belongs to a thread. */
void swarf_background_give_way (void) {
  setpriority (PRIO_PROCESS, 0, getpriority (PRIO_PROCESS, 0) + NICENESS);
}

static gpointer do_chore (gpointer data) {
  Chore *chore = data;
  swarf_background_give_way ();
  chore->work (chore->task, g_task_get_source_object (chore->task), g_task_get_task_data (chore->task),
               g_task_get_cancellable (chore->task));
  return NULL;
}

/* The pool's thread only waits, so that GTask still holds the task and hands its result back. */
static void wait_for_chore (GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Chore *chore = g_object_get_data (G_OBJECT (task), "swarf-chore");
  g_thread_join (g_thread_new ("swarf-chore", do_chore, chore));
}

void swarf_background_run (GTask *task, GTaskThreadFunc work) {
  Chore *chore = g_new (Chore, 1);
  *chore = (Chore){ task, work };
  g_object_set_data_full (G_OBJECT (task), "swarf-chore", chore, g_free);
  g_task_run_in_thread (task, wait_for_chore);
}
