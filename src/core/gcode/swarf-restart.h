/* swarf-restart.h: a place part of the way through a job, at which it can start. Plain values. */
#pragma once

#include "core/path/swarf-approach.h"

/* How things stood when the job was last started from its top. Relative moves and G92 depend on it. */
typedef struct {
  gboolean is_known;
  guint source_hash;
  SwarfStance stance;
  guint active_system;
  SwarfPoint g92_offset; /* As it applied. */
} SwarfOutset;

typedef struct {
  guint line;         /* 0: the job starts at its top. */
  const char *file;   /* Interned; NULL for the program itself. */
  guint pass;         /* Which time that the job gets to the line, from 1, as in a loop or a subroutine. 0 is 1. */
  guint64 visit;      /* As in SwarfOp. If it is not 0, it stands in for `pass`. */
  double done_extent; /* Of the line's own moves. See swarf_move_get_extent (). */
  SwarfOutset outset;
} SwarfRestart;

/* The job as the interpreter has rebuilt it at that place. */
typedef struct {
  guint64 block; /* 0 until it has got there. */
  SwarfPoint position;
  SwarfModes modes;
  SwarfWorkState *work; /* With the tool that the job would have by then. */
} SwarfEntry;
