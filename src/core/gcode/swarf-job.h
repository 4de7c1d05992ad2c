/* swarf-job.h: a program and all that its result depends on. The same job always gives the same operations.
 * It borrows its pointers: whatever keeps a job takes its own references. */
#pragma once

#include "core/gcode/swarf-library.h"
#include "core/gcode/swarf-restart.h"
#include "core/path/swarf-abilities.h"
#include "core/path/swarf-modes.h"
#include "core/path/swarf-signals.h"
#include "core/profile/swarf-profile.h"
#include "core/profile/swarf-work-state.h"

typedef enum {
  SWARF_RUN_PREVIEW, /* No side effects, and no machine to ask. */
  SWARF_RUN_SIMULATOR,
  SWARF_RUN_CARD,
} SwarfRunMode;

typedef struct {
  SwarfSource *source;
  SwarfProfile *profile;
  SwarfWorkState *work;
  SwarfLibrary *library; /* NULL: the files that it calls have not been read yet. */
  SwarfModes modes;
  SwarfPoint start; /* In machine coordinates. */
  SwarfRestart restart;
  GArray *script; /* SwarfOp, or NULL: played in place of the source, which then only lends its name. */
  SwarfDialect dialect;
  SwarfRunMode run_mode;
  SwarfAbilities missing_abilities; /* Of the device that is to run it. */
  SwarfPins missing_pins;
  const struct _SwarfCardModel *model;    /* For the estimate; NULL if it is no card. */
  gboolean drives_are_off, probe_touches; /* At the start. */
  guint doubted_axes;    /* Of a button's macro: a bit for each axis that it may home, but not move before that. */
  gboolean is_mdi;       /* Typed by the operator: it needs no program end, and leaves its modes and the spindle on. */
  gboolean block_delete; /* Lines that start with a slash are left out, whatever the profile says. */
} SwarfJob;

/* A copy with its own references, to be cleared. It always has a library, so its own copies read the same files. */
void swarf_job_copy (SwarfJob *copy, const SwarfJob *job);
void swarf_job_clear (SwarfJob *self);
/* Puts in the modes that the profile starts with, unless that has been done. */
void swarf_modes_apply_defaults (SwarfModes *modes, const SwarfProfile *profile);
