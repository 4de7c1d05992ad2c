/* swarf-modes.h: the modal state that one line of G-code leaves to the next. A plain value; all zeros is the state in
 * which a job starts: G0 G17 G21 G90 G91.1 G94 G99 G64 M5 M9 M48, with no feed, until the profile's options are
 * applied. */
#pragma once

#include "core/path/swarf-move.h"
#include "core/path/swarf-restraints.h"

typedef enum {
  SWARF_SPINDLE_OFF,
  SWARF_SPINDLE_CLOCKWISE,
  SWARF_SPINDLE_ANTICLOCKWISE,
} SwarfSpindleDirection;

typedef struct {
  SwarfSpindleDirection direction;
  double rpm; /* Kept while the spindle is off. */
} SwarfSpindle;

/* Clockwise is positive. */
static inline double swarf_spindle_get_signed_rpm (SwarfSpindle self) {
  return self.direction == SWARF_SPINDLE_OFF ? 0.0 : self.direction == SWARF_SPINDLE_CLOCKWISE ? self.rpm : -self.rpm;
}

typedef struct {
  gboolean mist, flood;
} SwarfCoolant;

typedef enum {
  SWARF_PLANE_XY,
  SWARF_PLANE_XZ,
  SWARF_PLANE_YZ,
} SwarfPlane;

/* What a drilling cycle keeps from one hole to the next: heights in programmed coordinates, square to its plane. */
typedef struct {
  SwarfPlane plane;
  double start_mm; /* Where the tool was before the first hole. */
  double r_mm;     /* This and the next are distances under G91. */
  double bottom_mm;
  double peck_mm, dwell_s;
  double back_bore_mm[3]; /* I, J and K of G87. */
} SwarfCycle;

typedef enum {
  SWARF_FEED_PER_MINUTE,   /* G94 */
  SWARF_FEED_INVERSE_TIME, /* G93 */
  SWARF_FEED_PER_TURN,     /* G95 */
} SwarfFeedMode;

/* G16, in programmed coordinates. */
typedef struct {
  gboolean is_on;
  double pole_x_mm, pole_y_mm;
  double radius_mm, angle_deg; /* Of the last move. */
} SwarfPolar;

/* G96 */
typedef struct {
  gboolean is_on;
  double speed_mm_s;
  double max_rpm; /* 0 for the spindle's own. */
} SwarfSurfaceSpeed;

/* The factors that a program sets with Eding CNC's M50 and M51, less 1, so that 0 is 100 %. */
typedef struct {
  double feed, speed;
} SwarfTrim;

typedef struct {
  gboolean has_defaults; /* Those of the profile have been applied. */
  int motion_tenths;     /* The motion code times ten: G1 is 10. */
  int straight_tenths;   /* The last of G0 and G1, to which G80 goes back. */
  SwarfPlane plane;
  gboolean inches;
  gboolean incremental;
  gboolean absolute_centres;
  gboolean x_is_diameter; /* G7 */
  SwarfPolar polar;
  gboolean retracts_to_start; /* G98 */
  SwarfCycle cycle;
  SwarfCorner corner;
  double tolerance_mm;
  gboolean ignores_override;       /* M49 */
  gboolean ignores_speed_override; /* M49 and M51 P0 */
  SwarfTrim trim;
  SwarfFeedMode feed_mode;
  double feed_word; /* The last F, in the current units. */
  guint next_tool;  /* The last T. */
  gboolean has_selected_tool;
  SwarfSpindle spindle;
  SwarfSurfaceSpeed surface;
  SwarfCoolant coolant;
  gboolean leaves_outputs_on; /* The job ends with Eding CNC's M60. */
  guint64 vacuum_sections;    /* For `Vacuum on`; 0 stands for all. */
  SwarfRestraints restraints;
} SwarfModes;
