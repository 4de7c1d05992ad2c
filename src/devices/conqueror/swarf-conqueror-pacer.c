#include "devices/conqueror/swarf-conqueror-pacer.h"

#include <math.h>

#include "core/profile/swarf-motors.h"
#include "devices/card/swarf-merger.h"
#include "devices/conqueror/swarf-conqueror-variant.h"

#define WINDOW_MOVES 64
/* No piece is quicker than this, even where the cable would allow it, as the host may be a little late. */
#define LEAST_PIECE_S 0.015
/* The longest that merging may delay the report of a finished move. */
#define MAX_MERGED_S 0.2
/* A motor that meets a jump dv in velocity with its acceleration a falls dv² / 2a behind. This much is less than one
 * full step on a screw of 5 mm pitch, and a stepper slips at two. */
#define MAX_LAG_MM 0.02
/* Shares of the largest jump. Planning gives half to turning and half to changing speed; aiming leaves some for
 * the rounding of a piece's end to whole steps. */
#define PLANNED_SHARE 0.5
#define AIMED_SHARE 0.9
/* A speed that is further off than this many jumps is reached sooner by stopping and using the card's ramps. */
#define MAX_JUMPS 5.0

typedef struct {
  double steps_per_mm; /* 0 for a motor that the machine lacks. */
  double max_speed_mm_s, acceleration_mm_s2, max_jump_mm_s;
} Motor;

/* A straight line, and the limits along it. */
typedef struct {
  double direction[SWARF_N_MOTORS];
  double length_mm;
  gint64 n_steps; /* Of the motor that takes the most. */
  double acceleration_mm_s2, max_jump_mm_s;
  double max_speed_mm_s; /* At which it may be sent as one piece. */
} Line;

typedef struct {
  SwarfCardMove move;
  SwarfSteps from;
  Line line;
} Move;

typedef struct {
  double min_mm_s, max_mm_s;
} SpeedRange;

struct _SwarfConquerorPacer {
  Motor motors[SWARF_N_MOTORS];
  double min_piece_s; /* Seeing the buffer free and sending a line take this long. */
  double piece_s;     /* Long moves are cut into pieces that last this long, unless braking needs more. */
  double pause_s;
  double feed_factor, rapid_factor;
  GArray *moves;
  SwarfMerger merger; /* Of the last move. */
  SwarfSteps pushed_end, cut_end;
  gint64 n_steps_cut; /* Of the first move. */

  /* The run so far. */
  gboolean run_has_ended;
  double velocity_mm_s[SWARF_N_MOTORS]; /* Of its last piece. */
  double heading[SWARF_N_MOTORS];       /* Signed as each motor has turned, or 0 if it has not. */
};

SwarfConquerorPacer *swarf_conqueror_pacer_new (const SwarfProfile *profile, const SwarfCardModel *model) {
  g_autoptr (SwarfProfile) plain = swarf_motors_dup_card_profile (profile);
  g_autoptr (SwarfProfile) motors = swarf_card_model_fit_profile (model, plain);
  SwarfConquerorPace pace = swarf_conqueror_variant_get_pace (profile);
  SwarfConquerorPacer *self = g_new0 (SwarfConquerorPacer, 1);
  self->min_piece_s = fmax (LEAST_PIECE_S, 2.0 * pace.poll_s + pace.line_s);
  self->piece_s = 2.0 * self->min_piece_s;
  self->pause_s = pace.poll_s / 2.0 + pace.reply_s + pace.line_s;
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    const SwarfAxisProfile *axis = &motors->axes[i];
    double acceleration = axis->max_acceleration;
    /* The second bound keeps jump after jump within the acceleration on average. */
    double max_jump = fmin (sqrt (2.0 * acceleration * MAX_LAG_MM), acceleration * self->min_piece_s);
    if (axis->enabled)
      self->motors[i] = (Motor){ axis->steps_per_unit, axis->max_velocity, acceleration, max_jump };
  }
  swarf_merger_init (&self->merger, motors);
  self->feed_factor = self->rapid_factor = 1.0;
  self->moves = g_array_sized_new (FALSE, FALSE, sizeof (Move), WINDOW_MOVES);
  self->run_has_ended = TRUE;
  return self;
}

