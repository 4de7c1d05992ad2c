/* swarf-file-menus.h: the lists of files in the editor's menu: the recent programs, which are remembered, and the
 * files that the program calls. */
#pragma once

#include "ui/control/swarf-document.h"

gboolean swarf_file_menus_add_recent (const char *path, GError **error);
/* Both replace what the menu holds. The items are for "file.open-path" and "edit.show-file". */
void swarf_file_menus_fill_recent (GMenu *menu);
void swarf_file_menus_fill_called (GMenu *menu, SwarfDocument *document, const SwarfProfile *profile);
