#include "core/machine/swarf-journal.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>

struct _SwarfJournal {
  char *path;
  gint64 period_us;
  GThread *writer; /* NULL: the file must be left alone. */

  /* The writer's alone. */
  SwarfSource *summed;
  char *checksum;

  GMutex lock; /* Guards all below. Nothing slow is done under it. */
  GCond changed;
  SwarfBookmark *bookmark; /* What the file is to hold; NULL for no file. */
  guint64 version, urgent_version, written_version;
  gboolean has_job;
  gboolean is_closing, is_failing;
  GError *error;
};

/* The writer */

/* Without the folder's sync, a power cut could bring back the journal of a finished job. */
static gboolean remove_file (const char *path, GError **error) {
  if (g_unlink (path) != 0) {
    int cause = errno;
    if (cause != ENOENT)
      g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (cause), "%s: %s", path, g_strerror (cause));
    return cause == ENOENT;
  }
  g_autofree char *folder = g_path_get_dirname (path);
  int fd = g_open (folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);
  if (fd >= 0) {
    g_fsync (fd);
    g_close (fd, NULL);
  }
  return TRUE;
}

static gboolean write_file (SwarfJournal *self, const SwarfBookmark *bookmark, GError **error) {
  SwarfSource *source = bookmark != NULL ? bookmark->source : NULL;
  if (source != self->summed) {
    g_clear_pointer (&self->summed, swarf_source_unref);
    g_free (self->checksum);
    self->summed = source != NULL ? swarf_source_ref (source) : NULL;
    self->checksum = source != NULL ? swarf_source_dup_checksum (source) : NULL;
  }
  if (bookmark == NULL)
    return remove_file (self->path, error);
  return swarf_bookmark_save (bookmark, source != NULL ? self->checksum : bookmark->checksum, self->path, error);
}

/* Called with the lock, which it lets go meanwhile. */
static void write_newest (SwarfJournal *self) {
  guint64 version = self->version;
  SwarfBookmark *bookmark = self->bookmark != NULL ? swarf_bookmark_ref (self->bookmark) : NULL;
  g_autoptr (GError) error = NULL;
  g_mutex_unlock (&self->lock);
  gboolean has_failed = !write_file (self, bookmark, &error);
  g_clear_pointer (&bookmark, swarf_bookmark_unref);
  g_mutex_lock (&self->lock);
  if (has_failed && !self->is_failing && self->error == NULL)
    self->error = g_steal_pointer (&error);
  self->is_failing = has_failed;
  self->written_version = version;
  g_cond_broadcast (&self->changed);
}

static gpointer write_in_thread (gpointer data) {
  SwarfJournal *self = data;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  for (gint64 due_us = 0; !self->is_closing || self->written_version != self->version;) {
    gboolean may_wait = !self->is_closing && self->urgent_version <= self->written_version;
    if (self->written_version == self->version) {
      g_cond_wait (&self->changed, &self->lock);
    } else if (may_wait && g_get_monotonic_time () < due_us) {
      g_cond_wait_until (&self->changed, &self->lock, due_us);
    } else {
      write_newest (self);
      due_us = g_get_monotonic_time () + self->period_us;
    }
  }
  return NULL;
}

/* Changes, under the lock */

static void replace (SwarfJournal *self, const SwarfBookmark *values, gboolean is_urgent) {
  SwarfBookmark *bookmark = values != NULL ? swarf_bookmark_new (values) : NULL;
  g_clear_pointer (&self->bookmark, swarf_bookmark_unref);
  self->bookmark = bookmark;
  gboolean writer_sleeps = self->written_version == self->version;
  self->version++;
  if (is_urgent)
    self->urgent_version = self->version;
  if (is_urgent || writer_sleeps)
    g_cond_broadcast (&self->changed);
}

static gboolean is_news (const SwarfBookmark *old, const SwarfRestart *restart, const SwarfWorkState *work) {
  if (old == NULL || restart->line == 0)
    return old != NULL || restart->line != 0;
  return old->work != work || old->restart.visit != restart->visit || old->restart.line != restart->line ||
         old->restart.done_extent != restart->done_extent;
}

