#include "core/machine/swarf-status.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/path/swarf-guard.h"
#include "core/profile/swarf-motors.h"

enum {
  OFF = 1 << SWARF_STATE_OFF,
  IDLE = 1 << SWARF_STATE_IDLE,
  JOGGING = 1 << SWARF_STATE_JOGGING,
  HOMING = 1 << SWARF_STATE_HOMING,
  RUNNING = 1 << SWARF_STATE_RUNNING,
  HOLDING = 1 << SWARF_STATE_HOLDING,
  ALARM = 1 << SWARF_STATE_ALARM,
  ANY_STATE = (ALARM << 1) - 1,
  LENT = ALARM << 1, /* Holding, with the machine at the operator's disposal. */
};

static const struct {
  guint states;
  gboolean needs_trust;
  gboolean while_stopping;
} rules[] = {
  [SWARF_REQUEST_CONNECT] = { OFF | IDLE | ALARM },
  [SWARF_REQUEST_DISCONNECT] = { OFF | IDLE | ALARM },
  [SWARF_REQUEST_RESET] = { ALARM },
  [SWARF_REQUEST_CONFIRM_POSITION] = { IDLE },
  [SWARF_REQUEST_HOME_HERE] = { IDLE },
  [SWARF_REQUEST_SWITCH_ON] = { OFF | IDLE },
  [SWARF_REQUEST_SWITCH_OFF] = { ANY_STATE, .while_stopping = TRUE },
  [SWARF_REQUEST_DRIVES] = { IDLE },
  [SWARF_REQUEST_OUTPUT] = { IDLE | LENT },
  [SWARF_REQUEST_HEAT] = { IDLE | JOGGING | HOMING | RUNNING | HOLDING },
  [SWARF_REQUEST_TOOL_AREA_GUARD] = { IDLE },
  [SWARF_REQUEST_HANDWHEEL] = { ANY_STATE, .while_stopping = TRUE },
  [SWARF_REQUEST_HANDWHEEL_GEAR] = { ANY_STATE, .while_stopping = TRUE },
  [SWARF_REQUEST_HANDWHEEL_MODE] = { ANY_STATE, .while_stopping = TRUE },
  [SWARF_REQUEST_SHIFT] = { IDLE | LENT | JOGGING },
  [SWARF_REQUEST_CLEAR_SHIFT] = { ANY_STATE, .while_stopping = TRUE },
  [SWARF_REQUEST_MOTOR_STEP] = { IDLE },
  [SWARF_REQUEST_JOG] = { IDLE | LENT | JOGGING },
  [SWARF_REQUEST_JOG_STEP] = { IDLE | LENT | JOGGING },
  [SWARF_REQUEST_JOG_END] = { ANY_STATE, .while_stopping = TRUE },
  [SWARF_REQUEST_RUN] = { IDLE, .needs_trust = TRUE },
  [SWARF_REQUEST_MDI] = { IDLE | LENT, .needs_trust = TRUE },
  [SWARF_REQUEST_HOLD] = { RUNNING | HOMING },
  [SWARF_REQUEST_RESUME] = { HOLDING },
  [SWARF_REQUEST_STOP] = { ANY_STATE, .while_stopping = TRUE },
  [SWARF_REQUEST_FEED_OVERRIDE] = { ANY_STATE, .while_stopping = TRUE },
  [SWARF_REQUEST_RAPID_OVERRIDE] = { ANY_STATE, .while_stopping = TRUE },
  [SWARF_REQUEST_SPINDLE] = { IDLE | LENT },
  [SWARF_REQUEST_COOLANT] = { IDLE | HOLDING },
  [SWARF_REQUEST_TOUCH_OFF] = { IDLE | LENT },
  [SWARF_REQUEST_REPLY] = { HOLDING },
  [SWARF_REQUEST_HOME] = { IDLE },
  [SWARF_REQUEST_SERVICE] = { IDLE | HOLDING | RUNNING },
  [SWARF_REQUEST_MOTOR_TEST] = { IDLE },
  [SWARF_REQUEST_CARD_TASK] = { IDLE },
  [SWARF_REQUEST_REVERSE] = { LENT },
  [SWARF_REQUEST_OPTION] = { ANY_STATE, .while_stopping = TRUE },
  [SWARF_REQUEST_SPINDLE_OVERRIDE] = { ANY_STATE, .while_stopping = TRUE },
  [SWARF_REQUEST_PARK] = { IDLE | LENT, .needs_trust = TRUE },
  [SWARF_REQUEST_OUTLINE] = { IDLE, .needs_trust = TRUE },
  [SWARF_REQUEST_EDIT_WORK] = { IDLE | LENT | ALARM },
  [SWARF_REQUEST_UNDO] = { IDLE | LENT | ALARM },
};

