/* swarf-ez4axis-emulator-board.h: one emulated board, as the parts of the emulator share it. */
#pragma once

#include "devices/ez4axis/swarf-ez4axis-emulator.h"

#define SWARF_EZ_N_AXES 4
#define SWARF_EZ_N_SLOTS 16
#define SWARF_EZ_MAX_STRING 256
#define SWARF_EZ_LOOP_DEPTH 4
#define SWARF_EZ_FULL_SCALE 16368

enum {
  SWARF_EZ_INIT_ERROR = 1,
  SWARF_EZ_BAD_COMMAND = 2,
  SWARF_EZ_BAD_OPERAND = 3,
  SWARF_EZ_OVERLOAD = 9
};
enum {
  SWARF_EZ_OVERFLOW = 15
};
enum {
  SWARF_EZ_LOWER,
  SWARF_EZ_UPPER
};

typedef enum {
  SWARF_EZ_NOT_HOMING,
  SWARF_EZ_BACKING_OUT,
  SWARF_EZ_SEARCHING
} SwarfEzHoming;

/* What is plugged into an axis, by the profile. */
typedef struct {
  int motor; /* Of the machine, or -1. */
  double max_v, max_acceleration;
  SwarfSwitchLevel level;
  gboolean has_limits, has_encoder;
  int index_counts;
} SwarfEzWiring;

/* Each is named after the command that sets it. */
typedef struct {
  gint64 V, L, m, h, n, N, f, F, v, c, K, aE, aC, au;
  gint64 thresholds[2];

  double place, speed, target; /* In counts and seconds. */
  gint64 count, encoder;
  gboolean is_moving;
  SwarfEzHoming homing;
  gint64 search_steps, n_retries;
} SwarfEzAxis;

/* All that a restart wipes out. */
typedef struct {
  SwarfEzAxis axes[SWARF_EZ_N_AXES];
  guint selected;
  gint64 an, aP, J, b, thresholds[4];
  guint error; /* Told once, with the next reply. */
  guint last_sequence;
  gint64 deaf_until_us;

  char buffer[SWARF_EZ_MAX_STRING + 1], last_run[SWARF_EZ_MAX_STRING + 1];
  const char *next; /* In `last_run`; NULL while no string runs. */
  gint64 wait_until_us;
  struct {
    const char *start;
    gint64 n_done;
  } loops[SWARF_EZ_LOOP_DEPTH];
  guint n_loops;

  int leader; /* Of an interpolated move, or -1. */
  double starts[2];
} SwarfEzState;

typedef struct {
  SwarfEmulator *emulator;
  const SwarfEz4axisQuirks *quirks;
  guint index;
  int address;
  SwarfEzWiring wiring[SWARF_EZ_N_AXES];
  int estop_input; /* From 0, or none of this board's. */
  gboolean estop_is_high;
  char slots[SWARF_EZ_N_SLOTS][SWARF_EZ_MAX_STRING + 1];
  SwarfEzState state;
} SwarfEzBoard;

/* swarf-ez4axis-emulator-language.c */
/* Takes the text of a frame. Returns the error that the reply shows at once, and fills in the reply's data. */
guint swarf_ez_board_take (SwarfEzBoard *self, const char *text, GString *data);
void swarf_ez_board_start (SwarfEzBoard *self, const char *string);
void swarf_ez_board_run_commands (SwarfEzBoard *self);

/* swarf-ez4axis-emulator-motion.c */
gboolean swarf_ez_board_is_moving (const SwarfEzBoard *self);
void swarf_ez_board_go (SwarfEzBoard *self, guint index, double target);
void swarf_ez_board_interpolate (SwarfEzBoard *self);
void swarf_ez_board_home (SwarfEzBoard *self, guint index, gint64 max_steps);
void swarf_ez_board_terminate (SwarfEzBoard *self);
void swarf_ez_board_move_motors (SwarfEzBoard *self);
/* Both on the scale of the card's converter. */
gint64 swarf_ez_board_read_switch (const SwarfEzBoard *self, guint axis, int end);
gint64 swarf_ez_board_read_input (const SwarfEzBoard *self, guint input);

static inline gboolean swarf_ez_board_is_busy (const SwarfEzBoard *self) {
  return self->state.next != NULL || swarf_ez_board_is_moving (self);
}

static inline void swarf_ez_axis_set_count (SwarfEzAxis *self, gint64 count) {
  self->count = count;
  self->place = (double)count;
}
