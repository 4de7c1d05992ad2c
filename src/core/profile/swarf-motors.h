/* swarf-motors.h: what a profile means for its motors, where they differ from its axes. Motor n drives axis n, unless
 * it is the second motor of another. Which of the card's outputs that motor is on matters only to swarf-patch.h. */
#pragma once

#include "core/profile/swarf-profile.h"

/* The axis that a motor drives, or -1. */
int swarf_motors_get_axis (const SwarfProfile *profile, int motor);
/* The second motor of an axis, or -1. */
int swarf_motors_get_second (const SwarfProfile *profile, int axis);
/* The card's output that the profile puts a motor on, or -1 if it drives nothing. */
int swarf_motors_get_port (const SwarfProfile *profile, int motor);
/* The axis whose position an axis's cross table looks at; itself if there is none. */
int swarf_motors_get_cross_axis (const SwarfProfile *profile, int axis);
/* The fastest that the operator may jog an axis. */
double swarf_motors_get_jog_speed (const SwarfProfile *profile, int axis);
/* Checks the role, port, tandem and table settings. If one is bad, says of which axis, and its key. */
gboolean swarf_motors_check (const SwarfProfile *profile, int *axis, const char **key, GError **error);

/* The machine as a card sees it: each motor is a plain axis of its own, with no backlash or table. */
SwarfProfile *swarf_motors_dup_card_profile (const SwarfProfile *profile);
/* The same machine with each motor n renamed to `places[n]`. Only for drivers: it may not be stored. */
SwarfProfile *swarf_motors_dup_renamed_profile (const SwarfProfile *profile, const int places[SWARF_N_AXES]);
/* The machine to plan for: its axes are slowed so that no table can take a motor past its limits. */
SwarfProfile *swarf_motors_dup_planning_profile (const SwarfProfile *profile);
