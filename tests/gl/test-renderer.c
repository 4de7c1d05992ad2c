/* Draws with no display, in both kinds of GL, and reads the pixels back. */
#include <epoxy/egl.h>
#include <epoxy/gl.h>

#include "core/preview/swarf-preview.h"
#include "gl/swarf-colouring.h"
#include "gl/swarf-renderer.h"

#define SIZE_PX 200

typedef struct {
  const char *name;
  EGLenum api;
  EGLint attributes[5];
} Api;

static const Api apis[] = {
  { "gl", EGL_OPENGL_API, { EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE } },
  { "gles", EGL_OPENGL_ES_API, { EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE } },
};

static EGLDisplay display;

typedef struct {
  EGLContext context;
  SwarfRenderer *renderer;
  SwarfScene scene;
  SwarfPreview *preview;
} Fixture;

static SwarfPreview *new_bare_preview (void) {
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", "M2\n");
  g_autoptr (SwarfProfile) profile = swarf_profile_new ();
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  SwarfPreview *preview = swarf_preview_new (&(SwarfJob){ source, profile, work }, SWARF_PREVIEW_GEOMETRY, NULL);

  g_array_set_size (preview->vertices, 0);
  return preview;
}

/* From above at a pixel to the millimetre, placed so that X i Y j is the middle of GL's pixel (i, j). */
static void set_up (Fixture *f, gconstpointer data) {
  const Api *api = data;
  g_autoptr (GError) error = NULL;
  GLuint framebuffer, pixels;

  g_assert_true (eglBindAPI (api->api));
  f->context = eglCreateContext (display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, api->attributes);
  g_assert_true (eglMakeCurrent (display, EGL_NO_SURFACE, EGL_NO_SURFACE, f->context));
  g_assert_cmpint (epoxy_is_desktop_gl (), ==, api->api == EGL_OPENGL_API);
  glGenFramebuffers (1, &framebuffer);
  glGenRenderbuffers (1, &pixels);
  glBindFramebuffer (GL_FRAMEBUFFER, framebuffer);
  glBindRenderbuffer (GL_RENDERBUFFER, pixels);
  glRenderbufferStorage (GL_RENDERBUFFER, GL_RGBA8, 2 * SIZE_PX, 2 * SIZE_PX);
  glFramebufferRenderbuffer (GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, pixels);

  f->renderer = swarf_renderer_new (&error);
  g_assert_no_error (error);
  f->scene = (SwarfScene){
    .camera = swarf_camera_make (SIZE_PX, SIZE_PX),
    .scale = 1,
    .palette = swarf_palette_get (FALSE),
    .travel = { { 5, 5, -10 }, { 195, 195, 10 } },
    .origin_mm = { 10, 10, 0 },
  };
  f->preview = new_bare_preview ();
  swarf_camera_set_view (&f->scene.camera, SWARF_VIEW_TOP);
  f->scene.camera.target_mm[0] = f->scene.camera.target_mm[1] = (SIZE_PX - 1) / 2.0;
}

