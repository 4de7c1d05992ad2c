/* swarf-drape-actions.c: the height map and the wrap. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-text.h"
#include "core/profile/swarf-display.h"
#include "core/profile/swarf-work-map.h"
#include "core/setup/swarf-terms.h"
#include "ui/actions/swarf-action.h"

#define JOB_WORD "job "

static const SwarfStatus *get_status (const SwarfActionScope *scope) {
  return swarf_station_get_status (scope->station);
}

static gboolean check_mill (const SwarfActionScope *scope, GError **error) {
  return swarf_work_map_check_machine (get_status (scope)->profile, SWARF_ERROR_REFUSED, error);
}

static gboolean check_has_map (const SwarfActionScope *scope, GError **error) {
  const SwarfWorkState *work = get_status (scope)->work;
  return work->survey.map != NULL || swarf_work_map_check (work, error);
}

static gboolean follow (SwarfWorkState *work, const SwarfPoint *position, gconstpointer follows, GError **error) {
  return swarf_work_map_follow (work, *(const gboolean *)follows, error);
}

static gboolean forget (SwarfWorkState *work, const SwarfPoint *position, gconstpointer unused, GError **error) {
  swarf_work_map_forget (work);
  return TRUE;
}

static gboolean fill_switch (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  gboolean follows = FALSE;
  if (g_str_equal (text, "clear"))
    return swarf_request_set_edit (request, forget, NULL, 0);
  return swarf_action_read_switch (text, &follows, error) && (!follows || check_mill (scope, error)) &&
         swarf_request_set_edit (request, follow, &follows, sizeof follows);
}

static gboolean lay (SwarfWorkState *work, const SwarfPoint *position, gconstpointer text, GError **error) {
  g_autoptr (SwarfHeightMap) map = swarf_height_map_parse (text, "", error);
  if (map != NULL)
    swarf_work_map_lay (work, map);
  return map != NULL;
}

/* A request carries plain bytes, so the map that has been checked goes as text. */
static gboolean fill_load (const SwarfActionScope *scope, const char *path, SwarfRequest *request, GError **error) {
  g_autoptr (SwarfHeightMap) map = swarf_height_map_load (path, error);
  if (map == NULL)
    return FALSE;
  g_autofree char *text = swarf_height_map_dup_csv (map, (double[2]){ 0 });
  return swarf_request_set_edit (request, lay, text, strlen (text) + 1);
}

static gboolean save (const SwarfActionScope *scope, const char *path, GError **error) {
  g_autofree char *text = swarf_work_map_dup_csv (get_status (scope)->work, error);
  if (text == NULL || !swarf_text_save (path, text, &SWARF_TEXT_FORM_PLAIN, error))
    return FALSE;
  swarf_station_say (scope->station, SWARF_SEVERITY_INFO, _ ("The height map is written to %s"), path);
  return TRUE;
}

static gboolean type_line (const SwarfActionScope *scope, const char *command, const char *rest, SwarfRequest *request,
                           GError **error) {
  if (strpbrk (rest, "\r\n") != NULL)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The argument must be one line"));
  g_autofree char *line = g_strconcat (command, rest, NULL);
  swarf_station_say (scope->station, SWARF_SEVERITY_INFO, "› %s", line);
  request->program.source = swarf_source_new ("MDI", line);
  return TRUE;
}

/* The box of the cuts is in machine coordinates. Its corners in X, Y and A give that in the work's. */
static char *dup_job_command (const SwarfActionScope *scope, GError **error) {
  const SwarfPreview *preview = swarf_document_get_preview (scope->document);
  if (preview == NULL || !preview->ok || preview->feed_length_mm == 0.0) {
    swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Open a program that cuts and has no faults first"));
    return NULL;
  }
  double min_mm[2] = { INFINITY, INFINITY }, max_mm[2] = { -INFINITY, -INFINITY };
  for (guint corner = 0; corner < 1U << (SWARF_AXIS_A + 1); corner++) {
    SwarfPoint machine = preview->cut_min;
    for (int axis = -1; (axis = g_bit_nth_lsf (corner, axis)) >= 0;)
      machine.axis[axis] = preview->cut_max.axis[axis];
    SwarfPoint reading = swarf_work_state_to_work (get_status (scope)->work, &machine);
    for (int axis = 0; axis < 2; axis++) {
      min_mm[axis] = fmin (min_mm[axis], reading.axis[axis]);
      max_mm[axis] = fmax (max_mm[axis], reading.axis[axis]);
    }
  }
  return g_strdup_printf ("ProbeMap mm %s %s %s %s ", swarf_number_short (min_mm[0], 3).text,
                          swarf_number_short (min_mm[1], 3).text, swarf_number_short (max_mm[0] - min_mm[0], 3).text,
                          swarf_number_short (max_mm[1] - min_mm[1], 3).text);
}

static gboolean fill_probe (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  if (!g_str_has_prefix (text, JOB_WORD))
    return type_line (scope, "ProbeMap mm ", text, request, error);
  g_autofree char *command = dup_job_command (scope, error);
  return command != NULL && type_line (scope, command, text + strlen (JOB_WORD), request, error);
}

static gboolean fill_start (const SwarfActionScope *scope, const char *unused, SwarfRequest *request, GError **error) {
  return type_line (scope, "ZHC start", "", request, error);
}

static gboolean fill_wrap (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  return type_line (scope, "Wrap ", text, request, error);
}

static gboolean check_centre (const SwarfActionScope *scope, GError **error) {
  const SwarfStatus *status = get_status (scope);
  if (!swarf_station_can_reconnect (scope->station, error))
    return FALSE;
  if (!status->position_trusted)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Home the machine first"));
  return !status->work->wrapping.is_on || swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Switch the wrap off first"));
}

static gboolean take_centre (const SwarfActionScope *scope, const char *unused, GError **error) {
  const SwarfStatus *status = get_status (scope);
  const double *at_mm = status->machine_position.axis, *offset_mm = status->work->tool_offset.axis;
  g_autoptr (SwarfProfile) profile = swarf_station_dup_profile (scope->station);
  profile->rotary.centre_y_mm = at_mm[SWARF_AXIS_Y] - offset_mm[SWARF_AXIS_Y];
  profile->rotary.centre_z_mm = at_mm[SWARF_AXIS_Z] - offset_mm[SWARF_AXIS_Z];
  return swarf_station_apply_profile (scope->station, profile, error);
}

const SwarfAction swarf_drape_actions[] = {
  { "height-map", SWARF_REQUEST_EDIT_WORK, TRUE, fill_switch, .check = check_has_map },
  { "load-height-map", SWARF_REQUEST_EDIT_WORK, TRUE, fill_load, .check = check_mill },
  { "save-height-map", SWARF_REQUEST_EDIT_WORK, TRUE, .perform = save, .check = check_has_map },
  { "probe-height-map", SWARF_REQUEST_MDI, TRUE, fill_probe, .check = check_mill, .is_done = swarf_action_has_begun },
  { "height-map-start", SWARF_REQUEST_MDI, FALSE, fill_start, .check = check_has_map,
    .is_done = swarf_action_has_begun },
  { "wrap", SWARF_REQUEST_MDI, TRUE, fill_wrap, .is_done = swarf_action_has_begun },
  { "wrap-centre", SWARF_REQUEST_TOUCH_OFF, .perform = take_centre, .check = check_centre },
  { NULL },
};
