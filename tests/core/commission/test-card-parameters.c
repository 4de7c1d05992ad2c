#include "core/commission/swarf-card-parameters.h"
#include "support/swarf-test-support.h"

static void test_windows_file (void) {
  g_autofree char *path =
      swarf_test_write_file ("card.txt", "\xef\xbb\xbf# Kept\r\n\r\n $100 = 80.000\tSteps = X\r\nP5=\r\n", -1);
  g_autoptr (GArray) parameters = swarf_card_parameters_load (path, NULL);
  g_assert_cmpuint (parameters->len, ==, 2);
  const SwarfCardParameter *steps = swarf_card_parameters_find (parameters, "$100");
  g_assert_cmpstr (steps->meaning, ==, "Steps = X");
  g_assert_true (swarf_card_parameter_has_value (steps, "80"));
  g_assert_false (swarf_card_parameter_has_value (steps, "80.001"));
  g_assert_false (swarf_card_parameter_has_value (steps, "80 mm"));
  g_assert_false (swarf_card_parameter_has_value (swarf_card_parameters_find (parameters, "p5"), "0"));

  g_autofree char *saved = NULL;
  g_assert_true (swarf_card_parameters_save (parameters, path, NULL));
  g_assert_true (g_file_get_contents (path, &saved, NULL, NULL));
  g_assert_cmpstr (saved, ==, "$100=80.000\tSteps = X\nP5=\n");
}

static void test_refusals (void) {
  static const char *const cases[][2] = {
    { "P1=2\nG0 X1\n", "card.txt:2: This is no card parameter" },
    { "=2\n", "card.txt:1: This is no card parameter" },
    { "P1=2\n\np1=3\n", "card.txt:3: The parameter p1 is given twice" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (swarf_card_parameters_parse (cases[i][0], "card.txt", &error));
    swarf_assert_contains (error->message, cases[i][1]);
  }
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/card-parameters/windows-file", test_windows_file);
  g_test_add_func ("/card-parameters/refusals", test_refusals);
  return g_test_run ();
}
