#include "devices/conformance/swarf-judge.h"

#include <math.h>

#include "core/preview/swarf-preview.h"

#define POINT_SPACING_MM 0.005
/* How much of the path may pass unseen, as where it turns back on itself inside the tolerance. */
#define MAX_SKIP_MM 0.5
/* From one window to the next, 500 mm/s² makes 5 mm/s. The rest is for the small jumps with which cards join moves. */
#define MAX_SPEED_CHANGE_MM_S 18.0
#define N_RECENT (2 * SWARF_JUDGE_WINDOW_MS + 1)

typedef struct {
  SwarfSink sink;
  GArray *path;
} Tracer;

double swarf_judge_get_distance_mm (const SwarfPoint *a, const SwarfPoint *b) {
  double squares = 0.0;
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    squares += (a->axis[axis] - b->axis[axis]) * (a->axis[axis] - b->axis[axis]);
  return sqrt (squares);
}

static gboolean trace (SwarfSink *sink, const SwarfOp *op, GError **error) {
  guint n_points =
      op->kind == SWARF_OP_MOVE ? (guint)ceil (swarf_move_get_length_mm (&op->move) / POINT_SPACING_MM) : 0;
  for (guint i = 1; i <= n_points; i++) {
    SwarfPoint point = swarf_move_get_point (&op->move, (double)i / n_points);
    g_array_append_val (((Tracer *)sink)->path, point);
  }
  return TRUE;
}

GArray *swarf_judge_dup_path (const SwarfJob *job) {
  Tracer tracer = { { trace }, g_array_new (FALSE, FALSE, sizeof (SwarfPoint)) };
  g_array_append_val (tracer.path, job->start);
  g_autoptr (SwarfPreview) preview = swarf_preview_new_watched (job, &tracer.sink);
  if (!preview->ok)
    g_error ("%s", ((SwarfDiagnostic *)preview->diagnostics->pdata[preview->diagnostics->len - 1])->message);
  return tracer.path;
}

void swarf_judge_follow (SwarfJudge *self, GArray *path) {
  self->path = path;
  self->cursor = 0;
  self->strayed_ms = self->jolted_ms = self->lurched_ms = 0;
}

static const SwarfPoint *look_back (const SwarfJudge *self, gint64 ms) {
  return &self->recent[(self->now_ms + N_RECENT - ms) % N_RECENT];
}

static void follow_path (SwarfJudge *self, const SwarfPoint *position, double moved_mm) {
  guint last = MIN (self->cursor + (guint)((moved_mm + MAX_SKIP_MM) / POINT_SPACING_MM), self->path->len - 1);
  for (guint i = self->cursor; i <= last; i++) {
    if (swarf_judge_get_distance_mm (position, &g_array_index (self->path, SwarfPoint, i)) <=
        SWARF_JUDGE_TOLERANCE_MM) {
      self->cursor = i;
      return;
    }
  }
  self->strayed_ms = self->now_ms;
}

static void feel_jolts (SwarfJudge *self) {
  const SwarfPoint *now = look_back (self, 0), *then = look_back (self, SWARF_JUDGE_WINDOW_MS);
  const SwarfPoint *before = look_back (self, N_RECENT - 1);
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    double speed = (now->axis[axis] - then->axis[axis]) * 1000.0 / SWARF_JUDGE_WINDOW_MS;
    double earlier = (then->axis[axis] - before->axis[axis]) * 1000.0 / SWARF_JUDGE_WINDOW_MS;
    if (self->jolted_ms == 0 && fabs (speed - earlier) > MAX_SPEED_CHANGE_MM_S)
      self->jolted_ms = self->now_ms;
    if (self->lurched_ms == 0 && fabs (speed) - fabs (earlier) > MAX_SPEED_CHANGE_MM_S)
      self->lurched_ms = self->now_ms;
  }
}

void swarf_judge_see (SwarfJudge *self, const SwarfPoint *position) {
  double moved_mm = swarf_judge_get_distance_mm (position, look_back (self, 0));
  self->recent[++self->now_ms % N_RECENT] = *position;
  if (moved_mm > 0.0)
    self->moved_ms = self->now_ms;
  if (moved_mm > 0.0 && self->path != NULL && self->strayed_ms == 0)
    follow_path (self, position, moved_mm);
  if (self->now_ms - self->moved_ms < N_RECENT)
    feel_jolts (self);
}
