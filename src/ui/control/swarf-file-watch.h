/* swarf-file-watch.h: tells whether a file is still the one that was read. It looks from a thread, twice a second:
 * a share sends no notice of what another computer writes, and a dead one must not hold up the window. */
#pragma once

#include <gio/gio.h>

/* How long a changed file must stay as it is to count as written. */
#define SWARF_WATCH_QUIET_US (2 * G_TIME_SPAN_SECOND)

typedef enum {
  SWARF_DISK_SAME,
  SWARF_DISK_CHANGING, /* It may still be being written. */
  SWARF_DISK_CHANGED,
  SWARF_DISK_GONE,
} SwarfDisk;

/* All zero for a file that is not there. */
typedef struct {
  gint64 inode, n_bytes, modified_s, modified_ns;
} SwarfFileStamp;

/* Waits for the disk. */
SwarfFileStamp swarf_file_stamp_take (const char *path);
gboolean swarf_file_stamp_equal (SwarfFileStamp a, SwarfFileStamp b);

typedef struct {
  SwarfDisk disk;
  SwarfFileStamp known; /* Of the text that is held. */
  SwarfFileStamp seen;  /* At the last look. */
  guint n_looks;        /* That have ended. The next may have begun already. */

  /* Private. */
  gint64 seen_since_us, last_look_us;
  GCancellable *looking;
} SwarfFileWatch;

/* The text that is held is now that of this stamp. Gives up a look under way, so call it before the watch goes. */
void swarf_file_watch_reset (SwarfFileWatch *self, SwarfFileStamp known);
/* Starts a look if one is due. */
void swarf_file_watch_poll (SwarfFileWatch *self, const char *path, gint64 now_us);
