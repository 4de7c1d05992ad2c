/* Holds the emulator to the user guide, with no driver between. */
#include "devices/ez4axis/swarf-ez4axis-emulator.h"
#include "support/swarf-test-support.h"

static SwarfEmulator *new_emulator (const char *more) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (more);
  SwarfEmulator *emulator = swarf_ez4axis_emulator_new (profile);
  swarf_emulator_open (emulator, 9600);
  swarf_emulator_advance (emulator, 0);
  return emulator;
}

static void pass (SwarfEmulator *emulator, gint64 ms) {
  swarf_emulator_advance (emulator, emulator->time_us + ms * 1000);
}

static void expect (SwarfEmulator *emulator, const char *request, const char *reply) {
  char heard[128] = "";
  swarf_emulator_write (emulator, request, strlen (request));
  pass (emulator, 100);
  swarf_emulator_read (emulator, (guint8 *)heard, sizeof heard - 1);
  g_assert_cmpstr (heard, ==, reply);
}

#define BUSY "\xFF/0@\003\r\n"
#define READY(data) "\xFF/0`" data "\003\r\n"

static void test_replies (void) {
  g_autoptr (SwarfEmulator) emulator = new_emulator (NULL);
  emulator->world.inputs.digital = 1 << 1 | 1 << 2 | 1 << 4;
  expect (emulator, "/1?4\r", READY ("11"));
  expect (emulator, "/1?aa\r", READY ("16368,0,16368,16368"));
  expect (emulator, "/1?aV\r", READY ("568,568,568,568"));
  expect (emulator, "/1at3209999R\r", BUSY);
  expect (emulator, "/1?aat\r", READY ("6144,6144,6144,6144,9999,6144,6144,6144"));
  expect (emulator, "\00211Q\003\x50", "\xFF\0020`\003Q");
  expect (emulator, "/2Q\r", "");
  expect (emulator, "/AJ1R\r", "");
  g_assert_cmpint (emulator->outputs.spindle.direction, ==, SWARF_SPINDLE_CLOCKWISE);
  g_assert_cmpuint (emulator->violations->len, ==, 0);
}

static void test_errors (void) {
  g_autoptr (SwarfEmulator) emulator = new_emulator (NULL);
  expect (emulator, "/1Y1R\r", "\xFF/0b\003\r\n");
  expect (emulator, "/1V59901R\r", BUSY);
  expect (emulator, "/1Q\r", "\xFF/0c\003\r\n");
  expect (emulator, "/1P0R\r", BUSY);
  expect (emulator, "/1m20R\r", "\xFF/0O\003\r\n");
  expect (emulator, "\00211Q\003\x51", "");
  g_assert_cmpuint (emulator->violations->len, ==, 4);
  pass (emulator, 5000);
  expect (emulator, "/1Q\r", BUSY);
  expect (emulator, "/1T\r", READY (""));
}

/* V10000 with L1 takes 6.5536 s to reach, which is over 32768 microsteps. */
static void test_ramp (void) {
  g_autoptr (SwarfEmulator) emulator = new_emulator (NULL);
  static const char request[] = "/1V10000L1P0R\r";
  swarf_emulator_write (emulator, request, strlen (request));
  pass (emulator, 15 + 6554);
  g_assert_cmpfloat_with_epsilon ((double)emulator->motors.motor[0], 32768.0, 15.0);
  gint64 before = emulator->motors.motor[0];
  pass (emulator, 1000);
  g_assert_cmpint (emulator->motors.motor[0] - before, ==, 10000);
}

static void test_repeat (void) {
  g_autoptr (SwarfEmulator) emulator = new_emulator (NULL);
  static const char busy[] = "\xFF\0020@\003q", ready[] = "\xFF\0020`\003Q";
  expect (emulator, "\00211P5R\003\x36", busy);
  expect (emulator, "\00219P5R\003\x3E", ready);
  g_assert_cmpint (emulator->motors.motor[0], ==, 5);
  expect (emulator, "\0021:P5R\003\x3D", busy);
  expect (emulator, "\00212P5R\003\x35", busy);
  g_assert_cmpint (emulator->motors.motor[0], ==, 15);
}

static void test_programs (void) {
  g_autoptr (SwarfEmulator) emulator = new_emulator (NULL);
  expect (emulator, "/1s0aM2H11gP7M1G3S11P100R\r", BUSY);
  expect (emulator, "/1Q\r", "");
  pass (emulator, 1000);
  swarf_emulator_inject (emulator, SWARF_EMULATOR_RESET);
  pass (emulator, 500);
  g_assert_cmpint (emulator->motors.motor[1], ==, 0);
  emulator->world.inputs.digital = 1 << 1;
  pass (emulator, 1000);
  expect (emulator, "/1?aA\r", READY ("0,21,0,0"));
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/ez4axis/emulator/replies", test_replies);
  g_test_add_func ("/ez4axis/emulator/errors", test_errors);
  g_test_add_func ("/ez4axis/emulator/ramp", test_ramp);
  g_test_add_func ("/ez4axis/emulator/repeat", test_repeat);
  g_test_add_func ("/ez4axis/emulator/programs", test_programs);
  return g_test_run ();
}
