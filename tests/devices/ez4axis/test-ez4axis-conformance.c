#include "devices/conformance/swarf-conformance.h"
#include "devices/ez4axis/swarf-ez4axis-card.h"

#define ABILITIES                                                                                                      \
  (SWARF_CAN_SPINDLE | SWARF_CAN_FLOOD | SWARF_CAN_HOME | SWARF_CAN_READ_HOME_SWITCHES | SWARF_CAN_READ_INPUTS)
#define WIRED "[ez4axis]\nlimit-switches=low\nestop-input=4\n"

static const SwarfCandidate candidates[] = {
  { "ez4axis", &swarf_ez4axis_card, WIRED, ABILITIES, .max_stop_s = 0.25, .n_faults = 1000 },
  { "ez4axis-dt", &swarf_ez4axis_card, WIRED "framing=dt\n", ABILITIES, .max_stop_s = 0.3, .n_faults = 1000 },
  { "ez4axis-two-boards", &swarf_ez4axis_card, WIRED "second-board=true\nspindle-output=3\n",
    ABILITIES | SWARF_CAN_SWITCH_OUTPUTS, .max_stop_s = 0.25, .n_faults = 140 },
};

int main (int argc, char **argv) {
  return swarf_conformance_main (argc, argv, candidates, G_N_ELEMENTS (candidates));
}
