/* Usage: benchmark-view [LINES]
 * Opens a relief of a million lines in the whole window, on software GL, and turns it. Times are CPU time, so that
 * other work on the computer counts for little: that of a frame is of all threads together, as if there were one core.
 */
#include <glib/gstdio.h>
#include <math.h>
#include <sys/resource.h>

#include "ui/swarf-widget-test.h"
#include "ui/toolpath/swarf-toolpath-view.h"
#include "ui/window/swarf-window.h"

#define TARGET_LINES 1000000
#define N_FRAMES 48
#define SIDE_MM 200.0

static double longest_stall_s;
static guint n_missed;

static double read_clock_s (clockid_t clock) {
  struct timespec now;
  clock_gettime (clock, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void iterate (void) {
  double start_s = read_clock_s (CLOCK_THREAD_CPUTIME_ID);
  g_main_context_iteration (NULL, TRUE);
  longest_stall_s = fmax (longest_stall_s, read_clock_s (CLOCK_THREAD_CPUTIME_ID) - start_s);
}

static void report (const char *name, double value, double least, double most) {
  gboolean is_met = least <= value && value <= most;
  n_missed += !is_met;
  g_print ("%-52s%9.2f%s\n", name, value, is_met ? "" : "  MISSED");
}

/* Hills and ripples, cut to and fro. */
static void write_relief (const char *path, guint n_lines) {
  FILE *file = fopen (path, "w");
  guint n_passes = (guint)sqrt (n_lines);

  g_assert_nonnull (file);
  g_assert_cmpint (fputs ("G21 G0 X0 Y0 Z5\nG1 F3000\n", file), >=, 0);
  for (guint i = 0; i < n_passes * n_passes; i++) {
    guint pass = i / n_passes, step = pass % 2 == 0 ? i % n_passes : n_passes - 1 - i % n_passes;
    double x_mm = SIDE_MM * step / n_passes, y_mm = SIDE_MM * pass / n_passes;
    double z_mm = 8.0 * sin (x_mm / 17.0) * cos (y_mm / 23.0) + sin (hypot (x_mm - 100.0, y_mm - 100.0) / 2.0) - 10.0;
    g_assert_cmpint (fprintf (file, "X%.3f Y%.3f Z%.3f\n", x_mm, y_mm, z_mm), >, 0);
  }
  g_assert_cmpint (fputs ("M2\n", file), >=, 0);
  g_assert_cmpint (fclose (file), ==, 0);
}

static void turn (GtkWidget *view) {
  gtk_widget_activate_action (view, "toolpath.steer", "s", "turn-left");
}

/* GTK's own work for a frame: it lays the view's last picture into the window again. */
static void repaint (GtkWidget *view) {
  gtk_widget_queue_draw (swarf_widget_test_find (view, GTK_TYPE_GL_AREA, NULL));
}

static double time_frame_s (GtkWidget *view, void (*change) (GtkWidget *view)) {
  guint n_frames = 0;
  GdkFrameClock *clock = gtk_widget_get_frame_clock (view);
  gulong handler = g_signal_connect_swapped (clock, "after-paint", G_CALLBACK (swarf_widget_test_count), &n_frames);
  double start_s = read_clock_s (CLOCK_PROCESS_CPUTIME_ID);

  for (guint i = 0; i < N_FRAMES; i++) {
    change (view);
    for (guint before = n_frames; n_frames == before;)
      iterate ();
  }
  g_signal_handler_disconnect (clock, handler);
  return (read_clock_s (CLOCK_PROCESS_CPUTIME_ID) - start_s) / N_FRAMES;
}

/* Until the threads that check, time and simulate the job have ended, and the picture is whole. */
static void wait_for_quiet (void) {
  for (double busy_s = 1.0; busy_s > 0.2;) {
    double start_s = read_clock_s (CLOCK_PROCESS_CPUTIME_ID);
    for (gint64 end_us = g_get_monotonic_time () + G_USEC_PER_SEC; g_get_monotonic_time () < end_us;)
      iterate ();
    busy_s = read_clock_s (CLOCK_PROCESS_CPUTIME_ID) - start_s;
  }
}

static void measure (SwarfWindow *window, const char *path, guint n_lines) {
  GtkWidget *view = swarf_widget_test_find (window, SWARF_TYPE_TOOLPATH_VIEW, NULL);
  const SwarfScene *scene = swarf_toolpath_view_get_scene (SWARF_TOOLPATH_VIEW (view));
  struct rusage usage;

  wait_for_quiet ();
  longest_stall_s = 0.0;
  swarf_window_open (window, path);
  while (scene->figure == NULL)
    iterate ();
  wait_for_quiet ();
  g_print ("%u lines, in a view of %.0f by %.0f pixels\n", n_lines, scene->camera.width_px, scene->camera.height_px);
  report ("  longest stall in opening, in ms", 1e3 * longest_stall_s, 0.0, 100.0);

  longest_stall_s = 0.0;
  double gtk_s = time_frame_s (view, repaint);
  double start_s = read_clock_s (CLOCK_MONOTONIC);
  double full_s = time_frame_s (view, turn);
  double wall_s = (read_clock_s (CLOCK_MONOTONIC) - start_s) / N_FRAMES;
  wait_for_quiet ();
  getrusage (RUSAGE_SELF, &usage);
  report ("  a frame of GTK alone, in ms", 1e3 * gtk_s, 0.0, INFINITY);
  report ("  a frame while the job is turned, in ms", 1e3 * full_s, 0.0, INFINITY);
  report ("  the second / the first", full_s / gtk_s, 0.0, INFINITY);
  report ("  frames a second of the view's own CPU time", 1.0 / fmax (full_s - gtk_s, 1e-6), 0.0, INFINITY);
  report ("  frames a second by the clock, on idle cores only", 1.0 / wall_s, 20.0, INFINITY);
  report ("  longest stall in turning and refining, in ms", 1e3 * longest_stall_s, 0.0, 100.0);
  report ("  peak memory, in MiB", (double)usage.ru_maxrss / 1024.0, 0.0, n_lines <= TARGET_LINES ? 300.0 : INFINITY);
}

int main (int argc, char **argv) {
  guint n_lines = argc > 1 ? (guint)g_ascii_strtoull (argv[1], NULL, 10) : TARGET_LINES;
  g_autofree char *path = g_build_filename (g_get_user_runtime_dir (), "relief.nc", NULL);

  g_setenv ("LIBGL_ALWAYS_SOFTWARE", "true", TRUE);
  write_relief (path, n_lines);
  adw_init ();
  swarf_widget_test_load_style ();
  g_autoptr (SwarfStation) station = swarf_station_new (NULL, NULL);
  SwarfWindow *window = swarf_window_new (NULL, station);
  swarf_station_connect (station);
  gtk_window_present (GTK_WINDOW (window));
  measure (window, path, n_lines);
  gtk_window_destroy (GTK_WINDOW (window));
  swarf_station_shut_down (station);
  g_remove (path);
  return n_missed > 0;
}
