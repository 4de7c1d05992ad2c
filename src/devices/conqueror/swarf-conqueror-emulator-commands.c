/* The lines that the emulated card knows, and what each does. */
#include <math.h>

#include "devices/conqueror/swarf-conqueror-emulator-private.h"

#define MAX_TOKEN_LENGTH 16
#define MAX_COUNT 0x7FFFFF
#define MAX_SPINDLE_LEVEL 255.0
#define MAX_PARAMETER_VALUE 65535
#define N_RELAYS 4
#define PARAMETERS_PER_LIST 20
#define SECONDS_PER_MINUTE 60.0

static const char *const word_names[N_WORDS] = { "X", "Y",  "Z",  "U",  "V",  "W",  "F",  "P", "R",
                                                 "S", "SX", "SY", "SZ", "SU", "SV", "SW", "D", "G",
                                                 "I", "M",  "EC", "ES", "FF", "MA", "ST" };

static void refuse (Card *self, const char *what, const char *text) {
  g_autofree char *printable = g_strescape (text, NULL);
  swarf_emulator_add_violation (&self->emulator, "%s: %s", what, printable);
  swarf_emulated_card_set_error (self, COMMAND_ERROR);
}

static gboolean is_whole (double value, double min, double max) {
  return value == floor (value) && value >= min && value <= max;
}

static double get_steps_per_unit (const Card *self, guint motor) {
  return self->model->takes_steps ? 1.0 : self->motion.axes[motor].steps_per_unit;
}

/* Changes the counts of the motors that the command names, in the six words from `first`. */
static gboolean read_counts (Card *self, const Command *command, Word first, SwarfSteps *counts) {
  for (guint motor = 0; motor < SWARF_N_MOTORS; motor++) {
    double value = command->value[first + motor], n_steps = round (value * get_steps_per_unit (self, motor));
    const char *problem = NULL;
    if (!command->has[first + motor])
      continue;
    if (motor >= SWARF_AXIS_B && self->firmware.n_wide_bytes == 0)
      problem = "this card has four axes";
    else if (fabs (n_steps) > MAX_COUNT)
      problem = "a coordinate does not fit in 24 bits";
    else if (self->model->takes_steps && n_steps != value)
      problem = "a coordinate is not a whole number of steps";
    if (problem != NULL) {
      refuse (self, problem, word_names[first + motor]);
      return FALSE;
    }
    counts->motor[motor] = (gint64)n_steps;
  }
  return TRUE;
}

static gboolean read_target (Card *self, const Command *command, SwarfSteps *to) {
  *to = swarf_emulated_motion_get_end (&self->motion);
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    to->motor[i] -= self->zero.motor[i];
  if (!read_counts (self, command, WORD_X, to))
    return FALSE;
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    to->motor[i] += self->zero.motor[i];
  if (self->emulator.switches.drives_are_off)
    swarf_emulator_add_violation (&self->emulator, "a move with the motors off");
  return TRUE;
}

/* The speed is in the model's units a second, along the axis that goes furthest in those units. */
static void add_move (Card *self, const SwarfSteps *to, double speed) {
  SwarfSteps from = swarf_emulated_motion_get_end (&self->motion);
  double longest = 0.0, longest_mm = 0.0;
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    double n_steps = (double)ABS (to->motor[i] - from.motor[i]);
    longest = fmax (longest, n_steps / get_steps_per_unit (self, i));
    longest_mm = fmax (longest_mm, n_steps / self->motion.axes[i].steps_per_unit);
  }
  if (longest > 0.0)
    swarf_emulated_motion_add (&self->motion, to, speed * longest_mm / longest);
}

static void run_move (Card *self, const Command *command) {
  SwarfSteps to;
  if (command->has[WORD_G])
    self->rapid_mode = command->value[WORD_G] == 0.0;
  double feed = self->model->takes_steps ? self->feed : self->feed / SECONDS_PER_MINUTE;
  if (read_target (self, command, &to))
    add_move (self, &to, self->rapid_mode ? self->fast_feed : feed);
}

