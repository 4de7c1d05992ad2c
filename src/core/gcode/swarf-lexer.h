/* swarf-lexer.h: reads one line of text into a block. */
#pragma once

#include "core/gcode/swarf-block.h"

/* `line` is UTF-8 and ends at the first LF or NUL. With `block_delete`, a line that starts with a slash is empty. */
gboolean swarf_lexer_read_line (const char *line, gboolean block_delete, SwarfBlock *block, GError **error);
