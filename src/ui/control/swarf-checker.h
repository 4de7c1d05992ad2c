/* swarf-checker.h: keeps a preview of one program true to the machine's profile, offsets and position, in the
 * background. The verdict and the picture come first, and the time from a second pass. */
#pragma once

#include "core/machine/swarf-status.h"
#include "core/preview/swarf-timing.h"

typedef struct _SwarfChecker SwarfChecker;
typedef void (*SwarfCheckerDone) (gpointer user_data);

/* The two are called when a new preview is in, and when its timeline is. */
SwarfChecker *swarf_checker_new (SwarfCheckerDone previewed, SwarfCheckerDone timed, gpointer user_data);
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
/* The job that the preview was made from, with the called files as they were read; NULL if there is no preview. */
const SwarfJob *swarf_checker_get_job (const SwarfChecker *self);
/* Of that very preview. NULL until it is ready. */
SwarfTimeline *swarf_checker_get_timeline (const SwarfChecker *self);
/* NAN until it is known, and for a bad program. After a jog it is the time from before, until the new one is in. */
double swarf_checker_get_time_s (const SwarfChecker *self);
/* With the verdict, not the timeline. */
gboolean swarf_checker_is_busy (const SwarfChecker *self);
/* From 0 to 1, by the program's lines. */
double swarf_checker_get_progress (const SwarfChecker *self);
/* The names of the other files that the last whole check read. They outlast its verdict, until they are forgotten. */
GPtrArray *swarf_checker_get_files (const SwarfChecker *self);
void swarf_checker_forget_files (SwarfChecker *self);
