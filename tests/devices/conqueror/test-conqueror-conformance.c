#include "devices/conformance/swarf-conformance.h"
#include "devices/conqueror/swarf-conqueror-card.h"

#define BASIC                                                                                                          \
  (SWARF_CAN_SPINDLE | SWARF_CAN_REVERSE_SPINDLE | SWARF_CAN_FLOOD | SWARF_CAN_SWITCH_OUTPUTS |                        \
   SWARF_CAN_SWITCH_DRIVES | SWARF_CAN_HOME)
#define BINARY (BASIC | SWARF_CAN_READ_HOME_SWITCHES)

static const SwarfCandidate candidates[] = {
  { "conqueror", &swarf_conqueror_card, NULL, BINARY, .max_stop_s = 0.15, .n_faults = 1000 },
  { "conqueror-m100", &swarf_conqueror_card, "[conqueror]\nmodel=m100\n", BINARY, .max_stop_s = 0.2, .n_faults = 140 },
  { "conqueror-m401", &swarf_conqueror_card, "[conqueror]\nmodel=m401\nencoders=true\nspindle-sync=true\n",
    BINARY | SWARF_CAN_READ_HANDWHEEL | SWARF_CAN_SYNC_SPINDLE, .max_stop_s = 0.25, .n_faults = 140 },
  { "conqueror-hex", &swarf_conqueror_card, "[conqueror]\nbinary-status=false\n", BASIC, .max_stop_s = 0.15,
    .n_faults = 140 },
  /* This one would not pass the faults: with no echo, a feed that has lost a digit jolts the motors unnoticed. */
  { "conqueror-unchecked", &swarf_conqueror_card, "[conqueror]\ncheck-echo=false\n", BINARY,
    .has_unchecked_commands = TRUE, .max_stop_s = 0.15 },
};

int main (int argc, char **argv) {
  return swarf_conformance_main (argc, argv, candidates, G_N_ELEMENTS (candidates));
}
