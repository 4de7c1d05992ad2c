/* swarf-cursor.h: where the interpreter is in a program. A plain value: to jump, assign one. */
#pragma once

#include "core/base/swarf-diagnostic.h"
#include "core/gcode/swarf-source.h"

typedef struct {
  const SwarfSource *source; /* Borrowed. */
  guint line;                /* The last one read; 0 before the first. */
} SwarfCursor;

/* Moves on and lends that line, which ends at the first LF or NUL. NULL after the last. */
static inline const char *swarf_cursor_read_line (SwarfCursor *self) {
  if (self->line >= swarf_source_get_n_lines (self->source))
    return NULL;
  return swarf_source_get_line (self->source, ++self->line);
}

static inline SwarfPlace swarf_cursor_get_place (const SwarfCursor *self) {
  return (SwarfPlace){ swarf_source_get_name (self->source), self->line };
}
