#include <math.h>

#include "core/pipeline/swarf-pipeline.h"
#include "core/pipeline/swarf-rehearsal.h"
#include "support/swarf-test-support.h"

#define SAME_MM 1e-9
#define APPROACH_MM_S 5.0

typedef struct {
  SwarfSink sink;
  GArray *ops;
} Recorder;

static gboolean record (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfOp copy;
  swarf_op_copy (&copy, op);
  g_array_append_val (((Recorder *)sink)->ops, copy);
  return TRUE;
}

static SwarfJob make_job (const char *program, SwarfDialect dialect) {
  g_autofree char *text = g_strdelimit (g_strdup (program), "|", '\n');
  SwarfJob job = { swarf_source_new ("job.nc", text), swarf_test_profile_new (NULL), swarf_work_state_new (),
                   .start = { { 3, 4, 50 } }, .dialect = dialect };
  g_assert_true (swarf_tool_table_parse (&job.work->tools, "T1 P1 Z10 D4\nT2 P2 Z17 D3\n", "tools", NULL));
  job.work->systems[0].origin = (SwarfPoint){ { 100, 50, -40 } };
  return job;
}

/* As the machine does it. Returns NULL and the reason if the job is refused. */
static GArray *play (const SwarfJob *job, char **refusal) {
  g_autoptr (SwarfRehearsal) rehearsal = job->restart.line != 0 ? swarf_rehearsal_new (job) : NULL;
  g_autoptr (SwarfDiagnostic) error = NULL;
  SwarfStep step = SWARF_STEP_MORE;
  while (rehearsal != NULL && step == SWARF_STEP_MORE)
    step = swarf_rehearsal_step (rehearsal);
  if (step == SWARF_STEP_FAILED) {
    error = swarf_rehearsal_dup_error (rehearsal);
  } else {
    g_autoptr (GArray) ops = swarf_ops_new ();
    Recorder recorder = { { record }, ops };
    g_autoptr (SwarfPipeline) pipeline =
        swarf_pipeline_new (rehearsal != NULL ? swarf_rehearsal_get_job (rehearsal) : job, &recorder.sink);
    if (swarf_pipeline_run (pipeline, NULL) == SWARF_STEP_DONE)
      return g_steal_pointer (&ops);
    error = swarf_pipeline_dup_error (pipeline);
  }
  if (refusal == NULL)
    g_error ("From line %u: %s", job->restart.line, error->message);
  *refusal = g_strdup (error->message);
  return NULL;
}

/* A move, with all that is switched on as it is made. */
typedef struct {
  SwarfMove move;
  guint64 visit;
  SwarfSpindle spindle;
  SwarfCoolant coolant;
} Cut;

static GArray *dup_cuts (const GArray *ops) {
  GArray *cuts = g_array_new (FALSE, FALSE, sizeof (Cut));
  Cut cut = { 0 };
  for (guint i = 0; i < ops->len; i++) {
    const SwarfOp *op = &g_array_index (ops, SwarfOp, i);
    if (op->kind == SWARF_OP_SPINDLE)
      cut.spindle = op->spindle;
    if (op->kind == SWARF_OP_COOLANT)
      cut.coolant = op->coolant;
    if (op->kind == SWARF_OP_MOVE) {
      cut.move = op->move;
      cut.visit = op->visit;
      g_array_append_val (cuts, cut);
    }
  }
  return cuts;
}

static void assert_same_point (SwarfPoint a, SwarfPoint b) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    g_assert_cmpfloat_with_epsilon (a.axis[axis], b.axis[axis], SAME_MM);
}

static void assert_same_outputs (const Cut *a, const Cut *b) {
  g_assert_cmpint (a->spindle.direction, ==, b->spindle.direction);
  g_assert_true (a->spindle.direction == SWARF_SPINDLE_OFF || a->spindle.rpm == b->spindle.rpm);
  g_assert_true (a->coolant.flood == b->coolant.flood && a->coolant.mist == b->coolant.mist);
}

static void assert_same_cut (const Cut *a, const Cut *b) {
  static const double shares[] = { 0.0, 0.3, 1.0 };
  g_assert_cmpint (a->move.kind, ==, b->move.kind);
  g_assert_cmpfloat (a->move.feed, ==, b->move.feed);
  for (gsize i = 0; i < G_N_ELEMENTS (shares); i++)
    assert_same_point (swarf_move_get_point (&a->move, shares[i]), swarf_move_get_point (&b->move, shares[i]));
  assert_same_outputs (a, b);
}

