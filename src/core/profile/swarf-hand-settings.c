#include <glib/gi18n-lib.h>

#include "core/profile/swarf-settings.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, field)

static const char *const gears[] = { "0.1", "1", "10", "100", "never", NULL };
static const char *const levels[] = { "none", "low", "high", NULL };
static const char *const buttons[] = { "none", "run", "hold", "stop", NULL };

/* clang-format off */
static const SwarfSetting rows[] = {
  { "handwheel", "counts-per-turn", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (handwheel.counts_per_turn), 1, 100000,
    .defaults = { "400" }, N_("Counts a turn"), N_("As the card counts them: usually four for each click") },
  { "handwheel", "turn-distance", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (handwheel.turn_distance), 0.001, 10,
    .defaults = { "1" }, N_("Distance a turn"), N_("At ×1. A rotary axis turns as many degrees") },
  { "handwheel", "reversed", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (handwheel.reversed), .defaults = { "false" },
    N_("Reversed"), N_("Switch on if turning clockwise moves the axes down") },
  { "handwheel", "speed-factor", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (handwheel.speed_factor), 0.01, 1,
    .defaults = { "0.5" }, N_("Speed factor"), N_("The share of its top speed at which an axis may follow the wheel") },
  { "handwheel", "acceleration-factor", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (handwheel.acceleration_factor),
    0.1, 1, .defaults = { "1" },
    N_("Acceleration factor"), N_("The share of its acceleration that it uses, unless the card makes its own ramps") },
  { "handwheel", "velocity-from", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (handwheel.first_velocity_gear),
    .choices = gears, .defaults = { "100" },
    N_("Velocity mode from"), N_("From this multiplier on, the axis stops with the wheel and does not catch up") },

  { "panel", "run-level", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (panel.run.level), .choices = levels,
    .defaults = { "none" }, N_("Run button"), N_("The level of its input while it is pressed") },
  { "panel", "run-input", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (panel.run.number), 0, 63, .defaults = { "0" },
    N_("Run input"), N_("The number of the input that starts the open program, or resumes it") },
  { "panel", "pause-level", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (panel.pause.level), .choices = levels,
    .defaults = { "none" }, N_("Pause button"), N_("The level of its input while it is pressed") },
  { "panel", "pause-input", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (panel.pause.number), 0, 63,
    .defaults = { "1" }, N_("Pause input"), N_("The number of the input that holds a job") },
  { "panel", "f1", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (panel.buttons[0]), .choices = buttons,
    .defaults = { "none" }, N_("Panel key F1"), N_("What the first push button of the card’s panel does") },
  { "panel", "f2", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (panel.buttons[1]), .choices = buttons,
    .defaults = { "none" }, N_("Panel key F2"), N_("What the second push button of the card’s panel does") },
  { "panel", "jog-speed-factor", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (panel.jog_speed_factor), 0.001, 1,
    .defaults = { "0.25" },
    N_("Jog speed factor"), N_("The share of its top speed at which the keys of the card’s panel jog an axis") },
};
/* clang-format on */

const SwarfSettingTable swarf_hand_settings = { rows, G_N_ELEMENTS (rows) };
