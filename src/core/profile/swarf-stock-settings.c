#include <glib/gi18n-lib.h>

#include "core/profile/swarf-settings.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, simulation.field)

static const char *const processes[] = { "auto", "spindle", "hand-spindle", "laser", "plasma", NULL };

/* clang-format off */
static const SwarfSetting rows[] = {
  { "stock", "process", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (process), .choices = processes,
    .defaults = { "auto" }, N_("Cuts with"),
    N_("Only a spindle that programs switch can be found to be off in a cut") },
  { "stock", "spoil-depth", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (spoil_depth_mm), 0, 100,
    .defaults = { "0.3" }, N_("Into the spoil board"), N_("How far below the stock a cut may go with no finding") },
  { "stock", "graze", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (tolerance_mm), 0.01, 5,
    .defaults = { "0.05" }, N_("Graze"), N_("How far a rapid or a holder may go into material with no finding") },
  { "stock", "tool-diameter", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (assumed_diameter_mm), 0.01, 500,
    .defaults = { "3" }, N_("Unknown tool"),
    N_("The diameter of a tool that neither the table nor a comment describes") },
};
/* clang-format on */

const SwarfSettingTable swarf_stock_settings = { rows, G_N_ELEMENTS (rows) };
