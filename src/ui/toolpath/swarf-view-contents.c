#include <cglm/cglm.h>

#include "gl/swarf-colouring.h"
#include "gl/swarf-picking.h"
#include "ui/toolpath/swarf-figure-tasks.h"
#include "ui/toolpath/swarf-view-choices.h"
#include "ui/toolpath/swarf-view-private.h"

#define VISIBLE_MOVE_PX 0.25F
/* The figure of so few takes less time than a frame. */
#define FEW_VERTICES 5000

/* ---- The tool ---- */

static gboolean looks_alike (const SwarfTool *a, const SwarfTool *b) {
  return a->diameter_mm == b->diameter_mm && a->shape == b->shape && a->corner_radius_mm == b->corner_radius_mm &&
         a->tip_angle_deg == b->tip_angle_deg && a->front_angle_deg == b->front_angle_deg &&
         a->back_angle_deg == b->back_angle_deg && a->orientation == b->orientation;
}

static gboolean has_tool_visibly_moved (SwarfToolpathView *self) {
  vec2 drawn_px, now_px;

  swarf_camera_project (&self->scene.camera, self->drawn_tool_mm, drawn_px);
  swarf_camera_project (&self->scene.camera, self->scene.tool_mm, now_px);
  return glm_vec2_distance (drawn_px, now_px) >= VISIBLE_MOVE_PX;
}

/* At the playhead, or else where the machine is. */
static void place_tool (SwarfToolpathView *self) {
  SwarfScene *scene = &self->scene;
  const SwarfFigure *figure = scene->figure;
  const SwarfTool *tool = &self->machine.tool;
  vec3 before_mm;

  glm_vec3_copy (scene->tool_mm, before_mm);
  if (figure != NULL && figure->n_segments > 0 && scene->has_playhead) {
    tool =
        &swarf_figure_locate (figure, fmin (scene->playhead, figure->n_segments), scene->tool_mm, &scene->tool_turn_deg)
             ->tool;
  } else {
    glm_vec3_copy (self->machine.tip_mm, scene->tool_mm);
    scene->tool_turn_deg = self->machine.turn_deg;
    if (figure != NULL)
      swarf_wrap_apply (&figure->wrap, scene->tool_turn_deg, scene->tool_mm);
  }
  /* While it stands still, the operator may look elsewhere. */
  gboolean is_followed = !glm_vec3_eqv (before_mm, scene->tool_mm) && swarf_view_keep_tool_in_sight (self);
  if (is_followed)
    swarf_view_show_notes (self);
  if (is_followed || !looks_alike (tool, &scene->tool) || has_tool_visibly_moved (self))
    swarf_view_draw_after_rest (self);
  scene->tool = *tool;
}

/* ---- The path ---- */

static void mark_selected (SwarfToolpathView *self) {
  SwarfScene *scene = &self->scene;
  g_autoptr (GArray) before = scene->selection;

  scene->selection = scene->figure != NULL ? swarf_picking_list_line (scene->figure, self->selected) : NULL;
  if ((before != NULL && before->len > 0) || (scene->selection != NULL && scene->selection->len > 0))
    swarf_view_draw_after_rest (self);
}

/* Takes over the reference. */
static void show_figure (SwarfToolpathView *self, SwarfFigure *figure) {
  g_clear_pointer (&self->scene.figure, swarf_figure_unref);
  self->scene.figure = figure;
  mark_selected (self);
  place_tool (self);
  swarf_view_show_camera (self);
}

static void on_figure_made (GObject *object, GAsyncResult *result, gpointer self) {
  SwarfFigure *figure = swarf_figure_new_finish (result);

  /* Otherwise it was cancelled, and the view may be gone. */
  if (figure != NULL)
    show_figure (self, figure);
}

static void cancel_tasks (SwarfToolpathView *self) {
  g_cancellable_cancel (self->making);
  g_clear_object (&self->making);
  g_cancellable_cancel (self->picking);
  g_clear_object (&self->picking);
}

