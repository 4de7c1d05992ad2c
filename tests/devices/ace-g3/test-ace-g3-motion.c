/* Streaming: pace, lost and doubled reports, a host that is late, and cards that differ where the manual is silent. */
#include "devices/ace-g3/swarf-ace-bench.h"

#ifdef __SANITIZE_ADDRESS__
#define STRIDE 7
#else
#define STRIDE 1
#endif

/* Fast, slow enough for dwells, and back over the same ground. */
static const char job[] = "G1 X3 Y1 F1800\nG3 X4 Y3 R2\nG1 Z-0.02 F12\nG0 X1\nX3\nM2";
static const char long_line[] = "G1 X50 Y20 F2400\nM2";

/* 0.6 mm/min at 200 steps a millimetre is a step each half second. */
static void test_slow_feed (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect (NULL);
  swarf_trial_start_judged (trial, "G1 X0.05 F0.6\nM2");
  gint64 step_ms = 0;
  for (gint64 n_steps = 1; n_steps <= 10; n_steps++) {
    while (trial->emulator->motors.motor[0] < n_steps)
      swarf_trial_wait (trial, SWARF_STATE_RUNNING);
    if (n_steps > 1)
      g_assert_cmpint (ABS (trial->now_ms - step_ms - 500), <=, 20);
    step_ms = trial->now_ms;
  }
  swarf_trial_finish (trial);
}

/* A circle of radius 20 at 10 mm/s takes 12.6 s, which is more lines than the card's ring holds. */
static void test_buffer_wraps (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect (NULL);
  swarf_ace_bench_run (trial, "G0 Y20\nM2");
  g_assert_cmpfloat_with_epsilon (swarf_ace_bench_run (trial, "G2 I20 F600\nM2"), 4 * G_PI, 0.15);
}

/* 20 mm/s for 20 ms. */
static void test_segment_time (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect ("[ace-g3]\nsegment-time=0.02\n");
  swarf_assert_contains (trial->log->str, "cut tight curves 0.043 mm short");
  swarf_trial_start_judged (trial, "G1 X50 F1200\nM2");
  swarf_trial_pass (trial, 1000);
  g_autoptr (GArray) lines = swarf_traffic_dup_lines (trial->status->traffic, 0, FALSE);
  double x_mm[2] = { 0 };
  for (guint i = 0; i < lines->len; i++) {
    const char *text = g_array_index (lines, SwarfTrafficLine, i).text;
    if (g_str_has_prefix (text, "G1X")) {
      x_mm[0] = x_mm[1];
      x_mm[1] = g_ascii_strtod (text + 3, NULL);
    }
  }
  g_assert_cmpfloat_with_epsilon (x_mm[1] - x_mm[0], 0.4, 0.006);
}

/* Lost and doubled reports */

typedef struct {
  SwarfWireDirection direction;
  gboolean doubles;
  gint64 n_to_go;
} Mishap;

static void tap (SwarfWireDirection direction, GByteArray *bytes, gpointer data) {
  Mishap *mishap = data;
  if (direction != mishap->direction || mishap->n_to_go-- != 0)
    return;
  g_autofree guint8 *copy = g_memdup2 (bytes->data, bytes->len);
  if (mishap->doubles)
    g_byte_array_append (bytes, copy, bytes->len);
  else
    g_byte_array_set_size (bytes, 0);
}

/* From the first step to the last. A line that is skipped or made twice would change it. */
static gint64 time_motion (Mishap *mishap) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_new (NULL);
  trial->emulator->tap = tap;
  trial->emulator->tap_data = mishap;
  swarf_trial_connect (trial);
  swarf_trial_start_judged (trial, "G1 X3 Y1 F1800\nG3 X4 Y3 R2\nG0 X1\nM2");
  while (trial->judge.moved_ms == 0)
    swarf_trial_wait (trial, SWARF_STATE_RUNNING);
  gint64 start_ms = trial->now_ms;
  swarf_trial_finish (trial);
  trial->emulator->tap = NULL;
  return trial->judge.moved_ms - start_ms;
}

/* Each report in turn, from the first of the handshake to the last of the job. None even needs an alarm. */
static void test_each_report (void) {
  Mishap none = { .n_to_go = -1 };
  gint64 clean_ms = time_motion (&none), n_reports = -1 - none.n_to_go;
  g_assert_cmpint (n_reports, >, 200);
  for (gint64 i = 0; i < 4 * n_reports; i += STRIDE) {
    Mishap mishap = { i % 2 == 0 ? SWARF_WIRE_TO_CARD : SWARF_WIRE_TO_HOST, i % 4 >= 2, i / 4 };
    g_assert_cmpint (ABS (time_motion (&mishap) - clean_ms), <=, 2);
  }
}

static void double_raw_move (SwarfWireDirection direction, GByteArray *bytes, gpointer data) {
  if (direction == SWARF_WIRE_TO_CARD && g_str_has_prefix ((const char *)bytes->data, data))
    tap (direction, bytes, &(Mishap){ direction, TRUE });
}