/* It goes across only as high as the job has been, and down the last 5 mm at the approach speed. */
static guint assert_approach (const GArray *cuts, SwarfPoint from, const Cut *first, double highest_mm) {
  SwarfPoint to = first->move.kind == SWARF_MOVE_RAPID ? first->move.to : first->move.from;
  guint n_moves = 0;
  for (; n_moves < cuts->len && g_array_index (cuts, Cut, n_moves).visit == 0; n_moves++) {
    const Cut *cut = &g_array_index (cuts, Cut, n_moves);
    const double *start = cut->move.from.axis, *end = cut->move.to.axis;
    gboolean goes_across = start[0] != end[0] || start[1] != end[1], goes_down = end[2] < start[2];
    assert_same_point (cut->move.from, from);
    g_assert_true (!goes_across || (start[2] == end[2] && start[2] >= highest_mm));
    if (goes_across || goes_down)
      assert_same_outputs (cut, first);
    if (goes_down && end[2] < to.axis[2] + 5.0 - SAME_MM)
      g_assert_true (cut->move.kind == SWARF_MOVE_FEED && cut->move.feed == APPROACH_MM_S);
    from = cut->move.to;
  }
  assert_same_point (from, to);
  return n_moves;
}

static void assert_rest_of_job (const SwarfJob *job, const GArray *whole, guint64 visit) {
  g_autoptr (GArray) ops = play (job, NULL);
  g_autoptr (GArray) cuts = dup_cuts (ops);
  guint next = 0;
  double highest_mm = -INFINITY;
  for (; next < whole->len && g_array_index (whole, Cut, next).visit < visit; next++)
    highest_mm = fmax (highest_mm, g_array_index (whole, Cut, next).move.to.axis[SWARF_AXIS_Z]);
  guint n_made = 0;
  if (next < whole->len) {
    n_made = assert_approach (cuts, job->start, &g_array_index (whole, Cut, next), highest_mm);
    next += g_array_index (whole, Cut, next).move.kind == SWARF_MOVE_RAPID;
  }
  g_assert_cmpuint (cuts->len - n_made, ==, whole->len - next);
  for (; next < whole->len; next++, n_made++)
    assert_same_cut (&g_array_index (cuts, Cut, n_made), &g_array_index (whole, Cut, next));
}

/* The offsets and the tool, as a job that was stopped before that line has left them. */
static SwarfWorkState *find_work_before (const GArray *ops, SwarfWorkState *work, guint64 visit) {
  for (guint i = 0; i < ops->len && g_array_index (ops, SwarfOp, i).visit < visit; i++)
    if (g_array_index (ops, SwarfOp, i).kind == SWARF_OP_STATE)
      work = g_array_index (ops, SwarfOp, i).work;
  return work;
}

/* Which moment of the job that is, or 0 if it never comes. Each line of these programs has a message to tell by. */
static guint64 find_visit (const GArray *ops, guint line, guint pass) {
  for (guint i = 0; i < ops->len; i++) {
    const SwarfOp *op = &g_array_index (ops, SwarfOp, i);
    if (op->kind == SWARF_OP_MESSAGE && g_str_equal (op->text, "here") && op->place.line == line && --pass == 0)
      return op->visit;
  }
  return 0;
}

static char *dup_marked (const char *program) {
  g_auto (GStrv) lines = g_strsplit (program, "|", -1);
  GString *text = g_string_new (NULL);
  for (char **line = lines; *line != NULL; line++)
    g_string_append_printf (text, "%s%s|", *line, g_ascii_islower (**line) ? "" : " (MSG, here)");
  return g_string_free (text, FALSE);
}

typedef struct {
  const char *path;
  SwarfDialect dialect;
  guint n_moments; /* Counted by hand: the lines of G-code that run. */
  const char *program;
} EveryLineCase;

static const EveryLineCase every_line_cases[] = {
  { "/restart/every-line/linuxcnc", SWARF_DIALECT_LINUXCNC, 53,
    "o100 sub|G1 X[#1] Y[#2]|G91 G3 X2 Y2 R2|G90|o100 endsub|"
    "G21 G90 G17 G54|G10 L2 P2 X-20 Y10 Z-30 R30|T1 M6|G43|G0 X0 Y0 Z20|M3 S8000|M8|G0 X-8 Y-8 Z2|G1 Z-1 F300|"
    "G42 G1 X0 Y0 F900|o100 call [20] [0]|G1 Y20|X5 Y15|G2 X-5 Y15 R7|G1 X0 Y0|G40 G1 X-8 Y-8|G0 Z20|"
    "G55|#3=0|o101 while [#3 LT 3]|G99 G83 X[#3*5] Y2 Z-3 R1 Q1.5 F200|Y7|#3=[#3+1]|o101 endwhile|G80 M9|G0 Z20|"
    "T2 M6|G43|M4 S3000 M7|G20|G0 X1 Y1|G92 X0 Y0|G0 Z0.1|G1 Z-0.05 F10|o100 call [0.5] [0.25]|"
    "G18 G2 X3 Z-0.05 I0.25 K0|G17 G98 G81 X1 Y1 Z-0.2 R0.1|G91 X0.2 Z-0.3 R0.05 L3|G90 G80|G92.1|G0 Z1|"
    "G53 G0 Z1.5|M5|G0 X0 Y0|M2" },
  { "/restart/every-line/eding", SWARF_DIALECT_EDING, 25,
    "G21 G90 G54|M3 S5000|G0 X0 Y0 Z5|#1=0|while [#1 < 2]|G68 R[#1*45] X0 Y0|gosub slot|#1=[#1+1]|endwhile|G69|"
    "G82 X3 Y3 Z-2 R1 P0.1 F100|X6|G80|M30|"
    "sub slot|G0 X10 Y0|G1 Z-1 F100|X20 F500|G3 X20 Y4 I0 J2|G1 X10|G0 Z5|endsub" },
  { "/restart/every-line/mach3", SWARF_DIALECT_MACH3, 23,
    "G21 G90|M3 S5000|G0 X0 Y0 Z5|G1 Z0 F200|M98 P10 L3|G0 Z5|G52 X30|G0 X0 Y0|G73 Z-3 R1 Q1|G80 G52 X0|M30|"
    "o10|G91 G1 Z-0.5|G90 X10|G2 X0 Y0 R6|M99" },
};

