/* DlgMsg: a message for the operator, with fields that fill parameters. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-keyword.h"

#define CHOICE_PARAMETER 5398
#define DECIMALS 6

typedef struct {
  SwarfQuestion *question;
  GString *message;
  GString *label; /* The text since the last field. */
  GPtrArray *labels;
} Dialog;

static gboolean read_field (Dialog *self, SwarfScanner *arguments) {
  guint index = self->labels->len;
  if (index == SWARF_MAX_DIALOG_FIELDS)
    return swarf_fail (arguments->error, SWARF_ERROR_PROGRAM, _ ("A dialog can have at most %d fields"),
                       SWARF_MAX_DIALOG_FIELDS);
  guint *number = &self->question->parameters[index];
  if (!swarf_scanner_read_whole (arguments, "DlgMsg", 1, SWARF_LAST_PARAMETER, number))
    return FALSE;
  self->question->values[index] = swarf_context_get_numbered (arguments->context, *number);
  g_ptr_array_add (self->labels,
                   self->label->len > 0 ? g_strstrip (g_strdup (self->label->str)) : g_strdup_printf ("#%u", *number));
  g_string_truncate (self->label, 0);
  return TRUE;
}

/* Macros also put values, and several texts in a row, where the manual has one label. All of that is shown. */
static gboolean read_item (Dialog *self, SwarfScanner *arguments) {
  char first = *arguments->at;
  gboolean follows_message = self->label->len == 0 && self->labels->len == 0;
  if (swarf_is_digit (first) || (first == '[' && self->label->len > 0))
    return read_field (self, arguments);
  if (first == '#' || first == '[') {
    double value = 0.0;
    if (!swarf_scanner_read_argument (arguments, "DlgMsg", &value))
      return FALSE;
    g_string_append (follows_message ? self->message : self->label, swarf_number_short (value, DECIMALS).text);
    return TRUE;
  }
  g_autofree char *text = swarf_scanner_read_string (arguments, "DlgMsg");
  if (text != NULL)
    g_string_append_printf (self->label, "%s%s", self->label->len > 0 && *text != ' ' ? " " : "", text);
  return text != NULL;
}

static gboolean run_dialog (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                            GError **error) {
  g_autofree char *opening = swarf_scanner_read_string (arguments, keyword->name);
  if (opening == NULL)
    return FALSE;
  g_autoptr (GString) message = g_string_new (opening);
  g_autoptr (GString) label = g_string_new (NULL);
  g_autoptr (GPtrArray) labels = g_ptr_array_new_with_free_func (g_free);
  Dialog self = { swarf_context_ask (context, SWARF_QUESTION_DIALOG, error), message, label, labels };
  if (self.question == NULL)
    return FALSE;
  while (!swarf_scanner_is_at_end (arguments))
    if (!read_item (&self, arguments))
      return FALSE;
  self.question->text = g_strconcat (message->str, label->len > 0 && *label->str != ' ' ? " " : "", label->str, NULL);
  g_ptr_array_add (labels, NULL);
  self.question->words = (GStrv)g_ptr_array_steal (labels, NULL);
  return TRUE;
}

/* Only what the operator has changed is set, so a field may show a parameter that cannot be. */
gboolean swarf_take_dialog_answer (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer,
                                   GError **error) {
  const SwarfQuestion *question = op->question;
  gboolean is_ok = answer->reply == SWARF_REPLY_YES;
  for (guint i = 0; is_ok && question->words[i] != NULL; i++)
    if (answer->values[i] != question->values[i] &&
        !swarf_context_set_numbered (context, question->parameters[i], answer->values[i], error))
      return FALSE;
  return swarf_context_set_numbered (context, CHOICE_PARAMETER, is_ok ? 1.0 : -1.0, error);
}

const SwarfKeyword swarf_dialog_keywords[] = {
  { "DlgMsg", run_dialog },
  { 0 },
};