static void tear_down (Fixture *f, gconstpointer data) {
  swarf_renderer_free (f->renderer);
  g_assert_cmphex (glGetError (), ==, GL_NO_ERROR);
  g_clear_pointer (&f->scene.figure, swarf_figure_unref);
  swarf_preview_unref (f->preview);
  eglMakeCurrent (display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext (display, f->context);
}

static guint32 read_pixel (int x, int y) {
  guint32 bytes = 0;
  glReadPixels (x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &bytes);
  return GUINT32_FROM_BE (bytes);
}

static gboolean is_near (guint32 a, guint32 b) {
  for (guint shift = 0; shift < 32; shift += 8)
    if (ABS ((int)((a >> shift) & 0xFF) - (int)((b >> shift) & 0xFF)) > 2)
      return FALSE;
  return TRUE;
}

#define assert_pixel(x, y, rgba)                                                                                       \
  g_assert_cmphex (is_near (read_pixel (x, y), rgba) ? (rgba) : read_pixel (x, y), ==, rgba)

/* Each move is a block of its own; the first vertex is the start. */
static void move_to (Fixture *f, float x_mm, float y_mm, gboolean is_rapid) {
  SwarfVertex vertex = { { x_mm, y_mm, 0 }, .block = f->preview->vertices->len, .is_rapid = is_rapid };
  g_array_append_val (f->preview->vertices, vertex);
}

/* The path is as it was at the first frame. Returns whether the picture is whole. */
static gboolean draw_frame (Fixture *f) {
  if (f->scene.figure == NULL)
    f->scene.figure = swarf_figure_new (f->preview, (SwarfWrap){ 0 }, FALSE, NULL);
  return swarf_renderer_draw (f->renderer, &f->scene);
}

static void draw (Fixture *f) {
  g_assert_true (draw_frame (f));
}

static void add_three_feeds (Fixture *f) {
  move_to (f, 80, 80, TRUE);
  move_to (f, 180, 80, FALSE);
  move_to (f, 180, 180, FALSE);
  move_to (f, 80, 180, FALSE);
}

static void test_guides (Fixture *f, gconstpointer data) {
  for (int dark = 0; dark <= 1; dark++) {
    const SwarfPalette *palette = f->scene.palette = swarf_palette_get (dark);
    draw (f);
    assert_pixel (130, 130, palette->background);
    assert_pixel (195, 130, palette->travel.rgba);
    assert_pixel (160, 130, palette->minor_grid.rgba);
    assert_pixel (110, 130, palette->major_grid.rgba);
    assert_pixel (110, 198, palette->background);
    assert_pixel (40, 10, palette->axes[SWARF_AXIS_X]);
    assert_pixel (10, 40, palette->axes[SWARF_AXIS_Y]);
  }
}

static void test_origin_moves (Fixture *f, gconstpointer data) {
  draw (f);
  f->scene.origin_mm[0] = 130;
  f->scene.rotation_deg = 90;
  draw (f);
  assert_pixel (130, 40, f->scene.palette->axes[SWARF_AXIS_X]);
  assert_pixel (100, 10, f->scene.palette->axes[SWARF_AXIS_Y]);
  assert_pixel (110, 130, f->scene.palette->background);
}

static void test_progress (Fixture *f, gconstpointer data) {
  const SwarfPalette *palette = f->scene.palette;

  add_three_feeds (f);
  draw (f);
  assert_pixel (130, 80, palette->remaining.feed.rgba);
  f->scene.block = 2;
  draw (f);
  assert_pixel (130, 80, palette->cut.feed.rgba);
  assert_pixel (180, 130, palette->under_way.feed.rgba);
  assert_pixel (130, 180, palette->remaining.feed.rgba);
  assert_pixel (80, 130, palette->background);
  f->scene.block = 0;
  draw (f);
  assert_pixel (130, 80, palette->remaining.feed.rgba);
  assert_pixel (180, 130, palette->remaining.feed.rgba);
}

/* One palette is changed in place, as the view does it. */
static void test_chosen_look (Fixture *f, gconstpointer data) {
  static SwarfPalette palette;
  const SwarfInterface choices = {
    .feed_ink = SWARF_INK_RED, .cut_ink = SWARF_INK_GREY, .rapid_ink = SWARF_INK_PURPLE, .line_width_factor = 3
  };

  palette = *f->scene.palette;
  f->scene.palette = &palette;
  f->scene.block = 2;
  add_three_feeds (f);
  draw (f);
  assert_pixel (130, 82, palette.background);
  palette = swarf_palette_make (FALSE, &choices);
  f->scene.palette_revision++;
  draw (f);
  assert_pixel (130, 180, 0xE01B24FF);
  assert_pixel (130, 82, 0x77767BFF); /* A cut is now 6.6 pixels wide. */
  g_assert_cmphex (palette.remaining.rapid.rgba, ==, 0x9141ACFF);
}

/* From the origin at 10, lines an inch apart are at 35.4, 60.8, 86.2 and 111.6. */
static void test_grid_in_inches (Fixture *f, gconstpointer data) {
  draw (f);
  assert_pixel (86, 130, f->scene.palette->background);
  f->scene.grid_is_in_inches = TRUE;
  draw (f);
  assert_pixel (86, 130, f->scene.palette->minor_grid.rgba);
  assert_pixel (110, 130, f->scene.palette->background);
}

static void test_depth_is_shaded (Fixture *f, gconstpointer data) {
  static SwarfPalette palette;

  palette = *f->scene.palette;
  palette.remaining.feed.rgba = 0x4080C0FF;
  palette.remaining.shade = 0.5F;
  f->scene.palette = &palette;
  add_three_feeds (f);
  g_array_index (f->preview->vertices, SwarfVertex, 2).position_mm[SWARF_AXIS_Z] = -2;
  g_array_index (f->preview->vertices, SwarfVertex, 3).position_mm[SWARF_AXIS_Z] = -4;
  draw (f);
  assert_pixel (130, 80, 0x4080C0FF);
  assert_pixel (180, 130, 0x306090FF);
  assert_pixel (130, 180, 0x204060FF);
}

static void test_one_depth_is_plain (Fixture *f, gconstpointer data) {
  add_three_feeds (f);
  for (guint i = 1; i < f->preview->vertices->len; i++)
    g_array_index (f->preview->vertices, SwarfVertex, i).position_mm[SWARF_AXIS_Z] = -3;
  draw (f);
  assert_pixel (180, 130, f->scene.palette->remaining.feed.rgba);
}

static void test_rapids_are_dashed (Fixture *f, gconstpointer data) {
  guint n_ink = 0;
  guint n_gap = 0;

  move_to (f, 65, 130, TRUE);
  move_to (f, 155, 130, TRUE);
  draw (f);
  for (int x = 65; x < 155; x++) {
    n_ink += is_near (read_pixel (x, 130), f->scene.palette->remaining.rapid.rgba);
    n_gap += is_near (read_pixel (x, 130), f->scene.palette->background);
  }
  g_assert_cmpuint (n_ink, >, 30);
  g_assert_cmpuint (n_gap, >, 20);
}

static void test_tool_leaves_no_trace (Fixture *f, gconstpointer data) {
  f->scene.has_tool = TRUE;
  f->scene.tool_mm[0] = f->scene.tool_mm[1] = 130;
  draw (f);
  assert_pixel (133, 130, f->scene.palette->tool);
  f->scene.tool_mm[0] = 90;
  draw (f);
  assert_pixel (93, 130, f->scene.palette->tool);
  assert_pixel (133, 130, f->scene.palette->background);
}

static void test_new_path (Fixture *f, gconstpointer data) {
  add_three_feeds (f);
  draw (f);
  g_clear_pointer (&f->scene.figure, swarf_figure_unref);
  swarf_preview_unref (f->preview);
  f->preview = new_bare_preview ();
  move_to (f, 80, 80, TRUE);
  move_to (f, 80, 180, FALSE);
  draw (f);
  assert_pixel (130, 80, f->scene.palette->background);
  assert_pixel (80, 130, f->scene.palette->remaining.feed.rgba);
}

static void test_dense_screen (Fixture *f, gconstpointer data) {
  add_three_feeds (f);
  f->scene.scale = 2;
  draw (f);
  assert_pixel (260, 160, f->scene.palette->remaining.feed.rgba);
  assert_pixel (260, 161, f->scene.palette->remaining.feed.rgba);
  assert_pixel (260, 164, f->scene.palette->background);
}

/* One stray move among very many is just what the operator is looking for. */
static void test_long_path (Fixture *f, gconstpointer data) {
  guint n_frames = 1;

  for (guint i = 0; i < 50001; i++)
    move_to (f, 80, 80.0F + 2.0F * (float)(i % 2), FALSE);
  move_to (f, 180, 80, FALSE);
  while (!draw_frame (f))
    g_assert_cmpuint (++n_frames, <, 100);
  g_assert_cmpuint (n_frames, >, 1);
  assert_pixel (130, 80, f->scene.palette->remaining.feed.rgba);

  f->scene.block = G_MAXUINT64;
  while (!draw_frame (f))
    g_assert_cmpuint (++n_frames, <, 100);
  assert_pixel (130, 80, f->scene.palette->cut.feed.rgba);
}

static void test_playhead_and_selection (Fixture *f, gconstpointer data) {
  const SwarfPalette *palette = f->scene.palette;
  g_autoptr (GArray) selection = g_array_new (FALSE, FALSE, sizeof (SwarfStroke));

  add_three_feeds (f);
  f->scene.has_playhead = TRUE;
  f->scene.playhead = 2.5;
  draw (f);
  assert_pixel (180, 130, palette->cut.feed.rgba);
  assert_pixel (130, 180, palette->under_way.feed.rgba);
  f->scene.playhead = 1;
  f->scene.selection = g_array_append_vals (selection, &(SwarfStroke){ 2, 3 }, 1);
  draw (f);
  assert_pixel (130, 80, palette->cut.feed.rgba);
  assert_pixel (180, 130, palette->remaining.feed.rgba);
  assert_pixel (130, 180, palette->selected.feed.rgba);
}

static void use_tool (Fixture *f, guint vertex, SwarfTooling tooling) {
  g_array_index (f->preview->vertices, SwarfVertex, vertex).tooling = f->preview->toolings->len;
  g_array_append_val (f->preview->toolings, tooling);
}

static void test_colourings (Fixture *f, gconstpointer data) {
  g_autoptr (GArray) speeds = g_array_new (FALSE, FALSE, sizeof (float));

  add_three_feeds (f);
  use_tool (f, 3, (SwarfTooling){ .tool.number = 7 });
  g_array_index (f->preview->vertices, SwarfVertex, 2).position_mm[SWARF_AXIS_Z] = -4;
  g_array_index (f->preview->vertices, SwarfVertex, 3).position_mm[SWARF_AXIS_Z] = -4;
  f->scene.look.colouring = SWARF_COLOURING_TOOL;
  draw (f);
  assert_pixel (180, 130, swarf_colouring_get_tool (0));
  assert_pixel (130, 180, swarf_colouring_get_tool (1));
  f->scene.look.colouring = SWARF_COLOURING_DEPTH;
  draw (f);
  assert_pixel (130, 80, swarf_colouring_get_ramp (1));
  assert_pixel (130, 180, swarf_colouring_get_ramp (0));
  f->scene.look.colouring = SWARF_COLOURING_SPEED;
  draw (f);
  assert_pixel (130, 80, f->scene.palette->remaining.feed.rgba);
  f->scene.speeds = g_array_append_vals (speeds, (float[]){ 99, 5, 10, 20 }, 4);
  f->scene.top_speed_mm_s = swarf_colouring_find_top_speed (f->preview, speeds);
  draw (f);
  assert_pixel (130, 80, swarf_colouring_get_ramp (0.25F));
  assert_pixel (130, 180, swarf_colouring_get_ramp (1));
}

/* The last feed is by a 12 mm tool whose offset puts its tip 30 mm nearer. */
static void test_width_and_hiding (Fixture *f, gconstpointer data) {
  const SwarfPalette *palette = f->scene.palette;

  add_three_feeds (f);
  use_tool (f, 3, (SwarfTooling){ .tool.diameter_mm = 12, .offset_mm = { 0, 30, 0 } });
  move_to (f, 80, 100, TRUE);
  draw (f);
  assert_pixel (130, 150, palette->remaining.feed.rgba);
  assert_pixel (130, 145, palette->background);
  assert_pixel (80, 178, palette->remaining.rapid.rgba);
  f->scene.look = (SwarfLook){ .shows_width = TRUE, .hides_rapids = TRUE };
  draw (f);
  assert_pixel (130, 145, palette->remaining.feed.rgba);
  assert_pixel (130, 143, palette->background);
  assert_pixel (80, 178, palette->background);
  f->scene.look.hides_path = TRUE;
  draw (f);
  assert_pixel (130, 150, palette->background);
}

/* From the front, 40 mm across, at 12 mm from the axis: a ball is 20 - sqrt (20² - 12²) = 4 mm up, and a 90° cone 12.
 * At 18 mm a corner of 10 mm is 10 - sqrt (10² - 8²) = 4 mm up. */
static void test_tool_shapes (Fixture *f, gconstpointer data) {
  static const struct {
    SwarfToolShape shape;
    int out_mm, up_mm;
  } cases[] = {
    { SWARF_TOOL_FLAT, 17, 0 }, { SWARF_TOOL_BALL, 12, 4 }, { SWARF_TOOL_CONE, 12, 12 }, { SWARF_TOOL_BULL, 18, 4 }
  };

  swarf_camera_set_view (&f->scene.camera, SWARF_VIEW_FRONT);
  f->scene.camera.target_mm[2] = f->scene.camera.target_mm[0];
  f->scene.has_tool = TRUE;
  f->scene.tool_mm[0] = f->scene.tool_mm[2] = 100;
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    f->scene.tool =
        (SwarfTool){ .diameter_mm = 40, .shape = cases[i].shape, .corner_radius_mm = 10, .tip_angle_deg = 90 };
    draw (f);
    assert_pixel (100 + cases[i].out_mm, 100 + cases[i].up_mm - 3, f->scene.palette->background);
    g_assert_cmphex (read_pixel (100 + cases[i].out_mm, 100 + cases[i].up_mm + 3), !=, f->scene.palette->background);
    assert_pixel (122, 150, f->scene.palette->background);
  }
}

