/* swarf-guard.h: the last path stage. It refuses what the machine cannot do: a move beyond its travel, into the
 * tool-change area or with the drives off, or something that its device lacks. */
#pragma once

#include "core/path/swarf-abilities.h"
#include "core/path/swarf-op.h"
#include "core/profile/swarf-profile.h"

typedef struct {
  SwarfSink sink;
  SwarfSink *next;
  const SwarfProfile *profile;
  SwarfAbilities missing;
  SwarfPins missing_pins;
  gboolean is_preview;

  /* As they are at the start. The guard follows the job's changes. */
  SwarfRestraints restraints;
  gboolean drives_are_off, a_is_clamped;

  /* Private. */
  double clamped_deg; /* Where A stood, once a move has shown it; NAN until then. */
  guint probe_line;   /* Of the last probing move. */
  guint doubted_axes; /* As in SwarfJob, until each is homed. */
} SwarfGuard;

/* Completes a guard whose other public fields are set. It borrows the profile and the next sink. */
void swarf_guard_init (SwarfGuard *self);

/* Fails if the operation needs one of the missing abilities. */
gboolean swarf_guard_check_abilities (const SwarfOp *op, SwarfAbilities missing, GError **error);
gboolean swarf_guard_check_drives (gboolean are_off, GError **error);
/* Fails if A is clamped and among the axes, a bit for each, that are to move. */
gboolean swarf_guard_check_clamp (gboolean is_clamped, guint axes, GError **error);
/* Fails if a move leaves the travel. One that starts outside may stay there or come back, but not go further. */
gboolean swarf_guard_check_travel (const SwarfMove *move, const SwarfProfile *profile, GError **error);
