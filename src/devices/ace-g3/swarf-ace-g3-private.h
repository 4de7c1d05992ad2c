/* swarf-ace-g3-private.h: what the parts of the driver share.
 *
 * One command is out at a time. It is the next step of the script if there is one, else an output, else a line of
 * motion. The watch's polls fill the gaps, and go between any two commands whose replies would look alike. */
#pragma once

#include "devices/ace-g3/swarf-ace-g3-dialogue.h"
#include "devices/ace-g3/swarf-ace-g3-stream.h"

#define SWARF_ACE_N_POLLS 8
#define SWARF_ACE_ALL_PINS 0xFU
#define SWARF_ACE_ALL_INPUTS 0x7U
/* M312 is not in flash and is this at power-up. Swarf never leaves it so, and thus can tell a restart. */
#define SWARF_ACE_POWER_UP_MARK (-1.0)

typedef struct _SwarfAce SwarfAce;
typedef struct _SwarfAceStep SwarfAceStep;

/* Takes the answer to a step, which is NULL if there was no command or no answer. FALSE has the step done again. */
typedef gboolean (*SwarfAceTake) (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply);
typedef void (*SwarfAceStage) (SwarfAce *self);

struct _SwarfAceStep {
  SwarfAceQuestion question; /* With no command, the step only waits and calls. */
  SwarfAceTake take;         /* May be NULL. */
  SwarfAceStage stage;       /* Called when the step is done, to add more. May be NULL. */
  int index;                 /* For `take`. */
  gint64 wait_us;
  gboolean is_quiet;     /* Nothing is asked meanwhile, so that any reply at all can be the next step's. */
  gboolean takes_errors; /* Otherwise an error is a fault. */
};

typedef struct {
  gint64 due_us; /* Of the stream. */
  guint pins;
} SwarfAceSwitching;

struct _SwarfAce {
  SwarfDevice device;
  SwarfProfile *profile;
  const SwarfAceG3Settings *settings;
  gint64 now_us;
  SwarfAceDialogue dialogue;
  SwarfAceStep asked; /* What the dialogue waits on. */
  gboolean asked_script;
  SwarfAceStep doubted; /* The line that had no answer. */
  gboolean doubted_script;
  gboolean is_confirmed; /* The device is an ACE-G3. */
  guint n_halts_left;    /* In a fault. */
  gint64 halt_us;

  GQueue script; /* SwarfAceStep */
  gint64 step_began_us;
  SwarfSteps counts; /* As swarf_ace_add_counts () read them. */

  /* The card's buffer. */
  gboolean knows_head;
  guint head;
  gboolean line_is_in_doubt, line_is_uncounted, must_count;
  gboolean has_doubled; /* A line, since the buffer was last stopped. */
  gboolean should_run;
  gboolean is_errored;
  guint n_idle_lines; /* That wait in a buffer which should run, but has stopped by itself. */

  /* The watch. */
  gboolean is_watching; /* The card is set up, so that its reports mean something. */
  gboolean is_roaming;  /* It moves by itself, in homing or on a raw command. */
  gint64 poll_due_us[SWARF_ACE_N_POLLS];
  gint64 position_us;             /* When the position was last asked for. */
  guint limits[SWARF_ACE_N_AXES]; /* As M120 gives them. */
  gboolean knows_limits;
  guint matched_encoders; /* A bit for each that has its offset. */
  double encoder_offset_steps[SWARF_ACE_N_AXES];

  /* Set-up. */
  SwarfAceScale scale, warned_scale;
  guint homed_axes;
  gboolean has_soft_limits; /* On the card. */
  SwarfSteps soft_limits[2];

  /* Motion. */
  SwarfAceStream stream;
  SwarfAceLine line; /* On its way. */
  gint64 line_us;
  gboolean is_loading; /* The buffer is stopped, and takes the first lines of a motion. */

  /* Outputs. Pins have a bit each, from DO1. */
  SwarfOutputs outputs;
  SwarfSpindle spindle; /* As the card has it. */
  gboolean spindle_is_unknown;
  guint numbered_pins, pins, unknown_pins;
  GArray *switchings; /* SwarfAceSwitching: changes of `numbered_pins` that wait for the motion. */

  /* Homing. */
  SwarfHomeOrder order;
  int homing_axis; /* -1 for none. */
  gint64 search_start_steps;

  /* Tasks. */
  GString *answer;
  gboolean task_has_failed;
};

/* swarf-ace-g3-driver.c */

