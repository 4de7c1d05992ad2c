/* swarf-touch-off.h: the popover that sets one axis of the work offset or of the tool's offset, from where the machine
 * stands: directly, or through an edge finder or a gauge block. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"

#define SWARF_TYPE_TOUCH_OFF (swarf_touch_off_get_type ())
G_DECLARE_FINAL_TYPE (SwarfTouchOff, swarf_touch_off, SWARF, TOUCH_OFF, GtkPopover)

/* It needs a parent. It opens set to the work offset and to no gauge, so nothing of its last use counts unseen. */
void swarf_touch_off_open (SwarfTouchOff *self, SwarfAxis axis, const GdkRectangle *beside, const SwarfStatus *status);
void swarf_touch_off_show_status (SwarfTouchOff *self, const SwarfStatus *status);
