/* swarf-reply.h: from what an operator types to the request that answers a program's dialog. */
#pragma once

#include "core/base/swarf-number.h"
#include "core/machine/swarf-status.h"

/* How a field's value is shown. */
SwarfNumberText swarf_reply_format_value (double value);

/* Says OK to the status's dialog, and changes no field. */
SwarfRequest swarf_reply_make (const SwarfStatus *status);
/* `index` counts from 0. Text that is just as it was shown leaves the value with all of its digits. */
gboolean swarf_reply_set_field (SwarfRequest *self, const SwarfQuestion *dialog, guint index, const char *text,
                                GError **error);
/* Reads "cancel", or "ok" and any changes, with fields counted from 1: "ok 1=12.5 3=-2". */
gboolean swarf_reply_parse (SwarfRequest *self, const SwarfStatus *status, const char *text, GError **error);
/* Whether a job that holds may be sent on with nobody asked: the program itself has paused, and no door is open. */
gboolean swarf_reply_may_be_assumed (const SwarfStatus *status);
