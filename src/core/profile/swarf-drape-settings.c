#include <glib/gi18n-lib.h>

#include "core/profile/swarf-settings.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, drape.field)

/* clang-format off */
static const SwarfSetting rows[] = {
  { "interface", "height-map", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (has_map_panel), .defaults = { "false" },
    N_("Height map"), N_("A panel that probes an uneven surface, such as a circuit board, for jobs to follow") },
  { "interface", "wrap", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (has_wrap_panel), .defaults = { "false" },
    N_("Wrap round A"), N_("A panel that puts a flat job on a cylinder, by turning A in place of Y") },
  { "simulator", "surface-warp", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (warp_mm), -100, 100,
    .defaults = { "0" }, N_("Surface warp"), N_("How far waves along X and Y rise above the surface height") },
  { "simulator", "surface-wave-length", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (wave_length_mm), 1, 1e6,
    .defaults = { "200" }, N_("Length of its waves"), N_("From one crest to the next") },
  { "simulator", "surface-runout", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (runout_mm), -100, 100,
    .defaults = { "0" }, N_("Surface runout"), N_("How far it rises and falls as A turns, like a bar that is off centre") },
};
/* clang-format on */

const SwarfSettingTable swarf_drape_settings = { rows, G_N_ELEMENTS (rows) };
