/* The board's G-code: straight moves, probing, dwells, work offsets and outputs. It has no arcs. */
#include <math.h>

#include "devices/grbl/swarf-grbl-emulator-private.h"

#define NONE (-1)

typedef enum {
  MOTION,
  ACTION,
  DISTANCE,
  UNITS,
  SYSTEM,
  PLANE,
  FEED_MODE,
  SPINDLE,
  COOLANT,
  N_GROUPS
} Group;

typedef struct {
  int codes[N_GROUPS]; /* In tenths, or NONE. */
  double words[26];    /* NAN for one that is not given. */
  gboolean has_axes, is_jog;
} Block;

static const struct {
  char letter;
  int first, last; /* In tenths. Between them, a step of ten is a code; of G38, a step of one. */
  Group group;
} codes[] = {
  { 'G', 0, 10, MOTION },    { 'G', 382, 385, MOTION }, { 'G', 40, 40, ACTION },      { 'G', 100, 100, ACTION },
  { 'G', 530, 530, ACTION }, { 'G', 920, 920, ACTION }, { 'G', 900, 910, DISTANCE },  { 'G', 200, 210, UNITS },
  { 'G', 540, 590, SYSTEM }, { 'G', 170, 190, PLANE },  { 'G', 940, 940, FEED_MODE }, { 'M', 30, 50, SPINDLE },
  { 'M', 70, 90, COOLANT },
};

static double get_word (const Block *block, char letter) {
  return block->words[letter - 'A'];
}

static int add_code (const SwarfGrblEmulator *self, Block *block, char letter, double value) {
  int tenths = (int)lround (10.0 * CLAMP (value, -1.0, 1000.0));
  for (gsize i = 0; i < G_N_ELEMENTS (codes); i++) {
    if (codes[i].letter != letter || tenths < codes[i].first || tenths > codes[i].last)
      continue;
    if (tenths % 10 != 0 && codes[i].first % 10 == 0)
      return 23;
    if (letter == 'M' && tenths == 70 && self->firmware == SWARF_GRBL_CLASSIC)
      return 20;
    if (block->codes[codes[i].group] != NONE)
      return 21;
    block->codes[codes[i].group] = tenths;
    return 0;
  }
  return 20;
}

static gboolean read_number (const char **text, double *value) {
  const char *c = *text + (**text == '-' || **text == '+');
  double digits = 0.0, scale = 1.0;
  gboolean has_digit = FALSE, has_point = FALSE;
  for (; g_ascii_isdigit (*c) || (*c == '.' && !has_point); c++) {
    if (*c != '.') {
      digits = 10.0 * digits + (*c - '0');
      scale *= has_point ? 10.0 : 1.0;
      has_digit = TRUE;
    }
    has_point |= *c == '.';
  }
  *value = fmin (digits / scale, 1e9) * (**text == '-' ? -1.0 : 1.0);
  *text = c;
  return has_digit;
}

static int add_word (const SwarfGrblEmulator *self, Block *block, char letter, double value) {
  const char *axis = memchr (SWARF_AXIS_LETTERS, letter, (gsize)self->n_axes);
  if (axis == NULL && strchr ("FLNPS", letter) == NULL)
    return 20;
  if (!isnan (get_word (block, letter)))
    return 25;
  block->words[letter - 'A'] = value;
  block->has_axes |= axis != NULL;
  return axis == NULL && value < 0.0 ? 4 : 0;
}

static int parse (const SwarfGrblEmulator *self, const char *line, Block *block) {
  for (int i = 0; i < N_GROUPS; i++)
    block->codes[i] = NONE;
  for (gsize i = 0; i < G_N_ELEMENTS (block->words); i++)
    block->words[i] = NAN;
  int error = 0;
  while (*line != '\0' && error == 0) {
    char letter = *line++;
    double value = 0.0;
    if (!g_ascii_isupper (letter))
      return 1;
    if (!read_number (&line, &value))
      return 2;
    error =
        letter == 'G' || letter == 'M' ? add_code (self, block, letter, value) : add_word (self, block, letter, value);
  }
  return error;
}

