/* swarf-printer-settings.h: the heaters and the fan of a 3D printer, as part of a profile. Temperatures are in °C. */
#pragma once

#include "core/profile/swarf-signal-settings.h"

/* What SWARF_SIGNAL_HEAT sets. The first two are the heaters. */
typedef enum {
  SWARF_HEAT_NOZZLE,
  SWARF_HEAT_BED,
  SWARF_HEAT_FAN,          /* In per cent. */
  SWARF_HEAT_NOZZLE_LIMIT, /* A cut-off below the profile's. */
} SwarfHeatItem;

#define SWARF_N_HEATERS 2

typedef enum {
  SWARF_THERMOMETER_NONE, /* So there is no such heater. */
  SWARF_THERMOMETER_THERMISTOR,
  SWARF_THERMOMETER_LINEAR,
} SwarfThermometerKind;

typedef struct {
  SwarfThermometerKind kind;
  int input;
  double ohms_at_25_c, beta_k, pull_up_ohms;
  double zero_c, full_c; /* Of a linear one: at no reading and at full scale. */
} SwarfThermometer;

/* One of the two. */
typedef struct {
  SwarfWiredPin pin; /* Switched for a share of each period. */
  int analog;        /* -1 for none. */
} SwarfPowerOutput;

typedef struct {
  SwarfThermometer thermometer;
  SwarfPowerOutput output;
  double kp, ki, kd; /* Per cent for each °C, °C s and °C/s. */
  double max_integral_percent, max_percent;
  double window_c, max_c, standby_c;
  double watch_s;
} SwarfHeaterSettings;

typedef struct {
  SwarfHeaterSettings heaters[SWARF_N_HEATERS];
  SwarfPowerOutput fan;
  double least_extrusion_c;
  double input_full_scale, output_full_scale;
  double period_s;
  gboolean keeps_log;
} SwarfPrinterSettings;
