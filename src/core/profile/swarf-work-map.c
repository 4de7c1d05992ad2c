#include "core/profile/swarf-work-map.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/profile/swarf-roles.h"

/* The share of the grid's pitch by which a probed point may miss its place. */
#define GRID_SLACK 0.1
#define SAME_WAY 1e-6
#define MAP_GROUP "height-map"
#define WRAP_GROUP "wrap"

gboolean swarf_work_map_check_machine (const SwarfProfile *profile, SwarfError code, GError **error) {
  return swarf_roles_get_lifting_axes (profile) == 1U << SWARF_AXIS_Z ||
         swarf_fail (error, code, _ ("A height map needs a mill or router with one Z axis"));
}

static double get_wrap_radius_mm (const SwarfWorkState *work) {
  return work->wrapping.is_on ? work->wrapping.radius_mm : 0.0;
}

SwarfLaidMap swarf_work_map_find_place (const SwarfWorkState *work, SwarfHeightMap *map) {
  SwarfPoint zero = swarf_work_state_to_flat (work, &(SwarfPoint){ 0 });
  SwarfPoint way = swarf_work_state_rotate (work, (SwarfPoint){ { 1.0 } });
  double angle_rad = atan2 (way.axis[SWARF_AXIS_Y], way.axis[SWARF_AXIS_X]);
  SwarfLaidMap laid = { map, .way = { cos (angle_rad), sin (angle_rad) }, .radius_mm = get_wrap_radius_mm (work) };
  for (int axis = 0; axis < 2; axis++)
    laid.origin_mm[axis] = zero.axis[axis] - work->tool_offset.axis[axis];
  return laid;
}

void swarf_work_map_lay (SwarfWorkState *work, SwarfHeightMap *map) {
  SwarfLaidMap laid = swarf_work_map_find_place (work, map);
  swarf_laid_map_set (&work->laid_map, &laid);
  swarf_height_map_set (&work->survey.map, NULL);
  work->follows_map = work->follows_map && map != NULL;
}

void swarf_work_map_lay_loosely (SwarfWorkState *work, SwarfHeightMap *map) {
  swarf_work_map_lay (work, map);
  work->follows_map = work->laid_map.is_loose = TRUE;
}

gboolean swarf_work_map_check (const SwarfWorkState *work, GError **error) {
  if (work->survey.map != NULL) {
    g_autoptr (SwarfHeightMap) part = swarf_height_map_copy (work->survey.map);
    return swarf_height_map_complete (part, error);
  }
  return work->laid_map.map != NULL ||
         swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("There is no height map. Probe or load one first"));
}

void swarf_work_map_forget (SwarfWorkState *work) {
  if (work->survey.map != NULL)
    swarf_height_map_set (&work->survey.map, NULL);
  else
    swarf_work_map_lay (work, NULL);
}

gboolean swarf_work_map_check_fit (const SwarfWorkState *work, GError **error) {
  if (!swarf_work_map_check (work, error))
    return FALSE;
  if (work->laid_map.radius_mm != get_wrap_radius_mm (work))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The wrap of Y is not as it was for this height map. Set it back, or probe or load a map"));
  return TRUE;
}

gboolean swarf_work_map_follow (SwarfWorkState *work, gboolean follows, GError **error) {
  if (follows && !swarf_work_map_check_fit (work, error))
    return FALSE;
  work->follows_map = follows;
  return TRUE;
}

char *swarf_work_map_dup_csv (const SwarfWorkState *work, GError **error) {
  const SwarfLaidMap *laid = &work->laid_map;
  SwarfLaidMap now = swarf_work_map_find_place (work, NULL);
  if (!swarf_work_map_check (work, error))
    return NULL;
  if (hypot (now.way[0] - laid->way[0], now.way[1] - laid->way[1]) > SAME_WAY || now.radius_mm != laid->radius_mm) {
    swarf_fail (
        error, SWARF_ERROR_PROGRAM,
        _ ("The work’s rotation or wrap has changed since the height map was made. Set it back to save the map"));
    return NULL;
  }
  double shift_mm[2];
  swarf_laid_map_project (&now, &(SwarfPoint){ { laid->origin_mm[0], laid->origin_mm[1] } }, shift_mm);
  return swarf_height_map_dup_csv (laid->map, shift_mm);
}

/* Measuring */

void swarf_work_map_begin_survey (SwarfWorkState *work, const guint n_lines[2], const double step_mm[2]) {
  g_autoptr (SwarfHeightMap) map = swarf_height_map_new (n_lines, (double[2]){ 0 }, step_mm);
  SwarfLaidMap laid = swarf_work_map_find_place (work, map);
  swarf_laid_map_set (&work->survey, &laid);
}

static gboolean find_point (const SwarfHeightMap *map, const double at_mm[2], guint *index, GError **error) {
  double lines[2];
  for (int axis = 0; axis < 2; axis++) {
    const double *lines_mm = map->lines_mm[axis];
    double steps = (at_mm[axis] - lines_mm[0]) / (lines_mm[1] - lines_mm[0]);
    lines[axis] = round (steps);
    if (!(fabs (steps - lines[axis]) <= GRID_SLACK && lines[axis] >= 0.0 && lines[axis] < map->n_lines[axis]))
      return swarf_fail (error, SWARF_ERROR_PROGRAM,
                         _ ("The probe touched at X%s Y%s mm, which is no point of the grid. That runs towards +X and "
                            "+Y from its first point"),
                         swarf_number_short (at_mm[0], 3).text, swarf_number_short (at_mm[1], 3).text);
  }
  *index = (guint)(lines[1] * map->n_lines[0] + lines[0]);
  return TRUE;
}

