/* swarf-page.h: what a page of the main window implements to get the station and its snapshots. Either function may be
 * left out. To add a page, give `pages` in swarf-window.ui a named GtkStackPage, and ensure its type in the window. */
#pragma once

#include <adwaita.h>

#include "ui/control/swarf-station.h"

#define SWARF_TYPE_PAGE (swarf_page_get_type ())
G_DECLARE_INTERFACE (SwarfPage, swarf_page, SWARF, PAGE, GtkWidget)

struct _SwarfPageInterface {
  GTypeInterface parent;
  /* Once, before the first snapshot. A page that keeps the station takes a reference. */
  void (*attach) (SwarfPage *self, SwarfStation *station);
  /* When the page comes up, and with each snapshot while it is up. */
  void (*show_status) (SwarfPage *self, const SwarfStatus *status);
  /* The place of the messages that it shows itself, which need no toast; or NULL. */
  const char *own_source;
};
