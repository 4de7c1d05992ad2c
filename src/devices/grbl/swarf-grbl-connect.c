/* From an unknown board to one that stands at a known place, with its outputs off. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-number.h"
#include "devices/grbl/swarf-grbl-private.h"

#define BOOT_S 2.5
#define LOGGED_BOOT_S 20.0 /* FluidNC tells of its progress while it joins a network. */
#define HALTING_S 5.0
#define BANNER_S 0.6
#define ANSWER_S 1.0
#define MAX_ASKINGS 6
#define LOCATING_S 5.0
#define SAME_SHARE 0.001

static gboolean is_connecting (const SwarfGrblDriver *self) {
  return self->device.status.link == SWARF_LINK_CONNECTING;
}

/* What the board can do */

static SwarfAbilities get_abilities (const SwarfGrblDriver *self, const SwarfGrblBoard *board) {
  SwarfGrblLaser laser = self->profile->grbl.laser;
  SwarfAbilities abilities = SWARF_CAN_FLOOD | SWARF_CAN_PROBE | (board->has_mist ? SWARF_CAN_MIST : 0);
  /* Outside laser mode the beam would stay on in rapids and holds. */
  if (board->is_laser || laser == SWARF_GRBL_LASER_NONE)
    abilities |= SWARF_CAN_SPINDLE | SWARF_CAN_REVERSE_SPINDLE;
  if (board->is_laser)
    abilities |= SWARF_CAN_TRIM_SPINDLE | (laser == SWARF_GRBL_LASER_BY_BEAM ? SWARF_CAN_FIRE_BEAM : 0);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (self->profile->axes[axis].enabled && self->profile->axes[axis].homing.level != SWARF_SWITCH_NONE)
      abilities |= SWARF_CAN_READ_HOME_SWITCHES | (board->homes ? SWARF_CAN_HOME : 0);
  return abilities;
}

SwarfAbilities swarf_grbl_presume_abilities (const SwarfGrblDriver *self) {
  gboolean is_laser = self->profile->grbl.laser != SWARF_GRBL_LASER_NONE;
  return get_abilities (self, &(SwarfGrblBoard){ .has_mist = TRUE, .homes = TRUE, .is_laser = is_laser });
}

static void warn_of_axes (SwarfGrblDriver *self) {
  const SwarfGrblBoard *board = &self->link.board;
  g_autoptr (GString) other_steps = g_string_new (NULL), slower = g_string_new (NULL);
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    const SwarfAxisProfile *ours = &self->profile->axes[axis];
    double steps = board->steps_per_mm.axis[axis], speed = board->top_speed_mm_s.axis[axis];
    if (ours->enabled && steps > 0.0 && fabs (steps / ours->steps_per_unit - 1.0) > SAME_SHARE)
      g_string_append_printf (other_steps, "%s%c %s", other_steps->len > 0 ? ", " : "",
                              swarf_device_get_letter (&self->device, axis), swarf_number_short (steps, 3).text);
    if (ours->enabled && speed > 0.0 && speed / ours->max_velocity < 1.0 - SAME_SHARE)
      g_string_append_printf (slower, "%s%c", slower->len > 0 ? ", " : "",
                              swarf_device_get_letter (&self->device, axis));
  }
  if (other_steps->len > 0)
    swarf_device_warn (&self->device, _ ("The board’s steps per mm (%s) are not the profile’s. The board’s are used"),
                       other_steps->str);
  if (slower->len > 0)
    swarf_device_warn (&self->device,
                       _ ("The board’s top speed is below the profile’s (%s), so jobs take longer than estimated"),
                       slower->str);
}

static void warn_of_differences (SwarfGrblDriver *self) {
  SwarfDevice *device = &self->device;
  SwarfAbilities abilities = device->info.abilities;
  warn_of_axes (self);
  if (self->link.board.is_laser && self->profile->grbl.laser == SWARF_GRBL_LASER_NONE)
    swarf_device_warn (device, _ ("The board is in laser mode, so the spindle runs only in feed moves. To mill, set "
                                  "$32 to 0"));
  if ((abilities & SWARF_CAN_SPINDLE) == 0)
    swarf_device_warn (device, _ ("The laser stays off, as the board is not in laser mode. Set $32 to 1"));
  if ((abilities & (SWARF_CAN_READ_HOME_SWITCHES | SWARF_CAN_HOME)) == SWARF_CAN_READ_HOME_SWITCHES)
    swarf_device_warn (device, _ ("Homing is switched off on the board. To use it, set $22 to 1"));
  if (self->link.report.is_reset_pressed)
    swarf_device_warn (device,
                       _ ("The board’s reset input reads as pressed, so an emergency stop on it may do nothing"));
  if (self->is_locked && !self->has_connected)
    swarf_device_warn (device, _ ("The board is locked until it is homed. A jog or a job unlocks it as it is"));
}

