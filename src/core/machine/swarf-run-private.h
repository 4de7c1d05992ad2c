/* swarf-run-private.h: what the files of a run share. swarf-run.c checks and feeds it, and swarf-run-events.c follows
 * the device through it. */
#pragma once

#include "core/machine/swarf-errand.h"
#include "core/machine/swarf-glimpse-queue.h"
#include "core/machine/swarf-run.h"
#include "core/machine/swarf-scribe.h"
#include "core/pipeline/swarf-pipeline.h"
#include "core/pipeline/swarf-rehearsal.h"

typedef enum {
  SWARF_PHASE_REHEARSING, /* Of a restart. */
  SWARF_PHASE_CHECKING,
  SWARF_PHASE_RUNNING,
  SWARF_PHASE_ENDING, /* The motion is over; the outputs are settling. */
} SwarfPhase;

/* The device has got to the operation `serial` when it has finished all that was sent up to `tag`. */
typedef struct {
  guint64 tag, serial;
  gboolean needs_rest, writes;
} SwarfMark;

struct _SwarfRun {
  SwarfSink sink;
  SwarfJob job;
  SwarfRig *rig;
  SwarfStatus *status;
  GQueue *messages;

  SwarfRunRole role;
  SwarfPhase phase;
  SwarfOutcome outcome;
  gboolean is_held;
  gboolean is_breaking_off; /* It stops, but leaves the outputs as they are. */
  gboolean has_threads;
  gboolean has_warmed;     /* Of a restart on a printer. */
  guint64 extruding_block; /* The last that has gone to the feeder. */
  SwarfProgress progress;
  SwarfPlace place; /* Of what the device is doing. */
  guint64 block;

  SwarfRehearsal *rehearsal;
  SwarfPipeline *pipeline;
  SwarfTape tape;
  SwarfGlimpseQueue glimpses;
  SwarfStep last_step;
  gboolean wants_op;
  guint64 step_block; /* In single steps: the line that is this step; 0 until it has one. */
  gboolean is_stepping;
  gboolean is_in_pass; /* The feeder is gathering a thread, which must not be cut in two. */

  SwarfFeed last_feed;
  SwarfFeeder *feeder; /* NULL while the run is set aside. */
  guint64 sent_tag;    /* 0 until this job has sent something. */
  GQueue marks;        /* SwarfMark */
  double dwell_left_s;
  gboolean waits_at_rest; /* Nothing is fed until the last mark, which needs rest, has been carried out. */

  gboolean was_aside;  /* Since the question. */
  SwarfOp question;    /* That the device has reached and the interpreter waits on. */
  SwarfErrand *errand; /* That gets its answer, unless it is a pause. */
  SwarfScribe *scribe;
  gboolean write_has_failed;
};

/* Carries out all that the device has got to. */
void swarf_run_follow_device (SwarfRun *self);
/* Whether the next operation may go to the feeder now, or must wait for a printer's heaters. */
gboolean swarf_run_admits (SwarfRun *self, const SwarfOp *op);
/* Once a tick. Returns whether the axes must stand, as the nozzle is too cold for what is planned. */
gboolean swarf_run_watch_nozzle (SwarfRun *self);
