/* swarf-dimensions.h: lays out the lines that give the size of a job's cuts, beside their box. Pure arithmetic. */
#pragma once

#include "gl/swarf-scene.h"

typedef struct {
  double size_mm;
  vec2 feet_px[2]; /* The ends of an edge of the box. */
  vec2 out_px;     /* From there to the line, which is clear of the box. */
} SwarfDimension;

/* FALSE if none is shown for that axis, as when the job is flat in it or it is seen end on. */
gboolean swarf_dimension_lay_out (const SwarfScene *scene, SwarfAxis axis, SwarfDimension *dimension);
