/* The catalogue, the key maps, keys.ini, the jog layout and the macro buttons' file, with no window. */
#include <linux/input-event-codes.h>

#include "support/swarf-test-support.h"
#include "ui/input/swarf-bindings.h"
#include "ui/macros/swarf-macro-buttons.h"

static SwarfBindings *load (const char *text, GError **error) {
  g_autofree char *path = swarf_test_write_file ("keys.ini", text, -1);
  return swarf_bindings_load (path, error);
}

static SwarfTrigger parse (const char *name) {
  SwarfTrigger trigger;
  g_assert_true (swarf_trigger_parse (name, &trigger, NULL));
  return trigger;
}

/* `expected` is pairs of a trigger and what it does, or "-". */
static void assert_bound (const SwarfBindings *bindings, const char *expected) {
  g_auto (GStrv) words = g_strsplit (expected, " ", -1);
  for (char **word = words; *word != NULL; word += 2) {
    SwarfTrigger trigger = parse (word[0]);
    const SwarfUiCommand *command = swarf_bindings_look_up (bindings, &trigger);
    g_assert_cmpstr (command != NULL ? command->id : "-", ==, word[1]);
  }
}

static void test_catalogue (void) {
  for (const SwarfUiCommand *const *command = swarf_catalogue_get_all (); *command != NULL; command++) {
    g_autoptr (GVariant) target = (*command)->deed == SWARF_DEED_ACTION ? swarf_ui_command_dup_target (*command) : NULL;
    g_autofree char *label = swarf_ui_command_dup_label (*command);
    g_assert_true (swarf_catalogue_find ((*command)->id) == *command);
    g_assert_null (strstr (label, "%s"));
    g_assert_cmpint ((*command)->action != NULL, ==, (*command)->deed == SWARF_DEED_ACTION);
    g_assert_cmpint (target != NULL, ==, (*command)->action != NULL && (*command)->target != NULL);
  }
}

/* Eding's are from section 2.13 of its manual, and EazyCNC's from its table 7.1. */
static const char *const map_keys[SWARF_N_KEY_MAPS] = {
  "F5 run F6 hold F7 resume <Control>o choose-file <Control><Shift>s save-as <Control>comma settings "
  "Left jog-left Page_Up jog-up r - space - pad:up jog-away shifted:pad:up jog-up shifted:pad:east stop",
  "<Control>g start <Control><Shift>g hold F5 - F7 - <Control>r reset <Control>h home <Control>3 zero-z "
  "<Alt>1 macro-1 <Alt>0 macro-10 <Control><Alt>1 macro-11 <Control><Alt>0 macro-20 <Control>k toggle-flood "
  "<Control>t single-step <Control>s speed-up <Control>f feed-up Shift jog-full Control jog-half "
  "<Control><Alt><Shift>s step-0.1 Left jog-left pad:south hold",
  "r start h hold s stop space start-or-hold c toggle-flood t toggle-spindle Right jog-right "
  "pad:1 start pad:2 hold pad:3 stop",
};

static void test_maps (void) {
  for (guint i = 0; i < SWARF_N_KEY_MAPS; i++) {
    g_autofree char *text = g_strdup_printf ("[keys]\nmap=%s\n", swarf_key_maps[i].id);
    g_autoptr (SwarfBindings) bindings = load (text, NULL);
    assert_bound (bindings, map_keys[i]);
    for (guint j = 0; j < bindings->all->len; j++) {
      const SwarfBinding *binding = &g_array_index (bindings->all, SwarfBinding, j);
      const SwarfUiCommand *rival = swarf_bindings_find_rival (bindings, &binding->trigger, binding->command);
      g_assert_cmpstr (rival != NULL ? rival->id : NULL, ==, NULL);
      g_autofree char *name = swarf_trigger_dup_name (&binding->trigger);
      SwarfTrigger again = parse (name);
      g_assert_true (swarf_trigger_equal (&again, &binding->trigger));
    }
  }
}

