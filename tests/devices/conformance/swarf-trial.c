#include "devices/conformance/swarf-trial.h"

#include "core/preview/swarf-preview.h"
#include "devices/sim/swarf-sim.h"
#include "devices/swarf-devices.h"
#include "devices/transport/swarf-emulator-link.h"

#define MAX_WAIT_MS 120000
#define N_LINES_SHOWN 40

#define AXIS "steps-per-unit=200\nmax-velocity=50\nmax-acceleration=500\n"

static const char machine[] = "[axis.x]\n" AXIS "min=-10\nmax=60\nhome-switch=low\nhome-position=-10\n"
                              "[axis.y]\n" AXIS "min=-10\nmax=60\nhome-switch=low\nhome-position=-10\nreversed=true\n"
                              "[axis.z]\n" AXIS "min=-30\nmax=5\nhome-switch=low\nhome-position=5\n";

SwarfProfile *swarf_trial_dup_profile (const SwarfCandidate *candidate, const char *more) {
  g_autofree char *text = g_strconcat (machine, candidate->profile != NULL ? candidate->profile : "", "\n", more, NULL);
  return swarf_test_profile_new (text);
}

SwarfTrial *swarf_trial_new (const SwarfCandidate *candidate, SwarfProfile *profile) {
  g_autoptr (GError) error = NULL;
  SwarfTrial *self = g_new (SwarfTrial, 1);
  *self = (SwarfTrial){ candidate, swarf_profile_ref (profile), swarf_machine_new (), .log = g_string_new (NULL) };
  self->status = swarf_machine_get_status (self->machine);
  if (candidate->card != NULL) {
    self->emulator = candidate->card->new_emulator (profile);
    self->world = &self->emulator->world;
    self->device = candidate->card->new_driver (swarf_emulator_link_new (self->emulator), profile, &error);
  } else {
    self->device = swarf_devices_create ("sim", profile, &error);
    self->world = swarf_sim_get_world (self->device);
  }
  g_assert_no_error (error);
  return self;
}

void swarf_trial_free (SwarfTrial *self) {
  swarf_machine_free (self->machine);
  g_clear_pointer (&self->emulator, swarf_emulator_free);
  g_clear_pointer (&self->path, g_array_unref);
  swarf_profile_unref (self->profile);
  g_string_free (self->log, TRUE);
  g_free (self);
}

void swarf_trial_fail (const SwarfTrial *self, const char *format, ...) {
  g_autoptr (GArray) lines = swarf_traffic_dup_lines (self->status->traffic, 0, g_getenv ("SWARF_POLLS") != NULL);
  for (guint i = lines->len - MIN (lines->len, N_LINES_SHOWN); i < lines->len; i++) {
    const SwarfTrafficLine *line = &g_array_index (lines, SwarfTrafficLine, i);
    g_printerr ("%c %s\n", line->flags & SWARF_TRAFFIC_FROM_CARD ? '<' : '>', line->text);
  }
  SwarfPoint motors = swarf_trial_get_motors (self);
  g_printerr ("%sAt %d ms, %s, with the motors at %.3f %.3f %.3f\n", self->log->str, (int)self->now_ms,
              swarf_state_to_string (self->status->state), motors.axis[0], motors.axis[1], motors.axis[2]);
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_error ("%s", text);
}

void swarf_trial_tick (SwarfTrial *self) {
  gint64 now_us = ++self->now_ms * 1000;
  if (!self->is_frozen)
    swarf_machine_tick (self->machine, now_us);
  if (self->emulator != NULL)
    swarf_emulator_advance (self->emulator, now_us);
  SwarfPoint motors = swarf_trial_get_motors (self);
  swarf_judge_see (&self->judge, &motors);
  for (SwarfDiagnostic *message; (message = swarf_machine_pop_message (self->machine)) != NULL;) {
    g_string_append_printf (self->log, "%d ms: %s\n", (int)self->now_ms, message->message);
    swarf_diagnostic_free (message);
  }
}

void swarf_trial_pass (SwarfTrial *self, gint64 ms) {
  while (ms-- > 0)
    swarf_trial_tick (self);
}

void swarf_trial_wait (SwarfTrial *self, SwarfState state) {
  gint64 until_ms = self->now_ms + MAX_WAIT_MS;
  for (swarf_trial_tick (self); self->status->state != state; swarf_trial_tick (self))
    if (self->status->state == SWARF_STATE_ALARM || self->now_ms > until_ms)
      swarf_trial_fail (self, "It never became %s", swarf_state_to_string (state));
}

gint64 swarf_trial_wait_for_rest (SwarfTrial *self, gint64 still_ms) {
  gint64 start_ms = self->now_ms;
  while (self->now_ms - MAX (self->judge.moved_ms, start_ms) < still_ms) {
    swarf_trial_tick (self);
    swarf_trial_assert (self, self->now_ms < start_ms + MAX_WAIT_MS);
  }
  return MAX (self->judge.moved_ms - start_ms, 0);
}

