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
/* The whole text if it can be edited. Otherwise NULL, and *obstacle is as above. */
char *swarf_paging_dup_whole (const SwarfSource *source, const char **obstacle);
/* The page that starts at that line, for display only: a long line is cut short and ends in an ellipsis. */
char *swarf_paging_dup_page (const SwarfSource *source, guint first_line);
/* The first line that holds `text`, in either case, from `line` on in that direction and round the end; 0 if none
 * does or it is cancelled. It may read the whole source, so keep it off the main loop. */
guint swarf_paging_search (const SwarfSource *source, const char *text, guint line, gboolean backward,
                           GCancellable *cancellable);
