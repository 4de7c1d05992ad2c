#include "core/commission/swarf-eding-import.h"
#include "core/profile/swarf-motors.h"
#include "support/swarf-test-support.h"

#define JOINT(number, resolution)                                                                                      \
  "[JOINT_" #number "]\r\nresolution = " #resolution "\r\npositiveLimit = 10\r\nnegativeLimit = -2\r\n"                \
  "maxVelocity = 3\r\nmaxAcceleration = 40\r\n"
#define XYZ JOINT (0, -320) JOINT (1, 254) JOINT (2, 400)

typedef struct {
  SwarfEdingImport *import;
  SwarfProfile *profile;
  char *report;
} Result;

static void clear_result (Result *self) {
  swarf_eding_import_free (self->import);
  swarf_profile_unref (self->profile);
  g_free (self->report);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Result, clear_result)

static Result import (const char *text) {
  g_autofree char *path = swarf_test_write_file ("old/cnc.ini", text, -1);
  g_autoptr (GError) error = NULL;
  Result result = { swarf_eding_import_new (path, &error) };
  g_assert_no_error (error);
  result.profile = swarf_profile_parse (result.import->profile_text, "new.ini", &error);
  g_assert_no_error (error);
  g_assert_cmpuint (result.profile->warnings->len, ==, 0);
  GString *report = g_string_new (NULL);
  for (guint i = 0; i < result.import->report->len; i++)
    g_string_append_printf (report, "%s\n", ((SwarfDiagnostic *)result.import->report->pdata[i])->message);
  result.report = g_string_free (report, FALSE);
  return result;
}

static void test_axes (void) {
  g_auto (Result) result =
      import (XYZ "[JOINT_0]\nbacklash = 0,02\n[JOINT_1]\nVisible=0\n" JOINT (3, 90) "cpuPortIndex=5");
  const SwarfAxisProfile *x = &result.profile->axes[SWARF_AXIS_X];
  g_assert_true (x->reversed && x->steps_per_unit == 320.0 && x->min == -2.0 && x->max == 10.0);
  g_assert_true (x->max_velocity == 3.0 && x->max_acceleration == 40.0 && x->backlash == 0.02);
  g_assert_cmphex (swarf_profile_get_axes (result.profile), ==, 0xD);
  g_assert_cmpint (swarf_profile_get_dialect (result.profile), ==, SWARF_DIALECT_EDING);
  g_assert_cmpstr (result.profile->device, ==, "sim");
  g_assert_cmpint (swarf_motors_get_port (result.profile, SWARF_AXIS_A), ==, 5);
}

static void test_ports (void) {
  g_auto (Result) result = import (XYZ "cpuPortIndex=3\nhighSpeedJogPercent=50\n" JOINT (
      3, 9) "cpuPortIndex=2\n" JOINT (4, 9) "cpuPortIndex=7\n[KINEMATICS]\naAxisOption=2");
  const int ports[SWARF_N_AXES] = { 0, 1, 3, 2, 4, -1 };
  for (int motor = 0; motor < SWARF_N_AXES; motor++)
    g_assert_cmpint (swarf_motors_get_port (result.profile, motor), ==, ports[motor]);
  swarf_assert_contains (result.report, "B was on the board’s output 8");
  g_assert_cmpfloat (swarf_motors_get_jog_speed (result.profile, SWARF_AXIS_Z), ==, 1.5);
}

static void test_inches (void) {
  g_auto (Result) result =
      import (XYZ JOINT (3, 90) "[INTERPRETER]\ninchModeActive=1\ng64pvalue=0.001\n"
                                "[SAFETY]\napproachFeed=6\n[SPINDLE_0]\nspindleNmax=6000\n[TOOL_2]\ndiameter=0.25");
  const SwarfAxisProfile *y = &result.profile->axes[SWARF_AXIS_Y], *a = &result.profile->axes[SWARF_AXIS_A];
  g_assert_true (y->steps_per_unit == 10.0 && y->max == 254.0 && y->max_velocity == 76.2 &&
                 y->max_acceleration == 1016.0);
  g_assert_true (a->steps_per_unit == 90.0 && a->max == 10.0);
  g_assert_true (result.profile->path_tolerance_mm == 0.0254 && result.profile->job.approach_mm_s == 2.54);
  g_assert_true (result.profile->spindle_max_rpm == 6000.0 && result.profile->interface.shows_inches);
  g_assert_cmpfloat (result.import->tools.tools[0].diameter_mm, ==, 6.35);
}

