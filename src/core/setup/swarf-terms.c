#include "core/setup/swarf-terms.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/base/swarf-number.h"

GStrv swarf_terms_split (const char *text) {
  g_auto (GStrv) parts = g_strsplit_set (text, " \t\r\n", -1);
  g_autoptr (GStrvBuilder) words = g_strv_builder_new ();
  for (char **part = parts; *part != NULL; part++)
    if (**part != '\0')
      g_strv_builder_add (words, *part);
  return g_strv_builder_end (words);
}

SwarfTerm swarf_term_read (const char *text) {
  const char *equals = strchr (text, '=');
  gsize length = equals != NULL ? (gsize)(equals - text) : g_ascii_isalpha (text[0]) != 0;
  SwarfTerm word = { text, "", text + length + (equals != NULL) };
  if (length < sizeof word.name)
    memcpy (word.name, text, length);
  return word;
}

gboolean swarf_term_is (const SwarfTerm *self, const char *name) {
  return g_ascii_strcasecmp (self->name, name) == 0;
}

int swarf_term_get_axis (const SwarfTerm *self) {
  return strlen (self->name) == 1 ? swarf_axis_from_letter (self->name[0]) : -1;
}

gboolean swarf_term_get_number (const SwarfTerm *self, double *value, GError **error) {
  if (!swarf_number_parse_typed (self->value, value))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” needs a number, as in X12.5 or gauge=10"), self->whole);
  return fabs (*value) <= SWARF_MAX_TYPED_SIZE ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("The number in “%s” is too large"), self->whole);
}

gboolean swarf_terms_read_tool (const char *text, guint min, guint *number, GError **error) {
  g_autofree char *word = g_strstrip (g_strdup (text != NULL ? text : ""));
  guint64 value = 0;
  if (!g_ascii_string_to_unsigned (word + (g_ascii_toupper (word[0]) == 'T'), 10, min, SWARF_MAX_TOOL_NUMBER, &value,
                                   NULL))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no tool number. Give a whole number from %u to %d"), word,
                       min, SWARF_MAX_TOOL_NUMBER);
  *number = (guint)value;
  return TRUE;
}

gboolean swarf_request_set_edit (SwarfRequest *self, SwarfWorkEdit apply, gconstpointer data, gsize size) {
  *self = (SwarfRequest){ SWARF_REQUEST_EDIT_WORK, .edit = { apply, g_memdup2 (data, size) } };
  return TRUE;
}
