#include "core/gcode/swarf-compensator.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/gcode/swarf-compensation-limits.h"
#include "core/gcode/swarf-feed.h"
#include "core/gcode/swarf-offset-path.h"

/* As in LinuxCNC, a bend below this is no corner. Going straight on strays by r (1 - cos), 0.125 % of the radius. */
#define MIN_CORNER_RAD 0.05
#define SAME_POINT_MM 1e-7
/* A path that comes back further than this from its way out is more than a rounded copy of it. */
#define SAME_WAY_MM 0.01
#define MAX_HELD_OPS 1000

struct _SwarfCompensator {
  SwarfSide side;
  double radius_mm; /* Not negative. */
  SwarfPoint tip;
  const SwarfRules *rules; /* May be NULL. */
  SwarfPoint tool;         /* Where the queued moves end. */
  SwarfPoint left_at;      /* The context's position after G40. */
  gboolean is_on_right;    /* In the programmed plane, with the sign of the radius. */
  gboolean has_set_up;     /* Waits for the rest of the line of G41, which may change the frame. */
  SwarfCompensationSetup setup;
  double x[3], y[3], normal[3]; /* The plane on the machine, seen from where the tool is on the left. */

  gboolean has_entered;
  SwarfPiece last; /* The tool's way along the last move in the plane. */
  SwarfMove last_move;
  guint n_last_ops;  /* Under G96 it is queued in parts, each with its spindle speed. */
  double overrun_mm; /* How far bends too slight to be corners have driven the tool backwards. */
};

static double dot (const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static double complex flatten (const SwarfCompensator *self, const double point[3]) {
  return dot (point, self->x) + I * dot (point, self->y);
}

/* Slides a point along the plane to a place in it. */
static SwarfPoint slide (const SwarfCompensator *self, SwarfPoint point, double complex place) {
  double complex step = place - flatten (self, point.axis);
  for (int i = 0; i < 3; i++)
    point.axis[i] += creal (step) * self->x[i] + cimag (step) * self->y[i];
  return point;
}

static void set_up (SwarfCompensator *self, SwarfContext *context) {
  const SwarfFrame *frame = swarf_context_get_frame (context);
  const SwarfPlaneAxes *plane = swarf_context_get_plane (context);
  SwarfPoint x = swarf_frame_get_normal (frame, plane->first);
  SwarfPoint normal = swarf_frame_get_normal (frame, plane->normal);
  double sign =
      self->is_on_right != swarf_context_reverses_plane (context, self->is_on_right ? "G42" : "G41") ? -1.0 : 1.0;
  for (int i = 0; i < 3; i++) {
    self->x[i] = x.axis[i];
    self->normal[i] = sign * normal.axis[i];
  }
  for (int i = 0; i < 3; i++)
    self->y[i] = self->normal[(i + 1) % 3] * self->x[(i + 2) % 3] - self->normal[(i + 2) % 3] * self->x[(i + 1) % 3];
  self->setup = swarf_compensation_get_setup (context);
  self->has_set_up = TRUE;
}

static gboolean check_block (SwarfCompensator *self, SwarfContext *context, GError **error) {
  if (!self->has_set_up)
    set_up (self, context);
  return swarf_compensation_check_block (context, &self->setup, error);
}

static SwarfPiece to_piece (const SwarfCompensator *self, const SwarfMove *move) {
  double complex tip = flatten (self, self->tip.axis);
  double complex from = flatten (self, move->from.axis) + tip;
  double complex to = flatten (self, move->to.axis) + tip;
  if (!swarf_move_is_arc (move))
    return swarf_piece_from_ends (from, to);
  gboolean is_anticlockwise = cimag (flatten (self, move->arc.v) * conj (flatten (self, move->arc.u))) > 0.0;
  return (SwarfPiece){ from, to, .centre = flatten (self, move->arc.centre) + tip, is_anticlockwise ? 1 : -1,
                       move->arc.sweep_rad };
}

/* Gives a move that has its start the end and the bend of a piece. Its end keeps its height. */
static void shape_move (const SwarfCompensator *self, SwarfMove *move, const SwarfPiece *piece) {
  double complex from = flatten (self, move->from.axis);
  SwarfPoint to = slide (self, move->to, piece->to);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    move->to.axis[axis] =
        fabs (to.axis[axis] - move->from.axis[axis]) < SWARF_ROUNDING_NOISE ? move->from.axis[axis] : to.axis[axis];
  move->arc = (SwarfArc){ 0 };
  if (piece->sense == 0 || piece->sweep_rad * cabs (from - piece->centre) < SAME_POINT_MM)
    return;
  double normal[3] = { piece->sense * self->normal[0], piece->sense * self->normal[1], piece->sense * self->normal[2] };
  swarf_move_set_arc (move, slide (self, move->from, piece->centre).axis, normal, 0);
  move->arc.sweep_rad += 2.0 * G_PI * round ((piece->sweep_rad - move->arc.sweep_rad) / (2.0 * G_PI));
  if (move->arc.sweep_rad <= 0.0)
    move->arc = (SwarfArc){ 0 };
}

/* From the tool along a piece, to the height of `end` and with the feed and modes of `model`. */
static SwarfMove advance (SwarfCompensator *self, const SwarfMove *model, SwarfPoint end, const SwarfPiece *piece) {
  SwarfMove move = *model;
  move.from = self->tool;
  move.to = end;
  shape_move (self, &move, piece);
  self->tool = move.to;
  return move;
}

static void queue_piece (SwarfContext *context, const SwarfMove *model, SwarfPoint end, const SwarfPiece *piece) {
  SwarfMove move = advance (context->compensator, model, end, piece);
  swarf_context_queue (context, SWARF_OP_MOVE)->move = move;
}

static void queue_level_line (SwarfContext *context, const SwarfMove *model, double complex to) {
  queue_piece (context, model, context->compensator->tool, &(SwarfPiece){ .to = to });
}

static const SwarfRules *settle (SwarfContext *context, const char *construct) {
  const SwarfRules *rules = context->compensator->rules;
  return rules != NULL ? rules : swarf_context_settle (context, construct);
}

static SwarfNumberText radius_to_text (const SwarfContext *context) {
  return swarf_number_short (context->compensator->radius_mm / swarf_context_get_mm_per_unit (context), 4);
}

static gboolean refuse_gouge (const SwarfContext *context, GError **error) {
  return swarf_fail (error, SWARF_ERROR_PROGRAM,
                     _ ("A tool of radius %s cannot follow this move without gouging the inside corner next to it"),
                     radius_to_text (context).text);
}

static gboolean offset_piece (const SwarfContext *context, const SwarfPiece *contour, SwarfPiece *path,
                              GError **error) {
  if (swarf_piece_offset (contour, context->compensator->radius_mm, path))
    return TRUE;
  return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("A tool of radius %s does not fit inside this arc"),
                     radius_to_text (context).text);
}

