/* swarf-foreign.h: says why a code or a word of another control is refused, and what to do. Both return FALSE. */
#pragma once

#include "core/gcode/swarf-block.h"

/* For a G or M code that is not in the table; `form` is NULL, or the word that makes a known one another control's. */
gboolean swarf_refuse_code (SwarfWord code, const char *form, GError **error);
/* For the first of the block's `words`, which no code takes. */
gboolean swarf_refuse_words (const SwarfBlock *block, SwarfWords words, GError **error);
