/* A grid over the heights would turn each wall into a saw-toothed ramp. So a node next to a wall is moved onto it:
 * those above and those below then lie on one outline, and the triangles between them stand upright at any stride. */
#include <cglm/cglm.h>

#include "gl/swarf-mesh.h"

/* How far around it the cells are weighed to find where a wall runs. */
#define WALL_REACH_CELLS 6
/* The most that a wall's normal may point up. */
#define WALL_MAX_NORMAL_Z 0.5F

typedef struct {
  const float *heights_mm, *mean_heights_mm;
  int n_cells[2], last_node[2], stride;
  vec2 cell_mm, size_mm;
  float bottom_mm;
} Field;

typedef struct {
  vec3 place_mm;
  vec3 wall_normal;
  gboolean is_on_wall;
} Node;

/* Between `cell` and the next one in the direction `sign` along `axis`. */
typedef struct {
  int cell[2], axis, sign;
} Crossing;

static inline gsize find_cell (const Field *field, int x, int y) {
  gsize row = (gsize)CLAMP (y, 0, field->n_cells[1] - 1) * (gsize)field->n_cells[0];
  return row + (gsize)CLAMP (x, 0, field->n_cells[0] - 1);
}

static inline float get_height_along_mm (const Field *field, const Crossing *from, int n_steps) {
  int offset = from->sign * n_steps;
  return field->heights_mm[find_cell (field, from->cell[0] + (from->axis == 0 ? offset : 0),
                                      from->cell[1] + (from->axis == 1 ? offset : 0))];
}

/* The steps from the crossing's cell to the first wall, or `limit` if there is none before that. */
static int count_steps_to_wall (const Field *field, const Crossing *from, int limit) {
  float here_mm = get_height_along_mm (field, from, 0);
  float next_mm = get_height_along_mm (field, from, 1);
  float before_mm = here_mm - get_height_along_mm (field, from, -1);

  for (int step = 0; step < limit; step++) {
    float beyond_mm = get_height_along_mm (field, from, step + 2);
    if (swarf_mesh_is_wall (before_mm, next_mm - here_mm, beyond_mm - next_mm, field->cell_mm[from->axis]))
      return step;
    before_mm = next_mm - here_mm;
    here_mm = next_mm;
    next_mm = beyond_mm;
  }
  return limit;
}

/* The cells sample a smooth outline. Among those around a crossing, the centroid of the high ones gives the outline's
 * direction, and their share gives its distance to within a part of a cell. */
static void fit_wall (const Field *field, const Crossing *crossing, vec2 place_cells, vec2 normal) {
  float near_mm = get_height_along_mm (field, crossing, 0), far_mm = get_height_along_mm (field, crossing, 1);
  float foot_mm = MIN (near_mm, far_mm), wall_mm = fabsf (near_mm - far_mm);
  float total = 0.0F, high = 0.0F;
  vec2 downhill = { 0 }, half = { 0 };

  half[crossing->axis] = 0.5F * (float)crossing->sign;
  downhill[crossing->axis] = (float)(near_mm > far_mm ? crossing->sign : -crossing->sign);
  glm_vec2_zero (normal);
  for (int dy = -WALL_REACH_CELLS; dy <= WALL_REACH_CELLS; dy++)
    for (int dx = -WALL_REACH_CELLS; dx <= WALL_REACH_CELLS; dx++) {
      float x = (float)dx - half[0], y = (float)dy - half[1];
      float weight = 1.0F - (x * x + y * y) / (WALL_REACH_CELLS * WALL_REACH_CELLS);

      if (weight <= 0.0F)
        continue;
      weight *= weight;
      total += weight;
      weight *= glm_clamp_zo (
          (field->mean_heights_mm[find_cell (field, crossing->cell[0] + dx, crossing->cell[1] + dy)] - foot_mm) /
          wall_mm);
      high += weight;
      normal[0] -= weight * x;
      normal[1] -= weight * y;
    }
  if (glm_vec2_dot (normal, downhill) <= 0.001F)
    glm_vec2_copy (downhill, normal);
  glm_vec2_normalize (normal);
  /* Along a diameter the weights add up to 16/15 of the reach. */
  float shift_cells = glm_clamp ((high - total / 2.0F) / (WALL_REACH_CELLS * 16.0F / 15.0F), -0.5F, 0.5F);
  for (int axis = 0; axis < 2; axis++)
    place_cells[axis] = (float)crossing->cell[axis] + 0.5F + half[axis] + normal[axis] * shift_cells;
}

