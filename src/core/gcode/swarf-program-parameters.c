/* The system parameters that tell a program how it is being run. */
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-system-parameter.h"

static double get_constant (SwarfContext *context, int value) {
  return value;
}

static double is_run_mode (SwarfContext *context, int run_mode) {
  return (int)context->job.run_mode == run_mode;
}

static double is_on_a_machine (SwarfContext *context, int index) {
  return context->job.run_mode != SWARF_RUN_PREVIEW;
}

static double get_line (SwarfContext *context, int index) {
  return context->place.line;
}

/* The release of LinuxCNC whose language this is. */
static double get_version (SwarfContext *context, int index) {
  return 2.9;
}

static double get_debug_switch (SwarfContext *context, int index) {
  return !context->hides_debug_remarks;
}

static gboolean set_debug_switch (SwarfContext *context, int index, double value, GError **error) {
  context->hides_debug_remarks = value == 0.0;
  return TRUE;
}

const SwarfSystemParameter swarf_program_parameters[] = {
  { 5380, 5380, SWARF_IN_EDING, is_run_mode, .value = SWARF_RUN_SIMULATOR },
  { 5397, 5397, SWARF_IN_EDING, is_run_mode, .value = SWARF_RUN_PREVIEW },
  { 5599, 5599, SWARF_IN_LINUXCNC, get_debug_switch, set_debug_switch },
  { .name = "_task", .get = is_on_a_machine },
  { .name = "_line", .get = get_line },
  { .name = "_vmajor", .get = get_version },
  { .name = "_vminor", .get = get_constant, .value = 0 },
  { .name = "_remap_level", .get = get_constant, .value = 0 },
  { .name = "_metric_machine", .get = get_constant, .value = 1 },
  { 0 },
};
