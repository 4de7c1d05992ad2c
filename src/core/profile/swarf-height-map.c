#include "core/profile/swarf-height-map.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/base/swarf-text.h"

#define DECIMALS 6
/* Coordinates this near are one line of the grid, written with different rounding. */
#define SAME_LINE_MM 0.0015
/* A cut along the very edge is on the map, though the edge was measured to a motor's step. */
#define EDGE_SLACK_MM 0.05
#define MAX_VALUE_MM 1e6
#define SEPARATORS ",;\t"
#define MAX_COLUMNS 256

static SwarfHeightMap *allocate (const guint n_lines[2]) {
  SwarfHeightMap *self = g_atomic_rc_box_new0 (SwarfHeightMap);
  for (int axis = 0; axis < 2; axis++) {
    self->n_lines[axis] = n_lines[axis];
    self->lines_mm[axis] = g_new0 (double, n_lines[axis]);
  }
  self->z_mm = g_new (double, swarf_height_map_count (self));
  for (guint i = 0; i < swarf_height_map_count (self); i++)
    self->z_mm[i] = NAN;
  return self;
}

SwarfHeightMap *swarf_height_map_new (const guint n_lines[2], const double first_mm[2], const double step_mm[2]) {
  SwarfHeightMap *self = allocate (n_lines);
  for (int axis = 0; axis < 2; axis++)
    for (guint i = 0; i < n_lines[axis]; i++)
      self->lines_mm[axis][i] = first_mm[axis] + i * step_mm[axis];
  return self;
}

SwarfHeightMap *swarf_height_map_copy (const SwarfHeightMap *self) {
  SwarfHeightMap *copy = g_atomic_rc_box_dup (sizeof *self, (SwarfHeightMap *)self);
  for (int axis = 0; axis < 2; axis++)
    copy->lines_mm[axis] = g_memdup2 (self->lines_mm[axis], self->n_lines[axis] * sizeof (double));
  copy->z_mm = g_memdup2 (self->z_mm, swarf_height_map_count (self) * sizeof (double));
  return copy;
}

