/* swarf-device-page.h: chooses a device and its port, which together make a SPEC.
 * Signal "changed": the operator changed either. */
#pragma once

#include <adwaita.h>

#define SWARF_TYPE_DEVICE_PAGE (swarf_device_page_get_type ())
G_DECLARE_FINAL_TYPE (SwarfDevicePage, swarf_device_page, SWARF, DEVICE_PAGE, AdwPreferencesPage)

/* Call once. A SPEC that is not valid is shown as it is, with its problem. */
void swarf_device_page_set_spec (SwarfDevicePage *self, const char *spec);
char *swarf_device_page_dup_spec (SwarfDevicePage *self);
/* What is wrong with the choice, or NULL. */
const char *swarf_device_page_get_problem (SwarfDevicePage *self);
/* Offers these SwarfPort. The page also looks for them itself, each time that it is shown. */
void swarf_device_page_show_ports (SwarfDevicePage *self, const GPtrArray *ports);
