/* Programs whose time can be calculated, from their text to the planner's estimate. */
#include <math.h>

#include "core/pipeline/swarf-pipeline.h"
#include "core/pipeline/swarf-player.h"
#include "support/swarf-test-support.h"

typedef struct {
  const char *path, *profile, *program;
  double time_s;
} TimeCase;

#define RAPIDS "[motion]\nrapid-speed-factor=0.5\nrapid-acceleration-factor=0.1\n"
#define ARCS "[motion]\narc-feed-factor=0.5\nlarge-arc-radius=10\n"
#define ROTARY "[axis.a]\nmax-acceleration=100000\n"
#define LINEAR ROTARY "role=linear\n[axis.b]\n"
#define SECOND_Z ROTARY "role=second-z\n"
#define FOAM ROTARY "role=foam\n"
/* The tool starts 20 mm above the centre line. */
#define TIP ROTARY "[rotary]\ntool-tip-feed=true\ncentre-z=-20\n"

/* A move of the length d at the speed v and the acceleration a takes d / v + v / a. */
static const TimeCase cases[] = {
  { "/feeds/inverse-time", NULL, "G93 G1 X100 F6", 10.0 + 10.0 / 1000 },
  { "/feeds/inverse-time-with-rotary", TIP, "G93 G1 X10 A720 F6", 10.0 },
  { "/feeds/per-revolution", NULL, "S1200 M3\nG95 G1 X100 F0.5", 100.0 / (0.5 * 20) + 10.0 / 1000 },
  { "/feeds/rapid-factors", RAPIDS, "G0 X300", 300.0 / 75 + 75.0 / 100 },
  { "/feeds/rapid-factors-spare-feeds", RAPIDS, "G1 X300 F6000", 300.0 / 100 + 100.0 / 1000 },
  { "/feeds/large-arc", ARCS, "G2 I20 F600", 2 * G_PI * 20 / 5 + 5.0 / 1000 },
  { "/feeds/small-arc", ARCS, "G2 I8 F600", 2 * G_PI * 8 / 10 + 10.0 / 1000 },
  { "/feeds/timed-arc", ARCS, "G93 G2 I20 F6", 10.0 + 0.01 },
  { "/feeds/rotary-in-degrees", ROTARY, "G1 A100 F600", 10.0 },
  { "/feeds/linear-a", LINEAR, "G1 A100 F600", 10.0 },
  { "/feeds/linear-a-in-inches", LINEAR, "G20\nG1 A4 F24", 10.0 },
  { "/feeds/linear-a-before-rotary", LINEAR, "G1 A100 B200 F600", 10.0 + 20.0 / 1000 },
  { "/feeds/linear-a-after-xyz", LINEAR, "G1 X100 A200 F600", 10.0 + 10.0 / 1000 },
  /* The sides are those of 3, 4, 5 triangles. */
  { "/feeds/second-z/ramp", SECOND_Z, "G1 X60 A-80 F600", 10.0 + 6.0 / 1000 },
  { "/feeds/second-z/both-heads", SECOND_Z, "G1 X60 Z-80 A-80 F600", 10.0 + 8.0 / 600 },
  { "/feeds/second-z/first-goes-further", SECOND_Z, "G1 X60 Z-80 A-10 F600", 10.0 + 8.0 / 600 },
  { "/feeds/foam/near-end-further", FOAM, "G1 X60 Y80 A30 Z40 F600", 10.0 + 8.0 / 1000 },
  { "/feeds/foam/far-end-further", FOAM, "G1 X30 Y40 A80 Z60 F600", 10.0 + 6.0 / 600 },
  { "/feeds/foam/u-and-v", FOAM, "G1 X30 Y40 U80 V60 F600", 10.0 + 6.0 / 600 },
  { "/feeds/foam/in-inches", FOAM, "G20\nG1 U4 V3 F30", 10.0 + 7.62 / 600 },
  { "/feeds/foam/arc", FOAM, "G2 X40 I20 A30 Z40 F600", G_PI * 20 / 10 + 0.01 },
  { "/feeds/tip/ring", TIP, "G1 A360 F600", 2 * G_PI * 20 / 10 },
  { "/feeds/tip/ring-in-inches", TIP, "G20\nG1 A360 F30", 2 * G_PI * 20 / 12.7 },
  { "/feeds/tip/long-tool", TIP, "G43.1 Z15\nG1 A360 F300", 2 * G_PI * 5 / 5 },
  /* Unrolled, this is the long side of a right triangle with the others 40 pi and 30 pi. */
  { "/feeds/tip/helix", TIP, "G1 X94.24778 A360 F600", 50 * G_PI / 10 + 0.006 },
  /* A spiral r = b t has the length b (t sqrt (1 + t²) + asinh t) / 2. From t = 20 to 10, with b = 1: 150.346. */
  { "/feeds/tip/spiral", TIP, "G1 Z-10 A572.9578 F600", 150.346 / 10 },
  { "/feeds/tip/on-the-centre-line", ROTARY "[rotary]\ntool-tip-feed=true\n", "G1 A1800 F60", 1800.0 / 180 },
  /* Two moves from rest to rest, and between them a take-up of 2 sqrt (0.1 / 1000). */
  { "/feeds/backlash", "[axis.x]\nbacklash=0.1\n", "G1 X10 F6000\nX0", 2 * (10.0 / 100 + 100.0 / 1000) + 0.02 },
};

static double estimate_s (const char *more_profile, const char *program) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (more_profile);
  g_autofree char *text = g_strconcat (program, "\nM2\n", NULL);
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", text);
  g_autoptr (SwarfPlayer) player = swarf_player_new (profile, &(SwarfPoint){ 0 });
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  SwarfJob job = { .source = source, .profile = profile, .work = work };
  g_autoptr (SwarfPipeline) pipeline = swarf_pipeline_new (&job, swarf_player_get_sink (player));
  g_assert_cmpint (swarf_pipeline_run (pipeline, NULL), ==, SWARF_STEP_DONE);
  return swarf_player_finish (player);
}

static void test_time (gconstpointer data) {
  const TimeCase *c = data;
  g_assert_cmpfloat_with_epsilon (estimate_s (c->profile, c->program), c->time_s, 0.001 * c->time_s);
}

/* Noise of a micron is far inside the tolerance. Following it would take minutes; a straight line takes 0.45 s. */
static void test_noise (void) {
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  g_autoptr (GString) program = g_string_new ("G1 F3000\n");
  for (int um = 1; um <= 20000; um++)
    g_string_append_printf (program, "X%.3f Y%.4f\n", 0.001 * um, g_rand_double_range (rand, -0.001, 0.001));
  g_assert_cmpfloat (estimate_s (NULL, program->str), <, 2.0 * 0.45);
}

/* A cone in 360 chords: the far end goes round a circle of 80 mm, and the near end round one of 20 mm. */
static void test_wire_keeps_its_feed (void) {
  g_autoptr (GString) program = g_string_new ("G1 F600\n");
  for (int deg = 1; deg <= 360; deg++) {
    double x = sin (deg * G_PI / 180), y = 1.0 - cos (deg * G_PI / 180);
    g_string_append_printf (program, "X%.4f Y%.4f U%.4f V%.4f\n", 20 * x, 20 * y, 80 * x, 80 * y);
  }
  g_assert_cmpfloat_with_epsilon (estimate_s (FOAM, program->str), 2 * G_PI * 80 / 10, 0.05);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_time);
  g_test_add_func ("/feeds/foam/cone", test_wire_keeps_its_feed);
  g_test_add_func ("/feeds/noise", test_noise);
  return g_test_run ();
}
