#include "devices/ez4axis/swarf-ez4axis-trial.h"

#include "devices/ez4axis/swarf-ez4axis-card.h"

SwarfTrial *swarf_ez4axis_trial_new (const char *more) {
  static const SwarfCandidate candidate = { "ez4axis", &swarf_ez4axis_card, "[ez4axis]" };
  g_autoptr (SwarfProfile) profile = swarf_trial_dup_profile (&candidate, more);
  return swarf_trial_new (&candidate, profile);
}

SwarfTrial *swarf_ez4axis_trial_new_connected (const char *more) {
  SwarfTrial *self = swarf_ez4axis_trial_new (more);
  swarf_trial_connect (self);
  return self;
}

double swarf_ez4axis_trial_type (SwarfTrial *self, const char *line) {
  gint64 start_ms = self->now_ms;
  swarf_trial_start (self, SWARF_REQUEST_MDI, line);
  swarf_trial_wait (self, SWARF_STATE_IDLE);
  swarf_trial_assert (self, self->status->outcome == SWARF_OUTCOME_FINISHED);
  return (double)(self->now_ms - start_ms) / 1000.0;
}

static const char *run_task (SwarfTrial *self, const char *task, const char *argument, gboolean fails) {
  guint n_before = self->status->n_answers;
  swarf_trial_request (self,
                       (SwarfRequest){ SWARF_REQUEST_CARD_TASK, .task = { g_strdup (task), g_strdup (argument) } });
  swarf_trial_wait (self, SWARF_STATE_IDLE);
  swarf_trial_assert (self, self->status->n_answers == n_before + 1);
  swarf_trial_assert (self, (self->status->outcome == SWARF_OUTCOME_FAILED) == fails);
  return self->status->answer;
}

const char *swarf_ez4axis_trial_do (SwarfTrial *self, const char *task, const char *argument) {
  return run_task (self, task, argument, FALSE);
}

const char *swarf_ez4axis_trial_fail_to (SwarfTrial *self, const char *task, const char *argument) {
  return run_task (self, task, argument, TRUE);
}

void swarf_ez4axis_trial_expect_alarm (SwarfTrial *self, const char *words) {
  for (int ms = 0; ms < 1000 && self->status->state != SWARF_STATE_ALARM; ms++)
    swarf_trial_tick (self);
  swarf_trial_assert (self, self->status->state == SWARF_STATE_ALARM);
  swarf_assert_contains (self->log->str, words);
}

void swarf_ez4axis_trial_reset (SwarfTrial *self) {
  g_string_truncate (self->log, 0);
  swarf_trial_ask (self, SWARF_REQUEST_RESET);
  swarf_trial_wait (self, SWARF_STATE_IDLE);
  swarf_trial_ask (self, SWARF_REQUEST_CONFIRM_POSITION);
}

guint swarf_ez4axis_trial_count_sent (const SwarfTrial *self, const char *text) {
  g_autoptr (GArray) lines = swarf_traffic_dup_lines (self->status->traffic, 0, FALSE);
  guint n_found = 0;
  for (guint i = 0; i < lines->len; i++) {
    const SwarfTrafficLine *line = &g_array_index (lines, SwarfTrafficLine, i);
    n_found += !(line->flags & SWARF_TRAFFIC_FROM_CARD) && strstr (line->text, text) != NULL;
  }
  return n_found;
}
