#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, interface.field)

static const char *const languages[] = { "auto", "en", "de", "nl", NULL };
static const char *const units[] = { "mm", "inch", NULL };
static const char *const styles[] = { "auto", "light", "dark", NULL };
static const char *const inks[] = { "auto", "blue", "green", "red", "purple", "yellow", "grey", NULL };
G_STATIC_ASSERT (G_N_ELEMENTS (inks) == SWARF_N_INKS + 1);

/* clang-format off */
static const SwarfSetting rows[] = {
  { "interface", "language", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (language), .choices = languages,
    .defaults = { "auto" }, N_("Language"), N_("Of the window, from its next start. Automatic follows the desktop") },
  { "interface", "units", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (shows_inches), .choices = units,
    .defaults = { "mm" }, N_("Units"), N_("Of what you read and type. It changes no stored value and no G-code") },
  { "interface", "mm-decimals", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (mm_decimals), 2, 4, .defaults = { "3" },
    N_("Decimals of millimetres"), N_("In the readout and the tables; also of degrees") },
  { "interface", "inch-decimals", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (inch_decimals), 3, 5,
    .defaults = { "4" }, N_("Decimals of inches"), N_("In the readout and the tables") },
  { "interface", "style", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (style), .choices = styles,
    .defaults = { "auto" }, N_("Style"), N_("Automatic follows the desktop") },
  { "interface", "compact", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (is_compact), .defaults = { "false" },
    N_("Compact layout"), N_("Figures and buttons stay small in a large window, which leaves more for the toolpath") },
  { "interface", "feed-calculator", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (has_feed_calculator),
    .defaults = { "false" }, N_("Feed calculator"), N_("A panel that works out speed, feed and chip load") },
  { "interface", "update-rate", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (updates_per_s), 10, 60,
    .defaults = { "30" }, N_("Updates a second"), N_("Of the window. Fewer spare a slow computer; motion is the same") },
  { "interface", "feed-colour", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (feed_ink), .choices = inks,
    .defaults = { "auto" }, N_("Colour of feeds"), N_("In the toolpath, while they are still to cut") },
  { "interface", "rapid-colour", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (rapid_ink), .choices = inks,
    .defaults = { "auto" }, N_("Colour of rapids"), N_("In the toolpath, while they are still to come") },
  { "interface", "cut-colour", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (cut_ink), .choices = inks,
    .defaults = { "auto" }, N_("Colour of cuts"), N_("In the toolpath, of the feeds that are done") },
  { "interface", "line-width", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (line_width_factor), 1, 3,
    .defaults = { "1" }, N_("Line width factor"), N_("Widens all lines of the toolpath alike") },
};
/* clang-format on */

const SwarfSettingTable swarf_interface_settings = { rows, G_N_ELEMENTS (rows) };
