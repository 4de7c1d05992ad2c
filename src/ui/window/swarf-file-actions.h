/* swarf-file-actions.h: opening a program, also by a drop on the window; saving, reloading and closing the file that is
 * shown; and the question before unsaved text is lost.
 * Signal "may-quit": swarf_file_actions_quit () has met no objection. */
#pragma once

#include "ui/control/swarf-document.h"

#define SWARF_TYPE_FILE_ACTIONS (swarf_file_actions_get_type ())
G_DECLARE_FINAL_TYPE (SwarfFileActions, swarf_file_actions, SWARF, FILE_ACTIONS, GSimpleActionGroup)

/* Borrows the window, as the parent of its dialogs: run g_object_run_dispose () before it goes. */
SwarfFileActions *swarf_file_actions_new (SwarfStation *station, SwarfDocument *document, GtkWindow *window);
void swarf_file_actions_open (SwarfFileActions *self, const char *path);
void swarf_file_actions_quit (SwarfFileActions *self);
