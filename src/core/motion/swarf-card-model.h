/* swarf-card-model.h: what planning and the estimate must know of a card, without talking to one. */
#pragma once

#include "core/motion/swarf-joints.h"
#include "core/path/swarf-move.h"

/* A straight move, from the end of the one before, of at least one step. */
typedef struct {
  guint64 tag;
  SwarfSteps steps;
  double time_s;     /* At the programmed speed, with no ramps. */
  double min_time_s; /* At the axes' top speed: no override may make it quicker. */
  SwarfMoveKind kind;
  gboolean ignores_override;
  gboolean stops;      /* The motors must come to rest at its end. Elsewhere that is the driver's choice. */
  double tolerance_mm; /* How far the driver may stray from it. */
  double turns;        /* Above 0: it keeps step with the spindle, which turns so often meanwhile. */
  gboolean is_jog;     /* The operator may break it off at any moment. */
} SwarfCardMove;

/* Adds up the time that a card which makes its own ramps takes. It holds a bounded window of the moves. */
typedef struct _SwarfCardTimer SwarfCardTimer;
struct _SwarfCardTimer {
  void (*add) (SwarfCardTimer *self, const SwarfCardMove *move);
  /* The last move that was added `stops`. Frees the timer, and returns the seconds that all took. */
  double (*finish) (SwarfCardTimer *self);
  /* NULL, or set by the caller: the move with that tag is done, so long after the start. Merged moves are left out. */
  void (*on_done) (guint64 tag, double time_s, gpointer user_data);
  gpointer user_data;
};

static inline void swarf_card_timer_report (const SwarfCardTimer *self, guint64 tag, double time_s) {
  if (self->on_done != NULL)
    self->on_done (tag, time_s, self->user_data);
}

/* Static, and so safe in any thread. */
typedef struct _SwarfCardModel {
  double max_steps_per_s; /* Of one motor; 0 for no limit. Jobs and jogs are slowed to it. */
  double rest_s;          /* What the dialogue with the card adds each time that a job comes to rest for an event. */
  /* For a card that takes moves; the motors start at rest at `start`. NULL if the host makes the ramps. */
  SwarfCardTimer *(*new_timer) (const SwarfProfile *profile, const SwarfSteps *start);
} SwarfCardModel;

/* The profile with its top speeds held to the card's step rate. A NULL model is no card. */
SwarfProfile *swarf_card_model_fit_profile (const SwarfCardModel *self, SwarfProfile *profile);
/* The speed at which an axis reaches the card's step rate, or INFINITY. */
double swarf_card_model_get_top_speed (const SwarfCardModel *self, const SwarfAxisProfile *axis);
