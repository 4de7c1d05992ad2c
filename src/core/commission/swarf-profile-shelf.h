/* swarf-profile-shelf.h: the user's own profiles, which are the machines in the configuration folder. */
#pragma once

#include "core/profile/swarf-profile.h"

/* Their paths, in order. One that is damaged is among them. */
GStrv swarf_profile_shelf_dup_paths (void);
/* Saves a new one under a file name that follows from its name, and that no profile has or has had. Returns its path.
 */
char *swarf_profile_shelf_add (const SwarfProfile *profile, GError **error);
/* Both add one, and make the paths in it absolute if it comes from another folder. A copy has no offsets or tools. */
char *swarf_profile_shelf_copy (const char *path, GError **error);
/* A profile or a cnc.ini. Adds to `report` a SwarfDiagnostic for each thing that the operator should know. */
char *swarf_profile_shelf_import (const char *path, GPtrArray *report, GError **error);
/* A file that loads from wherever it is put on this computer. */
gboolean swarf_profile_shelf_export (const char *path, const char *to_path, GError **error);
