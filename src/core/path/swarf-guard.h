/* swarf-guard.h: the last path stage. It refuses what the machine cannot do: a move beyond its travel, or an output
 * that its device lacks. */
#pragma once

#include "core/path/swarf-abilities.h"
#include "core/path/swarf-op.h"
#include "core/profile/swarf-profile.h"

typedef struct {
  SwarfSink sink;
  SwarfSink *next;
  const SwarfProfile *profile;
  SwarfAbilities missing;
} SwarfGuard;

/* Borrows the profile and the next sink. */
void swarf_guard_init (SwarfGuard *self, const SwarfProfile *profile, SwarfAbilities missing, SwarfSink *next);

/* Fails if the operation needs one of the missing abilities. */
gboolean swarf_guard_check_abilities (const SwarfOp *op, SwarfAbilities missing, GError **error);
/* Fails if a move leaves the travel. One that starts outside may stay there or come back, but not go further. */
gboolean swarf_guard_check_travel (const SwarfMove *move, const SwarfProfile *profile, GError **error);
