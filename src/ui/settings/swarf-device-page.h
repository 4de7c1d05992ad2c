/* swarf-device-page.h: chooses a device and its port, which together make the SPEC of a draft. */
#pragma once

#include "ui/settings/swarf-draft.h"
#include "ui/settings/swarf-port-finder.h"

#define SWARF_TYPE_DEVICE_PAGE (swarf_device_page_get_type ())
G_DECLARE_FINAL_TYPE (SwarfDevicePage, swarf_device_page, SWARF, DEVICE_PAGE, AdwPreferencesPage)

/* Call once. The draft's SPEC is shown as it is, with its problem if it is not valid. Adds the SwarfSettingRow of each
 * card's own settings to `rows`. */
void swarf_device_page_set_draft (SwarfDevicePage *self, SwarfDraft *draft, GPtrArray *rows);
/* What is wrong with the choice, or NULL. */
const char *swarf_device_page_get_problem (SwarfDevicePage *self);
