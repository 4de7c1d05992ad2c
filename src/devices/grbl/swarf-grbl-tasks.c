/* What a board does only on request: homing, the operator's own lines, and its settings. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-number.h"
#include "devices/grbl/swarf-grbl-private.h"
#include "devices/grbl/swarf-grbl-words.h"

#define STORING_S 5.0
#define DWELLING_S 60.0
/* Grbl searches one and a half times the travel, and finds the edge within five times the pull-off. */
#define SEARCH_SHARE 1.5
#define EDGE_PULL_OFFS 8.0
#define SPARE_HOMING_S 5.0

const SwarfCardTask swarf_grbl_tasks[] = {
  { SWARF_TASK_SEND, N_ ("Send a line"), "$G", N_ ("Sends one line as it is, and shows the answer") },
  { SWARF_TASK_PARAMETERS, N_ ("Read the settings"), NULL, N_ ("Lists the board’s $ settings") },
  { SWARF_TASK_SET_PARAMETER, N_ ("Change a setting"), "$110=5000", N_ ("Stores one $ setting, and reads it back") },
  { SWARF_TASK_PROFILE, N_ ("Make a profile"), NULL, N_ ("Gives the board’s settings as the text of a profile") },
  { NULL },
};

/* Homing */

static double get_pull_off_mm (const SwarfGrblDriver *self, int axis) {
  double own_mm = self->link.board.pull_off_mm;
  return own_mm > 0.0 ? own_mm : self->profile->axes[axis].homing.pull_off;
}

/* Grbl sends no reports while it homes, so only this can tell that it has gone away. */
static gint64 get_homing_us (const SwarfGrblDriver *self) {
  const SwarfGrblBoard *board = &self->link.board;
  double time_s = SPARE_HOMING_S;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    const SwarfAxisProfile *ours = &self->profile->axes[axis];
    double travel_mm = board->travel_mm.axis[axis] > 0.0 ? board->travel_mm.axis[axis] : ours->max - ours->min;
    if (ours->enabled)
      time_s += SEARCH_SHARE * travel_mm / (board->homing_mm_s > 0.0 ? board->homing_mm_s : ours->homing.speed) +
                EDGE_PULL_OFFS * get_pull_off_mm (self, axis) /
                    (board->slow_homing_mm_s > 0.0 ? board->slow_homing_mm_s : ours->homing.slow_speed);
  }
  return (gint64)(fmin (time_s, 3600.0) * G_USEC_PER_SEC);
}

static void finish_homing (SwarfGrblDriver *self) {
  SwarfPoint edge_mm = self->link.position_mm;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if ((self->order.motors >> axis & 1) != 0)
      edge_mm.axis[axis] += self->order.motor[axis].side * get_pull_off_mm (self, axis);
  swarf_grbl_adopt_position (self);
  self->device.status.home_steps = swarf_grbl_queue_to_steps (&self->queue, &edge_mm);
  if (self->is_locked)
    swarf_grbl_fail (self, _ ("The board is still locked after homing. Check its switches, then reset"));
}

static gboolean is_stuck (const SwarfGrblDriver *self) {
  return swarf_grbl_is_stuck (self) && self->link.report.state != SWARF_GRBL_HOMING;
}

static void step_homing (SwarfGrblDriver *self) {
  if (swarf_grbl_link_is_answered (&self->link))
    swarf_grbl_locate (self, finish_homing);
  else if (is_stuck (self))
    swarf_grbl_fail_lost_line (self);
  else if (self->link.now_us - self->phase_us > self->patience_us)
    swarf_grbl_fail (self, _ ("The board has not finished homing. Check its cable and its switches, then reset"));
}

static const SwarfGrblPhase homing = { step_homing, .keeps_own_time = TRUE };

