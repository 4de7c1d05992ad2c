/* Threads and taps in step with a drifting spindle. Each is judged by the true angle of the simulator's spindle, which
 * the machine knows only by its pulses: a groove of pitch p is where the distance along it, less p times the angle, is
 * a whole number of pitches. */
#include <math.h>

#include "core/machine/swarf-lathe.h"

#define MAX_MS 100000
#define PITCH_MM 1.5
/* Three passes, 0.2 mm deeper each, from Z0 to Z-30. */
#define CYCLE "G0 X10\nZ0\nG76 P1.5 Z-30 I-1 J0.2 K0.6"
#define TAP "M3 S300\nG33.1 Z-15 K1.5"

typedef struct {
  SwarfPoint motors;
  double turns, rpm;
} Moment;

typedef struct {
  SwarfShop *shop;
  GArray *moments;
} Record;

static void record_clear (Record *self) {
  g_array_unref (self->moments);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Record, record_clear)

static Record start (SwarfShop *shop, const char *profile, const char *program) {
  if (profile != NULL)
    swarf_lathe_connect (shop, profile);
  shop->dialect = strstr (program, "G84") != NULL ? SWARF_DIALECT_EDING : SWARF_DIALECT_LINUXCNC;
  swarf_shop_start (shop, SWARF_REQUEST_RUN, program);
  return (Record){ shop, g_array_new (FALSE, FALSE, sizeof (Moment)) };
}

static Moment tick (Record *self) {
  const SwarfSimSpindle *spindle = swarf_lathe_get_spindle (self->shop);
  swarf_shop_pass (self->shop, 0.001);
  Moment moment = { swarf_shop_get_motors (self->shop), spindle->turns, spindle->rpm };
  g_array_append_val (self->moments, moment);
  if (self->moments->len > MAX_MS)
    g_error ("It does not end. The log: %s", self->shop->log->str);
  return moment;
}

static void go_down_to (Record *self, double z_mm) {
  while (tick (self).motors.axis[SWARF_AXIS_Z] > z_mm)
    continue;
}

static void wait_until_still (Record *self) {
  do
    tick (self);
  while (self->shop->status->state == SWARF_STATE_RUNNING ||
         (self->shop->status->state == SWARF_STATE_HOLDING && !self->shop->status->is_lent));
}

static void finish (Record *self) {
  wait_until_still (self);
  g_assert_cmpstr (self->shop->log->str, ==, "");
  g_assert_cmpint (self->shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
}

static double get_z (const Record *self, guint index) {
  return g_array_index (self->moments, Moment, index).motors.axis[SWARF_AXIS_Z];
}

/* The worst distance from the groove that starts at Z0 on a whole turn, wherever the tool is below that X and between
 * two heights. `hand` is -1 for a spindle that turns anticlockwise. */
static double get_error_mm (const Record *self, double hand, double max_x_mm, double top_mm, double bottom_mm) {
  double worst_mm = 0.0;
  guint n_judged = 0;
  for (guint i = 0; i < self->moments->len; i++) {
    const Moment *moment = &g_array_index (self->moments, Moment, i);
    if (moment->motors.axis[SWARF_AXIS_X] > max_x_mm || get_z (self, i) > top_mm || get_z (self, i) < bottom_mm)
      continue;
    worst_mm = fmax (worst_mm, fabs (remainder (-get_z (self, i) - hand * PITCH_MM * moment->turns, PITCH_MM)));
    n_judged++;
  }
  g_assert_cmpuint (n_judged, >, 100);
  g_test_message ("%.4f mm off the groove at worst", worst_mm);
  return worst_mm;
}

static double get_cycle_error_mm (const Record *self) {
  return get_error_mm (self, 1, 8.81, -3, -27);
}

static double get_lowest_z (const Record *self) {
  double z_mm = INFINITY;
  for (guint i = 0; i < self->moments->len; i++)
    z_mm = fmin (z_mm, get_z (self, i));
  return z_mm;
}

/* Over 20 ms, rounding to steps can add 2 × 0.0025 mm / (0.02 s)² = 12.5 mm/s². */
static void assert_keeps_limits (const Record *self) {
  const Moment *at = (const Moment *)self->moments->data;
  for (guint i = 40; i < self->moments->len; i++)
    for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
      double bend_mm = at[i].motors.axis[axis] - 2 * at[i - 20].motors.axis[axis] + at[i - 40].motors.axis[axis];
      g_assert_cmpfloat (fabs (bend_mm) / (0.02 * 0.02), <=,
                         self->shop->status->profile->axes[axis].max_acceleration + 12.5);
    }
}

