/* swarf-tool-file.h: a tool table as a file of its own, such as LinuxCNC's tool.tbl. */
#pragma once

#include "core/profile/swarf-tools.h"

/* The file does not say its units: `inch_axes` is 0 for millimetres, or else has a bit for each linear axis. A file
 * with no tools is an error. */
gboolean swarf_tool_file_read (SwarfToolTable *table, const char *path, guint inch_axes, GError **error);
/* In millimetres. It replaces another tool table, but no other kind of file. */
gboolean swarf_tool_file_write (const SwarfToolTable *table, const char *path, GError **error);
