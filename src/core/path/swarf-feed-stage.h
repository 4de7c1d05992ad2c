/* swarf-feed-stage.h: a path stage that bends the programmed feed to the profile: it slows large arcs, and measures the
 * feed at the tool's tip on work that the A axis turns. It leaves alone a move whose time is fixed. */
#pragma once

#include "core/path/swarf-op.h"
#include "core/profile/swarf-profile.h"

typedef struct {
  SwarfSink sink;
  SwarfSink *next;
  const SwarfProfile *profile;
  SwarfPoint tool_offset;
} SwarfFeedStage;

/* Borrows the profile and the next sink. `work` is as it is at the start. */
void swarf_feed_stage_init (SwarfFeedStage *self, const SwarfProfile *profile, const SwarfWorkState *work,
                            SwarfSink *next);
SwarfFeedMeasure swarf_feed_stage_get_measure (const SwarfProfile *profile);
/* Whether the feed of a move is measured at the tool's tip, and so is a length even if only A moves. */
gboolean swarf_feed_stage_is_at_tip (const SwarfProfile *profile, const SwarfMove *move);
