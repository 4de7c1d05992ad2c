#include "core/path/swarf-tool-area.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

/* A move along a face of the box does not enter it, whatever the rounding. */
#define FACE_MM 1e-6
#define CHORD_ERROR_MM 0.005

/* The shares of the line that lie between each pair of faces are three ranges. It enters the box if they overlap. */
static gboolean line_enters (const SwarfToolArea *area, const SwarfPoint *from, const SwarfPoint *to) {
  double first = 0.0, last = 1.0;
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    double low = area->min_mm[axis] + FACE_MM - from->axis[axis];
    double high = area->max_mm[axis] - FACE_MM - from->axis[axis];
    double run = to->axis[axis] - from->axis[axis];
    if (run != 0.0) {
      first = MAX (first, (run > 0.0 ? low : high) / run);
      last = MIN (last, (run > 0.0 ? high : low) / run);
    } else if (low > 0.0 || high < 0.0) {
      return FALSE;
    }
  }
  return first <= last;
}

static gboolean move_enters (const SwarfToolArea *area, const SwarfMove *move) {
  guint n_chords = swarf_move_count_chords (move, CHORD_ERROR_MM);
  SwarfPoint from = move->from;
  for (guint i = 1; i <= n_chords; i++) {
    SwarfPoint to = swarf_move_get_point (move, (double)i / n_chords);
    if (line_enters (area, &from, &to))
      return TRUE;
    from = to;
  }
  return FALSE;
}

static gboolean is_way_out (const SwarfToolArea *area, const SwarfMove *move) {
  SwarfPoint above = move->from;
  above.axis[SWARF_AXIS_Z] = MAX (move->from.axis[SWARF_AXIS_Z], move->to.axis[SWARF_AXIS_Z]);
  return !swarf_move_is_arc (move) && line_enters (area, &move->from, &move->from) &&
         (swarf_point_equal (&above, &move->to) || !line_enters (area, &move->to, &move->to));
}

gboolean swarf_tool_area_check (const SwarfProfile *profile, const SwarfMove *move, GError **error) {
  const SwarfToolArea *area = &profile->tool_area;
  if (!area->enabled || !move_enters (area, move) || is_way_out (area, move))
    return TRUE;
  return swarf_fail (error, SWARF_ERROR_PROGRAM,
                     _ ("The move goes into the tool-change area. If it is meant to, put “TCAGuard off” before it"));
}
