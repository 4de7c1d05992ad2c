/* swarf-table.h: a table of finger-sized cells. Its owner fills it anew, from begin to end, whenever it likes; the
 * widgets are kept, and change only where the cells have. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"
#include "ui/setup/swarf-table-cell.h"

#define SWARF_TYPE_TABLE (swarf_table_get_type ())
G_DECLARE_FINAL_TYPE (SwarfTable, swarf_table, SWARF, TABLE, AdwBin)

#define SWARF_TABLE_ICON_PX 44

typedef struct {
  const char *title; /* Interned or static. */
  int width_px;
  gboolean grows;
  float xalign;
} SwarfTableColumn;

void swarf_table_begin (SwarfTable *self, const SwarfStatus *status, const SwarfTableColumn *columns, guint n_columns);
/* Rows are made a few at a time, as they come near the view, so that the window stays live. FALSE: skip this one. */
gboolean swarf_table_add_row (SwarfTable *self);
/* One for each column. */
void swarf_table_add_cell (SwarfTable *self, const SwarfTableCell *cell);
/* `note` stands under the rows, and may be NULL. Returns whether all rows are there. */
gboolean swarf_table_end (SwarfTable *self, const char *note);

/* Text that lasts until the end of the filling. */
const char *swarf_table_printf (SwarfTable *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* A cell for an angle or a count: rounded to show, with more digits to edit, and faint if it is 0. */
SwarfTableCell swarf_table_make_number (SwarfTable *self, const SwarfProfile *profile, double value);
/* The same for a length, in the units on show. */
SwarfTableCell swarf_table_make_length (SwarfTable *self, const SwarfProfile *profile, double length_mm);
/* The title of a column of lengths, which gets the inch sign if they are shown so. Interned. */
const char *swarf_table_title_lengths (const SwarfProfile *profile, const char *title);
/* Asks for a value as a cell would, beside a widget outside the table. */
void swarf_table_ask (SwarfTable *self, GtkWidget *anchor, const SwarfTableCell *cell);