void swarf_conqueror_pacer_free (SwarfConquerorPacer *self) {
  g_array_unref (self->moves);
  g_free (self);
}

void swarf_conqueror_pacer_restart (SwarfConquerorPacer *self, const SwarfSteps *position) {
  g_array_set_size (self->moves, 0);
  self->pushed_end = self->cut_end = *position;
  self->n_steps_cut = 0;
  self->run_has_ended = TRUE;
}

guint swarf_conqueror_pacer_get_room (const SwarfConquerorPacer *self) {
  return WINDOW_MOVES - self->moves->len;
}

gboolean swarf_conqueror_pacer_is_empty (const SwarfConquerorPacer *self) {
  return self->moves->len == 0;
}

void swarf_conqueror_pacer_set_overrides (SwarfConquerorPacer *self, double feed_factor, double rapid_factor) {
  self->feed_factor = feed_factor;
  self->rapid_factor = rapid_factor;
}

static Line measure_line (const SwarfConquerorPacer *self, const SwarfSteps *from, const SwarfSteps *to) {
  Line line = { .acceleration_mm_s2 = INFINITY, .max_jump_mm_s = INFINITY, .max_speed_mm_s = INFINITY };
  double distance_mm[SWARF_N_MOTORS], squared_mm2 = 0.0;
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    gint64 n_steps = to->motor[i] - from->motor[i];
    distance_mm[i] = n_steps != 0 ? (double)n_steps / self->motors[i].steps_per_mm : 0.0;
    line.n_steps = MAX (line.n_steps, ABS (n_steps));
    squared_mm2 += distance_mm[i] * distance_mm[i];
  }
  line.length_mm = sqrt (squared_mm2);
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    if (distance_mm[i] == 0.0)
      continue;
    line.direction[i] = distance_mm[i] / line.length_mm;
    double share = fabs (line.direction[i]);
    line.acceleration_mm_s2 = fmin (line.acceleration_mm_s2, self->motors[i].acceleration_mm_s2 / share);
    line.max_jump_mm_s = fmin (line.max_jump_mm_s, self->motors[i].max_jump_mm_s / share);
    line.max_speed_mm_s = fmin (line.max_speed_mm_s, self->motors[i].max_speed_mm_s / share);
  }
  double brakable_mm_s = sqrt (2.0 * line.acceleration_mm_s2 * line.length_mm);
  line.max_speed_mm_s = fmin (line.max_speed_mm_s, fmin (brakable_mm_s, line.length_mm / self->min_piece_s));
  return line;
}

/* A move is short if it is less than one piece at its speed, with some room for an override. */
static gboolean merge_into_last (SwarfConquerorPacer *self, const Move *entry) {
  if (self->moves->len == 0 || (self->moves->len == 1 && self->n_steps_cut > 0))
    return FALSE;
  double ramp_s = entry->line.length_mm / entry->move.time_s / entry->line.acceleration_mm_s2;
  if (!swarf_merger_extend (&self->merger, &entry->move, CLAMP (ramp_s, self->piece_s, MAX_MERGED_S)))
    return FALSE;
  Move *last = &g_array_index (self->moves, Move, self->moves->len - 1);
  last->move = self->merger.move;
  last->line = measure_line (self, &last->from, &last->move.steps);
  return TRUE;
}

gboolean swarf_conqueror_pacer_push (SwarfConquerorPacer *self, const SwarfCardMove *move) {
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    if (self->motors[i].steps_per_mm == 0.0 && move->steps.motor[i] != self->pushed_end.motor[i])
      return FALSE;
  }
  Move entry = { *move, self->pushed_end, measure_line (self, &self->pushed_end, &move->steps) };
  if (entry.line.n_steps == 0 || !isfinite (move->time_s) || move->time_s <= 0.0)
    return FALSE;
  if (move->turns > 0.0) {
    swarf_conqueror_pacer_end_run (self);
    entry.move.stops = TRUE;
  }
  if (!merge_into_last (self, &entry)) {
    swarf_merger_begin (&self->merger, &entry.from, &entry.move);
    g_array_append_val (self->moves, entry);
  }
  self->pushed_end = move->steps;
  return TRUE;
}

