#include "devices/ez4axis/swarf-ez4axis-pacer.h"

#include <math.h>

/* All that is sent will be run, so this is how long Hold may have to wait. */
#define BATCH_S 0.2
/* A slow move that must be cut into pieces may take longer over one, while that is no further than this. */
#define SLOW_PIECE_S 0.7
#define SLOW_PIECE_MM 0.2
/* How late a rolling target may be moved on before the motors brake, beside the usual time of the dialogue. */
#define SPARE_S 0.05
#define ROLLING_EXCHANGES 6
#define USUAL_TEXT_BYTES 16
#define BITS_PER_BYTE 10
#define OEM_FRAMING_BYTES 11
#define DT_FRAMING_BYTES 9
/* The host looks at the port about once a millisecond, and the card takes a moment too. */
#define TURN_S 0.0005
#define INTERPOLATED_MOTORS 0x3U
#define BOTH_BOARDS 0x3U

void swarf_ez4axis_pacer_init (SwarfEz4axisPacer *self, const SwarfEz4axisLayout *layout, const SwarfProfile *profile) {
  *self = (SwarfEz4axisPacer){ layout, swarf_ez4axis_bauds[layout->settings.baud_index], 1.0, 1.0 };
  swarf_merger_init (&self->merger, profile);
  for (guint i = 0; i < SWARF_EZ4AXIS_MAX_BOARDS; i++)
    self->strings[i] = g_string_new (NULL);
}

void swarf_ez4axis_pacer_clear (SwarfEz4axisPacer *self) {
  for (guint i = 0; i < SWARF_EZ4AXIS_MAX_BOARDS; i++)
    g_string_free (self->strings[i], TRUE);
}

void swarf_ez4axis_pacer_restart (SwarfEz4axisPacer *self, const SwarfSteps *position) {
  self->position = self->end = *position;
  self->odometer = self->end_odometer = 0;
  self->n_lines = 0;
  self->is_merging = FALSE;
}

gint64 swarf_ez4axis_count_steps (const SwarfSteps *from, const SwarfSteps *to) {
  gint64 n_steps = 0;
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    n_steps += ABS (to->motor[i] - from->motor[i]);
  return n_steps;
}

static guint find_motors (const SwarfSteps *from, const SwarfSteps *to) {
  guint motors = 0;
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    motors |= (guint)(to->motor[i] != from->motor[i]) << i;
  return motors;
}

guint swarf_ez4axis_find_boards (const SwarfSteps *from, const SwarfSteps *to) {
  guint boards = 0;
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    boards |= (guint)(to->motor[i] != from->motor[i]) << swarf_ez4axis_get_board (i);
  return boards;
}

/* Lines */

static SwarfEz4axisMergedMove *get_line (SwarfEz4axisPacer *self, guint index) {
  return &self->lines[(self->first + index) % SWARF_EZ4AXIS_MAX_LINES];
}

guint swarf_ez4axis_pacer_get_room (const SwarfEz4axisPacer *self) {
  return SWARF_EZ4AXIS_MAX_LINES - self->n_lines;
}

void swarf_ez4axis_pacer_push (SwarfEz4axisPacer *self, const SwarfCardMove *move) {
  g_return_if_fail (self->n_lines < SWARF_EZ4AXIS_MAX_LINES);
  gint64 n_steps = swarf_ez4axis_count_steps (&self->end, &move->steps);
  if (n_steps == 0) {
    self->is_merging &= !move->stops;
    return;
  }
  /* Merging must not make a move for both boards out of moves that were not. */
  gboolean may_merge =
      self->is_merging && swarf_ez4axis_find_boards (&self->end, &move->steps) ==
                              swarf_ez4axis_find_boards (&get_line (self, self->n_lines - 1)->from, &self->end);
  if (!may_merge || !swarf_merger_extend (&self->merger, move, INFINITY)) {
    swarf_merger_begin (&self->merger, &self->end, move);
    get_line (self, self->n_lines++)->from = self->end;
  }
  self->end = move->steps;
  self->end_odometer += n_steps;
  self->is_merging = !move->stops;
  get_line (self, self->n_lines - 1)->move = self->merger.move;
  get_line (self, self->n_lines - 1)->end_odometer = self->end_odometer;
}

void swarf_ez4axis_pacer_end_line (SwarfEz4axisPacer *self) {
  self->is_merging = FALSE;
}

void swarf_ez4axis_pacer_arrive (SwarfEz4axisPacer *self, const SwarfEz4axisBatch *batch, const SwarfSteps *position) {
  const SwarfEz4axisPiece *last = &batch->pieces[batch->n_pieces - 1];
  self->position = *position;
  self->odometer = last->odometer + swarf_ez4axis_count_steps (&last->from, position);
  for (; self->n_lines > 0 && get_line (self, 0)->end_odometer <= self->odometer; self->n_lines--)
    self->first++;
}

/* Pieces */

