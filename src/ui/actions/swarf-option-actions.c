/* swarf-option-actions.c: how a job runs: its options and the overrides. */
#include "ui/actions/swarf-action.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"

#define STEP_PERCENT 10.0

static const SwarfStatus *get_status (const SwarfActionScope *scope) {
  return swarf_station_get_status (scope->station);
}

/* ---- Options ---- */

/* With no argument it switches over. */
static gboolean fill_option (const SwarfActionScope *scope, SwarfOption which, const char *text, SwarfRequest *request,
                             GError **error) {
  request->option.which = which;
  request->option.is_on = !get_status (scope)->options[which];
  return text == NULL || swarf_action_read_switch (text, &request->option.is_on, error);
}

static gboolean fill_single_step (const SwarfActionScope *scope, const char *text, SwarfRequest *request,
                                  GError **error) {
  return fill_option (scope, SWARF_OPTION_SINGLE_STEP, text, request, error);
}

static gboolean fill_optional_stop (const SwarfActionScope *scope, const char *text, SwarfRequest *request,
                                    GError **error) {
  return fill_option (scope, SWARF_OPTION_OPTIONAL_STOP, text, request, error);
}

static gboolean fill_block_delete (const SwarfActionScope *scope, const char *text, SwarfRequest *request,
                                   GError **error) {
  return fill_option (scope, SWARF_OPTION_BLOCK_DELETE, text, request, error);
}

static gboolean steps_singly (const SwarfActionScope *scope) {
  return get_status (scope)->options[SWARF_OPTION_SINGLE_STEP];
}

static gboolean stops_optionally (const SwarfActionScope *scope) {
  return get_status (scope)->options[SWARF_OPTION_OPTIONAL_STOP];
}

static gboolean deletes_blocks (const SwarfActionScope *scope) {
  return swarf_status_deletes_blocks (get_status (scope));
}

static gboolean check_block_delete (const SwarfActionScope *scope, GError **error) {
  if (swarf_station_has_job (scope->station))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("A job runs as it was checked, so this must wait until it ends"));
  return !get_status (scope)->profile->block_delete ||
         swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The settings have block delete always on"));
}

/* ---- Overrides ---- */

typedef struct {
  double min, max;
  const char *name; /* Marked with N_(). */
} Range;

/* A percentage, or "up" or "down" by a step. */
static gboolean read_override (const Range *range, double now, const char *text, double *factor, GError **error) {
  double percent = round (100.0 * now), min = 100.0 * range->min, max = 100.0 * range->max;
  if (g_str_equal (text, "up"))
    percent = MIN (percent + STEP_PERCENT, max);
  else if (g_str_equal (text, "down"))
    percent = MAX (percent - STEP_PERCENT, min);
  else if (!swarf_number_parse_typed (text, &percent) || percent < min || percent > max)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("“%s” is no %s. Give a percentage from %.0f to %.0f, “up” or “down”"), text, _ (range->name),
                       min, max);
  *factor = CLAMP (percent / 100.0, range->min, range->max);
  return TRUE;
}

static gboolean fill_feed (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  static const Range range = { 0.0, SWARF_MAX_FEED_OVERRIDE, N_ ("feed override") };
  return read_override (&range, get_status (scope)->feed_override, text, &request->factor, error);
}

static gboolean fill_rapid (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  static const Range range = { 0.0, 1.0, N_ ("rapid override") };
  return read_override (&range, get_status (scope)->rapid_override, text, &request->factor, error);
}

static gboolean fill_spindle (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  static const Range range = { SWARF_MIN_SPINDLE_OVERRIDE, SWARF_MAX_SPINDLE_OVERRIDE, N_ ("spindle override") };
  return read_override (&range, get_status (scope)->spindle_override, text, &request->factor, error);
}

const SwarfAction swarf_option_actions[] = {
  { "single-step", SWARF_REQUEST_OPTION, FALSE, fill_single_step, .may_take_argument = TRUE, .is_on = steps_singly },
  { "optional-stop", SWARF_REQUEST_OPTION, FALSE, fill_optional_stop, .may_take_argument = TRUE,
    .is_on = stops_optionally },
  { "block-delete", SWARF_REQUEST_OPTION, FALSE, fill_block_delete, .may_take_argument = TRUE,
    .check = check_block_delete, .is_on = deletes_blocks },
  { "feed-override", SWARF_REQUEST_FEED_OVERRIDE, TRUE, fill_feed },
  { "rapid-override", SWARF_REQUEST_RAPID_OVERRIDE, TRUE, fill_rapid },
  { "spindle-override", SWARF_REQUEST_SPINDLE_OVERRIDE, TRUE, fill_spindle },
  { NULL },
};
