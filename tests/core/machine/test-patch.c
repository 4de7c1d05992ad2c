/* Axes on other outputs than their own, and the update period, on each card's emulator. The emulator's motors are the
 * card's outputs, so they show what a wrong wire would do. */
#include "core/machine/swarf-shop.h"
#include "devices/card/swarf-patched-device.h"
#include "devices/swarf-devices.h"
#include "devices/transport/swarf-emulator-link.h"

#define AXIS(letter, more) "[axis." letter "]\nmin=-20\nmax=20\nmax-velocity=30\n" more
#define SWITCH "home-switch=low\nhome-upwards=false\nhome-speed=20\nhome-slow-speed=4\nhome-position="
/* No axis is on its own output, and the way there is not the way back. Y has half the steps of the others. */
#define ROUND(x, y, z) AXIS ("x", "port=y\n" x) AXIS ("y", "port=z\nsteps-per-unit=200\n" y) AXIS ("z", "port=x\n" z)
#define PLAIN ROUND ("", "", "")
#define HOMES ROUND (SWITCH "-20\n", SWITCH "-20\n", SWITCH "-20\n")
#define GANTRY(y)                                                                                                      \
  AXIS ("x", "") AXIS ("y", "tandem-motor=a\ntandem-port=z\ntandem-reversed=true\n" y) AXIS ("z", "port=a\n")
#define HID "[toad4]\nfirmware=2.0\n"

enum {
  OUTPUT_X,
  OUTPUT_Y,
  OUTPUT_Z,
  OUTPUT_A
};

typedef struct {
  const char *name, *cards; /* Ids between spaces. */
  void (*test) (SwarfShop *shop);
  const char *profile;
} Case;

typedef struct {
  const Case *c;
  const SwarfCard *card;
} Run;

static const SwarfCard *card_in_use;

static void connect_with (SwarfShop *shop, const char *text, SwarfWorkState *work) {
  SwarfProfile *profile = swarf_test_profile_new (text);
  g_autoptr (GError) error = NULL;
  shop->device = swarf_card_create_device (card_in_use, swarf_emulator_link_new (shop->emulator), profile, &error);
  g_assert_no_error (error);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { shop->device, profile, work } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

static void disconnect (SwarfShop *shop) {
  swarf_shop_ask (shop, SWARF_REQUEST_DISCONNECT);
  while (!swarf_machine_is_closed (shop->machine))
    swarf_shop_pass (shop, 0.01);
}

static void assert_outputs (const SwarfShop *shop, const SwarfSteps expected, double tolerance_steps) {
  for (int port = 0; port < SWARF_N_MOTORS; port++)
    g_assert_cmpfloat_with_epsilon (shop->emulator->motors.motor[port], expected.motor[port], tolerance_steps);
}

static void home (SwarfShop *shop) {
  swarf_shop_ask (shop, SWARF_REQUEST_HOME);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_HOMING);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
}

static void test_moves_and_jogs (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G1 X1 Y5 Z-3 F1200\nG2 X3 I1\nM2");
  assert_outputs (shop, (SwarfSteps){ { -1200, 1200, 1000 } }, 0.5);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_Y, -1.0, 10.0 } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  assert_outputs (shop, (SwarfSteps){ { -1200, 1200, 800 } }, 0.5);
  g_assert_true (swarf_point_equal (&shop->status->machine_position, &(SwarfPoint){ { 3, 4, -3 } }));
}

static void test_hold (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X15 F600\nM2");
  swarf_shop_pass (shop, 0.6);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_pass (shop, 1.0);
  double held_mm = swarf_shop_get_motors (shop).axis[OUTPUT_Y];
  g_assert_true (held_mm > 0.0 && held_mm < 15.0);
  g_assert_cmpfloat_with_epsilon (shop->status->machine_position.axis[SWARF_AXIS_X], held_mm, SWARF_SHOP_STEP_MM);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  assert_outputs (shop, (SwarfSteps){ { 0, 6000, 0 } }, 0.5);
}

/* The machine was switched on 1, 2 and 3 mm above its true zero, by output. */
static void home_from_elsewhere (SwarfShop *shop) {
  swarf_world_displace (&shop->emulator->world, OUTPUT_X, 400);
  swarf_world_displace (&shop->emulator->world, OUTPUT_Y, 800);
  swarf_world_displace (&shop->emulator->world, OUTPUT_Z, 600);
  home (shop);
}