void swarf_conqueror_pacer_end_run (SwarfConquerorPacer *self) {
  if (self->moves->len == 0)
    self->run_has_ended = TRUE;
  else
    g_array_index (self->moves, Move, self->moves->len - 1).move.stops = self->merger.move.stops = TRUE;
}

double swarf_conqueror_pacer_get_pause_s (const SwarfConquerorPacer *self) {
  return self->pause_s;
}

static double get_full_speed_mm_s (const SwarfConquerorPacer *self, const Move *entry) {
  const SwarfCardMove *move = &entry->move;
  double factor = move->kind == SWARF_MOVE_RAPID ? self->rapid_factor : self->feed_factor;
  double time_s = fmax (move->ignores_override ? move->time_s : move->time_s / factor, move->min_time_s);
  return fmin (entry->line.length_mm / time_s, entry->line.max_speed_mm_s);
}

static gboolean reverses (const double before[SWARF_N_MOTORS], const double after[SWARF_N_MOTORS]) {
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    if (before[i] * after[i] < 0.0)
      return TRUE;
  return FALSE;
}

/* Turning at a steady v changes an axis's velocity by v times the change in its share of the direction. */
static double get_turning_speed_mm_s (const SwarfConquerorPacer *self, const Line *before, const Line *after) {
  double speed_mm_s = INFINITY;
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    double change = fabs (after->direction[i] - before->direction[i]);
    if (change > 0.0)
      speed_mm_s = fmin (speed_mm_s, PLANNED_SHARE * self->motors[i].max_jump_mm_s / change);
  }
  return speed_mm_s;
}

/* The moves up to the first stop that is certain. Those after it have no bearing on the first. */
static guint count_joinable (const SwarfConquerorPacer *self) {
  const Move *moves = &g_array_index (self->moves, Move, 0);
  guint n_moves = 1;
  while (n_moves < self->moves->len && !moves[n_moves - 1].move.stops &&
         !reverses (moves[n_moves - 1].line.direction, moves[n_moves].line.direction))
    n_moves++;
  return n_moves;
}

/* Works back from the last of those. Each either goes slowly enough to join the next, or goes at full speed and
 * stops, whichever is quicker: so the chords of a curve are joined, and a long line stops before a corner. */
static double plan_first_speed_mm_s (const SwarfConquerorPacer *self) {
  const Move *next = NULL;
  double speed_mm_s = 0.0;
  for (guint i = count_joinable (self); i-- > 0;) {
    const Move *entry = &g_array_index (self->moves, Move, i);
    const Line *line = &entry->line;
    double next_speed_mm_s = speed_mm_s;
    speed_mm_s = get_full_speed_mm_s (self, entry);
    if (next != NULL) {
      double joining_mm_s = fmin (get_turning_speed_mm_s (self, line, &next->line),
                                  next_speed_mm_s + PLANNED_SHARE * line->max_jump_mm_s);
      /* Ramping down and up again takes v / a longer than keeping the speed v. */
      double stopping_s = line->length_mm / speed_mm_s + speed_mm_s / line->acceleration_mm_s2 + self->pause_s;
      if (line->length_mm / joining_mm_s <= stopping_s)
        speed_mm_s = fmin (speed_mm_s, joining_mm_s);
    }
    next = entry;
  }
  return speed_mm_s;
}

/* The speeds along `line` at which no axis's velocity differs from the run's by more than that share of its largest
 * jump. There are none if the range is upside down. */
static SpeedRange get_joining_range (const SwarfConquerorPacer *self, const Line *line, double share) {
  const SpeedRange none = { INFINITY, 0.0 };
  SpeedRange range = { 0.0, line->max_speed_mm_s };
  if (reverses (self->heading, line->direction))
    return none;
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    double jump_mm_s = share * self->motors[i].max_jump_mm_s;
    double before_mm_s = fabs (self->velocity_mm_s[i]);
    if (line->direction[i] != 0.0) {
      range.min_mm_s = fmax (range.min_mm_s, (before_mm_s - jump_mm_s) / fabs (line->direction[i]));
      range.max_mm_s = fmin (range.max_mm_s, (before_mm_s + jump_mm_s) / fabs (line->direction[i]));
    } else if (before_mm_s > jump_mm_s) {
      return none;
    }
  }
  return range;
}

