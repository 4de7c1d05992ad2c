/* swarf-file-tabs.h: makes a notebook's pages those of the document's sheets. */
#pragma once

#include "ui/control/swarf-document.h"

/* Does nothing that is done already, so it can follow every change. Each new editor gets the context menu. */
void swarf_file_tabs_show (GtkNotebook *notebook, SwarfDocument *document, GMenuModel *context_menu);
/* The sheet of a page, or NULL if it is gone. */
SwarfSheet *swarf_file_tabs_find_sheet (SwarfDocument *document, GtkWidget *page);
