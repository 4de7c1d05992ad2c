/* The system parameters that tell a program how it is being run. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-system-parameter.h"

static double get_constant (SwarfContext *context, int value) {
  return value;
}

static double is_run_mode (SwarfContext *context, int run_mode) {
  context->asking.has_guessed |= context->job.run_mode == SWARF_RUN_PREVIEW;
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

static double get_call_level (SwarfContext *context, int index) {
  return context->calls.depth;
}

static double get_value (SwarfContext *context, int index) {
  return context->calls.value;
}

static double has_value (SwarfContext *context, int index) {
  return context->calls.has_value;
}

static double get_new_tool (SwarfContext *context, int index) {
  return context->modes.next_tool;
}

static gboolean set_new_tool (SwarfContext *context, int index, double value, GError **error) {
  if (!swarf_value_to_whole (value, 0, G_MAXINT, &context->modes.next_tool))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("#5011 is the number of the new tool, so it must be whole"));
  context->tool_macro.tool_is_announced = context->state_changed = TRUE;
  context->tool_macro.announced_tool = context->modes.next_tool;
  return TRUE;
}

const SwarfSystemParameter swarf_program_parameters[] = {
  { 5011, 5011, SWARF_IN_EDING, get_new_tool, set_new_tool },
  { 5380, 5380, SWARF_IN_EDING, is_run_mode, .value = SWARF_RUN_SIMULATOR },
  { 5397, 5397, SWARF_IN_EDING, is_run_mode, .value = SWARF_RUN_PREVIEW },
  { 5599, 5599, SWARF_IN_LINUXCNC, get_debug_switch, set_debug_switch },
  { .name = "_call_level", .get = get_call_level },
  { .name = "_value", .get = get_value },
  { .name = "_value_returned", .get = has_value },
  { .name = "_task", .get = is_on_a_machine },
  { .name = "_line", .get = get_line },
  { .name = "_vmajor", .get = get_version },
  { .name = "_vminor", .get = get_constant, .value = 0 },
  { .name = "_remap_level", .get = get_constant, .value = 0 },
  { 0 },
};
