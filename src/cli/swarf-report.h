/* swarf-report.h: what the commands that report on a program in JSON share. */
#pragma once

#include <json-glib/json-glib.h>

#include "cli/swarf-command.h"

/* Loads the job's source and previews it. A file that cannot be read gives a preview with that error, so that a script
 * always has a report to parse. */
SwarfPreview *swarf_report_make_preview (SwarfJob *job, const char *path, SwarfPreviewFlags flags);

/* Both drop the noise of arithmetic, and the sign of a zero. */
void swarf_report_set_number (JsonObject *object, const char *name, double value);
void swarf_report_set_numbers (JsonObject *object, const char *name, const double *values, guint n_values);
/* Sets "file", "line" and "message". */
void swarf_report_set_message (JsonObject *object, SwarfPlace place, const char *message);
void swarf_report_set_diagnostics (JsonObject *object, const char *name, const GPtrArray *diagnostics);
/* On standard output. Takes the report. */
void swarf_report_print (JsonObject *report);
