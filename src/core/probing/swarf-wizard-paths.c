#include "core/probing/swarf-wizard-paths.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-number.h"
#include "core/profile/swarf-display.h"

#define X_AND_Y (1U << SWARF_AXIS_X | 1U << SWARF_AXIS_Y)

static const SwarfPoint down = { { 0, 0, -1 } };

typedef struct {
  SwarfProber *prober;
  const double *mm; /* By SwarfWizardValue. */
  int side[2];      /* As in SwarfWizardSide. */
  SwarfPoint axis[2];
} Walk;

static SwarfPoint get_way (const Walk *self, int axis, int sign) {
  return swarf_point_along ((SwarfPoint){ 0 }, self->axis[axis], sign);
}

/* Moves `point` along `way` onto the surface that lies that way from the probe. */
static SwarfPoint find_surface (Walk *self, SwarfPoint point, SwarfPoint way, double reach_mm) {
  SwarfPoint contact = swarf_prober_touch (self->prober, way, reach_mm);
  return swarf_point_along (point, way,
                            swarf_point_measure_along (point, contact, way) + self->mm[SWARF_WIZARD_TIP] / 2.0);
}

/* The same from outside: over to `above`, down, in along `way`, out and up again. */
static SwarfPoint find_wall (Walk *self, SwarfPoint point, SwarfPoint above, SwarfPoint way, double reach_mm) {
  swarf_prober_go (self->prober, above);
  swarf_prober_go (self->prober, swarf_point_along (above, down, self->mm[SWARF_WIZARD_DEPTH]));
  SwarfPoint surface = find_surface (self, point, way, reach_mm);
  swarf_prober_go (self->prober, above);
  return surface;
}

static SwarfFinding walk_plate (Walk *self) {
  SwarfPoint contact = swarf_prober_touch (self->prober, down, self->mm[SWARF_WIZARD_DISTANCE]);
  return (SwarfFinding){ 1U << SWARF_AXIS_Z, swarf_point_along (contact, down, self->mm[SWARF_WIZARD_THICKNESS]) };
}

/* An edge has a side on one axis, and an inside corner on both. */
static SwarfFinding walk_to_sides (Walk *self) {
  SwarfFinding finding = { .point = self->prober->start };
  for (int axis = 0; axis < 2; axis++)
    if (self->side[axis] != 0) {
      finding.axes |= 1U << axis;
      finding.point =
          find_surface (self, finding.point, get_way (self, axis, self->side[axis]), self->mm[SWARF_WIZARD_DISTANCE]);
    }
  return finding;
}

/* The start is within the clearance of the corner, so as far out is beside the work and as far in is on its side. */
static SwarfFinding walk_corner (Walk *self) {
  double out_mm = self->mm[SWARF_WIZARD_CLEARANCE] + self->mm[SWARF_WIZARD_TIP] / 2.0;
  SwarfPoint corner = self->prober->start;
  for (int axis = 0; axis < 2; axis++) {
    SwarfPoint inwards = get_way (self, axis, -self->side[axis]);
    SwarfPoint along = swarf_point_along (corner, get_way (self, 1 - axis, -self->side[1 - axis]), out_mm);
    corner = find_wall (self, corner, swarf_point_along (along, inwards, -out_mm), inwards, 2.0 * out_mm);
  }
  swarf_prober_go (self->prober, corner);
  return (SwarfFinding){ X_AND_Y, corner };
}

/* The middle of any chord is level with the centre, so the second chord is a diameter. */
static SwarfFinding walk_round (Walk *self, SwarfPoint (*find) (Walk *self, SwarfPoint centre, SwarfPoint outwards)) {
  SwarfFinding finding = { X_AND_Y, self->prober->start };
  for (int axis = 0; axis < 2; axis++) {
    SwarfPoint low = find (self, finding.point, get_way (self, axis, -1));
    SwarfPoint high = find (self, finding.point, self->axis[axis]);
    finding.diameter_mm = swarf_point_measure_along (low, high, self->axis[axis]);
    finding.point = swarf_point_along (low, self->axis[axis], finding.diameter_mm / 2.0);
    swarf_prober_go (self->prober, finding.point);
  }
  return finding;
}

static SwarfPoint find_hole_wall (Walk *self, SwarfPoint centre, SwarfPoint outwards) {
  return find_surface (self, centre, outwards, self->mm[SWARF_WIZARD_DIAMETER]);
}

static SwarfPoint find_boss_wall (Walk *self, SwarfPoint centre, SwarfPoint outwards) {
  double out_mm =
      (self->mm[SWARF_WIZARD_DIAMETER] + self->mm[SWARF_WIZARD_TIP]) / 2.0 + self->mm[SWARF_WIZARD_CLEARANCE];
  return find_wall (self, centre, swarf_point_along (centre, outwards, out_mm),
                    swarf_point_along ((SwarfPoint){ 0 }, outwards, -1.0), out_mm);
}

static SwarfFinding walk_hole (Walk *self) {
  return walk_round (self, find_hole_wall);
}

static SwarfFinding walk_boss (Walk *self) {
  return walk_round (self, find_boss_wall);
}

