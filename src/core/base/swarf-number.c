#include "core/base/swarf-number.h"

#include <math.h>
#include <string.h>

static const double powers_of_ten[] = { 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12 };

static char *write_digits (char *out, guint64 number, guint n_digits) {
  for (guint i = n_digits; i > 0; i--, number /= 10)
    out[i - 1] = (char)('0' + number % 10);
  return out + n_digits;
}

/* Whole-number arithmetic, because printf would take most of the time of flatten and trace. Returns the end. */
static char *write_number (char *out, double value, guint decimals, gboolean keeps_zeros) {
  if (!(fabs (value) < 1e18))
    return out + strlen (g_ascii_formatd (out, sizeof (SwarfNumberText), "%g", value));
  gint64 whole = (gint64)fabs (value);
  gint64 fraction = llrint ((fabs (value) - (double)whole) * powers_of_ten[decimals]);
  if ((double)fraction == powers_of_ten[decimals]) {
    fraction = 0;
    whole++;
  }
  if (value < 0.0 && (whole > 0 || fraction > 0))
    *out++ = '-';
  guint n_whole_digits = 1;
  for (gint64 rest = whole; rest >= 10; rest /= 10)
    n_whole_digits++;
  out = write_digits (out, whole, n_whole_digits);
  if (decimals == 0 || (fraction == 0 && !keeps_zeros))
    return out;
  for (; !keeps_zeros && fraction % 10 == 0; fraction /= 10)
    decimals--;
  *out++ = '.';
  return write_digits (out, fraction, decimals);
}

SwarfNumberText swarf_number_fixed (double value, guint decimals) {
  SwarfNumberText result = { "" };
  g_return_val_if_fail (decimals < G_N_ELEMENTS (powers_of_ten), result);
  write_number (result.text, value, decimals, TRUE);
  return result;
}

SwarfNumberText swarf_number_short (double value, guint max_decimals) {
  SwarfNumberText result = { "" };
  g_return_val_if_fail (max_decimals < G_N_ELEMENTS (powers_of_ten), result);
  write_number (result.text, value, max_decimals, FALSE);
  return result;
}

void swarf_number_append_short (GString *text, double value, guint max_decimals) {
  g_return_if_fail (max_decimals < G_N_ELEMENTS (powers_of_ten));
  gsize length = text->len;
  if (text->allocated_len <= length + sizeof (SwarfNumberText))
    g_string_set_size (text, length + sizeof (SwarfNumberText));
  text->len = write_number (text->str + length, value, max_decimals, FALSE) - text->str;
  text->str[text->len] = '\0';
}

gboolean swarf_number_parse (const char *text, double *value) {
  /* strtod would also take hexadecimal, "inf" and "nan". */
  if (text[strspn (text, "0123456789+-.eE \t")] != '\0')
    return FALSE;
  char *end = NULL;
  double number = g_ascii_strtod (text, &end);
  if (end == text || end[strspn (end, " \t")] != '\0' || !isfinite (number))
    return FALSE;
  *value = number;
  return TRUE;
}

gboolean swarf_number_parse_typed (const char *text, double *value) {
  g_autofree char *with_point = g_strdelimit (g_strdup (text), ",", '.');
  return swarf_number_parse (with_point, value);
}
