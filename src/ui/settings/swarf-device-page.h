/* swarf-device-page.h: chooses a device and its port, which together make a SPEC.
 * Signal "changed": the operator changed either. */
#pragma once

#include "ui/settings/swarf-port-finder.h"

#define SWARF_TYPE_DEVICE_PAGE (swarf_device_page_get_type ())
G_DECLARE_FINAL_TYPE (SwarfDevicePage, swarf_device_page, SWARF, DEVICE_PAGE, AdwPreferencesPage)

/* Call once. The profile's SPEC is shown as it is, with its problem if it is not valid. */
void swarf_device_page_set_profile (SwarfDevicePage *self, SwarfProfile *profile);
char *swarf_device_page_dup_spec (SwarfDevicePage *self);
/* What is wrong with the choice, or NULL. */
const char *swarf_device_page_get_problem (SwarfDevicePage *self);
SwarfPortFinder *swarf_device_page_get_finder (SwarfDevicePage *self);
/* The group for the settings of the card with that id, which is shown while that card is chosen. NULL if no card has
 * the id. */
AdwPreferencesGroup *swarf_device_page_ensure_group (SwarfDevicePage *self, const char *id);
