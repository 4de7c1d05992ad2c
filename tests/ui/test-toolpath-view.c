#include <epoxy/gl.h>
#include <glib/gstdio.h>

#include "support/swarf-test-support.h"
#include "ui/swarf-widget-test.h"
#include "ui/toolpath/swarf-toolpath-view.h"

typedef struct {
  GtkWindow *window;
  SwarfToolpathView *view;
  const SwarfCamera *camera;
  SwarfStatus status;
  guint n_renders;
} Fixture;

static gboolean count_render (GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer data) {
  ((Fixture *)data)->n_renders++;
  return TRUE;
}

static void open_program (Fixture *f, const char *text, gboolean fit) {
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", text);
  SwarfJob job = swarf_status_make_job (&f->status, source, SWARF_DIALECT_AUTO);
  g_autoptr (SwarfPreview) preview = swarf_preview_new (&job, SWARF_PREVIEW_GEOMETRY, NULL);

  g_assert_true (preview->ok);
  swarf_toolpath_view_set_preview (f->view, preview, fit);
}

static void set_up (Fixture *f, gconstpointer data) {
  f->status = (SwarfStatus){ .profile = swarf_test_profile_new (NULL), .work = swarf_work_state_new () };
  f->view = g_object_new (SWARF_TYPE_TOOLPATH_VIEW, NULL);
  f->camera = swarf_toolpath_view_get_camera (f->view);
  swarf_toolpath_view_show_status (f->view, &f->status);
  open_program (f, "G21 G90 G0 X100 Y200\nG1 X140 F600\nY220\nM2\n", TRUE);
  f->window = swarf_widget_test_show (GTK_WIDGET (f->view));
}

static void tear_down (Fixture *f, gconstpointer data) {
  g_autofree char *choices = g_build_filename (g_get_user_state_dir (), "swarf", "window.ini", NULL);
  g_remove (choices);
  gtk_window_destroy (f->window);
  swarf_profile_unref (f->status.profile);
  swarf_work_state_unref (f->status.work);
}

static void activate (Fixture *f, const char *action, const char *target) {
  g_assert_true (gtk_widget_activate_action (GTK_WIDGET (f->view), action, "s", target));
}

static void test_fit (Fixture *f, gconstpointer data) {
  activate (f, "toolpath.look", "top");
  g_assert_cmpfloat (f->camera->elevation_deg, ==, 90.0);
  /* The cuts, and not the rapid that leads to them. */
  g_assert_cmpfloat (f->camera->target_mm[0], ==, 120.0);
  g_assert_cmpfloat (f->camera->target_mm[1], ==, 210.0);
  g_assert_cmpfloat_with_epsilon (f->camera->width_px * f->camera->mm_per_px, 50.0, 10.0);

  activate (f, "toolpath.fit", "machine");
  g_assert_cmpfloat (f->camera->target_mm[0], ==, 0.0);
  g_assert_cmpfloat (f->camera->height_px * f->camera->mm_per_px, >, 2000.0);
}

static void run_xdotool (Fixture *f, const char *commands) {
  g_autofree char *line = g_strconcat ("xdotool ", commands, NULL);
  int status = -1;

  g_assert_true (g_spawn_command_line_sync (line, NULL, NULL, &status, NULL));
  g_assert_cmpint (status, ==, 0);
}

/* With no window manager, the window is at the top left of the screen. */
static void test_mouse (Fixture *f, gconstpointer data) {
  SwarfCamera before = *f->camera;

  run_xdotool (f, "mousemove 200 200 mousedown 1 mousemove 250 200 mouseup 1");
  swarf_widget_test_wait_for (f->camera->azimuth_deg < before.azimuth_deg);
  g_assert_cmpfloat (f->camera->target_mm[0], ==, before.target_mm[0]);

  before = *f->camera;
  run_xdotool (f, "mousedown 3 mousemove 300 200 mouseup 3");
  swarf_widget_test_wait_for (f->camera->target_mm[0] < before.target_mm[0]);
  g_assert_cmpfloat (f->camera->azimuth_deg, ==, before.azimuth_deg);

  run_xdotool (f, "click 4");
  swarf_widget_test_wait_for (f->camera->mm_per_px < before.mm_per_px);

  /* An edit of the program leaves the operator's view alone. */
  before = *f->camera;
  open_program (f, "G21 G1 X5 F600\nM2\n", FALSE);
  g_assert_true (swarf_camera_equal (f->camera, &before));
}

