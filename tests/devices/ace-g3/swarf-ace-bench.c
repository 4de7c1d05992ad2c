#include "devices/ace-g3/swarf-ace-bench.h"

#include "devices/ace-g3/swarf-ace-g3-card.h"

#define MAX_WAIT_MS 60000

SwarfTrial *swarf_ace_bench_new (const char *more) {
  static const SwarfCandidate candidate = { "ace-g3", &swarf_ace_g3_card };
  g_autoptr (SwarfProfile) profile = swarf_trial_dup_profile (&candidate, more);
  return swarf_trial_new (&candidate, profile);
}

SwarfTrial *swarf_ace_bench_connect (const char *more) {
  SwarfTrial *trial = swarf_ace_bench_new (more);
  swarf_trial_connect (trial);
  return trial;
}

void swarf_ace_bench_flash (SwarfTrial *trial, int code, double value) {
  *swarf_ace_g3_emulator_get_flash (trial->emulator, code) = value;
  swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_RESET);
}

double swarf_ace_bench_run (SwarfTrial *trial, const char *program) {
  swarf_trial_start_judged (trial, program);
  return swarf_trial_finish (trial);
}

void swarf_ace_bench_type (SwarfTrial *trial, const char *line) {
  swarf_trial_start (trial, SWARF_REQUEST_MDI, line);
  swarf_trial_finish (trial);
}

SwarfState swarf_ace_bench_wait (SwarfTrial *trial) {
  gint64 until_ms = trial->now_ms + MAX_WAIT_MS;
  do {
    swarf_trial_tick (trial);
    swarf_trial_assert (trial, trial->now_ms < until_ms);
  } while (trial->status->state != SWARF_STATE_IDLE && trial->status->state != SWARF_STATE_ALARM);
  return trial->status->state;
}

void swarf_ace_bench_assert_alarm (SwarfTrial *trial, const char *text) {
  swarf_trial_wait (trial, SWARF_STATE_ALARM);
  swarf_assert_contains (trial->status->alarm, text);
  swarf_trial_assert (trial, swarf_trial_wait_for_rest (trial, 300) <= 10 && swarf_trial_is_switched_off (trial));
}

void swarf_ace_bench_reset (SwarfTrial *trial) {
  swarf_trial_ask (trial, SWARF_REQUEST_RESET);
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
}
