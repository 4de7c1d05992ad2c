/* swarf-signals.h: the inputs and outputs that a program can name. All plain values; all zeros is all off. */
#pragma once

#include "core/base/swarf-point.h"

#define SWARF_N_DIGITAL 64
#define SWARF_N_ANALOG 16

#define SWARF_KEY_UP(axis) (1U << (2 * (axis)))
#define SWARF_KEY_DOWN(axis) (2U << (2 * (axis)))
#define SWARF_KEY_FUNCTION(index) (1U << (2 * SWARF_N_AXES + (index))) /* From 0. */

typedef enum {
  /* Outputs that SWARF_OP_SWITCH sets. */
  SWARF_SIGNAL_DIGITAL_OUT,
  SWARF_SIGNAL_ANALOG_OUT,
  SWARF_SIGNAL_BEAM,     /* The laser's own output. */
  SWARF_SIGNAL_BEAM_OUT, /* A digital output that fires a laser. */
  SWARF_SIGNAL_DRIVES,
  SWARF_SIGNAL_HEAT, /* Numbered by SwarfHeatItem. It is set in passing, and no switchboard has it. */
  /* Outputs that have operations of their own. */
  SWARF_SIGNAL_SPINDLE,
  SWARF_SIGNAL_SPINDLE_FORWARD,
  SWARF_SIGNAL_FLOOD,
  SWARF_SIGNAL_MIST,
  SWARF_SIGNAL_MACHINE_ON,
  /* Inputs. */
  SWARF_SIGNAL_DIGITAL_IN,
  SWARF_SIGNAL_ANALOG_IN,
  SWARF_SIGNAL_HOME_SWITCH, /* Numbered by axis. */
  SWARF_SIGNAL_PROBE,
} SwarfSignalKind;

typedef struct {
  SwarfSignalKind kind;
  guint number;
} SwarfSignal;

typedef struct {
  SwarfSignal signal;
  double value;         /* 0 or 1, but for an analogue output. */
  gboolean with_motion; /* As the next move begins, with no stop. Otherwise at once, at rest. */
} SwarfSwitching;

/* The outputs beside the spindle and the coolant. */
typedef struct {
  guint64 digital;               /* A bit for each number. */
  double analog[SWARF_N_ANALOG]; /* As the program wrote them. */
  gboolean beam;
  gboolean drives_are_off;
} SwarfSwitches;

typedef struct {
  guint64 digital;
  double analog[SWARF_N_ANALOG];
  guint home_switches; /* A bit for each motor whose switch is tripped. */
  gboolean probe;      /* It touches. */
  guint keys;          /* SWARF_KEY_...: those of the card's own panel that are down. */
  gint64 handwheel;    /* Counts up and down without wrapping, from anywhere. */
} SwarfInputs;

/* A bit for each number. */
typedef struct {
  guint64 digital_out, digital_in, analog_out, analog_in;
} SwarfPins;

void swarf_switches_set (SwarfSwitches *self, SwarfSignal signal, double value);
gboolean swarf_switches_equal (const SwarfSwitches *a, const SwarfSwitches *b);
