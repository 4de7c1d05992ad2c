/* swarf-conformance.h: the one suite that the simulator and every card must pass. It works the whole machine in
 * simulated time, as an operator would, and judges only by the emulator's true motors and outputs. */
#pragma once

#include "devices/card/swarf-card.h"

typedef struct {
  const char *name;      /* Of its tests: "toad4-hid". */
  const SwarfCard *card; /* NULL for the simulator. */
  const char *profile;   /* More groups for the suite's own three-axis machine, such as the card's settings. */
  /* What it is meant to do with that profile. The suite tries each, and checks that the rest are refused. */
  SwarfAbilities abilities;
  guint unsensed_faults; /* A bit for each SwarfEmulatorFault that the card has no input for. */
  /* The protocol can neither check a command nor read it back before it acts, so a damaged one may start a wrong move.
   * The suite then demands an alarm within a second of the motors leaving the path, and counts these cases. */
  gboolean has_unchecked_commands;
  double max_stop_s; /* From a hold or a released jog at 20 mm/s to rest. */
  gsize n_faults;    /* Seeded faults. At least 1000, but for a model that shares its protocol with another row. */
} SwarfCandidate;

int swarf_conformance_main (int argc, char **argv, const SwarfCandidate *candidates, gsize n_candidates);
