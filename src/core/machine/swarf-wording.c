#include "core/machine/swarf-wording.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "core/gcode/swarf-surface-speed.h"

char *swarf_word_point (const SwarfPoint *point, guint axes, guint inch_axes) {
  GString *text = g_string_new (NULL);
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    if ((axes >> axis & 1) == 0)
      continue;
    g_string_append_printf (text, "%s%c", text->len > 0 ? " " : "", SWARF_AXIS_LETTERS[axis]);
    if (inch_axes >> axis & 1)
      g_string_append_printf (text, "%s″", swarf_number_fixed (point->axis[axis] / SWARF_MM_PER_INCH, 4).text);
    else
      g_string_append (text, swarf_number_fixed (point->axis[axis], 3).text);
  }
  return g_string_free (text, FALSE);
}

char *swarf_word_spindle (SwarfSpindle spindle) {
  if (spindle.direction == SWARF_SPINDLE_OFF)
    return g_strdup (_ ("Off"));
  return g_strdup_printf (spindle.direction == SWARF_SPINDLE_CLOCKWISE ? _ ("CW, %.0f rpm") : _ ("CCW, %.0f rpm"),
                          spindle.rpm);
}

char *swarf_word_coolant (SwarfCoolant coolant) {
  if (coolant.flood)
    return g_strdup (coolant.mist ? _ ("Flood and mist") : _ ("Flood"));
  return g_strdup (coolant.mist ? _ ("Mist") : _ ("Off"));
}

char *swarf_word_tool (const SwarfWorkState *work) {
  const SwarfTool *tool = swarf_tool_table_find (&work->tools, work->tool_in_spindle);
  if (work->tool_in_spindle == 0)
    return g_strdup (_ ("None"));
  return g_strchomp (g_strdup_printf ("T%u %s", work->tool_in_spindle, tool != NULL ? tool->description : ""));
}

static void append_if (GString *text, gboolean is_on, const char *code) {
  if (is_on)
    g_string_append_printf (text, " %s", code);
}

static void append_offset_codes (GString *text, const SwarfWorkState *work) {
  g_autofree char *system = swarf_work_system_dup_name (work->active_system);
  SwarfPoint g92 = swarf_work_state_get_g92 (work);
  g_string_append (text, system);
  append_if (text, !swarf_point_equal (&g92, &(SwarfPoint){ 0 }), "G92");
  append_if (text, work->scaling.is_on, "G51");
  append_if (text, work->rotation.is_on, "G68");
  g_string_append (text, work->tool_offset_is_on ? " G43" : " G49");
}

char *swarf_word_offsets (const SwarfWorkState *work, guint inch_axes) {
  GString *text = g_string_new (NULL);
  append_offset_codes (text, work);
  guint axes = 0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    axes |= work->tool_offset.axis[axis] != 0.0 ? 1U << axis : 0;
  g_autofree char *length = swarf_word_point (&work->tool_offset, axes, inch_axes);
  append_if (text, axes != 0, length);
  return g_string_free (text, FALSE);
}

/* The modes do not follow each F of a job, so there it comes from the move under way. Under G93 it is no mode. */
static double get_feed_word (const SwarfStatus *status, gboolean is_in_job) {
  const SwarfModes *modes = &status->modes;
  double per_minute = SWARF_SECONDS_PER_MINUTE * status->time_left.feed_mm_s / (1.0 + modes->trim.feed) /
                      (modes->inches ? SWARF_MM_PER_INCH : 1.0);
  if (modes->feed_mode == SWARF_FEED_INVERSE_TIME)
    return 0.0;
  if (!is_in_job)
    return modes->feed_word;
  if (modes->feed_mode == SWARF_FEED_PER_TURN)
    return modes->spindle.rpm > 0.0 ? per_minute / modes->spindle.rpm : 0.0;
  return per_minute;
}

static double get_speed_word (const SwarfModes *modes) {
  if (modes->surface.is_on)
    return modes->surface.speed_mm_s / swarf_surface_speed_get_unit_mm_s (modes->inches);
  return modes->spindle.rpm / (1.0 + modes->trim.speed);
}

char *swarf_word_modes (const SwarfStatus *status) {
  static const char *const planes[] = { [SWARF_PLANE_XY] = "G17", [SWARF_PLANE_XZ] = "G18", [SWARF_PLANE_YZ] = "G19" };
  static const char *const feeds[] = {
    [SWARF_FEED_PER_MINUTE] = "G94", [SWARF_FEED_INVERSE_TIME] = "G93", [SWARF_FEED_PER_TURN] = "G95"
  };
  static const char *const corners[] = {
    [SWARF_CORNER_BLEND] = "G64", [SWARF_CORNER_EXACT_PATH] = "G61", [SWARF_CORNER_EXACT_STOP] = "G61.1"
  };
  SwarfModes modes = status->modes;
  swarf_modes_apply_defaults (&modes, status->profile);
  GString *text = g_string_new (NULL);
  g_string_append_printf (text, "T%u", status->work->tool_in_spindle);
  double feed = get_feed_word (status, swarf_status_has_job (status));
  if (feed > 0.0)
    g_string_append_printf (text, " F%s", swarf_number_short (feed, 4).text);
  g_string_append_printf (text, " S%s  %s %s %s %s %s ", swarf_number_short (get_speed_word (&modes), 1).text,
                          planes[modes.plane], modes.inches ? "G20" : "G21", modes.incremental ? "G91" : "G90",
                          feeds[modes.feed_mode], corners[modes.corner]);
  append_offset_codes (text, status->work);
  append_if (text, modes.x_is_diameter, "G7");
  append_if (text, modes.polar.is_on, "G16");
  append_if (text, modes.absolute_centres, "G90.1");
  append_if (text, modes.surface.is_on, "G96");
  append_if (text, modes.retracts_to_start, "G98");
  append_if (text, modes.ignores_override, "M49");
  return g_string_free (text, FALSE);
}
