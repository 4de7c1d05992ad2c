/* The tool table, the tool in the spindle, and whether its length is applied. */
#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-text.h"
#include "core/profile/swarf-applied-offset.h"
#include "core/profile/swarf-roles.h"
#include "core/setup/swarf-terms.h"
#include "core/setup/swarf-tool-file.h"

/* It takes the rest of the text. */
#define DESCRIPTION_KEY "description="

/* ---- Words ---- */

static gboolean set_field (SwarfTool *tool, const char *text, GError **error) {
  SwarfTerm word = swarf_term_read (text);
  double value = 0.0;
  if (swarf_term_is (&word, "T"))
    return swarf_terms_read_tool (word.value, 1, &tool->number, error);
  if (swarf_term_is (&word, "shape"))
    return swarf_tool_shape_from_string (word.value, &tool->shape) ||
           swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no shape. Choose flat, ball, bull or cone"), word.value);
  g_autoptr (GError) cause = NULL;
  return swarf_term_get_number (&word, &value, error) && (swarf_tool_set_value (tool, word.name, value, &cause) ||
                                                          swarf_fail (error, SWARF_ERROR_USAGE, "%s", cause->message));
}

/* "3 D6 description=…": `tool` becomes that row of the table, or a new one, with the words applied. */
static gboolean read_row (const SwarfToolTable *table, const char *text, guint *number, SwarfTool *tool,
                          GError **error) {
  const char *key = strstr (text, DESCRIPTION_KEY);
  g_autofree char *head = key != NULL ? g_strndup (text, key - text) : g_strdup (text);
  g_auto (GStrv) words = swarf_terms_split (head);
  if (!swarf_terms_read_tool (words[0], 1, number, error))
    return FALSE;
  const SwarfTool *row = swarf_tool_table_find (table, *number);
  *tool = row != NULL ? *row : (SwarfTool){ .number = *number, .pocket = *number };
  for (char **word = words + 1; *word != NULL; word++)
    if (!set_field (tool, *word, error))
      return FALSE;
  if (key != NULL) {
    g_autofree char *description = g_strstrip (g_strdelimit (g_strdup (key + strlen (DESCRIPTION_KEY)), "\r\n", ' '));
    tool->description = description[0] != '\0' ? swarf_text_intern (description) : NULL;
  }
  return TRUE;
}

/* ---- Applying ---- */

static gboolean refuse_taken (guint number, GError **error) {
  return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The table already has a tool %u"), number);
}

static gboolean check_listed (const SwarfWorkState *work, guint number, GError **error) {
  return swarf_tool_table_find (&work->tools, number) != NULL ||
         swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Tool %u is not in the tool table"), number);
}

static gboolean put_row (SwarfWorkState *work, const char *text, gboolean is_new, GError **error) {
  g_autofree SwarfWorkState *before = g_memdup2 (work, sizeof *work);
  guint number = 0;
  SwarfTool tool = { 0 };
  if (!read_row (&work->tools, text, &number, &tool, error) || (!is_new && !check_listed (work, number, error)))
    return FALSE;
  if ((is_new || tool.number != number) && swarf_tool_table_find (&work->tools, tool.number) != NULL)
    return refuse_taken (tool.number, error);
  SwarfTool *row = swarf_tool_table_ensure (&work->tools, is_new ? tool.number : number);
  if (row == NULL)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The table holds at most %d tools"), SWARF_MAX_TOOLS);
  *row = tool;
  if (!is_new && work->tool_in_spindle == number)
    work->tool_in_spindle = tool.number;
  swarf_tool_table_sort (&work->tools);
  return swarf_work_state_follow_tools (work, before, error);
}

static gboolean add_row (SwarfWorkState *work, const SwarfPoint *position, gconstpointer text, GError **error) {
  return put_row (work, text, TRUE, error);
}

static gboolean change_row (SwarfWorkState *work, const SwarfPoint *position, gconstpointer text, GError **error) {
  return put_row (work, text, FALSE, error);
}

static gboolean remove_row (SwarfWorkState *work, const SwarfPoint *position, gconstpointer data, GError **error) {
  g_autofree SwarfWorkState *before = g_memdup2 (work, sizeof *work);
  guint number = *(const guint *)data;
  if (!check_listed (work, number, error))
    return FALSE;
  if (number == work->tool_in_spindle)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Tool %u is in the spindle, so it cannot be removed"), number);
  swarf_tool_table_remove (&work->tools, number);
  return swarf_work_state_follow_tools (work, before, error);
}

static gboolean name_tool (SwarfWorkState *work, const SwarfPoint *position, gconstpointer data, GError **error) {
  g_autofree SwarfWorkState *before = g_memdup2 (work, sizeof *work);
  work->tool_in_spindle = *(const guint *)data;
  return swarf_work_state_follow_tools (work, before, error);
}

static gboolean replace_table (SwarfWorkState *work, const SwarfPoint *position, gconstpointer table, GError **error) {
  g_autofree SwarfWorkState *before = g_memdup2 (work, sizeof *work);
  work->tools = *(const SwarfToolTable *)table;
  return swarf_work_state_follow_tools (work, before, error);
}

static gboolean switch_length (SwarfWorkState *work, const SwarfPoint *position, gconstpointer is_on, GError **error) {
  if (*(const gboolean *)is_on) {
    swarf_work_state_apply_own_offset (work);
    return work->tool_in_spindle == 0 || check_listed (work, work->tool_in_spindle, error);
  }
  work->tool_offset = (SwarfPoint){ 0 };
  work->tool_offset_is_on = work->offset_is_of_spindle = FALSE;
  return TRUE;
}

/* ---- Reading ---- */

/* The machine reads the text again, so that the words apply to the row as it is by then. */
static gboolean send_row (SwarfRequest *request, const SwarfStatus *status, const char *text, SwarfWorkEdit apply,
                          GError **error) {
  guint number = 0;
  SwarfTool tool;
  return read_row (&status->work->tools, text, &number, &tool, error) &&
         swarf_request_set_edit (request, apply, text, strlen (text) + 1);
}

gboolean swarf_edit_add_tool (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error) {
  return send_row (request, status, text, add_row, error);
}

gboolean swarf_edit_set_tool (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error) {
  return send_row (request, status, text, change_row, error);
}

gboolean swarf_edit_remove_tool (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error) {
  guint number = 0;
  return swarf_terms_read_tool (text, 1, &number, error) &&
         swarf_request_set_edit (request, remove_row, &number, sizeof number);
}

gboolean swarf_edit_tool_in_spindle (SwarfRequest *request, const SwarfStatus *status, const char *text,
                                     GError **error) {
  guint number = 0;
  return swarf_terms_read_tool (text, 0, &number, error) &&
         swarf_request_set_edit (request, name_tool, &number, sizeof number);
}

static gboolean import (SwarfRequest *request, const char *path, guint inch_axes, GError **error) {
  g_autofree SwarfToolTable *table = g_new0 (SwarfToolTable, 1);
  return swarf_tool_file_read (table, path, inch_axes, error) &&
         swarf_request_set_edit (request, replace_table, table, sizeof *table);
}

gboolean swarf_edit_import_tools (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error) {
  return import (request, text, 0, error);
}

gboolean swarf_edit_import_inch_tools (SwarfRequest *request, const SwarfStatus *status, const char *text,
                                       GError **error) {
  return import (request, text, swarf_roles_get_linear_axes (status->profile), error);
}

void swarf_edit_tool_length (SwarfRequest *request, gboolean is_on) {
  swarf_request_set_edit (request, switch_length, &is_on, sizeof is_on);
}
