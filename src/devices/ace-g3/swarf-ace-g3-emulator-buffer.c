/* The buffer of 1000 lines, and what each buffered code does. */
#include <math.h>

#include "devices/ace-g3/swarf-ace-g3-emulator-private.h"

#define MAX_STEPS_PER_S 1e6
#define MAX_RAMP_MS 1000
#define MAX_DWELL_MS 10000

static double get_word (const SwarfAceG3Line *line, char letter, double otherwise) {
  return has_word (line, letter) ? line->values[letter - 'A'] : otherwise;
}

/* From the G-code's unit to the system's. */
static double convert (const SwarfAceG3 *self, double value) {
  return value * (self->ram.is_inch ? 25.4 : 1.0) / (get_parameter (self, M_UNIT) == 1 ? 25.4 : 1.0);
}

static gint64 to_steps (const SwarfAceG3 *self, int axis, double position) {
  double steps = CLAMP (position * get_parameter (self, M_RATIO + axis), -1e15, 1e15);
  return self->traits.truncates ? (gint64)steps : llround (steps);
}

/* Motion */

static void queue_motion (SwarfAceG3 *self, const double target[N_AXES], int code) {
  SwarfAceG3Memory *ram = &self->ram;
  SwarfAceG3Motion motion = { 0 };
  double length = 0.0, most_steps = 0.0;
  for (int axis = 0; axis < N_AXES; axis++) {
    if (get_parameter (self, M_SOFT_LIMITS) != 0 &&
        (target[axis] < get_parameter (self, M_FIRST_LIMIT + 2 * axis) ||
         target[axis] > get_parameter (self, M_FIRST_LIMIT + 2 * axis + 1))) {
      swarf_ace_g3_raise (self, "Soft limit");
      return;
    }
    motion.way[axis] = to_steps (self, axis, target[axis]) - ram->target_steps[axis];
    if (motion.way[axis] != 0)
      length = hypot (length, (double)motion.way[axis] / fmax (get_parameter (self, M_RATIO + axis), 1e-9));
    most_steps = fmax (most_steps, fabs ((double)motion.way[axis]));
  }
  for (int axis = 0; axis < N_AXES; axis++) {
    ram->target[axis] = target[axis];
    ram->target_steps[axis] += motion.way[axis];
  }
  if (length == 0.0)
    return;
  motion.time_s = length / (ram->feeds[code] * ram->feed_percent / 100);
  if (most_steps > motion.time_s * MAX_STEPS_PER_S) {
    swarf_emulator_add_violation (&self->emulator, "A move asks for more than 1 MHz");
    motion.time_s = most_steps / MAX_STEPS_PER_S;
  }
  motion.ramp_s = code == 0 ? fmin (ram->rapid_ramp_ms / 1000, motion.time_s) : 0.0;
  ram->motions[ram->n_motions++] = motion;
}

static void run_move (SwarfAceG3 *self, const SwarfAceG3Line *line) {
  SwarfAceG3Memory *ram = &self->ram;
  int code = ram->motion_code = line->letter == 'G' ? line->code : ram->motion_code;
  if (has_word (line, 'F'))
    ram->feeds[code] = convert (self, get_word (line, 'F', 0));
  if (code == 0)
    ram->rapid_ramp_ms = get_word (line, 'A', ram->rapid_ramp_ms);
  double target[N_AXES];
  for (int axis = 0; axis < N_AXES; axis++) {
    char letter = "XYZ"[axis];
    double base = ram->is_relative || !has_word (line, letter) ? ram->target[axis] : ram->offset[axis];
    target[axis] = base + convert (self, get_word (line, letter, 0));
  }
  queue_motion (self, target, code);
}

static gboolean has_axes (const SwarfAceG3Line *line) {
  return has_word (line, 'X') || has_word (line, 'Y') || has_word (line, 'Z');
}

