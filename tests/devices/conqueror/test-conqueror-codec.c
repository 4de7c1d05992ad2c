/* The replies are laid out by the lists of fields in the card's programming guide, sections 3 and 5. */
#include "devices/conqueror/swarf-conqueror-codec.h"

#define AT_ZERO "#000000000000000000000000"

typedef struct {
  const char *path, *bytes;
  SwarfConquerorDecode expected;
  SwarfConquerorReport report;
} DecodeCase;

/* clang-format off */
static const DecodeCase decode_cases[] = {
  { "/codec/decode/idle", AT_ZERO "0000FF00\r", SWARF_CONQUEROR_STATE_REPLY },
  { "/codec/decode/power-on", AT_ZERO "0000FF03\r", SWARF_CONQUEROR_STATE_REPLY, { .error = SWARF_CONQUEROR_POWER_ON } },
  { "/codec/decode/signed-positions", "#000FA0FFFFFF7FFFFF8000000000FF00\r", SWARF_CONQUEROR_STATE_REPLY,
    { .position = { { 4000, -1, 8388607, -8388608 } } } },
  { "/codec/decode/lower-case", "#000fa00000000000000000000000ff00\r", SWARF_CONQUEROR_STATE_REPLY,
    { .position = { { 4000 } } } },
  { "/codec/decode/spindle", AT_ZERO "C808FF00\r", SWARF_CONQUEROR_STATE_REPLY, { .spindle_on = TRUE } },
  { "/codec/decode/coolant", AT_ZERO "0080FF00\r", SWARF_CONQUEROR_STATE_REPLY, { .coolant_on = TRUE } },
  { "/codec/decode/other-relays", AT_ZERO "0077FF00\r", SWARF_CONQUEROR_STATE_REPLY },
  { "/codec/decode/flags", "&0000\r", SWARF_CONQUEROR_FLAGS_REPLY },
  { "/codec/decode/flags-other-mark", "#0501\r", SWARF_CONQUEROR_FLAGS_REPLY,
    { .error = SWARF_CONQUEROR_FEEDBACK_ERROR } },
  { "/codec/decode/stop", "&0800\r", SWARF_CONQUEROR_FLAGS_REPLY, { .emergency_stop = TRUE } },
  { "/codec/decode/busy", "&1000\r", SWARF_CONQUEROR_FLAGS_REPLY, { .busy = TRUE } },
  { "/codec/decode/queued", "&2000\r", SWARF_CONQUEROR_FLAGS_REPLY, { .has_queued_move = TRUE } },
  { "/codec/decode/manual", "&4000\r", SWARF_CONQUEROR_FLAGS_REPLY, { .manual_mode = TRUE } },
  { "/codec/decode/in-buffer", "&8000\r", SWARF_CONQUEROR_FLAGS_REPLY, { .buffer_full = TRUE } },
  { "/codec/decode/after-prompt", ">\x03&0000\r", SWARF_CONQUEROR_FLAGS_REPLY },
  { "/codec/decode/xon-xoff", "&1\x13" "00\x11" "0\r", SWARF_CONQUEROR_FLAGS_REPLY, { .busy = TRUE } },
  { "/codec/decode/digit-lost", AT_ZERO "000FF00\r", SWARF_CONQUEROR_CORRUPT },
  { "/codec/decode/digit-doubled", AT_ZERO "00000FF00\r", SWARF_CONQUEROR_CORRUPT },
  { "/codec/decode/not-hex", AT_ZERO "00G0FF00\r", SWARF_CONQUEROR_CORRUPT },
  { "/codec/decode/no-mark", "0000\r", SWARF_CONQUEROR_CORRUPT },
  { "/codec/decode/empty-line", "\r", SWARF_CONQUEROR_CORRUPT },
};
/* clang-format on */

static void test_decode (gconstpointer data) {
  const DecodeCase *c = data;
  g_autofree char *stream = g_strconcat (c->bytes, "&10", NULL);
  SwarfConquerorReport report = { 0 };
  gsize n_bytes = strlen (c->bytes), n_used = 0;
  for (gsize n_arrived = 0; n_arrived < n_bytes; n_arrived++) {
    g_assert_cmpint (swarf_conqueror_decode ((guint8 *)stream, n_arrived, &report, &n_used), ==,
                     SWARF_CONQUEROR_NEED_MORE);
    g_assert_cmpuint (n_used, ==, 0);
  }
  g_assert_cmpint (swarf_conqueror_decode ((guint8 *)stream, strlen (stream), &report, &n_used), ==, c->expected);
  g_assert_cmpuint (n_used, ==, n_bytes);
  g_assert_cmpint (report.error, ==, c->report.error);
  g_assert_cmpint (report.emergency_stop, ==, c->report.emergency_stop);
  g_assert_cmpint (report.busy, ==, c->report.busy);
  g_assert_cmpint (report.has_queued_move, ==, c->report.has_queued_move);
  g_assert_cmpint (report.manual_mode, ==, c->report.manual_mode);
  g_assert_cmpint (report.buffer_full, ==, c->report.buffer_full);
  g_assert_cmpint (report.spindle_on, ==, c->report.spindle_on);
  g_assert_cmpint (report.coolant_on, ==, c->report.coolant_on);
  g_assert_cmpmem (&report.position, sizeof (SwarfSteps), &c->report.position, sizeof (SwarfSteps));
}

