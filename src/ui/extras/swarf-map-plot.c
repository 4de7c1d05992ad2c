#include "ui/extras/swarf-map-plot.h"

#include <math.h>

#define MARGIN 10.0
#define N_PIXELS 96
/* With more, the dots would hide the colours. */
#define MAX_DOTS 900

struct _SwarfMapPlot {
  GtkDrawingArea parent_instance;
  SwarfHeightMap *map;
  cairo_surface_t *colours; /* NULL unless the map is complete. */
  double tool_mm[2];
};

G_DEFINE_FINAL_TYPE (SwarfMapPlot, swarf_map_plot, GTK_TYPE_DRAWING_AREA)

static double get_size_mm (const SwarfHeightMap *map, int axis) {
  return map->lines_mm[axis][map->n_lines[axis] - 1] - map->lines_mm[axis][0];
}

/* Dark blue through green to yellow. It also gets lighter, for those who cannot tell the hues apart. */
static guint32 get_colour (double share) {
  static const double stops[3][3] = { { 45, 60, 140 }, { 35, 160, 135 }, { 250, 225, 60 } };
  int low = share >= 0.5;
  guint32 colour = 0;
  for (int i = 0; i < 3; i++)
    colour = colour << 8 | (guint32)(stops[low][i] + (2.0 * share - low) * (stops[low + 1][i] - stops[low][i]));
  return colour;
}

static cairo_surface_t *paint_colours (const SwarfHeightMap *map) {
  for (guint i = 0; i < swarf_height_map_count (map); i++)
    if (isnan (map->z_mm[i]))
      return NULL;
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, N_PIXELS, N_PIXELS);
  guint32 *pixels = (void *)cairo_image_surface_get_data (surface);
  double lowest_mm = map->z_mm[map->lowest], span_mm = map->z_mm[map->highest] - lowest_mm;
  for (int i = 0; i < N_PIXELS * N_PIXELS; i++) {
    const int pixel[] = { i % N_PIXELS, i / N_PIXELS };
    double at_mm[2];
    for (int axis = 0; axis < 2; axis++)
      at_mm[axis] = map->lines_mm[axis][0] + get_size_mm (map, axis) * (pixel[axis] + 0.5) / N_PIXELS;
    pixels[i] = get_colour (span_mm > 0.0 ? (swarf_height_map_get_z_mm (map, at_mm) - lowest_mm) / span_mm : 0.5);
  }
  cairo_surface_mark_dirty (surface);
  return surface;
}

static void draw_colours (SwarfMapPlot *self, cairo_t *cr) {
  const SwarfHeightMap *map = self->map;
  cairo_save (cr);
  cairo_translate (cr, map->lines_mm[0][0], map->lines_mm[1][0]);
  cairo_scale (cr, get_size_mm (map, 0) / N_PIXELS, get_size_mm (map, 1) / N_PIXELS);
  cairo_set_source_rgba (cr, 0.5, 0.5, 0.5, 0.3);
  if (self->colours != NULL) {
    cairo_set_source_surface (cr, self->colours, 0.0, 0.0);
    cairo_pattern_set_extend (cairo_get_source (cr), CAIRO_EXTEND_PAD);
  }
  cairo_rectangle (cr, 0.0, 0.0, N_PIXELS, N_PIXELS);
  cairo_fill (cr);
  cairo_restore (cr);
}

/* White with a black rim shows on every colour. */
static void draw_dot (cairo_t *cr, double x_mm, double y_mm, double radius_mm, gboolean is_filled) {
  cairo_arc (cr, x_mm, y_mm, radius_mm, 0.0, 2.0 * G_PI);
  cairo_set_source_rgba (cr, 1.0, 1.0, 1.0, is_filled ? 1.0 : 0.0);
  cairo_fill_preserve (cr);
  cairo_set_source_rgba (cr, 0.0, 0.0, 0.0, 0.7);
  cairo_stroke (cr);
}

static void draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer unused) {
  SwarfMapPlot *self = SWARF_MAP_PLOT (area);
  const SwarfHeightMap *map = self->map;
  if (map == NULL || MIN (width, height) <= 2.0 * MARGIN)
    return;
  double mm_per_pixel =
      fmax (get_size_mm (map, 0) / (width - 2.0 * MARGIN), get_size_mm (map, 1) / (height - 2.0 * MARGIN));
  cairo_translate (cr, width / 2.0, height / 2.0);
  cairo_scale (cr, 1.0 / mm_per_pixel, -1.0 / mm_per_pixel);
  cairo_translate (cr, -map->lines_mm[0][0] - get_size_mm (map, 0) / 2.0,
                   -map->lines_mm[1][0] - get_size_mm (map, 1) / 2.0);
  cairo_set_line_width (cr, mm_per_pixel);
  draw_colours (self, cr);
  for (guint i = 0; i < swarf_height_map_count (map) && swarf_height_map_count (map) <= MAX_DOTS; i++)
    draw_dot (cr, swarf_height_map_locate (map, i, 0), swarf_height_map_locate (map, i, 1), 2.0 * mm_per_pixel,
              !isnan (map->z_mm[i]));
  if (swarf_height_map_covers (map, self->tool_mm) && self->colours != NULL)
    draw_dot (cr, self->tool_mm[0], self->tool_mm[1], 6.0 * mm_per_pixel, TRUE);
}

void swarf_map_plot_show (SwarfMapPlot *self, SwarfHeightMap *map, const double tool_mm[2]) {
  if (map == self->map && tool_mm[0] == self->tool_mm[0] && tool_mm[1] == self->tool_mm[1])
    return;
  if (map != self->map) {
    g_clear_pointer (&self->colours, cairo_surface_destroy);
    self->colours = map != NULL ? paint_colours (map) : NULL;
    swarf_height_map_set (&self->map, map);
  }
  self->tool_mm[0] = tool_mm[0];
  self->tool_mm[1] = tool_mm[1];
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void swarf_map_plot_finalize (GObject *object) {
  g_clear_pointer (&SWARF_MAP_PLOT (object)->colours, cairo_surface_destroy);
  swarf_height_map_set (&SWARF_MAP_PLOT (object)->map, NULL);
  G_OBJECT_CLASS (swarf_map_plot_parent_class)->finalize (object);
}

static void swarf_map_plot_class_init (SwarfMapPlotClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_map_plot_finalize;
}

static void swarf_map_plot_init (SwarfMapPlot *self) {
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self), draw, NULL, NULL);
}
