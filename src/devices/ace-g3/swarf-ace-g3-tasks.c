/* What the card does on request: raw commands, and its parameters. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "devices/ace-g3/swarf-ace-g3-private.h"

#define FIRST_PARAMETER 301
#define HOME_POLARITY 306

/* From M301. Those with no range are not in flash, and are Swarf's to set. */
static const struct {
  const char *meaning;
  double min, max;
  gboolean is_whole;
} parameters[] = {
  { N_ ("Unit: 0 is mm, 1 is inch"), 0, 1, TRUE },
  { N_ ("X steps per unit"), 0.001, 1e8 },
  { N_ ("Y steps per unit"), 0.001, 1e8 },
  { N_ ("Z steps per unit"), 0.001, 1e8 },
  { N_ ("Polarity of the limit inputs: X is 1, Y 2, Z 4"), 0, 7, TRUE },
  { N_ ("Polarity of the home inputs: X is 1, Y 2, Z 4"), 0, 7, TRUE },
  { N_ ("Polarity of the direction outputs: X is 1, Y 2, Z 4"), 0, 7, TRUE },
  { N_ ("Polarity of the digital inputs: DI1 is 1, DI2 2, DI3 4"), 0, 7, TRUE },
  { N_ ("Device id"), 0, 99, TRUE },
  { N_ ("Spindle pulses per turn"), 0.001, 1e6 },
  { N_ ("Soft limits are on") },
  { N_ ("Lower soft limit of X") },
  { N_ ("Upper soft limit of X") },
  { N_ ("Lower soft limit of Y") },
  { N_ ("Upper soft limit of Y") },
  { N_ ("Lower soft limit of Z") },
  { N_ ("Upper soft limit of Z") },
  { N_ ("X homes on its limit input (0) or home input (1)") },
  { N_ ("Y homes on its limit input (0) or home input (1)") },
  { N_ ("Z homes on its limit input (0) or home input (1)") },
};

static void G_GNUC_PRINTF (2, 3) fail_task (SwarfAce *self, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_string_vprintf (self->answer, format, arguments);
  va_end (arguments);
  self->task_has_failed = TRUE;
}

static void give_answer (SwarfAce *self) {
  swarf_device_set_answer (&self->device, !self->task_has_failed, self->answer->str);
}

static gboolean take_outcome (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  if (reply == NULL)
    fail_task (self, _ ("The card did not answer, and may or may not have done it"));
  else if (reply->shape == SWARF_ACE_ERROR)
    fail_task (self, _ ("The card refused it: %s"), reply->text);
  return TRUE;
}

/* Raw commands */

static gboolean take_raw_reply (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  g_string_assign (self->answer, reply != NULL ? reply->text : "");
  self->knows_head = FALSE;
  return take_outcome (self, step, reply);
}

/* The buffer was empty, so it now holds the command as often as it arrived. */
static gboolean take_raw_count (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  SwarfAceBuffer buffer;
  self->has_doubled = swarf_ace_decode_buffer (reply, &buffer) && swarf_ace_count_lines (buffer.tail, buffer.head) > 1;
  return swarf_ace_take_buffer (self, step, reply);
}

static void resynchronise (SwarfAce *self) {
  self->unknown_pins = SWARF_ACE_ALL_PINS;
  swarf_ace_set_up (self);
}

static gboolean mentions (const char *command, const char *pattern) {
  return g_regex_match_simple (pattern, command, G_REGEX_CASELESS, 0);
}

static void send_raw (SwarfAce *self, const char *text) {
  SwarfAceCommand command = swarf_ace_format ("%s", text);
  if (!mentions (g_str_is_ascii (text) ? command.text : "", "^[ -~]+\\z")) {
    fail_task (self, _ ("A command is one line of 1 to 63 plain characters, such as M291"));
    return;
  }
  self->spindle_is_unknown |= mentions (text, "(M *0*(3|4|5|402)|G *0*97)(?![0-9])");
  /* These give the counts another meaning. */
  if (mentions (text, "G *0*(28|68)(?![0-9])"))
    self->homed_axes = 0;
  self->is_roaming = TRUE;
  swarf_ace_add_stop (self);
  swarf_ace_add_open_question (self, SWARF_ACE_ONCE, command, take_raw_reply);
  swarf_ace_add_query (self, 410, SWARF_ACE_FOUR, take_raw_count, 0);
  swarf_ace_add_checked_run (self);
  swarf_ace_add_standstill (self, 0)->stage = resynchronise;
}

/* Parameters */

static gboolean take_parameter (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  if (!self->task_has_failed)
    g_string_append_printf (self->answer, "M%d=%s\t%s\n", FIRST_PARAMETER + step->index, reply->text,
                            _ (parameters[step->index].meaning));
  return TRUE;
}

static void list_parameters (SwarfAce *self, const char *argument) {
  for (int i = 0; i < (int)G_N_ELEMENTS (parameters); i++)
    swarf_ace_add_query (self, FIRST_PARAMETER + i, SWARF_ACE_ONE, take_parameter, i);
}

