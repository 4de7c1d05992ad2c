/* The emergency stop, drive fault and door inputs. */
#include <math.h>

#include "core/machine/swarf-reply.h"
#include "core/machine/swarf-shop.h"

#define INPUTS "[safety]\nestop-level=high\nfault-level=high\ndoor-level=high\n"
#define BRAKES INPUTS "fault-action=brake\n"
#define SLOW INPUTS "door-open=slow\ndoor-spindle-speed=600\n[motion]\nsafe-speed-factor=0.1\n"
/* 12000 of 24000 rpm takes 1 s. */
#define RAMP "[spindle]\nramp-time=2\n"
#define JOB "M3 S12000\nM8\nG1 X100 F3000\nM2"

enum {
  ESTOP = 2,
  DOOR,
  FAULT,
  OTHER
};

static void set_input (SwarfShop *shop, guint number, gboolean is_high) {
  guint64 *levels = &swarf_shop_get_world (shop)->inputs.digital;
  *levels = (*levels & ~(1U << number)) | (guint)is_high << number;
  swarf_shop_pass (shop, 0.002);
}

static double get_rpm (const SwarfShop *shop) {
  SwarfSpindle spindle = swarf_shop_get_outputs (shop).spindle;
  return spindle.direction != SWARF_SPINDLE_OFF ? spindle.rpm : 0.0;
}

static double get_x (const SwarfShop *shop) {
  return swarf_shop_get_motors (shop).axis[SWARF_AXIS_X];
}

static double measure_speed (SwarfShop *shop) {
  swarf_shop_pass (shop, 0.3);
  double from_mm = get_x (shop);
  swarf_shop_pass (shop, 0.25);
  return fabs (get_x (shop) - from_mm) / 0.25;
}

static void assert_refused (SwarfShop *shop, SwarfRequest request, const char *reason) {
  SwarfState before = shop->status->state;
  g_string_truncate (shop->log, 0);
  swarf_shop_request (shop, request);
  swarf_shop_assert_still (shop);
  swarf_assert_contains (shop->log->str, reason);
  g_assert_cmpint (shop->status->state, ==, before);
  g_assert_cmpfloat (get_rpm (shop), ==, 0);
}

static void trip_in_job (SwarfShop *shop, guint number) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, JOB);
  swarf_shop_wait_for_x (shop, 10);
  set_input (shop, number, TRUE);
}

static void reset_after (SwarfShop *shop, guint number, const char *cause) {
  swarf_assert_contains (shop->status->alarm, cause);
  assert_refused (shop, (SwarfRequest){ SWARF_REQUEST_RESET }, cause);
  set_input (shop, number, FALSE);
  swarf_shop_assert_still (shop);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_ALARM);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

/* At 50 mm/s, two ticks are 0.1 mm. Braking at 1000 mm/s² would take 1.25 mm. */
static void assert_stops_dead (SwarfShop *shop, guint number, const char *cause) {
  trip_in_job (shop, number);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_ALARM);
  g_assert_false (swarf_shop_get_outputs (shop).coolant.flood);
  reset_after (shop, number, cause);
  g_assert_cmpfloat (get_x (shop), <, 10.2);
  g_assert_false (shop->status->position_trusted);
}

static void test_estop (SwarfShop *shop) {
  assert_stops_dead (shop, ESTOP, "emergency stop is pressed");
}

static void test_fault (SwarfShop *shop) {
  assert_stops_dead (shop, FAULT, "drive reports a fault");
}

static void test_fault_brakes (SwarfShop *shop) {
  trip_in_job (shop, FAULT);
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  reset_after (shop, FAULT, "drive reports a fault");
  g_assert_cmpfloat (get_x (shop), >, 11.25);
  g_assert_cmpfloat (get_x (shop), <, 15);
  g_assert_true (shop->status->position_trusted);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X1\nM2");
  swarf_shop_assert_at (shop, 1, 0, 0);
}

static void test_short_fault (SwarfShop *shop) {
  trip_in_job (shop, FAULT);
  set_input (shop, FAULT, FALSE);
  swarf_shop_pass (shop, 1);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_ALARM);
}

