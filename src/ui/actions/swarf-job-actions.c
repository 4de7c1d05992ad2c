/* swarf-job-actions.c: starting, holding and stopping jobs and typed lines. */
#include "ui/actions/swarf-action.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/machine/swarf-reply.h"

static gboolean check_run (const SwarfActionScope *scope, GError **error) {
  const char *problem = swarf_station_get_work_problem (scope->station);
  if (problem != NULL)
    return swarf_fail (error, SWARF_ERROR_REFUSED, "%s", problem);
  return swarf_document_can_run (scope->document, error);
}

static gboolean fill_run (const SwarfActionScope *scope, const char *argument, SwarfRequest *request, GError **error) {
  request->program.source = swarf_document_dup_for_run (scope->document);
  return TRUE;
}

static gboolean fill_mdi (const SwarfActionScope *scope, const char *line, SwarfRequest *request, GError **error) {
  swarf_station_say (scope->station, SWARF_SEVERITY_INFO, "› %s", line);
  request->program.source = swarf_source_new ("MDI", line);
  return TRUE;
}

static gboolean fill_override (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  double percent = 0.0;
  if (!swarf_number_parse_typed (text, &percent) || percent < 0.0 || percent > 100.0 * SWARF_MAX_FEED_OVERRIDE)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no feed override. Give a percentage from 0 to %.0f"), text,
                       100.0 * SWARF_MAX_FEED_OVERRIDE);
  request->factor = percent / 100.0;
  return TRUE;
}

static gboolean fill_rapid_override (const SwarfActionScope *scope, const char *text, SwarfRequest *request,
                                     GError **error) {
  double percent = 0.0;
  if (!swarf_number_parse_typed (text, &percent) || percent < 0.0 || percent > 100.0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no rapid override. Give a percentage from 0 to 100"),
                       text);
  request->factor = percent / 100.0;
  return TRUE;
}

static gboolean fill_answer (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  return swarf_reply_parse (request, swarf_station_get_status (scope->station), text, error);
}

const SwarfAction swarf_job_actions[] = {
  { "run", SWARF_REQUEST_RUN, FALSE, fill_run, .check = check_run },
  { "hold", SWARF_REQUEST_HOLD },
  { "resume", SWARF_REQUEST_RESUME },
  { "answer", SWARF_REQUEST_REPLY, TRUE, fill_answer },
  { "stop", SWARF_REQUEST_STOP },
  { "mdi", SWARF_REQUEST_MDI, TRUE, fill_mdi },
  { "reset", SWARF_REQUEST_RESET },
  { "feed-override", SWARF_REQUEST_FEED_OVERRIDE, TRUE, fill_override },
  { "rapid-override", SWARF_REQUEST_RAPID_OVERRIDE, TRUE, fill_rapid_override },
  { NULL },
};
