/* The signal map, and the safety inputs of real cards, on the simulator and on their emulators. */
#include "core/machine/swarf-shop.h"
#include "devices/ace-g3/swarf-ace-g3-driver.h"
#include "devices/conqueror/swarf-conqueror-driver.h"
#include "devices/ez4axis/swarf-ez4axis-driver.h"
#include "devices/sim/swarf-sim.h"
#include "devices/swarf-devices.h"
#include "devices/transport/swarf-emulator-link.h"

#define SLOW_AXES "[axis.x]\nmax-velocity=40\n[axis.y]\nmax-velocity=40\n[axis.z]\nmax-velocity=40\n"
#define GUARDS "[safety]\nestop-level=low\ndoor-level=low\n"
#define ACE_OUTPUTS "[ace-g3]\nflood-output=0\nmist-output=0\n"
#define NO_OWN_OUTPUTS "[ez4axis]\nspindle-output=0\ncoolant-output=0\n"

typedef struct {
  const char *path, *card;
  SwarfDevice *(*new_driver) (SwarfTransport *transport, const SwarfProfile *profile, GError **error);
  void (*test) (SwarfShop *shop);
  const char *profile;
} Case;

#define SIM NULL, NULL
#define CONQUEROR "conqueror", swarf_conqueror_driver_new
#define ACE "ace-g3", swarf_ace_g3_driver_new
#define EZ4AXIS "ez4axis", swarf_ez4axis_driver_new

static guint64 get_pins (const SwarfShop *shop) {
  return (shop->emulator != NULL ? shop->emulator->switches : swarf_sim_get_switches (shop->device)).digital;
}

static void assert_pins_after (SwarfShop *shop, const char *line, guint64 pins) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, line);
  g_assert_cmphex (get_pins (shop), ==, pins);
}

/* Outputs 1 to 4 are the spindle, its direction, the flood, and the mist, which is inverted. */
static void test_map (SwarfShop *shop) {
  g_assert_cmphex (get_pins (shop), ==, 0x10);
  assert_pins_after (shop, "M3 S100", 0x12);
  assert_pins_after (shop, "M4 M8", 0x1E);
  assert_pins_after (shop, "M7", 0x0E);
  assert_pins_after (shop, "M64 P7", 0x8E);
  swarf_shop_fail (shop, "M64 P1\nM2", "output 1");
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_pass (shop, 0.1);
  g_assert_cmphex (get_pins (shop), ==, 0x10);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_OUTPUT, .output = { 1, TRUE } });
  swarf_shop_pass (shop, 0.1);
  swarf_assert_contains (shop->log->str, "no free output 1");
  g_assert_cmphex (get_pins (shop), ==, 0x10);
}

static void test_inverted_in_alarm (SwarfShop *shop) {
  guint64 *levels = &swarf_shop_get_world (shop)->inputs.digital;
  assert_pins_after (shop, "M3 S100 M7", 0x02);
  *levels = 1 << 2;
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  swarf_shop_pass (shop, 1);
  g_assert_cmphex (get_pins (shop), ==, 0x04);
  *levels = 0;
  swarf_shop_pass (shop, 1);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_pass (shop, 0.5);
  g_assert_cmphex (get_pins (shop), ==, 0x04);
}

static void test_gains_mist (SwarfShop *shop) {
  assert_pins_after (shop, "M7", 0x01);
  assert_pins_after (shop, "M9", 0x00);
}

static void test_gains_spindle (SwarfShop *shop) {
  assert_pins_after (shop, "M4 S100", 0x06);
  assert_pins_after (shop, "M3 G0 X1", 0x02);
  assert_pins_after (shop, "M5", 0x00);
}

static void test_gains_drives (SwarfShop *shop) {
  g_assert_cmphex (get_pins (shop), ==, 0x08);
  g_assert_false (shop->status->position_trusted);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_DRIVES, .is_on = FALSE });
  swarf_shop_pass (shop, 0.5);
  g_assert_cmphex (get_pins (shop), ==, 0x00);
}