static void test_estop_outranks_fault (SwarfShop *shop) {
  set_input (shop, FAULT, TRUE);
  g_assert_true (shop->status->position_trusted);
  set_input (shop, ESTOP, TRUE);
  set_input (shop, FAULT, FALSE);
  reset_after (shop, ESTOP, "emergency stop is pressed");
  g_assert_false (shop->status->position_trusted);
}

static void test_lost_link_allows_reset (SwarfShop *shop) {
  set_input (shop, ESTOP, TRUE);
  swarf_shop_break_link (shop);
  swarf_shop_pass (shop, 0.002);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  g_assert_null (shop->status->alarm);
  swarf_shop_pass (shop, 0.002);
  swarf_assert_contains (shop->status->alarm, "emergency stop is pressed");
}

static void close_door_and_finish (SwarfShop *shop) {
  set_input (shop, DOOR, FALSE);
  swarf_shop_assert_still (shop);
  g_assert_cmpfloat (get_rpm (shop), ==, 0);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_HOLDING);
  double held_mm = get_x (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_pass (shop, 0.95);
  g_assert_cmpfloat (get_rpm (shop), ==, 12000);
  g_assert_cmpfloat (get_x (shop), ==, held_mm);
  swarf_shop_pass (shop, 0.1);
  g_assert_cmpfloat_with_epsilon (measure_speed (shop), 50, 0.1);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
  swarf_shop_assert_at (shop, 100, 0, 0);
}

static void test_door (SwarfShop *shop) {
  trip_in_job (shop, DOOR);
  g_assert_cmpfloat (get_rpm (shop), ==, 12000);
  swarf_shop_pass (shop, 0.2);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_HOLDING);
  assert_refused (shop, (SwarfRequest){ SWARF_REQUEST_RESUME }, "door is open");
  assert_refused (shop, (SwarfRequest){ SWARF_REQUEST_REVERSE }, "door is open");
  assert_refused (shop, (SwarfRequest){ SWARF_REQUEST_SPINDLE, .spindle = { SWARF_SPINDLE_CLOCKWISE, 100 } },
                  "door is open");
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_Z], ==, 0);
  close_door_and_finish (shop);
}

static void test_door_bounces (SwarfShop *shop) {
  trip_in_job (shop, DOOR);
  set_input (shop, DOOR, FALSE);
  swarf_shop_pass (shop, 0.2);
  close_door_and_finish (shop);
}

static void test_door_in_a_wait (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S12000\nM66 P5 L3 Q100\nG1 X100 F3000\nM2");
  swarf_shop_pass (shop, 1.5);
  set_input (shop, DOOR, TRUE);
  set_input (shop, OTHER, TRUE);
  assert_refused (shop, (SwarfRequest){ SWARF_REQUEST_RESUME }, "door is open");
  close_door_and_finish (shop);
}

static void test_door_on_the_way_back (SwarfShop *shop) {
  trip_in_job (shop, DOOR);
  swarf_shop_pass (shop, 0.2);
  set_input (shop, DOOR, FALSE);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_pass (shop, 0.5);
  set_input (shop, DOOR, TRUE);
  swarf_shop_pass (shop, 0.2);
  g_assert_cmpfloat (get_rpm (shop), ==, 0);
  close_door_and_finish (shop);
}

static void test_typed_line_starts_no_spindle (SwarfShop *shop) {
  trip_in_job (shop, DOOR);
  swarf_shop_pass (shop, 0.2);
  set_input (shop, DOOR, FALSE);
  swarf_shop_start (shop, SWARF_REQUEST_MDI, "G0 Z1");
  swarf_shop_pass (shop, 1);
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_Z], ==, 1);
  g_assert_cmpfloat (get_rpm (shop), ==, 0);
}

