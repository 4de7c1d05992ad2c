#include "ui/control/swarf-readings.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-motors.h"

#define N_FUNCTION_KEYS (32 - 2 * SWARF_N_AXES)

G_GNUC_PRINTF (3, 4) static void add (GArray *readings, double value, const char *format, ...) {
  SwarfReading reading = { .value = value };
  va_list arguments;
  va_start (arguments, format);
  g_vsnprintf (reading.name, sizeof reading.name, format, arguments);
  va_end (arguments);
  g_array_append_val (readings, reading);
}

static gboolean can (const SwarfStatus *status, SwarfAbilities ability) {
  return (status->device.abilities & ability) != 0;
}

/* The second motor of a gantry is "Y2". */
static void add_for_motor (GArray *readings, const SwarfStatus *status, int motor, double value) {
  int axis = swarf_motors_get_axis (status->profile, motor);
  add (readings, value, "%c%s", SWARF_AXIS_LETTERS[axis >= 0 ? axis : motor], axis >= 0 && axis != motor ? "2" : "");
}

static void read_home_switches (const SwarfStatus *status, GArray *readings) {
  for (int motor = 0; motor < SWARF_N_MOTORS && can (status, SWARF_CAN_READ_HOME_SWITCHES); motor++)
    if (swarf_motors_get_axis (status->profile, motor) >= 0)
      add_for_motor (readings, status, motor, status->inputs.home_switches >> motor & 1);
}

static void read_probe (const SwarfStatus *status, GArray *readings) {
  if (can (status, SWARF_CAN_PROBE))
    add (readings, status->inputs.probe ? 1.0 : 0.0, "%s", "");
}

static void read_digital (const SwarfStatus *status, GArray *readings) {
  for (guint i = 0; i < SWARF_N_DIGITAL && can (status, SWARF_CAN_READ_INPUTS); i++)
    if ((status->device.missing_pins.digital_in >> i & 1) == 0)
      add (readings, (double)(status->inputs.digital >> i & 1), "%u", i);
}

static void read_analog (const SwarfStatus *status, GArray *readings) {
  for (guint i = 0; i < SWARF_N_ANALOG && can (status, SWARF_CAN_READ_INPUTS); i++)
    if ((status->device.missing_pins.analog_in >> i & 1) == 0)
      add (readings, status->inputs.analog[i], "%u", i);
}

/* A card does not say which keys it has, so these are only those that are down. */
static void read_keys (const SwarfStatus *status, GArray *readings) {
  for (guint axis = 0; axis < SWARF_N_AXES; axis++) {
    if ((status->inputs.keys & SWARF_KEY_UP (axis)) != 0)
      add (readings, 1.0, "%c+", SWARF_AXIS_LETTERS[axis]);
    if ((status->inputs.keys & SWARF_KEY_DOWN (axis)) != 0)
      add (readings, 1.0, "%c-", SWARF_AXIS_LETTERS[axis]);
  }
  for (guint i = 0; i < N_FUNCTION_KEYS; i++)
    if ((status->inputs.keys & SWARF_KEY_FUNCTION (i)) != 0)
      add (readings, 1.0, "F%u", i + 1);
}

static void read_handwheel (const SwarfStatus *status, GArray *readings) {
  if (can (status, SWARF_CAN_READ_HANDWHEEL))
    add (readings, (double)status->inputs.handwheel, "%s", "");
}

static void read_encoders (const SwarfStatus *status, GArray *readings) {
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    if ((status->encoder_motors >> motor & 1) != 0)
      add_for_motor (readings, status, motor, (double)status->encoders.motor[motor]);
}

const SwarfReadingKind swarf_reading_kinds[] = {
  { "home", N_ ("Home switches"), TRUE, read_home_switches },
  { "probe", N_ ("Probe"), TRUE, read_probe },
  { "handwheel", N_ ("Handwheel"), FALSE, read_handwheel },
  { "encoders", N_ ("Encoders"), FALSE, read_encoders },
  { "digital", N_ ("Digital inputs"), TRUE, read_digital },
  { "analog", N_ ("Analogue inputs"), FALSE, read_analog },
  { "keys", N_ ("Panel keys"), TRUE, read_keys },
};

GArray *swarf_readings_dup (const SwarfReadingKind *kind, const SwarfStatus *status) {
  GArray *readings = g_array_new (FALSE, FALSE, sizeof (SwarfReading));
  /* In an alarm the link may be dead, and an old reading would pass for a live one. */
  if (status->is_linked)
    kind->read (status, readings);
  return readings;
}
