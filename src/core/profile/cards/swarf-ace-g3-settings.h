/* swarf-ace-g3-settings.h: the part of a profile that only an Arcus ACE-G3 uses. */
#pragma once

#include <glib.h>

typedef struct {
  double segment_s, queue_s;
  int flood_output, mist_output, spindle_output; /* 1 to 4 for DO1 to DO4; 0 for none. */
  int estop_input;                               /* 1 to 3 for DI1 to DI3; 0 for none. */
  gboolean homes_on_limits;
  gboolean has_soft_limits;
  double encoder_counts_per_step[3]; /* Of X, Y and Z; 0 for no encoder. */
  double encoder_tolerance_mm;
} SwarfAceG3Settings;
