#include "core/gcode/swarf-message.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-keyword.h"

#define MAX_DECIMALS 6
#define AS_NEEDED (-1)

static void append_value (GString *text, double value, int n_decimals) {
  g_string_append (text, n_decimals == AS_NEEDED ? swarf_number_short (value, MAX_DECIMALS).text
                                                 : swarf_number_fixed (value, (guint)n_decimals).text);
}

/* In "%t" and a tool's number, both stand for its description. */
static void append_with_tools (GString *message, const SwarfToolTable *tools, const char *text) {
  for (const char *mark; (mark = strstr (text, "%t")) != NULL;) {
    char *end = (char *)mark + strlen ("%t");
    const SwarfTool *tool = NULL;
    if (swarf_is_digit (*end))
      tool = swarf_tool_table_find (tools, (guint)MIN (g_ascii_strtoull (end, NULL, 10), G_MAXUINT));
    end += strspn (end, "0123456789");
    gboolean is_described = tool != NULL && tool->description != NULL;
    g_string_append_len (message, text, (is_described ? mark : end) - text);
    if (is_described)
      g_string_append (message, tool->description);
    text = end;
  }
  g_string_append (message, text);
}

static gboolean read_message_part (SwarfScanner *self, GString *text) {
  if (*self->at == '"') {
    g_autofree char *part = swarf_scanner_read_string (self, "");
    if (part != NULL)
      g_string_append (text, part);
    return part != NULL;
  }
  if (*self->at == '#' || *self->at == '[' || swarf_is_function (self->at)) {
    double value = 0.0;
    if (!swarf_scanner_read_argument (self, "#", &value))
      return FALSE;
    append_value (text, value, AS_NEEDED);
    return TRUE;
  }
  /* Words without quotes can do no harm, so they are shown as they are. */
  gsize length = 1 + strcspn (self->at + 1, "\"#[(;\n");
  g_string_append_len (text, self->at, (gssize)length);
  self->at += length;
  return TRUE;
}

char *swarf_scanner_read_message (SwarfScanner *self) {
  g_autoptr (GString) text = g_string_new (NULL);
  while (!swarf_scanner_is_at_end (self))
    if (!read_message_part (self, text))
      return NULL;
  GString *message = g_string_new (NULL);
  append_with_tools (message, &self->context->work->tools, text->str);
  return g_string_free (message, FALSE);
}

/* "%d", "%f" or "%.3f" sets how the values after it are shown. Returns its length, or 0 if none stands at `at`. */
static gsize read_format (const char *at, int *n_decimals) {
  if (at[0] == '%' && (at[1] == 'd' || at[1] == 'f')) {
    *n_decimals = at[1] == 'd' ? 0 : 4;
    return strlen ("%d");
  }
  if (at[0] == '%' && at[1] == '.' && swarf_is_digit (at[2]) && at[3] == 'f') {
    *n_decimals = at[2] - '0';
    return strlen ("%.3f");
  }
  return 0;
}

/* Returns the length of the "#12" or "#<name>" at `at`, or 0 if none stands there or it has no value. */
static gsize read_plain_parameter (SwarfContext *context, const char *at, double *value) {
  if (at[0] != '#')
    return 0;
  if (at[1] == '<') {
    char name[SWARF_NAME_SIZE];
    gboolean is_set = swarf_scanner_read_name (&(SwarfScanner){ at + 1 }, name) &&
                      swarf_context_get_named (context, name, value, NULL);
    return is_set ? strcspn (at, ">") + 1 : 0;
  }
  guint64 number = swarf_is_digit (at[1]) ? g_ascii_strtoull (at + 1, NULL, 10) : 0;
  if (number < 1 || number > SWARF_LAST_PARAMETER)
    return 0;
  *value = swarf_context_get_numbered (context, (guint)number);
  return 1 + strspn (at + 1, "0123456789");
}

char *swarf_context_fill_in (SwarfContext *context, const char *at) {
  GString *text = g_string_new (NULL);
  int n_decimals = AS_NEEDED;
  for (gsize length; *at != '\0'; at += MAX (length, 1)) {
    double value = 0.0;
    length = read_plain_parameter (context, at, &value);
    if (length > 0)
      append_value (text, value, n_decimals);
    else
      length = read_format (at, &n_decimals);
    if (length == 0)
      g_string_append_c (text, *at);
  }
  return g_string_free (text, FALSE);
}

static gboolean stop_with (const char *text, GError **error) {
  return swarf_fail (error, SWARF_ERROR_PROGRAM, "%s", *text != '\0' ? text : _ ("The program stopped itself"));
}

gboolean swarf_context_run_remark (SwarfContext *self, const SwarfRemark *remark, GError **error) {
  if (remark->kind == SWARF_REMARK_DEBUG && self->hides_debug_remarks)
    return TRUE;
  g_autofree char *written = g_strchomp (g_strndup (remark->text, remark->length));
  if (remark->kind == SWARF_REMARK_LOG)
    return swarf_context_run_log_comment (self, written, error);
  g_autofree char *text =
      remark->kind == SWARF_REMARK_MESSAGE ? g_steal_pointer (&written) : swarf_context_fill_in (self, written);
  if (remark->kind == SWARF_REMARK_ABORT)
    return stop_with (text, error);
  swarf_context_queue_message (self, SWARF_SEVERITY_INFO, "%s", text);
  return TRUE;
}

/* Eding's manual swaps WarnMsg and ErrMsg where it defines them. Its examples, and real macros, use them this way. */
static gboolean run_message (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                             GError **error) {
  g_autofree char *text = swarf_scanner_read_message (arguments);
  if (text == NULL)
    return FALSE;
  if (keyword->value == SWARF_SEVERITY_ERROR)
    return stop_with (text, error);
  swarf_context_queue_message (context, keyword->value, "%s", text);
  if (keyword->value == SWARF_SEVERITY_WARNING)
    swarf_context_queue (context, SWARF_OP_PAUSE);
  return TRUE;
}

const SwarfKeyword swarf_message_keywords[] = {
  { "Msg", run_message, SWARF_SEVERITY_INFO },
  { "WarnMsg", run_message, SWARF_SEVERITY_WARNING },
  { "ErrMsg", run_message, SWARF_SEVERITY_ERROR },
  { 0 },
};
