#include <math.h>

#include "core/pipeline/swarf-pipeline.h"
#include "core/pipeline/swarf-player.h"
#include "core/preview/swarf-playhead.h"
#include "core/preview/swarf-timing.h"
#include "devices/swarf-devices.h"
#include "support/swarf-test-support.h"

typedef struct {
  SwarfJob job;
  SwarfPreview *preview;
  SwarfTimeline *timeline;
} Timed;

static void timed_clear (Timed *self) {
  swarf_job_clear (&self->job);
  swarf_preview_unref (self->preview);
  swarf_timeline_unref (self->timeline);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Timed, timed_clear)

static Timed time_job (const char *program, const char *profile_text, const char *device_spec) {
  Timed self = { { swarf_source_new ("job.nc", program), swarf_test_profile_new (profile_text),
                   swarf_work_state_new () } };
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfDevice) device = swarf_devices_create (device_spec, self.job.profile, &error);
  g_assert_no_error (error);
  swarf_device_info_limit_job (&device->info, &self.job);
  self.preview = swarf_preview_new (&self.job, SWARF_PREVIEW_GEOMETRY, NULL);
  g_assert_true (self.preview->ok);
  self.timeline = swarf_timing_run (&self.job, self.preview, NULL);
  g_assert_cmpuint (self.timeline->times_s->len, ==, self.preview->vertices->len);
  g_assert_cmpuint (self.timeline->speeds_mm_s->len, ==, self.preview->vertices->len);
  return self;
}

static double get_time_s (const Timed *self, guint vertex) {
  return g_array_index (self->timeline->times_s, double, vertex);
}

/* At 1000 mm/s², 50 mm/s takes 0.05 s and 1.25 mm to reach: so 100 mm take 2.05 s from rest to rest, and the middle is
 * passed at half of that. The rapid of 150 mm at 150 mm/s takes 1.15 s. */
static void test_times (void) {
  g_auto (Timed) timed = time_job ("G1 X50 F3000\nX100\nG4 P3\nG0 X-50\nM2\n", NULL, "sim");
  const SwarfTimeline *timeline = timed.timeline;
  g_assert_cmpfloat_with_epsilon (get_time_s (&timed, 1), 1.025, 0.002);
  g_assert_cmpfloat_with_epsilon (get_time_s (&timed, 2), 2.05, 0.002);
  g_assert_cmpfloat_with_epsilon (get_time_s (&timed, 3), 6.2, 0.005);
  g_assert_cmpfloat_with_epsilon (timeline->time_s, 6.2, 0.005);
  g_assert_cmpfloat_with_epsilon (g_array_index (timeline->speeds_mm_s, float, 3), 150 / 1.15, 0.5);

  g_assert_cmpfloat (swarf_timeline_find_vertex (timeline, -1.0), ==, 0);
  g_assert_cmpfloat (swarf_timeline_find_vertex (timeline, 4.0), ==, 2);
  g_assert_cmpuint (swarf_timeline_find_stand (timeline, 4.0)->place.line, ==, 3);
  g_assert_null (swarf_timeline_find_stand (timeline, 5.1));
  g_assert_cmpfloat_with_epsilon (swarf_timeline_find_vertex (timeline, 5.625), 2.5, 0.005);
  g_assert_cmpfloat_with_epsilon (swarf_timeline_find_time_s (timeline, 2.5), 5.625, 0.005);
  g_assert_cmpfloat (swarf_timeline_find_vertex (timeline, 99.0), ==, 3);
  g_assert_cmpfloat (swarf_timeline_find_time_s (timeline, 99.0), ==, get_time_s (&timed, 3));
}

/* Each move is from rest to rest, at 10 mm/s, which loses 0.01 s. */
static void test_tools (void) {
  static const char program[] = "G61.1\nT2 M6\nG1 X10 F600\nG4 P5\nT7 M6\nG1 X40\nT2 M6\nG1 X60\nG0 X210\nM2\n";
  g_auto (Timed) timed = time_job (program, NULL, "sim");
  g_assert_cmpuint (timed.timeline->fittings->len, ==, 3);
  const SwarfFitting *second = &g_array_index (timed.timeline->fittings, SwarfFitting, 1);
  g_assert_true (second->tool == 7 && second->vertex == 1 && second->place.line == 5);
  g_assert_cmpfloat_with_epsilon (second->time_s, 6.01, 0.002);

  g_autoptr (SwarfPreview) plain = swarf_preview_new (&timed.job, SWARF_PREVIEW_TIME, NULL);
  g_assert_cmpuint (plain->timeline->times_s->len, ==, 1);
  const SwarfTimeline *both[] = { timed.timeline, plain->timeline };
  for (gsize i = 0; i < G_N_ELEMENTS (both); i++) {
    const SwarfToolUse *uses = (SwarfToolUse *)both[i]->uses->data;
    g_assert_true (both[i]->uses->len == 2 && uses[0].tool == 2 && uses[1].tool == 7);
    g_assert_true (uses[0].feed_length_mm == 30 && uses[0].rapid_length_mm == 150 && uses[1].feed_length_mm == 30);
    g_assert_cmpfloat_with_epsilon (uses[0].feed_time_s, 3.02, 0.003);
    g_assert_cmpfloat_with_epsilon (uses[0].time_s, 3.02 + 5 + 1.15, 0.005);
    g_assert_cmpfloat_with_epsilon (uses[1].time_s, 3.01, 0.002);
  }
}

