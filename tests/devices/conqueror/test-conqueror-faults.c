/* The Conqueror driver when the card or the cable fails in the middle of a cut. */
#include <math.h>

#include "devices/conqueror/swarf-conqueror-driver.h"
#include "devices/conqueror/swarf-conqueror-emulator.h"
#include "devices/conqueror/swarf-testbed.h"
#include "devices/transport/swarf-emulator-link.h"
#include "support/swarf-test-support.h"

#define N_MOMENTS 12
#define IN_HEX "[conqueror]\nbinary-status=false\n"
#define UNCHECKED "[conqueror]\ncheck-echo=false\n"

/* The reply to Ctrl-B. */
enum {
  STATE_BYTES = 34,
  X_AT = 1,
  X_DIGITS = 6,
  FLAGS_AT = 31
};

static const SwarfOutputs cutting = { { SWARF_SPINDLE_CLOCKWISE, 9000.0 }, { .flood = TRUE } };

/* Two seconds of lines, corners and a helix. */
static void begin_cut (SwarfTestbed *bed) {
  swarf_testbed_switch (bed, &cutting);
  swarf_testbed_add_move (bed, (SwarfPoint){ { 10.0, 0.0, 0.0 } }, 40.0);
  for (guint i = 0; i <= 60; i++)
    swarf_testbed_add_move (bed, (SwarfPoint){ { 10.0 * cos (0.1 * i), 10.0 * sin (0.1 * i), -1.0 - 0.02 * i } }, 40.0);
  swarf_testbed_add_move (bed, (SwarfPoint){ { 10.0, -12.0, 2.0 } }, 40.0);
}

static void assert_outputs_off (const SwarfTestbed *bed) {
  g_assert_cmpint (bed->emulator->outputs.spindle.direction, ==, SWARF_SPINDLE_OFF);
  g_assert_false (bed->emulator->outputs.coolant.flood);
}

/* Nothing may move from the fault until the next move is sent, and that must go where it should. */
static void recover (SwarfTestbed *bed) {
  gint64 moved_us = bed->moved_us;
  swarf_emulator_mend (bed->emulator);
  swarf_testbed_pass (bed, 0.3);
  g_assert_cmpint (bed->device->status.link, ==, SWARF_LINK_FAULT);
  bed->device->class->reset (bed->device);
  swarf_testbed_connect (bed);
  g_assert_cmpint (bed->moved_us, ==, moved_us);
  assert_outputs_off (bed);

  SwarfPoint to = swarf_joints_to_position (&bed->joints, &bed->start);
  gint64 before = bed->emulator->motors.motor[0];
  to.axis[0] += 1.0;
  swarf_testbed_add_move (bed, to, 50.0);
  swarf_testbed_wait_for_rest (bed);
  g_assert_cmpint (bed->emulator->motors.motor[0] - before, ==, 400);
}

typedef struct {
  const char *path, *cause;
  SwarfEmulatorFault fault;
  gboolean card_obeys; /* While the fault lasts. */
} FaultCase;

static const FaultCase fault_cases[] = {
  { "/conqueror/fault/silence", "stopped answering", SWARF_EMULATOR_SILENCE, TRUE },
  { "/conqueror/fault/delay", "stopped answering", SWARF_EMULATOR_DELAY, TRUE },
  { "/conqueror/fault/unplug", "was lost", SWARF_EMULATOR_UNPLUG, FALSE },
  { "/conqueror/fault/limit", "limit switch", SWARF_EMULATOR_LIMIT, FALSE },
  { "/conqueror/fault/emergency-stop", "emergency stop", SWARF_EMULATOR_ESTOP, FALSE },
  { "/conqueror/fault/reset", "restarted", SWARF_EMULATOR_RESET, TRUE },
};

static void test_fault (gconstpointer data) {
  const FaultCase *c = data;
  for (guint moment = 0; moment < N_MOMENTS; moment++) {
    g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
    begin_cut (bed);
    swarf_testbed_pass (bed, 0.2473 * moment);
    gint64 injected_us = bed->now_us;
    swarf_emulator_inject (bed->emulator, c->fault);
    swarf_testbed_expect_fault (bed, c->cause, 1.0);
    swarf_testbed_pass (bed, 0.5);
    g_assert_cmpint (bed->moved_us - injected_us, <, 200000);
    g_assert_false (bed->strayed);
    if (c->card_obeys)
      assert_outputs_off (bed);
    recover (bed);
    swarf_testbed_assert_no_violations (bed);
  }
}

