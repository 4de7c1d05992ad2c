/* The estimate times a move long after it has taken it. So what the job does waits in a queue, and goes into the
 * timeline as the stopwatch reports each mark. */
#include "core/preview/swarf-timekeeper.h"

#include "core/preview/swarf-tracer.h"

#define MAX_FITTINGS 10000
#define MAX_USES 1000

typedef enum {
  DEED_SEGMENT,
  DEED_STAND,
  DEED_FITTING,
} DeedKind;

typedef struct {
  DeedKind kind;
  SwarfPlace place;
  gboolean is_rapid, has_vertex;
  union {
    double length_mm;
    double time_s;
    guint tool;
  };
} Deed;

struct _SwarfTimekeeper {
  SwarfSink sink;
  SwarfEstimate *estimate;
  SwarfStopwatch stopwatch;
  SwarfRing deeds;
  /* As far as the operations have come. */
  guint n_vertices, max_vertices;
  guint newest_tool;

  /* As far as the stopwatch has. */
  SwarfTimeline *timeline;
  double moving_s, longest_wait_s;
  gboolean is_past_vertices;
  guint tool, use; /* The index of the tool's use; G_MAXUINT until it has done anything. */
};

/* Past the limit, the last tool takes the blame for the others. */
static SwarfToolUse *get_use (SwarfTimekeeper *self) {
  GArray *uses = self->timeline->uses;
  if (self->use == G_MAXUINT) {
    self->use = 0;
    while (self->use < MIN (uses->len, MAX_USES - 1) &&
           g_array_index (uses, SwarfToolUse, self->use).tool != self->tool)
      self->use++;
    if (self->use == uses->len)
      g_array_append_vals (uses, &(SwarfToolUse){ self->tool }, 1);
  }
  return &g_array_index (uses, SwarfToolUse, self->use);
}

static void write_segment (SwarfTimekeeper *self, const Deed *deed, double time_s) {
  SwarfTimeline *timeline = self->timeline;
  timeline->time_s += time_s;
  if (time_s > 0.0) {
    SwarfToolUse *use = get_use (self);
    use->time_s += time_s;
    use->feed_time_s += deed->is_rapid ? 0.0 : time_s;
  }
  if (deed->length_mm > 0.0)
    *(deed->is_rapid ? &get_use (self)->rapid_length_mm : &get_use (self)->feed_length_mm) += deed->length_mm;
  self->is_past_vertices = !deed->has_vertex;
  if (!deed->has_vertex)
    return;
  float speed_mm_s = time_s > 0.0 ? (float)(deed->length_mm / time_s) : 0.0F;
  g_array_append_val (timeline->times_s, timeline->time_s);
  g_array_append_val (timeline->speeds_mm_s, speed_mm_s);
  self->longest_wait_s = 0.0;
}

static void write_stand (SwarfTimekeeper *self, const Deed *deed) {
  GArray *stands = self->timeline->stands;
  self->timeline->time_s += deed->time_s;
  get_use (self)->time_s += deed->time_s;
  if (self->is_past_vertices)
    return;
  if (self->longest_wait_s == 0.0)
    g_array_append_vals (stands, &(SwarfStand){ self->timeline->times_s->len - 1 }, 1);
  SwarfStand *stand = &g_array_index (stands, SwarfStand, stands->len - 1);
  stand->until_s = self->timeline->time_s;
  if (deed->time_s > self->longest_wait_s)
    stand->place = deed->place;
  self->longest_wait_s = MAX (self->longest_wait_s, deed->time_s);
}

static void write_fitting (SwarfTimekeeper *self, const Deed *deed) {
  SwarfTimeline *timeline = self->timeline;
  SwarfFitting fitting = { deed->tool, timeline->times_s->len - 1, deed->place, timeline->time_s };
  if (timeline->fittings->len < MAX_FITTINGS)
    g_array_append_val (timeline->fittings, fitting);
  self->tool = deed->tool;
  self->use = G_MAXUINT;
}

