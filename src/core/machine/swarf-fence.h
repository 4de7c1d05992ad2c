/* swarf-fence.h: keeps a jog out of the tool-change area. The axes of a jog move each by itself, so its path is not
 * known; but the tool is outside a box for as long as any one axis is outside that box's range. */
#pragma once

#include "core/profile/swarf-profile.h"

/* The axes are at `position`, could stop at `rest`, and head for `target` at `speed`, which is 0 for one that is to
 * stand. If that might enter the area, one axis's target becomes its face. From inside, the axes keep to the safe
 * speed and Z does not go down. Call it again as they move: the axis is let go once another is clear. */
void swarf_fence_hold_back (const SwarfProfile *profile, const SwarfPoint *position, const SwarfPoint *rest,
                            SwarfPoint *target, SwarfPoint *speed);
/* Whether the profile has such an area, and the position is more than a step inside it. */
gboolean swarf_fence_encloses (const SwarfProfile *profile, const SwarfPoint *position);
