/* swarf-cli simulate --png, with no display. */
#include <gdk-pixbuf/gdk-pixbuf.h>

#include "gl/swarf-palette.h"
#include "support/swarf-test-support.h"

/* A hole of 10 mm right through a plate of 40 x 20 x 5, in the middle of its left half. */
static const char program[] = "(TOOL/MILL,10,0,20,0)\nG21 G90 F600 S1000 M3\nG0 Z5\nX10 Y10\nG1 Z-5\nG0 Z5\nM2\n";

typedef struct {
  const char *path, *options;
  gboolean has_gl;
  int status;
  const char *message;
} Case;

static const Case cases[] = {
  { "/picture/other-work-needs-no-gl", "--stl part.stl", FALSE, 0, "" },
  { "/picture/fails/no-gl", "--png part.png", FALSE, 1, "Cannot draw a picture" },
  { "/picture/fails/no-folder", "--png none/part.png --size 64x64", TRUE, 1, "“none/part.png”" },
  { "/picture/fails/size", "--png part.png --size 640", TRUE, 2, "“640”" },
  { "/picture/fails/huge-size", "--png part.png --size 9000x600", TRUE, 2, "“9000x600”" },
  { "/picture/fails/view", "--png part.png --view back", TRUE, 2, "“back”" },
  { "/picture/fails/tilt", "--png part.png --view 0,91", TRUE, 2, "“0,91”" },
  { "/picture/fails/no-number", "--png part.png --view nan,0", TRUE, 2, "“nan,0”" },
  { "/picture/fails/no-png", "--dark", TRUE, 2, "need --png" },
};

static void test_case (gconstpointer data) {
  const Case *c = data;
  g_autofree char *cli = g_test_build_filename (G_TEST_BUILT, "..", "src", "cli", "swarf-cli", NULL);
  g_autofree char *quoted = g_shell_quote (cli);
  g_autofree char *line =
      g_strdup_printf ("%s simulate --stock 0,0,-5,40,20,0 --cell 0.1 %s job.nc", quoted, c->options);
  g_autoptr (GSubprocessLauncher) launcher =
      g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_auto (GStrv) argv = NULL;
  g_autofree char *messages = NULL;

  g_free (swarf_test_write_file ("job.nc", program, -1));
  g_assert_true (g_shell_parse_argv (line, NULL, &argv, NULL));
  g_subprocess_launcher_set_cwd (launcher, g_get_user_cache_dir ());
  g_subprocess_launcher_unsetenv (launcher, "DISPLAY");
  g_subprocess_launcher_unsetenv (launcher, "WAYLAND_DISPLAY");
  g_subprocess_launcher_setenv (launcher, "LIBGL_ALWAYS_SOFTWARE", "true", TRUE);
  /* Mesa keeps a few blocks until it is unloaded. test-stock-picture checks this code for leaks. */
  g_subprocess_launcher_setenv (launcher, "LSAN_OPTIONS", "detect_leaks=0", TRUE);
  if (!c->has_gl)
    g_subprocess_launcher_setenv (launcher, "__EGL_VENDOR_LIBRARY_FILENAMES", "none.json", TRUE);

  g_autoptr (GSubprocess) child = g_subprocess_launcher_spawnv (launcher, (const char *const *)argv, NULL);
  g_assert_true (g_subprocess_communicate_utf8 (child, NULL, NULL, NULL, &messages, NULL));
  g_test_message ("%s", messages);
  g_assert_true (g_subprocess_get_if_exited (child));
  g_assert_cmpint (g_subprocess_get_exit_status (child), ==, c->status);
  g_assert_nonnull (strstr (messages, c->message));
}

/* By its type, for the table that would tell that is not among the test's folders. */
static GdkPixbuf *load_png (void) {
  g_autofree char *path = g_build_filename (g_get_user_cache_dir (), "part.png", NULL);
  g_autoptr (GdkPixbufLoader) loader = gdk_pixbuf_loader_new_with_type ("png", NULL);
  g_autofree char *bytes = NULL;
  gsize n_bytes = 0;

  g_assert_true (g_file_get_contents (path, &bytes, &n_bytes, NULL));
  g_assert_true (gdk_pixbuf_loader_write (loader, (const guint8 *)bytes, n_bytes, NULL));
  g_assert_true (gdk_pixbuf_loader_close (loader, NULL));
  return g_object_ref (gdk_pixbuf_loader_get_pixbuf (loader));
}

static guint32 get_pixel (GdkPixbuf *picture, gsize x, gsize y) {
  const guint8 *pixel = gdk_pixbuf_read_pixels (picture) + y * (gsize)gdk_pixbuf_get_rowstride (picture) + x * 4;
  return (guint32)pixel[0] << 24 | (guint32)pixel[1] << 16 | (guint32)pixel[2] << 8 | pixel[3];
}

/* Inside margins of 10 pixels the plate is 360 x 180, so the hole is 90 across and 90 from the middle. */
static void test_picture (void) {
  static const struct {
    const char *options;
    gboolean is_dark;
    gsize hole_x, solid_x;
  } pictures[] = { { "--view top", FALSE, 110, 290 }, { "--view 180,90 --dark", TRUE, 290, 110 } };

  for (gsize i = 0; i < G_N_ELEMENTS (pictures); i++) {
    g_autofree char *options = g_strconcat ("--png part.png --size 400x200 ", pictures[i].options, NULL);
    guint32 background = swarf_palette_get (pictures[i].is_dark)->background;

    test_case (&(Case){ NULL, options, TRUE, 0, "" });
    g_autoptr (GdkPixbuf) picture = load_png ();
    g_assert_cmpint (gdk_pixbuf_get_width (picture), ==, 400);
    g_assert_cmpint (gdk_pixbuf_get_height (picture), ==, 200);
    g_assert_cmphex (get_pixel (picture, pictures[i].hole_x + 43, 100), ==, background);
    g_assert_cmphex (get_pixel (picture, pictures[i].hole_x + 47, 100), !=, background);
    g_assert_cmphex (get_pixel (picture, pictures[i].solid_x, 100), !=, background);
    g_assert_cmphex (get_pixel (picture, 200, 9), ==, background);
    g_assert_cmphex (get_pixel (picture, 200, 10), !=, background);
  }

  /* The right way up: the warm wall of the hole is above the blue side of the plate. */
  test_case (&(Case){ NULL, "--png part.png --size 400x200 --view 0,10", TRUE, 0, "" });
  g_autoptr (GdkPixbuf) picture = load_png ();
  g_assert_cmphex (get_pixel (picture, 110, 76) >> 24, >, get_pixel (picture, 110, 76) >> 8 & 0xFF);
  g_assert_cmphex (get_pixel (picture, 110, 124) >> 24, <, get_pixel (picture, 110, 124) >> 8 & 0xFF);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/picture/shows-the-part", test_picture);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_case);
  return g_test_run ();
}
