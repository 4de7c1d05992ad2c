#include "cli/swarf-picture.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "gl/swarf-offscreen.h"
#include "gl/swarf-renderer.h"

#define DEFAULT_SIZE "1280x800"
#define MIN_SIZE_PX 16
#define MAX_SIZE_PX 8192
#define MARGIN_SHARE 0.05

static gboolean parse_size (const char *text, SwarfCamera *camera, GError **error) {
  g_auto (GStrv) parts = g_strsplit (text, "x", -1);
  guint64 width_px = 0, height_px = 0;

  if (g_strv_length (parts) == 2 &&
      g_ascii_string_to_unsigned (parts[0], 10, MIN_SIZE_PX, MAX_SIZE_PX, &width_px, NULL) &&
      g_ascii_string_to_unsigned (parts[1], 10, MIN_SIZE_PX, MAX_SIZE_PX, &height_px, NULL)) {
    *camera = swarf_camera_make ((double)width_px, (double)height_px);
    return TRUE;
  }
  return swarf_fail (error, SWARF_ERROR_USAGE,
                     _ ("--size takes a width and a height from %d to %d pixels, as in %s, not “%s”"), MIN_SIZE_PX,
                     MAX_SIZE_PX, DEFAULT_SIZE, text);
}

static gboolean parse_angle (const char *text, double limit_deg, double *angle_deg) {
  char *rest = NULL;
  *angle_deg = g_ascii_strtod (text, &rest);
  return rest != text && *rest == '\0' && fabs (*angle_deg) <= limit_deg;
}

static gboolean parse_view (const char *text, SwarfCamera *camera, GError **error) {
  g_auto (GStrv) parts = g_strsplit (text, ",", -1);

  for (SwarfView view = 0; swarf_view_names[view] != NULL; view++)
    if (g_str_equal (text, swarf_view_names[view])) {
      swarf_camera_set_view (camera, view);
      return TRUE;
    }
  if (g_strv_length (parts) == 2 && parse_angle (parts[0], 360.0, &camera->azimuth_deg) &&
      parse_angle (parts[1], 90.0, &camera->elevation_deg))
    return TRUE;
  return swarf_fail (
      error, SWARF_ERROR_USAGE,
      _ ("--view takes top, front, side, isometric, or a turn of up to 360 degrees and a tilt of up to 90, as "
         "in 20,50; not “%s”"),
      text);
}

static gboolean make_camera (const SwarfPictureOptions *options, SwarfCamera *camera, GError **error) {
  return parse_size (options->size != NULL ? options->size : DEFAULT_SIZE, camera, error) &&
         (options->view == NULL || parse_view (options->view, camera, error));
}

gboolean swarf_picture_check_options (const SwarfPictureOptions *options, GError **error) {
  SwarfCamera camera;

  if (options->path != NULL || (options->size == NULL && options->view == NULL && !options->is_dark))
    return make_camera (options, &camera, error);
  return swarf_fail (error, SWARF_ERROR_USAGE, _ ("--size, --view and --dark need --png"));
}

static void frame (SwarfScene *scene) {
  const SwarfBlank *blank = &scene->surface->blank;
  SwarfBox box;

  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    box.min_mm[axis] = (float)blank->min_mm[axis];
    box.max_mm[axis] = (float)blank->max_mm[axis];
  }
  swarf_camera_fit (&scene->camera, &box, MARGIN_SHARE * fmin (scene->camera.width_px, scene->camera.height_px));
}

gboolean swarf_picture_save (const SwarfPictureOptions *options, SwarfSurface *surface, const SwarfPreview *preview,
                             const SwarfProfile *profile, GArray *findings, GError **error) {
  SwarfPalette palette = *swarf_palette_get (options->is_dark);
  SwarfScene scene = {
    .scale = 1, .palette = &palette, .surface = surface, .findings = findings, .selected_finding = -1
  };

  if (!make_camera (options, &scene.camera, error))
    return FALSE;
  scene.camera.posture = swarf_posture_choose (profile);
  frame (&scene);
  /* The machine is no part of this picture. */
  palette.travel.rgba = palette.minor_grid.rgba = palette.major_grid.rgba = 0;
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    scene.origin_mm[axis] = (float)preview->cut_origin.axis[axis];

  g_autoptr (SwarfOffscreen) offscreen =
      swarf_offscreen_new (SWARF_GL_ANY, (int)scene.camera.width_px, (int)scene.camera.height_px, error);
  g_autoptr (SwarfRenderer) renderer = offscreen != NULL ? swarf_renderer_new (error) : NULL;
  if (renderer == NULL)
    return FALSE;
  while (!swarf_renderer_draw (renderer, &scene))
    continue;
  return swarf_offscreen_save_png (offscreen, options->path, error);
}
