/* Swarf's own commands: Probe runs a wizard, and ChangeByHand is the built-in change for a change_tool macro. */
#include <glib/gi18n-lib.h>

#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-hand-change.h"
#include "core/gcode/swarf-keyword.h"
#include "core/probing/swarf-tool-length.h"
#include "core/probing/swarf-wizard-paths.h"

/* Sides have signs and hyphens in them. */
static char *read_word (SwarfScanner *arguments) {
  gsize length = strcspn (arguments->at, " \t=(;\n");
  char *word = g_strndup (arguments->at, length);
  swarf_scanner_advance (arguments, length);
  return word;
}

static gboolean read_order (SwarfScanner *arguments, SwarfWizardOrder *order, GError **error) {
  double mm_per_unit = swarf_context_get_mm_per_unit (arguments->context);
  g_autofree char *kind = read_word (arguments);
  if (!swarf_wizard_order_init (order, kind, error))
    return FALSE;
  while (!swarf_scanner_is_at_end (arguments)) {
    g_autofree char *word = read_word (arguments);
    double value = 0.0;
    if (*arguments->at == '=') {
      swarf_scanner_advance (arguments, 1);
      if (!swarf_scanner_read_argument (arguments, word, &value) ||
          !swarf_wizard_order_take_value (order, word, value, mm_per_unit, error))
        return FALSE;
    } else if (g_ascii_strcasecmp (word, "mm") == 0) {
      mm_per_unit = 1.0;
    } else if (!swarf_wizard_order_take_word (order, word, error)) {
      return FALSE;
    }
  }
  return swarf_wizard_order_check (order, error);
}

static gboolean store_results (SwarfContext *self, const SwarfFinding *finding, double length_mm, GError **error) {
  double mm_per_unit = swarf_context_get_mm_per_unit (self);
  SwarfPoint reading = swarf_work_state_to_work (self->work, &finding->point);
  const struct {
    const char *name;
    double value;
  } results[] = {
    { "_probed_x", reading.axis[SWARF_AXIS_X] / mm_per_unit },
    { "_probed_y", reading.axis[SWARF_AXIS_Y] / mm_per_unit },
    { "_probed_z", reading.axis[SWARF_AXIS_Z] / mm_per_unit },
    { "_probed_diameter", finding->diameter_mm / mm_per_unit },
    { "_probed_angle", finding->angle_deg },
    { "_probed_length", length_mm / mm_per_unit },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (results); i++)
    if (!swarf_context_set_named (self, results[i].name, results[i].value, error))
      return FALSE;
  return TRUE;
}

static gboolean probe_work (SwarfContext *self, SwarfProber *prober, GError **error) {
  const SwarfWizardOrder *order = &self->routine.order;
  SwarfFinding finding = swarf_wizard_walk (order, self->work, prober);
  if (swarf_prober_is_halted (prober))
    return TRUE;
  g_autofree char *text = swarf_finding_dup_text (&finding, self->job.profile, self->work, !order->only_measures);
  if (!store_results (self, &finding, 0.0, error))
    return FALSE;
  if (!order->only_measures)
    swarf_finding_apply (&finding, swarf_context_edit_work (self));
  swarf_context_queue_message (self, SWARF_SEVERITY_INFO, "%s", text);
  return TRUE;
}

static gboolean keep_length (SwarfContext *self, const SwarfWizardOrder *order, double length_mm, GError **error) {
  guint tool = (guint)order->tool;
  gboolean uses_lengths = swarf_context_uses_lengths (self);
  SwarfWorkState *work = swarf_context_edit_work (self);
  if (order->moves_zero)
    swarf_tool_length_take_reference (work, tool, length_mm, uses_lengths);
  else
    swarf_tool_length_complete_zeros (work, tool, length_mm);
  work->n_measurings++;
  work->last_measured_tool = tool;
  if (work->tool_offset_is_on && tool == work->tool_in_spindle)
    swarf_tool_length_apply (work, length_mm);
  return swarf_context_store_length (self, tool, length_mm, error);
}

