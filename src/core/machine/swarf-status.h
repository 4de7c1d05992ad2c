/* swarf-status.h: the machine at one moment. Immutable and counted, so any thread may read it. */
#pragma once

#include "core/gcode/swarf-glimpse.h"
#include "core/gcode/swarf-job.h"
#include "core/machine/swarf-heat.h"
#include "core/machine/swarf-progress.h"
#include "core/machine/swarf-request.h"
#include "core/machine/swarf-safety.h"
#include "core/path/swarf-op.h"
#include "core/preview/swarf-preview.h"

typedef enum {
  SWARF_PAUSE_HOLD,        /* The operator asked. */
  SWARF_PAUSE_PROGRAM,     /* M0 or M1 */
  SWARF_PAUSE_TOOL_CHANGE, /* `wanted_tool` is to be fitted. */
  SWARF_PAUSE_DIALOG,      /* `dialog` waits for SWARF_REQUEST_REPLY. */
  SWARF_PAUSE_STEP,        /* One line is done, in single steps. */
} SwarfPause;

/* What the machine does on the side while a job is held. */
typedef enum {
  SWARF_ASIDE_NONE,
  SWARF_ASIDE_TYPED, /* MDI, or a move to a park position. */
  SWARF_ASIDE_LIFT,  /* As the profile says for a hold. The state stays SWARF_STATE_HOLDING. */
  SWARF_ASIDE_RETURN,
  SWARF_ASIDE_REVERSE,
} SwarfAside;

typedef enum {
  SWARF_OUTCOME_NONE, /* None has been run, or it is still going. */
  SWARF_OUTCOME_FINISHED,
  SWARF_OUTCOME_STOPPED,
  SWARF_OUTCOME_FAILED,
} SwarfOutcome;

typedef struct {
  SwarfState state;
  guint64 n_requests; /* How many it has taken or refused so far. */
  gboolean has_device;
  gboolean is_linked; /* It has connected, and had no alarm since. That is also so while the machine is switched off. */
  SwarfDeviceInfo device;
  char *identity;        /* As the card gave it, or NULL. A GRefString, as is `answer`. */
  SwarfTraffic *traffic; /* The same for as long as the machine lives. */
  char *alarm;           /* Of SWARF_STATE_ALARM: the cause and the way out. */

  SwarfProfile *profile; /* Neither is ever NULL. Each is replaced, not changed: compare the pointers. */
  SwarfWorkState *work;
  const char *undoable; /* What SWARF_REQUEST_UNDO would change, as "G54". Interned; NULL if nothing. */
  SwarfModes modes;
  SwarfOutputs outputs;
  gboolean measures_spindle;
  double measured_rpm; /* Never below 0. */
  SwarfSwitches switches;
  SwarfInputs inputs;
  SwarfSafety safety;
  SwarfHeat heat;
  SwarfService service;
  guint encoder_motors; /* As in SwarfDeviceStatus. */
  SwarfSteps encoders;
  SwarfPoint machine_position, work_position;
  gboolean position_trusted;
  guint doubted_axes; /* A bit for each axis that must be homed or confirmed before it is. */
  guint homed_axes;   /* A bit for each that has been homed, by switch or by hand, and not doubted since. */
  guint homing_axes;  /* And for each that is on its way to its switch. */
  gboolean is_switched_off;
  SwarfHandwheel handwheel;
  SwarfPoint shift; /* The sum of the steps that have shifted a work offset. */
  SwarfPoint skew;  /* How far the second motor of each axis has been stepped ahead since its switches squared it. */
  guint run_press;  /* For a moment after a Run button asks for the open program: the number of that press. Else 0. */
  guint n_halts;    /* Counts the presses of the machine's own Pause and Stop buttons. */
  double speed_mm_s;
  double feed_override, rapid_override, spindle_override;
  gboolean options[SWARF_N_OPTIONS];

  /* The job or MDI line under way, or the last. */
  gboolean is_mdi;
  gboolean is_checking; /* Running, but not yet moving: the job is being checked whole. */
  gboolean is_stopping; /* Braking after a stop. */
  SwarfPause pause;     /* Of SWARF_STATE_HOLDING. */
  guint wanted_tool;
  SwarfQuestion *dialog;  /* NULL while there is none. */
  guint n_dialogs;        /* How many there have been, with this one. */
  gboolean waits_outside; /* For a file or another program. */
  SwarfPlace place;       /* Of what the device is doing. */
  guint64 block;
  SwarfGlimpse *glimpse; /* Its parameters there; NULL once it has ended. */
  double progress;       /* From 0 to 1, by the time that the moves take at their programmed speed. */
  double elapsed_s;
  SwarfTimeLeft time_left;
  SwarfOutcome outcome;

  /* A job that is held and at rest lets the operator have the machine. The fields above stay those of the job. */
  gboolean is_lent;      /* It may be jogged, zeroed and given typed lines now. */
  gboolean has_held_job; /* One has been set aside for that, whatever the state is. */
  SwarfAside aside;
  /* The line of the last job that was under way and not finished; its line is 0 once the job has finished. */
  SwarfRestart restart;

  /* A card's task runs as a typed line does, and has an outcome too. */
  guint n_answers; /* How many tasks have ended. */
  char *answer;    /* Of the last of them, or NULL. */

  struct {
    guint number;         /* How many have finished. */
    double lost_distance; /* In the last, on the way out. */
  } motor_test;
} SwarfStatus;

