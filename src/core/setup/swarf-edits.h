/* swarf-edits.h: the operator's changes to offsets, tools and parameters. Each function reads its text, checks it
 * against a snapshot, and makes `request` a SWARF_REQUEST_EDIT_WORK. docs/setting-up.md has the forms of the text. */
#pragma once

#include "core/machine/swarf-status.h"

typedef gboolean SwarfEditReader (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error);

SwarfEditReader swarf_edit_work_system;  /* "G55" */
SwarfEditReader swarf_edit_set_offset;   /* "G55 X10 R30" */
SwarfEditReader swarf_edit_offset_here;  /* "G28" or "G55 XY" */
SwarfEditReader swarf_edit_clear_offset; /* "G92" */

SwarfEditReader swarf_edit_touch;      /* "X0 from=- diameter=6" */
SwarfEditReader swarf_edit_touch_tool; /* "Z0 gauge=10" */

SwarfEditReader swarf_edit_add_tool;          /* "3 D6" */
SwarfEditReader swarf_edit_set_tool;          /* "3 Z-12.5 description=6 mm ball" */
SwarfEditReader swarf_edit_remove_tool;       /* "3" */
SwarfEditReader swarf_edit_tool_in_spindle;   /* "3" */
SwarfEditReader swarf_edit_import_tools;      /* A path. */
SwarfEditReader swarf_edit_import_inch_tools; /* A path. */
void swarf_edit_tool_length (SwarfRequest *request, gboolean is_on);

SwarfEditReader swarf_edit_set_parameter; /* "#4001=2.5" */

/* The tool that is in the spindle by now: in a tool change, the new one. */
guint swarf_status_get_tool_at_hand (const SwarfStatus *status);
