/* swarf-given-stock.h: the stock that the operator gives for a program. It is in work coordinates, so that it goes with
 * the zero, and it is remembered by the program's path. */
#pragma once

#include "core/stock/swarf-blank.h"

/* "X0,Y0,Z0,X1,Y1,Z1" for a box, or on a lathe "DIAMETER,Z0,Z1" for a bar; in mm. Fails with SWARF_ERROR_USAGE. */
gboolean swarf_given_stock_parse (SwarfBlank *blank, const char *text, gboolean is_lathe, GError **error);
/* Moves a blank by `sign` times the origin: 1 from work coordinates to those of the tool's tip, and -1 back. */
SwarfBlank swarf_given_stock_shift (SwarfBlank blank, const SwarfPoint *origin, int sign);

/* That text; empty if none is given. */
char *swarf_given_stock_recall (const char *path);
gboolean swarf_given_stock_remember (const char *path, const char *text, GError **error);
