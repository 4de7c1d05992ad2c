/* Draws shapes that are given by formulas, in both kinds of GL, and compares the pixels with calculated ones. */
#include <cglm/cglm.h>

#include "core/stock/swarf-stock.h"
#include "gl/swarf-markers.h"
#include "gl/swarf-offscreen.h"
#include "gl/swarf-renderer.h"
#include "gl/swarf-shader.h"
#include "gl/swarf-stock-pass.h"

#define SIZE_PX 240
#define MM_PER_PX 0.25

/* All shapes are cut from 40 x 40 x 10 mm, or from a bar 20 mm thick and 40 mm long, about X0 Y0 with the top at Z0. */
static const SwarfBlank box = { SWARF_BLANK_BOX, .min_mm = { -20, -20, -10 }, .max_mm = { 20, 20, 0 } };
static const SwarfBlank bar = { SWARF_BLANK_BAR, .min_mm = { -10, -10, -40 }, .max_mm = { 10, 10, 0 } };

typedef struct {
  SwarfOffscreen *offscreen;
  SwarfRenderer *renderer;
  SwarfScene scene;
  guint8 pixels[SIZE_PX][SIZE_PX][4];
} Fixture;

/* The travel and the work origin are out of the picture, so that only the background is behind the stock. */
static void set_up (Fixture *f, gconstpointer kind) {
  g_autoptr (GError) error = NULL;

  f->offscreen = swarf_offscreen_new (GPOINTER_TO_INT (kind), SIZE_PX, SIZE_PX, &error);
  g_assert_no_error (error);
  g_assert_cmpint (epoxy_is_desktop_gl (), ==, GPOINTER_TO_INT (kind) == SWARF_GL_DESKTOP);
  f->renderer = swarf_renderer_new (&error);
  g_assert_no_error (error);
  f->scene = (SwarfScene){
    .camera = swarf_camera_make (SIZE_PX, SIZE_PX),
    .scale = 1,
    .palette = swarf_palette_get (FALSE),
    .travel = { { 900, 300, 500 }, { 901, 301, 501 } },
    .origin_mm = { 900, 300, 500 },
  };
  f->scene.camera.mm_per_px = MM_PER_PX;
  swarf_camera_set_view (&f->scene.camera, SWARF_VIEW_TOP);
}

static void tear_down (Fixture *f, gconstpointer kind) {
  swarf_renderer_free (f->renderer);
  g_assert_cmphex (glGetError (), ==, GL_NO_ERROR);
  g_clear_pointer (&f->scene.surface, swarf_surface_unref);
  swarf_offscreen_free (f->offscreen);
}

static void shape_box (Fixture *f, double cell_mm, double (*height_mm) (double x_mm, double y_mm)) {
  SwarfSurface *surface = swarf_surface_new (&box, cell_mm);

  for (guint j = 0; j < surface->n_rows; j++)
    for (guint i = 0; i < surface->n_columns; i++)
      surface->heights_mm[j * surface->n_columns + i] = (float)height_mm (
          box.min_mm[0] + (i + 0.5) * surface->cell_mm[0], box.min_mm[1] + (j + 0.5) * surface->cell_mm[1]);
  g_clear_pointer (&f->scene.surface, swarf_surface_unref);
  f->scene.surface = surface;
}

static void read_pixels (Fixture *f) {
  glReadPixels (0, 0, SIZE_PX, SIZE_PX, GL_RGBA, GL_UNSIGNED_BYTE, f->pixels);
}

/* Returns the frames that it took. */
static guint draw (Fixture *f) {
  guint n_frames = 1;

  while (!swarf_renderer_draw (f->renderer, &f->scene))
    g_assert_cmpuint (n_frames++, <, 100);
  read_pixels (f);
  return n_frames;
}

static const guint8 *find_pixel (Fixture *f, double x_mm, double y_mm, double z_mm) {
  vec2 place_px;

  swarf_camera_project (&f->scene.camera, (vec3){ (float)x_mm, (float)y_mm, (float)z_mm }, place_px);
  g_assert_true (place_px[0] >= 0 && place_px[0] < f->scene.camera.width_px);
  g_assert_true (place_px[1] >= 0 && place_px[1] < f->scene.camera.height_px);
  return f
      ->pixels[SIZE_PX - 1 - (int)(place_px[1] * (float)f->scene.scale)][(int)(place_px[0] * (float)f->scene.scale)];
}

