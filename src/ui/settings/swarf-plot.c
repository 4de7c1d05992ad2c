#include "ui/settings/swarf-plot.h"

#include <math.h>

#include "core/base/swarf-number.h"

#define HEIGHT 170
#define PROBLEM_HEIGHT 56
#define LEFT 70.0
#define TOP 28.0
#define BOTTOM 22.0
#define DECIMALS 4
/* Keeps a level guide off the frame. */
#define MARGIN 1.1

struct _SwarfPlot {
  GtkDrawingArea parent_instance;
  char *title; /* Or the problem. */
  gboolean has_curve, has_guide;
  double first_x, last_x, lowest, highest;
  double values[SWARF_PLOT_N_VALUES], guide[SWARF_PLOT_N_VALUES];
};

G_DEFINE_FINAL_TYPE (SwarfPlot, swarf_plot, GTK_TYPE_DRAWING_AREA)

/* `share` says which part of the text's width lies left of x. */
static void write_text (SwarfPlot *self, cairo_t *cr, const char *text, double x, double middle_y, double share) {
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (GTK_WIDGET (self), text);
  int width = 0, height = 0;

  pango_layout_get_pixel_size (layout, &width, &height);
  cairo_move_to (cr, x - share * width, middle_y - height / 2.0);
  pango_cairo_show_layout (cr, layout);
}

static void set_colour (SwarfPlot *self, cairo_t *cr, const char *name, float alpha) {
  GdkRGBA colour = { 0 };

  gtk_style_context_lookup_color (gtk_widget_get_style_context (GTK_WIDGET (self)), name, &colour);
  colour.alpha *= alpha;
  gdk_cairo_set_source_rgba (cr, &colour);
}

static void draw_problem (SwarfPlot *self, cairo_t *cr, int width) {
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (GTK_WIDGET (self), self->title);

  pango_layout_set_width (layout, width * PANGO_SCALE);
  pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
  set_colour (self, cr, "error_color", 1.0F);
  pango_cairo_show_layout (cr, layout);
}

static void trace (SwarfPlot *self, cairo_t *cr, const double *values, double right, double bottom) {
  double span = self->highest - self->lowest;

  for (int i = 0; i < SWARF_PLOT_N_VALUES; i++)
    cairo_line_to (cr, LEFT + (right - LEFT) * i / (SWARF_PLOT_N_VALUES - 1),
                   bottom - (bottom - TOP) * (span > 0.0 ? (values[i] - self->lowest) / span : 0.0));
}

static void draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer unused) {
  SwarfPlot *self = SWARF_PLOT (area);
  double right = width - 2.0, bottom = height - BOTTOM;

  if (!self->has_curve) {
    draw_problem (self, cr, width);
    return;
  }
  set_colour (self, cr, "window_fg_color", 1.0F);
  write_text (self, cr, self->title, LEFT, TOP / 2.0, 0.0);
  write_text (self, cr, swarf_number_short (self->highest, DECIMALS).text, LEFT - 6.0, TOP, 1.0);
  write_text (self, cr, swarf_number_short (self->lowest, DECIMALS).text, LEFT - 6.0, bottom, 1.0);
  write_text (self, cr, swarf_number_short (self->first_x, DECIMALS).text, LEFT, height - BOTTOM / 2.0, 0.0);
  write_text (self, cr, swarf_number_short (self->last_x, DECIMALS).text, right, height - BOTTOM / 2.0, 1.0);
  set_colour (self, cr, "window_fg_color", 0.25F);
  cairo_set_line_width (cr, 1.0);
  cairo_rectangle (cr, LEFT + 0.5, TOP + 0.5, right - LEFT, bottom - TOP);
  cairo_stroke (cr);
  if (self->has_guide) {
    trace (self, cr, self->guide, right, bottom);
    set_colour (self, cr, "window_fg_color", 0.7F);
    cairo_set_dash (cr, (double[]){ 4.0 }, 1, 0.0);
    cairo_stroke (cr);
    cairo_set_dash (cr, NULL, 0, 0.0);
  }
  trace (self, cr, self->values, right, bottom);
  set_colour (self, cr, "accent_color", 1.0F);
  cairo_set_line_width (cr, 2.0);
  cairo_stroke (cr);
}

static void set_text (SwarfPlot *self, const char *text, gboolean has_curve) {
  g_free (self->title);
  self->title = g_utf8_make_valid (text, -1);
  self->has_curve = has_curve;
  self->has_guide = FALSE;
  gtk_drawing_area_set_content_height (GTK_DRAWING_AREA (self), has_curve ? HEIGHT : PROBLEM_HEIGHT);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, self->title, -1);
  gtk_widget_set_visible (GTK_WIDGET (self), text[0] != '\0');
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void swarf_plot_set_problem (SwarfPlot *self, const GError *problem) {
  set_text (self, problem != NULL ? problem->message : "", FALSE);
}

void swarf_plot_show (SwarfPlot *self, const char *title, double first_x, double last_x,
                      const double values[SWARF_PLOT_N_VALUES]) {
  set_text (self, title, TRUE);
  self->first_x = first_x;
  self->last_x = last_x;
  self->lowest = self->highest = 0.0;
  for (int i = 0; i < SWARF_PLOT_N_VALUES; i++) {
    self->values[i] = values[i];
    self->lowest = fmin (self->lowest, values[i]);
    self->highest = fmax (self->highest, values[i]);
  }
}

void swarf_plot_add_guide (SwarfPlot *self, const double values[SWARF_PLOT_N_VALUES]) {
  self->has_guide = TRUE;
  for (int i = 0; i < SWARF_PLOT_N_VALUES; i++) {
    self->guide[i] = values[i];
    self->lowest = fmin (self->lowest, values[i]);
    self->highest = fmax (self->highest, MARGIN * fmax (values[i], self->values[i]));
  }
  self->highest = ceil (self->highest);
}

static void swarf_plot_finalize (GObject *object) {
  g_free (SWARF_PLOT (object)->title);
  G_OBJECT_CLASS (swarf_plot_parent_class)->finalize (object);
}

static void swarf_plot_class_init (SwarfPlotClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_plot_finalize;
}

static void swarf_plot_init (SwarfPlot *self) {
  gtk_widget_set_margin_top (GTK_WIDGET (self), 6);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self), draw, NULL, NULL);
}
