/* swarf-expression.h: reads a value and works it out: a number, a parameter, a function, or arithmetic in square
 * brackets, each with any sign. `subject` is what the value follows, for errors: "X", "SetAcc". */
#pragma once

#include "core/gcode/swarf-parameters.h"
#include "core/gcode/swarf-scanner.h"

/* The value of a word, in which blanks mean nothing. It is finite. */
gboolean swarf_scanner_read_value (SwarfScanner *self, const char *subject, double *value);
/* One of a list of values, where a blank ends a number. */
gboolean swarf_scanner_read_argument (SwarfScanner *self, const char *subject, double *value);
gboolean swarf_scanner_read_whole (SwarfScanner *self, const char *subject, guint min, guint max, guint *value);
/* What stands at a “#”: 12, #12, [1 + 2] or <name>. */
gboolean swarf_scanner_read_parameter (SwarfScanner *self, SwarfParameter *parameter);
/* What stands in angle brackets, in lower case and without blanks, into SWARF_NAME_SIZE bytes. */
gboolean swarf_scanner_read_name (SwarfScanner *self, char *name);
/* Whether a function's name and bracket stand at `at`. */
gboolean swarf_is_function (const char *at);