static Node place_node (const Field *field, int node_x, int node_y) {
  const int index[] = { node_x, node_y };
  Crossing start = { .cell = { MIN (node_x * field->stride, field->n_cells[0] - 1),
                               MIN (node_y * field->stride, field->n_cells[1] - 1) } };
  Crossing nearest = start;
  vec2 place_cells = { (float)start.cell[0] + 0.5F, (float)start.cell[1] + 0.5F };
  int n_steps = field->stride;
  Node node = { 0 };

  for (int way = 0; way < 4; way++) {
    start.axis = way / 2;
    start.sign = way % 2 == 0 ? 1 : -1;
    /* A node on a side of the blank may only slide along that side. */
    if (index[start.axis] == 0 || index[start.axis] == field->last_node[start.axis])
      continue;
    int found = count_steps_to_wall (field, &start, n_steps);
    if (found == n_steps)
      continue;
    n_steps = found;
    nearest = start;
    nearest.cell[start.axis] += start.sign * found;
    node.is_on_wall = TRUE;
  }
  if (node.is_on_wall)
    fit_wall (field, &nearest, place_cells, node.wall_normal);
  for (int axis = 0; axis < 2; axis++)
    if (index[axis] == field->last_node[axis])
      node.place_mm[axis] = field->size_mm[axis];
    else if (index[axis] > 0)
      node.place_mm[axis] = glm_clamp (place_cells[axis] * field->cell_mm[axis], 0.0F, field->size_mm[axis]);
  node.place_mm[2] = MAX (get_height_along_mm (field, &nearest, 0) - field->bottom_mm, 0.0F);
  return node;
}

static gboolean is_wall (Node *corners[3]) {
  vec3 first, second, normal;

  if (!corners[0]->is_on_wall && !corners[1]->is_on_wall && !corners[2]->is_on_wall)
    return FALSE;
  glm_vec3_sub (corners[1]->place_mm, corners[0]->place_mm, first);
  glm_vec3_sub (corners[2]->place_mm, corners[0]->place_mm, second);
  glm_vec3_cross (first, second, normal);
  return fabsf (normal[2]) < WALL_MAX_NORMAL_Z * glm_vec3_norm (normal);
}

/* The nodes are the first vertices of the mesh. */
static void add_face (SwarfMesh *mesh, Node *nodes, guint32 a, guint32 b, guint32 c) {
  Node *corners[] = { &nodes[a], &nodes[b], &nodes[c] };
  guint32 own[3];

  if (nodes[a].place_mm[2] + nodes[b].place_mm[2] + nodes[c].place_mm[2] < SWARF_SAME_HEIGHT_MM)
    return; /* A hole right through. */
  if (!is_wall (corners)) {
    swarf_mesh_add_triangle (mesh, a, b, c);
    return;
  }
  for (int i = 0; i < 3; i++) {
    int lender = i;
    while (!corners[lender]->is_on_wall)
      lender = (lender + 1) % 3;
    own[i] = swarf_mesh_add_vertex (mesh, corners[i]->place_mm, corners[lender]->wall_normal, TRUE);
  }
  swarf_mesh_add_triangle (mesh, own[0], own[1], own[2]);
}

/* Split along the more level diagonal, which follows a wall or a ridge rather than crossing it. */
static void add_quad (SwarfMesh *mesh, Node *nodes, guint32 a, guint32 n_across) {
  guint32 b = a + 1, c = a + n_across + 1, d = a + n_across;

  if (fabsf (nodes[a].place_mm[2] - nodes[c].place_mm[2]) <= fabsf (nodes[b].place_mm[2] - nodes[d].place_mm[2])) {
    add_face (mesh, nodes, a, b, c);
    add_face (mesh, nodes, a, c, d);
  } else {
    add_face (mesh, nodes, a, b, d);
    add_face (mesh, nodes, b, c, d);
  }
}

/* A skirt from a line of nodes down to the bottom. */
static void add_side (SwarfMesh *mesh, const Node *first, gsize step, guint32 n_nodes, const vec3 normal) {
  for (guint32 i = 0; i < n_nodes; i++) {
    const float *top_mm = first[i * step].place_mm;
    guint32 top = swarf_mesh_add_vertex (mesh, top_mm, normal, FALSE);
    guint32 foot = swarf_mesh_add_vertex (mesh, (vec3){ top_mm[0], top_mm[1], 0.0F }, normal, FALSE);

    if (i == 0)
      continue;
    swarf_mesh_add_triangle (mesh, top - 2, foot - 2, top);
    swarf_mesh_add_triangle (mesh, foot - 2, foot, top);
  }
}

