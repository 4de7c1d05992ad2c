/* swarf-gamepad-reader.h: reads gamepads through libmanette, in a process of its own.
 * libmanette gives its events from the default main context at idle priority, where a text view starves them for
 * seconds, and it can loop for ever on a device that has gone. Neither may happen in the window's process.
 *
 * It writes lines of "KIND TIME PAD CODE VALUE NAME". TIME is g_get_monotonic_time (), and PAD counts the devices. */
#pragma once

#define SWARF_GAMEPAD_READER_ARGUMENT "--read-gamepads"
#define SWARF_GAMEPAD_FULL_VALUE 10000 /* Of a stick at its stop. */

typedef enum {
  SWARF_REPORT_ALIVE = '.', /* Several times in each lease, while there is a pad. Nothing earlier is still to come. */
  SWARF_REPORT_CONNECTED = '+',
  SWARF_REPORT_DISCONNECTED = '-',
  SWARF_REPORT_BUTTON = 'b', /* VALUE is 1 or 0. A hat is four buttons. */
  SWARF_REPORT_STICK = 's',
} SwarfGamepadReport;

/* Runs until the parent process ends. */
int swarf_gamepad_reader_main (void);
