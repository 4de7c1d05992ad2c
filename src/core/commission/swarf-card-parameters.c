#include "core/commission/swarf-card-parameters.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-text.h"

#define MAX_PARAMETERS 1000

static void clear_parameter (gpointer data) {
  SwarfCardParameter *self = data;
  g_free (self->name);
  g_free (self->value);
  g_free (self->meaning);
}

static gboolean add_line (GArray *self, const char *line, GError **error) {
  const char *equals = strchr (line, '=');
  if (equals == NULL || equals == line)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("This is no card parameter, which reads NAME=VALUE"));
  if (self->len == MAX_PARAMETERS)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("No card has more than %d parameters"), MAX_PARAMETERS);
  g_autofree char *name = g_strchomp (g_strndup (line, equals - line));
  if (swarf_card_parameters_find (self, name) != NULL)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The parameter %s is given twice"), name);

  gsize n_value = strcspn (equals + 1, "\t");
  SwarfCardParameter parameter = { g_steal_pointer (&name), g_strstrip (g_strndup (equals + 1, n_value)),
                                   g_strchug (g_strdup (equals + 1 + n_value)) };
  g_array_append_val (self, parameter);
  return TRUE;
}

GArray *swarf_card_parameters_parse (const char *text, const char *file, GError **error) {
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  g_autoptr (GArray) self = g_array_new (FALSE, FALSE, sizeof (SwarfCardParameter));
  g_array_set_clear_func (self, clear_parameter);
  for (guint i = 0; lines[i] != NULL; i++) {
    const char *line = g_strstrip (lines[i]);
    if (line[0] != '\0' && line[0] != '#' && !add_line (self, line, error)) {
      g_prefix_error (error, "%s:%u: ", file, i + 1);
      return NULL;
    }
  }
  return g_steal_pointer (&self);
}

GArray *swarf_card_parameters_load (const char *path, GError **error) {
  g_autofree char *text = swarf_text_load (path, NULL, NULL, error);
  return text != NULL ? swarf_card_parameters_parse (text, path, error) : NULL;
}

gboolean swarf_card_parameters_save (const GArray *self, const char *path, GError **error) {
  g_autoptr (GString) text = g_string_new (NULL);
  for (guint i = 0; i < self->len; i++) {
    const SwarfCardParameter *parameter = &g_array_index (self, SwarfCardParameter, i);
    g_string_append_printf (text, "%s=%s%s%s\n", parameter->name, parameter->value,
                            parameter->meaning[0] != '\0' ? "\t" : "", parameter->meaning);
  }
  return swarf_text_save (path, text->str, &SWARF_TEXT_FORM_PLAIN, error);
}

SwarfCardParameter *swarf_card_parameters_find (const GArray *self, const char *name) {
  for (guint i = 0; i < self->len; i++)
    if (g_ascii_strcasecmp (g_array_index (self, SwarfCardParameter, i).name, name) == 0)
      return &g_array_index (self, SwarfCardParameter, i);
  return NULL;
}

static gboolean read_number (const char *text, double *number) {
  char *end = NULL;
  *number = g_ascii_strtod (text, &end);
  return end != text && *end == '\0';
}

gboolean swarf_card_parameter_has_value (const SwarfCardParameter *self, const char *value) {
  double own = 0.0, other = 0.0;
  return g_str_equal (self->value, value) ||
         (read_number (self->value, &own) && read_number (value, &other) && own == other);
}
