#include "core/path/swarf-knife-stage.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/path/swarf-slant.h"
#include "core/path/swarf-winding.h"
#include "core/profile/swarf-roles.h"

#define MAX_HELD_OPS 256
/* A move that goes less far across has no heading that can be trusted. */
#define VERTICAL_MM 1e-4
/* Round a tighter arc the knife would turn on the spot in all but name, so it is cut as a corner. */
#define LEAST_RADIUS_MM 0.1
#define CHORD_ERROR_MM 0.002
#define MAX_CHORDS 10000
#define NOISE 1e-6
#define DEG_PER_RAD (180.0 / G_PI)
#define Z(point) ((point).axis[SWARF_AXIS_Z])

struct _SwarfKnifeStage {
  SwarfSink sink;
  SwarfSink *next;
  const SwarfProfile *profile;

  /* From the work state. Heights are in machine coordinates. */
  SwarfKnife knife;
  guint axes;
  SwarfSlant slant;
  SwarfWinding winding;
  double zero_mm;

  SwarfPoint angles; /* Of `axes`. */
  gboolean knows_angles, has_new_angles, has_turned;
  double travel_mm; /* The height of the last rapid across, or INFINITY. */
  double cut_mm;    /* Where the last cut since then ended, or INFINITY. */
  gboolean plunged_blind;
  guint64 homing_block;

  GArray *plunge; /* SwarfOp: a way down, and whatever came after its first move. */
  GArray *bent;   /* SwarfOp: scratch. */
  SwarfPoint head;
  gboolean knows_head;
  SwarfPlace fault;
};

/* Giving out */

static gboolean give_bent (SwarfKnifeStage *self, const SwarfOp *op, GError **error) {
  SwarfPoint start = swarf_slant_to_head (&self->slant, op->move.from);
  if (self->knows_head && hypot (start.axis[0] - self->head.axis[0], start.axis[1] - self->head.axis[1]) > NOISE)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The Z offset has changed while the bent knife is in its groove. Raise it first"));
  if (self->slant.high_mm <= self->slant.low_mm)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("A bent knife needs its high position above its low one. Set them by Tanknife hi and lo"));
  g_array_set_size (self->bent, 0);
  if (!swarf_slant_add_move (&self->slant, op, self->bent, error))
    return FALSE;
  for (guint i = 0; i < self->bent->len; i++)
    if (!swarf_sink_push (self->next, &g_array_index (self->bent, SwarfOp, i), error))
      return FALSE;
  self->head = swarf_slant_to_head (&self->slant, op->move.to);
  self->knows_head = TRUE;
  return TRUE;
}

static gboolean give (SwarfKnifeStage *self, const SwarfOp *op, GError **error) {
  gboolean is_bent = op->kind == SWARF_OP_MOVE && self->slant.side != 0.0;
  if (is_bent ? give_bent (self, op, error) : swarf_sink_push (self->next, op, error))
    return TRUE;
  self->fault = op->place;
  return FALSE;
}

static void put_angles (const SwarfKnifeStage *self, const SwarfPoint *angles, SwarfPoint *point) {
  for (int axis = -1; (axis = g_bit_nth_lsf (self->axes, axis)) >= 0;)
    point->axis[axis] = angles->axis[axis];
}

static void face (SwarfKnifeStage *self, double angle_deg) {
  for (int axis = -1; (axis = g_bit_nth_lsf (self->axes, axis)) >= 0;)
    self->angles.axis[axis] = angle_deg;
}

static void keep_angles (const SwarfKnifeStage *self, SwarfMove *move) {
  put_angles (self, &self->angles, &move->from);
  put_angles (self, &self->angles, &move->to);
}

gboolean swarf_knife_stage_flush (SwarfKnifeStage *self, GError **error) {
  gboolean is_good = TRUE;
  for (guint i = 0; i < self->plunge->len && is_good; i++) {
    SwarfOp *op = &g_array_index (self->plunge, SwarfOp, i);
    if (op->kind == SWARF_OP_MOVE)
      keep_angles (self, &op->move);
    if (op->kind == SWARF_OP_MOVE && op->move.kind == SWARF_MOVE_FEED) {
      self->cut_mm = Z (op->move.to);
      self->plunged_blind = TRUE;
    }
    is_good = give (self, op, error);
  }
  g_array_set_size (self->plunge, 0);
  return is_good;
}