double swarf_ez4axis_pacer_get_exchange_s (const SwarfEz4axisPacer *self, double n_text_bytes) {
  const SwarfEz4axisSettings *settings = &self->layout->settings;
  double n_bytes = n_text_bytes + (settings->framing == SWARF_EZ4AXIS_OEM ? OEM_FRAMING_BYTES : DT_FRAMING_BYTES);
  return n_bytes * BITS_PER_BYTE / self->baud + settings->reply_delay_ms / 1000.0 + TURN_S;
}

static double get_horizon_s (const SwarfEz4axisPacer *self) {
  guint n_exchanges = ROLLING_EXCHANGES + 2 * (self->layout->n_boards - 1);
  return SPARE_S + n_exchanges * swarf_ez4axis_pacer_get_exchange_s (self, USUAL_TEXT_BYTES);
}

static gint64 count_lead_steps (const SwarfEz4axisPiece *piece, const SwarfSteps *from, const SwarfSteps *to) {
  return ABS (to->motor[piece->lead] - from->motor[piece->lead]);
}

/* The point of the line that is about `n_steps` of the lead motor beyond `position`, or the piece's end if that comes
 * first. It is measured from the line's start, so rounding never adds up. */
static SwarfSteps look_ahead (const SwarfEz4axisPiece *piece, const SwarfSteps *position, double n_steps) {
  n_steps = ceil (n_steps);
  if (n_steps >= (double)count_lead_steps (piece, position, &piece->to))
    return piece->to;
  double share = ((double)count_lead_steps (piece, &piece->line_from, position) + n_steps) /
                 (double)count_lead_steps (piece, &piece->line_from, &piece->line_to);
  SwarfSteps point = piece->line_from;
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    point.motor[i] += llround (share * (double)(piece->line_to.motor[i] - piece->line_from.motor[i]));
  return point;
}

static double get_braking_steps (const SwarfEz4axisRates *rates) {
  return rates->steps_per_s * rates->steps_per_s / (2.0 * rates->steps_per_s2);
}

SwarfSteps swarf_ez4axis_pacer_get_target (const SwarfEz4axisPacer *self, const SwarfEz4axisPiece *piece,
                                           const SwarfSteps *position) {
  return look_ahead (piece, position,
                     get_braking_steps (&piece->rates) + piece->rates.steps_per_s * get_horizon_s (self));
}

static SwarfEz4axisLine describe_line (const SwarfEz4axisPacer *self, const SwarfEz4axisMergedMove *merged,
                                       const SwarfSteps *position) {
  const SwarfCardMove *move = &merged->move;
  SwarfEz4axisLine line = { .tolerance_mm = self->layout->tolerance_mm };
  if (move->tolerance_mm > 0.0)
    line.tolerance_mm = fmin (line.tolerance_mm, move->tolerance_mm);
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    line.travel.motor[i] = ABS (move->steps.motor[i] - merged->from.motor[i]);
    if (line.travel.motor[i] > line.travel.motor[line.lead])
      line.lead = i;
  }
  double factor = move->kind == SWARF_MOVE_RAPID ? self->rapid_factor : self->feed_factor;
  double time_s = fmax (move->time_s / (move->ignores_override ? 1.0 : factor), move->min_time_s);
  line.steps_per_s = (double)line.travel.motor[line.lead] / time_s;
  line.n_steps = ABS (move->steps.motor[line.lead] - position->motor[line.lead]);
  double slow_piece_steps = SLOW_PIECE_MM * self->layout->motors[line.lead].steps_per_unit;
  line.horizon_s = CLAMP (slow_piece_steps / line.steps_per_s, BATCH_S, SLOW_PIECE_S);
  return line;
}

/* Returns whether the piece rolls. A target that is changed on the fly acts unchecked and on one board alone, so in DT
 * framing and across boards a long line is cut into short pieces instead. */
static gboolean cut_piece (const SwarfEz4axisPacer *self, const SwarfEz4axisMergedMove *merged,
                           SwarfEz4axisPiece *piece) {
  const SwarfEz4axisLayout *layout = self->layout;
  SwarfEz4axisLine line = describe_line (self, merged, &piece->from);
  piece->line_from = merged->from;
  piece->line_to = piece->to = merged->move.steps;
  piece->lead = line.lead;
  gboolean can_roll = layout->settings.framing == SWARF_EZ4AXIS_OEM &&
                      swarf_ez4axis_find_boards (&piece->line_from, &piece->line_to) != BOTH_BOARDS;

  piece->rates = swarf_ez4axis_rates_for_interpolation (layout, &line);
  gboolean rolls = can_roll && swarf_ez4axis_rates_get_time_s (&piece->rates, line.n_steps) > BATCH_S;
  if (rolls)
    line.horizon_s = get_horizon_s (self);
  piece->is_interpolated =
      layout->settings.interpolates && !rolls && find_motors (&piece->from, &piece->to) == INTERPOLATED_MOTORS;
  if (!piece->is_interpolated)
    piece->rates = swarf_ez4axis_rates_match (layout, &line);

  double max_steps = piece->rates.max_steps;
  if (!rolls)
    max_steps =
        fmin (max_steps, fmax (piece->rates.steps_per_s * line.horizon_s, 2.0 * get_braking_steps (&piece->rates)));
  piece->to = look_ahead (piece, &piece->from, max_steps);
  piece->time_s = swarf_ez4axis_rates_get_time_s (&piece->rates, count_lead_steps (piece, &piece->from, &piece->to));
  return rolls;
}