/* A job under way is marked as interrupted, as that is what it will be if nothing more is written. */
void swarf_journal_follow (SwarfJournal *self, const SwarfJob *job, const SwarfRestart *restart, SwarfWorkState *work) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  const SwarfBookmark *old = self->bookmark;
  if (self->has_job && !is_news (old, restart, work))
    return;
  gboolean is_urgent =
      !self->has_job || old == NULL || restart->line == 0 || old->work->tool_in_spindle != work->tool_in_spindle;
  SwarfBookmark now = {
    .is_under_way = TRUE,
    .was_interrupted = TRUE,
    .program = swarf_source_get_name (job->source),
    .restart = *restart,
    .dialect = job->dialect,
    .block_delete = job->block_delete || job->profile->block_delete,
    .work = work,
    .source = job->source,
  };
  self->has_job = TRUE;
  replace (self, restart->line != 0 ? &now : NULL, is_urgent);
}

void swarf_journal_end_job (SwarfJournal *self, const SwarfRestart *restart, SwarfWorkState *work,
                            gboolean was_interrupted) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  if (self->has_job && self->bookmark != NULL) {
    SwarfBookmark ended = *self->bookmark;
    ended.was_interrupted = was_interrupted;
    ended.is_under_way = FALSE;
    ended.restart = *restart;
    ended.work = work;
    replace (self, restart->line != 0 ? &ended : NULL, TRUE);
  }
  self->has_job = FALSE;
}

void swarf_journal_reconcile (SwarfJournal *self, const SwarfWorkState *stored) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  if (self->has_job || self->bookmark == NULL || !self->bookmark->is_under_way)
    return;
  SwarfBookmark crashed = *self->bookmark;
  g_autoptr (SwarfWorkState) work = swarf_work_state_ref (crashed.work);
  swarf_outset_follow_operator (&crashed.restart.outset, work);
  crashed.restart.outset.left = swarf_transforms_from_work (stored);
  crashed.work = swarf_work_state_edit (&work);
  swarf_transforms_apply (&crashed.restart.outset.left, crashed.work);
  crashed.is_under_way = FALSE;
  replace (self, &crashed, TRUE);
}

void swarf_journal_discard (SwarfJournal *self) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  if (!self->has_job)
    replace (self, NULL, TRUE);
}

/* Reading */

SwarfBookmark *swarf_journal_dup_bookmark (SwarfJournal *self) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  return self->bookmark != NULL && !self->has_job ? swarf_bookmark_ref (self->bookmark) : NULL;
}

GError *swarf_journal_pop_error (SwarfJournal *self) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  return g_steal_pointer (&self->error);
}

void swarf_journal_flush (SwarfJournal *self) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  guint64 version = self->urgent_version = self->version;
  g_cond_broadcast (&self->changed);
  while (self->writer != NULL && self->written_version < version)
    g_cond_wait (&self->changed, &self->lock);
}

const char *swarf_journal_get_path (const SwarfJournal *self) {
  return self->path;
}

/* Life */

char *swarf_journal_dup_path (const SwarfProfile *profile, gboolean for_simulator) {
  return g_build_filename (g_get_user_state_dir (), "swarf", swarf_profile_get_folder_name (profile),
                           for_simulator ? "simulator-journal.ini" : "card-journal.ini", NULL);
}

SwarfJournal *swarf_journal_new (const char *path, gint64 period_us, GError **problem) {
  SwarfJournal *self = g_atomic_rc_box_new0 (SwarfJournal);
  GError *error = NULL;
  self->path = g_strdup (path);
  self->period_us = period_us;
  g_mutex_init (&self->lock);
  g_cond_init (&self->changed);
  self->bookmark = swarf_bookmark_load (path, &error);
  if (error != NULL)
    g_propagate_error (problem, error);
  else
    self->writer = g_thread_new ("swarf-journal", write_in_thread, self);
  return self;
}

SwarfJournal *swarf_journal_ref (SwarfJournal *self) {
  return g_atomic_rc_box_acquire (self);
}

static void close_journal (gpointer data) {
  SwarfJournal *self = data;
  g_mutex_lock (&self->lock);
  self->is_closing = TRUE;
  g_cond_broadcast (&self->changed);
  g_mutex_unlock (&self->lock);
  g_clear_pointer (&self->writer, g_thread_join);
  if (self->error != NULL)
    g_printerr ("%s\n", self->error->message);
  g_clear_error (&self->error);
  g_clear_pointer (&self->bookmark, swarf_bookmark_unref);
  g_clear_pointer (&self->summed, swarf_source_unref);
  g_free (self->checksum);
  g_free (self->path);
  g_cond_clear (&self->changed);
  g_mutex_clear (&self->lock);
}

void swarf_journal_unref (SwarfJournal *self) {
  g_atomic_rc_box_release_full (self, close_journal);
}
