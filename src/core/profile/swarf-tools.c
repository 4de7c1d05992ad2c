#include "core/profile/swarf-tools.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/base/swarf-text.h"

#define AT(field) G_STRUCT_OFFSET (SwarfTool, field)
#define AT_AXIS(index) (AT (offset) + (index) * sizeof (double))

typedef struct {
  char letter;
  gboolean is_whole; /* The field is a guint, not a double. */
  gsize offset;
  double min, max;
} Column;

static const Column columns[] = {
  { 'T', TRUE, AT (number), 0, 99999 },
  { 'P', TRUE, AT (pocket), 0, 99999 },
  { 'X', FALSE, AT_AXIS (SWARF_AXIS_X), -1e6, 1e6 },
  { 'Y', FALSE, AT_AXIS (SWARF_AXIS_Y), -1e6, 1e6 },
  { 'Z', FALSE, AT_AXIS (SWARF_AXIS_Z), -1e6, 1e6 },
  { 'A', FALSE, AT_AXIS (SWARF_AXIS_A), -1e6, 1e6 },
  { 'B', FALSE, AT_AXIS (SWARF_AXIS_B), -1e6, 1e6 },
  { 'C', FALSE, AT_AXIS (SWARF_AXIS_C), -1e6, 1e6 },
  { 'D', FALSE, AT (diameter_mm), -1e6, 1e6 }, /* Negative where it holds the wear of a reground tool. */
  { 'I', FALSE, AT (front_angle_deg), -360, 360 },
  { 'J', FALSE, AT (back_angle_deg), -360, 360 },
  { 'Q', TRUE, AT (orientation), 0, 9 },
};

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

static const Column *find_column (char letter) {
  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    if (columns[i].letter == g_ascii_toupper (letter))
      return &columns[i];
  return NULL;
}

/* `seen` has a bit for each column. */
static gboolean parse_word (SwarfTool *tool, const char *word, guint *seen, GError **error) {
  const Column *column = find_column (word[0]);
  double value = 0.0;
  gboolean is_number = g_ascii_isalpha (word[0]) && swarf_number_parse (word + 1, &value);
  if (is_number && value == 0.0 && strchr ("UVW", g_ascii_toupper (word[0])) != NULL)
    return TRUE; /* Tool editors write every axis that LinuxCNC has. */
  if (column == NULL || !is_number)
    return swarf_fail (error, SWARF_ERROR_SETTING,
                       _ ("Cannot read “%s”. Expected a word such as T1, D6.35 or Z-12.5, with a decimal point"), word);
  if (value < column->min || value > column->max || (column->is_whole && value != floor (value)))
    return swarf_fail (
        error, SWARF_ERROR_SETTING,
        column->is_whole ? _ ("%c must be a whole number from %s to %s") : _ ("%c must be from %s to %s"),
        column->letter, swarf_number_short (column->min, 0).text, swarf_number_short (column->max, 0).text);
  guint bit = 1U << (column - columns);
  if (*seen & bit)
    return swarf_fail (error, SWARF_ERROR_SETTING, _ ("%c is given twice"), column->letter);
  *seen |= bit;
  if (column->is_whole)
    G_STRUCT_MEMBER (guint, tool, column->offset) = (guint)value;
  else
    G_STRUCT_MEMBER (double, tool, column->offset) = value;
  return TRUE;
}

static gboolean parse_line (SwarfToolTable *self, char *line, GError **error) {
  SwarfTool tool = { 0 };
  char *comment = strchr (line, ';');
  if (comment != NULL) {
    *comment++ = '\0';
    tool.description = *g_strstrip (comment) != '\0' ? g_intern_string (comment) : NULL;
  }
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

char *swarf_tool_to_string (const SwarfTool *tool) {
  GString *text = g_string_new (NULL);
  for (const Column *column = columns; column < columns + G_N_ELEMENTS (columns); column++) {
    double value = column->is_whole ? G_STRUCT_MEMBER (guint, tool, column->offset)
                                    : G_STRUCT_MEMBER (double, tool, column->offset);
    if (value != 0.0 || column->letter == 'P')
      g_string_append_printf (text, "%c%s ", column->letter, swarf_number_short (value, 9).text);
  }
  if (tool->description != NULL)
    g_string_append_printf (text, "; %s", tool->description);
  return g_strchomp (g_string_free (text, FALSE));
}
