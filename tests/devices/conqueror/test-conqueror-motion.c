/* The Conqueror driver against its emulator, when nothing goes wrong. */
#include <math.h>

#include "core/base/swarf-error.h"
#include "devices/conqueror/swarf-conqueror-emulator.h"
#include "devices/conqueror/swarf-testbed.h"
#include "devices/swarf-devices.h"
#include "support/swarf-test-support.h"

#define AT(...) ((SwarfPoint){ { __VA_ARGS__ } })
#define ODD_MACHINE                                                                                                    \
  "[axis.x]\nsteps-per-unit=53.3333\nreversed=true\nmax-acceleration=200\n[axis.y]\nsteps-per-unit=1259.84\n"          \
  "[axis.z]\nmax-velocity=10\nmax-acceleration=50\n[axis.a]\nenabled=true\n"

static const SwarfOutputs cutting = { { SWARF_SPINDLE_ANTICLOCKWISE, 9000.0 }, { .flood = TRUE } };

static double get_x_mm (const SwarfTestbed *bed) {
  return swarf_testbed_get_motors_mm (bed).axis[SWARF_AXIS_X];
}

static double measure_x_speed_mm_s (SwarfTestbed *bed) {
  double before_mm = get_x_mm (bed);
  swarf_testbed_pass (bed, 1.0);
  return get_x_mm (bed) - before_mm;
}

static void add_circle (SwarfTestbed *bed, double radius_mm, guint n_chords, double rise_mm, double speed_mm_s) {
  for (guint i = 1; i <= n_chords; i++) {
    double share = (double)i / n_chords, angle = 2.0 * G_PI * share;
    swarf_testbed_add_move (bed, AT (radius_mm * (cos (angle) - 1.0), radius_mm * sin (angle), rise_mm * share),
                            speed_mm_s);
  }
}

static void test_connects (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (NULL);
  g_assert_cmpuint (bed->device->class->get_room (bed->device), ==, 0);
  g_assert_cmpfloat (swarf_testbed_connect (bed), <, 0.2);
  g_assert_cmpstr (bed->device->status.identity, ==, "M641 emulated");
  g_assert_cmpuint (bed->device->status.notices.length, ==, 0);
  swarf_testbed_pass (bed, 3.0);
  g_assert_cmpint (bed->moved_us, ==, 0);
  g_assert_true (bed->device->status.at_rest);
  swarf_testbed_assert_no_violations (bed);
}

static void test_takes_over_busy_card (void) {
  static const char left_behind[] = "EC\rM3 S1000\rM8\rG1 X-100 F600\rG1 Y";
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (NULL);
  swarf_emulator_write (bed->emulator, left_behind, strlen (left_behind));
  swarf_testbed_freeze (bed, 1.0);
  swarf_testbed_connect (bed);
  g_assert_cmpfloat_with_epsilon (get_x_mm (bed), -10.0, 0.2);
  g_assert_cmpint (bed->device->status.position.motor[0], ==, bed->emulator->motors.motor[0]);
  g_assert_cmpint (bed->emulator->outputs.spindle.direction, ==, SWARF_SPINDLE_OFF);
  g_assert_false (bed->emulator->outputs.coolant.flood);
  swarf_testbed_assert_no_violations (bed);
}

/* The card's feed is that of the longest axis, so a driver that sent the path's would take 4 s here, not 5. */
static void test_diagonal_feed (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  swarf_testbed_add_move (bed, AT (-60.0, 80.0), 20.0);
  g_assert_cmpfloat_with_epsilon (swarf_testbed_finish (bed), 5.0, 0.06);
}

/* 600 mm at 150 mm/s, and v / a for the ramps. */
static void test_top_speed (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  swarf_testbed_add_move (bed, AT (600.0), 1000.0);
  g_assert_cmpfloat_with_epsilon (swarf_testbed_finish (bed), 4.15, 0.05);
}

typedef struct {
  const char *path;
  double radius_mm;
  guint n_chords;
  double speed_mm_s;
  double max_slowdown; /* Against the whole circle at that speed. */
} CircleCase;

static const CircleCase circle_cases[] = {
  { "/conqueror/motion/circle/large", 50.0, 158, 25.0, 1.05 },
  { "/conqueror/motion/circle/small", 3.0, 39, 10.0, 1.15 },
  { "/conqueror/motion/circle/tiny-chords", 20.0, 2500, 20.0, 1.25 },
};

