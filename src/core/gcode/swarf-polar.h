/* swarf-polar.h: polar coordinates. Before the motion code runs they are turned into the block's X and Y, so that code
 * need know nothing of them. */
#pragma once

#include "core/gcode/swarf-context.h"

/* For a code that repeats its move under G91: works X and Y out afresh, from the programmed point `at`. Does nothing
 * if the block is not polar. */
gboolean swarf_polar_repeat (SwarfContext *context, const SwarfPoint *at, GError **error);
