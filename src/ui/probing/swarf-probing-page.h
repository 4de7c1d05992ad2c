/* swarf-probing-page.h: the page of the probing wizards. It keeps their values, and starts them by "machine.probe". */
#pragma once

#include "ui/pages/swarf-page.h"

#define SWARF_TYPE_PROBING_PAGE (swarf_probing_page_get_type ())
G_DECLARE_FINAL_TYPE (SwarfProbingPage, swarf_probing_page, SWARF, PROBING_PAGE, AdwBin)
