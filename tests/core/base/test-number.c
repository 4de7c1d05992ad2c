#include "core/base/swarf-diagnostic.h"
#include "core/base/swarf-number.h"

static void test_print (void) {
  static const struct {
    double value;
    guint decimals;
    const char *fixed, *brief;
  } cases[] = {
    { 12.5, 3, "12.500", "12.5" },    { -3.0, 2, "-3.00", "-3" },        { -0.0004, 3, "0.000", "0" },
    { 9.9996, 3, "10.000", "10" },    { 100.0, 0, "100", "100" },        { -0.05, 2, "-0.05", "-0.05" },
    { 1e-9, 9, "0.000000001", NULL }, { 1e17, 0, "100000000000000000" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    SwarfNumberText fixed = swarf_number_fixed (cases[i].value, cases[i].decimals);
    SwarfNumberText brief = swarf_number_short (cases[i].value, cases[i].decimals);
    g_assert_cmpstr (fixed.text, ==, cases[i].fixed);
    g_assert_cmpstr (brief.text, ==, cases[i].brief != NULL ? cases[i].brief : cases[i].fixed);
  }
}

static void test_print_as_printf_does (void) {
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  for (int i = 0; i < 10000; i++) {
    double value = g_rand_double_range (random, -2000.0, 2000.0);
    char expected[G_ASCII_DTOSTR_BUF_SIZE];
    SwarfNumberText fixed = swarf_number_fixed (value, 6);
    g_assert_cmpstr (fixed.text, ==, g_ascii_formatd (expected, sizeof expected, "%.6f", value));
  }
}

static void test_parse (void) {
  static const char *const bad[] = { "", " ", "1,5", "0x10", "nan", "inf", "1e999", "1 2", "1mm", "-", "1.2.3" };
  double value = 7.0;
  for (gsize i = 0; i < G_N_ELEMENTS (bad); i++)
    g_assert_false (swarf_number_parse (bad[i], &value));
  g_assert_cmpfloat (value, ==, 7.0);
  g_assert_true (swarf_number_parse (" -1.5e1\t", &value));
  g_assert_cmpfloat (value, ==, -15.0);
  g_assert_true (swarf_number_parse_typed ("2,25", &value));
  g_assert_cmpfloat (value, ==, 2.25);
  g_assert_false (swarf_number_parse_typed ("1,000.5", &value));
}

static void test_diagnostic (void) {
  g_autoptr (SwarfDiagnostic) diagnostic =
      swarf_diagnostic_new (SWARF_SEVERITY_ERROR, (SwarfPlace){ "a.nc", 12 }, "one\033[2J\ntwo");
  g_autofree char *text = swarf_diagnostic_to_string (diagnostic);
  g_assert_cmpstr (text, ==, "a.nc:12: error: one [2J two");
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/number/print", test_print);
  g_test_add_func ("/number/print-as-printf-does", test_print_as_printf_does);
  g_test_add_func ("/number/parse", test_parse);
  g_test_add_func ("/diagnostic/is-one-plain-line", test_diagnostic);
  return g_test_run ();
}