static const char *const refusals[] = {
  [SWARF_STATE_OFF] = N_ ("That cannot be done while no device is connected"),
  [SWARF_STATE_IDLE] = N_ ("That cannot be done while the machine is idle"),
  [SWARF_STATE_JOGGING] = N_ ("That cannot be done while the machine is jogging"),
  [SWARF_STATE_HOMING] = N_ ("That cannot be done while the machine is homing"),
  [SWARF_STATE_RUNNING] = N_ ("That cannot be done while a job is running"),
  [SWARF_STATE_HOLDING] = N_ ("That cannot be done while a job is on hold"),
  [SWARF_STATE_ALARM] = N_ ("That cannot be done until the alarm is reset"),
};

static const char *get_refusal (const SwarfStatus *self) {
  if (self->state == SWARF_STATE_OFF && self->is_switched_off && self->has_device)
    return _ ("That cannot be done until the machine is switched on");
  return _ (refusals[self->state]);
}

/* A switch that is closed already cannot stop a job that goes further into it. */
static gboolean check_clear_of_switches (const SwarfStatus *self, GError **error) {
  for (int motor = 0; motor < SWARF_N_MOTORS && self->profile->home_is_estop; motor++) {
    int axis = self->inputs.home_switches >> motor & 1 ? swarf_motors_get_axis (self->profile, motor) : -1;
    if (axis >= 0 && self->profile->axes[axis].homing.level != SWARF_SWITCH_NONE)
      return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("%c stands on its home switch. Jog away from it"),
                         SWARF_AXIS_LETTERS[axis]);
  }
  return TRUE;
}

static gboolean must_home (const SwarfStatus *self) {
  return self->profile->homing_required && (self->device.abilities & SWARF_CAN_HOME) != 0 &&
         (self->doubted_axes & swarf_profile_get_switched_axes (self->profile)) != 0;
}

gboolean swarf_status_accepts (const SwarfStatus *self, SwarfRequestKind kind, GError **error) {
  if (!(rules[kind].states & (1U << self->state | (self->is_lent ? LENT : 0))))
    return swarf_fail (error, SWARF_ERROR_REFUSED, "%s", get_refusal (self));
  if (!swarf_safety_accepts (&self->safety, kind, error))
    return FALSE;
  if ((kind == SWARF_REQUEST_CONFIRM_POSITION || kind == SWARF_REQUEST_HOME_HERE) && self->switches.drives_are_off)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Nothing holds the position yet. Switch the drives on first"));
  if (kind == SWARF_REQUEST_CONFIRM_POSITION && must_home (self))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("This machine must be homed. Confirming is not enough"));
  if (self->is_stopping && !rules[kind].while_stopping)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("That cannot be done while the machine is stopping"));
  if (kind == SWARF_REQUEST_RESUME && self->dialog != NULL)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The program waits for an answer to its question"));
  if (kind == SWARF_REQUEST_RESUME && !self->position_trusted)
    return swarf_fail (error, SWARF_ERROR_REFUSED,
                       _ ("The position is not trusted. Stop the job, and home the machine"));
  if (kind == SWARF_REQUEST_REVERSE && swarf_printer_is_used (self->profile))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("A printer cannot go backwards through what it has printed"));
  if (kind == SWARF_REQUEST_UNDO && self->undoable == NULL)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("There is no change of offsets, tools or parameters to undo"));
  if (kind == SWARF_REQUEST_REPLY && self->dialog == NULL)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The program has asked no question"));
  if (kind == SWARF_REQUEST_HOME && swarf_profile_get_switched_axes (self->profile) == 0)
    return swarf_fail (error, SWARF_ERROR_REFUSED,
                       _ ("No axis has a home switch in the settings. Home the machine by hand"));
  if (kind == SWARF_REQUEST_HOME)
    return swarf_guard_check_abilities (&(SwarfOp){ SWARF_OP_HOME }, ~self->device.abilities, error);
  if (rules[kind].needs_trust && !self->position_trusted)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The position is not trusted. Home or confirm it first"));
  return !rules[kind].needs_trust || check_clear_of_switches (self, error);
}

gboolean swarf_status_has_job (const SwarfStatus *self) {
  return !self->is_mdi &&
         (self->has_held_job || self->state == SWARF_STATE_RUNNING || self->state == SWARF_STATE_HOLDING);
}

gboolean swarf_status_deletes_blocks (const SwarfStatus *self) {
  return self->options[SWARF_OPTION_BLOCK_DELETE] || self->profile->block_delete;
}

gboolean swarf_status_is_diameter (const SwarfStatus *self, SwarfAxis axis) {
  SwarfModes modes = self->modes;
  swarf_modes_apply_defaults (&modes, self->profile);
  return axis == SWARF_AXIS_X && self->profile->is_lathe && modes.x_is_diameter;
}

gboolean swarf_status_is_homed (const SwarfStatus *self) {
  return self->position_trusted && (swarf_profile_get_axes (self->profile) & ~self->homed_axes) == 0;
}