/* Locating */

/* Nothing but its counts, which start at zero, tells that a board has been switched off. */
static gboolean finish_connecting (SwarfGrblDriver *self) {
  const SwarfPoint zero = { 0 };
  guint n_axes = self->link.report.n_axes;
  for (guint axis = n_axes; axis < SWARF_N_AXES; axis++) {
    if (self->profile->axes[axis].enabled) {
      g_autofree char *cause = g_strdup_printf (
          _ ("The board has %u axes, and so no %c. Switch it off in the settings"), n_axes, SWARF_AXIS_LETTERS[axis]);
      swarf_grbl_fail (self, cause);
      return FALSE;
    }
  }
  SwarfDeviceStatus *status = &self->device.status;
  gboolean was_elsewhere = memcmp (&status->position, &(SwarfSteps){ 0 }, sizeof (SwarfSteps)) != 0;
  status->was_restarted |=
      swarf_point_equal (&self->link.position_mm, &zero) && (was_elsewhere || !self->has_connected);
  status->link = SWARF_LINK_READY;
  warn_of_differences (self);
  self->has_connected = TRUE;
  return TRUE;
}

static void take_location (SwarfGrblDriver *self) {
  SwarfGrblState state = self->link.report.state;
  self->is_locked = state == SWARF_GRBL_LOCKED;
  if (state == SWARF_GRBL_STARTING || !swarf_grbl_check_state (self, FALSE) || self->link.n_alike < 2 ||
      (state != SWARF_GRBL_IDLE && !self->is_locked) || (is_connecting (self) && !finish_connecting (self)))
    return;
  SwarfGrblStep then = self->then;
  self->then = NULL;
  self->was_stopped_dead = FALSE;
  swarf_grbl_enter (self, &swarf_grbl_idle);
  if (then != NULL)
    then (self);
  else
    swarf_grbl_adopt_position (self);
}

static void step_locating (SwarfGrblDriver *self) {
  if (swarf_grbl_get_phase_s (self) > LOCATING_S + self->profile->grbl.reply_timeout_s)
    swarf_grbl_fail (self, _ ("The board does not come to rest at a known position. Check its start-up lines ($N), "
                              "then reset"));
}

static const SwarfGrblPhase locating = { step_locating, take_location, .takes_errors = TRUE, .expects_reset = TRUE };

/* Asking */

static void ask (SwarfGrblDriver *self) {
  swarf_grbl_link_forget (&self->link);
  g_string_truncate (self->link.text, 0);
  swarf_grbl_link_send (&self->link, "$I");
  swarf_grbl_link_send (&self->link, "$$");
  self->phase_us = self->link.now_us;
  self->has_banner = FALSE;
  self->n_tries++;
}

/* Leaves out what may differ between two answers. */
static char *dup_facts (const char *text) {
  GString *facts = g_string_new (NULL);
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  for (char **line = lines; *line != NULL; line++)
    if (**line == '$' || g_str_has_prefix (*line, "[VER:") || g_str_has_prefix (*line, "[OPT:") ||
        g_str_has_prefix (*line, "[FIRMWARE:"))
      g_string_append_printf (facts, "%s\n", *line);
  return g_string_free (facts, FALSE);
}

/* A damaged $13 would misplace the machine 25 times over, so only two answers that agree are believed. */
static void step_asking (SwarfGrblDriver *self) {
  gboolean is_stuck =
      swarf_grbl_is_stuck (self) || swarf_grbl_get_phase_s (self) > ANSWER_S + self->profile->grbl.reply_timeout_s;
  if (!swarf_grbl_link_is_answered (&self->link) && !is_stuck)
    return;
  g_autofree char *before = g_steal_pointer (&self->last_answers);
  if (swarf_grbl_link_is_answered (&self->link) && !self->has_banner)
    self->last_answers = dup_facts (self->link.text->str);
  if (before != NULL && g_strcmp0 (before, self->last_answers) == 0) {
    self->description = g_steal_pointer (&self->last_answers);
    self->link.board = swarf_grbl_board_parse (self->description);
    self->device.info.abilities = get_abilities (self, &self->link.board);
    g_autofree char *identity = swarf_grbl_board_dup_identity (&self->link.board);
    swarf_device_set_identity (&self->device, identity);
    swarf_grbl_enter (self, &locating);
  } else if (self->n_tries < MAX_ASKINGS) {
    ask (self);
  } else {
    swarf_grbl_fail (self, _ ("The board’s settings cannot be read. Check the cable, then reset"));
  }
}