/* Both touches are a tip's radius off the edge, so the line through them is parallel to it. */
static SwarfFinding walk_rotation (Walk *self) {
  int across = self->side[SWARF_AXIS_X] != 0 ? SWARF_AXIS_X : SWARF_AXIS_Y;
  SwarfPoint way = get_way (self, across, self->side[across]), along = self->axis[1 - across];
  SwarfPoint first = swarf_prober_touch (self->prober, way, self->mm[SWARF_WIZARD_DISTANCE]);
  swarf_prober_go (self->prober, swarf_point_along (self->prober->start, along, self->mm[SWARF_WIZARD_SPACING]));
  SwarfPoint second = swarf_prober_touch (self->prober, way, self->mm[SWARF_WIZARD_DISTANCE]);
  double angle_rad = atan2 (swarf_point_measure_along (first, second, swarf_point_rotate (along, SWARF_AXIS_Z, 90.0)),
                            swarf_point_measure_along (first, second, along));
  return (SwarfFinding){ .point = first, .has_angle = TRUE, .angle_deg = angle_rad * 180.0 / G_PI };
}

static SwarfFinding (*const walks[]) (Walk *self) = {
  [SWARF_WIZARD_PLATE] = walk_plate,       [SWARF_WIZARD_EDGE] = walk_to_sides,
  [SWARF_WIZARD_CORNER] = walk_corner,     [SWARF_WIZARD_INSIDE_CORNER] = walk_to_sides,
  [SWARF_WIZARD_HOLE] = walk_hole,         [SWARF_WIZARD_BOSS] = walk_boss,
  [SWARF_WIZARD_ROTATION] = walk_rotation,
};

SwarfFinding swarf_wizard_walk (const SwarfWizardOrder *order, const SwarfWorkState *work, SwarfProber *prober) {
  const SwarfWizardSide *sides = swarf_wizards[order->kind].sides;
  Walk self = { prober, order->values_mm,
                .axis = { swarf_work_state_rotate (work, (SwarfPoint){ { 1, 0 } }),
                          swarf_work_state_rotate (work, (SwarfPoint){ { 0, 1 } }) } };
  if (sides != NULL) {
    self.side[SWARF_AXIS_X] = sides[order->side].x;
    self.side[SWARF_AXIS_Y] = sides[order->side].y;
  }
  return walks[order->kind](&self);
}

/* G92 and G68 put the work's zero away from the system's origin, about which it turns. */
static void turn_about_zero (SwarfWorkState *work, double angle_deg) {
  SwarfWorkSystem *system = &work->systems[work->active_system];
  SwarfPoint zero = { 0 };
  SwarfPoint before = swarf_work_state_to_flat (work, &zero);
  system->rotation_deg += angle_deg;
  SwarfPoint after = swarf_work_state_to_flat (work, &zero);
  for (int axis = 0; axis < 2; axis++)
    system->origin.axis[axis] += before.axis[axis] - after.axis[axis];
}

void swarf_finding_apply (const SwarfFinding *self, SwarfWorkState *work) {
  if (self->has_angle)
    turn_about_zero (work, self->angle_deg);
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    if (self->axes >> axis & 1)
      swarf_work_state_touch_off (work, work->active_system, &self->point, axis, 0.0);
}

char *swarf_finding_dup_text (const SwarfFinding *self, const SwarfProfile *profile, const SwarfWorkState *work,
                              gboolean is_applied) {
  g_autofree char *system = swarf_work_system_dup_name (work->active_system);
  if (self->has_angle && is_applied)
    return g_strdup_printf (
        _ ("The edge lay at %s°, and %s is now turned by %s°."), swarf_number_fixed (self->angle_deg, 3).text, system,
        swarf_number_fixed (work->systems[work->active_system].rotation_deg + self->angle_deg, 3).text);
  if (self->has_angle)
    return g_strdup_printf (_ ("The edge lies at %s° in %s."), swarf_number_fixed (self->angle_deg, 3).text, system);
  SwarfPoint reading = swarf_work_state_to_work (work, &self->point);
  g_autoptr (GString) place = g_string_new (NULL);
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    if (self->axes >> axis & 1)
      g_string_append_printf (place, "%s%c%s", place->len > 0 ? " " : "", SWARF_AXIS_LETTERS[axis],
                              swarf_display_quote (profile, axis, reading.axis[axis], 3, SWARF_QUOTE_FIXED).text);
  GString *text = g_string_new (NULL);
  /* Translators: the first %s is a position such as "X1.000 Y2.000", and the second a work system such as "G54". */
  g_string_printf (text, is_applied ? _ ("Found at %s, which is now the zero of %s.") : _ ("Found at %s in %s."),
                   place->str, system);
  if (self->diameter_mm > 0.0) {
    g_string_append_c (text, ' ');
    g_string_append_printf (
        text, _ ("The diameter is %s."),
        swarf_display_quote (profile, SWARF_AXIS_X, self->diameter_mm, 3, SWARF_QUOTE_MEASURED).text);
  }
  return g_string_free (text, FALSE);
}
