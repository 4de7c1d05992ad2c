/* swarf-job-marker.h: marks the machine's line in whichever file it is in, and brings that file to the front. */
#pragma once

#include "ui/control/swarf-document.h"

typedef struct {
  gboolean is_browsing; /* The operator is looking elsewhere, so the view stays put. It ends with the job. */

  /* Private. */
  const char *followed_file; /* Interned. */
} SwarfJobMarker;

void swarf_job_marker_show (SwarfJobMarker *self, SwarfStation *station, SwarfDocument *document);