static void test_takes_no_focus (Fixture *f, gconstpointer data) {
  g_assert_false (gtk_widget_child_focus (GTK_WIDGET (f->window), GTK_DIR_TAB_FORWARD));
  g_assert_false (gtk_widget_grab_focus (swarf_widget_test_find (f->view, GTK_TYPE_BUTTON, NULL)));
}

static void test_draws_on_change (Fixture *f, gconstpointer data) {
  guint signal = g_signal_lookup ("render", GTK_TYPE_GL_AREA);
  gulong hook = g_signal_add_emission_hook (signal, 0, count_render, f, NULL);

  f->status.machine_position.axis[SWARF_AXIS_X] = 110.0;
  swarf_toolpath_view_show_status (f->view, &f->status);
  swarf_widget_test_wait_for (f->n_renders == 1);
  swarf_toolpath_view_set_block (f->view, 2);
  swarf_widget_test_wait_for (f->n_renders == 2);
  for (guint i = 0; i < 10; i++) {
    swarf_toolpath_view_show_status (f->view, &f->status);
    swarf_toolpath_view_set_block (f->view, 2);
    swarf_toolpath_view_set_playhead (f->view, -1);
    swarf_toolpath_view_select_line (f->view, (SwarfPlace){ NULL, i });
    swarf_widget_test_run_frame (GTK_WIDGET (f->view));
  }
  /* A frame that is not urgent waits for a timer, which is due before this one. */
  guint n_timeouts = 0;
  g_timeout_add_once (100, (GSourceOnceFunc)swarf_widget_test_count, &n_timeouts);
  swarf_widget_test_wait_for (n_timeouts > 0);
  swarf_widget_test_run_frame (GTK_WIDGET (f->view));
  g_assert_cmpuint (f->n_renders, ==, 2);
  g_signal_remove_emission_hook (signal, hook);
}

static guint count_red_pixels (Fixture *f) {
  GtkWidget *view = GTK_WIDGET (f->view);
  GtkSnapshot *snapshot = gtk_snapshot_new ();
  swarf_widget_test_run_frame (view);
  gtk_widget_snapshot_child (gtk_widget_get_parent (view), view, snapshot);
  g_autoptr (GskRenderNode) node = gtk_snapshot_free_to_node (snapshot);
  g_autoptr (GdkTexture) picture =
      gsk_renderer_render_texture (gtk_native_get_renderer (GTK_NATIVE (f->window)), node, NULL);
  gsize width = (gsize)gdk_texture_get_width (picture), n_pixels = width * (gsize)gdk_texture_get_height (picture);
  g_autofree guint32 *pixels = g_new (guint32, n_pixels);
  gdk_texture_download (picture, (guchar *)pixels, 4 * width);
  guint n_red = 0;
  for (gsize i = 0; i < n_pixels; i++)
    n_red += pixels[i] == 0xFFE01B24;
  return n_red;
}

static void test_follows_the_settings (Fixture *f, gconstpointer data) {
  GtkLabel *grid =
      GTK_LABEL (gtk_widget_get_template_child (GTK_WIDGET (f->view), SWARF_TYPE_TOOLPATH_VIEW, "grid_label"));
  g_assert_cmpuint (count_red_pixels (f), ==, 0);
  g_assert_true (g_str_has_suffix (gtk_label_get_text (grid), " mm"));
  swarf_profile_unref (f->status.profile);
  f->status.profile = swarf_test_profile_new ("[interface]\nunits=inch\nfeed-colour=red\nline-width=3\n");
  swarf_toolpath_view_show_status (f->view, &f->status);
  g_assert_cmpuint (count_red_pixels (f), >, 100);
  /* The cuts, 40 mm wide, fill most of the view: 24 pixels are between 0.05 and 0.2 inch. */
  g_assert_true (
      g_strv_contains ((const char *const[]){ "Grid 0.1 in", "Grid 0.2 in", NULL }, gtk_label_get_text (grid)));
}

