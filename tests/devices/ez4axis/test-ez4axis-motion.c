/* Straight lines from motors that each make their own ramps, on one board and on two. */
#include <math.h>

#include "devices/ez4axis/swarf-ez4axis-trial.h"

#define AXIS_A "\n[axis.a]\n" SWARF_EZ4AXIS_ROTARY
#define AXES_ABC AXIS_A "[axis.b]\n" SWARF_EZ4AXIS_ROTARY "[axis.c]\n" SWARF_EZ4AXIS_ROTARY
#define PATH_TOLERANCE_MM 0.02

typedef struct {
  const SwarfTrial *trial;
  SwarfPoint from, to;
  double worst_mm;
} Line;

static void measure (const SwarfEmulator *emulator, gpointer data) {
  Line *line = data;
  SwarfPoint motors = swarf_trial_get_motors (line->trial);
  double along = 0.0, length2 = 0.0, miss2 = 0.0;
  for (int i = 0; i < SWARF_N_AXES; i++) {
    along += (motors.axis[i] - line->from.axis[i]) * (line->to.axis[i] - line->from.axis[i]);
    length2 += pow (line->to.axis[i] - line->from.axis[i], 2.0);
  }
  double share = CLAMP (along / length2, 0.0, 1.0);
  for (int i = 0; i < SWARF_N_AXES; i++)
    miss2 += pow (line->from.axis[i] + share * (line->to.axis[i] - line->from.axis[i]) - motors.axis[i], 2.0);
  line->worst_mm = fmax (line->worst_mm, sqrt (miss2));
}

/* The host stalls now and then, so that the motors brake and set off again at any point of the line. */
static double go_straight (SwarfTrial *trial, const SwarfPoint *to, guint n_axes, int feed, GRand *random) {
  Line line = { trial, swarf_trial_get_motors (trial), *to };
  g_autoptr (GString) text = g_string_new (NULL);
  g_string_printf (text, "G1 F%d", feed);
  for (guint i = 0; i < n_axes; i++)
    g_string_append_printf (text, " %c[%ld/200]", SWARF_AXIS_LETTERS[i], lround (to->axis[i] * 200.0));
  trial->emulator->observer = measure;
  trial->emulator->observer_data = &line;
  swarf_trial_start (trial, SWARF_REQUEST_MDI, text->str);
  for (int n_stalls = random != NULL ? 3 : 0; n_stalls > 0; n_stalls--) {
    swarf_trial_pass (trial, g_rand_int_range (random, 20, 300));
    trial->is_frozen = TRUE;
    swarf_trial_pass (trial, g_rand_int_range (random, 20, 200));
    trial->is_frozen = FALSE;
  }
  swarf_trial_finish (trial);
  trial->emulator->observer = NULL;
  SwarfPoint motors = swarf_trial_get_motors (trial);
  for (int i = 0; i < SWARF_N_AXES; i++)
    g_assert_cmpfloat_with_epsilon (motors.axis[i], to->axis[i], SWARF_TRIAL_STEP_MM);
  return line.worst_mm;
}

/* Each axis goes from one step to 4 mm, evenly in the logarithm, so most ratios are awkward for whole V and L. */
static void try_lines (const char *more, guint n_axes, int n_lines) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected (more);
  g_autoptr (GRand) random = g_rand_new_with_seed (n_axes);
  double worst_mm = 0.0;
  for (int n = 0; n < n_lines; n++) {
    SwarfPoint to = { 0 };
    for (guint i = 0; i < n_axes; i++)
      to.axis[i] = round (pow (800.0, g_rand_double (random))) / 200.0;
    to.axis[n % 2] = n % 3 == 0 ? 40.0 : to.axis[n % 2];
    int feed = (int)(200.0 * pow (20.0, g_rand_double (random)));
    worst_mm = fmax (worst_mm, go_straight (trial, &to, n_axes, feed, random));
    worst_mm = fmax (worst_mm, go_straight (trial, &(SwarfPoint){ 0 }, n_axes, 4000, NULL));
  }
  g_test_message ("At most %.4f mm off the line", worst_mm);
  g_assert_cmpfloat (worst_mm, <=, PATH_TOLERANCE_MM);
}

