#include <math.h>

#include "ui/toolpath/swarf-camera-gestures.h"
#include "ui/toolpath/swarf-figure-tasks.h"
#include "ui/toolpath/swarf-view-choices.h"
#include "ui/toolpath/swarf-view-private.h"

/* Clear of the buttons, and of the dimensions too. */
#define FIT_MARGIN_PX 44.0
#define DIMENSIONS_MARGIN_PX 24.0
/* A followed tool may stray by this share of the picture from its middle. A picture that moved all the time would be
 * hard to read, and never more than a sketch. */
#define FOLLOW_SLACK 0.3
/* 15° */
#define TURN_STEP_PX 37.5
#define MOVE_STEP_PX 60.0
#define ZOOM_STEP 1.5

static const struct {
  const char *name;
  void (*drag) (SwarfCamera *camera, double dx_px, double dy_px);
  double dx_px, dy_px, zoom;
} steps[] = {
  { "turn-left", swarf_camera_orbit, -TURN_STEP_PX, 0.0 },
  { "turn-right", swarf_camera_orbit, TURN_STEP_PX, 0.0 },
  { "turn-up", swarf_camera_orbit, 0.0, -TURN_STEP_PX },
  { "turn-down", swarf_camera_orbit, 0.0, TURN_STEP_PX },
  { "move-left", swarf_camera_pan, -MOVE_STEP_PX, 0.0 },
  { "move-right", swarf_camera_pan, MOVE_STEP_PX, 0.0 },
  { "move-up", swarf_camera_pan, 0.0, -MOVE_STEP_PX },
  { "move-down", swarf_camera_pan, 0.0, MOVE_STEP_PX },
  { "zoom-in", .zoom = ZOOM_STEP },
  { "zoom-out", .zoom = 1.0 / ZOOM_STEP },
};

void swarf_view_apply_fit (SwarfToolpathView *self) {
  SwarfScene *scene = &self->scene;
  gboolean fits_job = self->fits_job && scene->figure != NULL && scene->figure->n_segments > 0;

  if (self->keeps_fit)
    swarf_camera_fit (&scene->camera, fits_job ? &scene->figure->box : &scene->travel,
                      FIT_MARGIN_PX + (fits_job && scene->look.shows_dimensions ? DIMENSIONS_MARGIN_PX : 0.0));
}

void swarf_view_show_camera (SwarfToolpathView *self) {
  swarf_view_apply_fit (self);
  swarf_view_show_notes (self);
  swarf_view_draw_now (self);
}

void swarf_view_set_posture (SwarfToolpathView *self, SwarfPosture posture) {
  if (posture == self->scene.camera.posture)
    return;
  self->scene.camera.posture = posture;
  swarf_camera_set_view (&self->scene.camera, swarf_view_choices_recall_view (posture != SWARF_POSTURE_MILL));
  self->keeps_fit = TRUE;
}

gboolean swarf_view_keep_tool_in_sight (SwarfToolpathView *self) {
  SwarfCamera *camera = &self->scene.camera;
  vec2 tool_px;

  swarf_camera_project (camera, self->scene.tool_mm, tool_px);
  if (!swarf_view_choices_is_on (self->choices, "follow") ||
      fmax (fabs (tool_px[0] / camera->width_px - 0.5), fabs (tool_px[1] / camera->height_px - 0.5)) <= FOLLOW_SLACK)
    return FALSE;
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    camera->target_mm[axis] = self->scene.tool_mm[axis];
  self->keeps_fit = FALSE;
  return TRUE;
}

static void on_steered (gpointer data) {
  SwarfToolpathView *self = data;
  self->keeps_fit = FALSE;
  swarf_view_show_camera (self);
}

static void activate_look (GtkWidget *widget, const char *action, GVariant *name) {
  SwarfToolpathView *self = SWARF_TOOLPATH_VIEW (widget);
  SwarfView view;

  if (!swarf_view_choices_parse_view (g_variant_get_string (name, NULL), &view))
    return;
  swarf_camera_set_view (&self->scene.camera, view);
  swarf_view_choices_remember_view (self->scene.camera.posture != SWARF_POSTURE_MILL, view);
  self->keeps_fit = TRUE;
  swarf_view_show_camera (self);
}

static void activate_fit (GtkWidget *widget, const char *action, GVariant *subject) {
  SwarfToolpathView *self = SWARF_TOOLPATH_VIEW (widget);

  self->fits_job = g_str_equal (g_variant_get_string (subject, NULL), "job");
  self->keeps_fit = TRUE;
  swarf_view_show_camera (self);
}

static void activate_steer (GtkWidget *widget, const char *action, GVariant *name) {
  SwarfCamera *camera = &SWARF_TOOLPATH_VIEW (widget)->scene.camera;

  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++) {
    if (!g_str_equal (steps[i].name, g_variant_get_string (name, NULL)))
      continue;
    if (steps[i].drag != NULL)
      steps[i].drag (camera, steps[i].dx_px, steps[i].dy_px);
    else
      swarf_camera_zoom_at (camera, steps[i].zoom, camera->width_px / 2.0, camera->height_px / 2.0);
    on_steered (widget);
  }
}

static void on_picked (GObject *object, GAsyncResult *result, gpointer view) {
  gssize vertex = swarf_figure_pick_finish (result);

  /* If it was cancelled, the view may be gone. */
  if (vertex < 0)
    return;
  swarf_toolpath_view_select_line (view, swarf_toolpath_view_get_place (view, (guint)vertex));
  if (vertex > 0)
    g_signal_emit_by_name (view, "move-picked", (guint)vertex);
}

static void on_tapped (double x_px, double y_px, gpointer data) {
  SwarfToolpathView *self = data;
  const SwarfScene *scene = &self->scene;

  if (scene->figure == NULL || scene->figure->preview != self->preview)
    return;
  g_cancellable_cancel (self->picking);
  g_clear_object (&self->picking);
  self->picking = g_cancellable_new ();
  swarf_figure_pick_async (scene->figure, &scene->camera, (vec2){ (float)x_px, (float)y_px }, !scene->look.hides_rapids,
                           self->picking, on_picked, self);
}

void swarf_view_install_steering (GtkWidgetClass *widget_class) {
  gtk_widget_class_install_action (widget_class, "toolpath.look", "s", activate_look);
  gtk_widget_class_install_action (widget_class, "toolpath.fit", "s", activate_fit);
  gtk_widget_class_install_action (widget_class, "toolpath.steer", "s", activate_steer);
}

void swarf_view_attach_steering (SwarfToolpathView *self) {
  self->fits_job = self->keeps_fit = TRUE;
  swarf_camera_set_view (&self->scene.camera, swarf_view_choices_recall_view (FALSE));
  swarf_camera_gestures_attach (GTK_WIDGET (self->area), &self->scene.camera, on_steered, on_tapped, self);
}
