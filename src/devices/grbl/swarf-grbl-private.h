/* swarf-grbl-private.h: what the parts of the driver share. It is in one phase at a time:
 *
 *   swarf-grbl-connect.c  waking, halting, resetting, asking, locating
 *   swarf-grbl-rest.c     idle, unlocking, switching
 *   swarf-grbl-motion.c   moving
 *   swarf-grbl-tasks.c    homing and the tasks
 *   swarf-grbl-driver.c   stopping, after a fault */
#pragma once

#include "devices/grbl/swarf-grbl-streamer.h"

typedef struct _SwarfGrblDriver SwarfGrblDriver;
typedef void (*SwarfGrblStep) (SwarfGrblDriver *self);

typedef struct {
  SwarfGrblStep step;        /* At each poll. Optional, as is the next. */
  SwarfGrblStep take_report; /* For each report that has a position. */
  gboolean takes_errors;     /* In `error_code`. Otherwise one is a fault. */
  gboolean expects_reset;    /* So a banner is no fault. */
  gboolean keeps_own_time;   /* So silence is no fault. */
} SwarfGrblPhase;

/* Of one run of the board, from rest to rest. */
typedef struct {
  enum {
    SWARF_GRBL_GOING,
    SWARF_GRBL_STOPPING,
    SWARF_GRBL_STANDING,
    SWARF_GRBL_RESUMING,
  } hold;
  gint64 cancel_due_us; /* Of a jog. */
  gboolean has_cancelled, owes_cancel;
  gboolean is_toggling; /* The coolant, in a hold. */
  gboolean has_repeated_end;
  gboolean has_contact;
  SwarfPoint contact_mm;
} SwarfGrblRun;

typedef struct {
  char *id;
  char *line; /* NULL if it sends none. */
  char *reply;
  gboolean has_failed;
} SwarfGrblTask;

struct _SwarfGrblDriver {
  SwarfDevice device;
  SwarfProfile *profile;
  SwarfGrblLink link;
  SwarfGrblQueue queue;
  SwarfGrblStreamer streamer;

  const SwarfGrblPhase *phase;
  gint64 phase_us;     /* When it began. */
  gint64 patience_us;  /* How long it may last, where that varies. */
  guint n_tries;       /* Within it. */
  int error_code;      /* The first within it, or -1. */
  gboolean has_banner; /* Within it. */
  gboolean is_quiet;   /* It sends no polls. */
  SwarfGrblStep then;  /* What follows, once the board has been located. Optional. */
  guint doubts;        /* A bit for each of the last reports that showed something wrong. */

  /* The board. */
  char *description; /* Its answers to $I and $$; NULL while they must be asked for. */
  char *last_answers;
  gboolean has_connected, must_reopen;
  gboolean is_locked;        /* By an alarm. It is unlocked when the operator first asks for something. */
  gboolean was_stopped_dead; /* By us, so the alarm for that is no news. */
  gboolean may_be_on_limit;  /* A limit acts as it trips, so the board misses one that did while it was locked. */
  gboolean has_reset_input;  /* It has been seen released, and so is not just left unwired or inverted. */
  gboolean is_incremental;
  SwarfPoint rest_mm;
  SwarfOutputs board_outputs;
  gboolean outputs_are_unknown, has_warned_of_power, has_warned_of_outputs;

  /* What the machine has asked for. */
  SwarfOutputs outputs;
  gboolean has_beam, is_held;
  SwarfSeek seek;
  SwarfHomeOrder order;
  SwarfGrblTask task;

  SwarfGrblRun run;
};

/* swarf-grbl-driver.c */
void swarf_grbl_enter (SwarfGrblDriver *self, const SwarfGrblPhase *phase);
double swarf_grbl_get_phase_s (const SwarfGrblDriver *self);
/* Brakes the board, and then resets it. */
void swarf_grbl_fail (SwarfGrblDriver *self, const char *cause);
void swarf_grbl_fail_refused (SwarfGrblDriver *self, const char *line, int code);
void swarf_grbl_fail_lost_line (SwarfGrblDriver *self);
/* Whether the board has stood still for so long that an answer which it still owes has been lost. */
gboolean swarf_grbl_is_stuck (const SwarfGrblDriver *self);
/* The last report shows something wrong. It may be damaged, so this fails only when another agrees. */
void swarf_grbl_doubt (SwarfGrblDriver *self, const char *cause);
/* Doubts a state that the board took by itself. Returns FALSE if it did. */
gboolean swarf_grbl_check_state (SwarfGrblDriver *self, gboolean may_hold);
/* How far each axis may be reported from where it should be: by rounding alone, or else before that is a fault. */
SwarfPoint swarf_grbl_get_tolerance (const SwarfGrblDriver *self, gboolean is_fine);
gboolean swarf_grbl_is_at (const SwarfGrblDriver *self, const SwarfPoint *position_mm, gboolean is_fine);
/* Takes the reported position as the one at which the board rests. */
void swarf_grbl_adopt_position (SwarfGrblDriver *self);

/* swarf-grbl-connect.c. Each ends in `then`, and idle. */
void swarf_grbl_wake (SwarfGrblDriver *self);
void swarf_grbl_reset (SwarfGrblDriver *self, SwarfGrblStep then);
void swarf_grbl_locate (SwarfGrblDriver *self, SwarfGrblStep then);
gboolean swarf_grbl_is_resetting (const SwarfGrblDriver *self);
/* Until the board has been asked, it is taken to have all that the profile may need. */
SwarfAbilities swarf_grbl_presume_abilities (const SwarfGrblDriver *self);

/* swarf-grbl-rest.c */
extern const SwarfGrblPhase swarf_grbl_idle;
gboolean swarf_grbl_outputs_are_due (const SwarfGrblDriver *self);

/* swarf-grbl-motion.c */
extern const SwarfGrblPhase swarf_grbl_moving;
void swarf_grbl_begin_run (SwarfGrblDriver *self);
void swarf_grbl_take_contact (SwarfGrblDriver *self, const SwarfGrblReport *contact);
/* Resets a board that stands in a hold, since nothing else empties it. */
void swarf_grbl_leave_hold (SwarfGrblDriver *self);

/* swarf-grbl-tasks.c */
extern const SwarfCardTask swarf_grbl_tasks[];
void swarf_grbl_home (SwarfDevice *device, const SwarfHomeOrder *order);
void swarf_grbl_start_task (SwarfDevice *device, const char *id, const char *argument);
void swarf_grbl_task_clear (SwarfGrblTask *task);
