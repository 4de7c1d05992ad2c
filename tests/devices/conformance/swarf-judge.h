/* swarf-judge.h: watches a machine's true position each millisecond, and holds it against a program's path. */
#pragma once

#include "core/gcode/swarf-job.h"

#define SWARF_JUDGE_TOLERANCE_MM 0.05
#define SWARF_JUDGE_WINDOW_MS 10

typedef struct {
  GArray *path;  /* SwarfPoint, close together; NULL while there is none to follow. */
  guint cursor;  /* The earliest of them that the machine may have reached. It never goes back. */
  gint64 now_ms; /* How many positions it has seen. */
  SwarfPoint recent[2 * SWARF_JUDGE_WINDOW_MS + 1];

  /* When each first happened, or 0. A jolt is a change of speed in which a motor would lose steps. */
  gint64 strayed_ms, jolted_ms, lurched_ms; /* The last is a jolt that speeds it up. */
  gint64 moved_ms;                          /* When a motor last stepped. */
} SwarfJudge;

/* The path of a job, as points close together. */
GArray *swarf_judge_dup_path (const SwarfJob *job);
/* Forgets all findings. Borrows the path, which may be NULL. */
void swarf_judge_follow (SwarfJudge *self, GArray *path);
void swarf_judge_see (SwarfJudge *self, const SwarfPoint *position);
double swarf_judge_get_distance_mm (const SwarfPoint *a, const SwarfPoint *b);
