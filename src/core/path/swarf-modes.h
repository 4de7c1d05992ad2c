/* swarf-modes.h: the modal state that one line of G-code leaves to the next. A plain value; all zeros is the state in
 * which a job starts: G0 G17 G21 G90 G91.1 G94 G99 G64 M5 M9 M48, with no feed. */
#pragma once

#include "core/path/swarf-move.h"

typedef enum {
  SWARF_SPINDLE_OFF,
  SWARF_SPINDLE_CLOCKWISE,
  SWARF_SPINDLE_ANTICLOCKWISE,
} SwarfSpindleDirection;

typedef struct {
  SwarfSpindleDirection direction;
  double rpm; /* Kept while the spindle is off. */
} SwarfSpindle;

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
} SwarfCycle;

typedef struct {
  int motion_tenths;   /* The motion code times ten: G1 is 10. */
  int straight_tenths; /* The last of G0 and G1, to which G80 goes back. */
  SwarfPlane plane;
  gboolean inches;
  gboolean incremental;
  gboolean absolute_centres;
  gboolean retracts_to_start; /* G98 */
  SwarfCycle cycle;
  SwarfCorner corner;
  double tolerance_mm;
  gboolean ignores_override; /* M49 */
  double feed_word;          /* The last F, per minute and in the current units. */
  guint next_tool;           /* The last T. */
  SwarfSpindle spindle;
  SwarfCoolant coolant;
} SwarfModes;
