/* swarf-document.h: the open program: its file, its text in the editor, and the verdict on that very text.
 * It asks nothing: whoever replaces the text has seen to unsaved changes.
 * Signal "previewed" (SwarfPreview *, or NULL; gboolean is_fresh): there is a new picture of the program. */
#pragma once

#include "core/preview/swarf-preview.h"
#include "ui/control/swarf-station.h"
#include "ui/editor/swarf-editor.h"

typedef enum {
  SWARF_DOCUMENT_EMPTY,
  SWARF_DOCUMENT_LOADING,
  SWARF_DOCUMENT_CHECKING,
  SWARF_DOCUMENT_UNCHECKED, /* The operator cancelled the check, or there is no machine to check against. */
  SWARF_DOCUMENT_CHECKED,
} SwarfDocumentPhase;

#define SWARF_TYPE_DOCUMENT (swarf_document_get_type ())
G_DECLARE_FINAL_TYPE (SwarfDocument, swarf_document, SWARF, DOCUMENT, GObject)

SwarfDocument *swarf_document_new (SwarfStation *station, SwarfEditor *editor);

/* Whether the text may be replaced now. */
gboolean swarf_document_can_replace (SwarfDocument *self, GError **error);
void swarf_document_clear (SwarfDocument *self);
/* If either fails, the document is as it was and the operator has been told. The callback may be NULL. */
void swarf_document_open (SwarfDocument *self, const char *path, GAsyncReadyCallback callback, gpointer user_data);
void swarf_document_save (SwarfDocument *self, const char *path, GAsyncReadyCallback callback, gpointer user_data);
gboolean swarf_document_finish (SwarfDocument *self, GAsyncResult *result, GError **error);
/* Writes unsaved text to a new file in the state folder, for when Swarf must end and cannot ask. Returns its path. */
char *swarf_document_rescue (SwarfDocument *self, GError **error);

/* Gives up the loading or the check that is under way. */
void swarf_document_cancel (SwarfDocument *self);
void swarf_document_check (SwarfDocument *self);

SwarfDocumentPhase swarf_document_get_phase (SwarfDocument *self);
/* NULL until it has a file. */
const char *swarf_document_get_path (SwarfDocument *self);
char *swarf_document_dup_title (SwarfDocument *self);
gboolean swarf_document_is_modified (SwarfDocument *self);
/* Being loaded or saved, or under way as a job. */
gboolean swarf_document_is_locked (SwarfDocument *self);
/* Of SWARF_DOCUMENT_CHECKED; otherwise NULL. */
SwarfPreview *swarf_document_get_preview (SwarfDocument *self);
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
