/* The commands and queries of an emulated board. */
#include <math.h>

#include "devices/ez4axis/swarf-ez4axis-emulator-board.h"

#define MAX_COMMANDS 25
#define STORING_US 1000000
#define INTERPOLATION 65536
#define ENDLESS 1e15
#define AXIS(field) G_STRUCT_OFFSET (SwarfEzAxis, field)
#define BOARD(field) G_STRUCT_OFFSET (SwarfEzState, field)

typedef struct _Command Command;

typedef enum {
  COMMAS = 1 << 0,
  ON_THE_FLY = 1 << 1,
  MAY_BE_BARE = 1 << 2,
} Traits;

typedef struct {
  const char *name;
  gint64 min, max;
  /* Called for each axis that has a value. Returns FALSE if that is out of range. */
  gboolean (*run) (SwarfEzBoard *self, const Command *command, guint axis, gint64 value);
  Traits traits;
  glong offset;
} Word;

struct _Command {
  const Word *word;
  const char *start;
  gint64 values[SWARF_EZ_N_AXES];
  guint given, n_fields;
};

static const char *read_command (const char *text, Command *command);

static gboolean set_axis (SwarfEzBoard *self, const Command *command, guint axis, gint64 value) {
  G_STRUCT_MEMBER (gint64, &self->state.axes[axis], command->word->offset) = value;
  return TRUE;
}

static gboolean set_board (SwarfEzBoard *self, const Command *command, guint axis, gint64 value) {
  G_STRUCT_MEMBER (gint64, &self->state, command->word->offset) = value;
  return TRUE;
}

static gboolean set_baud (SwarfEzBoard *self, const Command *command, guint axis, gint64 value) {
  static const gint64 rates[] = { 9600, 19200, 38400, 57600, 115200, 230400 };
  for (gsize i = 0; i < G_N_ELEMENTS (rates); i++)
    if (rates[i] == value)
      return set_board (self, command, axis, value);
  return FALSE;
}

static gboolean select_axis (SwarfEzBoard *self, const Command *command, guint axis, gint64 value) {
  self->state.selected = (guint)value - 1;
  return TRUE;
}

/* One digit names an input, or two an axis and its switch; five are the threshold. */
static gboolean set_threshold (SwarfEzBoard *self, const Command *command, guint axis, gint64 value) {
  gint64 threshold = value % 100000, last = value / 100000 % 10, first = value / 1000000;
  if (threshold > SWARF_EZ_FULL_SCALE || last < 1 || last > (first > 0 ? 2 : 4))
    return FALSE;
  (first > 0 ? self->state.axes[first - 1].thresholds : self->state.thresholds)[last - 1] = threshold;
  return TRUE;
}

static gboolean move (SwarfEzBoard *self, const Command *command, guint axis, gint64 value) {
  char letter = *command->word->name;
  if (self->state.leader >= 0 && axis < 2)
    swarf_emulator_add_violation (self->emulator, "A new target during an interpolated move");
  double distance = value == 0 ? ENDLESS : (double)value;
  double count = (double)self->state.axes[axis].count;
  self->state.axes[axis].n_retries = 0;
  swarf_ez_board_go (self, axis, letter == 'A' ? (double)value : count + (letter == 'P' ? distance : -distance));
  return TRUE;
}

static gboolean home (SwarfEzBoard *self, const Command *command, guint axis, gint64 value) {
  swarf_ez_board_home (self, axis, value);
  return TRUE;
}

static gboolean set_position (SwarfEzBoard *self, const Command *command, guint axis, gint64 value) {
  SwarfEzAxis *own = &self->state.axes[axis];
  if (*command->word->name == 'z')
    own->encoder = value;
  swarf_ez_axis_set_count (own, own->encoder);
  return TRUE;
}

static gboolean wait_a_while (SwarfEzBoard *self, const Command *command, guint axis, gint64 value) {
  self->state.wait_until_us = self->emulator->time_us + value * 1000;
  return TRUE;
}

