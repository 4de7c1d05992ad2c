#include "devices/sim/swarf-sim.h"

static const SwarfOutputs all_on = { { SWARF_SPINDLE_ANTICLOCKWISE, 9000.0 }, { .mist = TRUE, .flood = TRUE } };

static SwarfDevice *connect_sim (void) {
  SwarfDevice *sim = swarf_sim_new ();
  g_assert_cmpuint (sim->class->get_room (sim), ==, 0);
  sim->class->poll (sim, 0);
  g_assert_cmpint (sim->status.link, ==, SWARF_LINK_READY);
  return sim;
}

/* Sample n puts the last motor at step 10 n. */
static void send_samples (SwarfDevice *sim, gint64 first, gint64 last) {
  for (gint64 n = first; n <= last; n++)
    sim->class->send_sample (sim, &(SwarfSample){ .tag = n, .steps.motor[SWARF_AXIS_C] = 10 * n });
}

static void note_time (const SwarfSample *sample, gint64 time_us, gpointer times_us) {
  ((gint64 *)times_us)[sample->tag] = time_us;
}

static void test_plays_in_time (void) {
  g_autoptr (SwarfDevice) sim = connect_sim ();
  send_samples (sim, 1, 50);
  g_assert_cmpuint (sim->class->get_room (sim), ==, 0);
  g_assert_false (sim->status.at_rest);

  sim->class->poll (sim, 3500);
  g_assert_cmpuint (sim->status.finished_tag, ==, 3);
  g_assert_cmpint (sim->status.position.motor[SWARF_AXIS_C], ==, 30);
  g_assert_cmpuint (sim->class->get_room (sim), ==, 3);
  g_assert_false (sim->status.at_rest);

  sim->class->poll (sim, 50000);
  g_assert_cmpuint (sim->status.finished_tag, ==, 50);
  g_assert_true (sim->status.at_rest);
}

static void test_waits_when_dry (void) {
  g_autoptr (SwarfDevice) sim = connect_sim ();
  gint64 times_us[5] = { 0 };
  swarf_sim_set_observer (sim, note_time, times_us);
  send_samples (sim, 1, 2);
  sim->class->poll (sim, 90000);
  send_samples (sim, 3, 4);
  sim->class->poll (sim, 95000);
  const gint64 expected_us[] = { 0, 1000, 2000, 91000, 92000 };
  g_assert_cmpmem (times_us, sizeof times_us, expected_us, sizeof expected_us);
}

static void test_abort (void) {
  g_autoptr (SwarfDevice) sim = connect_sim ();
  sim->class->set_outputs (sim, &all_on);
  g_assert_false (sim->status.outputs_done);
  send_samples (sim, 1, 20);
  sim->class->poll (sim, 5000);
  g_assert_true (sim->status.outputs_done);
  g_assert_cmpfloat (swarf_sim_get_outputs (sim).spindle.rpm, ==, 9000.0);

  sim->class->abort (sim);
  sim->class->poll (sim, 50000);
  g_assert_cmpint (sim->status.link, ==, SWARF_LINK_READY);
  g_assert_cmpint (sim->status.position.motor[SWARF_AXIS_C], ==, 50);
  g_assert_true (sim->status.at_rest);
  g_assert_cmpint (swarf_sim_get_outputs (sim).spindle.direction, ==, SWARF_SPINDLE_OFF);
}

static void test_fault_and_reset (void) {
  g_autoptr (SwarfDevice) sim = connect_sim ();
  sim->class->set_outputs (sim, &all_on);
  send_samples (sim, 1, 20);
  swarf_sim_inject_fault (sim, "Limit");
  sim->class->poll (sim, 50000);
  g_assert_cmpint (sim->status.link, ==, SWARF_LINK_FAULT);
  g_assert_cmpstr (sim->status.fault, ==, "Limit");
  g_assert_cmpuint (sim->class->get_room (sim), ==, 0);
  g_assert_false (swarf_sim_get_outputs (sim).coolant.flood);

  sim->class->reset (sim);
  sim->class->poll (sim, 100000);
  g_assert_cmpint (sim->status.link, ==, SWARF_LINK_READY);
  g_assert_null (sim->status.fault);
  g_assert_cmpint (sim->status.position.motor[SWARF_AXIS_C], ==, 0);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sim/plays-in-time", test_plays_in_time);
  g_test_add_func ("/sim/waits-when-dry", test_waits_when_dry);
  g_test_add_func ("/sim/abort", test_abort);
  g_test_add_func ("/sim/fault-and-reset", test_fault_and_reset);
  return g_test_run ();
}
