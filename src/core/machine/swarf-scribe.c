#include "core/machine/swarf-scribe.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A loop that only logs must not fill the disk. */
#define MAX_FILE_BYTES (256 << 20)

/* Counted: each unwritten operation holds a reference. */
struct _SwarfScribe {
  char *folder;
  GThreadPool *pool;

  /* Atomic. */
  int n_unwritten;
  SwarfDiagnostic *failure;
};

static void clear_scribe (gpointer data) {
  SwarfScribe *self = data;
  g_free (self->folder);
  g_clear_pointer (&self->failure, swarf_diagnostic_free);
}

/* This and the next return the cause of a failure, or NULL. A file with a second name may also lie elsewhere. */
static const char *write_open_file (int file, const SwarfOp *op) {
  struct stat facts;
  if (fstat (file, &facts) != 0)
    return g_strerror (errno);
  if (!S_ISREG (facts.st_mode) || facts.st_nlink > 1)
    return _ ("It is a link, or not a plain file");
  if (op->file.empties && ftruncate (file, 0) != 0)
    return g_strerror (errno);
  if (!op->file.empties && facts.st_size >= MAX_FILE_BYTES)
    return g_strerror (EFBIG);
  for (const char *rest = op->text; *rest != '\0';) {
    gssize n_written = write (file, rest, strlen (rest));
    if (n_written < 0 && errno != EINTR)
      return g_strerror (errno);
    rest += MAX (n_written, 0);
  }
  return NULL;
}

static const char *write_file (const char *folder, const char *path, const SwarfOp *op) {
  if (strchr (op->file.name, G_DIR_SEPARATOR) != NULL)
    return g_strerror (EACCES);
  if (g_mkdir_with_parents (folder, 0700) != 0)
    return g_strerror (errno);
  int file = open (path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0666);
  if (file < 0)
    return errno == ELOOP || errno == ENXIO ? _ ("It is a link, or not a plain file") : g_strerror (errno);
  const char *cause = write_open_file (file, op);
  return close (file) != 0 && cause == NULL ? g_strerror (errno) : cause;
}

static void work (gpointer data, gpointer user_data) {
  SwarfScribe *self = user_data;
  g_autofree SwarfOp *op = data;
  g_autofree char *path = g_build_filename (self->folder, op->file.name, NULL);
  const char *cause = swarf_scribe_has_failed (self) ? NULL : write_file (self->folder, path, op);
  if (cause != NULL) {
    g_autofree char *text = g_strdup_printf (_ ("%s could not be written: %s"), path, cause);
    g_atomic_pointer_set (&self->failure, swarf_diagnostic_new (SWARF_SEVERITY_ERROR, op->place, text));
  }
  swarf_op_clear (op);
  g_atomic_int_add (&self->n_unwritten, -1);
  g_atomic_rc_box_release_full (self, clear_scribe);
}

SwarfScribe *swarf_scribe_new (const char *folder) {
  SwarfScribe *self = g_atomic_rc_box_new0 (SwarfScribe);
  self->folder = g_strdup (folder);
  return self;
}

void swarf_scribe_free (SwarfScribe *self) {
  if (self->pool != NULL)
    g_thread_pool_free (self->pool, FALSE, FALSE);
  g_atomic_rc_box_release_full (self, clear_scribe);
}

void swarf_scribe_write (SwarfScribe *self, const SwarfOp *op) {
  SwarfOp *copy = g_new (SwarfOp, 1);
  swarf_op_copy (copy, op);
  if (self->pool == NULL)
    self->pool = g_thread_pool_new (work, self, 1, FALSE, NULL);
  g_atomic_rc_box_acquire (self);
  g_atomic_int_inc (&self->n_unwritten);
  g_thread_pool_push (self->pool, copy, NULL);
}

guint swarf_scribe_count_unwritten (SwarfScribe *self) {
  return g_atomic_int_get (&self->n_unwritten);
}

gboolean swarf_scribe_has_failed (SwarfScribe *self) {
  return g_atomic_pointer_get (&self->failure) != NULL;
}

SwarfDiagnostic *swarf_scribe_dup_failure (SwarfScribe *self) {
  const SwarfDiagnostic *failure = g_atomic_pointer_get (&self->failure);
  return swarf_diagnostic_new (failure->severity, failure->place, failure->message);
}
