/* swarf-ace-bench.h: an ACE-G3 on the conformance suite's machine. */
#pragma once

#include "devices/ace-g3/swarf-ace-g3-emulator.h"
#include "devices/conformance/swarf-trial.h"

/* `more` adds to the profile, and may be NULL. The first is not yet connected. */
SwarfTrial *swarf_ace_bench_new (const char *more);
SwarfTrial *swarf_ace_bench_connect (const char *more);
/* Changes a flash parameter, and switches the card off and on. */
void swarf_ace_bench_flash (SwarfTrial *trial, int code, double value);

/* Both assert a correct finish. The first returns how long it took. */
double swarf_ace_bench_run (SwarfTrial *trial, const char *program);
void swarf_ace_bench_type (SwarfTrial *trial, const char *line);
/* Until the machine is idle or in alarm, which it returns. */
SwarfState swarf_ace_bench_wait (SwarfTrial *trial);
/* Waits for an alarm that holds that text, and asserts that the motors then stand. */
void swarf_ace_bench_assert_alarm (SwarfTrial *trial, const char *text);
void swarf_ace_bench_reset (SwarfTrial *trial);