static const struct {
  const char *name, *text, *bound, *warning;
} good_files[] = {
  { "own-key-beats-the-map", "[swarf]\nhold=F5\n", "F5 hold F6 -" },
  { "unbound", "[swarf]\nrun=\n", "F5 -" },
  { "other-map-is-asleep", "[eding]\nrun=F2\n", "F2 - F5 run" },
  { "shift-layer", "[swarf]\nzero-x=shifted:F5\n", "F5 run shifted:F5 zero-x shifted:F6 hold" },
  { "windows", "\xEF\xBB\xBF; mine\r\n[swarf]\r\n run = <ctrl>R\t pad:12 \r\n", "<Control>r run pad:12 run" },
  { "conflict", "[swarf]\nrun=F2\nhome=F2\n", "F2 - shifted:F2 -", "keys.ini:2: [swarf] run: F2 does not do “Run”" },
  { "conflict-with-stop", "[swarf]\nrun=F2\nstop=F2\n", "F2 stop", "also bound to “Stop”" },
  { "unknown-command", "[swarf]\nfly=F5\n", "F5 run", "keys.ini:2: [swarf] fly: There is no such command" },
  { "misspelt-setting", "[gamepad]\nenable-buton=start\n", "F5 run", "[gamepad] enable-buton: There is no such" },
  { "enable-button-is-bound", "[gamepad]\nenable-button=up\n", "F5 run", "as it is the enable button" },
};

static void test_good_file (gconstpointer index) {
  const char *warning = good_files[GPOINTER_TO_SIZE (index)].warning;
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfBindings) bindings = load (good_files[GPOINTER_TO_SIZE (index)].text, &error);
  g_assert_no_error (error);
  assert_bound (bindings, good_files[GPOINTER_TO_SIZE (index)].bound);
  g_assert_cmpint (bindings->warnings->len > 0, ==, warning != NULL);
  if (warning != NULL)
    swarf_assert_contains ((char *)bindings->warnings->pdata[0], warning);
}

static void test_bad_files (void) {
  static const char *const cases[][2] = {
    { "[keys]\nformat=2\n", "keys.ini:2: error: [keys] format: A newer Swarf" },
    { "[keys]\nmap=mach3\n", ":2: error: [keys] map: Choose" },
    { "[swarf]\n\nrun F5\n", ":3: error: Expected" },
    { "[swarf]\nrun=Ctrl+G\n", ":2: error: [swarf] run: “Ctrl+G” is no key" },
    { "[swarf]\nrun=<Control>Escape\n", "Escape always stops" },
    { "[swarf]\nrun=Shift\n", "can only change the jog speed" },
    { "[swarf]\nrun=Tab\n", "Tab moves the focus" },
    { "[swarf]\nrun=pad:17\n", "“17” is no gamepad button" },
    { "[gamepad]\ndead-zone=20\n", "“20” is not a number from 0.05 to 0.6" },
    { "[gamepad]\nstick-up=left\n", "“left” is no stick" },
    { "[gamepad]\nstick-up=x\nstick-a=-x\n", ":3: error: [gamepad] stick-a: The stick “-x” already moves" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (load (cases[i][0], &error));
    swarf_assert_contains (error->message, cases[i][1]);
  }
}

static void test_editing (void) {
  g_autofree char *path = swarf_test_write_file ("keys.ini", "# Mine\n[swarf]\nfly=F2\n[later]\nkey=1\n", -1);
  g_autoptr (SwarfBindings) bindings = swarf_bindings_load (path, NULL);
  SwarfTrigger f5 = parse ("F5");
  g_assert_false (swarf_bindings_has_changes (bindings));
  g_assert_true (swarf_bindings_add (bindings, swarf_catalogue_find ("home"), &f5, NULL));
  swarf_gamepad_settings_choose_stick (&bindings->gamepad, SWARF_WAY_A, (SwarfStickChoice){ ABS_X, TRUE });
  g_assert_true (swarf_bindings_choose_map (bindings, &swarf_key_maps[1], NULL));
  g_assert_true (swarf_bindings_save (bindings, NULL));

  g_autoptr (SwarfBindings) again = swarf_bindings_load (path, NULL);
  assert_bound (again, "F5 - <Control>g start");
  g_assert_cmpuint (again->gamepad.sticks[SWARF_WAY_RIGHT].code, ==, SWARF_PAD_NONE);
  g_assert_true (again->gamepad.sticks[SWARF_WAY_A].code == ABS_X && again->gamepad.sticks[SWARF_WAY_A].is_inverted);
  g_assert_true (swarf_bindings_choose_map (again, &swarf_key_maps[0], NULL));
  assert_bound (again, "F5 home");
  swarf_bindings_reset (again);
  assert_bound (again, "F5 run");
  g_assert_true (swarf_bindings_save (again, NULL));
  g_autofree char *text = NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  static const char *const kept[] = { "# Mine\n", "fly=F2\n", "[later]\nkey=1\n", "format=1\n" };
  for (gsize i = 0; i < G_N_ELEMENTS (kept); i++)
    swarf_assert_contains (text, kept[i]);
}

static void test_layout (void) {
  static const char *const cases[][2] = {
    { "", "X+ Y+ Z+ X- X+" },
    { "[axis.x]\ninvert-jog-keys=true\n", "X- Y+ Z+ X+ X+" },
    { "[gcode]\nlathe=true\n", "Z+ X- Y+ Z- X+" },
    { "[gcode]\nlathe=true\n[axis.x]\ninvert-jog-keys=true\n", "Z+ X+ Y+ Z- X+" },
  };
  static const char *const names[] = { "right", "away", "up", "left", "X+" };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (SwarfProfile) profile = swarf_test_profile_new (cases[i][0]);
    g_autoptr (GString) found = g_string_new (NULL);
    for (gsize j = 0; j < G_N_ELEMENTS (names); j++) {
      SwarfJogDirection direction;
      g_assert_true (swarf_jog_layout_parse (profile, names[j], &direction));
      g_string_append_printf (found, " %c%c", SWARF_AXIS_LETTERS[direction.axis], direction.sign > 0 ? '+' : '-');
    }
    g_assert_cmpstr (found->str + 1, ==, cases[i][1]);
  }
}

