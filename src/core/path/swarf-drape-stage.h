/* swarf-drape-stage.h: the first path stage. It takes moves between flat points, and passes on pieces in machine
 * coordinates that follow the height map and the wrap. A move to a machine place, and a probe's, stay straight. */
#pragma once

#include "core/path/swarf-op.h"

typedef struct {
  SwarfSink sink;
  SwarfSink *next;
  const SwarfProfile *profile;

  /* Private. */
  SwarfDrape drape;
  SwarfPoint position; /* The end of the last move, or NAN. */
  gboolean has_left_map;
} SwarfDrapeStage;

/* Borrows the profile and the next sink. It follows the job's changes of the work state. */
void swarf_drape_stage_init (SwarfDrapeStage *self, const SwarfProfile *profile, const SwarfWorkState *work,
                             SwarfSink *next);
void swarf_drape_stage_clear (SwarfDrapeStage *self);
/* Fails if the work is wrapped and the tool, at that machine position, is not above its centre line. */
gboolean swarf_drape_check_centre (const SwarfDrape *drape, const SwarfProfile *profile, const SwarfPoint *machine,
                                   GError **error);
