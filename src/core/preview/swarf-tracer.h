/* swarf-tracer.h: turns a job's operations into the vertices and toolings of its preview. */
#pragma once

#include "core/preview/swarf-preview.h"

typedef struct _SwarfTracer SwarfTracer;

/* Borrows the preview, and gives it its first vertex. */
SwarfTracer *swarf_tracer_new (const SwarfJob *job, SwarfPreview *preview);
void swarf_tracer_free (SwarfTracer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfTracer, swarf_tracer_free)

/* How many vertices a move adds to a path that has so many, and from how many on it adds none. The timeline goes by
 * these, to have an entry for each. */
guint swarf_tracer_count_chords (const SwarfMove *move, guint n_vertices);
guint swarf_tracer_get_max_vertices (guint n_lines);

/* FALSE if the path has grown too long to keep. */
gboolean swarf_tracer_add (SwarfTracer *self, const SwarfOp *op);
