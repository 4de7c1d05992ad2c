#include "core/probing/swarf-tool-length.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-number.h"
#include "core/profile/swarf-display.h"

/* The stored file has nine decimals. */
#define SAME_MM 1e-6

double swarf_tool_length_measure (SwarfProber *prober) {
  const SwarfSetterSettings *setter = &prober->profile->setter;
  swarf_prober_cross (prober, &(SwarfPoint){ { setter->x_mm, setter->y_mm } });
  SwarfPoint near = prober->position;
  near.axis[SWARF_AXIS_Z] = fmin (near.axis[SWARF_AXIS_Z], setter->height_mm + setter->longest_tool_mm);
  swarf_prober_go (prober, near);
  double reach_mm = near.axis[SWARF_AXIS_Z] - setter->height_mm + prober->profile->probe.back_off_mm;
  SwarfPoint contact = swarf_prober_press (prober, (SwarfPoint){ { 0, 0, -1 } }, reach_mm);
  swarf_prober_rise (prober);
  return contact.axis[SWARF_AXIS_Z] - setter->height_mm;
}

double swarf_tool_length_look_up (const SwarfWorkState *work, guint tool) {
  const SwarfTool *entry = swarf_tool_table_find (&work->tools, tool);
  return entry != NULL ? swarf_tool_get_offset (entry).axis[SWARF_AXIS_Z] : 0.0;
}

/* An origin that has been given as a number since says nothing of any tool. */
static SwarfZeroingKind get_kind (const SwarfWorkSystem *system) {
  gboolean is_current = fabs (system->zeroing.origin_mm - system->origin.axis[SWARF_AXIS_Z]) < SAME_MM;
  return is_current ? system->zeroing.kind : SWARF_ZEROING_GIVEN;
}

static gboolean is_in_use (const SwarfWorkState *work, guint index) {
  const SwarfWorkSystem *system = &work->systems[index];
  return index == work->active_system || get_kind (system) != SWARF_ZEROING_GIVEN ||
         !swarf_point_equal (&system->origin, &(SwarfPoint){ 0 });
}

gboolean swarf_tool_length_is_known (const SwarfWorkState *work, guint system) {
  return get_kind (&work->systems[system]) == SWARF_ZEROING_MEASURED;
}

/* From one tool to another, only the table can tell. */
gboolean swarf_tool_length_check_zero (const SwarfWorkState *work, guint system, guint tool, GError **error) {
  const SwarfZeroing *zeroing = &work->systems[system].zeroing;
  if (get_kind (&work->systems[system]) != SWARF_ZEROING_TOUCHED || zeroing->tool == tool ||
      (swarf_tool_length_look_up (work, zeroing->tool) != 0.0 && swarf_tool_length_look_up (work, tool) != 0.0))
    return TRUE;
  g_autofree char *name = swarf_work_system_dup_name (system);
  return swarf_fail (error, SWARF_ERROR_PROGRAM,
                     _ ("Z of %s was zeroed with tool %u, which was taken out unmeasured. Zero it again with the tool "
                        "that is in the spindle"),
                     name, zeroing->tool);
}

static gboolean awaits_reference (const SwarfWorkState *work, guint system, guint tool) {
  return is_in_use (work, system) && !swarf_tool_length_is_known (work, system) &&
         swarf_tool_length_check_zero (work, system, tool, NULL);
}

gboolean swarf_tool_length_needs_reference (const SwarfWorkState *work) {
  for (guint system = 0; system < SWARF_N_WORK_SYSTEMS; system++)
    if (awaits_reference (work, system, work->tool_in_spindle))
      return TRUE;
  return FALSE;
}

static gboolean has_any_length (const SwarfWorkState *work) {
  for (guint i = 0; i < work->tools.n_tools; i++)
    if (work->tools.tools[i].offset.axis[SWARF_AXIS_Z] != 0.0)
      return TRUE;
  return FALSE;
}

static double find_held_mm (const SwarfWorkState *work, const SwarfWorkSystem *system, guint tool, double length_mm,
                            gboolean uses_lengths) {
  double listed_mm = swarf_tool_length_look_up (work, tool);
  if (get_kind (system) == SWARF_ZEROING_TOUCHED)
    return length_mm - listed_mm + swarf_tool_length_look_up (work, system->zeroing.tool) - system->zeroing.length_mm;
  if (!uses_lengths)
    return length_mm - work->tool_offset.axis[SWARF_AXIS_Z];
  /* A given origin goes with the table, of which a tool that is not in it says nothing. */
  return listed_mm == 0.0 && has_any_length (work) ? 0.0 : length_mm - listed_mm;
}

