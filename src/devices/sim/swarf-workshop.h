/* swarf-workshop.h: what stands on the simulated machine's table, and the switches that a hand can work. Plain values,
 * in the machine coordinates of a homed machine. A height is that of the tool's tip: machine Z less its length. */
#pragma once

#include "core/path/swarf-signals.h"
#include "core/profile/swarf-profile.h"

/* An upright cylinder, measured from the block's front left top corner along its sides. */
typedef struct {
  double x_mm, y_mm, diameter_mm;
  double height_mm; /* Of a hole, its depth. */
} SwarfRound;

/* It reaches all the way down. */
typedef struct {
  double x_mm, y_mm, top_mm; /* Of its front left top corner. */
  double angle_deg;          /* Anticlockwise about that. */
  double length_mm, width_mm;
  SwarfRound hole, boss, plate;
} SwarfWorkpiece;

typedef struct {
  gboolean is_dead, is_stuck_on, has_no_sensor;
} SwarfHeaterTrouble;

typedef struct {
  double tool_length_mm, tip_diameter_mm;
  gboolean has_workpiece; /* It takes the place of the profile's level surface. */
  gboolean has_plate;
  SwarfWorkpiece workpiece;
  SwarfInputs inputs; /* A home switch or the probe that is set here is tripped wherever the machine is. */
  gboolean limit_is_pressed, estop_is_pressed;
  double spindle_load_percent; /* By which a cut slows the spindle. */
  gboolean sensor_is_unplugged;
  SwarfHeaterTrouble heaters[SWARF_N_HEATERS];
} SwarfWorkshop;

#define SWARF_SETTER_DIAMETER_MM 20.0

/* A tool of no length, and a workpiece that is not yet on the table. */
SwarfWorkshop swarf_workshop_get_usual (void);
/* With the tool setter and the level surface of the profile. */
gboolean swarf_workshop_probe_touches (const SwarfWorkshop *self, const SwarfProfile *profile,
                                       const SwarfPoint *position);

/* A workshop that one thread arranges while another's simulator stands in it. Counted. */
typedef struct _SwarfSharedWorkshop SwarfSharedWorkshop;
SwarfSharedWorkshop *swarf_shared_workshop_new (void);
SwarfSharedWorkshop *swarf_shared_workshop_ref (SwarfSharedWorkshop *self);
void swarf_shared_workshop_unref (SwarfSharedWorkshop *self);
SwarfWorkshop swarf_shared_workshop_get (SwarfSharedWorkshop *self);
void swarf_shared_workshop_set (SwarfSharedWorkshop *self, const SwarfWorkshop *workshop);