/* Unfollowed, a drift of 4 % in 3 s at 10 turns a second is ±0.19 turns, or ±0.29 mm. */
static void test_pitch_holds (SwarfShop *shop) {
  static const struct {
    const char *profile;
    double error_mm;
  } rows[] = {
    { SWARF_LATHE SWARF_ONE_PULSE SWARF_DRIFT, 0.01 },
    { SWARF_LATHE SWARF_ONE_PULSE "sensor-pulses=8\n" SWARF_DRIFT, 0.003 },
    { SWARF_LATHE SWARF_ENCODER SWARF_DRIFT, 0.003 },
    { SWARF_LATHE "stepper-output=c\n", 0.003 },
    { SWARF_LATHE SWARF_ENCODER SWARF_DRIFT "[axis.z]\nmax-jerk=2000\n", 0.003 },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_auto (Record) record = start (shop, rows[i].profile, "M3 S600\n" CYCLE "\nG0 X10\nZ0\nX0\nM2");
    finish (&record);
    g_assert_cmpfloat (get_cycle_error_mm (&record), <, rows[i].error_mm);
    g_assert_cmpfloat (get_lowest_z (&record), ==, -30);
    assert_keeps_limits (&record);
  }
}

/* The motors are judged as each sample ends, since the simulator does not move between two. */
static void test_long_periods (SwarfShop *shop) {
  g_auto (Record) record =
      start (shop, SWARF_LATHE SWARF_ENCODER SWARF_DRIFT "[motion]\nupdate-period=0.04\n", "M3 S600\n" CYCLE "\nM2");
  finish (&record);
  for (guint i = record.moments->len - 1; i > 0; i--)
    if (get_z (&record, i) == get_z (&record, i - 1))
      g_array_index (record.moments, Moment, i).motors.axis[SWARF_AXIS_X] = INFINITY;
  g_assert_cmpfloat (get_error_mm (&record, 1, 8.81, -5, -27), <, 0.01);
}

/* A thread can be chased at another speed, and in a later job. */
static void test_other_speeds (SwarfShop *shop) {
  swarf_lathe_connect (shop, SWARF_LATHE SWARF_ENCODER SWARF_DRIFT);
  static const char *const programs[] = { "M4 S300\nG0 X10\nZ0\nX8\nG33 Z-30 K1.5\nM2",
                                          "M4 S700\nG0 X10\nZ0\nX8\nG33 Z-10 K1.5\n(msg,on)\nG61.1 Z-30 K1.5\nM2" };
  for (gsize i = 0; i < G_N_ELEMENTS (programs); i++) {
    g_auto (Record) record = start (shop, NULL, programs[i]);
    wait_until_still (&record);
    g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
    g_assert_cmpfloat (get_error_mm (&record, -1, 8.01, -3, -27), <, 0.003);
  }
  swarf_assert_contains (shop->log->str, "on");
}

/* The second line starts two thirds of the way round, so a pass of its own would miss the groove. */
static void test_never_split (SwarfShop *shop) {
  for (int is_stepping = 0; is_stepping < 2; is_stepping++) {
    swarf_lathe_connect (shop, SWARF_LATHE SWARF_ENCODER);
    swarf_shop_request (shop,
                        (SwarfRequest){ SWARF_REQUEST_OPTION, .option = { SWARF_OPTION_SINGLE_STEP, is_stepping } });
    g_auto (Record) record =
        start (shop, NULL, "M3 S600\nG33 Z-10 K1.5\no1 repeat [20000]\no1 endrepeat\nZ-30 K1.5\nG0 X10\nZ0\nX0\nM2");
    for (wait_until_still (&record); shop->status->state == SWARF_STATE_HOLDING; wait_until_still (&record))
      swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
    finish (&record);
    g_assert_cmpfloat (get_error_mm (&record, 1, 1, -3, -27), <, 0.003);
  }
}

/* Z keeps the pitch through the tapers, and X never goes deeper than the thread. */
static void test_tapers (SwarfShop *shop) {
  g_auto (Record) record = start (shop, SWARF_LATHE SWARF_ENCODER SWARF_DRIFT, "M3 S600\n" CYCLE " E3 L2\nM2");
  finish (&record);
  g_assert_cmpfloat (get_error_mm (&record, 1, 8.81, -3, -28.3), <, 0.003);
  assert_keeps_limits (&record);
  for (guint i = 0; i < record.moments->len; i++)
    g_assert_true (get_z (&record, i) == 0 || g_array_index (record.moments, Moment, i).motors.axis[0] >= 8.4 - 1e-9);
}

