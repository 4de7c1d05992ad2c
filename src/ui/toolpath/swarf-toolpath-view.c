#include "ui/toolpath/swarf-toolpath-view.h"

#include <cglm/cglm.h>
#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "gl/swarf-grid.h"
#include "gl/swarf-renderer.h"
#include "ui/toolpath/swarf-camera-gestures.h"

/* Clear of the buttons. */
#define FIT_MARGIN_PX 44.0
/* The pause between frames that nobody is steering. However slow a frame is, the main loop then gets this much. */
#define REST_MS 33
#define PICK_REACH_PX 12.0F
#define VISIBLE_MOVE_PX 0.25F

struct _SwarfToolpathView {
  AdwBin parent_instance;
  GtkStack *stack;
  GtkGLArea *area;
  GtkLabel *grid_label;
  GtkWidget *no_gl_page;
  GtkLabel *no_gl_label;

  SwarfRenderer *renderer; /* NULL without GL. */
  SwarfScene scene;
  SwarfPalette palette;
  SwarfProfile *profile; /* That the look follows; NULL until the first status. */
  SwarfPreview *preview;
  vec3 machine_mm, drawn_tool_mm;
  gboolean is_frame_due;
  guint rest_source;

  gboolean has_job_box;
  SwarfBox job_box;
  gboolean fits_job;  /* Or else the machine. */
  gboolean keeps_fit; /* Until the operator steers. */
};

G_DEFINE_FINAL_TYPE (SwarfToolpathView, swarf_toolpath_view, ADW_TYPE_BIN)

static const char *const view_names[] = {
  [SWARF_VIEW_TOP] = "top",
  [SWARF_VIEW_FRONT] = "front",
  [SWARF_VIEW_SIDE] = "side",
  [SWARF_VIEW_ISOMETRIC] = "isometric",
};

static void draw_now (SwarfToolpathView *self) {
  g_clear_handle_id (&self->rest_source, g_source_remove);
  self->is_frame_due = TRUE;
  gtk_gl_area_queue_render (self->area);
}

static gboolean end_rest (gpointer data) {
  SwarfToolpathView *self = data;
  self->rest_source = 0;
  draw_now (self);
  return G_SOURCE_REMOVE;
}

static void draw_after_rest (SwarfToolpathView *self) {
  if (self->renderer == NULL || self->is_frame_due)
    return;
  self->is_frame_due = TRUE;
  self->rest_source = g_timeout_add (REST_MS, end_rest, self);
}

static void show_grid_spacing (SwarfToolpathView *self) {
  gboolean in_inches = self->scene.grid_is_in_inches;
  double spacing = swarf_grid_get_spacing_mm (&self->scene.camera, in_inches) / (in_inches ? SWARF_MM_PER_INCH : 1.0);
  g_autofree char *text =
      g_strdup_printf (in_inches ? _ ("Grid %s in") : _ ("Grid %s mm"), swarf_number_short (spacing, 5).text);

  if (!g_str_equal (text, gtk_label_get_text (self->grid_label)))
    gtk_label_set_text (self->grid_label, text);
}

static void apply_fit (SwarfToolpathView *self) {
  if (self->keeps_fit)
    swarf_camera_fit (&self->scene.camera, self->fits_job && self->has_job_box ? &self->job_box : &self->scene.travel,
                      FIT_MARGIN_PX);
}

static void show_camera (SwarfToolpathView *self) {
  apply_fit (self);
  show_grid_spacing (self);
  draw_now (self);
}

static void camera_steered (gpointer data) {
  SwarfToolpathView *self = data;
  self->keeps_fit = FALSE;
  show_camera (self);
}

static void activate_look (GtkWidget *widget, const char *action, GVariant *name) {
  SwarfToolpathView *self = SWARF_TOOLPATH_VIEW (widget);

  for (SwarfView view = 0; view < G_N_ELEMENTS (view_names); view++)
    if (g_str_equal (view_names[view], g_variant_get_string (name, NULL)))
      swarf_camera_set_view (&self->scene.camera, view);
  self->keeps_fit = TRUE;
  show_camera (self);
}

static void activate_fit (GtkWidget *widget, const char *action, GVariant *subject) {
  SwarfToolpathView *self = SWARF_TOOLPATH_VIEW (widget);

  self->fits_job = g_str_equal (g_variant_get_string (subject, NULL), "job");
  self->keeps_fit = TRUE;
  show_camera (self);
}

static void follow_style (SwarfToolpathView *self) {
  gboolean dark = adw_style_manager_get_dark (adw_style_manager_get_default ());
  self->palette =
      self->profile != NULL ? swarf_palette_make (dark, &self->profile->interface) : *swarf_palette_get (dark);
  self->scene.palette_revision++;
  draw_now (self);
}

