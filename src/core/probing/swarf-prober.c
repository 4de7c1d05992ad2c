#include "core/probing/swarf-prober.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-number.h"
#include "core/profile/swarf-display.h"
#include "core/profile/swarf-roles.h"

/* A shorter move is rounding, and well below a motor's step. */
#define LEAST_MOVE_MM 1e-6

SwarfPoint swarf_point_along (SwarfPoint point, SwarfPoint way, double distance_mm) {
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    point.axis[axis] += distance_mm * way.axis[axis];
  return point;
}

double swarf_point_measure_along (SwarfPoint from, SwarfPoint to, SwarfPoint way) {
  double distance_mm = 0.0;
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    distance_mm += (to.axis[axis] - from.axis[axis]) * way.axis[axis];
  return distance_mm;
}

void swarf_prober_init (SwarfProber *self, const SwarfProfile *profile, const SwarfPoint *start) {
  *self = (SwarfProber){ profile, *start, *start, .record = g_array_new (FALSE, FALSE, sizeof (SwarfAnswer)) };
}

void swarf_prober_clear (SwarfProber *self) {
  g_clear_pointer (&self->record, g_array_unref);
  g_clear_error (&self->error);
}

void swarf_prober_rewind (SwarfProber *self) {
  self->position = self->start;
  self->has_next = FALSE;
  self->n_replayed = 0;
}

void swarf_prober_record (SwarfProber *self, const SwarfAnswer *answer) {
  g_array_append_vals (self->record, answer, 1);
}

/* How the move went, or NULL if the prober is halted. A speed of 0 is a rapid. */
static const SwarfAnswer *move (SwarfProber *self, const SwarfPoint *to, double speed_mm_s, SwarfSeek seek) {
  static const SwarfAnswer stood_still = { SWARF_REPLY_NO };
  SwarfMove wanted = { speed_mm_s > 0.0 ? SWARF_MOVE_FEED : SWARF_MOVE_RAPID,
                       self->position,
                       *to,
                       .feed = speed_mm_s,
                       .corner = SWARF_CORNER_EXACT_STOP,
                       .seek = seek };
  if (swarf_prober_is_halted (self))
    return NULL;
  if (swarf_move_get_extent (&wanted) < LEAST_MOVE_MM)
    return &stood_still;
  if (self->n_replayed == self->record->len) {
    self->next = wanted;
    self->has_next = TRUE;
    return NULL;
  }
  const SwarfAnswer *answer = &g_array_index (self->record, SwarfAnswer, self->n_replayed++);
  self->position = answer->position;
  return answer;
}

static void fail (SwarfProber *self, const char *cause) {
  swarf_fail (&self->error, SWARF_ERROR_PROGRAM, "%s", cause);
}

static const SwarfAnswer *seek (SwarfProber *self, const SwarfPoint *to, double speed_mm_s) {
  const SwarfAnswer *answer = move (self, to, speed_mm_s, SWARF_SEEK_TOUCH);
  if (answer == NULL || answer->reply != SWARF_REPLY_TRIPPED)
    return answer;
  fail (self, _ ("The probe already touches. Jog it clear, or check its wire and its level in the settings"));
  return NULL;
}

void swarf_prober_go (SwarfProber *self, SwarfPoint to) {
  const SwarfAnswer *answer = seek (self, &to, self->profile->probe.positioning_mm_s);
  if (answer != NULL && answer->reply == SWARF_REPLY_YES)
    fail (self, _ ("The probe has touched something on its way, where there should be room. Jog it clear, and check "
                   "the start and the sizes"));
}

static double limit_to_travel (const SwarfProber *self, SwarfPoint way, double reach_mm) {
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    const SwarfAxisProfile *travel = &self->profile->axes[axis];
    if (way.axis[axis] != 0.0 && travel->enabled)
      reach_mm = fmin (reach_mm, ((way.axis[axis] > 0.0 ? travel->max : travel->min) - self->position.axis[axis]) /
                                     way.axis[axis]);
  }
  return fmax (reach_mm, 0.0);
}

static SwarfPoint find (SwarfProber *self, SwarfPoint way, double reach_mm, double speed_mm_s) {
  double length_mm = limit_to_travel (self, way, reach_mm);
  SwarfPoint end = swarf_point_along (self->position, way, length_mm);
  const SwarfAnswer *answer = seek (self, &end, speed_mm_s);
  if (answer != NULL && answer->reply == SWARF_REPLY_NO)
    swarf_fail (&self->error, SWARF_ERROR_PROGRAM,
                length_mm < reach_mm ? _ ("The probe has found nothing in the %s to the end of the travel")
                                     : _ ("The probe has found nothing within %s"),
                swarf_display_quote (self->profile, SWARF_AXIS_X, length_mm, 1, SWARF_QUOTE_UNIT).text);
  return swarf_prober_is_halted (self) || answer == NULL ? self->position : answer->contact;
}

/* While the probe touches it can guard nothing, so it draws back only along the way that it came. */
static void draw_back (SwarfProber *self, const SwarfPoint *to) {
  move (self, to, self->profile->probe.positioning_mm_s, SWARF_SEEK_NOTHING);
}

SwarfPoint swarf_prober_press (SwarfProber *self, SwarfPoint way, double reach_mm) {
  const SwarfProbeSettings *probe = &self->profile->probe;
  SwarfPoint outset = self->position;
  double found_mm = swarf_point_measure_along (outset, find (self, way, reach_mm, probe->fast_mm_s), way);
  double back_mm = fmin (probe->back_off_mm, found_mm);
  SwarfPoint clear = swarf_point_along (outset, way, found_mm - back_mm);
  draw_back (self, &clear);
  return find (self, way, back_mm + probe->back_off_mm, probe->slow_mm_s);
}

SwarfPoint swarf_prober_touch (SwarfProber *self, SwarfPoint way, double reach_mm) {
  SwarfPoint outset = self->position;
  SwarfPoint contact = swarf_prober_press (self, way, reach_mm);
  draw_back (self, &outset);
  return contact;
}

static SwarfAxis get_up (const SwarfProber *self) {
  return self->profile->is_lathe ? SWARF_AXIS_X : SWARF_AXIS_Z;
}

void swarf_prober_rapid (SwarfProber *self, const SwarfPoint *to) {
  SwarfPoint end = self->position;
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    if (self->profile->axes[axis].enabled)
      end.axis[axis] = to->axis[axis];
  move (self, &end, 0.0, SWARF_SEEK_NOTHING);
}

void swarf_prober_rise (SwarfProber *self) {
  SwarfPoint top = self->position;
  top.axis[get_up (self)] = self->profile->axes[get_up (self)].max;
  swarf_prober_rapid (self, &top);
  int second = swarf_roles_find_axis (self->profile, SWARF_ROLE_SECOND_Z);
  if (second < 0)
    return;
  top = self->position;
  top.axis[second] = self->profile->axes[second].max;
  move (self, &top, 0.0, SWARF_SEEK_NOTHING);
}

void swarf_prober_cross (SwarfProber *self, const SwarfPoint *to) {
  swarf_prober_rise (self);
  SwarfPoint above = *to;
  above.axis[get_up (self)] = self->position.axis[get_up (self)];
  swarf_prober_rapid (self, &above);
}
