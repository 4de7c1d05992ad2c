/* swarf-jog.h: motion by hand, from the first press until the machine is at rest again. While the position is trusted
 * it ends at the edge of the travel; while it is not, there is no edge to trust, and it keeps to the safe speed. */
#pragma once

#include "core/machine/swarf-rig.h"

typedef struct _SwarfJog SwarfJog;

typedef struct {
  SwarfAxis axis;
  double distance, speed;
  double max_lead_s;     /* How long the axis may have to go on at that speed, beyond braking. */
  gboolean tells_of_lag; /* Else what is left out for that is no failure. */
} SwarfNudge;

/* Borrows the rig, which is at rest. */
SwarfJog *swarf_jog_new (SwarfRig *rig, gboolean is_trusted);
void swarf_jog_free (SwarfJog *self);
/* Both before it is sent anywhere. The first does nothing while the position is untrusted. The second holds it to
 * the jog speeds and, unless the card makes its own ramps, to the jog accelerations and that share of the axes'. */
void swarf_jog_heed_tool_area (SwarfJog *self);
/* From now on it refuses to move A. */
void swarf_jog_heed_clamp (SwarfJog *self);
void swarf_jog_give_to_operator (SwarfJog *self, double acceleration_factor);

/* Goes on at this velocity until told otherwise. Fails if it can move no axis that it asks for. */
gboolean swarf_jog_steer (SwarfJog *self, const SwarfPoint *velocity, GError **error);
/* Adds to any steps under way. One that would leave the travel is refused whole. */
gboolean swarf_jog_step (SwarfJog *self, SwarfAxis axis, double distance, double speed, GError **error);
/* A step that is cut to what fits, not refused. Returns FALSE, with the reason, if some of it was left out. */
gboolean swarf_jog_nudge (SwarfJog *self, const SwarfNudge *nudge, GError **error);
/* Sends one axis to a target with no regard to the travel or the safe speed, or with a speed of 0 brakes it. */
void swarf_jog_aim (SwarfJog *self, SwarfAxis axis, double target, double speed);
void swarf_jog_brake (SwarfJog *self);
/* Returns FALSE when it is over and the rig is at rest. */
gboolean swarf_jog_tick (SwarfJog *self);
