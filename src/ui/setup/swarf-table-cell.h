/* swarf-table-cell.h: what one cell of a table shows, and what a press on it does. It borrows its strings. */
#pragma once

#include <glib.h>

typedef enum {
  SWARF_CELL_FIXED,
  SWARF_CELL_BUTTON, /* Activates `action` with `argument`. */
  SWARF_CELL_NUMBER, /* These ask for a value, and do the same with that added to `argument`. */
  SWARF_CELL_TEXT,
} SwarfCellKind;

typedef struct {
  SwarfCellKind kind;
  const char *text, *icon; /* One or neither. */
  const char *hint;        /* The tooltip, and the question. */
  const char *action, *argument;
  const char *value;     /* Offered for editing. Leaving it as it is does nothing, unless it is a proposal. */
  const char *css_class; /* "on" or "faint". */
  gboolean is_proposal;
  gboolean is_off;       /* A button that does nothing now. */
  gboolean is_in_inches; /* The action still gets millimetres. */
} SwarfTableCell;