/* Up to the next segment, whose time is still unknown. */
static void write_events (SwarfTimekeeper *self) {
  for (SwarfRing *deeds = &self->deeds; swarf_ring_count (deeds) > 0; deeds->first++) {
    const Deed *deed = swarf_ring_get (deeds, deeds->first);
    if (deed->kind == DEED_SEGMENT)
      return;
    (deed->kind == DEED_STAND ? write_stand : write_fitting) (self, deed);
  }
}

static void on_mark (double moving_s, gpointer data) {
  SwarfTimekeeper *self = data;
  moving_s = MAX (moving_s, self->moving_s); /* Against rounding. */
  write_segment (self, swarf_ring_get (&self->deeds, self->deeds.first++), moving_s - self->moving_s);
  self->moving_s = moving_s;
  write_events (self);
}

static void queue (SwarfTimekeeper *self, Deed deed) {
  *(Deed *)swarf_ring_append (&self->deeds) = deed;
  write_events (self);
}

static void queue_move (SwarfTimekeeper *self, const SwarfMove *move) {
  gboolean has_vertices = self->n_vertices < self->max_vertices;
  guint n_parts = has_vertices ? swarf_tracer_count_chords (move, self->n_vertices) : 1;
  Deed deed = { DEED_SEGMENT, .is_rapid = move->kind == SWARF_MOVE_RAPID, .has_vertex = has_vertices,
                .length_mm = swarf_move_get_length_mm (move) / n_parts };
  for (guint i = 0; i < n_parts; i++)
    queue (self, deed);
  self->n_vertices += has_vertices ? n_parts : 0;
  self->stopwatch.n_parts = n_parts;
}

/* A macro changes the tool with no operation of its own, so the state tells. */
static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfTimekeeper *self = (SwarfTimekeeper *)sink;
  if (op->kind == SWARF_OP_STATE && op->work->tool_in_spindle != self->newest_tool) {
    self->newest_tool = op->work->tool_in_spindle;
    queue (self, (Deed){ DEED_FITTING, op->place, .tool = self->newest_tool });
  }
  double standing_s = swarf_estimate_get_standing_s (self->estimate, op);
  if (standing_s > 0.0)
    queue (self, (Deed){ DEED_STAND, op->place, .time_s = standing_s });
  if (op->kind == SWARF_OP_MOVE)
    queue_move (self, &op->move);
  return swarf_sink_push (swarf_estimate_get_sink (self->estimate), op, error);
}

SwarfTimekeeper *swarf_timekeeper_new (const SwarfJob *job, gboolean keeps_vertices) {
  SwarfTimekeeper *self = g_new (SwarfTimekeeper, 1);
  *self = (SwarfTimekeeper){
    { push },
    .n_vertices = 1,
    .max_vertices = keeps_vertices ? swarf_tracer_get_max_vertices (swarf_source_get_n_lines (job->source)) : 0,
    .newest_tool = job->work->tool_in_spindle,
    .timeline = swarf_timeline_new (),
    .tool = job->work->tool_in_spindle,
    .use = G_MAXUINT,
  };
  swarf_ring_init (&self->deeds, sizeof (Deed));
  swarf_stopwatch_init (&self->stopwatch, on_mark, self);
  self->estimate = swarf_estimate_new (job, &self->stopwatch);
  return self;
}

void swarf_timekeeper_free (SwarfTimekeeper *self) {
  swarf_estimate_free (self->estimate);
  swarf_stopwatch_clear (&self->stopwatch);
  swarf_ring_clear (&self->deeds);
  swarf_timeline_unref (self->timeline);
  g_free (self);
}

SwarfSink *swarf_timekeeper_get_sink (SwarfTimekeeper *self) {
  return &self->sink;
}

guint swarf_timekeeper_count_vertices (const SwarfTimekeeper *self) {
  return self->n_vertices;
}

SwarfTimeline *swarf_timekeeper_finish (SwarfTimekeeper *self) {
  double time_s = swarf_estimate_finish (self->estimate);
  /* The two differ by rounding, and the job must not end before its last vertex. */
  self->timeline->time_s = MAX (time_s, self->timeline->time_s);
  return swarf_timeline_ref (self->timeline);
}
