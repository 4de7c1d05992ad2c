/* swarf-request.h: the machine's states, all that can be asked of it, and the table of which state accepts what. */
#pragma once

#include "core/gcode/swarf-source.h"
#include "core/machine/swarf-device.h"
#include "core/machine/swarf-hand.h"
#include "core/machine/swarf-journal.h"
#include "core/machine/swarf-logbook.h"
#include "core/path/swarf-question.h"
#include "core/profile/swarf-work-state.h"

typedef enum {
  SWARF_STATE_OFF, /* No device, or it is still connecting, or the operator has switched the machine off. */
  SWARF_STATE_IDLE,
  SWARF_STATE_JOGGING,
  SWARF_STATE_HOMING,
  SWARF_STATE_RUNNING,
  SWARF_STATE_HOLDING,
  SWARF_STATE_ALARM,
} SwarfState;

/* How long a jog lasts unless it is asked for again. */
#define SWARF_JOG_LEASE_US 200000
#define SWARF_MAX_FEED_OVERRIDE 3.0
#define SWARF_MIN_SPINDLE_OVERRIDE 0.1
#define SWARF_MAX_SPINDLE_OVERRIDE 2.0

typedef enum {
  SWARF_OPTION_SINGLE_STEP,   /* A job holds after each line that moves or switches something. */
  SWARF_OPTION_OPTIONAL_STOP, /* M1 pauses. */
  SWARF_OPTION_BLOCK_DELETE,  /* The next job leaves out the lines that start with a slash. */
  SWARF_N_OPTIONS,
} SwarfOption;

typedef enum {
  SWARF_REQUEST_CONNECT,          /* `connect`: takes over a device, with its profile and work state. */
  SWARF_REQUEST_DISCONNECT,       /* Switches the outputs off and closes the device. */
  SWARF_REQUEST_RESET,            /* Leaves an alarm. The position stays untrusted. */
  SWARF_REQUEST_CONFIRM_POSITION, /* The operator vouches for the position shown. */
  SWARF_REQUEST_HOME_HERE,        /* `axes`, or all if 0: the operator has put them at their home positions. */
  SWARF_REQUEST_SWITCH_ON,        /* Also switches the drives on. */
  SWARF_REQUEST_SWITCH_OFF,       /* Stops, and then switches every output and the drives off. The link stays. */
  SWARF_REQUEST_DRIVES,           /* `is_on`. Off, the position is no longer trusted. */
  SWARF_REQUEST_OUTPUT,           /* `output`: a numbered digital one. */
  SWARF_REQUEST_TOOL_AREA_GUARD,  /* `is_on`: for jogs and typed lines, as TCAGuard does. */
  SWARF_REQUEST_HANDWHEEL,        /* `handwheel` */
  SWARF_REQUEST_HANDWHEEL_GEAR,   /* `gear` */
  SWARF_REQUEST_HANDWHEEL_MODE,   /* `is_on`: velocity mode, for the gear in use. */
  SWARF_REQUEST_SHIFT,            /* `step`, with no speed: the axis moves, and takes the work offset along. */
  SWARF_REQUEST_CLEAR_SHIFT,      /* Starts the sum of the shifts anew. No offset changes. */
  SWARF_REQUEST_MOTOR_STEP,       /* `step`, with no speed and a motor for the axis: one of a gantry moves alone. */
  SWARF_REQUEST_JOG,              /* `jog`: starts, changes or renews a jog. */
  SWARF_REQUEST_JOG_STEP,         /* `step` */
  SWARF_REQUEST_JOG_END,          /* Brakes what SWARF_REQUEST_JOG began. Harmless at any time. */
  SWARF_REQUEST_RUN,              /* `program`: checks it whole, from where the machine is, and then runs it. */
  SWARF_REQUEST_MDI,              /* `program`: the same, in the modes that the last line left. */
  SWARF_REQUEST_HOLD,             /* Homing and a card's task cannot be held, and are stopped. */
  SWARF_REQUEST_RESUME,           /* Ends a hold, a pause or a tool change, first returning if the machine has moved. */
  SWARF_REQUEST_STOP,             /* Brakes, drops the job or the jog, and switches the outputs off. */
  SWARF_REQUEST_FEED_OVERRIDE,    /* `factor`, from 0 to SWARF_MAX_FEED_OVERRIDE */
  SWARF_REQUEST_RAPID_OVERRIDE,   /* `factor`, from 0 to 1. Rapids follow the lower of the two overrides. */
  SWARF_REQUEST_SPINDLE,          /* `spindle` */
  SWARF_REQUEST_COOLANT,          /* `coolant` */
  SWARF_REQUEST_TOUCH_OFF,        /* `touch_off`: the work position of an axis is to read as `value`. */
  SWARF_REQUEST_REPLY,            /* `reply`: answers the dialog that a program shows. */
  SWARF_REQUEST_HOME,      /* `axes`, or all if 0: homes those of them that have switches, in the profile's order. */
  SWARF_REQUEST_CARD_TASK, /* `task`: one of the device's tasks. Its answer comes in the status. */
  SWARF_REQUEST_REVERSE,   /* Takes a held job backwards along its path, until the next hold. */
  SWARF_REQUEST_OPTION,    /* `option` */
  SWARF_REQUEST_SPINDLE_OVERRIDE, /* `factor`. A job with threads ignores it. */
  SWARF_REQUEST_PARK,             /* `park` */
  SWARF_REQUEST_OUTLINE,          /* `outline`: goes round a box in machine X and Y, at the present height. */
  SWARF_REQUEST_EDIT_WORK,        /* `edit`: changes offsets, tools or parameters. */
  SWARF_REQUEST_UNDO,             /* Takes back the last edit or touch-off. */
  SWARF_REQUEST_MOTOR_TEST, /* `motor_test`: homes, runs at a trial speed and homes again. The status has the result. */
  SWARF_REQUEST_SERVICE,    /* `service`: a deed. */
  SWARF_REQUEST_HEAT,       /* `heat`: sets a heater or the fan of a printer. 0 is off. */
} SwarfRequestKind;

