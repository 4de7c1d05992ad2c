/* Work systems, G92, and the park positions. */
#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-number.h"
#include "core/profile/swarf-display.h"
#include "core/setup/swarf-terms.h"

/* Below these are the indices of the work systems. */
enum {
  TARGET_G92 = SWARF_N_WORK_SYSTEMS,
  TARGET_G28,
  TARGET_G30,
  TARGET_G51,
  TARGET_G68,
};

static const char *const other_names[] = { "G92", "G28", "G30", "G51", "G68" };

typedef struct {
  guint target;
  guint axes; /* A bit for each. */
  SwarfPoint values;
  gboolean has_rotation;
  double rotation_deg;
} Edit;

static gboolean is_park (guint target) {
  return target == TARGET_G28 || target == TARGET_G30;
}

/* ---- Applying ---- */

static gboolean select_system (SwarfWorkState *work, const SwarfPoint *position, gconstpointer data, GError **error) {
  work->active_system = ((const Edit *)data)->target;
  return TRUE;
}

/* As G52 does, this forgets a G92 offset that G92.2 has put aside. */
static SwarfPoint *open_point (SwarfWorkState *work, guint target) {
  if (target < SWARF_N_WORK_SYSTEMS)
    return &work->systems[target].origin;
  if (is_park (target))
    return target == TARGET_G28 ? &work->g28_position : &work->g30_position;
  work->g92_offset = swarf_work_state_get_g92 (work);
  work->g92_applied = TRUE;
  return &work->g92_offset;
}

static gboolean set_values (SwarfWorkState *work, const SwarfPoint *position, gconstpointer data, GError **error) {
  const Edit *edit = data;
  SwarfPoint *point = open_point (work, edit->target);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (edit->axes >> axis & 1)
      point->axis[axis] = edit->values.axis[axis];
  if (edit->has_rotation)
    work->systems[edit->target].rotation_deg = edit->rotation_deg;
  return TRUE;
}

static gboolean set_here (SwarfWorkState *work, const SwarfPoint *position, gconstpointer data, GError **error) {
  const Edit *edit = data;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    if ((edit->axes >> axis & 1) == 0)
      continue;
    if (is_park (edit->target))
      open_point (work, edit->target)->axis[axis] = position->axis[axis];
    else if (edit->target == TARGET_G92)
      swarf_work_state_shift_g92 (work, position, axis, 0.0);
    else
      swarf_work_state_touch_off (work, edit->target, position, axis, 0.0);
  }
  return TRUE;
}

static gboolean clear (SwarfWorkState *work, const SwarfPoint *position, gconstpointer data, GError **error) {
  guint target = ((const Edit *)data)->target;
  if (target == TARGET_G51) {
    work->scaling = (SwarfScaling){ 0 };
  } else if (target == TARGET_G68) {
    work->rotation = (SwarfRotation){ 0 };
  } else if (target < SWARF_N_WORK_SYSTEMS) {
    work->systems[target] = (SwarfWorkSystem){ 0 };
  } else {
    *open_point (work, target) = (SwarfPoint){ 0 };
    work->g92_applied &= target != TARGET_G92;
  }
  return TRUE;
}

/* ---- Reading ---- */

static gboolean find_target (const char *word, guint *target) {
  guint64 number = 0;
  if (g_ascii_toupper (word[0]) == 'P' &&
      g_ascii_string_to_unsigned (word + 1, 10, 1, SWARF_N_WORK_SYSTEMS, &number, NULL)) {
    *target = (guint)number - 1;
    return TRUE;
  }
  for (*target = 0; *target <= TARGET_G68; ++*target) {
    g_autofree char *name = *target < SWARF_N_WORK_SYSTEMS ? swarf_work_system_dup_name (*target)
                                                           : g_strdup (other_names[*target - TARGET_G92]);
    if (g_ascii_strcasecmp (name, word) == 0)
      return TRUE;
  }
  return FALSE;
}

/* Returns the words after the target, which is `last` at most; NULL on an error. */
static char **read_target (char **words, guint last, Edit *edit, GError **error) {
  if (words[0] != NULL && words[1] != NULL && g_ascii_strcasecmp (words[0], "G59") == 0 &&
      g_ascii_toupper (words[1][0]) == 'P')
    words++;
  if (words[0] != NULL && find_target (words[0], &edit->target) && edit->target <= last)
    return words + 1;
  g_autoptr (GString) others = g_string_new (NULL);
  for (guint target = TARGET_G92; target <= last; target++)
    g_string_append_printf (others, ", %s", other_names[target - TARGET_G92]);
  /* Translators: the last %s is empty, or a list such as ", G92, G28". */
  swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is none of these: G54 to G59.3, P1 to P%d%s"),
              words[0] != NULL ? words[0] : "", SWARF_N_WORK_SYSTEMS, others->str);
  return NULL;
}