static void test_circle (gconstpointer data) {
  const CircleCase *c = data;
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  add_circle (bed, c->radius_mm, c->n_chords, 0.0, c->speed_mm_s);
  double slowdown = swarf_testbed_finish (bed) / (2.0 * G_PI * c->radius_mm / c->speed_mm_s);
  g_test_message ("slowdown %.3f", slowdown);
  g_assert_cmpfloat (slowdown, >, 0.99);
  g_assert_cmpfloat (slowdown, <, c->max_slowdown);
}

static void test_stops_where_told (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  swarf_testbed_add_move (bed, AT (10.0), 50.0)->stops = TRUE;
  swarf_testbed_add_move (bed, AT (20.0), 50.0);
  while (get_x_mm (bed) < 10.0)
    swarf_testbed_step (bed);
  swarf_testbed_pass (bed, 0.002);
  g_assert_cmpfloat (get_x_mm (bed), ==, 10.0);
  swarf_testbed_finish (bed);
}

/* Moves that are short enough to merge, in one line, at two feeds. */
static void test_merging_keeps_feeds (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  for (guint i = 1; i <= 1000; i++)
    swarf_testbed_add_move (bed, AT (0.05 * i), i <= 800 ? 20.0 : 5.0);
  while (get_x_mm (bed) < 40.01)
    swarf_testbed_step (bed);
  g_assert_cmpfloat_with_epsilon ((double)bed->now_us / G_USEC_PER_SEC, 2.1, 0.15);
  g_assert_cmpfloat_with_epsilon (measure_x_speed_mm_s (bed), 5.0, 0.05);
  swarf_testbed_finish (bed);
}

static void test_tags_follow_motors (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  for (guint i = 1; i <= 100; i++)
    swarf_testbed_add_move (bed, AT (0.25 * i), 10.0);
  do {
    swarf_testbed_step (bed);
    double finished_mm = 0.25 * (double)bed->device->status.finished_tag;
    g_assert_cmpfloat (finished_mm, <=, get_x_mm (bed));
    g_assert_cmpfloat (finished_mm, >=, get_x_mm (bed) - 1.0);
  } while (!bed->device->status.at_rest);
  swarf_testbed_finish (bed);
}

typedef struct {
  const char *path;
  const char *profile;
  gint64 poll_period_us;
  guint queue_length;
} RandomCase;

static const RandomCase random_cases[] = {
  { "/conqueror/motion/random/plain", NULL, 1000, 1 },
  { "/conqueror/motion/random/deep-queue", NULL, 1000, 16 },
  { "/conqueror/motion/random/slow-adapter", NULL, 16000, 1 },
  { "/conqueror/motion/random/odd-machine", ODD_MACHINE, 2000, 2 },
  { "/conqueror/motion/random/unchecked", "[conqueror]\ncheck-echo=false\nbinary-status=false\n", 1000, 1 },
  { "/conqueror/motion/random/m100", ODD_MACHINE "[conqueror]\nmodel=m100\n", 1000, 1 },
  { "/conqueror/motion/random/m401", "[conqueror]\nmodel=m401\nencoders=true\n", 1000, 1 },
  { "/conqueror/motion/random/m401-mm", "[conqueror]\nmodel=m401-mm\n", 1000, 1 },
  { "/conqueror/motion/random/six-axes", ODD_MACHINE "[axis.b]\nenabled=true\n[axis.c]\nenabled=true\n", 1000, 1 },
};

/* Smooth stretches and sharp corners, with moves from one step to 10 mm long. */
static void add_random_path (SwarfTestbed *bed, GRand *rand, guint n_moves) {
  SwarfPoint point = swarf_testbed_get_motors_mm (bed);
  double direction[SWARF_N_AXES] = { 0 }, length_mm = 1.0, speed_mm_s = 20.0;
  for (guint i = 0; i < n_moves; i++) {
    gboolean is_corner = i == 0 || g_rand_int_range (rand, 0, 20) == 0;
    if (is_corner) {
      length_mm = pow (10.0, g_rand_double_range (rand, -2.6, 1.0));
      speed_mm_s = g_rand_double_range (rand, 5.0, 200.0);
    }
    for (guint axis = 0; axis < SWARF_N_AXES; axis++) {
      double turn = g_rand_double_range (rand, -1.0, 1.0);
      direction[axis] = is_corner ? turn * g_rand_int_range (rand, 0, 2) : direction[axis] + 0.03 * turn;
      if (bed->profile->axes[axis].enabled)
        point.axis[axis] = CLAMP (point.axis[axis] + length_mm * direction[axis], -150.0, 150.0);
    }
    swarf_testbed_add_move (bed, point, speed_mm_s);
  }
}