void swarf_grbl_home (SwarfDevice *device, const SwarfHomeOrder *order) {
  SwarfGrblDriver *self = (SwarfGrblDriver *)device;
  swarf_device_unsettle (device);
  guint downwards = 0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (order->motor[axis].side < 0)
      downwards |= 1U << axis;
  guint disputed = (downwards ^ self->link.board.homes_downwards) & order->motors;
  if (disputed != 0) {
    g_autofree char *cause = g_strdup_printf (
        _ ("The board’s $23 and the profile have the home switch of %c at different ends. Make them agree"),
        swarf_device_get_letter (&self->device, g_bit_nth_lsf (disputed, -1)));
    swarf_grbl_fail (self, cause);
    return;
  }
  self->order = *order;
  self->patience_us = get_homing_us (self);
  swarf_grbl_enter (self, &homing);
  swarf_grbl_link_send (&self->link, "$H");
}

/* Answers */

void swarf_grbl_task_clear (SwarfGrblTask *task) {
  g_free (task->id);
  g_free (task->line);
  g_free (task->reply);
  *task = (SwarfGrblTask){ 0 };
}

/* The board keeps three decimals, or none. */
static char *dup_read_back (SwarfGrblDriver *self) {
  char *equals = NULL;
  int number = (int)g_ascii_strtoll (self->task.line + 1, &equals, 10);
  double stored = swarf_grbl_find_setting (self->description, number);
  self->task.has_failed = !(fabs (stored - g_ascii_strtod (equals + 1, NULL)) < 0.001);
  if (isnan (stored))
    return g_strdup_printf (_ ("The board does not list $%d"), number);
  if (self->task.has_failed)
    return g_strdup_printf (_ ("The board has stored $%d=%s instead"), number, swarf_number_short (stored, 3).text);
  return g_strdup_printf ("$%d=%s", number, swarf_number_short (stored, 3).text);
}

static char *dup_answer (SwarfGrblDriver *self) {
  const SwarfGrblTask *task = &self->task;
  if (task->has_failed || g_str_equal (task->id, SWARF_TASK_SEND))
    return g_strdup (task->reply);
  if (g_str_equal (task->id, SWARF_TASK_SET_PARAMETER))
    return dup_read_back (self);
  if (g_str_equal (task->id, SWARF_TASK_PARAMETERS))
    return swarf_grbl_dup_parameters (self->description);
  return swarf_grbl_board_dup_profile_text (&self->link.board, self->link.report.n_axes);
}

static void finish_task (SwarfGrblDriver *self) {
  g_autofree char *answer = dup_answer (self);
  if (!swarf_grbl_is_at (self, &self->rest_mm, TRUE))
    swarf_grbl_adopt_position (self);
  swarf_device_set_answer (&self->device, !self->task.has_failed, answer);
  swarf_grbl_task_clear (&self->task);
}

/* The operator's lines */

/* The line may have changed any setting or output. grblHAL's errors last until a $ command, as asking sends. */
static void end_line (SwarfGrblDriver *self, gboolean needs_reset) {
  GString *text = self->link.text;
  self->task.has_failed = self->error_code >= 0;
  if (self->task.has_failed) {
    g_autofree char *reason = swarf_grbl_dup_error_text (self->link.board.firmware, self->error_code);
    g_string_append_printf (text, _ ("The board refused it: %s"), reason);
  } else {
    g_string_append (text, "ok");
  }
  self->task.reply = g_strdup (text->str);
  self->outputs_are_unknown = self->task.line[0] != '$' && !self->task.has_failed;
  g_clear_pointer (&self->description, g_free);
  if (needs_reset)
    swarf_grbl_reset (self, finish_task);
  else
    swarf_grbl_locate (self, finish_task);
}

