#include "devices/grbl/swarf-grbl-words.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-point.h"

#define CLASSIC (1U << SWARF_GRBL_CLASSIC)
#define HAL (1U << SWARF_GRBL_HAL)
#define FLUIDNC (1U << SWARF_GRBL_FLUIDNC)
#define ALL (CLASSIC | HAL | FLUIDNC)

typedef struct {
  int number;
  guint firmwares;
  const char *text;
} Meaning;

/* clang-format off */
static const Meaning alarms[] = {
  { 1, ALL, N_("A limit switch has tripped. Reset, jog clear of it, and home the machine") },
  { 2, ALL, N_("A move would pass the board’s own soft limits. Reset, and home the machine or check $130 to $132") },
  { 3, ALL, N_("The board’s reset or emergency stop halted a move, so steps may be lost. Reset, and home the machine") },
  { 4, ALL, N_("The probe was tripped before its move began. Check the probe and its wire, then reset") },
  { 5, ALL, N_("The probe touched nothing. Check the probe and its wire, then reset") },
  { 6, ALL, N_("Homing was broken off. Reset, and home again") },
  { 7, ALL, N_("The door was opened during homing. Close it, reset, and home again") },
  { 8, ALL, N_("A home switch stayed tripped as the axis backed off. Check it or raise the pull-off, then reset") },
  { 9, ALL, N_("Homing found no switch. Check the switches, their wires and the board’s travel, then reset") },
  { 10, CLASSIC, N_("The second motor of an axis found no home switch. Check that switch, then reset") },
  { 10, HAL, N_("The emergency stop is pressed. Release it, reset, and home the machine") },
  { 11, HAL, N_("The board must be homed before it moves. Reset, and home the machine") },
  { 12, HAL, N_("A limit switch is tripped. Move the axis off it, then reset") },
  { 13, HAL, N_("The probe touched something outside a probing move. Free it, then reset") },
  { 14, HAL, N_("The spindle did not reach its speed. Check it and its drive, then reset") },
  { 15, HAL, N_("The second motor of an axis found no home switch. Check that switch, then reset") },
  { 16, HAL, N_("The board failed its test at power-on. Switch it off and on again") },
  { 17, HAL, N_("A motor’s drive reports a fault. Clear it, reset, and home the machine") },
  { 18, HAL, N_("The board’s homing settings are not valid. Reset, and correct them") },
  { 19, HAL, N_("A Modbus device, such as the spindle’s drive, does not answer. Check it, then reset") },
  { 20, HAL, N_("The board has lost its extra inputs and outputs. Check their wiring, then reset") },
  { 21, HAL, N_("The board cannot use the memory that holds its settings. Switch it off and on again") },
  { 22, HAL, N_("A buffer of the board has overflowed. Reset, and check the position") },
  { 10, FLUIDNC, N_("The board cannot control the spindle. Check it and its drive, then reset") },
  { 11, FLUIDNC, N_("A button or another input was active as the board started. Release it, then reset") },
  { 12, FLUIDNC, N_("A tripped switch could be at either end of its axis. Move the axis off it, then reset") },
  { 13, FLUIDNC, N_("The board stopped dead, so steps may be lost. Reset, and home the machine") },
  { 14, FLUIDNC, N_("The board must be homed before it moves. Reset, and home the machine") },
  { 15, FLUIDNC, N_("The board could not start. Check its configuration file") },
  { 16, FLUIDNC, N_("The board has lost its extra inputs and outputs. Check their wiring, then reset") },
  { 17, FLUIDNC, N_("The board stopped at a line that it could not run. Check the cable, then reset") },
  { 18, FLUIDNC, N_("The probe touched something outside a probing move. Free it, then reset") },
};