static void test_endless_line (void) {
  g_autofree char *junk = g_strnfill (1000, '#');
  SwarfConquerorReport report;
  gsize n_used = 0;
  g_assert_cmpint (swarf_conqueror_decode ((guint8 *)junk, 1000, &report, &n_used), ==, SWARF_CONQUEROR_CORRUPT);
  g_assert_cmpuint (n_used, ==, 1000);
}

static void test_position_reply (void) {
  static const char reply[] = "#000FA0FFFFFF000000000001ED13\r";
  SwarfConquerorReport report;
  gsize n_used = 0;
  g_assert_cmpint (swarf_conqueror_decode ((const guint8 *)reply, 30, &report, &n_used), ==,
                   SWARF_CONQUEROR_POSITION_REPLY);
  g_assert_cmpmem (&report.position, sizeof (SwarfSteps), (&(SwarfSteps){ { 4000, -1, 0, 1 } }), sizeof (SwarfSteps));
  g_assert_cmpuint (report.key_code, ==, 13);
  g_assert_cmpuint (report.buttons, ==, 1);
  g_assert_true (report.busy);
  g_assert_cmpint (report.error, ==, SWARF_CONQUEROR_POWER_ON);
}

typedef struct {
  const char *path;
  guint n_bytes;
  guint8 bytes[SWARF_CONQUEROR_LONG_PACKET]; /* With no checksum. */
} PacketCase;

/* X is 4000, the last motor -2, the spindle 200, relays 1 and 4 on, key 14 down, the card busy and Y- tripped. */
/* clang-format off */
static const PacketCase packet_cases[] = {
  { "/codec/packet/guide-5.3", 19, { 15, 0x00, 0x0F, 0xA0, [10] = 0xFF, 0xFF, 0xFE, 200, 0x14, 0xFE, 0x10, 0xF7 } },
  { "/codec/packet/guide-5.6", 26, { 0x15, 0x00, 0x0F, 0xA0, [16] = 0xFF, 0xFF, 0xFE, 200, 0x14, 0xFE, 0x10, 2, 0xF7 } },
  { "/codec/packet/guide-5.6-long", 59, { 15, 0x00, 0x0F, 0xA0, [16] = 0xFF, 0xFF, 0xFE, [34] = 0x00, 0x01, 0x02,
                                          0x01, 0x00, 0x00, 0x03, [48] = 7, [51] = 20, 200, 0x14, 0xFE, 0x10, 2, 0xF7 } },
};
/* clang-format on */

static void test_packet (gconstpointer data) {
  PacketCase c = *(const PacketCase *)data;
  SwarfConquerorReport report;
  for (guint i = 0; i + 1 < c.n_bytes; i++)
    c.bytes[c.n_bytes - 1] -= c.bytes[i];
  g_assert_true (swarf_conqueror_decode_packet (c.bytes, c.n_bytes, FALSE, &report));
  g_assert_cmpint (report.position.motor[0], ==, 0xA00F00 - 0x1000000);
  g_assert_true (swarf_conqueror_decode_packet (c.bytes, c.n_bytes, TRUE, &report));
  g_assert_cmpuint (report.n_motors, ==, c.n_bytes == 19 ? 4 : 6);
  g_assert_cmpint (report.position.motor[0], ==, 4000);
  g_assert_cmpint (report.position.motor[report.n_motors - 1], ==, -2);
  g_assert_cmpuint (report.spindle_level, ==, 200);
  g_assert_cmpuint (report.relays, ==, 0x9);
  g_assert_cmpuint (report.key_code, ==, 14);
  g_assert_true (report.busy);
  g_assert_cmpuint (report.limit_levels, ==, 0x37);
  g_assert_cmpint (report.has_encoders, ==, c.n_bytes == 59);
  if (report.has_encoders) {
    g_assert_cmpint (report.encoders.motor[5], ==, 258);
    g_assert_cmpuint (report.handwheel, ==, 0x01000003);
    g_assert_cmpuint (report.ticks, ==, 7);
    g_assert_cmpuint (report.override_percent, ==, 100);
  }

  g_assert_false (swarf_conqueror_decode_packet (c.bytes, c.n_bytes - 1, TRUE, &report));
  for (guint bit = 0; bit < 8 * c.n_bytes; bit++) {
    PacketCase damaged = c;
    damaged.bytes[bit / 8] ^= 1U << bit % 8;
    g_assert_false (swarf_conqueror_decode_packet (damaged.bytes, c.n_bytes, TRUE, &report));
  }
}

typedef struct {
  const char *path, *reply, *value;
} ParameterCase;

static const ParameterCase parameter_cases[] = {
  { "/codec/parameter/bare", "600\r", "600" },
  { "/codec/parameter/named", ">\x13P5 = 600\r\n>\x11", "600" },
  { "/codec/parameter/as-written", "P5 R-6.5\r", "-6.5" },
  { "/codec/parameter/name-alone", "P5\r", NULL },
  { "/codec/parameter/prompt-alone", ">", NULL },
};