static void assert_button (const SwarfMacroButtons *macros, guint number, const char *label, const char *gcode) {
  g_assert_cmpstr (macros->buttons[number - 1].label, ==, label);
  g_assert_cmpstr (macros->buttons[number - 1].gcode, ==, gcode);
}

static void test_macro_buttons (void) {
  static const char own[] = "; first\n(a\\b) G0 X1\n  G0 Y2 ; é=\"1\"";
  g_autofree char *macro_file = swarf_test_write_file (
      "macro.cnc", "SUB User_1 ;Z-H\xF6he \r\nENDSUB\r\nSub user_2\r\nEndSub\r\nSub user_20 (Last)\r\nEndSub\r\n", -1);
  g_autofree char *more = g_strdup_printf ("[gcode]\nmacro-file=%s\n", macro_file);
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (more);
  g_autoptr (SwarfMacroButtons) macros = swarf_macro_buttons_load (profile, NULL);
  assert_button (macros, 1, "Z-Höhe", "GoSub user_1");
  assert_button (macros, 2, "Macro 2", "GoSub user_2");
  assert_button (macros, 3, "Macro 3", "");
  assert_button (macros, 20, "Last", "GoSub user_20");
  swarf_macro_buttons_set (macros, 0, "Height", "GoSub user_1");
  swarf_macro_buttons_set (macros, 1, "", "");
  swarf_macro_buttons_set (macros, 2, "<b>Mine", own);
  g_assert_true (swarf_macro_buttons_save (macros, NULL));

  g_free (swarf_test_write_file ("macro.cnc", "Sub user_2\nEndSub\n", -1));
  g_autoptr (SwarfMacroButtons) again = swarf_macro_buttons_load (profile, NULL);
  assert_button (again, 1, "Height", "");
  assert_button (again, 2, "Macro 2", "");
  assert_button (again, 3, "<b>Mine", own);

  g_autoptr (GError) error = NULL;
  g_autofree char *path = swarf_macro_buttons_dup_path (profile);
  g_assert_true (g_file_set_contents (path, "[button.1]\ngcode=G0 X1\\G0 Y1\n", -1, NULL));
  g_assert_null (swarf_macro_buttons_load (profile, &error));
  swarf_assert_contains (error->message, ":2: error: [button.1] gcode: Write a new line as");
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/bindings/catalogue", test_catalogue);
  g_test_add_func ("/bindings/maps", test_maps);
  for (gsize i = 0; i < G_N_ELEMENTS (good_files); i++) {
    g_autofree char *path = g_strconcat ("/bindings/file/", good_files[i].name, NULL);
    g_test_add_data_func (path, GSIZE_TO_POINTER (i), test_good_file);
  }
  g_test_add_func ("/bindings/bad-files", test_bad_files);
  g_test_add_func ("/bindings/editing", test_editing);
  g_test_add_func ("/bindings/layout", test_layout);
  g_test_add_func ("/bindings/macro-buttons", test_macro_buttons);
  return g_test_run ();
}
