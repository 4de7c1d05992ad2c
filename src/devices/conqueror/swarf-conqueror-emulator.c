#include "devices/conqueror/swarf-conqueror-emulator.h"

#include <math.h>

#include "core/profile/swarf-motors.h"
#include "devices/conqueror/swarf-conqueror-emulator-motion.h"

#define BAUD 115200
#define MAX_QUERIES_PER_S 300
#define MAX_TOKEN_LENGTH 16
#define MAX_COUNT 0x7FFFFF
#define POWER_ON_FEED_MM_MIN 100.0

enum {
  CTRL_B = 2,
  CTRL_C = 3,
  CTRL_E = 5,
  CTRL_N = 14,
  ESC = 27
};
enum {
  NO_ERROR,
  STOPPED,
  LIMIT_ERROR,
  POWER_ON,
  COMMAND_ERROR
};
enum {
  FLAG_STOP = 0x08,
  FLAG_BUSY = 0x10,
  FLAG_CQB = 0x20,
  FLAG_CIB = 0x80
};
enum {
  RELAY_DIRECTION = 0x01,
  RELAY_MOTORS = 0x02,
  RELAY_SPINDLE = 0x08,
  RELAY_COOLANT = 0x80
};

/* The motors come first, in their order. */
typedef enum {
  WORD_X,
  WORD_Y,
  WORD_Z,
  WORD_U,
  WORD_D,
  WORD_F,
  WORD_G,
  WORD_M,
  WORD_P,
  WORD_S,
  WORD_EC,
  WORD_ES,
  N_WORDS
} Word;
static const char *const word_names[N_WORDS] = { "X", "Y", "Z", "U", "D", "F", "G", "M", "P", "S", "EC", "ES" };

typedef struct {
  gboolean has[N_WORDS];
  double value[N_WORDS];
} Command;

typedef struct {
  SwarfEmulator emulator;
  SwarfEmulatedMotion motion;
  double max_rpm;
  guint queue_length;

  GString *line; /* As far as it has arrived. */
  gboolean has_command;
  Command command; /* A whole line, waiting in the buffer. */
  guint error;
  gboolean host_knows_error; /* Until it does, it cannot be blamed for sending commands. */
  gboolean echoes, queued_mode, rapid_mode, motors_on;
  double feed_mm_min;
  SwarfSteps zero; /* Where the motors are when the counters read 0. */

  gint64 query_times_us[MAX_QUERIES_PER_S]; /* A ring. */
  guint64 n_queries;
} Card;

static void reply (Card *self, const char *text) {
  swarf_emulator_reply (&self->emulator, text, strlen (text));
}

static void set_error (Card *self, guint error) {
  swarf_emulated_motion_halt (&self->motion);
  self->has_command = FALSE;
  self->error = error;
}

static void refuse (Card *self, const char *what, const char *text) {
  g_autofree char *printable = g_strescape (text, NULL);
  swarf_emulator_add_violation (&self->emulator, "%s: %s", what, printable);
  set_error (self, COMMAND_ERROR);
}

static guint get_switch_error (const Card *self) {
  if (swarf_emulator_has_fault (&self->emulator, SWARF_EMULATOR_LIMIT))
    return LIMIT_ERROR;
  return swarf_emulator_has_fault (&self->emulator, SWARF_EMULATOR_ESTOP) ? STOPPED : NO_ERROR;
}

/* Commands */

static gboolean read_count (Card *self, const Command *command, Word motor, gint64 *count) {
  double n_steps = round (command->value[motor] * self->motion.axes[motor].steps_per_unit);
  if (fabs (n_steps) > MAX_COUNT) {
    refuse (self, "a coordinate does not fit in 24 bits", word_names[motor]);
    return FALSE;
  }
  *count = (gint64)n_steps;
  return TRUE;
}

static void run_move (Card *self, const Command *command) {
  SwarfSteps to = swarf_emulated_motion_get_end (&self->motion);
  if (command->has[WORD_G])
    self->rapid_mode = command->value[WORD_G] == 0.0;
  for (Word motor = WORD_X; motor <= WORD_U; motor++) {
    if (!command->has[motor])
      continue;
    if (!read_count (self, command, motor, &to.motor[motor]))
      return;
    to.motor[motor] += self->zero.motor[motor];
  }
  if (!self->motors_on)
    swarf_emulator_add_violation (&self->emulator, "a move with the motors off");
  swarf_emulated_motion_add (&self->motion, &to, self->rapid_mode ? INFINITY : self->feed_mm_min / 60.0);
}

static void run_set_datum (Card *self, const Command *command) {
  gint64 count = 0;
  for (Word motor = WORD_X; motor <= WORD_U; motor++)
    if (command->has[motor] && read_count (self, command, motor, &count))
      self->zero.motor[motor] = self->emulator.motors.motor[motor] - count;
}

static void run_queued_mode (Card *self, const Command *command) {
  self->queued_mode = command->value[WORD_P] != 0.0;
}

