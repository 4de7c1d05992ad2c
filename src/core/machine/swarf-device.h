/* swarf-device.h: what the machine asks of a simulator or a card. A driver embeds SwarfDevice as its first member.
 * No call sleeps or reads a clock: the time comes with poll (). One thread at a time. */
#pragma once

#include "core/motion/swarf-joints.h"
#include "core/path/swarf-abilities.h"
#include "core/path/swarf-modes.h"
#include "core/path/swarf-signals.h"

typedef enum {
  SWARF_INTAKE_TIMED, /* The host says where each motor is at each moment, and so makes the ramps. */
  SWARF_INTAKE_MOVES, /* The host sends straight moves and speeds; the card makes the ramps. */
} SwarfIntake;

typedef struct {
  const char *name; /* Static and translated: "Simulator", "Conqueror". */
  gboolean is_simulator;
  SwarfIntake intake;
  guint n_motors;
  SwarfAbilities abilities;
  double sample_period_s; /* Of SWARF_INTAKE_TIMED. */
} SwarfDeviceInfo;

typedef enum {
  SWARF_LINK_CONNECTING,
  SWARF_LINK_READY,
  SWARF_LINK_FAULT, /* The driver has dropped its queue and, if the card listens, stopped it and its outputs. */
} SwarfLink;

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
} SwarfCardMove;

typedef struct _SwarfDevice SwarfDevice;

typedef struct {
  /* Does the I/O that is due and updates the status. Called every millisecond or two; the first call connects. */
  void (*poll) (SwarfDevice *self, gint64 now_us);
  /* How many more samples or moves it takes now. A timed device keeps its queue short, so that a hold acts soon. */
  guint (*get_room) (SwarfDevice *self);
  /* Called only at rest, except to change the spindle's speed with SWARF_CAN_TRIM_SPINDLE. */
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
  SwarfDeviceInfo info; /* Fixed from the start. */
  SwarfDeviceStatus status;
  const SwarfJoints *joints; /* Lent by the machine before the first poll: what the steps mean. */
};

static inline void swarf_device_free (SwarfDevice *self) {
  self->class->free (self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfDevice, swarf_device_free)
