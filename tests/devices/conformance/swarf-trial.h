/* swarf-trial.h: one candidate on the suite's machine, in simulated time, under the eye of a judge. */
#pragma once

#include "core/machine/swarf-machine.h"
#include "devices/conformance/swarf-conformance.h"
#include "devices/conformance/swarf-judge.h"
#include "support/swarf-test-support.h"

/* X and Y go from -10 to 60 mm and home at -10; Y is reversed. Z goes from -30 to 5 and homes at 5. Each has 200 steps
 * a millimetre, 50 mm/s and 500 mm/s². The probe touches at Z-10. */
#define SWARF_TRIAL_STEP_MM (1.0 / 200)

typedef struct {
  const SwarfCandidate *candidate;
  SwarfProfile *profile;
  SwarfMachine *machine;
  const SwarfStatus *status;
  SwarfDevice *device;
  SwarfEmulator *emulator; /* NULL on the simulator. */
  SwarfWorld *world;
  SwarfJudge judge;
  GArray *path;
  GString *log; /* Every message, a line each. */
  gint64 now_ms;
  gboolean is_frozen; /* Time passes for the card alone. */
} SwarfTrial;

SwarfProfile *swarf_trial_dup_profile (const SwarfCandidate *candidate, const char *more);
/* Not yet connected. */
SwarfTrial *swarf_trial_new (const SwarfCandidate *candidate, SwarfProfile *profile);
void swarf_trial_free (SwarfTrial *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfTrial, swarf_trial_free)

/* Waits until it is idle, and confirms the position. */
void swarf_trial_connect (SwarfTrial *self);
void swarf_trial_tick (SwarfTrial *self);
void swarf_trial_pass (SwarfTrial *self, gint64 ms);
/* Fails on an alarm that is not the state waited for, and after two minutes. */
void swarf_trial_wait (SwarfTrial *self, SwarfState state);
/* Until no motor has stepped for `still_ms`. Returns how long they went on moving. */
gint64 swarf_trial_wait_for_rest (SwarfTrial *self, gint64 still_ms);

void swarf_trial_request (SwarfTrial *self, SwarfRequest request);
void swarf_trial_ask (SwarfTrial *self, SwarfRequestKind kind);
/* As a job or as a typed line. Nothing is judged but jolts. */
void swarf_trial_start (SwarfTrial *self, SwarfRequestKind kind, const char *program);
/* Starts a job whose path the judge follows. */
void swarf_trial_start_judged (SwarfTrial *self, const char *program);
/* Waits for its end, and asserts a correct finish. Returns how long that took. */
double swarf_trial_finish (SwarfTrial *self);
double swarf_trial_estimate_s (const SwarfTrial *self, const char *program);

/* Where the motors truly are, counted from where they first stood. */
SwarfPoint swarf_trial_get_motors (const SwarfTrial *self);
SwarfOutputs swarf_trial_get_outputs (const SwarfTrial *self);
SwarfSwitches swarf_trial_get_switches (const SwarfTrial *self);
gboolean swarf_trial_is_switched_off (const SwarfTrial *self);

/* Fails the test with the machine's log and the latest traffic. */
void swarf_trial_fail (const SwarfTrial *self, const char *format, ...) G_GNUC_PRINTF (2, 3) G_GNUC_NORETURN;
#define swarf_trial_assert(self, condition)                                                                            \
  G_STMT_START {                                                                                                       \
    if (!(condition))                                                                                                  \
      swarf_trial_fail (self, "%s: %s", G_STRLOC, #condition);                                                         \
  }                                                                                                                    \
  G_STMT_END
/* The motors are on the path, have had no jolt, and stand where the readout says; and the card has no complaint. */
void swarf_trial_assert_sound (const SwarfTrial *self);

/* The parts of the suite that have files of their own. Each takes its SwarfCandidate. */
void swarf_conformance_test_faults (gconstpointer data);
void swarf_conformance_print_figures (gconstpointer candidate);
/* A gentle arc of 20 mm at 25 mm/s, cut into segments of that length. */
char *swarf_conformance_dup_segments (double length_mm);
