#include "core/preview/swarf-timing.h"
#include "support/swarf-test-support.h"

static SwarfPreview *preview_of (const char *program, const char *profile_text, GCancellable *cancellable) {
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", program);
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (profile_text);
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  return swarf_preview_new (&(SwarfJob){ source, profile, work }, SWARF_PREVIEW_TIME | SWARF_PREVIEW_GEOMETRY,
                            cancellable);
}

static void test_extents (void) {
  g_autoptr (SwarfPreview) preview = preview_of ("T3 M6\nG0 X3 Y4\nG2 X23 I10 F600\nT1 M6\nT3 M6\nM2\n", NULL, NULL);
  g_assert_true (preview->ok);
  g_assert_cmpuint (preview->n_lines, ==, 6);
  g_assert_cmpfloat_with_epsilon (preview->max.axis[SWARF_AXIS_Y], 14, 1e-9);
  g_assert_cmpfloat (preview->min.axis[SWARF_AXIS_X], ==, 0);
  g_assert_cmpfloat (preview->end.axis[SWARF_AXIS_X], ==, 23);
  g_assert_cmpfloat_with_epsilon (preview->rapid_length_mm, 5, 1e-9);
  g_assert_cmpfloat_with_epsilon (preview->feed_length_mm, 10 * G_PI, 1e-9);
  const guint tools[] = { 3, 1 };
  g_assert_cmpmem (preview->tools->data, preview->tools->len * sizeof (guint), tools, sizeof tools);
  const SwarfVertex *vertices = (SwarfVertex *)preview->vertices->data;
  g_assert_true (vertices[1].is_rapid && vertices[1].line == 2 && !vertices[2].is_rapid && vertices[2].line == 3);
}

static void test_toolings (void) {
  g_autoptr (SwarfPreview) preview = preview_of ("G10 L1 P1 Z20 R3\nG10 L2 P1 X5\nT1 M6\nG43\nM3 S100\nG1 X0 Z10 F600\n"
                                                 "M5\nG49\nG0 Z40\nG43\nZ50\nM2\n",
                                                 NULL, NULL);
  g_assert_true (preview->ok);
  const SwarfVertex *vertices = (SwarfVertex *)preview->vertices->data;
  g_assert_true (vertices[1].spindle_is_on && !vertices[2].spindle_is_on);
  g_assert_cmpuint (vertices[3].tooling, ==, vertices[1].tooling);
  g_assert_cmpfloat (g_array_index (preview->toolings, SwarfTooling, vertices[1].tooling).tool.diameter_mm, ==, 6);
  float tip_mm[3];
  swarf_preview_get_tip (preview, 1, 1, tip_mm);
  g_assert_true (vertices[1].position_mm[2] == 30 && tip_mm[2] == 10);
  swarf_preview_get_tip (preview, 1, 2, tip_mm);
  g_assert_cmpfloat (tip_mm[2], ==, 30);
  g_assert_true (preview->cut_origin.axis[0] == 5 && preview->cut_origin.axis[2] == 0);
}

static void test_turns (void) {
  g_autoptr (SwarfPreview) flat = preview_of ("G1 X5 F600\nM2\n", NULL, NULL);
  g_assert_cmpuint (flat->turns_deg->len, ==, 0);

  g_autoptr (SwarfPreview) preview =
      preview_of ("G1 X5 F600\nX95 A270\nX96\nM2\n", "[axis.a]\nenabled=true\nmin=-999\nmax=999\n", NULL);
  g_assert_true (preview->ok);
  /* The start, a move, 270° in 90 chords, and a move. */
  g_assert_cmpuint (preview->vertices->len, ==, 93);
  g_assert_cmpuint (preview->turns_deg->len, ==, 93);
  g_assert_cmpfloat (g_array_index (preview->turns_deg, float, 1), ==, 0);
  g_assert_cmpfloat_with_epsilon (g_array_index (preview->turns_deg, float, 31), 90, 1e-4);
  g_assert_cmpfloat_with_epsilon (g_array_index (preview->vertices, SwarfVertex, 31).position_mm[0], 35, 1e-4);
  g_assert_cmpfloat (g_array_index (preview->turns_deg, float, 92), ==, -90);
}

