/* swarf-card-parameters.h: a card's own parameters as text: NAME=VALUE on each line, then perhaps a tab and a meaning.
 * Cards answer in this form, and it is that of the files in which they are kept. */
#pragma once

#include <glib.h>

typedef struct {
  char *name, *value, *meaning; /* None is NULL. */
} SwarfCardParameter;

/* SwarfCardParameter, in order. Empty lines and those that start with # are skipped. `file` names the text in errors.
 */
GArray *swarf_card_parameters_parse (const char *text, const char *file, GError **error);
GArray *swarf_card_parameters_load (const char *path, GError **error);
gboolean swarf_card_parameters_save (const GArray *self, const char *path, GError **error);
/* NULL if there is none of that name. */
SwarfCardParameter *swarf_card_parameters_find (const GArray *self, const char *name);
/* As numbers if both are, so that 80 is 80.000; otherwise as text. */
gboolean swarf_card_parameter_has_value (const SwarfCardParameter *self, const char *value);