typedef struct {
  SwarfAxis axis;
  double speed, acceleration;
} SwarfMotorTest;

/* Runs on the machine's thread, on a state that it may change. If it fails, nothing is changed. */
typedef gboolean (*SwarfWorkEdit) (SwarfWorkState *work, const SwarfPoint *machine_position, gconstpointer data,
                                   GError **error);

/* It owns what it points to. */
typedef struct {
  SwarfRequestKind kind;
  union {
    struct {
      SwarfDevice *device;
      SwarfProfile *profile;
      SwarfWorkState *work;
      SwarfJournal *journal; /* Either may be NULL. */
      SwarfLogbook *logbook;
    } connect;
    struct {
      SwarfPoint velocity;
      /* Goes up with each fresh press, and stays the same in renewals. Once a jog has ended, for whatever reason,
       * renewals do not start it again. */
      guint press;
    } jog;
    struct {
      SwarfAxis axis;
      double distance, speed;
    } step;
    struct {
      SwarfSource *source;
      SwarfDialect dialect;
      SwarfRestart restart; /* See swarf_status_make_restart (). */
    } program;
    struct {
      SwarfOption which;
      gboolean is_on;
    } option;
    struct {
      SwarfPoint min, max;
      double speed_mm_s;
    } outline;
    struct {
      SwarfWorkEdit apply;
      gpointer data; /* Freed with g_free (). */
    } edit;
    struct {
      SwarfWheelUse use;
      SwarfAxis axis;
    } handwheel;
    struct {
      guint number;
      gboolean is_on;
    } output;
    struct {
      SwarfHeatItem item;
      double value;      /* In °C for a heater, and in per cent for the fan. */
      gboolean is_power; /* A heater is to have so many per cent, with no control. */
    } heat;
    guint gear;
    gboolean is_on;
    SwarfPark park;
    SwarfServiceItem service;
    SwarfMotorTest motor_test;
    struct {
      SwarfAxis axis;
      double value;
    } touch_off;
    struct {
      guint dialog; /* The status's `n_dialogs`, so that a late reply never answers the next one. */
      gboolean is_ok;
      double values[SWARF_MAX_DIALOG_FIELDS];
    } reply;
    struct {
      char *id, *argument;
    } task;
    guint axes; /* A bit for each. */
    double factor;
    SwarfSpindle spindle;
    SwarfCoolant coolant;
  };
} SwarfRequest;

void swarf_request_clear (SwarfRequest *self);

/* "off", "idle", "jogging", "homing", "running", "holding" or "alarm": for scripts, so not translated. */
const char *swarf_state_to_string (SwarfState state);