/* 100 mm at 50 mm/s, 50 / 1000 s lost to the two ramps, the dwell, and half of the spindle's ramp up and down. */
static void test_time (void) {
  g_autoptr (SwarfPreview) preview =
      preview_of ("M3 S12000\nG1 X100 F3000\nG4 P7200\nM2\n", "[spindle]\nmax-speed=24000\nramp-time=3\n", NULL);
  g_assert_cmpfloat_with_epsilon (preview->time_s, 2 + 0.05 + 7200 + 3, 0.005);
}

/* 100 mm at 50 mm/s, and 50 / 1000 s lost to the two ramps. */
static void test_second_pass (void) {
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", "G1 X100 F3000\nM2\n");
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (NULL);
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  SwarfJob job = { source, profile, work };
  g_autoptr (SwarfPreview) preview = swarf_preview_new (&job, SWARF_PREVIEW_GEOMETRY, NULL);
  g_autoptr (SwarfTimeline) timing = swarf_timing_run (&job, preview, NULL);
  g_assert_cmpfloat_with_epsilon (timing->time_s, 2.05, 0.005);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_cancellable_cancel (cancellable);
  g_assert_null (swarf_timing_run (&job, preview, cancellable));
}

static void test_diagnostics (void) {
  g_autoptr (SwarfPreview) preview = preview_of ("M3 S30000\nG0 X1\nZ201\nX2\nM2\n", NULL, NULL);
  g_assert_false (preview->ok);
  g_assert_cmpfloat (preview->end.axis[SWARF_AXIS_X], ==, 1);
  g_assert_cmpuint (preview->diagnostics->len, ==, 2);
  g_autofree char *warning = swarf_diagnostic_to_string (preview->diagnostics->pdata[0]);
  g_autofree char *error = swarf_diagnostic_to_string (preview->diagnostics->pdata[1]);
  swarf_assert_contains (warning, "job.nc:1: warning: The spindle cannot reach 30000");
  swarf_assert_contains (error, "job.nc:3: error: The move takes Z");
}

static void test_wire (void) {
  g_autoptr (SwarfPreview) preview =
      preview_of ("G1 X3 Y4 U400 V-20 F600\nG20\nU1\nM2\n", "[axis.a]\nrole=foam\n", NULL);
  const float far_ends_mm[] = { 0.0F, 400.0F, 25.4F };
  g_assert_cmpmem (preview->far_ends_mm->data, preview->far_ends_mm->len * sizeof (float), far_ends_mm,
                   sizeof far_ends_mm);
  g_assert_cmpuint (preview->vertices->len, ==, 3);
  g_assert_cmpfloat (g_array_index (preview->vertices, SwarfVertex, 1).position_mm[SWARF_AXIS_Z], ==, -20.0F);
  g_assert_cmpuint (preview->turns_deg->len, ==, 0);
  g_assert_cmpfloat_with_epsilon (preview->feed_length_mm, 400.4997 + 374.6, 0.001);
}

static void test_cancelled (void) {
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_cancellable_cancel (cancellable);
  g_assert_null (preview_of ("G0 X1\nX2\nX3\nM2\n", NULL, cancellable));
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/preview/extents", test_extents);
  g_test_add_func ("/preview/toolings", test_toolings);
  g_test_add_func ("/preview/turns", test_turns);
  g_test_add_func ("/preview/wire", test_wire);
  g_test_add_func ("/preview/time", test_time);
  g_test_add_func ("/preview/second-pass", test_second_pass);
  g_test_add_func ("/preview/diagnostics", test_diagnostics);
  g_test_add_func ("/preview/cancelled", test_cancelled);
  return g_test_run ();
}
