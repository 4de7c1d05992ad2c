/* swarf-signal-settings.h: what is wired to a device's numbered inputs and outputs, and the spindle's habits, as parts
 * of a profile. */
#pragma once

#include <glib.h>

/* While the signal is on. Low comes last, as some signals cannot have it. */
typedef enum {
  SWARF_PIN_NONE,
  SWARF_PIN_HIGH,
  SWARF_PIN_LOW,
} SwarfPinLevel;

typedef struct {
  SwarfPinLevel level;
  int number;
} SwarfWiredPin;

typedef enum {
  SWARF_FAULT_ABORTS,
  SWARF_FAULT_BRAKES,
} SwarfFaultAction;

typedef enum {
  SWARF_DOOR_REFUSES,
  SWARF_DOOR_SLOWS,
} SwarfDoorRule;

typedef struct {
  SwarfWiredPin estop, fault, door;
  SwarfFaultAction on_fault;
  SwarfDoorRule door_rule;
  double door_rpm;
} SwarfSafetySettings;

typedef enum {
  SWARF_SENSOR_NONE,
  SWARF_SENSOR_PULSES,  /* One channel, which cannot tell the direction. */
  SWARF_SENSOR_ENCODER, /* Two. */
} SwarfSensorKind;

/* Read the kind and the pulses through swarf_spindle_get_sensor (). */
typedef struct {
  SwarfSensorKind kind;
  int pulses_per_turn;
  double averaging_s;
  double tolerance;    /* The share of the set speed by which a spindle that is up to speed may differ. */
  double stall_factor; /* Below this share of the speed that it had, it has stalled. */
} SwarfSensorSettings;

typedef enum {
  SWARF_STEPPER_NONE,
  SWARF_STEPPER_OWN_OUTPUT,
  SWARF_STEPPER_FIRST_MOTOR, /* The other motors follow. */
} SwarfStepperOutput;

typedef struct {
  SwarfStepperOutput output;
  int steps_per_turn;
} SwarfStepperSettings;

typedef struct {
  double run_up_s; /* From rest to the top speed. 0: it keeps to the profile's ramps. */
  double drift, drift_period_s;
} SwarfSimulatedSpindle;

typedef struct {
  double min_rpm;
  double ramp_down_s; /* From the top speed to rest. 0: as long as the way up. */
  char *table_file;   /* Empty for none. */
  GArray *table;      /* As swarf_profile_load_tables () read it, or NULL. See swarf-spindle-speed.h. */
  SwarfWiredPin ready;
  double ready_timeout_s;
  SwarfSensorSettings sensor;
  SwarfStepperSettings stepper;
  SwarfSimulatedSpindle simulated;
} SwarfSpindleSettings;

typedef enum {
  SWARF_MAPPED_SPINDLE,
  SWARF_MAPPED_REVERSE,
  SWARF_MAPPED_FLOOD,
  SWARF_MAPPED_MIST,
  SWARF_MAPPED_DRIVES,
  SWARF_MAPPED_BEAM,
  SWARF_N_MAPPED,
} SwarfMapped;

typedef struct {
  SwarfWiredPin outputs[SWARF_N_MAPPED];
} SwarfSignalMap;

/* `levels` has a bit for each number. One that is not wired is never on. */
static inline gboolean swarf_wired_pin_is_on (SwarfWiredPin self, guint64 levels) {
  return self.level == ((levels >> self.number & 1) != 0 ? SWARF_PIN_HIGH : SWARF_PIN_LOW);
}

/* Its bit, or 0 if it is not wired. */
static inline guint64 swarf_wired_pin_get_bit (SwarfWiredPin self) {
  return (guint64)(self.level != SWARF_PIN_NONE) << self.number;
}

/* Its bit if it is high while the signal is as given, or else 0. */
static inline guint64 swarf_wired_pin_get_level (SwarfWiredPin self, gboolean is_on) {
  return self.level == (is_on ? SWARF_PIN_HIGH : SWARF_PIN_LOW) ? swarf_wired_pin_get_bit (self) : 0;
}
