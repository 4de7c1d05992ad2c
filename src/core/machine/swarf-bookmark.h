/* swarf-bookmark.h: how far an unfinished job has got, and how the machine was set up then. It is what the journal
 * holds. Immutable and counted, so any thread may read it. */
#pragma once

#include "core/gcode/swarf-job.h"

typedef struct {
  gboolean is_under_way;    /* In a file that is read later, this means a crash or a power cut. */
  gboolean was_interrupted; /* By a crash or an alarm, so the position was lost. Otherwise it ended under control. */
  const char *program;      /* Interned: its path, or the name of text that has no file. */
  SwarfRestart restart;     /* The first line that is not known to be finished. */
  SwarfDialect dialect;
  gboolean block_delete;
  SwarfWorkState *work;
  /* One of these stands for the program's text. */
  SwarfSource *source;
  char *checksum;
} SwarfBookmark;

/* Takes its own references. */
SwarfBookmark *swarf_bookmark_new (const SwarfBookmark *values);
SwarfBookmark *swarf_bookmark_ref (SwarfBookmark *self);
void swarf_bookmark_unref (SwarfBookmark *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfBookmark, swarf_bookmark_unref)

/* Fails unless that is the text which the job ran. It may read all of the text. */
gboolean swarf_bookmark_check_source (const SwarfBookmark *self, const SwarfSource *source, GError **error);

/* NULL with no error if there is no file. A damaged or newer one is an error. */
SwarfBookmark *swarf_bookmark_load (const char *path, GError **error);
/* `checksum` is that of the program's text. */
gboolean swarf_bookmark_save (const SwarfBookmark *self, const char *checksum, const char *path, GError **error);