/* The modes as the block leaves them. */
static SwarfBoardModes get_modes (const SwarfGrblEmulator *self, const Block *block) {
  static const SwarfSpindleDirection directions[] = { SWARF_SPINDLE_CLOCKWISE, SWARF_SPINDLE_ANTICLOCKWISE,
                                                      SWARF_SPINDLE_OFF };
  SwarfBoardModes modes = self->modes;
  const int *given = block->codes;
  modes.motion = given[MOTION] != NONE ? given[MOTION] : modes.motion;
  modes.is_incremental = given[DISTANCE] != NONE ? given[DISTANCE] == 910 : modes.is_incremental;
  modes.is_in_inches = given[UNITS] != NONE ? given[UNITS] == 200 : modes.is_in_inches;
  modes.system = given[SYSTEM] != NONE ? (guint)given[SYSTEM] / 10 - 54 : modes.system;
  modes.spindle = given[SPINDLE] != NONE ? directions[given[SPINDLE] / 10 - 3] : modes.spindle;
  modes.coolant.mist = given[COOLANT] == 70 || (modes.coolant.mist && given[COOLANT] != 90);
  modes.coolant.flood = given[COOLANT] == 80 || (modes.coolant.flood && given[COOLANT] != 90);
  if (!isnan (get_word (block, 'F')))
    modes.feed_mm_s = get_word (block, 'F') * (modes.is_in_inches ? SWARF_MM_PER_INCH : 1.0) / SWARF_SECONDS_PER_MINUTE;
  if (!isnan (get_word (block, 'S')))
    modes.power = get_word (block, 'S');
  return modes;
}

static gboolean moves (const Block *block) {
  return block->has_axes && block->codes[ACTION] != 100 && block->codes[ACTION] != 920;
}

static int check (const Block *block, const SwarfBoardModes *modes) {
  int action = block->codes[ACTION];
  gboolean has_p = !isnan (get_word (block, 'P')), needs_p = action == 40 || action == 100;
  for (Group group = 0; group < N_GROUPS && block->is_jog; group++)
    if (block->codes[group] != NONE && group != DISTANCE && group != UNITS && block->codes[group] != 530)
      return 16;
  if (block->is_jog)
    return isnan (get_word (block, 'F')) || modes->feed_mm_s == 0.0 ? 22 : block->has_axes ? 0 : 26;
  if (needs_p != has_p)
    return needs_p ? 28 : 36;
  if (action == 100 && (get_word (block, 'L') != 2.0 || get_word (block, 'P') > SWARF_GRBL_N_SYSTEMS))
    return 20;
  if (action == 530 && modes->motion > 10)
    return 30;
  if (!block->has_axes && (action == 100 || action == 920 || block->codes[MOTION] > 10))
    return 26;
  return (moves (block) || block->codes[MOTION] != NONE) && modes->motion != 0 && modes->feed_mm_s == 0.0 ? 22 : 0;
}

/* NAN if it is not given. */
static double get_axis_mm (const Block *block, const SwarfBoardModes *modes, int axis) {
  gboolean is_in_inches = modes->is_in_inches && axis < SWARF_N_LINEAR_AXES;
  return get_word (block, SWARF_AXIS_LETTERS[axis]) * (is_in_inches ? SWARF_MM_PER_INCH : 1.0);
}

static void set_offsets (SwarfGrblEmulator *self, const Block *block) {
  SwarfBoardModes *modes = &self->modes;
  gboolean stores = block->codes[ACTION] == 100;
  guint system = stores && get_word (block, 'P') >= 1.0 ? (guint)get_word (block, 'P') - 1 : modes->system;
  for (int axis = 0; axis < self->n_axes; axis++) {
    double value_mm = get_axis_mm (block, modes, axis);
    if (!isnan (value_mm) && stores)
      self->systems_mm[system].axis[axis] = value_mm;
    else if (!isnan (value_mm))
      modes->shift_mm.axis[axis] = modes->position_mm[axis] - self->systems_mm[system].axis[axis] - value_mm;
  }
  if (stores)
    swarf_grbl_emulator_store (self);
}

/* Returns FALSE if soft limits are on and the target is beyond them. */
static gboolean aim (const SwarfGrblEmulator *self, const Block *block, SwarfBoardModes *modes, SwarfSteps *target) {
  gboolean is_within = TRUE;
  for (int axis = 0; axis < self->n_axes; axis++) {
    float value_mm = (float)get_axis_mm (block, modes, axis), *to_mm = &modes->position_mm[axis];
    double offset_mm = self->systems_mm[modes->system].axis[axis] + modes->shift_mm.axis[axis];
    if (!isnan (value_mm))
      *to_mm = value_mm + (block->codes[ACTION] == 530 ? 0.0F : modes->is_incremental ? *to_mm : (float)offset_mm);
    target->motor[axis] = llround (*to_mm * self->settings[100 + axis]);
    is_within &= self->settings[20] == 0.0 || (*to_mm <= 0.0F && *to_mm >= -self->settings[130 + axis]);
  }
  return is_within;
}

