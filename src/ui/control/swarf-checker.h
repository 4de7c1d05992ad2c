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

/* Drops the verdict and starts a check, as soon as the machine has its profile. Takes over `drafts`, the SwarfSource
 * that are to stand for called files. */
void swarf_checker_start (SwarfChecker *self, SwarfSource *source, GPtrArray *drafts, SwarfStatus *status);
/* Checks again if the machine has come to rest in a way that could change the result. */
void swarf_checker_follow (SwarfChecker *self, SwarfStatus *status);
/* Drops the verdict, and gives up until the next swarf_checker_start (). */
void swarf_checker_cancel (SwarfChecker *self);

/* NULL while there is no verdict for this text, profile and work state. */
SwarfPreview *swarf_checker_get_preview (const SwarfChecker *self);
gboolean swarf_checker_is_busy (const SwarfChecker *self);
/* From 0 to 1, by the program's lines. */
double swarf_checker_get_progress (const SwarfChecker *self);
/* The names of the other files that the last whole check read. They outlast its verdict, until they are forgotten. */
GPtrArray *swarf_checker_get_files (const SwarfChecker *self);
void swarf_checker_forget_files (SwarfChecker *self);
