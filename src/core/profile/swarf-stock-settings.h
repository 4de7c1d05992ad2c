/* swarf-stock-settings.h: the profile's group [stock], which steers the simulation of the material. */
#pragma once

typedef enum {
  SWARF_PROCESS_AUTO,
  SWARF_PROCESS_SPINDLE,
  SWARF_PROCESS_HAND_SPINDLE, /* The operator switches it, so it is always taken to turn. */
  SWARF_PROCESS_LASER,
  SWARF_PROCESS_PLASMA,
} SwarfProcess;

typedef struct {
  SwarfProcess process;
  double spoil_depth_mm, tolerance_mm, assumed_diameter_mm;
} SwarfStockSettings;
