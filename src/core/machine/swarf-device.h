/* swarf-device.h: what the machine asks of a simulator or a card. A driver embeds SwarfDevice as its first member.
 * No call sleeps or reads a clock: the time comes with poll (). One thread at a time. */
#pragma once

#include "core/gcode/swarf-job.h"
#include "core/machine/swarf-traffic.h"
#include "core/motion/swarf-card-model.h"
#include "core/path/swarf-abilities.h"
#include "core/path/swarf-modes.h"
#include "core/path/swarf-signals.h"

typedef enum {
  SWARF_INTAKE_TIMED, /* The host says where each motor is at each moment, and so makes the ramps. */
  SWARF_INTAKE_MOVES, /* The host sends straight moves and speeds; the card makes the ramps. */
} SwarfIntake;

/* The id of the task that sends its argument to the card as it is. The driver then brings the card back to its own
 * modes, with the outputs as they were last set. Every card has it, as its first. */
#define SWARF_TASK_SEND "send"
/* Tasks that mean the same on each card that has them. */
#define SWARF_TASK_PARAMETERS "parameters" /* Answers NAME=VALUE, a line each, then perhaps a tab and a meaning. */
#define SWARF_TASK_SET_PARAMETER "set-parameter" /* Takes NAME=VALUE, writes it and reads it back. */
#define SWARF_TASK_PROFILE "profile"             /* Answers what the card knows of the machine, as a profile's text. */

/* Something that a card does only on request, from rest. The texts are marked with N_(). */
typedef struct {
  const char *id;
  const char *label;
  const char *argument; /* An example of what it takes, not translated; NULL if it takes nothing. */
  const char *help;
} SwarfCardTask;

typedef struct {
  const char *name; /* Static and translated: "Simulator", "Conqueror". */
  gboolean is_simulator;
  SwarfIntake intake;
  guint n_motors;
  SwarfAbilities abilities;
  double sample_period_s;      /* Of SWARF_INTAKE_TIMED. */
  const SwarfCardModel *model; /* NULL for the simulator. */
  const SwarfCardTask *tasks;  /* Static; ends in a NULL id. May be NULL. */
  SwarfPins missing_pins;      /* Of a card with numbered signals: a job that names one of these is refused. */
  gboolean homes_all_at_once;
  gboolean is_mapped; /* It is no driver's own, but has been through swarf_signal_map_extend (). */
} SwarfDeviceInfo;

typedef enum {
  SWARF_LINK_CONNECTING,
  SWARF_LINK_READY,
  SWARF_LINK_FAULT, /* The driver has dropped its queue and, if the card listens, stopped it and its outputs. */
} SwarfLink;

/* The edges of a spindle's sensor are numbered: clockwise with an encoder, and else in the order that they pass. */
typedef struct {
  gint64 edge;  /* The last to pass. */
  gint64 at_us; /* When, on the clock of poll (). 0 if none has yet. */
} SwarfSpindlePulse;

/* All of it comes from the card: a sent move is not a finished move. */
typedef struct {
  SwarfLink link;
  char *fault; /* Of SWARF_LINK_FAULT: the cause and the way out, translated. The device owns it. */
  SwarfSteps position;
  gboolean was_restarted; /* So it counts from zero again, wherever the motors were. The machine clears this. */
  guint64 finished_tag;   /* Of the last sample or move that the motors have completed. */
  /* Each send or set_ call clears these at once, and poll () sets them again when the card shows them to be true. */
  gboolean at_rest; /* The motors stand still, at `position`, and will go on standing: all is done, or held. */
  gboolean outputs_done;

  SwarfInputs inputs;
  gboolean probe_has_tripped; /* Since watch_probe (), and first with the motors at `probe_steps`. */
  SwarfSteps probe_steps;
  guint encoder_motors; /* A bit for each motor whose encoder is counted in `encoders`. */
  SwarfSteps encoders;
  /* With SWARF_CAN_SENSE_SPINDLE. */
  SwarfSpindlePulse spindle_pulse;
  gint64 queued_until_us; /* When the motors will have played all that was sent. Each send_sample () adds to it. */

  /* Of home () and start_task (), once the device is at rest again. */
  SwarfSteps home_steps; /* The counts that the motors have at the edges of their switches. */
  char *answer;          /* Text for the operator; the device owns it. */
  gboolean task_has_failed;

  char *identity; /* The model and firmware, as the card gave them, or NULL. The device owns it. */
  GQueue notices; /* Of char *: translated warnings, which the machine takes. */
} SwarfDeviceStatus;

typedef struct {
  SwarfSpindle spindle;
  SwarfCoolant coolant;
} SwarfOutputs;

/* Where the motors are one period after the sample before. The first after a rest starts from there. */
typedef struct {
  guint64 tag; /* Goes up with every sample or move, for as long as the device lives. */
  SwarfSteps steps;
} SwarfSample;

/* The motors of one axis, or of all on a card that `homes_all_at_once`, are to find their switches. */
typedef struct {
  guint motors; /* A bit for each. */
  struct {
    int side;                                  /* 1 or -1: the way that the counts go towards the switch. */
    double fast_steps_per_s, slow_steps_per_s; /* To find it, and to find its edge. */
    gint64 max_steps;                          /* A search that has gone so far has failed. */
  } motor[SWARF_N_MOTORS];
} SwarfHomeOrder;