static void run_synchronised_move (Card *self, const Command *command) {
  const SwarfSpindle *spindle = &self->emulator.outputs.spindle;
  SwarfSteps to;
  if (self->firmware.lacks_spindle_sync) {
    refuse (self, "this card has no spindle synchronisation", "G33");
  } else if (command->value[WORD_P] <= 0.0 || spindle->direction == SWARF_SPINDLE_OFF || spindle->rpm <= 0.0) {
    refuse (self, "a synchronised move needs a pitch and a turning spindle", "G33");
  } else if (read_target (self, command, &to)) {
    add_move (self, &to, command->value[WORD_P] * spindle->rpm / SECONDS_PER_MINUTE);
    swarf_emulated_motion_wait_for_mark (&self->motion, SECONDS_PER_MINUTE / spindle->rpm);
  }
}

static void run_home (Card *self, const Command *command) {
  for (guint motor = 0; motor < SWARF_N_MOTORS && !self->firmware.lacks_homing; motor++)
    if (command->has[motor])
      swarf_emulated_motion_home (&self->motion, motor);
}

static void run_set_home (Card *self, const Command *command) {
  read_counts (self, command, WORD_X, &self->home_counts);
}

static void run_set_datum (Card *self, const Command *command) {
  SwarfSteps counts;
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    counts.motor[i] = self->emulator.motors.motor[i] - self->zero.motor[i];
  if (!read_counts (self, command, command->has[WORD_G] ? WORD_X : WORD_SX, &counts))
    return;
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    self->zero.motor[i] = self->emulator.motors.motor[i] - counts.motor[i];
}

static void run_queued_mode (Card *self, const Command *command) {
  self->queued_mode = command->value[WORD_P] != 0.0;
}

static void run_fast_feed (Card *self, const Command *command) {
  if (isfinite (self->model->max_steps_per_s) && is_whole (command->value[WORD_FF], 1, self->model->max_steps_per_s))
    self->fast_feed = command->value[WORD_FF];
  else
    refuse (self, "only the M100 has a fast feed, of up to 2750 steps a second", "FF");
}

static void run_spindle_on (Card *self, const Command *command) {
  SwarfSpindle *spindle = &self->emulator.outputs.spindle;
  double speed = command->value[WORD_S];
  if (self->model->takes_steps && !is_whole (speed, 0, MAX_SPINDLE_LEVEL)) {
    refuse (self, "a spindle speed is not from 0 to 255", "S");
    return;
  }
  spindle->direction = command->value[WORD_M] == 3.0 ? SWARF_SPINDLE_CLOCKWISE : SWARF_SPINDLE_ANTICLOCKWISE;
  if (command->has[WORD_S])
    spindle->rpm = self->model->takes_steps ? speed * self->max_rpm / MAX_SPINDLE_LEVEL : speed;
}

static void run_spindle_off (Card *self, const Command *command) {
  self->emulator.outputs.spindle.direction = SWARF_SPINDLE_OFF;
}

static void run_coolant (Card *self, const Command *command) {
  self->emulator.outputs.coolant.flood = command->value[WORD_M] == 8.0;
}

static void run_programme_end (Card *self, const Command *command) {
  run_spindle_off (self, command);
  run_coolant (self, command);
  self->emulator.switches.digital = 0;
}

/* A number that is no relay's switches nothing. */
static void run_relay (Card *self, const Command *command) {
  guint64 *relays = &self->emulator.switches.digital;
  double index = command->value[WORD_P] - self->firmware.first_relay;
  guint64 bit = is_whole (index, 0, N_RELAYS - 1) ? 1U << (guint)index : 0;
  *relays = command->value[WORD_M] == 90.0 ? *relays | bit : *relays & ~bit;
}

