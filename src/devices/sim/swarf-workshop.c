#include "devices/sim/swarf-workshop.h"

#include <math.h>

struct _SwarfSharedWorkshop {
  GMutex lock;
  SwarfWorkshop workshop;
};

SwarfWorkshop swarf_workshop_get_usual (void) {
  return (SwarfWorkshop){
    .tip_diameter_mm = 2.0,
    .workpiece = { 20.0, 20.0, -15.0, 0.0, 100.0, 60.0, .hole = { 25.0, 30.0, 20.0, 15.0 },
                   .boss = { 75.0, 30.0, 20.0, 10.0 }, .plate = { 50.0, 30.0, 16.0, 10.0 } },
  };
}

/* From the tool's axis to the rim: below 0 inside. */
static double measure_gap (const SwarfRound *round, const SwarfPoint *tip) {
  return hypot (tip->axis[SWARF_AXIS_X] - round->x_mm, tip->axis[SWARF_AXIS_Y] - round->y_mm) -
         round->diameter_mm / 2.0;
}

static gboolean touches_round (const SwarfRound *round, const SwarfPoint *tip, double radius_mm) {
  return measure_gap (round, tip) <= radius_mm && tip->axis[SWARF_AXIS_Z] <= round->height_mm;
}

/* The tool is a cylinder with a flat end. */
static gboolean touches_workpiece (const SwarfWorkshop *self, SwarfPoint tip) {
  const SwarfWorkpiece *block = &self->workpiece;
  double radius_mm = self->tip_diameter_mm / 2.0;
  tip.axis[SWARF_AXIS_X] -= block->x_mm;
  tip.axis[SWARF_AXIS_Y] -= block->y_mm;
  tip.axis[SWARF_AXIS_Z] -= block->top_mm;
  tip = swarf_point_rotate (tip, SWARF_AXIS_Z, -block->angle_deg);
  if (touches_round (&block->boss, &tip, radius_mm) ||
      (self->has_plate && touches_round (&block->plate, &tip, radius_mm)))
    return TRUE;
  double x = tip.axis[SWARF_AXIS_X], y = tip.axis[SWARF_AXIS_Y];
  double floor_mm = measure_gap (&block->hole, &tip) < -radius_mm ? -block->hole.height_mm : 0.0;
  return tip.axis[SWARF_AXIS_Z] <= floor_mm &&
         hypot (x - CLAMP (x, 0.0, block->length_mm), y - CLAMP (y, 0.0, block->width_mm)) <= radius_mm;
}

static double get_surface_mm (const SwarfProfile *profile, const SwarfPoint *tip) {
  const SwarfDrapeSettings *shape = &profile->drape;
  double rad_per_mm = 2.0 * G_PI / shape->wave_length_mm;
  return profile->simulated_surface_mm +
         shape->warp_mm * sin (tip->axis[SWARF_AXIS_X] * rad_per_mm) * cos (tip->axis[SWARF_AXIS_Y] * rad_per_mm) +
         shape->runout_mm * sin (tip->axis[SWARF_AXIS_A] * G_PI / 180.0);
}

gboolean swarf_workshop_probe_touches (const SwarfWorkshop *self, const SwarfProfile *profile,
                                       const SwarfPoint *position) {
  const SwarfSetterSettings *setter = &profile->setter;
  SwarfRound pad = { setter->x_mm, setter->y_mm, SWARF_SETTER_DIAMETER_MM, setter->height_mm };
  SwarfPoint tip = *position;
  tip.axis[SWARF_AXIS_Z] -= self->tool_length_mm;
  if (setter->enabled && measure_gap (&pad, &tip) <= 0.0)
    return tip.axis[SWARF_AXIS_Z] <= pad.height_mm;
  if (self->has_workpiece)
    return touches_workpiece (self, tip);
  return profile->has_simulated_surface && tip.axis[SWARF_AXIS_Z] <= get_surface_mm (profile, &tip);
}

SwarfSharedWorkshop *swarf_shared_workshop_new (void) {
  SwarfSharedWorkshop *self = g_atomic_rc_box_new0 (SwarfSharedWorkshop);
  g_mutex_init (&self->lock);
  self->workshop = swarf_workshop_get_usual ();
  return self;
}

SwarfSharedWorkshop *swarf_shared_workshop_ref (SwarfSharedWorkshop *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear (gpointer self) {
  g_mutex_clear (&((SwarfSharedWorkshop *)self)->lock);
}

void swarf_shared_workshop_unref (SwarfSharedWorkshop *self) {
  g_atomic_rc_box_release_full (self, clear);
}

SwarfWorkshop swarf_shared_workshop_get (SwarfSharedWorkshop *self) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  return self->workshop;
}

void swarf_shared_workshop_set (SwarfSharedWorkshop *self, const SwarfWorkshop *workshop) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  self->workshop = *workshop;
}
