#include "ui/control/swarf-jog-input.h"

/* A script is words. "+X" presses the key for X+ and "-X" the one for X-; "^" before one releases it and "?" presses it
 * while it is not ours. "tN" renews N ms later and "wN" only lets them pass. "stop" interrupts, "blur" forgets,
 * "step" chooses steps of 0.5 and "slow" halves the speeds.
 * ">0.5" pushes the stick of X, "~0.5" moves it and "^stick" centres it. "P1" to "P3" press the keys for slow (2),
 * half (40) and full (80). "crawl" makes jogs crawl for 0.5 first, and "card" is one that halts to change its speed.
 * What is sent reads "PRESS:X,Y" for a jog at those speeds, "end", or "AXIS DISTANCE@SPEED" for a step. */
typedef struct {
  const char *name, *script, *sent;
} Case;

static const Case cases[] = {
  { "hold-and-release", "+X t50 t50 ^+X t50", "1:20,0 1:20,0 1:20,0 end" },
  { "repeat-is-no-press", "+X +X +X ^+X", "1:20,0 end" },
  { "two-axes", "+X -Y ^+X ^-Y", "1:20,0 2:20,-10 2:0,-10 end" },
  { "opposites-stop-for-good", "+X -X ^-X t50 +X ^+X", "1:20,0 end" },
  { "stop-needs-fresh-press", "+X stop t50 +X ^+X +X", "1:20,0 end 2:20,0" },
  { "stopped-key-does-not-ride-along", "+X stop +Y", "1:20,0 end 2:0,10" },
  { "release-lost-with-focus", "+X blur t50 +X", "1:20,0 end 2:20,0" },
  { "key-that-went-down-while-typing", "?+X +X t50 ^+X +X", "1:20,0" },
  { "renewal-just-in-time", "+X t199", "1:20,0 1:20,0" },
  { "freeze-ends-the-jog", "+X t200 t50 +X", "1:20,0 end" },
  { "frozen-key-does-not-ride-along", "+X w300 +Y", "1:20,0 end 2:0,10" },
  { "mode-change-ends-the-jog", "+X step t50 +X", "1:20,0 end" },
  { "speed-change-ends-the-jog", "+X slow t50 ^+X +X", "1:20,0 end 2:10,0" },
  { "one-step-a-press", "step -Y -Y t50 ^-Y -Y", "Y-0.5@10 Y-0.5@10" },
  { "slow-key", "P1 +X ^+X ^P1 +X", "1:2,0 end 2:20,0" },
  { "release-never-speeds-up", "P1 +X ^P1 t50", "1:2,0 1:2,0 1:2,0" },
  { "fast-key-in-a-jog", "+X P3 ^P3", "1:20,0 1:80,0 1:20,0" },
  { "slowest-key-counts", "P3 P2 -Y", "1:0,-20" },
  { "fast-key-starts-nothing", "+X stop P3 t50", "1:20,0 end" },
  { "slow-key-outlasts-the-focus", "P1 blur +X", "1:2,0" },
  { "slow-step", "step P1 +X", "X0.5@2" },
  /* 0.5 at 2 a second takes 250 ms, and at 1 a second 500 ms. */
  { "crawl-first", "crawl +X t125 t124 t1", "1:2,0 1:2,0 1:2,0 1:20,0" },
  { "each-axis-crawls", "crawl +X +Y t150 t150 t150 t50", "1:2,0 2:2,1 2:2,1 2:20,1 2:20,1 2:20,10" },
  { "stick-is-proportional", ">-0.25 ~-0.3 t25 ~-1 t25 ^stick", "1:-5,0 1:-6,0 1:-20,0 end" },
  { "stick-does-not-crawl", "crawl >1", "1:20,0" },
  { "stopped-stick-must-be-centred", ">0.5 stop ~1 t25 ^stick >0.5", "1:10,0 end 2:10,0" },
  { "forgotten-stick-must-be-centred", ">0.5 blur ~1 t25", "1:10,0 end" },
  { "stick-steps-once-far-out", "step >0.2 ~0.7 t25 ~0.8 ~0.7 ~1 ^stick >-1", "X0.5@20 X-0.5@20" },
  { "stick-does-not-step-after-a-stop", "step >0.2 stop ~1", "" },
  { "card-gets-few-changes", "card >0.5 ~0.6 t25 ~0.8 t25 ~1 t25 ~0.9 t25", "1:10,0 1:10,0 1:16,0 1:20,0 1:20,0" },
};

