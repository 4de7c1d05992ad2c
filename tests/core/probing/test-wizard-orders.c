/* The words of an order, and what is remembered of them and of a zero. */
#include "core/probing/swarf-tool-length.h"
#include "core/probing/swarf-wizard-memory.h"
#include "support/swarf-test-support.h"

typedef struct {
  const char *path, *typed;
  const char *line, *error;
} OrderCase;

static const OrderCase orders[] = {
  { "/order/usual", "hole", "Probe hole mm tip=2 diameter=20" },
  { "/order/given", " Corner  back-right depth=2,5 measure",
    "Probe corner mm back-right tip=2 clearance=5 depth=2.5 measure" },
  { "/order/tool", "tool number=7 move-zero", "Probe tool number=7 move-zero" },
  { "/order/empty", "", .error = "Choose from: plate, edge" },
  { "/order/wrong-side", "edge front-left", .error = "It takes: x+, x-, y+, y-, tip=, distance=, measure" },
  { "/order/value-of-another", "hole thickness=3", .error = "“thickness” means nothing" },
  { "/order/too-small", "hole diameter=0", .error = "from 0.5 to 2000 mm" },
  { "/order/no-number", "hole diameter=big", .error = "needs a number" },
  { "/order/half-a-tool", "tool number=1.5", .error = "is whole" },
};

static void test_order (gconstpointer data) {
  const OrderCase *c = data;
  g_autoptr (GError) error = NULL;
  SwarfWizardMemory memory;
  SwarfWizardOrder order;
  g_autofree char *path = swarf_wizard_memory_dup_path ("none.ini");
  g_assert_true (swarf_wizard_memory_load (&memory, path, NULL));
  g_assert_cmpint (swarf_wizard_order_parse (&order, c->typed, &error), ==, c->error == NULL);
  if (c->error != NULL) {
    swarf_assert_contains (error->message, c->error);
    return;
  }
  swarf_wizard_memory_complete (&memory, &order);
  g_autofree char *line = swarf_wizard_order_dup_line (&order);
  g_assert_cmpstr (line, ==, c->line);
}

static void test_memory (void) {
  g_autofree char *path = swarf_test_write_file ("probing.ini", "[probing]\n# mine\nlater=1\ntip=6\n", -1);
  SwarfWizardMemory memory, again;
  g_assert_true (swarf_wizard_memory_load (&memory, path, NULL));
  memory.values_mm[SWARF_WIZARD_THICKNESS] = 19.05;
  memory.sides[SWARF_WIZARD_CORNER] = 3;
  memory.moves_zero = TRUE;
  g_assert_true (swarf_wizard_memory_save (&memory, path, NULL));
  g_assert_true (swarf_wizard_memory_load (&again, path, NULL));
  g_assert_cmpfloat (again.values_mm[SWARF_WIZARD_THICKNESS], ==, 19.05);
  g_assert_cmpfloat (again.values_mm[SWARF_WIZARD_TIP], ==, 6.0);
  g_assert_true (again.sides[SWARF_WIZARD_CORNER] == 3 && again.moves_zero);
  g_autofree char *text = NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  swarf_assert_contains (text, "# mine\nlater=1");
}

static void test_damaged_memory (void) {
  static const char *const texts[] = { "[probing]\ntip=-1\n", "[probing]\nedge=measure\n", "[probing]\nformat=2\n",
                                       "[probing]\nmove-zero=maybe\n", "tip" };
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++) {
    g_autofree char *path = swarf_test_write_file ("probing.ini", texts[i], -1), *text = NULL;
    g_autoptr (GError) error = NULL;
    SwarfWizardMemory memory;
    g_assert_false (swarf_wizard_memory_load (&memory, path, &error));
    swarf_assert_contains (error->message, "probing.ini");
    g_assert_false (swarf_wizard_memory_save (&memory, path, NULL));
    g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
    g_assert_cmpstr (text, ==, texts[i]);
  }
}

/* Zeroed with a tool of 40, so one of 55 needs the origin 15 higher, also on another day. */
static void test_reference_is_stored (void) {
  g_autofree char *path = swarf_test_write_file ("state.ini", "", -1);
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  swarf_work_state_touch_off (work, 0, &(SwarfPoint){ { 0, 0, 1.0 / 3.0 } }, SWARF_AXIS_Z, 0.0);
  swarf_tool_length_take_reference (work, 0, 40.0, FALSE);
  g_assert_true (swarf_work_state_save (work, path, NULL));
  g_autoptr (SwarfWorkState) loaded = swarf_work_state_load (path, NULL);
  g_assert_false (swarf_tool_length_needs_reference (loaded));
  g_assert_cmpfloat_with_epsilon (swarf_tool_length_move_zeros (loaded, 55.0, FALSE), 15.0, 1e-9);
}

static void test_tool_names (void) {
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  g_assert_true (swarf_tool_table_parse (&work->tools, "T1 P1 D6.35 ;50% <V> bit\nT2 P2 D3\nT3 P3 ;drill\n", "", NULL));
  g_autoptr (SwarfProfile) mm = swarf_test_profile_new (NULL);
  g_autoptr (SwarfProfile) inches = swarf_test_profile_new ("[interface]\nunits=inch\n");
  const char *names[] = { "tool 1 (50% <V> bit, Ø6.35 mm)", "tool 2 (Ø3 mm)", "tool 3 (drill)", "tool 4" };
  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree char *name = swarf_tool_dup_name (mm, &work->tools, i + 1);
    g_assert_cmpstr (name, ==, names[i]);
  }
  g_autofree char *in_inches = swarf_tool_dup_name (inches, &work->tools, 1);
  g_assert_cmpstr (in_inches, ==, "tool 1 (50% <V> bit, Ø0.25 in [6.35 mm])");
}

static void test_settings_that_conflict (void) {
  static const char *const rows[][2] = {
    { "[tool-change]\nmeasure=true\n", "p.ini:2: error: " },
    { "[tool-change]\nx=9000\ngo-to-position=true\n", "outside the travel of X" },
    { "[tool-setter]\nenabled=true\ny=-9000\n", "out of the machine’s reach" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (swarf_profile_parse (rows[i][0], "p.ini", &error));
    swarf_assert_contains (error->message, rows[i][1]);
  }
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (orders); i++)
    g_test_add_data_func (orders[i].path, &orders[i], test_order);
  g_test_add_func ("/memory/round-trip", test_memory);
  g_test_add_func ("/memory/damaged", test_damaged_memory);
  g_test_add_func ("/tools/reference-is-stored", test_reference_is_stored);
  g_test_add_func ("/tools/names", test_tool_names);
  g_test_add_func ("/settings/conflicts", test_settings_that_conflict);
  return g_test_run ();
}