/* The card ignores M5 while the stop is pressed, so the driver must switch off as soon as it is released. */
static void test_outputs_off_after_release (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  swarf_testbed_switch (bed, &cutting);
  swarf_emulator_inject (bed->emulator, SWARF_EMULATOR_ESTOP);
  swarf_testbed_pass (bed, 3.0);
  g_assert_false (bed->device->status.outputs_done);
  swarf_emulator_mend (bed->emulator);
  swarf_testbed_pass (bed, 0.3);
  assert_outputs_off (bed);
  g_assert_true (bed->device->status.outputs_done);
}

/* As when a program exits the moment that it sees an alarm. */
static void test_outputs_off_when_closed (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  begin_cut (bed);
  swarf_testbed_pass (bed, 0.5);
  swarf_emulator_inject (bed->emulator, SWARF_EMULATOR_SILENCE);
  swarf_testbed_expect_fault (bed, "stopped answering", 1.0);
  g_clear_pointer (&bed->device, swarf_device_free);
  swarf_testbed_freeze (bed, 0.1);
  assert_outputs_off (bed);
  swarf_testbed_assert_no_violations (bed);
}

static const FaultCase connect_cases[] = {
  { "/conqueror/connect/no-card", "Conqueror", SWARF_EMULATOR_SILENCE },
  { "/conqueror/connect/no-port", "was lost", SWARF_EMULATOR_UNPLUG },
  { "/conqueror/connect/on-limit", "limit switch", SWARF_EMULATOR_LIMIT },
  { "/conqueror/connect/emergency-stop", "emergency stop", SWARF_EMULATOR_ESTOP },
};

static void test_connect (gconstpointer data) {
  const FaultCase *c = data;
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (NULL);
  swarf_emulator_inject (bed->emulator, c->fault);
  swarf_testbed_expect_fault (bed, c->cause, 1.0);
  bed->device->class->reset (bed->device);
  swarf_testbed_expect_fault (bed, c->cause, 1.0);
  recover (bed);
}

/* A bad reply, a short silence or late replies are no reason to spoil the work. */
static void test_rides_out_hiccups (void) {
  static const SwarfEmulatorFault hiccups[] = { SWARF_EMULATOR_CORRUPT_REPLY, SWARF_EMULATOR_SILENCE,
                                                SWARF_EMULATOR_DELAY };
  for (guint moment = 0; moment < N_MOMENTS; moment++) {
    g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
    begin_cut (bed);
    for (guint i = 0; i < 9; i++) {
      swarf_testbed_pass (bed, 0.2 + 0.0013 * moment);
      swarf_emulator_inject (bed->emulator, hiccups[i % G_N_ELEMENTS (hiccups)]);
      swarf_testbed_pass (bed, 0.01 + 0.03 * moment);
      swarf_emulator_mend (bed->emulator);
    }
    swarf_testbed_finish (bed);
  }
}

static void test_frozen_host (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  begin_cut (bed);
  for (guint moment = 0; moment < N_MOMENTS; moment++) {
    swarf_testbed_pass (bed, 0.1 + 0.001 * moment);
    swarf_testbed_freeze (bed, 5.0);
  }
  swarf_testbed_finish (bed);
}

static void test_other_steps_on_card (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (NULL);
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new ("[axis.x]\nsteps-per-unit=320\n");
  swarf_device_free (bed->device);
  bed->device = swarf_conqueror_driver_new (swarf_emulator_link_new (bed->emulator), profile, NULL);
  swarf_testbed_connect (bed);
  swarf_testbed_add_move (bed, (SwarfPoint){ { 100.0 } }, 10.0);
  swarf_testbed_expect_fault (bed, "steps per millimetre", 1.0);
}

typedef struct {
  const char *path;
  const char *text, *replacement; /* In the first line that holds it. */
  const char *cause;
} LineCase;

static const LineCase line_cases[] = {
  { "/conqueror/line/garbled", "G1", "G?", "did not understand" },
  { "/conqueror/line/end-lost", "\r", "", "not carrying out" },
  { "/conqueror/line/wrong-digit", "Y0", "Y1", "not where it was sent" },
  { "/conqueror/line/wrong-output", "M8", "M9", "not switched" },
};

static void replace_once (SwarfWireDirection direction, GByteArray *bytes, gpointer data) {
  const LineCase **pending = data;
  g_autoptr (GString) text = g_string_new_len ((char *)bytes->data, bytes->len);
  if (direction == SWARF_WIRE_TO_CARD && *pending != NULL &&
      g_string_replace (text, (*pending)->text, (*pending)->replacement, 1) > 0) {
    g_byte_array_append (g_byte_array_set_size (bytes, 0), (guint8 *)text->str, (guint)text->len);
    *pending = NULL;
  }
}

