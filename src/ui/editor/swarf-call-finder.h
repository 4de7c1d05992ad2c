/* swarf-call-finder.h: goes from a call to its subroutine, in whichever file that is. */
#pragma once

#include "ui/control/swarf-document.h"

/* For the cursor's line. It takes a moment, and tells the operator if there is none. */
void swarf_call_finder_go (SwarfStation *station, SwarfDocument *document);
