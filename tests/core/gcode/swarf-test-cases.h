/* swarf-test-cases.h: tables of short programs, each with its operations or its refusal. */
#pragma once

#include "core/gcode/swarf-test-recorder.h"

typedef struct {
  const char *path, *program;
  const char *expected; /* As swarf_test_recorder_describe () gives it. */
  SwarfDialect dialect;
} SwarfTestRun;

/* The fault is on the last line of the program. */
typedef struct {
  const char *path, *program, *message_part;
  SwarfDialect dialect;
} SwarfTestRefusal;

#define SWARF_TEST_GUESS(construct)                                                                                    \
  "warning: " construct " differs between controls, and nothing shows which this program is for. It is read as "       \
  "LinuxCNC reads it"

void swarf_test_add_runs (const SwarfTestRun *runs, gsize n_runs);
void swarf_test_add_refusals (const SwarfTestRefusal *refusals, gsize n_refusals);

/* Runs the recorder, and checks its operations and that each move starts where the last ended. */
void swarf_test_expect (SwarfTestRecorder *recorder, const char *expected);
/* The work state that a recorder's job left. */
SwarfWorkState *swarf_test_get_last_work (const SwarfTestRecorder *recorder);