static int move (SwarfGrblEmulator *self, const Block *block, SwarfBoardModes modes) {
  gboolean is_rapid = modes.motion == 0 && !block->is_jog, probes = modes.motion > 10 && !block->is_jog;
  SwarfGrblBlock planned = { .feed_mm_s = is_rapid ? INFINITY : modes.feed_mm_s,
                             .ignores_override = probes || block->is_jog,
                             .power = modes.motion == 10 ? modes.power : 0.0 };
  if (!aim (self, block, &modes, &planned.to)) {
    if (block->is_jog)
      return 15;
    swarf_grbl_emulator_raise_alarm (self, 2);
    return SWARF_GRBL_NOT_YET;
  }
  if (probes && swarf_world_probe_touches (&self->emulator.world, &self->emulator.motors) != (modes.motion >= 384)) {
    swarf_grbl_emulator_raise_alarm (self, 4);
    return 0;
  }
  if (block->is_jog)
    memcpy (self->modes.position_mm, modes.position_mm, sizeof modes.position_mm);
  else
    self->modes = modes;
  swarf_grbl_planner_add (&self->planner, planned);
  if (self->planner.n_blocks > 0)
    self->state = block->is_jog ? SWARF_BOARD_JOG : SWARF_BOARD_RUN;
  if (!probes)
    return 0;
  self->modes.line_has_begun = self->modes.is_probing = TRUE;
  self->modes.seeks_release = modes.motion >= 384;
  self->modes.has_contact = FALSE;
  return SWARF_GRBL_NOT_YET;
}

/* G38.2 and G38.4 raise an alarm on a miss, and then give the result before this one. */
static int finish_waiting (SwarfGrblEmulator *self) {
  SwarfBoardModes *modes = &self->modes;
  if (self->planner.n_blocks > 0 || self->emulator.time_us < modes->dwell_until_us)
    return SWARF_GRBL_NOT_YET;
  if (modes->dwell_until_us != 0) {
    modes->dwell_until_us = 0;
    return 0;
  }
  if (!modes->has_contact && modes->motion % 2 == 0)
    swarf_grbl_emulator_raise_alarm (self, 5);
  else if (!modes->has_contact)
    self->contact = self->planner.counts;
  modes->is_probing = FALSE;
  swarf_grbl_emulator_sync (self);
  swarf_grbl_emulator_report_contact (self);
  return 0;
}

static gboolean needs_rest (const SwarfGrblEmulator *self, const Block *block, const SwarfBoardModes *modes) {
  const SwarfBoardModes *before = &self->modes;
  gboolean is_powered_move = self->settings[32] != 0.0 && moves (block);
  return (modes->power != before->power && modes->spindle != SWARF_SPINDLE_OFF && !is_powered_move) ||
         modes->spindle != before->spindle || block->codes[COOLANT] != NONE || modes->system != before->system ||
         (block->codes[ACTION] != NONE && block->codes[ACTION] != 530) ||
         (moves (block) && modes->motion > 10 && !block->is_jog);
}

int swarf_grbl_emulator_run_gcode (SwarfGrblEmulator *self, const char *line, gboolean is_jog) {
  if (self->modes.line_has_begun)
    return finish_waiting (self);
  if (self->planner.n_blocks == self->n_blocks)
    return SWARF_GRBL_NOT_YET;
  Block block = { .is_jog = is_jog };
  int error = parse (self, line, &block);
  SwarfBoardModes modes = get_modes (self, &block);
  if (error != 0 || (error = check (&block, &modes)) != 0)
    return error;
  if (self->planner.n_blocks > 0 && needs_rest (self, &block, &modes))
    return SWARF_GRBL_NOT_YET;
  if (modes.system != self->modes.system || (block.has_axes && !moves (&block)))
    modes.reports_to_offset = 0;
  if (moves (&block))
    return move (self, &block, modes);
  self->modes = modes;
  if (block.has_axes)
    set_offsets (self, &block);
  if (block.codes[ACTION] != 40)
    return 0;
  self->modes.line_has_begun = TRUE;
  self->modes.dwell_until_us = self->emulator.time_us + llround (get_word (&block, 'P') * G_USEC_PER_SEC);
  return SWARF_GRBL_NOT_YET;
}