static void follow_profile (SwarfToolpathView *self, SwarfProfile *profile) {
  if (profile == self->profile)
    return;
  g_clear_pointer (&self->profile, swarf_profile_unref);
  self->profile = swarf_profile_ref (profile);
  self->scene.grid_is_in_inches = profile->interface.shows_inches;
  show_grid_spacing (self);
  follow_style (self);
}

/* GtkGLArea would insist on desktop OpenGL. This takes whichever kind the display has. */
static GdkGLContext *create_context (SwarfToolpathView *self) {
  GdkSurface *surface = gtk_native_get_surface (gtk_widget_get_native (GTK_WIDGET (self)));
  g_autoptr (GError) error = NULL;
  g_autoptr (GdkGLContext) context = gdk_surface_create_gl_context (surface, &error);

  if (context != NULL && gdk_gl_context_realize (context, &error))
    return g_steal_pointer (&context);
  gtk_gl_area_set_error (self->area, error);
  g_signal_stop_emission_by_name (self->area, "create-context");
  return NULL;
}

static void start_drawing (SwarfToolpathView *self) {
  g_autoptr (GError) error = NULL;

  if (gtk_gl_area_get_error (self->area) != NULL) {
    error = g_error_copy (gtk_gl_area_get_error (self->area));
  } else {
    gtk_gl_area_make_current (self->area);
    self->renderer = swarf_renderer_new (&error);
  }
  if (error != NULL) {
    gtk_label_set_text (self->no_gl_label, error->message);
    gtk_stack_set_visible_child (self->stack, self->no_gl_page);
  }
}

static void stop_drawing (SwarfToolpathView *self) {
  g_clear_handle_id (&self->rest_source, g_source_remove);
  if (self->renderer == NULL)
    return;
  gtk_gl_area_make_current (self->area);
  g_clear_pointer (&self->renderer, swarf_renderer_free);
}

static gboolean show_grid_spacing_on_tick (GtkWidget *widget, GdkFrameClock *clock, gpointer data) {
  show_grid_spacing (SWARF_TOOLPATH_VIEW (widget));
  return G_SOURCE_REMOVE;
}

static void resize (SwarfToolpathView *self) {
  self->scene.camera.width_px = gtk_widget_get_width (GTK_WIDGET (self->area));
  self->scene.camera.height_px = gtk_widget_get_height (GTK_WIDGET (self->area));
  self->scene.scale = gtk_widget_get_scale_factor (GTK_WIDGET (self->area));
  apply_fit (self);
  /* This runs while GTK paints, when no label may change its size. */
  gtk_widget_add_tick_callback (GTK_WIDGET (self), show_grid_spacing_on_tick, NULL, NULL);
}

static gboolean render (SwarfToolpathView *self) {
  g_clear_handle_id (&self->rest_source, g_source_remove);
  self->is_frame_due = FALSE;
  glm_vec3_copy (self->scene.tool_mm, self->drawn_tool_mm);
  if (self->renderer != NULL && !swarf_renderer_draw (self->renderer, &self->scene))
    draw_after_rest (self);
  return GDK_EVENT_STOP;
}

/* The box of the feeds, or of the rapids too. FALSE if there are none. */
static gboolean measure_path (const GArray *path, gboolean with_rapids, SwarfBox *box) {
  *box = (SwarfBox){ { FLT_MAX, FLT_MAX, FLT_MAX }, { -FLT_MAX, -FLT_MAX, -FLT_MAX } };
  for (guint i = 1; i < path->len; i++) {
    if (g_array_index (path, SwarfVertex, i).is_rapid && !with_rapids)
      continue;
    for (guint end = i - 1; end <= i; end++) {
      glm_vec3_minv (box->min_mm, g_array_index (path, SwarfVertex, end).position_mm, box->min_mm);
      glm_vec3_maxv (box->max_mm, g_array_index (path, SwarfVertex, end).position_mm, box->max_mm);
    }
  }
  return box->min_mm[0] <= box->max_mm[0];
}

void swarf_toolpath_view_set_preview (SwarfToolpathView *self, SwarfPreview *preview, gboolean fit) {
  g_return_if_fail (SWARF_IS_TOOLPATH_VIEW (self));
  if (preview == self->preview && !fit)
    return;

  g_clear_pointer (&self->scene.speeds, g_array_unref);
  self->scene.n_selected = 0;
  swarf_toolpath_view_set_playhead (self, -1.0);
  g_autoptr (SwarfPreview) previous = self->preview;
  self->preview = preview == NULL ? NULL : swarf_preview_ref (preview);
  self->scene.path = preview == NULL ? NULL : preview->vertices;
  /* Rapids to and from a far corner of the machine would make the part itself a speck. */
  self->has_job_box = preview != NULL && (measure_path (preview->vertices, FALSE, &self->job_box) ||
                                          measure_path (preview->vertices, TRUE, &self->job_box));
  if (fit)
    self->fits_job = self->keeps_fit = TRUE;
  show_camera (self);
}

