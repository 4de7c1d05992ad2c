/* swarf-definition.h: finds the subroutine that a line calls, in the order in which a run looks for it. */
#pragma once

#include "core/base/swarf-diagnostic.h"
#include "core/gcode/swarf-job.h"

/* `line` is the text of a line of the file `caller`, and the job has a library. It knows GOSUB, an O word's call, M98,
 * and an M code that a macro defines. Reads whole files, so keep it off the main loop. */
gboolean swarf_definition_find (const SwarfJob *job, SwarfSource *caller, const char *line, SwarfPlace *place,
                                GError **error);
