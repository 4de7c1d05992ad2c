#include "devices/conformance/swarf-conformance.h"

/* It has no cable, so no faults. */
static const SwarfCandidate simulator = {
  "sim",
  .abilities = SWARF_CAN_SPINDLE | SWARF_CAN_TRIM_SPINDLE | SWARF_CAN_REVERSE_SPINDLE | SWARF_CAN_SYNC_SPINDLE |
               SWARF_CAN_FLOOD | SWARF_CAN_MIST | SWARF_CAN_PROBE | SWARF_CAN_HOME | SWARF_CAN_READ_HOME_SWITCHES |
               SWARF_CAN_SWITCH_OUTPUTS | SWARF_CAN_READ_INPUTS | SWARF_CAN_FIRE_BEAM | SWARF_CAN_SWITCH_DRIVES |
               SWARF_CAN_SET_ACCELERATION,
  .max_stop_s = 0.1,
};

int main (int argc, char **argv) {
  return swarf_conformance_main (argc, argv, &simulator, 1);
}
