/* swarf-line-marks.h: the gutter of a source view. It numbers the lines, and marks the machine's line and those with
 * errors or warnings by a sign and a background; the latter also by an underline and a tooltip. Lines are the
 * program's, from 1, whichever of them the buffer holds. */
#pragma once

#include <gtksourceview/gtksource.h>

#include "core/base/swarf-diagnostic.h"

#define SWARF_TYPE_LINE_MARKS (swarf_line_marks_get_type ())
G_DECLARE_FINAL_TYPE (SwarfLineMarks, swarf_line_marks, SWARF, LINE_MARKS, GtkSourceGutterRendererText)

/* The view owns the result, and must keep its buffer. */
SwarfLineMarks *swarf_line_marks_attach (GtkSourceView *view);
/* Call after replacing the buffer's text, which now starts at that line. */
void swarf_line_marks_set_first_line (SwarfLineMarks *self, guint line);
/* 0: none. */
void swarf_line_marks_set_current (SwarfLineMarks *self, guint line);
/* That line is a simulation's, and must not look like the machine's. */
void swarf_line_marks_set_simulated (SwarfLineMarks *self, gboolean is_simulated);
/* Copies the errors and warnings that are in `file`. NULL: none. */
void swarf_line_marks_set_diagnostics (SwarfLineMarks *self, GPtrArray *diagnostics, const char *file);
/* Those of the line at `iter`, one under another. */
char *swarf_line_marks_dup_messages (SwarfLineMarks *self, const GtkTextIter *iter);
