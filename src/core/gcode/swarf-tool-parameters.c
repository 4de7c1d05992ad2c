/* The system parameters of the tools. LinuxCNC shows the tool in the spindle; Eding CNC also has the whole table. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-system-parameter.h"
#include "core/gcode/swarf-tool-table.h"

/* An index into Eding CNC's table is a column times this, plus the tool's number. */
#define COLUMN_STRIDE 100
#define NO_SELECTION (-1.0)

typedef enum {
  COLUMN_LENGTH,
  COLUMN_DIAMETER,
  COLUMN_X_OFFSET,
  COLUMN_X_WEAR,
  COLUMN_Z_WEAR,
} Column;

static SwarfTool get_fitted (const SwarfContext *context) {
  return swarf_context_get_tool (context, context->work->tool_in_spindle);
}

static double get_number (SwarfContext *context, int index) {
  return context->work->tool_in_spindle;
}

static double get_pocket (SwarfContext *context, int index) {
  return get_fitted (context).pocket;
}

static double get_selected (SwarfContext *context, int index) {
  return context->modes.has_selected_tool ? context->modes.next_tool : NO_SELECTION;
}

static double get_selected_pocket (SwarfContext *context, int index) {
  return context->modes.has_selected_tool ? swarf_context_get_tool (context, context->modes.next_tool).pocket
                                          : NO_SELECTION;
}

static double get_radii (SwarfContext *context, int n_radii) {
  SwarfTool tool = get_fitted (context);
  return n_radii * swarf_tool_get_radius_mm (&tool) / swarf_context_get_mm_per_unit (context);
}

static double get_offset (SwarfContext *context, int axis) {
  SwarfTool tool = get_fitted (context);
  return swarf_tool_get_offset (&tool).axis[axis] / swarf_context_get_axis_unit (context, axis);
}

static double get_applied_offset (SwarfContext *context, int axis) {
  return context->work->tool_offset.axis[axis] / swarf_context_get_axis_unit (context, axis);
}

static double has_applied_offset (SwarfContext *context, int index) {
  return !swarf_point_equal (&context->work->tool_offset, &(SwarfPoint){ 0 });
}

static double get_front_angle (SwarfContext *context, int index) {
  return get_fitted (context).front_angle_deg;
}

static double get_back_angle (SwarfContext *context, int index) {
  return get_fitted (context).back_angle_deg;
}

static double get_fitted_orientation (SwarfContext *context, int index) {
  return get_fitted (context).orientation;
}

static double *find_cell_mm (SwarfTool *tool, int index) {
  double *cells[] = {
    [COLUMN_LENGTH] = &tool->offset.axis[SWARF_AXIS_Z],   [COLUMN_DIAMETER] = &tool->diameter_mm,
    [COLUMN_X_OFFSET] = &tool->offset.axis[SWARF_AXIS_X], [COLUMN_X_WEAR] = &tool->wear.axis[SWARF_AXIS_X],
    [COLUMN_Z_WEAR] = &tool->wear.axis[SWARF_AXIS_Z],
  };
  return cells[index / COLUMN_STRIDE];
}

static double get_cell (SwarfContext *context, int index) {
  SwarfTool tool = swarf_context_get_tool (context, index % COLUMN_STRIDE);
  return *find_cell_mm (&tool, index) / swarf_context_get_mm_per_unit (context);
}

static gboolean set_cell (SwarfContext *context, int index, double value, GError **error) {
  SwarfTool tool = swarf_context_get_tool (context, index % COLUMN_STRIDE);
  *find_cell_mm (&tool, index) = value * swarf_context_get_mm_per_unit (context);
  return swarf_context_store_tool (context, &tool, error);
}

static double get_orientation (SwarfContext *context, int number) {
  return swarf_context_get_tool (context, number).orientation;
}

static gboolean set_orientation (SwarfContext *context, int number, double value, GError **error) {
  SwarfTool tool = swarf_context_get_tool (context, number);
  if (!swarf_value_to_whole (value, 0, SWARF_MAX_TOOL_ORIENTATION, &tool.orientation))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("A tool's orientation must be a whole number from 0 to %d"),
                       SWARF_MAX_TOOL_ORIENTATION);
  return swarf_context_store_tool (context, &tool, error);
}

#define TOOL_1(column) (COLUMN_STRIDE * (column) + 1)

const SwarfSystemParameter swarf_tool_parameters[] = {
  { 5008, 5008, SWARF_IN_EDING, get_number },
  { 5009, 5009, SWARF_IN_EDING, get_radii, .value = 1 },
  { 5010, 5010, SWARF_IN_EDING, get_offset, .value = SWARF_AXIS_Z },
  { 5012, 5012, SWARF_IN_EDING, get_offset, .value = SWARF_AXIS_X },
  { 5013, 5013, SWARF_IN_EDING, get_applied_offset, .value = SWARF_AXIS_Z },
  { 5014, 5014, SWARF_IN_EDING, get_applied_offset, .value = SWARF_AXIS_X },
  { 5401, 5499, SWARF_IN_EDING, get_cell, set_cell, TOOL_1 (COLUMN_LENGTH) },
  { 5501, 5599, SWARF_IN_EDING, get_cell, set_cell, TOOL_1 (COLUMN_DIAMETER) },
  { 5601, 5699, SWARF_IN_EDING, get_cell, set_cell, TOOL_1 (COLUMN_X_OFFSET) },
  { 5701, 5799, SWARF_IN_EDING, get_orientation, set_orientation, 1 },
  { 5801, 5899, SWARF_IN_EDING, get_cell, set_cell, TOOL_1 (COLUMN_X_WEAR) },
  { 5901, 5999, SWARF_IN_EDING, get_cell, set_cell, TOOL_1 (COLUMN_Z_WEAR) },

  { 5400, 5400, SWARF_IN_LINUXCNC, get_number },
  { 5401, 5406, SWARF_IN_LINUXCNC, get_offset },
  { 5410, 5410, SWARF_IN_LINUXCNC, get_radii, .value = 2 },
  { 5411, 5411, SWARF_IN_LINUXCNC, get_front_angle },
  { 5412, 5412, SWARF_IN_LINUXCNC, get_back_angle },
  { 5413, 5413, SWARF_IN_LINUXCNC, get_fitted_orientation },
  { .name = "_current_tool", .get = get_number },
  { .name = "_current_pocket", .get = get_pocket },
  { .name = "_selected_tool", .get = get_selected },
  { .name = "_selected_pocket", .get = get_selected_pocket },
  { .name = "_tool_offset", .get = has_applied_offset },
  { 0 },
};
