/* Work on the A axis: Wrap, which turns A in place of Y, and the clamp of M26 and M27. */
#include <glib/gi18n-lib.h>

#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-keyword.h"
#include "core/profile/swarf-display.h"

#define LEAST_RADIUS_MM 0.1
#define MAX_RADIUS_MM 1e4

static gboolean check_rotary (const SwarfProfile *profile, GError **error) {
  return (profile->axes[SWARF_AXIS_A].enabled && profile->axes[SWARF_AXIS_A].role == SWARF_ROLE_ROTARY &&
          !profile->is_lathe) ||
         swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("A wrap needs a mill or router with a rotary A axis"));
}

/* A map that is on belongs to the surface as it is now. */
static gboolean set_wrapping (SwarfContext *self, SwarfWrapping wrapping, GError **error) {
  const SwarfWorkState *work = self->work;
  if (work->follows_map && !work->laid_map.is_loose &&
      work->laid_map.radius_mm != (wrapping.is_on ? wrapping.radius_mm : 0.0))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Switch the height map off before the wrap changes"));
  swarf_context_edit_work (self)->wrapping = wrapping;
  return TRUE;
}

static gboolean check_radius (const SwarfProfile *profile, double radius_mm, GError **error) {
  return (radius_mm >= LEAST_RADIUS_MM && radius_mm <= MAX_RADIUS_MM) ||
         swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The radius of a wrap must be from 0.1 mm to 10 m, not %s"),
                     swarf_display_quote (profile, SWARF_AXIS_Z, radius_mm, 3, SWARF_QUOTE_UNIT).text);
}

/* Leaves it as it is if the line gives none. */
static gboolean read_radius (SwarfScanner *arguments, double *radius_mm) {
  if (swarf_scanner_is_at_end (arguments))
    return TRUE;
  double mm_per_unit =
      swarf_scanner_accept (arguments, "mm") ? 1.0 : swarf_context_get_mm_per_unit (arguments->context);
  if (!swarf_scanner_read_argument (arguments, "Wrap", radius_mm))
    return FALSE;
  *radius_mm *= mm_per_unit;
  return TRUE;
}

static gboolean switch_on (SwarfContext *self, SwarfScanner *arguments, GError **error) {
  const SwarfProfile *profile = self->job.profile;
  SwarfWrapping wrapping = { TRUE, self->work->wrapping.radius_mm, profile->rotary.centre_y_mm,
                             swarf_context_get_frame (self)->zero.axis[SWARF_AXIS_A] };
  return read_radius (arguments, &wrapping.radius_mm) && check_radius (profile, wrapping.radius_mm, error) &&
         set_wrapping (self, wrapping, error);
}

/* With no number, the tool's tip is on top of the work. */
static gboolean set_radius (SwarfContext *self, SwarfScanner *arguments, GError **error) {
  const SwarfProfile *profile = self->job.profile;
  SwarfWrapping wrapping = self->work->wrapping;
  wrapping.radius_mm = swarf_context_get_machine_position (self).axis[SWARF_AXIS_Z] -
                       self->work->tool_offset.axis[SWARF_AXIS_Z] - profile->rotary.centre_z_mm;
  return read_radius (arguments, &wrapping.radius_mm) && check_radius (profile, wrapping.radius_mm, error) &&
         set_wrapping (self, wrapping, error);
}

static gboolean align (SwarfContext *self, GError **error) {
  const SwarfWorkState *work = self->work;
  double centre_y_mm = work->wrapping.is_on ? work->wrapping.centre_y_mm : self->job.profile->rotary.centre_y_mm;
  SwarfMove move = { SWARF_MOVE_RAPID, .to = swarf_context_get_machine_position (self) };
  move.to.axis[SWARF_AXIS_Y] = centre_y_mm + work->tool_offset.axis[SWARF_AXIS_Y];
  return swarf_context_queue_machine_move (self, move, error);
}

static gboolean run_wrap (SwarfContext *self, const SwarfKeyword *keyword, SwarfScanner *arguments, GError **error) {
  if (swarf_scanner_accept (arguments, "off"))
    return set_wrapping (self, (SwarfWrapping){ .radius_mm = self->work->wrapping.radius_mm }, error);
  if (!check_rotary (self->job.profile, error))
    return FALSE;
  if (swarf_scanner_accept (arguments, "on"))
    return switch_on (self, arguments, error);
  if (swarf_scanner_accept (arguments, "radius"))
    return set_radius (self, arguments, error);
  if (swarf_scanner_accept (arguments, "align"))
    return align (self, error);
  return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Wrap needs “on”, “off”, “radius” or “align” after it"));
}

const SwarfKeyword swarf_rotary_keywords[] = {
  { "Wrap", run_wrap, .is_in_every_dialect = TRUE },
  { 0 },
};

static void switch_brake (SwarfContext *self, guint output, gboolean is_on) {
  swarf_context_queue (self, SWARF_OP_SWITCH)->switching =
      (SwarfSwitching){ { SWARF_SIGNAL_DIGITAL_OUT, output }, is_on };
}

/* A counts as clamped from before a brake closes until all have opened, wherever the job is stopped. */
static gboolean run_clamp (SwarfContext *self, const SwarfCode *code, GError **error) {
  gboolean has_output = swarf_block_has (&self->block, 'P');
  guint output = 0;
  if (!swarf_profile_check_axis (self->job.profile, SWARF_AXIS_A, SWARF_ERROR_PROGRAM, error) ||
      !swarf_block_get_whole (&self->block, 'P', 0, SWARF_N_DIGITAL - 1, &output, error))
    return FALSE;
  guint64 outputs = self->work->clamp.outputs | (guint64)has_output << output;
  if (code->value)
    swarf_context_edit_work (self)->clamp = (SwarfClamp){ TRUE, outputs };
  for (guint number = 0; number < SWARF_N_DIGITAL; number++)
    if (outputs >> number & 1)
      switch_brake (self, number, code->value);
  if (!code->value)
    swarf_context_edit_work (self)->clamp = (SwarfClamp){ 0 };
  return TRUE;
}

const SwarfCode swarf_rotary_codes[] = {
  { 'M', 260, SWARF_GROUP_SIGNAL, run_clamp, TRUE, .takes = SWARF_WORD ('P') },
  { 'M', 270, SWARF_GROUP_SIGNAL, run_clamp, FALSE, .takes = SWARF_WORD ('P') },
  { 0 },
};
