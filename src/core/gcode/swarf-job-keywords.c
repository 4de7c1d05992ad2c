/* What a macro can ask about the job: GetToolInfo and GetJobDistance. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-keyword.h"

#define NO_MORE_TOOLS (-1.0)

static gboolean answer (const SwarfKeyword *keyword, SwarfScanner *arguments, double value) {
  guint number = 0;
  return swarf_scanner_read_whole (arguments, keyword->name, 1, SWARF_LAST_PARAMETER, &number) &&
         swarf_context_set_numbered (arguments->context, number, value, arguments->error);
}

static gboolean run_tool_info (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                               GError **error) {
  const SwarfClues *clues = &swarf_shelf_get_program (&context->calls.shelf)->clues;
  gboolean counts = swarf_scanner_accept (arguments, "num");
  if (!counts && swarf_scanner_accept (arguments, "first"))
    context->n_told_tools = 0;
  else if (!counts && !swarf_scanner_accept (arguments, "next"))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("GetToolInfo needs “num”, “first” or “next” after it"));
  if (context->n_told_tools == 0 && (context->job.is_mdi || clues->has_other_tools))
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                 _ ("GetToolInfo knows only the tools that the running program names by number"));
  if (counts)
    return answer (keyword, arguments, clues->n_tools);
  return answer (keyword, arguments,
                 context->n_told_tools < clues->n_tools ? clues->tools[context->n_told_tools++] : NO_MORE_TOOLS);
}

static gboolean run_job_distance (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                                  GError **error) {
  return answer (keyword, arguments, context->meter.distance_mm / swarf_context_get_mm_per_unit (context));
}

const SwarfKeyword swarf_job_keywords[] = {
  { "GetToolInfo", run_tool_info },
  { "GetJobDistance", run_job_distance },
  { 0 },
};
