#include "ui/probing/swarf-wizard-drawing.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A picture spans this far each way from its middle, with Y up. */
#define REACH 100.0
#define HEAD_PX 9.0

typedef enum {
  END,
  WORK,   /* The first five fill the box between two points. */
  HOLLOW, /* Cut out of the work. */
  METAL,  /* A plate or the setter. */
  TOOL,
  SPINDLE,
  DISC, /* These two are centred on the first point, with the second's X as the radius. */
  HOLE,
  WEDGE, /* Work whose edge leans, on the +X side of the line between the points. */
  TOUCH, /* The next three go from the first point to the second. */
  WAY,
  SIZE,
  PROBE, /* The rest stand at the first point. */
  DIP,
  ZERO,
} Shape;

typedef struct {
  Shape shape;
  double x0, y0, x1, y1;
  const char *label; /* Marked with N_(). */
  double label_x, label_y;
} Part;

/* Edges are drawn for X+, and corners for the front left. */
/* clang-format off */
static const Part *const pictures[SWARF_N_WIZARDS] = {
  [SWARF_WIZARD_PLATE] = (const Part[]){
    { WORK, -95, -90, 95, -45 }, { METAL, -45, -45, 15, -20 }, { SPINDLE, -35, 70, 5, 95 }, { TOOL, -21, 30, -9, 70 },
    { TOUCH, -15, 26, -15, -20 }, { SIZE, 25, -45, 25, -20, N_("Thickness"), 64, -30 },
    { SIZE, -55, 30, -55, -32, N_("Search"), -80, 12 }, { ZERO, -72, -45, .label = "Z0", -72, -68 }, { END } },
  [SWARF_WIZARD_EDGE] = (const Part[]){
    { WORK, 10, -80, 90, 80 }, { TOUCH, -50, 0, 10, 0 }, { PROBE, -60, 0 },
    { SIZE, -60, -36, 30, -36, N_("Search"), -30, -68 }, { ZERO, 10, 45 }, { END } },
  [SWARF_WIZARD_CORNER] = (const Part[]){
    { WORK, -15, -15, 90, 90 }, { WAY, -15, -15, -62, 32 }, { WAY, -15, -15, 32, -62 },
    { TOUCH, -55, 32, -15, 32 }, { TOUCH, 32, -55, 32, -15 }, { DIP, -62, 32 },
    { DIP, 32, -62, .label = N_("Depth"), 32, -84 }, { SIZE, -62, 55, -15, 55, N_("Clearance"), -55, 74 },
    { PROBE, -15, -15 }, { ZERO, -15, -15 }, { END } },
  [SWARF_WIZARD_INSIDE_CORNER] = (const Part[]){
    { WORK, -90, -90, 90, 90 }, { HOLLOW, -50, -50, 91, 91 }, { TOUCH, 0, 10, -50, 10 }, { TOUCH, 10, 0, 10, -50 },
    { PROBE, 10, 10 }, { SIZE, -66, 42, 10, 42, N_("Search"), -15, 60 }, { ZERO, -50, -50 }, { END } },
  [SWARF_WIZARD_HOLE] = (const Part[]){
    { WORK, -90, -90, 90, 90 }, { HOLE, 0, 8, 56 }, { TOUCH, -12, 8, -56, 8 }, { TOUCH, 12, 8, 56, 8 },
    { TOUCH, 0, -4, 0, -48 }, { TOUCH, 0, 20, 0, 64 }, { PROBE, 0, 8 }, { ZERO, 0, 8 },
    { SIZE, -56, -60, 56, -60, N_("Diameter"), 0, -75 }, { END } },
  [SWARF_WIZARD_BOSS] = (const Part[]){
    { DISC, 0, 0, 44 }, { WAY, -82, 0, 82, 0 }, { WAY, 0, -82, 0, 82 }, { TOUCH, -75, 0, -44, 0 },
    { TOUCH, 75, 0, 44, 0 }, { TOUCH, 0, -75, 0, -44 }, { TOUCH, 0, 75, 0, 44 }, { DIP, -82, 0 }, { DIP, 82, 0 },
    { DIP, 0, 82 }, { DIP, 0, -82, .label = N_("Depth"), 34, -82 }, { SIZE, 44, 22, 82, 22, N_("Clearance"), 70, 44 },
    { PROBE, 0, 0 }, { ZERO, 0, 0 }, { END } },
  [SWARF_WIZARD_ROTATION] = (const Part[]){
    { WEDGE, 40, -88, 12, 88 }, { WAY, -25, -52, -25, 52 }, { TOUCH, -15, -52, 34, -52 }, { TOUCH, -25, 52, 18, 52 },
    { PROBE, -25, -52 }, { SIZE, -46, -52, -46, 52, N_("Spacing"), -76, 0 }, { END } },
  [SWARF_WIZARD_TOOL] = (const Part[]){
    { WORK, -95, -95, 95, -78 }, { METAL, -32, -78, 2, -48 }, { METAL, -40, -48, 10, -40 },
    { SPINDLE, -40, 60, 10, 95 }, { TOOL, -21, 5, -9, 60 }, { TOUCH, -15, 0, -15, -40 },
    { SIZE, 22, 5, 22, 60, N_("Length"), 56, 32 }, { END } },
};
/* clang-format on */

