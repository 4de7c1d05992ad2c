#include "core/gcode/swarf-flatten-signals.h"

#include "core/base/swarf-number.h"

#define DECIMALS 6
#define LEAST_TIMEOUT_S 1e-6

/* A move that seeks a change becomes the one that fails aloud if it starts on the work. */
const char *swarf_flatten_get_probe_code (const SwarfMove *move) {
  if (move->seek == SWARF_SEEK_RELEASE)
    return move->must_find ? "G38.4" : "G38.5";
  return move->must_find ? "G38.2" : "G38.3";
}

static char *describe_heat (SwarfHeatItem item, double value) {
  static const int codes[] = {
    [SWARF_HEAT_NOZZLE] = 104, [SWARF_HEAT_BED] = 140, [SWARF_HEAT_FAN] = 106, [SWARF_HEAT_NOZZLE_LIMIT] = 143
  };
  return g_strdup_printf ("M%d S%s", codes[item],
                          swarf_number_short (item == SWARF_HEAT_FAN ? value * 2.55 : value, DECIMALS).text);
}

static char *describe_switching (const SwarfSwitching *switching) {
  SwarfSignal signal = switching->signal;
  gboolean is_on = switching->value != 0.0;
  if (signal.kind == SWARF_SIGNAL_HEAT)
    return describe_heat (signal.number, switching->value);
  if (signal.kind == SWARF_SIGNAL_ANALOG_OUT)
    return g_strdup_printf ("M%d E%u Q%s", switching->with_motion ? 67 : 68, signal.number,
                            swarf_number_short (switching->value, DECIMALS).text);
  if (signal.kind == SWARF_SIGNAL_BEAM || signal.kind == SWARF_SIGNAL_DRIVES)
    return g_strdup_printf ("(Left out: %s %s)", signal.kind == SWARF_SIGNAL_BEAM ? "laser" : "drives",
                            is_on ? "on" : "off");
  return g_strdup_printf ("M%d P%u", (switching->with_motion ? 62 : 64) + !is_on, signal.number);
}

/* SwarfWait counts as the L of M66 does. */
static char *describe_reading (const SwarfQuestion *question) {
  SwarfSignal signal = question->signal;
  if (signal.kind != SWARF_SIGNAL_DIGITAL_IN && signal.kind != SWARF_SIGNAL_ANALOG_IN)
    return g_strdup ("(Left out: reading a signal of the machine)");
  if (question->wait == SWARF_WAIT_NONE)
    return g_strdup_printf ("M66 %c%u L0", signal.kind == SWARF_SIGNAL_DIGITAL_IN ? 'P' : 'E', signal.number);
  return g_strdup_printf ("M66 P%u L%d Q%s", signal.number, (int)question->wait,
                          swarf_number_short (MAX (question->timeout_s, LEAST_TIMEOUT_S), DECIMALS).text);
}

char *swarf_flatten_dup_signal_line (const SwarfOp *op) {
  static const char *const comments[] = {
    [SWARF_QUESTION_DIALOG] = "(Left out: a dialog, taken as answered with OK)",
    [SWARF_QUESTION_EXEC] = "(Left out: running another program)",
    [SWARF_QUESTION_SERVICE] = "(Left out: the service counters, taken as 0)",
  };
  if (op->kind == SWARF_OP_SWITCH)
    return describe_switching (&op->switching);
  if (op->kind == SWARF_OP_HOME)
    return g_strdup ("(Left out: homing, but for the moves to machine zero)");
  if (op->kind == SWARF_OP_WRITE)
    return *op->text != '\0' ? g_strdup ("(Left out: writing to a file)") : NULL;
  if (op->question->kind == SWARF_QUESTION_HEAT)
    return g_strdup (op->question->signal.number == SWARF_HEAT_BED ? "M190" : "M109");
  return op->question->kind == SWARF_QUESTION_SIGNAL ? describe_reading (op->question)
                                                     : g_strdup (comments[op->question->kind]);
}

const char *swarf_flatten_describe_restraints (const SwarfRestraints *before, const SwarfRestraints *after) {
  if (!swarf_point_equal (&before->acceleration, &after->acceleration))
    return "(Left out: a change of acceleration)";
  gboolean are_same = before->enters_tool_area == after->enters_tool_area &&
                      before->skips_travel_check == after->skips_travel_check &&
                      before->home_is_estop == after->home_is_estop;
  return are_same ? NULL : "(Left out: switching a guard)";
}
