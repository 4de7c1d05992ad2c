/* The height map: Eding CNC's ZHC commands, and ProbeMap, which is the wizard. */
#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-hand-change.h"
#include "core/gcode/swarf-keyword.h"
#include "core/gcode/swarf-system-parameter.h"
#include "core/path/swarf-guard.h"
#include "core/profile/swarf-display.h"
#include "core/profile/swarf-work-map.h"

#define MAX_PROBED_POINTS 10000
#define LEAST_STEP_MM 0.05
#define MAX_STEP_MM 1e4
#define MACHINE_CONTACT 5051
#define FOUND 5070

static gboolean go_to_start (SwarfContext *self, GError **error) {
  const SwarfLaidMap *laid = &self->work->laid_map;
  SwarfPoint here = swarf_context_get_machine_position (self);
  if (!swarf_work_map_check_fit (self->work, error))
    return FALSE;
  const double at_mm[] = { laid->map->lines_mm[0][0], laid->map->lines_mm[1][0] };
  SwarfMove move = { SWARF_MOVE_RAPID, .to = swarf_work_map_find_above (self->work, laid, &here, at_mm) };
  return swarf_context_queue_machine_move (self, move, error);
}

static gboolean run_switch (SwarfContext *self, const SwarfKeyword *keyword, SwarfScanner *arguments, GError **error) {
  gboolean follows = FALSE;
  if (swarf_scanner_accept (arguments, "clear")) {
    swarf_work_map_forget (swarf_context_edit_work (self));
    return TRUE;
  }
  if (swarf_scanner_accept (arguments, "start"))
    return go_to_start (self, error);
  return swarf_scanner_read_switch (arguments, keyword->name, &follows) &&
         (!follows || swarf_work_map_check_machine (self->job.profile, SWARF_ERROR_PROGRAM, error)) &&
         swarf_work_map_follow (swarf_context_edit_work (self), follows, error);
}

/* Measuring */

static gboolean read_length (SwarfScanner *arguments, const char *subject, double mm_per_unit, double *length_mm) {
  if (!swarf_scanner_read_argument (arguments, subject, length_mm))
    return FALSE;
  *length_mm *= mm_per_unit;
  return TRUE;
}

static gboolean read_counts (SwarfScanner *arguments, const char *subject, guint n_lines[2]) {
  return swarf_scanner_read_whole (arguments, subject, 2, MAX_PROBED_POINTS, &n_lines[0]) &&
         swarf_scanner_read_whole (arguments, subject, 2, MAX_PROBED_POINTS, &n_lines[1]);
}

static gboolean check_grid (const SwarfMapOrder *order, GError **error) {
  if (order->n_lines[0] * order->n_lines[1] > MAX_PROBED_POINTS)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("A grid to probe can have at most %d points"), MAX_PROBED_POINTS);
  for (int axis = 0; axis < 2; axis++)
    if (order->step_mm[axis] < LEAST_STEP_MM || order->step_mm[axis] > MAX_STEP_MM)
      return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The points of a grid must be from 0.05 mm to 10 m apart"));
  return TRUE;
}

/* The keyword's value is the number of steps that it gives. */
static gboolean run_init (SwarfContext *self, const SwarfKeyword *keyword, SwarfScanner *arguments, GError **error) {
  SwarfMapOrder order = { 0 };
  for (int axis = 0; axis < keyword->value; axis++)
    if (!read_length (arguments, keyword->name, swarf_context_get_mm_per_unit (self), &order.step_mm[axis]))
      return FALSE;
  order.step_mm[1] = order.step_mm[keyword->value - 1];
  if (!read_counts (arguments, keyword->name, order.n_lines) || !check_grid (&order, error))
    return FALSE;
  swarf_work_map_begin_survey (swarf_context_edit_work (self), order.n_lines, order.step_mm);
  return TRUE;
}

static gboolean add_point (SwarfContext *self, const SwarfPoint *contact, GError **error) {
  if (!swarf_work_map_add_point (swarf_context_edit_work (self), contact, error))
    return FALSE;
  const SwarfHeightMap *map = self->work->laid_map.map;
  const SwarfProfile *profile = self->job.profile;
  if (self->work->survey.map == NULL && self->job.run_mode != SWARF_RUN_PREVIEW)
    swarf_context_queue_message (
        self, SWARF_SEVERITY_INFO,
        _ ("The height map is complete, and off. From its first point, the surface lies between %s and %s."),
        swarf_display_quote (profile, SWARF_AXIS_Z, map->z_mm[map->lowest], 3, SWARF_QUOTE_MEASURED).text,
        swarf_display_quote (profile, SWARF_AXIS_Z, map->z_mm[map->highest], 3, SWARF_QUOTE_MEASURED).text);
  return TRUE;
}