static void run_motors (Card *self, const Command *command) {
  self->emulator.switches.drives_are_off = command->value[WORD_M] == 99.0;
}

static void run_manual_mode (Card *self, const Command *command) {
  self->manual_mode = TRUE;
}

static void run_display (Card *self, const Command *command) {
  self->displays = command->value[WORD_D] != 0.0;
}

static void run_error_clear (Card *self, const Command *command) {
  self->error = swarf_emulated_card_get_switch_error (self);
  self->host_knows_error = FALSE;
}

static void run_error_status (Card *self, const Command *command) {
  swarf_emulated_card_say (self, "%u\r", self->error);
}

static void run_information (Card *self, const Command *command) {
  const char *facts[] = { self->model->name, "emulated", "24/04/2014", "0" };
  swarf_emulated_card_say (self, "%s\r", facts[(guint)command->value[WORD_I]]);
}

/* In steps, or in hundredths of a millimetre with no point. */
void swarf_emulated_card_display (Card *self) {
  g_autoptr (GString) text = g_string_new (NULL);
  for (guint i = 0; i <= SWARF_AXIS_A; i++) {
    double value = (double)(self->emulator.motors.motor[i] - self->zero.motor[i]) / get_steps_per_unit (self, i);
    g_string_append_printf (text, "%s%s%ld", i > 0 ? " " : "", word_names[i],
                            lround (self->model->takes_steps ? value : 100.0 * value));
  }
  swarf_emulated_card_say (self, "%s\r", text->str);
}

static void run_status (Card *self, const Command *command) {
  swarf_emulated_card_display (self);
}

static void run_parameter (Card *self, const Command *command) {
  double number = command->value[WORD_P];
  gboolean is_single = is_whole (number, 0, SWARF_EMULATED_N_PARAMETERS - 1);
  if (is_single && !command->has[WORD_R]) {
    swarf_emulated_card_say (self, "%u\r", self->parameters[(guint)number]);
  } else if (is_single && is_whole (command->value[WORD_R], 0, MAX_PARAMETER_VALUE)) {
    self->parameters[(guint)number] = (guint)command->value[WORD_R];
  } else if (!command->has[WORD_R] && (number == 99.0 || number == 199.0 || number == 299.0)) {
    for (guint i = 0; i < PARAMETERS_PER_LIST; i++)
      swarf_emulated_card_say (self, "%u\r", self->parameters[(guint)number / 100 * PARAMETERS_PER_LIST + i]);
  } else {
    refuse (self, "a parameter or its value is out of range", "P");
  }
}

#define ANY_VALUE (-1.0)

typedef struct {
  Word word;
  double value;
  void (*run) (Card *self, const Command *command);
} CommandRow;

/* clang-format off */
static const CommandRow move_row = { WORD_X, ANY_VALUE, run_move };
static const CommandRow parameter_row = { WORD_P, ANY_VALUE, run_parameter };
static const CommandRow datum_row = { WORD_SX, ANY_VALUE, run_set_datum };
static const CommandRow command_rows[] = {
  { WORD_G, 0, run_move },           { WORD_G, 1, run_move },              { WORD_G, 5, run_queued_mode },
  { WORD_G, 29, run_home },          { WORD_G, 33, run_synchronised_move }, { WORD_G, 54, run_set_home },
  { WORD_G, 92, run_set_datum },     { WORD_M, 2, run_programme_end },     { WORD_M, 3, run_spindle_on },
  { WORD_M, 4, run_spindle_on },     { WORD_M, 5, run_spindle_off },       { WORD_M, 8, run_coolant },
  { WORD_M, 9, run_coolant },        { WORD_M, 30, run_programme_end },    { WORD_M, 90, run_relay },
  { WORD_M, 91, run_relay },         { WORD_M, 98, run_motors },           { WORD_M, 99, run_motors },
  { WORD_D, 0, run_display },        { WORD_D, 1, run_display },           { WORD_I, 0, run_information },
  { WORD_I, 1, run_information },    { WORD_I, 2, run_information },       { WORD_I, 3, run_information },
  { WORD_EC, 0, run_error_clear },   { WORD_ES, 0, run_error_status },     { WORD_FF, ANY_VALUE, run_fast_feed },
  { WORD_MA, 0, run_manual_mode },   { WORD_ST, 0, run_status },
};
/* clang-format on */