static void run_spindle_on (Card *self, const Command *command) {
  SwarfSpindle *spindle = &self->emulator.outputs.spindle;
  spindle->direction = command->value[WORD_M] == 3.0 ? SWARF_SPINDLE_CLOCKWISE : SWARF_SPINDLE_ANTICLOCKWISE;
  if (command->has[WORD_S])
    spindle->rpm = command->value[WORD_S];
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
}

static void run_motors (Card *self, const Command *command) {
  self->motors_on = command->value[WORD_M] == 98.0;
}

static void run_error_clear (Card *self, const Command *command) {
  self->error = get_switch_error (self);
  self->host_knows_error = FALSE;
}

static void run_error_status (Card *self, const Command *command) {
  reply (self, (const char[]){ (char)('0' + self->error), '\r', '\0' });
}

typedef struct {
  Word word;
  double value;
  void (*run) (Card *self, const Command *command); /* NULL if there is nothing to do. */
} CommandRow;

static const CommandRow command_rows[] = {
  { WORD_G, 0, run_move },           { WORD_G, 1, run_move },
  { WORD_G, 5, run_queued_mode },    { WORD_G, 92, run_set_datum },
  { WORD_M, 2, run_programme_end },  { WORD_M, 3, run_spindle_on },
  { WORD_M, 4, run_spindle_on },     { WORD_M, 5, run_spindle_off },
  { WORD_M, 8, run_coolant },        { WORD_M, 9, run_coolant },
  { WORD_M, 30, run_programme_end }, { WORD_M, 98, run_motors },
  { WORD_M, 99, run_motors },        { WORD_D, 0, NULL }, /* The rolling display is always off here. */
  { WORD_EC, 0, run_error_clear },   { WORD_ES, 0, run_error_status },
};

/* NULL for a command that is not emulated. Coordinates by themselves are a move, in the last mode. */
static const CommandRow *find_row (const Command *command) {
  const CommandRow *found = NULL;
  guint n_verbs = command->has[WORD_G] + command->has[WORD_M] + command->has[WORD_D] + command->has[WORD_EC] +
                  command->has[WORD_ES];
  if (n_verbs == 0)
    return command->has[WORD_P] ? NULL : &command_rows[0];
  for (const CommandRow *row = command_rows; row < command_rows + G_N_ELEMENTS (command_rows); row++)
    if (command->has[row->word] && command->value[row->word] == row->value)
      found = row;
  return n_verbs == 1 ? found : NULL;
}

/* Takes the command out of the buffer, if the card has room for it. */
static void dispatch (Card *self) {
  if (!self->has_command)
    return;
  const CommandRow *row = find_row (&self->command);
  guint max_ahead = row->run == run_move && self->queued_mode ? self->queue_length : 0;
  if (self->motion.moves->len > max_ahead)
    return;
  self->has_command = FALSE;
  if (self->command.has[WORD_F])
    self->feed_mm_min = self->command.value[WORD_F];
  if (row->run != NULL)
    row->run (self, &self->command);
  if (self->echoes)
    reply (self, ">");
}

/* Lines */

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
    if (strlen (word_names[word]) != n_letters || !g_str_has_prefix (token, word_names[word]))
      continue;
    if ((n_letters == 1 && *number == '\0') || (word == WORD_F && value <= 0.0))
      return "a token lacks a usable number";
    command->has[word] = TRUE;
    command->value[word] = value;
    return NULL;
  }
  return "a token is undefined or not emulated";
}

static void take_line (Card *self, const char *line) {
  g_auto (GStrv) tokens = g_strsplit (line, " ", -1);
  Command command = { 0 };
  const char *problem = NULL;
  for (gsize i = 0; tokens[i] != NULL && problem == NULL; i++)
    problem = *tokens[i] != '\0' ? parse_token (tokens[i], &command) : NULL;
  if (problem == NULL && find_row (&command) == NULL)
    problem = "a command is undefined or not emulated";

  if (self->error != NO_ERROR && (problem != NULL || !(command.has[WORD_EC] || command.has[WORD_ES]))) {
    if (self->host_knows_error && *line != '\0')
      swarf_emulator_add_violation (&self->emulator, "a command was sent during error %u", self->error);
  } else if (problem != NULL) {
    refuse (self, problem, line);
  } else {
    self->command = command;
    self->has_command = TRUE;
    dispatch (self);
  }
}

static void take_text (Card *self, char character) {
  if (self->has_command) {
    swarf_emulator_add_violation (&self->emulator, "a command in the buffer was overwritten");
    self->has_command = FALSE;
  }
  if (character != '\r') {
    g_string_append_c (self->line, character != '\0' ? character : '?');
    return;
  }
  take_line (self, self->line->str);
  g_string_truncate (self->line, 0);
}

/* Queries */

