/* The display geometry: where the path is shown, its levels of detail, and picking. */
#include <cglm/cglm.h>

#include "gl/swarf-budget.h"
#include "gl/swarf-dimensions.h"
#include "gl/swarf-picking.h"
#include "support/swarf-test-support.h"

#define ROTARY "[axis.a]\nenabled=true\nmin=-9999\nmax=9999\n"

static SwarfFigure *figure_of (const char *program, const char *profile_text) {
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", program);
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (profile_text);
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  g_autoptr (SwarfPreview) preview =
      swarf_preview_new (&(SwarfJob){ source, profile, work }, SWARF_PREVIEW_GEOMETRY, NULL);

  g_assert_true (preview->ok);
  return swarf_figure_new (preview, swarf_wrap_make (preview, profile), profile->is_lathe, NULL);
}

#define assert_place(point_mm, x, y, z) g_assert_cmpfloat (glm_vec3_distance (point_mm, (vec3){ x, y, z }), <, 1e-3)

static void test_at_the_tip (void) {
  g_autoptr (SwarfFigure) figure = figure_of ("G10 L1 P1 Z20 R3\nT1 M6\nG43\nG0 X10 Z-1\nG1 X30 Z-3 F600\nM2\n", NULL);
  vec3 tip_mm;
  float turn_deg;

  assert_place (figure->box.min_mm, 10, 0, -3);
  assert_place (figure->box.max_mm, 30, 0, -1);
  g_assert_cmpfloat (swarf_figure_locate (figure, 1.25, tip_mm, &turn_deg)->tool.diameter_mm, ==, 6);
  assert_place (tip_mm, 15, 0, -1.5F);
}

