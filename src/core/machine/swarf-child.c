#include "core/machine/swarf-child.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

/* Counted: the owner and the thread each hold a reference. */
struct _SwarfChild {
  GStrv argv;
  char *folder;

  GMutex lock; /* Guards all below. */
  GPid pid;    /* Not 0 for as long as it surely names the child, and its process group. */
  gboolean is_unwanted, has_ended;
  int exit_status;
  char *failure;
};

static void clear_child (gpointer data) {
  SwarfChild *self = data;
  g_strfreev (self->argv);
  g_free (self->folder);
  g_free (self->failure);
  g_mutex_clear (&self->lock);
}

static void kill_if_unwanted (const SwarfChild *self) {
  if (self->is_unwanted && self->pid != 0)
    kill (-self->pid, SIGKILL);
}

static void set_pid (SwarfChild *self, GPid pid) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  self->pid = pid;
  kill_if_unwanted (self);
}

static void lead_own_group (gpointer data) {
  setpgid (0, 0);
}

/* Returns the cause of a failure, or NULL. */
static char *run (SwarfChild *self, int *exit_status) {
  g_autoptr (GError) error = NULL;
  GPid pid = 0;
  g_mkdir_with_parents (self->folder, 0700); /* If this fails, spawning says why. */
  if (!g_spawn_async (self->folder, self->argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL,
                      lead_own_group, NULL, &pid, &error))
    return g_strdup (error->message);

  /* It is reaped only after its number is withdrawn, so that no other process can be killed in its place. */
  siginfo_t end = { 0 };
  set_pid (self, pid);
  while (waitid (P_PID, pid, &end, WEXITED | WNOWAIT) != 0 && errno == EINTR)
    continue;
  set_pid (self, 0);
  waitpid (pid, NULL, 0);
  *exit_status = end.si_status;
  if (end.si_code == CLD_EXITED)
    return NULL;
  return g_strdup_printf (_ ("%s was ended by a signal: %s"), self->argv[0], g_strsignal (end.si_status));
}

static gpointer work (gpointer data) {
  SwarfChild *self = data;
  int exit_status = 0;
  char *failure = run (self, &exit_status);
  g_mutex_lock (&self->lock);
  self->has_ended = TRUE;
  self->exit_status = exit_status;
  self->failure = failure;
  g_mutex_unlock (&self->lock);
  g_atomic_rc_box_release_full (self, clear_child);
  return NULL;
}

SwarfChild *swarf_child_new (char *const *argv, const char *folder) {
  SwarfChild *self = g_atomic_rc_box_new0 (SwarfChild);
  self->argv = g_strdupv ((char **)argv);
  self->folder = g_strdup (folder);
  g_mutex_init (&self->lock);
  g_thread_unref (g_thread_new ("swarf-child", work, g_atomic_rc_box_acquire (self)));
  return self;
}

void swarf_child_free (SwarfChild *self) {
  g_mutex_lock (&self->lock);
  self->is_unwanted = TRUE;
  kill_if_unwanted (self);
  g_mutex_unlock (&self->lock);
  g_atomic_rc_box_release_full (self, clear_child);
}

gboolean swarf_child_has_ended (SwarfChild *self, int *exit_status, const char **failure) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  *exit_status = self->exit_status;
  *failure = self->failure;
  return self->has_ended;
}