static void run_home (SwarfAceG3 *self, const SwarfAceG3Line *line) {
  SwarfAceG3Memory *ram = &self->ram;
  for (int axis = 0; axis < N_AXES; axis++)
    if (has_word (line, "XYZ"[axis]) || !has_axes (line))
      ram->searches[axis] = (SwarfAceG3Search){
        get_word (line, "XYZ"[axis], 0) > 0 ? 1 : -1,
        .steps_per_s =
            fmin (ram->feeds[1] * ram->feed_percent / 100 * get_parameter (self, M_RATIO + axis), MAX_STEPS_PER_S),
      };
}

static void run_offset (SwarfAceG3 *self, const SwarfAceG3Line *line) {
  SwarfAceG3Memory *ram = &self->ram;
  ram->has_offset = has_axes (line);
  for (int axis = 0; axis < N_AXES; axis++)
    ram->offset[axis] = convert (self, get_word (line, "XYZ"[axis], 0));
  if (ram->has_offset)
    queue_motion (self, ram->offset, 0);
}

static void run_set_position (SwarfAceG3 *self, const SwarfAceG3Line *line) {
  SwarfAceG3Memory *ram = &self->ram;
  for (int axis = 0; axis < N_AXES; axis++) {
    if (!has_word (line, "XYZ"[axis]))
      continue;
    ram->target[axis] = convert (self, get_word (line, "XYZ"[axis], 0));
    ram->counts[axis] = ram->target_steps[axis] = to_steps (self, axis, ram->target[axis]);
  }
}

/* Modes and outputs */

static void run_unit (SwarfAceG3 *self, const SwarfAceG3Line *line) {
  self->ram.is_inch = line->code == 20;
}

static void run_distance_mode (SwarfAceG3 *self, const SwarfAceG3Line *line) {
  self->ram.is_relative = line->code == 91;
}

static void run_spindle_speed (SwarfAceG3 *self, const SwarfAceG3Line *line) {
  self->ram.set_rpm = get_word (line, 'S', self->ram.set_rpm);
  self->ram.spindle_ramp_ms = get_word (line, 'A', self->ram.spindle_ramp_ms);
}

static void run_spindle (SwarfAceG3 *self, const SwarfAceG3Line *line) {
  SwarfAceG3Memory *ram = &self->ram;
  if (line->code != 5 && (ram->rpm > 0.0 || ram->wanted_rpm > 0.0)) {
    swarf_emulator_add_violation (&self->emulator, "M%d while the spindle turns", line->code);
    swarf_ace_g3_raise (self, "Spindle is moving");
    return;
  }
  gboolean turns = line->code != 5 && get_parameter (self, M_SPINDLE_RATIO) > 0;
  ram->direction = !turns ? SWARF_SPINDLE_OFF : line->code == 3 ? SWARF_SPINDLE_CLOCKWISE : SWARF_SPINDLE_ANTICLOCKWISE;
  ram->wanted_rpm = turns ? ram->set_rpm : 0.0;
  ram->rpm_per_s = fmax (ram->rpm, ram->wanted_rpm) / fmax (ram->spindle_ramp_ms / 1000, 1e-6);
}

static void run_pins (SwarfAceG3 *self, const SwarfAceG3Line *line) {
  static const guint8 on[17] = { [7] = 1, [8] = 2, [10] = 4, [15] = 8 }, off[17] = { [9] = 3, [11] = 4, [16] = 8 };
  self->ram.pins = (self->ram.pins | on[line->code]) & ~(guint)off[line->code];
}

static void run_stop (SwarfAceG3 *self, const SwarfAceG3Line *line) {
  self->ram.state = STATE_IDLE;
}

/* A dwell is over by the time that it is run. */
static void run_nothing (SwarfAceG3 *self, const SwarfAceG3Line *line) {
}

typedef struct {
  char letter;
  int first, last;
  gboolean needs_rest;
  const char *words;
  void (*run) (SwarfAceG3 *self, const SwarfAceG3Line *line);
} Code;

