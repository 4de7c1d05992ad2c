/* swarf-ace-g3-emulator-private.h: what the emulator's commands, buffer and motion share. */
#pragma once

#include "devices/ace-g3/swarf-ace-g3-emulator.h"

#define N_AXES 3
#define N_LINES 1000
#define REPORT_BYTES 64

enum {
  M_UNIT = 301,
  M_RATIO = 302,
  M_LIMIT_POLARITY = 305,
  M_HOME_POLARITY,
  M_DIRECTION_POLARITY,
  M_INPUT_POLARITY
};
enum {
  M_SPINDLE_RATIO = 310,
  M_SOFT_LIMITS,
  M_FIRST_LIMIT,
  M_HOMING_MODE = 318,
  M_LAST_PARAMETER = 320
};
enum {
  STATE_IDLE = 0,
  STATE_RUN = 1,
  STATE_ERROR = 3
};
enum {
  MINUS_LIMIT = 1,
  HOME_INPUT = 2,
  PLUS_LIMIT = 4
};

typedef struct {
  char letter; /* G, M, or NUL for a line that goes on with the last motion code. */
  int code;
  guint words; /* A bit for each letter, from A. */
  double values[26];
  gboolean assigns;
  double assigned;
} SwarfAceG3Line;

typedef struct {
  gint64 way[N_AXES];
  double time_s, ramp_s; /* At speed throughout, and of each ramp. */
} SwarfAceG3Motion;

typedef struct {
  int side; /* 0 when it is not homing. */
  gboolean is_backing, has_met_switch;
  double steps_per_s, owed_steps;
} SwarfAceG3Search;

/* All that is lost with the power. */
typedef struct {
  double parameters[M_LAST_PARAMETER - M_UNIT + 1];
  guint pins;
  double feed_percent;

  SwarfAceG3Line lines[N_LINES];
  guint head, tail; /* From 0. */
  int state;
  const char *error;

  int motion_code;
  gboolean is_relative, is_inch, has_offset;
  double feeds[2], rapid_ramp_ms; /* Of G0 and G1, in the system's unit. */
  double target[N_AXES], offset[N_AXES];
  gint64 target_steps[N_AXES];

  SwarfAceG3Motion motions[SWARF_ACE_G3_MAX_MOTIONS]; /* The first is under way. */
  guint n_motions;
  double done_s; /* Of that motion, or of a dwell. */
  gint64 gone[N_AXES];
  SwarfAceG3Search searches[N_AXES];
  gint64 counts[N_AXES];
  double encoder_zeros[N_AXES];

  SwarfSpindleDirection direction;
  double set_rpm, spindle_ramp_ms, wanted_rpm, rpm, rpm_per_s;
} SwarfAceG3Memory;

typedef struct {
  SwarfEmulator emulator;
  SwarfAceG3Settings wiring;
  SwarfAceG3Traits traits;
  double flash[M_SPINDLE_RATIO - M_UNIT + 1];
  char report[REPORT_BYTES + 1];
  guint n_received;
  SwarfAceG3Memory ram;
} SwarfAceG3;

static inline double get_parameter (const SwarfAceG3 *self, int code) {
  return self->ram.parameters[code - M_UNIT];
}

static inline gboolean has_word (const SwarfAceG3Line *line, char letter) {
  return (line->words >> (letter - 'A') & 1) != 0;
}

/* swarf-ace-g3-emulator-buffer.c */

/* Returns the reply. */
const char *swarf_ace_g3_load (SwarfAceG3 *self, const SwarfAceG3Line *line);
/* Carries out as many lines as can be now. A dwell uses up some of `left_s`. */
void swarf_ace_g3_execute (SwarfAceG3 *self, double *left_s);

/* swarf-ace-g3-emulator-motion.c */

void swarf_ace_g3_tick (SwarfEmulator *emulator);
/* As M121 to M123 and M211 to M213 give them. */
guint swarf_ace_g3_get_switches (const SwarfAceG3 *self, int axis);
guint swarf_ace_g3_get_axis_state (const SwarfAceG3 *self, int axis);
/* Stops the axes dead. The modal target stays where the last line put it, which is the worst that a card could do. */
void swarf_ace_g3_halt (SwarfAceG3 *self);
void swarf_ace_g3_raise (SwarfAceG3 *self, const char *error);
/* Shows the spindle and the pins on the wires of the machine. */
void swarf_ace_g3_show_outputs (SwarfAceG3 *self);
