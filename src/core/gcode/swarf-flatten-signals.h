/* swarf-flatten-signals.h: the lines of plain G-code for what a program switches, reads and asks. */
#pragma once

#include "core/path/swarf-op.h"

/* The G-code of a probing move, such as "G38.2". */
const char *swarf_flatten_get_probe_code (const SwarfMove *move);
/* LinuxCNC's line for a switching, homing, write or question; a comment if it has none; NULL if none is needed. No text
 * of the program is in it. */
char *swarf_flatten_dup_signal_line (const SwarfOp *op);
/* A comment for a change of restraints, or NULL. */
const char *swarf_flatten_describe_restraints (const SwarfRestraints *before, const SwarfRestraints *after);
