/* Traces the section of a bar, drops the points that add nothing, and turns it about the axis. */
#include <cglm/cglm.h>

#include "gl/swarf-mesh.h"

#define MIN_FACETS 24
#define MAX_FACETS 256
/* Chords of length l that meet at an angle a stand off their arc by l a / 8. This is that 8, with room to spare. */
#define CHORD_TOLERANCES 16.0F
#define SMOOTH_MAX_RAD 0.6F

static void add_point (GArray *points, float z_mm, float radius_mm) {
  g_array_append_vals (points, (vec2){ z_mm, radius_mm }, 1);
}

/* From slice `from` to slice `to`, either way. A shoulder gets a point at its top and its foot, so that it is square.
 */
static void trace_row (GArray *points, const SwarfSurface *surface, const float *radii_mm, int from, int to) {
  float cell_mm = (float)surface->cell_mm[0];
  float length_mm = (float)(surface->blank.max_mm[2] - surface->blank.min_mm[2]);
  int way = radii_mm == surface->heights_mm ? 1 : -1;
  float half_mm = 0.5F * (float)way * cell_mm;

  for (int i = from; i != to + way; i += way) {
    float z_mm = ((float)i + 0.5F) * cell_mm;

    if (i == from)
      add_point (points, MIN (z_mm - half_mm, length_mm), radii_mm[i]);
    add_point (points, MIN (z_mm, length_mm), radii_mm[i]);
    if (i == to) {
      add_point (points, MIN (z_mm + half_mm, length_mm), radii_mm[i]);
    } else if (swarf_mesh_is_wall (i == from ? 0.0F : radii_mm[i] - radii_mm[i - way], radii_mm[i + way] - radii_mm[i],
                                   i + way == to ? 0.0F : radii_mm[i + 2 * way] - radii_mm[i + way], cell_mm)) {
      add_point (points, z_mm + half_mm, radii_mm[i]);
      add_point (points, z_mm + half_mm, radii_mm[i + way]);
    }
  }
}

static float measure_offset_mm (vec2 start, vec2 end, vec2 point) {
  vec2 way, offset;

  glm_vec2_sub (end, start, way);
  glm_vec2_sub (point, start, offset);
  glm_vec2_muladds (way, -glm_clamp_zo (glm_vec2_dot (offset, way) / fmaxf (glm_vec2_norm2 (way), FLT_MIN)), offset);
  return glm_vec2_norm (offset);
}

/* Douglas and Peucker's method, with a stack of the ends still to be reached. */
static void add_simplified (GArray *lines, GArray *polyline, float tolerance_mm) {
  vec2 *points = (vec2 *)polyline->data;
  g_autofree guint *ends = g_new (guint, polyline->len);
  guint n_ends = 1, start = 0;

  ends[0] = polyline->len - 1;
  while (n_ends > 0) {
    guint end = ends[n_ends - 1], worst = end;
    float worst_mm = tolerance_mm;

    for (guint i = start + 1; i < end; i++) {
      float offset_mm = measure_offset_mm (points[start], points[end], points[i]);
      if (offset_mm > worst_mm) {
        worst_mm = offset_mm;
        worst = i;
      }
    }
    if (worst != end) {
      ends[n_ends++] = worst;
      continue;
    }
    if (MAX (points[start][1], points[end][1]) > SWARF_SAME_HEIGHT_MM) {
      g_array_append_vals (lines, points[start], 1);
      g_array_append_vals (lines, points[end], 1);
    }
    start = ends[--n_ends];
  }
}

GArray *swarf_mesh_trace_bar (const SwarfSurface *surface, float tolerance_mm) {
  int n_slices = (int)surface->n_columns;
  const float *outer_mm = surface->heights_mm, *inner_mm = outer_mm + n_slices;
  GArray *lines = g_array_new (FALSE, FALSE, sizeof (vec2));

  /* Parting off leaves several pieces. */
  for (int first = 0, end = 0; first < n_slices; first = ++end) {
    while (end < n_slices && outer_mm[end] - inner_mm[end] > SWARF_SAME_HEIGHT_MM)
      end++;
    if (end == first)
      continue;

    g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (vec2));
    trace_row (points, surface, outer_mm, first, end - 1);
    trace_row (points, surface, inner_mm, end - 1, first);
    add_point (points, g_array_index (points, vec2, 0)[0], outer_mm[first]);
    add_simplified (lines, points, tolerance_mm);
  }
  return lines;
}

