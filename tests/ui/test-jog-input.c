#include "ui/control/swarf-jog-input.h"

/* A script is words. "+X" presses the key for X+ and "-X" the one for X-; "^" before one releases it and "?" presses it
 * while it is not ours. "tN" renews N ms later and "wN" only lets them pass. "stop" interrupts, "blur" forgets,
 * "step" chooses steps of 0.5 and "slow" halves the speeds.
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

static void play (SwarfJogInput *input, const char *word, gint64 *now_us) {
  if (word[0] == 't' || word[0] == 'w')
    *now_us += 1000 * g_ascii_strtoll (word + 1, NULL, 10);

  if (word[0] == 't')
    swarf_jog_input_renew (input, *now_us);
  else if (word[0] == '^')
    swarf_jog_input_release (input, g_str_hash (word + 1), *now_us);
  else if (word[0] == '?')
    swarf_jog_input_ignore (input, g_str_hash (word + 1));
  else if (word[0] == '+' || word[0] == '-')
    swarf_jog_input_press (input, g_str_hash (word), swarf_axis_from_letter (word[1]), word[0] == '+' ? 1 : -1,
                           *now_us);
  else if (g_str_equal (word, "stop"))
    swarf_jog_input_interrupt (input);
  else if (g_str_equal (word, "blur"))
    swarf_jog_input_forget (input);
  else if (g_str_equal (word, "step"))
    swarf_jog_input_set_step (input, 0.5);
  else if (g_str_equal (word, "slow"))
    swarf_jog_input_set_speeds (input, &(SwarfPoint){ { 10, 5 } });
  else
    g_assert_true (word[0] == 'w');
}

static void test_script (gconstpointer data) {
  const Case *c = data;
  g_autoptr (GString) sent = g_string_new (NULL);
  g_autoptr (SwarfJogInput) input = swarf_jog_input_new (record, sent);
  g_auto (GStrv) words = g_strsplit (c->script, " ", -1);
  gint64 now_us = G_USEC_PER_SEC;
  swarf_jog_input_set_speeds (input, &(SwarfPoint){ { 20, 10 } });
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