static void test_parameter (gconstpointer data) {
  const ParameterCase *c = data;
  g_autofree char *text = swarf_conqueror_decode_text ((const guint8 *)c->reply, strlen (c->reply));
  g_autofree char *value = swarf_conqueror_decode_parameter (text);
  g_assert_cmpstr (value, ==, c->value);
}

/* Each starts at zero. */
typedef struct {
  const char *path;
  SwarfSteps target;
  SwarfConquerorUnits units;
  double time_s, turns;
  const char *expected;
} MoveCase;

static const MoveCase move_cases[] = {
  { "/codec/move/guide-5.15", { { 4000, 200, -800 } }, { { 400, 400, 400 } }, 6, 0, "G1 X10 Y0.5 Z-2 F100" },
  { "/codec/move/fourth-axis", { { 0, 0, 0, -1 } }, { { 0, 0, 0, 100 } }, 0.06, 0, "G1 U-0.01 F10" },
  { "/codec/move/six-axes", { { [4] = 10, 30 } }, { { [4] = 10, 10 } }, 1, 0, "G1 V1 W3 F180" },
  { "/codec/move/one-fine-step", { { 1 } }, { { 6400 } }, 0.01875, 0, "G1 X0.00016 F0.5" },
  { "/codec/move/last-step", { { -8388607 } }, { { 1e6 } }, 8.388607, 0, "G1 X-8.388607 F60" },
  { "/codec/move/feed-is-never-zero", { { 1 } }, { { 400 } }, 1e9, 0, "G1 X0.0025 F0.001" },
  { "/codec/move/longest-in-mm", { { 100, 800 } }, { { 10, 400 } }, 2, 0, "G1 X10 Y2 F300" },
  { "/codec/move/longest-in-steps", { { 100, 800 } }, { { 10, 400 }, TRUE }, 2, 0, "G1 X100 Y800 F400" },
  { "/codec/move/guide-5.18", { { 0, 0, 4000 } }, { { 0, 0, 400 } }, 1, 8, "G33 Z10 P1.25" },
};

static void test_move (gconstpointer data) {
  const MoveCase *c = data;
  g_autofree char *line = swarf_conqueror_encode_move (&c->units, &(SwarfSteps){ 0 }, &c->target, c->time_s, c->turns);
  g_assert_cmpstr (line, ==, c->expected);
}

typedef struct {
  const char *path;
  SwarfSpindle spindle;
  gboolean takes_steps;
  const char *expected;
} SpindleCase;

static const SpindleCase spindle_cases[] = {
  { "/codec/spindle/guide-5.22", { SWARF_SPINDLE_CLOCKWISE, 20000.0 }, FALSE, "M3 S20000" },
  { "/codec/spindle/guide-5.23", { SWARF_SPINDLE_ANTICLOCKWISE, 200.2 }, FALSE, "M4 S200" },
  { "/codec/spindle/guide-5.24", { SWARF_SPINDLE_OFF, 200.0 }, FALSE, "M5" },
  { "/codec/spindle/m100", { SWARF_SPINDLE_CLOCKWISE, 8000.0 }, TRUE, "M3 S85" },
};

static void test_spindle (gconstpointer data) {
  const SpindleCase *c = data;
  SwarfConquerorUnits units = { .takes_steps = c->takes_steps, .max_rpm = 24000.0 };
  g_autofree char *line = swarf_conqueror_encode_spindle (&units, &c->spindle);
  g_assert_cmpstr (line, ==, c->expected);
}

static void test_other_lines (void) {
  g_autofree char *home = swarf_conqueror_encode_home (0x7);
  g_autofree char *on = swarf_conqueror_encode_relay (5, TRUE), *off = swarf_conqueror_encode_relay (7, FALSE);
  g_assert_cmpstr (home, ==, "G29 X0 Y0 Z0");
  g_assert_cmpstr (on, ==, "M90 P5");
  g_assert_cmpstr (off, ==, "M91 P7");
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/codec/decode/endless-line", test_endless_line);
  for (gsize i = 0; i < G_N_ELEMENTS (decode_cases); i++)
    g_test_add_data_func (decode_cases[i].path, &decode_cases[i], test_decode);
  for (gsize i = 0; i < G_N_ELEMENTS (move_cases); i++)
    g_test_add_data_func (move_cases[i].path, &move_cases[i], test_move);
  for (gsize i = 0; i < G_N_ELEMENTS (spindle_cases); i++)
    g_test_add_data_func (spindle_cases[i].path, &spindle_cases[i], test_spindle);
  g_test_add_func ("/codec/decode/guide-5.8", test_position_reply);
  g_test_add_func ("/codec/other-lines", test_other_lines);
  for (gsize i = 0; i < G_N_ELEMENTS (packet_cases); i++)
    g_test_add_data_func (packet_cases[i].path, &packet_cases[i], test_packet);
  for (gsize i = 0; i < G_N_ELEMENTS (parameter_cases); i++)
    g_test_add_data_func (parameter_cases[i].path, &parameter_cases[i], test_parameter);
  return g_test_run ();
}
