#include "core/profile/swarf-correction.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/profile/swarf-pairs.h"

#define ROUNDING_MM 0.0005
#define LEAST_SPACING 0.001

typedef struct {
  double position, value;
  double slope;       /* From here to the next. */
  double turn, reach; /* How much the slope changes here, and how far to each side that is spread. */
} Point;

struct _SwarfCorrection {
  SwarfCorrectionKind kind;
  GArray *points;
  SwarfCorrectionBounds bounds;
};

static Point *get_point (const SwarfCorrection *self, guint index) {
  return &g_array_index (self->points, Point, index);
}

static gboolean add_point (const double pair[2], gpointer data, GError **error) {
  SwarfCorrection *self = data;
  Point point =
      self->kind == SWARF_CORRECTION_PITCH ? (Point){ pair[1], pair[0] - pair[1] } : (Point){ pair[0], pair[1] };
  if (self->points->len > 0) {
    Point *before = get_point (self, self->points->len - 1);
    if (point.position - before->position < LEAST_SPACING)
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The positions must go up from line to line, but %s follows %s"),
                         swarf_number_short (point.position, 4).text, swarf_number_short (before->position, 4).text);
    before->slope = (point.value - before->value) / (point.position - before->position);
    if (fabs (before->slope) > SWARF_CORRECTION_MAX_SLOPE)
      return swarf_fail (error, SWARF_ERROR_USAGE,
                         _ ("The correction changes by %s in a distance of %s. Check this line and the one before"),
                         swarf_number_short (point.value - before->value, 4).text,
                         swarf_number_short (point.position - before->position, 4).text);
  }
  g_array_append_val (self->points, point);
  return TRUE;
}

/* At the distance d inside its reach w, a corner that turns by k is raised by k (w - d)³ / 6w². That is k w / 6 at
 * most, with a second derivative of up to k / w and a third of k / w². */
static void round_corners (SwarfCorrection *self) {
  SwarfCorrectionBounds *bounds = &self->bounds;
  for (guint i = 0; i < self->points->len; i++) {
    Point *point = get_point (self, i);
    double back = i > 0 ? point->position - point[-1].position : INFINITY;
    double on = i + 1 < self->points->len ? point[1].position - point->position : INFINITY;
    point->turn = point->slope - (i > 0 ? point[-1].slope : 0.0);
    point->reach = fmin (0.5 * fmin (back, on), 6.0 * ROUNDING_MM / fabs (point->turn));
    bounds->slope = fmax (bounds->slope, fabs (point->slope));
    bounds->bend = fmax (bounds->bend, fabs (point->turn) / point->reach);
    bounds->twist = fmax (bounds->twist, fabs (point->turn) / (point->reach * point->reach));
  }
}

SwarfCorrection *swarf_correction_parse (const char *text, const char *file, SwarfCorrectionKind kind, GError **error) {
  g_autoptr (SwarfCorrection) self = g_atomic_rc_box_new0 (SwarfCorrection);
  self->points = g_array_new (FALSE, FALSE, sizeof (Point));
  self->kind = kind;
  if (!swarf_pairs_parse (text, file, add_point, self, error))
    return NULL;
  if (self->points->len < 2) {
    swarf_fail_in_file (error, file, 0, _ ("A correction table needs at least two lines of numbers"));
    return NULL;
  }
  round_corners (self);
  return g_steal_pointer (&self);
}

SwarfCorrection *swarf_correction_load (const char *path, SwarfCorrectionKind kind, GError **error) {
  g_autofree char *text = swarf_pairs_load_text (path, error);
  return text != NULL ? swarf_correction_parse (text, path, kind, error) : NULL;
}

SwarfCorrection *swarf_correction_ref (SwarfCorrection *self) {
  return self != NULL ? g_atomic_rc_box_acquire (self) : NULL;
}

static void clear_correction (gpointer self) {
  g_array_unref (((SwarfCorrection *)self)->points);
}

void swarf_correction_unref (SwarfCorrection *self) {
  if (self != NULL)
    g_atomic_rc_box_release_full (self, clear_correction);
}

/* How many points lie at or below a position. */
static guint count_up_to (const SwarfCorrection *self, double position) {
  guint low = 0, high = self->points->len;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (get_point (self, middle)->position <= position)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static double get_rounding (const Point *corner, double position) {
  double inside = fmax (corner->reach - fabs (position - corner->position), 0.0);
  return corner->turn * inside * inside * inside / (6.0 * corner->reach * corner->reach);
}

double swarf_correction_get (const SwarfCorrection *self, double position) {
  if (self == NULL)
    return 0.0;
  guint n_below = count_up_to (self, position);
  double value = n_below < self->points->len ? get_rounding (get_point (self, n_below), position) : 0.0;
  if (n_below == 0)
    return value + get_point (self, 0)->value;
  const Point *below = get_point (self, n_below - 1);
  return value + below->value + below->slope * (position - below->position) + get_rounding (below, position);
}

SwarfCorrectionBounds swarf_correction_get_bounds (const SwarfCorrection *self) {
  return self != NULL ? self->bounds : (SwarfCorrectionBounds){ 0 };
}

double swarf_correction_find_point (const SwarfCorrection *self, double from, double to) {
  if (self == NULL)
    return to;
  if (to >= from) {
    guint next = count_up_to (self, from);
    return next < self->points->len ? fmin (get_point (self, next)->position, to) : to;
  }
  guint n_below = count_up_to (self, nextafter (from, to));
  return n_below > 0 ? fmax (get_point (self, n_below - 1)->position, to) : to;
}