static void disturb (SwarfTestbed *bed, GRand *rand) {
  SwarfDevice *device = bed->device;
  gint32 choice = g_rand_int_range (rand, 0, 3);
  if (choice == 0) {
    device->class->set_overrides (device, g_rand_double_range (rand, 0.3, 2.0), 1.0);
  } else if (choice == 1) {
    swarf_testbed_freeze (bed, g_rand_double_range (rand, 0.0, 0.15));
  } else {
    device->class->set_hold (device, TRUE);
    swarf_testbed_pass (bed, g_rand_double_range (rand, 0.0, 0.15));
    device->class->set_hold (device, FALSE);
  }
}

static void test_random (gconstpointer data) {
  const RandomCase *c = data;
  for (guint32 seed = 0; seed < (g_test_thorough () ? 200 : 2); seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (c->profile);
    bed->poll_period_us = c->poll_period_us;
    swarf_conqueror_emulator_get_firmware (bed->emulator)->queue_length = c->queue_length;
    add_random_path (bed, rand, 500);
    for (guint i = 0; i < 50; i++) {
      swarf_testbed_pass (bed, g_rand_double_range (rand, 0.0, 0.8));
      disturb (bed, rand);
    }
    swarf_testbed_finish (bed);
  }
}

static void test_estimate (gconstpointer data) {
  const RandomCase *c = data;
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (c->profile);
  add_random_path (bed, rand, 300);
  SwarfCardTimer *timer = bed->device->info.model->new_timer (bed->profile, &bed->start);
  for (guint i = 0; i < bed->moves->len; i++)
    timer->add (timer, &g_array_index (bed->moves, SwarfCardMove, i));
  double ratio = timer->finish (timer) / swarf_testbed_finish (bed);
  g_test_message ("the estimate is %.3f of the time", ratio);
  g_assert_cmpfloat_with_epsilon (ratio, 1.0, 0.05);
}

typedef struct {
  const char *path;
  double speed_mm_s;
  double max_overrun_mm, max_delay_s; /* As docs/cards/conqueror.md gives them. */
} StopCase;

static const StopCase stop_cases[] = {
  { "/conqueror/motion/stop/crawling", 0.1, 0.02, 0.12 },
  { "/conqueror/motion/stop/10-mm-s", 10.0, 1.0, 0.12 },
  { "/conqueror/motion/stop/50-mm-s", 50.0, 6.0, 0.16 },
  { "/conqueror/motion/stop/150-mm-s", 150.0, 32.0, 0.30 },
};

static void end_jog (SwarfTestbed *bed, gboolean host_dies) {
  if (host_dies)
    swarf_testbed_freeze (bed, 2.0);
  bed->device->class->set_hold (bed->device, TRUE);
  swarf_testbed_wait_for_rest (bed);
  bed->device->class->drop_moves (bed->device);
}

/* Jogs that end at many moments, by a released key and by a host that dies. */
static void test_stop (gconstpointer data) {
  const StopCase *c = data;
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  double worst_mm = 0.0, worst_s = 0.0;
  for (guint i = 0; i < 40; i++) {
    swarf_testbed_add_move (bed, AT (i % 4 < 2 ? 1000.0 : -1000.0), c->speed_mm_s);
    swarf_testbed_pass (bed, 0.4 + 0.0037 * i);
    double released_mm = get_x_mm (bed);
    gint64 released_us = bed->now_us;
    end_jog (bed, i % 2 == 1);
    swarf_testbed_pass (bed, 0.05);
    worst_mm = fmax (worst_mm, fabs (get_x_mm (bed) - released_mm));
    worst_s = fmax (worst_s, (double)(bed->moved_us - released_us) / G_USEC_PER_SEC);
    g_assert_cmpint (bed->device->status.position.motor[0], ==, bed->emulator->motors.motor[0]);
    swarf_testbed_begin_path (bed);
  }
  g_test_message ("runs on for %.3f mm and %.3f s", worst_mm, worst_s);
  g_assert_cmpfloat (worst_mm, <=, c->max_overrun_mm);
  g_assert_cmpfloat (worst_s, <=, c->max_delay_s);
  swarf_testbed_add_move (bed, AT (1.0, 1.0), 100.0);
  swarf_testbed_finish (bed);
}