/* The most by which a channel differs. */
static int compare (const guint8 *pixel, guint32 rgba) {
  int worst = 0;
  for (int i = 0; i < 4; i++)
    worst = MAX (worst, ABS (pixel[i] - (int)((rgba >> (24 - 8 * i)) & 0xFF)));
  return worst;
}

#define assert_at(f, x_mm, y_mm, z_mm, rgba) g_assert_cmpint (compare (find_pixel (f, x_mm, y_mm, z_mm), rgba), <=, 2)

static double face_towards (const double seen[3], double right, double up, double out) {
  return fmax ((seen[0] * right + seen[1] * up + seen[2] * out) / hypot (hypot (right, up), out), 0.0);
}

/* Lambert's law for two lamps, with Blinn's highlight. A box's cuts lose 22 % over its depth. */
static guint32 light (Fixture *f, guint32 rgba, double x, double y, double z, double depth_mm) {
  SwarfCameraAxes axes = swarf_camera_get_axes (&f->scene.camera);
  vec3 normal = { (float)x, (float)y, (float)z };
  guint32 lit = 0xFF;

  glm_vec3_normalize (normal);
  const double seen[] = { glm_vec3_dot (normal, axes.right), glm_vec3_dot (normal, axes.up),
                          glm_vec3_dot (normal, axes.to_viewer) };
  double share = 0.26 + 0.68 * face_towards (seen, -0.60, 0.48, 0.64) + 0.24 * face_towards (seen, 0.72, -0.21, 0.66);
  double shine = 255 * 0.14 * pow (face_towards (seen, -0.60, 0.48, 1.64), 32);
  for (int shift = 8; shift < 32; shift += 8)
    lit |= (guint32)fmin (((rgba >> shift) & 0xFF) * share * (1 - 0.22 * depth_mm / 10) + shine + 0.5, 255) << shift;
  return lit;
}

static guint count_background (Fixture *f, int from_px, int to_px) {
  guint count = 0;
  for (int y = from_px; y < to_px; y++)
    for (int x = from_px; x < to_px; x++)
      count += compare (f->pixels[y][x], f->scene.palette->background) < 30;
  return count;
}

static double pocket (double x_mm, double y_mm) {
  return fabs (x_mm) < 10 && fabs (y_mm) < 10 ? -4 : 0;
}

static void test_pocket (Fixture *f, gconstpointer kind) {
  shape_box (f, 0.1, pocket);
  for (int dark = 0; dark <= 1; dark++) {
    const SwarfPalette *palette = f->scene.palette = swarf_palette_get (dark);

    swarf_camera_set_view (&f->scene.camera, SWARF_VIEW_TOP);
    draw (f);
    assert_at (f, 19.9, -19.9, 0, light (f, palette->uncut_stock, 0, 0, 1, 0));
    assert_at (f, 20.1, 0, 0, palette->background);
    assert_at (f, 0, -20.1, 0, palette->background);
    assert_at (f, 10.4, 0, 0, light (f, palette->uncut_stock, 0, 0, 1, 0));
    assert_at (f, 0, 0, -4, light (f, palette->cut_stock, 0, 0, 1, 4));
    g_assert_cmpint (find_pixel (f, 9.6, 0, -4)[0], <, find_pixel (f, 0, 0, -4)[0] - 20);

    swarf_camera_set_view (&f->scene.camera, SWARF_VIEW_ISOMETRIC);
    draw (f);
    assert_at (f, 0, -20, -5, light (f, palette->uncut_stock, 0, -1, 0, 0));
    assert_at (f, 20, 0, -5, light (f, palette->uncut_stock, 1, 0, 0, 0));
    assert_at (f, 0, 10, -2, light (f, palette->cut_stock, 0, -1, 0, 2));
    assert_at (f, -10, 0, -2, light (f, palette->cut_stock, 1, 0, 0, 2));
    /* The near rim hides this part of the floor. */
    assert_at (f, 0, -8, -4, light (f, palette->uncut_stock, 0, 0, 1, 0));
  }
  g_clear_pointer (&f->scene.surface, swarf_surface_unref);
  draw (f);
  g_assert_cmpuint (count_background (f, 0, SIZE_PX), ==, (guint)(SIZE_PX * SIZE_PX));
}

