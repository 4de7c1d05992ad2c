#include "core/profile/swarf-knife.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/profile/swarf-roles.h"
#include "core/profile/swarf-settings.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, knife.field)

gboolean swarf_knife_equal (const SwarfKnife *a, const SwarfKnife *b) {
  return a->is_on == b->is_on && a->axes == b->axes && a->blade == b->blade && a->n_rewind_turns == b->n_rewind_turns &&
         a->lift_mm == b->lift_mm && a->low_mm == b->low_mm && a->high_mm == b->high_mm;
}

double swarf_knife_get_lift_mm (const SwarfKnife *self, const SwarfKnifeSettings *settings) {
  return self->lift_mm > 0.0 ? self->lift_mm : settings->lift_mm;
}

guint swarf_knife_get_rewind_turns (const SwarfKnife *self, const SwarfKnifeSettings *settings) {
  return self->n_rewind_turns > 0 ? self->n_rewind_turns : (guint)settings->n_rewind_turns;
}

guint swarf_knife_choose_axes (const SwarfKnife *self, guint knife_axes) {
  if ((self->axes & knife_axes) != 0)
    return self->axes & knife_axes;
  return knife_axes >> SWARF_AXIS_C & 1 ? 1U << SWARF_AXIS_C : knife_axes;
}

/* clang-format off */
static const SwarfSetting rows[] = {
  { "knife", "lift-angle", SWARF_SETTING_NUMBER, SWARF_UNIT_DEGREES, AT (lift_deg), 0.1, 180, .defaults = { "15" },
    N_("Lift angle"), N_("At a corner that turns further, the knife comes out of the material to turn") },
  { "knife", "lift-distance", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (lift_mm), 0.01, SWARF_MAX_KNIFE_LIFT_MM,
    .defaults = { "5" }, N_("Lift distance"), N_("How far it rises for that. Make it more than the depth of the cut") },
  { "knife", "blend-angle", SWARF_SETTING_NUMBER, SWARF_UNIT_DEGREES, AT (blend_deg), 0, 180, .defaults = { "5" },
    N_("Blend angle"), N_("Up to this angle, the knife turns during a short move and not before it") },
  { "knife", "blend-distance", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (blend_mm), 0, 1000, .defaults = { "2" },
    N_("Blend distance"), N_("The longest move that counts as short") },
  { "knife", "rewind-turns", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (n_rewind_turns), 0, SWARF_MAX_KNIFE_TURNS,
    .defaults = { "0" }, N_("Turns before rewinding"),
    N_("Each way from zero, to spare its cables. With 0 it winds back only at the end of its axis’s travel") },
};
/* clang-format on */

/* Two knives may be steered together, so it is the travel that they share which counts. */
static gboolean check (const SwarfProfile *profile, const char **group, const char **key, GError **error) {
  guint axes = swarf_roles_get_axes (profile, SWARF_ROLE_KNIFE);
  double min_deg = -INFINITY, max_deg = INFINITY;
  for (int axis = -1; (axis = g_bit_nth_lsf (axes, axis)) >= 0;) {
    min_deg = fmax (min_deg, profile->axes[axis].min);
    max_deg = fmin (max_deg, profile->axes[axis].max);
  }
  *group = axes >> SWARF_AXIS_C & 1 ? "axis.c" : "axis.b";
  *key = "max";
  return max_deg - min_deg >= SWARF_TURN_DEG ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("A knife needs at least 360° of travel, to face every way"));
}

const SwarfSettingTable swarf_knife_settings = { rows, G_N_ELEMENTS (rows), check };