static gboolean enter (SwarfContext *context, const SwarfMove *move, SwarfPiece *path, GError **error) {
  SwarfCompensator *self = context->compensator;
  double length_mm = cabs (flatten (self, move->to.axis) - flatten (self, move->from.axis));
  if (length_mm <= self->radius_mm)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The first move with cutter compensation must end more than the tool's radius of %s from "
                          "its start, in the plane of %s"),
                       radius_to_text (context).text, swarf_context_get_plane (context)->name);
  SwarfPiece contour = to_piece (self, move);
  /* Turned so that its offset passes through the start. */
  if (contour.sense == 0 && settle (context, self->side == SWARF_SIDE_LEFT ? "G41" : "G42")->enters_on_tangent)
    contour.direction *= cexp (I * asin (self->radius_mm / length_mm));
  if (!offset_piece (context, &contour, path, error))
    return FALSE;
  path->from = contour.from;
  if (contour.sense == 0)
    return TRUE;
  if (!swarf_piece_bend_from (path, contour.from))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The arc turns too little to lead a tool of radius %s in: start with a straight move"),
                       radius_to_text (context).text);
  queue_level_line (context, move, path->from);
  return TRUE;
}

/* Each of its parts keeps its share. */
static void reshape_last_move (SwarfCompensator *self, SwarfOp *ops) {
  double whole_mm = 0.0;
  for (guint i = 0; i < self->n_last_ops; i++)
    whole_mm += ops[i].kind == SWARF_OP_MOVE ? swarf_move_get_length_mm (&ops[i].move) : 0.0;
  shape_move (self, &self->last_move, &self->last);
  double start = 0.0;
  for (guint i = 0; i < self->n_last_ops; i++) {
    if (ops[i].kind != SWARF_OP_MOVE)
      continue;
    SwarfMove *move = &ops[i].move;
    double end = i + 1 == self->n_last_ops ? 1.0 : start + swarf_move_get_length_mm (move) / whole_mm;
    SwarfMove part = swarf_move_get_part (&self->last_move, start, end);
    move->from = part.from;
    move->to = part.to;
    move->arc = part.arc;
    start = end;
  }
  self->tool = self->last_move.to;
}

