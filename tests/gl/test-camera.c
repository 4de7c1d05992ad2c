#include <cglm/cglm.h>

#include "gl/swarf-grid.h"

#define CLOSE_PX 0.01

static void assert_seen_at (const SwarfCamera *camera, const vec3 point_mm, double x_px, double y_px) {
  vec2 seen_px;
  mat4 to_clip;
  vec4 clip;

  swarf_camera_project (camera, point_mm, seen_px);
  g_assert_cmpfloat_with_epsilon (seen_px[0], x_px, CLOSE_PX);
  g_assert_cmpfloat_with_epsilon (seen_px[1], y_px, CLOSE_PX);

  swarf_camera_get_matrix (camera, to_clip);
  glm_mat4_mulv (to_clip, (vec4){ point_mm[0], point_mm[1], point_mm[2], 1.0F }, clip);
  g_assert_cmpfloat_with_epsilon ((1.0 + clip[0]) * camera->width_px / 2.0, x_px, CLOSE_PX);
  g_assert_cmpfloat_with_epsilon ((1.0 - clip[1]) * camera->height_px / 2.0, y_px, CLOSE_PX);
}

typedef struct {
  const char *path;
  SwarfView view;
  double x_px, y_px; /* Of X10 Y20 Z30, from the middle of the picture. */
} ViewCase;

/* Isometric, from the front right: right = (x + y) / sqrt 2, and up = (y - x + 2z) / sqrt 6. */
static const ViewCase view_cases[] = {
  { "/camera/view/top", SWARF_VIEW_TOP, 10, -20 },
  { "/camera/view/front", SWARF_VIEW_FRONT, 10, -30 },
  { "/camera/view/side", SWARF_VIEW_SIDE, 20, -30 },
  { "/camera/view/isometric", SWARF_VIEW_ISOMETRIC, 21.2132, -28.5774 },
};

static void test_view (gconstpointer data) {
  const ViewCase *c = data;
  SwarfCamera camera = swarf_camera_make (400, 300);

  swarf_camera_set_view (&camera, c->view);
  assert_seen_at (&camera, (vec3){ 10, 20, 30 }, 200 + c->x_px, 150 + c->y_px);
}

static void test_pan (void) {
  SwarfCamera camera = swarf_camera_make (400, 300);

  camera.mm_per_px = 0.25;
  swarf_camera_pan (&camera, 30, -70);
  assert_seen_at (&camera, GLM_VEC3_ZERO, 230, 80);
}

static void test_zoom (void) {
  SwarfCamera camera = swarf_camera_make (400, 300);

  swarf_camera_set_view (&camera, SWARF_VIEW_TOP);
  swarf_camera_zoom_at (&camera, 2.0, 300, 100);
  assert_seen_at (&camera, (vec3){ 100, 50, 0 }, 300, 100);
  assert_seen_at (&camera, GLM_VEC3_ZERO, 100, 200);

  swarf_camera_zoom_at (&camera, 1e300, 200, 150);
  g_assert_cmpfloat (camera.mm_per_px, >, 1e-4);
  swarf_camera_zoom_at (&camera, 1e-300, 200, 150);
  g_assert_cmpfloat (camera.mm_per_px, <, 1e5);
}

static void test_orbit (void) {
  SwarfCamera camera = swarf_camera_make (400, 300);
  vec2 near_px;

  /* The side that faces the viewer follows the pointer. */
  swarf_camera_set_view (&camera, SWARF_VIEW_FRONT);
  swarf_camera_orbit (&camera, 20, 20);
  swarf_camera_project (&camera, (vec3){ 0, -100, 0 }, near_px);
  g_assert_cmpfloat (near_px[0], >, 205);
  g_assert_cmpfloat (near_px[1], >, 155);

  /* It never tips over, which would mirror the picture. */
  swarf_camera_orbit (&camera, -20, 5000);
  assert_seen_at (&camera, (vec3){ 10, 20, 0 }, 210, 130);
}