static double roof (double x_mm, double y_mm) {
  return -1 - fabs (x_mm) * 0.4;
}

static void assert_roof (Fixture *f) {
  assert_at (f, -10, 3, -5, light (f, f->scene.palette->cut_stock, -0.4, 0, 1, 5));
  assert_at (f, 10, 3, -5, light (f, f->scene.palette->cut_stock, 0.4, 0, 1, 5));
}

static void test_slopes (Fixture *f, gconstpointer kind) {
  shape_box (f, 0.1, roof);
  g_assert_false (swarf_renderer_draw (f->renderer, &f->scene));
  read_pixels (f);
  assert_roof (f);
  draw (f);
  assert_roof (f);
  f->scene.scale = 2;
  f->scene.camera.width_px = f->scene.camera.height_px = SIZE_PX / 2.0;
  f->scene.camera.mm_per_px *= 2;
  draw (f);
  assert_roof (f);
}

/* Teeth 1.6 mm apart. Every node of a mesh with a stride of 16 or 32 cells is at the same height. */
static double teeth (double x_mm, double y_mm) {
  return -1 - 0.1 * fabs (remainder (x_mm, 1.6));
}

/* One draft by itself, with limits that the painter takes from the GPU. */
static void draw_draft (Fixture *f, int max_texture_px, guint max_triangles) {
  SwarfStockTiles *tiles = swarf_stock_tiles_new (f->scene.surface, max_texture_px);
  GLuint program = glCreateProgram ();
  vec2 per_mm;

  g_assert_true (swarf_shader_build (program, "stock", NULL));
  SwarfStockPass pass = swarf_stock_pass_make (program, tiles, &f->scene, max_triangles);
  glViewport (0, 0, SIZE_PX, SIZE_PX);
  swarf_stock_pass_draw (&pass, &(SwarfPixelRect){ .end = { SIZE_PX, SIZE_PX } }, TRUE, 1);
  read_pixels (f);
  swarf_stock_tiles_bind_relief (tiles, 0, per_mm);
  if (epoxy_is_desktop_gl ()) {
    GLint width_px = 0;
    glGetTexLevelParameteriv (GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width_px);
    g_assert_cmpint (width_px, ==, MIN (max_texture_px, 512));
  }
  swarf_stock_tiles_free (tiles);
  glDeleteProgram (program);
}

static void test_detail_beyond_mesh (Fixture *f, gconstpointer kind) {
  shape_box (f, 0.1, teeth);
  f->scene.camera.mm_per_px = 0.1;
  draw_draft (f, 2048, 1);
  g_assert_cmpint (compare (find_pixel (f, -0.3, 3, -1), light (f, f->scene.palette->cut_stock, -0.1, 0, 1, 1)), <=, 3);
  g_assert_cmpint (compare (find_pixel (f, 0.3, 3, -1), light (f, f->scene.palette->cut_stock, 0.1, 0, 1, 1)), <=, 3);
}

static void test_small_textures (Fixture *f, gconstpointer kind) {
  shape_box (f, 0.1, roof);
  draw_draft (f, 64, 50000);
  assert_roof (f);
}

static double hole (double x_mm, double y_mm) {
  return hypot (x_mm, y_mm) < 10 ? -10 : 0;
}

static void test_hole (Fixture *f, gconstpointer kind) {
  shape_box (f, 0.1, hole);
  for (int side = -1; side <= 1; side += 2) {
    f->scene.camera.elevation_deg = 90 * side;
    draw (f);
    /* Pixels that the rim crosses are not counted, which takes up to one off the radius of 40. */
    g_assert_cmpfloat_with_epsilon (sqrt (count_background (f, 50, 190) / G_PI), 39.6, 0.4);
    assert_at (f, 15, 0, 0, light (f, f->scene.palette->uncut_stock, 0, 0, side, 0));
  }
}

