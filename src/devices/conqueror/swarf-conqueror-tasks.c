/* What the card does only on request. A task queues its lines, and makes its answer of their replies. */
#include <glib/gi18n-lib.h>

#include "devices/conqueror/swarf-conqueror-private.h"

#define N_LISTED_PARAMETERS 60
#define LAST_PARAMETER 98 /* P99 asks for a list. */
#define MAX_PARAMETER_VALUE 65535
#define MAX_TOKEN_LENGTH 16
#define MAX_LINE_LENGTH 120

enum {
  SEND,
  PARAMETERS,
  SET_PARAMETER,
  STATUS,
  MANUAL,
};

/* clang-format off */
const SwarfCardTask swarf_conqueror_tasks[] = {
  [SEND] = { SWARF_TASK_SEND, N_("Send a command"), "ST", N_("Sends one line to the card, and shows its reply") },
  [PARAMETERS] = { SWARF_TASK_PARAMETERS, N_("Read parameters"), NULL, N_("Lists the card’s parameters 0 to 59") },
  [SET_PARAMETER] = { SWARF_TASK_SET_PARAMETER, N_("Write a parameter"), "P5=600",
                      N_("Writes one parameter to the card’s memory, and reads it back") },
  [STATUS] = { "status", N_("Show the status"), NULL, N_("Shows the card’s counts, switches, key code and relays") },
  [MANUAL] = { "manual", N_("Manual mode"), NULL,
               N_("Hands the axes to the card’s own keys and handwheel, until you end it there or press Stop") },
  { NULL },
};
/* clang-format on */

static const char *get_reply (const SwarfConqueror *self, guint index) {
  return index < self->replies->len ? self->replies->pdata[index] : "";
}

static gboolean is_sendable (const char *line) {
  for (const char *c = line; *c != '\0'; c++)
    if (!g_ascii_isprint (*c) || *c == '@' || strcspn (c, " ") > MAX_TOKEN_LENGTH)
      return FALSE;
  return *line != '\0' && strlen (line) <= MAX_LINE_LENGTH;
}

static const char *start_send (SwarfConqueror *self, const char *argument) {
  if (!is_sendable (argument))
    return _ ("Give one line of up to 120 ASCII characters, with no @, in words of up to 16, as in G0 X10");
  swarf_conqueror_queue_line (self, argument, TRUE);
  self->is_setting_up = self->is_off_track = TRUE;
  return NULL;
}

static gboolean answer_send (const SwarfConqueror *self, GString *answer) {
  g_string_append (answer, get_reply (self, 0));
  return TRUE;
}

static const char *start_manual (SwarfConqueror *self, const char *argument) {
  return start_send (self, SWARF_CONQUEROR_MANUAL_MODE);
}

static gboolean answer_manual (const SwarfConqueror *self, GString *answer) {
  g_string_append (answer, _ ("The card has left manual mode"));
  return TRUE;
}

static void queue_reading (SwarfConqueror *self, guint parameter) {
  g_autofree char *line = g_strdup_printf ("P%u", parameter);
  swarf_conqueror_queue_line (self, line, TRUE);
}

/* One at a time: the layout of the card's own lists is not published, so their values could not be told apart. */
static const char *start_parameters (SwarfConqueror *self, const char *argument) {
  for (guint i = 0; i < N_LISTED_PARAMETERS; i++)
    queue_reading (self, i);
  return NULL;
}

static gboolean answer_parameters (const SwarfConqueror *self, GString *answer) {
  for (guint i = 0; i < N_LISTED_PARAMETERS; i++) {
    g_autofree char *value = swarf_conqueror_decode_parameter (get_reply (self, i));
    if (value != NULL)
      g_string_append_printf (answer, "%sP%u=%s", answer->len > 0 ? "\n" : "", i, value);
  }
  if (answer->len > 0)
    return TRUE;
  g_string_append (answer, _ ("The card gave no parameters. Some models store none"));
  return FALSE;
}

static const char *start_set_parameter (SwarfConqueror *self, const char *argument) {
  g_auto (GStrv) halves = g_strsplit (argument + (g_ascii_toupper (*argument) == 'P'), "=", 2);
  guint64 parameter = 0, value = 0;
  if (g_strv_length (halves) != 2 ||
      !g_ascii_string_to_unsigned (g_strstrip (halves[0]), 10, 0, LAST_PARAMETER, &parameter, NULL) ||
      !g_ascii_string_to_unsigned (g_strstrip (halves[1]), 10, 0, MAX_PARAMETER_VALUE, &value, NULL))
    return _ ("Give a parameter from P0 to P98 and a whole number from 0 to 65535, as in P5=600");
  self->parameter = (guint)parameter;
  self->parameter_value = (guint)value;
  g_autofree char *line = g_strdup_printf ("P%u R%u", self->parameter, self->parameter_value);
  swarf_conqueror_queue_line (self, line, TRUE);
  queue_reading (self, self->parameter);
  return NULL;
}