static gboolean read_lone_target (const char *text, guint last, Edit *edit, GError **error) {
  g_auto (GStrv) words = swarf_terms_split (text);
  char **rest = read_target (words, last, edit, error);
  return rest != NULL &&
         (*rest == NULL || swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is one word too many"), *rest));
}

static gboolean check_travel (const SwarfProfile *profile, int axis, double value, GError **error) {
  const SwarfAxisProfile *travel = &profile->axes[axis];
  return (value >= travel->min && value <= travel->max) ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("A park position must be inside the travel: %c goes from %s to %s"),
                     SWARF_AXIS_LETTERS[axis],
                     swarf_display_quote (profile, axis, travel->min, 3, SWARF_QUOTE_BARE).text,
                     swarf_display_quote (profile, axis, travel->max, 3, SWARF_QUOTE_BARE).text);
}

static gboolean read_value (const SwarfProfile *profile, const char *text, Edit *edit, GError **error) {
  SwarfTerm word = swarf_term_read (text);
  int axis = swarf_term_get_axis (&word);
  gboolean is_rotation = swarf_term_is (&word, "R") && edit->target < SWARF_N_WORK_SYSTEMS;
  if (axis < 0 && !is_rotation)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("Cannot use “%s”. Give axis words such as X12.5, or R for a work system’s rotation"), text);
  if (is_rotation ? edit->has_rotation : (edit->axes >> axis & 1) != 0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("%s is given twice"), word.name);
  if (is_rotation) {
    edit->has_rotation = TRUE;
    return swarf_term_get_number (&word, &edit->rotation_deg, error);
  }
  edit->axes |= 1U << axis;
  return swarf_profile_check_axis (profile, axis, SWARF_ERROR_USAGE, error) &&
         swarf_term_get_number (&word, &edit->values.axis[axis], error) &&
         (!is_park (edit->target) || check_travel (profile, axis, edit->values.axis[axis], error));
}

gboolean swarf_edit_work_system (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error) {
  Edit edit = { 0 };
  return read_lone_target (text, SWARF_N_WORK_SYSTEMS - 1, &edit, error) &&
         swarf_request_set_edit (request, select_system, &edit, sizeof edit);
}

gboolean swarf_edit_clear_offset (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error) {
  Edit edit = { 0 };
  return read_lone_target (text, TARGET_G68, &edit, error) &&
         swarf_request_set_edit (request, clear, &edit, sizeof edit);
}

gboolean swarf_edit_set_offset (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error) {
  Edit edit = { 0 };
  g_auto (GStrv) words = swarf_terms_split (text);
  char **word = read_target (words, TARGET_G30, &edit, error);
  if (word == NULL)
    return FALSE;
  if (*word == NULL)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give the values too, as in “%s”"), "G55 X10 Y-2.5");
  for (; *word != NULL; word++)
    if (!read_value (status->profile, *word, &edit, error))
      return FALSE;
  return swarf_request_set_edit (request, set_values, &edit, sizeof edit);
}

gboolean swarf_edit_offset_here (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error) {
  Edit edit = { 0 };
  g_auto (GStrv) words = swarf_terms_split (text);
  char **rest = read_target (words, TARGET_G30, &edit, error);
  if (rest == NULL)
    return FALSE;
  g_autofree char *letters = g_strjoinv ("", rest);
  for (const char *letter = letters; *letter != '\0'; letter++) {
    int axis = swarf_axis_from_letter (*letter);
    if (axis < 0)
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give the letters of axes, such as XY, not “%s”"), letters);
    if (!swarf_profile_check_axis (status->profile, axis, SWARF_ERROR_USAGE, error))
      return FALSE;
    edit.axes |= 1U << axis;
  }
  if (edit.axes == 0)
    edit.axes = swarf_profile_get_axes (status->profile);
  if (is_park (edit.target) && !status->position_trusted)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The position is not trusted. Home or confirm it first"));
  return swarf_request_set_edit (request, set_here, &edit, sizeof edit);
}
