/* swarf-attendants.h: features that work beside the job, such as the traffic light. Each has a file of its own and a
 * row in swarf-attendants.c, and is called in every tick and state while there is a device. */
#pragma once

#include "core/machine/swarf-machine.h"

/* `own` is the level of the outputs that belong to the machine, not to programs. It starts each tick all low, so an
 * output that nobody keeps high goes low. `time_s` has passed since the last tick. */
typedef void SwarfAttendant (SwarfMachine *machine, SwarfSwitches *own, double time_s);

SwarfAttendant swarf_heat_attend;
SwarfAttendant swarf_service_attend;
SwarfAttendant swarf_traffic_light_attend;

void swarf_attendants_tick (SwarfMachine *machine, double time_s);
