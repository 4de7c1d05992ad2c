/* swarf-ez4axis-layout.h: what a profile means for the boards on the bus. Motors 0 to 3 are the first board's, and 4
 * and 5 the second's. Plain values. */
#pragma once

#include "core/machine/swarf-device.h"
#include "devices/ez4axis/swarf-ez4axis-codec.h"

#define SWARF_EZ4AXIS_MAX_BOARDS 2
#define SWARF_EZ4AXIS_BOARD_OUTPUTS 2

/* A motor's two inputs. The lower is at the card's low counts, and is also the home input. */
typedef enum {
  SWARF_EZ4AXIS_LOWER = 1 << 0,
  SWARF_EZ4AXIS_UPPER = 1 << 1,
} SwarfEz4axisEnds;

typedef struct {
  double steps_per_unit; /* 0 for a motor that the machine lacks. */
  int sign;              /* The card homes only downwards, so to home upwards it must count the other way: -1. */
  double microsteps_per_step;
  gint64 max_v, max_l;
  SwarfSwitchLevel level; /* Of both its switches while they are tripped. */
  gboolean has_home;
  SwarfEz4axisEnds limits;
  gboolean brakes_at_limits;
  SwarfEz4axisEncoder encoder;
} SwarfEz4axisMotor;

typedef struct {
  SwarfEz4axisSettings settings;
  SwarfEz4axisMotor motors[SWARF_N_MOTORS];
  guint n_boards;
  int boards[SWARF_EZ4AXIS_MAX_BOARDS]; /* Their numbers on the bus. */
  double tolerance_mm;                  /* For each of the roundings of V and L. */
} SwarfEz4axisLayout;

void swarf_ez4axis_layout_init (SwarfEz4axisLayout *self, const SwarfProfile *profile);
/* Fails with SWARF_ERROR_USAGE on a machine that the boards cannot drive. */
gboolean swarf_ez4axis_layout_check (const SwarfEz4axisLayout *self, const SwarfProfile *profile, GError **error);

/* Whether one frame can start both boards and no other. */
gboolean swarf_ez4axis_layout_has_bank (const SwarfEz4axisLayout *self);
/* The operand of n for that motor. */
guint swarf_ez4axis_motor_get_modes (const SwarfEz4axisMotor *self);

static inline guint swarf_ez4axis_get_board (guint motor) {
  return motor / SWARF_EZ4AXIS_BOARD_MOTORS;
}

/* As the card numbers it, from 1. */
static inline guint swarf_ez4axis_get_channel (guint motor) {
  return motor % SWARF_EZ4AXIS_BOARD_MOTORS + 1;
}
