#include "devices/grbl/swarf-grbl-board.h"
#include "devices/grbl/swarf-grbl-card.h"
#include "devices/grbl/swarf-grbl-codec.h"
#include "devices/grbl/swarf-grbl-words.h"
#include "support/swarf-test-support.h"

static void test_kinds (void) {
  static const struct {
    const char *line;
    SwarfGrblMessageKind kind;
    int code;
  } cases[] = {
    { "ok", SWARF_GRBL_OK },
    { "error:22", SWARF_GRBL_ERROR, 22 },
    { "ALARM:3", SWARF_GRBL_ALARM, 3 },
    { "Grbl 1.1h ['$' for help]", SWARF_GRBL_BANNER },
    { "GrblHAL 1.1f ['$' or '$HELP' for help]", SWARF_GRBL_BANNER },
    { "<Run|MPos:1.3Grbl 1.1h ['$' for help]", SWARF_GRBL_BANNER },
    { "[PRB:1.000,2.000,-3.000:1]", SWARF_GRBL_CONTACT },
    { "[PRB:1.000,2.000,-3.000:0]", SWARF_GRBL_TEXT },
    { ">G54:ok", SWARF_GRBL_TEXT },
    { "[MSG:Grbl is not resetting]", SWARF_GRBL_TEXT },
    { "okk", SWARF_GRBL_TEXT },
    { "<Idle|MPos:0.000,0.000,0.000", SWARF_GRBL_TEXT },
    { "<Idle|MPos:0.0.00,0.000,0.000>", SWARF_GRBL_TEXT },
    { "<Idle|MPos:1e5,0.000,0.000>", SWARF_GRBL_TEXT },
    { "<Idel|MPos:0.000,0.000,0.000>", SWARF_GRBL_TEXT },
    { "<Idle|FS:0,0>", SWARF_GRBL_TEXT },
    { "<>", SWARF_GRBL_TEXT },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    SwarfGrblMessage message = swarf_grbl_decode (cases[i].line);
    if (message.kind != cases[i].kind || message.code != cases[i].code)
      g_error ("%s is of kind %d, with the code %d", cases[i].line, message.kind, message.code);
  }
}

static void test_reports (void) {
  SwarfGrblReport report = swarf_grbl_decode ("<Run|MPos:1.388,-0.692,0.140|FS:410,0|WCO:0.000,2.500,0.000>").report;
  g_assert_cmpint (report.state, ==, SWARF_GRBL_RUN);
  g_assert_true (swarf_point_equal (&report.position, &(SwarfPoint){ { 1.388, -0.692, 0.140 } }));
  g_assert_true (report.has_offset && report.offset.axis[1] == 2.5 && !report.is_work_position);
  g_assert_cmpfloat (report.feed_per_minute, ==, 410.0);

  report = swarf_grbl_decode ("<Hold:1|WPos:1,2,3,4|Bf:15,128|Ln:7|F:5|Pn:PXZ|New|Ov:120,50,90|A:>").report;
  g_assert_cmpint (report.state, ==, SWARF_GRBL_BRAKING);
  g_assert_true (report.is_work_position && !report.has_offset && report.n_axes == 4 && report.probe_touches);
  g_assert_true (report.limits == 5 && report.feed_percent == 120 && report.spindle_percent == 90);

  report = swarf_grbl_decode ("<Alarm:10|MPos:0,0,0,0,0,0,0,0|Pn:E>").report;
  g_assert_true (report.state == SWARF_GRBL_LOCKED && report.is_estopped && report.n_axes == SWARF_N_AXES);
}

