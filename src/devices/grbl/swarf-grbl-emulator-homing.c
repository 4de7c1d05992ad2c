/* The board's homing cycle. The axes of one order move together, and each stops dead at its own switch. */
#include <math.h>

#include "devices/grbl/swarf-grbl-emulator-private.h"

#define SEARCH_SHARE 1.5
#define EDGE_PULL_OFFS 5.0

enum {
  SEARCH,
  BACK_OFF,
  FIND_EDGE,
  PULL_OFF,
  N_PASSES
};

static guint get_axes (const SwarfGrblEmulator *self, int order) {
  guint axes = 0;
  for (int axis = 0; axis < self->n_axes; axis++) {
    const SwarfAxisProfile *own = &self->profile->axes[axis];
    if (own->enabled && own->homing.level != SWARF_SWITCH_NONE && own->homing.order == order)
      axes |= 1U << axis;
  }
  return axes;
}

static int get_side (const SwarfGrblEmulator *self, int axis) {
  return (guint)self->settings[23] >> axis & 1 ? -1 : 1;
}

/* FluidNC has one for each motor. */
static double get_pull_off_mm (const SwarfGrblEmulator *self, int axis) {
  return self->firmware == SWARF_GRBL_FLUIDNC ? self->profile->axes[axis].homing.pull_off : self->settings[27];
}

static void begin_pass (SwarfGrblEmulator *self, int order, int pass) {
  self->homing.order = order;
  self->homing.pass = pass;
  self->homing.axes = get_axes (self, order);
  self->homing.gone_mm = (SwarfPoint){ 0 };
}

void swarf_grbl_emulator_begin_homing (SwarfGrblEmulator *self) {
  self->state = SWARF_BOARD_HOME;
  begin_pass (self, 1, SEARCH);
}

/* The board's space is below zero, wherever its switches are. */
static void set_home (SwarfGrblEmulator *self, int axis) {
  double pull_off_mm = get_pull_off_mm (self, axis);
  double home_mm = get_side (self, axis) > 0 ? -pull_off_mm : pull_off_mm - self->settings[130 + axis];
  self->planner.counts.motor[axis] = llround (home_mm * self->settings[100 + axis]);
}

/* Returns the number of an alarm, or 0. */
static int tick_axis (SwarfGrblEmulator *self, int axis) {
  SwarfEmulator *emulator = &self->emulator;
  int pass = self->homing.pass;
  gboolean approaches = pass == SEARCH || pass == FIND_EDGE;
  gboolean is_tripped = (swarf_world_get_home_switches (&emulator->world, &emulator->motors) >> axis & 1) != 0;
  double pull_off_mm = get_pull_off_mm (self, axis), *gone_mm = &self->homing.gone_mm.axis[axis];
  const double ways_mm[] = { SEARCH_SHARE * self->settings[130 + axis], pull_off_mm, EDGE_PULL_OFFS * pull_off_mm,
                             pull_off_mm };
  if ((approaches && is_tripped) || *gone_mm >= ways_mm[pass]) {
    self->homing.axes &= ~(1U << axis);
    if (pass == PULL_OFF)
      set_home (self, axis);
    return approaches == is_tripped ? 0 : approaches ? 9 : 8;
  }
  double speed_mm_s = self->settings[pass == FIND_EDGE ? 24 : 25] / SWARF_SECONDS_PER_MINUTE;
  gint64 before = llround (*gone_mm * self->settings[100 + axis]);
  *gone_mm = fmin (*gone_mm + speed_mm_s * SWARF_EMULATOR_TICK_US / 1e6, ways_mm[pass]);
  gint64 n_steps = (llround (*gone_mm * self->settings[100 + axis]) - before) * get_side (self, axis);
  emulator->motors.motor[axis] += approaches ? n_steps : -n_steps;
  self->planner.counts.motor[axis] += approaches ? n_steps : -n_steps;
  return 0;
}

void swarf_grbl_emulator_tick_homing (SwarfGrblEmulator *self) {
  for (int axis = 0; axis < self->n_axes; axis++) {
    int alarm = self->homing.axes >> axis & 1 ? tick_axis (self, axis) : 0;
    if (alarm != 0) {
      swarf_grbl_emulator_raise_alarm (self, alarm);
      return;
    }
  }
  if (self->homing.axes != 0)
    return;
  if (self->homing.pass + 1 < N_PASSES) {
    begin_pass (self, self->homing.order, self->homing.pass + 1);
  } else if (self->homing.order < SWARF_N_AXES) {
    begin_pass (self, self->homing.order + 1, SEARCH);
  } else {
    self->state = SWARF_BOARD_IDLE;
    swarf_grbl_emulator_sync (self);
  }
}