static gboolean begin_loop (SwarfEzBoard *self, const Command *command, guint axis, gint64 value) {
  SwarfEzState *state = &self->state;
  if (state->n_loops == SWARF_EZ_LOOP_DEPTH)
    return FALSE;
  state->loops[state->n_loops].start = state->next;
  state->loops[state->n_loops++].n_done = 0;
  return TRUE;
}

static gboolean end_loop (SwarfEzBoard *self, const Command *command, guint axis, gint64 value) {
  SwarfEzState *state = &self->state;
  if (state->n_loops == 0)
    return FALSE;
  if (++state->loops[state->n_loops - 1].n_done == value)
    state->n_loops--;
  else
    state->next = state->loops[state->n_loops - 1].start;
  return TRUE;
}

static gboolean is_input_high (const SwarfEzBoard *self, guint input) {
  return swarf_ez_board_read_input (self, input) > self->state.thresholds[input];
}

/* H and S. The digits are an axis or none, a level, and an input of that axis or the board. */
static gboolean test_input (SwarfEzBoard *self, const Command *command, guint axis, gint64 value) {
  guint owner = (guint)value / 100, level = (guint)value / 10 % 10, input = (guint)value % 10;
  if (level > 1 || input < 1 || input > (owner > 0 ? 2U : 4U))
    return FALSE;
  gboolean is_high = owner == 0 ? is_input_high (self, input - 1)
                                : swarf_ez_board_read_switch (self, owner - 1, (int)input - 1) >
                                      self->state.axes[owner - 1].thresholds[input - 1];
  Command skipped;
  if (*command->word->name == 'H' && is_high != (level == 1))
    self->state.next = command->start;
  else if (*command->word->name == 'S' && is_high == (level == 1) && *self->state.next != '\0')
    self->state.next = read_command (self->state.next, &skipped);
  return TRUE;
}

static gboolean store (SwarfEzBoard *self, const Command *command, guint axis, gint64 value) {
  g_strlcpy (self->slots[value], self->state.next, sizeof self->slots[value]);
  self->state.next = NULL;
  self->state.deaf_until_us = self->emulator->time_us + STORING_US;
  return TRUE;
}

static gboolean execute (SwarfEzBoard *self, const Command *command, guint axis, gint64 value) {
  swarf_ez_board_start (self, self->slots[value]);
  return TRUE;
}

static const Word words[] = {
  { "A", G_MININT32, G_MAXINT32, move, COMMAS | ON_THE_FLY },
  { "P", G_MININT32, G_MAXINT32, move, COMMAS | ON_THE_FLY },
  { "D", G_MININT32, G_MAXINT32, move, COMMAS | ON_THE_FLY },
  { "V", 1, 59900, set_axis, COMMAS | ON_THE_FLY, AXIS (V) },
  { "L", 1, 64999, set_axis, COMMAS | ON_THE_FLY, AXIS (L) },
  { "J", 0, 3, set_board, ON_THE_FLY, BOARD (J) },
  { "m", 0, 100, set_axis, COMMAS, AXIS (m) },
  { "h", 0, 50, set_axis, COMMAS, AXIS (h) },
  { "n", 0, 128000, set_axis, COMMAS, AXIS (n) },
  { "f", 0, 1, set_axis, COMMAS, AXIS (f) },
  { "F", 0, 1, set_axis, COMMAS, AXIS (F) },
  { "v", 0, 900, set_axis, COMMAS, AXIS (v) },
  { "c", 0, 900, set_axis, COMMAS, AXIS (c) },
  { "K", 0, 64999, set_axis, COMMAS, AXIS (K) },
  { "N", 1, 2, set_axis, 0, AXIS (N) },
  { "aE", 1000, 1000000, set_axis, 0, AXIS (aE) },
  { "aC", 1, 64999, set_axis, COMMAS, AXIS (aC) },
  { "au", 1, 64999, set_axis, 0, AXIS (au) },
  { "az", G_MININT32, G_MAXINT32, set_axis, COMMAS, AXIS (encoder) },
  { "an", 0, INTERPOLATION, set_board, 0, BOARD (an) },
  { "aP", 0, 30000, set_board, 0, BOARD (aP) },
  { "b", 9600, 230400, set_baud, 0, BOARD (b) },
  { "aM", 1, 4, select_axis },
  { "at", 100000, 4216368, set_threshold },
  { "Z", 1, G_MAXINT32, home },
  { "z", G_MININT32, G_MAXINT32, set_position, COMMAS },
  { "r", 0, 0, set_position, MAY_BE_BARE },
  { "M", 0, 29999, wait_a_while },
  { "g", 0, 0, begin_loop, MAY_BE_BARE },
  { "G", 0, 30000, end_loop, MAY_BE_BARE },
  { "H", 1, 412, test_input },
  { "S", 1, 412, test_input },
  { "s", 0, SWARF_EZ_N_SLOTS - 1, store },
  { "e", 0, SWARF_EZ_N_SLOTS - 1, execute },
};

