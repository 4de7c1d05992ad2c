/* What the interpreter promises to the stages after it, and what a job's settings change. */
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-test-recorder.h"
#include "support/swarf-test-support.h"

static void assert_runs_as (SwarfTestRecorder *recorder, const char *expected) {
  swarf_test_recorder_run (recorder);
  g_assert_no_error (recorder->error);
  g_autofree char *description = swarf_test_recorder_describe (recorder);
  g_assert_cmpstr (description, ==, expected);
}

static const SwarfOp *get_last_state (const SwarfTestRecorder *recorder) {
  const SwarfOp *op = swarf_test_recorder_get_op (recorder, recorder->ops->len - 1);
  g_assert_cmpint (op->kind, ==, SWARF_OP_STATE);
  return op;
}

static void test_cut_short (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("M3 S9 M8");
  recorder->job.is_mdi = FALSE;
  assert_runs_as (recorder, "spindle cw 9|coolant flood|"
                            "warning: The program has no end (M2 or M30), so the file may have been cut short|"
                            "spindle off 9|coolant");
  g_assert_cmpint (get_last_state (recorder)->modes.spindle.direction, ==, SWARF_SPINDLE_OFF);
}

static void test_percent_ends_a_job (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("%|M3 S9|%");
  recorder->job.is_mdi = FALSE;
  assert_runs_as (recorder, "spindle cw 9|spindle off 9");
}

static void test_end_resets_modes (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("G18 G20 G91 G55 M49 G43 H1 G92 X1|F9|M30");
  assert_runs_as (recorder, "");
  const SwarfOp *state = get_last_state (recorder);
  g_assert_cmpint (state->modes.plane, ==, SWARF_PLANE_XY);
  g_assert_false (state->modes.incremental);
  g_assert_false (state->modes.ignores_override);
  g_assert_cmpfloat (state->modes.feed_word, ==, 0.0);
  g_assert_cmpuint (state->work->active_system, ==, 0);
  g_assert_true (state->modes.inches);
  g_assert_true (state->work->g92_applied);
  g_assert_cmpfloat (state->work->tool_offset.axis[SWARF_AXIS_Z], ==, 10.0);
}

static void test_typed_lines_share_modes (void) {
  g_autoptr (SwarfTestRecorder) first = swarf_test_recorder_new ("G20 G91 T1 M3 S9|G1 F2");
  assert_runs_as (first, "spindle cw 9");
  g_autoptr (SwarfTestRecorder) second = swarf_test_recorder_new ("M3 X1|M6");
  second->job.modes = get_last_state (first)->modes;
  second->job.start.axis[SWARF_AXIS_X] = 100.0;
  assert_runs_as (second, "feed X125.4 F50.8|spindle off 9|tool 1");
}

static void test_state_goes_before_the_move (void) {
  static const struct {
    SwarfOpKind kind;
    guint line;
  } expected[] = { { SWARF_OP_STATE, 1 }, { SWARF_OP_MOVE, 1 },        { SWARF_OP_MOVE, 3 },  { SWARF_OP_STATE, 4 },
                   { SWARF_OP_STATE, 5 }, { SWARF_OP_TOOL_CHANGE, 5 }, { SWARF_OP_STATE, 5 }, { SWARF_OP_STATE, 5 } };
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("G55 G91 X1||G55 G91 G1 X1 F9 S9|G92 X0|T1 M6");
  swarf_test_recorder_run (recorder);
  g_assert_cmpuint (recorder->ops->len, ==, G_N_ELEMENTS (expected));
  for (guint i = 0; i < G_N_ELEMENTS (expected); i++) {
    const SwarfOp *op = swarf_test_recorder_get_op (recorder, i);
    g_assert_cmpint (op->kind, ==, expected[i].kind);
    g_assert_cmpuint (op->place.line, ==, expected[i].line);
    g_assert_cmpuint (op->block, >=, op->place.line);
  }

  /* Each state is as it was then, and the job's own is untouched. */
  g_assert_cmpuint (swarf_test_recorder_get_op (recorder, 0)->work->active_system, ==, 1);
  g_assert_false (swarf_test_recorder_get_op (recorder, 0)->work->g92_applied);
  g_assert_cmpuint (swarf_test_recorder_get_op (recorder, 4)->work->tool_in_spindle, ==, 0);
  g_assert_cmpuint (swarf_test_recorder_get_op (recorder, 6)->work->tool_in_spindle, ==, 1);
  g_assert_cmpuint (recorder->job.work->active_system, ==, 0);
}