static gboolean hold (SwarfKnifeStage *self, const SwarfOp *op, GError **error) {
  SwarfOp copy;
  swarf_op_copy (&copy, op);
  g_array_append_val (self->plunge, copy);
  return self->plunge->len < MAX_HELD_OPS || swarf_knife_stage_flush (self, error);
}

/* Turning */

/* A lift that ends below the work's zero has hardly left the material, so it goes on above that, though no higher than
 * the program itself travels. A bent knife is told where the material ends. */
static double get_lifted_mm (const SwarfKnifeStage *self, double z_mm) {
  double lift_mm = swarf_knife_get_lift_mm (&self->knife, &self->profile->knife);
  double top_mm = self->profile->axes[SWARF_AXIS_Z].max;
  gboolean has_cut = isfinite (self->cut_mm);
  double lifted_mm = fmin (z_mm, has_cut ? self->cut_mm : self->zero_mm) + lift_mm;
  if (self->slant.side != 0.0)
    lifted_mm = fmax (lifted_mm, self->slant.high_mm);
  else if (lifted_mm <= self->zero_mm + NOISE)
    lifted_mm = fmax (lifted_mm, fmin (fmin (self->zero_mm + lift_mm, self->travel_mm), top_mm));
  return has_cut ? lifted_mm : fmin (lifted_mm, top_mm);
}

static gboolean is_in_cut (const SwarfKnifeStage *self, double z_mm) {
  return isfinite (self->cut_mm) && z_mm <= self->cut_mm + NOISE;
}

static gboolean is_clear (const SwarfKnifeStage *self, double z_mm) {
  return !is_in_cut (self, z_mm) && z_mm >= fmin (self->travel_mm, get_lifted_mm (self, z_mm)) - NOISE;
}

/* A move of the stage's own, from where `last` ended. A feed of 0 makes it a rapid. */
static gboolean go (SwarfKnifeStage *self, SwarfOp *last, double z_mm, double feed, GError **error) {
  SwarfMove *move = &last->move;
  *move = (SwarfMove){ feed > 0.0 ? SWARF_MOVE_FEED : SWARF_MOVE_RAPID,
                       move->to,
                       move->to,
                       .feed = feed,
                       .corner = SWARF_CORNER_EXACT_PATH,
                       .ignores_override = move->ignores_override,
                       .measure = move->measure };
  Z (move->to) = z_mm;
  put_angles (self, &self->angles, &move->to);
  return give (self, last, error);
}

static double measure_turn_deg (const SwarfKnifeStage *self, double to_deg) {
  double turn_deg = 0.0;
  for (int axis = -1; (axis = g_bit_nth_lsf (self->axes, axis)) >= 0;)
    turn_deg = fmax (turn_deg, fabs (to_deg - self->angles.axis[axis]));
  return turn_deg;
}

static gboolean warn_of_blind_plunge (SwarfKnifeStage *self, const SwarfOp *at, GError **error) {
  g_autofree char *text =
      g_strdup (_ ("The knife went in facing another way, as the program waited between the plunge and this cut"));
  return give (self,
               &(SwarfOp){ SWARF_OP_MESSAGE, at->place, at->block, text, .visit = at->visit,
                           .severity = SWARF_SEVERITY_WARNING },
               error);
}