static const char winding[] =
    "M3 S1000\nG0 X5\nG1 X20 F2400\nG3 X0 Y20 I-20\nG1 X0\nG4 P0.5\nG1 X-0.3 Y20.2\nX-0.6 Y20\n"
    "G2 I4 Z-3\nG81 X10 Y10 Z-5 R1\nG80\nM5\nG0 Z5\nM2\n";

typedef struct {
  const Timed *timed;
  guint next;
} Follower;

/* The axes go at 150 mm/s at most, which is 0.04 mm between two samples; and corners are rounded by 0.02 mm. */
static void compare_sample (double time_s, const SwarfPlanPoint *point, gpointer data) {
  Follower *self = data;
  const GArray *vertices = self->timed->preview->vertices;
  for (; self->next < vertices->len && get_time_s (self->timed, self->next) <= time_s; self->next++)
    for (int i = 0; i < 3; i++)
      g_assert_cmpfloat_with_epsilon (g_array_index (vertices, SwarfVertex, self->next).position_mm[i],
                                      point->position.axis[i], 0.06);
}

/* The samples that a timed card is sent have the tool at each vertex when the timeline says so. */
static void test_against_samples (gconstpointer profile_text) {
  g_auto (Timed) timed = time_job (winding, profile_text, "sim");
  Follower follower = { &timed };
  g_autoptr (SwarfPlayer) player = swarf_player_new (timed.job.profile, &timed.job.start);
  swarf_player_watch (player, 0.00025, compare_sample, &follower);
  g_autoptr (SwarfPipeline) pipeline = swarf_pipeline_new (&timed.job, swarf_player_get_sink (player));
  swarf_pipeline_run (pipeline, NULL);
  g_assert_cmpfloat_with_epsilon (swarf_player_finish (player), timed.timeline->time_s, 1e-6);
  g_assert_cmpuint (follower.next, >=, timed.preview->vertices->len - 1);
}

/* At 5 mm/s a card's ramps and dialogue add little to each leg: 4 s, 2 s, a dwell of 3 s, and 6 s. */
static void test_card (gconstpointer spec) {
  g_auto (Timed) timed = time_job ("G1 X10 F300\nX20\nY10\nG4 P3\nX-10\nM2\n", NULL, spec);
  static const double nominal_s[] = { 0, 2, 4, 6, 15 };
  for (guint i = 1; i < G_N_ELEMENTS (nominal_s); i++) {
    double excess_s = get_time_s (&timed, i) - get_time_s (&timed, i - 1) - (nominal_s[i] - nominal_s[i - 1]);
    g_assert_true (excess_s > -0.01 && excess_s < 0.4);
  }
  g_assert_cmpfloat_with_epsilon (g_array_index (timed.timeline->uses, SwarfToolUse, 0).time_s, timed.timeline->time_s,
                                  1e-6);
}

/* Line 3 is a drilling cycle, which passes Z-1 on the way down and again on the way up. */
static void test_playhead (void) {
  g_auto (Timed) timed = time_job ("G0 Z2\nG2 X10 I5 F600\nG81 Z-4 R2\nG4 P9\nG0 X20\nM2\n", NULL, "sim");
  SwarfPlayhead head = { timed.preview, timed.timeline };
  static const guint lines[] = { 1, 2, 3, 5, 5 };
  for (gsize i = 0; i < G_N_ELEMENTS (lines); i++) {
    swarf_playhead_step (&head, TRUE);
    g_assert_cmpuint (head.place.line, ==, lines[i]);
  }
  swarf_playhead_step (&head, FALSE);
  g_assert_cmpuint (head.place.line, ==, 3);
  double hole_done = head.vertex;
  swarf_playhead_go_to_time (&head, head.time_s + 4.0);
  g_assert_true (head.place.line == 4 && head.vertex == hole_done);

  guint32 block = g_array_index (timed.preview->vertices, SwarfVertex, (guint)hole_done).block;
  swarf_playhead_go_to_vertex (&head, 0.0);
  swarf_playhead_follow (&head, block, &(SwarfPoint){ { 10, 0, -1 } });
  g_assert_cmpfloat_with_epsilon (head.vertex, hole_done - 1.5, 1e-6);
  swarf_playhead_follow (&head, block, &(SwarfPoint){ { 50, 0, -3 } });
  g_assert_cmpfloat_with_epsilon (head.vertex, hole_done - 1.5, 1e-6);
  swarf_playhead_follow (&head, block, &(SwarfPoint){ { 10, 0, -4 } });
  swarf_playhead_follow (&head, block, &(SwarfPoint){ { 10, 0, -1 } });
  g_assert_cmpfloat_with_epsilon (head.vertex, hole_done - 0.5, 1e-6);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/timeline/times", test_times);
  g_test_add_func ("/timeline/playhead", test_playhead);
  g_test_add_func ("/timeline/tools", test_tools);
  g_test_add_data_func ("/timeline/samples/plain", "[spindle]\nramp-time=3\n", test_against_samples);
  g_test_add_data_func ("/timeline/samples/jerk", "[axis.x]\nmax-jerk=5000\n[axis.y]\nmax-jerk=5000\n",
                        test_against_samples);
  g_test_add_data_func ("/timeline/samples/backlash", "[axis.x]\nbacklash=0.2\n", test_against_samples);
  g_test_add_data_func ("/timeline/card/conqueror", "conqueror:unopened", test_card);
  g_test_add_data_func ("/timeline/card/ez4axis", "ez4axis:unopened", test_card);
  g_test_add_data_func ("/timeline/card/grbl", "grbl:unopened", test_card);
  return g_test_run ();
}
