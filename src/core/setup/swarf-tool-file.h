/* swarf-tool-file.h: a tool table as a file of its own, such as LinuxCNC's tool.tbl. */
#pragma once

#include "core/profile/swarf-tools.h"

/* The file does not say its units. One with no tools is an error. */
gboolean swarf_tool_file_read (SwarfToolTable *table, const char *path, gboolean is_in_inches, GError **error);
/* In millimetres. It replaces another tool table, but no other kind of file. */
gboolean swarf_tool_file_write (const SwarfToolTable *table, const char *path, GError **error);
