/* The card's limit switches, panel keys, handwheel and encoders. */
#include <glib/gi18n-lib.h>

#include "devices/conqueror/swarf-conqueror-private.h"

#define N_LIMITED_MOTORS 3
#define LIMIT_MASK 0x3FU
/* More than a hand can turn between two reports. A larger leap counts only once the next report bears it out. */
#define MAX_HANDWHEEL_LEAP 100
#define NO_OVERRIDE_PERCENT 100

static gboolean shows_home_switches (const SwarfConqueror *self) {
  guint motors = 0;
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    if (self->motors->axes[i].enabled && self->motors->axes[i].homing.level != SWARF_SWITCH_NONE)
      motors |= 1U << i;
  return self->dialogue.reader.n_packet_bytes > 0 && motors != 0 && motors >> N_LIMITED_MOTORS == 0;
}

void swarf_conqueror_declare_inputs (SwarfConqueror *self) {
  SwarfDevice *device = &self->device;
  const SwarfConquerorSettings *settings = &self->motors->conqueror;
  gboolean has_encoders = settings->has_encoders && self->dialogue.reader.n_packet_bytes == SWARF_CONQUEROR_LONG_PACKET;
  device->info.abilities &= ~(SWARF_CAN_READ_HOME_SWITCHES | SWARF_CAN_READ_HANDWHEEL);
  device->info.abilities |=
      (shows_home_switches (self) ? SWARF_CAN_READ_HOME_SWITCHES : 0) | (has_encoders ? SWARF_CAN_READ_HANDWHEEL : 0);
  device->status.encoder_motors = 0;
  self->has_handwheel_count = FALSE;
  self->last_report = (SwarfConquerorReport){ .key_code = SWARF_CONQUEROR_NO_KEY };

  if (settings->uses_binary && self->dialogue.reader.n_packet_bytes == 0)
    swarf_device_warn (device, _ ("The card does not give its status in binary, so its replies have no checksum"));
  if (settings->has_encoders && !has_encoders)
    swarf_device_warn (device, _ ("The card does not report encoders or a handwheel"));
}

static guint get_tripped_limits (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  if (!report->has_limits)
    return 0;
  return self->motors->conqueror.limits_trip_high ? report->limit_levels : report->limit_levels ^ LIMIT_MASK;
}

char *swarf_conqueror_name_limits (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  GString *names = g_string_new (NULL);
  guint tripped = get_tripped_limits (self, report);
  for (guint bit = 0; bit < 2 * N_LIMITED_MOTORS; bit++) {
    /* The card's plus is that of its counts, and the operator's that of the axis. */
    gboolean is_plus = (bit % 2 == 0) != self->motors->axes[bit / 2].reversed;
    if ((tripped >> bit & 1) != 0)
      g_string_append_printf (names, "%c%c ", SWARF_AXIS_LETTERS[bit / 2], is_plus ? '+' : '-');
  }
  return g_strchomp (g_string_free (names, FALSE));
}

/* The card homes to its limit switches. */
static guint get_home_switches (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  guint tripped = get_tripped_limits (self, report), switches = 0;
  for (guint i = 0; i < N_LIMITED_MOTORS; i++) {
    const SwarfAxisProfile *axis = &self->motors->axes[i];
    if (axis->homing.level != SWARF_SWITCH_NONE)
      switches |= (tripped >> (2 * i + (axis->homing.goes_up == axis->reversed)) & 1) << i;
  }
  return switches;
}

static guint get_keys (const SwarfConqueror *self, const SwarfConquerorReport *report) {
  if (report->manual_mode) /* The card is acting on them itself. */
    return 0;
  return (report->key_code < SWARF_CONQUEROR_N_KEY_CODES ? self->keys[report->key_code] : 0) |
         report->buttons * SWARF_KEY_FUNCTION (0);
}

static void read_encoders (SwarfConqueror *self, const SwarfConquerorReport *report) {
  SwarfDeviceStatus *status = &self->device.status;
  status->encoders = report->encoders;
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    status->encoder_motors |= self->units.steps_per_mm[i] > 0.0 ? 1U << i : 0;

  /* The count starts afresh when the card does, and moves the axes by itself in manual mode. */
  gboolean is_turn = self->has_handwheel_count && status->link == SWARF_LINK_READY && !report->manual_mode;
  if (is_turn && llabs ((gint32)(report->handwheel - self->last_report.handwheel)) > MAX_HANDWHEEL_LEAP)
    return;
  if (is_turn)
    status->inputs.handwheel += (gint32)(report->handwheel - self->handwheel_count);
  self->handwheel_count = report->handwheel;
  self->has_handwheel_count = TRUE;
}

void swarf_conqueror_read_inputs (SwarfConqueror *self, const SwarfConquerorReport *report) {
  SwarfInputs *inputs = &self->device.status.inputs;
  inputs->home_switches = get_home_switches (self, report);
  /* A key may start a move, so it takes two reports to press one. */
  inputs->keys = get_keys (self, report) & get_keys (self, &self->last_report);
  if (!report->has_encoders)
    return;
  if (self->motors->conqueror.has_encoders)
    read_encoders (self, report);
  if (report->override_percent > NO_OVERRIDE_PERCENT && self->last_report.override_percent <= NO_OVERRIDE_PERCENT)
    swarf_device_warn (&self->device, _ ("The card’s own feed override is above 100%%, so the motors may lose steps"));
}
