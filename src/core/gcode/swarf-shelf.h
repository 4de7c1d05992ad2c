/* swarf-shelf.h: the files of one run of a job, each with its outline: the program, the profile's macro files, and
 * those that have been called. */
#pragma once

#include "core/gcode/swarf-job.h"
#include "core/gcode/swarf-outline.h"

typedef struct {
  SwarfOutline *file;
  guint mark;
} SwarfSubroutine;

typedef struct {
  GPtrArray *files; /* SwarfOutline. The program is first; then come the macro files, the user's first. */
  guint n_macro_files;

  /* Private. */
  const SwarfJob *job;
  gboolean has_macro_files;
  guint n_ready_files;
  GStrv folders;
} SwarfShelf;

/* Borrows the job, which has a library. Reads nothing yet. */
void swarf_shelf_init (SwarfShelf *self, const SwarfJob *job);
void swarf_shelf_clear (SwarfShelf *self);

/* Whether the macro files are there and every outline is whole. */
gboolean swarf_shelf_is_ready (const SwarfShelf *self);
/* Does a bounded amount of the work towards that. After an error, `place` is the line at fault. */
gboolean swarf_shelf_prepare (SwarfShelf *self, SwarfPlace *place, GError **error);

/* Looks in `near`, and then in the program and the macro files. `file` is NULL if none has it. */
SwarfSubroutine swarf_shelf_find (const SwarfShelf *self, SwarfOutline *near, const char *label);
/* A file beside the program, in the profile's data folder or on the macro path; the shelf may then not be ready. If
 * there is none, the result is NULL and `error` is not set. Without clues of its own, it is read as `caller` is. */
SwarfOutline *swarf_shelf_open (SwarfShelf *self, const char *name, const SwarfOutline *caller, GError **error);

static inline SwarfOutline *swarf_shelf_get_program (const SwarfShelf *self) {
  return self->files->pdata[0];
}