/* With the tool behind, Z is to the right and X is up. The nose of 10 mm has its centre 10 mm along each from the tip,
 * and the edges go along Z and X. */
static void test_insert (Fixture *f, gconstpointer data) {
  f->scene.camera.posture = SWARF_POSTURE_REAR_LATHE;
  f->scene.camera.target_mm[2] = f->scene.camera.target_mm[0];
  f->scene.has_tool = TRUE;
  f->scene.tool_mm[0] = f->scene.tool_mm[2] = 120;
  f->scene.tool = (SwarfTool){ .diameter_mm = 20, .back_angle_deg = 90, .orientation = 2 };
  draw (f);
  assert_pixel (125, 125, f->scene.palette->tool);
  assert_pixel (160, 122, f->scene.palette->tool);
  assert_pixel (122, 160, f->scene.palette->tool);
  assert_pixel (160, 117, f->scene.palette->background);
}

/* Passes a twentieth of a pixel apart are too many for a frame. The first frame shows their square all the same. */
static void test_sketch (Fixture *f, gconstpointer data) {
  guint n_inked = 0;

  for (guint i = 0; i < 2000; i++)
    for (guint k = 0; k <= 10; k++)
      move_to (f, 80.0F + 10.0F * (float)(i % 2 == 0 ? k : 10 - k), 80.0F + (float)i / 20.0F, FALSE);
  g_assert_false (draw_frame (f));
  for (int y = 85; y < 175; y++)
    n_inked += is_near (read_pixel (133, y), f->scene.palette->remaining.feed.rgba);
  g_assert_cmpuint (n_inked, >, 80);
  assert_pixel (133, 185, f->scene.palette->background);
}

