#include "devices/toad4/swarf-toad4-hid-codec.h"

#include <math.h>
#include <string.h>

#define MOTOR_BYTES 8
#define SPECIAL 0xFE
#define HANG 0x73
#define BOOTLOADER 0xED
#define GROUP_MASK 7
#define LOADING_TICKS 2
#define MAX_SPEED 21845 /* Above it, pulses merge. */
#define RESET_CAUSES 0x1F
#define WATCHDOG_CAUSE 0x08

enum {
  AT_PROBE = 49,
  AT_OUTPUTS = 50,
  AT_PWM = 52,
  AT_BUSY = 61,
  AT_FREE_SLOTS = 62,
  AT_RESET_CAUSE = 62
};

static guint8 bit (gboolean is_set, int number) {
  return is_set ? 1U << number : 0;
}

static void write_uint16 (guint8 *bytes, guint16 value) {
  bytes[0] = value & 0xFF;
  bytes[1] = value >> 8;
}

static guint32 read_uint32 (const guint8 *bytes) {
  guint32 value;
  memcpy (&value, bytes, sizeof value);
  return GUINT32_FROM_LE (value);
}

SwarfToad4Report swarf_toad4_report_order (const SwarfToad4Order *order) {
  SwarfToad4Report report = { 0 };
  for (gsize motor = 0; motor < SWARF_TOAD4_MAX_MOTORS; motor++) {
    guint8 *own = report.bytes + MOTOR_BYTES * motor;
    own[0] = order->motor[motor].command;
    own[1] = order->motor[motor].group | bit (order->motor[motor].is_enabled, 4);
    write_uint16 (own + 2, (guint16)order->motor[motor].n_steps);
    write_uint16 (own + 4, order->motor[motor].speed);
  }
  report.bytes[AT_PROBE] = bit (order->triggers_on_high, 0) | bit (order->triggers_on_low, 1);
  report.bytes[AT_OUTPUTS] =
      bit (order->forward, 0) | bit (order->reverse, 1) | bit (order->coolant, 2) | bit (order->arc, 3);
  report.bytes[AT_PWM] = order->pwm;
  return report;
}

SwarfToad4Report swarf_toad4_report_poll (void) {
  return (SwarfToad4Report){ { SPECIAL, 0 } };
}

SwarfToad4Report swarf_toad4_report_identify (void) {
  return (SwarfToad4Report){ { SPECIAL, 1 } };
}

gboolean swarf_toad4_report_is_harmful (const SwarfToad4Report *self, guint n_motors) {
  if (self->bytes[0] == SPECIAL)
    return self->bytes[1] == BOOTLOADER;
  for (gsize motor = 0; motor < n_motors; motor++)
    if ((self->bytes[MOTOR_BYTES * motor + 1] & GROUP_MASK) >= n_motors)
      return TRUE;
  return self->bytes[0] == HANG;
}

SwarfToad4Status swarf_toad4_status_decode (const SwarfToad4Report *report) {
  const guint8 *bytes = report->bytes;
  guint all = (1U << SWARF_TOAD4_MAX_MOTORS) - 1;
  SwarfToad4Status status = {
    .busy = bytes[AT_BUSY] & all,
    .staged = ~(guint)bytes[AT_FREE_SLOTS] & all,
    .probe_is_high = (bytes[AT_PROBE] & 1) != 0,
    .probe_has_triggered = (bytes[AT_PROBE] & 2) != 0,
    .arc_has_transferred = (bytes[AT_OUTPUTS] & 1) != 0,
  };
  for (gsize motor = 0; motor < SWARF_TOAD4_MAX_MOTORS; motor++) {
    const guint8 *own = bytes + MOTOR_BYTES * motor;
    status.position[motor] = (gint32)read_uint32 (own);
    status.n_queued[motor] = (own[4] & 0x0F) - (int)(status.busy >> motor & 1);
    status.home_levels |= (own[5] & 1U) << motor;
  }
  return status;
}

/* The causes of a reset are active low. A power-on may pull any of them down. */
SwarfToad4Identity swarf_toad4_identity_decode (const SwarfToad4Report *report) {
  const guint8 *bytes = report->bytes;
  guint causes = ~(guint)bytes[AT_RESET_CAUSE] & RESET_CAUSES;
  return (SwarfToad4Identity){
    bytes[0], bytes[1], bytes[2], bytes[3], read_uint32 (bytes + 4), causes != 0, causes == WATCHDOG_CAUSE,
  };
}

guint16 swarf_toad4_get_hid_speed (int n_steps, double n_ticks) {
  double speed = ceil (65536.0 * ABS (n_steps) / (n_ticks - LOADING_TICKS));
  return (guint16)CLAMP (speed, 1, MAX_SPEED);
}

guint8 swarf_toad4_get_hid_pwm (double duty, int fix) {
  double value = 256.0 * duty;
  if (fix >= 10)
    value = (1024.0 * duty - 35.0) * 16.0 / 62.0;
  else if (fix >= 8)
    value = (1024.0 * duty + 72.0) / 4.0;
  return duty > 0.0 ? (guint8)CLAMP (round (value), 1, G_MAXUINT8) : 0;
}
