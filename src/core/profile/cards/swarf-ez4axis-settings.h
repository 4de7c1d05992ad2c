/* swarf-ez4axis-settings.h: the part of a profile that only an AllMotion EZ4AXIS uses. */
#pragma once

#include "core/base/swarf-point.h"

#define SWARF_EZ4AXIS_N_INPUTS 4
#define SWARF_EZ4AXIS_N_ENCODERS 2

typedef enum {
  SWARF_EZ4AXIS_OEM,
  SWARF_EZ4AXIS_DT,
} SwarfEz4axisFraming;

typedef enum {
  SWARF_EZ4AXIS_NO_ENCODER,
  SWARF_EZ4AXIS_ENCODER_COUNTS,
  SWARF_EZ4AXIS_ENCODER_REPORTS,
  SWARF_EZ4AXIS_ENCODER_CORRECTS,
} SwarfEz4axisEncoderMode;

typedef struct {
  SwarfEz4axisEncoderMode mode;
  double microsteps_per_count;
  int index_counts; /* Between two index pulses. 0: homing ends at the switch. */
} SwarfEz4axisEncoder;

typedef struct {
  SwarfEz4axisFraming framing;
  int baud_index; /* Into swarf_ez4axis_bauds. */
  int reply_delay_ms;
  int address, second_address;
  gboolean has_second_board;
  gboolean interpolates;
  int move_percent[SWARF_N_AXES], hold_percent[SWARF_N_AXES];

  int spindle_output, coolant_output; /* From 1; 0 for none. */
  int limit_level;                    /* A SwarfSwitchLevel. */
  gboolean card_brakes_at_limits;
  double switch_threshold_v, input_threshold_v[SWARF_EZ4AXIS_N_INPUTS];
  int estop_input; /* From 1; 0 for none. */
  gboolean estop_is_high;

  SwarfEz4axisEncoder encoders[SWARF_EZ4AXIS_N_ENCODERS];
  int deadband_counts, n_corrections;
} SwarfEz4axisSettings;

/* Rising; ends in 0. */
extern const guint swarf_ez4axis_bauds[];
