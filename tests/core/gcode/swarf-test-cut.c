#include "core/gcode/swarf-test-cut.h"

#include "core/base/swarf-error.h"
#include "support/swarf-test-support.h"

SwarfTestRecorder *swarf_test_cut_new_recorder (const char *program, SwarfDialect dialect) {
  SwarfTestRecorder *recorder = swarf_test_recorder_new (program);
  SwarfToolTable *tools = &recorder->job.work->tools;
  recorder->job.dialect = dialect;
  for (guint number = 4; number <= 7; number++)
    swarf_tool_table_ensure (tools, number)->diameter_mm = number == 7 ? -2.0 : 2.0;
  swarf_tool_table_ensure (tools, 5)->orientation = 2;
  swarf_tool_table_ensure (tools, 6)->diameter_wear_mm = -0.2;
  return recorder;
}

void swarf_test_cut_run (SwarfTestRecorder *recorder) {
  swarf_test_recorder_run (recorder);
  g_assert_no_error (recorder->error);
  SwarfPoint position = { 0 };
  for (guint i = 0; i < recorder->ops->len; i++) {
    const SwarfOp *op = swarf_test_recorder_get_op (recorder, i);
    if (op->kind == SWARF_OP_MOVE) {
      g_assert_true (swarf_point_equal (&op->move.from, &position));
      g_assert_cmpfloat (swarf_move_get_feed_length (&op->move), >, 0.0);
      position = op->move.to;
    }
  }
}

static void test_cut (gconstpointer data) {
  const SwarfTestCut *cut = data;
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_cut_new_recorder (cut->program, cut->dialect);
  if (cut->error_line == 0) {
    swarf_test_expect (recorder, cut->expected);
    return;
  }
  swarf_test_recorder_run (recorder);
  g_assert_error (recorder->error, SWARF_ERROR, SWARF_ERROR_PROGRAM);
  swarf_assert_contains (recorder->error->message, cut->expected);
  g_assert_cmpuint (recorder->place.line, ==, cut->error_line);
  for (guint i = 0; i < recorder->ops->len; i++)
    g_assert_cmpuint (swarf_test_recorder_get_op (recorder, i)->place.line, <, cut->error_line);
}

void swarf_test_cut_add_all (const SwarfTestCut *cuts, gsize n_cuts) {
  for (gsize i = 0; i < n_cuts; i++)
    g_test_add_data_func (cuts[i].path, &cuts[i], test_cut);
}
