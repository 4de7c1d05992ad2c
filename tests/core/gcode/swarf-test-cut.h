/* swarf-test-cut.h: tables of programs, each with the operations or the refusal that it must give.
 * Beside the recorder's tools there are four of 2 mm: 4 is plain, 5 is a lathe tool of orientation 2, 6 has worn by
 * 0.2 mm, and 7 is given as -2 mm. */
#pragma once

#include "core/gcode/swarf-test-cases.h"

typedef struct {
  const char *path, *program;
  const char *expected; /* As swarf_test_recorder_describe () writes it; for a refusal, a part of its message. */
  SwarfDialect dialect;
  guint error_line; /* 0 if the program is good. */
} SwarfTestCut;

#define LINUXCNC SWARF_DIALECT_LINUXCNC
#define EDING SWARF_DIALECT_EDING
#define MACH3 SWARF_DIALECT_MACH3

SwarfTestRecorder *swarf_test_cut_new_recorder (const char *program, SwarfDialect dialect);
/* Runs it, and checks that there is no error and that each move starts where the last ended and goes somewhere. */
void swarf_test_cut_run (SwarfTestRecorder *recorder);
void swarf_test_cut_add_all (const SwarfTestCut *cuts, gsize n_cuts);