static void test_no_assumed_resume (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M0\n" JOB);
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  g_assert_true (swarf_reply_may_be_assumed (shop->status));
  set_input (shop, DOOR, TRUE);
  g_assert_false (swarf_reply_may_be_assumed (shop->status));
  set_input (shop, DOOR, FALSE);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait_for_x (shop, 10);
  set_input (shop, DOOR, TRUE);
  set_input (shop, DOOR, FALSE);
  swarf_shop_pass (shop, 0.5);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_HOLDING);
  g_assert_false (swarf_reply_may_be_assumed (shop->status));
}

static void step_x (SwarfShop *shop) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_X, 80, 100 } });
}

/* The safe speed is 0.2 of 150 mm/s. */
static void test_door_at_idle (SwarfShop *shop) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SPINDLE, .spindle = { SWARF_SPINDLE_CLOCKWISE, 900 } });
  step_x (shop);
  swarf_shop_wait_for_x (shop, 10);
  set_input (shop, DOOR, TRUE);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpfloat (get_x (shop), <, 25);
  assert_refused (shop, (SwarfRequest){ SWARF_REQUEST_RUN, .program = { swarf_source_new ("job.nc", JOB) } },
                  "door is open");
  step_x (shop);
  g_assert_cmpfloat_with_epsilon (measure_speed (shop), 30, 0.1);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  set_input (shop, DOOR, FALSE);
  step_x (shop);
  g_assert_cmpfloat_with_epsilon (measure_speed (shop), 100, 0.1);
  g_assert_cmpfloat (get_rpm (shop), ==, 0);
}

/* 0.1 of 150 mm/s, whatever the override. */
static void test_door_slows (SwarfShop *shop) {
  trip_in_job (shop, DOOR);
  swarf_shop_pass (shop, 0.2);
  swarf_shop_assert_still (shop);
  g_assert_cmpfloat (get_rpm (shop), ==, 0);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_FEED_OVERRIDE, .factor = 2 });
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  g_assert_cmpfloat_with_epsilon (measure_speed (shop), 15, 0.1);
  g_assert_cmpfloat (get_rpm (shop), ==, 600);
  set_input (shop, DOOR, FALSE);
  g_assert_cmpfloat_with_epsilon (measure_speed (shop), 15, 0.1);
  g_assert_cmpfloat (get_rpm (shop), ==, 600);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_pass (shop, 0.5);
  g_assert_cmpfloat (get_rpm (shop), ==, 600);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  g_assert_cmpfloat_with_epsilon (measure_speed (shop), 100, 0.1);
  g_assert_cmpfloat (get_rpm (shop), ==, 12000);
}

static void test_no_slow_threads (SwarfShop *shop) {
  set_input (shop, DOOR, TRUE);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S1200\nG33 X20 K1\nM2");
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  swarf_shop_pass (shop, 0.1);
  assert_refused (shop, (SwarfRequest){ SWARF_REQUEST_RESUME }, "threads cannot run slowly");
  set_input (shop, DOOR, FALSE);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  g_assert_cmpfloat_with_epsilon (measure_speed (shop), 20, 0.1);
}

static void ask_at_random (SwarfShop *shop, GRand *random) {
  static const char *const programs[] = {
    "M3 S12000\nG1 X20 F6000\nM0\nG1 X0\nM66 P5 L3 Q0.5\nT1 M6\nM4 S9000\nG4 P0.2\nG0 X30\nM2",
    "M3 S3000 G0 X10",
    "G0 X0",
  };
  static const SwarfRequest others[] = {
    { SWARF_REQUEST_RESUME },
    { SWARF_REQUEST_RESUME },
    { SWARF_REQUEST_RESUME },
    { SWARF_REQUEST_HOLD },
    { SWARF_REQUEST_REVERSE },
    { SWARF_REQUEST_PARK, .park = SWARF_PARK_G28 },
    { SWARF_REQUEST_SPINDLE, .spindle = { SWARF_SPINDLE_CLOCKWISE, 5000 } },
    { SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_X, 10, 100 } },
  };
  guint choice = (guint)g_rand_int_range (random, 0, G_N_ELEMENTS (programs) + G_N_ELEMENTS (others));
  if (g_rand_int_range (random, 0, 40) == 0)
    swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  else if (choice < G_N_ELEMENTS (programs))
    swarf_shop_start (shop, choice == 0 ? SWARF_REQUEST_RUN : SWARF_REQUEST_MDI, programs[choice]);
  else
    swarf_shop_request (shop, others[choice - G_N_ELEMENTS (programs)]);
}

