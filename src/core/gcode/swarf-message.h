/* swarf-message.h: what a program says to the operator, with the values of its parameters filled in. */
#pragma once

#include "core/gcode/swarf-scanner.h"

/* The rest of the line as Eding CNC writes a message: quoted texts, and values between them. NULL on an error. */
char *swarf_scanner_read_message (SwarfScanner *self);
/* The text of a comment, with the value of each parameter that it names. */
char *swarf_context_fill_in (SwarfContext *context, const char *at);
/* Acts on a comment of the block that speaks: (MSG, ...), (DEBUG, ...), (PRINT, ...) or (ABORT, ...). */
gboolean swarf_context_run_remark (SwarfContext *self, const SwarfRemark *remark, GError **error);