static void test_moves (void) {
  static const struct {
    SwarfGrblMove move;
    const char *line;
  } cases[] = {
    { { SWARF_GRBL_CUT, TRUE, 7, .to = { { 1.5, 0, -2 } }, 10 }, "G21G90G94G53G1X1.5Y0Z-2F600" },
    /* 0.0002 - 0.0001, and not 0.00002 rounded. */
    { { SWARF_GRBL_CUT, FALSE, 7, { { 0.00014, 1 } }, { { 0.00016, 1 } } }, "G91G1X0.0001" },
    { { SWARF_GRBL_CUT, FALSE, 5, .has_power = TRUE, 250 }, "G91G1Z0S250" },
    { { SWARF_GRBL_JOG_MOVE, FALSE, 15, .to = { { 0, -1, 0, 90 } }, 0.5 }, "$J=G21G91Y-1A90F30" },
    { { SWARF_GRBL_SEEK_RELEASE, FALSE, 7, .to = { { 0, 0, 3 } }, 1 }, "G21G91G94G38.5Z3F60" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *line = swarf_grbl_encode_move (&cases[i].move);
    g_assert_cmpstr (line, ==, cases[i].line);
  }
}

static void test_override (void) {
  static const guint8 to_78[] = { 0x92, 0x92, 0x94, 0x94 };
  int percent = 100;
  for (gsize i = 0; i < G_N_ELEMENTS (to_78); i++)
    g_assert_cmphex (swarf_grbl_step_override (&percent, 78), ==, to_78[i]);
  g_assert_cmphex (swarf_grbl_step_override (&percent, 89), ==, 0x91);
  g_assert_cmphex (swarf_grbl_step_override (&percent, 89), ==, 0x93);
  g_assert_cmpint (percent, ==, 89);
  g_assert_cmphex (swarf_grbl_step_override (&percent, 100), ==, 0x90);
}

static void test_storing (void) {
  const char *const stores[] = { "$110=500", "$N0=G54", "$RST=*", "$I=mill", "g10 l2 p1 x0", "G90 G28.1", "G30.1" };
  const char *const reads[] = { "$$", "$H", "$J=G91 X1 F10", "G28", "G55", "G1 X10" };
  for (gsize i = 0; i < G_N_ELEMENTS (stores); i++)
    g_assert_true (swarf_grbl_may_store (stores[i]));
  for (gsize i = 0; i < G_N_ELEMENTS (reads); i++)
    g_assert_false (swarf_grbl_may_store (reads[i]));
}

static void test_boards (void) {
  SwarfGrblBoard board =
      swarf_grbl_board_parse ("[VER:1.1h.20190830:]\n[OPT:V,15,128]\n$130=200.000\n$13=1\n$30=1000\n");
  g_assert_true (board.firmware == SWARF_GRBL_CLASSIC && board.reports_inches && !board.has_mist);
  g_assert_true (board.n_blocks == 15 && board.n_buffer_bytes == 127 && board.travel_mm.axis[0] == 200.0);
  board = swarf_grbl_board_parse ("[OPT:VNM,35,1024,3,0]\n[FIRMWARE:grblHAL]\n$22=5\n$32=2\n");
  g_assert_true (board.firmware == SWARF_GRBL_HAL && board.has_mist && board.homes && !board.is_laser);
  g_assert_true (board.n_blocks == 35 && board.n_buffer_bytes == 1023);
  board = swarf_grbl_board_parse ("[VER:3.9 FluidNC v3.9.0:]\n[OPT:PH]\n");
  g_autofree char *identity = swarf_grbl_board_dup_identity (&board);
  g_assert_cmpstr (identity, ==, "FluidNC v3.9.0");
  g_assert_cmpuint (board.n_buffer_bytes, ==, 127);
}

static void test_alarm_ten (void) {
  const char *const causes[] = { "second motor", "emergency stop", "spindle" };
  for (SwarfGrblFirmware firmware = SWARF_GRBL_CLASSIC; firmware <= SWARF_GRBL_FLUIDNC; firmware++) {
    g_autofree char *text = swarf_grbl_dup_alarm_text (firmware, 10);
    swarf_assert_contains (text, causes[firmware]);
    swarf_assert_contains (text, "ALARM:10");
  }
}

static void test_greeting (void) {
  static const char banner[] = "\xFF\0\r\nGrbl 1.1h ['$' for help]\r\n", other[] = "ok\r\nMarlin 2.1\r\n";
  g_assert_true (swarf_grbl_card.greeting->recognises ((const guint8 *)banner, sizeof banner - 1));
  g_assert_false (swarf_grbl_card.greeting->recognises ((const guint8 *)other, sizeof other - 1));
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/grbl/codec/kinds", test_kinds);
  g_test_add_func ("/grbl/codec/reports", test_reports);
  g_test_add_func ("/grbl/codec/moves", test_moves);
  g_test_add_func ("/grbl/codec/override", test_override);
  g_test_add_func ("/grbl/codec/storing", test_storing);
  g_test_add_func ("/grbl/codec/boards", test_boards);
  g_test_add_func ("/grbl/codec/alarm-ten", test_alarm_ten);
  g_test_add_func ("/grbl/codec/greeting", test_greeting);
  return g_test_run ();
}