/* Ends the held move where it crosses `path`. Plunges and lifts since then go with it. */
static gboolean turn_inside (SwarfContext *context, SwarfPiece *path, GError **error) {
  SwarfCompensator *self = context->compensator;
  guint n_ops = 0;
  SwarfOp *ops = swarf_context_get_held_ops (context, &n_ops);
  g_assert (n_ops >= self->n_last_ops);
  SwarfFit fit = swarf_piece_trim (&self->last, path);
  if (fit == SWARF_FIT_FIRST_TOO_SHORT)
    context->place = ops[0].place;
  if (fit != SWARF_FIT_GOOD)
    return refuse_gouge (context, error);

  reshape_last_move (self, ops);
  for (guint i = self->n_last_ops; i < n_ops; i++)
    if (ops[i].kind == SWARF_OP_MOVE) {
      ops[i].move.from = self->tool;
      shape_move (self, &ops[i].move, &(SwarfPiece){ .to = self->last.to });
      self->tool = ops[i].move.to;
    }
  return TRUE;
}

/* The two ways meet r tan (a / 2) beyond their ends. A rapid cuts across, as in LinuxCNC: it is clear of the work. */
static void turn_outside (SwarfContext *context, const SwarfMove *move, const SwarfPiece *path, double angle_rad) {
  SwarfCompensator *self = context->compensator;
  const SwarfProfile *profile = context->job.profile;
  double complex in = swarf_piece_get_direction (&self->last, self->last.to);
  double complex out = swarf_piece_get_direction (path, path->from);
  SwarfPiece round = { self->last.to, path->from, .centre = path->from - I * self->radius_mm * out, -1, angle_rad };
  if (profile->outside_corners == SWARF_OUTSIDE_MITRED) {
    double reach_mm = self->radius_mm * MIN (tan (MIN (angle_rad, G_PI) / 2.0), profile->mitre_limit);
    queue_level_line (context, move, round.from + reach_mm * in);
    queue_level_line (context, move, round.to - reach_mm * out);
    queue_level_line (context, move, round.to);
  } else if (move->kind == SWARF_MOVE_RAPID) {
    queue_level_line (context, move, round.to);
  } else {
    queue_piece (context, move, self->tool, &round);
  }
}

static gboolean go_straight_on (SwarfContext *context, SwarfPiece *path, GError **error) {
  SwarfCompensator *self = context->compensator;
  double length_mm = swarf_piece_get_length_mm (path);
  self->overrun_mm += swarf_piece_restart (path, self->last.to) - length_mm;
  self->overrun_mm = MAX (self->overrun_mm, 0.0);
  return self->overrun_mm <= self->radius_mm * MIN_CORNER_RAD || refuse_gouge (context, error);
}

/* To the left is inside. Where the path turns back, the bends of the two moves say on which side it passes itself. */
static gboolean turn_corner (SwarfContext *context, const SwarfMove *move, SwarfPiece *path, GError **error) {
  SwarfCompensator *self = context->compensator;
  const SwarfPiece *last = &self->last;
  double turn_rad = carg (swarf_piece_get_direction (path, path->from) / swarf_piece_get_direction (last, last->to));
  if (fabs (turn_rad) <= MIN_CORNER_RAD)
    return go_straight_on (context, path, error);
  self->overrun_mm = 0.0;

  gboolean is_inside = turn_rad > 0.0;
  if (fabs (turn_rad) > G_PI - MIN_CORNER_RAD) {
    double first = swarf_piece_get_curvature (last, last->to);
    double second = swarf_piece_get_curvature (path, path->from);
    /* Those of the contour: an offset turns the curvature k into k / (1 - k r). */
    double bend = first / (1.0 + first * self->radius_mm) + second / (1.0 + second * self->radius_mm);
    double gap_mm = sin (turn_rad) * MIN (swarf_piece_get_length_mm (last), swarf_piece_get_length_mm (path));
    is_inside = bend < -SWARF_ROUNDING_NOISE - 0.001 * fabs (first);
    if (last->sense == 0 && path->sense == 0 && gap_mm > SAME_WAY_MM)
      swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                   _ ("The path almost turns back on itself, so the tool goes round the outside of "
                                      "this corner and cuts both of its sides"));
  }
  if (is_inside)
    return turn_inside (context, path, error);
  turn_outside (context, move, path, turn_rad < 0.0 ? -turn_rad : 2.0 * G_PI - turn_rad);
  return TRUE;
}

static gboolean follow_contour (SwarfContext *context, const SwarfMove *move, GError **error) {
  SwarfCompensator *self = context->compensator;
  SwarfPiece path = { .to = self->last.to };
  if (!self->has_entered) {
    if (!enter (context, move, &path, error))
      return FALSE;
  } else if (swarf_move_is_arc (move) ||
             cabs (flatten (self, move->to.axis) - flatten (self, move->from.axis)) > SAME_POINT_MM) {
    SwarfPiece contour = to_piece (self, move);
    if (!offset_piece (context, &contour, &path, error) || !turn_corner (context, move, &path, error))
      return FALSE;
  } else {
    queue_piece (context, move, move->to, &path);
    return TRUE;
  }
  self->has_entered = TRUE;
  self->last = path;
  self->last_move = advance (self, move, move->to, &path);
  swarf_context_hold_new_ops (context);
  if (!swarf_context_queue_tool_move (context, &self->last_move, error))
    return FALSE;
  swarf_context_get_held_ops (context, &self->n_last_ops);
  return TRUE;
}