static void test_four_axes (void) {
  try_lines (AXIS_A, 4, 150);
  try_lines ("framing=dt" AXIS_A, 4, 30);
}

static void test_six_axes (void) {
  try_lines (AXES_ABC, 6, 30);
}

/* X at 42 steps/s leaves Z 21.5. With V21 or V22 it would be 23 steps out by the end. */
static void test_drift (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected ("");
  g_assert_cmpfloat (go_straight (trial, &(SwarfPoint){ { 10, 0, -5.125 } }, 3, 14, NULL), <=, PATH_TOLERANCE_MM);
  g_assert_cmpuint (swarf_ez4axis_trial_count_sent (trial, "an0V"), >, 5);
}

/* 50 mm at 20 mm/s and 500 mm/s² take 2.54 s if they never stop, as a held jog key would want. */
static void test_long_line (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected ("");
  g_assert_cmpfloat_with_epsilon (swarf_ez4axis_trial_type (trial, "G1 X40 Y30 F1200"), 2.54, 0.1);
  g_assert_cmpuint (swarf_ez4axis_trial_count_sent (trial, "/1R"), ==, 1);
}

static void test_interpolation (void) {
  for (guint is_on = 0; is_on < 2; is_on++) {
    g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected (is_on ? "" : "interpolation=false");
    swarf_trial_start_judged (trial, "G2 I3 F1500\nM2");
    swarf_trial_finish (trial);
    g_assert_cmpint (swarf_ez4axis_trial_count_sent (trial, "an65536") > 0, ==, is_on);
    /* Its chords, within 0.01 mm, are 39. */
    g_assert_cmpuint (swarf_ez4axis_trial_count_sent (trial, "/1R"), <, 20);
  }
}

static void test_slow_bus (void) {
  static const char program[] = "G1 X20 Y3 F1500\nG3 X26 Y9 R6\nG1 Z-2\nG0 X0 Y0\nM2";
  static const char *const buses[] = { "baud=9600", "baud=38400\nreply-delay=10", "baud=230400",
                                       "baud=9600\nframing=dt" };
  for (gsize i = 0; i < G_N_ELEMENTS (buses); i++) {
    g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected (buses[i]);
    double estimate_s = swarf_trial_estimate_s (trial, program);
    swarf_trial_start_judged (trial, program);
    double time_s = swarf_trial_finish (trial);
    g_test_message ("Estimated %.2f s, took %.2f s", estimate_s, time_s);
    g_assert_cmpfloat_with_epsilon (estimate_s, time_s, 0.05 * time_s);
  }
}

static void test_missed_start (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected (AXES_ABC);
  swarf_ez4axis_emulator_get_quirks (trial->emulator)->boards_deaf_to_bank = 2;
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G1 X20 B20 F600");
  swarf_ez4axis_trial_expect_alarm (trial, "not where it was sent");
  swarf_trial_wait_for_rest (trial, 300);
  g_assert_cmpfloat (swarf_trial_get_motors (trial).axis[SWARF_AXIS_X], <, 1.0);
}

static void test_no_bank (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected ("address=2\nsecond-address=11" AXES_ABC);
  swarf_ez4axis_trial_type (trial, "G1 X1 F600\nB2 C3\nA4");
  SwarfPoint before = swarf_trial_get_motors (trial);
  g_assert_cmpfloat (before.axis[SWARF_AXIS_C], ==, 3.0);
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G1 X5 B5");
  swarf_ez4axis_trial_expect_alarm (trial, "boards 2 and 11");
  g_assert_cmpint (swarf_trial_wait_for_rest (trial, 300), ==, 0);
  g_assert_cmpfloat (swarf_trial_get_motors (trial).axis[SWARF_AXIS_X], ==, 1.0);
}

/* At 9600 baud a card that has restarted still hears, and would make the next absolute move from zero. */
static void test_restart (void) {
  for (gint64 ms = 0; ms < 900; ms += 13) {
    g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected ("baud=9600");
    swarf_ez4axis_trial_type (trial, "G0 X5 Y5");
    swarf_trial_start_judged (trial, "G1 X6 F1200\nY6\nX20\nY30\nM2");
    swarf_trial_pass (trial, ms);
    swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_RESET);
    gint64 restart_ms = trial->now_ms;
    swarf_ez4axis_trial_expect_alarm (trial, "restarted");
    swarf_trial_pass (trial, 500);
    swarf_ez4axis_trial_reset (trial);
    swarf_trial_assert (trial, trial->judge.moved_ms <= restart_ms);
    swarf_trial_assert (trial, trial->status->machine_position.axis[SWARF_AXIS_X] >= 5.0);
  }
}