/* Raises a fault and halts the card. Returns TRUE, to end a step. */
gboolean swarf_ace_fail (SwarfAce *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
gboolean swarf_ace_fail_restarted (SwarfAce *self);
/* Settles what became of the last line. FALSE if the lines that were sent do not explain that head pointer. */
gboolean swarf_ace_count_head (SwarfAce *self, guint head);
/* Of the answer in hand. */
SwarfAceWhen swarf_ace_get_when (const SwarfAce *self);

/* swarf-ace-g3-script.c. Each adds steps to the end of the script, and lends the last of them. */

SwarfAceStep *swarf_ace_add_query (SwarfAce *self, int code, SwarfAceShape shapes, SwarfAceTake take, int index);
SwarfAceStep *swarf_ace_add_command (SwarfAce *self, SwarfAceKind kind, SwarfAceCommand command);
SwarfAceStep *swarf_ace_add_wait (SwarfAce *self, gint64 wait_us);
/* For a command whose reply may have any shape. */
SwarfAceStep *swarf_ace_add_open_question (SwarfAce *self, SwarfAceKind kind, SwarfAceCommand command,
                                           SwarfAceTake take);
/* Stops the buffer, so that lines can be counted before they act. */
SwarfAceStep *swarf_ace_add_stop (SwarfAce *self);
SwarfAceStep *swarf_ace_add_run (SwarfAce *self);
/* The same for lines that must not act twice: if one has arrived twice, that is a fault. */
SwarfAceStep *swarf_ace_add_checked_run (SwarfAce *self);
/* These wait until the buffer is empty, and until the motors stand as well. A time of 0 is no limit. */
SwarfAceStep *swarf_ace_add_drain (SwarfAce *self, int max_ms);
SwarfAceStep *swarf_ace_add_standstill (SwarfAce *self, int max_ms);
/* Reads the counters of motors that stand into `counts`. */
SwarfAceStep *swarf_ace_add_counts (SwarfAce *self);
/* Whether the step in hand has lasted longer than that. */
gboolean swarf_ace_is_overdue (const SwarfAce *self, int max_ms);

/* swarf-ace-g3-watch.c */

/* The poll that is most due, of those that may be asked. Unless one `is_needed`, FALSE if none is due. */
gboolean swarf_ace_watch_choose (SwarfAce *self, gboolean is_needed, SwarfAceStep *step);
/* Gives what cannot wait, if anything: the count of the card's lines, its error, or a buffer that must run on. */
gboolean swarf_ace_watch_choose_urgent (SwarfAce *self, SwarfAceStep *step);
gboolean swarf_ace_take_buffer (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply);
gboolean swarf_ace_take_mark (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply);
/* Adds a reading of the switches, inputs and encoders to the script. */
SwarfAceStep *swarf_ace_add_inspection (SwarfAce *self);

/* swarf-ace-g3-setup.c */

void swarf_ace_connect (SwarfAce *self);
/* Stops all, and sets the card up. */
void swarf_ace_start_afresh (SwarfAce *self);
/* Reads the card's scale and puts it into Swarf's modes, from rest. */
void swarf_ace_set_up (SwarfAce *self);
/* Raises a fault if the card's ratios allow no move. */
gboolean swarf_ace_check_scale (SwarfAce *self);
/* Adds what brings the card's soft limits up to date, if anything. */
void swarf_ace_add_soft_limits (SwarfAce *self);

/* swarf-ace-g3-motion.c */

void swarf_ace_send_sample (SwarfDevice *device, const SwarfSample *sample);
/* Raises a fault if the card runs out of lines at speed. */
void swarf_ace_motion_guard (SwarfAce *self);
/* Gives the next line, or else may add to the script. */
gboolean swarf_ace_motion_choose (SwarfAce *self, SwarfAceStep *step);
/* Raises the fault of a position that the motion does not explain. */
void swarf_ace_fail_astray (SwarfAce *self, const SwarfSteps *position);

/* swarf-ace-g3-outputs.c */

gboolean swarf_ace_check_pins (const SwarfAceG3Settings *settings, GError **error);
SwarfPins swarf_ace_get_missing_pins (const SwarfAceG3Settings *settings);
void swarf_ace_set_outputs (SwarfDevice *device, const SwarfOutputs *outputs);
void swarf_ace_send_switches (SwarfDevice *device, const SwarfSwitches *switches);
/* Gives the command for a pin that is wrong, or else may add the spindle's to the script. */
gboolean swarf_ace_outputs_choose (SwarfAce *self, SwarfAceStep *step);
gboolean swarf_ace_outputs_are_done (const SwarfAce *self);
/* All are to be off, and nothing is known of the pins. */
void swarf_ace_outputs_forget (SwarfAce *self);

/* swarf-ace-g3-homing.c */

void swarf_ace_home (SwarfDevice *device, const SwarfHomeOrder *order);
/* Raises a fault if the search has gone too far. */
void swarf_ace_homing_guard (SwarfAce *self);
/* The bit of M120 that is an axis's home switch, or 0. */
guint swarf_ace_get_home_input (const SwarfAce *self, int axis);

/* swarf-ace-g3-tasks.c */

extern const SwarfCardTask swarf_ace_tasks[];
void swarf_ace_start_task (SwarfDevice *device, const char *id, const char *argument);