static gboolean is_level (const Node *nodes, guint32 n_nodes) {
  for (guint32 i = 0; i < n_nodes; i++)
    if (nodes[i].is_on_wall || nodes[i].place_mm[2] != nodes[0].place_mm[2])
      return FALSE;
  return TRUE;
}

/* A level tile needs no inner nodes but one. Those of its rim stay, or pinholes would open along its neighbours. */
static void add_fan (SwarfMesh *mesh, Node *nodes, const guint32 n[2]) {
  guint32 hub = n[1] / 2 * n[0] + n[0] / 2;

  for (guint32 x = 0; x + 1 < n[0]; x++) {
    add_face (mesh, nodes, hub, x, x + 1);
    add_face (mesh, nodes, hub, (n[1] - 1) * n[0] + x + 1, (n[1] - 1) * n[0] + x);
  }
  for (guint32 y = 0; y + 1 < n[1]; y++) {
    add_face (mesh, nodes, hub, (y + 1) * n[0], y * n[0]);
    add_face (mesh, nodes, hub, (y + 1) * n[0] - 1, (y + 2) * n[0] - 1);
  }
}

static void add_top (SwarfMesh *mesh, Node *nodes, const guint32 n[2]) {
  for (guint32 i = 0; i < n[0] * n[1]; i++)
    swarf_mesh_add_vertex (mesh, nodes[i].place_mm, GLM_VEC3_ZERO, FALSE);
  if (is_level (nodes, n[0] * n[1])) {
    add_fan (mesh, nodes, n);
    return;
  }
  for (guint32 y = 0; y + 1 < n[1]; y++)
    for (guint32 x = 0; x + 1 < n[0]; x++)
      add_quad (mesh, nodes, y * n[0] + x, n[0]);
}

SwarfMesh *swarf_mesh_new_box_tile (const SwarfSurface *surface, const SwarfSurface *sheer, int tile_x, int tile_y,
                                    int stride) {
  const SwarfBlank *blank = &surface->blank;
  Field field = { sheer->heights_mm,
                  surface->heights_mm,
                  { (int)surface->n_columns, (int)surface->n_rows },
                  .stride = stride,
                  .bottom_mm = (float)blank->min_mm[2] };
  const int first[] = { tile_x * SWARF_MESH_TILE_CELLS / stride, tile_y * SWARF_MESH_TILE_CELLS / stride };
  SwarfMesh *mesh = swarf_mesh_new ();
  int last[2];
  guint32 n[2];

  for (int axis = 0; axis < 2; axis++) {
    field.cell_mm[axis] = (float)surface->cell_mm[axis];
    field.size_mm[axis] = (float)(blank->max_mm[axis] - blank->min_mm[axis]);
    field.last_node[axis] = MAX ((field.n_cells[axis] - 1 + stride - 1) / stride, 1);
    last[axis] = MIN (first[axis] + SWARF_MESH_TILE_CELLS / stride, field.last_node[axis]);
    if (last[axis] <= first[axis])
      return mesh;
    n[axis] = (guint32)(last[axis] - first[axis] + 1);
  }

  g_autofree Node *nodes = g_new0 (Node, (gsize)n[0] * n[1]);
  for (guint32 i = 0; i < n[0] * n[1]; i++)
    nodes[i] = place_node (&field, first[0] + (int)(i % n[0]), first[1] + (int)(i / n[0]));
  add_top (mesh, nodes, n);
  if (first[0] == 0)
    add_side (mesh, nodes, n[0], n[1], (vec3){ -1, 0, 0 });
  if (last[0] == field.last_node[0])
    add_side (mesh, &nodes[n[0] - 1], n[0], n[1], (vec3){ 1, 0, 0 });
  if (first[1] == 0)
    add_side (mesh, nodes, 1, n[0], (vec3){ 0, -1, 0 });
  if (last[1] == field.last_node[1])
    add_side (mesh, &nodes[(gsize)(n[1] - 1) * n[0]], 1, n[0], (vec3){ 0, 1, 0 });
  return mesh;
}