/* Out of the material, as (along Z, away from the axis). */
static void find_normal (vec2 line[2], vec2 normal) {
  normal[0] = line[0][1] - line[1][1];
  normal[1] = line[1][0] - line[0][0];
  glm_vec2_normalize (normal);
}

/* Chords of one curve are shaded as that curve, and corners stay sharp.
 * The longer line has more say, so that a long cylinder stays evenly lit up to the fillet at its end. */
static void blend_normal (vec2 line[2], vec2 neighbour[2], float tolerance_mm, vec2 normal) {
  float length_mm = glm_vec2_distance (line[0], line[1]), other_mm = glm_vec2_distance (neighbour[0], neighbour[1]);
  vec2 other;

  find_normal (neighbour, other);
  float angle_rad = acosf (glm_clamp (glm_vec2_dot (normal, other), -1.0F, 1.0F));
  if (angle_rad > SMOOTH_MAX_RAD || MIN (length_mm, other_mm) * angle_rad > CHORD_TOLERANCES * tolerance_mm)
    return;
  glm_vec2_muladds (other, other_mm / fmaxf (length_mm, FLT_MIN), normal);
  glm_vec2_normalize (normal);
}

static gboolean is_cut (const SwarfBlank *blank, vec2 line[2]) {
  float radius_mm = (float)(blank->max_mm[0] - blank->min_mm[0]) / 2.0F;
  float length_mm = (float)(blank->max_mm[2] - blank->min_mm[2]);

  return MIN (line[0][1], line[1][1]) < radius_mm - SWARF_SAME_HEIGHT_MM &&
         MAX (line[0][0], line[1][0]) > SWARF_SAME_HEIGHT_MM &&
         MIN (line[0][0], line[1][0]) < length_mm - SWARF_SAME_HEIGHT_MM;
}

static void add_band (SwarfMesh *mesh, const SwarfBlank *blank, vec2 line[2], vec2 normals[2], guint n_facets) {
  const vec2 axis_mm = { (float)(blank->max_mm[0] - blank->min_mm[0]) / 2.0F,
                         (float)(blank->max_mm[1] - blank->min_mm[1]) / 2.0F };
  guint32 first = mesh->vertices->len;

  for (guint facet = 0; facet < n_facets; facet++) {
    float angle_rad = 2.0F * GLM_PIf * (float)facet / (float)n_facets;
    float x = cosf (angle_rad), y = sinf (angle_rad);
    guint32 here = first + 2 * facet, next = first + 2 * ((facet + 1) % n_facets);

    for (int end = 0; end < 2; end++)
      swarf_mesh_add_vertex (mesh, (vec3){ axis_mm[0] + x * line[end][1], axis_mm[1] + y * line[end][1], line[end][0] },
                             (vec3){ x * normals[end][1], y * normals[end][1], normals[end][0] }, is_cut (blank, line));
    swarf_mesh_add_triangle (mesh, here, next, here + 1);
    swarf_mesh_add_triangle (mesh, next, next + 1, here + 1);
  }
}

SwarfMesh *swarf_mesh_new_bar (const SwarfSurface *surface, float tolerance_mm) {
  g_autoptr (GArray) lines = swarf_mesh_trace_bar (surface, tolerance_mm);
  vec2 *points = (vec2 *)lines->data;
  /* Of n chords in a circle of diameter d, each stands off by d pi^2 / 4 n^2. */
  double wanted = G_PI / 2.0 * sqrt ((surface->blank.max_mm[0] - surface->blank.min_mm[0]) / tolerance_mm);
  guint n_facets = 4 * (guint)ceil (CLAMP (wanted, MIN_FACETS, MAX_FACETS) / 4.0);
  SwarfMesh *mesh = swarf_mesh_new ();

  for (guint i = 0; i < lines->len; i += 2) {
    vec2 normals[2];

    find_normal (&points[i], normals[0]);
    glm_vec2_copy (normals[0], normals[1]);
    if (i > 0)
      blend_normal (&points[i], &points[i - 2], tolerance_mm, normals[0]);
    if (i + 2 < lines->len)
      blend_normal (&points[i], &points[i + 2], tolerance_mm, normals[1]);
    add_band (mesh, &surface->blank, &points[i], normals, n_facets);
  }
  return mesh;
}
