/* swarf-workshop-test.h: a shop whose simulator stands in a workshop. */
#pragma once

#include "core/machine/swarf-shop.h"
#include "devices/sim/swarf-workshop.h"

/* A touch is found to a motor's step, and a result may come of two. */
#define SWARF_TOUCH_ERROR_MM (2.01 * SWARF_SHOP_STEP_MM)
#define swarf_assert_near(value, expected) g_assert_cmpfloat_with_epsilon ((value), (expected), SWARF_TOUCH_ERROR_MM)

#define SWARF_SETTER_PROFILE "[tool-setter]\nenabled=true\nx=-30\ny=-10\nheight=-60\nlongest-tool=60\n"

/* Connects anew, with the workpiece on the table, the top of Z at 60 and quick probing. `more` adds to that. The block
 * is 100 by 60 with its front left top corner at 20, 20, -15. Lends the workshop. */
SwarfWorkshop *swarf_shop_enter_workshop (SwarfShop *self, const char *more);
/* A typed line that finishes. */
void swarf_shop_type (SwarfShop *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* The same while a job is held. */
void swarf_shop_type_aside (SwarfShop *self, const char *line);
/* Until it neither runs nor homes. */
void swarf_shop_settle (SwarfShop *self);
/* Says OK to each dialog, unchanged, until the machine is idle or paused. Returns how many there were. */
guint swarf_shop_confirm_dialogs (SwarfShop *self);
/* The machine position of the work's zero. */
SwarfPoint swarf_shop_get_zero (const SwarfShop *self);
double swarf_shop_get_named (const SwarfShop *self, const char *name);
double swarf_shop_get_tip_z (const SwarfShop *self);
