/* swarf-setup-actions.c: offsets, tools and parameters. */
#include "ui/actions/swarf-action.h"

#include <glib/gi18n-lib.h>

#include "core/setup/swarf-edits.h"
#include "core/setup/swarf-tool-file.h"

static gboolean fill_tool_length (const SwarfActionScope *scope, const char *text, SwarfRequest *request,
                                  GError **error) {
  gboolean is_on = FALSE;
  if (!swarf_action_read_switch (text, &is_on, error))
    return FALSE;
  swarf_edit_tool_length (request, is_on);
  return TRUE;
}

static gboolean export_tools (const SwarfActionScope *scope, const char *path, GError **error) {
  if (!swarf_tool_file_write (&swarf_station_get_status (scope->station)->work->tools, path, error))
    return FALSE;
  swarf_station_say (scope->station, SWARF_SEVERITY_INFO, _ ("The tools are written to %s"), path);
  return TRUE;
}

/* Those that use the position go by the rule for touching off, as it may be stale in an alarm. */
const SwarfAction swarf_setup_actions[] = {
  { "work-system", SWARF_REQUEST_EDIT_WORK, TRUE, .read = swarf_edit_work_system },
  { "set-offset", SWARF_REQUEST_EDIT_WORK, TRUE, .read = swarf_edit_set_offset },
  { "offset-here", SWARF_REQUEST_TOUCH_OFF, TRUE, .read = swarf_edit_offset_here },
  { "clear-offset", SWARF_REQUEST_EDIT_WORK, TRUE, .read = swarf_edit_clear_offset },
  { "touch", SWARF_REQUEST_TOUCH_OFF, TRUE, .read = swarf_edit_touch },
  { "touch-tool", SWARF_REQUEST_TOUCH_OFF, TRUE, .read = swarf_edit_touch_tool },
  { "add-tool", SWARF_REQUEST_EDIT_WORK, TRUE, .read = swarf_edit_add_tool },
  { "set-tool", SWARF_REQUEST_EDIT_WORK, TRUE, .read = swarf_edit_set_tool },
  { "remove-tool", SWARF_REQUEST_EDIT_WORK, TRUE, .read = swarf_edit_remove_tool },
  { "tool-in-spindle", SWARF_REQUEST_EDIT_WORK, TRUE, .read = swarf_edit_tool_in_spindle },
  { "tool-length", SWARF_REQUEST_EDIT_WORK, TRUE, fill_tool_length },
  { "import-tools", SWARF_REQUEST_EDIT_WORK, TRUE, .read = swarf_edit_import_tools },
  { "import-inch-tools", SWARF_REQUEST_EDIT_WORK, TRUE, .read = swarf_edit_import_inch_tools },
  { "export-tools", SWARF_REQUEST_EDIT_WORK, TRUE, .perform = export_tools },
  { "set-parameter", SWARF_REQUEST_EDIT_WORK, TRUE, .read = swarf_edit_set_parameter },
  { "undo-setup", SWARF_REQUEST_UNDO },
  { NULL },
};