void swarf_trial_request (SwarfTrial *self, SwarfRequest request) {
  swarf_machine_request (self->machine, &request);
}

void swarf_trial_ask (SwarfTrial *self, SwarfRequestKind kind) {
  swarf_trial_request (self, (SwarfRequest){ kind });
}

void swarf_trial_connect (SwarfTrial *self) {
  swarf_trial_request (
      self, (SwarfRequest){ SWARF_REQUEST_CONNECT,
                            .connect = { self->device, swarf_profile_ref (self->profile), swarf_work_state_new () } });
  swarf_trial_wait (self, SWARF_STATE_IDLE);
  swarf_trial_ask (self, SWARF_REQUEST_CONFIRM_POSITION);
}

void swarf_trial_start (SwarfTrial *self, SwarfRequestKind kind, const char *program) {
  swarf_judge_follow (&self->judge, NULL);
  swarf_trial_request (self, (SwarfRequest){ kind, .program = { swarf_source_new ("job.nc", program) } });
  swarf_trial_assert (self, self->status->state == SWARF_STATE_RUNNING);
}

void swarf_trial_start_judged (SwarfTrial *self, const char *program) {
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", program);
  SwarfJob job = swarf_status_make_job (self->status, source, SWARF_DIALECT_AUTO);
  g_clear_pointer (&self->path, g_array_unref);
  self->path = swarf_judge_dup_path (&job);
  swarf_trial_start (self, SWARF_REQUEST_RUN, program);
  swarf_judge_follow (&self->judge, self->path);
}

double swarf_trial_finish (SwarfTrial *self) {
  gint64 start_ms = self->now_ms;
  swarf_trial_wait (self, SWARF_STATE_IDLE);
  swarf_trial_assert (self, self->status->outcome == SWARF_OUTCOME_FINISHED);
  swarf_trial_assert_sound (self);
  const GArray *path = self->judge.path;
  SwarfPoint motors = swarf_trial_get_motors (self);
  if (path != NULL)
    swarf_trial_assert (self, swarf_judge_get_distance_mm (&motors, &g_array_index (path, SwarfPoint, path->len - 1)) <=
                                  SWARF_TRIAL_STEP_MM);
  return (double)(self->now_ms - start_ms) / 1000.0;
}

double swarf_trial_estimate_s (const SwarfTrial *self, const char *program) {
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", program);
  SwarfJob job = swarf_status_make_job (self->status, source, SWARF_DIALECT_AUTO);
  g_autoptr (SwarfPreview) preview = swarf_preview_new (&job, SWARF_PREVIEW_TIME, NULL);
  return preview->time_s;
}

SwarfPoint swarf_trial_get_motors (const SwarfTrial *self) {
  const SwarfSteps *steps = self->emulator != NULL ? &self->emulator->motors : &self->device->status.position;
  SwarfPoint motors = { 0 };
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    motors.axis[motor] = (double)steps->motor[motor] * (motor == SWARF_AXIS_Y ? -1.0 : 1.0) * SWARF_TRIAL_STEP_MM;
  return motors;
}

SwarfOutputs swarf_trial_get_outputs (const SwarfTrial *self) {
  return self->emulator != NULL ? self->emulator->outputs : swarf_sim_get_outputs (self->device);
}

SwarfSwitches swarf_trial_get_switches (const SwarfTrial *self) {
  return self->emulator != NULL ? self->emulator->switches : swarf_sim_get_switches (self->device);
}

gboolean swarf_trial_is_switched_off (const SwarfTrial *self) {
  SwarfOutputs outputs = swarf_trial_get_outputs (self);
  SwarfSwitches switches = swarf_trial_get_switches (self);
  return outputs.spindle.direction == SWARF_SPINDLE_OFF && !outputs.coolant.flood && !outputs.coolant.mist &&
         switches.digital == 0 && !switches.beam;
}

void swarf_trial_assert_sound (const SwarfTrial *self) {
  SwarfPoint motors = swarf_trial_get_motors (self);
  if (self->judge.strayed_ms != 0)
    swarf_trial_fail (self, "The motors left the path at %d ms", (int)self->judge.strayed_ms);
  if (self->judge.jolted_ms != 0)
    swarf_trial_fail (self, "The motors had a jolt at %d ms", (int)self->judge.jolted_ms);
  if (self->emulator != NULL && self->emulator->violations->len > 0)
    swarf_trial_fail (self, "The card objects: %s", (char *)self->emulator->violations->pdata[0]);
  swarf_trial_assert (self,
                      swarf_judge_get_distance_mm (&motors, &self->status->machine_position) <= SWARF_TRIAL_STEP_MM);
}