static double post (double x_mm, double y_mm) {
  return hypot (x_mm, y_mm) < 15 ? 0 : -8;
}

/* As the stock gives it when it cuts finer cells than it shows. */
static double averaged_post (double x_mm, double y_mm) {
  double sum_mm = 0;
  for (int j = 0; j < 4; j++)
    for (int i = 0; i < 4; i++)
      sum_mm += post (x_mm + (i - 1.5) * 0.125, y_mm + (j - 1.5) * 0.125);
  return sum_mm / 16;
}

/* Cells are two pixels wide here, so steps would be plain to see. */
static void assert_round_wall (Fixture *f) {
  swarf_camera_set_view (&f->scene.camera, SWARF_VIEW_FRONT);
  draw (f);
  for (int x_px = -52; x_px < 52; x_px++) {
    double x_mm = (x_px + 0.5) * MM_PER_PX;
    guint32 expected = light (f, f->scene.palette->cut_stock, x_mm, -sqrt (15 * 15 - x_mm * x_mm), 0, 4);
    g_assert_cmpint (compare (find_pixel (f, x_mm, 0, -4), expected), <=, 10);
  }
  for (int turn_deg = 0; turn_deg < 90; turn_deg += 13) {
    f->scene.camera.azimuth_deg = turn_deg;
    draw (f);
    for (int depth_px = 1; depth_px < 32; depth_px += 10) {
      g_assert_cmpint (compare (f->pixels[SIZE_PX / 2 - depth_px][SIZE_PX / 2 + 58], f->scene.palette->background), >,
                       50);
      g_assert_cmpint (compare (f->pixels[SIZE_PX / 2 - depth_px][SIZE_PX / 2 + 61], f->scene.palette->background), ==,
                       0);
    }
  }
}

static void test_round_wall (Fixture *f, gconstpointer kind) {
  shape_box (f, 0.5, post);
  assert_round_wall (f);
  shape_box (f, 0.5, averaged_post);
  assert_round_wall (f);
}

/* Of 30 degrees and four cells wide, at a slant to them. */
static double fine_groove (double x_mm, double y_mm) {
  return fmin (fabs (x_mm * 0.28 + y_mm * 0.96) - 0.2, 0) / tan (G_PI / 12);
}

/* Its flanks were once taken for walls here and there, which left it ragged. */
static void test_fine_groove (Fixture *f, gconstpointer kind) {
  shape_box (f, 0.1, fine_groove);
  f->scene.camera.mm_per_px = 0.025;
  draw (f);
  for (int i = -20; i <= 20; i++) {
    double along_mm = i * 0.11;
    const guint8 *shaded = find_pixel (f, 0.96 * along_mm + 0.028, -0.28 * along_mm + 0.096, 0);
    const guint8 *lit = find_pixel (f, 0.96 * along_mm - 0.028, -0.28 * along_mm - 0.096, 0);
    g_assert_cmpint (lit[0], >, shaded[0] + 10);
  }
}

static double maze (double x_mm, double y_mm) {
  return sin (x_mm * 0.9) * sin (y_mm * 0.7 + x_mm * 0.3) > 0.2 ? -3 + sin (y_mm) : -0.5;
}

static void test_no_cracks (Fixture *f, gconstpointer kind) {
  shape_box (f, 0.1, maze);
  f->scene.camera.mm_per_px = 0.08;
  f->scene.camera.azimuth_deg = 20;
  f->scene.camera.elevation_deg = 70;
  swarf_renderer_draw (f->renderer, &f->scene);
  read_pixels (f);
  g_assert_cmpuint (count_background (f, 0, SIZE_PX), ==, 0);
}

/* These end three cells short of a tile's edge, so they change the shelter in the next tile too. */
static double drilled_pocket (double x_mm, double y_mm) {
  return hypot (x_mm - 4.3, y_mm - 2) < 1 ? -9 : pocket (x_mm, y_mm);
}

static double studded_pocket (double x_mm, double y_mm) {
  return hypot (x_mm - 4.3, y_mm - 2) < 1 ? 0 : pocket (x_mm, y_mm);
}

