/* swarf-roles.h: what an axis is for. X, Y and Z are always linear. A new role is a value here, a word and a row in
 * swarf-roles.c, and a label in swarf-display.c. */
#pragma once

#include "core/profile/swarf-profile.h"

typedef enum {
  SWARF_ROLE_LINEAR,
  SWARF_ROLE_ROTARY,
  SWARF_ROLE_SECOND_Z, /* Raises and lowers a second head. */
  SWARF_ROLE_FOAM,     /* X and Y move one end of a hot wire, and this and Z the other. */
  SWARF_ROLE_KNIFE,    /* Turns a tangential knife about Z. */
  SWARF_ROLE_EXTRUDER, /* Feeds the filament of a 3D printer. Its travel has no end. */
  SWARF_N_ROLES,
} SwarfRole;

/* As they are stored. Ends in NULL. */
extern const char *const swarf_role_words[];

gboolean swarf_role_suits_axis (SwarfRole role, SwarfAxis axis);
/* Whether the axis is in millimetres, and not in degrees. */
gboolean swarf_roles_is_linear (const SwarfProfile *profile, SwarfAxis axis);
/* A bit for each that is, in use or not. */
guint swarf_roles_get_linear_axes (const SwarfProfile *profile);
/* For the readout and the jog buttons: E for an extruder. */
char swarf_roles_get_letter (const SwarfProfile *profile, SwarfAxis axis);
/* The first axis in use that has the role, or -1. */
int swarf_roles_find_axis (const SwarfProfile *profile, SwarfRole role);
/* A bit for that axis, or 0. */
guint swarf_roles_get_bit (const SwarfProfile *profile, SwarfRole role);
/* A bit for each axis in use that has the role. */
guint swarf_roles_get_axes (const SwarfProfile *profile, SwarfRole role);
/* A bit for each axis that raises the tool: Z and a second Z, or the Y and Z of a foam cutter. */
guint swarf_roles_get_height_axes (const SwarfProfile *profile);
/* Those of them that take the tool out of its cut. No way is safe for a lathe's tool or a wire, so they have none. */
guint swarf_roles_get_lifting_axes (const SwarfProfile *profile);
/* If a role is bad, says of which axis. */
gboolean swarf_roles_check (const SwarfProfile *profile, int *axis, GError **error);