/* A motor that pushes its axis down stands the backlash below it. */
static void test_backlash (SwarfShop *shop) {
  g_auto (Record) record =
      start (shop, SWARF_LATHE SWARF_ENCODER SWARF_DRIFT "[axis.z]\nbacklash=0.2\n", "M3 S600\n" CYCLE "\nM2");
  finish (&record);
  assert_keeps_limits (&record);
  for (guint i = 0; i < record.moments->len; i++)
    g_array_index (record.moments, Moment, i).motors.axis[SWARF_AXIS_Z] += 0.2;
  g_assert_cmpfloat (get_cycle_error_mm (&record), <, 0.003);
}

static void test_hold_and_overrides (SwarfShop *shop) {
  g_auto (Record) record = start (shop, SWARF_LATHE SWARF_ONE_PULSE SWARF_DRIFT "[job]\nhold-stops-spindle=true\n",
                                  "M3 S600\n" CYCLE "\nM2");
  go_down_to (&record, -10);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_FEED_OVERRIDE, .factor = 0.5 });
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SPINDLE_OVERRIDE, .factor = 0.5 });
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  go_down_to (&record, -25);
  g_assert_cmpfloat_with_epsilon (tick (&record).rpm, 600, 25);
  wait_until_still (&record);
  swarf_shop_assert_at (shop, 8.8, 0, -30);
  swarf_shop_pass (shop, 2);
  g_assert_cmpfloat (tick (&record).rpm, ==, 0);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  finish (&record);
  g_assert_cmpfloat (get_cycle_error_mm (&record), <, 0.01);
}

/* Whenever the hold comes, the tool rests at an end of a pass or clear of the work, and no pass is lost. */
static void test_holds_anywhere (SwarfShop *shop) {
  g_auto (Record) record = start (shop, SWARF_LATHE SWARF_ENCODER SWARF_DRIFT, "M3 S600\n" CYCLE "\nM2");
  while (shop->status->state != SWARF_STATE_IDLE) {
    for (int ms = 0; ms < 130; ms++)
      tick (&record);
    if (shop->status->state != SWARF_STATE_RUNNING)
      continue;
    swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
    wait_until_still (&record);
    if (shop->status->state != SWARF_STATE_HOLDING)
      continue;
    /* Even a step aside and back makes the job plan afresh. */
    swarf_shop_start (shop, SWARF_REQUEST_MDI, "G4 P0");
    wait_until_still (&record);
    swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  }
  finish (&record);
  g_assert_cmpfloat (get_cycle_error_mm (&record), <, 0.003);
  guint n_passes = 0;
  for (guint i = 1; i < record.moments->len; i++)
    n_passes += get_z (&record, i - 1) > -15 && get_z (&record, i) <= -15;
  g_assert_cmpuint (n_passes, ==, 3);
  assert_keeps_limits (&record);
}

/* At 15 mm/s, the queue of 30 ms is 0.45 mm, and braking at 180 mm/s² is 0.63 mm. */
static void test_stop (SwarfShop *shop) {
  g_auto (Record) record = start (shop, SWARF_LATHE SWARF_ENCODER, "M3 S600\n" CYCLE "\nM2");
  go_down_to (&record, -10);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  wait_until_still (&record);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_STOPPED);
  g_assert_cmpfloat_with_epsilon (get_lowest_z (&record), -11.08, 0.05);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
  swarf_shop_assert_at (shop, 8.8, 0, get_lowest_z (&record));
  assert_keeps_limits (&record);
}

