/* swarf-sheet.h: one file and the editor that shows it: the program, or a file that it calls.
 * It asks nothing: whoever opens another file in it has seen to unsaved changes.
 * Signal "replaced" (gboolean is_reload): it has another text, or none. Signal "saved". */
#pragma once

#include "ui/control/swarf-file-watch.h"
#include "ui/control/swarf-station.h"
#include "ui/editor/swarf-editor.h"

#define SWARF_TYPE_SHEET (swarf_sheet_get_type ())
G_DECLARE_FINAL_TYPE (SwarfSheet, swarf_sheet, SWARF, SHEET, GObject)

SwarfSheet *swarf_sheet_new (SwarfStation *station);

/* Whether the text may be replaced or saved now. */
gboolean swarf_sheet_can_replace (SwarfSheet *self, GError **error);
void swarf_sheet_clear (SwarfSheet *self);
/* If either fails, the sheet is as it was and the operator has been told. The callback may be NULL. An empty sheet
 * can open a file even during a job. Saving never overwrites a change on disk that the operator has not settled. */
void swarf_sheet_open (SwarfSheet *self, const char *path, GAsyncReadyCallback callback, gpointer user_data);
void swarf_sheet_save (SwarfSheet *self, const char *path, GAsyncReadyCallback callback, gpointer user_data);
gboolean swarf_sheet_finish (SwarfSheet *self, GAsyncResult *result, GError **error);
void swarf_sheet_cancel_loading (SwarfSheet *self);
/* Writes the text to a new file in the state folder, and returns its path. */
char *swarf_sheet_rescue (SwarfSheet *self, GError **error);

/* Call often: it looks at the file, and locks the editor during a job. */
void swarf_sheet_poll (SwarfSheet *self, gint64 now_us);
const SwarfFileWatch *swarf_sheet_get_watch (SwarfSheet *self);
/* The two ways to settle a change on disk. Reloading first rescues unsaved text; keeping makes the text unsaved. */
void swarf_sheet_reload (SwarfSheet *self);
void swarf_sheet_keep (SwarfSheet *self);
/* Reloads a file that has changed and come to rest, if no text is unsaved. Tries each change once. */
gboolean swarf_sheet_reload_if_safe (SwarfSheet *self);

SwarfEditor *swarf_sheet_get_editor (SwarfSheet *self);
/* NULL until it has a file. */
const char *swarf_sheet_get_path (SwarfSheet *self);
char *swarf_sheet_dup_title (SwarfSheet *self);
/* The text as it stands now. */
SwarfSource *swarf_sheet_dup_source (SwarfSheet *self);
gboolean swarf_sheet_is_modified (SwarfSheet *self);
gboolean swarf_sheet_is_loading (SwarfSheet *self);
/* The share of the file that has been read. */
double swarf_sheet_get_progress (SwarfSheet *self);
/* Being loaded or saved, or a job is under way. */
gboolean swarf_sheet_is_locked (SwarfSheet *self);