/* Strings */

static void append_values (GString *text, char letter, const gint64 *values, const SwarfEz4axisPiece *piece,
                           guint board) {
  guint first = board * SWARF_EZ4AXIS_BOARD_MOTORS;
  guint motors = piece->is_interpolated ? INTERPOLATED_MOTORS : find_motors (&piece->from, &piece->to) >> first;
  guint n_fields = piece->is_interpolated && letter == 'A' ? 2 : SWARF_EZ4AXIS_BOARD_MOTORS;
  swarf_ez4axis_append_command (text, letter, values + first, motors, n_fields);
}

void swarf_ez4axis_pacer_append_target (const SwarfEz4axisPacer *self, GString *text, const SwarfEz4axisPiece *piece,
                                        const SwarfSteps *target, guint board) {
  gint64 counts[SWARF_N_MOTORS];
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    counts[i] = target->motor[i] * self->layout->motors[i].sign;
  append_values (text, 'A', counts, piece, board);
}

/* Each string sets all that it relies on. Returns FALSE, and appends nothing, if the card could not take it. */
static gboolean append_piece (SwarfEz4axisPacer *self, const SwarfEz4axisBatch *batch, const SwarfEz4axisPiece *piece,
                              const SwarfSteps *target, guint board) {
  GString *text = self->strings[board];
  gsize n_before = text->len;
  if (batch->n_pieces == 0 || batch->pieces[batch->n_pieces - 1].is_interpolated != piece->is_interpolated)
    g_string_append (text, piece->is_interpolated ? "an65536" : "an0");
  append_values (text, 'V', piece->rates.v, piece, board);
  append_values (text, 'L', piece->rates.l, piece, board);
  swarf_ez4axis_pacer_append_target (self, text, piece, target, board);
  if (text->len < SWARF_EZ4AXIS_MAX_TEXT && swarf_ez4axis_count_commands (text->str) <= SWARF_EZ4AXIS_MAX_COMMANDS)
    return TRUE;
  g_string_truncate (text, n_before);
  return FALSE;
}

static gboolean add_piece (SwarfEz4axisPacer *self, SwarfEz4axisBatch *batch, const SwarfEz4axisPiece *piece,
                           gboolean rolls) {
  guint boards = swarf_ez4axis_find_boards (&piece->from, &piece->to);
  if (batch->n_pieces > 0 && (rolls || boards != batch->boards || batch->time_s + piece->time_s > BATCH_S))
    return FALSE;
  SwarfSteps target = rolls ? swarf_ez4axis_pacer_get_target (self, piece, &piece->from) : piece->to;
  for (guint board = 0; board < SWARF_EZ4AXIS_MAX_BOARDS; board++)
    if ((boards & (1U << board)) && !append_piece (self, batch, piece, &target, board))
      return FALSE;
  batch->pieces[batch->n_pieces++] = *piece;
  batch->boards = boards;
  batch->rolls = rolls;
  batch->target = target;
  batch->time_s += piece->time_s;
  return TRUE;
}

gboolean swarf_ez4axis_pacer_plan (SwarfEz4axisPacer *self, gint64 last_odometer, SwarfEz4axisBatch *batch) {
  batch->n_pieces = 0;
  batch->time_s = 0.0;
  for (guint i = 0; i < SWARF_EZ4AXIS_MAX_BOARDS; i++)
    g_string_truncate (self->strings[i], 0);

  SwarfEz4axisPiece piece = { .from = self->position, .odometer = self->odometer };
  guint n_ready = self->n_lines - (self->is_merging ? 1 : 0);
  for (guint i = 0; i < MIN (n_ready, SWARF_EZ4AXIS_MAX_PIECES) && piece.odometer < last_odometer; i++) {
    gboolean rolls = cut_piece (self, get_line (self, i), &piece);
    piece.tag = get_line (self, i)->move.tag;
    if (!add_piece (self, batch, &piece, rolls))
      break;
    piece.odometer += swarf_ez4axis_count_steps (&piece.from, &piece.to);
    piece.from = piece.to;
    /* A string with one absolute move does no harm if it is run twice, which only OEM's numbered frames rule out. */
    gboolean may_repeat = self->layout->settings.framing == SWARF_EZ4AXIS_DT || batch->boards == BOTH_BOARDS;
    if (rolls || may_repeat || piece.odometer < get_line (self, i)->end_odometer)
      break;
  }
  return batch->n_pieces > 0;
}