static void toggle (Fixture *f, const char *action) {
  g_assert_true (gtk_widget_activate_action (GTK_WIDGET (f->view), action, NULL));
}

static void change_profile (Fixture *f, const char *text) {
  swarf_profile_unref (f->status.profile);
  f->status.profile = swarf_test_profile_new (text);
  swarf_toolpath_view_show_status (f->view, &f->status);
}

static void test_notes (Fixture *f, gconstpointer data) {
  g_autoptr (GArray) speeds = g_array_new (FALSE, FALSE, sizeof (float));

  open_program (f, "G10 L2 P1 Z7\nT4 M6\nG0 X10 Z0\nG1 X35.4 F600\nT2 M6\nG1 Z-4\nM2\n", TRUE);
  activate (f, "toolpath.colour", "tool");
  g_assert_true (swarf_widget_test_shows (f->view, "■ T4\n■ T2"));
  activate (f, "toolpath.colour", "depth");
  g_assert_true (swarf_widget_test_shows (f->view, "Z, mm\n■ 0.000\n■ -1.000\n■ -2.000\n■ -3.000\n■ -4.000"));
  activate (f, "toolpath.colour", "speed");
  g_assert_true (swarf_widget_test_shows (f->view, "Speeds are not known yet"));
  swarf_toolpath_view_set_speeds (f->view, g_array_append_vals (speeds, (float[]){ 0, 50, 10, 5 }, 4));
  g_assert_true (
      swarf_widget_test_shows (f->view, "■ 600 mm/min\n■ 450 mm/min\n■ 300 mm/min\n■ 150 mm/min\n■ 0 mm/min"));

  g_assert_false (swarf_widget_test_shows (f->view, "X 25.400 mm"));
  toggle (f, "toolpath.show-dimensions");
  g_assert_true (swarf_widget_test_shows (f->view, "X 25.400 mm") && swarf_widget_test_shows (f->view, "Z 4.000 mm"));
  change_profile (f, "[interface]\nunits=inch\n");
  g_assert_true (swarf_widget_test_shows (f->view, "X 1.0000 in"));
  swarf_widget_test_run_frame (GTK_WIDGET (f->view));
}

static void test_choices_are_remembered (Fixture *f, gconstpointer data) {
  activate (f, "toolpath.look", "front");
  activate (f, "toolpath.colour", "depth");
  activate (f, "toolpath.colour", "tartan");
  toggle (f, "toolpath.show-rapids");
  toggle (f, "toolpath.show-width");

  g_autoptr (SwarfToolpathView) next = g_object_ref_sink (g_object_new (SWARF_TYPE_TOOLPATH_VIEW, NULL));
  const SwarfScene *scene = swarf_toolpath_view_get_scene (next);
  const SwarfLook expected = { SWARF_COLOURING_DEPTH, .hides_rapids = TRUE, .shows_width = TRUE };
  g_assert_cmpmem (&scene->look, sizeof expected, &expected, sizeof expected);
  g_assert_cmpfloat (scene->camera.elevation_deg, ==, 0);
}

static void test_tool (Fixture *f, gconstpointer data) {
  const SwarfScene *scene = swarf_toolpath_view_get_scene (f->view);

  f->status.work->tool_offset.axis[SWARF_AXIS_Z] = 20;
  f->status.machine_position = (SwarfPoint){ { 500, 0, 25 } };
  swarf_toolpath_view_show_status (f->view, &f->status);
  g_assert_true (scene->tool_mm[2] == 5 && scene->origin_mm[2] == 0);
  g_assert_cmpfloat (f->camera->target_mm[0], ==, 120);
  swarf_toolpath_view_set_playhead (f->view, 2.5);
  swarf_toolpath_view_show_status (f->view, &f->status);
  g_assert_true (scene->tool_mm[0] == 140 && scene->tool_mm[1] == 210);
  swarf_toolpath_view_set_playhead (f->view, -1);
  g_assert_cmpfloat (scene->tool_mm[0], ==, 500);

  toggle (f, "toolpath.follow");
  g_assert_cmpfloat (f->camera->target_mm[0], ==, 500);
  f->status.machine_position.axis[SWARF_AXIS_X] = 501;
  swarf_toolpath_view_show_status (f->view, &f->status);
  g_assert_cmpfloat (f->camera->target_mm[0], ==, 500);
  f->status.machine_position.axis[SWARF_AXIS_X] = 600;
  swarf_toolpath_view_show_status (f->view, &f->status);
  g_assert_cmpfloat (f->camera->target_mm[0], ==, 600);
}