typedef struct {
  GtkWidget *widget;
  cairo_t *cr;
  cairo_matrix_t to_pixels;
  double px_per_unit;
  GdkRGBA ink, paper, accent;
} Sheet;

static void set_colour (const Sheet *self, const GdkRGBA *colour, double alpha) {
  cairo_set_source_rgba (self->cr, colour->red, colour->green, colour->blue, alpha);
}

static void fill_and_outline (const Sheet *self, Shape shape) {
  static const GdkRGBA brass = { 0.9F, 0.65F, 0.04F, 1.0F };
  const struct {
    const GdkRGBA *colour;
    double alpha;
  } fills[] = {
    [END] = { &self->ink, 0.0 },   [WORK] = { &self->ink, 0.16 },   [HOLLOW] = { &self->paper, 1.0 },
    [METAL] = { &brass, 0.8 },     [TOOL] = { &self->accent, 1.0 }, [SPINDLE] = { &self->ink, 0.5 },
    [DISC] = { &self->ink, 0.16 }, [HOLE] = { &self->paper, 1.0 },  [WEDGE] = { &self->ink, 0.16 },
  };
  set_colour (self, fills[shape].colour, fills[shape].alpha);
  cairo_fill_preserve (self->cr);
  set_colour (self, &self->ink, shape == HOLLOW ? 0.0 : 0.5);
  cairo_stroke (self->cr);
}

static void draw_solid (const Sheet *self, const Part *part) {
  cairo_t *cr = self->cr;
  cairo_save (cr);
  cairo_transform (cr, &self->to_pixels);
  if (part->shape == DISC || part->shape == HOLE) {
    cairo_arc (cr, part->x0, part->y0, part->x1, 0.0, 2.0 * G_PI);
  } else if (part->shape == WEDGE) {
    cairo_move_to (cr, part->x0, part->y0);
    cairo_line_to (cr, part->x1, part->y1);
    cairo_line_to (cr, 0.9 * REACH, part->y1);
    cairo_line_to (cr, 0.9 * REACH, part->y0);
    cairo_close_path (cr);
  } else {
    cairo_rectangle (cr, part->x0, part->y0, part->x1 - part->x0, part->y1 - part->y0);
  }
  cairo_restore (cr);
  fill_and_outline (self, part->shape);
}

static void draw_head (cairo_t *cr, double x, double y, double angle, double size_px) {
  cairo_move_to (cr, x, y);
  cairo_line_to (cr, x - size_px * cos (angle - 0.4), y - size_px * sin (angle - 0.4));
  cairo_line_to (cr, x - size_px * cos (angle + 0.4), y - size_px * sin (angle + 0.4));
  cairo_fill (cr);
}

/* The part is in pixels, here and below. */
static void draw_line (const Sheet *self, const Part *part) {
  cairo_t *cr = self->cr;
  double angle = atan2 (part->y1 - part->y0, part->x1 - part->x0);
  double short_px = part->shape == TOUCH ? HEAD_PX : 0.0;
  set_colour (self, part->shape == SIZE ? &self->ink : &self->accent, part->shape == SIZE ? 0.7 : 1.0);
  cairo_set_line_width (cr, part->shape == TOUCH ? 3.0 : 1.2);
  cairo_set_dash (cr, (const double[]){ 4.0 }, part->shape == WAY, 0.0);
  cairo_move_to (cr, part->x0, part->y0);
  cairo_line_to (cr, part->x1 - short_px * cos (angle), part->y1 - short_px * sin (angle));
  cairo_stroke (cr);
  if (part->shape != WAY)
    draw_head (cr, part->x1, part->y1, angle, part->shape == TOUCH ? 1.4 * HEAD_PX : HEAD_PX);
  if (part->shape == SIZE)
    draw_head (cr, part->x0, part->y0, angle + G_PI, HEAD_PX);
}

