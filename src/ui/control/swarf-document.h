/* swarf-document.h: the open program, the called files that are open beside it, and the verdict on those very texts.
 * It asks nothing: whoever replaces a text has seen to unsaved changes.
 * Signal "previewed" (SwarfPreview *, or NULL; gboolean is_fresh): there is a new picture of the program.
 * Signal "timed": the timeline of that preview is in.
 * Signal "rearranged": a sheet has come or gone, or another is shown. */
#pragma once

#include "core/preview/swarf-timing.h"
#include "ui/control/swarf-sheet.h"

typedef enum {
  SWARF_DOCUMENT_EMPTY,
  SWARF_DOCUMENT_LOADING,
  SWARF_DOCUMENT_CHECKING,
  SWARF_DOCUMENT_UNCHECKED, /* The operator cancelled the check, or there is no machine to check against. */
  SWARF_DOCUMENT_CHECKED,
} SwarfDocumentPhase;

typedef gint64 (*SwarfClockFunc) (void);

#define SWARF_TYPE_DOCUMENT (swarf_document_get_type ())
G_DECLARE_FINAL_TYPE (SwarfDocument, swarf_document, SWARF, DOCUMENT, GObject)

SwarfDocument *swarf_document_new (SwarfStation *station);
/* For tests: the microseconds by which files are watched and simulations are played. */
void swarf_document_set_clock (SwarfDocument *self, SwarfClockFunc clock);
gint64 swarf_document_get_now_us (SwarfDocument *self);

/* SwarfSheet: the program's, and then those of called files. */
GPtrArray *swarf_document_get_sheets (SwarfDocument *self);
SwarfSheet *swarf_document_get_program (SwarfDocument *self);
SwarfSheet *swarf_document_get_shown (SwarfDocument *self);
/* NULL if that file is not open. */
SwarfSheet *swarf_document_find_sheet (SwarfDocument *self, SwarfPlace place);
void swarf_document_show_sheet (SwarfDocument *self, SwarfSheet *sheet);
/* Opens its file if need be, which takes a moment. Line 0 leaves the cursor where it is. */
void swarf_document_show_place (SwarfDocument *self, SwarfPlace place);
/* Of a called file. */
void swarf_document_close_sheet (SwarfDocument *self, SwarfSheet *sheet);
/* In the sheet that is shown. swarf_document_get_line () tells whether that is the program. */
SwarfPlace swarf_document_get_cursor (SwarfDocument *self);
/* The line of the cursor in the program, from 1, whichever sheet is shown. */
guint swarf_document_get_program_line (SwarfDocument *self);
/* The names of the files that the last check read beside the program. */
GPtrArray *swarf_document_get_called_files (SwarfDocument *self);
/* A sheet that the program calls and that is not as it is on disk, or NULL. No job starts while there is one. */
SwarfSheet *swarf_document_find_unsaved_call (SwarfDocument *self);
/* The SwarfSource of each called file with unsaved changes. The check reads these, so that a fault shows as it is
 * typed. */
GPtrArray *swarf_document_list_drafts (SwarfDocument *self);
/* In any sheet. */
gboolean swarf_document_has_unsaved_text (SwarfDocument *self);
/* Writes each unsaved text to a new file in the state folder, for when Swarf must end and cannot ask. Returns their
 * paths, for a message. */
char *swarf_document_rescue (SwarfDocument *self, GError **error);

/* The rest is about the program alone, and much of it is as in swarf-sheet.h. */
gboolean swarf_document_can_replace (SwarfDocument *self, GError **error);
void swarf_document_open (SwarfDocument *self, const char *path, GAsyncReadyCallback callback, gpointer user_data);
gboolean swarf_document_finish (SwarfDocument *self, GAsyncResult *result, GError **error);

/* Gives up the loading or the check that is under way. */
void swarf_document_cancel (SwarfDocument *self);
void swarf_document_check (SwarfDocument *self);

SwarfDocumentPhase swarf_document_get_phase (SwarfDocument *self);
/* The share of the file that has been read, and then that of the lines that the check has passed. */
double swarf_document_get_progress (SwarfDocument *self);
/* NULL until it has a file. */
const char *swarf_document_get_path (SwarfDocument *self);
char *swarf_document_dup_title (SwarfDocument *self);
gboolean swarf_document_is_modified (SwarfDocument *self);
/* Being loaded or saved, or under way as a job. */
gboolean swarf_document_is_locked (SwarfDocument *self);
/* The text that is being checked, or has been. NULL if there is none, and while the operator types. */
SwarfSource *swarf_document_get_source (SwarfDocument *self);
/* Of SWARF_DOCUMENT_CHECKED; otherwise NULL. */
SwarfPreview *swarf_document_get_preview (SwarfDocument *self);
/* These three are as in swarf-checker.h. The preview itself has no time. */
const SwarfJob *swarf_document_get_job (SwarfDocument *self);
SwarfTimeline *swarf_document_get_timeline (SwarfDocument *self);
double swarf_document_get_time_s (SwarfDocument *self);
/* Takes a reference to the SwarfDiagnostic of the simulation, which are marked in the text with those of the check. */
void swarf_document_set_findings (SwarfDocument *self, GPtrArray *findings);
GPtrArray *swarf_document_get_findings (SwarfDocument *self);
/* The line that a simulation is at. NULL while there is none. */
void swarf_document_set_simulated_place (SwarfDocument *self, const SwarfPlace *place);
const SwarfPlace *swarf_document_get_simulated_place (SwarfDocument *self);
/* "Line 12: …", with the name of the file if that is not the program. */
char *swarf_document_describe (SwarfDocument *self, const SwarfDiagnostic *diagnostic);
/* The error of a checked program, or NULL. */
const SwarfDiagnostic *swarf_document_get_error (SwarfDocument *self);
/* Whether the text that is shown is checked and good. */
gboolean swarf_document_can_run (SwarfDocument *self, GError **error);
/* That text, to be sent to the machine at once. It is locked from this moment. */
SwarfSource *swarf_document_dup_for_run (SwarfDocument *self);
/* Whether the machine's place and progress are about the text that is shown. */
gboolean swarf_document_is_the_job (SwarfDocument *self);
/* The line of a place, or 0 if that is in another file, such as a macro's. */
guint swarf_document_get_line (SwarfDocument *self, SwarfPlace place);
