/* swarf-library.h: the other files that a job reads. Each is read once and then kept, so the job runs what its check
 * read even if the file changes. Counted; any thread may use it. */
#pragma once

#include "core/gcode/swarf-source.h"

typedef struct _SwarfLibrary SwarfLibrary;

SwarfLibrary *swarf_library_new (void);
SwarfLibrary *swarf_library_ref (SwarfLibrary *self);
void swarf_library_unref (SwarfLibrary *self);

/* Before any file is read: this text is to stand for the file of its name, to check what is not saved yet. */
void swarf_library_put_draft (SwarfLibrary *self, SwarfSource *draft);
/* The names of the files that have been read, sorted. They are interned. */
GPtrArray *swarf_library_list (SwarfLibrary *self);

/* Both lend the source. This is for a file that the profile names, which may be anywhere. */
SwarfSource *swarf_library_load (SwarfLibrary *self, const char *path, GError **error);
/* For a file that a program names: the first of that name that is in one of `folders`, which are the same each time.
 * If there is none, the result is NULL and `error` is not set. A name or a link that leads elsewhere is an error. */
SwarfSource *swarf_library_find (SwarfLibrary *self, const char *const *folders, const char *name, GError **error);