static void record (const SwarfRequest *request, gpointer data) {
  GString *sent = data;
  if (sent->len > 0)
    g_string_append_c (sent, ' ');
  if (request->kind == SWARF_REQUEST_JOG)
    g_string_append_printf (sent, "%u:%g,%g", request->jog.press, request->jog.velocity.axis[SWARF_AXIS_X],
                            request->jog.velocity.axis[SWARF_AXIS_Y]);
  else if (request->kind == SWARF_REQUEST_JOG_STEP)
    g_string_append_printf (sent, "%c%g@%g", SWARF_AXIS_LETTERS[request->step.axis], request->step.distance,
                            request->step.speed);
  else
    g_string_append (sent, request->kind == SWARF_REQUEST_JOG_END ? "end" : "other");
}

/* Y goes at half the speed of X. */
static void set_speeds (SwarfJogInput *input, double x_mm_s, double crawl_mm, gboolean halts_to_change) {
  SwarfJogSpeeds speeds = { { { { x_mm_s, x_mm_s / 2 } }, { { 2, 1 } }, { { 40, 20 } }, { { 80, 40 } } },
                            { { crawl_mm, crawl_mm } },
                            halts_to_change };
  swarf_jog_input_set_speeds (input, &speeds);
}

static void play (SwarfJogInput *input, const char *word, gint64 *now_us) {
  if (word[0] == 't' || word[0] == 'w')
    *now_us += 1000 * g_ascii_strtoll (word + 1, NULL, 10);

  if (word[0] == 't')
    swarf_jog_input_renew (input, *now_us);
  else if (word[0] == '^')
    swarf_jog_input_release (input, g_str_hash (word + 1), *now_us);
  else if (word[0] == '?')
    swarf_jog_input_ignore (input, g_str_hash (word + 1));
  else if (word[0] == '>')
    swarf_jog_input_push (input, g_str_hash ("stick"), SWARF_AXIS_X, g_ascii_strtod (word + 1, NULL), FALSE, *now_us);
  else if (word[0] == '~')
    swarf_jog_input_steer (input, g_str_hash ("stick"), g_ascii_strtod (word + 1, NULL));
  else if (word[0] == 'P')
    swarf_jog_input_press_pace (input, g_str_hash (word), word[1] - '0', *now_us);
  else if (word[0] == '+' || word[0] == '-')
    swarf_jog_input_press (input, g_str_hash (word), swarf_axis_from_letter (word[1]), word[0] == '+' ? 1 : -1,
                           *now_us);
  else if (g_str_equal (word, "stop"))
    swarf_jog_input_interrupt (input);
  else if (g_str_equal (word, "blur"))
    swarf_jog_input_forget (input);
  else if (g_str_equal (word, "step"))
    swarf_jog_input_set_steps (input, &(SwarfPoint){ { 0.5, 0.5 } });
  else if (g_str_equal (word, "slow"))
    set_speeds (input, 10.0, 0.0, FALSE);
  else if (g_str_equal (word, "crawl"))
    set_speeds (input, 20.0, 0.5, FALSE);
  else if (g_str_equal (word, "card"))
    set_speeds (input, 20.0, 0.0, TRUE);
  else
    g_assert_true (word[0] == 'w');
}

static void test_script (gconstpointer data) {
  const Case *c = data;
  g_autoptr (GString) sent = g_string_new (NULL);
  g_autoptr (SwarfJogInput) input = swarf_jog_input_new (record, sent);
  g_auto (GStrv) words = g_strsplit (c->script, " ", -1);
  gint64 now_us = G_USEC_PER_SEC;
  set_speeds (input, 20.0, 0.0, FALSE);
  for (char **word = words; *word != NULL; word++)
    play (input, *word, &now_us);
  g_assert_cmpstr (sent->str, ==, c->sent);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = g_strconcat ("/jog-input/", cases[i].name, NULL);
    g_test_add_data_func (path, &cases[i], test_script);
  }
  return g_test_run ();
}