static void end_survey (SwarfWorkState *work, SwarfHeightMap *map) {
  for (guint i = swarf_height_map_count (map); i-- > 0;)
    map->z_mm[i] -= map->z_mm[0];
  swarf_laid_map_set (&work->laid_map, &work->survey);
  swarf_height_map_set (&work->survey.map, NULL);
  work->follows_map = FALSE;
}

void swarf_work_map_project (const SwarfWorkState *work, const SwarfLaidMap *laid, const SwarfPoint *machine,
                             double at_mm[2]) {
  SwarfDrape wrap = { .wrapping = swarf_work_state_get_drape (work).wrapping };
  SwarfPoint tip = swarf_drape_to_flat (&wrap, machine);
  for (int axis = 0; axis < 2; axis++)
    tip.axis[axis] -= work->tool_offset.axis[axis];
  swarf_laid_map_project (laid, &tip, at_mm);
}

gboolean swarf_work_map_add_point (SwarfWorkState *work, const SwarfPoint *contact, GError **error) {
  if (work->survey.map == NULL)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("No grid is being measured. ZHCINIT begins one"));
  double at_mm[2];
  swarf_work_map_project (work, &work->survey, contact, at_mm);

  g_autoptr (SwarfHeightMap) map = swarf_height_map_copy (work->survey.map);
  for (int axis = 0; axis < 2 && isnan (map->z_mm[0]); axis++)
    for (guint i = 0; i < map->n_lines[axis]; i++)
      map->lines_mm[axis][i] += at_mm[axis];
  guint index = 0;
  if (!find_point (map, at_mm, &index, error))
    return FALSE;
  map->z_mm[index] = contact->axis[SWARF_AXIS_Z] - work->tool_offset.axis[SWARF_AXIS_Z];
  swarf_height_map_set (&work->survey.map, map);
  if (swarf_height_map_complete (map, NULL))
    end_survey (work, map);
  return TRUE;
}

SwarfPoint swarf_work_map_find_above (const SwarfWorkState *work, const SwarfLaidMap *laid, const SwarfPoint *from,
                                      const double at_mm[2]) {
  SwarfDrape wrap = { .wrapping = swarf_work_state_get_drape (work).wrapping };
  SwarfPoint flat = swarf_drape_to_flat (&wrap, from);
  swarf_laid_map_place (laid, at_mm, &flat);
  for (int axis = 0; axis < 2; axis++)
    flat.axis[axis] += work->tool_offset.axis[axis];
  return swarf_drape_to_machine (&wrap, &flat);
}

/* Storing */

static gboolean read_wrapping (SwarfWorkState *work, const SwarfStoredFile *file, GError **error) {
  double values[4] = { 0 };
  if (!swarf_stored_file_read_numbers (file, WRAP_GROUP, "state", values, G_N_ELEMENTS (values), error))
    return FALSE;
  work->wrapping = (SwarfWrapping){ values[0] != 0.0, values[1], values[2], values[3] };
  return values[1] > 0.0 || (values[1] == 0.0 && !work->wrapping.is_on) ||
         swarf_stored_file_fail (file, WRAP_GROUP, "state", _ ("The value is damaged"), error);
}

gboolean swarf_work_map_read (SwarfWorkState *work, const SwarfStoredFile *file, GError **error) {
  if (!read_wrapping (work, file, error))
    return FALSE;
  if (!g_key_file_has_group (file->keys, MAP_GROUP))
    return TRUE;
  double values[6] = { NAN };
  if (!swarf_stored_file_read_numbers (file, MAP_GROUP, "state", values, G_N_ELEMENTS (values), error))
    return FALSE;
  g_autofree char *points = swarf_stored_file_dup (file, MAP_GROUP, "points");
  g_autoptr (SwarfHeightMap) map =
      points != NULL ? swarf_height_map_parse (g_strdelimit (points, " ", '\n'), file->name, NULL) : NULL;
  if (map == NULL || isnan (values[0]))
    return swarf_stored_file_fail (file, MAP_GROUP, map == NULL ? "points" : "state", _ ("The value is damaged"),
                                   error);
  double angle_rad = values[4] * G_PI / 180.0;
  work->follows_map = values[0] != 0.0;
  swarf_laid_map_set (
      &work->laid_map,
      &(SwarfLaidMap){
          map, { values[2], values[3] }, { cos (angle_rad), sin (angle_rad) }, values[5], values[1] != 0.0 });
  return TRUE;
}

void swarf_work_map_write (const SwarfWorkState *work, SwarfStoredFile *file) {
  const SwarfWrapping *wrapping = &work->wrapping;
  const SwarfLaidMap *laid = &work->laid_map;
  const double wrap[] = { wrapping->is_on, wrapping->radius_mm, wrapping->centre_y_mm, wrapping->zero_deg };
  if (wrapping->radius_mm > 0.0)
    swarf_stored_file_write_numbers (file, WRAP_GROUP, "state", wrap, G_N_ELEMENTS (wrap));
  if (laid->map == NULL) {
    g_key_file_remove_group (file->keys, MAP_GROUP, NULL);
    return;
  }
  double angle_deg = atan2 (laid->way[1], laid->way[0]) * 180.0 / G_PI;
  const double state[] = { work->follows_map,  laid->is_loose, laid->origin_mm[0],
                           laid->origin_mm[1], angle_deg,      laid->radius_mm };
  swarf_stored_file_write_numbers (file, MAP_GROUP, "state", state, G_N_ELEMENTS (state));
  g_autofree char *points = swarf_height_map_dup_csv (laid->map, (double[2]){ 0 });
  g_key_file_set_value (file->keys, MAP_GROUP, "points", g_strchomp (g_strdelimit (points, "\n", ' ')));
}