/* Unlike a line of a job, these would act again. */
static void test_doubled_commands (void) {
  for (int is_homing = 0; is_homing < 2; is_homing++) {
    g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect (NULL);
    trial->emulator->tap = double_raw_move;
    trial->emulator->tap_data = is_homing ? "G28" : "G0X1";
    if (is_homing)
      swarf_trial_ask (trial, SWARF_REQUEST_HOME);
    else
      swarf_trial_request (trial,
                           (SwarfRequest){ SWARF_REQUEST_CARD_TASK, .task = { g_strdup ("send"), g_strdup ("G0X1") } });
    swarf_ace_bench_assert_alarm (trial, "twice");
    g_assert_cmpint (trial->judge.moved_ms, ==, 0);
  }
}

/* Cards of every kind */

typedef struct {
  const char *name;
  SwarfAceG3Traits traits;
} Kind;

static const Kind kinds[] = {
  { "usual", { 8, .n_decimals = 3, .clock_factor = 1.0 } },
  { "no-motion-queue", { 1, .n_decimals = 3, .clock_factor = 1.0 } },
  { "deep-motion-queue", { SWARF_ACE_G3_MAX_MOTIONS, .n_decimals = 3, .clock_factor = 1.0 } },
  { "idles-when-empty", { 8, TRUE, .n_decimals = 3, .clock_factor = 1.0 } },
  { "idles-with-deep-queue", { SWARF_ACE_G3_MAX_MOTIONS, TRUE, .n_decimals = 3, .clock_factor = 1.0 } },
  { "truncates", { 8, .truncates = TRUE, .n_decimals = 3, .clock_factor = 1.0 } },
  { "cuts-replies", { 8, .n_decimals = 12, .clock_factor = 1.0 } },
  { "slow-clock", { 8, .n_decimals = 3, .clock_factor = 0.97 } },
  { "fast-clock", { 8, .n_decimals = 3, .clock_factor = 1.03 } },
};

static SwarfTrial *connect_kind (const Kind *kind, const char *more) {
  SwarfTrial *trial = swarf_ace_bench_new (more);
  *swarf_ace_g3_emulator_get_traits (trial->emulator) = kind->traits;
  swarf_trial_connect (trial);
  return trial;
}

static void test_jobs (gconstpointer kind) {
  g_autoptr (SwarfTrial) trial = connect_kind (kind, NULL);
  swarf_ace_bench_run (trial, job);
  swarf_ace_bench_run (trial, "M3 S100\nG0 X50 Y55 Z-29\nG2 X50 Y55 I-5 J-5 F600\nG1 X50.2 F3\nG0 X0 Y0 Z0\nM2");
  swarf_judge_follow (&trial->judge, NULL);
  swarf_trial_ask (trial, SWARF_REQUEST_HOME);
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_assert_sound (trial);
  g_assert_cmpfloat_with_epsilon (swarf_trial_get_motors (trial).axis[0], -10.0, 1e-9);
}

static SwarfState stall (SwarfTrial *trial, gint64 at_ms, gint64 for_ms) {
  swarf_trial_start_judged (trial, long_line);
  swarf_trial_pass (trial, at_ms);
  trial->is_frozen = TRUE;
  swarf_trial_pass (trial, for_ms);
  trial->is_frozen = FALSE;
  return swarf_ace_bench_wait (trial);
}

/* At any moment, the start included. */
static void test_short_stall (gconstpointer kind) {
  for (gint64 at_ms = 1; at_ms < 400; at_ms += (gint64)7 * STRIDE) {
    g_autoptr (SwarfTrial) trial = connect_kind (kind, NULL);
    swarf_trial_assert (trial, stall (trial, at_ms, 100) == SWARF_STATE_IDLE);
    swarf_trial_assert_sound (trial);
  }
}

/* Around the length of the queue, a line may be just in time or just too late. */
static void test_underrun (gconstpointer kind) {
  for (gint64 for_ms = 120; for_ms <= 180; for_ms += STRIDE) {
    g_autoptr (SwarfTrial) trial = connect_kind (kind, NULL);
    if (stall (trial, 500 + for_ms % 7, for_ms) == SWARF_STATE_IDLE) {
      swarf_trial_assert (trial, for_ms < 170);
      swarf_trial_assert_sound (trial);
      continue;
    }
    swarf_ace_bench_assert_alarm (trial, "too busy");
    swarf_trial_assert (trial, trial->judge.lurched_ms == 0 && trial->judge.strayed_ms == 0);
    swarf_trial_assert (trial, !trial->status->position_trusted);
  }
}

static void test_queue_time (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect ("[ace-g3]\nqueue-time=0.5\n");
  swarf_trial_assert (trial, stall (trial, 500, 430) == SWARF_STATE_IDLE);
  swarf_trial_assert_sound (trial);
}

/* A motor can stop dead from 1 mm/s, so the job only pauses. */
static void test_slow_underrun (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect (NULL);
  swarf_trial_start_judged (trial, "G1 X1 F60\nM2");
  swarf_trial_pass (trial, 400);
  trial->is_frozen = TRUE;
  swarf_trial_pass (trial, 1000);
  trial->is_frozen = FALSE;
  swarf_trial_finish (trial);
}