static void step_sending (SwarfGrblDriver *self) {
  SwarfGrblLink *link = &self->link;
  SwarfGrblState state = link->report.state;
  gboolean is_answered = swarf_grbl_link_is_answered (link), is_command = self->task.line[0] == '$';
  gboolean is_usable = state == SWARF_GRBL_IDLE || state == SWARF_GRBL_LOCKED;
  gboolean is_moving = state == SWARF_GRBL_RUN || state == SWARF_GRBL_JOG || state == SWARF_GRBL_HOMING;
  gboolean may_home = is_command && g_ascii_toupper (self->task.line[1]) == 'H' && !is_answered;
  gint64 silent_us = ((gint64)link->n_silent_polls - 1) * SWARF_GRBL_POLL_US;
  double time_s = swarf_grbl_get_phase_s (self);
  self->is_quiet = self->is_quiet && !is_answered;
  if (link->n_alike >= 2 && !is_moving && (is_answered || !is_usable))
    end_line (self, !is_usable);
  else if (silent_us > (may_home ? get_homing_us (self) : (gint64)(self->profile->grbl.reply_timeout_s * 1e6)) ||
           (self->is_quiet && time_s > STORING_S) ||
           (is_stuck (self) && !is_moving && (is_command || time_s > DWELLING_S)))
    swarf_grbl_fail_lost_line (self);
}

static void show_position (SwarfGrblDriver *self) {
  if (self->link.report.state == SWARF_GRBL_RUN || self->link.report.state == SWARF_GRBL_JOG)
    swarf_grbl_adopt_position (self);
}

static const SwarfGrblPhase sending = { step_sending, show_position, .takes_errors = TRUE, .expects_reset = TRUE,
                                        .keeps_own_time = TRUE };

/* The operator must not find the board in the G91 that streaming leaves. */
static void step_preparing (SwarfGrblDriver *self) {
  if (is_stuck (self) && !swarf_grbl_link_is_answered (&self->link)) {
    swarf_grbl_fail_lost_line (self);
  } else if (self->is_incremental && !self->is_locked) {
    self->is_incremental = FALSE;
    swarf_grbl_link_send (&self->link, "G90");
  } else if (swarf_grbl_link_is_answered (&self->link)) {
    swarf_grbl_enter (self, &sending);
    self->is_quiet = swarf_grbl_may_store (self->task.line);
    swarf_grbl_link_send (&self->link, self->task.line);
  }
}

static const SwarfGrblPhase preparing = { step_preparing };

static void answer_with_report (SwarfGrblDriver *self) {
  swarf_device_set_answer (&self->device, TRUE, self->link.report_line);
  swarf_grbl_task_clear (&self->task);
}

/* Returns NULL if it is not a number and a value. */
static char *dup_setting_line (const char *argument) {
  g_auto (GStrv) parts = g_strsplit (argument + (argument[0] == '$'), "=", 2);
  guint64 number = 0;
  double value = 0.0;
  if (g_strv_length (parts) != 2 || !g_ascii_string_to_unsigned (g_strstrip (parts[0]), 10, 0, 9999, &number, NULL) ||
      !swarf_number_parse_typed (parts[1], &value) || fabs (value) > 1e9)
    return NULL;
  return g_strdup_printf ("$%d=%s", (int)number, swarf_number_short (value, 6).text);
}

void swarf_grbl_start_task (SwarfDevice *device, const char *id, const char *argument) {
  SwarfGrblDriver *self = (SwarfGrblDriver *)device;
  g_autofree char *text = g_strstrip (g_strdup (argument));
  gboolean sends = g_str_equal (id, SWARF_TASK_SEND), sets = g_str_equal (id, SWARF_TASK_SET_PARAMETER);
  swarf_device_unsettle (device);
  swarf_grbl_task_clear (&self->task);
  self->task.id = g_strdup (id);
  self->task.line = sets ? dup_setting_line (text) : g_strdup (text);
  if (sets && self->task.line == NULL) {
    swarf_device_set_answer (device, FALSE, _ ("Give the setting’s number and its value, as in $110=5000"));
  } else if (sends && g_str_equal (text, "?")) {
    swarf_grbl_locate (self, answer_with_report);
  } else if (sends && !swarf_grbl_is_plain_line (text)) {
    swarf_device_set_answer (device, FALSE,
                             _ ("Give one line of at most 79 ASCII characters, with none of ?, ! and ~ in it"));
  } else if (sends || sets) {
    swarf_grbl_enter (self, &preparing);
  } else {
    g_clear_pointer (&self->description, g_free);
    swarf_grbl_locate (self, finish_task);
  }
}