/* The edge of the switch keeps its machine position. */
static void test_homing (void) {
  g_auto (Result) result = import (XYZ "homeVelocity = 8.0 ;sign determines direction\nhomePosition=10\n"
                                       "[JOINT_0]\nhomeVelocity=-5\nhomeVelocitySlow=0.2\nhomePosition=-2\n"
                                       "[SAFETY]\nendOfStrokeInputSenseLevel=1\nmandatoryHoming=1");
  const SwarfHoming *x = &result.profile->axes[SWARF_AXIS_X].homing, *z = &result.profile->axes[SWARF_AXIS_Z].homing;
  g_assert_true (!x->goes_up && x->speed == 5.0 && x->slow_speed == 0.2 && x->position - x->pull_off == -2.0);
  g_assert_true (z->goes_up && z->level == SWARF_SWITCH_HIGH && z->position + z->pull_off == 10.0);
  g_assert_cmphex (swarf_profile_get_switched_axes (result.profile), ==, 0x5);
  g_assert_true (result.profile->homing_required);
}

static void test_roles (void) {
  g_auto (Result) result =
      import (XYZ JOINT (3, -254) JOINT (5, 9) "[KINEMATICS]\naAxisOption=2\ncAxisOption=7\n[SYSTEM]\nmachineType=2");
  g_assert_cmpint (swarf_motors_get_second (result.profile, SWARF_AXIS_Y), ==, SWARF_AXIS_A);
  g_assert_true (result.profile->axes[SWARF_AXIS_Y].tandem_reversed && result.profile->is_lathe);
  g_assert_cmphex (swarf_profile_get_axes (result.profile), ==, 0x7);
  swarf_assert_contains (result.report, "C has a special role");
}

static void test_files (void) {
  g_autofree char *table = swarf_test_write_file ("old/z;1.txt", "0 0\n100 100.1\n", -1);
  g_auto (Result) result = import (XYZ "pitchCompensationOn=1\npitchCompensationFileName=\"z;1.txt\" ;beside it\n"
                                       "[INTERPRETER]\nmacroFileName=\"C:\\CNC4\\gone.cnc\"");
  g_assert_cmpstr (result.profile->axes[SWARF_AXIS_Z].pitch_file, ==, table);
  g_assert_cmpstr (result.profile->macro_file, ==, "");
  swarf_assert_contains (result.report, "gone.cnc is not beside this file");
}

static void test_tools (void) {
  g_auto (Result) result =
      import (XYZ "[TOOL_1]\nlength=0\ndescription=\"unused\"\n"
                  "[TOOL_7]\nlength=30.5\nwidth=-2\nxDelta=0.05\norientation=3\ndescription=\"Parting\"");
  const SwarfTool *tool = &result.import->tools.tools[0];
  g_assert_cmpuint (result.import->tools.n_tools, ==, 1);
  g_assert_true (tool->number == 7 && tool->orientation == 3 && g_str_equal (tool->description, "Parting"));
  g_assert_true (tool->offset.axis[SWARF_AXIS_Z] == 30.5 && swarf_tool_get_offset (tool).axis[SWARF_AXIS_X] == -1.95);
}

static void test_report (void) {
  g_auto (Result) result =
      import (XYZ "[PLASMA]\na=1\nb=1\n;c=1\nd=1\ne=1\nf=1\ng=1\n[INTERPRETER]\ng64pvalue=0\nodd=1");
  swarf_assert_contains (result.report, "Not carried over from [PLASMA]: a, b, d, e, and 2 more\n");
  swarf_assert_contains (result.report, "Not carried over from [INTERPRETER]: odd\n");
  swarf_assert_contains (result.report, "path-tolerance keeps its default");
  g_assert_null (strstr (result.report, "[JOINT_0]"));
}

static void test_errors (void) {
  static const char *const cases[][2] = {
    { "", "no cnc.ini" },
    { "[machine]\nformat=1", "no cnc.ini" },
    { JOINT (0, 1), "[JOINT_1] has no resolution" },
    { JOINT (0, fast) JOINT (1, 1) JOINT (2, 1), "cnc.ini:2: error: resolution: “fast”" },
    { JOINT (0, 0) JOINT (1, 1) JOINT (2, 1), "cnc.ini:2: error: “0” is not a number from 0.001" },
    { "[JOINT_0]\nresolution=1\n" JOINT (1, 1) JOINT (2, 1), "[JOINT_0] has no negativeLimit" },
    { "[JOINT_0]\nnegativeLimit=10\n" XYZ, "The travel of X must end above" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = swarf_test_write_file ("cnc.ini", cases[i][0], -1);
    g_autoptr (GError) error = NULL;
    g_autoptr (SwarfEdingImport) nothing = swarf_eding_import_new (path, &error);
    g_assert_error (error, SWARF_ERROR, SWARF_ERROR_SETTING);
    swarf_assert_contains (error->message, cases[i][1]);
  }
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/eding-import/ports", test_ports);
  g_test_add_func ("/eding-import/axes", test_axes);
  g_test_add_func ("/eding-import/inches", test_inches);
  g_test_add_func ("/eding-import/homing", test_homing);
  g_test_add_func ("/eding-import/roles", test_roles);
  g_test_add_func ("/eding-import/files", test_files);
  g_test_add_func ("/eding-import/tools", test_tools);
  g_test_add_func ("/eding-import/report", test_report);
  g_test_add_func ("/eding-import/errors", test_errors);
  return g_test_run ();
}
