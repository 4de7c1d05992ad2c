/* swarf-log.h: the files that a program writes: LogFile, LogMsg and SP, LinuxCNC's logging comments, and the record of
 * probed points. All become SWARF_OP_WRITE, so a preview writes nothing. */
#pragma once

#include "core/gcode/swarf-code.h"
#include "core/path/swarf-op.h"

/* A name is empty while there is no such file. */
typedef struct {
  char log_name[SWARF_FILE_NAME_SIZE];
  char probe_name[SWARF_FILE_NAME_SIZE];
  gboolean probe_file_is_csv;
} SwarfLogs;

/* Whether the text of a comment starts with LOG, PROBEOPEN or one of their like. */
gboolean swarf_is_log_comment (const char *text);
gboolean swarf_context_run_log_comment (SwarfContext *self, const char *text, GError **error);
/* Adds a point, in the program's coordinates and units, if probes are being recorded. */
void swarf_context_log_probe (SwarfContext *self, const SwarfPoint *point);
/* Fails unless it is the name of a file in the data folder. */
gboolean swarf_context_check_file_name (const SwarfContext *self, const char *name, GError **error);
/* To a file whose name has been checked. Takes the text. */
void swarf_context_queue_write (SwarfContext *context, const char *name, gboolean empties, char *text);
