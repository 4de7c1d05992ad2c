#include "core/path/swarf-drape-stage.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/profile/swarf-display.h"

/* How far a chord may leave its arc, and a piece the surface. */
#define ERROR_MM 0.001
/* A line of the grid that is nearer than this to the end of a piece starts no new one. */
#define LEAST_PIECE_MM 0.001
#define CENTRE_SLACK_MM 0.05
/* All the pieces of a move are made in one step, which must end. */
#define MAX_PIECES 200000

typedef struct {
  SwarfDrapeStage *stage;
  const SwarfOp *op;
  SwarfPoint flat, machine; /* The end of the last piece. */
  double top_mm;
  guint n_pieces;
} Walk;

gboolean swarf_drape_check_centre (const SwarfDrape *drape, const SwarfProfile *profile, const SwarfPoint *machine,
                                   GError **error) {
  double off_mm = fabs (machine->axis[SWARF_AXIS_Y] - drape->wrapping.centre_y_mm);
  return !drape->wrapping.is_on || off_mm <= CENTRE_SLACK_MM ||
         swarf_fail (error, SWARF_ERROR_PROGRAM,
                     _ ("Y is wrapped round A, but the tool is %s beside the centre line. “Wrap align” takes it there"),
                     swarf_display_quote (profile, SWARF_AXIS_Y, off_mm, 3, SWARF_QUOTE_UNIT).text);
}

/* The piece takes the time that it would take on the flat, whichever axes now make it. */
static void keep_time (SwarfMove *piece, const SwarfPoint *flat_from, const SwarfPoint *flat_to) {
  double flat_length =
      swarf_move_get_feed_length (&(SwarfMove){ .from = *flat_from, *flat_to, .measure = piece->measure });
  double length = swarf_move_get_feed_length (piece);
  if (flat_length > 0.0 && length > 0.0)
    piece->feed *= length / flat_length;
  piece->is_timed = TRUE;
}

static gboolean warn_off_map (Walk *walk, const SwarfPoint *flat, GError **error) {
  SwarfDrapeStage *self = walk->stage;
  const SwarfOp *op = walk->op;
  double at_mm[2];
  if (self->has_left_map || self->drape.laid.map == NULL || op->move.kind == SWARF_MOVE_RAPID ||
      op->move.seek != SWARF_SEEK_NOTHING || op->move.is_to_machine_place)
    return TRUE;
  swarf_laid_map_project (&self->drape.laid, flat, at_mm);
  self->has_left_map = !swarf_height_map_covers (self->drape.laid.map, at_mm);
  if (!self->has_left_map)
    return TRUE;
  SwarfOp warning = {
    SWARF_OP_MESSAGE,   op->place,
    op->block,          _ ("The cut goes outside the height map, where it keeps the height of the nearest edge"),
    .visit = op->visit, .severity = SWARF_SEVERITY_WARNING
  };
  return swarf_sink_push (self->next, &warning, error);
}

static gboolean push_piece (Walk *walk, const SwarfPoint *flat, gboolean is_last, GError **error) {
  SwarfDrapeStage *self = walk->stage;
  const SwarfMove *whole = &walk->op->move;
  SwarfOp op = *walk->op;
  SwarfMove *piece = &op.move;
  if (++walk->n_pieces > MAX_PIECES)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The move needs over %d pieces to follow the surface. Write it as several"), MAX_PIECES);
  piece->arc = (SwarfArc){ 0 };
  piece->from = walk->machine;
  piece->to = swarf_drape_to_machine (&self->drape, flat);
  piece->to.axis[SWARF_AXIS_Z] = fmin (piece->to.axis[SWARF_AXIS_Z], walk->top_mm);
  swarf_drape_snap (&piece->to, &piece->from);
  if (!whole->is_to_machine_place && (whole->is_timed || self->drape.wrapping.is_on))
    keep_time (piece, &walk->flat, flat);
  /* The joints are not the program's corners, so they must not stop the tool. */
  if (!is_last && whole->corner != SWARF_CORNER_BLEND) {
    piece->corner = SWARF_CORNER_BLEND;
    piece->tolerance_mm = ERROR_MM;
  }
  /* The feed stage will not know that it was an arc. */
  if (swarf_move_is_arc (whole) && !whole->is_timed && whole->arc.start_radius_mm >= self->profile->large_arc_radius_mm)
    piece->feed_factor = self->profile->arc_feed_factor;
  walk->flat = *flat;
  walk->machine = self->position = piece->to;
  if (swarf_point_equal (&piece->from, &piece->to) && piece->seek == SWARF_SEEK_NOTHING)
    return TRUE;
  return warn_off_map (walk, flat, error) && swarf_sink_push (self->next, &op, error);
}

/* The share at which a straight line next meets a line of the grid after `share`, or 1. */
static double find_crossing (const SwarfHeightMap *map, const double from_mm[2], const double to_mm[2], double share) {
  double least = LEAST_PIECE_MM / hypot (to_mm[0] - from_mm[0], to_mm[1] - from_mm[1]), next = 1.0;
  for (int axis = 0; axis < 2; axis++) {
    double way_mm = to_mm[axis] - from_mm[axis];
    if (fabs (way_mm) < LEAST_PIECE_MM)
      continue;
    guint n_below = swarf_height_map_count_lines_to (map, axis, from_mm[axis] + (share + least) * way_mm);
    if (way_mm > 0.0 ? n_below < map->n_lines[axis] : n_below > 0)
      next = fmin (next, (map->lines_mm[axis][n_below - (way_mm < 0.0)] - from_mm[axis]) / way_mm);
  }
  return next > 1.0 - least ? 1.0 : next;
}

