/* swarf-paging.h: decides what a text view can hold without stalling the window, and cuts the rest into pages. */
#pragma once

#include <gio/gio.h>

#include "core/gcode/swarf-source.h"

#define SWARF_EDITABLE_LINES 20000U
#define SWARF_EDITABLE_BYTES (1U << 20)
#define SWARF_EDITABLE_LINE_BYTES 2000U
#define SWARF_HIGHLIGHTED_LINE_BYTES 200U
#define SWARF_PAGE_LINES 500U
#define SWARF_PAGE_COLUMNS 256U

/* NULL if the text can be edited, or else a translated sentence that says why not. */
const char *swarf_paging_find_obstacle (const char *text, gsize n_bytes);
/* The cost of colouring a line grows faster than its length, so a text with long lines stays plain. */
gboolean swarf_paging_can_highlight (const char *text);
/* NULL if there is an obstacle. */
char *swarf_paging_dup_whole (const SwarfSource *source);
/* The page that starts at that line, with its last line end only if that ends the source. If it has an obstacle it is
 * for display only: a long line is cut short and ends in an ellipsis. */
char *swarf_paging_dup_page (const SwarfSource *source, guint first_line, const char **obstacle);