/* The queue, the braking from top speed and a lift are over within this. */
#define SETTLING_MS 500

/* Whatever the door finds the machine doing, it comes to stand until it is asked for something, and while the door is
 * open it keeps to the safe speeds. */
static void test_door_at_random (SwarfShop *shop) {
  g_autoptr (GRand) random = g_rand_new_with_seed (7);
  const SwarfProfile *profile = shop->status->profile;
  double safe_rpm = profile->safety.door_rule == SWARF_DOOR_SLOWS ? profile->safety.door_rpm : 0.0;
  gboolean is_open = FALSE, was_asked = TRUE;
  int since_opening_ms = 0, n_standstills = 0;
  for (int round = 0; round < 1000; round++) {
    if (g_rand_int_range (random, 0, 4) == 0) {
      is_open = !is_open;
      set_input (shop, DOOR, is_open);
      since_opening_ms *= !is_open;
      was_asked &= !is_open;
    } else if (g_rand_boolean (random)) {
      ask_at_random (shop, random);
      was_asked = TRUE;
    }
    for (int ms = g_rand_int_range (random, 0, g_rand_boolean (random) ? 20 : 700); ms > 0; ms--) {
      double from_mm = get_x (shop);
      swarf_shop_pass (shop, 0.001);
      if (++since_opening_ms < SETTLING_MS || (was_asked && !is_open))
        continue;
      double safe_mm = 0.001 * 150 * profile->safe_speed_factor + SWARF_SHOP_STEP_MM;
      g_assert_cmpfloat (get_rpm (shop), <=, was_asked ? safe_rpm : 0.0);
      g_assert_cmpfloat (fabs (get_x (shop) - from_mm), <=, was_asked ? safe_mm + 1e-9 : 0.0);
      n_standstills += !was_asked && shop->status->state == SWARF_STATE_HOLDING;
    }
    g_array_set_size (shop->motors, 0);
    g_assert_cmpint (shop->status->state, !=, SWARF_STATE_ALARM);
  }
  g_assert_cmpint (n_standstills, >, 0);
}

#define HABITS "[job]\nlift-on-hold=2\nhold-stops-spindle=true\npark-at-end=g28\napproach-speed=20\n"

static const SwarfShopCase cases[] = {
  { "estop", test_estop, BRAKES },
  { "estop/outranks-a-fault", test_estop_outranks_fault, BRAKES },
  { "estop/lost-link", test_lost_link_allows_reset, INPUTS },
  { "fault", test_fault, INPUTS },
  { "fault/brakes", test_fault_brakes, BRAKES },
  { "fault/short", test_short_fault, BRAKES },
  { "door", test_door, INPUTS RAMP },
  { "door/no-lift", test_door, INPUTS RAMP "[job]\nlift-on-hold=5\n" },
  { "door/bounces", test_door_bounces, INPUTS RAMP },
  { "door/in-a-wait", test_door_in_a_wait, SLOW RAMP },
  { "door/on-the-way-back", test_door_on_the_way_back, INPUTS RAMP },
  { "door/typed-line", test_typed_line_starts_no_spindle, INPUTS },
  { "door/no-assumed-resume", test_no_assumed_resume, INPUTS },
  { "door/at-idle", test_door_at_idle, INPUTS },
  { "door/slows", test_door_slows, SLOW },
  { "door/random", test_door_at_random, INPUTS },
  { "door/random/habits", test_door_at_random, INPUTS HABITS RAMP },
  { "door/random/slow", test_door_at_random, SLOW RAMP },
  { "door/random/slow-habits", test_door_at_random, SLOW HABITS },
  { "door/threads", test_no_slow_threads, SLOW },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