static void hold (SwarfWorkSystem *system, double held_mm) {
  system->zeroing =
      (SwarfZeroing){ SWARF_ZEROING_MEASURED, 0, held_mm, system->origin.axis[SWARF_AXIS_Z], system->zeroing.serial };
}

void swarf_tool_length_take_reference (SwarfWorkState *work, guint tool, double length_mm, gboolean uses_lengths) {
  for (guint i = 0; i < SWARF_N_WORK_SYSTEMS; i++)
    if (awaits_reference (work, i, tool))
      hold (&work->systems[i], find_held_mm (work, &work->systems[i], tool, length_mm, uses_lengths));
}

void swarf_tool_length_complete_zeros (SwarfWorkState *work, guint tool, double length_mm) {
  for (SwarfWorkSystem *system = work->systems; system < work->systems + SWARF_N_WORK_SYSTEMS; system++)
    if (get_kind (system) == SWARF_ZEROING_TOUCHED && system->zeroing.tool == tool)
      hold (system, system->zeroing.length_mm != 0.0 ? 0.0 : length_mm);
}

void swarf_tool_length_apply (SwarfWorkState *work, double length_mm) {
  work->tool_offset.axis[SWARF_AXIS_Z] = length_mm;
  work->tool_offset_is_on = TRUE;
}

double swarf_tool_length_move_zeros (SwarfWorkState *work, double length_mm, gboolean uses_lengths) {
  double before_mm = work->systems[work->active_system].origin.axis[SWARF_AXIS_Z];
  if (uses_lengths)
    swarf_tool_length_apply (work, length_mm);
  double held_mm = length_mm - work->tool_offset.axis[SWARF_AXIS_Z];
  for (guint i = 0; i < SWARF_N_WORK_SYSTEMS; i++) {
    SwarfWorkSystem *system = &work->systems[i];
    if (!swarf_tool_length_is_known (work, i))
      continue;
    system->origin.axis[SWARF_AXIS_Z] += held_mm - system->zeroing.length_mm;
    hold (system, held_mm);
  }
  return work->systems[work->active_system].origin.axis[SWARF_AXIS_Z] - before_mm;
}

/* The offset in force in the pause was still the old tool's, and the job's G43 is about to replace it. */
void swarf_tool_length_adopt_zeros (SwarfWorkState *work, const SwarfWorkState *before, guint tool,
                                    gboolean uses_lengths) {
  double listed_mm = swarf_tool_length_look_up (work, tool);
  for (guint i = 0; i < SWARF_N_WORK_SYSTEMS; i++) {
    SwarfWorkSystem *system = &work->systems[i];
    SwarfZeroing *zeroing = &system->zeroing;
    if (get_kind (system) != SWARF_ZEROING_TOUCHED || zeroing->serial == before->systems[i].zeroing.serial)
      continue;
    zeroing->tool = tool;
    if (!uses_lengths)
      continue;
    zeroing->origin_mm = system->origin.axis[SWARF_AXIS_Z] += zeroing->length_mm - listed_mm;
    zeroing->length_mm = listed_mm;
    swarf_tool_length_apply (work, listed_mm);
  }
}

char *swarf_tool_dup_name (const SwarfProfile *profile, const SwarfToolTable *tools, guint number) {
  const SwarfTool *tool = swarf_tool_table_find (tools, number);
  const char *description = tool != NULL && tool->description != NULL ? tool->description : "";
  SwarfQuote diameter =
      swarf_display_quote (profile, SWARF_AXIS_X, tool != NULL ? tool->diameter_mm : 0.0, 3, SWARF_QUOTE_UNIT);
  gboolean has_diameter = tool != NULL && tool->diameter_mm > 0.0;
  /* Translators: these four stand in sentences such as "Fit tool 3, then press Resume." */
  if (*description != '\0' && has_diameter)
    return g_strdup_printf (_ ("tool %u (%s, Ø%s)"), number, description, diameter.text);
  if (*description != '\0')
    return g_strdup_printf (_ ("tool %u (%s)"), number, description);
  return has_diameter ? g_strdup_printf (_ ("tool %u (Ø%s)"), number, diameter.text)
                      : g_strdup_printf (_ ("tool %u"), number);
}
