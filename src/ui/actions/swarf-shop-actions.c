/* swarf-shop-actions.c: service, the oil pump and the vacuum bed. */
#include <glib/gi18n-lib.h>

#include "ui/actions/swarf-action.h"

static gboolean fill_serviced (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  request->service = SWARF_SERVICE_DONE;
  return TRUE;
}

static gboolean fill_oil (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  request->service = SWARF_SERVICE_PUMP_NOW;
  return TRUE;
}

static gboolean check_bed (const SwarfActionScope *scope, GError **error) {
  return swarf_station_get_status (scope->station)->profile->vacuum.n_columns > 0 ||
         swarf_fail (error, SWARF_ERROR_REFUSED, _ ("This machine has no vacuum bed. Set one up under Extras"));
}

static gboolean find_job_sections (const SwarfActionScope *scope, guint64 *sections, GError **error) {
  const SwarfPreview *preview = swarf_document_get_preview (scope->document);
  if (preview == NULL || !preview->ok)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Open a program that has no faults first"));
  *sections = preview->vacuum_sections;
  return *sections != 0 || swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The job cuts nothing above the vacuum bed"));
}

/* "job", "all", "off", or the number of one section, which changes over. */
static gboolean choose_sections (const SwarfActionScope *scope, const char *text, guint64 *sections, GError **error) {
  const SwarfStatus *status = swarf_station_get_status (scope->station);
  const SwarfVacuum *bed = &status->profile->vacuum;
  guint n_sections = (guint)(bed->n_columns * bed->n_rows);
  guint64 number = 0;
  *sections = g_str_equal (text, "all") ? swarf_vacuum_get_all (bed) : 0;
  if (g_str_equal (text, "job"))
    return find_job_sections (scope, sections, error);
  if (g_str_equal (text, "all") || g_str_equal (text, "off"))
    return TRUE;
  if (!g_ascii_string_to_unsigned (text, 10, 1, n_sections, &number, NULL))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give “job”, “all”, “off” or a section from 1 to %u"), n_sections);
  guint64 holding = swarf_vacuum_find_holding (bed, status->switches.digital), own = (guint64)1 << (number - 1);
  guint64 alike = swarf_vacuum_find_holding (bed, swarf_vacuum_get_outputs (bed, own));
  *sections = (holding & own) != 0 ? holding & ~alike : holding | own;
  return TRUE;
}

static void switch_outputs (SwarfStation *station, guint64 outputs, gboolean is_on) {
  for (guint number = 0; number < SWARF_N_DIGITAL; number++)
    if (outputs >> number & 1)
      swarf_station_send (station, &(SwarfRequest){ SWARF_REQUEST_OUTPUT, .output = { number, is_on } });
}

static gboolean switch_vacuum (const SwarfActionScope *scope, const char *text, GError **error) {
  const SwarfVacuum *bed = &swarf_station_get_status (scope->station)->profile->vacuum;
  guint64 sections = 0, all = swarf_vacuum_get_all (bed);
  if (!choose_sections (scope, text, &sections, error))
    return FALSE;
  guint64 valves = swarf_vacuum_get_valves (bed, sections), pumps = swarf_vacuum_get_pumps (bed, sections);
  switch_outputs (scope->station, valves, TRUE);
  switch_outputs (scope->station, pumps, TRUE);
  switch_outputs (scope->station, swarf_vacuum_get_pumps (bed, all) & ~pumps, FALSE);
  switch_outputs (scope->station, swarf_vacuum_get_valves (bed, all) & ~valves, FALSE);
  return TRUE;
}

const SwarfAction swarf_shop_actions[] = {
  { "serviced", SWARF_REQUEST_SERVICE, FALSE, fill_serviced },
  { "oil", SWARF_REQUEST_SERVICE, FALSE, fill_oil },
  { "vacuum", SWARF_REQUEST_OUTPUT, TRUE, .perform = switch_vacuum, .check = check_bed },
  { NULL },
};
