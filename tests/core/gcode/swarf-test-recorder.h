/* swarf-test-recorder.h: runs a program and keeps its operations, to be looked at or compared as text. */
#pragma once

#include "core/gcode/swarf-interp.h"

typedef struct {
  SwarfSink sink;
  /* Change it before running. At first it is typed (MDI), on a machine with X, Y, Z and A. Tool 1 is 10 mm long, tool
   * 2 has offsets of X1 Z-2.5, and tool 3 has none. */
  SwarfJob job;
  GArray *ops; /* SwarfOp */
  GError *error;
  SwarfPlace place; /* Where the interpreter stopped. */
} SwarfTestRecorder;

/* A bar in `program` stands for a line end. */
SwarfTestRecorder *swarf_test_recorder_new (const char *program);
void swarf_test_recorder_free (SwarfTestRecorder *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfTestRecorder, swarf_test_recorder_free)

/* To the end or to the first error. */
void swarf_test_recorder_run (SwarfTestRecorder *self);
const SwarfOp *swarf_test_recorder_get_op (const SwarfTestRecorder *self, guint index);
/* All operations but SWARF_OP_STATE, between bars. Coordinates have four decimals and those that are 0 are left out;
 * feeds are per minute. An arc has its centre and its sweep in degrees, with the axis that it goes anticlockwise about:
 * "rapid X1|feed X1 Z-2 F100|arc X3 Z-2 about X2 Z-2 180 -Z F100". */
char *swarf_test_recorder_describe (const SwarfTestRecorder *self);
/* The operations as plain G-code, with bars for line ends. */
char *swarf_test_recorder_flatten (const SwarfTestRecorder *self);
