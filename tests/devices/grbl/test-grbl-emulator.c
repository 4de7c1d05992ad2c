/* The emulator has the traps that the firmwares are known for, or it would prove nothing of the driver. */
#include "devices/grbl/swarf-grbl-emulator.h"
#include "support/swarf-test-support.h"

#define STEPS_PER_MM 400
#define FOUR_JOGS "$J=G91X9F600\n$J=G91X9F600\n$J=G91X9F600\n$J=G91X9F600\n"

static char heard[4096];

/* Returns what the board says in that time. */
static const char *talk (SwarfEmulator *board, const char *text, gint64 ms) {
  if (text[0] != '\0')
    swarf_emulator_write (board, text, strlen (text));
  swarf_emulator_advance (board, board->time_us + 1000 * ms);
  heard[swarf_emulator_read (board, (guint8 *)heard, sizeof heard - 1)] = '\0';
  return heard;
}

static SwarfEmulator *new_board (const char *more) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (more);
  SwarfEmulator *board = swarf_grbl_emulator_new (profile);
  swarf_emulator_advance (board, 0);
  swarf_assert_contains (talk (board, "", 20), "Grbl");
  return board;
}

static void test_lines (void) {
  g_autoptr (SwarfEmulator) board = new_board (NULL), hal = new_board ("[grbl]\nfirmware=grblhal");
  g_autofree char *zeros = g_strnfill (77, '0');
  g_autofree char *lines = g_strdup_printf ("G0X%s\n", zeros);
  g_assert_cmpstr (talk (board, lines, 20), ==, "error:11\r\n");
  g_assert_cmpstr (talk (board, "G21\r\n", 20), ==, "ok\r\nok\r\n");
  g_assert_cmpstr (talk (hal, "G21\r\n", 20), ==, "ok\r\n");
  g_assert_cmpstr (talk (board, "G1X1\nG21\n", 20), ==, "error:22\r\nok\r\n");
  g_assert_cmpstr (talk (hal, "G1X1\nG21\n\nG21\n", 20), ==, "error:22\r\nerror:22\r\nok\r\nok\r\n");
}

static void test_lost_bytes (void) {
  g_autoptr (SwarfEmulator) board = new_board (NULL);
  g_autofree char *buffer = g_strnfill (128, '\n');
  talk (board, "G4P1\n", 20);
  talk (board, buffer, 20);
  g_assert_cmpuint (board->violations->len, ==, 0);
  talk (board, "\n", 2000);
  g_assert_cmpuint (board->violations->len, ==, 1);
  talk (board, "$1=255\n", 5);
  g_assert_cmpstr (talk (board, "?", 100), ==, "");
  g_assert_cmpuint (board->violations->len, ==, 2);
}

/* The sixteenth jog waits for room, outlasts the cancel, and then runs in full. */
static void test_jog_race (void) {
  g_autoptr (SwarfEmulator) board = new_board (NULL);
  for (int i = 0; i < 4; i++)
    talk (board, FOUR_JOGS, 20);
  gint64 cancelled_steps = board->motors.motor[0];
  g_assert_cmpstr (talk (board, "\x85", 2000), ==, "ok\r\n");
  g_assert_cmpfloat_with_epsilon ((double)(board->motors.motor[0] - cancelled_steps) / STEPS_PER_MM, 9.05, 0.02);
}

static void test_resets (void) {
  g_autoptr (SwarfEmulator) board = new_board (NULL);
  talk (board, "G1X100F600\n", 500);
  swarf_assert_contains (talk (board, "\x18", 20), "ALARM:3");
  g_assert_cmpstr (talk (board, "G0X0\n", 20), ==, "error:9\r\n");
  talk (board, "$X\nG1X100F600\n", 500);
  talk (board, "!", 50);
  swarf_assert_contains (talk (board, "G21\n?", 20), "<Hold:0|");
  g_assert_null (strstr (talk (board, "\x18", 20), "ALARM"));
  swarf_emulator_open (board, 115200);
  g_assert_cmpstr (talk (board, "?", 100), ==, "");
  talk (board, "", 1000);
  swarf_assert_contains (talk (board, "?", 20), "<Idle|MPos:0.000,0.000,0.000|");
}

/* Two legs of 10 mm at right angles, at 50 mm/s and 1000 mm/s². The corner's speed is the root of 1414 × 0.1 × 2.414,
 * 18.5 mm/s. Each leg takes 200 ms, 25 more to start or stop, and (50 - 18.5)² / (2 × 1000 × 50) s for the corner. */
static void test_corner (void) {
  g_autoptr (SwarfEmulator) board = new_board ("[grbl]\njunction-deviation=0.1");
  talk (board, "G1X10F3000\nY10\n", 0);
  while (board->motors.motor[1] < 10L * STEPS_PER_MM)
    talk (board, "", 1);
  g_assert_cmpfloat_with_epsilon ((double)board->time_us / 1000.0 - 20.0, 469.8, 3.0);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/grbl/emulator/lines", test_lines);
  g_test_add_func ("/grbl/emulator/lost-bytes", test_lost_bytes);
  g_test_add_func ("/grbl/emulator/jog-race", test_jog_race);
  g_test_add_func ("/grbl/emulator/resets", test_resets);
  g_test_add_func ("/grbl/emulator/corner", test_corner);
  return g_test_run ();
}