static void test_lathe_and_rotary (Fixture *f, gconstpointer data) {
  const SwarfScene *scene = swarf_toolpath_view_get_scene (f->view);

  change_profile (f, "[gcode]\nlathe=true\n");
  g_assert_true (f->camera->posture == SWARF_POSTURE_FRONT_LATHE && f->camera->elevation_deg == 90);
  change_profile (f, "[gcode]\nlathe=true\n[axis.x]\ninvert-jog-keys=true\n");
  g_assert_cmpint (f->camera->posture, ==, SWARF_POSTURE_REAR_LATHE);

  /* Enough turns for the figure to be made in a thread. */
  f->status.machine_position = (SwarfPoint){ { 0, 0, 10, 180 } };
  change_profile (f, "[axis.a]\nenabled=true\nmin=-99999\nmax=99999\n");
  open_program (f, "G1 X50 A18180 F600\nM2\n", TRUE);
  g_assert_false (scene->figure->wrap.is_on);
  swarf_widget_test_wait_for (scene->figure->wrap.is_on);
  g_assert_cmpfloat_with_epsilon (scene->tool_mm[2], -10, 1e-3);
  g_assert_cmpfloat_with_epsilon (f->camera->target_mm[2], 0, 1e-3);
  toggle (f, "toolpath.wrap");
  swarf_widget_test_wait_for (!scene->figure->wrap.is_on);
  g_assert_true (scene->tool_mm[2] == 10 && f->camera->target_mm[2] == 10);
}

static void note_vertex (guint *picked, guint vertex) {
  *picked = vertex;
}

/* A drag that starts and ends on the first feed picks nothing, and a click on the second does not steer. */
static void test_click (Fixture *f, gconstpointer data) {
  guint picked = 0, n_picks = 0;
  vec2 first_px, second_px;

  g_signal_connect_swapped (f->view, "move-picked", G_CALLBACK (note_vertex), &picked);
  g_signal_connect_swapped (f->view, "move-picked", G_CALLBACK (swarf_widget_test_count), &n_picks);
  swarf_camera_project (f->camera, (vec3){ 120, 200, 0 }, first_px);
  swarf_camera_project (f->camera, (vec3){ 140, 210, 0 }, second_px);
  SwarfCamera before = *f->camera;
  g_autofree char *drag =
      g_strdup_printf ("mousemove %.0f %.0f mousedown 1 mousemove_relative 20 0", first_px[0], first_px[1]);
  run_xdotool (f, drag);
  swarf_widget_test_wait_for (f->camera->azimuth_deg != before.azimuth_deg);
  run_xdotool (f, "mousemove_relative -- -20 0 mouseup 1");
  swarf_widget_test_wait_for (f->camera->azimuth_deg == before.azimuth_deg);
  swarf_widget_test_run_frame (GTK_WIDGET (f->view));

  g_autofree char *click =
      g_strdup_printf ("mousemove %.0f %.0f mousedown 1 mousemove_relative 3 0 mouseup 1", second_px[0], second_px[1]);
  run_xdotool (f, click);
  swarf_widget_test_wait_for (n_picks > 0);
  g_assert_cmpuint (picked, ==, 3);
  g_assert_cmpuint (swarf_toolpath_view_get_place (f->view, picked).line, ==, 3);
  g_assert_true (swarf_camera_equal (f->camera, &before));
}