/* Before `next`. In the material it is a feed, as a rapid would show the way back into a job a safe height. */
static gboolean turn (SwarfKnifeStage *self, const SwarfOp *next, double to_deg, double plunge_mm_s, GError **error) {
  SwarfOp op = *next;
  double z_mm = Z (next->move.from);
  op.move.to = next->move.from;
  gboolean is_free = is_clear (self, z_mm);
  if (is_free || measure_turn_deg (self, to_deg) <= self->profile->knife.lift_deg + NOISE) {
    face (self, to_deg);
    return go (self, &op, z_mm, is_free ? 0.0 : self->profile->axes[g_bit_nth_msf (self->axes, -1)].max_velocity,
               error);
  }
  double lifted_mm = get_lifted_mm (self, z_mm);
  if ((self->plunged_blind && !warn_of_blind_plunge (self, next, error)) || !go (self, &op, lifted_mm, 0.0, error))
    return FALSE;
  face (self, to_deg);
  return go (self, &op, lifted_mm, 0.0, error) && go (self, &op, z_mm, plunge_mm_s, error);
}

/* Cutting */

static double get_heading_deg (const SwarfMove *move) {
  if (swarf_move_is_arc (move))
    return DEG_PER_RAD * atan2 (move->arc.v[1], move->arc.v[0]);
  return DEG_PER_RAD * atan2 (move->to.axis[1] - move->from.axis[1], move->to.axis[0] - move->from.axis[0]);
}

static double get_sweep_deg (const SwarfMove *move) {
  const SwarfArc *arc = &move->arc;
  return copysign (DEG_PER_RAD * arc->sweep_rad, arc->u[0] * arc->v[1] - arc->u[1] * arc->v[0]);
}

/* Beside the path, a bent blade goes round an arc only if its edge is true to it. */
static gboolean may_blend (const SwarfKnifeStage *self, const SwarfMove *move, double turn_deg) {
  const SwarfKnifeSettings *settings = &self->profile->knife;
  if (self->plunge->len > 0 ||
      (swarf_move_is_arc (move) && self->slant.side != 0.0 &&
       fmax (fabs (Z (move->from) - self->slant.low_mm), fabs (Z (move->to) - self->slant.low_mm)) > NOISE))
    return FALSE;
  return turn_deg <= SWARF_TANGENT_DEG || (turn_deg <= fmin (settings->blend_deg, settings->lift_deg) + NOISE &&
                                           swarf_move_get_length_mm (move) <= settings->blend_mm + NOISE);
}

/* As much of a move as the knife can turn along with. `rest` is left with what remains, if `*share` is below 1. */
static gboolean cut_part (SwarfKnifeStage *self, SwarfOp *rest, double *share, GError **error) {
  SwarfOp part = *rest;
  keep_angles (self, &part.move);
  const SwarfOp *first = self->plunge->len > 0 ? &g_array_index (self->plunge, SwarfOp, 0) : &part;
  /* Its first cut starts unwound, so that a job turns the same way wherever the knife was left. */
  gboolean unwinds = !self->has_turned && is_clear (self, Z (first->move.from));
  double now_deg = unwinds ? self->winding.rest_deg : self->angles.axis[g_bit_nth_msf (self->axes, -1)];
  double sweep_deg = get_sweep_deg (&part.move);
  double start_deg = swarf_winding_choose (&self->winding, now_deg, get_heading_deg (&part.move), sweep_deg);
  double turn_deg = measure_turn_deg (self, start_deg);
  double plunge_mm_s = part.move.kind == SWARF_MOVE_FEED ? part.move.feed : self->profile->job.approach_mm_s;
  if (turn_deg > NOISE && !may_blend (self, &part.move, turn_deg) && !turn (self, first, start_deg, plunge_mm_s, error))
    return FALSE;
  if (!swarf_knife_stage_flush (self, error))
    return FALSE;

  *share = swarf_winding_get_share (&self->winding, start_deg, sweep_deg);
  if (*share < 1.0) {
    part.move = swarf_move_get_joined_part (&rest->move, 0.0, *share);
    rest->move = swarf_move_get_part (&rest->move, *share, 1.0);
  }
  put_angles (self, &self->angles, &part.move.from);
  face (self, start_deg + *share * sweep_deg);
  put_angles (self, &self->angles, &part.move.to);
  self->cut_mm = Z (part.move.to);
  if (self->cut_mm > self->travel_mm + NOISE)
    self->travel_mm = INFINITY;
  self->has_turned = TRUE;
  self->plunged_blind = FALSE;
  return give (self, &part, error);
}

