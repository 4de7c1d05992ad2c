#include "core/machine/swarf-reply.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"

#define DECIMALS 6

SwarfNumberText swarf_reply_format_value (double value) {
  return swarf_number_short (value, DECIMALS);
}

SwarfRequest swarf_reply_make (const SwarfStatus *status) {
  SwarfRequest request = { SWARF_REQUEST_REPLY, .reply = { status->n_dialogs, TRUE } };
  memcpy (request.reply.values, status->dialog->values, sizeof request.reply.values);
  return request;
}

gboolean swarf_reply_set_field (SwarfRequest *self, const SwarfQuestion *dialog, guint index, const char *text,
                                GError **error) {
  if (g_str_equal (text, swarf_reply_format_value (dialog->values[index]).text) ||
      swarf_number_parse_typed (text, &self->reply.values[index]))
    return TRUE;
  return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” needs a number, not “%s”"), dialog->words[index], text);
}

static gboolean parse_change (SwarfRequest *self, const SwarfQuestion *dialog, const char *text, GError **error) {
  g_auto (GStrv) sides = g_strsplit (text, "=", 2);
  guint n_fields = swarf_question_count_words (dialog);
  guint64 field = 0;
  if (sides[1] == NULL || !g_ascii_string_to_unsigned (sides[0], 10, 1, MAX (n_fields, 1), &field, NULL) ||
      field > n_fields)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” names none of the %u fields. Give a change as 1=12.5"), text,
                       n_fields);
  return swarf_reply_set_field (self, dialog, (guint)field - 1, sides[1], error);
}

gboolean swarf_reply_parse (SwarfRequest *self, const SwarfStatus *status, const char *text, GError **error) {
  g_auto (GStrv) words = g_strsplit (text, " ", -1);
  *self = swarf_reply_make (status);
  self->reply.is_ok = g_strcmp0 (words[0], "ok") == 0;
  if (!self->reply.is_ok)
    return g_str_equal (text, "cancel") ||
           swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give “ok”, with any changes, or “cancel”, not “%s”"), text);
  for (char **word = words + 1; *word != NULL; word++)
    if (**word != '\0' && !parse_change (self, status->dialog, *word, error))
      return FALSE;
  return TRUE;
}

gboolean swarf_reply_may_be_assumed (const SwarfStatus *status) {
  return status->pause != SWARF_PAUSE_HOLD && !status->safety.door_is_open;
}
