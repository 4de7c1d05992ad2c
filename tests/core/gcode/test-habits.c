/* What posts for other controls write: the harmless habits, and the way out of the others. */
#include <string.h>

#include "core/gcode/swarf-test-cases.h"

static const SwarfTestRun runs[] = {
  { "/accept/g53-in-a-safety-line", "G92 X-5|G91|G53 G90 G40|X1", "rapid X6" },
  { "/accept/colon-number", ":1001 (PART)|X1", "rapid X1" },
  { "/accept/zero-offsets", "G40 D0|G49 H0 X1", "rapid X1" },
  { "/accept/no-dwell", "Z1|G81 Z-1 R1 P0 F9|X1 P0",
    "rapid Z1|feed Z-1 F9 exact|rapid Z1 exact|rapid X1 Z1 exact|feed X1 Z-1 F9 exact|rapid X1 Z1 exact" },
};

static const SwarfTestRefusal refusals[] = {
  { "/refuse/g53-before-its-move", "G53 F100", "G53 needs a G0 or G1" },
  { "/refuse/offset-beside-g49", "G49 H1", "uses the word H1" },
  { "/refuse/dwell-in-g81", "Z1|G81 Z-1 R1 P1 F9", "uses the word P1" },
  { "/refuse/no-repeats", "Z1|G81 Z-1 R1 K0 F9", "uses the word K0" },
  { "/refuse/colon-and-move", ":10 X1", "“:” has no meaning" },
  { "/refuse/late-block-delete", "N10 /X1", "must come first" },
  { "/refuse/g9", "G09 X1", "Write G61.1" },
  { "/refuse/g32", "G32 Z-5 F1", "Write G33" },
  { "/refuse/g54-1", "G54.1 P1", "Write G59" },
  { "/refuse/m19", "M19", "at an angle" },
};

static void test_homing_shows_mach3 (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("Z-5|G28.1 Z-3");
  swarf_test_recorder_run (recorder);
  g_assert_no_error (recorder->error);
  g_autofree char *ops = swarf_test_recorder_describe (recorder);
  g_assert_nonnull (strstr (ops, "as Mach3 reads it|rapid Z-3"));
}

static void test_turret_word (void) {
  g_autoptr (SwarfTestRecorder) mill = swarf_test_recorder_new ("T0302|X1");
  swarf_test_expect (mill, "rapid X1");

  g_autoptr (SwarfTestRecorder) lathe = swarf_test_recorder_new ("T3|T0302|X1");
  lathe->job.profile->is_lathe = TRUE;
  swarf_test_recorder_run (lathe);
  g_assert_nonnull (lathe->error);
  g_assert_nonnull (strstr (lathe->error->message, "write T3 M6 G43 H2"));
  g_assert_cmpuint (lathe->place.line, ==, 2);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  swarf_test_add_runs (runs, G_N_ELEMENTS (runs));
  swarf_test_add_refusals (refusals, G_N_ELEMENTS (refusals));
  g_test_add_func ("/accept/homing-shows-mach3", test_homing_shows_mach3);
  g_test_add_func ("/refuse/turret-word", test_turret_word);
  return g_test_run ();
}
