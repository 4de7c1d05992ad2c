/* swarf-toad4-inputs.h: what the levels of the board's inputs mean. The board itself acts on none of them, so limits
 * and the emergency stop are the host's to watch. No I/O, no clock. */
#pragma once

#include "core/machine/swarf-device.h"

/* As the wires show them. */
typedef struct {
  guint home; /* A bit for each motor. */
  gboolean probe;
} SwarfToad4Levels;

typedef struct {
  SwarfToad4Settings settings;
  guint switches, high_switches; /* A bit for each motor that has a home switch, and whose switch trips high. */

  /* Private. Of each switch as a limit. */
  struct {
    gboolean is_seen;
    gint64 armed_from_us;
    int side; /* The way that the motor ran into it, or 0. */
  } limits[SWARF_TOAD4_MAX_MOTORS];
} SwarfToad4Inputs;

/* `motors` is a card's profile. Fails if the settings give an input two uses, or one that the board lacks. */
gboolean swarf_toad4_inputs_init (SwarfToad4Inputs *self, const SwarfProfile *motors, guint n_motors, GError **error);
gboolean swarf_toad4_inputs_has_probe (const SwarfToad4Inputs *self);
/* A bit for each home input that is in use. */
guint swarf_toad4_inputs_get_used (const SwarfToad4Inputs *self);
void swarf_toad4_inputs_read (const SwarfToad4Inputs *self, SwarfToad4Levels levels, SwarfInputs *inputs);
gboolean swarf_toad4_inputs_shows_estop (const SwarfToad4Inputs *self, SwarfToad4Levels levels);
/* Whether a motor has just hit its limit, or is heading further into it. `heading` is 1, 0 or -1. */
gboolean swarf_toad4_inputs_watch_limit (SwarfToad4Inputs *self, int motor, gboolean is_tripped, int heading,
                                         gint64 now_us);
