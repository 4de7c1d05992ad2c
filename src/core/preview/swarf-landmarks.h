/* swarf-landmarks.h: the places at which a job could be started: its tool changes, and how often it gets to each line.
 */
#pragma once

#include <gio/gio.h>

#include "core/gcode/swarf-job.h"

typedef struct {
  SwarfRestart place; /* By its line and pass. */
  guint tool;
} SwarfToolChange;

/* After an error in the program, they cover it up to there. */
typedef struct {
  GArray *tool_changes; /* SwarfToolChange, in order. A long list is cut short. */
  GArray *n_passes;     /* guint, by the line of the program itself, from 0. */
  guint pass_of_visit;  /* Which pass of its line that visit is; 0 if the job ends before it. */
} SwarfLandmarks;

/* Of a preview job with no restart. `visit` is as in SwarfOp. NULL only if cancelled. */
SwarfLandmarks *swarf_landmarks_new (const SwarfJob *job, guint64 visit, GCancellable *cancellable);
void swarf_landmarks_free (SwarfLandmarks *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfLandmarks, swarf_landmarks_free)

guint swarf_landmarks_count_passes (const SwarfLandmarks *self, guint line);
/* The first change to that tool, or NULL. */
const SwarfToolChange *swarf_landmarks_find_tool (const SwarfLandmarks *self, guint tool);
