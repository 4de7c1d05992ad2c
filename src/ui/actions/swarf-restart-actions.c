/* swarf-restart-actions.c: starting part of the way through, and taking up an interrupted job. Only "run-from-start"
 * and "run-from-change-tool" move the machine. */
#include "ui/actions/swarf-action.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

/* ---- Preparing ---- */

static gboolean check_program (const SwarfActionScope *scope, GError **error) {
  if (!swarf_action_check_offsets (scope, error) || !swarf_document_can_replace (scope->document, error))
    return FALSE;
  return swarf_document_get_source (scope->document) != NULL || swarf_document_can_run (scope->document, error);
}

/* "stop", "cursor", "T2", "120" or "120:3". With none, where the job stopped or else the cursor. */
static gboolean choose (const SwarfActionScope *scope, const char *text, GError **error) {
  SwarfRestart place = { swarf_document_get_program_line (scope->document), .pass = 1 };
  gboolean wants_stop = g_strcmp0 (text, "stop") == 0;
  guint64 tool = 0;
  swarf_gate_cancel (scope->gate); /* Its question was about another start. */
  if ((text == NULL || wants_stop) && swarf_restarter_choose_bookmark (scope->restarter))
    return TRUE;
  if (wants_stop)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("This program is not the last job, or that has finished"));
  if (text != NULL && g_ascii_toupper (*text) == 'T' &&
      g_ascii_string_to_unsigned (text + 1, 10, 0, G_MAXINT, &tool, NULL)) {
    swarf_restarter_choose_tool (scope->restarter, (guint)tool);
    return TRUE;
  }
  if (text != NULL && !g_str_equal (text, "cursor") && !swarf_briefing_parse_place (text, &place, error))
    return FALSE;
  swarf_restarter_choose_place (scope->restarter, &place);
  return TRUE;
}

/* A script that is refused does not expect to have left a dialog open. A wrong tool is no refusal: it can be changed.
 */
static gboolean is_rehearsed (const SwarfActionScope *scope, GError **error) {
  if (swarf_restarter_is_busy (scope->restarter))
    return FALSE;
  const SwarfBriefing *briefing = swarf_restarter_get_briefing (scope->restarter, error);
  if (briefing == NULL || (!briefing->needs_tool && !swarf_restarter_can_start (scope->restarter, error)))
    swarf_restarter_cancel (scope->restarter);
  return TRUE;
}

static gboolean cancel (const SwarfActionScope *scope, const char *argument, GError **error) {
  swarf_restarter_cancel (scope->restarter);
  swarf_gate_cancel (scope->gate);
  return TRUE;
}

static gboolean check_tool_differs (const SwarfActionScope *scope, GError **error) {
  const SwarfBriefing *briefing = swarf_restarter_get_briefing (scope->restarter, error);
  return briefing != NULL && (briefing->needs_tool || swarf_fail (error, SWARF_ERROR_REFUSED,
                                                                  _ ("The job needs no other tool to start there")));
}

static gboolean fill_tool_change (const SwarfActionScope *scope, const char *argument, SwarfRequest *request,
                                  GError **error) {
  *request = swarf_briefing_make_tool_change (swarf_restarter_get_briefing (scope->restarter, NULL));
  return TRUE;
}

static gboolean check_zero_differs (const SwarfActionScope *scope, GError **error) {
  const SwarfBriefing *briefing = swarf_restarter_get_briefing (scope->restarter, error);
  return briefing != NULL &&
         (briefing->zero_has_moved ||
          swarf_fail (error, SWARF_ERROR_REFUSED, _ ("No work zero has moved since the job last ran")));
}

static gboolean fill_zero_change (const SwarfActionScope *scope, const char *argument, SwarfRequest *request,
                                  GError **error) {
  *request = swarf_briefing_make_zero_change (swarf_restarter_get_plan (scope->restarter)->bookmark);
  return TRUE;
}

static gboolean is_briefed_again (const SwarfActionScope *scope, GError **error) {
  return !swarf_restarter_is_busy (scope->restarter);
}

/* ---- Starting ---- */

static gboolean check_start (const SwarfActionScope *scope, GError **error) {
  return swarf_action_check_offsets (scope, error) && swarf_restarter_can_start (scope->restarter, error);
}

static gboolean fill_start (const SwarfActionScope *scope, const char *argument, SwarfRequest *request,
                            GError **error) {
  *request = swarf_restarter_take_start (scope->restarter);
  return TRUE;
}

/* ---- An interrupted job ---- */

static gboolean check_interrupted (const SwarfActionScope *scope, GError **error) {
  return swarf_station_get_interruption (scope->station) != NULL ||
         swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The journal holds no interrupted job"));
}

static gboolean check_recover (const SwarfActionScope *scope, GError **error) {
  const SwarfStatus *status = swarf_station_get_status (scope->station);
  return check_interrupted (scope, error) && swarf_action_check_offsets (scope, error) &&
         swarf_briefing_check_homed (status, swarf_station_get_interruption (scope->station), error) &&
         swarf_status_accepts (status, SWARF_REQUEST_RUN, error);
}

static gboolean recover (const SwarfActionScope *scope, const char *argument, GError **error) {
  return swarf_restarter_recover (scope->restarter, error);
}

/* The log keeps the line, in case this was a slip. */
static gboolean discard (const SwarfActionScope *scope, const char *argument, GError **error) {
  const SwarfBookmark *bookmark = swarf_station_get_interruption (scope->station);
  g_autofree char *name = g_filename_display_basename (bookmark->program);
  swarf_station_say (scope->station, SWARF_SEVERITY_INFO, _ ("Discarded: %s, interrupted at line %u"), name,
                     bookmark->restart.line);
  swarf_station_discard_bookmark (scope->station);
  return TRUE;
}

/* Those with the kind of an option are allowed in any state, as far as the machine goes. */
const SwarfAction swarf_restart_actions[] = {
  { "run-from", SWARF_REQUEST_RUN, .may_take_argument = TRUE, .perform = choose, .check = check_program,
    .is_done = is_rehearsed },
  { "run-from-start", SWARF_REQUEST_RUN, FALSE, fill_start, .check = check_start, .is_done = swarf_action_has_begun,
    .starts_job = TRUE },
  { "run-from-cancel", SWARF_REQUEST_OPTION, .perform = cancel },
  { "run-from-change-tool", SWARF_REQUEST_MDI, FALSE, fill_tool_change, .check = check_tool_differs,
    .is_done = swarf_action_has_begun },
  { "run-from-restore-zeros", SWARF_REQUEST_EDIT_WORK, FALSE, fill_zero_change, .check = check_zero_differs,
    .is_done = is_briefed_again },
  { "recover", SWARF_REQUEST_OPTION, .perform = recover, .check = check_recover, .is_done = is_rehearsed },
  { "discard-recovery", SWARF_REQUEST_OPTION, .perform = discard, .check = check_interrupted },
  { NULL },
};
