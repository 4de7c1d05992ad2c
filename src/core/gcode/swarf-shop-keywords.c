/* The commands for the things around the machine: Vacuum and Service. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-keyword.h"

#define MM_PER_METRE 1000.0

static void switch_outputs (SwarfContext *context, guint64 outputs, gboolean is_on) {
  for (guint number = 0; number < SWARF_N_DIGITAL; number++)
    if (outputs >> number & 1)
      swarf_context_queue (context, SWARF_OP_SWITCH)->switching =
          (SwarfSwitching){ { SWARF_SIGNAL_DIGITAL_OUT, number }, is_on };
}

/* A pump never works against closed valves. */
static void switch_vacuum (SwarfContext *context, gboolean is_on) {
  const SwarfVacuum *bed = &context->job.profile->vacuum;
  guint64 chosen = context->modes.vacuum_sections;
  guint64 sections = is_on && chosen != 0 ? chosen : swarf_vacuum_get_all (bed);
  guint64 valves = swarf_vacuum_get_valves (bed, sections), pumps = swarf_vacuum_get_pumps (bed, sections);
  switch_outputs (context, is_on ? valves : pumps, is_on);
  switch_outputs (context, is_on ? pumps : valves, is_on);
}

static gboolean add_section (SwarfContext *context, GError **error) {
  SwarfPoint position = swarf_context_get_machine_position (context);
  guint64 sections = swarf_vacuum_find_sections (&context->job.profile->vacuum, &position, &position);
  context->modes.vacuum_sections |= sections;
  return sections != 0 || swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The tool is not above the vacuum bed"));
}

static gboolean run_vacuum (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                            GError **error) {
  if (context->job.profile->vacuum.n_columns == 0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("This machine has no vacuum bed. Set one up under Extras"));
  context->state_changed = TRUE;
  if (swarf_scanner_accept (arguments, "add"))
    return add_section (context, error);
  if (swarf_scanner_accept (arguments, "clear"))
    context->modes.vacuum_sections = 0;
  else if (swarf_scanner_accept (arguments, "on"))
    switch_vacuum (context, TRUE);
  else if (swarf_scanner_accept (arguments, "off"))
    switch_vacuum (context, FALSE);
  else
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Vacuum needs “on”, “off”, “add” or “clear” after it"));
  return TRUE;
}

static gboolean run_service (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                             GError **error) {
  static const struct {
    const char *name;
    SwarfServiceItem item;
  } items[] = {
    { "mt_sls", SWARF_SERVICE_HOURS_SINCE },  { "mt_tot", SWARF_SERVICE_HOURS },
    { "td_sls", SWARF_SERVICE_METRES_SINCE }, { "td_tot", SWARF_SERVICE_METRES },
    { "nj_sls", SWARF_SERVICE_JOBS_SINCE },   { "nj_tot", SWARF_SERVICE_JOBS },
    { "ttg_pump", SWARF_SERVICE_PUMP_WAIT },  { "r_ttg_pump", SWARF_SERVICE_PUMP_SOON },
    { "r_service", SWARF_SERVICE_DONE },
  };
  if (swarf_scanner_accept (arguments, "jobp"))
    return swarf_context_set_numbered (context, SWARF_RESULT_PARAMETER, context->meter.distance_mm / MM_PER_METRE,
                                       error);
  for (gsize i = 0; i < G_N_ELEMENTS (items); i++) {
    if (!swarf_scanner_accept (arguments, items[i].name))
      continue;
    SwarfQuestion *question = swarf_context_ask (context, SWARF_QUESTION_SERVICE, error);
    if (question != NULL)
      question->item = items[i].item;
    return question != NULL;
  }
  return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Service needs one of these after it: %s"),
                     "JOBP, MT_SLS, MT_TOT, TD_SLS, TD_TOT, NJ_SLS, NJ_TOT, TTG_PUMP, R_TTG_PUMP, R_SERVICE");
}

gboolean swarf_take_service_answer (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer,
                                    GError **error) {
  return op->question->item > SWARF_SERVICE_PUMP_WAIT ||
         swarf_context_set_numbered (context, SWARF_RESULT_PARAMETER, answer->values[0], error);
}

const SwarfKeyword swarf_shop_keywords[] = {
  { "Vacuum", run_vacuum },
  { "Service", run_service },
  { 0 },
};