static gboolean cut (SwarfKnifeStage *self, const SwarfOp *op, GError **error) {
  SwarfOp rest = *op;
  for (double share = 0.0; share < 1.0;)
    if (!cut_part (self, &rest, &share, error))
      return FALSE;
  return TRUE;
}

/* One that is still down in the cut would break the blade if it were not steered. */
static gboolean take_rapid_across (SwarfKnifeStage *self, const SwarfOp *op, GError **error) {
  const SwarfMove *move = &op->move;
  double from_mm = Z (move->from), to_mm = Z (move->to);
  if (!swarf_knife_stage_flush (self, error))
    return FALSE;
  self->plunged_blind = FALSE;
  if (is_in_cut (self, fmax (from_mm, to_mm)) && from_mm < self->travel_mm - NOISE && !move->serves_tool)
    return cut (self, op, error);
  self->travel_mm = fmax (from_mm, to_mm);
  self->cut_mm = INFINITY;
  return to_mm < from_mm ? hold (self, op, error) : give (self, op, error);
}

static gboolean take_line (SwarfKnifeStage *self, SwarfOp *op, GError **error) {
  SwarfMove *move = &op->move;
  keep_angles (self, move);
  if (hypot (move->to.axis[0] - move->from.axis[0], move->to.axis[1] - move->from.axis[1]) >= VERTICAL_MM)
    return move->kind == SWARF_MOVE_FEED && !move->serves_tool ? cut (self, op, error)
                                                               : take_rapid_across (self, op, error);
  if (swarf_point_equal (&move->from, &move->to))
    return TRUE;
  if (Z (move->to) < Z (move->from) || (Z (move->to) == Z (move->from) && self->plunge->len > 0))
    return hold (self, op, error);
  if (!swarf_knife_stage_flush (self, error))
    return FALSE;
  self->plunged_blind = FALSE;
  return give (self, op, error);
}

