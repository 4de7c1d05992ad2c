/* swarf-entry-stage.h: the stage of a job that starts part of the way through. It swallows all that comes before the
 * entry, and puts an approach in front of the first move after it. */
#pragma once

#include "core/path/swarf-approach.h"

typedef struct {
  SwarfSink sink;
  SwarfSink *next;
  const SwarfProfile *profile;
  const guint64 *entry_block; /* 0 until the interpreter has got there. */
  double done_extent;         /* Of the entry's own line, still to be swallowed. See swarf_move_get_extent (). */
  SwarfSlant machine_slant;   /* Of a bent knife as it stands now, whatever the job makes of it. */
  SwarfApproach approach;     /* From the machine as it is, to the job as it would be. */
  gboolean spindle_is_new;    /* No move has followed its start. */
  gboolean has_approached;
  GArray *switches; /* SwarfOp: the last that was swallowed for each output. */
} SwarfEntryStage;

/* Borrows the pointers. `job` is how the interpreter starts, and `machine` how things really are. */
void swarf_entry_stage_init (SwarfEntryStage *self, const SwarfProfile *profile, const SwarfStance *job,
                             const SwarfStance *machine, SwarfSink *next);
void swarf_entry_stage_clear (SwarfEntryStage *self);