/* A quarter turn takes the tool from the top of the work to its -Y side: anticlockwise, seen from +X. */
static void test_wrap (void) {
  static const struct {
    const char *zero, *profile;
    float y_mm, z_mm, radius_mm;
  } cases[] = {
    { "", ROTARY, -10, 0, 10 },
    { "G10 L2 P1 Y50 Z-40 A30\n", ROTARY, 40, -40, 10 },
    { "", ROTARY "[rotary]\ncentre-z=-15\n", -25, -15, 25 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *program = g_strconcat (cases[i].zero, "G0 Y0 Z10 A0\nG1 X5 A90 F600\nM2\n", NULL);
    g_autoptr (SwarfFigure) figure = figure_of (program, cases[i].profile);
    vec3 tip_mm;
    float turn_deg;

    swarf_figure_locate (figure, figure->n_segments, tip_mm, &turn_deg);
    assert_place (tip_mm, 5, cases[i].y_mm, cases[i].z_mm);
    swarf_figure_locate (figure, figure->n_segments - 10.5, tip_mm, &turn_deg);
    g_assert_cmpfloat_with_epsilon (swarf_figure_get_height_mm (figure, tip_mm), cases[i].radius_mm, 0.01);
  }
}

static void test_linear_a_is_not_wrapped (void) {
  g_autoptr (SwarfFigure) figure = figure_of ("G1 Z10 A90 F600\nM2\n", ROTARY "role=linear\n");
  g_assert_false (figure->wrap.is_on);
}

static SwarfScene look_at (SwarfFigure *figure, SwarfView view) {
  SwarfScene scene = { swarf_camera_make (400, 400), 1, swarf_palette_get (FALSE), .figure = figure };
  swarf_camera_set_view (&scene.camera, view);
  swarf_camera_fit (&scene.camera, &figure->box, 0);
  return scene;
}

/* 100 mm square in 500 passes of 200 moves, with a wave in it, and one move 30 mm up from the middle. */
static SwarfFigure *new_relief (void) {
  g_autoptr (GString) text = g_string_new ("G1 F600\n");

  for (int pass = 0; pass < 500; pass++)
    for (int i = 0; i <= 200; i++) {
      int x = pass % 2 == 0 ? i : 200 - i;
      gboolean strays = pass == 250 && i == 100;
      g_string_append_printf (text, "X%.1f Y%.1f Z%.3f\n", x / 2.0, pass / 5.0, strays ? 30.0 : 3.0 * sin (x / 10.0));
    }
  return figure_of (g_string_append (text, "M2\n")->str, NULL);
}

/* Each square of 10 mm is still crossed, no stroke leaves the wave by much, and the stray move is there. */
static void assert_looks_like_relief (const SwarfFigure *figure, const SwarfDetail *detail) {
  gboolean is_crossed[10][10] = { 0 };
  float top_mm = 0;

  for (guint i = 0; i < detail->n_strokes; i++) {
    SwarfStroke stroke = swarf_detail_get_stroke (detail, i);
    vec3 start_mm, end_mm, point_mm;
    swarf_figure_get_point (figure, stroke.from, stroke.to, start_mm);
    swarf_figure_get_point (figure, stroke.to, stroke.to, end_mm);
    top_mm = MAX (top_mm, MAX (start_mm[2], end_mm[2]));
    for (int k = 0; k <= 10 && MAX (start_mm[2], end_mm[2]) < 30; k++) {
      glm_vec3_lerp (start_mm, end_mm, (float)k / 10, point_mm);
      is_crossed[MIN ((int)point_mm[0] / 10, 9)][MIN ((int)point_mm[1] / 10, 9)] = TRUE;
      g_assert_cmpfloat_with_epsilon (point_mm[2], 3.0 * sin (point_mm[0] / 5.0), 1.5);
    }
  }
  g_assert_cmpfloat (top_mm, ==, 30);
  for (int i = 0; i < 100; i++)
    g_assert_true (is_crossed[i / 10][i % 10]);
}

static void test_details (void) {
  g_autoptr (SwarfFigure) figure = new_relief ();
  SwarfScene scene = look_at (figure, SWARF_VIEW_ISOMETRIC);
  double budget = swarf_budget_get_frame (TRUE) / 4;
  guint chosen = swarf_budget_choose_detail (&scene, budget);

  g_assert_cmpuint (g_array_index (figure->details, SwarfDetail, chosen).n_strokes, <, budget / SWARF_BUDGET_SETUP);
  g_assert_cmpuint (chosen, >, 0);
  for (guint level = 1; level <= chosen; level++)
    assert_looks_like_relief (figure, &g_array_index (figure->details, SwarfDetail, level));

  /* A denser screen is more work; close up, little of the job is in the picture. */
  scene.scale = 3;
  g_assert_cmpuint (swarf_budget_choose_detail (&scene, budget), >, chosen);
  scene = look_at (figure, SWARF_VIEW_TOP);
  swarf_camera_zoom_at (&scene.camera, 100, 100, 100);
  g_assert_cmpuint (swarf_budget_choose_detail (&scene, budget), ==, 0);

  /* The stray move is on line 2 + 250 x 201 + 100, far into the chunks. */
  g_autoptr (GArray) runs = swarf_picking_list_line (figure, (SwarfPlace){ g_intern_string ("job.nc"), 50352 });
  g_assert_cmpuint (runs->len, ==, 1);
  g_assert_cmpfloat (swarf_figure_get_vertex (figure, g_array_index (runs, SwarfStroke, 0).to)->position_mm[2], ==, 30);
}

static guint pick_line (const SwarfScene *scene, float x_mm, float y_mm, gboolean with_rapids) {
  vec2 point_px;
  swarf_camera_project (&scene->camera, (vec3){ x_mm, y_mm, 0 }, point_px);
  return swarf_figure_get_vertex (scene->figure,
                                  swarf_picking_find_move (scene->figure, &scene->camera, point_px, with_rapids))
      ->line;
}

static void test_picking (void) {
  g_autoptr (SwarfFigure) figure = figure_of ("G1 X100 F600\nY100\nG0 X0\nG1 Y0\nZ-1\nX50\nM2\n", NULL);
  SwarfScene scene = look_at (figure, SWARF_VIEW_TOP);

  g_assert_cmpuint (pick_line (&scene, 75, 2, TRUE), ==, 1);
  g_assert_cmpuint (pick_line (&scene, 25, 2, TRUE), ==, 6);
  g_assert_cmpuint (pick_line (&scene, 99, 3, TRUE), ==, 2);
  g_assert_cmpuint (pick_line (&scene, 50, 99, TRUE), ==, 3);
  g_assert_cmpuint (pick_line (&scene, 50, 99, FALSE), ==, 0);
  g_assert_cmpuint (pick_line (&scene, 50, 50, TRUE), ==, 0);
}

static void test_line_in_a_loop (void) {
  g_autoptr (SwarfFigure) figure = figure_of ("G91 F600\no1 repeat [3]\nG1 X1\nG1 Y1\no1 endrepeat\nM2\n", NULL);
  g_autoptr (GArray) runs = swarf_picking_list_line (figure, (SwarfPlace){ g_intern_string ("job.nc"), 4 });
  g_autoptr (GArray) elsewhere = swarf_picking_list_line (figure, (SwarfPlace){ g_intern_string ("other.nc"), 4 });
  const SwarfStroke expected[] = { { 1, 2 }, { 3, 4 }, { 5, 6 } };

  g_assert_cmpmem (runs->data, runs->len * sizeof (SwarfStroke), expected, sizeof expected);
  g_assert_cmpuint (elsewhere->len, ==, 0);
}

/* 40 by 20 mm fills the 400 pixels across, so it goes from 100 to 300 down. */
static void test_dimensions (void) {
  g_autoptr (SwarfFigure) figure = figure_of ("G0 X10\nG1 X50 F600\nY20 Z-3\nM2\n", NULL);
  SwarfScene scene = look_at (figure, SWARF_VIEW_TOP);
  SwarfDimension dimension;

  g_assert_false (swarf_dimension_lay_out (&scene, SWARF_AXIS_X, &dimension));
  scene.look.shows_dimensions = TRUE;
  g_assert_false (swarf_dimension_lay_out (&scene, SWARF_AXIS_Z, &dimension));
  g_assert_true (swarf_dimension_lay_out (&scene, SWARF_AXIS_X, &dimension));
  g_assert_cmpfloat (dimension.size_mm, ==, 40);
  g_assert_cmpfloat_with_epsilon (dimension.feet_px[1][1], 300, 0.01);
  g_assert_cmpfloat (dimension.out_px[1], >, 0);
  g_assert_true (swarf_dimension_lay_out (&scene, SWARF_AXIS_Y, &dimension));
  g_assert_cmpfloat_with_epsilon (dimension.feet_px[1][0], 0, 0.01);
  g_assert_cmpfloat_with_epsilon (dimension.feet_px[1][1], 100, 0.01);
}

static void test_cancelled (void) {
  g_autoptr (SwarfFigure) figure = figure_of ("G1 X5 F600\nM2\n", NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  g_cancellable_cancel (cancellable);
  g_assert_null (swarf_figure_new (figure->preview, figure->wrap, FALSE, cancellable));
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/figure/at-the-tip", test_at_the_tip);
  g_test_add_func ("/figure/wrap", test_wrap);
  g_test_add_func ("/figure/linear-a", test_linear_a_is_not_wrapped);
  g_test_add_func ("/figure/details", test_details);
  g_test_add_func ("/figure/picking", test_picking);
  g_test_add_func ("/figure/line-in-a-loop", test_line_in_a_loop);
  g_test_add_func ("/figure/dimensions", test_dimensions);
  g_test_add_func ("/figure/cancelled", test_cancelled);
  return g_test_run ();
}
