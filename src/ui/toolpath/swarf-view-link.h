/* swarf-view-link.h: ties the toolpath view to the open program. A click on a move goes to its line, the cursor's line
 * is marked in the view, and the path follows a zero that is set while the job is held. */
#pragma once

#include "ui/control/swarf-document.h"
#include "ui/toolpath/swarf-toolpath-view.h"

/* Once. It lasts as long as the view. */
void swarf_view_link_attach (SwarfToolpathView *view, SwarfStation *station, SwarfDocument *document);