static gboolean probe_tool (SwarfContext *self, SwarfProber *prober, GError **error) {
  const SwarfWizardOrder *order = &self->routine.order;
  double length_mm = swarf_tool_length_measure (prober);
  swarf_prober_cross (prober, &prober->start);
  if (swarf_prober_is_halted (prober))
    return TRUE;
  if (!store_results (self, &(SwarfFinding){ .point = swarf_context_get_machine_position (self) }, length_mm, error) ||
      (!order->only_measures && !keep_length (self, order, length_mm, error)))
    return FALSE;
  swarf_context_tell_length (self, (guint)order->tool, length_mm);
  if (order->moves_zero && !order->only_measures)
    swarf_context_move_zeros (self, length_mm);
  return TRUE;
}

static gboolean check_tool_order (const SwarfContext *self, const SwarfWizardOrder *order, GError **error) {
  if (!self->job.profile->setter.enabled)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The machine has no tool setter in its settings"));
  return !order->moves_zero || self->job.run_mode == SWARF_RUN_PREVIEW ||
         swarf_tool_length_check_zero (self->work, self->work->active_system, (guint)order->tool, error);
}

static gboolean check_order (const SwarfContext *self, const SwarfWizardOrder *order, GError **error) {
  const SwarfRotation *rotation = &self->work->rotation;
  if (!swarf_context_check_probe (self, error) || !swarf_context_check_may_wait (self, error))
    return FALSE;
  if (self->modes.spindle.direction != SWARF_SPINDLE_OFF)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Stop the spindle before probing"));
  if (order->kind == SWARF_WIZARD_TOOL)
    return check_tool_order (self, order, error);
  if (self->work->wrapping.is_on)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The wizards probe flat work. Put “Wrap off” first"));
  if (rotation->is_on && rotation->axis != SWARF_AXIS_Z && rotation->angle_deg != 0.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The work is tilted by G68, so it cannot be probed. Put G69 first"));
  return TRUE;
}

/* The offsets as they stand are the best guess at what a wizard will find. */
static gboolean guess (SwarfContext *self, const SwarfWizardOrder *order, GError **error) {
  gboolean is_tool = order->kind == SWARF_WIZARD_TOOL;
  SwarfFinding finding = { .point = swarf_context_get_machine_position (self) };
  if (swarf_wizard_needs (order->kind, SWARF_WIZARD_DIAMETER))
    finding.diameter_mm = order->values_mm[SWARF_WIZARD_DIAMETER];
  if (is_tool && !order->only_measures && !swarf_context_guess_length (self, (guint)order->tool, error))
    return FALSE;
  return store_results (self, &finding, is_tool ? swarf_tool_length_look_up (self->work, (guint)order->tool) : 0.0,
                        error);
}

static gboolean run_probe (SwarfContext *self, const SwarfKeyword *keyword, SwarfScanner *arguments, GError **error) {
  static const SwarfStage work_stages[] = { probe_work, NULL }, tool_stages[] = { probe_tool, NULL };
  SwarfWizardOrder order;
  if (!read_order (arguments, &order, error))
    return FALSE;
  gboolean is_tool = order.kind == SWARF_WIZARD_TOOL;
  if (order.tool < 0)
    order.tool = (int)self->work->tool_in_spindle;
  if (!check_order (self, &order, error))
    return FALSE;
  if (self->job.run_mode == SWARF_RUN_PREVIEW)
    return guess (self, &order, error);
  if (!swarf_context_begin_routine (self, is_tool ? tool_stages : work_stages, is_tool, error))
    return FALSE;
  self->routine.order = order;
  return TRUE;
}

static gboolean run_change_by_hand (SwarfContext *self, const SwarfKeyword *keyword, SwarfScanner *arguments,
                                    GError **error) {
  self->tool_macro.has_changed_tool = TRUE;
  self->tool_macro.tool_is_announced = self->skipping.has_wrong_tool = FALSE;
  return swarf_scanner_expect_end (arguments) && swarf_context_change_by_hand (self, error);
}

const SwarfKeyword swarf_wizard_keywords[] = {
  { "Probe", run_probe, .is_in_every_dialect = TRUE },
  { "ChangeByHand", run_change_by_hand, .is_in_every_dialect = TRUE },
  { 0 },
};
