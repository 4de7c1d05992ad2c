/* swarf-source-search.h: finds and replaces plain text, in either case, in all of a program. Both may read the whole
 * source, so keep them off the main loop. */
#pragma once

#include "core/gcode/swarf-source.h"

/* The first line that holds `text`, from `line` on in that direction and round the end; 0 if none does or it is
 * cancelled. */
guint swarf_source_search (const SwarfSource *source, const char *text, guint line, gboolean backward,
                           GCancellable *cancellable);
/* Another reference to `source` if nothing changes. NULL if it is cancelled, or the result would be too large. */
SwarfSource *swarf_source_replace_all (SwarfSource *source, const char *text, const char *replacement,
                                       GCancellable *cancellable, GError **error);