static void test_line (gconstpointer data) {
  const LineCase *c = data, *pending = c;
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (UNCHECKED);
  bed->emulator->tap = replace_once;
  bed->emulator->tap_data = &pending;
  bed->device->class->set_outputs (bed->device, &cutting);
  swarf_testbed_add_move (bed, (SwarfPoint){ { 100.0 } }, 10.0);
  swarf_testbed_expect_fault (bed, c->cause, 1.0);
  swarf_testbed_pass (bed, 0.5);
  g_assert_cmpfloat (swarf_testbed_get_motors_mm (bed).axis[SWARF_AXIS_Y], <, 0.2);
  assert_outputs_off (bed);
  recover (bed);
}

/* With the echo checked, these are never run, and the work goes on. */
static const LineCase mended_cases[] = {
  { "/conqueror/echo/garbled", "G1", "G?" },
  { "/conqueror/echo/wrong-digit", "Y0", "Y1" },
  { "/conqueror/echo/rapid-for-feed", "G1", "G0" },
  { "/conqueror/echo/in-mid-run", "X5", "X7" },
  { "/conqueror/echo/wrong-speed", "S9000", "S90000" },
  { "/conqueror/echo/not-switched-on", "\x05", "" },
};

static void test_mended_line (gconstpointer data) {
  const LineCase *c = data, *pending = c;
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  bed->emulator->tap = replace_once;
  bed->emulator->tap_data = &pending;
  swarf_testbed_switch (bed, &cutting);
  swarf_testbed_add_move (bed, (SwarfPoint){ { 10.0 } }, 10.0);
  g_assert_cmpfloat (swarf_testbed_finish (bed), >, 1.0);
  g_assert_null (pending);
  g_assert_cmpint (bed->emulator->outputs.spindle.direction, ==, SWARF_SPINDLE_CLOCKWISE);
  g_assert_cmpfloat (bed->emulator->outputs.spindle.rpm, ==, 9000.0);
}

static void spoil_moves (SwarfWireDirection direction, GByteArray *bytes, gpointer data) {
  guint8 *y = memchr (bytes->data, 'Y', bytes->len);
  if (direction == SWARF_WIRE_TO_CARD && y != NULL)
    y[1] = '9';
}

static void test_bad_cable (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  bed->emulator->tap = spoil_moves;
  swarf_testbed_add_move (bed, (SwarfPoint){ { 10.0 } }, 10.0);
  swarf_testbed_expect_fault (bed, "keep reaching the card damaged", 1.0);
  g_assert_cmpint (bed->moved_us, ==, 0);
}

/* The one damage that the card acts on before its echo is seen: the minus of -0.1 has become a carriage return. */
static void test_line_cut_short (void) {
  const LineCase *pending = &(LineCase){ .text = " Y-", .replacement = " \r" };
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  bed->emulator->tap = replace_once;
  bed->emulator->tap_data = &pending;
  swarf_testbed_add_move (bed, (SwarfPoint){ { 100.0, -100.0 } }, 100.0);
  swarf_testbed_expect_fault (bed, "cut short", 0.02);
  swarf_testbed_pass (bed, 0.5);
  g_assert_false (bed->strayed);
}

/* States that the emulator has no way into, put into its replies instead. */
typedef struct {
  const char *path, *flags, *cause;
} FlagsCase;

static const FlagsCase flags_cases[] = {
  { "/conqueror/flags/stopped", "01", "has stopped" },
  { "/conqueror/flags/feedback-error", "05", "encoders" },
  { "/conqueror/flags/unlisted-error", "07", "does not list" },
  { "/conqueror/flags/manual-mode", "40", "manual mode" },
};

static void replace_flags (SwarfWireDirection direction, GByteArray *bytes, gpointer flags) {
  if (direction == SWARF_WIRE_TO_HOST && bytes->len == STATE_BYTES)
    memcpy (bytes->data + FLAGS_AT, flags, 2);
}

static void test_flags (gconstpointer data) {
  const FlagsCase *c = data;
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (IN_HEX);
  bed->emulator->tap = replace_flags;
  bed->emulator->tap_data = (gpointer)c->flags;
  swarf_testbed_expect_fault (bed, c->cause, 1.0);
  bed->emulator->tap = NULL;
  recover (bed);
}

typedef struct {
  GRand *rand;
  SwarfWireDirection direction;
  gint32 countdown; /* Messages until the one that is damaged. */
} Noise;

static void damage_byte (SwarfWireDirection direction, GByteArray *bytes, gpointer data) {
  Noise *noise = data;
  if (direction != noise->direction || (direction == SWARF_WIRE_TO_HOST && bytes->len == 1) || noise->countdown-- != 0)
    return;
  guint at = g_rand_int_range (noise->rand, 0, (gint32)bytes->len);
  gint32 kind = g_rand_int_range (noise->rand, 0, 3);
  if (kind == 0) {
    g_byte_array_remove_index (bytes, at);
  } else if (kind == 1) {
    bytes->data[at] ^= 1U << g_rand_int_range (noise->rand, 0, 8);
  } else {
    g_byte_array_set_size (bytes, bytes->len + 1);
    memmove (bytes->data + at + 1, bytes->data + at, bytes->len - at - 1);
  }
}