/* Returns whether it changed. */
static gboolean update (float *field, double value) {
  gboolean changes = *field != (float)value;
  *field = (float)value;
  return changes;
}

static gboolean has_tool_visibly_moved (SwarfToolpathView *self) {
  vec2 drawn_px, now_px;

  swarf_camera_project (&self->scene.camera, self->drawn_tool_mm, drawn_px);
  swarf_camera_project (&self->scene.camera, self->scene.tool_mm, now_px);
  return glm_vec2_distance (drawn_px, now_px) >= VISIBLE_MOVE_PX;
}

void swarf_toolpath_view_show_status (SwarfToolpathView *self, const SwarfStatus *status) {
  g_return_if_fail (SWARF_IS_TOOLPATH_VIEW (self));
  SwarfScene *scene = &self->scene;
  const SwarfWorkState *work = status->work;
  SwarfPoint origin = swarf_work_state_to_machine (work, &(SwarfPoint){ 0 });
  gboolean travel_changed = FALSE;
  gboolean changed = update (&scene->rotation_deg, work->systems[work->active_system].rotation_deg);

  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    const SwarfAxisProfile *limits = &status->profile->axes[axis];
    travel_changed |= update (&scene->travel.min_mm[axis], limits->enabled ? limits->min : 0.0);
    travel_changed |= update (&scene->travel.max_mm[axis], limits->enabled ? limits->max : 0.0);
    changed |= update (&scene->origin_mm[axis], origin.axis[axis]);
    self->machine_mm[axis] = (float)status->machine_position.axis[axis];
  }
  if (!scene->has_playhead)
    glm_vec3_copy (self->machine_mm, scene->tool_mm);
  changed |= !scene->has_tool;
  scene->has_tool = TRUE;
  follow_profile (self, status->profile);

  if (travel_changed)
    show_camera (self);
  else if (changed || has_tool_visibly_moved (self))
    draw_after_rest (self);
}

void swarf_toolpath_view_set_block (SwarfToolpathView *self, guint64 block) {
  g_return_if_fail (SWARF_IS_TOOLPATH_VIEW (self));
  if (block == self->scene.block)
    return;
  self->scene.block = block;
  draw_after_rest (self);
}

void swarf_toolpath_view_set_playhead (SwarfToolpathView *self, double vertex) {
  SwarfScene *scene = &self->scene;
  gboolean has_playhead = vertex >= 0.0 && scene->path != NULL && scene->path->len > 0;
  double playhead = has_playhead ? fmin (vertex, scene->path->len - 1) : 0.0;

  if (has_playhead == scene->has_playhead && playhead == scene->playhead)
    return;
  scene->has_playhead = has_playhead;
  scene->playhead = playhead;
  if (has_playhead)
    glm_vec3_lerp (g_array_index (scene->path, SwarfVertex, (guint)playhead).position_mm,
                   g_array_index (scene->path, SwarfVertex, (guint)ceil (playhead)).position_mm,
                   (float)fmod (playhead, 1.0), scene->tool_mm);
  else
    glm_vec3_copy (self->machine_mm, scene->tool_mm);
  draw_after_rest (self);
}

void swarf_toolpath_view_set_speeds (SwarfToolpathView *self, GArray *speeds) {
  g_autoptr (GArray) previous = self->scene.speeds;
  self->scene.speeds = speeds != NULL ? g_array_ref (speeds) : NULL;
}

void swarf_toolpath_view_select_line (SwarfToolpathView *self, SwarfPlace place) {
  SwarfScene *scene = &self->scene;

  scene->n_selected = 0;
  for (guint i = 1; scene->path != NULL && i < scene->path->len; i++) {
    const SwarfVertex *vertex = &g_array_index (scene->path, SwarfVertex, i);
    if (vertex->line == place.line &&
        g_array_index (self->preview->toolings, SwarfTooling, vertex->tooling).file == place.file)
      scene->first_selected = i - ++scene->n_selected;
    else if (scene->n_selected > 0)
      break;
  }
  draw_after_rest (self);
}

static void pick (SwarfToolpathView *self, int n_presses, double x_px, double y_px) {
  const GArray *path = self->scene.path;
  float nearest_px = PICK_REACH_PX;
  guint nearest = 0;
  vec2 start_px = { 0 }, end_px, pointer_px = { (float)x_px, (float)y_px };

  for (guint i = 0; path != NULL && i < path->len; i++) {
    vec2 way_px, offset_px;
    swarf_camera_project (&self->scene.camera, g_array_index (path, SwarfVertex, i).position_mm, end_px);
    glm_vec2_sub (end_px, start_px, way_px);
    glm_vec2_sub (pointer_px, start_px, offset_px);
    glm_vec2_muladds (
        way_px, -glm_clamp_zo (glm_vec2_dot (offset_px, way_px) / fmaxf (glm_vec2_norm2 (way_px), FLT_MIN)), offset_px);
    if (i > 0 && glm_vec2_norm (offset_px) <= nearest_px) {
      nearest_px = glm_vec2_norm (offset_px);
      nearest = i;
    }
    glm_vec2_copy (end_px, start_px);
  }
  if (nearest > 0)
    g_signal_emit_by_name (self, "move-picked", nearest);
}

