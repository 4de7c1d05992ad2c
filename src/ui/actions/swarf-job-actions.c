/* swarf-job-actions.c: starting, holding and stopping jobs and typed lines. */
#include "ui/actions/swarf-action.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/machine/swarf-reply.h"
#include "core/profile/swarf-display.h"
#include "core/profile/swarf-roles.h"

#define OUTLINE_SPEED_SHARE 0.5

/* A Run key or a pendant must not start at the top while the operator looks at another line. */
static gboolean check_run (const SwarfActionScope *scope, GError **error) {
  if (swarf_restarter_get_plan (scope->restarter)->source != NULL)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("A start from a line is being prepared. Confirm or cancel that"));
  return swarf_action_check_offsets (scope, error) && swarf_document_can_run (scope->document, error);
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

static gboolean check_reverse (const SwarfActionScope *scope, GError **error) {
  return swarf_station_has_job (scope->station) ||
         swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Only a job can be reversed"));
}

static gboolean check_outline (const SwarfActionScope *scope, GError **error) {
  const SwarfProfile *profile = swarf_station_get_status (scope->station)->profile;
  if (profile->is_lathe || !profile->axes[SWARF_AXIS_Y].enabled)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("An outline needs a table with X and Y axes"));
  if (!check_run (scope, error))
    return FALSE;
  return swarf_document_get_preview (scope->document)->feed_length_mm > 0.0 ||
         swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The program cuts nothing, so it has no outline"));
}

/* It stays at its height. Where the job feeds, there may be material. */
static gboolean fill_outline (const SwarfActionScope *scope, const char *argument, SwarfRequest *request,
                              GError **error) {
  const SwarfStatus *status = swarf_station_get_status (scope->station);
  const SwarfPreview *preview = swarf_document_get_preview (scope->document);
  const SwarfAxisProfile *axes = status->profile->axes;
  guint heights = swarf_roles_get_height_axes (status->profile);
  if (swarf_roles_find_axis (status->profile, SWARF_ROLE_FOAM) >= 0)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("A foam cutter cannot trace an outline: the wire would cut it"));
  for (int axis = -1; (axis = g_bit_nth_lsf (heights, axis)) >= 0;) {
    double rise_mm = preview->cut_max.axis[axis] - status->machine_position.axis[axis];
    if (rise_mm > 1.0 / axes[axis].steps_per_unit)
      return swarf_fail (error, SWARF_ERROR_REFUSED,
                         _ ("The outline is traced at the tool’s height, which is below the top of the job’s cuts. "
                            "Raise %c by %s or more"),
                         SWARF_AXIS_LETTERS[axis],
                         swarf_display_quote (status->profile, axis, rise_mm, 3, SWARF_QUOTE_MEASURED).text);
  }
  request->outline.min = preview->cut_min;
  request->outline.max = preview->cut_max;
  request->outline.speed_mm_s =
      OUTLINE_SPEED_SHARE * MIN (axes[SWARF_AXIS_X].max_velocity, axes[SWARF_AXIS_Y].max_velocity);
  return TRUE;
}

static gboolean fill_answer (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  return swarf_reply_parse (request, swarf_station_get_status (scope->station), text, error);
}

const SwarfAction swarf_job_actions[] = {
  { "run", SWARF_REQUEST_RUN, FALSE, fill_run, .check = check_run, .is_done = swarf_action_has_begun,
    .starts_job = TRUE },
  { "hold", SWARF_REQUEST_HOLD },
  { "resume", SWARF_REQUEST_RESUME },
  { "answer", SWARF_REQUEST_REPLY, TRUE, fill_answer },
  { "stop", SWARF_REQUEST_STOP },
  { "mdi", SWARF_REQUEST_MDI, TRUE, fill_mdi, .is_done = swarf_action_has_begun },
  { "reset", SWARF_REQUEST_RESET },
  { "reverse", SWARF_REQUEST_REVERSE, .check = check_reverse, .is_done = swarf_action_has_begun },
  { "outline", SWARF_REQUEST_OUTLINE, FALSE, fill_outline, .check = check_outline, .is_done = swarf_action_has_begun },
  { NULL },
};
