/* The handwheel. Each tick uses up the counts that have come, so none is ever kept for later. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/machine/swarf-machine-private.h"
#include "core/path/swarf-guard.h"

/* A card reports turns some time after they are made. So after each change the wheel must rest for this long. */
#define REST_US 200000
/* How far the wheel may be ahead of where the axis could stop, as a time at the wheel's top speed. */
#define VELOCITY_LEAD_S 0.1
#define POSITION_LEAD_S 1.0
#define FEED_PERCENT_PER_TURN 100.0

double swarf_gear_get_multiplier (guint gear) {
  static const double multipliers[SWARF_N_GEARS] = { 0.1, 1.0, 10.0, 100.0 };
  return multipliers[gear];
}

gboolean swarf_handwheel_is_in_velocity_mode (const SwarfHandwheel *self) {
  return (self->velocity_gears >> self->gear & 1) != 0;
}

double swarf_handwheel_get_turn_distance (const SwarfHandwheel *self, const SwarfProfile *profile) {
  return profile->handwheel.turn_distance * swarf_gear_get_multiplier (self->gear);
}

static void wait_for_rest (SwarfMachine *self) {
  self->wheel_watch.deaf_until_us = self->now_us + REST_US;
}

static void break_off (SwarfMachine *self) {
  if (swarf_machine_jogs_for (self, SWARF_JOG_BY_WHEEL))
    swarf_jog_brake (self->jog);
  self->wheel_watch.feed_percent = 0.0;
  wait_for_rest (self);
}

void swarf_machine_reset_handwheel (SwarfMachine *self) {
  self->status.handwheel =
      (SwarfHandwheel){ .gear = SWARF_DEFAULT_GEAR,
                        .velocity_gears = G_MAXUINT << self->status.profile->handwheel.first_velocity_gear };
}

void swarf_machine_disarm_handwheel (SwarfMachine *self) {
  if (self->status.handwheel.use != SWARF_WHEEL_AXIS)
    return;
  self->status.handwheel.use = SWARF_WHEEL_OFF;
  break_off (self);
}

static gboolean may_move (const SwarfStatus *status, GError **error) {
  return swarf_status_accepts (status, SWARF_REQUEST_JOG, error) &&
         swarf_guard_check_drives (status->switches.drives_are_off, error);
}

gboolean swarf_machine_on_handwheel (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfStatus *status = &self->status;
  SwarfWheelUse use = request->handwheel.use;
  g_return_val_if_fail (request->handwheel.axis < SWARF_N_AXES, TRUE);
  if (use != SWARF_WHEEL_OFF && !(status->has_device && (status->device.abilities & SWARF_CAN_READ_HANDWHEEL)))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("This device reports no handwheel"));
  if (use == SWARF_WHEEL_AXIS &&
      !(swarf_profile_check_axis (status->profile, request->handwheel.axis, SWARF_ERROR_USAGE, error) &&
        may_move (status, error)))
    return FALSE;
  break_off (self);
  status->handwheel.use = use;
  status->handwheel.axis = request->handwheel.axis;
  return TRUE;
}

gboolean swarf_machine_on_handwheel_gear (SwarfMachine *self, SwarfRequest *request, GError **error) {
  g_return_val_if_fail (request->gear < SWARF_N_GEARS, TRUE);
  break_off (self);
  self->status.handwheel.gear = request->gear;
  return TRUE;
}

gboolean swarf_machine_on_handwheel_mode (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfHandwheel *wheel = &self->status.handwheel;
  break_off (self);
  wheel->velocity_gears &= ~(1U << wheel->gear);
  wheel->velocity_gears |= (request->is_on ? 1U : 0U) << wheel->gear;
  return TRUE;
}

static void turn_feed (SwarfMachine *self, double turns) {
  double percent = 0.0;
  self->wheel_watch.feed_percent = modf (self->wheel_watch.feed_percent + turns * FEED_PERCENT_PER_TURN, &percent);
  if (percent == 0.0)
    return;
  double factor = (round (100.0 * self->status.feed_override) + percent) / 100.0;
  self->status.feed_override = CLAMP (factor, 0.0, SWARF_MAX_FEED_OVERRIDE);
}

static void turn_axis (SwarfMachine *self, double turns) {
  const SwarfHandwheel *wheel = &self->status.handwheel;
  const SwarfProfile *profile = self->rig->profile;
  SwarfJog *jog = swarf_machine_claim_jog (self, SWARF_JOG_BY_WHEEL, NULL);
  if (jog == NULL) {
    wait_for_rest (self);
    return;
  }
  gboolean is_velocity = swarf_handwheel_is_in_velocity_mode (wheel);
  SwarfNudge nudge = { wheel->axis, turns * swarf_handwheel_get_turn_distance (wheel, profile),
                       profile->axes[wheel->axis].max_velocity * profile->handwheel.speed_factor,
                       is_velocity ? VELOCITY_LEAD_S : POSITION_LEAD_S, .tells_of_lag = !is_velocity };
  g_autoptr (GError) error = NULL;
  gboolean is_whole = swarf_jog_nudge (jog, &nudge, &error);
  if (!is_whole && !self->wheel_watch.has_warned)
    swarf_machine_post (self, SWARF_SEVERITY_WARNING, "%s", error->message);
  self->wheel_watch.has_warned |= !is_whole;
  self->wheel_watch.turned_us = self->now_us;
  swarf_machine_update_status (self);
}

/* Whoever turns the wheel during a job must not find the axis following once that has ended. */
void swarf_machine_tick_handwheel (SwarfMachine *self) {
  SwarfWheelWatch *watch = &self->wheel_watch;
  const SwarfStatus *status = &self->status;
  const SwarfHandwheelSettings *settings = &status->profile->handwheel;
  double turns = (double)(status->inputs.handwheel - watch->count) / settings->counts_per_turn;
  watch->count = status->inputs.handwheel;
  watch->has_warned &= self->now_us - watch->turned_us < G_USEC_PER_SEC;
  if (status->handwheel.use == SWARF_WHEEL_AXIS && !may_move (status, NULL))
    swarf_machine_disarm_handwheel (self);
  if (!self->is_ready || (turns != 0.0 && self->now_us < watch->deaf_until_us))
    wait_for_rest (self);
  else if (turns != 0.0 && status->handwheel.use != SWARF_WHEEL_OFF)
    (status->handwheel.use == SWARF_WHEEL_AXIS ? turn_axis : turn_feed) (self, settings->reversed ? -turns : turns);
}
