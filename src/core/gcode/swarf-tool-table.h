/* swarf-tool-table.h: how a program changes the tool table and the tool in the spindle. */
#pragma once

#include "core/gcode/swarf-context.h"

#define SWARF_NO_TOOL 0

/* A copy of a tool, or one of no size if the table lacks it. */
SwarfTool swarf_context_get_tool (const SwarfContext *context, guint number);
/* Both also bring up to date an offset that follows the tool in the spindle. */
gboolean swarf_context_store_tool (SwarfContext *context, const SwarfTool *tool, GError **error);
void swarf_context_fit_tool (SwarfContext *context, guint number);

/* G10 L1, L10 and L11. */
gboolean swarf_context_set_tool (SwarfContext *context, GError **error);
gboolean swarf_context_touch_off_tool (SwarfContext *context, GError **error);
gboolean swarf_context_touch_off_tool_on_fixture (SwarfContext *context, GError **error);
/* Before a tool is fitted: if the table lacks it, this warns, or fails where its length is needed. */
gboolean swarf_context_check_new_tool (SwarfContext *context, guint number, GError **error);
