/* swarf-tools-page.h: the page of the tool table. */
#pragma once

#include <adwaita.h>

#define SWARF_TYPE_TOOLS_PAGE (swarf_tools_page_get_type ())
G_DECLARE_FINAL_TYPE (SwarfToolsPage, swarf_tools_page, SWARF, TOOLS_PAGE, AdwBin)

/* What follows the choice of a file to import: it is read, and the operator is asked for its units. */
void swarf_tools_page_offer_import (SwarfToolsPage *self, const char *path);