static void test_hold_and_resume (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  add_circle (bed, 30.0, 120, -2.0, 40.0);
  swarf_testbed_pass (bed, 1.0);
  bed->device->class->set_hold (bed->device, TRUE);
  g_assert_cmpfloat (swarf_testbed_wait_for_rest (bed), <, 0.2);
  gint64 held_us = bed->now_us;
  swarf_testbed_switch (bed, &cutting);
  swarf_testbed_pass (bed, 2.0);
  g_assert_cmpint (bed->moved_us, <, held_us);
  bed->device->class->set_hold (bed->device, FALSE);
  swarf_testbed_finish (bed);
}

typedef struct {
  const char *path;
  SwarfMoveKind kind;
  gboolean ignores_override;
  double feed_factor, rapid_factor, expected_mm_s; /* Of a move at 100 mm/s. */
} OverrideCase;

static const OverrideCase override_cases[] = {
  { "/conqueror/motion/override/slower", SWARF_MOVE_FEED, FALSE, 0.1, 1.0, 10.0 },
  { "/conqueror/motion/override/faster", SWARF_MOVE_FEED, FALSE, 1.2, 0.5, 120.0 },
  { "/conqueror/motion/override/capped", SWARF_MOVE_FEED, FALSE, 2.0, 1.0, 150.0 },
  { "/conqueror/motion/override/rapid", SWARF_MOVE_RAPID, FALSE, 0.1, 0.5, 50.0 },
  { "/conqueror/motion/override/ignored", SWARF_MOVE_FEED, TRUE, 0.1, 0.1, 100.0 },
};

static void test_override (gconstpointer data) {
  const OverrideCase *c = data;
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  SwarfCardMove *move = swarf_testbed_add_move (bed, AT (400.0), 100.0);
  move->kind = c->kind;
  move->ignores_override = c->ignores_override;
  swarf_testbed_pass (bed, 0.5);
  bed->device->class->set_overrides (bed->device, c->feed_factor, c->rapid_factor);
  swarf_testbed_pass (bed, 0.7);
  g_assert_cmpfloat_with_epsilon (measure_x_speed_mm_s (bed), c->expected_mm_s, 0.01 * c->expected_mm_s);
  swarf_testbed_finish (bed);
}

static void test_outputs (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  const SwarfOutputs *outputs = &bed->emulator->outputs;
  swarf_testbed_switch (bed, &cutting);
  g_assert_cmpint (outputs->spindle.direction, ==, SWARF_SPINDLE_ANTICLOCKWISE);
  g_assert_cmpfloat (outputs->spindle.rpm, ==, 9000.0);
  g_assert_true (outputs->coolant.flood);

  swarf_testbed_switch (bed, &(SwarfOutputs){ .spindle = { SWARF_SPINDLE_CLOCKWISE, 12000.0 } });
  g_assert_cmpint (outputs->spindle.direction, ==, SWARF_SPINDLE_CLOCKWISE);
  g_assert_cmpfloat (outputs->spindle.rpm, ==, 12000.0);
  g_assert_false (outputs->coolant.flood);

  swarf_testbed_switch (bed, &(SwarfOutputs){ 0 });
  g_assert_cmpint (outputs->spindle.direction, ==, SWARF_SPINDLE_OFF);
  swarf_testbed_assert_no_violations (bed);
}

