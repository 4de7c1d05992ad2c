#include "core/profile/swarf-tools.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/base/swarf-text.h"

#define AT(field) G_STRUCT_OFFSET (SwarfTool, field)
#define AT_AXIS(field, index) (AT (field) + (index) * sizeof (double))
#define ANY_SIZE -SWARF_MAX_TOOL_SIZE_MM, SWARF_MAX_TOOL_SIZE_MM
/* What LinuxCNC has no column for goes at the end of the comment: "{swarf: shape=ball z-wear=-0.02}". */
#define EXTRAS_MARK "{swarf:"
#define SHAPE_KEY "shape="

typedef struct {
  const char *name;
  gboolean is_whole; /* The field is a guint, not a double. */
  gsize offset;
  double min, max;
} Column;

/* Each ends in a row of zeros. */
static const Column columns[] = {
  { "T", TRUE, AT (number), 0, SWARF_MAX_TOOL_NUMBER },
  { "P", TRUE, AT (pocket), 0, SWARF_MAX_TOOL_NUMBER },
  { "X", FALSE, AT_AXIS (offset, SWARF_AXIS_X), ANY_SIZE },
  { "Y", FALSE, AT_AXIS (offset, SWARF_AXIS_Y), ANY_SIZE },
  { "Z", FALSE, AT_AXIS (offset, SWARF_AXIS_Z), ANY_SIZE },
  { "A", FALSE, AT_AXIS (offset, SWARF_AXIS_A), ANY_SIZE },
  { "B", FALSE, AT_AXIS (offset, SWARF_AXIS_B), ANY_SIZE },
  { "C", FALSE, AT_AXIS (offset, SWARF_AXIS_C), ANY_SIZE },
  { "D", FALSE, AT (diameter_mm), ANY_SIZE }, /* Negative where it holds the wear of a reground tool. */
  { "I", FALSE, AT (front_angle_deg), -360, 360 },
  { "J", FALSE, AT (back_angle_deg), -360, 360 },
  { "Q", TRUE, AT (orientation), 0, SWARF_MAX_TOOL_ORIENTATION },
  { 0 },
};

static const Column extras[] = {
  { "corner-radius", FALSE, AT (corner_radius_mm), 0, SWARF_MAX_TOOL_SIZE_MM },
  { "tip-angle", FALSE, AT (tip_angle_deg), 0, 180 },
  { "x-wear", FALSE, AT_AXIS (wear, SWARF_AXIS_X), ANY_SIZE },
  { "z-wear", FALSE, AT_AXIS (wear, SWARF_AXIS_Z), ANY_SIZE },
  { "diameter-wear", FALSE, AT (diameter_wear_mm), ANY_SIZE },
  { "flute-length", FALSE, AT (flute_length_mm), 0, SWARF_MAX_TOOL_SIZE_MM },
  { "stick-out", FALSE, AT (stick_out_mm), 0, SWARF_MAX_TOOL_SIZE_MM },
  { "holder-diameter", FALSE, AT (holder_diameter_mm), 0, SWARF_MAX_TOOL_SIZE_MM },
  { 0 },
};

static const char *const shape_names[] = {
  [SWARF_TOOL_FLAT] = "flat", [SWARF_TOOL_BALL] = "ball", [SWARF_TOOL_BULL] = "bull", [SWARF_TOOL_CONE] = "cone"
};

SwarfPoint swarf_tool_get_offset (const SwarfTool *self) {
  SwarfPoint offset = self->offset;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    offset.axis[axis] += self->wear.axis[axis];
  return offset;
}

double swarf_tool_get_radius_mm (const SwarfTool *self) {
  return (self->diameter_mm + self->diameter_wear_mm) / 2.0;
}

const SwarfTool *swarf_tool_table_find (const SwarfToolTable *self, guint number) {
  for (guint i = 0; i < self->n_tools; i++)
    if (self->tools[i].number == number)
      return &self->tools[i];
  return NULL;
}

SwarfTool *swarf_tool_table_ensure (SwarfToolTable *self, guint number) {
  SwarfTool *tool = (SwarfTool *)swarf_tool_table_find (self, number);
  if (tool == NULL && self->n_tools < SWARF_MAX_TOOLS) {
    tool = &self->tools[self->n_tools++];
    *tool = (SwarfTool){ .number = number, .pocket = number };
  }
  return tool;
}

void swarf_tool_table_remove (SwarfToolTable *self, guint number) {
  SwarfTool *tool = (SwarfTool *)swarf_tool_table_find (self, number);
  if (tool != NULL)
    memmove (tool, tool + 1, (&self->tools[--self->n_tools] - tool) * sizeof *tool);
}

static int compare_numbers (const void *a, const void *b) {
  return (int)((const SwarfTool *)a)->number - (int)((const SwarfTool *)b)->number;
}

void swarf_tool_table_sort (SwarfToolTable *self) {
  qsort (self->tools, self->n_tools, sizeof *self->tools, compare_numbers);
}

