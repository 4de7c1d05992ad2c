/* swarf-knife-keywords.h: what the interpreter must know of a tangential knife. swarf-knife-stage.h steers it. */
#pragma once

#include "core/gcode/swarf-code.h"

/* Refuses a move of this block that the knife, if it is on, cannot go along with. */
gboolean swarf_context_check_knife (const SwarfContext *self, GError **error);
