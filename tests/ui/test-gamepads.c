/* From a gamepad's reports to the machine's requests, in simulated time. */
#include <linux/input-event-codes.h>

#include "ui/control/swarf-jog-input.h"
#include "ui/input/swarf-gamepad-reader.h"
#include "ui/input/swarf-gamepads.h"

/* A script is words. "plug" connects a pad and lets it settle, "wake" only connects it, and "unplug" disconnects it.
 * "x60" and "y60" put a stick at 60% as Linux has it, where Y rises towards the operator. "+R" and "-R" press and
 * release the button that jogs X+, and "+E" and "-E" the enable button, which "guard" sets up. "invert" inverts X. "tN"
 * lets N ms pass, "hN" the same with the reader hung, and "late" makes the next report a second old. What is sent reads
 * "X,Y" for each new velocity, or "end". The dead zone is 20% and the speed 80, so 60% is 40. */
typedef struct {
  const char *name, *script, *sent;
} Case;

static const Case cases[] = {
  { "proportional", "plug x0 y0 x60 t25 x100 t25 y-40 x0 y0", "40,0 80,0 80,20 0,20 end" },
  { "dead-zone", "plug x0 x19 x-20 x22 t100", "" },
  { "tremble-at-the-edge", "plug x0 x24 x22 t25 x24 t25 x20", "4,0 2,0 4,0 end" },
  { "through-the-middle-at-once", "plug x0 x100 x-60", "80,0 end -40,0" },
  { "inverted", "invert plug x0 x60", "-40,0" },
  { "pushed-when-plugged-in", "plug x90 x100 t100 x10 x60", "40,0" },
  { "both-must-be-centred", "plug x0 y90 x60 y0 x100 x0 x60", "40,0" },
  { "unplugged-while-centred", "plug x0 unplug t500 plug t500", "" },
  { "unplugged-while-pushed", "plug x0 x60 unplug t100 plug x60 x100 t100 x0 x-60", "40,0 end -40,0" },
  { "unplugged-with-a-button-down", "plug +R unplug t100 wake +R t600 +R -R +R", "80,0 end 80,0" },
  { "wakes-with-zeros-first", "wake x0 x100 t600 x90 x0 x60", "40,0" },
  { "sleeps-while-pushed", "plug x0 x60 t4975 x70 t5000 x80 t100 x0 x100", "40,0 50,0 end 80,0" },
  { "sleeps-with-a-button-down", "plug +R t5000", "80,0 end" },
  { "reader-hangs", "plug x0 x60 h175 t25 x70 t25 h200 x100 t25", "40,0 50,0 end" },
  { "stale-press", "plug x0 late x60 late +R t100", "" },
  { "needs-enabling", "guard plug x0 x60 +R -R x0 +E x60", "40,0" },
  { "enabling-starts-nothing", "guard plug x0 x60 +R +E x100 t100", "" },
  { "letting-go-of-enable", "guard plug x0 +E x60 -E +E x100 t100 x0 +R -E +E t100", "40,0 end 80,0 end" },
};

typedef struct {
  SwarfJogInput *input;
  SwarfGamepads *pads;
  SwarfGamepadSettings settings;
  GString *sent;
  SwarfPoint velocity;
  gint64 now_us, delay_us;
  guint pad;
} Bench;

static void record (const SwarfRequest *request, gpointer data) {
  Bench *bench = data;
  SwarfPoint velocity = request->kind == SWARF_REQUEST_JOG ? request->jog.velocity : (SwarfPoint){ 0 };
  if (request->kind != SWARF_REQUEST_JOG)
    g_string_append (bench->sent, " end");
  else if (!swarf_point_equal (&velocity, &bench->velocity))
    g_string_append_printf (bench->sent, " %g,%g", velocity.axis[0], velocity.axis[1]);
  bench->velocity = velocity;
}

static void on_press (guint id, guint code, gboolean is_enabled, gpointer data) {
  Bench *bench = data;
  if (is_enabled && code == BTN_DPAD_RIGHT)
    swarf_jog_input_press (bench->input, id, SWARF_AXIS_X, 1, bench->now_us);
}

static void on_push (guint id, SwarfJogWay way, double amount, gpointer data) {
  swarf_jog_input_push (((Bench *)data)->input, id, (SwarfAxis)way, amount, FALSE, ((Bench *)data)->now_us);
}