static const struct {
  const char *name;
  void (*run) (Fixture *f, gconstpointer data);
} tests[] = {
  { "guides", test_guides },
  { "origin-moves", test_origin_moves },
  { "progress", test_progress },
  { "chosen-look", test_chosen_look },
  { "grid-in-inches", test_grid_in_inches },
  { "depth-is-shaded", test_depth_is_shaded },
  { "one-depth-is-plain", test_one_depth_is_plain },
  { "rapids-are-dashed", test_rapids_are_dashed },
  { "tool-leaves-no-trace", test_tool_leaves_no_trace },
  { "new-path", test_new_path },
  { "dense-screen", test_dense_screen },
  { "long-path", test_long_path },
  { "playhead-and-selection", test_playhead_and_selection },
  { "colourings", test_colourings },
  { "width-and-hiding", test_width_and_hiding },
  { "tool-shapes", test_tool_shapes },
  { "insert", test_insert },
  { "sketch", test_sketch },
};

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  g_setenv ("LIBGL_ALWAYS_SOFTWARE", "true", TRUE);
  display = eglGetPlatformDisplayEXT (EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
  g_assert_true (eglInitialize (display, NULL, NULL));
  for (gsize i = 0; i < G_N_ELEMENTS (apis); i++)
    for (gsize j = 0; j < G_N_ELEMENTS (tests); j++) {
      g_autofree char *path = g_strdup_printf ("/renderer/%s/%s", apis[i].name, tests[j].name);
      g_test_add (path, Fixture, &apis[i], set_up, tests[j].run, tear_down);
    }
  return g_test_run ();
}