static gboolean run_add (SwarfContext *self, const SwarfKeyword *keyword, SwarfScanner *arguments, GError **error) {
  const double *numbered = self->parameters.memory->numbered;
  if (self->skipping.is_on)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The job cannot start after this line, as it would have to guess what the probe finds"));
  if (numbered[FOUND] == 0.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The last probing move found nothing, so there is no point to add"));
  SwarfPoint contact;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    contact.axis[axis] = numbered[MACHINE_CONTACT + axis] * swarf_context_get_axis_unit (self, axis);
  return add_point (self, &contact, error);
}

/* The wizard. Each row goes back the way that the one before came. */

static SwarfPoint find_above (const SwarfContext *self, const SwarfMapOrder *order, const SwarfPoint *from,
                              guint index) {
  guint row = index / order->n_lines[0], along = index % order->n_lines[0];
  guint column = row % 2 == 0 ? along : order->n_lines[0] - 1 - along;
  const double at_mm[] = { order->first_mm[0] + column * order->step_mm[0],
                           order->first_mm[1] + row * order->step_mm[1] };
  SwarfLaidMap place = swarf_work_map_find_place (self->work, NULL);
  return swarf_work_map_find_above (self->work, &place, from, at_mm);
}

static gboolean probe_point (SwarfContext *self, SwarfProber *prober, GError **error) {
  SwarfMapOrder *order = &self->routine.map_order;
  swarf_prober_go (prober, find_above (self, order, &self->routine.outset, order->n_done));
  SwarfPoint contact = swarf_prober_touch (prober, (SwarfPoint){ { 0.0, 0.0, -1.0 } }, order->depth_mm);
  if (swarf_prober_is_halted (prober))
    return TRUE;
  self->routine.repeats = ++order->n_done < order->n_lines[0] * order->n_lines[1];
  return add_point (self, &contact, error);
}

static gboolean read_order (SwarfContext *self, const char *name, SwarfScanner *arguments, SwarfMapOrder *order) {
  double mm_per_unit = swarf_scanner_accept (arguments, "mm") ? 1.0 : swarf_context_get_mm_per_unit (self);
  double *const lengths_mm[] = { &order->first_mm[0], &order->first_mm[1], &order->step_mm[0], &order->step_mm[1] };
  for (gsize i = 0; i < G_N_ELEMENTS (lengths_mm); i++)
    if (!read_length (arguments, name, mm_per_unit, lengths_mm[i]))
      return FALSE;
  if (!read_counts (arguments, name, order->n_lines) || !read_length (arguments, name, mm_per_unit, &order->depth_mm))
    return FALSE;
  for (int axis = 0; axis < 2; axis++)
    order->step_mm[axis] /= order->n_lines[axis] - 1;
  return swarf_scanner_expect_end (arguments);
}

static gboolean check_order (const SwarfContext *self, const SwarfMapOrder *order, GError **error) {
  SwarfPoint here = swarf_context_get_machine_position (self);
  if (!swarf_work_map_check_machine (self->job.profile, SWARF_ERROR_PROGRAM, error) || !check_grid (order, error) ||
      !swarf_context_check_probe (self, error) ||
      !swarf_drape_check_centre (&self->draping.drape, self->job.profile, &here, error))
    return FALSE;
  if (self->modes.spindle.direction != SWARF_SPINDLE_OFF)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Stop the spindle before probing"));
  if (order->depth_mm <= 0.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The depth of the search must be above zero"));
  for (guint i = 0; i < order->n_lines[0] * order->n_lines[1]; i++)
    if (!swarf_guard_check_travel (&(SwarfMove){ .from = here, find_above (self, order, &here, i) }, self->job.profile,
                                   error))
      return FALSE;
  return TRUE;
}

/* A restart goes on with the map that the job has measured. A check takes the surface to be level. */
static gboolean guess (SwarfContext *self, const SwarfMapOrder *order, GError **error) {
  SwarfPoint here = swarf_context_get_machine_position (self);
  SwarfPoint end = find_above (self, order, &here, order->n_lines[0] * order->n_lines[1] - 1);
  SwarfWorkState *work = swarf_context_edit_work (self);
  work->follows_map = FALSE;
  if (!self->skipping.is_on) {
    g_autoptr (SwarfHeightMap) level = swarf_height_map_new (order->n_lines, order->first_mm, order->step_mm);
    memset (level->z_mm, 0, swarf_height_map_count (level) * sizeof *level->z_mm);
    swarf_work_map_lay (work, level);
  }
  if (!swarf_work_map_check (work, error) || !swarf_context_follow_drape (self, error))
    return FALSE;
  return swarf_context_queue_machine_move (self, (SwarfMove){ SWARF_MOVE_RAPID, .to = end }, error);
}

static gboolean run_wizard (SwarfContext *self, const SwarfKeyword *keyword, SwarfScanner *arguments, GError **error) {
  static const SwarfStage stages[] = { probe_point, NULL };
  SwarfMapOrder order = { 0 };
  if (!read_order (self, keyword->name, arguments, &order) || !check_order (self, &order, error))
    return FALSE;
  if (self->job.run_mode == SWARF_RUN_PREVIEW)
    return guess (self, &order, error);
  if (!swarf_context_begin_routine (self, stages, FALSE, error))
    return FALSE;
  self->routine.map_order = order;
  swarf_work_map_begin_survey (swarf_context_edit_work (self), order.n_lines, order.step_mm);
  return TRUE;
}

/* Files */

static gboolean run_save (SwarfContext *self, const SwarfKeyword *keyword, SwarfScanner *arguments, GError **error) {
  SwarfDraping *draping = &self->draping;
  g_autofree char *name = swarf_scanner_read_string (arguments, keyword->name);
  if (name == NULL || !swarf_context_check_file_name (self, name, error))
    return FALSE;
  g_free (draping->saved_text);
  draping->saved_text = swarf_work_map_dup_csv (self->work, error);
  if (draping->saved_text == NULL)
    return FALSE;
  g_strlcpy (draping->saved_name, name, sizeof draping->saved_name);
  swarf_context_queue_write (self, name, TRUE, g_strdup (draping->saved_text));
  return TRUE;
}

static char *dup_file_text (SwarfContext *self, const char *name, GError **error) {
  if (g_str_equal (name, self->draping.saved_name))
    return g_strdup (self->draping.saved_text);
  g_autofree char *folder = swarf_profile_dup_data_folder (self->job.profile);
  g_autofree char *path = g_build_filename (folder, name, NULL);
  SwarfSource *source = swarf_library_load (self->job.library, path, error);
  if (source == NULL)
    return NULL;
  GString *text = g_string_new (NULL);
  for (guint number = 1; number <= swarf_source_get_n_lines (source); number++) {
    const char *line = swarf_source_get_line (source, number);
    g_string_append_c (g_string_append_len (text, line, (gssize)strcspn (line, "\n")), '\n');
  }
  return g_string_free (text, FALSE);
}

static gboolean run_load (SwarfContext *self, const SwarfKeyword *keyword, SwarfScanner *arguments, GError **error) {
  g_autofree char *name = swarf_scanner_read_string (arguments, keyword->name);
  if (name == NULL || !swarf_context_check_file_name (self, name, error))
    return FALSE;
  g_autofree char *text = dup_file_text (self, name, error);
  g_autoptr (SwarfHeightMap) map = text != NULL ? swarf_height_map_parse (text, name, error) : NULL;
  if (map != NULL)
    swarf_work_map_lay (swarf_context_edit_work (self), map);
  return map != NULL;
}

static double get_follows (SwarfContext *self, int index) {
  return self->work->follows_map;
}

const SwarfKeyword swarf_map_keywords[] = {
  { "ZHC", run_switch, .is_in_every_dialect = TRUE },
  { "ZHCL", run_load, .is_in_every_dialect = TRUE },
  { "ZHCS", run_save, .is_in_every_dialect = TRUE },
  { "ZHCINIT", run_init, 1 },
  { "ZHCINITEX", run_init, 2 },
  { "ZHCADDPOINT", run_add },
  { "ProbeMap", run_wizard, .is_in_every_dialect = TRUE },
  { 0 },
};

const SwarfSystemParameter swarf_map_parameters[] = {
  { 5151, 5151, SWARF_IN_EDING, get_follows },
  { 0 },
};