static const Meaning errors[] = {
  { 1, ALL, N_("a word has no letter") },
  { 2, ALL, N_("a number is missing or badly written") },
  { 3, ALL, N_("it has no such $ command or setting") },
  { 4, ALL, N_("a value may not be negative") },
  { 5, ALL, N_("homing is switched off in its settings") },
  { 6, ALL, N_("a step pulse may not be so short") },
  { 7, ALL, N_("it could not read its settings, and has gone back to the defaults") },
  { 8, ALL, N_("it takes that only at rest") },
  { 9, ALL, N_("it is locked by an alarm, or is jogging") },
  { 10, ALL, N_("soft limits need homing to be switched on") },
  { 11, ALL, N_("the line is too long") },
  { 12, ALL, N_("it cannot step so fast") },
  { 13, ALL, N_("the door is open") },
  { 14, ALL, N_("the text is too long to store") },
  { 15, ALL, N_("the jog would pass its own soft limits") },
  { 16, ALL, N_("the jog is badly written") },
  { 17, ALL, N_("laser mode needs a PWM output") },
  { 20, ALL, N_("it does not know that G or M code") },
  { 21, ALL, N_("two codes in the line exclude each other") },
  { 22, ALL, N_("no feed has been given") },
  { 23, ALL, N_("a code needs a whole number") },
  { 24, ALL, N_("two codes in the line both need the axis words") },
  { 25, ALL, N_("a word is given twice") },
  { 26, ALL, N_("the code needs an axis word") },
  { 27, ALL, N_("the line number is out of range") },
  { 28, ALL, N_("a P or L word is missing") },
  { 29, ALL, N_("it has no such work system") },
  { 30, ALL, N_("G53 needs G0 or G1") },
  { 31, ALL, N_("no code uses the axis words") },
  { 32, ALL, N_("the arc has no axis word in its plane") },
  { 33, ALL, N_("the move cannot end there") },
  { 34, ALL, N_("no arc has that radius") },
  { 35, ALL, N_("the arc has no centre in its plane") },
  { 36, ALL, N_("no code uses one of the words") },
  { 37, ALL, N_("a tool length applies to another axis") },
  { 38, ALL, N_("the tool number is too high") },
  { 39, HAL, N_("a value is out of range") },
  { 40, HAL, N_("it is waiting for a tool change") },
  { 43, HAL, N_("the feed is too high") },
  { 44, HAL, N_("the spindle speed is out of range") },
  { 45, HAL, N_("a limit switch is tripped") },
  { 46, HAL, N_("it must be homed first") },
  { 49, HAL, N_("it failed its test at power-on") },
  { 50, HAL, N_("the emergency stop is pressed") },
  { 51, HAL, N_("a motor’s drive reports a fault") },
  { 52, HAL, N_("the value is out of range for that setting") },
  { 53, HAL, N_("that setting is not available") },
  { 162, FLUIDNC, N_("that setting can be changed only in its configuration file") },
};

static const Meaning settings[] = {
  { 0, ALL, N_("Length of a step pulse, µs") },
  { 1, ALL, N_("Time until idle motors are released, ms; 255 is never") },
  { 2, ALL, N_("Axes with an inverted step signal, as bits") },
  { 3, ALL, N_("Axes with an inverted direction, as bits") },
  { 4, ALL, N_("The enable signal is inverted") },
  { 5, ALL, N_("The limit inputs are inverted") },
  { 6, ALL, N_("The probe input is inverted") },
  { 10, ALL, N_("What a status report holds, as bits") },
  { 11, ALL, N_("Junction deviation, mm") },
  { 12, ALL, N_("Tolerance of the board’s own arcs, mm") },
  { 13, ALL, N_("Reports are in inches") },
  { 20, ALL, N_("Soft limits are on") },
  { 21, ALL, N_("Limit switches are on") },
  { 22, ALL, N_("Homing is on") },
  { 23, ALL, N_("Axes that home downwards, as bits") },
  { 24, ALL, N_("Slow homing speed, mm/min") },
  { 25, ALL, N_("Homing speed, mm/min") },
  { 26, ALL, N_("Time for a home switch to settle, ms") },
  { 27, ALL, N_("Pull-off after homing, mm") },
  { 30, ALL, N_("The S that gives full speed or power") },
  { 31, ALL, N_("The S that gives the least speed or power") },
  { 32, ALL, N_("Laser mode is on") },
};

/* Each is the first of a row, with one for each axis. */
static const Meaning axis_settings[] = {
  { 100, ALL, N_("Resolution, steps/mm") },
  { 110, ALL, N_("Top speed, mm/min") },
  { 120, ALL, N_("Acceleration, mm/s²") },
  { 130, ALL, N_("Travel, mm") },
};
/* clang-format on */

static const char *find (const Meaning *rows, gsize n_rows, SwarfGrblFirmware firmware, int number) {
  for (gsize i = 0; i < n_rows; i++)
    if (rows[i].number == number && (rows[i].firmwares >> firmware & 1) != 0)
      return _ (rows[i].text);
  return NULL;
}

char *swarf_grbl_dup_alarm_text (SwarfGrblFirmware firmware, int code) {
  const char *text = find (alarms, G_N_ELEMENTS (alarms), firmware, code);
  if (text == NULL)
    text = _ ("The board has raised an alarm. Look its number up in the firmware’s manual, then reset");
  return g_strdup_printf ("%s (ALARM:%d)", text, code);
}

char *swarf_grbl_dup_error_text (SwarfGrblFirmware firmware, int code) {
  const char *text = find (errors, G_N_ELEMENTS (errors), firmware, code);
  return g_strdup_printf ("%s (error:%d)", text != NULL ? text : _ ("the firmware’s manual has the reason"), code);
}

char *swarf_grbl_dup_setting_meaning (int number) {
  int axis = number % 10;
  const char *text = find (axis_settings, G_N_ELEMENTS (axis_settings), SWARF_GRBL_CLASSIC, number - axis);
  if (text != NULL && axis < SWARF_N_AXES)
    return g_strdup_printf ("%c: %s", SWARF_AXIS_LETTERS[axis], text);
  return g_strdup (find (settings, G_N_ELEMENTS (settings), SWARF_GRBL_CLASSIC, number));
}
