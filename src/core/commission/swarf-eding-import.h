/* swarf-eding-import.h: the setup of an Eding CNC machine as a profile and a tool table. */
#pragma once

#include "core/profile/swarf-tools.h"

typedef struct {
  char *profile_text; /* It loads. Its device is the simulator, as Eding's own boards cannot be driven. */
  SwarfToolTable tools;
  GPtrArray *report; /* SwarfDiagnostic: warnings of what needs doing, and then all else that was not carried over. */
} SwarfEdingImport;

/* Whether a file's text is a cnc.ini at all. */
gboolean swarf_eding_import_recognises (const char *text);
/* Tables and macro files that it names are looked for beside it. */
SwarfEdingImport *swarf_eding_import_new (const char *path, GError **error);
void swarf_eding_import_free (SwarfEdingImport *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfEdingImport, swarf_eding_import_free)