static void test_block_delete (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("X1| /X2 (MSG, no)|X3");
  recorder->job.block_delete = TRUE;
  assert_runs_as (recorder, "rapid X1|rapid X3");
}

static void test_linuxcnc_feed_beside_units (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("G20 F6|G1 X1");
  recorder->job.dialect = SWARF_DIALECT_LINUXCNC;
  assert_runs_as (recorder, "warning: As in LinuxCNC, F6 is read in the units from before G20. "
                            "Put it on the next line|feed X25.4 F6");
}

static void test_no_tool_is_measured (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("G43.1 Z7|G43 H9 Z1");
  recorder->job.work->tools.n_tools = 0;
  assert_runs_as (recorder, "warning: Tool 9 is not in the tool table, so G43 takes its length as 0|rapid Z1");
}

static void test_six_axes (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("G20 X1 Y2 Z3 A4 B5 C6");
  recorder->job.profile->axes[SWARF_AXIS_B].enabled = recorder->job.profile->axes[SWARF_AXIS_C].enabled = TRUE;
  assert_runs_as (recorder, "rapid X25.4 Y50.8 Z76.2 A4 B5 C6");
}

static void test_machine_without_y (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("G28|G18 G2 I1 F9|G17 G2 I1");
  recorder->job.profile->axes[SWARF_AXIS_Y].enabled = FALSE;
  recorder->job.work->g28_position.axis[SWARF_AXIS_Y] = 5.0;
  swarf_test_recorder_run (recorder);
  g_assert_error (recorder->error, SWARF_ERROR, SWARF_ERROR_PROGRAM);
  swarf_assert_contains (recorder->error->message, "needs the Y axis");
  g_assert_cmpuint (recorder->place.line, ==, 3);
}

static void test_long_cycle_comes_in_parts (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("G81 Z-1 R0 L500 F9 M2");
  g_autoptr (SwarfInterp) interp = swarf_interp_new (&recorder->job, &recorder->sink);
  for (SwarfStep step = SWARF_STEP_MORE; step != SWARF_STEP_DONE;) {
    guint n_before = recorder->ops->len;
    step = swarf_interp_step (interp, &recorder->error);
    g_assert_no_error (recorder->error);
    g_assert_cmpuint (recorder->ops->len - n_before, <=, 100);
  }
  g_assert_cmpuint (recorder->ops->len, ==, 2 * 500 + 1);
}

static gboolean refuse_moves (SwarfSink *sink, const SwarfOp *op, GError **error) {
  return op->kind != SWARF_OP_MOVE || swarf_fail (error, SWARF_ERROR_REFUSED, "no moves");
}

static void test_sink_fails (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("G21|(MSG, a) G55 X1 M2");
  recorder->sink.push = refuse_moves;
  swarf_test_recorder_run (recorder);
  g_assert_error (recorder->error, SWARF_ERROR, SWARF_ERROR_REFUSED);
  g_assert_cmpuint (recorder->place.line, ==, 2);
}

static void test_dialect (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("");
  g_autoptr (SwarfInterp) found = swarf_interp_new (&recorder->job, &recorder->sink);
  g_assert_cmpint (swarf_interp_get_dialect (found), ==, SWARF_DIALECT_LINUXCNC);
  recorder->job.dialect = SWARF_DIALECT_MACH3;
  g_autoptr (SwarfInterp) forced = swarf_interp_new (&recorder->job, &recorder->sink);
  g_assert_cmpint (swarf_interp_get_dialect (forced), ==, SWARF_DIALECT_MACH3);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/interp/cut-short", test_cut_short);
  g_test_add_func ("/interp/percent-ends-a-job", test_percent_ends_a_job);
  g_test_add_func ("/interp/end-resets-modes", test_end_resets_modes);
  g_test_add_func ("/interp/typed-lines-share-modes", test_typed_lines_share_modes);
  g_test_add_func ("/interp/state-goes-before-the-move", test_state_goes_before_the_move);
  g_test_add_func ("/interp/block-delete", test_block_delete);
  g_test_add_func ("/interp/linuxcnc-feed-beside-units", test_linuxcnc_feed_beside_units);
  g_test_add_func ("/interp/no-tool-is-measured", test_no_tool_is_measured);
  g_test_add_func ("/interp/six-axes", test_six_axes);
  g_test_add_func ("/interp/machine-without-y", test_machine_without_y);
  g_test_add_func ("/interp/long-cycle-comes-in-parts", test_long_cycle_comes_in_parts);
  g_test_add_func ("/interp/sink-fails", test_sink_fails);
  g_test_add_func ("/interp/dialect", test_dialect);
  return g_test_run ();
}
