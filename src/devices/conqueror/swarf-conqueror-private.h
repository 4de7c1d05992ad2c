/* swarf-conqueror-private.h: the state of the driver, for the files that make it up. */
#pragma once

#include "devices/conqueror/swarf-conqueror-dialogue.h"
#include "devices/conqueror/swarf-conqueror-pacer.h"

typedef struct _SwarfConqueror SwarfConqueror;

typedef enum {
  SWARF_CONQUEROR_OPENING,
  SWARF_CONQUEROR_GREETING,
  SWARF_CONQUEROR_SURVEYING,
  SWARF_CONQUEROR_WORKING,
} SwarfConquerorPhase;

typedef enum {
  SWARF_CONQUEROR_NO_ERRAND,
  SWARF_CONQUEROR_IDENTIFYING,
  SWARF_CONQUEROR_HOMING,
  SWARF_CONQUEROR_ON_TASK,
} SwarfConquerorErrand;

typedef struct {
  SwarfHomeOrder order;
  SwarfSteps travel; /* Signed, and without the jumps of the counts. */
  gint64 seen_us;
  gboolean has_begun;
} SwarfConquerorHoming;

struct _SwarfConqueror {
  SwarfDevice device;
  SwarfProfile *motors; /* The profile, as the card sees it. */
  SwarfConquerorUnits units;
  guint keys[SWARF_CONQUEROR_N_KEY_CODES];
  SwarfConquerorDialogue dialogue;
  SwarfConquerorPhase phase;

  /* Moves. */
  SwarfConquerorPacer *pacer;
  SwarfTrack track;
  SwarfPiece piece;
  gboolean has_piece; /* It has left the pacer, and the card has not been told to run it. */
  guint64 last_tag;   /* Of the last move that is still to be made. */
  gboolean is_held;

  /* Other commands. Each line waits for an idle card, and moves wait for the lines. */
  GQueue lines;
  gboolean is_offering_line; /* And not `piece`. */
  SwarfOutputs outputs;      /* These two are as they will be after the lines. */
  SwarfSwitches switches;
  GQueue later_switches;

  SwarfConquerorErrand errand;
  GPtrArray *replies; /* Of char *: one for each of the errand's lines that has a reply. */
  SwarfConquerorHoming homing;
  guint task;
  guint parameter, parameter_value;
  gboolean was_refused;

  gboolean is_setting_up;     /* From an Esc or an errand until the card is ready for moves again. */
  gboolean is_off_track;      /* The card may move, and switch, as an errand has it. */
  gboolean is_clearing_error; /* From an Esc, which is itself an error to the card, until EC has been carried out. */
  gboolean needs_purge;       /* A damaged line lies in the buffer. */
  gboolean has_echoed;
  guint n_damaged;      /* Lines in a row. */
  gboolean is_in_doubt; /* The last report showed trouble. */
  gboolean is_fresh;    /* The card was idle, or has been given more to do, since `progress_us`. */
  gint64 progress_us;   /* When the card was last seen to be fresh or to have moved. */
  gint64 next_clear_us;

  SwarfConquerorReport last_report; /* That was believed. */
  gboolean has_handwheel_count;
  guint32 handwheel_count;
};

/* swarf-conqueror-stream.c: what is sent when. */
void swarf_conqueror_queue_line (SwarfConqueror *self, const char *text, gboolean has_reply);
void swarf_conqueror_queue_outputs (SwarfConqueror *self, const SwarfOutputs *outputs, gboolean even_unchanged);
void swarf_conqueror_queue_switches (SwarfConqueror *self, const SwarfSwitches *switches);
void swarf_conqueror_drop_moves (SwarfConqueror *self);
/* Stops the card dead, switches its outputs off and puts it in the driver's modes. */
void swarf_conqueror_begin_set_up (SwarfConqueror *self);
void swarf_conqueror_raise_fault (SwarfConqueror *self, const char *cause);
void swarf_conqueror_take (SwarfConqueror *self, SwarfConquerorHeard heard);
void swarf_conqueror_clear_queues (SwarfConqueror *self);

/* swarf-conqueror-watch.c: whether all is as it should be. Translated, or NULL if it is. */
char *swarf_conqueror_find_trouble (const SwarfConqueror *self, const SwarfConquerorReport *report);
/* Why the card, as the survey found it, cannot drive this machine. */
const char *swarf_conqueror_find_misfit (const SwarfConqueror *self, const SwarfConquerorReport *report);

/* swarf-conqueror-inputs.c */
void swarf_conqueror_declare_inputs (SwarfConqueror *self);
/* Compares the report with `last_report`. */
void swarf_conqueror_read_inputs (SwarfConqueror *self, const SwarfConquerorReport *report);
/* As "X+ Z-"; empty if none is tripped, or if the report does not say. */
char *swarf_conqueror_name_limits (const SwarfConqueror *self, const SwarfConquerorReport *report);

/* swarf-conqueror-homing.c */
void swarf_conqueror_home (SwarfDevice *device, const SwarfHomeOrder *order);
void swarf_conqueror_follow_homing (SwarfConqueror *self, const SwarfConquerorReport *report);
const char *swarf_conqueror_find_homing_trouble (const SwarfConqueror *self, const SwarfConquerorReport *report);

/* swarf-conqueror-tasks.c */
extern const SwarfCardTask swarf_conqueror_tasks[];
void swarf_conqueror_start_task (SwarfDevice *device, const char *id, const char *argument);
/* Its lines are done, and the card is idle. */
void swarf_conqueror_finish_task (SwarfConqueror *self);
