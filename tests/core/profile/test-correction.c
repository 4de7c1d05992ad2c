#include <math.h>

#include "core/profile/swarf-motors.h"
#include "support/swarf-test-support.h"

typedef struct {
  const char *path;
  SwarfCorrectionKind kind;
  const char *text;
  double position, correction;
} ValueCase;

#define PITCH "; sent  measured\n0 0\n\n100\t100.02 ; a remark\n 200,0 199,99\n"
#define CROSS "-300 -0.03\n-200 -0.02\n0 0.04\n"

static const ValueCase value_cases[] = {
  { "/correction/pitch/between", SWARF_CORRECTION_PITCH, PITCH, 50.01, -0.01 },
  { "/correction/pitch/on-a-point", SWARF_CORRECTION_PITCH, PITCH, 100.02, -0.02 },
  { "/correction/pitch/below", SWARF_CORRECTION_PITCH, PITCH, -500.0, 0.0 },
  { "/correction/pitch/above", SWARF_CORRECTION_PITCH, PITCH, 500.0, 0.01 },
  { "/correction/cross/between", SWARF_CORRECTION_CROSS, CROSS, -250.0, -0.025 },
  { "/correction/cross/below", SWARF_CORRECTION_CROSS, CROSS, -900.0, -0.03 },
};

static void test_value (gconstpointer data) {
  const ValueCase *c = data;
  g_autoptr (SwarfCorrection) table = swarf_correction_parse (c->text, "x.txt", c->kind, NULL);
  g_assert_nonnull (table);
  g_assert_cmpfloat_with_epsilon (swarf_correction_get (table, c->position), c->correction, 0.000501);
}

typedef struct {
  const char *path, *settings, *table, *place, *cause;
} ErrorCase;

#define WITH_PITCH "[axis.x]\npitch-table=x.txt\n"

static const ErrorCase error_cases[] = {
  { "/correction/error/word", WITH_PITCH, "0 0\n10 ten\n", "x.txt:2: error: ", "“ten” is no usable number" },
  { "/correction/error/huge", WITH_PITCH, "0 0\n1e300 1e300\n", "x.txt:2: error: ", "is no usable number" },
  { "/correction/error/one-number", WITH_PITCH, ";\n0 0\n10;10.01\n", "x.txt:3: error: ", "two numbers" },
  { "/correction/error/three-numbers", WITH_PITCH, "0 0 0\n", "x.txt:1: error: ", "two numbers" },
  { "/correction/error/unsorted", WITH_PITCH, "0 0\n-10 -10\n", "x.txt:2: error: ", "-10 follows 0" },
  { "/correction/error/twice", WITH_PITCH, "5 5\n5 5\n", "x.txt:2: error: ", "5 follows 5" },
  { "/correction/error/corrections-for-positions", WITH_PITCH, "0 0\n100 0.02\n", "x.txt:2: error: ", "changes by" },
  { "/correction/error/one-line", WITH_PITCH, "0 0\n", "x.txt: error: ", "at least two" },
  { "/correction/error/no-file", "[axis.x]\npitch-table=gone.txt\n", "", "gone.txt: error: ", "gone.txt" },
  { "/correction/error/no-cross-axis", "[axis.x]\ncross-table=x.txt\n", CROSS, "m.ini:2: error: ", "cross axis" },
  { "/correction/error/own-cross-axis", "[axis.x]\ncross-axis=x\ncross-table=x.txt\n", CROSS,
    "m.ini:3: error: ", "another axis" },
  { "/correction/error/tandem-in-use", "[axis.y]\ntandem-motor=a\n[axis.a]\n", "",
    "m.ini:2: error: ", "drives axis A" },
  { "/correction/error/tandem-twice", "[axis.x]\ntandem-motor=a\n[axis.y]\ntandem-motor=a\n", "",
    "m.ini:4: error: ", "drives axis X" },
};

static void test_error (gconstpointer data) {
  const ErrorCase *c = data;
  g_autoptr (GError) error = NULL;
  g_free (swarf_test_write_file ("x.txt", c->table, -1));
  g_autofree char *path = swarf_test_write_file ("m.ini", c->settings, -1);
  g_assert_null (swarf_profile_load (path, &error));
  swarf_assert_contains (error->message, c->place);
  swarf_assert_contains (error->message, c->cause);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (value_cases); i++)
    g_test_add_data_func (value_cases[i].path, &value_cases[i], test_value);
  for (gsize i = 0; i < G_N_ELEMENTS (error_cases); i++)
    g_test_add_data_func (error_cases[i].path, &error_cases[i], test_error);
  return g_test_run ();
}
