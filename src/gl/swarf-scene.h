/* swarf-scene.h: all that one picture of the machine shows. A plain value that borrows its pointers. */
#pragma once

#include "core/stock/swarf-surface.h"
#include "gl/swarf-camera.h"
#include "gl/swarf-figure.h"
#include "gl/swarf-palette.h"

/* Of the feeds that are still to cut. */
typedef enum {
  SWARF_COLOURING_PLAIN,
  SWARF_COLOURING_TOOL,
  SWARF_COLOURING_DEPTH,
  SWARF_COLOURING_SPEED,
} SwarfColouring;

/* What the operator chose to see. */
typedef struct {
  SwarfColouring colouring;
  gboolean hides_path, hides_rapids, hides_stock;
  gboolean shows_width; /* Feeds are as wide as their tool. */
  gboolean shows_dimensions;
} SwarfLook;

/* Places are those of the tool's tip, in machine coordinates. */
typedef struct {
  SwarfCamera camera;
  int scale; /* The screen's pixels to each of the camera's, across and down. */
  const SwarfPalette *palette;
  guint palette_revision; /* Counts the changes made to it in place. */
  gboolean grid_is_in_inches;
  SwarfLook look;

  SwarfBox travel;
  vec3 origin_mm;     /* The work origin. */
  float rotation_deg; /* Of the work axes about Z. */

  SwarfFigure *figure;   /* The path, or NULL. */
  guint64 block;         /* Earlier blocks are cut, and this one is under way. 0: nothing is cut. */
  gboolean has_playhead; /* It takes the place of `block`. */
  double playhead;       /* The vertex up to which the path is cut, and a share of the next segment. */
  GArray *speeds;        /* float mm/s for each vertex, or NULL. */
  float top_speed_mm_s;  /* Takes the last colour of the scale. */
  GArray *selection;     /* SwarfStroke, or NULL. */

  SwarfSurface *surface; /* The stock, or NULL. */
  GArray *findings;      /* SwarfFinding, or NULL. */
  int selected_finding;  /* Negative: none. */

  gboolean has_tool;
  vec3 tool_mm;        /* Wrapped, if the figure is. */
  float tool_turn_deg; /* A */
  SwarfTool tool;      /* All zeros if it is not known. */
} SwarfScene;