static void test_changes (Fixture *f, gconstpointer kind) {
  double (*const shapes[]) (double, double) = { studded_pocket, drilled_pocket, hole };

  swarf_camera_set_view (&f->scene.camera, SWARF_VIEW_ISOMETRIC);
  shape_box (f, 0.1, pocket);
  draw (f);
  for (gsize i = 0; i < G_N_ELEMENTS (shapes); i++) {
    shape_box (f, 0.1, shapes[i]);
    draw (f);
    g_autofree guint8 *updated = g_memdup2 (f->pixels, sizeof f->pixels);
    SwarfSurface *surface = g_steal_pointer (&f->scene.surface);

    draw (f);
    f->scene.surface = surface;
    draw (f);
    g_assert_cmpmem (updated, sizeof f->pixels, f->pixels, sizeof f->pixels);
    g_assert_cmpuint (draw (f), ==, 1);
  }
}

static void test_only_near_tiles_change (Fixture *f, gconstpointer kind) {
  shape_box (f, 0.1, pocket);
  SwarfStockTiles *tiles = swarf_stock_tiles_new (f->scene.surface, 2048);

  shape_box (f, 0.1, pocket);
  f->scene.surface->heights_mm[(gsize)190 * f->scene.surface->n_columns + 40] = -1;
  g_autoptr (GArray) changed = swarf_stock_tiles_update (tiles, f->scene.surface);
  g_assert_cmpuint (changed->len, ==, 1);
  g_assert_cmpuint (g_array_index (changed, guint, 0), ==, 4);
  swarf_stock_tiles_free (tiles);
}

/* Turned to 12 mm over its last 15, bored 6 mm right through, and parted between Z-32 and Z-30. */
static void test_bar (Fixture *f, gconstpointer kind) {
  SwarfSurface *surface = f->scene.surface = swarf_surface_new (&bar, 0.1);
  const SwarfPalette *palette = f->scene.palette;
  guint n_dashes = 0;

  for (guint i = 0; i < surface->n_columns; i++) {
    double z_mm = -40 + (i + 0.5) * surface->cell_mm[0];
    surface->heights_mm[i] = z_mm > -15 ? 6.0F : fabs (z_mm + 31) < 1 ? 3.0F : 10.0F;
    surface->heights_mm[surface->n_columns + i] = 3;
  }
  f->scene.camera.target_mm[2] = -20;
  draw (f);
  g_assert_cmpfloat_with_epsilon (sqrt (count_background (f, 100, 140) / G_PI), 11.6, 0.4);
  assert_at (f, 4.5, 0, 0, light (f, palette->uncut_stock, 0, 0, 1, 0));
  assert_at (f, 8, 0, -15, light (f, palette->cut_stock, 0, 0, 1, 0));

  swarf_camera_set_view (&f->scene.camera, SWARF_VIEW_FRONT);
  draw (f);
  assert_at (f, 0.125, -6, -7, light (f, palette->cut_stock, 0.125, -6, 0, 0));
  assert_at (f, 6.125, -8, -20, light (f, palette->uncut_stock, 6.125, -sqrt (100 - 6.125 * 6.125), 0, 0));
  assert_at (f, 6.125, 0, -7, palette->background);
  assert_at (f, 8, 0, -14.9, palette->background);
  assert_at (f, 0, 0, -31, palette->background);
  for (int z_px = 0; z_px < 80; z_px++)
    n_dashes += find_pixel (f, -3, 0, -1 - z_px * MM_PER_PX)[0] < 120;
  g_assert_cmpuint (n_dashes, >, 30);
  g_assert_cmpuint (n_dashes, <, 60);
}