SwarfStatus *swarf_status_copy (const SwarfStatus *status);
SwarfStatus *swarf_status_ref (SwarfStatus *self);
void swarf_status_unref (SwarfStatus *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfStatus, swarf_status_unref)

/* The one rule for both the machine and the buttons. The error, if wanted, says why not. */
gboolean swarf_status_accepts (const SwarfStatus *self, SwarfRequestKind kind, GError **error);
/* Whether a program, not a typed line, is under way: also while it is held and the machine does other things. */
gboolean swarf_status_has_job (const SwarfStatus *self);
/* By the option or by the profile. */
gboolean swarf_status_deletes_blocks (const SwarfStatus *self);
/* Whether that axis is a lathe's X under G7, whose work position the operator reads and types as a diameter. */
gboolean swarf_status_is_diameter (const SwarfStatus *self, SwarfAxis axis);
/* Whether every axis is among `homed_axes`. */
gboolean swarf_status_is_homed (const SwarfStatus *self);
/* The job that SWARF_REQUEST_RUN would make of a source now, as a preview. It borrows from the status. */
SwarfJob swarf_status_make_job (const SwarfStatus *self, SwarfSource *source, SwarfDialect dialect);
/* The same for a way that Swarf makes up, which runs as a typed line does. */
SwarfJob swarf_status_make_script (const SwarfStatus *self, SwarfSource *source, GArray *ops);
/* The restart at a line, and which time that the job gets there, with what the machine knows of that program's outset.
 */
SwarfRestart swarf_status_make_restart (const SwarfStatus *self, const SwarfSource *source, guint line, guint pass);
/* The time for the job under way, which may be only the rest of the program that was previewed. */
double swarf_status_get_estimate_s (const SwarfStatus *self, const SwarfPreview *whole, double whole_s);
/* Of the job under way, given that time. INFINITY at an override of 0. */
double swarf_status_get_remaining_s (const SwarfStatus *self, double estimate_s);

/* The rest is for the machine, whose own status is not counted. */
void swarf_status_clear (SwarfStatus *self);
/* Each takes a bit for each axis. */
void swarf_status_lose_position (SwarfStatus *self, guint axes);
void swarf_status_find_position (SwarfStatus *self, guint axes);
/* Keeps the card's counts at machine zero for the next connection. */
void swarf_status_store_zeros (SwarfStatus *self, const SwarfSteps *zeros);
