#include "core/profile/swarf-settings.h"

#include <glib/gi18n-lib.h>

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, ace_g3.field)

/* clang-format off */
static const SwarfSetting rows[] = {
  { "ace-g3", "segment-time", SWARF_SETTING_NUMBER, SWARF_UNIT_SECONDS, AT (segment_s), 0.004, 0.04,
    .defaults = { "0.01" },
    N_("Segment time"), N_("How long each piece of a ramp or curve lasts. Shorter is smoother but needs a quick USB") },
  { "ace-g3", "queue-time", SWARF_SETTING_NUMBER, SWARF_UNIT_SECONDS, AT (queue_s), 0.1, 0.8, .defaults = { "0.16" },
    N_("Queue time"), N_("How much motion is sent ahead. More rides out a busy computer; less stops sooner") },
  { "ace-g3", "flood-output", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (flood_output), 0, 4, .defaults = { "2" },
    N_("Flood output"), N_("Which of DO1 to DO4 switches the flood coolant. 0 is none") },
  { "ace-g3", "mist-output", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (mist_output), 0, 4, .defaults = { "1" },
    N_("Mist output"), N_("Which of DO1 to DO4 switches the mist coolant. 0 is none") },
  { "ace-g3", "spindle-output", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (spindle_output), 0, 4,
    .defaults = { "0" },
    N_("Spindle output"), N_("Which of DO1 to DO4 is on while the spindle is, for a relay. 0 is none") },
  { "ace-g3", "estop-input", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (estop_input), 0, 3, .defaults = { "0" },
    N_("E-stop input"), N_("Which of DI1 to DI3 reads 1 while the emergency stop is pressed. 0 is none") },
  { "ace-g3", "homes-on-limits", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (homes_on_limits),
    .defaults = { "false" },
    N_("Home on the limit switches"), N_("The home switches are wired to the limit inputs, not the home inputs") },
  { "ace-g3", "soft-limits", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (has_soft_limits), .defaults = { "true" },
    N_("Soft limits on the card"), N_("The card itself also refuses to leave the travel of an axis that is homed") },
  { "ace-g3", "encoder-x", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (encoder_counts_per_step[0]), -1000, 1000,
    .defaults = { "0" },
    N_("X encoder"), N_("Counts for each step of the motor, negative if they run the other way. 0 is no encoder") },
  { "ace-g3", "encoder-y", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (encoder_counts_per_step[1]), -1000, 1000,
    .defaults = { "0" },
    N_("Y encoder"), N_("Counts for each step of the motor, negative if they run the other way. 0 is no encoder") },
  { "ace-g3", "encoder-z", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (encoder_counts_per_step[2]), -1000, 1000,
    .defaults = { "0" },
    N_("Z encoder"), N_("Counts for each step of the motor, negative if they run the other way. 0 is no encoder") },
  { "ace-g3", "encoder-tolerance", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (encoder_tolerance_mm), 0.001, 100,
    .defaults = { "0.1" },
    N_("Encoder tolerance"), N_("How far an encoder may differ from its motor’s steps before there is an alarm") },
};
/* clang-format on */

const SwarfSettingTable swarf_ace_g3_settings = { rows, G_N_ELEMENTS (rows) };
