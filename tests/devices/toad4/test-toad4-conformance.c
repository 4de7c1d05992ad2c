#include "devices/conformance/swarf-conformance.h"
#include "devices/toad4/swarf-toad4-card.h"

#define ABILITIES                                                                                                      \
  (SWARF_CAN_SPINDLE | SWARF_CAN_REVERSE_SPINDLE | SWARF_CAN_TRIM_SPINDLE | SWARF_CAN_FLOOD | SWARF_CAN_PROBE |        \
   SWARF_CAN_SWITCH_DRIVES | SWARF_CAN_HOME | SWARF_CAN_READ_HOME_SWITCHES | SWARF_CAN_SET_ACCELERATION)
#define GUARDED "[toad4]\nhome-is-limit=true\nestop-input=a\n"

static const SwarfCandidate candidates[] = {
  { "toad4-serial", &swarf_toad4_card, GUARDED, ABILITIES, .max_stop_s = 0.22, .n_faults = 1000 },
  { "toad4-hid", &swarf_toad4_card, GUARDED "firmware=2.0", ABILITIES, .max_stop_s = 0.19, .n_faults = 1000 },
  { "toad5", &swarf_toad4_card, "[toad4]\nfirmware=2.0\ntorch=true\nprobe=high\ncurrent-x=auto-off",
    ABILITIES | SWARF_CAN_READ_INPUTS, 1U << SWARF_EMULATOR_LIMIT | 1U << SWARF_EMULATOR_ESTOP, .max_stop_s = 0.19,
    .n_faults = 100 },
};

int main (int argc, char **argv) {
  return swarf_conformance_main (argc, argv, candidates, G_N_ELEMENTS (candidates));
}
