/* swarf-ez4axis-trial.h: the conformance suite's machine on an EZ4AXIS, for the tests of what is special to it. */
#pragma once

#include "devices/conformance/swarf-trial.h"
#include "devices/ez4axis/swarf-ez4axis-emulator.h"

/* Profile text for an axis like the suite's linear ones. */
#define SWARF_EZ4AXIS_ROTARY "enabled=true\nsteps-per-unit=200\nmax-velocity=50\nmax-acceleration=500\n"

/* `more` continues the group [ez4axis]. */
SwarfTrial *swarf_ez4axis_trial_new (const char *more);
SwarfTrial *swarf_ez4axis_trial_new_connected (const char *more);
/* Runs a typed line to its end. Returns the seconds that it took. */
double swarf_ez4axis_trial_type (SwarfTrial *self, const char *line);
/* Both lend the answer, and assert that the task succeeds or fails. */
const char *swarf_ez4axis_trial_do (SwarfTrial *self, const char *task, const char *argument);
const char *swarf_ez4axis_trial_fail_to (SwarfTrial *self, const char *task, const char *argument);
/* Asserts an alarm within a second, with those words in it. */
void swarf_ez4axis_trial_expect_alarm (SwarfTrial *self, const char *words);
void swarf_ez4axis_trial_reset (SwarfTrial *self);
/* How many of the latest messages to the card hold that text. */
guint swarf_ez4axis_trial_count_sent (const SwarfTrial *self, const char *text);
