#include "core/gcode/swarf-draping.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/gcode/swarf-context.h"
#include "core/path/swarf-slant.h"
#include "core/profile/swarf-work-map.h"

#define SAME_CENTRE_MM 1e-5

void swarf_draping_clear (SwarfDraping *self) {
  swarf_drape_set (&self->drape, &(SwarfDrape){ 0 });
  swarf_drape_stage_clear (&self->stage);
  g_clear_pointer (&self->saved_text, g_free);
}

SwarfPoint swarf_context_to_machine (const SwarfContext *self, const SwarfPoint *flat) {
  return swarf_drape_to_machine (&self->draping.drape, flat);
}

SwarfPoint swarf_context_to_flat (const SwarfContext *self, const SwarfPoint *machine) {
  SwarfPoint flat = swarf_drape_to_flat (&self->draping.drape, machine);
  if (swarf_drape_is_on (&self->draping.drape))
    swarf_drape_snap (&flat, &self->position);
  return flat;
}

SwarfPoint swarf_context_get_machine_position (const SwarfContext *self) {
  return swarf_context_to_machine (self, &self->position);
}

static void take_drape (SwarfContext *self, SwarfPoint machine) {
  SwarfDrape drape = swarf_work_state_get_drape (self->work);
  swarf_drape_set (&self->draping.drape, &drape);
  self->position = swarf_drape_to_flat (&drape, &machine);
}

void swarf_context_stand_at (SwarfContext *self, SwarfPoint machine) {
  SwarfSlant slant = swarf_slant_from_work (self->job.profile, self->work);
  take_drape (self, swarf_slant_to_path (&slant, machine));
}

SwarfPoint swarf_context_read_flat (SwarfContext *self, const SwarfPoint *flat) {
  SwarfPoint point = *flat;
  point.axis[SWARF_AXIS_A] = swarf_context_to_machine (self, flat).axis[SWARF_AXIS_A];
  return swarf_frame_to_programmed (swarf_context_get_frame (self), point);
}

static void follow_zero (SwarfContext *self) {
  const SwarfLaidMap *laid = &self->work->laid_map;
  SwarfLaidMap place = swarf_work_map_find_place (self->work, laid->map);
  place.is_loose = TRUE;
  if (place.radius_mm != laid->radius_mm || !swarf_drape_equal (&(SwarfDrape){ place }, &(SwarfDrape){ *laid }))
    swarf_laid_map_set (&swarf_context_edit_work (self)->laid_map, &place);
}

gboolean swarf_context_follow_drape (SwarfContext *self, GError **error) {
  const SwarfWorkState *work = self->work;
  if (G_LIKELY (!work->follows_map && !work->wrapping.is_on && !swarf_drape_is_on (&self->draping.drape)))
    return TRUE;
  if (work->laid_map.is_loose && self->compensator == NULL)
    follow_zero (self);
  SwarfDrape drape = swarf_work_state_get_drape (self->work);
  if (swarf_drape_equal (&drape, &self->draping.drape))
    return TRUE;
  if (self->compensator != NULL)
    return swarf_fail (
        error, SWARF_ERROR_PROGRAM,
        _ ("The height map or the wrap cannot change under cutter compensation. Put G40 and a move first"));
  take_drape (self, swarf_context_get_machine_position (self));
  return TRUE;
}

gboolean swarf_context_check_wrapped_words (const SwarfContext *self, GError **error) {
  if (G_LIKELY (!self->work->wrapping.is_on) || !swarf_block_has (&self->block, 'A'))
    return TRUE;
  const SwarfCode *code = swarf_commands_get (&self->commands, SWARF_GROUP_NON_MODAL);
  return (code != NULL && code->tenths == SWARF_G53) ||
         swarf_fail (error, SWARF_ERROR_PROGRAM,
                     _ ("Y is wrapped round A, so a line cannot name A too. Write Y or G53, or put “Wrap off” first"));
}

gboolean swarf_context_check_drape (const SwarfContext *self, GError **error) {
  const SwarfProfile *profile = self->job.profile;
  const SwarfWrapping *wrapping = &self->work->wrapping;
  if (wrapping->is_on && (swarf_roles_find_axis (profile, SWARF_ROLE_ROTARY) != SWARF_AXIS_A ||
                          fabs (wrapping->centre_y_mm - profile->rotary.centre_y_mm) > SAME_CENTRE_MM))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The settings of A have changed since Y was wrapped. Switch the wrap off, and on again"));
  return !self->work->follows_map || swarf_work_map_check_machine (profile, SWARF_ERROR_PROGRAM, error);
}

/* Jobs cross at the top of the travel after homing or G53, where a higher part of the map would be out of reach. */
static void keep_below_top (const SwarfContext *self, SwarfPoint *flat) {
  const SwarfHeightMap *map = self->draping.drape.laid.map;
  double span_mm = fmax (map->z_mm[map->highest], 0.0) - fmin (map->z_mm[map->lowest], 0.0);
  double over_mm = swarf_context_to_machine (self, flat).axis[SWARF_AXIS_Z] - self->job.profile->axes[SWARF_AXIS_Z].max;
  if (over_mm > 0.0 && over_mm <= span_mm + SWARF_ROUNDING_NOISE)
    flat->axis[SWARF_AXIS_Z] -= over_mm;
}

void swarf_context_drape_move (SwarfContext *self, SwarfMove *move) {
  if (G_LIKELY (self->draping.drape.laid.map == NULL) || move->is_to_machine_place)
    return;
  if (move->kind == SWARF_MOVE_RAPID)
    keep_below_top (self, &move->to);
  else if (self->work->laid_map.is_loose && move->seek == SWARF_SEEK_NOTHING)
    swarf_context_edit_work (self)->laid_map.is_loose = FALSE;
}