static void test_every_line (gconstpointer data) {
  const EveryLineCase *c = data;
  g_autofree char *program = dup_marked (c->program);
  SwarfJob job = make_job (program, c->dialect);
  g_autoptr (GArray) ops = play (&job, NULL);
  g_autoptr (GArray) whole = dup_cuts (ops);
  guint n_moments = 0;
  for (guint line = 1; line <= swarf_source_get_n_lines (job.source); line++) {
    for (guint pass = 1; find_visit (ops, line, pass) != 0; pass++, n_moments++) {
      guint64 visit = find_visit (ops, line, pass);
      g_test_message ("Line %u, pass %u", line, pass);
      SwarfJob rest = job;
      rest.start = (SwarfPoint){ { -70, 33, -45 } };
      rest.work = find_work_before (ops, job.work, visit);
      SwarfOutset outset = {
        TRUE, 0, { job.start }, swarf_transforms_from_work (job.work), swarf_transforms_from_work (rest.work)
      };
      rest.restart = (SwarfRestart){ line, .pass = pass, .outset = outset };
      assert_rest_of_job (&rest, whole, visit);
      rest.restart = (SwarfRestart){ line, .visit = visit, .outset = outset };
      assert_rest_of_job (&rest, whole, visit);
    }
  }
  g_assert_cmpuint (n_moments, ==, c->n_moments);
  swarf_job_clear (&job);
}

typedef struct {
  const char *path, *program;
  guint line, pass;
  const char *refusal;
  double g92_x_mm;
} RefusalCase;

static const RefusalCase refusal_cases[] = {
  { "/restart/refused/never-reached", "G0 X1|M2|G0 X2", 3, 1, "ends without getting to line 3" },
  { "/restart/refused/too-few-passes", "o1 repeat [2]|G0 X1|o1 endrepeat|M2", 2, 3, "only 2 times" },
  { "/restart/refused/wrong-tool", "T1 M6|G0 X1 Y1 Z1|G1 X2 F9|M2", 3, 1,
    "has tool 1 here, but the machine has tool 0" },
  { "/restart/refused/after-probing", "G0 X1 Y1 Z1|G38.2 Z-5 F9|G0 Z3|X2|M2", 4, 1, "what the probe finds" },
  { "/restart/refused/relative-start", "G91 G0 X1|G1 X1 F9|X1|M2", 3, 1, "where the machine stood" },
  { "/restart/refused/zeroed-where-it-stood", "G92 X0 Y0|G0 X1 Y1|G1 X2 F9|M2", 3, 1, "where the machine stood" },
  { "/restart/refused/creeping-offset", "G10 L2 P1 X[#5221+5]|G0 X1 Y1|G1 X2 F9|M2", 3, 1, "shift the work offsets" },
  { "/restart/refused/overwritten-offset", "G0 X0 Y0 Z0|G10 L2 P1 X100|G1 X9 F9|M2", 3, 1, "has overwritten" },
  { "/restart/refused/overwritten-shift", "G0 X0 Y0 Z0|G52 X30|G1 X9 F9|M2", 3, 1, "has overwritten", 30 },
  { "/restart/refused/counted-place", "#4000=[#4000+1]|G0 X[#4000*9] Y1|G1 Y2 F9|M2", 3, 1, "count on" },
  { "/restart/refused/fault-further-on", "G0 X1|X2|X5000|M2", 2, 1, "travel" },
};

static void test_refusal (gconstpointer data) {
  const RefusalCase *c = data;
  SwarfJob job = make_job (c->program, SWARF_DIALECT_LINUXCNC);
  job.work->g92_offset.axis[SWARF_AXIS_X] = c->g92_x_mm;
  job.work->g92_applied = TRUE;
  job.restart = (SwarfRestart){ c->line, .pass = c->pass };
  g_autofree char *refusal = NULL;
  g_autoptr (GArray) ops = play (&job, &refusal);
  g_assert_null (ops);
  swarf_assert_contains (refusal != NULL ? refusal : "", c->refusal);
  swarf_job_clear (&job);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (every_line_cases); i++)
    g_test_add_data_func (every_line_cases[i].path, &every_line_cases[i], test_every_line);
  for (gsize i = 0; i < G_N_ELEMENTS (refusal_cases); i++)
    g_test_add_data_func (refusal_cases[i].path, &refusal_cases[i], test_refusal);
  return g_test_run ();
}