/* Returns what follows it, or NULL if it is none. */
static const char *read_command (const char *text, Command *command) {
  *command = (Command){ .start = text };
  for (gsize i = 0; i < G_N_ELEMENTS (words) && command->word == NULL; i++)
    if (*text == *words[i].name && g_str_has_prefix (text, words[i].name))
      command->word = &words[i];
  if (command->word == NULL)
    return NULL;
  text += strlen (command->word->name);
  for (;; text++) {
    if (g_ascii_isdigit (text[*text == '-'])) {
      command->values[command->n_fields] = g_ascii_strtoll (text, (char **)&text, 10);
      command->given |= 1U << command->n_fields;
    }
    if (++command->n_fields == SWARF_EZ_N_AXES || *text != ',')
      break;
  }
  if (command->given == 0 && (command->word->traits & MAY_BE_BARE))
    command->given = 1;
  return command->given != 0 && (command->n_fields == 1 || (command->word->traits & COMMAS)) ? text : NULL;
}

static void run_command (SwarfEzBoard *self, const Command *command) {
  SwarfEzState *state = &self->state;
  const Word *word = command->word;
  gboolean was_moving = swarf_ez_board_is_moving (self);
  if (command->n_fields > 1)
    state->selected = 0;
  for (guint i = 0; i < command->n_fields; i++) {
    gint64 value = command->values[i];
    guint axis = command->n_fields > 1 ? i : state->selected;
    if ((command->given & (1U << i)) &&
        (value < word->min || value > word->max || !word->run (self, command, axis, value))) {
      swarf_emulator_add_violation (self->emulator, "An operand of %s is out of range", word->name);
      state->error = SWARF_EZ_BAD_OPERAND;
      state->next = NULL;
      return;
    }
  }
  if (*word->name == 'A' && (state->an & INTERPOLATION) && !was_moving)
    swarf_ez_board_interpolate (self);
}

void swarf_ez_board_start (SwarfEzBoard *self, const char *string) {
  SwarfEzState *state = &self->state;
  g_strlcpy (state->last_run, string, sizeof state->last_run);
  if (string != state->buffer)
    g_strlcpy (state->buffer, string, sizeof state->buffer);
  state->next = state->last_run;
  state->n_loops = 0;
  state->wait_until_us = 0;
}

/* A loop with no move or wait in it must leave time for the bus. */
void swarf_ez_board_run_commands (SwarfEzBoard *self) {
  SwarfEzState *state = &self->state;
  for (guint n_run = 0; n_run < MAX_COMMANDS && state->next != NULL; n_run++) {
    if (swarf_ez_board_is_moving (self) || self->emulator->time_us < state->wait_until_us)
      return;
    Command command;
    state->next = *state->next != '\0' ? read_command (state->next, &command) : NULL;
    if (state->next != NULL)
      run_command (self, &command);
  }
}

/* Queries */

static void append_value (GString *data, gint64 value) {
  g_string_append_printf (data, "%s%" G_GINT64_FORMAT, data->len > 0 ? "," : "", value);
}

static const struct {
  const char *name;
  glong offset;
  guint n_axes; /* 0 for the selected one. */
} axis_queries[] = {
  { "aA", AXIS (count), 4 },   { "aV", AXIS (V), 4 }, { "aL", AXIS (L), 4 }, { "aC", AXIS (aC), 4 },
  { "a8", AXIS (encoder), 2 }, { "0", AXIS (count) }, { "2", AXIS (V) },     { "8", AXIS (encoder) },
  { "L", AXIS (L) },           { "m", AXIS (m) },     { "h", AXIS (h) },     { "aE", AXIS (aE) },
};