static void assert_alarm (Record *record, const char *cause, double above_mm) {
  wait_until_still (record);
  swarf_shop_wait (record->shop, SWARF_STATE_ALARM);
  swarf_assert_contains (record->shop->status->alarm, cause);
  g_assert_cmpfloat (get_lowest_z (record), >, above_mm);
  g_assert_cmpint (swarf_shop_get_outputs (record->shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
  assert_keeps_limits (record);
}

static void test_lost_sensor (SwarfShop *shop) {
  g_auto (Record) record = start (shop, SWARF_LATHE SWARF_ENCODER, "M3 S600\n" CYCLE "\nM2");
  go_down_to (&record, -10);
  swarf_sim_get_workshop (shop->device)->sensor_is_unplugged = TRUE;
  assert_alarm (&record, "sensor is lost", -11.2);
}

/* The spindle races by a fifth, and Z has only a fifteenth to spare. */
static void test_out_of_step (SwarfShop *shop) {
  g_auto (Record) record =
      start (shop, SWARF_LATHE SWARF_ENCODER "[axis.z]\nmax-velocity=16\n", "M3 S600\n" CYCLE "\nM2");
  go_down_to (&record, -5);
  swarf_sim_get_workshop (shop->device)->spindle_load_percent = -20;
  assert_alarm (&record, "out of step", -13);
}

static void test_door (SwarfShop *shop) {
  g_auto (Record) record =
      start (shop, SWARF_LATHE SWARF_ENCODER "[safety]\ndoor-level=high\n", "M3 S600\n" CYCLE "\nM2");
  go_down_to (&record, -10);
  swarf_sim_get_workshop (shop->device)->inputs.digital = 1 << 3;
  assert_alarm (&record, "door has opened in a thread", -11.2);
}

/* The spindle's 16.7 turns/s² set in unseen for 30 ms of queue and 20 ms of pulses, in which they come to 0.031 mm.
 * From a standstill the first pulse takes 17 ms more, which makes 0.056 mm. The drift puts the depth a little off. */
static void test_tap (SwarfShop *shop) {
  static const char *const rows[][2] = {
    { SWARF_LATHE SWARF_ENCODER SWARF_DRIFT, TAP "\nM2" },
    { SWARF_LATHE SWARF_ENCODER SWARF_DRIFT, TAP " I1.5\nZ-15 K1.5\nM2" },
    { SWARF_LATHE "stepper-output=c\n", TAP "\nM2" },
    { SWARF_LATHE SWARF_ENCODER SWARF_DRIFT, "M3 S300\nG17 G0 Z3\nG98 G84 Z-15 R0 F1.5 P0.5\nG80\nM2" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_auto (Record) record = start (shop, rows[i][0], rows[i][1]);
    go_down_to (&record, -5);
    swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
    wait_until_still (&record);
    swarf_shop_assert_at (shop, 0, 0, i == 3 ? 3 : 0);
    swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
    finish (&record);
    g_assert_cmpfloat (get_error_mm (&record, 1, 1, -2, -20), <, i == 3 ? 0.056 : 0.031);
    g_assert_cmpfloat_with_epsilon (get_lowest_z (&record), -15, 0.1);
    swarf_shop_assert_at (shop, 0, 0, i == 3 ? 3 : 0);
    assert_keeps_limits (&record);
  }
}

static void test_stop_in_tap (SwarfShop *shop) {
  g_auto (Record) record = start (shop, SWARF_LATHE SWARF_ENCODER SWARF_DRIFT, TAP "\nM2");
  go_down_to (&record, -6);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  wait_until_still (&record);
  for (int ms = 0; ms < 500; ms++)
    g_assert_cmpfloat (tick (&record).rpm, ==, 0);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_STOPPED);
  g_assert_cmpfloat (get_error_mm (&record, 1, 1, -2, -20), <, 0.031);
}

/* It takes 3 turns to stop, where the profile expects 0.75. */
static void test_tap_overruns (SwarfShop *shop) {
  g_auto (Record) record = start (shop, SWARF_LATHE SWARF_ENCODER "[simulator]\nspindle-run-up=8\n", TAP "\nM2");
  assert_alarm (&record, "did not stop in time", -17.5);
}

static void test_tap_at_end_of_travel (SwarfShop *shop) {
  g_auto (Record) record = start (shop, SWARF_LATHE SWARF_ENCODER "[axis.z]\nmin=-15\n", TAP "\nM2");
  assert_alarm (&record, "too near the end of the travel", -0.001);
}

static void ask_at_random (SwarfShop *shop, GRand *random) {
  static const SwarfRequest requests[] = {
    { SWARF_REQUEST_HOLD },
    { SWARF_REQUEST_HOLD },
    { SWARF_REQUEST_RESUME },
    { SWARF_REQUEST_RESUME },
    { SWARF_REQUEST_RESUME },
    { SWARF_REQUEST_RESUME },
    { SWARF_REQUEST_REVERSE },
    { SWARF_REQUEST_COOLANT, .coolant = { .flood = TRUE } },
    { SWARF_REQUEST_COOLANT },
    { SWARF_REQUEST_FEED_OVERRIDE, .factor = 0.0 },
    { SWARF_REQUEST_FEED_OVERRIDE, .factor = 2.0 },
    { SWARF_REQUEST_FEED_OVERRIDE, .factor = 1.0 },
    { SWARF_REQUEST_SPINDLE_OVERRIDE, .factor = 0.5 },
    { SWARF_REQUEST_OPTION, .option = { SWARF_OPTION_SINGLE_STEP, TRUE } },
    { SWARF_REQUEST_OPTION, .option = { SWARF_OPTION_SINGLE_STEP, FALSE } },
  };
  swarf_shop_request (shop, requests[g_rand_int_range (random, 0, G_N_ELEMENTS (requests))]);
}

/* Whatever the operator does short of Stop, the thread and the tap come out right. Stop never jolts the axes. */
static void test_random_requests (SwarfShop *shop) {
  for (guint32 seed = 0; seed < (g_test_slow () ? 400 : 10); seed++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);
    g_autoptr (SwarfMachine) machine = swarf_machine_new ();
    SwarfShop own = { machine, swarf_machine_get_status (machine), .log = shop->log, .motors = shop->motors };
    g_auto (Record) record = start (&own, SWARF_LATHE SWARF_ENCODER SWARF_DRIFT "[job]\nhold-stops-spindle=true\n",
                                    TAP "\nS600\n" CYCLE " E2 L2\nG0 X10\nZ0\nM2");
    guint stop_ms = seed % 2 == 0 ? G_MAXUINT : (guint)g_rand_int_range (random, 1, 15000);
    for (guint ms = 0; own.status->state != SWARF_STATE_IDLE; ms++, tick (&record))
      if (ms == stop_ms)
        swarf_shop_ask (&own, SWARF_REQUEST_STOP);
      else if (ms < 20000 && g_rand_int_range (random, 0, 100) == 0)
        ask_at_random (&own, random);
      else if (ms == 20000)
        swarf_shop_request (&own, (SwarfRequest){ SWARF_REQUEST_FEED_OVERRIDE, .factor = 1.0 });
      else if (ms > 20000 && ms % 100 == 0 && own.status->state == SWARF_STATE_HOLDING)
        swarf_shop_ask (&own, SWARF_REQUEST_RESUME);
    assert_keeps_limits (&record);
    g_assert_cmpint (own.status->outcome, !=, SWARF_OUTCOME_FAILED);
    if (stop_ms == G_MAXUINT)
      g_assert_cmpfloat (get_cycle_error_mm (&record), <, 0.031);
    g_array_set_size (shop->motors, 0);
    g_string_truncate (shop->log, 0);
  }
}

static void test_refusals (SwarfShop *shop) {
  static const char *const rows[][3] = {
    { SWARF_LATHE SWARF_DRIFT, "M3 S600\nG0 X1\nG33 Z-5 K1\nM2", "cannot keep a move in step with the spindle" },
    { SWARF_LATHE SWARF_ONE_PULSE, "G0 X1\n" TAP "\nM2", "needs an encoder" },
    /* 2000 rpm in 0.63 s is 79 mm/s² at this pitch, of the 80 that a tap may ask. */
    { SWARF_LATHE SWARF_ENCODER "ramp-down-time=0.5\n", "G0 X1\n" TAP "\nM2", "ramp times of at least 0.63 s" },
    /* From 600 rpm, it stops in 0.6 s and 3 turns. */
    { SWARF_LATHE SWARF_ENCODER, "G0 X1\nM3 S700\nG33.1 Z-3 K1\nM2", "from more than 600 rpm" },
    { SWARF_LATHE SWARF_ENCODER "[axis.z]\nmax-velocity=21\n", "G0 X1\nM3 S1250\nG33 Z-5 K1\nM2", "most is 1200 rpm" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    swarf_lathe_connect (shop, rows[i][0]);
    swarf_shop_fail (shop, rows[i][1], rows[i][2]);
    swarf_shop_assert_at (shop, 0, 0, 0);
  }
}

static const SwarfShopCase cases[] = {
  { "pitch-holds", test_pitch_holds, "" },
  { "long-periods", test_long_periods, "" },
  { "other-speeds", test_other_speeds, "" },
  { "never-split", test_never_split, "" },
  { "tapers", test_tapers, "" },
  { "backlash", test_backlash, "" },
  { "hold-and-overrides", test_hold_and_overrides, "" },
  { "holds-anywhere", test_holds_anywhere, "" },
  { "stop", test_stop, "" },
  { "lost-sensor", test_lost_sensor, "" },
  { "out-of-step", test_out_of_step, "" },
  { "door", test_door, "" },
  { "tap", test_tap, "" },
  { "tap-stop", test_stop_in_tap, "" },
  { "tap-overruns", test_tap_overruns, "" },
  { "tap-at-end-of-travel", test_tap_at_end_of_travel, "" },
  { "random-requests", test_random_requests, "" },
  { "refusals", test_refusals, "" },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