typedef struct _SwarfDevice SwarfDevice;

typedef struct {
  /* Does the I/O that is due and updates the status. Called every millisecond or two; the first call connects. */
  void (*poll) (SwarfDevice *self, gint64 now_us);
  /* How many more samples or moves it takes now. A timed device keeps its queue short, so that a hold acts soon. */
  guint (*get_room) (SwarfDevice *self);
  /* Called only at rest, except to change the spindle's speed with SWARF_CAN_TRIM_SPINDLE, and to stop or reverse it
   * with SWARF_CAN_SENSE_SPINDLE. */
  void (*set_outputs) (SwarfDevice *self, const SwarfOutputs *outputs);
  /* Stops dead, drops the queue and switches the outputs off. Steps may be lost. The link stays as it is. */
  void (*abort) (SwarfDevice *self);
  /* After a fault: connects again, reopening the port if need be. Nothing moves, and the outputs are off. */
  void (*reset) (SwarfDevice *self);
  void (*free) (SwarfDevice *self);

  /* With any ability to switch. Acts as the motors finish what was sent before it, and never stops them. */
  void (*send_switches) (SwarfDevice *self, const SwarfSwitches *switches);
  /* With SWARF_CAN_PROBE. Clears `probe_has_tripped` and, from a rest, watches for a touch or a release. The machine
   * does the braking, so meanwhile a timed device keeps its queue as short as it can. */
  void (*watch_probe) (SwarfDevice *self, SwarfSeek seek);

  /* With SWARF_CAN_HOME, from rest. The card homes by itself, and its counts may jump. The device is at rest again
   * when it has, and a failure is a fault. abort () breaks it off. If this is NULL the machine does the homing, with
   * short samples or moves, by `inputs.home_switches`. */
  void (*home) (SwarfDevice *self, const SwarfHomeOrder *order);
  /* One of `info.tasks`, from rest. The device is at rest again when it is done, and anything that it moved stands
   * still. abort () breaks it off. The argument is the operator's text, or "": a bad one fails the task. */
  void (*start_task) (SwarfDevice *self, const char *id, const char *argument);

  /* SWARF_INTAKE_TIMED */
  void (*send_sample) (SwarfDevice *self, const SwarfSample *sample);

  /* SWARF_INTAKE_MOVES. A driver may wait for later moves before it starts one, but not past one that `stops`. */
  void (*send_move) (SwarfDevice *self, const SwarfCardMove *move);
  /* Brakes promptly on the path and keeps the queue, or sets off again. */
  void (*set_hold) (SwarfDevice *self, gboolean hold);
  /* Drops the queue and ends the hold. Called only when held and at rest. The next move starts at `position`. */
  void (*drop_moves) (SwarfDevice *self);
  /* Applies to moves already sent, too. Both are above 0. */
  void (*set_overrides) (SwarfDevice *self, double feed_factor, double rapid_factor);
} SwarfDeviceClass;

struct _SwarfDevice {
  const SwarfDeviceClass *class;
  SwarfDeviceInfo
      info; /* Its abilities, its pins and the way that it homes may change while it connects; the rest is fixed. */
  SwarfDeviceStatus status;
  const SwarfJoints *joints; /* Lent by the machine before the first poll: what the steps mean. */
  gboolean is_homing;        /* Set by the machine: the home switches are meant to trip. */
  SwarfTraffic *traffic;     /* Lent in the same way, or NULL. */
  const char *letters;       /* What the operator calls the motors, if they are not on their own outputs. */
};

/* Also frees what the status owns. */
void swarf_device_free (SwarfDevice *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfDevice, swarf_device_free)

/* For drivers. */
/* Puts the profile's update period, if it has one, in place of the device's own. Fails if that is out of the range. */
gboolean swarf_device_read_period (const SwarfProfile *profile, const char *name, gint64 min_us, gint64 max_us,
                                   gint64 *period_us, GError **error);
/* For a message. */
char swarf_device_get_letter (const SwarfDevice *self, int motor);
void swarf_device_unsettle (SwarfDevice *self);
/* Enters SWARF_LINK_FAULT. The first cause is the one that the operator needs, so a later one returns FALSE. */
gboolean swarf_device_fail (SwarfDevice *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* Forgets the fault, and enters SWARF_LINK_CONNECTING. */
void swarf_device_reconnect (SwarfDevice *self);
void swarf_device_warn (SwarfDevice *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* Both copy text from the card, and mend what is not UTF-8. */
void swarf_device_set_identity (SwarfDevice *self, const char *text);
void swarf_device_set_answer (SwarfDevice *self, gboolean is_ok, const char *text);
/* Shows one message in the console. */
void swarf_device_log (SwarfDevice *self, SwarfTrafficFlags flags, gconstpointer bytes, gsize n_bytes);

/* NULL if it has none of that id. */
const SwarfCardTask *swarf_device_info_find_task (const SwarfDeviceInfo *self, const char *id);
/* Makes it a job for this device, with the signal map of the job's profile. */
void swarf_device_info_limit_job (const SwarfDeviceInfo *self, SwarfJob *job);