static void test_abort (void) {
  for (guint i = 0; i < 40; i++) {
    g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
    swarf_testbed_switch (bed, &cutting);
    add_circle (bed, 30.0, 120, -2.0, 40.0);
    swarf_testbed_pass (bed, 0.007 * i);
    bed->device->class->abort (bed->device);
    gint64 aborted_us = bed->now_us;
    swarf_testbed_connect (bed);
    g_assert_cmpint (bed->moved_us - aborted_us, <=, 5000);
    g_assert_cmpint (bed->emulator->outputs.spindle.direction, ==, SWARF_SPINDLE_OFF);
    g_assert_false (bed->emulator->outputs.coolant.flood);
    swarf_testbed_add_move (bed, AT (1.0, 1.0), 100.0);
    swarf_testbed_finish (bed);
  }
}

typedef struct {
  const char *path, *spec, *profile, *message;
} RefusalCase;

static const RefusalCase refusal_cases[] = {
  { "/conqueror/refuses/fifth-axis", "conqueror:port", "[conqueror]\nmodel=m100\n[axis.b]\nenabled=true\n",
    "the profile has B" },
  { "/conqueror/refuses/fifth-axis-in-hex", "conqueror:port",
    "[conqueror]\nbinary-status=false\n[axis.b]\nenabled=true\n", "Binary status" },
  { "/conqueror/refuses/key-code", "conqueror:port", "[conqueror]\njog-keys=14=X+ 15=X-\n", "“15=X-”" },
  { "/conqueror/refuses/key-twice", "conqueror:port", "[conqueror]\njog-keys=1=X+ 1=Y+\n", "“1=Y+”" },
  { "/conqueror/refuses/key-axis", "conqueror:port", "[conqueror]\njog-keys=1=Q+\n", "“1=Q+”" },
  { "/conqueror/refuses/long-travel", "conqueror:port", "[axis.y]\nmax=21000\n", "the travel of Y" },
  { "/conqueror/refuses/no-port", "conqueror", NULL, "needs a port" },
  { "/conqueror/refuses/half-an-address", "conqueror:tcp://127.0.0.1", NULL, "tcp://HOST:PORT" },
};

static void test_refusal (gconstpointer data) {
  const RefusalCase *c = data;
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (c->profile);
  g_autoptr (GError) error = NULL;
  g_assert_null (swarf_devices_create (c->spec, profile, &error));
  g_assert_error (error, SWARF_ERROR, SWARF_ERROR_USAGE);
  swarf_assert_contains (error->message, c->message);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/conqueror/connect/quietly", test_connects);
  g_test_add_func ("/conqueror/connect/busy-card", test_takes_over_busy_card);
  g_test_add_func ("/conqueror/motion/diagonal-feed", test_diagonal_feed);
  g_test_add_func ("/conqueror/motion/top-speed", test_top_speed);
  g_test_add_func ("/conqueror/motion/stops-where-told", test_stops_where_told);
  g_test_add_func ("/conqueror/motion/merging-keeps-feeds", test_merging_keeps_feeds);
  g_test_add_func ("/conqueror/motion/tags-follow-motors", test_tags_follow_motors);
  g_test_add_func ("/conqueror/motion/hold-and-resume", test_hold_and_resume);
  g_test_add_func ("/conqueror/outputs", test_outputs);
  g_test_add_func ("/conqueror/abort", test_abort);
  for (gsize i = 0; i < G_N_ELEMENTS (circle_cases); i++)
    g_test_add_data_func (circle_cases[i].path, &circle_cases[i], test_circle);
  for (gsize i = 0; i < G_N_ELEMENTS (random_cases); i++) {
    g_autofree char *path = g_strconcat ("/conqueror/estimate", strrchr (random_cases[i].path, '/'), NULL);
    g_test_add_data_func (random_cases[i].path, &random_cases[i], test_random);
    if (random_cases[i].poll_period_us <= 2000) /* The estimate cannot know of a slow adapter. */
      g_test_add_data_func (path, &random_cases[i], test_estimate);
  }
  for (gsize i = 0; i < G_N_ELEMENTS (stop_cases); i++)
    g_test_add_data_func (stop_cases[i].path, &stop_cases[i], test_stop);
  for (gsize i = 0; i < G_N_ELEMENTS (override_cases); i++)
    g_test_add_data_func (override_cases[i].path, &override_cases[i], test_override);
  for (gsize i = 0; i < G_N_ELEMENTS (refusal_cases); i++)
    g_test_add_data_func (refusal_cases[i].path, &refusal_cases[i], test_refusal);
  return g_test_run ();
}