const char *swarf_tool_shape_to_string (SwarfToolShape shape) {
  return shape_names[shape];
}

gboolean swarf_tool_shape_from_string (const char *name, SwarfToolShape *shape) {
  for (SwarfToolShape i = 0; i < G_N_ELEMENTS (shape_names); i++)
    if (g_str_equal (name, shape_names[i])) {
      *shape = i;
      return TRUE;
    }
  return FALSE;
}

static const Column *find_column (const Column *table, const char *name) {
  for (const Column *column = table; column->name != NULL; column++)
    if (g_ascii_strcasecmp (column->name, name) == 0)
      return column;
  return NULL;
}

static double get_value (const SwarfTool *tool, const Column *column) {
  return column->is_whole ? G_STRUCT_MEMBER (guint, tool, column->offset)
                          : G_STRUCT_MEMBER (double, tool, column->offset);
}

static gboolean check_value (const Column *column, double value, GError **error) {
  if (value >= column->min && value <= column->max && (!column->is_whole || value == floor (value)))
    return TRUE;
  return swarf_fail (error, SWARF_ERROR_SETTING,
                     column->is_whole ? _ ("%s must be a whole number from %s to %s") : _ ("%s must be from %s to %s"),
                     column->name, swarf_number_short (column->min, 0).text, swarf_number_short (column->max, 0).text);
}

static gboolean set_value (SwarfTool *tool, const Column *column, double value, GError **error) {
  if (!check_value (column, value, error))
    return FALSE;
  if (column->is_whole)
    G_STRUCT_MEMBER (guint, tool, column->offset) = (guint)value;
  else
    G_STRUCT_MEMBER (double, tool, column->offset) = value;
  return TRUE;
}

static const Column *find_any_column (const char *name) {
  const Column *column = find_column (columns, name);
  return column != NULL ? column : find_column (extras, name);
}

double swarf_tool_get_value (const SwarfTool *self, const char *name) {
  const Column *column = find_any_column (name);
  g_return_val_if_fail (column != NULL, 0.0);
  return get_value (self, column);
}

gboolean swarf_tool_set_value (SwarfTool *self, const char *name, double value, GError **error) {
  const Column *column = find_any_column (name);
  return column != NULL ? set_value (self, column, value, error)
                        : swarf_fail (error, SWARF_ERROR_USAGE, _ ("A tool has no value “%s”"), name);
}

static gboolean has_same_columns (const SwarfTool *a, const SwarfTool *b, const Column *table) {
  for (const Column *column = table; column->name != NULL; column++)
    if (get_value (a, column) != get_value (b, column))
      return FALSE;
  return TRUE;
}

gboolean swarf_tool_equal (const SwarfTool *a, const SwarfTool *b) {
  if (a == NULL || b == NULL)
    return a == b;
  return has_same_columns (a, b, columns) && has_same_columns (a, b, extras) && a->shape == b->shape &&
         a->description == b->description;
}

static gboolean check_columns (const SwarfTool *tool, const Column *table, GError **error) {
  for (const Column *column = table; column->name != NULL; column++)
    if (!check_value (column, get_value (tool, column), error))
      return FALSE;
  return TRUE;
}

gboolean swarf_tool_validate (const SwarfTool *self, GError **error) {
  return check_columns (self, columns, error) && check_columns (self, extras, error);
}

/* `seen` has a bit for each column. */
static gboolean parse_word (SwarfTool *tool, const char *word, guint *seen, GError **error) {
  const Column *column = find_column (columns, (char[]){ word[0], '\0' });
  double value = 0.0;
  gboolean is_number = g_ascii_isalpha (word[0]) && swarf_number_parse (word + 1, &value);
  if (is_number && value == 0.0 && strchr ("UVW", g_ascii_toupper (word[0])) != NULL)
    return TRUE; /* Tool editors write every axis that LinuxCNC has. */
  if (column == NULL || !is_number)
    return swarf_fail (error, SWARF_ERROR_SETTING,
                       _ ("Cannot read “%s”. Expected a word such as T1, D6.35 or Z-12.5, with a decimal point"), word);
  guint bit = 1U << (column - columns);
  if (*seen & bit)
    return swarf_fail (error, SWARF_ERROR_SETTING, _ ("%s is given twice"), column->name);
  *seen |= bit;
  return set_value (tool, column, value, error);
}

static gboolean parse_extra (SwarfTool *tool, const char *word, GError **error) {
  if (g_str_has_prefix (word, SHAPE_KEY) && swarf_tool_shape_from_string (word + strlen (SHAPE_KEY), &tool->shape))
    return TRUE;
  g_auto (GStrv) parts = g_strsplit (word, "=", 2);
  const Column *column = find_column (extras, parts[0]);
  double value = 0.0;
  if (column == NULL || parts[1] == NULL || !swarf_number_parse (parts[1], &value))
    return swarf_fail (error, SWARF_ERROR_SETTING,
                       _ ("Cannot read “%s”. Expected a value such as shape=ball or z-wear=-0.02"), word);
  return set_value (tool, column, value, error);
}