/* NULL for a command that is not emulated. Coordinates by themselves are a move, in the last mode. */
static const CommandRow *find_row (const Command *command) {
  guint n_verbs = 0;
  for (Word word = WORD_SX; word < N_WORDS; word++)
    n_verbs += command->has[word];
  if (n_verbs == 0)
    return command->has[WORD_P] ? &parameter_row : &move_row;
  if (n_verbs > 1)
    return NULL;
  for (Word word = WORD_SX; word < WORD_D; word++)
    if (command->has[word])
      return &datum_row;
  for (const CommandRow *row = command_rows; row < command_rows + G_N_ELEMENTS (command_rows); row++)
    if (command->has[row->word] && (row->value == ANY_VALUE || command->value[row->word] == row->value))
      return row;
  return NULL;
}

void swarf_emulated_card_dispatch (Card *self) {
  if (!self->has_command)
    return;
  const CommandRow *row = find_row (&self->command);
  gboolean may_queue = row->run == run_move && self->queued_mode && self->motion.moves->len > 0 &&
                       self->motion.moves->len <= self->firmware.queue_length;
  if (swarf_emulated_motion_is_busy (&self->motion) && !may_queue)
    return;
  self->has_command = FALSE;
  if (self->command.has[WORD_F])
    self->feed = self->command.value[WORD_F];
  row->run (self, &self->command);
  if (self->echoes)
    swarf_emulated_card_say (self, ">");
}

/* Returns what is wrong with the token, or NULL. */
static const char *parse_token (const char *token, Command *command) {
  if (strlen (token) > MAX_TOKEN_LENGTH)
    return "a token is longer than 16 characters";
  gsize n_letters = strspn (token, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
  const char *number = token + n_letters;
  char *end = NULL;
  double value = g_ascii_strtod (number, &end);
  if (*end != '\0' || number[strspn (number, "-.0123456789")] != '\0')
    return "a token is not letters and a number";

  for (Word word = 0; word < N_WORDS; word++) {
    if (strncmp (token, word_names[word], n_letters) != 0 || strlen (word_names[word]) != n_letters)
      continue;
    if ((word < WORD_EC && *number == '\0') || (word == WORD_F && value <= 0.0))
      return "a token lacks a usable number";
    command->has[word] = TRUE;
    command->value[word] = value;
    return NULL;
  }
  return "a token is undefined or not emulated";
}

void swarf_emulated_card_take_line (Card *self, const char *line) {
  g_auto (GStrv) tokens = g_strsplit (line, " ", -1);
  Command command = { 0 };
  const char *problem = NULL;
  for (gsize i = 0; tokens[i] != NULL && problem == NULL; i++)
    problem = *tokens[i] != '\0' ? parse_token (tokens[i], &command) : NULL;
  if (problem == NULL && find_row (&command) == NULL)
    problem = "a command is undefined or not emulated";
  if (problem == NULL && self->manual_mode && *line != '\0' && find_row (&command)->run == run_move)
    problem = "a move was sent in manual mode";

  if (self->error != NO_ERROR && (problem != NULL || !(command.has[WORD_EC] || command.has[WORD_ES]))) {
    if (self->host_knows_error && *line != '\0')
      swarf_emulator_add_violation (&self->emulator, "a command was sent during error %u", self->error);
  } else if (problem != NULL) {
    refuse (self, problem, line);
  } else {
    self->command = command;
    self->has_command = TRUE;
    swarf_emulated_card_dispatch (self);
  }
}
