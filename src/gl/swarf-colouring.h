/* swarf-colouring.h: the colours of feeds by tool, depth or speed, for the path and its legend. Pure arithmetic. */
#pragma once

#include "gl/swarf-scene.h"

#define SWARF_N_TOOL_COLOURS 8U
/* A job that is less deep than this is flat. */
#define SWARF_MIN_COLOURED_DEPTH_MM 0.01F

/* The scene's own, unless that is by speed and the speeds are not known. */
SwarfColouring swarf_colouring_get (const SwarfScene *scene);
/* For the tool with that index in the figure's `tools`. They repeat. */
guint32 swarf_colouring_get_tool (guint rank);
/* From 0, deepest or slowest, to 1. */
guint32 swarf_colouring_get_ramp (float share);
/* The fastest feed of `speeds`, which has one for each vertex. Of a huge path it looks at a sample. */
float swarf_colouring_find_top_speed (const SwarfPreview *preview, const GArray *speeds);