static const SwarfGrblPhase asking = { step_asking, .takes_errors = TRUE, .expects_reset = TRUE };

void swarf_grbl_locate (SwarfGrblDriver *self, SwarfGrblStep then) {
  self->then = then;
  self->link.n_alike = self->link.n_silent_polls = 0;
  swarf_grbl_enter (self, self->description != NULL ? &locating : &asking);
  if (self->description == NULL) {
    g_clear_pointer (&self->last_answers, g_free);
    ask (self);
  }
}

/* Resetting */

static void take_greeting (SwarfGrblDriver *self) {
  if (strstr (self->link.text->str, "Grbl 0.") != NULL || strstr (self->link.text->str, "Grbl 1.0") != NULL)
    swarf_grbl_fail (self, _ ("The board’s Grbl is older than 1.1. Update its firmware"));
  else
    swarf_grbl_locate (self, self->then);
}

/* FluidNC's banner can be changed to anything, so a board that has had two resets and reports is taken as reset. */
static void step_resetting (SwarfGrblDriver *self) {
  double time_s = swarf_grbl_get_phase_s (self);
  if (self->has_banner) {
    take_greeting (self);
  } else if (self->n_tries == 0 && time_s > BANNER_S / 2.0) {
    swarf_grbl_link_send_realtime (&self->link, SWARF_GRBL_RESET);
    self->n_tries++;
  } else if (time_s > BANNER_S && self->link.n_alike >= 2) {
    swarf_grbl_link_start_over (&self->link);
    swarf_grbl_locate (self, self->then);
  } else if (time_s > BANNER_S + self->profile->grbl.reply_timeout_s / 2.0) {
    g_autofree char *cause = swarf_transport_dup_silence_cause (self->link.transport, _ ("Grbl"));
    swarf_grbl_fail (self, cause);
  }
}

static const SwarfGrblPhase resetting = { step_resetting, .takes_errors = TRUE, .expects_reset = TRUE,
                                          .keeps_own_time = TRUE };

void swarf_grbl_reset (SwarfGrblDriver *self, SwarfGrblStep then) {
  self->then = then;
  self->board_outputs = (SwarfOutputs){ 0 };
  swarf_grbl_enter (self, &resetting);
  swarf_grbl_link_send_realtime (&self->link, SWARF_GRBL_RESET);
  swarf_grbl_streamer_forget_override (&self->streamer);
}

gboolean swarf_grbl_is_resetting (const SwarfGrblDriver *self) {
  return self->phase == &resetting || self->phase == &asking || self->phase == &locating;
}

/* Waking */

/* The board may be running what another host left it, and a reset at speed would lose its position. */
static void step_halting (SwarfGrblDriver *self) {
  if (self->link.n_alike >= 2 || swarf_grbl_get_phase_s (self) > HALTING_S)
    swarf_grbl_reset (self, NULL);
}

static const SwarfGrblPhase halting = { step_halting, .takes_errors = TRUE, .expects_reset = TRUE };

/* After a limit or a soft limit, a board says nothing until it is reset. */
static void step_waking (SwarfGrblDriver *self) {
  SwarfGrblState state = self->link.report.state;
  gboolean has_report = self->link.n_alike > 0, is_starting = has_report && state == SWARF_GRBL_STARTING;
  gboolean is_logging = is_starting || strstr (self->link.text->str, "[MSG:INFO") != NULL;
  if (self->link.transport->state != SWARF_TRANSPORT_OPEN) {
    self->phase_us = self->link.now_us;
  } else if (self->has_banner) {
    take_greeting (self);
  } else if (has_report && (state == SWARF_GRBL_RUN || state == SWARF_GRBL_JOG || state == SWARF_GRBL_BRAKING)) {
    swarf_grbl_enter (self, &halting);
    swarf_grbl_link_send_realtime (&self->link, SWARF_GRBL_HOLD);
  } else if ((has_report && !is_starting) || swarf_grbl_get_phase_s (self) > (is_logging ? LOGGED_BOOT_S : BOOT_S)) {
    swarf_grbl_reset (self, NULL);
  }
}

static const SwarfGrblPhase waking = { step_waking, .takes_errors = TRUE, .expects_reset = TRUE,
                                       .keeps_own_time = TRUE };

void swarf_grbl_wake (SwarfGrblDriver *self) {
  swarf_grbl_link_open (&self->link);
  swarf_grbl_enter (self, &waking);
}
