#include <glib/gi18n-lib.h>

#include "core/profile/swarf-settings.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, grbl.field)

static const char *const firmwares[] = { "grbl", "grblhal", "fluidnc", NULL };
static const char *const lasers[] = { "none", "spindle", "beam", NULL };

/* clang-format off */
static const SwarfSetting rows[] = {
  { "grbl", "baud", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (baud), 38400, 2000000, .defaults = { "115200" },
    N_("Baud rate"), N_("Of the serial port, as the firmware was built") },
  { "grbl", "reply-timeout", SWARF_SETTING_NUMBER, SWARF_UNIT_SECONDS, AT (reply_timeout_s), 0.3, 10,
    .defaults = { "0.6" },
    N_("Reply time-out"), N_("A board that is silent for this long raises an alarm. Wi-Fi may need more") },
  { "grbl", "laser", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (laser), .choices = lasers, .defaults = { "none" },
    N_("Laser"), N_("Whether a laser burns in all feed moves after M3 or M4, or only between M11 and M10") },
  { "grbl", "buttons", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (has_buttons), .defaults = { "false" },
    N_("Hold and start buttons"), N_("The board has its own, so a hold that it begins is no alarm") },
  { "grbl", "firmware", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (firmware), .choices = firmwares,
    .defaults = { "grbl" },
    N_("Firmware"), N_("For the estimate and the emulator. A real board says what it runs") },
  { "grbl", "junction-deviation", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (junction_deviation_mm), 0, 10,
    .defaults = { "0.01" },
    N_("Junction deviation"), N_("The board’s $11, which sets its speed in corners. For the estimate and the emulator") },
};
/* clang-format on */

const SwarfSettingTable swarf_grbl_settings = { rows, G_N_ELEMENTS (rows) };
