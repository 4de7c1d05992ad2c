/* swarf-scene.h: all that one picture of the machine shows. A plain value that borrows its pointers. */
#pragma once

#include "core/stock/swarf-surface.h"
#include "gl/swarf-camera.h"
#include "gl/swarf-palette.h"

/* Places are in machine coordinates. */
typedef struct {
  SwarfCamera camera;
  int scale; /* The screen's pixels to each of the camera's, across and down. */
  const SwarfPalette *palette;
  guint palette_revision; /* Counts the changes made to it in place. */
  gboolean grid_is_in_inches;

  SwarfBox travel;
  vec3 origin_mm;     /* The work origin. */
  float rotation_deg; /* Of the work axes about Z. */

  /* SwarfVertex, or NULL. It must not change once it has been drawn: a new path is a new array. */
  GArray *path;
  guint64 block;                    /* Earlier blocks are cut, and this one is under way. 0: nothing is cut. */
  gboolean has_playhead;            /* It takes the place of `block`. */
  double playhead;                  /* The vertex up to which the path is cut, and a share of the next segment. */
  GArray *speeds;                   /* float mm/s for each vertex, or NULL. */
  guint first_selected, n_selected; /* Segments. */

  SwarfSurface *surface; /* The stock, or NULL. */
  GArray *findings;      /* SwarfFinding, or NULL. */
  int selected_finding;  /* Negative: none. */

  gboolean has_tool;
  vec3 tool_mm;
} SwarfScene;
