/* swarf-application.h: the command line, the shortcuts, and the start and end of the one window and its machine. */
#pragma once

#include <adwaita.h>

#define SWARF_TYPE_APPLICATION (swarf_application_get_type ())
G_DECLARE_FINAL_TYPE (SwarfApplication, swarf_application, SWARF, APPLICATION, AdwApplication)

SwarfApplication *swarf_application_new (void);
