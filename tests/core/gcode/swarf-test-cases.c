#include "core/gcode/swarf-test-cases.h"

#include "core/base/swarf-error.h"
#include "support/swarf-test-support.h"

void swarf_test_expect (SwarfTestRecorder *recorder, const char *expected) {
  swarf_test_recorder_run (recorder);
  g_assert_no_error (recorder->error);
  g_autofree char *description = swarf_test_recorder_describe (recorder);
  g_assert_cmpstr (description, ==, expected);

  SwarfPoint position = recorder->job.start;
  for (guint i = 0; i < recorder->ops->len; i++) {
    const SwarfOp *op = swarf_test_recorder_get_op (recorder, i);
    if (op->kind == SWARF_OP_MOVE) {
      g_assert_true (swarf_point_equal (&op->move.from, &position));
      position = op->move.to;
    }
  }
}

SwarfWorkState *swarf_test_get_last_work (const SwarfTestRecorder *recorder) {
  const SwarfOp *last = swarf_test_recorder_get_op (recorder, recorder->ops->len - 1);
  g_assert_cmpint (last->kind, ==, SWARF_OP_STATE);
  return last->work;
}

static void test_run (gconstpointer data) {
  const SwarfTestRun *run = data;
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new (run->program);
  recorder->job.dialect = run->dialect;
  swarf_test_expect (recorder, run->expected);
}

static void test_refusal (gconstpointer data) {
  const SwarfTestRefusal *refusal = data;
  g_auto (GStrv) lines = g_strsplit (refusal->program, "|", -1);
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new (refusal->program);
  recorder->job.dialect = refusal->dialect;
  swarf_test_recorder_run (recorder);
  g_assert_error (recorder->error, SWARF_ERROR, SWARF_ERROR_PROGRAM);
  swarf_assert_contains (recorder->error->message, refusal->message_part);
  g_assert_cmpuint (recorder->place.line, ==, g_strv_length (lines));
  for (guint i = 0; i < recorder->ops->len; i++)
    g_assert_cmpuint (swarf_test_recorder_get_op (recorder, i)->place.line, <, recorder->place.line);
}

void swarf_test_add_runs (const SwarfTestRun *runs, gsize n_runs) {
  for (gsize i = 0; i < n_runs; i++)
    g_test_add_data_func (runs[i].path, &runs[i], test_run);
}

void swarf_test_add_refusals (const SwarfTestRefusal *refusals, gsize n_refusals) {
  for (gsize i = 0; i < n_refusals; i++)
    g_test_add_data_func (refusals[i].path, &refusals[i], test_refusal);
}