/* Until core/stock defines them. No surface can be made before then. */
#pragma weak swarf_surface_ref
#pragma weak swarf_surface_unref

void swarf_toolpath_view_set_surface (SwarfToolpathView *self, SwarfSurface *surface) {
  g_return_if_fail (SWARF_IS_TOOLPATH_VIEW (self));
  if (surface == self->scene.surface)
    return;
  g_clear_pointer (&self->scene.surface, swarf_surface_unref);
  self->scene.surface = surface != NULL ? swarf_surface_ref (surface) : NULL;
  draw_after_rest (self);
}

void swarf_toolpath_view_set_findings (SwarfToolpathView *self, GArray *findings, int selected) {
  g_return_if_fail (SWARF_IS_TOOLPATH_VIEW (self));
  if (findings == self->scene.findings && selected == self->scene.selected_finding)
    return;

  g_autoptr (GArray) previous = self->scene.findings;
  self->scene.findings = findings != NULL ? g_array_ref (findings) : NULL;
  self->scene.selected_finding = selected;
  draw_after_rest (self);
}

const SwarfCamera *swarf_toolpath_view_get_camera (SwarfToolpathView *self) {
  g_return_val_if_fail (SWARF_IS_TOOLPATH_VIEW (self), NULL);
  return &self->scene.camera;
}

static void swarf_toolpath_view_dispose (GObject *object) {
  SwarfToolpathView *self = SWARF_TOOLPATH_VIEW (object);

  g_clear_handle_id (&self->rest_source, g_source_remove);
  self->scene.path = NULL;
  g_clear_pointer (&self->scene.speeds, g_array_unref);
  g_clear_pointer (&self->scene.surface, swarf_surface_unref);
  g_clear_pointer (&self->scene.findings, g_array_unref);
  g_clear_pointer (&self->profile, swarf_profile_unref);
  g_clear_pointer (&self->preview, swarf_preview_unref);
  G_OBJECT_CLASS (swarf_toolpath_view_parent_class)->dispose (object);
}

static void add_style_sheet (void) {
  g_autoptr (GtkCssProvider) provider = gtk_css_provider_new ();

  gtk_css_provider_load_from_resource (provider, "/org/swarfcnc/Swarf/toolpath/swarf-toolpath.css");
  gtk_style_context_add_provider_for_display (gdk_display_get_default (), GTK_STYLE_PROVIDER (provider),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void swarf_toolpath_view_class_init (SwarfToolpathViewClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = swarf_toolpath_view_dispose;
  gtk_widget_class_set_css_name (widget_class, "toolpath");
  gtk_widget_class_set_template_from_resource (widget_class, "/org/swarfcnc/Swarf/toolpath/swarf-toolpath-view.ui");
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, stack);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, area);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, grid_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, no_gl_page);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, no_gl_label);
  gtk_widget_class_bind_template_callback (widget_class, create_context);
  gtk_widget_class_bind_template_callback (widget_class, start_drawing);
  gtk_widget_class_bind_template_callback (widget_class, stop_drawing);
  gtk_widget_class_bind_template_callback (widget_class, resize);
  gtk_widget_class_bind_template_callback (widget_class, render);
  gtk_widget_class_install_action (widget_class, "toolpath.look", "s", activate_look);
  gtk_widget_class_install_action (widget_class, "toolpath.fit", "s", activate_fit);
  g_signal_new ("move-picked", SWARF_TYPE_TOOLPATH_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_UINT);
  add_style_sheet ();
}

static void swarf_toolpath_view_init (SwarfToolpathView *self) {
  self->scene = (SwarfScene){ .camera = swarf_camera_make (1.0, 1.0), .scale = 1, .palette = &self->palette };
  self->fits_job = self->keeps_fit = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  GtkGesture *click = gtk_gesture_click_new ();
  g_signal_connect_swapped (click, "released", G_CALLBACK (pick), self);
  gtk_widget_add_controller (GTK_WIDGET (self->area), GTK_EVENT_CONTROLLER (click));
  swarf_camera_gestures_attach (GTK_WIDGET (self->area), &self->scene.camera, camera_steered, self);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (follow_style), self,
                           G_CONNECT_SWAPPED);
  follow_style (self);
}