/* The arrow keys stay in the options, where they move and switch nothing. */
static void test_options (Fixture *f, gconstpointer data) {
  const SwarfLook *look = &swarf_toolpath_view_get_scene (f->view)->look;

  toggle (f, "toolpath.options");
  GtkWidget *first = gtk_window_get_focus (f->window);
  GtkWidget *options = gtk_widget_get_ancestor (first, GTK_TYPE_POPOVER);
  swarf_widget_test_wait_for (gtk_widget_get_width (first) > 0);
  g_assert_true (gtk_widget_child_focus (options, GTK_DIR_DOWN));
  g_assert_false (look->hides_path || look->hides_rapids);
  g_signal_emit_by_name (gtk_window_get_focus (f->window), "clicked");
  g_assert_true (look->hides_rapids);
  g_signal_emit_by_name (first, "clicked");
  g_assert_true (swarf_widget_test_shows (f->view, "The path is hidden"));
  gtk_popover_popdown (GTK_POPOVER (options));
}

static void test_gles (Fixture *f, gconstpointer data) {
  if (!g_test_subprocess ()) {
    g_test_trap_subprocess (NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
    g_test_trap_assert_passed ();
    return;
  }
  test_follows_the_settings (f, data);
  gtk_gl_area_make_current (swarf_widget_test_find (f->view, GTK_TYPE_GL_AREA, NULL));
  g_assert_false (epoxy_is_desktop_gl ());
}

static void test_without_gl (Fixture *f, gconstpointer data) {
  if (g_test_subprocess ()) {
    g_assert_true (swarf_widget_test_shows (f->view, "No Toolpath View"));
    swarf_toolpath_view_set_block (f->view, 2);
    swarf_widget_test_run_frame (GTK_WIDGET (f->view));
    return;
  }
  g_assert_false (swarf_widget_test_shows (f->view, "No Toolpath View"));
  g_test_trap_subprocess (NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
  g_test_trap_assert_passed ();
}

int main (int argc, char **argv) {
  /* GDK reads this as it starts, and a test's own subprocess is the one that is given this flag. */
  if (g_strv_contains ((const char *const *)argv, "--GTestSubprocess"))
    g_setenv ("GDK_DEBUG", g_strv_contains ((const char *const *)argv, "/toolpath/gles") ? "gl-gles" : "gl-disable",
              TRUE);
  /* Each test removes the choices that it made, which must not be the user's own. */
  g_autofree char *state = g_dir_make_tmp ("swarf-XXXXXX", NULL);
  g_autofree char *folder = g_build_filename (state, "swarf", NULL);
  g_setenv ("XDG_STATE_HOME", state, TRUE);
  swarf_widget_test_init (&argc, &argv);
  g_test_add ("/toolpath/fit", Fixture, NULL, set_up, test_fit, tear_down);
  g_test_add ("/toolpath/mouse", Fixture, NULL, set_up, test_mouse, tear_down);
  g_test_add ("/toolpath/takes-no-focus", Fixture, NULL, set_up, test_takes_no_focus, tear_down);
  g_test_add ("/toolpath/draws-on-change", Fixture, NULL, set_up, test_draws_on_change, tear_down);
  g_test_add ("/toolpath/settings", Fixture, NULL, set_up, test_follows_the_settings, tear_down);
  g_test_add ("/toolpath/notes", Fixture, NULL, set_up, test_notes, tear_down);
  g_test_add ("/toolpath/choices-are-remembered", Fixture, NULL, set_up, test_choices_are_remembered, tear_down);
  g_test_add ("/toolpath/tool", Fixture, NULL, set_up, test_tool, tear_down);
  g_test_add ("/toolpath/lathe-and-rotary", Fixture, NULL, set_up, test_lathe_and_rotary, tear_down);
  g_test_add ("/toolpath/click", Fixture, NULL, set_up, test_click, tear_down);
  g_test_add ("/toolpath/options", Fixture, NULL, set_up, test_options, tear_down);
  g_test_add ("/toolpath/gles", Fixture, NULL, set_up, test_gles, tear_down);
  g_test_add ("/toolpath/without-gl", Fixture, NULL, set_up, test_without_gl, tear_down);
  int status = g_test_run ();
  g_rmdir (folder);
  g_rmdir (state);
  return status;
}
