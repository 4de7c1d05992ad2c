/* swarf-preview.h: runs a job through the pipeline with no machine, for its verdict, extents, time and picture. */
#pragma once

#include <gio/gio.h>

#include "core/gcode/swarf-job.h"
#include "core/path/swarf-op.h"
#include "core/preview/swarf-timeline.h"

typedef enum {
  SWARF_PREVIEW_TIME = 1 << 0,
  SWARF_PREVIEW_GEOMETRY = 1 << 1,
} SwarfPreviewFlags;

/* What a part of the path is cut with, and which file it comes from. */
typedef struct {
  SwarfTool tool;     /* All zeros but its number if the table lacks it. */
  float offset_mm[3]; /* The tool's tip is at the machine position less this. */
  const char *file;   /* As in SwarfPlace. */
} SwarfTooling;

/* A corner of the path, which is one polyline. All but the position describes the segment that ends here. */
typedef struct {
  float position_mm[3]; /* In machine coordinates. */
  guint32 block;        /* As in SwarfOp, so it never goes down. */
  guint32 line;
  guint32 is_rapid : 1; /* The lowest bit of its word, for the shaders. */
  guint32 spindle_is_on : 1;
  guint32 is_probing : 1;
  guint32 beam_is_on : 1; /* A laser would burn: S is above 0 with the spindle on, or a beam is switched on. */
  guint32 is_to_machine_place : 1;
  guint32 has_no_speed : 1; /* The spindle is on at S0, and no knife cuts in its place. */
  guint32 tooling : 26;     /* An index into the preview's `toolings`. */
} SwarfVertex;

/* Immutable and counted. After an error, it covers the job up to there, or the start of one that loops. */
typedef struct {
  gboolean ok;
  SwarfDialect dialect;
  guint n_lines;
  SwarfPoint min, max, end; /* In machine coordinates; the box includes the start. */
  double feed_length_mm, rapid_length_mm;
  SwarfPoint cut_min, cut_max;      /* The box of the feed moves, if `feed_length_mm` is above 0. */
  guint64 vacuum_sections;          /* Those that it cuts above. */
  double nominal_moving_s, dwell_s; /* See swarf_op_get_nominal_s (). */
  double time_s;                    /* With SWARF_PREVIEW_TIME. */
  SwarfTimeline *timeline;          /* The same; otherwise NULL. */
  GArray *tools;                    /* guint, in order of first use. */
  GPtrArray *diagnostics;           /* SwarfDiagnostic: warnings, and last the error if there is one. */
  GArray *vertices;                 /* SwarfVertex, from the start; empty without SWARF_PREVIEW_GEOMETRY. */
  GArray *turns_deg;                /* float: A at each vertex, within half a turn of 0. Empty unless A turns. */
  GArray *far_ends_mm;     /* float: on a foam cutter, A at each vertex. With its Z, that is the wire's far end. */
  GArray *toolings;        /* SwarfTooling, each once. */
  SwarfPoint cut_origin;   /* The work origin at the first feed move, as a place of the tool's tip. */
  gboolean cuts_in_inches; /* G20 holds at that move. */
  SwarfSource *source;
} SwarfPreview;

/* Where the tool's tip is at a vertex, with the tooling of the segment that ends at another. */
static inline void swarf_preview_get_tip (const SwarfPreview *self, guint vertex, guint segment_end, float tip_mm[3]) {
  guint tooling = g_array_index (self->vertices, SwarfVertex, segment_end).tooling;
  for (int i = 0; i < 3; i++)
    tip_mm[i] = g_array_index (self->vertices, SwarfVertex, vertex).position_mm[i] -
                g_array_index (self->toolings, SwarfTooling, tooling).offset_mm[i];
}

/* A bad program is a preview that is not `ok`. NULL only if cancelled. */
SwarfPreview *swarf_preview_new (const SwarfJob *job, SwarfPreviewFlags flags, GCancellable *cancellable);
/* The same with no time or picture, which also shows each operation to a sink. */
SwarfPreview *swarf_preview_new_watched (const SwarfJob *job, SwarfSink *watcher);
/* swarf_preview_new () in a thread. Copies the job. `line` is NULL, or an atomic rc box in which the thread keeps the
 * line of the program that it has come to. */
void swarf_preview_new_async (const SwarfJob *job, SwarfPreviewFlags flags, guint *line, GCancellable *cancellable,
                              GAsyncReadyCallback callback, gpointer user_data);
SwarfPreview *swarf_preview_new_finish (GAsyncResult *result, GError **error);
SwarfPreview *swarf_preview_ref (SwarfPreview *self);
void swarf_preview_unref (SwarfPreview *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfPreview, swarf_preview_unref)