static double get_rise_mm (const Walk *walk, const SwarfMove *line, double share) {
  SwarfPoint flat = swarf_move_get_point (line, share);
  return swarf_drape_get_rise_mm (&walk->stage->drape, &flat);
}

/* Inside one cell the height along a line is a parabola. n equal chords leave it by its sag in the middle over n². */
static gboolean push_line (Walk *walk, const SwarfPoint *to, gboolean is_last, GError **error) {
  const SwarfLaidMap *laid = &walk->stage->drape.laid;
  if (laid->map == NULL)
    return push_piece (walk, to, is_last, error);
  SwarfMove line = { .from = walk->flat, .to = *to };
  double from_mm[2], to_mm[2], start = 0.0;
  swarf_laid_map_project (laid, &line.from, from_mm);
  swarf_laid_map_project (laid, &line.to, to_mm);
  while (start < 1.0) {
    double end = find_crossing (laid->map, from_mm, to_mm, start);
    double sag_mm = get_rise_mm (walk, &line, (start + end) / 2.0) -
                    (get_rise_mm (walk, &line, start) + get_rise_mm (walk, &line, end)) / 2.0;
    guint n_parts = (guint)fmax (ceil (sqrt (fabs (sag_mm) / ERROR_MM)), 1.0);
    for (guint i = 1; i <= n_parts; i++) {
      double share = i == n_parts ? end : start + (end - start) * i / n_parts;
      SwarfPoint flat = swarf_move_get_point (&line, share);
      if (!push_piece (walk, &flat, is_last && share == 1.0, error))
        return FALSE;
    }
    start = end;
  }
  return TRUE;
}

static gboolean check_move (const Walk *walk, GError **error) {
  const SwarfDrapeStage *self = walk->stage;
  const SwarfMove *move = &walk->op->move;
  gboolean moves_y = swarf_move_is_arc (move) || move->from.axis[SWARF_AXIS_Y] != move->to.axis[SWARF_AXIS_Y];
  if (move->pitch_mm > 0.0 && (moves_y || move->from.axis[SWARF_AXIS_X] != move->to.axis[SWARF_AXIS_X]))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("A thread along X or Y would lose its pitch under a height map or a wrap. Switch that off"));
  gboolean cuts = move->kind == SWARF_MOVE_FEED && move->seek == SWARF_SEEK_NOTHING;
  return !(moves_y || cuts) || swarf_drape_check_centre (&self->drape, self->profile, &walk->machine, error);
}

static gboolean push_move (SwarfDrapeStage *self, const SwarfOp *op, GError **error) {
  const SwarfMove *move = &op->move;
  Walk walk = { self, op, move->from, swarf_drape_to_machine (&self->drape, &move->from), INFINITY };
  swarf_drape_snap (&walk.machine, &self->position);
  if (!move->is_to_machine_place && !check_move (&walk, error))
    return FALSE;
  if (move->is_to_machine_place || move->seek != SWARF_SEEK_NOTHING)
    return push_piece (&walk, &move->to, TRUE, error);
  /* A rapid along the top of the travel cannot rise over a hump, and need not. */
  if (move->kind == SWARF_MOVE_RAPID)
    walk.top_mm = fmax (fmax (self->profile->axes[SWARF_AXIS_Z].max, walk.machine.axis[SWARF_AXIS_Z]),
                        swarf_drape_to_machine (&self->drape, &move->to).axis[SWARF_AXIS_Z]);
  guint n_chords = swarf_move_count_chords (move, ERROR_MM);
  for (guint i = 1; i <= n_chords; i++) {
    SwarfPoint flat = swarf_move_get_point (move, (double)i / n_chords);
    if (!push_line (&walk, &flat, i == n_chords, error))
      return FALSE;
  }
  return TRUE;
}

static void follow_work (SwarfDrapeStage *self, const SwarfWorkState *work) {
  SwarfDrape drape = swarf_work_state_get_drape (work);
  swarf_drape_set (&self->drape, &drape);
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfDrapeStage *self = (SwarfDrapeStage *)sink;
  if (op->kind == SWARF_OP_STATE)
    follow_work (self, op->work);
  if (op->kind == SWARF_OP_MOVE && swarf_drape_is_on (&self->drape))
    return push_move (self, op, error);
  return swarf_sink_push (self->next, op, error);
}

void swarf_drape_stage_init (SwarfDrapeStage *self, const SwarfProfile *profile, const SwarfWorkState *work,
                             SwarfSink *next) {
  *self = (SwarfDrapeStage){ { push }, next, profile, .position = { { NAN, NAN, NAN, NAN, NAN, NAN } } };
  follow_work (self, work);
}

void swarf_drape_stage_clear (SwarfDrapeStage *self) {
  swarf_drape_set (&self->drape, &(SwarfDrape){ 0 });
}