static void answer_query (const SwarfEzBoard *self, const char *name, GString *data) {
  const SwarfEzState *state = &self->state;
  for (gsize i = 0; i < G_N_ELEMENTS (axis_queries) && data->len == 0; i++) {
    guint first = axis_queries[i].n_axes > 0 ? 0 : state->selected;
    for (guint n = 0; n < MAX (axis_queries[i].n_axes, 1) && g_str_equal (name, axis_queries[i].name); n++)
      append_value (data, G_STRUCT_MEMBER (gint64, &state->axes[first + n], axis_queries[i].offset));
  }
  guint digital = 0;
  for (guint i = 4; i-- > 0;) {
    digital = digital << 1 | (guint)is_input_high (self, i);
    if (g_str_equal (name, "aa"))
      append_value (data, swarf_ez_board_read_input (self, i));
    if (g_str_equal (name, "at"))
      append_value (data, state->thresholds[i]);
  }
  if (g_str_equal (name, "4"))
    append_value (data, digital);
  for (guint i = 0; i < 2 * SWARF_EZ_N_AXES; i++) {
    int end = i % 2 == 0 ? SWARF_EZ_UPPER : SWARF_EZ_LOWER;
    if (g_str_equal (name, "aat"))
      append_value (data, state->axes[i / 2].thresholds[end]);
    if (g_str_has_prefix (name, "aa") && name[2] == (char)('1' + i / 2) && name[3] == '\0')
      append_value (data, swarf_ez_board_read_switch (self, i / 2, end));
  }
}

/* Frames */

static guint refuse (SwarfEzBoard *self, guint error, const char *reason, const char *text) {
  g_autofree char *escaped = g_strescape (text, NULL);
  swarf_emulator_add_violation (self->emulator, "%s: %s", reason, escaped);
  return error;
}

static guint take_string (SwarfEzBoard *self, const char *string, gboolean runs) {
  Command first = { 0 }, command;
  guint n_commands = 0;
  for (const char *rest = string; *rest != '\0'; n_commands++) {
    rest = read_command (rest, n_commands == 0 ? &first : &command);
    if (rest == NULL)
      return refuse (self, SWARF_EZ_BAD_COMMAND, "A bad command", string);
  }
  if (n_commands > MAX_COMMANDS + (*string == 's'))
    return refuse (self, SWARF_EZ_BAD_COMMAND, "Too many commands", string);

  gboolean is_immediate = n_commands == 1 && (first.word->traits & ON_THE_FLY);
  if (is_immediate && (swarf_ez_board_is_busy (self) || (*string == 'J' && !runs)))
    run_command (self, &first);
  else if (swarf_ez_board_is_busy (self))
    return refuse (self, SWARF_EZ_OVERFLOW, "A string while busy", string);
  else if (runs)
    swarf_ez_board_start (self, n_commands > 0 ? string : self->state.buffer);
  else
    g_strlcpy (self->state.buffer, string, sizeof self->state.buffer);
  return 0;
}

guint swarf_ez_board_take (SwarfEzBoard *self, const char *text, GString *data) {
  gboolean runs = g_str_has_suffix (text, "R");
  g_autofree char *string = g_strndup (text, strlen (text) - (runs ? 1 : 0));
  if (*string == '?') {
    answer_query (self, string + 1, data);
    return data->len > 0 ? 0 : refuse (self, SWARF_EZ_BAD_COMMAND, "An unknown query", string);
  }
  if (g_str_equal (string, "&"))
    g_string_append (data, self->quirks->identity);
  else if (g_str_equal (string, "$"))
    g_string_append (data, self->quirks->shows_only_run ? self->state.last_run : self->state.buffer);
  else if (g_str_equal (string, "T"))
    swarf_ez_board_terminate (self);
  else if (!g_str_equal (string, "Q"))
    return take_string (self, string, runs);
  return 0;
}
