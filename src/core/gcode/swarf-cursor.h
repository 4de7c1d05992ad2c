/* swarf-cursor.h: where the interpreter is in a file. A plain value. */
#pragma once

#include "core/gcode/swarf-outline.h"

typedef struct {
  SwarfOutline *file; /* Borrowed. */
  guint line;         /* The last one read; 0 before the first. */
  guint next_mark;    /* The first after that line. */
} SwarfCursor;

/* Moves on and lends that line, which ends at the first LF or NUL. NULL after the last. */
static inline const char *swarf_cursor_read_line (SwarfCursor *self) {
  if (self->line >= swarf_source_get_n_lines (self->file->source))
    return NULL;
  return swarf_source_get_line (self->file->source, ++self->line);
}

/* Call after each line: its mark, or SWARF_NO_MARK if it does not steer the flow. */
static inline guint swarf_cursor_take_mark (SwarfCursor *self) {
  gboolean is_marked = self->next_mark < self->file->marks->len &&
                       swarf_outline_get_mark (self->file, self->next_mark)->line == self->line;
  return is_marked ? self->next_mark++ : SWARF_NO_MARK;
}

static inline void swarf_cursor_go_before (SwarfCursor *self, guint mark) {
  *self = (SwarfCursor){ self->file, swarf_outline_get_mark (self->file, mark)->line - 1, mark };
}

static inline void swarf_cursor_go_after (SwarfCursor *self, guint mark) {
  *self = (SwarfCursor){ self->file, swarf_outline_get_mark (self->file, mark)->line, mark + 1 };
}

static inline SwarfPlace swarf_cursor_get_place (const SwarfCursor *self) {
  return (SwarfPlace){ swarf_source_get_name (self->file->source), self->line };
}
