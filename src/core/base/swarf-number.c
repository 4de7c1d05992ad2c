#include "core/base/swarf-number.h"

#include <math.h>
#include <string.h>

static const double powers_of_ten[] = { 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12 };

/* Whole-number arithmetic, because printf would take most of the time of flatten and trace. */
SwarfNumberText swarf_number_fixed (double value, guint decimals) {
  SwarfNumberText result = { "" };
  g_return_val_if_fail (decimals < G_N_ELEMENTS (powers_of_ten), result);
  if (!(fabs (value) < 1e18)) {
    g_ascii_formatd (result.text, sizeof result.text, "%g", value);
    return result;
  }
  guint64 whole = (guint64)fabs (value);
  guint64 fraction = (guint64)llrint ((fabs (value) - (double)whole) * powers_of_ten[decimals]);
  if (fraction == (guint64)powers_of_ten[decimals]) {
    fraction = 0;
    whole++;
  }
  char *out = result.text;
  if (value < 0.0 && (whole > 0 || fraction > 0))
    *out++ = '-';
  guint n_whole_digits = 1;
  for (guint64 rest = whole; rest >= 10; rest /= 10)
    n_whole_digits++;
  for (guint i = n_whole_digits; i > 0; i--, whole /= 10)
    out[i - 1] = (char)('0' + whole % 10);
  out += n_whole_digits;
  if (decimals > 0)
    *out = '.';
  for (guint i = decimals; i > 0; i--, fraction /= 10)
    out[i] = (char)('0' + fraction % 10);
  return result;
}

SwarfNumberText swarf_number_short (double value, guint max_decimals) {
  SwarfNumberText result = swarf_number_fixed (value, max_decimals);
  if (max_decimals == 0 || !(fabs (value) < 1e18))
    return result;
  char *last = result.text + strlen (result.text) - 1;
  while (*last == '0')
    *last-- = '\0';
  if (*last == '.')
    *last = '\0';
  return result;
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