static void change_digit (SwarfWireDirection direction, GByteArray *bytes, gpointer data) {
  guint *n_left = data;
  guint8 *target = memchr (bytes->data, 'A', bytes->len);
  if (direction == SWARF_WIRE_TO_CARD && *n_left > 0 && target != NULL && target[1] == '2') {
    target[1] = '9';
    --*n_left;
  }
}

static void test_read_back (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected ("framing=dt");
  guint n_left = 2;
  trial->emulator->tap = change_digit;
  trial->emulator->tap_data = &n_left;
  swarf_trial_start_judged (trial, "G0 X1\nM2");
  swarf_trial_finish (trial);
  g_assert_cmpuint (n_left, ==, 0);

  swarf_ez4axis_trial_type (trial, "G0 X0");
  n_left = G_MAXUINT;
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G0 X1");
  swarf_ez4axis_trial_expect_alarm (trial, "lost or damaged");
  g_assert_cmpint (trial->emulator->motors.motor[0], ==, 0);
  trial->emulator->tap = NULL;
}

static void drop_run (SwarfWireDirection direction, GByteArray *bytes, gpointer data) {
  gboolean *is_due = data;
  if (*is_due && direction == SWARF_WIRE_TO_CARD && bytes->len == 4 && memcmp (bytes->data, "/1R\r", 4) == 0) {
    g_byte_array_remove_index (bytes, 2);
    *is_due = FALSE;
  }
}

/* The board answers what is left of the frame, and has no query for its outputs. */
static void test_lost_run (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected ("framing=dt");
  gboolean is_due = FALSE;
  trial->emulator->tap = drop_run;
  trial->emulator->tap_data = &is_due;
  for (int turns = 1; turns >= 0; turns--) {
    is_due = TRUE;
    swarf_trial_start (trial, SWARF_REQUEST_MDI, turns ? "M3 S1000" : "M5");
    swarf_trial_wait (trial, SWARF_STATE_IDLE);
    g_assert_false (is_due);
    g_assert_cmpint (swarf_trial_get_outputs (trial).spindle.direction != SWARF_SPINDLE_OFF, ==, turns);
  }
  trial->emulator->tap = NULL;
}

static void test_other_firmware (void) {
  for (guint is_dt = 0; is_dt < 2; is_dt++) {
    g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new (is_dt ? "framing=dt" : "");
    SwarfEz4axisQuirks *quirks = swarf_ez4axis_emulator_get_quirks (trial->emulator);
    quirks->shows_only_run = quirks->adds_trailer = TRUE;
    swarf_trial_connect (trial);
    swarf_trial_start_judged (trial, "G1 X9 Y1 F900\nM2");
    swarf_trial_finish (trial);
    g_assert_cmpint (strstr (trial->log->str, "does not read a string back") != NULL, ==, is_dt);
  }
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/ez4axis/motion/four-axes", test_four_axes);
  g_test_add_func ("/ez4axis/motion/six-axes", test_six_axes);
  g_test_add_func ("/ez4axis/motion/drift", test_drift);
  g_test_add_func ("/ez4axis/motion/long-line", test_long_line);
  g_test_add_func ("/ez4axis/motion/interpolation", test_interpolation);
  g_test_add_func ("/ez4axis/motion/slow-bus", test_slow_bus);
  g_test_add_func ("/ez4axis/motion/missed-start", test_missed_start);
  g_test_add_func ("/ez4axis/motion/no-bank", test_no_bank);
  g_test_add_func ("/ez4axis/motion/restart", test_restart);
  g_test_add_func ("/ez4axis/motion/read-back", test_read_back);
  g_test_add_func ("/ez4axis/motion/lost-run", test_lost_run);
  g_test_add_func ("/ez4axis/motion/other-firmware", test_other_firmware);
  return g_test_run ();
}