static void test_fit (void) {
  SwarfCamera camera = swarf_camera_make (440, 340);
  const SwarfBox box = { { 100, 100, -5 }, { 300, 150, 0 } };

  swarf_camera_set_view (&camera, SWARF_VIEW_TOP);
  swarf_camera_fit (&camera, &box, 20);
  assert_seen_at (&camera, box.min_mm, 20, 220);
  assert_seen_at (&camera, box.max_mm, 420, 120);
}

static void test_fit_nothing (void) {
  SwarfCamera camera = swarf_camera_make (0, 0);

  swarf_camera_fit (&camera, &(SwarfBox){ { 5, 5, 5 }, { 5, 5, 5 } }, 20);
  g_assert_true (isnormal (camera.mm_per_px));
  g_assert_cmpfloat (camera.target_mm[0], ==, 5.0);
}

static void test_grid_spacing (void) {
  /* The first of 1, 2, 5, 10... that is at least 24 pixels. */
  static const double rows[][2] = { { 0.001, 0.05 }, { 0.04, 1 }, { 0.05, 2 }, { 0.2, 5 }, { 0.3, 10 }, { 1, 50 } };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    g_assert_cmpfloat_with_epsilon (swarf_grid_get_spacing_mm (&(SwarfCamera){ .mm_per_px = rows[i][0] }, FALSE),
                                    rows[i][1], 1e-9);
  /* 24 pixels are 0.19 and 0.94 inch, so the lines are 0.2 and 1 inch apart. */
  g_assert_cmpfloat_with_epsilon (swarf_grid_get_spacing_mm (&(SwarfCamera){ .mm_per_px = 0.2 }, TRUE), 5.08, 1e-9);
  g_assert_cmpfloat_with_epsilon (swarf_grid_get_spacing_mm (&(SwarfCamera){ .mm_per_px = 1 }, TRUE), 25.4, 1e-9);
}

static void list_line (const vec3 start_mm, const vec3 end_mm, gboolean is_major, gpointer list) {
  g_string_append_printf (list, "%g,%g>%g,%g%s ", start_mm[0], start_mm[1], end_mm[0], end_mm[1], is_major ? "!" : "");
}

static void test_grid_lines (void) {
  SwarfScene scene = { swarf_camera_make (400, 300), .travel = { { -60, -20, -9 }, { 70, 60, 9 } },
                       .origin_mm = { 7, 3, 0 } };
  g_autoptr (GString) list = g_string_new (NULL);

  swarf_camera_set_view (&scene.camera, SWARF_VIEW_TOP);
  swarf_grid_foreach_line (&scene, list_line, list);
  g_assert_cmpstr (list->str, ==, "-43,-20>-43,60 7,-20>7,60! 57,-20>57,60 -60,3>70,3! -60,53>70,53 ");
}

/* Z goes to the right, and X towards the tool post. */
static void test_lathe (void) {
  for (SwarfPosture posture = SWARF_POSTURE_FRONT_LATHE; posture <= SWARF_POSTURE_REAR_LATHE; posture++) {
    SwarfCamera camera = swarf_camera_make (200, 200);
    vec2 point_px;

    camera.posture = posture;
    swarf_camera_set_view (&camera, SWARF_VIEW_TOP);
    swarf_camera_project (&camera, (vec3){ 10, 0, -30 }, point_px);
    g_assert_cmpfloat_with_epsilon (point_px[0], 70, 1e-3);
    g_assert_cmpfloat_with_epsilon (point_px[1], posture == SWARF_POSTURE_FRONT_LATHE ? 110 : 90, 1e-3);
  }
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (view_cases); i++)
    g_test_add_data_func (view_cases[i].path, &view_cases[i], test_view);
  g_test_add_func ("/camera/pan", test_pan);
  g_test_add_func ("/camera/zoom", test_zoom);
  g_test_add_func ("/camera/orbit", test_orbit);
  g_test_add_func ("/camera/fit", test_fit);
  g_test_add_func ("/camera/fit-nothing", test_fit_nothing);
  g_test_add_func ("/grid/spacing", test_grid_spacing);
  g_test_add_func ("/grid/lines", test_grid_lines);
  g_test_add_func ("/camera/lathe", test_lathe);
  return g_test_run ();
}
