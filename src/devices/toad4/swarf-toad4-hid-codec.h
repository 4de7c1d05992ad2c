/* swarf-toad4-hid-codec.h: the reports of firmware 2.0, to values and back. No I/O, clock or state. */
#pragma once

#include "core/profile/cards/swarf-toad4-settings.h"

#define SWARF_TOAD4_REPORT_BYTES 64
#define SWARF_TOAD4_ID_OFFSET 63
#define SWARF_TOAD4_HID_QUEUE_LENGTH 8
/* The board cuts a longer move up for each motor by itself, which bends the line. */
#define SWARF_TOAD4_HID_MAX_STEPS 255

typedef struct {
  guint8 bytes[SWARF_TOAD4_REPORT_BYTES];
} SwarfToad4Report;

typedef enum {
  SWARF_TOAD4_HID_NOTHING,
  SWARF_TOAD4_HID_MOVE,
  SWARF_TOAD4_HID_ABORT = 4,
} SwarfToad4HidCommand;

/* The board takes all of it from every report. */
typedef struct {
  struct {
    SwarfToad4HidCommand command;
    guint8 group;
    gboolean is_enabled;
    gint16 n_steps;
    guint16 speed;
  } motor[SWARF_TOAD4_MAX_MOTORS];
  gboolean triggers_on_high, triggers_on_low;
  gboolean forward, reverse, coolant, arc;
  guint8 pwm;
} SwarfToad4Order;

/* Each guint has a bit for each motor. The fields are not all of one instant. */
typedef struct {
  gint32 position[SWARF_TOAD4_MAX_MOTORS]; /* At the end of the staged move; frozen while the probe has triggered. */
  int n_queued[SWARF_TOAD4_MAX_MOTORS];    /* Behind the staged move. */
  guint busy, staged, home_levels;
  gboolean probe_is_high, probe_has_triggered, arc_has_transferred;
} SwarfToad4Status;

typedef struct {
  guint8 major, minor, fix, n_motors;
  guint32 tick_hz;
  gboolean shows_reset, shows_watchdog;
} SwarfToad4Identity;

/* The id is the caller's to fill in. */
SwarfToad4Report swarf_toad4_report_order (const SwarfToad4Order *order);
SwarfToad4Report swarf_toad4_report_poll (void);
SwarfToad4Report swarf_toad4_report_identify (void);
/* Whether it would start the bootloader, hang the board or name a group that corrupts its memory. */
gboolean swarf_toad4_report_is_harmful (const SwarfToad4Report *self, guint n_motors);

SwarfToad4Status swarf_toad4_status_decode (const SwarfToad4Report *report);
SwarfToad4Identity swarf_toad4_identity_decode (const SwarfToad4Report *report);

/* The least speed at which the next move starts within `n_ticks`. */
guint16 swarf_toad4_get_hid_speed (int n_steps, double n_ticks);
/* The PWM value that comes nearest to a duty, from 0 to 1, in firmware 2.0.`fix`. */
guint8 swarf_toad4_get_hid_pwm (double duty, int fix);
