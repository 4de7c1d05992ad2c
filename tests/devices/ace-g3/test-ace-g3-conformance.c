#include "devices/ace-g3/swarf-ace-g3-card.h"
#include "devices/conformance/swarf-conformance.h"

#define ABILITIES                                                                                                      \
  (SWARF_CAN_SPINDLE | SWARF_CAN_REVERSE_SPINDLE | SWARF_CAN_FLOOD | SWARF_CAN_MIST | SWARF_CAN_HOME |                 \
   SWARF_CAN_READ_HOME_SWITCHES | SWARF_CAN_SWITCH_OUTPUTS | SWARF_CAN_READ_INPUTS | SWARF_CAN_SET_ACCELERATION)

static const SwarfCandidate candidates[] = {
  { "ace-g3", &swarf_ace_g3_card, "[ace-g3]\nflood-output=3\nmist-output=4\nestop-input=3\n", ABILITIES,
    .max_stop_s = 0.25, .n_faults = 1000 },
  { "ace-g3-limits", &swarf_ace_g3_card,
    "[ace-g3]\nflood-output=3\nmist-output=0\nspindle-output=4\nhomes-on-limits=true\nencoder-x=2.5\nencoder-z=-1\n",
    ABILITIES & ~SWARF_CAN_MIST, 1U << SWARF_EMULATOR_ESTOP, .max_stop_s = 0.25, .n_faults = 100 },
};

int main (int argc, char **argv) {
  return swarf_conformance_main (argc, argv, candidates, G_N_ELEMENTS (candidates));
}
