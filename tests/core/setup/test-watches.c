/* Reading and setting parameters from outside a program. */
#include <math.h>

#include "core/setup/swarf-setup-test.h"
#include "core/setup/swarf-watch.h"

static double get (const SwarfShop *shop, const char *parameter) {
  g_autoptr (SwarfWatch) watch = swarf_watch_new (shop->status);
  double value = 0.0;
  return swarf_watch_read (watch, parameter, &value, NULL) ? value : NAN;
}

static void test_names (SwarfShop *shop) {
  static const char *const cases[][2] = {
    { " 12 ", "#12" },
    { "#10320", "#10320" },
    { "#<_Cut Depth>", "#<_cutdepth>" },
    { "depth", "#<depth>" },
    { "0" },
    { "#10321" },
    { "" },
    { "1.5" },
    { "#<a" },
    { "<a>b" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *name = swarf_watch_dup_name (cases[i][0], NULL);
    g_assert_cmpstr (name, ==, cases[i][1]);
  }
}

static void test_setting (SwarfShop *shop) {
  swarf_shop_edit (shop, swarf_edit_set_parameter, "#100=2");
  swarf_shop_edit (shop, swarf_edit_set_parameter, "#<_width> = 3,5");
  swarf_shop_edit (shop, swarf_edit_set_parameter, "4001=-4");
  swarf_shop_edit (shop, swarf_edit_set_parameter, "100=9");
  g_assert_cmpstr (shop->status->undoable, ==, "#100");
  swarf_shop_undo (shop);
  swarf_shop_refuse_edit (shop, swarf_edit_set_parameter, "#5221=1", "state of the control");
  swarf_shop_refuse_edit (shop, swarf_edit_set_parameter, "#<_x>=1", "state of the control");
  swarf_shop_refuse_edit (shop, swarf_edit_set_parameter, "#1=two", "a number");
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X#100 Y#<_width> Z#4001\nG10 L2 P1 X0.5\nM2\n");
  swarf_shop_assert_at (shop, 2, 3.5, -4);
  g_assert_cmpfloat (get (shop, "#5221"), ==, 0.5);
  g_assert_cmpfloat (get (shop, "#<_x>"), ==, 1.5);
  g_assert_true (isnan (get (shop, "#<_unset>")));

  guint n_left_out = 0;
  g_autoptr (SwarfWatch) watch = swarf_watch_new (shop->status);
  g_auto (GStrv) own = swarf_watch_list_own (watch, 2, &n_left_out);
  g_assert_cmpstrv (own, ((const char *[]){ "#<_width>", "#100", NULL }));
  g_assert_cmpuint (n_left_out, ==, 1);
}

/* The interpreter has finished the whole program long before the motors have. */
static void test_values_keep_pace_with_the_motors (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN,
                    "o<cut> sub\n#<goal> = [#1 * 10]\nG1 X#<goal> F[1200 + #1]\no<cut> endsub\n"
                    "o1 repeat [3]\n#100 = [#100 + 1]\no<cut> call [#100]\no1 endrepeat\nM2\n");
  for (guint pass = 1; pass <= 3; pass++) {
    swarf_shop_wait_for_x (shop, 10.0 * pass - 5.0);
    g_assert_cmpfloat (get (shop, "#100"), ==, pass);
    g_assert_cmpfloat (get (shop, "#1"), ==, pass);
    g_assert_cmpfloat (get (shop, "#<goal>"), ==, 10.0 * pass);
    g_assert_cmpfloat (get (shop, "#<_feed>"), ==, 1200 + pass);
    g_assert_cmpfloat (get (shop, "#<_call_level>"), ==, 1);
    g_assert_cmpfloat (get (shop, "#<_line>"), ==, 3);
    g_assert_cmpfloat_with_epsilon (get (shop, "#<_x>"), 10.0 * pass - 5.0, 0.5);
  }
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpfloat (get (shop, "#100"), ==, 3);
  g_assert_true (isnan (get (shop, "#<goal>")));
}

static void test_setting_in_a_pause (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "#100=1 #4001=2 #4002=3 M0\n#4003=1\nG0 X#100 Y#4001 Z#4002\nM2\n");
  swarf_shop_wait_until_lent (shop);
  g_assert_cmpfloat (get (shop, "#100"), ==, 1);
  swarf_shop_refuse_edit (shop, swarf_edit_set_parameter, "#100=5", "its own copy");
  swarf_shop_edit (shop, swarf_edit_set_parameter, "#4001=6");
  g_assert_cmpfloat (get (shop, "#4001"), ==, 6);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 1, 6, 3);
  g_assert_cmpfloat (get (shop, "#4001"), ==, 6);
}

static void test_setting_in_a_hold (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X10 F1200\nY#4001\nM2\n");
  swarf_shop_wait_for_x (shop, 2);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_wait_until_lent (shop);
  swarf_shop_edit (shop, swarf_edit_set_parameter, "#4001=6");
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 10, 6, 0);
}

int main (int argc, char **argv) {
  static const SwarfShopCase cases[] = {
    { "watches/names", test_names },
    { "watches/setting", test_setting },
    { "watches/live", test_values_keep_pace_with_the_motors },
    { "watches/setting-in-a-pause", test_setting_in_a_pause },
    { "watches/setting-in-a-hold", test_setting_in_a_hold },
  };
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