static void draw_mark (const Sheet *self, const Part *part) {
  static const GdkRGBA red = { 0.88F, 0.11F, 0.14F, 1.0F };
  cairo_t *cr = self->cr;
  double radius_px = (part->shape == PROBE ? 8.0 : part->shape == DIP ? 6.0 : 12.0) * self->px_per_unit;
  cairo_translate (cr, part->x0, part->y0);
  cairo_set_line_width (cr, 2.0);
  set_colour (self, part->shape == ZERO ? &red : &self->accent, 1.0);
  cairo_arc (cr, 0.0, 0.0, radius_px, 0.0, 2.0 * G_PI);
  if (part->shape == PROBE) {
    cairo_fill (cr);
    return;
  }
  /* A ring with a slanted cross is the draughtsman's sign for "away from you". */
  cairo_rotate (cr, part->shape == DIP ? G_PI / 4.0 : 0.0);
  cairo_move_to (cr, -radius_px, 0.0);
  cairo_line_to (cr, radius_px, 0.0);
  cairo_move_to (cr, 0.0, -radius_px);
  cairo_line_to (cr, 0.0, radius_px);
  cairo_stroke (cr);
}

static void draw_label (const Sheet *self, const char *text, double x, double y) {
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (self->widget, text);
  int width = 0, height = 0;
  pango_layout_get_pixel_size (layout, &width, &height);
  cairo_matrix_transform_point (&self->to_pixels, &x, &y);
  set_colour (self, &self->ink, 1.0);
  cairo_move_to (self->cr, MAX (2.0, MIN (x - width / 2.0, gtk_widget_get_width (self->widget) - width - 2.0)),
                 y - height / 2.0);
  pango_cairo_show_layout (self->cr, layout);
  cairo_new_path (self->cr);
}

static void draw_part (const Sheet *self, const Part *part) {
  Part placed = *part;
  cairo_matrix_transform_point (&self->to_pixels, &placed.x0, &placed.y0);
  cairo_matrix_transform_point (&self->to_pixels, &placed.x1, &placed.y1);
  cairo_save (self->cr);
  cairo_set_line_width (self->cr, 1.0);
  if (part->shape < TOUCH)
    draw_solid (self, part);
  else
    (part->shape < PROBE ? draw_line : draw_mark) (self, &placed);
  cairo_restore (self->cr);
  if (part->label != NULL)
    draw_label (self, _ (part->label), part->label_x, part->label_y);
}

/* A way along Y swaps the axes, so that the second touch of a rotation still lies towards plus. */
static cairo_matrix_t get_mirror (SwarfWizardKind kind, int index) {
  const SwarfWizardSide *side = swarf_wizards[kind].sides != NULL ? &swarf_wizards[kind].sides[index] : NULL;
  if (side == NULL)
    return (cairo_matrix_t){ .xx = 1, .yy = 1 };
  if (side->x != 0 && side->y != 0)
    return (cairo_matrix_t){ .xx = -side->x, .yy = -side->y };
  return side->x != 0 ? (cairo_matrix_t){ .xx = side->x, .yy = 1 } : (cairo_matrix_t){ .yx = side->y, .xy = 1 };
}

void swarf_wizard_draw (GtkWidget *widget, cairo_t *cr, int width, int height, SwarfWizardKind kind, int side) {
  GtkStyleContext *style = gtk_widget_get_style_context (widget);
  Sheet self = { widget, cr, .px_per_unit = MAX (MIN (width, height), 1) / (2.1 * REACH) };
  gtk_style_context_get_color (style, &self.ink);
  gtk_style_context_lookup_color (style, "view_bg_color", &self.paper);
  gtk_style_context_lookup_color (style, "accent_color", &self.accent);
  cairo_matrix_t mirror = get_mirror (kind, side);
  cairo_matrix_t fit = { .xx = self.px_per_unit, .yy = -self.px_per_unit, .x0 = width / 2.0, .y0 = height / 2.0 };
  cairo_matrix_multiply (&self.to_pixels, &mirror, &fit);
  for (const Part *part = pictures[kind]; part->shape != END; part++)
    draw_part (&self, part);
}
