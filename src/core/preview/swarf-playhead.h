/* swarf-playhead.h: a moment of a previewed job, as a time, a place on the path and a line. A plain value that borrows
 * its pointers. Places on the path are as in swarf-timeline.h. */
#pragma once

#include "core/preview/swarf-preview.h"

typedef struct {
  const SwarfPreview *preview;   /* With SWARF_PREVIEW_GEOMETRY. */
  const SwarfTimeline *timeline; /* NULL while it is unknown, and the time is then 0. */
  double vertex, time_s;
  SwarfPlace place; /* The line under way, or just done. It is 0 at the start. */
} SwarfPlayhead;

/* Each is held to the ends of the job. */
void swarf_playhead_go_to_vertex (SwarfPlayhead *self, double vertex);
/* Needs the timeline. */
void swarf_playhead_go_to_time (SwarfPlayhead *self, double time_s);
/* To the end of the next line that moves, or back to the start of the last. */
void swarf_playhead_step (SwarfPlayhead *self, gboolean forward);
/* To where a machine is that runs that block. Of places that are as near, it takes the first that is not behind. */
void swarf_playhead_follow (SwarfPlayhead *self, guint64 block, const SwarfPoint *position);

guint swarf_playhead_get_last_vertex (const SwarfPlayhead *self);
/* The number of the tool, or 0. */
guint swarf_playhead_get_tool (const SwarfPlayhead *self);
