/* swarf-rows.h: what the tables of the set-up pages hold. Each fills a table from begin to end, and returns whether all
 * rows are there. */
#pragma once

#include "ui/setup/swarf-table.h"

gboolean swarf_rows_fill_offsets (SwarfTable *table, const SwarfStatus *status);
/* The watched ones and then a program's own; or else the system's. */
gboolean swarf_rows_fill_parameters (SwarfTable *table, const SwarfStatus *status, const char *const *watched,
                                     gboolean of_system);
/* `section` is "size", "shape", "holder" or "place". */
gboolean swarf_rows_fill_tools (SwarfTable *table, const SwarfStatus *status, const char *section);
