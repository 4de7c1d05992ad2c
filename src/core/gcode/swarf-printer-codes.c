/* The codes of a 3D printer: those of Eding CNC, and the few more that slicers write. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-homing.h"
#include "core/profile/swarf-printer.h"

#define FULL_FAN 255.0
#define LEAST_FLOW 0.1
#define MOST_FLOW 5.0
#define LEAST_ACCELERATION 0.1
#define WAITS 0x100

static void queue_heat (SwarfContext *context, SwarfHeatItem item, double value) {
  swarf_context_queue (context, SWARF_OP_SWITCH)->switching = (SwarfSwitching){ { SWARF_SIGNAL_HEAT, item }, value };
}

static gboolean set_heat (SwarfContext *context, SwarfHeatItem item, double value, GError **error) {
  if (!swarf_printer_check_value (context->job.profile, item, value, context->extruder.nozzle_limit_c,
                                  SWARF_ERROR_PROGRAM, error))
    return FALSE;
  queue_heat (context, item, value);
  return TRUE;
}

static gboolean need_s (const SwarfContext *context, const SwarfCode *code, GError **error) {
  return swarf_block_has (&context->block, 'S') ||
         swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s needs the word %c"), swarf_code_to_text (code).text, 'S');
}

/* With no temperature, a wait is for the one that is set. R waits for cooling too. */
static gboolean run_temperature (SwarfContext *context, const SwarfCode *code, GError **error) {
  const SwarfBlock *block = &context->block;
  SwarfHeatItem heater = code->value & ~WAITS;
  char letter = (code->value & WAITS) != 0 && swarf_block_has (block, 'R') ? 'R' : 'S';
  if (swarf_block_get (block, 'T') != 0.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("A printer has only one nozzle, which is T0"));
  if (letter == 'R' && swarf_block_has (block, 'S'))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s takes S or R, not both"), swarf_code_to_text (code).text);
  if (swarf_block_has (block, letter) && !set_heat (context, heater, swarf_block_get (block, letter), error))
    return FALSE;
  if ((code->value & WAITS) == 0)
    return need_s (context, code, error);
  SwarfQuestion *question = swarf_context_ask (context, SWARF_QUESTION_HEAT, error);
  if (question == NULL)
    return FALSE;
  question->signal = (SwarfSignal){ SWARF_SIGNAL_HEAT, heater };
  question->wait = letter == 'R' ? SWARF_WAIT_FALL : SWARF_WAIT_RISE;
  return TRUE;
}

static gboolean run_limit (SwarfContext *context, const SwarfCode *code, GError **error) {
  double limit_c = swarf_block_get (&context->block, 'S');
  double max_c = context->job.profile->printer.heaters[SWARF_HEAT_NOZZLE].max_c;
  if (!(limit_c > 0.0 && limit_c <= max_c))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("M143 needs an S above 0, up to the profile’s cut-off of %s °C"),
                       swarf_number_short (max_c, 1).text);
  context->extruder.nozzle_limit_c = limit_c;
  queue_heat (context, SWARF_HEAT_NOZZLE_LIMIT, limit_c);
  return TRUE;
}

static gboolean run_fan (SwarfContext *context, const SwarfCode *code, GError **error) {
  const SwarfBlock *block = &context->block;
  double speed = swarf_block_has (block, 'S') ? swarf_block_get (block, 'S') : FULL_FAN;
  if (speed < 0.0 || speed > FULL_FAN)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The S of M106 is from 0 to 255"));
  return set_heat (context, SWARF_HEAT_FAN, code->value ? 100.0 * speed / FULL_FAN : 0.0, error);
}

/* And then as on any machine. */
static gboolean run_heat_off (SwarfContext *context, const SwarfCode *code, GError **error) {
  for (int item = 0; item <= SWARF_HEAT_FAN; item++)
    queue_heat (context, item, 0.0);
  const SwarfCode *common = swarf_code_find ('M', code->tenths);
  return common->run (context, common, error);
}

static gboolean run_distance_mode (SwarfContext *context, const SwarfCode *code, GError **error) {
  context->extruder.is_relative = code->value;
  return TRUE;
}

