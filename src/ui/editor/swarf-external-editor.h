/* swarf-external-editor.h: hands a file to another editor: the user's own command, or else the desktop's. */
#pragma once

#include "ui/control/swarf-sheet.h"

/* The command is split as a shell would, but no shell runs and nothing is expanded, except %f to the file, %l to the
 * line and %% to %. Without %f the file comes last. */
GStrv swarf_external_editor_build_arguments (const char *command, const char *path, guint line, GError **error);
/* At the cursor's line. Refuses a text that is not as it is on disk. */
gboolean swarf_external_editor_open (SwarfSheet *sheet, GError **error);
/* Asks for the command, and remembers it. */
void swarf_external_editor_choose (GtkWindow *parent, SwarfStation *station);