static void test_homing (SwarfShop *shop) {
  home_from_elsewhere (shop);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X-18 Y-17 Z-16");
  const SwarfSteps there = { { -16 * 400 - 400, -18 * 400 - 800, -17 * 200 - 600 } };
  assert_outputs (shop, there, 12);
}

/* Not on Grbl, which restarts as its port is opened. */
static void test_stored_counts (SwarfShop *shop) {
  test_homing (shop);
  SwarfPoint before = shop->status->machine_position;
  disconnect (shop);
  connect_with (shop, HOMES, swarf_work_state_ref (shop->status->work));
  g_assert_false (shop->status->work->position_is_lost);
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    g_assert_cmpfloat_with_epsilon (shop->status->machine_position.axis[axis], before.axis[axis], 0.01);
}

/* The stored counts are those of other motors now. */
static void test_moved_after_homing (SwarfShop *shop) {
  home_from_elsewhere (shop);
  disconnect (shop);
  connect_with (shop, AXIS ("x", "") AXIS ("y", "") AXIS ("z", ""), swarf_work_state_ref (shop->status->work));
  g_assert_true (shop->status->work->position_is_lost && !shop->status->position_trusted);
}

static void test_switch_lamps (SwarfShop *shop) {
  shop->emulator->world.inputs.home_switches = 1U << OUTPUT_Y;
  swarf_shop_pass (shop, 1.0);
  g_assert_cmphex (shop->status->inputs.home_switches, ==, 1U << SWARF_AXIS_X);
}

static void test_alarm_names_axis (SwarfShop *shop) {
  shop->emulator->world.motor[OUTPUT_Y].high_limit_steps = 800;
  swarf_shop_start (shop, SWARF_REQUEST_MDI, "G1 X10 F600");
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  swarf_assert_contains (shop->status->alarm, "limit switch of X");
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

static void test_probing (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X1 Y2\nG38.2 Z-5 F120\n#100=#5061\n#101=#5062\n#102=#5063\nM2");
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_parameter (shop, 100), 1.0, 1e-6);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_parameter (shop, 101), 2.0, 1e-6);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_parameter (shop, 102), -2.0, 0.03);
  g_assert_cmpint (shop->emulator->motors.motor[OUTPUT_X], <=, -800);
}

static void test_gantry (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X1 Y2 Z3");
  assert_outputs (shop, (SwarfSteps){ { 400, 800, -800, 1200 } }, 0.5);
}

/* The second motor's switch is 0.5 mm further off than the first's. */
static void test_squaring (SwarfShop *shop) {
  swarf_world_displace (&shop->emulator->world, OUTPUT_Z, -200);
  home (shop);
  assert_outputs (shop, (SwarfSteps){ { 0, -8000, 8200, 0 } }, 12);
}

static void test_motor_test (SwarfShop *shop) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_MOTOR_TEST, .motor_test = { SWARF_AXIS_X, 12.0, 500.0 } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_test_message ("%s", shop->log->str);
  g_assert_cmpuint (shop->status->motor_test.number, ==, 1);
  g_assert_cmpfloat_with_epsilon (shop->status->motor_test.lost_distance, 0.0, 0.06);
  assert_outputs (shop, (SwarfSteps){ { 0, -8000, 0 } }, 24);
}

static void test_encoder (SwarfShop *shop) {
  g_assert_cmphex (shop->status->encoder_motors, ==, 1U << SWARF_AXIS_Z);
}

static void test_own_order (SwarfShop *shop) {
  swarf_assert_contains (shop->log->str, "Z is on its output X");
}

/* The move takes d / v + v / a, and a sample for each period of that. */
static void test_period (SwarfShop *shop) {
  g_assert_cmpfloat (shop->status->device.sample_period_s, ==, 0.008);
  guint64 n_before = shop->device->status.finished_tag;
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G1 X10 F600");
  g_assert_cmpfloat_with_epsilon (shop->device->status.finished_tag - n_before, (10.0 / 10 + 10.0 / 1000) / 0.008, 2.0);
  assert_outputs (shop, (SwarfSteps){ { 0, 4000, 0 } }, 0.5);
}

#define EVERY "conqueror ez4axis ace-g3 toad4 grbl"

