#include "gl/swarf-dimensions.h"

#include <cglm/cglm.h>

#define CLEARANCE_PX 18.0F
#define MIN_LENGTH_PX 0.5F

gboolean swarf_dimension_lay_out (const SwarfScene *scene, SwarfAxis axis, SwarfDimension *dimension) {
  if (!scene->look.shows_dimensions || scene->figure == NULL || scene->figure->n_segments == 0)
    return FALSE;

  const SwarfBox *box = &scene->figure->box;
  SwarfProjection projection = swarf_camera_get_projection (&scene->camera);
  vec2 out_px = { -projection.down_px[axis], projection.right_px[axis] };
  dimension->size_mm = box->max_mm[axis] - box->min_mm[axis];
  if (dimension->size_mm * glm_vec2_norm (out_px) < MIN_LENGTH_PX)
    return FALSE;

  /* Below the job, or to the left of an upright edge. */
  glm_vec2_normalize (out_px);
  gboolean turns = fabsf (out_px[1]) > 0.01F ? out_px[1] < 0.0F : out_px[0] > 0.0F;
  glm_vec2_scale (out_px, turns ? -CLEARANCE_PX : CLEARANCE_PX, dimension->out_px);

  vec3 corner_mm;
  for (int i = 0; i < SWARF_N_LINEAR_AXES; i++) {
    float gain = projection.right_px[i] * dimension->out_px[0] + projection.down_px[i] * dimension->out_px[1];
    corner_mm[i] = gain > 0.0F ? box->max_mm[i] : box->min_mm[i];
  }
  for (int end = 0; end < 2; end++) {
    corner_mm[axis] = end == 0 ? box->min_mm[axis] : box->max_mm[axis];
    swarf_projection_apply (&projection, corner_mm, dimension->feet_px[end]);
  }
  return TRUE;
}