/* One byte is lost, doubled or has a bit flipped. That may raise an alarm, but never starts a wrong move. A damaged
 * reply to a query must do no harm at all. */
static void test_noise (gconstpointer data) {
  SwarfWireDirection direction = GPOINTER_TO_INT (data);
  for (guint32 seed = 0; seed < (g_test_thorough () ? 5000 : 150); seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
    Noise noise = { rand, direction, g_rand_int_range (rand, 0, 500) };
    begin_cut (bed);
    bed->emulator->tap = damage_byte;
    bed->emulator->tap_data = &noise;
    const SwarfDeviceStatus *status = &bed->device->status;
    do
      swarf_testbed_step (bed);
    while (!status->at_rest && status->link == SWARF_LINK_READY && bed->now_us < 10 * G_TIME_SPAN_SECOND);
    g_assert_cmpint (noise.countdown, <, 0);

    if (direction == SWARF_WIRE_TO_HOST) {
      swarf_testbed_finish (bed);
    } else if (status->link == SWARF_LINK_FAULT) {
      swarf_testbed_pass (bed, 0.5);
      assert_outputs_off (bed);
      g_assert_false (bed->strayed);
    } else {
      g_assert_true (status->at_rest);
      g_assert_false (bed->strayed);
      g_assert_cmpuint (status->finished_tag, ==, bed->n_tags);
    }
  }
}

typedef struct {
  const SwarfTestbed *bed;
  guint n_replies, n_lies;
} Lies;

/* Every fifth state reply is well formed but untrue: it shows a full buffer as free, or else X further on. */
static void tell_lie (SwarfWireDirection direction, GByteArray *bytes, gpointer data) {
  Lies *lies = data;
  if (direction != SWARF_WIRE_TO_HOST || bytes->len != STATE_BYTES || ++lies->n_replies % 5 != 0)
    return;
  if (bytes->data[FLAGS_AT] == 'B') {
    bytes->data[FLAGS_AT] = '3';
    lies->n_lies++;
  } else {
    g_autofree char *x = g_strdup_printf ("%06X", (guint)lies->bed->emulator->motors.motor[0] + 64);
    memcpy (bytes->data + X_AT, x, X_DIGITS);
  }
}

static void test_plausible_lies (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (IN_HEX);
  Lies lies = { bed };
  bed->emulator->tap = tell_lie;
  bed->emulator->tap_data = &lies;
  for (guint i = 1; i <= 200; i++)
    swarf_testbed_add_move (bed, (SwarfPoint){ { 0.4 * i } }, i % 2 == 0 ? 20.0 : 22.0);
  swarf_testbed_finish (bed);
  g_assert_cmpuint (lies.n_lies, >, 10);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/conqueror/fault/outputs-off-after-release", test_outputs_off_after_release);
  g_test_add_func ("/conqueror/fault/outputs-off-when-closed", test_outputs_off_when_closed);
  g_test_add_func ("/conqueror/noise/plausible-lies", test_plausible_lies);
  g_test_add_func ("/conqueror/fault/rides-out-hiccups", test_rides_out_hiccups);
  g_test_add_func ("/conqueror/fault/frozen-host", test_frozen_host);
  g_test_add_func ("/conqueror/fault/other-steps-on-card", test_other_steps_on_card);
  g_test_add_data_func ("/conqueror/noise/commands", GINT_TO_POINTER (SWARF_WIRE_TO_CARD), test_noise);
  g_test_add_data_func ("/conqueror/noise/replies", GINT_TO_POINTER (SWARF_WIRE_TO_HOST), test_noise);
  for (gsize i = 0; i < G_N_ELEMENTS (fault_cases); i++)
    g_test_add_data_func (fault_cases[i].path, &fault_cases[i], test_fault);
  for (gsize i = 0; i < G_N_ELEMENTS (connect_cases); i++)
    g_test_add_data_func (connect_cases[i].path, &connect_cases[i], test_connect);
  for (gsize i = 0; i < G_N_ELEMENTS (line_cases); i++)
    g_test_add_data_func (line_cases[i].path, &line_cases[i], test_line);
  for (gsize i = 0; i < G_N_ELEMENTS (mended_cases); i++)
    g_test_add_data_func (mended_cases[i].path, &mended_cases[i], test_mended_line);
  g_test_add_func ("/conqueror/echo/bad-cable", test_bad_cable);
  g_test_add_func ("/conqueror/echo/cut-short", test_line_cut_short);
  for (gsize i = 0; i < G_N_ELEMENTS (flags_cases); i++)
    g_test_add_data_func (flags_cases[i].path, &flags_cases[i], test_flags);
  return g_test_run ();
}