static void on_steer (guint id, double amount, gpointer data) {
  swarf_jog_input_steer (((Bench *)data)->input, id, amount);
}

static void on_release (guint id, gpointer data) {
  swarf_jog_input_release (((Bench *)data)->input, id, ((Bench *)data)->now_us);
}

static gboolean on_cancel (guint id, gpointer data) {
  gboolean is_live = swarf_jog_input_is_live (((Bench *)data)->input, id);
  if (is_live)
    swarf_jog_input_interrupt (((Bench *)data)->input);
  return is_live;
}

static void on_say (SwarfSeverity severity, const char *text, gpointer data) {
  g_assert_true (g_str_has_suffix (text, ": A pad"));
}

static void report (Bench *bench, SwarfGamepadReport kind, guint code, gint64 value) {
  g_autofree char *line =
      g_strdup_printf ("%c %" G_GINT64_FORMAT " %u %u %" G_GINT64_FORMAT " A pad", kind,
                       bench->now_us - bench->delay_us, kind == SWARF_REPORT_ALIVE ? 0 : bench->pad, code, value);
  bench->delay_us = 0;
  swarf_gamepads_take_report (bench->pads, line, bench->now_us);
}

static void pass (Bench *bench, gint64 time_ms, gboolean is_read) {
  for (; time_ms > 0; time_ms -= 25) {
    bench->now_us += 25000;
    if (is_read)
      report (bench, SWARF_REPORT_ALIVE, 0, 0);
    swarf_gamepads_tick (bench->pads, bench->now_us);
    swarf_jog_input_renew (bench->input, bench->now_us);
  }
}

static void play (Bench *bench, const char *word) {
  gint64 number = g_ascii_strtoll (word + 1, NULL, 10);
  if (g_str_equal (word, "plug") || g_str_equal (word, "wake")) {
    bench->pad++;
    report (bench, SWARF_REPORT_CONNECTED, 0, 0);
    pass (bench, word[0] == 'p' ? 2000 : 0, TRUE);
  } else if (g_str_equal (word, "unplug")) {
    report (bench, SWARF_REPORT_DISCONNECTED, 0, 0);
  } else if (g_str_equal (word, "guard") || g_str_equal (word, "invert")) {
    bench->settings.enable_button = word[0] == 'g' ? BTN_TL : SWARF_PAD_NONE;
    bench->settings.sticks[SWARF_WAY_RIGHT].is_inverted = word[0] == 'i';
    swarf_gamepads_set_settings (bench->pads, &bench->settings);
  } else if (g_str_equal (word, "late")) {
    bench->delay_us = G_USEC_PER_SEC;
  } else if (word[0] == 'x' || word[0] == 'y') {
    report (bench, SWARF_REPORT_STICK, word[0] == 'x' ? ABS_X : ABS_Y, number * SWARF_GAMEPAD_FULL_VALUE / 100);
  } else if (word[0] == '+' || word[0] == '-') {
    report (bench, SWARF_REPORT_BUTTON, word[1] == 'E' ? BTN_TL : BTN_DPAD_RIGHT, word[0] == '+');
  } else {
    g_assert_true (word[0] == 't' || word[0] == 'h');
    pass (bench, number, word[0] == 't');
  }
}

static void test_script (gconstpointer data) {
  static const SwarfGamepadSink sink = { on_press, on_push, on_steer, on_release, on_cancel, on_say };
  const Case *c = data;
  Bench bench;
  g_autoptr (SwarfJogInput) input = swarf_jog_input_new (record, &bench);
  g_autoptr (SwarfGamepads) pads = swarf_gamepads_new (&sink, &bench);
  g_autoptr (GString) sent = g_string_new (NULL);
  bench = (Bench){ input, pads, swarf_gamepad_settings_get_defaults (), sent, .now_us = G_USEC_PER_SEC };
  swarf_jog_input_set_speeds (input, &(SwarfJogSpeeds){ .at = { { { 80, 80 } } } });
  g_auto (GStrv) words = g_strsplit (c->script, " ", -1);
  for (char **word = words; *word != NULL; word++)
    play (&bench, *word);
  g_assert_cmpstr (g_strchug (sent->str), ==, c->sent);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = g_strconcat ("/gamepads/", cases[i].name, NULL);
    g_test_add_data_func (path, &cases[i], test_script);
  }
  return g_test_run ();
}
