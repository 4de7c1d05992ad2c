/* swarf-machine-page.h: the page for power, homing, guards, the handwheel, offset steps, outputs and inputs. */
#pragma once

#include <adwaita.h>

#define SWARF_TYPE_MACHINE_PAGE (swarf_machine_page_get_type ())
G_DECLARE_FINAL_TYPE (SwarfMachinePage, swarf_machine_page, SWARF, MACHINE_PAGE, AdwBin)