SwarfJob swarf_status_make_job (const SwarfStatus *self, SwarfSource *source, SwarfDialect dialect) {
  SwarfJob job = {
    .source = source,
    .profile = self->profile,
    .work = self->work,
    /* What was typed before a job does not change its meaning; only what is physically so carries over. */
    .modes = { .next_tool = self->work->tool_in_spindle,
               .spindle = self->modes.spindle,
               .coolant = self->modes.coolant,
               .restraints.home_is_estop = self->modes.restraints.home_is_estop },
    .start = self->machine_position,
    .dialect = dialect,
    .run_mode = SWARF_RUN_PREVIEW,
    .drives_are_off = self->switches.drives_are_off,
    .probe_touches = self->inputs.probe,
    .block_delete = self->options[SWARF_OPTION_BLOCK_DELETE],
  };
  if (self->has_device)
    swarf_device_info_limit_job (&self->device, &job);
  return job;
}

SwarfJob swarf_status_make_script (const SwarfStatus *self, SwarfSource *source, GArray *ops) {
  SwarfJob job = swarf_status_make_job (self, source, SWARF_DIALECT_AUTO);
  job.script = ops;
  job.is_mdi = TRUE;
  job.modes = self->modes;
  return job;
}

SwarfRestart swarf_status_make_restart (const SwarfStatus *self, const SwarfSource *source, guint line, guint pass) {
  gboolean is_same = self->restart.outset.is_known && self->restart.outset.source_hash == swarf_source_hash (source);
  return (SwarfRestart){ line, .pass = pass, .outset = is_same ? self->restart.outset : (SwarfOutset){ 0 } };
}

/* The ramps are taken to stretch the moves of a part as they stretch those of the whole. */
double swarf_status_get_estimate_s (const SwarfStatus *self, const SwarfPreview *whole, double whole_s) {
  const SwarfTimeLeft *left = &self->time_left;
  double moving_s = left->total_feed_s + left->total_rapid_s;
  if (moving_s == 0.0 && left->total_dwell_s == 0.0)
    return whole_s;
  double stretch = whole->nominal_moving_s > 0.0 ? (whole_s - whole->dwell_s) / whole->nominal_moving_s : 1.0;
  return left->total_dwell_s + stretch * moving_s;
}

double swarf_status_get_remaining_s (const SwarfStatus *self, double estimate_s) {
  return swarf_time_left_get_s (&self->time_left, estimate_s, self->feed_override, self->rapid_override);
}

SwarfStatus *swarf_status_copy (const SwarfStatus *status) {
  SwarfStatus *self = g_atomic_rc_box_dup (sizeof *status, (SwarfStatus *)status);
  self->alarm = g_strdup (status->alarm);
  swarf_profile_ref (self->profile);
  swarf_work_state_ref (self->work);
  if (self->traffic != NULL)
    swarf_traffic_ref (self->traffic);
  if (self->identity != NULL)
    g_ref_string_acquire (self->identity);
  if (self->answer != NULL)
    g_ref_string_acquire (self->answer);
  if (self->glimpse != NULL)
    swarf_glimpse_ref (self->glimpse);
  if (self->dialog != NULL)
    swarf_question_ref (self->dialog);
  return self;
}

SwarfStatus *swarf_status_ref (SwarfStatus *self) {
  return g_atomic_rc_box_acquire (self);
}

void swarf_status_clear (SwarfStatus *self) {
  g_clear_pointer (&self->identity, g_ref_string_release);
  g_clear_pointer (&self->answer, g_ref_string_release);
  g_clear_pointer (&self->traffic, swarf_traffic_unref);
  g_clear_pointer (&self->glimpse, swarf_glimpse_unref);
  g_free (self->alarm);
  g_clear_pointer (&self->dialog, swarf_question_unref);
  swarf_profile_unref (self->profile);
  swarf_work_state_unref (self->work);
}

void swarf_status_unref (SwarfStatus *self) {
  g_atomic_rc_box_release_full (self, (GDestroyNotify)swarf_status_clear);
}

static void set_doubted_axes (SwarfStatus *self, guint axes) {
  self->doubted_axes = axes & swarf_profile_get_axes (self->profile);
  self->position_trusted = self->doubted_axes == 0;
  self->homed_axes &= ~self->doubted_axes;
  if (self->work->position_is_lost == self->position_trusted)
    swarf_work_state_edit (&self->work)->position_is_lost = !self->position_trusted;
}

void swarf_status_lose_position (SwarfStatus *self, guint axes) {
  set_doubted_axes (self, self->doubted_axes | axes);
}

void swarf_status_find_position (SwarfStatus *self, guint axes) {
  set_doubted_axes (self, self->doubted_axes & ~axes);
}

void swarf_status_store_zeros (SwarfStatus *self, const SwarfSteps *zeros) {
  SwarfWorkState *work = swarf_work_state_edit (&self->work);
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    work->home_steps[motor] = (double)zeros->motor[motor];
}
