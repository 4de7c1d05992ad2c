#include "core/profile/swarf-roles.h"

#include <glib/gi18n-lib.h>
#include <string.h>

const char *const swarf_role_words[] = {
  [SWARF_ROLE_LINEAR] = "linear", [SWARF_ROLE_ROTARY] = "rotary", [SWARF_ROLE_SECOND_Z] = "second-z",
  [SWARF_ROLE_FOAM] = "foam",     [SWARF_ROLE_KNIFE] = "knife",   [SWARF_ROLE_EXTRUDER] = "extruder",
  [SWARF_N_ROLES] = NULL,
};

static const struct {
  const char *letters; /* Of the axes that may have it. */
  gboolean is_linear;
  gboolean is_unique; /* No two axes may have it. */
} roles[SWARF_N_ROLES] = {
  [SWARF_ROLE_LINEAR] = { SWARF_AXIS_LETTERS, .is_linear = TRUE },
  [SWARF_ROLE_ROTARY] = { "ABC" },
  [SWARF_ROLE_SECOND_Z] = { "ABC", .is_linear = TRUE, .is_unique = TRUE },
  [SWARF_ROLE_FOAM] = { "A", .is_linear = TRUE },
  [SWARF_ROLE_EXTRUDER] = { "ABC", .is_linear = TRUE, .is_unique = TRUE },
  [SWARF_ROLE_KNIFE] = { "BC" },
};

gboolean swarf_role_suits_axis (SwarfRole role, SwarfAxis axis) {
  return strchr (roles[role].letters, SWARF_AXIS_LETTERS[axis]) != NULL;
}

gboolean swarf_roles_is_linear (const SwarfProfile *profile, SwarfAxis axis) {
  return roles[profile->axes[axis].role].is_linear;
}

guint swarf_roles_get_linear_axes (const SwarfProfile *profile) {
  guint axes = 0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    axes |= swarf_roles_is_linear (profile, axis) ? 1U << axis : 0;
  return axes;
}

char swarf_roles_get_letter (const SwarfProfile *profile, SwarfAxis axis) {
  if (profile->axes[axis].role == SWARF_ROLE_EXTRUDER)
    return 'E';
  return SWARF_AXIS_LETTERS[axis];
}

int swarf_roles_find_axis (const SwarfProfile *profile, SwarfRole role) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (profile->axes[axis].enabled && profile->axes[axis].role == (int)role)
      return axis;
  return -1;
}

guint swarf_roles_get_bit (const SwarfProfile *profile, SwarfRole role) {
  int axis = swarf_roles_find_axis (profile, role);
  return axis >= 0 ? 1U << axis : 0;
}

guint swarf_roles_get_axes (const SwarfProfile *profile, SwarfRole role) {
  guint axes = 0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    axes |= profile->axes[axis].enabled && profile->axes[axis].role == (int)role ? 1U << axis : 0;
  return axes;
}

guint swarf_roles_get_height_axes (const SwarfProfile *profile) {
  guint y = swarf_roles_find_axis (profile, SWARF_ROLE_FOAM) >= 0 ? 1U << SWARF_AXIS_Y : 0;
  return 1U << SWARF_AXIS_Z | y | swarf_roles_get_bit (profile, SWARF_ROLE_SECOND_Z);
}

guint swarf_roles_get_lifting_axes (const SwarfProfile *profile) {
  if (profile->is_lathe || swarf_roles_find_axis (profile, SWARF_ROLE_FOAM) >= 0)
    return 0;
  return swarf_roles_get_height_axes (profile) & swarf_profile_get_axes (profile);
}

static gboolean check_axis (const SwarfProfile *profile, int axis, GError **error) {
  SwarfRole role = profile->axes[axis].role;
  int first = swarf_roles_find_axis (profile, role);
  if (!swarf_role_suits_axis (role, axis))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("%c cannot have the role “%s”, which is only for %s"),
                       SWARF_AXIS_LETTERS[axis], swarf_role_words[role], roles[role].letters);
  if (!profile->axes[axis].enabled)
    return TRUE;
  if (roles[role].is_unique && first != axis)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("%c and %c cannot both have the role “%s”"),
                       SWARF_AXIS_LETTERS[first], SWARF_AXIS_LETTERS[axis], swarf_role_words[role]);
  if (axis == SWARF_AXIS_A && profile->rotary.has_tip_feed && role != SWARF_ROLE_ROTARY)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Tool-tip feed needs A to be a rotary axis"));
  if (role == SWARF_ROLE_EXTRUDER && profile->axes[axis].homing.level != SWARF_SWITCH_NONE)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("An extruder cannot have a home switch"));
  guint xyz = (1U << SWARF_N_LINEAR_AXES) - 1;
  if ((role == SWARF_ROLE_SECOND_Z || role == SWARF_ROLE_FOAM || role == SWARF_ROLE_KNIFE) &&
      (profile->is_lathe || (swarf_profile_get_axes (profile) & xyz) != xyz))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The role “%s” needs X, Y and Z, on a machine that is no lathe"),
                       swarf_role_words[role]);
  if (role == SWARF_ROLE_SECOND_Z && swarf_roles_find_axis (profile, SWARF_ROLE_FOAM) >= 0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("A foam cutter cannot have a second Z"));
  if (role == SWARF_ROLE_KNIFE && swarf_roles_find_axis (profile, SWARF_ROLE_FOAM) >= 0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("A foam cutter cannot have a knife"));
  return TRUE;
}

gboolean swarf_roles_check (const SwarfProfile *profile, int *axis, GError **error) {
  for (*axis = 0; *axis < SWARF_N_AXES; ++*axis)
    if (!check_axis (profile, *axis, error))
      return FALSE;
  return TRUE;
}
