/* Touching off with something between the tool's centre or tip and the work: an edge finder or a gauge block. */
#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/profile/swarf-applied-offset.h"
#include "core/profile/swarf-roles.h"
#include "core/setup/swarf-terms.h"

typedef struct {
  int axis;
  double value; /* Of the face that is touched. */
  double side;  /* Of that face, where the tool is: +1, -1, or 0 if it is not given. */
  double diameter_mm, gauge_mm;
  guint tool;
} Touch;

guint swarf_status_get_tool_at_hand (const SwarfStatus *status) {
  gboolean is_held = status->state == SWARF_STATE_HOLDING || status->has_held_job;
  return is_held && status->pause == SWARF_PAUSE_TOOL_CHANGE ? status->wanted_tool : status->work->tool_in_spindle;
}

/* Where the machine would be with the tool's reference point on the face. The gap is a true length: it turns with the
 * work, but G51 does not scale it. */
static SwarfPoint get_contact (const SwarfWorkState *work, SwarfPoint position, const Touch *touch) {
  SwarfPoint gap = { 0 };
  gap.axis[touch->axis] = touch->side * (touch->diameter_mm / 2.0 + touch->gauge_mm);
  gap = swarf_work_state_rotate (work, gap);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    position.axis[axis] -= gap.axis[axis];
  return position;
}

static gboolean touch_work (SwarfWorkState *work, const SwarfPoint *position, gconstpointer data, GError **error) {
  const Touch *touch = data;
  SwarfPoint contact = get_contact (work, *position, touch);
  swarf_work_state_touch_off (work, work->active_system, &contact, touch->axis, touch->value);
  return TRUE;
}

/* As G10 L10 and then G43, so that the readout shows what was measured. */
static gboolean touch_tool (SwarfWorkState *work, const SwarfPoint *position, gconstpointer data, GError **error) {
  const Touch *touch = data;
  SwarfTool *tool = swarf_tool_table_ensure (&work->tools, touch->tool);
  if (tool == NULL)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The table holds at most %d tools"), SWARF_MAX_TOOLS);
  tool->wear.axis[touch->axis] = 0.0;
  work->tool_in_spindle = touch->tool;
  swarf_work_state_apply_own_offset (work);
  SwarfPoint contact = get_contact (work, *position, touch);
  SwarfPoint shift = swarf_work_state_measure_shift (work, work->active_system, &contact, touch->axis, touch->value);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    tool->offset.axis[axis] += shift.axis[axis];
  if (!swarf_tool_validate (tool, error))
    return FALSE;
  swarf_work_state_apply_own_offset (work);
  swarf_tool_table_sort (&work->tools);
  return TRUE;
}

static gboolean read_size (const SwarfTerm *word, double *size_mm, GError **error) {
  return swarf_term_get_number (word, size_mm, error) &&
         (*size_mm >= 0.0 || swarf_fail (error, SWARF_ERROR_USAGE, _ ("The size in “%s” is negative"), word->whole));
}

static gboolean read_word (const char *text, Touch *touch, GError **error) {
  SwarfTerm word = swarf_term_read (text);
  if (swarf_term_is (&word, "diameter"))
    return read_size (&word, &touch->diameter_mm, error);
  if (swarf_term_is (&word, "gauge"))
    return read_size (&word, &touch->gauge_mm, error);
  if (swarf_term_is (&word, "from") && (g_str_equal (word.value, "+") || g_str_equal (word.value, "-"))) {
    touch->side = word.value[0] == '+' ? 1.0 : -1.0;
    return TRUE;
  }
  if (touch->axis >= 0 || swarf_term_get_axis (&word) < 0)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("Cannot use “%s”. Give one axis word, and any of diameter=, gauge=, from=+ and from=-"),
                       text);
  touch->axis = swarf_term_get_axis (&word);
  return swarf_term_get_number (&word, &touch->value, error);
}

static gboolean read_touch (const SwarfStatus *status, const char *text, Touch *touch, GError **error) {
  g_auto (GStrv) words = swarf_terms_split (text);
  *touch = (Touch){ .axis = -1 };
  for (char **word = words; *word != NULL; word++)
    if (!read_word (*word, touch, error))
      return FALSE;
  if (touch->axis < 0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give an axis and a number, such as X12.5, not “%s”"), text);
  gboolean has_gap = touch->diameter_mm > 0.0 || touch->gauge_mm > 0.0;
  if (has_gap && !swarf_roles_is_linear (status->profile, touch->axis))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("A rotary axis cannot be touched off with a finder or a gauge"));
  if (touch->side == 0.0 &&
      (touch->axis == SWARF_AXIS_Z || status->profile->axes[touch->axis].role == SWARF_ROLE_SECOND_Z))
    touch->side = 1.0;
  if (has_gap && touch->side == 0.0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Say on which side of the edge the tool is: from=+ or from=-"));
  return swarf_profile_check_axis (status->profile, touch->axis, SWARF_ERROR_USAGE, error);
}

gboolean swarf_edit_touch (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error) {
  Touch touch;
  return read_touch (status, text, &touch, error) && swarf_request_set_edit (request, touch_work, &touch, sizeof touch);
}

gboolean swarf_edit_touch_tool (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error) {
  Touch touch;
  if (!read_touch (status, text, &touch, error))
    return FALSE;
  touch.tool = swarf_status_get_tool_at_hand (status);
  if (touch.tool == 0)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("No tool is named as the one in the spindle. Name it first"));
  return swarf_request_set_edit (request, touch_tool, &touch, sizeof touch);
}
