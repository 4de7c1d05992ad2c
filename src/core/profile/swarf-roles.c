#include "core/profile/swarf-roles.h"

#include <glib/gi18n-lib.h>
#include <string.h>

const char *const swarf_role_words[] = {
  [SWARF_ROLE_LINEAR] = "linear",
  [SWARF_ROLE_ROTARY] = "rotary",
  [SWARF_N_ROLES] = NULL,
};

static const struct {
  const char *letters; /* Of the axes that may have it. */
  gboolean is_linear;
  gboolean is_unique; /* No two axes may have it. */
} roles[SWARF_N_ROLES] = {
  [SWARF_ROLE_LINEAR] = { SWARF_AXIS_LETTERS, .is_linear = TRUE },
  [SWARF_ROLE_ROTARY] = { "ABC" },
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

int swarf_roles_find_axis (const SwarfProfile *profile, SwarfRole role) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (profile->axes[axis].enabled && profile->axes[axis].role == (int)role)
      return axis;
  return -1;
}

static gboolean check_axis (const SwarfProfile *profile, int axis, GError **error) {
  SwarfRole role = profile->axes[axis].role;
  int first = swarf_roles_find_axis (profile, role);
  if (!swarf_role_suits_axis (role, axis))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("%c cannot have the role “%s”, which is for one of %s"),
                       SWARF_AXIS_LETTERS[axis], swarf_role_words[role], roles[role].letters);
  if (!profile->axes[axis].enabled)
    return TRUE;
  if (roles[role].is_unique && first != axis)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("%c and %c cannot both have the role “%s”"),
                       SWARF_AXIS_LETTERS[first], SWARF_AXIS_LETTERS[axis], swarf_role_words[role]);
  if (axis == SWARF_AXIS_A && profile->rotary.has_tip_feed && role != SWARF_ROLE_ROTARY)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Tool-tip feed needs A to be a rotary axis"));
  return TRUE;
}

gboolean swarf_roles_check (const SwarfProfile *profile, int *axis, GError **error) {
  for (*axis = 0; *axis < SWARF_N_AXES; ++*axis)
    if (!check_axis (profile, *axis, error))
      return FALSE;
  return TRUE;
}
