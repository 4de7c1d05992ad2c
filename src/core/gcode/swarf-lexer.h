/* swarf-lexer.h: reads one line of text into a block. */
#pragma once

#include "core/gcode/swarf-code.h"

/* `line` is UTF-8 and ends at the first LF or NUL. It fills the context's block, which points into the line, with the
 * values that the parameters have before it. */
gboolean swarf_lexer_read_line (SwarfContext *context, const char *line, GError **error);