static void make_figure (SwarfToolpathView *self) {
  gboolean is_turned = self->scene.camera.posture != SWARF_POSTURE_MILL;
  SwarfWrap wrap = self->preview != NULL && self->profile != NULL ? swarf_wrap_make (self->preview, self->profile)
                                                                  : (SwarfWrap){ 0 };

  gtk_widget_set_visible (self->wrap_option, wrap.is_on);
  wrap.is_on = wrap.is_on && swarf_view_choices_is_on (self->choices, "wrap");
  cancel_tasks (self);
  if (self->preview == NULL) {
    show_figure (self, NULL);
  } else if (self->preview->vertices->len <= FEW_VERTICES) {
    show_figure (self, swarf_figure_new (self->preview, wrap, is_turned, NULL));
  } else {
    self->making = g_cancellable_new ();
    swarf_figure_new_async (self->preview, wrap, is_turned, self->making, on_figure_made, self);
  }
}

void swarf_toolpath_view_move_preview (SwarfToolpathView *self, SwarfPreview *preview) {
  g_return_if_fail (SWARF_IS_TOOLPATH_VIEW (self));
  g_autoptr (SwarfPreview) previous = self->preview;

  self->preview = preview != NULL ? swarf_preview_ref (preview) : NULL;
  make_figure (self);
}

void swarf_toolpath_view_set_preview (SwarfToolpathView *self, SwarfPreview *preview, gboolean fit) {
  g_return_if_fail (SWARF_IS_TOOLPATH_VIEW (self));
  if (fit)
    self->fits_job = self->keeps_fit = TRUE;
  if (preview != self->preview) {
    g_clear_pointer (&self->scene.speeds, g_array_unref);
    self->scene.has_playhead = FALSE;
    swarf_toolpath_view_move_preview (self, preview);
  } else if (fit) {
    swarf_view_show_camera (self);
  }
}

void swarf_toolpath_view_set_block (SwarfToolpathView *self, guint64 block) {
  g_return_if_fail (SWARF_IS_TOOLPATH_VIEW (self));
  if (block == self->scene.block)
    return;
  self->scene.block = block;
  swarf_view_draw_after_rest (self);
}

void swarf_toolpath_view_set_playhead (SwarfToolpathView *self, double vertex) {
  g_return_if_fail (SWARF_IS_TOOLPATH_VIEW (self));
  SwarfScene *scene = &self->scene;
  gboolean has_playhead = vertex >= 0.0;

  if (has_playhead == scene->has_playhead && (!has_playhead || vertex == scene->playhead))
    return;
  scene->has_playhead = has_playhead;
  scene->playhead = vertex;
  place_tool (self);
  swarf_view_draw_after_rest (self);
}

void swarf_toolpath_view_set_speeds (SwarfToolpathView *self, GArray *speeds) {
  g_return_if_fail (SWARF_IS_TOOLPATH_VIEW (self));
  SwarfScene *scene = &self->scene;

  if (speeds == scene->speeds)
    return;
  g_clear_pointer (&scene->speeds, g_array_unref);
  if (speeds != NULL && self->preview != NULL) {
    scene->speeds = g_array_ref (speeds);
    scene->top_speed_mm_s = swarf_colouring_find_top_speed (self->preview, speeds);
  }
  if (scene->look.colouring == SWARF_COLOURING_SPEED)
    swarf_view_show_camera (self);
}

void swarf_toolpath_view_select_line (SwarfToolpathView *self, SwarfPlace place) {
  g_return_if_fail (SWARF_IS_TOOLPATH_VIEW (self));
  if (place.file == self->selected.file && place.line == self->selected.line)
    return;
  self->selected = place;
  mark_selected (self);
}

SwarfPlace swarf_toolpath_view_get_place (SwarfToolpathView *self, guint vertex) {
  if (self->preview == NULL || vertex == 0 || vertex >= self->preview->vertices->len)
    return (SwarfPlace){ 0 };

  const SwarfVertex *end = &g_array_index (self->preview->vertices, SwarfVertex, vertex);
  return (SwarfPlace){ g_array_index (self->preview->toolings, SwarfTooling, end->tooling).file, end->line };
}

/* ---- The stock ---- */

