#include "ui/setup/swarf-rows.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "core/setup/swarf-watch.h"

#define MAX_LISTED 100
#define DECIMALS_SHOWN 6
#define DECIMALS_EDITED 12

static SwarfTableCell make_value (SwarfTable *table, SwarfWatch *watch, const char *name) {
  double value = 0.0;
  gboolean is_set = swarf_watch_read (watch, name, &value, NULL);
  return (SwarfTableCell){
    swarf_watch_can_set (watch, name, NULL) ? SWARF_CELL_NUMBER : SWARF_CELL_FIXED,
    is_set ? swarf_table_printf (table, "%s", swarf_number_short (value, DECIMALS_SHOWN).text) : _ ("Not set"),
    .hint = swarf_table_printf (table, _ ("Value of %s"), name),
    .action = "machine.set-parameter",
    .argument = swarf_table_printf (table, "%s=", name),
    .value = is_set ? swarf_table_printf (table, "%s", swarf_number_short (value, DECIMALS_EDITED).text) : "",
    .css_class = is_set ? NULL : "faint",
  };
}

static void add_row (SwarfTable *table, SwarfWatch *watch, const char *name, gboolean is_watched) {
  if (!swarf_table_add_row (table))
    return;
  SwarfTableCell value = make_value (table, watch, name);
  swarf_table_add_cell (
      table, &(SwarfTableCell){ SWARF_CELL_BUTTON, NULL, is_watched ? "starred-symbolic" : "non-starred-symbolic",
                                swarf_table_printf (table, is_watched ? _ ("Stop watching %s") : _ ("Watch %s"), name),
                                is_watched ? "offsets.unwatch" : "offsets.watch", name,
                                .css_class = is_watched ? "on" : NULL });
  swarf_table_add_cell (table, &(SwarfTableCell){ SWARF_CELL_FIXED, name });
  swarf_table_add_cell (table, &value);
  swarf_table_add_cell (table,
                        &(SwarfTableCell){ SWARF_CELL_FIXED, value.kind == SWARF_CELL_FIXED ? _ ("Read-only") : NULL,
                                           .css_class = "faint" });
}

gboolean swarf_rows_fill_parameters (SwarfTable *table, const SwarfStatus *status, const char *const *watched,
                                     gboolean of_system) {
  const SwarfTableColumn columns[] = {
    { "", SWARF_TABLE_ICON_PX },
    { of_system ? _ ("System parameter") : _ ("Parameter"), 220, TRUE, 0.0F },
    { _ ("Value"), 200, FALSE, 1.0F },
    { "", 110, FALSE, 0.5F },
  };
  g_autoptr (SwarfWatch) watch = swarf_watch_new (status);
  guint n_left_out = 0;
  g_auto (GStrv) listed =
      of_system ? swarf_watch_list_system () : swarf_watch_list_own (watch, MAX_LISTED, &n_left_out);
  swarf_table_begin (table, status, columns, G_N_ELEMENTS (columns));
  for (const char *const *name = watched; !of_system && *name != NULL; name++)
    add_row (table, watch, *name, TRUE);
  for (char **name = listed; *name != NULL; name++)
    if (of_system || !g_strv_contains (watched, *name))
      add_row (table, watch, *name, g_strv_contains (watched, *name));
  const char *note = NULL;
  if (n_left_out > 0)
    note = swarf_table_printf (table,
                               g_dngettext (GETTEXT_PACKAGE, "%u more is set. Watch it to see it.",
                                            "%u more are set. Watch one to see it.", n_left_out),
                               n_left_out);
  else if (listed[0] == NULL && watched[0] == NULL)
    note = _ ("Parameters appear here as a program sets them. Watch keeps any one at the top, where it can be set.");
  return swarf_table_end (table, note);
}