static void count_query (Card *self) {
  gint64 *oldest_us = &self->query_times_us[self->n_queries % MAX_QUERIES_PER_S];
  if (self->n_queries >= MAX_QUERIES_PER_S && self->emulator.time_us - *oldest_us < G_USEC_PER_SEC)
    swarf_emulator_add_violation (&self->emulator, "more than %d queries in a second", MAX_QUERIES_PER_S);
  *oldest_us = self->emulator.time_us;
  self->n_queries++;
}

static guint get_flags (const Card *self) {
  guint n_moves = self->motion.moves->len;
  return self->error | (swarf_emulator_has_fault (&self->emulator, SWARF_EMULATOR_ESTOP) ? FLAG_STOP : 0) |
         (n_moves > 0 ? FLAG_BUSY : 0) | (n_moves > 1 ? FLAG_CQB : 0) |
         (self->has_command || self->line->len > 0 ? FLAG_CIB : 0);
}

static void append_outputs (const Card *self, GString *text) {
  const SwarfOutputs *outputs = &self->emulator.outputs;
  guint speed = (guint)lround (255.0 * fmax (0.0, fmin (1.0, outputs->spindle.rpm / self->max_rpm)));
  guint relays = (outputs->spindle.direction == SWARF_SPINDLE_ANTICLOCKWISE ? RELAY_DIRECTION : 0) |
                 (outputs->spindle.direction != SWARF_SPINDLE_OFF ? RELAY_SPINDLE : 0) |
                 (self->motors_on ? RELAY_MOTORS : 0) | (outputs->coolant.flood ? RELAY_COOLANT : 0);
  g_string_append_printf (text, "%02X%02X", speed, relays);
}

static void answer_query (Card *self, guint8 query) {
  g_autoptr (GString) text = g_string_new (NULL);
  count_query (self);
  if (query == CTRL_C) {
    guint n_waiting = MAX (self->motion.moves->len, 1) - 1 + self->has_command;
    g_string_printf (text, "&%02X%02X\r", get_flags (self), n_waiting);
  } else {
    g_string_append_c (text, '#');
    for (guint i = 0; i < SWARF_EMULATED_N_MOTORS; i++)
      g_string_append_printf (text, "%06X", (guint)(self->emulator.motors.motor[i] - self->zero.motor[i]) & 0xFFFFFF);
    if (query == CTRL_B)
      append_outputs (self, text);
    g_string_append_printf (text, "FF%02X\r", get_flags (self)); /* No key is pressed. */
  }
  reply (self, text->str);
  if (self->error != NO_ERROR)
    self->host_knows_error = TRUE;
}

/* The card */

static void card_receive (SwarfEmulator *emulator, guint8 byte) {
  Card *self = (Card *)emulator;
  if (byte == CTRL_E || byte == CTRL_N) {
    self->echoes = byte == CTRL_E;
    return;
  }
  if (self->echoes)
    swarf_emulator_reply (emulator, &byte, 1);

  if (byte == '@' || byte == CTRL_B || byte == CTRL_C) {
    answer_query (self, byte);
  } else if (byte == ESC) {
    g_string_truncate (self->line, 0);
    set_error (self, MAX (get_switch_error (self), STOPPED));
    self->host_knows_error = TRUE;
  } else {
    take_text (self, (char)byte);
  }
}

static void card_tick (SwarfEmulator *emulator) {
  Card *self = (Card *)emulator;
  if (get_switch_error (self) != NO_ERROR)
    set_error (self, get_switch_error (self));
  swarf_emulated_motion_tick (&self->motion);
  dispatch (self);
}

static void card_restart (SwarfEmulator *emulator) {
  Card *self = (Card *)emulator;
  set_error (self, POWER_ON);
  g_string_truncate (self->line, 0);
  self->host_knows_error = self->queued_mode = self->rapid_mode = FALSE;
  self->echoes = self->motors_on = TRUE;
  self->feed_mm_min = POWER_ON_FEED_MM_MIN;
  self->zero = emulator->motors;
  emulator->outputs = (SwarfOutputs){ 0 };
  reply (self, ">");
}

static void card_clear (SwarfEmulator *emulator) {
  Card *self = (Card *)emulator;
  swarf_emulated_motion_clear (&self->motion);
  g_string_free (self->line, TRUE);
}

static const SwarfEmulatorClass card_class = { card_receive, card_tick, card_restart, card_clear };

SwarfEmulator *swarf_conqueror_emulator_new (const SwarfProfile *profile) {
  Card *self = swarf_emulator_alloc (&card_class, sizeof (Card), profile, BAUD);
  g_autoptr (SwarfProfile) motors = swarf_motors_dup_card_profile (profile);
  swarf_emulated_motion_init (&self->motion, &self->emulator, motors);
  self->max_rpm = profile->spindle_max_rpm;
  self->queue_length = 1;
  self->line = g_string_new (NULL);
  card_restart (&self->emulator);
  return &self->emulator;
}

void swarf_conqueror_emulator_set_queue_length (SwarfEmulator *emulator, guint n_moves) {
  g_return_if_fail (emulator->class == &card_class && n_moves > 0);
  ((Card *)emulator)->queue_length = n_moves;
}