static gboolean run_flow (SwarfContext *context, const SwarfCode *code, GError **error) {
  gboolean is_percent = code->value;
  double flow = is_percent ? swarf_block_get (&context->block, 'S') / 100.0 : swarf_block_get (&context->block, 'P');
  if (flow < LEAST_FLOW || flow > MOST_FLOW)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The flow is M100 with P from 0.1 to 5, or M221 with S from 10 to 500"));
  swarf_context_set_flow (context, flow);
  return TRUE;
}

/* The planner takes a new acceleration only at rest, so one that changes nothing must not stop it. */
static gboolean run_acceleration (SwarfContext *context, const SwarfCode *code, GError **error) {
  double wanted = swarf_block_get (&context->block, swarf_block_has (&context->block, 'P') ? 'P' : 'S');
  if (wanted < LEAST_ACCELERATION)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("M204 needs an acceleration of at least 0.1, as S or P"));
  SwarfPoint *accelerations = &context->modes.restraints.acceleration, before = *accelerations;
  for (int axis = SWARF_AXIS_X; axis <= SWARF_AXIS_Y; axis++)
    accelerations->axis[axis] = wanted < context->job.profile->axes[axis].max_acceleration ? wanted : 0.0;
  if (swarf_point_equal (&before, accelerations))
    return TRUE;
  context->state_changed = TRUE;
  return swarf_context_ask (context, SWARF_QUESTION_REST, error) != NULL;
}

/* The words only name axes. */
static gboolean run_home (SwarfContext *context, const SwarfCode *code, GError **error) {
  guint named = swarf_context_read_coordinates (context, SWARF_AXIS_LETTERS).given;
  guint xyz = swarf_profile_get_axes (context->job.profile) & ((1U << SWARF_N_LINEAR_AXES) - 1);
  return swarf_context_home (context, named != 0 ? named : xyz, error);
}

/* Slicers end each print with it, and the position would be lost each time. */
static gboolean run_release_motors (SwarfContext *context, const SwarfCode *code, GError **error) {
  swarf_context_queue_message (context, SWARF_SEVERITY_INFO,
                               _ ("%s leaves the drives on, to keep the position. M81 switches them off"),
                               swarf_code_to_text (code).text);
  return TRUE;
}

#define P SWARF_WORD ('P')
#define R SWARF_WORD ('R')

const SwarfCode swarf_printer_codes[] = {
  { 'G', 280, SWARF_GROUP_NON_MODAL, run_home, .takes = SWARF_AXIS_WORDS },
  { 'M', 10, SWARF_GROUP_STOP, run_heat_off },
  { 'M', 20, SWARF_GROUP_STOP, run_heat_off },
  { 'M', 180, SWARF_GROUP_SIGNAL, run_release_motors },
  { 'M', 300, SWARF_GROUP_STOP, run_heat_off },
  { 'M', 820, SWARF_GROUP_SIGNAL, run_distance_mode, FALSE },
  { 'M', 830, SWARF_GROUP_SIGNAL, run_distance_mode, TRUE },
  { 'M', 840, SWARF_GROUP_SIGNAL, run_release_motors },
  { 'M', 1000, SWARF_GROUP_SIGNAL, run_flow, FALSE, .takes = P, .needs = P },
  { 'M', 1040, SWARF_GROUP_SIGNAL, run_temperature, SWARF_HEAT_NOZZLE },
  { 'M', 1050, SWARF_GROUP_SIGNAL }, /* Asks for the temperatures, which are always on show. */
  { 'M', 1060, SWARF_GROUP_SIGNAL, run_fan, TRUE },
  { 'M', 1070, SWARF_GROUP_SIGNAL, run_fan, FALSE },
  { 'M', 1090, SWARF_GROUP_SIGNAL, run_temperature, SWARF_HEAT_NOZZLE | WAITS, .takes = R },
  { 'M', 1400, SWARF_GROUP_SIGNAL, run_temperature, SWARF_HEAT_BED },
  { 'M', 1430, SWARF_GROUP_SIGNAL, run_limit },
  { 'M', 1900, SWARF_GROUP_SIGNAL, run_temperature, SWARF_HEAT_BED | WAITS, .takes = R },
  { 'M', 2040, SWARF_GROUP_SIGNAL, run_acceleration, .takes = P },
  { 'M', 2210, SWARF_GROUP_SIGNAL, run_flow, TRUE },
  { 0 },
};
