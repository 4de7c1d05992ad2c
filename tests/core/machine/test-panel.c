/* The buttons on the machine. A Conqueror has no numbered inputs, so there its F1 and F2 stand for them. */
#include "core/machine/swarf-shop.h"

#define KEYS "[conqueror]\njog-keys=14=X+, 3=X-\n[panel]\njog-speed-factor=0.1\n"
#define BUTTONS KEYS "f1=run\nf2=hold\nrun-level=high\nrun-input=4\npause-level=low\npause-input=5\n"
#define X_UP SWARF_KEY_UP (SWARF_AXIS_X)

static double get_x (const SwarfShop *shop) {
  return swarf_shop_get_motors (shop).axis[SWARF_AXIS_X];
}

static void set_keys (SwarfShop *shop, guint keys, double time_s) {
  swarf_shop_get_world (shop)->inputs.keys = keys;
  swarf_shop_pass (shop, time_s);
}

static void set_buttons (SwarfShop *shop, gboolean run, gboolean pause, double time_s) {
  swarf_shop_get_world (shop)->inputs.digital = (run ? 1 << 4 : 0) | (pause ? 0 : 1 << 5);
  guint keys = (run ? SWARF_KEY_FUNCTION (0) : 0) | (pause ? SWARF_KEY_FUNCTION (1) : 0);
  set_keys (shop, shop->emulator != NULL ? keys : 0, time_s);
}

/* A tenth of 150 mm/s. */
static void test_jog (SwarfShop *shop) {
  set_keys (shop, 0, 0.6);
  set_keys (shop, X_UP, 1);
  g_assert_cmpfloat_with_epsilon (get_x (shop), 14, 1);
  set_keys (shop, 0, 0.3);
  swarf_shop_assert_still (shop);
  set_keys (shop, SWARF_KEY_DOWN (SWARF_AXIS_X), 2);
  swarf_shop_assert_at (shop, -5, 0, 0);
}

static void test_key_down_from_before (SwarfShop *shop) {
  swarf_shop_get_world (shop)->inputs.keys = X_UP;
  swarf_shop_assert_still (shop);
  set_keys (shop, 0, 0.2);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G4 P0.3\nM2");
  set_keys (shop, X_UP, 2);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 0, 0, 0);
}

static void test_stop_ends_a_held_key (SwarfShop *shop) {
  set_keys (shop, 0, 0.6);
  set_keys (shop, X_UP, 0.5);
  set_keys (shop, X_UP | SWARF_KEY_FUNCTION (1), 0.1);
  set_keys (shop, X_UP, 0.3);
  swarf_shop_assert_still (shop);
  g_assert_cmpfloat (get_x (shop), >, 5);
}

static void test_pause_and_run (SwarfShop *shop) {
  set_buttons (shop, FALSE, FALSE, 0.6);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X20 F600\nM0\nX30\nM2");
  guint64 n_requests = shop->status->n_requests;
  swarf_shop_wait_for_x (shop, 2);
  set_buttons (shop, FALSE, TRUE, 0.4);
  set_buttons (shop, TRUE, TRUE, 0.2);
  set_buttons (shop, TRUE, FALSE, 0.001);
  swarf_shop_assert_still (shop);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_HOLDING);
  swarf_assert_contains (shop->log->str, "Run does nothing while");
  set_buttons (shop, FALSE, FALSE, 0.2);
  /* One press, however long, gets no further than the next pause. */
  set_buttons (shop, TRUE, FALSE, 4);
  swarf_shop_assert_at (shop, 20, 0, 0);
  set_buttons (shop, FALSE, FALSE, 0.01);
  set_buttons (shop, TRUE, FALSE, 0.5);
  if (shop->emulator == NULL)
    swarf_shop_assert_at (shop, 20, 0, 0);
  g_assert_cmpuint (shop->status->n_requests, ==, n_requests);
}

static void test_start_is_not_kept (SwarfShop *shop) {
  set_buttons (shop, FALSE, FALSE, 0.6);
  set_buttons (shop, TRUE, FALSE, 0.1);
  g_assert_cmpuint (shop->status->run_press, ==, 1);
  swarf_shop_pass (shop, 0.2);
  g_assert_cmpuint (shop->status->run_press, ==, 0);
  set_buttons (shop, FALSE, FALSE, 0.2);
  set_buttons (shop, TRUE, FALSE, 0.1);
  g_assert_cmpuint (shop->status->run_press, ==, 2);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  g_assert_cmpuint (shop->status->run_press, ==, 0);
  /* The window drops a start that waits for its findings by this count. */
  guint n_halts = shop->status->n_halts;
  set_buttons (shop, FALSE, TRUE, 0.4);
  g_assert_cmpuint (shop->status->n_halts, ==, n_halts + 1);
  if (shop->emulator != NULL)
    swarf_assert_contains (shop->log->str, "This device has no input 4");
}

static const SwarfShopCase cases[] = {
  { "keys/jog", test_jog, KEYS "[axis.x]\nmin=-5\n" },
  { "keys/down-from-before", test_key_down_from_before, KEYS },
  { "keys/stop-ends-a-held-key", test_stop_ends_a_held_key, KEYS "f2=stop\n" },
  { "buttons/pause-and-run", test_pause_and_run, BUTTONS },
  { "buttons/start-is-not-kept", test_start_is_not_kept, BUTTONS },
};

int main (int argc, char **argv) {
  return swarf_shop_main (argc, argv, cases, G_N_ELEMENTS (cases));
}
