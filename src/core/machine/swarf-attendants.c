#include "core/machine/swarf-attendants.h"

#include "core/machine/swarf-machine-private.h"

static SwarfAttendant *const attendants[] = {
  swarf_heat_attend,
  swarf_service_attend,
  swarf_traffic_light_attend,
};

/* A card that homes or does a task takes nothing else meanwhile. One that is held with moves in its queue would
 * switch only after them, and the operator could not have the machine until then. */
static gboolean is_listening (const SwarfMachine *machine) {
  const SwarfDevice *device = machine->rig->device;
  gboolean is_engaged = machine->task.id != NULL || (device->is_homing && device->class->home != NULL);
  gboolean is_blocked = device->info.intake == SWARF_INTAKE_MOVES && machine->status.state == SWARF_STATE_HOLDING &&
                        machine->recess == NULL && device->status.finished_tag < machine->rig->last_tag;
  return device->status.link == SWARF_LINK_READY && !is_engaged && !is_blocked;
}

void swarf_attendants_tick (SwarfMachine *machine, double time_s) {
  SwarfSwitches own = { 0 };
  if (machine->rig == NULL || machine->closing_rig != NULL)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (attendants); i++)
    attendants[i](machine, &own, time_s);
  if (is_listening (machine))
    swarf_switchboard_send_own (&machine->rig->switchboard, &own);
}
