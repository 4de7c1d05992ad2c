/* The timer cuts moves with the driver's own pacer, and adds up what the card takes for the pieces. */
#include "devices/conqueror/swarf-conqueror-model.h"

#include <math.h>

#include "devices/conqueror/swarf-conqueror-pacer.h"
#include "devices/conqueror/swarf-conqueror-variant.h"

typedef struct {
  SwarfCardTimer timer;
  SwarfConquerorPacer *pacer;
  gboolean is_running;
  SwarfPiece last; /* Of the run. */
  double time_s;
} Timer;

/* A ramp between rest and v takes v / 2a longer than its distance would at v. */
static double get_ramp_loss_s (const SwarfPiece *piece) {
  return piece->speed_mm_s / (2.0 * piece->acceleration_mm_s2);
}

/* Not before the next is known: a piece that ends a run takes longer. */
static void report_last (Timer *self) {
  if (self->last.ends_move)
    swarf_card_timer_report (&self->timer, self->last.tag, self->time_s);
}

static void end_run (Timer *self) {
  const SwarfPiece *last = &self->last;
  if (!self->is_running)
    return;
  self->is_running = FALSE;
  self->time_s += get_ramp_loss_s (last) + swarf_conqueror_pacer_get_pause_s (self->pacer);
  /* A piece by itself that is too short for both ramps takes 2 sqrt (d / a) in place of what was counted. */
  double cruise_s = last->length_mm / last->speed_mm_s, ramps_s = 2.0 * get_ramp_loss_s (last);
  if (last->starts_run && cruise_s < ramps_s)
    self->time_s += 2.0 * sqrt (last->length_mm / last->acceleration_mm_s2) - cruise_s - ramps_s;
  report_last (self);
}

static void run_piece (Timer *self) {
  SwarfPiece piece;
  if (!swarf_conqueror_pacer_pop (self->pacer, !self->is_running, &piece)) {
    end_run (self);
    return;
  }
  if (self->is_running)
    report_last (self);
  self->time_s += piece.length_mm / piece.speed_mm_s + (piece.starts_run ? get_ramp_loss_s (&piece) : 0.0);
  /* On average, a thread waits half a turn for the spindle's mark. */
  if (piece.turns > 0.0)
    self->time_s += piece.length_mm / piece.speed_mm_s / piece.turns / 2.0;
  self->last = piece;
  self->is_running = TRUE;
}

static void timer_add (SwarfCardTimer *timer, const SwarfCardMove *move) {
  Timer *self = (Timer *)timer;
  while (swarf_conqueror_pacer_get_room (self->pacer) == 0)
    run_piece (self);
  swarf_conqueror_pacer_push (self->pacer, move);
}

static double timer_finish (SwarfCardTimer *timer) {
  g_autofree Timer *self = (Timer *)timer;
  while (!swarf_conqueror_pacer_is_empty (self->pacer))
    run_piece (self);
  end_run (self);
  swarf_conqueror_pacer_free (self->pacer);
  return self->time_s;
}

static SwarfCardTimer *new_timer (const SwarfProfile *profile, const SwarfSteps *start) {
  Timer *self = g_new0 (Timer, 1);
  self->timer = (SwarfCardTimer){ timer_add, timer_finish };
  self->pacer = swarf_conqueror_pacer_new (profile, swarf_conqueror_model_get (profile));
  swarf_conqueror_pacer_restart (self->pacer, start);
  return &self->timer;
}

/* An event is usually one line, and the report that shows it done. */
static const SwarfCardModel models[] = {
  [SWARF_CONQUEROR_STANDARD] = { 0.0, 0.008, new_timer },
  [SWARF_CONQUEROR_M100] = { SWARF_CONQUEROR_M100_STEPS_PER_S, 0.022, new_timer },
  [SWARF_CONQUEROR_M401] = { 0.0, 0.022, new_timer },
  [SWARF_CONQUEROR_M401_MM] = { 0.0, 0.022, new_timer },
};

const SwarfCardModel *swarf_conqueror_model_get (const SwarfProfile *profile) {
  return &models[profile->conqueror.model];
}
