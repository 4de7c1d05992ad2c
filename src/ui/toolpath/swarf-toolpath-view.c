#include "ui/toolpath/swarf-toolpath-view.h"

#include <cglm/cglm.h>
#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "gl/swarf-grid.h"
#include "ui/toolpath/swarf-legend.h"
#include "ui/toolpath/swarf-view-choices.h"
#include "ui/toolpath/swarf-view-private.h"
#include "ui/widgets/swarf-widgets.h"

/* The pause between frames that nobody is steering. However slow a frame is, the main loop then gets this much. */
#define REST_MS 33

G_DEFINE_FINAL_TYPE (SwarfToolpathView, swarf_toolpath_view, ADW_TYPE_BIN)

void swarf_view_draw_now (SwarfToolpathView *self) {
  g_clear_handle_id (&self->rest_source, g_source_remove);
  self->is_frame_due = TRUE;
  gtk_gl_area_queue_render (self->area);
}

static gboolean end_rest (gpointer data) {
  SwarfToolpathView *self = data;
  self->rest_source = 0;
  swarf_view_draw_now (self);
  return G_SOURCE_REMOVE;
}

void swarf_view_draw_after_rest (SwarfToolpathView *self) {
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

void swarf_view_show_notes (SwarfToolpathView *self) {
  show_grid_spacing (self);
  if (self->profile == NULL)
    return;

  g_autofree char *legend = swarf_legend_dup_markup (&self->scene, self->profile);
  if (!g_str_equal (legend, gtk_label_get_label (self->legend)))
    gtk_label_set_markup (self->legend, legend);
  gtk_widget_set_visible (GTK_WIDGET (self->legend), legend[0] != '\0');
  swarf_dimension_labels_show (self->dimension_labels, &self->scene, self->profile);
}

static void activate_options (GtkWidget *widget, const char *action, GVariant *parameter) {
  SwarfToolpathView *self = SWARF_TOOLPATH_VIEW (widget);

  if (gtk_widget_get_mapped (GTK_WIDGET (self->area)))
    swarf_popover_open (self->options, self->first_option);
}

void swarf_view_follow_style (SwarfToolpathView *self) {
  gboolean dark = adw_style_manager_get_dark (adw_style_manager_get_default ());
  self->palette =
      self->profile != NULL ? swarf_palette_make (dark, &self->profile->interface) : *swarf_palette_get (dark);
  self->scene.palette_revision++;
  swarf_view_draw_now (self);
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

static gboolean show_notes_on_tick (GtkWidget *widget, GdkFrameClock *clock, gpointer data) {
  swarf_view_show_notes (SWARF_TOOLPATH_VIEW (widget));
  return G_SOURCE_REMOVE;
}

static void resize (SwarfToolpathView *self) {
  self->scene.camera.width_px = gtk_widget_get_width (GTK_WIDGET (self->area));
  self->scene.camera.height_px = gtk_widget_get_height (GTK_WIDGET (self->area));
  self->scene.scale = gtk_widget_get_scale_factor (GTK_WIDGET (self->area));
  swarf_view_apply_fit (self);
  /* This runs while GTK paints, when no label may change its size. */
  gtk_widget_add_tick_callback (GTK_WIDGET (self), show_notes_on_tick, NULL, NULL);
}

static gboolean render (SwarfToolpathView *self) {
  g_clear_handle_id (&self->rest_source, g_source_remove);
  self->is_frame_due = FALSE;
  glm_vec3_copy (self->scene.tool_mm, self->drawn_tool_mm);
  if (self->renderer != NULL && !swarf_renderer_draw (self->renderer, &self->scene))
    swarf_view_draw_after_rest (self);
  return GDK_EVENT_STOP;
}

const SwarfCamera *swarf_toolpath_view_get_camera (SwarfToolpathView *self) {
  g_return_val_if_fail (SWARF_IS_TOOLPATH_VIEW (self), NULL);
  return &self->scene.camera;
}

const SwarfScene *swarf_toolpath_view_get_scene (SwarfToolpathView *self) {
  g_return_val_if_fail (SWARF_IS_TOOLPATH_VIEW (self), NULL);
  return &self->scene;
}

static void swarf_toolpath_view_dispose (GObject *object) {
  SwarfToolpathView *self = SWARF_TOOLPATH_VIEW (object);

  g_clear_handle_id (&self->rest_source, g_source_remove);
  g_signal_handlers_disconnect_by_data (self->choices, self);
  swarf_view_clear_contents (self);
  G_OBJECT_CLASS (swarf_toolpath_view_parent_class)->dispose (object);
}

static void swarf_toolpath_view_finalize (GObject *object) {
  g_object_unref (SWARF_TOOLPATH_VIEW (object)->choices);
  G_OBJECT_CLASS (swarf_toolpath_view_parent_class)->finalize (object);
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
  G_OBJECT_CLASS (klass)->finalize = swarf_toolpath_view_finalize;
  g_type_ensure (SWARF_TYPE_DIMENSION_LABELS);
  gtk_widget_class_set_css_name (widget_class, "toolpath");
  gtk_widget_class_set_template_from_resource (widget_class, "/org/swarfcnc/Swarf/toolpath/swarf-toolpath-view.ui");
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, stack);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, area);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, grid_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, legend);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, dimension_labels);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, options);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, first_option);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, wrap_option);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, no_gl_page);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolpathView, no_gl_label);
  gtk_widget_class_bind_template_callback (widget_class, create_context);
  gtk_widget_class_bind_template_callback (widget_class, start_drawing);
  gtk_widget_class_bind_template_callback (widget_class, stop_drawing);
  gtk_widget_class_bind_template_callback (widget_class, resize);
  gtk_widget_class_bind_template_callback (widget_class, render);
  gtk_widget_class_install_action (widget_class, "toolpath.options", NULL, activate_options);
  swarf_view_install_steering (widget_class);
  g_signal_new ("move-picked", SWARF_TYPE_TOOLPATH_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_UINT);
  add_style_sheet ();
}

static void swarf_toolpath_view_init (SwarfToolpathView *self) {
  self->scene = (SwarfScene){ .camera = swarf_camera_make (1.0, 1.0), .scale = 1, .palette = &self->palette };
  self->choices = swarf_view_choices_new ();
  self->scene.look = swarf_view_choices_get_look (self->choices);
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_widget_insert_action_group (GTK_WIDGET (self), "toolpath", self->choices);
  swarf_view_attach_steering (self);
  g_signal_connect_swapped (self->choices, "action-state-changed", G_CALLBACK (swarf_view_follow_choices), self);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (swarf_view_follow_style), self,
                           G_CONNECT_SWAPPED);
  swarf_view_follow_style (self);
}
