/* The replies are laid out by the lists of fields in the card's programming guide, sections 3, 5.1 and 5.2. */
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

typedef struct {
  const char *path;
  SwarfSteps target;
  double steps_per_mm[SWARF_CONQUEROR_N_MOTORS], feed_mm_min;
  const char *expected;
} MoveCase;

static const MoveCase move_cases[] = {
  { "/codec/move/guide-5.15", { { 4000, 200, -800 } }, { 400, 400, 400 }, 100, "G1 X10 Y0.5 Z-2 F100\r" },
  { "/codec/move/fourth-axis", { { 0, 0, 0, -1 } }, { 0, 0, 0, 100 }, 10, "G1 U-0.01 F10\r" },
  { "/codec/move/one-fine-step", { { 1 } }, { 6400 }, 0.5, "G1 X0.00016 F0.5\r" },
  { "/codec/move/last-step", { { -8388607 } }, { 1e6 }, 60, "G1 X-8.388607 F60\r" },
  { "/codec/move/feed-is-never-zero", { { 0 } }, { 400 }, 1e-9, "G1 X0 F0.001\r" },
};

static void test_move (gconstpointer data) {
  const MoveCase *c = data;
  g_autofree char *line = swarf_conqueror_encode_move (&c->target, c->steps_per_mm, c->feed_mm_min / 60.0);
  g_assert_cmpstr (line, ==, c->expected);
}

typedef struct {
  const char *path;
  SwarfSpindle spindle;
  const char *expected;
} SpindleCase;

static const SpindleCase spindle_cases[] = {
  { "/codec/spindle/guide-5.22", { SWARF_SPINDLE_CLOCKWISE, 20000.0 }, "M3 S20000\r" },
  { "/codec/spindle/guide-5.23", { SWARF_SPINDLE_ANTICLOCKWISE, 200.2 }, "M4 S200\r" },
  { "/codec/spindle/guide-5.24", { SWARF_SPINDLE_OFF, 200.0 }, "M5\r" },
};

static void test_spindle (gconstpointer data) {
  const SpindleCase *c = data;
  g_autofree char *line = swarf_conqueror_encode_spindle (&c->spindle);
  g_assert_cmpstr (line, ==, c->expected);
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
  return g_test_run ();
}