static const Code codes[] = {
  { 'G', 1, 1, FALSE, "XYZF", run_move },
  { 'G', 0, 0, FALSE, "XYZFA", run_move },
  { '\0', 0, 0, FALSE, "XYZFA", run_move },
  { 'G', 4, 4, TRUE, "P", run_nothing },
  { 'G', 20, 21, FALSE, "", run_unit },
  { 'G', 28, 28, TRUE, "XYZ", run_home },
  { 'G', 52, 52, TRUE, "XYZ", run_offset },
  { 'G', 68, 68, TRUE, "XYZ", run_set_position },
  { 'G', 90, 91, FALSE, "", run_distance_mode },
  { 'G', 97, 97, FALSE, "SA", run_spindle_speed },
  { 'M', 2, 2, FALSE, "", run_stop },
  { 'M', 30, 30, FALSE, "", run_stop },
  { 'M', 3, 5, TRUE, "", run_spindle },
  { 'M', 7, 11, TRUE, "", run_pins },
  { 'M', 15, 16, TRUE, "", run_pins },
};

static const Code *find_code (const SwarfAceG3Line *line) {
  for (gsize i = 0; i < G_N_ELEMENTS (codes); i++)
    if (codes[i].letter == line->letter && line->code >= codes[i].first && line->code <= codes[i].last)
      return &codes[i];
  return NULL;
}

static const char *find_breach (const SwarfAceG3 *self, const Code *code, const SwarfAceG3Line *line) {
  guint allowed = 0;
  for (const char *letter = code->words; *letter != '\0'; letter++)
    allowed |= 1U << (*letter - 'A');
  if ((line->words & ~allowed) != 0 || line->assigns)
    return "?1-Invalid character";
  double ramp_ms = get_word (line, 'A', 0), dwell_ms = get_word (line, 'P', 1);
  if (get_word (line, 'F', 1) <= 0 || get_word (line, 'S', 0) < 0 || ramp_ms < 0 || ramp_ms > MAX_RAMP_MS ||
      dwell_ms < 1 || dwell_ms > MAX_DWELL_MS || dwell_ms != floor (dwell_ms))
    return "?4-Invalid value";
  return (self->ram.head + 1) % N_LINES == self->ram.tail ? "?Buffer Full" : NULL;
}

const char *swarf_ace_g3_load (SwarfAceG3 *self, const SwarfAceG3Line *line) {
  const Code *code = find_code (line);
  if (line->letter == 'G' && (line->code == 2 || line->code == 3))
    return "?Arcs are not emulated";
  if (code == NULL)
    return line->letter == 'G' ? "?49-Unknown G-code number" : "?50-Unknown M-code number";
  const char *breach = find_breach (self, code, line);
  if (breach != NULL) {
    swarf_emulator_add_violation (&self->emulator, "%s: %s", breach, self->report);
    return breach;
  }
  self->ram.lines[self->ram.head] = *line;
  self->ram.head = (self->ram.head + 1) % N_LINES;
  return "OK";
}

static gboolean dwell (SwarfAceG3Memory *ram, double time_s, double *left_s) {
  double spent_s = fmin (time_s - ram->done_s, *left_s);
  *left_s -= spent_s;
  ram->done_s += spent_s;
  if (ram->done_s < time_s - 1e-12)
    return FALSE;
  ram->done_s = 0.0;
  return TRUE;
}

static gboolean may_run (const SwarfAceG3 *self, const Code *code) {
  gboolean is_homing = FALSE;
  for (int axis = 0; axis < N_AXES; axis++)
    is_homing |= self->ram.searches[axis].side != 0;
  return !is_homing &&
         self->ram.n_motions < (code->needs_rest ? 1 : MIN (self->traits.n_motions, SWARF_ACE_G3_MAX_MOTIONS));
}

void swarf_ace_g3_execute (SwarfAceG3 *self, double *left_s) {
  SwarfAceG3Memory *ram = &self->ram;
  while (ram->state == STATE_RUN && ram->tail != ram->head) {
    const SwarfAceG3Line *line = &ram->lines[ram->tail];
    const Code *code = find_code (line);
    if (!may_run (self, code) || (code->run == run_nothing && !dwell (ram, get_word (line, 'P', 1) / 1000, left_s)))
      return;
    code->run (self, line);
    if (ram->state != STATE_ERROR)
      ram->tail = (ram->tail + 1) % N_LINES;
    swarf_ace_g3_show_outputs (self);
  }
  if (ram->state == STATE_RUN && self->traits.idles_when_empty)
    ram->state = STATE_IDLE;
}