/* Whether the block says where both axes of the plane end, so that it does not matter where they are taken to start. */
static gboolean names_its_end (const SwarfContext *context) {
  const SwarfPlaneAxes *plane = swarf_context_get_plane (context);
  return !context->modes.incremental && swarf_block_has (&context->block, SWARF_AXIS_LETTERS[plane->first]) &&
         swarf_block_has (&context->block, SWARF_AXIS_LETTERS[plane->second]);
}

/* A move with no offset, which may be the first since there was one. */
static gboolean rejoin (SwarfContext *context, const SwarfMove *move, GError **error) {
  SwarfCompensator *self = context->compensator;
  SwarfMove joined = *move;
  if (swarf_point_equal (&move->from, &self->left_at))
    joined.from = self->tool;
  if (swarf_move_is_arc (move) && !swarf_point_equal (&joined.from, &move->from))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The first move after G40 must be straight, not an arc"));
  if (self->has_entered && !names_its_end (context))
    settle (context, "G40");
  if (move->kind == SWARF_MOVE_FEED && move->pitch_mm == 0.0)
    joined.feed = swarf_feed_get_speed (context, &joined);
  self->tool = self->left_at = move->to;
  self->has_entered = FALSE;
  if (self->side == SWARF_SIDE_NONE)
    g_clear_pointer (&context->compensator, swarf_compensator_free);
  return swarf_context_queue_tool_move (context, &joined, error);
}

/* While compensation is off. */
static SwarfPoint find_tool (const SwarfContext *context) {
  const SwarfCompensator *self = context->compensator;
  return self != NULL && swarf_point_equal (&context->position, &self->left_at) ? self->tool : context->position;
}

void swarf_compensator_start (SwarfContext *context, SwarfSide side, double radius_mm, SwarfPoint tip,
                              const SwarfRules *rules) {
  SwarfCompensator *self = context->compensator;
  SwarfPoint tool = find_tool (context);
  if (self == NULL)
    self = context->compensator = g_new (SwarfCompensator, 1);
  *self = (SwarfCompensator){
    side, fabs (radius_mm), tip, rules, tool, context->position, (side == SWARF_SIDE_RIGHT) != (radius_mm < 0.0)
  };
}

void swarf_compensator_stop (SwarfContext *context) {
  SwarfCompensator *self = context->compensator;
  if (swarf_compensator_get_side (context) == SWARF_SIDE_NONE)
    return;
  swarf_context_release_ops (context);
  if ((self->rules != NULL ? self->rules : swarf_context_get_rules (context))->exits_from_tool)
    context->position = self->tool;
  self->left_at = context->position;
  self->side = SWARF_SIDE_NONE;
}

SwarfSide swarf_compensator_get_side (const SwarfContext *context) {
  return context->compensator != NULL ? context->compensator->side : SWARF_SIDE_NONE;
}

void swarf_compensator_free (SwarfCompensator *self) {
  g_free (self);
}

gboolean swarf_compensator_queue_move (SwarfContext *context, const SwarfMove *move, GError **error) {
  SwarfCompensator *self = context->compensator;
  if (self->side != SWARF_SIDE_NONE && !check_block (self, context, error))
    return FALSE;
  gboolean has_offset = self->side != SWARF_SIDE_NONE && self->radius_mm > 0.0;
  return has_offset ? follow_contour (context, move, error) : rejoin (context, move, error);
}

gboolean swarf_compensator_end_block (SwarfContext *context, GError **error) {
  SwarfCompensator *self = context->compensator;
  if (self->side == SWARF_SIDE_NONE) {
    const SwarfCode *change = swarf_commands_get (&context->commands, SWARF_GROUP_TOOL_CHANGE);
    /* A tool change leaves the contour behind in every dialect. */
    if (change != NULL && change->tenths == SWARF_M6) {
      context->position = find_tool (context);
      g_clear_pointer (&context->compensator, swarf_compensator_free);
    }
    return TRUE;
  }
  if (context->has_ended) {
    swarf_compensator_stop (context);
    if (context->job.is_mdi)
      swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                   _ ("Cutter compensation ends here: it does not last to the next typed command"));
    context->state_changed = TRUE;
    return TRUE;
  }
  guint n_ops = 0;
  swarf_context_get_held_ops (context, &n_ops);
  if (n_ops > self->n_last_ops + MAX_HELD_OPS)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("Cutter compensation cannot look past more than %u operations for the next move in its "
                          "plane: put G40 before them"),
                       MAX_HELD_OPS);
  return check_block (self, context, error);
}