static gboolean is_set_by_swarf (const SwarfAce *self, int index) {
  gboolean uses_home_inputs = (self->device.info.abilities & SWARF_CAN_HOME) != 0 && !self->settings->homes_on_limits;
  return parameters[index].max == 0 || (FIRST_PARAMETER + index == HOME_POLARITY && uses_home_inputs);
}

/* Returns the index, or -1 having failed the task. */
static int read_assignment (SwarfAce *self, const char *text, double *value) {
  g_auto (GStrv) parts = g_strsplit (text, "=", 2);
  guint64 code = 0;
  if (g_strv_length (parts) != 2 || g_ascii_toupper (*g_strstrip (parts[0])) != 'M' ||
      !g_ascii_string_to_unsigned (parts[0] + 1, 10, FIRST_PARAMETER, FIRST_PARAMETER + G_N_ELEMENTS (parameters) - 1,
                                   &code, NULL)) {
    fail_task (self, _ ("Give one of the parameters M301 to M310 and its value, as in M302=400"));
    return -1;
  }
  int index = (int)code - FIRST_PARAMETER;
  double min = parameters[index].min, max = parameters[index].max;
  if (is_set_by_swarf (self, index))
    fail_task (self, _ ("Swarf sets %s from the profile, so change it there"), parts[0]);
  else if (!swarf_number_parse_typed (parts[1], value) || *value < min || *value > max)
    fail_task (self, _ ("%s takes a number from %s to %s"), parts[0], swarf_number_short (min, 3).text,
               swarf_number_short (max, 3).text);
  else if (parameters[index].is_whole && *value != floor (*value))
    fail_task (self, _ ("%s takes a whole number"), parts[0]);
  return self->task_has_failed ? -1 : index;
}

static void add_request (SwarfAce *self, SwarfAceKind kind, SwarfAceCommand command) {
  SwarfAceStep *step = swarf_ace_add_command (self, kind, command);
  step->take = take_outcome;
  step->takes_errors = TRUE;
}

static void stop_watching (SwarfAce *self) {
  self->is_watching = FALSE;
}

/* A new polarity or scale must not be taken for a switch or a move. */
static void set_parameter (SwarfAce *self, const char *argument) {
  double value = 0.0;
  int index = read_assignment (self, argument, &value);
  if (index < 0)
    return;
  int code = FIRST_PARAMETER + index;
  swarf_ace_add_wait (self, 0)->stage = stop_watching;
  add_request (self, SWARF_ACE_REPEATABLE, swarf_ace_format ("M%d=%s", code, swarf_number_short (value, 6).text));
  swarf_ace_add_query (self, code, SWARF_ACE_ONE, take_parameter, index)->stage = swarf_ace_set_up;
}

static void store_parameters (SwarfAce *self, const char *argument) {
  g_string_assign (self->answer, _ ("M301 to M310 are stored in the card’s flash memory"));
  add_request (self, SWARF_ACE_ONCE, swarf_ace_format ("M300"));
}

static void describe_machine (SwarfAce *self, const char *argument) {
  g_string_assign (self->answer, "[machine]\nformat=1\n");
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++)
    if (swarf_ace_ratio_is_usable (self->scale.steps_per_unit[axis]))
      g_string_append_printf (self->answer, "\n[axis.%c]\nsteps-per-unit=%s\n",
                              g_ascii_tolower (SWARF_AXIS_LETTERS[axis]),
                              swarf_number_short (swarf_ace_get_steps_per_mm (&self->scale, axis), 6).text);
}

const SwarfCardTask swarf_ace_tasks[] = {
  { SWARF_TASK_SEND, N_ ("Send a command"), "M291",
    N_ ("One of the card’s own codes. F is per second, and G1 has no ramps") },
  { SWARF_TASK_PARAMETERS, N_ ("Read the parameters"), NULL, N_ ("M301 to M320, as the card has them now") },
  { SWARF_TASK_SET_PARAMETER, N_ ("Set a parameter"), "M302=400",
    N_ ("It lasts until the card is switched off, unless it is stored") },
  { "store", N_ ("Store the parameters"), NULL, N_ ("Writes M301 to M310 to the card’s flash memory") },
  { SWARF_TASK_PROFILE, N_ ("Read a profile"), NULL, N_ ("The steps per mm that the card is set up for") },
  { NULL },
};

/* In the order of the tasks. */
static void (*const starters[]) (SwarfAce *self, const char *argument) = {
  send_raw, list_parameters, set_parameter, store_parameters, describe_machine,
};
G_STATIC_ASSERT (G_N_ELEMENTS (starters) + 1 == G_N_ELEMENTS (swarf_ace_tasks));

void swarf_ace_start_task (SwarfDevice *device, const char *id, const char *argument) {
  SwarfAce *self = (SwarfAce *)device;
  const SwarfCardTask *task = swarf_device_info_find_task (&device->info, id);
  g_return_if_fail (task != NULL);
  swarf_device_unsettle (device);
  if (device->status.link != SWARF_LINK_READY)
    return;
  g_string_truncate (self->answer, 0);
  self->task_has_failed = FALSE;
  starters[task - swarf_ace_tasks](self, argument);
  swarf_ace_add_wait (self, 0)->stage = give_answer;
}
