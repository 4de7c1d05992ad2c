#include "ui/workshop/swarf-workshop-plan.h"

#include <math.h>

#define MARGIN_MM 25.0
#define LEAST_TIP_PX 3.0

static void add_round (cairo_t *cr, const SwarfRound *round) {
  cairo_new_sub_path (cr);
  cairo_arc (cr, round->x_mm, round->y_mm, round->diameter_mm / 2.0, 0.0, 2.0 * G_PI);
}

/* The higher, the darker. */
static void draw_block (cairo_t *cr, const SwarfWorkshop *workshop, const GdkRGBA *ink) {
  const SwarfWorkpiece *block = &workshop->workpiece;
  double strength = workshop->has_workpiece ? 1.0 : 0.2;
  cairo_translate (cr, block->x_mm, block->y_mm);
  cairo_rotate (cr, block->angle_deg * G_PI / 180.0);
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_set_source_rgba (cr, ink->red, ink->green, ink->blue, 0.25 * strength);
  cairo_rectangle (cr, 0.0, 0.0, block->length_mm, block->width_mm);
  add_round (cr, &block->hole);
  cairo_fill (cr);
  add_round (cr, &block->boss);
  cairo_fill (cr);
  cairo_set_source_rgba (cr, 0.9, 0.65, 0.04, workshop->has_plate ? strength : 0.0);
  add_round (cr, &block->plate);
  cairo_fill (cr);
}

void swarf_workshop_draw_plan (GtkWidget *widget, cairo_t *cr, int width, int height, const SwarfWorkshop *workshop,
                               const SwarfPoint *position, gboolean touches) {
  const SwarfWorkpiece *block = &workshop->workpiece;
  GtkStyleContext *style = gtk_widget_get_style_context (widget);
  GdkRGBA ink, tool;
  gtk_style_context_get_color (style, &ink);
  gtk_style_context_lookup_color (style, touches ? "error_color" : "accent_color", &tool);
  SwarfPoint middle = swarf_point_rotate ((SwarfPoint){ { block->length_mm / 2.0, block->width_mm / 2.0 } },
                                          SWARF_AXIS_Z, block->angle_deg);
  double x_mm = block->x_mm + middle.axis[SWARF_AXIS_X], y_mm = block->y_mm + middle.axis[SWARF_AXIS_Y];
  /* The view widens to keep the tool in sight. */
  double reach_x_mm = fmax (block->length_mm / 2.0 + MARGIN_MM, 1.1 * fabs (position->axis[SWARF_AXIS_X] - x_mm));
  double reach_y_mm = fmax (block->width_mm / 2.0 + MARGIN_MM, 1.1 * fabs (position->axis[SWARF_AXIS_Y] - y_mm));
  double px_per_mm = fmin (MAX (width, 1) / reach_x_mm, MAX (height, 1) / reach_y_mm) / 2.0;
  cairo_translate (cr, width / 2.0, height / 2.0);
  cairo_scale (cr, px_per_mm, -px_per_mm);
  cairo_translate (cr, -x_mm, -y_mm);
  cairo_save (cr);
  draw_block (cr, workshop, &ink);
  cairo_restore (cr);
  gdk_cairo_set_source_rgba (cr, &tool);
  add_round (cr, &(SwarfRound){ position->axis[SWARF_AXIS_X], position->axis[SWARF_AXIS_Y],
                                fmax (workshop->tip_diameter_mm, 2.0 * LEAST_TIP_PX / px_per_mm) });
  cairo_fill (cr);
}
