/* swarf-jogger.h: moves each axis by itself towards a target, inside its limits. A held key is a far target; letting
 * go is a brake. No I/O, no clock. */
#pragma once

#include "core/profile/swarf-profile.h"

typedef struct _SwarfJogger SwarfJogger;

/* At rest at `start`. Copies what it needs of the profile. */
SwarfJogger *swarf_jogger_new (const SwarfProfile *profile, const SwarfPoint *start);
void swarf_jogger_free (SwarfJogger *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfJogger, swarf_jogger_free)

/* Before it first moves: a motor that turns back is to cross its backlash on the way. See swarf-joints.h. */
void swarf_jogger_set_backlash (SwarfJogger *self, const double backlash[SWARF_N_AXES], const SwarfPoint *slack);

/* Heads for `target` at no more than `speed` (above 0, per second), and stops exactly on it. May be called at any
 * time; a target nearer than the axis can brake is passed, and not returned to. */
void swarf_jogger_go (SwarfJogger *self, SwarfAxis axis, double target, double speed);
/* Stops as soon as it can, and never beyond the last target that it could stop on. */
void swarf_jogger_brake (SwarfJogger *self, SwarfAxis axis);
/* Returns whether any axis is still on its way afterwards. */
gboolean swarf_jogger_advance (SwarfJogger *self, double time_s);
SwarfPoint swarf_jogger_get_position (const SwarfJogger *self);
/* Where the axes would stop if they braked now. */
SwarfPoint swarf_jogger_get_rest (const SwarfJogger *self);
SwarfPoint swarf_jogger_get_slack (const SwarfJogger *self);
