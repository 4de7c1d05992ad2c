/* Any bytes as a program, in a dialect that their length picks. Whatever gets through the pipeline must be a finite,
 * unbroken path. */
#include <math.h>

#include "core/gcode/swarf-flatten.h"
#include "core/pipeline/swarf-pipeline.h"
#include "core/pipeline/swarf-player.h"

/* These keep each trial short. The product's own limits are far higher, and have their own tests. */
#define MAX_STEPS 1000
#define MAX_PLANNED_OPS 20
#define MAX_SWEEP_RAD 20.0

int LLVMFuzzerTestOneInput (const guint8 *bytes, size_t n_bytes);

typedef struct {
  SwarfSink sink;
  SwarfSink *flattener, *player;
  SwarfPoint position;
  guint n_ops;
} Checker;

static void check_move (Checker *self, const SwarfMove *move) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    g_assert (fabs (move->from.axis[axis] - self->position.axis[axis]) < 1e-6 && isfinite (move->to.axis[axis]));
  g_assert (isfinite (swarf_move_get_length_mm (move)));
  g_assert (move->kind == SWARF_MOVE_RAPID || (move->feed > 0.0 && isfinite (move->feed)));
  self->position = move->to;
  if (move->arc.sweep_rad > MAX_SWEEP_RAD)
    self->n_ops = MAX_PLANNED_OPS;
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  Checker *self = (Checker *)sink;
  if (op->kind == SWARF_OP_MOVE)
    check_move (self, &op->move);
  g_assert (op->text == NULL || g_utf8_validate (op->text, -1, NULL));
  return self->n_ops++ >= MAX_PLANNED_OPS ||
         (swarf_sink_push (self->flattener, op, error) && swarf_sink_push (self->player, op, error));
}

static void run (const SwarfJob *job, FILE *stream) {
  g_autoptr (SwarfFlattener) flattener = swarf_flattener_new (stream, job->profile);
  g_autoptr (SwarfPlayer) player = swarf_player_new (job->profile, &job->start);
  Checker checker = { { push }, swarf_flattener_get_sink (flattener), swarf_player_get_sink (player) };
  g_autoptr (SwarfPipeline) pipeline = swarf_pipeline_new (job, &checker.sink);
  SwarfStep step = SWARF_STEP_MORE;
  for (guint i = 0; i < MAX_STEPS && step == SWARF_STEP_MORE; i++)
    step = swarf_pipeline_step (pipeline);
  if (step == SWARF_STEP_FAILED)
    swarf_diagnostic_free (swarf_pipeline_dup_error (pipeline));
  g_assert (!isnan (swarf_player_finish (player)));
}

int LLVMFuzzerTestOneInput (const guint8 *bytes, size_t n_bytes) {
  static SwarfJob job;
  static FILE *nowhere;
  if (nowhere == NULL) {
    nowhere = fopen ("/dev/null", "w");
    job.profile = swarf_profile_parse ("[axis.a]\nenabled=true\n", "fuzz.ini", NULL);
    job.work = swarf_work_state_new ();
    swarf_tool_table_parse (&job.work->tools, "T1 Z10 D6\nT2 X1 Z-2 D0.8 Q2\n", "fuzz.tbl", NULL);
  }
  g_autofree char *text = swarf_text_decode (bytes, n_bytes, NULL, NULL, NULL);
  if (text == NULL)
    return 0;
  g_autoptr (SwarfSource) source = swarf_source_new ("fuzz.nc", text);
  job.source = source;
  job.dialect = n_bytes % (SWARF_DIALECT_MACH3 + 1);
  run (&job, nowhere);
  return 0;
}
