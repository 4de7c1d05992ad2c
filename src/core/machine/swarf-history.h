/* swarf-history.h: the operator's latest changes to offsets, tools and parameters. Undoing one takes back only what it
 * changed, and so leaves alone what jobs have done since. */
#pragma once

#include "core/base/swarf-diagnostic.h"
#include "core/profile/swarf-profile.h"
#include "core/profile/swarf-work-state.h"

typedef struct {
  GQueue changes;
} SwarfHistory;

void swarf_history_clear (SwarfHistory *self);
/* Keeps a reference to both, unless they are set up alike. */
void swarf_history_record (SwarfHistory *self, SwarfWorkState *before, SwarfWorkState *after);
/* What the latest change was to, as "G54" or "T3, T4". Interned; NULL if there is none. */
const char *swarf_history_get_latest (const SwarfHistory *self);
/* Returns `now` without the latest change. That is forgotten even on an error, so that earlier ones can be reached. */
SwarfWorkState *swarf_history_undo (SwarfHistory *self, SwarfWorkState *now, GError **error);

/* What a change has done to the tool length in force, or left undone, if the operator should hear of it; else NULL. */
SwarfDiagnostic *swarf_history_dup_remark (const SwarfWorkState *before, const SwarfWorkState *after,
                                           const SwarfProfile *profile);