static const Case cases[] = {
  { "moves-and-jogs", EVERY, test_moves_and_jogs, PLAIN },
  { "moves-and-jogs-by-hid", "toad4", test_moves_and_jogs, PLAIN HID },
  { "hold", EVERY, test_hold, PLAIN },
  { "homing", EVERY, test_homing, HOMES },
  { "stored-counts", "conqueror ez4axis ace-g3 toad4", test_stored_counts, HOMES },
  { "moved-after-homing", "toad4", test_moved_after_homing, HOMES },
  { "switch-lamps", EVERY, test_switch_lamps, HOMES },
  { "alarm-names-axis", "ace-g3", test_alarm_names_axis, PLAIN },
  { "probing", "toad4 grbl", test_probing, PLAIN "[simulator]\nsurface-height=-2\n" },
  { "gantry", "conqueror ez4axis toad4", test_gantry, GANTRY ("") },
  { "squaring", "conqueror ez4axis toad4", test_squaring, GANTRY (SWITCH "-20\n") },
  { "motor-test", "toad4", test_motor_test, HOMES },
  { "encoder", "ace-g3", test_encoder, PLAIN "[ace-g3]\nencoder-x=1\n" },
  { "own-order", "grbl", test_own_order, HOMES },
  { "period", "toad4 ace-g3", test_period, PLAIN "[motion]\nupdate-period=0.008\n" },
};

static void run_case (gconstpointer data) {
  const Run *run = data;
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (run->c->profile);
  g_autoptr (SwarfEmulator) emulator = swarf_devices_create_emulator (run->card->id, profile, NULL);
  g_autoptr (SwarfMachine) machine = swarf_machine_new ();
  g_autoptr (GString) log = g_string_new (NULL);
  g_autoptr (GArray) motors = g_array_new (FALSE, FALSE, sizeof (SwarfPoint));
  SwarfShop shop = { machine, swarf_machine_get_status (machine), .emulator = emulator, .log = log, .motors = motors };
  card_in_use = run->card;
  connect_with (&shop, run->c->profile, swarf_work_state_new ());
  swarf_shop_ask (&shop, SWARF_REQUEST_CONFIRM_POSITION);
  run->c->test (&shop);
  if (emulator->violations->len > 0)
    g_error ("The card objects: %s", (char *)emulator->violations->pdata[0]);
}

static void test_refusals (void) {
  static const struct {
    const char *spec, *profile, *cause;
  } refusals[] = {
    { "ace-g3:/dev/null", "[axis.z]\nport=a\n", "uses motor A. Those letters are the card’s: output A drives axis Z" },
    { "toad4:/dev/null", "[axis.x]\nport=c\n", "no motor C. Those letters are the card’s: output C drives axis X" },
    { "conqueror:/dev/null", "[axis.y]\nport=b\n[conqueror]\nmodel=m100\n", "output B drives axis Y" },
    { "ez4axis:/dev/null", "[axis.y]\ntandem-motor=a\ntandem-port=b\n", "Put both on one board" },
    { "grbl:/dev/null", GANTRY (""), "pairs motors by itself" },
    { "toad4:/dev/null", "[motion]\nupdate-period=0.02\n", "from 0.006 to 0.0125 s" },
    { "ace-g3:/dev/null", "[motion]\nupdate-period=0.001\n", "from 0.004 to 0.04 s" },
    { "sim", "[motion]\nupdate-period=0.0001\n", "from 0.001 to 0.04 s" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (refusals); i++) {
    g_autoptr (SwarfProfile) profile = swarf_test_profile_new (refusals[i].profile);
    g_autoptr (GError) error = NULL;
    g_assert_null (swarf_devices_create (refusals[i].spec, profile, &error));
    swarf_assert_contains (error->message, refusals[i].cause);
  }
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (const Case *c = cases; c < cases + G_N_ELEMENTS (cases); c++)
    for (guint i = 1; swarf_devices_get_card (i) != NULL; i++) {
      Run run = { c, swarf_devices_get_card (i) };
      g_autofree char *path = g_strdup_printf ("/%s/%s", run.card->id, c->name);
      if (strstr (c->cards, run.card->id) != NULL)
        g_test_add_data_func_full (path, g_memdup2 (&run, sizeof run), run_case, g_free);
    }
  g_test_add_func ("/refusals", test_refusals);
  return g_test_run ();
}
