#include "core/path/swarf-slant.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/profile/swarf-roles.h"

/* A head that was sent to the very top of the groove stands at the nearest step, and still counts as in it. */
#define TOP_SLACK_MM 0.0249
#define LEAST_RADIUS_MM 0.01

static double to_machine_z (const SwarfWorkState *work, double z_mm) {
  return swarf_work_state_to_machine (work, &(SwarfPoint){ { 0.0, 0.0, z_mm } }).axis[SWARF_AXIS_Z];
}

SwarfSlant swarf_slant_from_work (const SwarfProfile *profile, const SwarfWorkState *work) {
  const SwarfKnife *knife = &work->knife;
  guint axes = swarf_knife_choose_axes (knife, swarf_roles_get_axes (profile, SWARF_ROLE_KNIFE));
  if (!knife->is_on || axes == 0 || knife->blade == SWARF_BLADE_STRAIGHT)
    return (SwarfSlant){ 0 };
  return (SwarfSlant){ knife->blade == SWARF_BLADE_LEFT ? 1.0 : -1.0, to_machine_z (work, knife->low_mm),
                       to_machine_z (work, knife->high_mm), g_bit_nth_msf (axes, -1) };
}

gboolean swarf_slant_holds (const SwarfSlant *self, const SwarfPoint *point) {
  return self->side != 0.0 && point->axis[SWARF_AXIS_Z] <= self->high_mm + TOP_SLACK_MM;
}

static double get_leftward_mm (const SwarfSlant *self, const SwarfPoint *point) {
  return self->side * (fmin (point->axis[SWARF_AXIS_Z], self->high_mm) - self->low_mm);
}

static SwarfPoint shift (const SwarfSlant *self, SwarfPoint point, double sign) {
  SwarfPoint step = { { 0.0, sign * get_leftward_mm (self, &point) } };
  step = swarf_point_rotate (step, SWARF_AXIS_Z, point.axis[self->axis]);
  point.axis[SWARF_AXIS_X] += step.axis[SWARF_AXIS_X];
  point.axis[SWARF_AXIS_Y] += step.axis[SWARF_AXIS_Y];
  return point;
}

SwarfPoint swarf_slant_to_head (const SwarfSlant *self, SwarfPoint on_path) {
  return swarf_slant_holds (self, &on_path) ? shift (self, on_path, 1.0) : on_path;
}

SwarfPoint swarf_slant_to_path (const SwarfSlant *self, SwarfPoint head) {
  return swarf_slant_holds (self, &head) ? shift (self, head, -1.0) : head;
}

static void add_sidestep (const SwarfOp *op, SwarfPoint from, SwarfPoint to, GArray *ops) {
  SwarfOp step = *op;
  step.move = (SwarfMove){ SWARF_MOVE_RAPID, from, to, .corner = SWARF_CORNER_EXACT_PATH, .measure = op->move.measure };
  g_array_append_val (ops, step);
}

/* Between those shares the shift changes evenly, so a line stays a line and an arc keeps its centre. */
static gboolean add_part (const SwarfSlant *self, const SwarfOp *op, double start, double end, GArray *ops,
                          GError **error) {
  SwarfOp part = *op;
  SwarfMove *move = &part.move;
  SwarfArc *arc = &move->arc;
  *move = swarf_move_get_joined_part (&op->move, start, end);
  if (swarf_move_is_arc (move)) {
    double inward = arc->u[0] * arc->v[1] - arc->u[1] * arc->v[0]; /* Left is inward on an anticlockwise arc. */
    arc->start_radius_mm -= inward * get_leftward_mm (self, &move->from);
    arc->end_radius_mm -= inward * get_leftward_mm (self, &move->to);
    if (fmin (arc->start_radius_mm, arc->end_radius_mm) < LEAST_RADIUS_MM)
      return swarf_fail (error, SWARF_ERROR_PROGRAM,
                         _ ("The arc is too tight for the bent knife at this height: the head would pass its centre"));
  }
  move->from = shift (self, move->from, 1.0);
  move->to = shift (self, move->to, 1.0);
  g_array_append_val (ops, part);
  return TRUE;
}

/* The head steps aside at the upper end of a move into or out of the groove, where it is furthest from the material. */
gboolean swarf_slant_add_move (const SwarfSlant *self, const SwarfOp *op, GArray *ops, GError **error) {
  const SwarfPoint *from = &op->move.from, *to = &op->move.to;
  gboolean starts_in = swarf_slant_holds (self, from), ends_in = swarf_slant_holds (self, to);
  if (!starts_in && !ends_in) {
    g_array_append_val (ops, *op);
    return TRUE;
  }
  double from_mm = from->axis[SWARF_AXIS_Z] - self->high_mm, to_mm = to->axis[SWARF_AXIS_Z] - self->high_mm;
  double top_share = from_mm * to_mm < -1e-9 ? from_mm / (from_mm - to_mm) : 0.0;
  if (!starts_in)
    add_sidestep (op, *from, shift (self, *from, 1.0), ops);
  if ((top_share > 0.0 && !add_part (self, op, 0.0, top_share, ops, error)) ||
      !add_part (self, op, top_share, 1.0, ops, error))
    return FALSE;
  if (!ends_in)
    add_sidestep (op, shift (self, *to, 1.0), *to, ops);
  return TRUE;
}

void swarf_slant_bend_ops (const SwarfSlant *self, GArray *ops, guint first) {
  guint end = ops->len;
  for (guint i = first; i < end; i++) {
    SwarfOp op;
    swarf_op_copy (&op, &g_array_index (ops, SwarfOp, i));
    if (op.kind == SWARF_OP_MOVE)
      swarf_slant_add_move (self, &op, ops, NULL);
    else
      g_array_append_val (ops, op);
  }
  g_array_remove_range (ops, first, end - first);
}