void swarf_toolpath_view_set_surface (SwarfToolpathView *self, SwarfSurface *surface) {
  g_return_if_fail (SWARF_IS_TOOLPATH_VIEW (self));
  if (surface == self->scene.surface)
    return;
  g_clear_pointer (&self->scene.surface, swarf_surface_unref);
  self->scene.surface = surface != NULL ? swarf_surface_ref (surface) : NULL;
  swarf_view_draw_after_rest (self);
}

void swarf_toolpath_view_set_findings (SwarfToolpathView *self, GArray *findings, int selected) {
  g_return_if_fail (SWARF_IS_TOOLPATH_VIEW (self));
  if (findings == self->scene.findings && selected == self->scene.selected_finding)
    return;

  g_autoptr (GArray) previous = self->scene.findings;
  self->scene.findings = findings != NULL ? g_array_ref (findings) : NULL;
  self->scene.selected_finding = selected;
  swarf_view_draw_after_rest (self);
}

/* ---- The machine, and the operator's choices ---- */

static void follow_profile (SwarfToolpathView *self, SwarfProfile *profile) {
  if (profile == self->profile)
    return;
  g_clear_pointer (&self->profile, swarf_profile_unref);
  self->profile = swarf_profile_ref (profile);
  self->scene.grid_is_in_inches = profile->interface.shows_inches;
  swarf_view_set_posture (self, swarf_posture_choose (profile));
  swarf_view_follow_style (self);
  make_figure (self);
  swarf_view_show_camera (self);
}

/* Returns whether it changed. */
static gboolean update (float *field, double value) {
  gboolean changes = *field != (float)value;
  *field = (float)value;
  return changes;
}

void swarf_toolpath_view_show_status (SwarfToolpathView *self, const SwarfStatus *status) {
  g_return_if_fail (SWARF_IS_TOOLPATH_VIEW (self));
  SwarfScene *scene = &self->scene;
  const SwarfWorkState *work = status->work;
  const SwarfTool *tool = swarf_tool_table_find (&work->tools, work->tool_in_spindle);
  SwarfPoint origin = swarf_work_state_to_machine (work, &(SwarfPoint){ 0 });
  gboolean travel_changed = FALSE;
  gboolean changed = update (&scene->rotation_deg, work->systems[work->active_system].rotation_deg);

  /* All is drawn at the tip, so the travel is where that can reach. */
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    const SwarfAxisProfile *limits = &status->profile->axes[axis];
    double offset_mm = work->tool_offset.axis[axis];
    travel_changed |= update (&scene->travel.min_mm[axis], (limits->enabled ? limits->min : 0.0) - offset_mm);
    travel_changed |= update (&scene->travel.max_mm[axis], (limits->enabled ? limits->max : 0.0) - offset_mm);
    changed |= update (&scene->origin_mm[axis], origin.axis[axis] - offset_mm);
    self->machine.tip_mm[axis] = (float)(status->machine_position.axis[axis] - offset_mm);
  }
  self->machine.turn_deg = (float)remainder (status->machine_position.axis[SWARF_AXIS_A], 360.0);
  self->machine.tool = tool != NULL ? *tool : (SwarfTool){ 0 };
  changed |= !scene->has_tool;
  scene->has_tool = TRUE;
  follow_profile (self, status->profile);
  place_tool (self);

  if (travel_changed)
    swarf_view_show_camera (self);
  else if (changed)
    swarf_view_draw_after_rest (self);
}

void swarf_view_follow_choices (SwarfToolpathView *self, const char *name) {
  self->scene.look = swarf_view_choices_get_look (self->choices);
  if (g_str_equal (name, "wrap"))
    make_figure (self);
  if (g_str_equal (name, "follow"))
    swarf_view_keep_tool_in_sight (self);
  swarf_view_show_camera (self);
}

void swarf_view_clear_contents (SwarfToolpathView *self) {
  cancel_tasks (self);
  g_clear_pointer (&self->scene.figure, swarf_figure_unref);
  g_clear_pointer (&self->scene.speeds, g_array_unref);
  g_clear_pointer (&self->scene.selection, g_array_unref);
  g_clear_pointer (&self->scene.surface, swarf_surface_unref);
  g_clear_pointer (&self->scene.findings, g_array_unref);
  g_clear_pointer (&self->profile, swarf_profile_unref);
  g_clear_pointer (&self->preview, swarf_preview_unref);
}
