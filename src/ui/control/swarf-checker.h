/* swarf-checker.h: keeps a preview of one program true to the machine's profile, offsets and position, in the
 * background. */
#pragma once

#include "core/machine/swarf-status.h"
#include "core/preview/swarf-preview.h"

typedef struct _SwarfChecker SwarfChecker;
/* A new preview is in. */
typedef void (*SwarfCheckerDone) (gpointer user_data);

SwarfChecker *swarf_checker_new (SwarfCheckerDone done, gpointer user_data);
void swarf_checker_free (SwarfChecker *self);

/* Drops the verdict and starts a check, as soon as the machine has its profile. NULL only drops it. */
void swarf_checker_set_source (SwarfChecker *self, SwarfSource *source, SwarfStatus *status);
/* Checks again if the machine has come to rest in a way that could change the result. */
void swarf_checker_follow (SwarfChecker *self, SwarfStatus *status);
/* Gives up until the next swarf_checker_set_source (). */
void swarf_checker_cancel (SwarfChecker *self);

/* NULL while there is no verdict for this text, profile and work state. */
SwarfPreview *swarf_checker_get_preview (const SwarfChecker *self);
gboolean swarf_checker_is_busy (const SwarfChecker *self);
