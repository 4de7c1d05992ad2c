#include "devices/ez4axis/swarf-ez4axis-timer.h"

#include "devices/ez4axis/swarf-ez4axis-pacer.h"

/* The usual text of a query and its reply together. */
#define POSITION_BYTES 18
#define MARK_BYTES 22
#define ANALOG_BYTES 14
#define PAIR_BYTES 15
#define DIGITAL_BYTES 3
#define REST_S 0.03

typedef struct {
  SwarfCardTimer timer;
  SwarfEz4axisLayout layout;
  SwarfEz4axisPacer pacer;
  SwarfEz4axisBatch batch;
  double round_s, time_s;
} Timer;

static double get_exchange_s (const Timer *self, double n_text_bytes) {
  return swarf_ez4axis_pacer_get_exchange_s (&self->pacer, n_text_bytes);
}

/* The mean of the driver's rounds. Each asks for one sense in turn, the emergency stop and the positions. A short query
 * parts two replies of one shape, and in DT framing steady answers are asked for twice. */
static double get_round_s (const Timer *self) {
  const SwarfEz4axisLayout *layout = &self->layout;
  gboolean is_dt = layout->settings.framing == SWARF_EZ4AXIS_DT, has_estop = layout->settings.estop_input > 0;
  double short_s = get_exchange_s (self, DIGITAL_BYTES), pair_s = get_exchange_s (self, PAIR_BYTES);
  double digital_s = short_s + (is_dt ? pair_s + short_s : 0.0), around_s = (has_estop ? 1.0 : 2.0) * short_s;
  double mark_s = (is_dt ? 2.0 : 1.0) * get_exchange_s (self, MARK_BYTES) + (is_dt ? short_s : 0.0);

  guint n_digital = layout->n_boards - (has_estop ? 1 : 0), n_pairs = 0;
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    n_pairs += layout->motors[i].level != SWARF_SWITCH_NONE;
  n_pairs += layout->motors[0].encoder.mode != SWARF_EZ4AXIS_NO_ENCODER ||
             layout->motors[1].encoder.mode != SWARF_EZ4AXIS_NO_ENCODER;
  double senses_s = layout->n_boards * (mark_s + get_exchange_s (self, ANALOG_BYTES) + 2.0 * around_s) +
                    n_digital * (digital_s + (has_estop ? pair_s : 0.0)) + n_pairs * pair_s;
  return senses_s / (2 * layout->n_boards + n_digital + n_pairs) + (has_estop ? digital_s : 0.0) +
         layout->n_boards * (get_exchange_s (self, POSITION_BYTES) + short_s) - short_s;
}

/* From the end of one batch to the start of the next. On average half a round passes until the board is asked; the
 * rest of that round follows; and then the host loads, checks and runs. The motors start before the reply to R. */
static double get_dialogue_s (const Timer *self) {
  const SwarfEz4axisLayout *layout = &self->layout;
  double position_s = get_exchange_s (self, POSITION_BYTES), short_s = get_exchange_s (self, DIGITAL_BYTES);
  double time_s = self->round_s / 2.0 + position_s - get_exchange_s (self, 0.0) / 4.0;
  if (layout->n_boards > 1 && (self->batch.boards & 1U))
    time_s += position_s + short_s;
  guint n_crossings = layout->settings.framing == SWARF_EZ4AXIS_DT ? 2 : 1, n_loaded = 0;
  for (guint board = 0; board < layout->n_boards; board++) {
    double n_bytes = (double)self->pacer.strings[board]->len;
    if (n_bytes > 0.0)
      time_s += n_crossings * get_exchange_s (self, n_bytes) + position_s + 2.0 * short_s * n_loaded++;
  }
  return time_s;
}

static gboolean run_batch (Timer *self) {
  if (!swarf_ez4axis_pacer_plan (&self->pacer, G_MAXINT64, &self->batch))
    return FALSE;
  self->time_s += get_dialogue_s (self);
  for (guint i = 0; i < self->batch.n_pieces; i++) {
    const SwarfEz4axisPiece *piece = &self->batch.pieces[i];
    self->time_s += piece->time_s;
    if (swarf_steps_equal (&piece->to, &piece->line_to))
      swarf_card_timer_report (&self->timer, piece->tag, self->time_s);
  }
  swarf_ez4axis_pacer_arrive (&self->pacer, &self->batch, &self->batch.pieces[self->batch.n_pieces - 1].to);
  return TRUE;
}

static void add (SwarfCardTimer *timer, const SwarfCardMove *move) {
  Timer *self = (Timer *)timer;
  while (swarf_ez4axis_pacer_get_room (&self->pacer) == 0)
    run_batch (self);
  swarf_ez4axis_pacer_push (&self->pacer, move);
}

static double finish (SwarfCardTimer *timer) {
  g_autofree Timer *self = (Timer *)timer;
  swarf_ez4axis_pacer_end_line (&self->pacer);
  while (run_batch (self))
    continue;
  swarf_ez4axis_pacer_clear (&self->pacer);
  return self->time_s;
}

static SwarfCardTimer *new_timer (const SwarfProfile *profile, const SwarfSteps *start) {
  Timer *self = g_new0 (Timer, 1);
  self->timer = (SwarfCardTimer){ add, finish };
  swarf_ez4axis_layout_init (&self->layout, profile);
  swarf_ez4axis_pacer_init (&self->pacer, &self->layout, profile);
  swarf_ez4axis_pacer_restart (&self->pacer, start);
  self->round_s = get_round_s (self);
  return &self->timer;
}

const SwarfCardModel swarf_ez4axis_model = { SWARF_EZ4AXIS_MAX_V, REST_S, new_timer };
