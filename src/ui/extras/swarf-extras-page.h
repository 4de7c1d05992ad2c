/* swarf-extras-page.h: a tab for each panel of swarf-extras.h that the machine uses. With none, the page is hidden. */
#pragma once

#include "ui/pages/swarf-page.h"

#define SWARF_TYPE_EXTRAS_PAGE (swarf_extras_page_get_type ())
G_DECLARE_FINAL_TYPE (SwarfExtrasPage, swarf_extras_page, SWARF, EXTRAS_PAGE, GtkBox)

/* Turns to a panel and lends it. NULL if the machine does not use one of that id. */
GtkWidget *swarf_extras_page_turn_to (SwarfExtrasPage *self, const char *id);
