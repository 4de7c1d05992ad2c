#include "ui/control/swarf-file-watch.h"

#include <glib/gstdio.h>

#define LOOK_PERIOD_US (G_TIME_SPAN_SECOND / 2)

SwarfFileStamp swarf_file_stamp_take (const char *path) {
  GStatBuf status;
  if (g_stat (path, &status) != 0)
    return (SwarfFileStamp){ 0 };
  return (SwarfFileStamp){ (gint64)status.st_ino, status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec };
}

gboolean swarf_file_stamp_equal (SwarfFileStamp a, SwarfFileStamp b) {
  return a.inode == b.inode && a.n_bytes == b.n_bytes && a.modified_s == b.modified_s && a.modified_ns == b.modified_ns;
}

void swarf_file_watch_reset (SwarfFileWatch *self, SwarfFileStamp known) {
  g_cancellable_cancel (self->looking);
  g_clear_object (&self->looking);
  self->known = self->seen = known;
  self->disk = SWARF_DISK_SAME;
}

static void look_in_thread (GTask *task, gpointer object, gpointer path, GCancellable *cancellable) {
  SwarfFileStamp stamp = swarf_file_stamp_take (path);
  g_task_return_pointer (task, g_memdup2 (&stamp, sizeof stamp), g_free);
}

static void on_looked (GObject *object, GAsyncResult *result, gpointer data) {
  g_autofree SwarfFileStamp *stamp = g_task_propagate_pointer (G_TASK (result), NULL);
  if (stamp == NULL)
    return; /* Cancelled, and the watch may be gone. */
  SwarfFileWatch *self = data;
  g_clear_object (&self->looking);
  self->n_looks++;
  if (!swarf_file_stamp_equal (*stamp, self->seen))
    self->seen_since_us = self->last_look_us;
  self->seen = *stamp;

  if (swarf_file_stamp_equal (self->seen, self->known))
    self->disk = SWARF_DISK_SAME;
  else if (self->last_look_us - self->seen_since_us < SWARF_WATCH_QUIET_US)
    self->disk = SWARF_DISK_CHANGING;
  else
    self->disk = swarf_file_stamp_equal (self->seen, (SwarfFileStamp){ 0 }) ? SWARF_DISK_GONE : SWARF_DISK_CHANGED;
}

void swarf_file_watch_poll (SwarfFileWatch *self, const char *path, gint64 now_us) {
  if (self->looking != NULL || now_us - self->last_look_us < LOOK_PERIOD_US)
    return;
  self->last_look_us = now_us;
  self->looking = g_cancellable_new ();
  g_autoptr (GTask) task = g_task_new (NULL, self->looking, on_looked, self);
  g_task_set_task_data (task, g_strdup (path), g_free);
  g_task_run_in_thread (task, look_in_thread);
}