static gboolean answer_set_parameter (const SwarfConqueror *self, GString *answer) {
  g_autofree char *value = swarf_conqueror_decode_parameter (get_reply (self, 1));
  gboolean is_stored = value != NULL && g_ascii_strtod (value, NULL) == self->parameter_value;
  if (is_stored)
    g_string_printf (answer, "P%u=%u", self->parameter, self->parameter_value);
  else
    g_string_printf (answer, _ ("The card did not keep P%u=%u: it reads back as “%s”"), self->parameter,
                     self->parameter_value, get_reply (self, 1));
  return is_stored;
}

static void append_counts (GString *answer, const char *name, const SwarfSteps *counts, guint n_motors) {
  g_string_append_printf (answer, "\n%s=", name);
  for (guint i = 0; i < n_motors; i++)
    g_string_append_printf (answer, "%s%c%" G_GINT64_FORMAT, i > 0 ? " " : "", SWARF_CONQUEROR_MOTOR_LETTERS[i],
                            counts->motor[i]);
}

/* The names are for scripts too, and so are not translated. */
static gboolean answer_status (const SwarfConqueror *self, GString *answer) {
  static const char *const orders[] = { "unknown", "big-endian", "little-endian" };
  const SwarfConquerorReport *report = &self->last_report;
  const SwarfConquerorReader *reader = &self->dialogue.reader;
  g_autofree char *limits = swarf_conqueror_name_limits (self, report);
  g_string_printf (answer, "echo-checked=%s\npacket-bytes=%u\nbyte-order=%s",
                   self->dialogue.checks_echo ? "true" : "false", reader->n_packet_bytes, orders[reader->order]);
  append_counts (answer, "steps", &report->position, report->n_motors);
  g_string_append_printf (answer, "\nkey-code=%u\nbuttons=%u\nrelays=%u\nspindle-level=%u\nmotors-on=%s",
                          report->key_code, report->buttons, report->relays, report->spindle_level,
                          report->motors_on ? "true" : "false");
  if (report->has_limits)
    g_string_append_printf (answer, "\nlimits=%s", limits);
  if (report->has_encoders) {
    append_counts (answer, "encoders", &report->encoders, report->n_motors);
    g_string_append_printf (answer, "\nhandwheel=%d\nfeed-override=%u", (gint32)report->handwheel,
                            report->override_percent);
  }
  return TRUE;
}

static const struct {
  /* Returns what is wrong with the argument, or NULL. Optional. */
  const char *(*start) (SwarfConqueror *self, const char *argument);
  gboolean (*answer) (const SwarfConqueror *self, GString *answer);
} steps[] = {
  [SEND] = { start_send, answer_send },
  [PARAMETERS] = { start_parameters, answer_parameters },
  [SET_PARAMETER] = { start_set_parameter, answer_set_parameter },
  [STATUS] = { NULL, answer_status },
  [MANUAL] = { start_manual, answer_manual },
};

void swarf_conqueror_start_task (SwarfDevice *device, const char *id, const char *argument) {
  SwarfConqueror *self = (SwarfConqueror *)device;
  const SwarfCardTask *task = swarf_device_info_find_task (&device->info, id);
  g_return_if_fail (task != NULL);
  swarf_device_unsettle (device);
  if (device->status.link != SWARF_LINK_READY)
    return;
  g_autofree char *trimmed = g_strstrip (g_strdup (argument));
  self->task = (guint)(task - swarf_conqueror_tasks);
  self->was_refused = FALSE;
  g_ptr_array_set_size (self->replies, 0);
  const char *problem = steps[self->task].start != NULL ? steps[self->task].start (self, trimmed) : NULL;
  if (problem != NULL)
    swarf_device_set_answer (device, FALSE, problem);
  else
    self->errand = SWARF_CONQUEROR_ON_TASK;
}

void swarf_conqueror_finish_task (SwarfConqueror *self) {
  g_autoptr (GString) answer = g_string_new (self->was_refused ? _ ("The card did not understand the command") : NULL);
  gboolean is_ok = !self->was_refused && steps[self->task].answer (self, answer);
  swarf_device_set_answer (&self->device, is_ok, answer->str);
  self->was_refused = FALSE;
}
