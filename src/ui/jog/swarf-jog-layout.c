#include "ui/jog/swarf-jog-layout.h"

/* A lathe's Z runs along the bed, to the right. With the tool in front, X falls as it goes away, into the work. */
static const SwarfJogDirection on_lathe[] = {
  [SWARF_WAY_RIGHT] = { SWARF_AXIS_Z, 1 },
  [SWARF_WAY_AWAY] = { SWARF_AXIS_X, -1 },
  [SWARF_WAY_UP] = { SWARF_AXIS_Y, 1 },
};

static const char *const names[][2] = {
  [SWARF_WAY_RIGHT] = { "left", "right" },
  [SWARF_WAY_AWAY] = { "towards", "away" },
  [SWARF_WAY_UP] = { "down", "up" },
};

SwarfJogDirection swarf_jog_layout_get (const SwarfProfile *profile, SwarfJogWay way, int sign) {
  SwarfJogDirection direction =
      profile->is_lathe && way < G_N_ELEMENTS (on_lathe) ? on_lathe[way] : (SwarfJogDirection){ (SwarfAxis)way, 1 };
  direction.sign *= profile->axes[direction.axis].jog_inverted ? -sign : sign;
  return direction;
}

gboolean swarf_jog_layout_parse (const SwarfProfile *profile, const char *name, SwarfJogDirection *direction) {
  for (SwarfJogWay way = 0; way < G_N_ELEMENTS (names); way++) {
    if (g_str_equal (name, names[way][0]) || g_str_equal (name, names[way][1])) {
      *direction = swarf_jog_layout_get (profile, way, g_str_equal (name, names[way][0]) ? -1 : 1);
      return TRUE;
    }
  }
  if (strlen (name) != 2 || swarf_axis_from_letter (name[0]) < 0 || strchr ("+-", name[1]) == NULL)
    return FALSE;
  *direction = (SwarfJogDirection){ swarf_axis_from_letter (name[0]), name[1] == '+' ? 1 : -1 };
  return TRUE;
}
