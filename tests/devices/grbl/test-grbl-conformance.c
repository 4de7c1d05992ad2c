#include "devices/conformance/swarf-conformance.h"
#include "devices/grbl/swarf-grbl-card.h"

#define ABILITIES                                                                                                      \
  (SWARF_CAN_SPINDLE | SWARF_CAN_REVERSE_SPINDLE | SWARF_CAN_FLOOD | SWARF_CAN_HOME | SWARF_CAN_READ_HOME_SWITCHES |   \
   SWARF_CAN_PROBE)
/* Braking from 20 mm/s at 500 mm/s² takes 40 ms. */
#define MAX_STOP_S 0.06

static const SwarfCandidate candidates[] = {
  { "grbl", &swarf_grbl_card, NULL, ABILITIES, 0, TRUE, MAX_STOP_S, 1000 },
  { "grblhal", &swarf_grbl_card, "[grbl]\nfirmware=grblhal", ABILITIES | SWARF_CAN_MIST, 0, TRUE, MAX_STOP_S, 1000 },
  { "fluidnc", &swarf_grbl_card, "[grbl]\nfirmware=fluidnc", ABILITIES | SWARF_CAN_MIST, 0, TRUE, MAX_STOP_S, 140 },
};

int main (int argc, char **argv) {
  return swarf_conformance_main (argc, argv, candidates, G_N_ELEMENTS (candidates));
}