static void run_on_slow_link (const char *program, gint64 exchange_ms) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect (NULL);
  swarf_trial_start_judged (trial, program);
  while (trial->status->state == SWARF_STATE_RUNNING) {
    trial->is_frozen = trial->now_ms % exchange_ms != 0;
    swarf_trial_tick (trial);
  }
  swarf_trial_finish (trial);
}

/* No two samples of the circles can be merged. The rapids are all ramps, but straight. */
static void test_slow_link (void) {
  run_on_slow_link ("G2 I5 F2400\nG2 I5\nG2 I5\nG2 I5\nM2", 4);
  run_on_slow_link ("G61 G0 X5 Y2\nX0 Y4\nX5 Y6\nX0 Y8\nX5 Y10\nX0 Y12\nX5 Y14\nX0 Y16\nM2", 7);
}

static void test_card_that_pauses (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect (NULL);
  swarf_trial_start_judged (trial, long_line);
  swarf_trial_pass (trial, 500);
  swarf_ace_g3_emulator_get_traits (trial->emulator)->clock_factor = 0.0;
  swarf_trial_pass (trial, 100);
  swarf_ace_g3_emulator_get_traits (trial->emulator)->clock_factor = 1.0;
  swarf_ace_bench_assert_alarm (trial, "stopped the motors dead");
  swarf_trial_assert (trial, trial->judge.lurched_ms == 0);
}

/* The card's scale */

static void test_other_scale (void) {
  g_autoptr (SwarfTrial) usual = swarf_ace_bench_connect (NULL);
  double usual_s = swarf_ace_bench_run (usual, job);
  g_assert_null (strstr (usual->log->str, "steps per mm"));

  g_autoptr (SwarfTrial) trial = swarf_ace_bench_new (NULL);
  swarf_ace_bench_flash (trial, 301, 1);
  swarf_ace_bench_flash (trial, 302, 1800);
  swarf_ace_bench_flash (trial, 303, 5080);
  swarf_ace_bench_flash (trial, 304, 0.5);
  swarf_trial_connect (trial);
  g_assert_cmpfloat_with_epsilon (swarf_ace_bench_run (trial, job), usual_s, 0.005);
  swarf_assert_contains (trial->log->str, "70.8661 steps per mm for X, and the profile 200");
  g_assert_null (strstr (trial->log->str, "for Y"));
}

static void test_no_ratio (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_new (NULL);
  swarf_ace_bench_flash (trial, 303, 0);
  swarf_trial_connect (trial);
  swarf_trial_start (trial, SWARF_REQUEST_RUN, job);
  swarf_ace_bench_assert_alarm (trial, "M303");
  g_assert_cmpint (trial->judge.moved_ms, ==, 0);
}

/* 50 mm/s at 40,000 steps a millimetre would be 2 MHz, so the 50 mm take two seconds, not one. */
static void test_step_rate (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect ("[axis.x]\nsteps-per-unit=40000\n");
  gint64 start_ms = trial->now_ms;
  swarf_trial_start (trial, SWARF_REQUEST_RUN, "G0 X50\nM2");
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  g_assert_cmpint (trial->emulator->motors.motor[0], ==, 2000000);
  g_assert_cmpuint (trial->emulator->violations->len, ==, 0);
  g_assert_cmpint (ABS (trial->now_ms - start_ms - 2100), <, 100);
}

static void add_for_kinds (const char *name, GTestDataFunc test) {
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++) {
    g_autofree char *path = g_strdup_printf ("/ace-g3/motion/%s/%s", name, kinds[i].name);
    g_test_add_data_func (path, &kinds[i], test);
  }
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/ace-g3/motion/slow-feed", test_slow_feed);
  g_test_add_func ("/ace-g3/motion/buffer-wraps", test_buffer_wraps);
  g_test_add_func ("/ace-g3/motion/segment-time", test_segment_time);
  g_test_add_func ("/ace-g3/motion/each-report", test_each_report);
  g_test_add_func ("/ace-g3/motion/doubled-commands", test_doubled_commands);
  g_test_add_func ("/ace-g3/motion/queue-time", test_queue_time);
  g_test_add_func ("/ace-g3/motion/slow-underrun", test_slow_underrun);
  g_test_add_func ("/ace-g3/motion/slow-link", test_slow_link);
  g_test_add_func ("/ace-g3/motion/card-that-pauses", test_card_that_pauses);
  g_test_add_func ("/ace-g3/motion/other-scale", test_other_scale);
  g_test_add_func ("/ace-g3/motion/no-ratio", test_no_ratio);
  g_test_add_func ("/ace-g3/motion/step-rate", test_step_rate);
  add_for_kinds ("jobs", test_jobs);
  add_for_kinds ("short-stall", test_short_stall);
  add_for_kinds ("underrun", test_underrun);
  return g_test_run ();
}
