/* swarf-number.h: numbers to text and back, the same in every locale. */
#pragma once

#include <glib.h>

typedef struct {
  char text[40];
} SwarfNumberText;

/* With exactly that many decimals (at most 12), never as "-0". Use as `swarf_number_fixed (x, 3).text`, within one
 * expression. */
SwarfNumberText swarf_number_fixed (double value, guint decimals);
/* The same without trailing zeros: "12.5", "3". */
SwarfNumberText swarf_number_short (double value, guint max_decimals);
void swarf_number_append_short (GString *text, double value, guint max_decimals);
/* Reads a whole string as one finite decimal number with a point. Blanks may surround it. */
gboolean swarf_number_parse (const char *text, double *value);
/* The same for what an operator types, where a decimal comma is as good as a point. */
gboolean swarf_number_parse_typed (const char *text, double *value);