/* Three feeds across the block: 5 mm above it, 5 mm inside it, and above it again. */
static void test_moves_ahead (Fixture *f, gconstpointer kind) {
  static const float corners_mm[][3] = { { -25, 15.125F, 5 },  { 25, 15.125F, 5 },   { 25, 12.125F, -5 },
                                         { -25, 12.125F, -5 }, { -25, -15.125F, 5 }, { 25, -15.125F, 5 } };
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", "M2\n");
  g_autoptr (SwarfProfile) profile = swarf_profile_new ();
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  g_autoptr (SwarfPreview) preview =
      swarf_preview_new (&(SwarfJob){ source, profile, work }, SWARF_PREVIEW_GEOMETRY, NULL);
  SwarfPalette palette = *f->scene.palette;

  g_array_set_size (preview->vertices, G_N_ELEMENTS (corners_mm));
  for (guint i = 0; i < G_N_ELEMENTS (corners_mm); i++)
    g_array_index (preview->vertices, SwarfVertex, i) =
        (SwarfVertex){ { corners_mm[i][0], corners_mm[i][1], corners_mm[i][2] }, .block = i };
  g_autoptr (SwarfFigure) figure = f->scene.figure = swarf_figure_new (preview, (SwarfWrap){ 0 }, FALSE, NULL);
  palette.remaining.shade = 0;
  f->scene.palette = &palette;
  shape_box (f, 0.5, pocket);

  guint32 plain = light (f, palette.uncut_stock, 0, 0, 1, 0), feed = palette.remaining.feed.rgba;
  draw (f);
  assert_at (f, 0, 15.125, 5, feed);
  assert_at (f, 0, 12.125, -5, swarf_colour_mix (plain, feed, 0.35F));
  f->scene.has_playhead = TRUE;
  f->scene.playhead = 4;
  draw (f);
  assert_at (f, 0, 15.125, 5, plain);
  assert_at (f, 0, 12.125, -5, plain);
  assert_at (f, 0, -15.125, 5, feed);
  f->scene.look.hides_path = TRUE;
  draw (f);
  assert_at (f, 0, -15.125, 5, plain);
}

static void test_markers (Fixture *f, gconstpointer kind) {
  const SwarfFinding places[] = { { .tip_mm = { -15, 15, -9 } }, { .tip_mm = { 15, 15, -9 } } };
  g_autoptr (GArray) findings = f->scene.findings = g_array_new (FALSE, FALSE, sizeof (SwarfFinding));

  g_array_append_vals (findings, places, G_N_ELEMENTS (places));
  shape_box (f, 0.5, pocket);
  /* The discs have radii of 7 and 12 pixels. */
  for (int selected = -1; selected <= 2; selected++) {
    f->scene.selected_finding = selected;
    draw (f);
    for (int i = 0; i < 2; i++) {
      guint32 plain = light (f, f->scene.palette->uncut_stock, 0, 0, 1, 0);
      assert_at (f, places[i].tip_mm[0] + 5.5 * MM_PER_PX, 15, 0, SWARF_MARKER_RGBA);
      assert_at (f, places[i].tip_mm[0] + 10.5 * MM_PER_PX, 15, 0, i == selected ? SWARF_MARKER_RGBA : plain);
    }
  }
}

int main (int argc, char **argv) {
  static const struct {
    const char *name;
    void (*run) (Fixture *f, gconstpointer kind);
  } tests[] = {
    { "pocket", test_pocket },
    { "slopes", test_slopes },
    { "detail-beyond-mesh", test_detail_beyond_mesh },
    { "small-textures", test_small_textures },
    { "hole", test_hole },
    { "round-wall", test_round_wall },
    { "fine-groove", test_fine_groove },
    { "no-cracks", test_no_cracks },
    { "changes", test_changes },
    { "only-near-tiles-change", test_only_near_tiles_change },
    { "bar", test_bar },
    { "moves-ahead", test_moves_ahead },
    { "markers", test_markers },
  };

  g_test_init (&argc, &argv, NULL);
  g_setenv ("LIBGL_ALWAYS_SOFTWARE", "true", TRUE);
  for (SwarfGlKind kind = SWARF_GL_DESKTOP; kind <= SWARF_GL_EMBEDDED; kind++)
    for (gsize i = 0; i < G_N_ELEMENTS (tests); i++) {
      g_autofree char *path =
          g_strdup_printf ("/stock-picture/%s/%s", kind == SWARF_GL_DESKTOP ? "gl" : "gles", tests[i].name);
      g_test_add (path, Fixture, GINT_TO_POINTER (kind), set_up, tests[i].run, tear_down);
    }
  return g_test_run ();
}
