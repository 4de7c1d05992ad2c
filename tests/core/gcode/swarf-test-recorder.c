#include "core/gcode/swarf-test-recorder.h"

#include <math.h>

#include "core/base/swarf-number.h"
#include "core/gcode/swarf-flatten-signals.h"
#include "core/gcode/swarf-flatten.h"
#include "support/swarf-test-support.h"

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfOp copy;
  swarf_op_copy (&copy, op);
  g_array_append_val (((SwarfTestRecorder *)sink)->ops, copy);
  return TRUE;
}

SwarfTestRecorder *swarf_test_recorder_new (const char *program) {
  g_autofree char *text = g_strdelimit (g_strdup (program), "|", '\n');
  SwarfTestRecorder *self = g_new0 (SwarfTestRecorder, 1);
  self->sink.push = push;
  self->job.source = swarf_source_new ("test.ngc", text);
  self->job.profile = swarf_test_profile_new (NULL);
  self->job.profile->axes[SWARF_AXIS_A].enabled = TRUE;
  self->job.work = swarf_work_state_new ();
  self->job.is_mdi = TRUE;
  g_assert_true (swarf_tool_table_parse (&self->job.work->tools, "T1 P1 Z10\nT2 P2 X1 Z-2.5\nT3 P3\n", "tools", NULL));
  self->ops = g_array_new (FALSE, FALSE, sizeof (SwarfOp));
  g_array_set_clear_func (self->ops, (GDestroyNotify)swarf_op_clear);
  return self;
}

void swarf_test_recorder_free (SwarfTestRecorder *self) {
  swarf_job_clear (&self->job);
  g_array_unref (self->ops);
  g_clear_error (&self->error);
  g_free (self);
}

void swarf_test_recorder_run (SwarfTestRecorder *self) {
  g_autoptr (SwarfInterp) interp = swarf_interp_new (&self->job, &self->sink);
  SwarfStep step = SWARF_STEP_MORE;
  while (step == SWARF_STEP_MORE)
    step = swarf_interp_step (interp, &self->error);
  g_assert_cmpint (step == SWARF_STEP_FAILED, ==, self->error != NULL);
  self->place = swarf_interp_get_place (interp);
}

const SwarfOp *swarf_test_recorder_get_op (const SwarfTestRecorder *self, guint index) {
  g_assert_cmpuint (index, <, self->ops->len);
  return &g_array_index (self->ops, SwarfOp, index);
}

static void add_number (GString *text, const char *prefix, double value) {
  g_string_append_printf (text, "%s%s", prefix, swarf_number_short (value, 4).text);
}

static void add_point (GString *text, const double *values, int n_axes) {
  for (int axis = 0; axis < n_axes; axis++)
    if (!(fabs (values[axis]) < 0.00005))
      add_number (text, (char[]){ ' ', SWARF_AXIS_LETTERS[axis], '\0' }, values[axis]);
}

static void add_arc (GString *text, const SwarfArc *arc) {
  g_string_append (text, " about");
  add_point (text, arc->centre, 3);
  add_number (text, " ", arc->sweep_rad * 180.0 / G_PI);
  for (int i = 0; i < 3; i++) {
    double normal = arc->u[(i + 1) % 3] * arc->v[(i + 2) % 3] - arc->u[(i + 2) % 3] * arc->v[(i + 1) % 3];
    if (fabs (normal) > 1e-9)
      g_string_append_printf (text, " %c%c", normal > 0.0 ? '+' : '-', SWARF_AXIS_LETTERS[i]);
  }
}

static void add_move (GString *text, const SwarfMove *move) {
  static const char *const corners[] = { "", " exact", " stop" };
  static const char *const seeks[] = { "", "touch ", "release ", "change " };
  g_string_append (text, seeks[move->seek]);
  g_string_append (text, move->kind == SWARF_MOVE_RAPID ? "rapid" : swarf_move_is_arc (move) ? "arc" : "feed");
  add_point (text, move->to.axis, SWARF_N_AXES);
  if (swarf_move_is_arc (move))
    add_arc (text, &move->arc);
  if (move->kind == SWARF_MOVE_FEED)
    add_number (text, " F", move->feed * 60.0);
  if (move->pitch_mm != 0.0)
    add_number (text, " pitch ", move->pitch_mm);
  if (move->tolerance_mm != 0.0)
    add_number (text, " within ", move->tolerance_mm);
  g_string_append_printf (text, "%s%s", corners[move->corner], move->ignores_override ? " fixed" : "");
}

static void add_errand (GString *text, const SwarfOp *op) {
  g_autofree char *line = swarf_flatten_dup_signal_line (op);
  if (op->kind == SWARF_OP_WRITE)
    g_string_append_printf (text, "%s %s: %s", op->file.empties ? "start" : "add to", op->file.name, op->text);
  else
    g_string_append (text, line != NULL ? line : "rest");
}

static void add_op (GString *text, const SwarfOp *op) {
  static const char *const directions[] = { "spindle off ", "spindle cw ", "spindle ccw " };
  switch (op->kind) {
  case SWARF_OP_MOVE:
    add_move (text, &op->move);
    break;
  case SWARF_OP_DWELL:
    add_number (text, "dwell ", op->dwell.time_s);
    break;
  case SWARF_OP_SPINDLE:
    add_number (text, directions[op->spindle.direction], op->spindle.rpm);
    break;
  case SWARF_OP_COOLANT:
    g_string_append_printf (text, "coolant%s%s", op->coolant.mist ? " mist" : "", op->coolant.flood ? " flood" : "");
    break;
  case SWARF_OP_TOOL_CHANGE:
    add_number (text, "tool ", op->tool);
    break;
  case SWARF_OP_PAUSE:
    g_string_append (text, op->pause_is_optional ? "optional pause" : "pause");
    break;
  case SWARF_OP_MESSAGE:
    g_string_append_printf (text, "%s: %s", swarf_severity_to_string (op->severity), op->text);
    break;
  case SWARF_OP_SWITCH:
  case SWARF_OP_HOME:
  case SWARF_OP_WRITE:
  case SWARF_OP_QUESTION:
    add_errand (text, op);
    break;
  case SWARF_OP_STATE:
    break;
  }
}

char *swarf_test_recorder_describe (const SwarfTestRecorder *self) {
  GString *text = g_string_new (NULL);
  for (guint i = 0; i < self->ops->len; i++) {
    const SwarfOp *op = swarf_test_recorder_get_op (self, i);
    if (op->kind != SWARF_OP_STATE && text->len > 0)
      g_string_append_c (text, '|');
    add_op (text, op);
  }
  return g_string_free (text, FALSE);
}

char *swarf_test_recorder_flatten (const SwarfTestRecorder *self) {
  char *text = NULL;
  size_t length = 0;
  FILE *stream = open_memstream (&text, &length);
  g_autoptr (SwarfFlattener) flattener = swarf_flattener_new (stream, self->job.profile);
  for (guint i = 0; i < self->ops->len; i++)
    g_assert_true (swarf_sink_push (swarf_flattener_get_sink (flattener), swarf_test_recorder_get_op (self, i), NULL));
  g_assert_true (swarf_flattener_finish (flattener, NULL));
  g_assert_cmpint (fclose (stream), ==, 0);
  return g_strdelimit (text, "\n", '|');
}
