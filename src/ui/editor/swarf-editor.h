/* swarf-editor.h: shows and edits the text of one program. It knows nothing of files or of the machine.
 * Signal "edited": the operator changed the text. Property "modified": it differs from what was opened or saved. */
#pragma once

#include <adwaita.h>
#include <gtksourceview/gtksource.h>

#include "core/gcode/swarf-source.h"

#define SWARF_TYPE_EDITOR (swarf_editor_get_type ())
G_DECLARE_FINAL_TYPE (SwarfEditor, swarf_editor, SWARF, EDITOR, AdwBin)

/* Replaces the text, which is then unmodified. NULL gives an empty program. Never stalls on a huge one. */
void swarf_editor_set_source (SwarfEditor *self, SwarfSource *source);
/* The text as it stands now, under that name. */
SwarfSource *swarf_editor_dup_source (SwarfEditor *self, const char *name);
gboolean swarf_editor_get_modified (SwarfEditor *self);
void swarf_editor_mark_saved (SwarfEditor *self);
/* Or redo. */
gboolean swarf_editor_can_undo (SwarfEditor *self, gboolean backward);
void swarf_editor_undo (SwarfEditor *self, gboolean backward);
void swarf_editor_set_read_only (SwarfEditor *self, gboolean read_only);
/* Marks the line that the machine is at and keeps it in view. 0: none. */
void swarf_editor_set_current_line (SwarfEditor *self, guint line);
guint swarf_editor_get_current_line (SwarfEditor *self);
/* That line is a simulation's, and has another mark. */
void swarf_editor_set_simulated (SwarfEditor *self, gboolean is_simulated);
/* FALSE leaves the view to the operator, wherever the machine goes. */
void swarf_editor_set_follows (SwarfEditor *self, gboolean follows);
/* Underlines the lines of those SwarfDiagnostic that are in `file`, with their messages as tooltips. NULL: none. */
void swarf_editor_set_diagnostics (SwarfEditor *self, GPtrArray *diagnostics, const char *file);
void swarf_editor_show_line (SwarfEditor *self, guint line);

gboolean swarf_editor_is_empty (SwarfEditor *self);
guint swarf_editor_count_lines (SwarfEditor *self);
/* Of its file, from 1, also in a large program. A read-only text has a cursor too; a right click moves it. */
guint swarf_editor_get_cursor_line (SwarfEditor *self);
/* The text of that line, and the cursor's byte in it. */
char *swarf_editor_dup_cursor_text (SwarfEditor *self, gsize *index);
/* The errors and warnings of that line, one under another; empty if it has none. */
char *swarf_editor_dup_cursor_messages (SwarfEditor *self);

/* For searching. Its buffer holds the lines from swarf_editor_get_first_line () on. */
GtkTextView *swarf_editor_get_view (SwarfEditor *self);
guint swarf_editor_get_first_line (SwarfEditor *self);
/* The whole text if the buffer holds only a window of its lines; otherwise NULL. */
SwarfSource *swarf_editor_get_paged_source (SwarfEditor *self);
/* Replaces every match in such a text, in the background. Until then the editor is busy, and its text about to change.
 */
void swarf_editor_replace_in_list (SwarfEditor *self, const char *text, const char *replacement);
gboolean swarf_editor_is_busy (SwarfEditor *self);
void swarf_editor_select (SwarfEditor *self, const GtkTextIter *start, const GtkTextIter *end);