SwarfHeightMap *swarf_height_map_ref (SwarfHeightMap *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear (gpointer data) {
  SwarfHeightMap *self = data;
  g_free (self->lines_mm[0]);
  g_free (self->lines_mm[1]);
  g_free (self->z_mm);
}

void swarf_height_map_unref (SwarfHeightMap *self) {
  g_atomic_rc_box_release_full (self, clear);
}

void swarf_height_map_set (SwarfHeightMap **slot, SwarfHeightMap *map) {
  g_autoptr (SwarfHeightMap) before = *slot;
  *slot = map != NULL ? swarf_height_map_ref (map) : NULL;
}

gboolean swarf_height_map_complete (SwarfHeightMap *self, GError **error) {
  guint n_missing = 0, missing = 0;
  self->lowest = self->highest = 0;
  for (guint i = swarf_height_map_count (self); i-- > 0;) {
    if (isnan (self->z_mm[i])) {
      n_missing++;
      missing = i;
    }
    self->lowest = self->z_mm[i] < self->z_mm[self->lowest] ? i : self->lowest;
    self->highest = self->z_mm[i] > self->z_mm[self->highest] ? i : self->highest;
  }
  return n_missing == 0 ||
         swarf_fail (error, SWARF_ERROR_PROGRAM,
                     _ ("The grid of %u by %u points is incomplete: it lacks %u, the first at X%s Y%s mm"),
                     self->n_lines[0], self->n_lines[1], n_missing,
                     swarf_number_short (swarf_height_map_locate (self, missing, 0), 4).text,
                     swarf_number_short (swarf_height_map_locate (self, missing, 1), 4).text);
}

guint swarf_height_map_count_lines_to (const SwarfHeightMap *self, int axis, double value_mm) {
  guint low = 0, high = self->n_lines[axis];
  while (low < high) {
    guint middle = (low + high) / 2;
    if (self->lines_mm[axis][middle] <= value_mm)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

double swarf_height_map_get_z_mm (const SwarfHeightMap *self, const double at_mm[2]) {
  gsize cell[2];
  double share[2];
  for (int axis = 0; axis < 2; axis++) {
    guint n_below = swarf_height_map_count_lines_to (self, axis, at_mm[axis]);
    cell[axis] = CLAMP (n_below, 1, self->n_lines[axis] - 1) - 1;
    const double *line_mm = &self->lines_mm[axis][cell[axis]];
    share[axis] = fmin (fmax ((at_mm[axis] - line_mm[0]) / (line_mm[1] - line_mm[0]), 0.0), 1.0);
  }
  const double *front = &self->z_mm[cell[1] * self->n_lines[0] + cell[0]], *back = front + self->n_lines[0];
  double front_mm = front[0] + share[0] * (front[1] - front[0]), back_mm = back[0] + share[0] * (back[1] - back[0]);
  return front_mm + share[1] * (back_mm - front_mm);
}

gboolean swarf_height_map_covers (const SwarfHeightMap *self, const double at_mm[2]) {
  for (int axis = 0; axis < 2; axis++)
    if (at_mm[axis] < self->lines_mm[axis][0] - EDGE_SLACK_MM ||
        at_mm[axis] > self->lines_mm[axis][self->n_lines[axis] - 1] + EDGE_SLACK_MM)
      return FALSE;
  return TRUE;
}

/* The file */

typedef struct {
  double values_mm[3];
  guint line;
} Row;

static gboolean is_empty (const char *text) {
  return text[strspn (text, SEPARATORS " \r")] == '\0';
}

/* Spreadsheets may quote any field. */
static const char *unquote (char *field) {
  gsize length = strlen (g_strstrip (field));
  if (length < 2 || field[0] != '"' || field[length - 1] != '"')
    return field;
  field[length - 1] = '\0';
  return field + 1;
}

/* As the header shows it. */
typedef struct {
  char separator[2];
  guint n_columns; /* 0 until the header is read. */
  guint columns[3];
} Layout;

static gboolean read_header (const char *line, Layout *layout) {
  static const char *const names[] = { "x", "y", "z" };
  layout->separator[0] = line[strcspn (line, SEPARATORS)];
  if (layout->separator[0] == '\0')
    return FALSE;
  g_auto (GStrv) fields = g_strsplit (line, layout->separator, MAX_COLUMNS);
  guint n_found[G_N_ELEMENTS (names)] = { 0 };
  for (; fields[layout->n_columns] != NULL; layout->n_columns++) {
    const char *name = unquote (fields[layout->n_columns]);
    for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
      if (g_ascii_strcasecmp (name, names[i]) == 0) {
        layout->columns[i] = layout->n_columns;
        n_found[i]++;
      }
  }
  return n_found[0] == 1 && n_found[1] == 1 && n_found[2] == 1;
}

/* Fields beyond the header's may be the halves of decimal commas, so they are an error unless they are empty. */
static gboolean read_row (const char *line, const Layout *layout, Row *row, const char *file, GError **error) {
  g_auto (GStrv) fields = g_strsplit (line, layout->separator, (int)layout->n_columns + 1);
  guint n_fields = g_strv_length (fields);
  if (n_fields <= MAX (MAX (layout->columns[0], layout->columns[1]), layout->columns[2]) ||
      (n_fields > layout->n_columns && !is_empty (fields[layout->n_columns])))
    return swarf_fail_in_file (error, file, row->line, _ ("The row does not have the columns of the header"));
  for (gsize i = 0; i < G_N_ELEMENTS (row->values_mm); i++) {
    const char *text = unquote (fields[layout->columns[i]]);
    if (swarf_number_parse_typed (text, &row->values_mm[i]) && fabs (row->values_mm[i]) <= MAX_VALUE_MM)
      continue;
    g_autofree char *shown = g_utf8_substring (text, 0, MIN (g_utf8_strlen (text, -1), 24));
    return swarf_fail_in_file (error, file, row->line, _ ("“%s” is not a number of millimetres"), shown);
  }
  return TRUE;
}

static gboolean read_rows (const char *text, const char *file, GArray *rows, GError **error) {
  Layout layout = { 0 };
  for (guint number = 1; *text != '\0'; number++) {
    gsize length = strcspn (text, "\n");
    g_autofree char *line = g_strndup (text, length);
    text += length + (text[length] != '\0');
    if (is_empty (line))
      continue;
    if (layout.n_columns == 0) {
      if (!read_header (line, &layout))
        return swarf_fail_in_file (error, file, number, _ ("A height map must begin with the header x,y,z"));
      continue;
    }
    if (rows->len == SWARF_MAX_MAP_POINTS)
      return swarf_fail_in_file (error, file, number, _ ("A height map can have at most %d points"),
                                 SWARF_MAX_MAP_POINTS);
    Row row = { .line = number };
    if (!read_row (line, &layout, &row, file, error))
      return FALSE;
    g_array_append_val (rows, row);
  }
  return TRUE;
}

static int compare_numbers (gconstpointer a, gconstpointer b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static GArray *find_lines (const GArray *rows, int axis) {
  GArray *lines = g_array_sized_new (FALSE, FALSE, sizeof (double), rows->len);
  for (guint i = 0; i < rows->len; i++)
    g_array_append_val (lines, g_array_index (rows, Row, i).values_mm[axis]);
  g_array_sort (lines, compare_numbers);
  guint n_kept = MIN (lines->len, 1);
  for (guint i = 1; i < lines->len; i++)
    if (g_array_index (lines, double, i) - g_array_index (lines, double, n_kept - 1) > SAME_LINE_MM)
      g_array_index (lines, double, n_kept++) = g_array_index (lines, double, i);
  return g_array_set_size (lines, n_kept);
}

static gboolean fill (SwarfHeightMap *self, const GArray *rows, const char *file, GError **error) {
  for (guint i = 0; i < rows->len; i++) {
    const Row *row = &g_array_index (rows, Row, i);
    guint column = swarf_height_map_count_lines_to (self, 0, row->values_mm[0]) - 1;
    guint index = (swarf_height_map_count_lines_to (self, 1, row->values_mm[1]) - 1) * self->n_lines[0] + column;
    if (!isnan (self->z_mm[index]))
      return swarf_fail_in_file (error, file, row->line, _ ("The point at X%s Y%s is given twice"),
                                 swarf_number_short (row->values_mm[0], 4).text,
                                 swarf_number_short (row->values_mm[1], 4).text);
    self->z_mm[index] = row->values_mm[2];
  }
  g_autoptr (GError) cause = NULL;
  return swarf_height_map_complete (self, &cause) || swarf_fail_in_file (error, file, 0, "%s", cause->message);
}

static gboolean check_size (const guint n_lines[2], guint n_rows, const char *file, GError **error) {
  if (n_lines[0] < 2 || n_lines[1] < 2)
    return swarf_fail_in_file (error, file, 0, _ ("A height map needs a grid of at least 2 by 2 points"));
  return (guint64)n_lines[0] * n_lines[1] <= SWARF_MAX_MAP_POINTS ||
         swarf_fail_in_file (error, file, 0, _ ("The %u points are no grid: they have %u values of X and %u of Y"),
                             n_rows, n_lines[0], n_lines[1]);
}

SwarfHeightMap *swarf_height_map_parse (const char *text, const char *file, GError **error) {
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (Row));
  if (!read_rows (text, file, rows, error))
    return NULL;
  g_autoptr (GArray) xs = find_lines (rows, 0);
  g_autoptr (GArray) ys = find_lines (rows, 1);
  const guint n_lines[] = { xs->len, ys->len };
  if (!check_size (n_lines, rows->len, file, error))
    return NULL;
  g_autoptr (SwarfHeightMap) self = allocate (n_lines);
  memcpy (self->lines_mm[0], xs->data, xs->len * sizeof (double));
  memcpy (self->lines_mm[1], ys->data, ys->len * sizeof (double));
  return fill (self, rows, file, error) ? g_steal_pointer (&self) : NULL;
}

SwarfHeightMap *swarf_height_map_load (const char *path, GError **error) {
  g_autoptr (GError) cause = NULL;
  g_autofree char *text = swarf_text_load (path, NULL, NULL, &cause);
  if (text != NULL)
    return swarf_height_map_parse (text, path, error);
  swarf_fail_in_file (error, path, 0, "%s", cause->message);
  return NULL;
}

char *swarf_height_map_dup_csv (const SwarfHeightMap *self, const double shift_mm[2]) {
  GString *text = g_string_new ("x,y,z\n");
  for (guint i = 0; i < swarf_height_map_count (self); i++) {
    for (int axis = 0; axis < 2; axis++) {
      swarf_number_append_short (text, swarf_height_map_locate (self, i, axis) + shift_mm[axis], DECIMALS);
      g_string_append_c (text, ',');
    }
    swarf_number_append_short (text, self->z_mm[i], DECIMALS);
    g_string_append_c (text, '\n');
  }
  return g_string_free (text, FALSE);
}
