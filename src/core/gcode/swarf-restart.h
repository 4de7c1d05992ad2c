/* swarf-restart.h: a place part of the way through a job, at which it can start. Plain values. */
#pragma once

#include "core/path/swarf-approach.h"

/* The part of the work state that jobs change in passing, and leave behind when they are stopped. */
typedef struct {
  guint active_system;
  gboolean g92_applied;
  SwarfPoint g92_offset;
  SwarfScaling scaling;
  SwarfRotation rotation;
  SwarfKnife knife;
  gboolean follows_map;
  SwarfWrapping wrapping;
} SwarfTransforms;

/* How things stood when the job was last started from its top. The lines before a restart depend on it. */
typedef struct {
  gboolean is_known;
  guint source_hash;
  SwarfStance stance;
  SwarfTransforms transforms;
  SwarfTransforms left; /* As the job last left it. Any change since then is the operator's. */
} SwarfOutset;

typedef struct {
  guint line;              /* 0: the job starts at its top. */
  const char *file;        /* Interned; NULL for the program itself. */
  guint pass;              /* Which time that the job gets to the line, from 1, as in a loop or a subroutine. 0 is 1. */
  guint64 visit;           /* As in SwarfOp. If it is not 0, it stands in for `pass`. */
  double done_extent;      /* Of the line's own moves. See swarf_move_get_extent (). */
  double done_filament_mm; /* What a printer has fed in that part. */
  SwarfOutset outset;
} SwarfRestart;

/* The job as the interpreter has rebuilt it at that place. */
typedef struct {
  guint64 block; /* 0 until it has got there. */
  SwarfPoint position;
  SwarfModes modes;
  SwarfWorkState *work; /* With the tool that the job would have by then. */
} SwarfEntry;

SwarfTransforms swarf_transforms_from_work (const SwarfWorkState *work);
void swarf_transforms_apply (const SwarfTransforms *self, SwarfWorkState *work);
/* Makes the outset as if the operator had made those changes before the job began. */
void swarf_outset_follow_operator (SwarfOutset *self, const SwarfWorkState *work);
