/* Times frames of a relief of 2000 x 2000 cells in a 1280 x 800 picture, against frames of the same run.
 * The times are of the processor, summed over its cores, so that other work on the computer counts for little. */
#include <epoxy/gl.h>
#include <math.h>
#include <time.h>

#include "gl/swarf-offscreen.h"
#include "gl/swarf-renderer.h"

#define N_FRAMES 41
#define CUT_CELLS 60

static const SwarfBlank blank = { SWARF_BLANK_BOX, .min_mm = { 0, 0, -20 }, .max_mm = { 200, 200, 0 } };

static void carve (SwarfSurface *surface) {
  for (guint j = 0; j < surface->n_rows; j++)
    for (guint i = 0; i < surface->n_columns; i++) {
      float wave = sinf ((float)i / 70.0F) * cosf ((float)j / 90.0F);
      surface->heights_mm[j * surface->n_columns + i] = 3.0F * wave - (wave < -0.5F ? 9.0F : 4.0F);
    }
}

/* The surface with one more small pocket. */
static void cut (SwarfScene *scene, guint frame) {
  g_autoptr (SwarfSurface) previous = scene->surface;
  SwarfSurface *surface = scene->surface = swarf_surface_new (&blank, 0.1);
  guint corner = 100 + 40 * frame;

  memcpy (surface->heights_mm, previous->heights_mm, sizeof (float) * surface->n_columns * surface->n_rows);
  for (guint j = corner; j < corner + CUT_CELLS; j++)
    for (guint i = corner; i < corner + CUT_CELLS; i++)
      surface->heights_mm[j * surface->n_columns + i] = -15.0F;
}

static void orbit (SwarfScene *scene, guint frame) {
  swarf_camera_orbit (&scene->camera, 3, 0);
}

static void rest (SwarfScene *scene, guint frame) {
}

static double time_frame_ms (SwarfRenderer *renderer, const SwarfScene *scene, gboolean *is_whole) {
  clock_t start = clock ();

  *is_whole = swarf_renderer_draw (renderer, scene);
  glFinish ();
  return 1000.0 * (double)(clock () - start) / CLOCKS_PER_SEC;
}

static int compare_times (const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double time_median_ms (SwarfRenderer *renderer, SwarfScene *scene, void (*change) (SwarfScene *, guint)) {
  double times_ms[N_FRAMES];
  gboolean is_whole;

  for (guint frame = 0; frame < N_FRAMES; frame++) {
    change (scene, frame);
    times_ms[frame] = time_frame_ms (renderer, scene, &is_whole);
  }
  qsort (times_ms, N_FRAMES, sizeof (double), compare_times);
  return times_ms[N_FRAMES / 2];
}

static void report (const char *name, double time_ms, double unit_ms) {
  g_print ("%-36s%8.1f ms%8.2f\n", name, time_ms, time_ms / unit_ms);
}

int main (void) {
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfOffscreen) offscreen = swarf_offscreen_new (SWARF_GL_ANY, 1280, 800, &error);
  g_autoptr (SwarfRenderer) renderer = offscreen != NULL ? swarf_renderer_new (&error) : NULL;
  SwarfScene scene = { swarf_camera_make (1280, 800), .scale = 1, .palette = swarf_palette_get (FALSE),
                       .travel = { { 0, 0, -20 }, { 200, 200, 0 } } };
  double whole_ms = 0.0, longest_ms = 0.0;
  gboolean is_whole = FALSE;

  if (renderer == NULL) {
    g_printerr ("%s\n", error->message);
    return 1;
  }
  swarf_camera_fit (&scene.camera, &scene.travel, 44);
  double empty_ms = time_median_ms (renderer, &scene, orbit);
  swarf_camera_set_view (&scene.camera, SWARF_VIEW_ISOMETRIC);
  scene.surface = swarf_surface_new (&blank, 0.1);
  carve (scene.surface);
  while (!is_whole) {
    double frame_ms = time_frame_ms (renderer, &scene, &is_whole);
    whole_ms += frame_ms;
    longest_ms = MAX (longest_ms, frame_ms);
  }
  g_print ("%s\n", glGetString (GL_RENDERER));
  report ("All frames of the first fine picture", whole_ms, whole_ms);
  report ("The longest of them", longest_ms, whole_ms);
  report ("A frame with no change", time_median_ms (renderer, &scene, rest), whole_ms);
  report ("A frame after a small cut", time_median_ms (renderer, &scene, cut), whole_ms);
  gint64 start_us = g_get_monotonic_time ();
  report ("A frame of an orbit", time_median_ms (renderer, &scene, orbit), whole_ms);
  double orbit_s = (double)(g_get_monotonic_time () - start_us) / G_USEC_PER_SEC;
  report ("The same with no stock", empty_ms, whole_ms);
  g_print ("By the clock, the orbit had %.1f frames a second\n", N_FRAMES / orbit_s);
  swarf_surface_unref (scene.surface);
  return 0;
}
