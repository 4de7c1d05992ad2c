/* swarf-tool-nose.h: for each orientation of a lathe tool, the way from the centre of its nose to its measured tip. */
#pragma once

#include "core/profile/swarf-tools.h"

/* In radii. */
typedef struct {
  int x, z;
} SwarfNose;

static inline SwarfNose swarf_tool_get_nose (guint orientation) {
  static const SwarfNose noses[SWARF_MAX_TOOL_ORIENTATION + 1] = {
    [1] = { -1, 1 }, [2] = { -1, -1 }, [3] = { 1, -1 }, [4] = { 1, 1 },
    [5] = { 0, 1 },  [6] = { -1, 0 },  [7] = { 0, -1 }, [8] = { 1, 0 },
  };
  return noses[orientation];
}