/* Seen from above, the heading of an arc in another plane does not change evenly, so it goes as chords. */
static gboolean take_arc (SwarfKnifeStage *self, const SwarfOp *op, GError **error) {
  const SwarfArc *arc = &op->move.arc;
  gboolean is_level = fabs (arc->u[SWARF_AXIS_Z]) < 1e-9 && fabs (arc->v[SWARF_AXIS_Z]) < 1e-9;
  gboolean is_corner = fmax (arc->start_radius_mm, arc->end_radius_mm) < LEAST_RADIUS_MM;
  guint n_chords = is_level ? 1 : swarf_move_count_chords (&op->move, CHORD_ERROR_MM);
  if (arc->sweep_rad > 2.0 * G_PI * SWARF_MAX_KNIFE_TURNS || n_chords > MAX_CHORDS)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The arc has too many turns for the knife. Split it"));
  if (is_level && !is_corner)
    return cut (self, op, error);
  for (guint i = 0; i < n_chords; i++) {
    SwarfOp chord = *op;
    chord.move = swarf_move_get_joined_part (&op->move, (double)i / n_chords, (double)(i + 1) / n_chords);
    chord.move.arc = (SwarfArc){ 0 };
    if (!take_line (self, &chord, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean check_move (const SwarfKnifeStage *self, const SwarfMove *move, GError **error) {
  gboolean probes = move->seek != SWARF_SEEK_NOTHING;
  if (move->pitch_mm > 0.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("A knife cannot cut a thread. Put Tanknife off first"));
  if (((probes || move->serves_tool || move->is_to_machine_place) && swarf_slant_holds (&self->slant, &move->to)) ||
      (probes && swarf_slant_holds (&self->slant, &move->from)))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("Below its high position the bent knife moves aside, so it cannot probe there or go to a "
                          "machine position. Put Tanknife off first"));
  return TRUE;
}

/* Whoever answers may have turned the knife. */
static gboolean give_question (SwarfKnifeStage *self, const SwarfOp *op, GError **error) {
  gboolean is_good = swarf_knife_stage_flush (self, error) && give (self, op, error);
  self->knows_angles = self->knows_head = FALSE;
  return is_good;
}

static gboolean take_move (SwarfKnifeStage *self, const SwarfOp *op, GError **error) {
  SwarfOp steered = *op;
  if (op->block == self->homing_block) {
    self->has_new_angles = FALSE;
    return give_question (self, op, error);
  }
  if (!self->knows_angles)
    self->angles = op->move.from;
  self->knows_angles = self->has_new_angles = TRUE;
  if (!check_move (self, &op->move, error))
    return FALSE;
  if (op->move.seek != SWARF_SEEK_NOTHING) {
    keep_angles (self, &steered.move);
    return give_question (self, &steered, error);
  }
  return swarf_move_is_arc (&op->move) ? take_arc (self, op, error) : take_line (self, &steered, error);
}

/* The work state */

static double get_zero_mm (const SwarfWorkState *work) {
  return Z (swarf_work_state_to_machine (work, &(SwarfPoint){ 0 }));
}

static void set_up (SwarfKnifeStage *self, const SwarfWorkState *work) {
  const SwarfKnife *knife = &work->knife;
  if (!swarf_knife_equal (knife, &self->knife))
    self->knows_angles = self->knows_head = FALSE;
  if (!knife->is_on || !self->knife.is_on) {
    self->travel_mm = self->cut_mm = INFINITY;
    self->has_turned = self->plunged_blind = FALSE;
  }
  /* Another tool, or other work, has another safe height. */
  if (get_zero_mm (work) != self->zero_mm)
    self->travel_mm = INFINITY;
  self->knife = *knife;
  self->axes = swarf_knife_choose_axes (knife, swarf_roles_get_axes (self->profile, SWARF_ROLE_KNIFE));
  self->slant = swarf_slant_from_work (self->profile, work);
  self->winding =
      swarf_winding_init (self->profile, self->axes, swarf_knife_get_rewind_turns (knife, &self->profile->knife));
  self->zero_mm = get_zero_mm (work);
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfKnifeStage *self = (SwarfKnifeStage *)sink;
  if (op->kind == SWARF_OP_STATE &&
      (!swarf_knife_equal (&op->work->knife, &self->knife) || get_zero_mm (op->work) != self->zero_mm)) {
    if (!swarf_knife_stage_flush (self, error))
      return FALSE;
    set_up (self, op->work);
  }
  if (!self->knife.is_on)
    return swarf_sink_push (self->next, op, error);
  if (op->kind == SWARF_OP_MOVE)
    return take_move (self, op, error);
  if (op->kind == SWARF_OP_HOME)
    self->homing_block = op->block;
  if (op->kind == SWARF_OP_HOME || swarf_op_is_question (op))
    return give_question (self, op, error);
  return self->plunge->len > 0 ? hold (self, op, error) : give (self, op, error);
}

SwarfKnifeStage *swarf_knife_stage_new (const SwarfProfile *profile, const SwarfWorkState *work, SwarfSink *next) {
  if (swarf_roles_find_axis (profile, SWARF_ROLE_KNIFE) < 0)
    return NULL;
  SwarfKnifeStage *self = g_new (SwarfKnifeStage, 1);
  *self = (SwarfKnifeStage){
    { push }, next, profile, .homing_block = G_MAXUINT64, .plunge = swarf_ops_new (), .bent = swarf_ops_new ()
  };
  set_up (self, work);
  return self;
}

void swarf_knife_stage_free (SwarfKnifeStage *self) {
  g_array_unref (self->plunge);
  g_array_unref (self->bent);
  g_free (self);
}

SwarfSink *swarf_knife_stage_get_sink (SwarfKnifeStage *self) {
  return &self->sink;
}

void swarf_knife_stage_tell_angles (SwarfKnifeStage *self, SwarfPoint *position) {
  if (self->has_new_angles)
    put_angles (self, &self->angles, position);
  self->has_new_angles = FALSE;
}

void swarf_knife_stage_tell_fault (const SwarfKnifeStage *self, SwarfPlace *place) {
  if (self->fault.file != NULL)
    *place = self->fault;
}