/* NULL if the comment does not end in any. */
static char *find_extras (const char *comment) {
  char *mark = g_strrstr (comment, EXTRAS_MARK);
  return mark != NULL && g_strcmp0 (strchr (mark, '}'), "}") == 0 ? mark : NULL;
}

static gboolean parse_comment (SwarfTool *tool, char *comment, GError **error) {
  char *mark = find_extras (g_strstrip (comment));
  if (mark != NULL) {
    g_auto (GStrv) words = g_strsplit_set (mark + strlen (EXTRAS_MARK), " \t}", -1);
    for (char **word = words; *word != NULL; word++)
      if (**word != '\0' && !parse_extra (tool, *word, error))
        return FALSE;
    *mark = '\0';
  }
  tool->description = *g_strchomp (comment) != '\0' ? swarf_text_intern (comment) : NULL;
  return TRUE;
}

static gboolean parse_line (SwarfToolTable *self, char *line, GError **error) {
  SwarfTool tool = { 0 };
  char *comment = strchr (line, ';');
  if (comment != NULL)
    *comment++ = '\0';
  g_autoptr (GString) spaced = g_string_new (line);
  g_string_replace (spaced, "\u00A0", " ", 0);
  g_auto (GStrv) words = g_strsplit_set (spaced->str, " \t", -1);
  guint seen = 0;
  for (char **word = words; *word != NULL; word++)
    if (**word != '\0' && !parse_word (&tool, *word, &seen, error))
      return FALSE;
  if (seen != 0 && (seen & 1) == 0)
    return swarf_fail (error, SWARF_ERROR_SETTING, "%s", _ ("The line has no T word to number its tool"));
  if (tool.number == 0)
    return TRUE; /* A blank line, or the empty spindle. */
  if (comment != NULL && !parse_comment (&tool, comment, error))
    return FALSE;
  if (swarf_tool_table_find (self, tool.number) != NULL)
    return swarf_fail (error, SWARF_ERROR_SETTING, _ ("Tool %u is listed twice"), tool.number);
  SwarfTool *entry = swarf_tool_table_ensure (self, tool.number);
  if (entry == NULL)
    return swarf_fail (error, SWARF_ERROR_SETTING, _ ("The table holds at most %d tools"), SWARF_MAX_TOOLS);
  *entry = tool;
  return TRUE;
}

gboolean swarf_tool_table_parse (SwarfToolTable *self, const char *text, const char *file, GError **error) {
  g_autofree SwarfToolTable *table = g_new0 (SwarfToolTable, 1);
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  g_autoptr (GError) cause = NULL;
  for (guint i = 0; lines[i] != NULL; i++)
    if (!parse_line (table, lines[i], &cause))
      return swarf_fail_in_file (error, file, i + 1, "%s", cause->message);
  *self = *table;
  return TRUE;
}

gboolean swarf_tool_table_load (SwarfToolTable *self, const char *path, GError **error) {
  g_autoptr (GError) cause = NULL;
  g_autofree char *text = swarf_text_load (path, NULL, NULL, &cause);
  if (text == NULL)
    return swarf_fail_in_file (error, path, 0, "%s", cause->message);
  return swarf_tool_table_parse (self, text, path, error);
}

static void append_comment (GString *text, const SwarfTool *tool) {
  g_autoptr (GString) values = g_string_new (NULL);
  if (tool->shape != SWARF_TOOL_FLAT)
    g_string_append_printf (values, " " SHAPE_KEY "%s", shape_names[tool->shape]);
  for (const Column *column = extras; column->name != NULL; column++)
    if (get_value (tool, column) != 0.0)
      g_string_append_printf (values, " %s=%s", column->name, swarf_number_short (get_value (tool, column), 9).text);

  g_autofree char *description = g_strdup (tool->description != NULL ? tool->description : "");
  g_strstrip (g_strdelimit (description, "\r\n", ' '));
  /* A description that looks like extras is shielded by real ones, however empty. */
  gboolean has_extras = values->len > 0 || find_extras (description) != NULL;
  if (*description != '\0' || has_extras)
    g_string_append_printf (text, "; %s%s", description, *description != '\0' ? " " : "");
  if (has_extras)
    g_string_append_printf (text, EXTRAS_MARK "%s}", values->str);
}

char *swarf_tool_to_string (const SwarfTool *tool) {
  GString *text = g_string_new (NULL);
  for (const Column *column = columns; column->name != NULL; column++)
    if (get_value (tool, column) != 0.0 || column->offset == AT (pocket))
      g_string_append_printf (text, "%s%s ", column->name, swarf_number_short (get_value (tool, column), 9).text);
  append_comment (text, tool);
  return g_strchomp (g_string_free (text, FALSE));
}