static void test_gains_beam (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M11\nG1 X20 F1200\nM10\nM2");
  swarf_shop_wait_for_x (shop, 5);
  g_assert_cmphex (get_pins (shop), ==, 0x08);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_pass (shop, 1);
  g_assert_cmphex (get_pins (shop), ==, 0x00);
}

static void test_missing_output (SwarfShop *shop) {
  swarf_assert_contains (shop->log->str, "no free output 9");
  swarf_shop_fail (shop, "M3 S100\nM2", "spindle");
}

static void test_missing_input (SwarfShop *shop) {
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_ALARM);
  swarf_assert_contains (shop->status->alarm, "lacks the door’s input");
  g_assert_true (swarf_status_accepts (shop->status, SWARF_REQUEST_CONNECT, NULL));
}

static void test_guards (SwarfShop *shop) {
  guint64 *levels = &swarf_shop_get_world (shop)->inputs.digital;
  g_assert_cmpstr (shop->log->str, ==, "");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S1000\nG1 X200 F1200\nM2");
  swarf_shop_wait_for_x (shop, 5);
  *levels ^= 1 << 3;
  swarf_shop_pass (shop, 2);
  swarf_shop_assert_still (shop);
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], <, 15);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
  *levels ^= 1 << 3;
  swarf_shop_assert_still (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait_for_x (shop, 20);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_CLOCKWISE);
  *levels ^= 1 << 2;
  swarf_shop_pass (shop, 2);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_ALARM);
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], <, 25);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
  *levels ^= 1 << 2;
  swarf_shop_assert_still (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

static void test_cannot_slow (SwarfShop *shop) {
  swarf_assert_contains (shop->log->str, "cannot keep to the safe speeds");
  swarf_shop_get_world (shop)->inputs.digital ^= 1 << 3;
  swarf_shop_pass (shop, 1);
  g_assert_false (swarf_status_accepts (shop->status, SWARF_REQUEST_RUN, NULL));
}

#define INVERTED "[safety]\nestop-level=high\n[signals]\nspindle-level=high\nmist-level=low\nmist-output=2\n"

#define LIGHT "[traffic-light]\nred-level=high\nred-output=1\ngreen-level=high\ngreen-output=2\n"
#define YELLOW "yellow-level=low\nyellow-output=3\n"

/* Red is output 1 and green 2. Yellow, where there is room for it, is 3 and lit while that is low. */
static void assert_light (SwarfShop *shop, const char *colour) {
  gboolean has_yellow = shop->status->profile->light.yellow.level != SWARF_PIN_NONE;
  guint64 pins = (g_str_equal (colour, "red") ? 2 : 0) | (g_str_equal (colour, "green") ? 4 : 0) |
                 (has_yellow && !g_str_equal (colour, "yellow") ? 8 : 0);
  swarf_shop_pass (shop, 0.5);
  g_assert_cmphex (get_pins (shop), ==, pins);
}

static void test_traffic_light (SwarfShop *shop) {
  assert_light (shop, "yellow");
  swarf_shop_fail (shop, "M64 P2\nM2", "output 2");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X60 F600\nM2");
  swarf_shop_wait_for_x (shop, 10);
  assert_light (shop, "green");
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_pass (shop, 3);
  assert_light (shop, shop->device->info.intake == SWARF_INTAKE_TIMED ? "yellow" : "green");
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_Y, 1, 20 } });
  swarf_shop_pass (shop, 1);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_motors (shop).axis[SWARF_AXIS_Y], 1, 1e-6);
  assert_light (shop, "yellow");
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 60, 0, 0);
  assert_light (shop, "yellow");
}

static void test_red_light (SwarfShop *shop) {
  swarf_shop_get_world (shop)->inputs.digital |= 1U << 2;
  assert_light (shop, "red");
}