/* Brings a speed as near to what is planned as joining the run allows, or says that stopping is better. Only a move
 * that is already under way may stay too fast for some pieces, as after the override was turned down. */
static gboolean aim_to_join (const SwarfConquerorPacer *self, const Line *line, double *speed_mm_s) {
  SpeedRange range = get_joining_range (self, line, AIMED_SHARE);
  double planned_mm_s = *speed_mm_s;
  if (range.min_mm_s > range.max_mm_s || (range.min_mm_s > planned_mm_s && self->n_steps_cut == 0))
    return FALSE;
  *speed_mm_s = CLAMP (planned_mm_s, range.min_mm_s, range.max_mm_s);
  return fabs (*speed_mm_s - planned_mm_s) <= MAX_JUMPS * line->max_jump_mm_s;
}

/* Shares out the rest of the first move evenly, so that no short stub is left for its end. */
static gint64 count_piece_steps (const SwarfConquerorPacer *self, const Line *line, double speed_mm_s) {
  double least_mm = speed_mm_s * fmax (self->piece_s, speed_mm_s / (2.0 * line->acceleration_mm_s2));
  gint64 n_least = MAX (1, (gint64)ceil (least_mm / line->length_mm * (double)line->n_steps));
  gint64 n_left = line->n_steps - self->n_steps_cut;
  return n_left / MAX (1, n_left / n_least);
}

static SwarfSteps get_point_on_move (const Move *entry, gint64 n_steps) {
  SwarfSteps point = entry->from;
  double share = (double)n_steps / (double)entry->line.n_steps;
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    point.motor[i] += llround (share * (double)(entry->move.steps.motor[i] - entry->from.motor[i]));
  return point;
}

static void add_to_run (SwarfConquerorPacer *self, const SwarfPiece *piece, const Line *line) {
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    self->velocity_mm_s[i] = piece->speed_mm_s * line->direction[i];
    if (piece->starts_run || line->direction[i] != 0.0)
      self->heading[i] = line->direction[i];
  }
  self->cut_end = piece->to;
}

gboolean swarf_conqueror_pacer_pop (SwarfConquerorPacer *self, gboolean card_is_idle, SwarfPiece *piece) {
  if (self->moves->len == 0 || (self->run_has_ended && !card_is_idle))
    return FALSE;
  const Move *entry = &g_array_index (self->moves, Move, 0);
  double speed_mm_s = plan_first_speed_mm_s (self);
  if (!card_is_idle && !aim_to_join (self, &entry->line, &speed_mm_s))
    return FALSE;

  /* The rules are enforced here, on the piece as it will be sent. All before was only a choice. */
  gboolean is_thread = entry->move.turns > 0.0;
  gint64 n_steps_cut =
      is_thread ? entry->line.n_steps : self->n_steps_cut + count_piece_steps (self, &entry->line, speed_mm_s);
  SwarfSteps to = get_point_on_move (entry, n_steps_cut);
  Line line = measure_line (self, &self->cut_end, &to);
  SpeedRange range = card_is_idle ? (SpeedRange){ 0.0, line.max_speed_mm_s } : get_joining_range (self, &line, 1.0);
  speed_mm_s = is_thread ? line.length_mm / entry->move.time_s : fmin (speed_mm_s, range.max_mm_s);
  if (speed_mm_s < range.min_mm_s)
    return FALSE;

  *piece = (SwarfPiece){
    .from = self->cut_end,
    .to = to,
    .tag = entry->move.tag,
    .ends_move = n_steps_cut == entry->line.n_steps,
    .starts_run = card_is_idle,
    .length_mm = line.length_mm,
    .speed_mm_s = speed_mm_s,
    .acceleration_mm_s2 = line.acceleration_mm_s2,
    .turns = entry->move.turns,
  };
  add_to_run (self, piece, &line);
  self->run_has_ended = piece->ends_move && entry->move.stops;
  self->n_steps_cut = piece->ends_move ? 0 : n_steps_cut;
  if (piece->ends_move)
    g_array_remove_index (self->moves, 0);
  return TRUE;
}
