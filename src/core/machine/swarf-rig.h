/* swarf-rig.h: a device on a machine. It lets jobs and jogs speak of positions where the device counts steps. */
#pragma once

#include "core/machine/swarf-speed-watch.h"
#include "core/machine/swarf-spindle-watch.h"
#include "core/machine/swarf-switchboard.h"

/* For an open door. */
typedef enum {
  SWARF_CAUTION_NONE,
  SWARF_CAUTION_SLOW,   /* The spindle, and all motion that is planned from now on, keep to the safe speeds. */
  SWARF_CAUTION_BARRED, /* The same, but the spindle stands, whatever `outputs` says. */
} SwarfCaution;

typedef struct {
  SwarfDevice *device;
  SwarfProfile *profile; /* Slowed to the card's step rate. */
  SwarfJoints joints;
  guint64 last_tag, last_serial; /* Of what was sent to the device, and given to a feeder. */
  SwarfPoint commanded;          /* The end of what was last sent, before rounding to steps. */
  SwarfPoint slack;              /* That goes with it. See swarf-joints.h. */
  SwarfOutputs outputs;          /* Before the override. */
  double spindle_factor;         /* The override. */
  gboolean outputs_pending;      /* The device gets them when it is next at rest. */
  SwarfSwitchboard switchboard;
  SwarfSpindleWatch spindle_watch;
  SwarfSpeedWatch speed_watch;
  SwarfCaution caution;
  gboolean may_extrude; /* For jogs. The machine keeps it up to date. */
  double speed_mm_s;

  /* Private: where the speed of a card is measured from. */
  SwarfPoint timed_position;
  gint64 timed_us;
  /* Private: while the motors are parted. */
  SwarfProfile *joined_profile;
  SwarfJoints joined_joints;
} SwarfRig;

/* Takes over the device. */
SwarfRig *swarf_rig_new (SwarfDevice *device, SwarfProfile *profile);
void swarf_rig_free (SwarfRig *self);

void swarf_rig_poll (SwarfRig *self, gint64 now_us);
/* With the signal map. */
SwarfDeviceInfo swarf_rig_get_info (const SwarfRig *self);
/* As the device reports it. A motor on the step that it was sent to reads as the position that it was sent to, so
 * relative moves never gather rounding. */
SwarfPoint swarf_rig_get_position (const SwarfRig *self);
/* The same, but in the machine's own axes even while its motors are parted. */
SwarfPoint swarf_rig_get_axes (const SwarfRig *self);
/* The position at other counts. */
SwarfPoint swarf_rig_locate (const SwarfRig *self, const SwarfSteps *steps);
/* Declares that the motors, which are at rest, stand at `position`. */
void swarf_rig_set_position (SwarfRig *self, const SwarfPoint *position);
/* The same for one axis and its home position. The other motors keep their zeros. */
void swarf_rig_set_home (SwarfRig *self, int axis);
/* The same for one axis and any position. */
void swarf_rig_set_axis (SwarfRig *self, int axis, double position);
/* Before new motion from rest: it is to start from the slack that the motors have, and keep tandems as they stand. */
void swarf_rig_take_stock (SwarfRig *self);
/* At rest, with the outputs as they were last set. */
gboolean swarf_rig_is_settled (const SwarfRig *self);
/* Whether the motors are on the steps that they were last sent to. */
gboolean swarf_rig_has_arrived (const SwarfRig *self);
gboolean swarf_rig_has_room (const SwarfRig *self);
/* A bit for each motor that stands on a home switch which the profile gives it. */
guint swarf_rig_get_tripped_motors (const SwarfRig *self);

void swarf_rig_set_outputs (SwarfRig *self, SwarfOutputs outputs);
/* With the override and the caution. */
SwarfOutputs swarf_rig_get_outputs (const SwarfRig *self);
/* A device that cannot trim its spindle takes the new speed when it is next at rest. */
void swarf_rig_set_spindle_factor (SwarfRig *self, double factor);
/* Changes the speed at once, moving or not. Only for a device with SWARF_CAN_TRIM_SPINDLE. */
void swarf_rig_trim_spindle (SwarfRig *self, double rpm);
/* The same for a stop or a reversal, in a tap. */
void swarf_rig_steer_spindle (SwarfRig *self, SwarfSpindle spindle);
/* A spindle that speeds up by this makes a job wait for its ramp, and `more_wait_s` longer. */
void swarf_rig_set_caution (SwarfRig *self, SwarfCaution caution, double more_wait_s);
/* As a stop does: the spindle, the coolant, and the other outputs that neither the profile nor the caller keeps. */
void swarf_rig_switch_off (SwarfRig *self, guint64 kept_outputs);
void swarf_rig_send_sample (SwarfRig *self, const SwarfPoint *position, const SwarfPoint *slack);
/* Fills in the move's tag and steps. */
void swarf_rig_send_move (SwarfRig *self, const SwarfPoint *end, const SwarfPoint *slack, SwarfCardMove move);
/* Stops dead and switches the outputs off. */
void swarf_rig_abort (SwarfRig *self);

/* Both at rest. In between, `profile` and `joints` make each motor a plain axis of its own, so that the two of a gantry
 * can move apart. Joining is harmless at any time. */
void swarf_rig_part_motors (SwarfRig *self);
void swarf_rig_join_motors (SwarfRig *self);
