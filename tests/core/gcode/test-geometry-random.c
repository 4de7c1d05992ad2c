/* What must hold for any program, tried on seeded random ones that mix frames, modes and kinds of move. */
#include <string.h>

#include "core/base/swarf-number.h"
#include "core/gcode/swarf-test-recorder.h"

#define N_SEEDS 200
#define N_STEPS 30

/* "<" stands for a length, "~" for an angle, "*" for a factor and "+" for a feed. "=" repeats the last length, and "_"
 * negates it. Each step ends in G17 G90 G94 G97. */
static const char *const steps[] = {
  "G0 X< Y< Z<",
  "G91 G1 X< A~|G90",
  "G91 G1 Y< Z<|G90",
  "G53 G0 Z<",
  "G1 @< ^~",
  "G16|G1 X< Y~|G91 Y~|G90 G15",
  "G91 G2 X< I= Y= Z<|G90",
  "G3 I< J< Z< P2",
  "G50|G91 G18 G3 X< K_ Z_ Y<|G90 G17",
  "G50|G19 G91 G2 Y< R= Z=|G90 G17",
  "G10 L2 P0 X< Y< R~",
  "G10 L20 P2 X< Z<",
  "G54",
  "G55",
  "G52 X< Y<",
  "G92 X< Z<",
  "G92.1",
  "G68 X< Y< R~",
  "G68 J1 Z< R~",
  "G68 A< B< R~",
  "G69",
  "G51 P* I< J<",
  "G51 X-1 Y1",
  "G50",
  "G43.1 Z<",
  "G10 L10 P1 Z<|G43 H1",
  "G49",
  "G7 G1 X<|G8",
  "G28 X<",
  "G93 G1 X< A~ F3|G94 F+",
  "G95 S400 M3 G1 Z< F+|G94 F+",
};

static void add_value (GString *text, GRand *rand, char mark, double mm_per_unit, double *last_mm) {
  double value = 0.0;
  if (mark == '<')
    *last_mm = g_rand_double_range (rand, 1.0, 40.0) * (g_rand_boolean (rand) ? 1.0 : -1.0);
  if (mark == '~' || mark == '*')
    value = mark == '~' ? g_rand_int_range (rand, -24, 25) * 15.0 : g_rand_int_range (rand, 1, 5) / 2.0;
  else
    value = (mark == '+' ? 254.0 : mark == '_' ? -*last_mm : *last_mm) / mm_per_unit;
  g_string_append (text, swarf_number_short (value, 12).text);
}

static char *make_program (guint32 seed, gboolean inches) {
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  GString *text = g_string_new (inches ? "G20|F10" : "G21|F254");
  double last_mm = 0.0;
  for (guint i = 0; i < N_STEPS; i++) {
    g_string_append_c (text, '|');
    for (const char *c = steps[g_rand_int_range (rand, 0, G_N_ELEMENTS (steps))]; *c != '\0'; c++)
      if (strchr ("<~*=_+", *c) != NULL)
        add_value (text, rand, *c, inches ? SWARF_MM_PER_INCH : 1.0, &last_mm);
      else
        g_string_append_c (text, *c);
  }
  return g_string_free (g_string_append (text, "|M5"), FALSE);
}

static SwarfTestRecorder *run (const char *program) {
  SwarfTestRecorder *recorder = swarf_test_recorder_new (program);
  recorder->job.dialect = SWARF_DIALECT_LINUXCNC;
  swarf_test_recorder_run (recorder);
  g_assert_no_error (recorder->error);
  return recorder;
}

static void test_flatten_twice (void) {
  for (guint32 seed = 0; seed < N_SEEDS; seed++) {
    g_autofree char *program = make_program (seed, seed % 2 == 1);
    g_autoptr (SwarfTestRecorder) first = run (program);
    g_autofree char *once = swarf_test_recorder_flatten (first);
    g_autoptr (SwarfTestRecorder) second = run (once);
    g_autofree char *twice = swarf_test_recorder_flatten (second);
    g_assert_cmpstr (once, ==, twice);
  }
}

/* NULL after the last. Moves that only rounding has made are passed over. */
static const SwarfMove *next_move (const SwarfTestRecorder *recorder, guint *index) {
  while (*index < recorder->ops->len) {
    const SwarfOp *op = swarf_test_recorder_get_op (recorder, (*index)++);
    if (op->kind == SWARF_OP_MOVE && swarf_move_get_feed_length (&op->move) > 1e-7)
      return &op->move;
  }
  return NULL;
}

static void assert_same_move (const SwarfMove *a, const SwarfMove *b) {
  g_assert_nonnull (b);
  g_assert_cmpint (a->kind, ==, b->kind);
  g_assert_cmpfloat_with_epsilon (a->feed, b->feed, 1e-6);
  for (int third = 0; third <= 3; third++) {
    SwarfPoint a_point = swarf_move_get_point (a, third / 3.0);
    SwarfPoint b_point = swarf_move_get_point (b, third / 3.0);
    for (int axis = 0; axis < SWARF_N_AXES; axis++)
      g_assert_cmpfloat_with_epsilon (a_point.axis[axis], b_point.axis[axis], 1e-6);
  }
}

static void test_inches_and_millimetres (void) {
  for (guint32 seed = 0; seed < N_SEEDS; seed++) {
    g_autofree char *metric_text = make_program (seed, FALSE);
    g_autofree char *inch_text = make_program (seed, TRUE);
    g_autoptr (SwarfTestRecorder) metric = run (metric_text);
    g_autoptr (SwarfTestRecorder) inch = run (inch_text);
    guint metric_index = 0;
    guint inch_index = 0;
    for (const SwarfMove *move; (move = next_move (metric, &metric_index)) != NULL;)
      assert_same_move (move, next_move (inch, &inch_index));
    g_assert_null (next_move (inch, &inch_index));
  }
}

/* The readout and the interpreter each have their own arithmetic. */
static void test_readout (void) {
  for (guint32 seed = 0; seed < N_SEEDS; seed++) {
    g_autofree char *start = make_program (seed, FALSE);
    g_autofree char *program = g_strconcat (start, "|G0 X1 Y2 Z3 A4", NULL);
    g_autoptr (SwarfTestRecorder) recorder = run (program);
    const SwarfOp *move = swarf_test_recorder_get_op (recorder, recorder->ops->len - 2);
    const SwarfOp *state = swarf_test_recorder_get_op (recorder, recorder->ops->len - 1);
    SwarfPoint reading = swarf_work_state_to_work (state->work, &move->move.to);
    for (int axis = 0; axis <= SWARF_AXIS_A; axis++)
      g_assert_cmpfloat_with_epsilon (reading.axis[axis], 1.0 + axis, 1e-8);
  }
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/random/flatten-twice", test_flatten_twice);
  g_test_add_func ("/random/inches-and-millimetres", test_inches_and_millimetres);
  g_test_add_func ("/random/readout", test_readout);
  return g_test_run ();
}
