#include "ui/simulation/swarf-given-stock.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "ui/control/swarf-preferences.h"

#define N_BOX_NUMBERS 6
#define N_BAR_NUMBERS 3

gboolean swarf_given_stock_parse (SwarfBlank *blank, const char *text, gboolean is_lathe, GError **error) {
  g_auto (GStrv) words = g_strsplit (text, ",", N_BOX_NUMBERS + 1);
  guint n_numbers = is_lathe ? N_BAR_NUMBERS : N_BOX_NUMBERS;
  double n[N_BOX_NUMBERS] = { 0 };
  gboolean is_read = g_strv_length (words) == n_numbers;
  for (guint i = 0; is_read && i < n_numbers; i++)
    is_read = swarf_number_parse (words[i], &n[i]);
  if (!is_read)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give the stock as %s in mm, or “auto”, not “%s”"),
                       is_lathe ? "DIAMETER,Z0,Z1" : "X0,Y0,Z0,X1,Y1,Z1", text);
  if (is_lathe && n[0] <= 0.0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The bar’s diameter must be above 0"));
  double radius_mm = n[0] / 2.0;
  SwarfBlank box = { SWARF_BLANK_BOX, SWARF_BLANK_FROM_OPERATOR, { n[0], n[1], n[2] }, { n[3], n[4], n[5] } };
  SwarfBlank bar = {
    SWARF_BLANK_BAR, SWARF_BLANK_FROM_OPERATOR, { -radius_mm, -radius_mm, n[1] }, { radius_mm, radius_mm, n[2] }
  };
  *blank = is_lathe ? bar : box;
  return swarf_blank_validate (blank, error);
}

SwarfBlank swarf_given_stock_shift (SwarfBlank blank, const SwarfPoint *origin, int sign) {
  for (int i = 0; i < 3; i++) {
    blank.min_mm[i] += sign * origin->axis[i];
    blank.max_mm[i] += sign * origin->axis[i];
  }
  return blank;
}

/* A path may hold what a key cannot. */
static char *dup_key (const char *path) {
  g_autofree char *sum = g_compute_checksum_for_string (G_CHECKSUM_SHA1, path, -1);
  return g_strconcat ("stock-", sum, NULL);
}

char *swarf_given_stock_recall (const char *path) {
  g_autofree char *key = dup_key (path);
  return swarf_preferences_dup (key);
}

gboolean swarf_given_stock_remember (const char *path, const char *text, GError **error) {
  g_autofree char *key = dup_key (path);
  return swarf_preferences_set (key, text, error);
}