static const Case cases[] = {
  { "/map/sim", SIM, test_map,
    "[signals]\nspindle-level=high\nreverse-level=high\nflood-level=high\nmist-level=low\n" },
  { "/map/inverted/sim", SIM, test_inverted_in_alarm, INVERTED },
  { "/map/inverted/ez4axis", EZ4AXIS, test_inverted_in_alarm, NO_OWN_OUTPUTS INVERTED },
  { "/map/inverted/ace-g3", ACE, test_inverted_in_alarm, "[ace-g3]\nflood-output=0\nmist-output=0\n" INVERTED },
  { "/map/mist", CONQUEROR, test_gains_mist, "[signals]\nmist-level=high\nmist-output=0\n" },
  { "/map/spindle", EZ4AXIS, test_gains_spindle, NO_OWN_OUTPUTS "[signals]\nspindle-level=high\nreverse-level=high\n" },
  { "/map/drives", ACE, test_gains_drives, "[signals]\ndrives-level=high\ndrives-output=3\n" },
  { "/map/beam", ACE, test_gains_beam, "[signals]\nbeam-level=high\nbeam-output=3\n" },
  { "/map/missing", CONQUEROR, test_missing_output, "[signals]\nspindle-level=high\nspindle-output=9\n" },
  { "/light/sim", SIM, test_traffic_light, LIGHT YELLOW },
  { "/light/conqueror", CONQUEROR, test_traffic_light, LIGHT YELLOW },
  { "/light/ez4axis", EZ4AXIS, test_traffic_light, NO_OWN_OUTPUTS LIGHT },
  { "/light/ace-g3", ACE, test_traffic_light, ACE_OUTPUTS LIGHT YELLOW },
  { "/light/red/sim", SIM, test_red_light, "[safety]\nestop-level=high\n" LIGHT YELLOW },
  { "/light/red/ace-g3", ACE, test_red_light, "[safety]\nestop-level=high\n" ACE_OUTPUTS LIGHT YELLOW },
  { "/inputs/missing/conqueror", CONQUEROR, test_missing_input, "[safety]\ndoor-level=high\n" },
  { "/inputs/missing/ace-g3", ACE, test_missing_input, "[safety]\ndoor-level=high\ndoor-input=4\n" },
  { "/inputs/ace-g3", ACE, test_guards, GUARDS },
  { "/inputs/ez4axis", EZ4AXIS, test_guards, GUARDS "[ez4axis]\nspindle-output=1\n" },
  { "/inputs/cannot-slow", EZ4AXIS, test_cannot_slow, GUARDS "door-open=slow\n" },
};

static void run_case (gconstpointer data) {
  const Case *c = data;
  g_autoptr (GError) error = NULL;
  g_autofree char *text = g_strconcat (SLOW_AXES, c->profile, NULL);
  SwarfProfile *profile = swarf_test_profile_new (text);
  g_autoptr (SwarfEmulator) emulator = c->card != NULL ? swarf_devices_create_emulator (c->card, profile, NULL) : NULL;
  g_autoptr (SwarfMachine) machine = swarf_machine_new ();
  g_autoptr (GString) log = g_string_new (NULL);
  g_autoptr (GArray) motors = g_array_new (FALSE, FALSE, sizeof (SwarfPoint));
  SwarfShop shop = { machine, swarf_machine_get_status (machine), .emulator = emulator, .log = log, .motors = motors };
  shop.device =
      c->card != NULL ? c->new_driver (swarf_emulator_link_new (emulator), profile, &error) : swarf_sim_new ();
  g_assert_no_error (error);
  swarf_shop_request (
      &shop, (SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { shop.device, profile, swarf_work_state_new () } });
  for (int ms = 0; shop.status->state == SWARF_STATE_OFF; ms++, swarf_shop_pass (&shop, 0.001))
    g_assert_cmpint (ms, <, 20000);
  c->test (&shop);
  if (emulator != NULL && emulator->violations->len > 0)
    g_error ("The card objects: %s", (char *)emulator->violations->pdata[0]);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], run_case);
  return g_test_run ();
}
